"""What the readers of workbooks share."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from grunt_rules.formats.packages import EMBEDDED
from grunt_rules.formats.page import Cell, Origin, Page
from grunt_rules.formats.rich_text import PLAIN, Look, seen, struck_out
from grunt_rules.text.bilingual import NOTHING, Text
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


def damaged_sheet(origin: Origin, error: InputError) -> Page:
    why = Text("лист повреждён", "the sheet is damaged")
    return Page(origin, unreadable=why if error.text == DAMAGED else why + ": " + error.text)


def unless_all_damaged(pages: Iterable[Page]) -> Iterator[Page]:
    """One damaged sheet does not cost the others, but a workbook with nothing else in it is damaged itself."""
    has_cells = has_damage = False
    for page in pages:
        has_cells |= bool(page.rows)
        has_damage |= page.unreadable not in (NOTHING, EMBEDDED)
        yield page
    if has_damage and not has_cells:
        raise InputError(DAMAGED)


def as_cell(value: Any) -> Cell:
    if isinstance(value, datetime):
        return value if value.time() != time() else value.date()
    if isinstance(value, time):
        value = datetime.combine(date.min, value, None) - datetime.min
    if isinstance(value, timedelta):
        seconds, thousandths = divmod(round(value.total_seconds() * 1000), 1000)
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}" + f".{thousandths:03}".rstrip(".0")
    return value if isinstance(value, bool | date | str) else float(value)


def as_moment(written: str) -> Cell:
    """A date, a time or both, in ISO 8601."""
    try:
        is_time = written[2:3] == ":"
        return as_cell(time.fromisoformat(written) if is_time else datetime.fromisoformat(written).replace(tzinfo=None))
    except ValueError:
        return written


def as_styled(cell: Cell, look: Look) -> Cell:
    """A cell that is all in one font."""
    if look == PLAIN:
        return cell
    if isinstance(cell, str):
        return seen([(cell, look)])
    return struck_out(f"{cell:.15g}" if isinstance(cell, float) else str(cell)) if look.is_struck else cell
