"""The steps of many samples in one table: a row for each step, or a column for each load."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import accumulate, groupby

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Table
from grunt_rules.recognition.binding import Bound
from grunt_rules.recognition.blocks import Binding, Block, Cells, RawColumn
from grunt_rules.recognition.cell_values import is_blank
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.user_map import Matcher
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.shapes.rows import or_above
from grunt_rules.text.bilingual import Text

# "τ, МПа, при σ = 0,1 МПа", whether in one cell or in a group's caption and the column's own.
_AT_A_LOAD = re.compile(
    r"(?P<what>.+?)[\s,]+(?:при|at)\s+(?P<load>\D*?(?:см2\D*?)?)[\s=]*(?P<value>\d+(?:[.,]\d+)?)\s*(?P<unit>[^\s\d,]+2?)?"
    r"(?P<rest>,\s*\D+2?)?"
)
_FEWEST_LOADS = 3
_BY_HEADERS = Text("столбцы значений при разных нагрузках", "columns of values at several loads")


def _tests(sheet: Sheet, bound: Bound, rows: list[int]) -> list[list[int]]:
    """The rows of each sample, whose id may be written only in the first."""
    at = next((at for at, each in bound.columns.items() if each.field.name == bound.table.steps_of), None)
    if at is None:
        return []
    ids = accumulate(sheet.values(rows, at), or_above)
    return [[row for _, row in each] for _, each in groupby(zip(ids, rows, strict=True), key=lambda pair: pair[0])]


def are_series(sheet: Sheet, bound: Bound, rows: list[int]) -> bool:
    """A table of samples may give one load for each, and is none the less a table of samples."""
    return len(_tests(sheet, bound, rows)) * 2 <= len(rows)


def stepwise(sheet: Sheet, bound: Bound, rows: list[int]) -> tuple[set[int], list[int]]:
    """The columns that change from step to step, and the first row of each sample."""
    tests, table = _tests(sheet, bound, rows), bound.table

    def changes(at: int) -> bool:
        return any(len({*sheet.values(each, at)} - {""}) * 2 > len(each) > 1 for each in tests)

    columns = {
        at for at, each in bound.columns.items() if each.field.name in (table.along, *table.needs) or changes(at)
    }
    return columns, [each[0] for each in tests]


def claim_repeats(sheet: Sheet, rows: list[int], firsts: list[int], columns: Collection[int]) -> None:
    """What a sample's further rows only say again."""
    starts, first, repeats = set(firsts), rows[0], []
    for row in rows:
        first = row if row in starts else first
        repeats += [
            (row, at) for _, at in sheet.spots([row], columns) if sheet.value(row, at) == sheet.value(first, at)
        ]
    sheet.claim(repeats, "read")


@dataclass
class Spread:
    """One quantity of a table of steps, in a column for each load."""

    table: Table
    value: Binding
    load: Binding
    columns: dict[int, tuple[Header, str]] = field(default_factory=dict)  # with the load that each is at

    def read(self, sheet: Sheet, rows: list[int], ids: int) -> Block:
        filled = [(row, at) for row in rows for at in self.columns if not is_blank(sheet.page.cell(row, at))]
        spots = [(row, at) for row, at in filled if not is_blank(sheet.value(row, ids))]
        block = Block(self.table, sheet.origin, sheet.lines([row for row, _ in spots]), evidence=_BY_HEADERS)
        header = str(next(iter(self.columns.values()))[0])
        origin = replace(sheet.origin, column=sheet.label(min(self.columns)), header=header)
        letters = [sheet.label(at) for _, at in spots]
        values: list[Cell] = [sheet.page.cell(*each) for each in spots]
        block.add(self.table.described_by[0], [sheet.value(row, ids) for row, _ in spots])
        block.columns += [
            RawColumn(self.load, Cells.of(self.columns[at][1] for _, at in spots), origin, letters=letters),
            RawColumn(self.value, Cells.of(values), origin, entry=sheet.claim(spots, "read"), letters=letters),
        ]
        return block


def in_columns(headers: dict[int, Header], matcher: Matcher) -> list[Spread]:
    """For each table of steps, the first run of such columns; a load that comes again begins another state."""
    found: dict[Table, Spread] = {}
    ended: set[Table] = set()
    for at, header in headers.items():
        if not (parts := _AT_A_LOAD.fullmatch(" ".join((*header.groups[-1:], *header.own)))):
            continue
        for table in (each for each in matcher.lexicon.tables if each.steps_of and each not in ended):
            value = matcher.bind(Header((parts["what"] + (parts["rest"] or ""),)), table)
            load = matcher.bind(
                Header((f"{parts['load'].strip() or table.along} {parts['unit'] or ''}".strip(),)), table
            )
            if not (isinstance(value, Binding) and isinstance(load, Binding)):
                continue
            if load.field.name != table.along or value.field.name not in table.needs:
                continue
            if not value.unit and load.unit and load.unit.dimension == value.field.type.unit.dimension:
                value = replace(value, unit=load.unit)
            spread = found.setdefault(table, Spread(table, value, load))
            if value.field is not spread.value.field or parts["value"] in (each for _, each in spread.columns.values()):
                ended.add(table)
            else:
                spread.columns[at] = header, parts["value"]
    return [each for each in found.values() if len(each.columns) >= _FEWEST_LOADS]
