"""Finds data that repeats other data: rows that coincide, and series that do so when shifted or scaled."""

import json
import sqlite3
from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from grunt_rules.core.function import Array

FEWEST_VALUES = 4  # fewer than this coincide by chance
SHORTEST_SERIES = 12
_LONG_STRETCH = 30
_WINDOW = 10
_STRIDES = (1, 4)  # the wider one finds a shape in readings so close that neighbours hardly differ
_CANDIDATES = 6
_KEPT_PER_SHAPE = 4  # so that a common shape costs no more than a rare one
# A different odd multiplier for each column.
_MIXERS = np.array([pow(0x9E3779B97F4A7C15, power, 2**64) for power in range(1, 65)], np.uint64)
_SHORT, _LONG = 100, 400  # readings; a long series has shapes to spare
_MOST_OF_A_SERIES = 0.9  # a short series is a copy if this much of it coincides
_FEWEST_DIFFERENT = 5  # a stretch of fewer values is a plateau, which any two soundings may share
_ROUNDING, _FACTOR_ERROR = 0.55, 0.002  # a little over half a last digit; and a share of the value
_LEAST_SCATTER = 3  # tolerances about a straight line


def fingerprints(columns: list[Array], size: int) -> Array:
    """The same number for rows whose values all coincide; 0 for a row with too few values to tell."""
    prints, known = np.zeros(size, np.uint64), np.zeros(size, np.int8)
    for index, column in enumerate(columns):
        is_known = column == column
        if not is_known.any():
            continue
        known += is_known
        # Single precision hides the noise that a change of unit leaves.
        bits = (column.astype(np.float32) + np.float32(0)).view(np.uint32)
        prints += bits * is_known * _MIXERS[index % len(_MIXERS)]
    prints ^= prints >> np.uint64(32)
    return np.asarray(prints.view(np.int64) * (known >= FEWEST_VALUES))


def recurring(prints: Array) -> Array:
    """The rows whose fingerprint stands more than once."""
    ordered = np.sort(prints)
    repeated = ordered[1:][(ordered[1:] == ordered[:-1]) & (ordered[1:] != 0)]
    # A sieve on the low bits spares most rows the search.
    sieve = np.zeros(2**16, bool)
    sieve[repeated.astype(np.uint16)] = True
    rows = np.flatnonzero(sieve[prints.astype(np.uint16)])
    return (
        rows[repeated.take(np.searchsorted(repeated, prints[rows]), mode="clip") == prints[rows]] if len(rows) else rows
    )


@dataclass(frozen=True)
class Repeat:
    original: int  # as numbered by `Index.add`
    start: int
    original_start: int
    length: int
    factor: float


class Index:
    """Series by the shapes in them. A shape is the order of a few readings by size, which no factor changes.

    Each series is compared only with the few earlier ones that share most shapes with it, so the work grows linearly.
    """

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        database.execute("CREATE TABLE series (id INTEGER PRIMARY KEY, readings BLOB)")
        database.execute("CREATE TABLE shapes (shape, slot, series, start, PRIMARY KEY (shape, slot)) WITHOUT ROWID")

    def add(self, values: Array) -> tuple[int, Repeat | None]:
        """The series' number, and the longest stretch of it that repeats an earlier series."""
        run = self._database.execute
        number = run("INSERT INTO series (readings) VALUES (?)", [values.astype(float).tobytes()]).lastrowid or 0
        shapes = _shapes(values)
        votes, anchors = Counter[tuple[int, int]](), dict[tuple[int, int], list[int]]()
        query = "SELECT shape, series, start FROM shapes WHERE shape IN (SELECT value FROM json_each(?))"
        for shape, other, start in run(query, [json.dumps(list(shapes))]):
            votes[other, shapes[shape] - start] += 1
            anchors.setdefault((other, shapes[shape] - start), []).append(shapes[shape])
        rows = ((shape, number % _KEPT_PER_SHAPE, number, start) for shape, start in shapes.items())
        self._database.executemany("INSERT OR IGNORE INTO shapes VALUES (?, ?, ?, ?)", rows)
        found = []
        for (other, shift), _ in votes.most_common(_CANDIDATES):
            original = np.frombuffer(run("SELECT readings FROM series WHERE id = ?", [other]).fetchone()[0])
            if repeat := _compare(values, original, shift, anchors[other, shift]):
                found.append(Repeat(other, *repeat))
        return number, max(found, key=lambda each: (each.length, -each.original), default=None)


