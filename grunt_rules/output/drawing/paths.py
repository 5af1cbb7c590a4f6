"""Places, in px, as the data of SVG paths. A point of which either place is missing is not drawn."""

import numpy as np

from grunt_rules.core.function import Array

_CROWD = 1000  # points; past this they hide one another
_CELL = 3  # px, less than a dot is wide: in a crowd one point stands for all in such a square


def line(x: Array, y: Array) -> str:
    """It breaks at a missing point."""
    is_known = ~np.isnan(x + y)
    is_first = is_known & ~np.append(False, is_known[:-1])
    has_moved = (np.diff(x, prepend=np.nan) != 0) | (np.diff(y, prepend=np.nan) != 0)
    kept = is_known & has_moved
    points = zip(is_first[kept].tolist(), x[kept].tolist(), y[kept].tolist(), strict=True)
    return "".join([f"M{x:g} {y:g}h0" if first else f"L{x:g} {y:g}" for first, x, y in points])


def stairs(x: Array, y: Array) -> tuple[Array, Array]:
    """The corners of a line on which each `x` holds from the `y` before it down to its own."""
    return np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]


def dots(x: Array, y: Array) -> str:
    """Strokes of no length, which their caps make into dots."""
    return "".join(f"M{place}h0" for place in _distinct(x, y))


def lone_dots(x: Array, y: Array) -> str:
    """The points that have a gap on each side, where a line shows next to nothing."""
    is_missing = np.concatenate([[True], np.isnan(x + y), [True]])
    is_lone = is_missing[:-2] & is_missing[2:]
    return dots(x[is_lone], y[is_lone])


def corners(x: Array, y: Array) -> str:
    """A path that is not drawn itself, but has a marker at each corner."""
    places = _distinct(x, y)
    return f"M{' '.join(places)}h0" if places else ""


def _distinct(x: Array, y: Array) -> list[str]:
    points = (x + 1j * y)[~np.isnan(x + y)]
    if len(points) > _CROWD:
        points = points[np.unique((points / _CELL).round(), return_index=True)[1]].round()
    return [f"{each.real:g} {each.imag:g}" for each in np.unique(points).tolist()]
