"""What every plot shares: its values, its style, and the marks of findings."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from grunt_rules.core.arrays import part
from grunt_rules.core.function import Array
from grunt_rules.findings.run import Run
from grunt_rules.language import nodes
from grunt_rules.language.model import YES, Layer, Node, Plot, Table
from grunt_rules.output import labels
from grunt_rules.text.bilingual import NOTHING, Text, number

CM = 1 / 2.54
STYLE: Any = {
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Segoe UI", "Arial"],
    "font.size": 7.5,
    "text.parse_math": False,  # "$" in a user's text is a dollar
    "svg.fonttype": "none",
    "svg.hashsalt": "grunt",
    "axes.edgecolor": "#5b6670",
    "axes.linewidth": 0.6,
    "grid.color": "#dde2e6",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
}
INKS = ("#17456b", "#8a5a14", "#2f7050", "#6a4a8c", "#5b6670")
# By the worst finding in a row: its name, colour, marker and hatching, so that colour is never the only sign.
MARKS = {2: ("error", "#b3261e", "X", "xxx"), 1: ("warning", "#b26a00", "^", "///")}


def marks_of(run: Run, table: Table) -> Array:
    marks = np.zeros(run.size(table), int)
    for level in sorted(MARKS):
        for batch in (each for each in run.batches if each.check.table is table and each.kind == MARKS[level][0]):
            marks[batch.rows] = level
    return marks


class Canvas:
    def __init__(self, run: Run, plot: Plot, rows: Array, marks: Array) -> None:
        self.run, self.plot, self.rows, self.marks = run, plot, rows, marks
        self.figure = Figure(figsize=(17 * CM, 9.5 * CM))
        self.numbers = FuncFormatter(lambda value, _: number(round(value, 9))(run.lang))

    def layers(self, *roles: str) -> list[Layer]:
        return [each for each in self.plot.layers if each.role in roles]

    def values(self, layer: Layer, index: int = 0) -> Array:
        column = self.run.column
        values = part(column(layer.values[index]), self.rows)
        if values.dtype.kind != "f":
            return values
        shown = part(column(layer.where), self.rows) == YES if layer.where else True
        return np.where(shown & (np.abs(values) < 1e12), values, np.nan)

    def say(self, text: Text) -> str:
        return text(self.run.lang)

    def label(self, node: Node) -> str:
        return self.say(labels.heading(node.quantity) if isinstance(node, nodes.Reference) else NOTHING)

    def chart(self, across: str, up: str) -> Axes:
        axes = self.figure.add_axes((0.09, 0.13, 0.68, 0.83))
        axes.set(xlabel=across, ylabel=up, axisbelow=True)
        axes.grid()
        axes.xaxis.set_major_formatter(self.numbers)
        axes.yaxis.set_major_formatter(self.numbers)
        return axes

    def mark(self, axes: Axes, across: Array, up: Array) -> None:
        for level, (kind, colour, marker, _) in MARKS.items():
            if (found := (self.marks == level) & ~np.isnan(across + up)).any():
                axes.plot(
                    across[found],
                    up[found],
                    marker,
                    color=colour,
                    markersize=5,
                    label=self.say(labels.KINDS[kind]),
                    zorder=3 + level,
                )

    @staticmethod
    def legend(axes: Axes) -> None:
        if axes.get_legend_handles_labels()[1]:
            axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1))
