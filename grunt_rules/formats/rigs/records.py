"""What the rig formats share."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from grunt_rules.text.bilingual import Text, quoted, spans

Line = tuple[int, str]  # its number in the file, and its text
_QUOTED_LENGTH = 40  # enough of a line to find it by


@dataclass(frozen=True)
class Fault:
    text: Text
    line: int
    cells: int = 0  # how many values went unread for it; none if the file merely disagrees with itself


@dataclass(frozen=True)
class Row:
    line: int
    values: list[str]
    damage: Text | None = None  # why its values cannot be matched to the columns


def numbered_lines(text: str, opening: re.Pattern[str]) -> Iterator[Line]:
    """The filled lines. `opening` finds the start of a file that was joined on with no line break."""
    for at, line in enumerate(re.split(r"\r\n|\r|\n", without_file_marks(text)), 1):
        cut = found.start() if (found := opening.search(line, 1)) else 0
        yield from ((at, piece) for piece in (line[:cut], line[cut:]) if piece.strip())


def without_file_marks(text: str) -> str:
    """Joining files leaves their byte-order and end-of-file marks in the middle."""
    return text.replace("\ufeff", "").replace("\x1a", "")


def without_trailing_comma(text: str) -> str:
    return text[:-1] if text.endswith(",") and text[-2:-1].isdigit() else text


def number(text: str) -> float | None:
    try:
        value = float(without_trailing_comma(text.strip()).replace(",", ".").replace("−", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in text else None


def whole(text: str) -> int | None:
    """The number of a column or of a quantity, which may be written 02 or 2.0."""
    value = number(text)
    return int(value) if value is not None and value.is_integer() else None


def filled(values: Iterable[str]) -> int:
    return sum(map(bool, values))


def trimmed(values: list[str]) -> list[str]:
    """Without the blanks at the end."""
    return values[: max((index for index, each in enumerate(values, 1) if each), default=0)]


def miscounted(found: int, wanted: int) -> Text:
    return Text(
        "значений в строке {found}, а должно быть {wanted}; строка не прочитана",
        "this row has {found} values where {wanted} belong; it was not read",
    ).format(found=found, wanted=wanted)


def strays(lines: list[Line]) -> list[Fault]:
    """One fault for all the lines that belong to nothing."""
    if not lines:
        return []
    problem = Text(
        "строки, не отвечающие формату, не прочитаны: {lines}; первая из них — {text}",
        "lines that do not follow the format were not read: {lines}; the first is {text}",
    )
    numbers, (first, text) = sorted({at for at, _ in lines}), min(lines)
    problem = problem.format(lines=spans(numbers), text=quoted(text.strip()[:_QUOTED_LENGTH]))
    return [Fault(problem, first, len(lines))]