def _shapes(values: Array) -> dict[int, int]:
    found: dict[int, int] = {}
    for stride in (each for each in _STRIDES if len(values) >= _WINDOW * each):
        windows = sliding_window_view(values, (_WINDOW - 1) * stride + 1)[:, ::stride]
        shapes = windows.argsort(axis=1, kind="stable") @ _WINDOW ** np.arange(_WINDOW, dtype=np.int64) * 10 + stride
        steps = np.diff(windows, axis=1)
        # Every series has stretches that only rise or only fall; a short one may have nothing else.
        useful = ~np.isnan(steps).any(axis=1) & (
            ((steps > 0).any(axis=1) & (steps < 0).any(axis=1)) | (len(values) < _SHORT)
        )
        if len(values) > _LONG:
            useful &= shapes % 7 < 2  # the same two in seven of every series
        found |= dict(zip(shapes[useful].tolist(), np.flatnonzero(useful).tolist(), strict=True))
    return found


def _resolution(values: Array) -> float:
    gaps = np.diff(np.unique(values[~np.isnan(values)].round(9)))
    return float(gaps.min()) if len(gaps) else 0.0


def _longest_run(matches: Array) -> slice:
    edges = np.flatnonzero(np.diff(matches, prepend=False, append=False))
    best = int(np.diff(edges)[::2].argmax()) * 2 if len(edges) else None
    return slice(0, 0) if best is None else slice(int(edges[best]), int(edges[best + 1]))


def _compare(values: Array, original: Array, shift: int, anchors: list[int]) -> tuple[int, int, int, float] | None:
    first, last = max(shift, 0), min(len(values), len(original) + shift)
    copy, source = values[first:last], original[first - shift : last - shift]
    enough = max(min(_LONG_STRETCH, _MOST_OF_A_SERIES * min(len(values), len(original))), SHORTEST_SERIES)
    both_blank = np.isnan(copy) & np.isnan(source)

    stretch, factor = _longest_run(np.isclose(copy, source, rtol=1e-7) | both_blank), 1.0
    if stretch.stop - stretch.start < enough or len(np.unique(copy[stretch])) < _FEWEST_DIFFERENT:
        middle = sorted(anchors)[len(anchors) // 2] - first
        stretch = slice(middle, middle + _WINDOW)
        for _ in range(3):  # a longer stretch gives a better factor, and that a longer stretch
            if not (weight := np.nansum(source[stretch] ** 2)):
                return None
            factor = float(np.nansum(copy[stretch] * source[stretch]) / weight)
            # A scaled copy has been rounded again.
            tolerance = _ROUNDING * (
                _resolution(values) + abs(factor) * _resolution(original)
            ) + _FACTOR_ERROR * np.abs(copy)
            stretch = _longest_run((np.abs(copy - factor * source) <= tolerance) | both_blank)
        # Readings that vary little more than their rounding would match anything, and so would two straight lines.
        known = ~both_blank[stretch]
        if known.sum() < enough or factor <= 0:
            return None
        readings, position = copy[stretch][known], np.arange(known.sum())
        if (
            np.std(readings - np.polyval(np.polyfit(position, readings, 1), position))
            < _LEAST_SCATTER * tolerance[stretch][known].mean()
        ):
            return None
    return first + stretch.start, first + stretch.start - shift, stretch.stop - stretch.start, factor
