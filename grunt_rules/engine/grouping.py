"""Calls that look at other rows: which rows belong together, in which order, and what the function makes of them."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from grunt_rules.config.limits import MAX_ROW_PAIRS
from grunt_rules.core.arrays import both, combine, full, is_absent, part
from grunt_rules.core.function import Array, Groups, Reach, is_unknown
from grunt_rules.dataset.columns import unknown
from grunt_rules.engine.context import Context, Scope
from grunt_rules.engine.operations import TRUE
from grunt_rules.language.model import YES, Table
from grunt_rules.language.nodes import Across
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

_PAIRS_AT_ONCE = 1_000_000
_GROUPS_AT_ONCE = 2000  # so that what a function works on stays in the processor's cache


_Work = Callable[..., tuple[Array, ...]]


@dataclass(frozen=True)
class Membership:
    """A row with an unknown key is in group 0, which has no members and no result."""

    asking: Array  # the group of each row that asks
    order: Array  # the rows looked at, group after group
    edges: Array  # where in `order` each group begins, and where the last one ends

    @property
    def count(self) -> int:
        return len(self.edges) - 1

    def groups(self, first: int = 0, stop: int | None = None) -> Array:
        """The group of each row of `order`, or of those from one group up to another."""
        sizes = np.diff(self.edges[first : None if stop is None else stop + 1])
        return np.repeat(np.arange(first, first + len(sizes)), sizes)

    def lots(self, condition: Array) -> Iterator[tuple[Array, Array, Array]]:
        """The rows looked at, their groups and their part of the condition, some whole groups at a time."""
        for first in range(0, self.count, _GROUPS_AT_ONCE):
            stop = min(first + _GROUPS_AT_ONCE, self.count)
            rows = self.order[self.edges[first] : self.edges[stop]].astype(np.intp)
            yield rows, self.groups(first, stop), part(condition, rows)


def number_keys(keys: list[Array], size: int) -> tuple[Array, Array]:
    """A group from 1 for each row, or 0 where a key is unknown; and a row for each group from 1."""
    missing = np.zeros(size, bool)
    for key in keys:
        missing |= is_unknown(key)
    codes = [
        np.unique(key.round(9), return_inverse=True)[1] if key.dtype.kind == "f" and key.ndim else key for key in keys
    ]
    ids, rows = combine(codes, size)
    ids += 1
    ids[missing] = 0
    return ids, rows


def _runs(ids: Array) -> tuple[Groups, Array]:
    starts = np.flatnonzero(np.append(bool(len(ids)), ids[1:] != ids[:-1]))
    return Groups(starts, np.diff(starts, append=len(ids))), ids[starts]


def _blank_summary(node: Across, count: int) -> Array:
    """A count of no rows is 0, but "all" and "any" of none would be a verdict on nothing."""
    missing, empty = unknown(node.type.kind), node.function.empty
    return np.full(count, missing if empty is None or node.arguments else empty, missing.dtype)


def _summarise(node: Across, by_group: Array, ids: Array, condition: Array, arguments: list[Array]) -> None:
    """Fills in the values of the groups that these rows make up."""
    function, chosen = node.function, condition == YES
    if function.empty is not None:
        by_group[ids[~chosen]] = function.empty
    groups, present = _runs(ids[chosen])
    if len(present):
        by_group[present] = function.apply(groups, *(each[chosen] for each in arguments))
    if function.empty is not None:
        doubtful = ids[condition == 0]
        by_group[doubtful[by_group[doubtful] != -function.empty] if arguments else doubtful] = unknown(node.type.kind)


def _in_windows(
    node: Across, work: _Work, members: Membership, condition: Array, arguments: list[Array]
) -> list[Array]:
    """The columns that `work` gives for the rows that meet the condition; the other rows stay unknown."""
    columns: list[Array] = []
    for rows, ids, holds in members.lots(condition):
        chosen = holds == YES
        if len(rows := rows[chosen]):
            found = work(_runs(ids[chosen])[0], *(part(each, rows) for each in arguments))
            columns = columns or [np.full(len(members.asking), unknown(node.type.kind)) for _ in found]
            for column, values in zip(columns, found, strict=True):
                column[rows] = values
    return columns


class Grouper:
    def __init__(self, evaluator: Context) -> None:
        self._evaluator = evaluator
        self._memberships: dict[object, Membership] = {}
        self._orders: dict[Table, Array] = {}
        self._picked: dict[Across, Array] = {}
        self._prepared: list[tuple[tuple[object, ...], list[Array]]] = []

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

    def rows_picked(self, node: Across) -> Array:
        """For a call such as `first`, the row that each value comes from; NaN where there is none."""
        if node not in self._picked:
            self._picked[node] = self.evaluate(node, [np.arange(self._evaluator.table(node.inner).size, dtype=float)])
        return self._picked[node]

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
        ends = np.cumsum(np.bincount(members, minlength=len(rows) + 1))
        asking = ids if node.table is node.inner else ids[inner.size :].copy()  # a view would keep the rest alive
        return Membership(asking, order[ends[0] :].astype(np.int32), np.append(0, ends - ends[0]))

    def evaluate(self, node: Across, arguments: list[Array] | None = None) -> Array:
        """With `arguments`, the function is applied to those columns instead of its own."""
        evaluator, function = self._evaluator, node.function
        if node.pairwise:
            return np.concatenate([unknown(node.type.kind)[None][:0], *self._pairwise(node)])
        arguments = self._arguments(node, Scope()) if arguments is None else arguments
        keys = [evaluator.evaluate(key) for key in node.keys]
        if any(map(is_absent, keys)) or (function.empty is None and any(map(is_absent, arguments))):
            return unknown(node.type.kind)
        members, condition = self.membership(node), evaluator.evaluate(node.where) if node.where else TRUE
        if function.reach is Reach.SUMMARY:
            by_group = _blank_summary(node, members.count)
            for rows, ids, holds in members.lots(condition):
                _summarise(node, by_group, ids, holds, [part(each, rows) for each in arguments])
            by_group[0] = unknown(node.type.kind)
            return np.asarray(by_group[members.asking])
        if function.reach is Reach.CURVE:
            return self._read_curves(node, members, condition, arguments)
        if not (len(members.order) and both(condition == YES, members.asking > 0).any()):
            return unknown(node.type.kind)
        if function.prepare:
            return np.asarray(function.apply(*self._prepare(node, function.prepare, members, condition, arguments)))
        return _in_windows(node, lambda *given: (function.apply(*given),), members, condition, arguments)[0]

    def _prepare(
        self, node: Across, work: _Work, members: Membership, condition: Array, arguments: list[Array]
    ) -> list[Array]:
        """Columns of quantities are kept, so the same work is asked for with the very same arrays."""
        asked = (work, members, condition, *arguments)
        for earlier, columns in self._prepared:
            if all(map(operator.is_, asked, earlier)):
                return columns
        self._prepared.append((asked, columns := _in_windows(node, work, members, condition, arguments)))
        return columns

    def _read_curves(self, node: Across, members: Membership, condition: Array, arguments: list[Array]) -> Array:
        chosen = part(condition, members.order) == YES
        groups, present = _runs(members.groups()[chosen])
        known = [part(each, members.order[chosen]) for each in arguments]
        points = [self._evaluator.evaluate_as(*each) for each in zip(node.at, node.units[len(known) :], strict=True)]
        askers = np.argsort(members.asking, kind="stable")
        edges = np.searchsorted(members.asking[askers], np.arange(members.count + 1))
        result = np.full(len(members.asking), unknown(node.type.kind))
        for group, span in zip(present, groups.slices(), strict=True):
            if len(asking := askers[edges[group] : edges[group + 1]]):
                result[asking] = node.function.apply(
                    *(each[span] for each in known), *(part(each, asking) for each in points)
                )
        return result

    def _arguments(self, node: Across, scope: Scope) -> list[Array]:
        return [self._evaluator.evaluate_as(*each, scope) for each in zip(node.arguments, node.units, strict=False)]

    def _pairwise(self, node: Across) -> Iterator[Array]:
        """Each asking row against each row of its group, a bounded number of pairs at a time."""
        members = self.membership(node)
        starts, sizes = members.edges[members.asking], np.diff(members.edges)[members.asking]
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
            result = _blank_summary(node, len(asking))
            _summarise(node, result, ids, condition, arguments)
            yield np.where(members.asking[asking] == 0, unknown(node.type.kind), result)
