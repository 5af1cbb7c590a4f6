"""A finding's rows as they stand in the user's table, under its own headers."""

from dataclasses import dataclass

from grunt_rules.dataset.submission import Reading
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import Finding, Location
from grunt_rules.formats.page import Cell, Page, Row, column_index, is_lettered, letter
from grunt_rules.recognition.cell_values import as_text
from grunt_rules.text.bilingual import Lang

_MOST_ROWS = 4
_MOST_COLUMNS = 60  # of a row that is in no table
_LONGEST_TEXT = 80
_DIGITS = 6  # a formula's stored value has fifteen, which its cell does not show


@dataclass(frozen=True)
class Shown:
    text: str
    mark: str  # "fault", "source" or ""


@dataclass(frozen=True)
class Excerpt:
    place: Location
    letters: list[str]
    headers: list[str]
    rows: list[tuple[int, list[Shown]]]  # with their numbers
    more: int  # rows that are not shown


class Excerpts:
    def __init__(self, run: Run) -> None:
        self._pages, self._lang = run.data.pages, run.lang
        self._readings: dict[tuple[str, str | None], list[Reading]] = {}
        for each in run.data.readings:
            self._readings.setdefault((each.origin.file, each.origin.sheet), []).append(each)
        self._rows: dict[int, dict[int, Row]] = {}

    def of(self, finding: Finding) -> Excerpt | None:
        """Of the first sheet that the finding is on. A rig's file has no table to show."""
        first = next((each for each in finding.locations if each.row), None)
        if first is None or (page := self._pages.get((first.file, first.sheet))) is None:
            return None
        faults, sources = (_spots(each, first) for each in (finding.locations, finding.sources))
        rows = self._rows_by_line(page)
        lines = sorted({line for line, _ in faults if line in rows})
        if not lines:
            return None
        shown = lines[:_MOST_ROWS]
        headers = self._headers(first, faults)
        if not headers and all(at is None for _, at in faults):
            return None  # bare numbers, with none of them marked, would say nothing
        filled = sorted({at for line in shown for at in rows[line]})[:_MOST_COLUMNS]
        columns = sorted({*(headers or filled), *(at for line, at in faults if line in shown and at is not None)})

        def cell(line: int, at: int) -> Shown:
            mark = "fault" if (line, at) in faults else "source" if (line, at) in sources else ""
            return Shown(cell_text(rows[line].get(at, ""), self._lang), mark)

        return Excerpt(
            first,
            [letter(at) for at in columns],
            [headers.get(at, "")[:_LONGEST_TEXT] for at in columns],
            [(line, [cell(line, at) for at in columns]) for line in shown],
            len(lines) - len(shown),
        )

    def _rows_by_line(self, page: Page) -> dict[int, Row]:
        if id(page) not in self._rows:
            self._rows[id(page)] = {page.line(index): row for index, row in enumerate(page.rows)}
        return self._rows[id(page)]

    def _headers(self, place: Location, faults: set[tuple[int, int | None]]) -> dict[int, str]:
        """Those of the table that has the cells: the nearest one that begins above them."""
        line, wanted = place.row or 0, {at for _, at in faults if at is not None}
        above = [each for each in self._readings.get((place.file, place.sheet), []) if each.lines[0] <= line]
        for reading in sorted(above, key=lambda each: -each.lines[0]):
            headers = {at: each.header for each in reading.columns if (at := _index(each.column)) is not None}
            # A protocol's labels stand beside its values, so they all share a column or two.
            if len(headers) == len(reading.columns) > 1 and wanted <= headers.keys():
                return headers
        return {}


def cell_text(cell: Cell, lang: Lang) -> str:
    if type(cell) is not float:
        return as_text(cell)[:_LONGEST_TEXT]
    written = as_text(cell) if cell.is_integer() or round(cell, 3) == cell else f"{cell:.{_DIGITS}g}"
    return written.replace(".", ",") if lang == "ru" else written


def _index(column: str | None) -> int | None:
    return column_index(column) if column and is_lettered(column) else None


def _spots(locations: list[Location], sheet: Location) -> set[tuple[int, int | None]]:
    return {
        (each.row, _index(each.column))
        for each in locations
        if each.row and (each.file, each.sheet) == (sheet.file, sheet.sheet)
    }
