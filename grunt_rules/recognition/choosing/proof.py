"""Which columns the identities single out, whatever stands over them.

One identity alone may hold by chance, or with two columns exchanged, so they are solved together, on some of the rows.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Quantity, Range, Table
from grunt_rules.language.units import Unit, Units
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.choosing.identities import Identity, identities

_ROWS_TRIED, _FEWEST_ROWS = 24, 3
_HOLDING = 0.75  # of the rows; the others may be the very errors that we are looking for
_FAILING = 0.5
_SLACK = 1.5  # times what the rounding of every value would explain
_FINEST_STEP = 0.001  # of a column's size: a formula's unrounded result is no more exact than its inputs
_NARROWEST = 0.2  # of its size: the least range that chance could have put a value in
_ODDS = 6  # bits by which an identity must beat the number of ways in which it was tried
_MOST_WAYS = 100_000
_MOST_MATCHES = 200
_LEAD = 0.4  # of an identity; a solution that has less over another does not rule it out
_LIKENESS = 0.2  # of an identity, for each point of a caption
_FEWEST_UNAIDED = 2  # identities that columns with no caption to go by must hold together


@dataclass(frozen=True)
class Suspect:
    """A column of numbers."""

    cells: Sequence[Cell]
    unit: Unit | None = None  # in its header
    known: Quantity | None = None  # by a caption beyond doubt, which is never overruled
    likeness: Mapping[Quantity, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Proven:
    field: Quantity
    unit: Unit
    by: tuple[Identity, ...]


_Option = tuple[int, Unit]  # a column, and the unit that it would be in


@dataclass(frozen=True)
class _Match:
    identity: Identity
    options: dict[Quantity, _Option]


class Prover:
    def __init__(self, table: Table, suspects: Mapping[int, Suspect], units: Units) -> None:
        self._identities, self._suspects = identities(table), suspects
        self._known = {each.known: at for at, each in suspects.items() if each.known}
        is_open = self._identities and len(self._known) < len(suspects)
        wanted = {own for each in self._identities for own in each.fields}
        columns = {at: each.cells for at, each in suspects.items() if is_open and each.known in (None, *wanted)}
        size = max(map(len, columns.values()), default=0)
        rows = range(0, size, max(size // _ROWS_TRIED, 1))
        self._values = {at: np.array([_number(cells[row], units) for row in rows]) for at, cells in columns.items()}
        self._values = {at: each for at, each in self._values.items() if np.isfinite(each).sum() >= _FEWEST_ROWS}
        self._middle = {at: float(np.median(each[np.isfinite(each)])) for at, each in self._values.items()}
        self._steps = {at: _last_digit(each, self._middle[at]) for at, each in self._values.items()}

    def singled_out(self) -> dict[int, Proven]:
        if all(self._suspects[at].known for at in self._values):
            return {}
        domains = {own: self._domain(own) for own in {own for each in self._identities for own in each.fields}}
        matches = [match for each in self._identities for match in self._matches(each, domains)][:_MOST_MATCHES]
        solutions = sorted((self._grown(each, matches) for each in matches), key=self._worth, reverse=True)
        if not solutions:
            return {}
        rivals = [_options(each) for each in solutions if self._worth(each) > self._worth(solutions[0]) - _LEAD]
        found = {}
        for own, (at, unit) in rivals[0].items():
            is_disputed = any(
                (other is own) != (column == at) and not (other is own and self._are_alike(at, column))
                for rival in rivals[1:]
                for other, (column, _) in rival.items()
            )
            if own not in self._known and not is_disputed and self._is_anchored(own, solutions[0]):
                found[at] = Proven(own, unit, tuple(each.identity for each in solutions[0] if own in each.options))
        return found

    def contradiction(self, at: int, own: Quantity, settled: Mapping[Quantity, int]) -> Identity | None:
        """One that fails on most rows, in any unit, if this column is that field and the settled ones are right."""
        columns = {**settled, own: at}
        tried = {}
        for each in self._identities:
            if own in each.fields and all(columns.get(other) in self._values for other in each.fields):
                domains = [self._units(other, columns[other], is_known=True) for other in each.fields]
                held, judged, _ = self._tested(each, domains) if all(domains) else (np.zeros(1), np.zeros(1), None)
                tried[each] = judged.max() >= _FEWEST_ROWS and bool((held < judged * _FAILING).all())
        return next(iter(tried)) if tried and all(tried.values()) else None

    def _domain(self, own: Quantity) -> list[_Option]:
        if own in self._known:
            return self._units(own, self._known[own], is_known=True) if self._known[own] in self._values else []
        free = (at for at in self._values if not self._suspects[at].known)
        return [each for at in free for each in self._units(own, at, is_known=False)]

    def _units(self, own: Quantity, at: int, is_known: bool) -> list[_Option]:
        entry, stated = own.entry, self._suspects[at].unit
        assert entry
        if stated and stated.dimension != own.type.unit.dimension:
            return []
        ranges = [each or Range() for each in (entry.possible, *([] if is_known else [entry.usual, entry.typical]))]
        units = [stated] if stated and (stated.dimension or not is_known) else [own.type.unit, *entry.other_units]
        middles = ((unit, self._middle[at] * unit.factor(own.type.unit)) for unit in units)
        return [(at, unit) for unit, middle in middles if all(each.low <= middle <= each.high for each in ranges)]

    def _matches(self, identity: Identity, domains: dict[Quantity, list[_Option]]) -> list[_Match]:
        own = [domains[each] for each in identity.fields]
        ways = math.prod(map(len, own))
        if not 0 < ways <= _MOST_WAYS or all(each in self._known for each in identity.fields):
            return []
        held, judged, tolerance = self._tested(identity, own)
        found = []
        for place in np.argwhere((held >= _FEWEST_ROWS) & (held >= judged * _HOLDING)):
            options = [domain[index] for domain, index in zip(own, place, strict=True)]
            is_distinct = len({at for at, _ in options}) == len(options)
            if is_distinct and self._bits(options[0], tolerance[tuple(place)]) >= math.log2(ways) + _ODDS:
                found.append(_Match(identity, dict(zip(identity.fields, options, strict=True))))
        return found

    def _tested(self, identity: Identity, domains: list[list[_Option]]) -> tuple[Array, Array, Array]:
        """With an axis for each field's options: the rows that hold, the rows judged, and each row's tolerance."""
        values, halves = {}, {}
        for axis, (own, domain) in enumerate(zip(identity.fields, domains, strict=True)):
            shape = [len(domain) if each == axis else 1 for each in range(len(domains))]
            values[own] = np.array([self._values[at] * unit.scale for at, unit in domain]).reshape(*shape, -1)
            halves[own] = np.array([self._steps[at] / 2 * unit.scale for at, unit in domain]).reshape(*shape, 1)
        work_out = identity.expression.value
        with np.errstate(all="ignore"):
            result = work_out(values)
            shifts = (abs(work_out(values | {own: values[own] + halves[own]}) - result) for own in identity.fields[1:])
            tolerance = _SLACK * (halves[identity.target] + sum(shifts))
            miss = abs(values[identity.target] - result)
            is_judged = np.isfinite(miss)
            return (
                (is_judged & (miss <= tolerance)).sum(-1),
                is_judged.sum(-1),
                np.where(miss <= tolerance, tolerance, 0),
            )

    def _bits(self, target: _Option, tolerance: Array) -> float:
        """How unlikely it is that so many different values fell within their tolerance by chance."""
        (at, unit), holds = target, tolerance > 0
        values = self._values[at][holds] * unit.scale
        room = max(float(np.ptp(values)), _NARROWEST * abs(self._middle[at]) * unit.scale)
        return len(np.unique(values)) * math.log2(max(room / (2 * float(np.median(tolerance[holds]))), 1))

    def _grown(self, seed: _Match, matches: list[_Match]) -> list[_Match]:
        """The seed with every match that agrees with those before it, the ones that share a field with them first."""
        solution, options, rest = [seed], dict(seed.options), [each for each in matches if each is not seed]
        while True:
            owners = {at: own for own, (at, _) in options.items()}
            rest = [
                match
                for match in rest
                if all(
                    options.get(own, each) == each and owners.get(each[0], own) is own
                    for own, each in match.options.items()
                )
            ]
            if not rest:
                return solution
            best = max(
                rest, key=lambda each: (len(each.options.keys() & options.keys()), each.identity.expression.worth)
            )
            rest.remove(best)
            solution.append(best)
            options |= best.options

    def _worth(self, solution: list[_Match]) -> float:
        by_worth = sorted(solution, key=lambda each: each.identity.expression.worth)
        proven = {each.identity.target: each.identity.expression.worth for each in by_worth}
        likeness = (self._suspects[at].likeness.get(own, 0) for own, (at, _) in _options(solution).items())
        return sum(proven.values()) + _LIKENESS * sum(likeness)

    def _is_anchored(self, own: Quantity, solution: list[_Match]) -> bool:
        """Any three columns of which one is the product of the others hold some identity, so one alone says little."""
        linked, fields = list[_Match](), {own}
        while more := [each for each in solution if each not in linked and fields & each.options.keys()]:
            linked += more
            fields = fields.union(*(each.options for each in more))
        is_captioned = any(
            other in self._known or self._suspects[at].likeness.get(other)
            for other, (at, _) in _options(linked).items()
        )
        return is_captioned or len({each.identity.target for each in linked}) >= _FEWEST_UNAIDED

    def _are_alike(self, first: int, second: int) -> bool:
        return np.array_equal(self._values[first], self._values[second], equal_nan=True)


def _options(solution: list[_Match]) -> dict[Quantity, _Option]:
    return {own: option for match in solution for own, option in match.options.items()}


def _number(cell: Cell, units: Units) -> float:
    number = cell_values.as_number(cell, units)
    return number.value if number and not number.side else math.nan


def _last_digit(values: Array, middle: float) -> float:
    known, step = values[np.isfinite(values)], 1.0
    while step > _FINEST_STEP * (abs(middle) or 1) and abs(known / step - np.round(known / step)).max() > 1e-6:
        step /= 10
    return max(step, _FINEST_STEP * abs(middle))
