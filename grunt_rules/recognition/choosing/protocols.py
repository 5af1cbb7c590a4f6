"""A protocol is one sample: its head, its steps and its results, whether they are lines or tables of one row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.recognition import cell_values, words
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.choosing import columns, questions, tables
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.meanings import other_quantity
from grunt_rules.recognition.pages import facts, joined_ids, lines
from grunt_rules.recognition.pages.facts import Fact
from grunt_rules.recognition.pages.lines import Line
from grunt_rules.recognition.pages.sheet import Sheet, is_text
from grunt_rules.recognition.plan import Choice, Clue, Plan
from grunt_rules.recognition.shapes.steps import Steps
from grunt_rules.recognition.values import Fit, bears_out, fit
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import Text

_LONGEST_PAUSE = 12  # filled rows that say nothing of the sample, after which the protocol is over
_LONGEST_WORDY_ID = 4  # letters; a longer id has a digit
_LONGEST_VALUE = 40  # characters; a longer text after a label is a remark
_FEWEST_CELLS = 2  # one sentence may list a soil's properties, but of no one sample
_OF_ITS_TESTS = Clue(tables.ENOUGH, Text("номер пробы над её испытаниями", "a sample's number above its tests"))


@dataclass
class Leaf:
    """What the tables of a page leave for its protocols."""

    sheet: Sheet
    lines: list[Line] = field(default_factory=list)  # the cells of tables that have one row
    keys: list[Fact] = field(default_factory=list)  # of those that were read as tables
    steps: list[Steps] = field(default_factory=list)
    barriers: list[int] = field(default_factory=list)  # the first rows of other tables


@dataclass(frozen=True)
class Item:
    sheet: Sheet
    row: int
    column: int
    line: Line | None = None
    head: Quantity | None = None  # which of the ids it gives, or the name
    steps: Steps | None = None
    is_read: bool = False

    @property
    def is_id(self) -> bool:
        return bool(self.head and self.head.table and self.head.name in self.head.table.identity)


@dataclass
class Protocol:
    items: list[Item] = field(default_factory=list)

    @property
    def lines(self) -> list[tuple[Sheet, Line]]:
        return [(each.sheet, each.line) for each in self.items if each.line]


def find(leaves: Sequence[Leaf], table: Table) -> Iterator[Protocol]:
    """Another begins where an id comes again, after a table of something else, or on a workbook's next sheet."""
    current, pause = Protocol(), 0
    for leaf in leaves:
        items, sheet = sorted(_items(leaf, table), key=lambda each: (each.row, each.column)), leaf.sheet
        strips = _strips(sheet, items)
        for strip in strips:
            by_row: dict[int, list[Item]] = {}
            for item in (each for each in items if each.column in strip):
                by_row.setdefault(item.row, []).append(item)
            if len(strips) > 1 or not sheet.page.is_document:
                pause = _LONGEST_PAUSE
            for row in sorted({*by_row, *leaf.barriers, *(row for row in range(sheet.height) if sheet.free(row))}):
                if row in leaf.barriers or pause >= _LONGEST_PAUSE:
                    yield current
                    current = Protocol()
                pause = 0 if row in by_row else pause + 1
                for item in by_row.get(row, ()):
                    if _opens_another(current, item):
                        following = _carried_over(current, item)
                        yield current
                        current = following
                    current.items.append(item)
    yield current


def _opens_another(protocol: Protocol, item: Item) -> bool:
    """An id that comes again does, unless a title has only just given the same. A name may be given twice."""
    earlier = next((each.line for each in protocol.items if each.head and each.head is item.head), None)
    if not (earlier and item.line and item.is_id):
        return False
    return cell_values.as_id(earlier.value) != cell_values.as_id(item.line.value) or any(
        map(_is_result, protocol.items)
    )


def _is_result(item: Item) -> bool:
    is_measure = isinstance(item.line, Fact) and item.line.binding.field.type.kind is Kind.NUMBER
    return bool(item.steps or item.is_read or (item.line and not item.head and (is_measure or item.line.below)))


