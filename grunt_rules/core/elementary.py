"""Functions of one row's values."""

import numpy as np

from grunt_rules.core.function import Array, offer, slack
from grunt_rules.text.bilingual import Text

_MOST_DECIMALS = 6  # a value with more was computed, not written


def _abs_bounds(value: tuple[Array, Array]) -> tuple[Array, Array]:
    low, high = value
    return np.maximum(np.maximum(low, -high), 0), np.maximum(-low, high)


@offer("x", "x", bounds=_abs_bounds, words=Text.same("|{0}|"))
def abs_(value: Array) -> Array:
    """The value without its sign."""
    return np.asarray(np.abs(value))


@offer("ordered ordered", "ordered", rising=True, words=Text.same("min({all})"))
def lesser(first: Array, second: Array) -> Array:
    """The smaller of two values."""
    return np.asarray(np.minimum(first, second))


@offer("ordered ordered", "ordered", rising=True, words=Text.same("max({all})"))
def greater(first: Array, second: Array) -> Array:
    """The larger of two values."""
    return np.asarray(np.maximum(first, second))


@offer("x x", "x", rising=True, words=Text("{0} с округлением до {1}", "{0} rounded to {1}"))
def round_(value: Array, step: Array) -> Array:
    """The nearest multiple of the step, halves up."""
    steps = value / step
    return np.asarray(np.round(np.floor(steps + 0.5 + slack(steps)) * step, 12))


@offer("number", "number", rising=True, words=Text("{0} с округлением вверх", "{0} rounded up"))
def ceiling(value: Array) -> Array:
    """The least whole number that is not below the value."""
    return np.asarray(np.ceil(value - slack(value)))


@offer("number", "number", rising=True, words=Text.same("√{0}"))
def sqrt(value: Array) -> Array:
    """The square root."""
    return np.asarray(np.sqrt(value))


@offer("x x", "x", words=Text.same("√({0}² + {1}²)"))
def hypot(first: Array, second: Array) -> Array:
    """The distance across two offsets at right angles."""
    return np.asarray(np.hypot(first, second))


@offer(
    "x x y x y",
    "y",
    words=Text(
        "интерполяция при {0} между точками ({1}; {2}) и ({3}; {4})",
        "interpolation at {0} between ({1}; {2}) and ({3}; {4})",
    ),
)
def between(at: Array, start: Array, start_value: Array, end: Array, end_value: Array) -> Array:
    """A value read on the straight line between two points of a table."""
    return np.asarray(start_value + (end_value - start_value) * (at - start) / (end - start))


@offer("x", "x", repeats=True, rising=True, words=Text("среднее из ({all})", "mean of ({all})"))
def average(*values: Array) -> Array:
    """The mean of those of the values that are known."""
    stacked = np.array(np.broadcast_arrays(*values))
    return np.asarray(np.nansum(stacked, axis=0) / (~np.isnan(stacked)).sum(axis=0))


@offer("x", "x", repeats=True, rising=True, words=Text("наибольшее из ({all})", "greatest of ({all})"))
def greatest(*values: Array) -> Array:
    """The largest of those of the values that are known."""
    return np.asarray(np.fmax.reduce(np.array(np.broadcast_arrays(*values))))


def _widened(value: tuple[Array, Array], margin: tuple[Array, Array]) -> tuple[Array, Array]:
    return value[0] - margin[1], value[1] + margin[1]


@offer("x x", "x", bounds=_widened, words=Text.same("{0} ± {1}"))
def roughly(value: Array, margin: Array) -> Array:
    """The value itself; wherever rounding is allowed for, it may also be off by the margin."""
    return np.where(np.isnan(margin), np.nan, value)


@offer("x", "x", repeats=True, words=Text("размах значений ({all})", "range of ({all})"))
def scatter(*values: Array) -> Array:
    """The largest of the values less the smallest; unknown unless two are known."""
    stacked = np.array(np.broadcast_arrays(*values))
    return np.where((~np.isnan(stacked)).sum(axis=0) > 1, np.fmax.reduce(stacked) - np.fmin.reduce(stacked), np.nan)


@offer("number", "number", rising=True, words=Text.same("ln {0}"))
def ln(value: Array) -> Array:
    """The natural logarithm."""
    return np.asarray(np.log(np.where(value > 0, value, np.nan)))


@offer("°", "number", rising=True, words=Text("tg {0}", "tan {0}"))
def tan(angle: Array) -> Array:
    """The tangent of an angle short of a right one."""
    return np.asarray(np.tan(np.radians(np.where(np.abs(angle) < 90, angle, np.nan))))


@offer("number", "°", rising=True, words=Text("arctg {0}", "arctan {0}"))
def atan(value: Array) -> Array:
    """The angle with this tangent."""
    return np.asarray(np.degrees(np.arctan(value)))


@offer("x", "x", words=Text("последний разряд {0}", "the last digit of {0}"))
def last_digit(value: Array) -> Array:
    """What the value's last digit is worth: 0.01 for 1.95. It is 1 for any whole number."""
    steps = 10.0 ** -np.arange(_MOST_DECIMALS + 1)
    multiples = np.asarray(value)[..., None] / steps
    is_whole = np.abs(multiples - np.round(multiples)) <= slack(multiples)
    is_whole[..., -1] = True
    return np.where(np.isnan(value), np.nan, steps[is_whole.argmax(axis=-1)])


@offer("x number x", "x", words=Text("половина последнего разряда {0}", "half the last digit of {0}"))
def half_digit(value: Array, scale: Array, coarsest: Array) -> Array:
    """Half the last digit of a value that was written so many times smaller. No digit counts as above the coarsest."""
    return np.asarray(np.minimum(last_digit(value / scale) * scale, coarsest) / 2)
