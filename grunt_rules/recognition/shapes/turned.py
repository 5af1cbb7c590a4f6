"""A table turned on its side: its headers go down a column, and each further column is a row."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.formats.page import Cell, Merge, Page, Row, letter
from grunt_rules.language.model import Table
from grunt_rules.recognition.blocks import Binding, RawColumn
from grunt_rules.recognition.cell_values import is_number
from grunt_rules.recognition.fates import Entry, Fate
from grunt_rules.recognition.headers.user_map import Matcher
from grunt_rules.recognition.pages import facts, leftovers, result_lists
from grunt_rules.recognition.pages.sheet import Sheet, Spot, is_text
from grunt_rules.text.bilingual import NOTHING, Text

_FEWEST_HEADERS = 3
_MOST_HEADER_COLUMNS = 4  # a number, a group, a caption and a unit
_FEWEST_CELLS_IN_A_LINE = 3  # a header and two values; with one value, it is a "label: value" line


def find_turned(sheet: Sheet) -> Iterator["Turned"]:
    for block in list(leftovers.blocks(sheet)):
        lines: dict[int, list[int]] = {}
        for row, at in block:
            lines.setdefault(row, []).append(at)
        full = [row for row, columns in lines.items() if len(columns) >= _FEWEST_CELLS_IN_A_LINE]
        headers = [row for row in full if any(_is_caption(sheet, row, at) for at in lines[row][:_MOST_HEADER_COLUMNS])]
        # A label, a value and a unit fill three cells as well.
        has_series = any(_has_series(sheet, row, lines[row]) for row in headers)
        if len(headers) >= _FEWEST_HEADERS and has_series:
            yield Turned(sheet, [(row, at) for row, at in block if full[0] <= row <= full[-1]])


def _has_series(sheet: Sheet, row: int, columns: list[int]) -> bool:
    """A norm or a tolerance beside a result is no second sample."""
    is_one_result = any(result_lists.line_at(sheet, row, at) for at in columns[:_MOST_HEADER_COLUMNS])
    return sum(is_number(sheet.page.cell(row, at)) for at in columns[1:]) > 1 and not is_one_result


def find_turned_steps(sheet: Sheet) -> Iterator["Turned"]:
    """A row of loads with rows of results under it, which may stand in the midst of a protocol's lines."""
    for top in range(sheet.height):
        label, numbers = _series(sheet, top)
        fields = sheet.matcher.fields_named(str(sheet.page.cell(top, label))) if numbers else ()
        if any(each.table and each.table.steps_of and each.name == each.table.along for each in fields):
            rows = list(takewhile(lambda row: _is_under(sheet, row, label, numbers), range(top, sheet.height)))  # noqa: B023
            if len(rows) > 1:
                yield Turned(sheet, list(sheet.spots(rows, range(label, max(numbers) + 1))))


def _series(sheet: Sheet, row: int) -> tuple[int, set[int]]:
    """The columns of a row's label and of the several numbers after it."""
    free = sheet.free(row)
    if len(free) < _FEWEST_CELLS_IN_A_LINE or not is_text(free[label := min(free)]):
        return 0, set()
    numbers = {at for at, cell in free.items() if is_number(cell)}
    return label, numbers if len(numbers) > 1 else set()


def _is_under(sheet: Sheet, row: int, label: int, loads: set[int]) -> bool:
    own, numbers = _series(sheet, row)
    return own == label and len(numbers & loads) > 1


def _is_caption(sheet: Sheet, row: int, column: int) -> bool:
    return is_text(cell := sheet.page.cell(row, column)) and bool(sheet.matcher.fields_named(str(cell)))


def _head_ids(rows: list[Row], top: int, matcher: Matcher) -> None:
    """Ids head the columns of the page, and so have no header of their own. This gives them one."""
    first = min(at for at, row in enumerate(rows) if row)
    start = next((at for at, row in enumerate(rows) if at > first and any(map(is_number, row.values()))), first)
    labels, items = rows[first:start], [row for row in rows[start:] if row]
    if not (labels and items):
        return
    caption, captions = items[0].get(top, ""), max(labels, key=len)
    tables = [each for each in matcher.lexicon.tables if each.naming]
    is_spanning = all(top not in each for each in items[1:]) and not any(top + 1 in each for each in labels)
    named = matcher.fields_named(str(caption))
    if is_spanning and any(each.table and each.name in each.table.identity for each in named):
        captions[top + 1] = items[0].pop(top)  # "Номера образцов" over a row of them
        for each in labels:
            each.pop(top, None)
        return
    if any(matcher.fields_named(str(each.get(top, ""))) for each in labels):
        return
    for table in tables:
        _head_named_ids(labels, items, top, table, matcher)


def _head_named_ids(labels: list[Row], items: list[Row], top: int, table: Table, matcher: Matcher) -> None:
    """Each cell has its own label: "Проба № 11", or "Скв. 1, гл. 2 м"."""
    found = [[each for each in facts.in_text(str(item.get(top, "")), table, matcher) if each[2]] for item in items]
    fields = {each[0][0].field.name if each else "" for each in found}
    if len(fields) > 1 or not fields <= {table.key, *table.described_by[:1]}:
        return
    for each in labels:
        each.pop(top, None)
    is_one_id = len(found[0]) == 1 or table.key in fields  # several are parted later, as in any table
    max(labels, key=len)[top] = ", ".join(each.field.label.ru for each, *_ in found[0][: 1 if is_one_id else None])
    for item, ids in zip(items, found, strict=True) if is_one_id else ():
        item[top] = ids[0][2]


class Turned(Sheet):
    """Some cells of a sheet with rows for columns. Claims and addresses are those of the sheet itself."""

    def __init__(self, upright: Sheet, spots: list[Spot]) -> None:
        rows: list[Row] = [{} for _ in range(max(at for _, at in spots) + 1)]
        for row, at in spots:
            rows[at][row] = upright.page.cell(row, at)
        _head_ids(rows, spots[0][0], upright.matcher)
        rows = [dict(sorted(each.items())) for each in rows]
        merges = [Merge(each.left, each.top, each.right, each.bottom) for each in upright.page.merges]
        super().__init__(Page(upright.origin, rows, merges), upright.matcher)
        self._upright, self.top = upright, spots[0][0]

    def upright_spot(self, row: int, column: int) -> Spot:
        return self.top, row

    def label(self, column: int) -> str:
        return str(self._upright.page.line(column))

    def lines(self, rows: Sequence[int]) -> Array:
        return np.full(len(rows), self._upright.page.line(self.top), np.int32)

    def raw(self, binding: Binding, cells: list[Cell], rows: Sequence[int], column: int, header: str) -> RawColumn:
        lines = np.full(len(rows), self._upright.page.line(column), np.int32)
        return replace(super().raw(binding, cells, rows, column, header), lines=lines, letters=[*map(letter, rows)])

    def claim(self, spots: Iterable[Spot], fate: Fate, why: Text = NOTHING) -> Entry:
        taken = [(row, at) for row, at in spots if at in self.free(row)]
        super().claim(taken, fate, why)
        return self._upright.claim(((at, row) for row, at in taken), fate, why)

    def claim_column(self, rows: Iterable[int], column: int, header: str, fate: Fate, why: Text = NOTHING) -> Entry:
        return self.claim(((row, column) for row in rows), fate, why)
