"""Which column is which field of a table, all of them decided together."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.recognition import points
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.choosing import contents
from grunt_rules.recognition.choosing.proof import Prover, Suspect
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.matcher import LEFT_OUT, Matcher
from grunt_rules.recognition.headers.meanings import clear, other_quantity, stated_unit
from grunt_rules.recognition.plan import Choice
from grunt_rules.recognition.values import Fit, are_numbers, bears_out, fit, is_void
from grunt_rules.text.bilingual import NOTHING, Text, join

Choices = dict[int, Choice]

_FEWEST_IN_A_BLOCK = 3  # with no caption over them, fewer repeated columns are just twins
_MOST_IDENTITIES_QUOTED = 2
REPEATED_BLOCK = Text(
    "повторный блок для другого состояния; прочитан первый", "a block repeated for another state; the first was read"
)
_TAKEN = Text("это поле уже взято из столбца {first}", "this field was already taken from column {first}")
_PROVEN = Text("значения сходятся по формулам {formulas}", "the values bear out {formulas}")


def by_captions(table: Table, columns: Mapping[int, Choice], matcher: Matcher) -> Choices:
    """By headers, units and the range of values. The columns come with only their headers and cells."""
    first = sorted(columns)[: len(table.identity)]
    ranked = {at: _candidates(each, at in first, table, matcher) for at, each in columns.items()}
    for at, held in contents.known_by_content(table, columns, ranked, matcher).items():
        ranked[at] = (held, *ranked[at])
    chosen = {at: Choice(each.header, each.cells, others=ranked[at]) for at, each in columns.items()}
    taken: dict[object, int] = {}
    for at in sorted((at for at in ranked if clear(ranked[at])), key=lambda at: _precedence(at, chosen[at])):
        best = ranked[at][0]
        # A column that names the rows only for want of a better one is otherwise what its header plainly says.
        free = (
            each for each in ranked[at][: None if best.is_loose else 1] if each.is_enough and each.slot not in taken
        )
        if binding := next(free, None):
            taken[binding.slot] = at
            chosen[at] = Choice(columns[at].header, columns[at].cells, binding, tuple(set_apart(ranked[at], binding)))
        else:
            why = _TAKEN.format(first=columns[taken[best.slot]].header.letter)
            chosen[at] = replace(chosen[at], twin=taken[best.slot], why=why)
    for at in (at for at, each in columns.items() if matcher.is_left_out(each.header)):
        chosen[at] = replace(columns[at], fate="set_aside", why=LEFT_OUT)
    return contents.with_continued_names(table, _without_later_blocks(table, _without_stray_ranges(chosen)), matcher)


def set_apart(candidates: tuple[Binding, ...], chosen: Binding) -> list[Binding]:
    return [each for each in candidates if each.slot != chosen.slot]


def _candidates(column: Choice, is_among_the_first: bool, table: Table, matcher: Matcher) -> tuple[Binding, ...]:
    found = matcher.meanings(column.header, table)
    if table.parent and not (found and found[0].is_enough and not found[0].is_loose and not found[0].unknown):
        # A flat journal repeats the point's own facts in every row.
        inherited = [each for each in matcher.meanings(column.header, table.parent) if each.is_enough]
        inherited = [each for each in inherited if each.field.name not in table.quantities]
        if found and found[0].is_enough and found[0].is_loose:
            return (found[0], *inherited, *found[1:])
        found = (*found, *inherited)
    if is_among_the_first:
        found = tuple(_with_position(each, table) for each in found)
    return tuple(sorted((_with_values(each, column, table, matcher) for each in found), key=lambda each: -each.score))


def _with_position(binding: Binding, table: Table) -> Binding:
    is_doubtful_id = binding.field.name in table.identity and not (
        binding.is_enough or binding.is_partial or binding.is_loose
    )
    return (
        replace(binding, score=binding.score + points.AMONG_THE_FIRST)
        if is_doubtful_id and binding.field.type.kind is Kind.TEXT
        else binding
    )


def _with_values(binding: Binding, column: Choice, table: Table, matcher: Matcher) -> Binding:
    if binding.is_mapped or binding.objection or binding.further or not column.cells:
        return binding
    own, units = binding.field, matcher.book.units
    if binding.is_loose and own.type.kind is Kind.NUMBER and (table.naming or table.states):
        # "Консистенция" may stand over words, and "Ro" over pressures.
        score = 0 if bears_out(own, column.cells, units) else points.IMPOSSIBLE_VALUES
    elif binding.is_loose or binding.score <= 0 or (binding.is_enough and not binding.unknown):
        return binding  # values choose among doubtful captions, and have no say between clear ones
    elif (found := fit(own, column.cells, units)) is Fit.WRONG:
        score = points.IMPOSSIBLE_VALUES
    else:
        score = points.UNIT * bool(binding.unit) + points.TYPICAL_VALUES * (found is Fit.TYPICAL)
        score = min(score, points.ENOUGH - points.TIE_BREAK - binding.score) if binding.is_partial else score
    return replace(binding, score=binding.score + score) if score else binding


def _precedence(at: int, column: Choice) -> tuple[object, ...]:
    """Of two clear headers for one field, neither is the better for being longer."""
    best = column.others[0]
    is_empty = bool(column.cells) and all(map(is_void, column.cells))
    doubt = -best.score if best.has_unknown_of_its_own else 0
    return (
        not best.is_mapped,
        is_empty,
        best.is_loose,
        bool(best.state),
        best.has_unknown_of_its_own,
        doubt,
        bool(best.unknown),
        at,
    )


def _without_stray_ranges(chosen: Choices) -> Choices:
    """Closed ranges of which none meets another, such as "0,1-0,2" alone, are no distribution."""
    bands = {at: own.band for at, each in chosen.items() if (own := each.binding) and own.band}
    starts, ends = ({each[side] for each in bands.values()} for side in (0, 1))
    if starts & ends or 0 in starts or float("inf") in ends:
        return chosen
    strays = (at for at in bands if (own := chosen[at].binding) and not own.is_mapped)
    return chosen | {at: replace(chosen[at], binding=None) for at in strays}


def _without_later_blocks(table: Table, chosen: Choices) -> Choices:
    """Whole blocks, so that a value of a later state cannot slip in just because the first block lacks its column."""
    first = {each.binding.slot: each for each in chosen.values() if each.binding}

    def is_protected(binding: Binding | None) -> bool:
        return bool(binding and (binding.is_mapped or binding.field.name in table.identity))

    repeats = {
        at: first[best.slot]
        for at, each in chosen.items()
        if not each.binding and (best := each.likeliest) and best.slot in first and not is_protected(best)
        if each.twin is not None or (best.state and best.objection)
    }
    groups = {at: chosen[at].header.groups[:1] for at in repeats}
    tops = Counter(group for at, group in groups.items() if group not in ((), repeats[at].header.groups[:1]))
    later = {at for at, each in chosen.items() if tops[each.header.groups[:1]] > 1}
    twins = [at for at in repeats if chosen[at].twin is not None]
    if not tops and len(twins) >= _FEWEST_IN_A_BLOCK and all((chosen[at].twin or 0) < min(twins) for at in twins):
        later = {at for at, each in chosen.items() if at >= min(twins) and (at <= max(twins) or not each.binding)}
    for at in (each for each in later if not is_protected(chosen[each].binding) and not chosen[each].fate):
        chosen[at] = replace(chosen[at], binding=None, twin=None, fate="no_rule", why=REPEATED_BLOCK)
    return chosen


def rivals(chosen: Choices, table: Table, matcher: Matcher) -> dict[int, int]:
    """The twins that have as good a header as the column that was taken, and other values; each with that column."""
    found = {}
    for at, each in chosen.items():
        own, first = each.likeliest, None if each.twin is None else chosen[each.twin]
        if each.fate or each.twin is None or not (own and first and first.binding):
            continue
        is_measured = own.field.type.kind in (Kind.NUMBER, Kind.DISTRIBUTION) and own.field.name not in table.identity
        # Under "УГВ", an elevation is the water's.
        of_group = (
            matcher.bind(Header(each.header.groups[-1:]), table)
            if each.header.groups != first.header.groups and each.header.groups
            else None
        )
        is_anothers = of_group and of_group.field is not own.field
        is_worse = (
            own.is_loose or own.state or is_anothers or (own.has_unknown_of_its_own and not first.binding.unknown)
        )
        is_other = [*each.cells] != [*first.cells] and not all(map(is_void, each.cells))
        if is_measured and is_other and not (is_worse or first.binding.is_mapped):
            found[at] = each.twin
    return found


def prover_of(table: Table, chosen: Choices, matcher: Matcher) -> Prover:
    disputed = {at for pair in rivals(chosen, table, matcher).items() for at in pair}
    suspects = {}
    for at, each in chosen.items():
        own, unit = each.binding, stated_unit(each.header, matcher.lexicon)
        if own and own.field.type.kind is not Kind.NUMBER:
            continue
        if own and at not in disputed and not own.unknown:
            suspects[at] = Suspect(each.cells, own.unit, own.field)
        elif (own or at in disputed or not is_something_else(each, matcher)) and are_numbers(each.cells):
            likeness = {other.field: max(other.score, 0) for other in (*filter(None, [own]), *each.others)}
            suspects[at] = Suspect(each.cells, unit, None, likeness)
    return Prover(table, {} if table.states else suspects, matcher.book.units)


def is_something_else(column: Choice, matcher: Matcher) -> Text:
    """Why a column that was not taken is known not to be a field that the table lacks."""
    best = column.likeliest
    if column.fate or (best and column.twin is not None and (best.state or not best.has_unknown_of_its_own)):
        return column.why
    if (
        best
        and best.objection
        and not (best.is_partial or (best.is_in_another_unit and not stated_unit(column.header, matcher.lexicon)))
    ):
        return best.objection
    is_like_a_field = best and not best.objection and (not best.is_partial or best.score >= points.NEAR)
    return best.other_quantity if best and is_like_a_field else other_quantity(column.header, matcher.lexicon)


def with_proof(table: Table, chosen: Choices, matcher: Matcher) -> Choices:
    """Reads the columns that the identities single out, and takes back doubtful readings that they contradict."""
    prover, chosen = prover_of(table, chosen, matcher), dict(chosen)
    for at, proven in prover.singled_out().items():
        column, own = chosen[at], proven.field
        known = next((each for each in (column.binding, *column.others) if each and each.field is own), Binding(own))
        formulas = join("; ", map(str, proven.by[:_MOST_IDENTITIES_QUOTED]))
        unit = proven.unit if own.entry and own.entry.other_units else known.unit
        proof = _PROVEN.format(formulas=formulas)
        binding = replace(known, unit=unit, unknown=(), is_bare=False, is_loose=False, is_partial=False, proof=proof)
        binding = replace(binding, score=max(known.score, 0) + points.PROOF, objection=NOTHING)
        for other, each in chosen.items():
            if (
                other != at
                and each.likeliest
                and each.likeliest.slot == binding.slot
                and (each.binding or each.twin is not None)
            ):
                why = _TAKEN.format(first=column.header.letter) + ": " + proof
                chosen[other] = replace(each, binding=None, others=(each.likeliest,), twin=at, fate="no_rule", why=why)
        chosen[at] = Choice(column.header, column.cells, binding, tuple(set_apart(column.others, binding)))
    sure = settled(chosen)
    for at, each in chosen.items():
        if each.binding and each.binding.unknown and prover.contradiction(at, each.binding.field, sure):
            chosen[at] = replace(each, binding=None, others=(each.binding, *each.others))
    return chosen


def settled(chosen: Choices) -> dict[Quantity, int]:
    return {each.binding.field: at for at, each in chosen.items() if each.binding and not each.binding.unknown}
