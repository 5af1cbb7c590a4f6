"""The list of remarks to be signed. The template gets its words as data, so none of them is ever markup."""

import json
import re
from dataclasses import asdict
from typing import Any

import typst

from grunt_rules.config.resources import PROGRAM, REPORTS
from grunt_rules.findings.run import Run
from grunt_rules.output.remarks.contents import contents
from grunt_rules.text.bilingual import printable

# Typst lets a word run out of its cell, and a file's name may be longer than the column of places. A hash has room.
_LONG_WORD = re.compile(r"(?<!\S)(?![0-9a-f]{64}$)\S{27,}")
_PIECE = re.compile(r"[^_]{1,20}_*|_+")
_MAY_BREAK = "\u200b"


def report(run: Run) -> bytes:
    data = asdict(contents(run)) | {"mark": PROGRAM}
    content: bytes = typst.compile(
        str(REPORTS / "findings.typ"),
        sys_inputs={"data": json.dumps(_fit_to_print(data), ensure_ascii=False)},
        ignore_system_fonts=True,
    )
    return content


def _fit_to_print(data: Any) -> Any:
    if isinstance(data, str):
        return _LONG_WORD.sub(lambda word: _MAY_BREAK.join(_PIECE.findall(word[0])), printable(data))
    if isinstance(data, dict):
        return {key: _fit_to_print(each) for key, each in data.items()}
    return [*map(_fit_to_print, data)] if isinstance(data, list | tuple) else data
