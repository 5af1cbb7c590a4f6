"""What every plot shares: its rows, their values, their names and their findings."""

from dataclasses import dataclass

import numpy as np

from grunt_rules.core.arrays import part
from grunt_rules.core.function import Array
from grunt_rules.findings.run import Run
from grunt_rules.language import nodes
from grunt_rules.language.model import YES, Layer, Node, Plot
from grunt_rules.output import labels
from grunt_rules.output.drawing.scales import drawable
from grunt_rules.text.bilingual import NOTHING, Text, shortened

INKS = 5  # the style sheet's classes ink0, ink1 …
_LONGEST_LABEL = 16


@dataclass(frozen=True)
class Trace:
    style: str  # its classes in the style sheet
    name: Text = NOTHING  # in the legend
    line: str = ""  # the data of a path, as are the next two
    dots: str = ""
    signs: str = ""  # of the kind of finding that is its style
    tip: Text = NOTHING
    opacity: float = 1


def ink(index: int) -> str:
    return f"ink{index % INKS}"


def heading(node: Node) -> Text:
    return labels.heading(node.quantity) if isinstance(node, nodes.Reference) else NOTHING


@dataclass(frozen=True)
class Canvas:
    run: Run
    plot: Plot
    rows: Array
    marks: Array  # of these rows

    def layers(self, *roles: str) -> list[Layer]:
        return [each for each in self.plot.layers if each.role in roles]

    def values(self, layer: Layer, index: int = 0) -> Array:
        column = self.run.column
        values = part(column(layer.values[index]), self.rows)
        if values.dtype.kind != "f":
            return values
        shown = part(column(layer.where), self.rows) == YES if layer.where else True
        return np.where(shown, drawable(values), np.nan)

    def tip(self, index: int) -> Text:
        """It names one of the figure's rows."""
        return self.run.subject(self.plot.table, int(self.rows[index]), []) or self.plot.table.label

    def key(self, index: int) -> str:
        """A row's own short name, if rows of its table have one."""
        table = self.plot.table
        if not table.key or table.parent:
            return ""
        key = table.quantities[table.key]
        code = self.run.values(key)[self.rows[index]]
        return shortened(self.run.display().plain(code, key.type)(self.run.lang), _LONGEST_LABEL) if code else ""

    def worst_first(self, indices: Array) -> Array:
        return np.asarray(indices[np.argsort(-self.marks[indices], kind="stable")])
