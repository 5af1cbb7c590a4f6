"""From values to places in a drawing."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.text.bilingual import Text, number

_LARGEST = 1e12  # no measurement is so large, and no scale could be drawn to it
_FINEST = 1e-10  # nor are two measurements so close
_ALIKE = 1e-4  # of their size: the labels of a narrower scale would all read the same
_LONGEST_LABEL = 1e6  # from here on a label has a power of ten, so as to fit between its neighbours
_FAR = 1e4  # px: well out of any drawing, and still a place that a browser can draw to
_MARGIN = 0.05  # of the values' range, so that no point is on the frame
_LABEL_WIDTH = 30  # px


def drawable(values: Array) -> Array:
    """What no scale could hold is missing."""
    return np.where(np.abs(values) < _LARGEST, values, np.nan)


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    start: float  # px, the place of `low`
    end: float
    marked: list[float]
    is_logarithmic: bool = False

    @classmethod
    def over(cls, low: float, high: float, start: float, end: float, steps: int = 4) -> "Scale":
        """It ends at round values."""
        marked = _round_values(*_apart(low, high), steps)
        return cls(marked[0], marked[-1], start, end, marked)

    @classmethod
    def between(cls, low: float, high: float, start: float, end: float, steps: int = 10) -> "Scale":
        """It ends just where it is told to."""
        low, high = _apart(low, high)
        return cls(low, high, start, end, [each for each in _round_values(low, high, steps) if low <= each <= high])

    @classmethod
    def logarithmic(cls, values: Array, start: float, end: float) -> "Scale":
        """Marked at as many of the positive values as have room for a label."""
        values = np.unique(values)
        scale = cls(float(values[0]) * 0.8, float(values[-1]) * 1.25, start, end, [], is_logarithmic=True)
        for value in values.tolist():
            if not scale.marked or abs(scale(value) - scale(scale.marked[-1])) >= _LABEL_WIDTH:
                scale.marked.append(value)
        return scale

    def places(self, values: Array | np.float64) -> Array:
        low, high = self.low, self.high
        if self.is_logarithmic:
            values, low, high = np.log(values), math.log(low), math.log(high)
        places = self.start + (values - low) / (high - low) * (self.end - self.start)
        return np.asarray(np.minimum(np.maximum(places, -_FAR), _FAR).round(1))

    def __call__(self, value: float) -> float:
        return float(self.places(np.float64(value)))

    @cached_property
    def ticks(self) -> list[tuple[float, Text]]:
        return list(zip(self.places(np.array(self.marked)).tolist(), map(_label, self.marked), strict=True))

    @property
    def notches(self) -> list[float]:
        """The places of 1, 2 … 9 in each decade, by which a logarithmic scale is known and read."""
        if not self.is_logarithmic:
            return []
        decades = np.arange(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)))
        values = np.outer(10.0**decades, np.arange(1, 10)).ravel()
        return list(self.places(values[(values >= self.low) & (values <= self.high)]).tolist())


def extent(*values: Array) -> tuple[float, float]:
    """The least and the greatest of those that are known, with a margin."""
    every = np.concatenate([each.ravel() for each in values])
    low, high = float(np.nanmin(every)), float(np.nanmax(every))
    return low - (high - low) * _MARGIN, high + (high - low) * _MARGIN


def _apart(low: float, high: float) -> tuple[float, float]:
    """Equal values still need a scale."""
    if high - low > max(abs(high) * _ALIKE, _FINEST):
        return low, high
    margin = abs(high) * _MARGIN if abs(high) * _MARGIN > _FINEST else 1
    return low - margin if low else low, high + margin


def _round_values(low: float, high: float, steps: int) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten, which take in both ends in about so many steps."""
    least = (high - low) / steps
    power = math.floor(math.log10(least))
    step = next(each for each in (1, 2, 5, 10) if each >= round(least / 10.0**power, 9)) * 10.0**power
    first, last = math.floor(round(low / step, 9)), math.ceil(round(high / step, 9))
    return [round(each * step, -power) for each in range(first, last + 1)]


def _label(value: float) -> Text:
    if abs(value) < _LONGEST_LABEL:
        return number(value)
    digits, _, power = f"{value:e}".partition("e")
    return number(float(digits)) + f"e{int(power)}"


def spread(places: list[float], gap: float, end: float) -> list[float]:
    """Rising places moved apart, so that labels at them do not overlap and none is past the end."""
    moved: list[float] = []
    for place in places:
        moved.append(max(place, moved[-1] + gap) if moved else place)
    return [round(min(place, end - gap * (len(moved) - 1 - index)), 1) for index, place in enumerate(moved)]
