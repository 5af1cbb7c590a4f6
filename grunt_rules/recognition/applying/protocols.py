"""A protocol's plan applied: one row of the sample, and its id and stated results for the steps of its tests."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from grunt_rules.language.model import Kind, Table
from grunt_rules.recognition import cell_values, qualifiers
from grunt_rules.recognition.blocks import Block, Cells, RawColumn
from grunt_rules.recognition.choosing import protocols
from grunt_rules.recognition.choosing.protocols import Protocol
from grunt_rules.recognition.fates import NO_RULE
from grunt_rules.recognition.pages import facts
from grunt_rules.recognition.pages.facts import Fact
from grunt_rules.recognition.pages.lines import Line
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.plan import Choice, Plan
from grunt_rules.recognition.remarks import Log, Remark
from grunt_rules.recognition.shapes import sieves
from grunt_rules.recognition.values import Fit, fit
from grunt_rules.text.bilingual import Text

_TITLE_LINES = 5  # above its first line, where a protocol names its method
_OVERRULED = Text("взято значение из строки протокола", "the value in the protocol's own line was taken")


def read(protocol: Protocol, number: int, table: Table, log: Log) -> tuple[Sheet, Block] | None:
    plan = protocols.plan(protocol, table)
    block = _sample(protocol, plan, number, log) if plan else None
    _give_to_steps(protocol, table)
    if not (plan and block):
        return None
    for at, (sheet, line) in enumerate(protocol.lines):
        _settle(sheet, line, plan.choices[at], block)
    block.columns += _results_among_steps(protocol, block)
    is_new = len(block.columns) > 1 or not any(each.is_read for each in protocol.items)
    return (protocol.lines[0][0], block) if is_new else None


def _sample(protocol: Protocol, plan: Plan, number: int, log: Log) -> Block:
    found = protocol.lines
    sheet, first = found[0]
    numbers = (
        own.page.line(line.value_spot[0]) for at, (own, line) in enumerate(found) if at in plan.fields and own is sheet
    )
    block = Block(plan.table, sheet.origin, np.array([min(filter(None, numbers), default=1)]), part=f"({number})")
    for at, binding in plan.fields.items():
        own, line = found[at]
        block.columns.append(replace(facts.as_column(own, Fact.of(line, binding)), account=plan.choices[at].account()))
    rows = [line.value_spot[0] for own, line in found if own is sheet]
    block.grounds = plan.grounds(
        sheet.area(rows, [at for own, line in found if own is sheet for at in (line.label_at, line.value_at)])
    )
    block.grounds = replace(block.grounds, is_pinned=any(line.header.pinned for _, line in found))
    log.overruled |= sheet.matcher.overruled((each.header for each in plan.choices.values()), plan.table)
    if taken_for := sieves.settle(block, (line.header for _, line in found), sheet):
        log.assumptions.append(Remark(sheet.origin, taken_for))
    qualifiers.add(block, sheet.matcher.book.units, sheet.titles(range(first.row))[-_TITLE_LINES:])
    return block


def _settle(sheet: Sheet, line: Line, choice: Choice, block: Block) -> None:
    """A whole number after a label that is like no field's is a page, a contract or a telephone."""
    beside = [(line.row, at) for at in line.others if cell_values.is_number(sheet.page.cell(line.row, at))]
    for entry in (each.entry for each in block.columns if choice.binding and beside and each.binding is choice.binding):
        assert entry
        entry.cells -= len(beside)
        sheet.enter(beside, "no_rule", NO_RULE).is_routine = True
    row, at = line.value_spot
    is_measure = choice.others or line.below or line.others or not cell_values.as_text(line.value).isdigit()
    if choice.fate and is_measure and (at in sheet.free(row) or (line.is_inline and not isinstance(line, Fact))):
        entry = sheet.claim(line.spots, choice.fate, choice.why)
        entry = (
            entry if entry.cells or choice.fate != "unread" else sheet.enter([line.value_spot], "unread", choice.why, 0)
        )
        entry.is_routine, entry.hint = choice.fate != "unread", choice.hint
        block.unread.append(choice.account())


