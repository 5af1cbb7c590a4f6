"""The steps of many samples in one table: a row for each step, or a column for each load."""

import re
from dataclasses import replace
from itertools import accumulate, groupby

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Kind, Table
from grunt_rules.recognition import words
from grunt_rules.recognition.blocks import Block, Cells, RawColumn
from grunt_rules.recognition.cell_values import is_blank
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.pages.region import Region
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.plan import Choice, Clue, Plan
from grunt_rules.recognition.shapes.rows import or_above
from grunt_rules.text import grammar
from grunt_rules.text.bilingual import Text

# "τ, МПа, при σ = 0,1 МПа", whether in one cell or in a group's caption and the column's own.
_AT_A_LOAD = re.compile(
    rf"(?P<what>.+?)[\s,]+(?:{'|'.join(grammar.AT)})\s+(?P<load>\D*?(?:/\w+2\D*?)?)[\s=]*"
    r"(?P<value>\d+(?:[.,]\d+)?)\s*(?P<unit>[^\s\d,]+2?)?(?P<rest>,\s*\D+2?)?",
    re.IGNORECASE,
)
_FEWEST_LOADS = 3
_BY_HEADERS = Clue(3.0, Text("столбцы значений при разных нагрузках", "columns of values at several loads"))


def _tests(sheet: Sheet, plan: Plan) -> list[list[int]]:
    """The rows of each sample, whose id may be written only in the first."""
    at, rows = plan.column(plan.table.steps_of), plan.body.rows
    ids = [] if at is None else zip(accumulate(sheet.values(rows, at), or_above), rows, strict=True)
    return [[row for _, row in each] for _, each in groupby(ids, key=lambda pair: pair[0])]


def are_series(sheet: Sheet, plan: Plan) -> bool:
    """A table of samples may give one load for each, and is none the less a table of samples."""
    return len(_tests(sheet, plan)) * 2 <= len(plan.body.rows)


def stepwise(sheet: Sheet, plan: Plan) -> tuple[set[int], list[int]]:
    """The columns that change from step to step, and the first row of each sample."""
    tests, table = _tests(sheet, plan), plan.table

    def changes(at: int) -> bool:
        return any(len({*sheet.values(each, at)} - {""}) * 2 > len(each) > 1 for each in tests)

    columns = {at for at, each in plan.fields.items() if each.field.name in (table.along, *table.needs) or changes(at)}
    return columns, [each[0] for each in tests]


def claim_repeats(sheet: Sheet, rows: list[int], owners: Plan) -> None:
    """What a sample's further rows only say again, or say under a header that no rule is about."""
    starts, first, repeats = set(owners.body.rows), rows[0], []
    for row in rows:
        first = row if row in starts else first
        spots = sheet.spots([row], owners.choices)
        repeats += [(row, at) for _, at in spots if sheet.value(row, at) == sheet.value(first, at)]
    sheet.claim(repeats, "read")
    for at, each in owners.choices.items():
        if each.fate == "no_rule":
            sheet.claim(sheet.spots(rows, [at]), each.fate, each.why).is_routine = True


def in_columns(region: Region) -> list[Plan]:
    """For each table of steps, the first run of such columns; a load that comes again begins another state."""
    matcher, found, ended = region.sheet.matcher, dict[Table, Plan](), set[Table]()
    for at, header in region.heading.headers.items():
        if not (parts := _AT_A_LOAD.fullmatch(" ".join((*header.groups[-1:], *header.own)))):
            continue
        for table in (each for each in matcher.lexicon.tables if each.steps_of and each not in ended):
            value = matcher.bind(Header((parts["what"] + (parts["rest"] or ""),)), table)
            label = parts["load"].strip(" ,")
            label = f"{table.along} {label}" if not label or matcher.book.units.read(label) else label
            load = matcher.bind(Header((f"{label} {parts['unit'] or ''}".strip(),)), table)
            if not (value and load and load.field.name == table.along and value.field.type.kind is Kind.NUMBER):
                continue
            is_worded = not value.is_bare or words.title_of(table, region.titles)
            if value.unknown or not (
                value.field.name in table.needs or (is_worded and value.field.name not in _of_the_test(table))
            ):
                continue
            if not value.unit and load.unit and load.unit.dimension == value.field.type.unit.dimension:
                value = replace(value, unit=load.unit)
            plan = found.setdefault(
                table, Plan(table, {}, region.heading, region.span, shape="loads", clues=(_BY_HEADERS,))
            )
            first = next(iter(plan.choices.values()), None)
            if (
                first
                and first.binding
                and (value.field is not first.binding.field or parts["value"] in plan.loads.values())
            ):
                ended.add(table)
            else:
                plan.choices[at], plan.loads[at] = Choice(header, binding=value, others=(load,)), parts["value"]
    return [each for each in found.values() if len(each.loads) >= _FEWEST_LOADS]


def _of_the_test(table: Table) -> set[str]:
    return {name for each in table.fields.values() if each.entry for name in each.entry.qualifies}


def read_loads(sheet: Sheet, plan: Plan) -> Block:
    """A column's `others` has what its load is."""
    (ids,), first = plan.choices.keys() - plan.loads.keys(), plan.choices[min(plan.loads)]
    assert first.binding
    filled = [(row, at) for row in plan.body.rows for at in plan.loads if not is_blank(sheet.page.cell(row, at))]
    spots = [(row, at) for row, at in filled if not is_blank(sheet.value(row, ids))]
    block = Block(plan.table, sheet.origin, sheet.lines([row for row, _ in spots]))
    origin = replace(sheet.origin, column=sheet.label(min(plan.loads)), header=str(first.header))
    letters = [sheet.label(at) for _, at in spots]
    values: list[Cell] = [sheet.page.cell(*each) for each in spots]
    block.add(plan.table.described_by[0], [sheet.value(row, ids) for row, _ in spots])
    block.columns += [
        RawColumn(first.others[0], Cells.of(plan.loads[at] for _, at in spots), origin, letters=letters),
        RawColumn(first.binding, Cells.of(values), origin, entry=sheet.claim(spots, "read"), letters=letters),
    ]
    sheet.claim(sheet.spots(range(plan.heading.top, plan.heading.data), plan.span), "read")
    return block
