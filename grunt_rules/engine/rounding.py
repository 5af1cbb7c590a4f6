"""What a value could have been before its inputs were rounded for print.

Interval arithmetic, run only on the rows that fail without it. It errs on the wide side, as does a laboratory that
computes from its own rounded intermediate results.
"""

from __future__ import annotations

from functools import reduce
from typing import Any

import numpy as np

from grunt_rules.core.arrays import is_absent, part, take
from grunt_rules.core.function import Array, is_whole, slack
from grunt_rules.engine.context import Context
from grunt_rules.engine.operations import TRUE, UNDECIDED, at_least, at_most, calculate, truth
from grunt_rules.language import nodes
from grunt_rules.language.model import NO, NONE, YES, Kind, Node, Quantity, Type
from grunt_rules.language.nodes import convert

Ends = tuple[Any, Any]


def could(evaluator: Context, condition: Node) -> Array:
    holds = np.array(evaluator.evaluate(condition))
    if holds.ndim and len(rows := np.flatnonzero(holds == NO)):
        holds[rows[Spread(evaluator, rows).ends(condition)[1] == YES]] = YES
    return holds


def agrees(evaluator: Context, quantity: Quantity) -> Array:
    """Whether the reported value is the recomputed one, as far as rounding lets us tell."""
    reported, side = evaluator.given(quantity), evaluator.cells(quantity).side
    computed = evaluator.computed(quantity)
    if is_absent(computed) or (is_absent(reported) and not side.any()):
        return UNDECIDED
    size = evaluator.table(quantity.table).size
    close = at_most(np.abs(reported - computed), np.array(_printed(quantity) / 2), True)
    result = np.array(np.broadcast_to(np.where(side != 0, -1 * ~np.isnan(computed), close), size), np.int8)
    result[np.broadcast_to(evaluator.voided(quantity), size)] = 0
    if len(rows := np.flatnonzero(result == NO)):
        spread = Spread(evaluator, rows, trusts_reported=True)
        result[rows] = truth(_overlap(spread.as_reported(quantity), spread.as_computed(quantity)))
    return result


def _printed(quantity: Quantity) -> float:
    return (quantity.entry and quantity.entry.printed) or 0.0


def _overlap(first: Ends, second: Ends) -> Array:
    return np.asarray((first[0] <= second[1] + slack(second[1])) & (second[0] <= first[1] + slack(first[1])))


def _hull(first: Ends, second: Ends, where: Array) -> Ends:
    return (
        np.where(where, np.fmin(first[0], second[0]), first[0]),
        np.where(where, np.fmax(first[1], second[1]), first[1]),
    )


