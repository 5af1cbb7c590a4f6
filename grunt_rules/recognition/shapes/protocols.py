"""One sample as "label: value" lines, as in the protocol of a test."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Kind, Table
from grunt_rules.recognition import evidence, qualifiers, spare_columns, subject
from grunt_rules.recognition.binding import Bound
from grunt_rules.recognition.blocks import Binding, Block
from grunt_rules.recognition.cell_values import as_text, is_number
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.pages import facts, result_lists
from grunt_rules.recognition.pages.facts import Fact
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.plausibility import Fit, bears_out, fit
from grunt_rules.text.bilingual import NOTHING, Text

_NAME_LABEL = re.compile(r"((вид|тип|разновидность) )?[^\W\d_]+( type)?", re.IGNORECASE)
_TITLE_LINES = 5  # above its first line, where a protocol names its method
MOST_TRAILING_LINES = 12  # a protocol's results, under its table, open the next page of a document


@dataclass
class Protocol:
    sheet: Sheet
    columns: range
    row: int  # of its first line
    lines: dict[str, tuple[Sheet, Fact]] = field(default_factory=dict)  # by field


def read_protocols(protocols: list[Protocol], table: Table) -> Iterator[tuple[Sheet, Block]]:
    for number, protocol in enumerate(protocols, 1):
        if why := _evidence(protocol, table):
            own = [fact for sheet, fact in protocol.lines.values() if sheet is protocol.sheet]
            for each in dict.fromkeys(sheet for sheet, _ in protocol.lines.values()):
                _settle_other_results(each, protocol, table)
            block = facts.as_block(protocol.sheet, own, table, 1)
            for sheet, fact in (line for line in protocol.lines.values() if line[0] is not protocol.sheet):
                block.columns += facts.as_block(sheet, [fact], table, 1).columns
            block.part, block.evidence = f"({number})", why
            qualifiers.add(
                block, protocol.sheet.matcher.book.units, protocol.sheet.titles(range(protocol.row))[-_TITLE_LINES:]
            )
            yield protocol.sheet, block


def _settle_other_results(sheet: Sheet, protocol: Protocol, table: Table) -> None:
    """The lines of a list of results that name no field have the fate of such columns in a table."""
    taken = [fact for _, fact in protocol.lines.values()]
    own = (fact for page, fact in protocol.lines.values() if page is sheet)
    if not (listed := [each for each in own if result_lists.line_at(sheet, each.row, each.label_at)]):
        return
    beside = ((each.row, at) for each in listed for at in each.others if is_number(sheet.page.cell(each.row, at)))
    sheet.claim(beside, "no_rule", spare_columns.NO_RULE).is_routine = True
    bound, at = Bound(table, {index: each.binding for index, each in enumerate(taken)}), listed[0].label_at
    start = next((row for row in range(listed[0].row, 0, -1) if not result_lists.line_at(sheet, row - 1, at)), 0)
    for row in range(start, sheet.height):
        if not (line := result_lists.line_at(sheet, row, at)):
            break
        value = sheet.free(row).get(line.value_at, "")
        if is_number(value) and not any(facts.in_row(sheet, row, table)):
            header = Header((str(sheet.page.cell(row, at)),))
            spare = spare_columns.judge(len(taken), header, [value], bound, sheet.matcher)
            entry = sheet.claim(((row, each) for each in (at, line.value_at, *line.others)), spare.fate, spare.why)
            entry.is_routine, entry.hint = spare.fate != "unread", spare.hint


def find_protocols(sheets: list[Sheet], table: Table, with_steps: set[Sheet]) -> Iterator[Protocol]:
    """Another begins where an id comes again: lower down, to the right, or on the next sheet."""
    current: Protocol | None = None
    for index, sheet in enumerate(sheets):
        found = [fact for row in range(sheet.height) for fact in _facts(sheet, row, table)]
        # A document's lines, its table of steps and its results may each be a page.
        before = sheets[max(index - 1 - (sheets[index - 1] in with_steps), 0) : index]
        goes_on = current and sheet.page.is_document and current.sheet in before
        for strip, columns in enumerate(_strips(sheet, found, table)):
            for fact in (each for each in found if each.label_at in columns):
                name = fact.binding.field.name
                is_trailing = goes_on and not strip and fact.row < MOST_TRAILING_LINES and name not in table.identity
                is_elsewhere = current and current.sheet is not sheet and not is_trailing
                if current is None or is_elsewhere or (name in table.identity and name in current.lines):
                    yield from [current] if current else []
                    current = Protocol(sheet, columns, fact.row)
                current.lines.setdefault(name, (sheet, fact))
            if current and columns.stop < sheet.width:
                yield current
                current = None
    yield from [current] if current else []


def _facts(sheet: Sheet, row: int, table: Table) -> Iterator[Fact]:
    """Those that no table took, and whose values could be their fields'. An id may serve a table as well."""
    free = sheet.free(row)
    for fact in facts.in_row(sheet, row, table) if free or row in sheet.fact_rows else []:
        own = fact.binding.field
        is_free = fact.label_at in free and fact.value_at in free
        is_shared_id = own.name in table.identity and row in sheet.fact_rows
        found = fit(own, [fact.value], sheet.matcher.book.units)
        is_a_value = found >= Fit.POSSIBLE or (own.type.kind is Kind.NUMBER and found is Fit.WRONG and _is_slip(fact))
        if (is_free or is_shared_id) and is_a_value and _is_believed(fact, sheet):
            yield fact
    if free:
        yield from _name(sheet, row, table)


