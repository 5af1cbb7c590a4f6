"""A made-up document, apart from any file format, with what a right reading of it holds."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date

FOREIGN = "foreign"  # the kind of a document that holds none of our data


class Caption(str):
    """The text over a column or before a value. The property tests change these, and nothing else."""


@dataclass(frozen=True)
class Merged:
    """A cell over several rows or columns. The cells that it covers are None."""

    value: "Value"
    rows: int = 1
    columns: int = 1


Value = str | int | float | date | None
Grid = list[list[Value | Merged]]
Part = str | Grid  # a paragraph, which a sheet has alone in a row, or a table
# A row of one of our tables, by field and in the field's first unit. A grain fraction is "grains:2-1" or "grains:>10".
Truth = dict[str, str | float | date]


@dataclass
class Document:
    name: str
    kind: str
    formats: tuple[str, ...]  # of xlsx, xls, csv, docx and pdf; a csv holds the first sheet only
    sheets: dict[str, list[Part]]  # in Word and PDF, each begins a page and has no name
    truth: dict[str, list[Truth]] = field(default_factory=dict)  # by table
    faults: tuple[str, ...] = ()  # the rule families that rightly give errors; any other error is false
    edition: str = "2020"

    def with_captions(self, change: Callable[[str], str]) -> "Document":
        def changed(cell: Value | Merged) -> Value | Merged:
            if isinstance(cell, Merged):
                return replace(cell, value=change(cell.value)) if isinstance(cell.value, Caption) else cell
            return change(cell) if isinstance(cell, Caption) else cell

        sheets = {
            name: [part if isinstance(part, str) else [[*map(changed, row)] for row in part] for part in parts]
            for name, parts in self.sheets.items()
        }
        return replace(self, sheets=sheets)