class Spread:
    """The least and greatest value of expressions in some rows of one table.

    With `trusts_reported`, an intermediate result may also be what was reported for it, right or wrong:
    a value rightly computed from a wrong one is not a second fault.
    """

    def __init__(self, evaluator: Context, rows: Array, trusts_reported: bool = False) -> None:
        self._evaluator, self._rows, self._trusts_reported = evaluator, rows, trusts_reported
        self._known: dict[Quantity, Any] = {}

    def as_reported(self, quantity: Quantity) -> Ends:
        values, step = part(self._evaluator.given(quantity), self._rows), _printed(quantity)
        half = np.array(0.0)
        if step:
            # A last digit of zero may have been rounded to, or may just not be shown.
            shortened = is_whole(values / (10 * step)) & ~take(self._evaluator.cells(quantity).padded, self._rows)
            half = np.where(shortened, 5 * step, step / 2)
        low, high = (take(end, self._rows) for end in self._evaluator.bounded(quantity))
        return np.where(np.isnan(values), low, values - half), np.where(np.isnan(values), high, values + half)

    def as_computed(self, quantity: Quantity) -> Ends:
        assert quantity.formula
        return self._ends_as(quantity.formula, quantity.type)

    def ends(self, node: Node) -> Ends:
        with np.errstate(all="ignore"):
            return self._ends(node) or (self._exact(node),) * 2

    def options(self, quantity: Quantity) -> Array:
        """For each row, which of a choice's codes it could have had."""
        if quantity not in self._known:
            found = self._one_hot(part(self._evaluator.value(quantity), self._rows), quantity.type)
            if quantity.formula:
                found |= self._options(quantity.formula) & ~found[:, :1]
            self._known[quantity] = found
        return np.asarray(self._known[quantity])

    def _exact(self, node: Node) -> Any:
        values = self._evaluator.column(node)
        return take(values, self._rows) if node.type.kind is Kind.DISTRIBUTION else part(values, self._rows)

    def _ends_as(self, node: Node, type: Type) -> Ends:
        low, high = self.ends(node)
        return convert(low, node.type, type), convert(high, node.type, type)

    def _at(self, node: nodes.Reference) -> Spread:
        if node.quantity.table in (None, node.seen_from):
            return self
        parents = self._evaluator.table(node.seen_from).parent_rows[self._rows]
        return Spread(self._evaluator, parents, self._trusts_reported)

    def _ends(self, node: Node) -> Ends | None:
        if node.type.kind not in (Kind.NUMBER, Kind.TRUTH):
            return None
        match node:
            case nodes.Reference() if node.quantity.table and node.type.kind is Kind.NUMBER and node.reported:
                return self._at(node).as_reported(node.quantity)
            case nodes.Reference() if node.quantity.table and not node.reported:
                return self._at(node)._quantity(node.quantity)
            case nodes.Arithmetic() if node.left.type.kind is Kind.NUMBER:
                left, right = self.ends(node.left), self.ends(node.right)
                corners = [calculate(node, a, b) for a in left for b in right]
                unbounded = (right[0] <= 0) & (right[1] >= 0) & ~np.isnan(left[0]) & (node.operator == "/")
                low, high = reduce(np.fmin, corners), reduce(np.fmax, corners)
                return np.where(unbounded, -np.inf, low), np.where(unbounded, np.inf, high)
            case nodes.Logic():
                merge = np.minimum if node.operator == "and" else np.maximum
                lows, highs = zip(*map(self.ends, node.operands), strict=True)
                return reduce(merge, lows), reduce(merge, highs)
            case nodes.Not():
                low, high = self.ends(node.operand)
                return -high, -low
            case nodes.Within():
                return self._within(node)
            case nodes.Among() if node.value.type.terms and all(
                isinstance(each, nodes.Constant) for each in node.options
            ):
                listed = np.any([self._options(option)[0] for option in node.options], axis=0)
                possible, exact = self._options(node.value)[:, NONE:], self._exact(node)
                inside, beyond = (possible & listed[NONE:]).any(axis=1), (possible & ~listed[NONE:]).any(axis=1)
                return np.where(beyond, NO, exact), np.where(inside, YES, exact)
            case nodes.Fallback():
                first, second = self.ends(node.first), self._ends_as(node.second, node.type)
                empty = np.isnan(first[0]) if node.type.kind is Kind.NUMBER else self._exact(node.first) == 0
                return np.where(empty, second[0], first[0]), np.where(empty, second[1], first[1])
            case nodes.Cases():
                ends: Ends = (self._exact(node),) * 2
                for case, reachable in self._reachable(node)[0]:
                    ends = _hull(ends, self._ends_as(case.value, node.type), reachable)
                return ends
            case nodes.Call():
                return self._call(node)
        return None

    def _quantity(self, quantity: Quantity) -> Ends:
        if quantity not in self._known:
            evaluator, value = self._evaluator, part(self._evaluator.value(quantity), self._rows)
            ends: Ends = self.as_computed(quantity) if quantity.formula else (value, value)
            if quantity.type.kind is Kind.NUMBER:
                reported, given = self.as_reported(quantity), part(evaluator.given(quantity), self._rows)
                recomputed = ~np.isnan(part(evaluator.computed(quantity), self._rows))
                if self._trusts_reported:
                    ends = _hull(ends, reported, ~np.isnan(given))
                else:
                    ends = _hull(ends, (given, given), _overlap(ends, reported))
                void = np.where(take(evaluator.voided(quantity), self._rows), np.nan, 0)
                ends = (
                    np.where(recomputed, ends[0], reported[0]) + void,
                    np.where(recomputed, ends[1], reported[1]) + void,
                )
            else:
                ends = _hull((value, value), ends, (ends[0] != 0) & (ends[1] != 0))
            self._known[quantity] = ends
        known: Ends = self._known[quantity]
        return known

    def _within(self, node: nodes.Within) -> Ends:
        low, high = self.ends(node.value)
        surely = maybe = TRUE
        if node.low:
            least, most = self._ends_as(node.low, node.value.type)
            surely, maybe = at_least(low, most, node.low_closed), at_least(high, least, node.low_closed)
        if node.high:
            least, most = self._ends_as(node.high, node.value.type)
            surely = np.minimum(surely, at_most(high, least, node.high_closed))
            maybe = np.minimum(maybe, at_most(low, most, node.high_closed))
        return surely, maybe

    def _reachable(self, node: nodes.Cases) -> tuple[list[tuple[nodes.Case, Array]], Array]:
        """Where each case could be the chosen one, and where it could be that none is."""
        cases, undecided = [], np.ones(len(self._rows), bool)
        for case in node.cases:
            surely, maybe = self.ends(case.condition) if case.condition else (TRUE, TRUE)
            if (reachable := undecided & (maybe == YES)).any():
                cases.append((case, reachable))
            undecided = undecided & (surely == NO)
        return cases, undecided

    def _call(self, node: nodes.Call) -> Ends | None:
        function, evaluator = node.function, self._evaluator
        if not (function.rising or function.bounds) or is_absent(evaluator.column(node)):
            return None
        if isinstance(node, nodes.Across):
            if node.pairwise or node.at or not function.rising:
                return None
            inner = Spread(evaluator, np.arange(evaluator.table(node.inner).size), self._trusts_reported)
            pairs = [inner._ends_as(*each) for each in zip(node.arguments, node.units, strict=True)]
            low, high = (evaluator.across(node, list(side)) for side in zip(*pairs, strict=True))
            return take(low, self._rows), take(high, self._rows)
        pairs = [self._ends_as(*each) for each in zip(node.arguments, node.units, strict=True)]
        if function.bounds:
            return function.bounds(*pairs)
        return function.apply(*(low for low, _ in pairs)), function.apply(*(high for _, high in pairs))

    @staticmethod
    def _one_hot(codes: Array, type: Type) -> Array:
        assert type.terms
        return np.asarray(codes[:, None] == np.arange(NONE + 1 + len(type.terms.by_id)))

    def _options(self, node: Node) -> Array:
        found = self._one_hot(self._exact(node), node.type)
        if isinstance(node, nodes.Reference) and node.quantity.table and not node.reported:
            found |= self._at(node).options(node.quantity)
        elif isinstance(node, nodes.Cases):
            cases, none_chosen = self._reachable(node)
            found[:, NONE] |= none_chosen
            for case, reachable in cases:
                found |= self._options(case.value) & reachable[:, None]
        return found
