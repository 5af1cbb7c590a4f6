"""The plots that the packs declare, with the findings marked on them, laid out for reports/drawing/figure.html."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from grunt_rules.core.arrays import full, part, rows_where
from grunt_rules.core.function import Array
from grunt_rules.findings.notation import citation
from grunt_rules.findings.run import Run
from grunt_rules.language import nodes
from grunt_rules.language.model import YES, Plot
from grunt_rules.output.drawing.marks import marks_of
from grunt_rules.output.plots import across, curves, profile
from grunt_rules.output.plots.canvas import Canvas
from grunt_rules.output.plots.chart import Chart
from grunt_rules.text.bilingual import NOTHING, Text, join

_MOST_OF_A_KIND = 300
_CUT = Text("показаны первые {n} из {all}", "the first {n} of {all} are shown")
_DRAW: dict[str, Callable[[Canvas], Chart | profile.Profile | None]] = {
    "down": profile.draw,
    "across": across.draw,
    "pairs": curves.pairs,
    "grading": curves.grading,
}


@dataclass(frozen=True)
class Figure:
    title: Text
    caption: Text
    picture: Chart | profile.Profile
    fields: set[tuple[str, str]]


def figures(run: Run) -> Iterator[Figure]:
    for plot in (each for each in run.book.plots if run.size(each.table)):
        parts, marks = _parts(run, plot), marks_of(run, plot.table)
        drawn = (node for layer in plot.layers for node in layer.values)
        fields = {(plot.table.name, node.quantity.name) for node in drawn if isinstance(node, nodes.Reference)}
        cut = _CUT.format(n=_MOST_OF_A_KIND, all=len(parts)) if len(parts) > _MOST_OF_A_KIND else NOTHING
        for rows in parts[:_MOST_OF_A_KIND]:
            if picture := _DRAW[plot.layers[0].role](Canvas(run, plot, rows, marks[rows])):
                title = join(", ", filter(None, [plot.title, _subject(run, plot, int(rows[0]))]))
                yield Figure(
                    title, join("; ", filter(None, [citation(plot.source), picture.note, cut])), picture, fields
                )


def _parts(run: Run, plot: Plot) -> list[Array]:
    """The rows of a figure for each parent, or for each value of `by`."""
    table, rows = plot.table, run.rows_in_order(plot.table)
    if plot.when:
        rows = rows[rows_where(part(run.column(plot.when), rows) == YES, len(rows))]
    owners = full(
        run.column(plot.by) if plot.by else run.parent_rows(table) if table.parent else np.array(0), run.size(table)
    )
    rows = rows[np.argsort(owners[rows], kind="stable")]
    return np.split(rows, np.flatnonzero(np.diff(owners[rows])) + 1) if len(rows) else []


def _subject(run: Run, plot: Plot, row: int) -> Text:
    table = plot.table
    names = (
        [plot.by.quantity.name] if isinstance(plot.by, nodes.Reference) else table.identity[:1] if table.parent else []
    )
    return run.subject(table, row, names) if names else NOTHING