def _is_believed(fact: Fact, sheet: Sheet) -> bool:
    """One value says less than a column, so a loose label needs its unit as well."""
    own = fact.binding
    return not own.is_loose or (bool(own.unit) and bears_out(own.field, [fact.value], sheet.matcher.book.units))


def _name(sheet: Sheet, row: int, table: Table) -> Iterator[Fact]:
    """As in a table, a claimed name is known by what it says, under a label as bare as "Грунт" or "Вид грунта"."""
    claimed, book = table.naming and table.naming.naming and table.naming.naming.claimed, sheet.matcher.book
    texts = [(at, as_text(cell)) for at, cell in sheet.free(row).items() if isinstance(cell, str)]
    for (at, text), following in pairwise([*texts, (0, "")]):
        label, _, inline = text.partition(":")
        value_at, value = (at, facts.first_sentence(inline.strip())) if inline else following
        is_bare_label = _NAME_LABEL.fullmatch(label) and not any(facts.in_text(label, table, sheet.matcher))
        if claimed and is_bare_label and subject.has_word([label], book) and subject.has_name(value, book):
            yield Fact(Binding(claimed), value, label, row, at, value_at)


def _is_slip(fact: Fact) -> bool:
    """An impossible number after a worded label is an error to report."""
    return not fact.binding.is_bare and is_number(fact.value)


def _strips(sheet: Sheet, found: list[Fact], table: Table) -> list[range]:
    """Protocols side by side repeat an id's label in one row, whether or not the second is filled in."""
    first = next((each for each in found if each.binding.field.name in table.identity), None)
    row = sheet.page.rows[first.row] if first else {}
    label = first and first.label.strip(" :")
    starts = [at for at, cell in row.items() if label and str(cell).strip().startswith(label)][1:]
    return [range(start, stop) for start, stop in pairwise([0, *starts, sheet.width])]


def _evidence(protocol: Protocol, table: Table) -> Text:
    found = [fact for _, fact in protocol.lines.values()]
    headers = {at: Header((each.label,), letter=each.label) for at, each in enumerate(found)}
    cells: dict[int, list[Cell]] = {at: [each.value] for at, each in enumerate(found)}
    titles = protocol.sheet.titles(range(found[0].row))

    def sample(_: Bound) -> dict[int, list[Cell]]:
        return cells

    winner = evidence.choose(evidence.Region(headers, sample, titles), protocol.sheet.matcher).winner
    return winner.explanation if winner and winner.bound.table is table else NOTHING
