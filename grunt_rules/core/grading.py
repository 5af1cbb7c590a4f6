"""Grain curves: how much of a sample is coarser than each size."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from grunt_rules.core.function import Array, offer, slack
from grunt_rules.text.bilingual import Text

Band = tuple[float, float]  # from, to; 0 and infinity for the open ends
WHOLE = 100.0


@dataclass(frozen=True)
class Distribution:
    sizes: Array  # falling
    coarser: Array  # per cent, a row a sample and a column a size; NaN where it was not sieved at that size
    total: Array  # the sum of the fractions; NaN when only cumulative shares were given
    error: float = 0.0  # what rounding may have added to a cumulative share
    ndim = 1

    def __getitem__(self, rows: Array) -> "Distribution":
        return Distribution(self.sizes, self.coarser[rows], self.total[rows], self.error)


def from_bands(count: int, sieve_sets: list[tuple[Array, Mapping[Band, Array]]], step: float) -> Distribution:
    """Each sieve set comes with the rows that it is for, and their share in each band."""
    sizes = sorted({end for _, bands in sieve_sets for band in bands for end in band} - {0, np.inf}, reverse=True)
    coarser, total = np.full((count, len(sizes)), np.nan), np.full(count, np.nan)
    for rows, bands in sieve_sets:
        cumulative = _cumulative(bands)
        total[rows] = cumulative.pop(0.0, np.nan)
        for size, shares in cumulative.items():
            coarser[rows, sizes.index(size)] = shares
    # Half a step in each fraction, and about half of the fractions lie above a given size.
    return Distribution(np.array(sizes), coarser, total, step * max(len(sizes), 2) / 4)


def _cumulative(bands: Mapping[Band, Array]) -> dict[float, Array]:
    if all(high == np.inf for _, high in bands):
        return {low: shares for (low, _), shares in bands.items()}
    if all(low == 0 for low, _ in bands):
        return {high: WHOLE - shares for (_, high), shares in bands.items()}
    blank = {band: np.isnan(shares) for band, shares in bands.items()}
    sieved = ~np.all(list(blank.values()), axis=0)

    def inside(inner: Band, outer: Band) -> bool:
        return inner != outer and outer[0] <= inner[0] and inner[1] <= outer[1]

    # A band that holds others is a subtotal. It counts only where it is filled in and they are not.
    stands_in = {
        band: ~blank[band] & np.all([blank[other] for other in bands if inside(other, band)], axis=0) for band in bands
    }
    edges = sorted({0.0, *(end for band in bands for end in band)}, reverse=True)
    cumulative = {edges[0]: np.where(sieved, 0.0, np.nan)}
    for above, edge in pairwise(edges):
        shares = cumulative[above]
        for band in bands:
            if band[0] == edge:
                shares = np.where(stands_in[band], cumulative[band[1]] + bands[band], shares)
        for band in bands:
            if band[0] < edge < band[1]:
                shares = np.where(stands_in[band], np.nan, shares)
        cumulative[edge] = shares
    cumulative.pop(np.inf, None)
    return cumulative


@offer(
    "x y",
    "distribution",
    repeats=True,
    words=Text("гранулометрическая кривая по точкам ({all})", "grain curve through ({all})"),
)
def sieved(*sizes_and_shares: Array) -> Distribution | Array:
    """A grain curve from pairs of a size and the per cent coarser than it."""
    sizes = np.array([float(size.flat[0]) for size in sizes_and_shares[::2]])
    shares = np.broadcast_arrays(*sizes_and_shares[1::2])
    if not shares[0].ndim:
        return np.array(np.nan)
    order = np.argsort(-sizes)
    return Distribution(sizes[order], np.column_stack(shares)[:, order], np.full(len(shares[0]), np.nan))


def _between(curve: Distribution, is_above: Array) -> tuple[Array, Array, Array, Array]:
    """The size and share at the last sieve that is above and at the first that is not; NaN where there is none."""
    known, rows = ~np.isnan(curve.coarser), np.arange(len(curve.coarser))
    above, below = known & is_above, known & ~is_above
    upper, lower = len(curve.sizes) - 1 - above[:, ::-1].argmax(axis=1), below.argmax(axis=1)
    has_upper, has_lower = np.where(above.any(axis=1), 1, np.nan), np.where(below.any(axis=1), 1, np.nan)
    return (
        curve.sizes[upper] * has_upper,
        curve.coarser[rows, upper] * has_upper,
        curve.sizes[lower] * has_lower,
        curve.coarser[rows, lower] * has_lower,
    )


def _around(curve: Distribution, size: Array) -> tuple[Array, Array, Array, Array]:
    return _between(curve, curve.sizes > (size + slack(size))[..., None])


def _coarser_bounds(curves: tuple[Distribution, Distribution], sizes: tuple[Array, Array]) -> tuple[Array, Array]:
    curve, size = curves[0], sizes[0]
    _, upper_share, _, lower_share = _around(curve, size)
    value, interpolated = coarser_than(curve, size), is_interpolated(curve, size) > 0
    return np.where(interpolated, upper_share, value) - curve.error, np.where(
        interpolated, lower_share, value
    ) + curve.error


@offer(
    "distribution x", "y", bounds=_coarser_bounds, words=Text("содержание частиц крупнее {1}", "share coarser than {1}")
)
def coarser_than(curve: Distribution, size: Array) -> Array:
    """The share coarser than a size: log-linear between two sieves, and never extrapolated."""
    upper_size, upper_share, lower_size, lower_share = _around(curve, size)
    share = upper_share + (lower_share - upper_share) * np.log(upper_size / size) / np.log(upper_size / lower_size)
    share = np.where(np.isclose(lower_size, size) | (lower_share == 0), lower_share, share)
    # Nothing passed the finest sieve, so everything is coarser than any finer size.
    return np.where(np.isnan(lower_size) & (upper_share >= np.fmin(curve.total, WHOLE) - 1e-9), upper_share, share)


@offer(
    "distribution x",
    "truth",
    words=Text("содержание частиц крупнее {1} найдено интерполяцией", "the share coarser than {1} is interpolated"),
)
def is_interpolated(curve: Distribution, size: Array) -> Array:
    """Whether the share at a size had to be read between two sieves."""
    _, upper_share, lower_size, lower_share = _around(curve, size)
    return np.where(~np.isclose(lower_size, size) & (lower_share > upper_share), 1, -1).astype(np.int8)


def _size_bounds(curves: tuple[Distribution, Distribution], shares: tuple[Array, Array]) -> tuple[Array, Array]:
    curve, share = curves[0], shares[0]
    value = size_at(curve, share)
    return np.fmin(size_at(curve, share - curve.error), value), np.fmax(size_at(curve, share + curve.error), value)


@offer(
    "distribution y",
    "x",
    bounds=_size_bounds,
    words=Text("диаметр, мельче которого {1} частиц", "size that {1} is finer than"),
)
def size_at(curve: Distribution, finer_share: Array) -> Array:
    """The size that a given share of the sample is finer than: log-linear, and never extrapolated."""
    wanted = WHOLE - finer_share
    is_above = curve.coarser < (wanted - slack(wanted))[..., None]
    upper_size, upper_share, lower_size, lower_share = _between(curve, is_above)
    size = upper_size * (lower_size / upper_size) ** ((wanted - upper_share) / (lower_share - upper_share))
    return np.where(np.isclose(lower_share, wanted), lower_size, size)


def _total_bounds(curves: tuple[Distribution, Distribution]) -> tuple[Array, Array]:
    return curves[0].total - 2 * curves[0].error, curves[0].total + 2 * curves[0].error


@offer("distribution", "y", bounds=_total_bounds, words=Text("сумма фракций", "sum of the fractions"))
def total(curve: Distribution) -> Array:
    """The sum of all fractions."""
    return curve.total


@offer("distribution", "number", words=Text("число фракций", "number of fractions"))
def fraction_count(curve: Distribution) -> Array:
    """How many fractions are above zero; unknown when only cumulative shares were given."""
    reached = np.fmax.accumulate(np.column_stack([np.zeros(len(curve.total)), curve.coarser, curve.total]), axis=1)
    return np.where(np.isnan(curve.total), np.nan, (np.diff(reached, axis=1) > slack(np.array(WHOLE))).sum(axis=1))
