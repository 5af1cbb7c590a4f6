"""The classes of two classifications behind a plot: the first divides it into strips, and the second each strip."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from grunt_rules.findings.run import Run
from grunt_rules.language import nodes
from grunt_rules.language.model import Layer, Node, Quantity, Range
from grunt_rules.output.drawing.scales import Scale
from grunt_rules.output.plots.canvas import Trace
from grunt_rules.output.plots.chart import Chart, Label
from grunt_rules.text.bilingual import Text

_OPEN_CLASS = 0.3  # of the range of the limits: the room for a class that has no outer limit
_LOWEST, _NARROWEST = 11, 44  # px, of a class that has room for its name

_Class = tuple[Range, float, set[float] | None]  # an interval, its term, and the strips' terms that it is for
_Limits = tuple[float, float]


@dataclass(frozen=True)
class Bands:
    strips: list[_Class]
    bands: list[_Class]
    strip_names: dict[float, Text]
    band_names: dict[float, Text]

    def widened(self, wide: _Limits, high: _Limits) -> tuple[_Limits, _Limits]:
        """To show every class, but nothing left of zero unless a point is there."""
        left, right = _widened(wide, self.strips)
        return (max(left, min(wide[0], 0)), right), _widened(high, self.bands)

    def draw(self, chart: Chart) -> None:
        boxes = []
        for strip, term, _ in self.strips:
            left, right = _ends(strip, chart.across)
            own = [(band, name) for band, name, within in self.bands if within is None or term in within]
            for band, name in own:
                bottom, top = _ends(band, chart.up)
                boxes.append(f"M{left} {top}H{right}V{bottom}H{left}z")
                if bottom - top >= _LOWEST and right - left >= _NARROWEST:
                    chart.labels.append(Label(round(left + 3, 1), round(top + 9, 1), self.band_names[name], "band"))
            if own and right - left >= _NARROWEST:
                middle = round((left + right) / 2, 1)
                chart.labels.append(Label(middle, chart.up.end - 5, self.strip_names[term], "strip", "middle"))
        if boxes:
            chart.traces.append(Trace("limits", Text("Границы классов", "Class limits"), "".join(boxes)))
            chart.has_grid = False


def of(run: Run, layer: Layer, x: Node, y: Node) -> Bands | None:
    columns, rows = layer.values[0], layer.values[-1]
    if not (
        isinstance(columns, nodes.Reference)
        and isinstance(rows, nodes.Reference)
        and isinstance(x, nodes.Reference)
        and isinstance(y, nodes.Reference)
    ):
        return None
    strips = list(_classes(columns.quantity.formula, x.quantity))
    bands = list(_classes(rows.quantity.formula, y.quantity))
    display = run.display()
    strip_names = {term: display.plain(term, columns.type) for _, term, _ in strips}
    return Bands(strips, bands, strip_names, {term: display.plain(term, rows.type) for _, term, _ in bands})


def _classes(node: Node | None, about: Quantity, within: set[float] | None = None) -> Iterator[_Class]:
    """A classification's plain intervals of one quantity."""
    for case in node.cases if isinstance(node, nodes.Cases) else []:
        test = case.condition
        if isinstance(case.value, nodes.Cases):
            first = next((each for each in test.walk() if isinstance(each, nodes.Among)), None) if test else None
            yield from _classes(
                case.value,
                about,
                {each.value for each in first.options if isinstance(each, nodes.Constant)} if first else None,
            )
        elif (
            isinstance(test, nodes.Within)
            and isinstance(case.value, nodes.Constant)
            and (found := test.constant_range())
        ):
            yield from [(found, case.value.value, within)] * (
                isinstance(test.value, nodes.Reference) and test.value.quantity is about
            )


def _widened(limits: _Limits, classes: list[_Class]) -> _Limits:
    ends = [end for each, _, _ in classes for end in (each.low, each.high) if np.isfinite(end)] or list(limits)
    margin = (max(ends) - min(ends)) * _OPEN_CLASS
    return min(limits[0], min(ends) - margin), max(limits[1], max(ends) + margin)


def _ends(interval: Range, scale: Scale) -> _Limits:
    return scale(max(interval.low, scale.low)), scale(min(interval.high, scale.high))