def _carried_over(protocol: Protocol, opener: Item) -> Protocol:
    """The lines of the next head that stand before the id which showed it to be the next."""
    items = protocol.items
    results = [
        at for at, each in enumerate(items) if _is_result(each) and (each.sheet, each.row) != (opener.sheet, opener.row)
    ]
    after = results[-1] + 1 if results else len(items)
    # A name under the results is their conclusion, unless the head had one.
    said = {each.head for each in items[:after]}
    start = next(
        (at for at in range(after, len(items)) if items[at].is_id or items[at].head in said - {None}), len(items)
    )
    if any(each.head is opener.head for each in items[start:]):
        return Protocol()
    protocol.items = items[:start]
    return Protocol(items[start:])


def _items(leaf: Leaf, table: Table) -> Iterator[Item]:
    sheet = leaf.sheet
    in_tables = {spot for each in leaf.lines for spot in each.spots}
    found = [
        line
        for row in range(sheet.height)
        for line in _lines(sheet, row, table, leaf)
        if in_tables.isdisjoint(line.spots)
    ]
    for line in (*found, *(part for each in leaf.lines for part in _parted(sheet, each, table) or [each])):
        own = line.binding.field if isinstance(line, Fact) else None
        is_head = own and (own.name in table.identity or own is table.claimed)
        yield Item(sheet, line.row, line.label_at, line, own if is_head else None)
    yield from (Item(sheet, each.row, each.label_at, each, each.binding.field, is_read=True) for each in leaf.keys)
    yield from (
        Item(sheet, each.row, each.column, steps=each) for each in leaf.steps if each.block.table.steps_of == table.key
    )


def _lines(sheet: Sheet, row: int, table: Table, leaf: Leaf) -> Iterator[Line]:
    """Those that no table took. An id may serve a table as well."""
    free, units = sheet.free(row), sheet.matcher.book.units
    if not (any(map(is_text, free.values())) or row in sheet.fact_rows):
        return
    taken: set[int] = set()
    labels: set[str] = set()
    for own in (table, *dict.fromkeys(each.block.table for each in leaf.steps)):
        for fact in facts.in_row(sheet, row, own):
            is_free = fact.label_at in free and fact.value_at in free
            is_shared_id = fact.binding.field.name in table.identity and row in sheet.fact_rows
            is_new = own is table or (
                fact.label not in labels and fact.binding.field.name not in (*own.identity, *own.needs)
            )
            if (is_free or is_shared_id) and is_new and _is_believed(fact, sheet, table):
                taken |= {fact.label_at, fact.value_at, *fact.others} if not fact.is_inline else set()
                labels.add(fact.label)
                yield (
                    replace(fact, value=lines.first_sentence(str(fact.value)))
                    if fact.binding.field is table.claimed
                    else fact
                )
    for line in lines.in_row(sheet, row, sheet.columns):
        if not taken.isdisjoint((line.label_at, line.value_at)) or not free.keys() >= {line.label_at, line.value_at}:
            continue
        if any(line.label.endswith(each) or each.endswith(line.label) for each in labels):
            continue
        if cell_values.as_number(line.value, units):
            yield line
        elif _is_a_name(line, sheet) and table.claimed:
            yield Fact.of(line, Binding(table.claimed))
        else:
            yield from _parted(sheet, line, table)


def _parted(sheet: Sheet, line: Line, table: Table) -> list[Line]:
    """One label may be for a borehole and a depth."""
    if isinstance(line, Fact) or not is_text(line.value) or not (line.below or re.search("[;/]|, ", line.label)):
        return []
    found = joined_ids.parted(line.header, [line.value], {*table.described_by}, table, sheet.matcher)
    parts = [] if isinstance(found, Text) else found
    return [
        Fact.of(
            replace(line, header=Header((own.field.label.ru, *([own.unit.name] if own.unit else []))), value=value), own
        )
        for own, (value,) in parts
    ]


