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
from grunt_rules.language.model import YES, Layer, Node, Plot
from grunt_rules.output import labels
from grunt_rules.output.plots.inline import TIP
from grunt_rules.output.plots.marks import MARKS, shortened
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
_MOST_TIPS = 2000  # past this the points hide one another
_MOST_LABELS = 12
_LONGEST_LABEL = 16


class Canvas:
    def __init__(self, run: Run, plot: Plot, rows: Array, marks: Array) -> None:
        self.run, self.plot, self.rows, self.marks = run, plot, rows, marks
        self.figure = Figure(figsize=(17 * CM, 9.5 * CM))
        self.numbers = FuncFormatter(lambda value, _: number(round(value, 9))(run.lang))
        self.tips: list[str] = []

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

    def tip(self, index: int) -> str:
        """A link that becomes a tooltip, naming one of the figure's rows."""
        row = int(self.rows[index])
        self.tips.append(self.say(self.run.subject(self.plot.table, row, []) or self.plot.table.label))
        return f"{TIP}{len(self.tips) - 1}"

    def key(self, index: int) -> str:
        """A row's own short name, if rows of its table have one."""
        table = self.plot.table
        if not table.key or table.parent:
            return ""
        key = table.quantities[table.key]
        code = self.run.values(key)[self.rows[index]]
        return shortened(self.say(self.run.display().plain(code, key.type)), _LONGEST_LABEL) if code else ""

    def name_points(self, axes: Axes, across: Array, up: Array) -> None:
        """Those with findings come first."""
        drawn = np.flatnonzero(np.isfinite(across + up))
        named = drawn[np.argsort(-self.marks[drawn], kind="stable")][:_MOST_TIPS][::-1]
        targets = axes.scatter(across[named], up[named], s=40, color="white", alpha=0.01, linewidths=0, zorder=9)
        targets.set_urls([self.tip(each) for each in named])
        labelled = drawn if len(drawn) <= _MOST_LABELS else drawn[self.marks[drawn] > 0]
        for each in labelled if len(labelled) <= _MOST_LABELS else []:
            axes.annotate(self.key(each), (across[each], up[each]), (3, 3), textcoords="offset points", fontsize=6)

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
