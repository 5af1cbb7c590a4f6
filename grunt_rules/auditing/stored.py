"""Opens a result that was saved earlier."""

import json
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from grunt_rules.findings.schema import ResultDocument
from grunt_rules.formats.files import read_path
from grunt_rules.text.bilingual import Text
from grunt_rules.text.encodings import decode
from grunt_rules.text.errors import InputError


def read_result(path: Path) -> tuple[ResultDocument, dict[str, Any]]:
    """As a model, and as it was written."""
    try:
        written = json.loads(decode(read_path(path))[0])
        if isinstance(written, dict) and isinstance(written.get("format"), int) and written["format"] > 1:
            raise InputError(
                Text(
                    "результат создан более новой версией программы",
                    "it was written by a later version of this program",
                )
            )
        return ResultDocument.model_validate(written), written
    except InputError as error:
        raise InputError(Text.same(f"{path}: ") + error.text) from None
    except (ValueError, RecursionError) as error:
        where = ".".join(map(str, error.errors()[0]["loc"])) if isinstance(error, ValidationError) else str(error)
        problem = Text(
            "{path}: это не результат grunt check в формате JSON, или он повреждён ({where})",
            "{path}: not a JSON result of grunt check, or a damaged one ({where})",
        )
        raise InputError(problem.format(path=path, where=where)) from None
