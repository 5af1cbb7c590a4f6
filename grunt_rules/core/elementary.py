"""Functions of one row's values."""

import numpy as np

from grunt_rules.core.function import Array, offer, slack


def _abs_bounds(value: tuple[Array, Array]) -> tuple[Array, Array]:
    low, high = value
    return np.maximum(np.maximum(low, -high), 0), np.maximum(-low, high)


@offer("x", "x", bounds=_abs_bounds)
def abs_(value: Array) -> Array:
    """The value without its sign."""
    return np.asarray(np.abs(value))


@offer("ordered ordered", "ordered", rising=True)
def lesser(first: Array, second: Array) -> Array:
    """The smaller of two values."""
    return np.asarray(np.minimum(first, second))


@offer("ordered ordered", "ordered", rising=True)
def greater(first: Array, second: Array) -> Array:
    """The larger of two values."""
    return np.asarray(np.maximum(first, second))


@offer("x x", "x", rising=True)
def round_(value: Array, step: Array) -> Array:
    """The nearest multiple of the step, halves up."""
    steps = value / step
    return np.asarray(np.round(np.floor(steps + 0.5 + slack(steps)) * step, 12))
