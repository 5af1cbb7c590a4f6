"""Calibration curves by least squares. None of them is read beyond the readings that it was fitted to."""

from collections.abc import Callable

import numpy as np

from grunt_rules.core.function import Array, Reach, offer, slack
from grunt_rules.text.bilingual import Text

_MOST_PASSES = 100


def _fit(terms: Callable[..., list[Array]], known: list[Array], values: Array) -> Callable[..., Array]:
    """The terms come in order of importance, and as many are used as the points can fix with one to spare."""
    usable = np.isfinite([values, *known]).all(axis=0)
    known, values = [each[usable] for each in known], values[usable]
    if len(np.unique(known[0])) < 2:
        return lambda *at: np.full(len(at[0]), np.nan)
    centres, scales = [each.mean() for each in known], [np.ptp(each) or 1.0 for each in known]

    def design(at: list[Array]) -> Array:
        return np.column_stack(terms(*((each - c) / s for each, c, s in zip(at, centres, scales, strict=True))))

    matrix, used = design(known), list[int]()
    for column in range(matrix.shape[1]):
        if len(used) < max(len(values) - 1, 2) and np.linalg.matrix_rank(matrix[:, [*used, column]], 1e-6) > len(used):
            used.append(column)
    weights = np.linalg.lstsq(matrix[:, used], values, rcond=None)[0]
    low, high = known[0].min(), known[0].max()

    def read(*at: Array) -> Array:
        inside = (at[0] >= low - slack(low)) & (at[0] <= high + slack(high))
        return np.where(inside, design(list(at))[:, used] @ weights, np.nan)

    return read


@offer(
    "x y",
    "y",
    Reach.CURVE,
    at="x",
    words=Text("{1} по градуировочной кривой при {2}", "{1} on the calibration curve at {2}"),
)
def log_curve(readings: Array, values: Array, at: Array) -> Array:
    """A parabola in the logarithm of the reading."""
    return _fit(lambda x: [np.ones(len(x)), x, x**2], [np.log(readings)], values)(np.log(at))


def _family(readings: Array, members: Array, values: Array) -> Callable[..., Array]:
    return _fit(lambda x, z: [np.ones(len(x)), x, z, x**2, x * z], [readings, members], values)


@offer(
    "number x y",
    "y",
    Reach.CURVE,
    at="number x",
    words=Text(
        "{2} по семейству градуировочных кривых при {3} и {4}", "{2} on the family of calibration curves at {3} and {4}"
    ),
)
def family_curve(readings: Array, members: Array, values: Array, at: Array, member: Array) -> Array:
    """A family of parabolas in the reading, which shift and tilt evenly with a second quantity."""
    return _family(readings, members, values)(at, member)


@offer(
    "number x number",
    "number",
    Reach.CURVE,
    at="number x x number",
    words=Text(
        "{2} подбором по градуировочным кривым при {3} и {4}", "{2} solved from the calibration curves at {3} and {4}"
    ),
)
def family_solved(
    readings: Array, members: Array, values: Array, at: Array, total: Array, weight: Array, tolerance: Array
) -> Array:
    """The same family, where the member is itself `total − weight · value`.

    Starts from the middle member and repeats until two passes differ by no more than the tolerance.
    """
    read = _family(readings, members, values)
    current = read(at, np.full(len(at), np.nansum(members) / max(np.isfinite(members).sum(), 1)))
    result = np.full(len(at), np.nan)
    for _ in range(_MOST_PASSES):
        following = read(at, total - weight * current)
        result = np.where(np.isnan(result) & (np.abs(following - current) <= tolerance), following, result)
        if not (np.isnan(result) & np.isfinite(following)).any():
            break
        current = following
    return result
