"""A sheet, a text file or a table of a document as plain rows of cells, whatever format it came from."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from grunt_rules.config.limits import MAX_SHEET_CELLS
from grunt_rules.text.bilingual import Text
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


Cell = str | float | bool | date | Broken  # "" is blank
NO_STORED_VALUE = Broken(
    Text(
        "формула без сохранённого значения; откройте файл в Excel и сохраните",
        "a formula with no stored value; open the file in Excel and save it",
    )
)


def error_value(written: str) -> Broken:
    return Broken(Text("ошибка в формуле: {code}", "a formula's error: {code}").format(code=written))


def as_percent(share: float) -> str:
    """A cell in per cent format stores 0.24 and shows 24%."""
    return f"{share * 100:.12g}%"


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Page:
    origin: Origin
    rows: list[list[Cell]]
    merges: list[Merge] = field(default_factory=list)
    lines: list[int] | None = None  # where rows are not numbered 1, 2, 3…
    above: list[str] = field(default_factory=list)  # paragraphs before a table in a document
    is_delimited: bool = False
    is_hidden: bool = False

    def cell(self, row: int, column: int) -> Cell:
        return self.rows[row][column] if row < len(self.rows) and column < len(self.rows[row]) else ""

    def line(self, row: int) -> int:
        return self.lines[row] if self.lines else row + 1

    def put(self, row: int, column: int, cell: Cell) -> None:
        self.rows += [[] for _ in range(row + 1 - len(self.rows))]
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = cell


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_index(letters: str) -> int:
    return sum((ord(each) - ord("A") + 1) * 26**power for power, each in enumerate(reversed(letters))) - 1


def check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_SHEET_CELLS:
        problem = Text(
            "данные листа занимают {rows} строк и {columns} столбцов, это больше предела в {n} ячеек",
            "a sheet's data span {rows} rows and {columns} columns, over the limit of {n} cells",
        )
        raise InputError(problem.format(rows=rows, columns=columns, n=MAX_SHEET_CELLS))
