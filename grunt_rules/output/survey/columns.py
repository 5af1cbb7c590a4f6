"""A table's columns by name. One that the rules lack, or that is of another kind, reads as empty."""

import re
from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import TypeVar

import numpy as np

from grunt_rules.core.arrays import combine
from grunt_rules.core.function import Array
from grunt_rules.findings.listing import objects
from grunt_rules.findings.run import Run
from grunt_rules.language.model import YES, Kind, Quantity
from grunt_rules.output.drawing.marks import MARKS, marks_of
from grunt_rules.output.drawing.scales import drawable

_Key = TypeVar("_Key", bound=Hashable)


class Columns:
    def __init__(self, run: Run, name: str) -> None:
        self.run, self.table = run, run.book.tables.get(name)
        self.size = run.size(self.table) if self.table else 0
        self._numbers: dict[str, Array] = {}
        self._texts: dict[str, list[str]] = {}

    def quantity(self, name: str, *kinds: Kind) -> Quantity | None:
        found = self.table.quantities.get(name) if self.table else None
        return found if found and found.type.kind in kinds else None

    def numbers(self, name: str) -> Array:
        if name not in self._numbers:
            quantity = self.quantity(name, Kind.NUMBER)
            values = self.run.values(quantity) if quantity and self.size else np.full(self.size, np.nan)
            self._numbers[name] = drawable(values)
        return self._numbers[name]

    def texts(self, name: str) -> list[str]:
        """A term is given by its id."""
        if name not in self._texts:
            texts, codes = self._coded(name)
            self._texts[name] = texts[codes].tolist()
        return self._texts[name]

    def holds(self, name: str) -> Array:
        quantity = self.quantity(name, Kind.TRUTH)
        return self.run.values(quantity) == YES if quantity and self.size else np.zeros(self.size, bool)

    def marks(self) -> list[str]:
        """The kind of each row's worst finding."""
        levels = marks_of(self.run, self.table).tolist() if self.table else []
        return [MARKS.get(level, "") for level in levels]

    def rows_by(self, *names: str) -> dict[tuple[str, ...], list[int]]:
        if not self.size:
            return {}
        columns = [self._coded(name) for name in names]
        ids, examples = combine([codes for _, codes in columns], self.size)
        rows = np.argsort(ids, kind="stable").tolist()
        spans = pairwise([0, *np.cumsum(np.bincount(ids)).tolist()])
        keys = zip(*(texts[codes[examples]].tolist() for texts, codes in columns), strict=True)
        found: dict[tuple[str, ...], list[int]] = {}
        for key, (start, end) in zip(keys, spans, strict=True):
            found.setdefault(key, []).extend(rows[start:end])
        return found

    def _coded(self, name: str) -> tuple[Array, Array]:
        """The different texts, and which of them each row has."""
        if not (self.size and (quantity := self.quantity(name, Kind.TEXT, Kind.CHOICE))):
            return objects([""]), np.zeros(self.size, int)
        values, codes = self.run.distinct(quantity)
        return objects(each or "" for each in self.run.as_plain(values, quantity.type)), codes


def grouped(keys: Iterable[_Key]) -> dict[_Key, list[int]]:
    rows: dict[_Key, list[int]] = {}
    for row, key in enumerate(keys):
        rows.setdefault(key, []).append(row)
    return rows


def in_natural_order(names: Iterable[str]) -> list[str]:
    """2 before 10."""
    return sorted(set(names) - {""}, key=lambda name: (re.sub(r"\d+", lambda found: found[0].zfill(12), name), name))
