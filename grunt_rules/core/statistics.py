"""Gross errors in a sample of values.

Which value is the next to be tested does not depend on the criterion, so the values are ranked here
and the criterion stays a table in the rules.
"""

from collections import deque
from statistics import NormalDist

import numpy as np

from grunt_rules.core.function import Array, Groups, Reach, offer, slack
from grunt_rules.text.bilingual import Text

_FEWEST_TO_SCATTER = 3  # a line passes through any two points


def _peeled(groups: Groups, values: Array) -> tuple[Array, Array]:
    """All groups take each step together, so there are only as many steps as the largest has values."""
    remaining, scores = np.full(len(values), np.nan), np.full(len(values), np.nan)
    order = groups.sorting(values)
    counts = np.add.reduceat(~np.isnan(values), groups.starts, dtype=np.intp)
    largest_first = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    counts, low = counts[largest_first], groups.starts[largest_first]
    high, ordered = low + counts - 1, values[order]
    middles = ordered[low + counts // 2]
    sums, squares = _sums_from_the_middle(ordered, low, counts)
    for step in range(counts[0] if len(counts) else 0):
        going = np.searchsorted(-counts, -step)
        low, high, middle, count = low[:going], high[:going], middles[:going], counts[:going] - step
        least, most = ordered[low] - middle, ordered[high] - middle
        mean = (sums[high] - sums[low] + least) / count
        variance = (squares[high] - squares[low] + least * least - count * mean * mean) / np.maximum(count - 1, 1)
        at_top = most - mean >= mean - least
        is_spread = (variance > 0) & (most - least > 1e-9 * np.abs(middle))
        taken = order[np.where(at_top, high, low)]
        distance = np.abs(np.where(at_top, most, least) - mean)
        remaining[taken], scores[taken] = count, is_spread * distance / np.sqrt(np.where(is_spread, variance, 1))
        low, high = low + ~at_top, high - at_top
    return remaining, scores


def _sums_from_the_middle(ordered: Array, starts: Array, counts: Array) -> tuple[Array, Array]:
    """Running sums of the distances from each group's middle, and of their squares, up to each value.

    They are taken outwards, so that a wild value leaves no rounding behind when it goes. The largest group comes first.
    """
    sums, squares, middles = np.zeros(len(ordered)), np.zeros(len(ordered)), starts + counts // 2
    below, above = -(counts // 2), -((counts - 1) // 2)
    for step in range(1, counts[0] // 2 + 1 if len(counts) else 0):
        middle = middles[: np.searchsorted(above, -step, "right")]
        up, distance = middle + step, ordered[middle + step] - ordered[middle]
        sums[up], squares[up] = sums[up - 1] + distance, squares[up - 1] + distance**2
        middle = middles[: np.searchsorted(below, -step, "right")]
        down, distance = middle - step, ordered[middle - step + 1] - ordered[middle]
        sums[down], squares[down] = sums[down + 1] - distance, squares[down + 1] - distance**2
    return sums, squares


@offer(
    "x",
    "number",
    Reach.WINDOW,
    prepare=_peeled,
    words=Text(
        "число значений после исключения более далёких от среднего",
        "number of values left once those further from the mean are removed",
    ),
)
def left_when_extreme(left: Array, scores: Array) -> Array:
    """If the value furthest from the mean is removed again and again: how many are left when it is this one's turn."""
    return left


@offer(
    "x",
    "number",
    Reach.WINDOW,
    prepare=_peeled,
    words=Text("нормированное отклонение {0} от среднего", "standardised distance of {0} from the mean"),
)
def score_when_extreme(left: Array, scores: Array) -> Array:
    """And how many standard deviations it then lies from the mean."""
    return scores


class _Series:
    """Values that are taken away one by one, in any order."""

    def __init__(self, values: Array) -> None:
        known = np.flatnonzero(~np.isnan(values))
        self._order = deque(known[np.argsort(values[known], kind="stable")].tolist())
        middle = values[self._order[len(known) // 2]] if len(known) else 0
        self._values = dict(zip(known.tolist(), (values[known] - middle).tolist(), strict=True))
        self._sum, self._squares = sum(self._values.values()), sum(each**2 for each in self._values.values())
        self._noise = float(slack(middle))

    def ends(self) -> list[int]:
        return [self._order[0], self._order[-1]] if self._values else []

    def score(self, row: int) -> float:
        if row not in self._values:
            return np.nan
        count, (low, high) = len(self._values), (self._values[each] for each in self.ends())
        variance = (self._squares - self._sum**2 / count) / max(count - 1, 1)
        is_spread = variance > 0 and high - low > self._noise
        return float(abs(self._values[row] - self._sum / count) / variance**0.5) if is_spread else 0.0

    def remove(self, row: int) -> None:
        value = self._values.pop(row, 0.0)
        self._sum, self._squares = self._sum - value, self._squares - value**2
        while self._order and self._order[0] not in self._values:
            self._order.popleft()
        while self._order and self._order[-1] not in self._values:
            self._order.pop()


def _peeled_in_pairs(groups: Groups, firsts: Array, seconds: Array) -> tuple[Array, Array]:
    remaining, scores = np.full(len(firsts), np.nan), np.full(len(firsts), np.nan)
    for rows in groups.slices():
        both = _Series(firsts[rows]), _Series(seconds[rows])
        for count in range(np.count_nonzero(~(np.isnan(firsts[rows]) & np.isnan(seconds[rows]))), 0, -1):
            _, row = max((series.score(end), end) for series in both for end in series.ends())
            remaining[rows.start + row], scores[rows.start + row] = count, both[0].score(row)
            for series in both:
                series.remove(row)
    return remaining, scores


@offer(
    "x y",
    "number",
    Reach.WINDOW,
    prepare=_peeled_in_pairs,
    words=Text(
        "число пар после исключения более далёких от средних",
        "number of pairs left once those further from the means are removed",
    ),
)
def left_when_pair_extreme(left: Array, scores: Array) -> Array:
    """Like `left_when_extreme`, for pairs: the one with the most extreme value of either kind goes whole."""
    return left


@offer(
    "x y",
    "number",
    Reach.WINDOW,
    prepare=_peeled_in_pairs,
    words=Text("нормированное отклонение {0} от среднего", "standardised distance of {0} from the mean"),
)
def score_when_pair_extreme(left: Array, scores: Array) -> Array:
    """And how many standard deviations the pair's first value then lies from its mean."""
    return scores


def _line_scores(xs: Array, ys: Array) -> Array:
    dx = xs - xs.mean()
    if len(xs) < _FEWEST_TO_SCATTER or np.ptp(xs) <= slack(xs[0]):
        return np.zeros(len(xs))
    slope = dx @ ys / (dx @ dx)
    intercept, freedom = ys.mean() - slope * xs.mean(), len(xs) - 2
    if intercept < 0:
        slope, intercept, freedom = xs @ ys / (xs @ xs), 0, len(xs) - 1
    distances = np.abs(ys - intercept - slope * xs)
    deviation = np.sqrt(distances @ distances / freedom)
    return np.asarray(distances / deviation) if deviation > slack(ys.max()) else np.zeros(len(xs))


def _peeled_off_line(groups: Groups, xs: Array, ys: Array) -> tuple[Array, Array]:
    remaining, scores = np.full(len(xs), np.nan), np.full(len(xs), np.nan)
    for rows in groups.slices():
        kept = rows.start + np.flatnonzero(~np.isnan(xs[rows] + ys[rows]))
        while len(kept):
            found = _line_scores(xs[kept], ys[kept])
            worst = found.argmax()
            remaining[kept[worst]], scores[kept[worst]] = len(kept), found[worst]
            kept = np.delete(kept, worst)
    return remaining, scores


@offer(
    "x y",
    "number",
    Reach.WINDOW,
    prepare=_peeled_off_line,
    words=Text(
        "число точек после исключения более далёких от прямой",
        "number of points left once those further from the line are removed",
    ),
)
def left_when_off_line(left: Array, scores: Array) -> Array:
    """Like `left_when_extreme`, about the least-squares line, which is put through the origin if it passes below."""
    return left


@offer(
    "x y",
    "number",
    Reach.WINDOW,
    prepare=_peeled_off_line,
    words=Text("нормированное отклонение {1} от прямой", "standardised distance of {1} from the line"),
)
def score_when_off_line(left: Array, scores: Array) -> Array:
    """And how many standard deviations the point then lies from the line."""
    return scores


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
