"""Where a table's header lies on a sheet, and the header of each of its columns."""

import re
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from grunt_rules.formats.page import Broken, Cell, Merge, Page, letter
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.user_map import Matcher

_MOST_ROWS = 10
_ENDS_IN_A_VALUE = re.compile(r"\D{6,}\s\d[\d.,]*\s*\S{0,6}")


@dataclass(frozen=True)
class Heading:
    top: int
    data: int  # the first row below it
    headers: dict[int, Header]


class Sheet:
    """A page with its merges resolved, and what the packs make of its texts."""

    def __init__(self, page: Page, matcher: Matcher) -> None:
        self.page, self.matcher = page, matcher
        self.height, self.width = len(page.rows), max((max(row) + 1 for row in page.rows if row), default=0)
        self.merged: dict[tuple[int, int], Merge] = {}
        for merge in page.merges:
            if page.cell(merge.top, merge.left) != "" and len(self.merged) < self.height * self.width:
                for row in range(merge.top, min(merge.bottom + 1, self.height)):
                    self.merged.update({(row, at): merge for at in range(merge.left, min(merge.right + 1, self.width))})

    def filled(self, row: int, columns: range) -> dict[int, Cell]:
        whole = self.page.rows[row]
        return whole if len(columns) == self.width else {at: cell for at, cell in whole.items() if at in columns}

    def value(self, row: int, column: int) -> Cell:
        """A cell merged downwards holds for each of its rows."""
        merge = self.merged.get((row, column))
        return self.page.cell(merge.top if merge else row, column)

    def captions(self, row: int, columns: range) -> list[int]:
        """The columns whose cell in this row names a field, or is one of a run of size ranges."""
        texts = {
            at: cell
            for at, cell in self.filled(row, columns).items()
            if isinstance(cell, str) and not cell_values.is_number(cell)
        }
        # "No" is a number's caption only at the start of a row.
        texts = {at: text for at, text in texts.items() if text.lower() != "no" or at == min(self.filled(row, columns))}
        bands = [
            (at, band)
            for at, text in texts.items()
            if len(text) < 40 and (band := self.matcher.lexicon.caption(text).band)
        ]
        chained = [
            at
            for (a, first), (b, second) in pairwise(bands)
            if {*first} & {*second} and first != second
            for at in (a, b)
        ]
        return sorted({*chained, *(at for at, text in texts.items() if self.matcher.fields_named(text))})

    def opens_header(self, row: int, columns: range) -> bool:
        filled = self.filled(row, columns).values()
        numbers = sum(map(cell_values.is_number, filled))
        if len(filled) - numbers < 2 or numbers > len(filled) * 0.6:
            return False
        captions = self.captions(row, columns)
        labels = sum(str(self.page.cell(row, at)).rstrip().endswith((":", "=")) for at in captions)
        return len(captions) - labels >= 2 and len(captions) > numbers / 2

    def strips(self, anchor: int) -> list[range]:
        """Tables side by side. A new one starts where the column that identifies rows comes again."""
        starts, seen, has_values = [0], set[str](), False
        window = range(anchor, min(anchor + _MOST_ROWS, self.height))
        rows = [row for row in window if row == anchor or self._has_texts(row)]
        found = sorted((at, each) for each in rows for at in self.captions(each, range(self.width)))
        named = [(at, self.matcher.fields_named(str(self.page.cell(row, at)))) for at, row in found]
        # Readings have no ids of their own, so there it is the depth that comes again.
        are_readings = all(any(each.table and each.table.parent for each in fields) for _, fields in named)
        for at, fields in named:
            keys = {each.name for each in fields if each.table and each.name in each.table.identity[:2]}
            is_along = any(each.table and each.name == each.table.along for each in fields)
            if keys & seen and has_values and at > starts[-1] + 1 and (are_readings or not is_along):
                starts.append(at)
                seen, has_values = set(), False
            seen |= keys
            has_values |= not any(each.table and each.name in each.table.identity for each in fields)
        return [range(start, stop) for start, stop in pairwise([*starts, self.width])]

    def _has_texts(self, row: int) -> bool:
        return (
            sum(
                isinstance(cell, str) and not cell_values.is_number(cell)
                for cell in self.filled(row, range(self.width)).values()
            )
            > 1
        )

    def heading(self, anchor: int, ceiling: int, columns: range) -> Heading | None:
        window = range(anchor, min(anchor + _MOST_ROWS, self.height))
        first = next((row for row in window if self.captions(row, columns) and not self._is_fact(row, columns)), None)
        if first is None:
            return None
        top, data = first, first + 1
        while top > ceiling and first - top < _MOST_ROWS and self._continues_up(top - 1, columns):
            top -= 1
        while data < self.height and data - first < _MOST_ROWS and self._continues_down(data, top, columns):
            data += 1
        rows = [row for row in range(top, data) if not self.is_numbering(row, columns)]
        return Heading(top, data, self._headers(rows, first, columns))

    def is_numbering(self, row: int, columns: range) -> bool:
        """The row that numbers the columns 1, 2, 3…"""
        texts = [cell_values.as_text(cell) for cell in self.filled(row, columns).values()]
        if len(texts) < 3 or not all(text.isascii() and text.isdigit() and len(text) < 4 for text in texts):
            return False
        steps = [int(b) - int(a) for a, b in pairwise(texts)]
        return min(steps) > 0 and steps.count(1) >= 0.75 * len(steps) and int(texts[0]) < 3

    def _continues_up(self, row: int, columns: range) -> bool:
        filled = self.filled(row, columns)
        if any((merge := self.merged.get((row, at))) and merge.bottom > row for at in columns):
            return True
        if not filled or any(
            not isinstance(cell, str) or cell_values.is_number(cell) or cell_values.as_date(cell) or ":" in cell
            for cell in filled.values()
        ):
            return False
        below = self.filled(row + 1, columns)
        # A lone text over the first column is a title, unless that column has no other caption.
        return not self._is_fact(row, columns) and (len(filled) > 1 or not below or min(filled) != min(below))

    def _is_fact(self, row: int, columns: range) -> bool:
        """Like "Probe type | II" right above "Depth | qc | fs": a line of the journal, not a level of the header."""
        filled = self.filled(row, columns)
        if not 1 < len(filled) < 4 or row + 1 >= self.height or len(self.filled(row + 1, columns)) <= len(filled):
            return False
        if all(_ENDS_IN_A_VALUE.fullmatch(str(cell)) for cell in filled.values()):
            return True
        own, under = (self.matcher.fields_named(str(self.page.cell(each, min(filled)))) for each in (row, row + 1))
        return bool(own and under) and {*own}.isdisjoint(under)

    def _continues_down(self, row: int, top: int, columns: range) -> bool:
        above = {at for each in range(top, row) for at in self.filled(each, columns)}
        if any((merge := self.merged.get((row, at))) and merge.top < row for at in above) or self.is_numbering(
            row, columns
        ):
            return True
        filled = self.filled(row, columns)
        if not filled:
            return False
        captions = self.captions(row, columns)
        numbers = sum(cell_values.is_number(cell) for at, cell in filled.items() if at <= max(above))
        if numbers:
            return len(captions) > numbers and min(above) not in filled
        units = sum(bool(self.matcher.book.units.read(str(cell))) for cell in filled.values())
        is_keys = len(filled) > 2 and all(str(cell).isidentifier() and str(cell).isascii() for cell in filled.values())
        is_section = len(filled) == 1 and not (captions or units)
        return (
            len(captions) + units > len(filled) / 4
            or (is_keys and bool(captions))
            or (min(above) not in filled and not is_section)
        )

    def _headers(self, rows: list[int], first: int, columns: range) -> dict[int, Header]:
        texts = {
            row: {at: text for at, cell in self.filled(row, columns).items() if (text := _text(cell))} for row in rows
        }
        densest = max(map(len, texts.values()), default=0)
        own: dict[int, list[str]] = {at: [] for at in columns}
        groups: dict[int, list[str]] = {at: [] for at in columns}
        borders: set[int] = set()
        for row in rows:
            lower = {at for each in rows if each > row for at in texts[each]}
            borders |= set(texts[row])
            has_merges = any((merge := self.merged.get((row, at))) and merge.right > at for at in texts[row])
            for at, text in texts[row].items():
                merge = self.merged.get((row, at))
                last = min(merge.right, columns.stop - 1) if merge else at
                # Without merges, as in CSV, a group's caption stands over its first column only.
                while (
                    not has_merges
                    and at in lower
                    and last + 1 in lower
                    and last + 1 not in borders
                    and not self._is_unit(rows, texts, row, last + 1)
                ):
                    last += 1
                is_sparse = len(texts[row]) * 3 < densest or row < first
                is_group = at in lower and (
                    last > at or (not merge and is_sparse and not self.matcher.fields_named(text))
                )
                for each in range(at, last + 1) if is_group or lower & set(range(at, last + 1)) else [at]:
                    (groups if is_group or (last > at and each in lower) else own)[each].append(text)
        return {at: Header(tuple(own[at]), tuple(groups[at]), letter(at)) for at in columns if own[at]}

    def _is_unit(self, rows: list[int], texts: dict[int, dict[int, str]], row: int, column: int) -> bool:
        return all(
            self.matcher.book.units.read(texts[each][column]) for each in rows if each > row and column in texts[each]
        )


def _text(cell: Cell) -> str:
    if isinstance(cell, Broken) or (isinstance(cell, float) and round(cell, 3) != cell):
        return ""
    # Excel turns the fraction "10-5" into the tenth of May.
    return f"{cell.day}-{cell.month}" if isinstance(cell, date) else cell_values.as_text(cell)
