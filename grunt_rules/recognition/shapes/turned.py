"""A table turned on its side: its headers go down a column, and each further column is a row."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, takewhile

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.formats.page import Cell, Merge, Page, Row, letter
from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.recognition import words
from grunt_rules.recognition.blocks import Binding, RawColumn
from grunt_rules.recognition.cell_values import as_id, is_number
from grunt_rules.recognition.fates import Entry, Fate
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.pages import facts, result_lists
from grunt_rules.recognition.pages.heading import find_headings
from grunt_rules.recognition.pages.region import Region
from grunt_rules.recognition.pages.sheet import Sheet, Spot, is_text
from grunt_rules.recognition.plan import Heading, Plan
from grunt_rules.text.bilingual import NOTHING, Text

_FEWEST_HEADERS = 3  # of a table of samples; a row of loads and one of results are enough for steps
_MOST_HEADER_COLUMNS = 4  # a number, a group, a caption and a unit
_ROWS_SKIMMED = 12
_FEWEST_CELLS_IN_A_LINE = 3  # a header and two values; with one value, it is a "label: value" line


def propose(sheet: Sheet, top: int, ceiling: int, named: Table | None) -> Iterator[Region]:
    """Rows from this one down that each have a label and several values, in the same columns."""
    free = sheet.free(top)
    if len(free) < _FEWEST_CELLS_IN_A_LINE - (min(free, default=0) > 0) or sheet.is_paragraph(top):
        return
    skimmed = takewhile(sheet.free, range(top, min(top + _ROWS_SKIMMED, sheet.height)))
    if not (series := [found for row in skimmed if (found := _series(sheet, row))]):
        return
    is_steps = _names_loads(sheet, top)
    if len(series) == 1 and not is_steps:
        return  # the head of a protocol has several numbers in a row too
    values = series[0] if is_steps else set[int]().union(*series)
    is_midway = top and not is_steps and _series(sheet, top - 1) & _series(sheet, top)
    if is_midway or values.isdisjoint(free) or any(_fields(sheet, top, at) for at in sorted(values)[1:]):
        return
    rows = _rows_from(sheet, top, values, is_steps)
    labels = {_fields(sheet, row, at) for row in rows for at in sheet.free(row) if at < min(values)} - {()}
    measured = sum(any(each.type.kind is Kind.NUMBER for each in fields) for fields in labels)
    if not is_steps and (len(labels) < _FEWEST_HEADERS or measured < _FEWEST_HEADERS - 1):
        return
    titles = sheet.titles(range(ceiling if is_steps else 0, top))
    turned = Turned(sheet, [*sheet.spots(rows, range(max(values) + 1 + _MOST_HEADER_COLUMNS * (not is_steps)))])
    anchor = next((row for row in range(turned.height) if turned.opens_header(row, turned.columns)), None)
    for heading in () if anchor is None else islice(find_headings(turned, anchor, 0, turned.columns), 1):
        # What heads the columns of values says what the table is, as a title does: "Цена, руб."
        over_values = " ".join(str(each) for each in free.values() if is_text(each))
        yield Region(turned, heading, turned.columns, range(0), [*titles, over_values], named)
    is_keys = any(
        each.table and each.table.states and each.name == each.table.key for each in _fields(sheet, top, min(free))
    )
    if is_keys and not any(words.has_name(str(free.get(at)), sheet.matcher.book) for at in values):
        # Keys that are bare numbers make a row that does not look like a header.
        texts = {at: f"{free[min(free)]} {as_id(cell)}" if at in values else str(cell) for at, cell in free.items()}
        headers = {at: Header((text,), letter=letter(at)) for at, text in texts.items() if at > min(free)}
        yield Region(sheet, Heading(top, top + 1, headers), sheet.columns, range(ceiling, top), titles, named)


def is_a_table(plans: Sequence[Plan]) -> bool:
    return bool(plans) and (plans[0].shape == "crossed" or len(plans[0].body.rows) > 1)


def _series(sheet: Sheet, row: int) -> set[int]:
    """The columns of the several numbers after a row's caption. A norm beside a result is no second sample."""
    if len(free := sheet.free(row)) < _FEWEST_CELLS_IN_A_LINE:
        return set()
    labels = [at for at in islice(free, _MOST_HEADER_COLUMNS) if _fields(sheet, row, at)]
    if not labels or any(is_number(free[at]) for at in free if labels[0] < at < labels[-1]):
        return set()
    after = takewhile(lambda at: not _fields(sheet, row, at), (at for at in free if at > labels[-1]))
    numbers = {at for at in after if is_number(free[at])}
    return numbers if len(numbers) > 1 and not result_lists.line_at(sheet, row, labels[0]) else set()


def _rows_from(sheet: Sheet, top: int, values: set[int], is_steps: bool) -> list[int]:
    """Down to where the first row comes again, or steps begin, or nothing more stands under the values."""
    rows, pause, first = [top], 0, next(iter(sheet.free(top).values()))
    for row in range(top + 1, sheet.height):
        free = sheet.free(row)
        under = values & free.keys()
        is_again = (is_text(first) and next(iter(free.values()), "") == first) or _names_loads(sheet, row)
        is_another = sheet.is_paragraph(row) or (pause and sheet.opens_header(row, sheet.columns))
        if pause > 1 or is_again or is_another or (is_steps and len(under) <= 1):
            break
        pause = 0 if under else pause + 1
        rows += range(rows[-1] + 1, row + 1) if under else ()
    return rows


def _names_loads(sheet: Sheet, row: int) -> bool:
    fields = _fields(sheet, row, min(sheet.free(row), default=0))
    is_load = any(each.table and each.table.steps_of and each.name == each.table.along for each in fields)
    return is_load and bool(_series(sheet, row))


def _fields(sheet: Sheet, row: int, column: int) -> tuple[Quantity, ...]:
    return sheet.matcher.fields_named(str(cell)) if is_text(cell := sheet.page.cell(row, column)) else ()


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

    is_turned = True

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

    def area(self, rows: Sequence[int], columns: Sequence[int]) -> str:
        return self._upright.area(columns, rows)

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
