"""Calls that look at other rows: which rows belong together, in which order, and what the function makes of them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from grunt_rules.config.limits import MAX_ROW_PAIRS
from grunt_rules.core.arrays import combine, full, is_absent, part
from grunt_rules.core.function import Array, Groups, Reach, is_unknown
from grunt_rules.dataset.columns import unknown
from grunt_rules.engine.context import Context, Scope
from grunt_rules.engine.operations import TRUE
from grunt_rules.language.model import YES, Table
from grunt_rules.language.nodes import Across
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

_PAIRS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Membership:
    """A row with an unknown key is in group 0, which has no members and no result."""

    asking: Array  # the group of each row that asks
    order: Array  # the rows looked at, group after group
    groups: Array  # the group of each of those
    count: int


def number_keys(keys: list[Array], size: int) -> tuple[Array, Array]:
    """A group from 1 for each row, or 0 where a key is unknown; and a row for each group from 1."""
    missing = np.zeros(size, bool)
    for key in keys:
        missing |= is_unknown(key)
    codes = [
        np.unique(key.round(9), return_inverse=True)[1] if key.dtype.kind == "f" and key.ndim else key for key in keys
    ]
    ids, rows = combine(codes, size)
    return np.where(missing, 0, ids + 1), rows


def _runs(ids: Array) -> tuple[Groups, Array]:
    starts = np.flatnonzero(np.diff(ids, prepend=-1))
    return Groups(starts, np.diff(starts, append=len(ids))), ids[starts]


class Grouper:
    def __init__(self, evaluator: Context) -> None:
        self._evaluator = evaluator
        self._memberships: dict[object, Membership] = {}
        self._orders: dict[Table, Array] = {}

    def membership(self, node: Across) -> Membership:
        along = node.along and node.along.quantity
        identity = (node.table, node.inner, node.by_parent, along, *(key.quantity for key in node.keys))
        if identity not in self._memberships:
            self._memberships[identity] = self._group(node)
        return self._memberships[identity]

    def order_along(self, table: Table) -> Array:
        """The rows of a child table, parent after parent and in order along its coordinate."""
        assert table.along
        if table not in self._orders:
            data = self._evaluator.table(table)
            along = full(self._evaluator.value(table.quantities[table.along]), data.size)
            self._orders[table] = np.lexsort((along, data.parent_rows))
        return self._orders[table]

    def _group(self, node: Across) -> Membership:
        evaluate, outer, inner = self._evaluator.evaluate, *map(self._evaluator.table, (node.table, node.inner))
        keys = [evaluate(key) for key in node.inner_keys] + ([inner.parent_rows + 1] if node.by_parent else [])
        size = inner.size
        if node.table is not node.inner:
            own = [evaluate(key) for key in node.keys] + ([np.arange(1, outer.size + 1)] if node.by_parent else [])
            keys = [np.concatenate([full(a, inner.size), full(b, outer.size)]) for a, b in zip(keys, own, strict=True)]
            size += outer.size
        ids, rows = number_keys(keys, size)
        members = ids[: inner.size]
        along = evaluate(node.along) if node.along else np.array(0)
        order = np.lexsort((along, members)) if along.ndim else np.argsort(members, kind="stable")
        order = order[np.count_nonzero(members == 0) :]
        return Membership(ids[size - outer.size :], order, members[order], len(rows) + 1)

    def evaluate(self, node: Across, arguments: list[Array] | None = None) -> Array:
        """With `arguments`, the function is applied to those columns instead of its own."""
        evaluator, function = self._evaluator, node.function
        if node.pairwise:
            return np.concatenate([unknown(node.type.kind)[None][:0], *self._pairwise(node)])
        arguments = self._arguments(node, Scope()) if arguments is None else arguments
        keys = [evaluator.evaluate(key) for key in node.keys]
        if any(map(is_absent, keys)) or (function.empty is None and any(map(is_absent, arguments))):
            return unknown(node.type.kind)
        members = self.membership(node)
        condition = part(evaluator.evaluate(node.where) if node.where else TRUE, members.order)
        if function.reach is Reach.SUMMARY:
            ordered = [part(each, members.order) for each in arguments]
            by_group = self._summarise(node, members.groups, members.count, condition, ordered)
            by_group[0] = unknown(node.type.kind)
            return np.asarray(by_group[members.asking])
        rows = members.order[condition == YES]
        groups, present = _runs(members.groups[condition == YES])
        arguments = [part(each, rows) for each in arguments]
        result = np.full(len(members.asking), unknown(node.type.kind))
        if function.reach is Reach.WINDOW:
            if len(rows):
                result[rows] = function.apply(groups, *arguments)
            return result
        points = [evaluator.evaluate_as(*each) for each in zip(node.at, node.units[len(arguments) :], strict=True)]
        askers = np.argsort(members.asking, kind="stable")
        edges = np.searchsorted(members.asking[askers], np.arange(members.count + 1))
        for group, span in zip(present, groups.slices(), strict=True):
            if len(asking := askers[edges[group] : edges[group + 1]]):
                result[asking] = function.apply(
                    *(each[span] for each in arguments), *(part(each, asking) for each in points)
                )
        return result

    def _arguments(self, node: Across, scope: Scope) -> list[Array]:
        return [self._evaluator.evaluate_as(*each, scope) for each in zip(node.arguments, node.units, strict=False)]

    def _summarise(self, node: Across, ids: Array, count: int, condition: Array, arguments: list[Array]) -> Array:
        function, missing = node.function, unknown(node.type.kind)
        result = np.full(count, missing)
        if function.empty is not None:
            # "All" and "any" of no rows at all would be a verdict on nothing.
            result[ids if arguments else slice(None)] = function.empty
        chosen = condition == YES
        groups, present = _runs(ids[chosen])
        if len(present):
            result[present] = function.apply(groups, *(each[chosen] for each in arguments))
        if function.empty is not None:
            doubtful = ids[condition == 0]
            result[doubtful[result[doubtful] != -function.empty] if arguments else doubtful] = missing
        return result

    def _pairwise(self, node: Across) -> Iterator[Array]:
        """Each asking row against each row of its group, a bounded number of pairs at a time."""
        members = self.membership(node)
        edges = np.searchsorted(members.groups, np.arange(members.count + 1))
        starts, sizes = edges[members.asking], np.diff(edges)[members.asking]
        if sizes.sum() > MAX_ROW_PAIRS:
            problem = Text(
                "таблицы {a} и {b} слишком велики для попарного сравнения: больше {n} пар строк",
                "tables {a} and {b} are too large to compare row by row: over {n} pairs",
            )
            raise InputError(problem.format(a=node.table.name, b=node.inner.name, n=MAX_ROW_PAIRS))
        batches = np.flatnonzero(np.diff(np.cumsum(sizes) // _PAIRS_AT_ONCE)) + 1
        for asking in np.split(np.arange(len(sizes)), batches):
            counts = sizes[asking]
            ids = np.repeat(np.arange(len(asking)), counts)
            offsets = np.arange(len(ids)) - (np.cumsum(counts) - counts)[ids]
            scope = Scope(members.order[starts[asking][ids] + offsets], asking[ids])
            condition = full(self._evaluator.evaluate(node.where, scope) if node.where else TRUE, len(ids))
            arguments = [full(each, len(ids)) for each in self._arguments(node, scope)]
            result = self._summarise(node, ids, len(asking), condition, arguments)
            yield np.where(members.asking[asking] == 0, unknown(node.type.kind), result)
