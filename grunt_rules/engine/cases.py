"""Which case each row falls under: of a classification, of a printed table, or among formulas with `when`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from grunt_rules.core.arrays import both, is_absent, take
from grunt_rules.core.function import Array
from grunt_rules.dataset.columns import unknown
from grunt_rules.engine.context import Context, Scope
from grunt_rules.engine.operations import TRUE
from grunt_rules.language import nodes
from grunt_rules.language.model import NO, NONE, YES, Kind, Node

_FEWEST_CASES = 12  # trying fewer on every row is quicker than sorting the rows' keys
_FEWEST_ROWS_TO_A_KEY = 8


class Chooser:
    def __init__(self, evaluator: Context) -> None:
        self._evaluator = evaluator
        self._representatives = cache(partial(_representatives, evaluator))
        self._choices: dict[Node, Array] = {}

    def evaluate(self, node: nodes.Cases, scope: Scope) -> Any:
        if node.cases[0].condition is None:
            return self._evaluator.evaluate_as(node.cases[0].value, node.type, scope)
        if scope.rows is None and (few := self._representatives(node)):
            return take(self.evaluate(node, Scope(few[0])), few[1])
        result = unknown(node.type.kind)
        for index, chosen in self._decide(node, scope):
            if index < len(node.cases):
                result = _put(result, chosen, self._evaluator.evaluate_as(node.cases[index].value, node.type, scope))
            elif node.type.kind is Kind.CHOICE:
                result = _put(result, chosen, np.array(NONE, result.dtype))
        return result

    def _decide(self, node: nodes.Cases, scope: Scope) -> Iterator[tuple[int, Array]]:
        """Each case that some rows fall under, with those rows. Past the last case are the rows that fit none."""
        if node.key and scope.memo is None and not isinstance(node.key, nodes.Reference):
            scope = replace(scope, memo={})
        undecided = np.array(True)
        for index, case in enumerate(node.cases):
            holds = self._evaluator.evaluate(case.condition, scope) if case.condition else TRUE
            if (chosen := both(undecided, holds == YES)).any():
                yield index, chosen
            if not (undecided := both(undecided, holds == NO)).any():
                return
        yield len(node.cases), undecided

    def choice(self, node: nodes.Cases) -> Array:
        """The number of each row's case, from 1; 0 where there is none, or it is not known."""
        if node not in self._choices:
            found, (rows, codes) = np.array(0, np.int16), self._representatives(node) or (None, None)
            for index, chosen in self._decide(node, Scope(rows)):
                if index < len(node.cases):
                    found = _put(found, chosen, np.array(index + 1, np.int16))
            self._choices[node] = take(found, codes)
        return self._choices[node]


def _put(result: Array, chosen: Array, values: Array) -> Array:
    """The chosen rows of the result are still unknown, so codes can be added, which is faster than selecting."""
    if is_absent(values):
        return result
    if not chosen.ndim or (values.ndim and chosen.all()):
        return values
    if result.dtype.kind != "f":
        return np.asarray(result + chosen * values)
    if not result.ndim:
        return np.where(chosen, values, result)
    np.copyto(result, values, where=chosen)
    return result


def _representatives(evaluator: Context, node: nodes.Cases) -> tuple[Array, Array] | None:
    """A row for each different key, and which of them stands for each row; None where that saves nothing.

    So a long table is read once for each value of its key.
    """
    key = node.key
    if len(node.cases) < _FEWEST_CASES or not isinstance(key, nodes.Reference) or key.type.kind is not Kind.NUMBER:
        return None
    # A cell such as "<0" has no value, and yet it may fall under a case.
    if not all(_is_decided_by(key, each) for each in node.walk()) or evaluator.cells(key.quantity).side.any():
        return None
    keys = evaluator.evaluate(key)
    if not keys.ndim or len(distinct := np.unique(keys)) * _FEWEST_ROWS_TO_A_KEY > len(keys):
        return None
    codes = np.searchsorted(distinct, keys).astype(np.min_scalar_type(len(distinct)))
    rows = np.empty(len(distinct), np.int32)
    rows[codes] = np.arange(len(keys), dtype=np.int32)
    return rows, codes


def _is_decided_by(key: nodes.Reference, node: Node) -> bool:
    if isinstance(node, nodes.Reference):
        return node.quantity.table is None or (node.quantity, node.reported) == (key.quantity, key.reported)
    return not isinstance(node, nodes.Across | nodes.Could | nodes.Probe | nodes.Claimed | nodes.NameTest)
