"""Of several honest ways to a number, the one that comes nearest to what someone states."""

from itertools import combinations
from math import comb

import numpy as np

from grunt_rules.core.function import Array, Reach, offer
from grunt_rules.text.bilingual import Text

_MOST_CHOICES = 20_000  # more lie so close together that anything between the extreme ones is within reach


def _nearest(options: Array, targets: Array) -> Array:
    """The options lie along the first axis."""
    distances = np.abs(options - targets)
    best = np.where(np.isnan(distances), np.inf, distances).argmin(axis=0)
    chosen = np.take_along_axis(np.broadcast_to(options, distances.shape), np.asarray(best)[None], axis=0)[0]
    return np.where(np.isnan(targets), np.nan, chosen)


@offer("x", "x", repeats=True, words=Text("ближайшее к {0} из ({rest})", "nearest to {0} of ({rest})"))
def nearest(*values: Array) -> Array:
    """Of the known values after the first, the one nearest to the first."""
    target, *options = np.broadcast_arrays(*values, np.nan)
    return _nearest(np.array(options), target)


@offer("x", "x", Reach.CURVE, at="x", words=Text("ближайшее к {1} значение {0}", "the {0} nearest to {1}"))
def nearest_value(values: Array, targets: Array) -> Array:
    """Of the rows' known values, the one nearest to a target."""
    return _nearest(values[:, None], targets)


def _choices(values: Array, count: int) -> tuple[Array, Array, bool]:
    """The means and deviations of choices of so many values, and whether these are all the choices."""
    middle, size = values.mean(), len(values)
    powers = np.sort(values - middle)[:, None] ** np.array([1, 2])
    fewer = min(count, size - count)
    if is_all := comb(size, fewer) <= _MOST_CHOICES:
        picked = powers[np.array(list(combinations(range(size), fewer)), np.intp)].sum(axis=1)
        sums = picked if fewer == count else powers.sum(axis=0) - picked
    else:
        # The extremes of both are among the runs of neighbours, if a run may wrap round the ends.
        running = np.cumsum(np.concatenate([np.zeros((1, 2)), powers, powers]), axis=0)
        sums = running[count : count + size] - running[:size]
    variances = (sums[:, 1] - sums[:, 0] ** 2 / count) / (count - 1 or np.nan)
    return middle + sums[:, 0] / count, np.sqrt(np.maximum(variances, 0)), is_all


def _within_reach(values: Array, target: float, fewest: float, most: float, of_deviations: bool) -> float:
    values = values[~np.isnan(values)]
    if np.isnan(target) or not 1 <= fewest <= most <= len(values):
        return np.nan
    options = [np.nan]
    for count in range(int(fewest), int(most) + 1):
        means, deviations, is_all = _choices(values, count)
        reached = deviations if of_deviations else means
        options.append(float(_nearest(reached, np.array(target)) if is_all else np.clip(target, *_ends(reached))))
        if options[-1] == target:
            break
    return float(_nearest(np.array(options), np.array(target)))


def _ends(values: Array) -> tuple[float, float]:
    return values.min(), values.max()


@offer(
    "x",
    "x",
    Reach.CURVE,
    at="x number number",
    words=Text(
        "ближайшее к {1} среднее {0} (значений оставлено не менее {2} и не более {3})",
        "the mean of {0} nearest to {1} with {2} to {3} values kept",
    ),
)
def nearest_mean(values: Array, targets: Array, fewest: Array, most: Array) -> Array:
    """The mean nearest to a target that any choice of values gives, of the fewest to the most that may be kept."""
    asked = zip(targets, fewest, most, strict=True)
    return np.array([_within_reach(values, *each, of_deviations=False) for each in asked])


@offer(
    "x",
    "x",
    Reach.CURVE,
    at="x number",
    words=Text(
        "ближайшее к {1} среднеквадратическое отклонение {0} при числе оставленных значений {2}",
        "the standard deviation of {0} nearest to {1} with {2} values kept",
    ),
)
def nearest_deviation(values: Array, targets: Array, counts: Array) -> Array:
    """The standard deviation nearest to a target that any choice of so many values gives."""
    asked = zip(targets, counts, counts, strict=True)
    return np.array([_within_reach(values, *each, of_deviations=True) for each in asked])
