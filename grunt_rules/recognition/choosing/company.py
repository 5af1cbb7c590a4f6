"""What a table is in view of what stands around it: a part of a protocol, a sample's specimens, or scratch."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import takewhile

from grunt_rules.language.model import Table
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.cell_values import as_id
from grunt_rules.recognition.choosing.planner import Outcome
from grunt_rules.recognition.choosing.protocols import Leaf
from grunt_rules.recognition.pages import facts
from grunt_rules.recognition.pages.facts import Fact
from grunt_rules.recognition.pages.lines import Line
from grunt_rules.recognition.pages.sheet import Sheet, is_text
from grunt_rules.recognition.plan import Body, Plan
from grunt_rules.recognition.shapes.several_rows import row_in_per_cent
from grunt_rules.recognition.values import is_void
from grunt_rules.text.bilingual import NOTHING, Text

_MOST_LINES = 60  # of a protocol, above one of its tables
_MOST_ROWS_OF_A_GRADING = 3  # grams, per cents and their running total
_SIDE_TABLE = Text(
    "таблица без номеров рядом с основной не прочитана: её строки не к чему отнести",
    "a table with no ids, next to the main one, was not read: there is nothing to link its rows to",
)
_SPECIMENS = Text(
    "строки таблицы похожи на отдельные определения одной пробы, а не на пробы, и она не прочитана",
    "the table's rows look like single determinations of one sample rather than samples, and it was not read",
)


def _of_samples(outcome: Outcome) -> Plan | None:
    """The region as the table that protocols are rows of, unless it is plainly another."""
    if outcome.plans:
        return outcome.plans[0] if len(outcome.plans) == 1 and outcome.plans[0].table.naming else None
    table = next((each for each in outcome.region.sheet.matcher.lexicon.tables if each.naming), None)
    return outcome.planner.draft(table) if table else None


def is_lines(outcome: Outcome) -> bool:
    """Labels under labels are the head of a protocol, whose first line only looked like a header."""
    plan, matcher = _of_samples(outcome), outcome.region.sheet.matcher
    firsts = [plan.choices[at].cells[0] for at in plan.fields if plan.choices[at].cells] if plan else []
    labels = sum(is_text(each) and bool(matcher.fields_named(str(each))) for each in firsts)
    return labels * 2 >= len(firsts) > 0 and not outcome.decision.is_blank_form


def _as_line(sheet: Sheet, plan: Plan, at: int) -> Line:
    top, row, choice = plan.heading.top, plan.body.rows[0], plan.choices[at]
    line = Line(choice.header, sheet.value(row, at), top, at, at, below=row - top)
    return Fact.of(line, choice.binding) if choice.binding else line


def _has_one_row(plan: Plan) -> bool:
    return (
        len(plan.body.rows) == 1
        and not (plan.body.statistics or plan.body.sections)
        and plan.heading.top < plan.heading.data
    )


def _with_row_in_per_cent(sheet: Sheet, plan: Plan) -> Plan:
    """Under fractions alone, labelled rows are one grading in several forms. The protocol's lines may follow them."""
    bands = [at for at, each in plan.fields.items() if each.band]
    if not len(bands) == len(plan.fields) > 1:
        return plan
    rows = [*takewhile(lambda row: len(sheet.page.rows[row].keys() & bands) * 2 > len(bands), plan.body.rows)]
    is_labelled = any(at < bands[0] and all(map(is_text, each.cells)) for at, each in plan.choices.items())
    row = row_in_per_cent(sheet, rows, bands) if is_labelled and len(rows) <= _MOST_ROWS_OF_A_GRADING else None
    return plan if row is None else replace(plan, body=Body([row], end=row + 1))


def as_part_of_a_protocol(outcome: Outcome) -> list[Line]:
    """The cells of a table of one row, unless it has both its own number and results, and so can stand alone."""
    plan, sheet = _of_samples(outcome), outcome.region.sheet
    if not plan or key_of_one_row(outcome) or (outcome.plans and plan.table is outcome.region.named):
        return []
    plan = _with_row_in_per_cent(sheet, plan)
    found = [_as_line(sheet, plan, at) for at in plan.choices] if _has_one_row(plan) else []
    is_filled = any(isinstance(each, Fact) and not (is_void(each.value) or each.binding.is_loose) for each in found)
    return found if is_filled else []


def key_of_one_row(outcome: Outcome) -> Fact | None:
    plan = _of_samples(outcome) if outcome.plans and not outcome.region.sheet.is_turned else None
    at = plan.column(plan.table.key) if plan and _has_one_row(plan) else None
    line = _as_line(outcome.region.sheet, plan, at) if plan and at is not None else None
    return line if isinstance(line, Fact) and not line.binding.is_loose else None


def why_not_a_table(
    outcome: Outcome, blocks: Sequence[Block], listed: Collection[Table], leaves: Sequence[Leaf]
) -> Text:
    """`blocks` are those of its page so far, `listed` the file's tables that have ids, and `leaves` its pages."""
    if len(outcome.plans) != 1 or not (table := (plan := outcome.plans[0]).table).key:
        return NOTHING
    main = next((each for each in blocks if each.table is table), None)
    if main and table.key not in plan.field_names and not main.measured <= plan.field_names:
        return _SIDE_TABLE
    if (
        table in listed
        and plan.field_names.isdisjoint(table.identity)
        and not any(facts.above(outcome.region.sheet, outcome.region.above[-_MOST_LINES:], table))
    ):
        return _SIDE_TABLE
    at = plan.column(table.key)
    ids = [] if at is None else [as_id(each) for each in plan.choices[at].cells]
    is_serial = ids == [str(each + 1) for each in range(len(ids))]
    says_whose = any(
        each.field.name in table.described_by or each.field is table.claimed for each in plan.fields.values()
    )
    is_specimens = table.naming and is_serial and not says_whose and _is_under_a_key(outcome, table, leaves)
    return _SPECIMENS if is_specimens else NOTHING


def _is_under_a_key(outcome: Outcome, table: Table, leaves: Sequence[Leaf]) -> bool:
    for leaf in reversed(leaves):
        stop = outcome.region.heading.top if leaf is leaves[-1] else leaf.sheet.height
        rows = [row for row in range(max([stop - _MOST_LINES, 0, *leaf.barriers]), stop) if leaf.sheet.free(row)]
        found = [*leaf.keys, *leaf.lines, *(each for row in rows for each in facts.in_row(leaf.sheet, row, table))]
        if any(
            isinstance(each, Fact) and each.binding.field.name == table.key and not each.binding.is_loose
            for each in found
        ):
            return True
        if leaf.barriers:
            break
    return False


def without_scratch(blocks: list[Block]) -> list[Block]:
    """Beside proper tables, bare columns of numbers are someone's data for a chart."""
    numbered = {(each.table, each.origin) for each in blocks if len(each.lines) > 1 and each.column(each.table.key)}

    def has_ids(block: Block) -> bool:
        # Labels strewn around a summary table can pass for a protocol, but not for one with a number.
        is_among_numbered = block.part and (block.table, block.origin) in numbered
        return any(map(block.column, [block.table.key] if is_among_numbered else block.table.identity))

    proper = {each for each in blocks if not each.table.key or has_ids(each)}
    tables = {each.table for each in proper}
    scratch = {each for each in blocks if each not in proper and not each.journal and each.table in tables}
    asked = (entry for block in scratch for entry in block.spare if entry.fate == "unread")
    for entry in filter(None, (*asked, *(column.entry for block in scratch for column in block.columns))):
        entry.becomes("unread", _SIDE_TABLE)
        entry.hint = NOTHING
    return [each for each in blocks if each not in scratch]
