"""From values to places in a drawing."""

from dataclasses import dataclass

from grunt_rules.text.bilingual import Text, number


@dataclass(frozen=True)
class Scale:
    marked: list[float]  # round values, the first and last of which are its ends
    start: float  # px
    end: float

    @classmethod
    def over(cls, low: float, high: float, start: float, end: float, steps: int = 4) -> "Scale":
        from matplotlib.ticker import MaxNLocator

        margin = 0 if high - low > abs(high) * 1e-4 else abs(high) / 20 or 1  # equal values still need a scale
        marked = MaxNLocator(steps, steps=[1, 2, 5, 10]).tick_values(low - margin if low else low, high + margin)
        return cls([round(float(each), 12) for each in marked], start, end)

    def __call__(self, value: float) -> float:
        low, high = self.marked[0], self.marked[-1]
        return round(self.start + (float(value) - low) / ((high - low) or 1) * (self.end - self.start), 1)

    @property
    def ticks(self) -> list[tuple[float, Text]]:
        return [(self(each), number(each)) for each in self.marked]


def spread(places: list[float], gap: float, end: float) -> list[float]:
    """Rising places moved apart, so that labels at them do not overlap and none is past the end."""
    moved: list[float] = []
    for place in places:
        moved.append(max(place, moved[-1] + gap) if moved else place)
    return [round(min(place, end - gap * (len(moved) - 1 - index)), 1) for index, place in enumerate(moved)]
