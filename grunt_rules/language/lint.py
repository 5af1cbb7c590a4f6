"""Mistakes that show only when the rules are seen whole: cycles, gaps, overlaps, missing citations and examples."""

from collections.abc import Iterator
from itertools import pairwise
from math import isclose

from grunt_rules.config.limits import MAX_FORMULA_CHAIN
from grunt_rules.language import nodes
from grunt_rules.language.model import Check, Kind, Node, Quantity, Range, RuleBook
from grunt_rules.language.nodes import Case, Cases, inputs
from grunt_rules.language.places import RuleError
from grunt_rules.text.bilingual import Text, number, quoted

_OVERLAP = Text("классы перекрываются: {where}", "the classes overlap: {where}")
_GAP = Text("между классами пропуск: {where}", "there is a gap between the classes: {where}")
_UNREACHABLE = Text("до этой строки дело не дойдёт: её случаи разобраны выше", "this row can never be reached")


def lint(book: RuleBook) -> Iterator[RuleError]:
    yield from _cycles(book)
    guarded = set()
    for check in book.checks.values():
        yield from _incomplete(check)
        probes = [node for node in check.require.walk() if isinstance(node, nodes.Probe)]
        guarded |= {probe.subject.quantity for probe in probes if probe.question == "possible"}
        for probe in probes:
            subject = probe.subject.quantity
            if probe.question == "agrees" and not (subject.formula and subject.type.kind is Kind.NUMBER):
                problem = Text("у {name} нет формулы, сверять не с чем", "{name} has no formula to agree with")
                yield RuleError(check.place, problem.format(name=quoted(subject.name)))
    for quantity in book.quantities:
        if quantity.table and quantity.entry and quantity.entry.possible and quantity not in guarded:
            problem = Text(
                "невозможное значение пропало бы молча: нет проверки с possible(…)",
                "an impossible value would vanish silently: no check requires possible(…)",
            )
            yield RuleError(quantity.place, problem)
        for name in quantity.entry.qualifies if quantity.entry and quantity.table else []:
            if quantity.table and name not in quantity.table.fields:
                problem = Text("в «for» названо {name}, а такого поля нет", "“for” names {name}, which is no field")
                yield RuleError(quantity.place, problem.format(name=quoted(name)))
        for node in quantity.formula.walk() if quantity.formula else []:
            if isinstance(node, Cases):
                yield from _unreachable(node)
                yield from _gaps_and_overlaps(node)
                yield from _named_limits(node)


def cycle_error(ring: list[Quantity]) -> RuleError:
    chain = " → ".join(quantity.name for quantity in [*ring, ring[0]])
    return RuleError(ring[0].place, Text("величина зависит от самой себя: ", "this depends on itself: ") + chain)


def _cycles(book: RuleBook) -> Iterator[RuleError]:
    depths: dict[Quantity, int] = {}

    def depth(quantity: Quantity, path: list[Quantity]) -> int:
        if quantity in path:
            raise cycle_error(path[path.index(quantity) :])
        if quantity not in depths and len(path) <= MAX_FORMULA_CHAIN:
            depths[quantity] = 1 + max((depth(each, [*path, quantity]) for each in inputs(quantity)), default=0)
        if depths.get(quantity, len(path)) > MAX_FORMULA_CHAIN:
            problem = Text("цепочка формул длиннее {n}", "a chain of more than {n} formulas")
            raise RuleError(quantity.place, problem.format(n=MAX_FORMULA_CHAIN))
        return depths[quantity]

    try:
        for quantity in book.quantities:
            depth(quantity, [])
    except RuleError as error:
        yield error


def _incomplete(check: Check) -> Iterator[RuleError]:
    if not check.title:
        yield RuleError(check.place, Text("у проверки нет названия в кавычках", "a check needs a title in quotes"))
    if not check.source.clause and check.source.basis != "practice":
        problem = Text("у проверки нет ссылки на пункт (§ …) или пометки practice", "a check needs § … or “practice”")
        yield RuleError(check.place, problem)
    for side in ("passes", "fails"):
        if all(example.expects != side for example in check.examples):
            problem = Text("у проверки нет примера {side}", "a check needs an example that {side}")
            yield RuleError(check.place, problem.format(side=quoted(side)))


