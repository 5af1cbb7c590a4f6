"""One value for a group of rows."""

import numpy as np

from grunt_rules.core.function import Array, Groups, Reach, offer, slack
from grunt_rules.text.bilingual import Text


def _total(groups: Groups, values: Array) -> Array:
    return np.add.reduceat(values, groups.starts, dtype=float)


@offer("", "number", Reach.SUMMARY, empty=0, words=Text("число значений", "number of values"))
def count(groups: Groups) -> Array:
    """How many rows there are."""
    return groups.sizes.astype(float)


@offer("truth", "truth", Reach.SUMMARY, empty=-1, words=Text("хотя бы раз {0}", "{0} at least once"))
def any_(groups: Groups, truths: Array) -> Array:
    """Whether the condition holds in some row."""
    return np.maximum.reduceat(truths, groups.starts)


@offer("truth", "truth", Reach.SUMMARY, empty=1, words=Text("всюду {0}", "{0} throughout"))
def all_(groups: Groups, truths: Array) -> Array:
    """Whether the condition holds in every row."""
    return np.minimum.reduceat(truths, groups.starts)


@offer("ordered", "ordered", Reach.SUMMARY, rising=True, words=Text.same("min {0}"))
def min_(groups: Groups, values: Array) -> Array:
    """The smallest of the known values."""
    return np.fmin.reduceat(values, groups.starts)


@offer("ordered", "ordered", Reach.SUMMARY, rising=True, words=Text.same("max {0}"))
def max_(groups: Groups, values: Array) -> Array:
    """The largest of the known values."""
    return np.fmax.reduceat(values, groups.starts)


@offer("x", "x", Reach.SUMMARY, rising=True, words=Text("среднее {0}", "mean {0}"))
def mean(groups: Groups, values: Array) -> Array:
    """The mean of the known values."""
    known = ~np.isnan(values)
    return np.asarray(_total(groups, np.where(known, values, 0)) / _total(groups, known))


@offer("any", "any", Reach.SUMMARY, rising=True, words=Text("первое значение {0}", "first {0}"))
def first(groups: Groups, values: Array) -> Array:
    """The value in the first row, known or not."""
    return np.asarray(values[groups.starts])


@offer("any", "any", Reach.SUMMARY, rising=True, words=Text("последнее значение {0}", "last {0}"))
def last(groups: Groups, values: Array) -> Array:
    """The value in the last row, known or not."""
    return np.asarray(values[groups.starts + groups.sizes - 1])


@offer("x", "x", Reach.SUMMARY, rising=True, words=Text("медиана {0}", "median {0}"))
def median(groups: Groups, values: Array) -> Array:
    """The middle one of the known values."""
    ordered = values[groups.sorting(values)]
    known = _total(groups, ~np.isnan(values)).astype(int)
    return np.asarray(
        (ordered[groups.starts + np.maximum(known - 1, 0) // 2] + ordered[groups.starts + known // 2]) / 2
    )


@offer("x", "x", Reach.SUMMARY, words=Text("среднеквадратическое отклонение {0}", "standard deviation of {0}"))
def deviation(groups: Groups, values: Array) -> Array:
    """The standard deviation of the known values, with n − 1."""
    known = ~np.isnan(values)
    squares = np.where(known, (values - groups.spread(mean(groups, values))) ** 2, 0)
    count = _total(groups, known)
    return np.where(count > 1, np.sqrt(_total(groups, squares) / (count - 1)), np.nan)


@offer("any", "any", Reach.SUMMARY, words=Text("самое частое значение {0}", "commonest {0}"))
def commonest(groups: Groups, values: Array) -> Array:
    """The value that most rows have; of equals, the one met first."""
    order = groups.sorting(values)
    ordered = values[order]
    is_new = np.append(True, (ordered[1:] != ordered[:-1]) & (ordered[:-1] == ordered[:-1]))
    is_new[groups.starts] = True
    runs = np.flatnonzero(is_new)
    # A run of equal values ranks by its length, and then by how early its first row is.
    ranks = np.diff(runs, append=len(values)) * len(values) + (len(values) - 1 - order[runs])
    best = np.maximum.reduceat(ranks, np.searchsorted(runs, groups.starts))
    return np.asarray(values[len(values) - 1 - best % len(values)])


@offer("x", "x", Reach.SUMMARY, rising=True, words=Text.same("Σ {0}"))
def sum_(groups: Groups, values: Array) -> Array:
    """The sum; unknown if any value is."""
    return _total(groups, values)


def _centred(groups: Groups, xs: Array, ys: Array) -> tuple[Array, Array, Array, Array]:
    """The means of the whole pairs, and each pair's distances from them."""
    is_pair = ~(np.isnan(xs) | np.isnan(ys))
    mean_x, mean_y = (mean(groups, np.where(is_pair, each, np.nan)) for each in (xs, ys))
    dx, dy = (np.where(is_pair, each - groups.spread(middle), 0) for each, middle in ((xs, mean_x), (ys, mean_y)))
    return mean_x, mean_y, np.where(np.abs(dx) > slack(xs), dx, 0), dy


@offer("x x", "number", Reach.SUMMARY, words=Text("наклон прямой {1} от {0}", "slope of {1} against {0}"))
def slope(groups: Groups, xs: Array, ys: Array) -> Array:
    """The slope of the least-squares line of the second value against the first; unknown if the first never changes."""
    _, _, dx, dy = _centred(groups, xs, ys)
    spread = _total(groups, dx * dx)
    return np.asarray(_total(groups, dx * dy) / np.where(spread > 0, spread, np.nan))


@offer("x x", "x", Reach.SUMMARY, words=Text("отрезок прямой {1} от {0}", "intercept of {1} against {0}"))
def intercept(groups: Groups, xs: Array, ys: Array) -> Array:
    """Where that line meets the axis of the second value."""
    mean_x, mean_y, _, _ = _centred(groups, xs, ys)
    return np.asarray(mean_y - slope(groups, xs, ys) * mean_x)
