"""Why a value is unknown: which fields would settle it."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from grunt_rules.core.arrays import anywhere, part
from grunt_rules.core.function import Array, is_unknown
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.engine.operations import TRUE
from grunt_rules.language import nodes
from grunt_rules.language.model import NO, YES, Kind, Node, Quantity, Table


class Why(Enum):
    MISSING = auto()  # a field, a parameter or a whole table was not given
    REPORTABLE = auto()  # a derived field that could be given instead of what it is computed from
    OUT_OF_REACH = auto()  # the inputs are there, but no formula or table row covers them
    FAULT = auto()  # an input is at fault, and has a finding of its own
    NO_NEIGHBOUR = auto()  # there is no row before or after, so the question does not arise


@dataclass(frozen=True)
class Cause:
    why: Why
    subject: Quantity | Table | None = None


Causes = dict[Cause, Array]  # for which of the asked rows each cause holds


class Inquiry:
    def __init__(self, evaluator: Evaluator, with_reportable: bool = False) -> None:
        """A finding asks for the next thing that it needs; `with_reportable` lists every way to an answer."""
        self._evaluator, self._with_reportable = evaluator, with_reportable

    def of_node(self, node: Node, rows: Array, owner: Quantity | None = None) -> Causes:
        """The causes in those of the rows where the node is unknown."""
        where = np.flatnonzero(self._is_unknown(node, rows))
        if not len(where):
            return {}
        causes = self._causes(node, rows[where], owner)
        unexplained = ~anywhere(causes.values())
        _merge(causes, {Cause(Why.OUT_OF_REACH, owner): unexplained})
        return _widen(causes, where, len(rows))

    def _is_unknown(self, node: Node, rows: Array) -> Array:
        values = self._evaluator.column(node)
        if node.type.kind is Kind.DISTRIBUTION and values.ndim:
            return np.asarray(np.isnan(values.coarser[rows]).all(axis=1))
        return is_unknown(part(values, rows))

    def of_quantity(self, quantity: Quantity, rows: Array, reported: bool = False) -> Causes:
        evaluator = self._evaluator
        fault = part(evaluator.faulty(quantity) | (not reported and evaluator.voided(quantity)), rows)
        causes: Causes = {}
        if quantity.formula and not reported:
            causes = self.of_node(quantity.formula, rows, quantity)
            if quantity.entry:
                plain = self._without_formula(quantity, rows)
                causes = {cause: mask & ~plain for cause, mask in causes.items()}
                _merge(causes, {Cause(Why.MISSING, quantity): plain & ~fault})
                _merge(causes, {Cause(Why.REPORTABLE, quantity): ~plain & ~fault & self._with_reportable})
        if quantity.entry and (reported or not quantity.formula):
            causes[Cause(Why.MISSING, quantity)] = ~fault
        _merge(causes, {Cause(Why.FAULT): fault})
        return causes

    def _without_formula(self, quantity: Quantity, rows: Array) -> Array:
        """Where none of a field's formulas applies, so that it has to be given."""
        assert isinstance(quantity.formula, nodes.Cases)
        conditions = [
            self._evaluator.column(case.condition) if case.condition else TRUE for case in quantity.formula.cases
        ]
        return np.asarray(np.all([part(each, rows) == NO for each in conditions], axis=0))

    def _causes(self, node: Node, rows: Array, owner: Quantity | None) -> Causes:
        causes: Causes = {}
        match node:
            case nodes.Reference():
                if node.quantity.table not in (None, node.seen_from):
                    rows = self._evaluator.table(node.seen_from).parent_rows[rows]
                return self.of_quantity(node.quantity, rows, node.reported)
            case nodes.Fallback():
                # Either side would settle it. The first is the one to ask for, unless it cannot be had.
                causes, second = self.of_node(node.first, rows, owner), self.of_node(node.second, rows, owner)
                askable = anywhere(mask for cause, mask in causes.items() if cause.why is Why.MISSING)
                causes = {cause: mask & (askable | (cause.why is Why.FAULT)) for cause, mask in causes.items()}
                _merge(causes, {cause: mask & (~askable | (cause.why is Why.FAULT)) for cause, mask in second.items()})
            case nodes.Cases():
                undecided = reachable = np.ones(len(rows), bool)
                for case in node.cases:
                    holds = part(self._evaluator.column(case.condition) if case.condition else TRUE, rows)
                    for child, where in ((case.condition, reachable), (case.value, undecided & (holds == YES))):
                        if child and where.any():
                            _merge(causes, _widen(self.of_node(child, rows[where], owner), where, len(rows)))
                    undecided = undecided & (holds == NO)
                    reachable = reachable & (holds != YES) if self._with_reportable else undecided
            case nodes.Probe() if node.question == "agrees":
                quantity = node.subject.quantity
                causes = self.of_quantity(quantity, rows)
                unreported = is_unknown(part(self._evaluator.cells(quantity).values, rows))
                _merge(
                    causes,
                    {
                        Cause(Why.MISSING, quantity): unreported
                        & (part(self._evaluator.cells(quantity).side, rows) == 0)
                    },
                )
            case nodes.NameTest():
                for each in self._evaluator.names.comparisons(node.name.quantity):
                    if (where := part(each.unknown, rows)).any():
                        _merge(causes, _widen(self.of_quantity(each.word.axis, rows[where]), where, len(rows)))
                        # Asked for at once, although the term may first wait for its noun.
                        for key in _measures(each.word.axis.formula):
                            _merge(causes, _widen(self.of_node(key, rows[where], each.word.axis), where, len(rows)))
            case nodes.Across():
                return self._across(node, rows, owner)
            case _:
                for child in node.children():
                    _merge(causes, self.of_node(child, rows, owner))
        return causes

    def _across(self, node: nodes.Across, rows: Array, owner: Quantity | None) -> Causes:
        causes: Causes = {}
        inner_parts: list[Node] = [*node.arguments, *filter(None, [node.where])]
        own_parts: list[Node] = [*node.keys, *node.at]
        if node.pairwise:
            references = [each for root in inner_parts for each in root.walk() if isinstance(each, nodes.Reference)]
            inner_parts = [each for each in references if not each.outer]
            own_parts += [each for each in references if each.outer]
        for child in own_parts:
            _merge(causes, self.of_node(child, rows, owner))
        members = self._evaluator.grouper.membership(node)
        groups = members.asking[rows]
        if not self._evaluator.table(node.inner).size:
            return {Cause(Why.MISSING, node.inner): np.ones(len(rows), bool)}
        if node.function.shifts:
            return self._neighbour(node, rows, owner, causes)
        empty = np.diff(members.edges) == 0
        _merge(causes, {Cause(Why.MISSING, node.inner): empty[groups] & (groups > 0)})
        member_groups = members.groups()
        asked = np.isin(member_groups, groups)
        if node.where and not node.pairwise:
            asked &= part(self._evaluator.column(node.where), members.order) != NO
        for child in inner_parts:
            for cause, mask in self.of_node(child, members.order[asked], owner).items():
                touched = np.bincount(member_groups[asked][mask], minlength=members.count) > 0
                if cause.why is not Why.NO_NEIGHBOUR:
                    _merge(causes, {cause: touched[groups]})
        return causes

    def _neighbour(self, node: nodes.Across, rows: Array, owner: Quantity | None, causes: Causes) -> Causes:
        """The function itself says which row it looks at, when it is applied to the row numbers."""
        numbers = np.arange(self._evaluator.table(node.inner).size, dtype=float)
        neighbours = part(self._evaluator.grouper.evaluate(node, [numbers]), rows)
        found = ~np.isnan(neighbours)
        explained = anywhere([found, *causes.values()])
        _merge(causes, {Cause(Why.NO_NEIGHBOUR): ~explained})
        _merge(causes, _widen(self.of_node(node.arguments[0], neighbours[found].astype(int), owner), found, len(rows)))
        return causes


def _measures(node: Node | None) -> list[Node]:
    """The number that a classification goes by, if it is the same one in all its variants."""
    if isinstance(node, nodes.Reference) and node.type.terms and node.quantity.table is node.seen_from:
        return _measures(node.quantity.formula)
    if not isinstance(node, nodes.Cases):
        return []
    if isinstance(node.key, nodes.Reference) and node.key.type.kind is Kind.NUMBER:
        return [node.key]
    variants = [_measures(case.value) for case in node.cases]
    quantities = {key.quantity for keys in variants for key in keys if isinstance(key, nodes.Reference)}
    return variants[0] if all(variants) and len(quantities) == 1 else []


def _merge(into: Causes, more: Causes) -> None:
    for cause, mask in more.items():
        if mask.any():
            into[cause] = into[cause] | mask if cause in into else mask


def _widen(causes: Causes, where: Array, size: int) -> Causes:
    widened = {}
    for cause, mask in causes.items():
        if mask.any():
            widened[cause] = np.zeros(size, bool)
            widened[cause][where] = mask
    return widened
