"""What the readers of workbooks share."""

import re
from datetime import date, datetime, time, timedelta
from typing import Any

from grunt_rules.formats.page import Cell
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

DAMAGED = Text(
    "книга повреждена, защищена паролем или это не книга Excel", "damaged, protected by a password, or not a workbook"
)


def guarded(call: Any, *arguments: Any, **options: Any) -> Any:
    try:
        return call(*arguments, **options)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # these libraries fail in many ways on damaged files, and a Rust panic is no Exception
        raise InputError(DAMAGED) from None


def as_cell(value: Any) -> Cell:
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, time):
        return value.isoformat()
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return value if isinstance(value, bool | date | str) else float(value)


def is_percent_format(code: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", code)
