"""A sheet, a text file or a table of a document as plain rows of cells, whatever format it came from."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from grunt_rules.config.limits import MAX_SHEET_CELLS
from grunt_rules.text.bilingual import NOTHING, Text, quoted
from grunt_rules.text.errors import InputError


@dataclass(frozen=True)
class Origin:
    """A column of a sheet, or the sheet as a whole."""

    file: str
    sheet: str | None = None
    column: str | None = None
    header: str = ""


@dataclass(frozen=True)
class Broken:
    """A cell that the spreadsheet itself has no value for."""

    why: Text
    shown: str = field(default="", compare=False)  # the error's code, or the text that is struck out


class Shown(float):
    """A number whose format makes it another id: 1.1 shown as 1.10, or 7 as 007."""

    __slots__ = ("text",)
    text: str

    def __new__(cls, value: float, text: str = "") -> "Shown":
        number = super().__new__(cls, value)
        number.text = text
        return number

    def __eq__(self, other: object) -> bool:
        return (
            float(self) == other if not isinstance(other, Shown) else (self.real, self.text) == (other.real, other.text)
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = float.__hash__


Cell = str | float | bool | date | Broken  # "" is blank; a date may be a datetime; a time is a text, "0:00:05.1"
NO_STORED_VALUE = Broken(
    Text(
        "формула без сохранённого значения; откройте файл в Excel и сохраните",
        "a formula with no stored value; open the file in Excel and save it",
    )
)


def error_value(written: str) -> Broken:
    return Broken(Text("ошибка в формуле: {code}", "a formula's error: {code}").format(code=written), written)


def as_percent(share: float) -> str:
    """A cell in per cent format stores 0.24 and shows 24%."""
    return f"{share * 100:.12g}%"


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


Row = dict[int, Cell]  # the filled cells by their column, left to right
PARAGRAPH = 0  # the line of a row that is no table's row, but a paragraph of a document
# However many blank rows stand together, a page keeps no more: that is enough to tell "far below" from "just below".
_MOST_BLANK_ROWS = 10


@dataclass
class Page:
    """Only filled cells are kept, so a stray dot at the far end of a sheet costs nothing."""

    origin: Origin
    rows: list[Row] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)  # by position in `rows`
    lines: list[int] | None = None  # the number that the user sees for each row, unless they go 1, 2, 3…
    widths: list[int] | None = None  # in a text file, the cells in each row, blank ones too
    is_hidden: bool = False
    is_document: bool = False  # a table of a text with the paragraphs before it, which goes on in the next page
    assumed: list[Text] = field(default_factory=list)  # what had to be judged in order to read it
    unreadable: Text = NOTHING  # why it may hold more than `rows` has
    pictures: int = 0  # with drawings and shapes, whose text is not read
    comments: int = 0  # a PDF's notes and highlights
    alias: str | None = None  # another name that the user may call it by

    @classmethod
    def of(cls, origin: Origin, rows: Mapping[int, Row], merges: Iterable[Merge] = ()) -> "Page":
        """From filled rows and merges at their places on the sheet, counted from 0."""
        kept: list[int] = []
        for at in sorted(at for at, row in rows.items() if row):
            start = kept[-1] + 1 if kept else 0
            kept += [*range(start, min(at, start + _MOST_BLANK_ROWS)), at]
        moved = [
            each._replace(top=bisect_left(kept, each.top), bottom=bisect_right(kept, each.bottom) - 1)
            for each in merges
            if each.left in rows.get(each.top, ())
        ]
        return cls(origin, [rows.get(at, {}) for at in kept], moved, [at + 1 for at in kept])

    def cell(self, row: int, column: int) -> Cell:
        return self.rows[row].get(column, "") if row < len(self.rows) else ""

    def line(self, row: int) -> int:
        return self.lines[row] if self.lines else row + 1


def filled(cells: Iterable[Cell], start: int = 0) -> Row:
    return {at: cell for at, cell in enumerate(cells, start) if not isinstance(cell, str) or cell.strip()}


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def is_lettered(column: str) -> bool:
    """Named as a sheet's column is, unlike a rig file's."""
    return bool(re.fullmatch("[A-Z]{1,3}", column))


def column_index(letters: str) -> int:
    return sum((ord(each) - ord("A") + 1) * 26**power for power, each in enumerate(reversed(letters))) - 1


def check_filled(origin: Origin, count: int, row: int) -> None:
    """For the formats in which a few bytes can fill many cells."""
    if count > MAX_SHEET_CELLS:
        problem = Text(
            "{place}, строка {row}: заполненных ячеек больше предела в {n}",
            "{place}, row {row}: there are more filled cells than the limit of {n}",
        )
        raise InputError(problem.format(place=quoted(origin.sheet or origin.file), row=row + 1, n=MAX_SHEET_CELLS))
