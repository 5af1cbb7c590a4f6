"""One value for a group of rows."""

import numpy as np

from grunt_rules.core.function import Array, Groups, Reach, offer


def _total(groups: Groups, values: Array) -> Array:
    return np.add.reduceat(values, groups.starts, dtype=float)


@offer("", "number", Reach.SUMMARY, empty=0)
def count(groups: Groups) -> Array:
    """How many rows there are."""
    return groups.sizes.astype(float)


@offer("truth", "truth", Reach.SUMMARY, empty=-1)
def any_(groups: Groups, truths: Array) -> Array:
    """Whether the condition holds in some row."""
    return np.maximum.reduceat(truths, groups.starts)


@offer("truth", "truth", Reach.SUMMARY, empty=1)
def all_(groups: Groups, truths: Array) -> Array:
    """Whether the condition holds in every row."""
    return np.minimum.reduceat(truths, groups.starts)


@offer("ordered", "ordered", Reach.SUMMARY, rising=True)
def min_(groups: Groups, values: Array) -> Array:
    """The smallest of the known values."""
    return np.fmin.reduceat(values, groups.starts)


@offer("ordered", "ordered", Reach.SUMMARY, rising=True)
def max_(groups: Groups, values: Array) -> Array:
    """The largest of the known values."""
    return np.fmax.reduceat(values, groups.starts)


@offer("x", "x", Reach.SUMMARY, rising=True)
def mean(groups: Groups, values: Array) -> Array:
    """The mean of the known values."""
    known = ~np.isnan(values)
    return np.asarray(_total(groups, np.where(known, values, 0)) / _total(groups, known))


@offer("any", "any", Reach.SUMMARY, rising=True)
def first(groups: Groups, values: Array) -> Array:
    """The value in the first row, known or not."""
    return np.asarray(values[groups.starts])


@offer("any", "any", Reach.SUMMARY, rising=True)
def last(groups: Groups, values: Array) -> Array:
    """The value in the last row, known or not."""
    return np.asarray(values[groups.starts + groups.sizes - 1])