def _range(condition: Node | None) -> tuple[object, Range] | None:
    """What a plain numeric condition is about, and where it holds."""
    if isinstance(condition, nodes.Within) and (found := condition.constant_range()):
        value = condition.value
        return value.quantity if isinstance(value, nodes.Reference) else value, found
    return None


def _terms(condition: Node | None) -> set[tuple[object, float]]:
    if not isinstance(condition, nodes.Among) or not isinstance(condition.value, nodes.Reference):
        return set()
    options = [option for option in condition.options if isinstance(option, nodes.Constant)]
    whole = len(options) == len(condition.options)
    return {(condition.value.quantity, option.value) for option in options if whole}


def _start(each: Range) -> tuple[float, bool]:
    return each.low, not each.low_closed


def _end(each: Range) -> tuple[float, bool]:
    return each.high, each.high_closed


def _covered(wanted: Range, ranges: list[Range]) -> bool:
    reached = _start(wanted)
    for each in sorted(ranges, key=_start):
        if _start(each) <= reached:
            reached = max(reached, _end(each))
    return reached >= _end(wanted)


def _unreachable(cases: Cases) -> Iterator[RuleError]:
    ranges: dict[object, list[Range]] = {}
    terms: set[tuple[object, float]] = set()
    closed = False
    for case in cases.cases:
        about, listed = _range(case.condition), _terms(case.condition)
        if closed or (about and _covered(about[1], ranges.get(about[0], []))) or (listed and listed <= terms):
            yield RuleError(case.place, _UNREACHABLE)
        elif cases.key and listed & terms:
            yield RuleError(case.place, Text("термин уже стоит в строке выше", "a row above already has this term"))
        if about:
            ranges.setdefault(about[0], []).append(about[1])
        terms |= listed
        closed = closed or case.condition is None


def _gaps_and_overlaps(cases: Cases) -> Iterator[RuleError]:
    rows: list[tuple[Range, Case]] = [(about[1], case) for case in cases.cases if (about := _range(case.condition))]
    if not cases.key or not rows:
        return
    # A row for all the rest leaves nothing out by mistake, and nor does a list of single values.
    may_skip = len(rows) < len(cases.cases)
    for (below, _), (above, case) in pairwise(sorted(rows, key=lambda row: _start(row[0]))):
        touching = isclose(below.high, above.low)
        ends = {"a": number(min(below.high, above.low)), "b": number(max(below.high, above.low))}
        where = (Text("{a}", "{a}") if touching else Text("от {a} до {b}", "{a} to {b}")).format(**ends)
        if (below.high_closed and above.low_closed) if touching else below.high > above.low:
            problem = _OVERLAP
        elif not (may_skip or (below.low == below.high and above.low == above.high)) and not (
            touching and (below.high_closed or above.low_closed)
        ):
            problem = _GAP
        else:
            continue
        yield RuleError(case.place, problem.format(where=where))


def _named_limits(cases: Cases) -> Iterator[RuleError]:
    """A limit that is a name has no value yet, but the classes that meet at it must still hold it just once."""
    ends: dict[Quantity, dict[Case, bool]] = {}
    for case in cases.cases if cases.key else []:
        if isinstance(test := case.condition, nodes.Within):
            for end, closed in ((test.low, test.low_closed), (test.high, test.high_closed)):
                if isinstance(end, nodes.Reference):
                    ends.setdefault(end.quantity, {})[case] = closed
    for limit, holds in ends.items():
        if len(holds) > 1 and sum(holds.values()) != 1:
            problem = _OVERLAP if any(holds.values()) else _GAP
            yield RuleError(list(holds)[-1].place, problem.format(where=limit.name))
