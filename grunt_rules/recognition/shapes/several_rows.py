"""Several rows a sample: parallel determinations, grams above per cent, or later states of the same specimen."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Kind, Quantity
from grunt_rules.language.units import Units
from grunt_rules.recognition import cell_values, words
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.pages.sheet import Sheet, is_text
from grunt_rules.recognition.plan import Plan

_ROW_KINDS = "row_kinds"  # the packs' list of the headers that tell one row of a sample from another
_LATER_STATE = "state"
_WHOLE, _SUMS_TO_IT = 100, 3  # per cent; a wider miss is for the rules to find, if there is only one row
_ROUNDING = 0.5  # per cent, lost among fractions that are written to a tenth


@dataclass
class Pick:
    """A column of the block. Its cells stand in one column of the sheet; a sample with no such cell has None."""

    binding: Binding
    column: int
    rows: list[int | None]


@dataclass
class Folded:
    firsts: list[int]
    picks: list[Pick] = field(default_factory=list)
    columns: set[int] = field(default_factory=set)  # those that name a field, picked or not
    later_states: list[int] = field(default_factory=list)


def fold(sheet: Sheet, rows: list[int], plan: Plan) -> Folded | None:
    """None if each row is a sample of its own. What no pick takes stays unclaimed."""
    if not plan.table.naming:
        return None
    kind = _kind_of_rows(sheet, plan)
    groups = _groups(sheet, rows, plan, is_key_repeated=kind is not None)
    if len(groups) == len(rows):
        return None
    folded = Folded([each[0] for each in groups])
    if kind == _LATER_STATE:
        folded.later_states, groups = [row for each in groups for row in each[1:]], [each[:1] for each in groups]
    twins = {
        at: each.likeliest
        for at, each in plan.choices.items()
        if each.twin is not None and each.fate != "read" and each.likeliest
    }
    bands = [at for at, each in plan.fields.items() if each.band]
    of_bands = [row_in_per_cent(sheet, each, bands) for each in groups]
    qualifier = _qualifier(sheet, rows, plan)
    folded.columns = {
        *plan.fields,
        *(at for at, each in twins.items() if each.field.name not in plan.table.identity),
    }
    for at, binding in sorted((plan.fields | twins).items()):
        if binding.band:
            folded.picks.append(Pick(binding, at, of_bands))
        elif binding.field.type.kind is Kind.NUMBER and binding.field.name not in plan.table.identity:
            folded.picks += _measured(sheet, groups, binding, at, qualifier)
        elif at in plan.fields:
            first = [next((row for row in each if sheet.page.cell(row, at) != ""), each[0]) for each in groups]
            folded.picks.append(Pick(binding, at, [*first]))
    taken: dict[object, Pick] = {}
    for pick in folded.picks:
        taken.setdefault((pick.binding.field, pick.binding.band), pick)
    folded.picks = list(taken.values())
    return folded


def _kind_of_rows(sheet: Sheet, plan: Plan) -> str | None:
    spare = " ".join(text for each in plan.choices.values() if not each.binding for text in each.header.own)
    kind = words.mentioned(_ROW_KINDS, spare, sheet.matcher.book)
    return kind.id if kind else None


def _groups(sheet: Sheet, rows: list[int], plan: Plan, is_key_repeated: bool) -> list[list[int]]:
    """A row belongs to the one above if it has no id of its own, or repeats them under a header that says why."""
    ids = [at for at, each in plan.fields.items() if each.field.name in plan.table.identity and not each.is_loose]
    ids = ids or [at for at, each in plan.fields.items() if each.field.name in plan.table.identity]
    # A borehole that is written once stands over many samples.
    tells_apart = (
        each.name == plan.table.key or each.type.kind is Kind.NUMBER for each in (plan.fields[at].field for at in ids)
    )
    if not (is_key_repeated or any(tells_apart)):
        return [[row] for row in rows]
    groups: list[list[int]] = []
    for row in rows:
        cells = sheet.page.rows[row]
        own = [at for at in ids if at in cells]
        repeats = is_key_repeated and groups and all(cells[at] == sheet.value(groups[-1][0], at) for at in own)
        if groups and ids and (not own or repeats) and not _has_another_name(sheet, row, groups[-1][0], plan):
            groups[-1].append(row)
        else:
            groups.append([row])
    return groups


def _has_another_name(sheet: Sheet, row: int, first: int, plan: Plan) -> bool:
    """A sample whose number was left out still has a name of its own."""
    names = [at for at, each in plan.fields.items() if each.field is plan.table.claimed]
    is_keyed = any(at in sheet.page.rows[row] for at, each in plan.fields.items() if each.field.name == plan.table.key)
    return not is_keyed and any(at in sheet.page.rows[row] and at in sheet.page.rows[first] for at in names)


def falls_short(cells: Iterable[Cell], units: Units) -> bool:
    """Whether the shares of one distribution leave room for another."""
    return 0 < _total(cells, units) < _WHOLE - _ROUNDING


def _total(cells: Iterable[Cell], units: Units) -> float:
    return sum(number.value for each in cells if (number := cell_values.as_number(each, units)))


def row_in_per_cent(sheet: Sheet, rows: list[int], bands: list[int]) -> int | None:
    def total(row: int) -> float:
        return _total((sheet.page.cell(row, at) for at in bands), sheet.matcher.book.units)

    filled = [row for row in rows if total(row)]
    whole = [row for row in filled if abs(total(row) - _WHOLE) <= _SUMS_TO_IT]
    return filled[0] if len(filled) == 1 else whole[-1] if whole else None


def _qualifier(sheet: Sheet, rows: list[int], plan: Plan) -> int | None:
    """A column whose cells finish the header of another, as «Вид влажности» does with «на границе текучести»."""
    measured = [each.field for each in plan.fields.values() if each.field.type.kind is Kind.NUMBER]
    for at in (each for each in plan.choices if each not in plan.fields):
        texts = {str(cell) for cell in sheet.values(rows, at) if cell != "" and is_text(cell)}
        if any(_qualified(sheet, own, text) for text in texts for own in measured):
            return at
    return None


def _qualified(sheet: Sheet, own: Quantity, text: str) -> Binding | None:
    assert own.table
    found = sheet.matcher.bind(Header((text,), (own.label.ru,)), own.table)
    return found if found and found.field.type.kind is Kind.NUMBER and not found.is_bare else None


def _measured(sheet: Sheet, groups: list[list[int]], binding: Binding, at: int, qualifier: int | None) -> list[Pick]:
    """One value a sample is the field itself; several are its numbered determinations, if it has such."""
    table = binding.field.table
    assert table

    def field_in(row: int, group: list[int]) -> Quantity | None:
        said = [
            each for each in group if each <= row and qualifier is not None and sheet.page.cell(each, qualifier) != ""
        ]
        if not said or qualifier is None:
            return binding.field
        own = _qualified(sheet, binding.field, str(sheet.page.cell(said[-1], qualifier)))
        return own.field if own else None

    by_field: dict[Quantity, list[list[int]]] = {}
    for index, group in enumerate(groups):
        filled = [(field_in(row, group), row) for row in group if not cell_values.is_blank(sheet.page.cell(row, at))]
        for own, row in filled:
            if own:
                by_field.setdefault(own, [[] for _ in groups])[index].append(row)
    picks = []
    for own, found in by_field.items():
        most = max(len({sheet.page.cell(row, at) for row in each}) for each in found)
        numbered = [
            table.fields[name]
            for number in range(1, max(map(len, found)) + 1)
            if (name := f"{own.name}{number}") in table.fields
        ]
        for index, each in enumerate(numbered if most > 1 and numbered else [own]):
            rows = [listed[index] if index < len(listed) else None for listed in found]
            picks.append(Pick(replace(binding, field=each), at, rows))
    return picks
