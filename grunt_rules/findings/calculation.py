"""How a value came about in one row: the formulas with their values put in, the cells, the clauses."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from grunt_rules.core.arrays import both, is_absent
from grunt_rules.core.function import Array, is_unknown
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.findings.notation import Display, caveats, finest_step, is_auxiliary, symbol, trimmed
from grunt_rules.language import nodes
from grunt_rules.language.model import NO, YES, Kind, Node, Quantity, Source
from grunt_rules.text.bilingual import NOTHING, Text, join

_PLAINLY_APART = 2e-3  # numbers that differ by this share of their size differ within four digits


@dataclass
class Trace:
    has_steps: bool = True  # wording them is most of the work
    steps: dict[Quantity, Text] = field(default_factory=dict)
    cells: dict[Quantity, Display] = field(default_factory=dict)  # the fields read, and the row of their own table
    caveats: dict[Text, None] = field(default_factory=dict)
    _seen: set[Quantity] = field(default_factory=set)

    def follow(self, node: Node, display: Display) -> None:
        match node:
            case nodes.Reference():
                self.quantity(node.quantity, display.inside(node), node.reported)
            case nodes.Fallback():
                self.follow(display.taken(node), display)
            case nodes.Cases():
                if case := display.chosen(node):
                    self._note(case.source)
                    self.follow(case.value, display)
                    if case.condition and (node.key or node.type.terms):
                        self.follow(case.condition, display)
            case nodes.Logic():
                # Only what decided it.
                decisive = NO if node.operator == "and" else YES
                for operand in [each for each in node.operands if display.at(each) == decisive] or node.operands:
                    self.follow(operand, display)
            case nodes.Probe():
                self.quantity(node.subject.quantity, display.inside(node.subject), reported=True)
                if node.question == "agrees":
                    self.follow(node.subject, display)
            case nodes.Across():
                # How the rows were grouped is no step of the calculation.
                has_steps, self.has_steps = self.has_steps, False
                for key in node.keys:
                    self.follow(key, display)
                self.has_steps = has_steps
                for each in node.at:
                    self.follow(each, display)
                for source in sources_behind(node):
                    self._note(source)
            case nodes.NameTest():
                naming = node.name.quantity.naming
                assert naming and naming.claimed
                self.cells[naming.claimed] = display
                for comparison in display.evaluator.names.comparisons(node.name.quantity):
                    if display.of(comparison.omitted if node.test == "claim_complete" else comparison.differs):
                        self.quantity(comparison.word.axis, display)
            case _:
                for child in node.children():
                    self.follow(child, display)

    def quantity(self, quantity: Quantity, display: Display, reported: bool = False) -> None:
        is_distribution = quantity.type.kind is Kind.DISTRIBUTION
        computed: Any = None if is_distribution else display.of(display.evaluator.computed(quantity))
        is_computed = not quantity.entry if is_distribution else not is_unknown(computed)
        if quantity.table is None:
            self._note(quantity.source)
        elif reported or not is_computed or not quantity.formula:
            self.cells.setdefault(quantity, display)
        elif quantity not in self._seen:
            self._seen.add(quantity)
            self.follow(quantity.formula, display)
            if quantity.is_assumption and computed == YES:
                self.caveats[quantity.label] = None
            is_step = self.has_steps and quantity.type.kind in (Kind.NUMBER, Kind.DATE) and not is_auxiliary(quantity)
            if is_step and (in_symbols := display.formula(quantity.formula)) != symbol(quantity):
                forms = [in_symbols, display.formula(quantity.formula, filled=True)]
                result = display.amount(trimmed(computed, quantity), quantity.type)
                self.steps[quantity] = join(" = ", dict.fromkeys([symbol(quantity), *forms, result]))

    def _note(self, source: Source) -> None:
        if source.basis != "practice":  # that is said of the check itself
            self.caveats.update(dict.fromkeys(caveats(source)))


@lru_cache(maxsize=1024)
def sources_behind(node: Node) -> list[Source]:
    """The sources of the formulas that other rows go through whatever their values, for their caveats."""
    found: dict[Source, None] = {}
    seen: set[Quantity] = set()
    pending = [node]
    while pending:
        for each in pending.pop().walk():
            if isinstance(each, nodes.Reference) and not each.reported and each.quantity not in seen:
                seen.add(each.quantity)
                formula = each.quantity.formula
                if (
                    isinstance(formula, nodes.Cases)
                    and not formula.cases[0].condition
                    and each.type.kind is Kind.NUMBER
                ):
                    found[formula.cases[0].source] = None
                    pending.append(formula)
    return list(found)


def grounds(quantity: Quantity, display: Display) -> tuple[Source, Text, Text]:
    """Why a classification gave its term: the clause, the values, and the condition that they meet."""
    node, source, condition = quantity.formula, quantity.source, None
    while node:
        if isinstance(node, nodes.Cases) and (case := display.chosen(node)):
            source, node = case.source, case.value
            condition = case.condition if isinstance(node, nodes.Constant) else None
        elif isinstance(node, nodes.Reference) and node.quantity.formula and not node.reported:
            return grounds(node.quantity, display.inside(node))
        else:
            break
    decisive = _decisive(condition, display) if condition else []
    tests = [each for each in decisive if isinstance(each, nodes.Within)] or decisive
    subjects = {display.formula(each.value): each for each in tests if isinstance(each, nodes.Within)}
    values = join(
        "; ",
        (_stated(name, display.value(test.value, digits_to_tell(test, display))) for name, test in subjects.items()),
    )
    return source, values, join("; ", (display.formula(each) for each in tests)) if tests else NOTHING


def _stated(name: Text, value: Text) -> Text:
    return name + (" " if value.ru[0] in "<>" else " = ") + value


def _decisive(node: Node, display: Display) -> list[Node]:
    if isinstance(node, nodes.Logic):
        holding = [each for each in node.operands if display.at(each) == YES]
        return [found for each in holding[: 1 if node.operator == "or" else None] for found in _decisive(each, display)]
    if isinstance(node, nodes.Cases) and (case := display.chosen(node)):
        return _decisive(case.value, display)
    if isinstance(node, nodes.Reference) and node.quantity.formula and not node.quantity.label:
        return _decisive(node.quantity.formula, display.inside(node))
    return [node]


def digits_to_tell(test: nodes.Within, display: Display) -> int | None:
    """Enough digits that a value beside a limit does not look like the limit; None if it is beside none."""
    value = display.at(test.value)
    limits = [display.at(end, test.value.type) for end in (test.low, test.high) if end]
    limits = [limit for limit in limits if not np.isnan(limit)]
    step = finest_step(test.value.quantity) if isinstance(test.value, nodes.Reference) else 0
    with np.errstate(invalid="ignore"):
        if all(abs(value - limit) > _PLAINLY_APART * abs(value) for limit in limits):
            return None if all(abs(value - limit) > step for limit in limits) else 4
    value, limits = float(value), [float(limit) for limit in limits]
    apart = [limit for limit in limits if not np.isclose(value, limit, rtol=1e-9)]
    return next((n for n in range(4, 10) if all(f"{value:.{n}g}" != f"{limit:.{n}g}" for limit in apart)), 10)


def caveats_of_column(evaluator: Evaluator, formula: Node) -> dict[Text, Source]:
    """What is not as printed in the standard, among all that gave the formula a value in some row."""
    found = {text: source for source in _sources(evaluator, formula, np.array(True), set()) for text in caveats(source)}
    return {text: source for text, source in found.items() if source.basis != "practice"}


def _sources(evaluator: Evaluator, node: Node, used: Array, seen: set[Quantity]) -> Iterator[Source]:
    """The sources that gave a value in at least one row."""
    values = evaluator.column(node)
    if node.type.kind is Kind.DISTRIBUTION or is_absent(values) or not (used := both(used, ~is_unknown(values))).any():
        return
    if isinstance(node, nodes.Cases):
        choice = evaluator.cases.choice(node)
        for number, case in enumerate(node.cases, 1):
            if (chosen := both(used, choice == number)).any():
                yield from [] if isinstance(case.value, nodes.Cases) else [case.source]
                yield from _sources(evaluator, case.value, chosen, seen)
    elif isinstance(node, nodes.Reference):
        if not node.reported and node.quantity not in seen and node.type.kind is Kind.NUMBER:
            seen.add(node.quantity)
            yield from [] if node.quantity.table else [node.quantity.source]
            if node.quantity.formula:
                own = node.quantity.table is node.seen_from
                yield from _sources(evaluator, node.quantity.formula, used if own else np.array(True), seen)
    elif isinstance(node, nodes.Fallback):
        yield from _sources(evaluator, node.first, used, seen)
        yield from _sources(evaluator, node.second, used & is_unknown(evaluator.column(node.first)), seen)
    elif isinstance(node, nodes.Across):
        for child in [] if node.pairwise else node.arguments:
            yield from _sources(evaluator, child, np.array(True), seen)
    else:
        for child in node.children():
            yield from _sources(evaluator, child, used, seen)