def _results_among_steps(protocol: Protocol, block: Block) -> Iterator[RawColumn]:
    """A result of the whole test may be written once, in a column beside its steps."""
    taken = {each.binding.field.name for each in block.columns}
    for steps in (each.steps.block for each in protocol.items if each.steps):
        for column in steps.columns if not _are_of_many(steps) and len(steps.lines) > 1 else ():
            name, cells = column.binding.field.name, column.cells
            if (
                name in taken
                or name not in block.table.fields
                or name in steps.table.needs
                or not isinstance(cells, Cells)
            ):
                continue
            filled = [code for code, cell in enumerate(cells.distinct) if not cell_values.is_blank(cell)]
            is_by_step = (cells.codes == filled[0]).argmax() > 0 if filled else False
            if (
                len(filled) == 1
                and not (column.is_labelled or is_by_step)
                and column.binding.field.type.kind is Kind.NUMBER
            ):
                taken.add(name)
                binding = replace(column.binding, field=block.table.fields[name])
                lines = steps.lines if column.lines is None else column.lines
                yield replace(
                    column,
                    binding=binding,
                    cells=Cells.of([cells.distinct[filled[0]]]),
                    lines=lines[:1],
                    letters=column.letters and column.letters[:1],
                    entry=None,
                )


def _give_to_steps(protocol: Protocol, owner: Table) -> None:
    """A line for each table goes to each in turn; otherwise a line belongs to the table above it, or to the first."""
    items = protocol.items
    for table in dict.fromkeys(each.steps.block.table for each in items if each.steps):
        blocks = {
            at: each.steps.block for at, each in enumerate(items) if each.steps and each.steps.block.table is table
        }
        found = {
            at: fact for at, each in enumerate(items) if each.line and (fact := _of_steps(each.sheet, each.line, table))
        }
        for item in [each for each in items if each.head and each.head.name == owner.key][:1]:
            assert isinstance(item.line, Fact) and owner.key
            for block in blocks.values():
                _give(
                    block,
                    item.sheet,
                    replace(item.line, binding=replace(item.line.binding, field=table.fields[owner.key])),
                )
        for field in dict.fromkeys(each.binding.field for each in found.values()):
            own, given = [at for at, each in found.items() if each.binding.field is field], set[int]()
            for turn, at in enumerate(own):
                nearest = max((each for each in blocks if each <= at), default=min(blocks))
                if (target := [*blocks][turn] if len(own) == len(blocks) else nearest) not in given:
                    given.add(target)
                    _give(blocks[target], items[at].sheet, found[at])


def _of_steps(sheet: Sheet, line: Line, table: Table) -> Fact | None:
    own = sheet.matcher.bind(line.header, table)
    if (
        not own
        or own.is_loose
        or own.field.type.kind is not Kind.NUMBER
        or own.field.name in (*table.identity, *table.needs)
    ):
        return None
    is_a_value = fit(own.field, [line.value], sheet.matcher.book.units) >= Fit.POSSIBLE or line.value in (0, "0")
    return Fact.of(line, own) if is_a_value else None


def _are_of_many(steps: Block) -> bool:
    ids = steps.column(steps.table.steps_of)
    return bool(ids and isinstance(ids.cells, Cells) and len(ids.cells.distinct) > 1)


def _give(block: Block, sheet: Sheet, fact: Fact) -> None:
    rival = block.column(fact.binding.field.name)
    if _are_of_many(block) or (rival and fact.binding.field.name == block.table.steps_of):
        return
    if rival:
        block.columns = [each for each in block.columns if each is not rival]
        if rival.entry:
            rival.entry.becomes("no_rule", _OVERRULED)
    column, size = facts.as_column(sheet, fact), len(block.lines)
    assert column.lines is not None
    cells = Cells([fact.value], np.zeros(size, np.intp))
    block.columns.append(replace(column, cells=cells, lines=np.repeat(column.lines, size), is_labelled=True))
