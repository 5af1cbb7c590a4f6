"""Gross errors in a sample of values.

Which value is the next to be tested does not depend on the criterion, so the values are ranked here
and the criterion stays a table in the rules.
"""

from statistics import NormalDist

import numpy as np

from grunt_rules.core.function import Array, Groups, Reach, offer
from grunt_rules.text.bilingual import Text


def _peeled(groups: Groups, values: Array) -> tuple[Array, Array]:
    remaining, scores = np.full(len(values), np.nan), np.full(len(values), np.nan)
    for rows in groups.slices():
        known = rows.start + np.flatnonzero(~np.isnan(values[rows]))
        order = known[np.argsort(values[known], kind="stable")]
        if not len(order):
            continue
        # Sums taken outwards from the middle, so that a wild value leaves no rounding behind when it goes.
        middle = len(order) // 2
        ordered = values[order] - values[order[middle]]
        sums, squares = (
            np.concatenate([-np.cumsum(each[:middle][::-1])[::-1], [0], np.cumsum(each[middle:])]).tolist()
            for each in (ordered, ordered**2)
        )
        series, low, high = ordered.tolist(), 0, len(order) - 1
        taken, found = [], []
        for count in range(len(order), 0, -1):
            mean = (sums[high + 1] - sums[low]) / count
            variance = (squares[high + 1] - squares[low] - count * mean * mean) / max(count - 1, 1)
            at_top = series[high] - mean >= mean - series[low]
            is_spread = variance > 0 and series[high] - series[low] > 1e-9 * abs(values[order[middle]])
            taken.append(high if at_top else low)
            found.append(abs(series[taken[-1]] - mean) / variance**0.5 if is_spread else 0.0)
            low, high = low + (not at_top), high - at_top
        remaining[order[taken]], scores[order[taken]] = np.arange(len(order), 0, -1), found
    return remaining, scores


@offer(
    "x",
    "number",
    Reach.WINDOW,
    words=Text(
        "число значений после исключения более далёких от среднего",
        "number of values left once those further from the mean are removed",
    ),
)
def left_when_extreme(groups: Groups, values: Array) -> Array:
    """If the value furthest from the mean is removed again and again: how many are left when it is this one's turn."""
    return _peeled(groups, values)[0]


@offer(
    "x",
    "number",
    Reach.WINDOW,
    words=Text("нормированное отклонение {0} от среднего", "standardised distance of {0} from the mean"),
)
def score_when_extreme(groups: Groups, values: Array) -> Array:
    """And how many standard deviations it then lies from the mean."""
    return _peeled(groups, values)[1]


@offer("number", "number", words=Text("квантиль нормального распределения уровня {0}", "normal quantile at {0}"))
def normal_quantile(probability: Array) -> Array:
    """The value that a standard normal variable stays below with this probability."""
    distinct, positions = np.unique(probability, return_inverse=True)
    found = [NormalDist().inv_cdf(each) if 0 < each < 1 else np.nan for each in distinct.tolist()]
    return np.array(found)[positions].reshape(np.shape(probability))


@offer(
    "number number",
    "number",
    words=Text(
        "критерий Граббса при числе значений {0} и уровне значимости {1}",
        "Grubbs' critical value for {0} values at significance {1}",
    ),
)
def grubbs(count: Array, significance: Array) -> Array:
    """Grubbs' two-sided critical value. Student's quantile is by Fisher's series: within 0.001 from 20 values up."""
    z, freedom = normal_quantile(1 - significance / (2 * count)), count - 2
    t = (
        z
        + (z**3 + z) / (4 * freedom)
        + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)
        + (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / (384 * freedom**3)
    )
    return np.asarray((count - 1) * t / np.sqrt(count * (freedom + t**2)))
