"""A plot that has no prescribed scale, laid out for reports/drawing/chart.html."""

from dataclasses import dataclass, field

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.output import labels
from grunt_rules.output.drawing import paths
from grunt_rules.output.drawing.marks import MARKS
from grunt_rules.output.drawing.scales import Scale
from grunt_rules.output.plots.canvas import Canvas, Trace
from grunt_rules.text.bilingual import NOTHING, Text

WIDTH, HEIGHT = 504, 350  # px: two stand side by side on a wide screen
ACROSS, UP = (56, 490), (318, 18)  # px, the ends of the axes
MOST_NAMED = 14  # curves in a legend


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    text: Text | str
    style: str
    anchor: str = "start"


@dataclass
class Chart:
    across: Scale
    up: Scale
    captions: tuple[Text, Text]
    traces: list[Trace] = field(default_factory=list)  # the later are drawn over the earlier
    labels: list[Label] = field(default_factory=list)
    tips: list[tuple[float, float, Text]] = field(default_factory=list)
    has_grid: bool = True
    note: Text = NOTHING
    kind, size = "chart", (WIDTH, HEIGHT)

    @property
    def legend(self) -> list[Trace]:
        return list({each.name: each for each in self.traces if each.name}.values())

    def place(self, x: Array, y: Array) -> tuple[Array, Array]:
        return self.across.places(x), self.up.places(y)


def signs(canvas: Canvas, x: Array, y: Array) -> list[Trace]:
    """On the rows that have findings, at these places."""
    marked = {MARKS[level]: np.flatnonzero(canvas.marks == level) for level in sorted(MARKS)}
    traces = (Trace(kind, labels.KINDS[kind], signs=paths.corners(x[at], y[at])) for kind, at in marked.items())
    return [each for each in traces if each.signs]
