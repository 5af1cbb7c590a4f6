"""A table of a test's steps takes its sample, and the results stated for it, from the protocol around it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from grunt_rules.language.model import Kind, Table
from grunt_rules.recognition.binding import Bound
from grunt_rules.recognition.blocks import Block, Cells
from grunt_rules.recognition.pages import facts
from grunt_rules.recognition.pages.facts import Fact
from grunt_rules.recognition.pages.sheet import Sheet, is_text
from grunt_rules.recognition.plausibility import Fit, fit
from grunt_rules.recognition.shapes.protocols import MOST_TRAILING_LINES, Protocol
from grunt_rules.text.bilingual import Text

_MOST_LINES = 100  # of a protocol, above its first table and below its last
_OVERRULED = Text("взято значение из строки протокола", "the value in the protocol's own line was taken")

_Place = tuple[int, int]  # a page and a row


@dataclass(frozen=True)
class Steps:
    block: Block
    row: int
    column: int


def lines_beside(sheet: Sheet, rows: list[int], bound: Bound, columns: range) -> int | None:
    """The column where a protocol's own lines begin, if they stand to the right of its steps."""
    along = next((at for at, each in bound.columns.items() if each.field.name == bound.table.along), columns.stop)
    for at in range(along + 1, columns.stop):
        texts = {str(cell) for cell in sheet.values(rows[:_MOST_LINES], at) if is_text(cell)}
        labels = [
            text for text in texts if any(each.type.kind is Kind.NUMBER for each in sheet.matcher.fields_named(text))
        ]
        if len(labels) > 1:
            return at
    return None


def attach_steps(pages: dict[Sheet, list[Steps]], protocols: list[Protocol], owner: Table) -> None:
    sheets = list(pages)
    named = [each for each in protocols if not each.lines.keys().isdisjoint(owner.identity)]
    numbers = {sheet: number for number, sheet in enumerate(sheets)}
    starts = [(numbers[each.sheet], each.row) for each in named]
    groups: dict[tuple[int, Table], list[tuple[_Place, Steps]]] = {}
    for page, sheet in enumerate(sheets):
        for count, steps in enumerate(each for each in pages[sheet] if each.block.table.steps_of == owner.key):
            steps.block.part = f"({count + 1})"  # two tables are two tests, though of one sample
            earliest = page - (sheet.page.is_document and not pages[sheets[page - 1]])
            above = [
                index
                for index, start in enumerate(starts)
                if (earliest, 0) <= start <= (page, steps.row)
                and (start[0] < page or steps.column in named[index].columns)
            ]
            groups.setdefault((above[-1] if above else -1 - page, steps.block.table), []).append(
                ((page, steps.row), steps)
            )
    for (index, table), tables in groups.items():
        protocol = named[index] if index >= 0 else None
        columns = protocol.columns if protocol and len(protocol.columns) < protocol.sheet.width else None
        start = starts[index] if protocol else tables[0][0]
        following = (
            at
            for at, each in zip(starts, named, strict=True)
            if at > start and (not columns or each.columns.start in columns)
        )
        found = list(_lines(sheets, start, tables[-1][0], min(following, default=(len(sheets), 0)), table, columns))
        if protocol and owner.key in protocol.lines:
            sheet, fact = protocol.lines[owner.key]
            for _, steps in tables:
                _give(steps.block, sheet, replace(fact, binding=replace(fact.binding, field=table.fields[owner.key])))
        _share_out(found, tables, sheets)


def _lines(
    sheets: list[Sheet], start: _Place, last_table: _Place, stop: _Place, table: Table, columns: range | None
) -> Iterator[tuple[_Place, Fact]]:
    """From a protocol's first line to the next protocol. In a document, its results may open the next page."""
    page, row = last_table
    end = (page + 1, MOST_TRAILING_LINES) if sheets[page].page.is_document else (page, row + _MOST_LINES)
    end = min(end, stop)
    for number, sheet in enumerate(sheets[start[0] : end[0] + 1], start[0]):
        for at in (each for each in range(sheet.height) if start <= (number, each) < end):
            for fact in facts.in_row(sheet, at, table, columns):
                field = fact.binding.field
                is_of_a_step = field.name in (*table.identity, *table.needs)
                is_a_value = fit(field, [fact.value], sheet.matcher.book.units) >= Fit.POSSIBLE or fact.value in (
                    0,
                    "0",
                )
                if field.type.kind is Kind.NUMBER and is_a_value and not (is_of_a_step or fact.binding.is_loose):
                    yield (number, at), fact


def _share_out(found: list[tuple[_Place, Fact]], tables: list[tuple[_Place, Steps]], sheets: list[Sheet]) -> None:
    """A line for each table goes to each in turn; otherwise a line belongs to the table above it, or to the first."""
    for field in dict.fromkeys(fact.binding.field for _, fact in found):
        own = [each for each in found if each[1].binding.field is field]
        given = set()
        for turn, (place, fact) in enumerate(own):
            nearest = max((at for at, _ in tables if at <= place), default=tables[0][0])
            index = turn if len(own) == len(tables) else [at for at, _ in tables].index(nearest)
            if index not in given:
                given.add(index)
                _give(tables[index][1].block, sheets[place[0]], fact)


def _give(block: Block, sheet: Sheet, fact: Fact) -> None:
    ids = block.column(block.table.steps_of)
    is_of_many = ids and isinstance(ids.cells, Cells) and len(ids.cells.distinct) > 1
    if is_of_many or (ids and fact.binding.field is ids.binding.field):
        return
    if rival := block.column(fact.binding.field.name):
        block.columns = [each for each in block.columns if each is not rival]
        if rival.entry:
            rival.entry.becomes("no_rule", _OVERRULED)
    (column,) = facts.as_block(sheet, [fact], block.table, 1).columns
    assert column.lines is not None
    size = len(block.lines)
    cells = Cells([fact.value], np.zeros(size, np.intp))
    block.columns.append(replace(column, cells=cells, lines=np.repeat(column.lines, size)))
