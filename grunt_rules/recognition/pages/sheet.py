"""A page under examination: its merges resolved, its captions known, and each cell claimed at most once."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.formats.page import PARAGRAPH, Cell, Merge, Page, Row, letter
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Binding, Cells, RawColumn
from grunt_rules.recognition.fates import Entry, Fate
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.text.bilingual import NOTHING, Text

BROKEN_WORD = re.compile(r"[^\W\d_]-$")  # it goes on in the cell below
Spot = tuple[int, int]  # a row and a column

_LONGEST_RANGE = 40  # characters in the header of a range of sizes
_FEWEST_NUMBERED = 3
_TYPED_DIGITS = str.maketrans("IlОOЗ", "11003")  # a typewriter had no keys for these
_MOSTLY_CONSECUTIVE = 0.75  # a column's number may be skipped where one was deleted
_MOST_NUMBERS_IN_A_HEADER = 0.6  # of its cells: loads or sieves may head columns
_MOST_TITLE_ROWS = 30
_DIGITS_IN_A_COLUMN_NUMBER = 3
MOST_HEADER_ROWS = 10
_PAIR = 2
MOST_CELLS_IN_A_LINE = 3  # a label, a value and a unit


def is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell_values.is_number(cell)


def _is_wordy(text: str) -> bool:
    return any(map(str.isalpha, text)) and not cell_values.is_blank(text) and not text.rstrip().endswith((":", "="))


class Sheet:
    is_turned = False

    def __init__(self, page: Page, matcher: Matcher) -> None:
        self.page, self.matcher, self.origin = page, matcher, page.origin
        self.height, self.width = len(page.rows), max((max(row) + 1 for row in page.rows if row), default=0)
        self.columns = range(self.width)
        self.entries: list[Entry] = []
        self.fact_rows: set[int] = set()  # lines above a table that it took its ids from
        self._lines = np.array(page.lines or range(1, self.height + 1), np.int32)
        self._columns: dict[tuple[int, ...], dict[int, list[Cell]]] = {}
        self._known_captions = cache(self._find_known_captions)
        self._free = [set(row) for row in page.rows]
        # By row: a merge may be as wide as the sheet, but is seldom tall.
        self._merges: dict[int, list[Merge]] = {}
        for merge in (each for each in page.merges if page.cell(each.top, each.left) != ""):
            for row in range(merge.top, min(merge.bottom + 1, self.height)):
                self._merges.setdefault(row, []).append(merge)

    def filled(self, row: int, columns: range) -> Row:
        whole = self.page.rows[row]
        return whole if len(columns) == self.width else {at: cell for at, cell in whole.items() if at in columns}

    def merges(self, row: int, columns: range) -> list[Merge]:
        return [each for each in self._merges.get(row, ()) if each.left in columns]

    def merge_at(self, row: int, column: int) -> Merge | None:
        return next((each for each in self._merges.get(row, ()) if each.left <= column <= each.right), None)

    def value(self, row: int, column: int) -> Cell:
        """A cell merged downwards holds for each of its rows."""
        merge = self.merge_at(row, column) if row in self._merges else None
        return self.page.cell(merge.top if merge else row, column)

    def values(self, rows: Iterable[int], column: int) -> list[Cell]:
        cells, merged = self.page.rows, self._merges
        return [self.value(row, column) if row in merged else cells[row].get(column, "") for row in rows]

    def column(self, rows: Sequence[int], column: int) -> list[Cell]:
        """Like `values`, but kept, since every table that a region may be asks for the same."""
        kept = self._columns.setdefault(tuple(rows), {})
        if column not in kept:
            kept[column] = self.values(rows, column)
        return kept[column]

    def is_paragraph(self, row: int) -> bool:
        return self.page.line(row) == PARAGRAPH

    def titles(self, rows: range) -> list[str]:
        """The sheet's name, then the texts of these rows. A label that has a number beside it is no title."""
        worded = (free for row in rows[-_MOST_TITLE_ROWS:] if (free := self.free(row).values()))
        cells = (cell for each in worded if len(each) != _PAIR or all(map(is_text, each)) for cell in each)
        return [self.origin.sheet or "", *(cell for cell in cells if isinstance(cell, str))]

    def captions(self, row: int, columns: range) -> list[int]:
        """The columns whose cell in this row looks like a caption: by what it says, or by standing over numbers."""
        return sorted({*self._known_captions(row, columns), *self._words_over_numbers(row, columns)})

    def _words_over_numbers(self, row: int, columns: range) -> list[int]:
        filled = self.filled(row, columns)
        measures = (cell_values.as_number(each, self.matcher.book.units) for each in filled.values())
        if (
            self.is_paragraph(row)
            or not all(map(is_text, filled.values()))
            or any(each and each.unit for each in measures)
        ):
            return []
        found = [at for at, cell in filled.items() if _is_wordy(str(cell)) and self._has_number_below(row, at)]
        return found if len(found) >= _PAIR else []

    def _has_number_below(self, row: int, column: int) -> bool:
        for below in range(row + 1, min(row + MOST_HEADER_ROWS, self.height)):
            cells = self.page.rows[below]
            if not cells or self.is_paragraph(below):
                return False
            if not is_text(cells.get(column, "")):
                return True
            if not all(map(is_text, cells.values())) and not cell_values.is_blank(cells.get(column, "")):
                return False
        return False

    def _find_known_captions(self, row: int, columns: range) -> list[int]:
        """Those that name a field, or are one of a run of size ranges."""
        filled = self.filled(row, columns)
        texts = {at: str(cell) for at, cell in filled.items() if is_text(cell)}
        # "No" is a number's caption only at the start of a row.
        texts = {at: text for at, text in texts.items() if text.lower() != "no" or at == min(filled)}
        bands = [
            (at, band)
            for at, text in texts.items()
            if len(text) < _LONGEST_RANGE and (band := self.matcher.lexicon.caption(text).band)
        ]
        chained = [
            at
            for (a, first), (b, second) in pairwise(bands)
            if {*first} & {*second} and first != second
            for at in (a, b)
        ]
        named = (at for at, text in texts.items() if self.matcher.fields_named(text) or self.matcher.heads_sizes(text))
        return sorted({*chained, *named})

    def opens_header(self, row: int, columns: range, is_known: bool = False) -> bool:
        """With `is_known`, by the words alone, whatever stands below."""
        filled = self.filled(row, columns)
        numbers = sum(map(cell_values.is_number, filled.values()))
        if len(filled) - numbers < 2 or numbers > len(filled) * _MOST_NUMBERS_IN_A_HEADER:
            return False
        if sum(isinstance(cell, str) and bool(BROKEN_WORD.search(cell)) for cell in filled.values()) > 1:
            return not numbers
        following = dict(pairwise(filled))
        captions = (self._known_captions if is_known else self.captions)(row, columns)
        labels = [
            at
            for at in captions
            if str(filled[at]).rstrip().endswith((":", "="))
            or (numbers <= len(captions) and at in following and cell_values.is_number(filled[following[at]]))
        ]
        # A label and its symbol name one field.
        named = {self.matcher.fields_named(str(filled[at]))[:1] or at for at in captions} if numbers else captions
        return min(len(captions) - len(labels), len(named)) >= 2 and len(captions) > numbers / 2

    def numbering(self, row: int, columns: range) -> dict[int, int]:
        """The number of each column, if this is the row that numbers them 1, 2, 3…"""
        filled = self.filled(row, columns)
        numbers = {}
        for at, cell in filled.items():
            text = cell_values.as_text(cell).strip("().").translate(_TYPED_DIGITS)
            if not (text.isascii() and text.isdigit() and len(text) <= _DIGITS_IN_A_COLUMN_NUMBER):
                return {}
            numbers[at] = int(text)
        steps = [b - a for a, b in pairwise(numbers.values())]
        is_rising = len(numbers) >= _FEWEST_NUMBERED and min(steps) > 0 and min(numbers.values()) <= 2
        return numbers if is_rising and steps.count(1) >= _MOSTLY_CONSECUTIVE * len(steps) else {}

    def upright_spot(self, row: int, column: int) -> Spot:
        """Where on the page a table begins, if its first cell is here."""
        return row, column

    def label(self, column: int) -> str:
        """What the user calls a column."""
        return letter(column)

    def lines(self, rows: Sequence[int]) -> Array:
        return self._lines[np.array(rows, np.intp)]

    def raw(self, binding: Binding, cells: list[Cell], rows: Sequence[int], column: int, header: str) -> RawColumn:
        """A column for a block, which knows where each of its cells is."""
        origin = replace(self.origin, column=self.label(column), header=header)
        entry = self.claim_column(rows, column, header, "read")
        return RawColumn(binding, Cells.of(cells), origin, self.lines(rows), entry)

    def free(self, row: int) -> Row:
        """The cells of a row that nothing has claimed yet."""
        whole, free = self.page.rows[row], self._free[row]
        if not free:
            return {}
        return whole if len(free) == len(whole) else {at: cell for at, cell in whole.items() if at in free}

    def spots(self, rows: Iterable[int], columns: Collection[int]) -> Iterator[Spot]:
        return ((row, at) for row in rows for at in self.free(row) if at in columns)

    def claim(self, spots: Iterable[Spot], fate: Fate, why: Text = NOTHING) -> Entry:
        """Gives a fate to those of the cells that have none yet."""
        taken = [(row, at) for row, at in dict.fromkeys(spots) if at in self._free[row]]
        for row, at in taken:
            self._free[row].remove(at)
        return self.enter(taken, fate, why)

    def enter(self, spots: list[Spot], fate: Fate, why: Text, cells: int | None = None) -> Entry:
        """An entry in the ledger, whoever has the cells: a part of one may have a fate of its own."""
        entry = self._enter([row for row, _ in spots], [at for _, at in spots], fate, why)
        entry.cells = entry.cells if cells is None else cells
        return entry

    def claim_column(self, rows: Iterable[int], column: int, header: str, fate: Fate, why: Text = NOTHING) -> Entry:
        free = self._free
        taken = [row for row in dict.fromkeys(rows) if column in free[row]]
        for row in taken:
            free[row].remove(column)
        entry = self._enter(taken, [column], fate, why)
        entry.origin = replace(self.origin, column=self.label(column), header=header)
        return entry

    def area(self, rows: Sequence[int], columns: Sequence[int]) -> str:
        """As Excel writes it."""
        first, last = self.page.line(min(rows)), self.page.line(max(rows))
        corners = f"{letter(min(columns))}{max(first, 1)}", f"{letter(max(columns))}{last}"
        return ":".join(dict.fromkeys(corners)) if last else ""

    def _enter(self, rows: list[int], columns: list[int], fate: Fate, why: Text) -> Entry:
        entry = Entry(self.origin, fate, why, len(rows))
        if rows:
            entry.line, entry.area = self.page.line(min(rows)) or None, self.area(rows, columns)
            self.entries.append(entry)
        return entry