def _is_believed(fact: Fact, sheet: Sheet, table: Table) -> bool:
    """One value says less than a column, so a loose label needs its unit as well."""
    own, units, text = fact.binding, sheet.matcher.book.units, cell_values.as_text(fact.value)
    if own.is_loose:
        return bool(own.unit) and bears_out(own.field, [fact.value], units)
    if own.field.type.kind is Kind.TEXT and own.field.name in table.identity:
        return not cell_values.is_blank(text) and (len(text) <= _LONGEST_WORDY_ID or any(map(str.isdigit, text)))
    found = fit(own.field, [fact.value], units)
    if found >= Fit.POSSIBLE or own.field.type.kind is not Kind.NUMBER:
        return found >= Fit.POSSIBLE
    if not cell_values.is_number(fact.value):
        # Figures that we cannot make out, in a cell of their own, are a question.
        is_figures = len(text) <= _LONGEST_VALUE and any(map(str.isdigit, text))
        return is_figures and not (fact.is_inline or own.is_bare or own.unknown)
    # An impossible number after a worded label is an error to report.
    return found is Fit.EMPTY or not own.is_bare


def _is_a_name(line: Line, sheet: Sheet) -> bool:
    """As in a table, a name is known by what it says, under any label that is not known to be something else's."""
    book, text = sheet.matcher.book, cell_values.as_text(line.value)
    opening = "".join(re.findall(r"\w+", text)[:1]).lower()
    is_named_first = words.has_name(opening, book) or morphology.is_nominative_adjective(opening)
    is_free = not (other_quantity(line.header, sheet.matcher.lexicon) or words.has_name(line.label, book))
    return is_named_first and words.has_name(text, book) and is_free


def _strips(sheet: Sheet, items: list[Item]) -> list[range]:
    """Protocols side by side repeat an id's label in one row, whether or not the second is filled in."""
    first = next((each.line for each in items if each.is_id), None)
    row = sheet.page.rows[first.row] if first else {}
    label = first and first.label.strip(" :")
    starts = [at for at, cell in row.items() if label and str(cell).strip().startswith(label)][1:]
    return [range(start, stop) for start, stop in pairwise([0, *starts, sheet.width])]


def plan(protocol: Protocol, table: Table) -> Plan | None:
    """Its choices are by the position of each of the protocol's lines."""
    found = protocol.lines
    if not any(isinstance(line, Fact) or line.below or line.header.pinned for _, line in found):
        return None
    sheet, first = found[0]
    matcher = sheet.matcher
    judged = {at: Choice(replace(line.header, letter=line.label), [line.value]) for at, (_, line) in enumerate(found)}

    def draft(own: Table) -> Plan:
        return Plan(own, columns.by_captions(own, judged, matcher))

    context = tables.Context({at: each.header for at, each in judged.items()}, sheet.titles(range(first.row)))
    decision = tables.decide(context, draft, matcher)
    chosen = decision.plan if decision.plan and decision.plan.table is table else draft(table)
    ids = {each.field.name for each in chosen.fields.values() if not each.is_loose} & {*table.identity}
    has_tests = any(each.is_read or each.steps for each in protocol.items)
    if not chosen.clues and table.key in ids and has_tests and len(chosen.fields) > len(ids):
        chosen = replace(chosen, clues=(_OF_ITS_TESTS,))
    # What is said under an element's name alone is said of all its samples.
    statistics = matcher.statistics(table)
    is_one_sample = ids - {statistics.key.name} if ids and statistics else ids or _are_results(chosen, found)
    if not (chosen.clues and is_one_sample):
        return None
    return replace(chosen, choices=questions.settle(table, chosen.choices, matcher, are_lines=True))


def _are_results(chosen: Plan, found: list[tuple[Sheet, Line]]) -> bool:
    """With no id to say whose they are, the lines must look measured: a timetable has numbers after such labels too."""
    units = found[0][0].matcher.book.units
    cells = {(found[at][0], found[at][1].value_spot) for at in chosen.fields}
    measured = [
        own.unit or fit(own.field, chosen.choices[at].cells, units) is Fit.TYPICAL or number.value % 1
        for at, own in chosen.fields.items()
        if (number := cell_values.as_number(found[at][1].value, units))
    ]
    return len(cells) >= _FEWEST_CELLS and sum(map(bool, measured)) * 2 > len(measured)
