"""A value for each row, from the rows before or after it."""

import numpy as np

from grunt_rules.core.function import Array, Groups, Reach, offer, unknown_like
from grunt_rules.text.bilingual import Text


@offer(
    "any", "any", Reach.WINDOW, rising=True, shifts=True, words=Text("{0} в предыдущей строке", "{0} in the row before")
)
def previous(groups: Groups, values: Array) -> Array:
    """The value in the row before. A check that needs it does not apply to the first row."""
    shifted = np.roll(values, 1)
    shifted[groups.starts] = unknown_like(values)
    return shifted


@offer(
    "any truth",
    "any",
    Reach.WINDOW,
    words=Text("{0} в ближайшей подходящей строке выше", "{0} in the nearest suitable row above"),
)
def from_above(groups: Groups, values: Array, marked: Array) -> Array:
    """The value in the nearest marked row, this one or one before it."""
    source = np.maximum.accumulate(np.where(marked > 0, np.arange(len(values)), -1))
    return np.where(source >= groups.spread(groups.starts), values[source], unknown_like(values))


@offer(
    "any truth",
    "any",
    Reach.WINDOW,
    rising=True,
    words=Text("{0} в ближайшей подходящей строке ниже", "{0} in the nearest suitable row below"),
)
def from_below(groups: Groups, values: Array, marked: Array) -> Array:
    """The value in the nearest marked row, this one or one after it."""
    reverse = Groups((len(values) - groups.starts - groups.sizes)[::-1], groups.sizes[::-1])
    return from_above(reverse, values[::-1], marked[::-1])[::-1]


@offer("x", "x", Reach.WINDOW, rising=True, words=Text("сумма {0} нарастающим итогом", "running sum of {0}"))
def running_sum(groups: Groups, values: Array) -> Array:
    """The sum down to this row; unknown from the first unknown value on."""
    return np.concatenate([np.cumsum(values[rows]) for rows in groups.slices()])


@offer(
    "x",
    "x",
    Reach.WINDOW,
    rising=True,
    words=Text("наибольшее значение {0} до этой строки", "largest {0} down to this row"),
)
def running_max(groups: Groups, values: Array) -> Array:
    """The largest known value down to this row."""
    return np.concatenate([np.fmax.accumulate(values[rows]) for rows in groups.slices()])


@offer(
    "truth x",
    "x",
    Reach.WINDOW,
    words=Text("протяжённость по {1} участка, где {0}", "extent in {1} of the stretch where {0}"),
)
def run_length(groups: Groups, holds: Array, position: Array) -> Array:
    """How far the unbroken run of rows where a condition holds reaches; zero where it does not hold."""
    inside = holds > 0
    breaks = np.diff(inside, prepend=False)
    breaks[groups.starts] = True
    starts = np.flatnonzero(breaks)
    reach = np.fmax.reduceat(position, starts) - np.fmin.reduceat(position, starts)
    return np.where(inside, reach[np.cumsum(breaks) - 1], 0.0)


@offer(
    "x number",
    "number",
    Reach.WINDOW,
    words=Text("номер участка с близкими значениями {0}", "number of the stretch of like {0}"),
)
def stretches(groups: Groups, values: Array, jump: Array) -> Array:
    """Numbers the stretches of like values.

    A new one begins where two values in a row are more than `jump` times above or below the stretch's mean,
    so that a lone spike does not begin one.
    """
    numbers = np.full(len(values), np.nan)
    for rows in groups.slices():
        known = rows.start + np.flatnonzero(~np.isnan(values[rows]))
        series, ratio = values[known].tolist(), float(jump[rows.start])
        number, total, count = 1, 0.0, 0
        for index, value in enumerate(series):
            pair = series[index : index + 2]
            if count and (min(pair) * count > total * ratio or max(pair) * count * ratio < total):
                number, total, count = number + 1, 0.0, 0
            numbers[known[index]], total, count = number, total + value, count + 1
    return numbers
