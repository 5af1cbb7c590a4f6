"""The plots that the packs declare, as SVG, with the findings marked on them."""

import threading
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from io import StringIO

import numpy as np

from grunt_rules.core.arrays import full, part, rows_where
from grunt_rules.core.function import Array
from grunt_rules.findings.notation import citation
from grunt_rules.findings.run import Run
from grunt_rules.language import nodes
from grunt_rules.language.model import YES, Plot
from grunt_rules.output.plots.inline import inline
from grunt_rules.output.plots.marks import marks_of
from grunt_rules.text.bilingual import NOTHING, Text, join, printable

_MOST_OF_A_KIND = 300
_DRAWING = threading.Lock()  # matplotlib keeps its style in one place for all threads


@dataclass(frozen=True)
class Drawing:
    title: Text
    caption: Text
    svg: bytes
    fields: set[tuple[str, str]]
    tips: list[str]

    def markup(self, number: int) -> str:
        """To stand inside a page, where alone its tooltips show. `number` sets it apart from the page's others."""
        return inline(self.svg.decode(), self.tips, f"plot{number}-")


def figures(run: Run) -> Iterator[Drawing]:
    wanted = [(plot, list(_parts(run, plot))) for plot in run.book.plots if run.size(plot.table)]
    if not wanted:
        return
    import matplotlib

    from grunt_rules.output.plots import charts, profile
    from grunt_rules.output.plots.canvas import STYLE, Canvas

    draw = {"down": profile.draw, "across": charts.across, "pairs": charts.pairs, "grading": charts.grading}
    for plot, parts in wanted:
        marks = marks_of(run, plot.table)
        drawn = (node for layer in plot.layers for node in layer.values)
        fields = {(plot.table.name, node.quantity.name) for node in drawn if isinstance(node, nodes.Reference)}
        cut = Text("показаны первые {n} из {all}", "the first {n} of {all} are shown").format(
            n=_MOST_OF_A_KIND, all=len(parts)
        )
        for subject, rows in parts[:_MOST_OF_A_KIND]:
            with (
                _DRAWING,
                matplotlib.rc_context(STYLE),
                np.errstate(all="ignore"),
                warnings.catch_warnings(action="ignore"),
            ):
                canvas = Canvas(run, plot, rows, marks[rows])
                if (scale := draw[plot.layers[0].role](canvas)) is None:
                    continue
                canvas.figure.savefig(stream := StringIO(), format="svg", metadata={"Date": None, "Creator": None})
            caption = join(
                "; ", filter(None, [citation(plot.source), scale, cut if len(parts) > _MOST_OF_A_KIND else NOTHING])
            )
            yield Drawing(
                join(", ", filter(None, [plot.title, subject])),
                caption,
                printable(stream.getvalue()).encode(),
                fields,
                canvas.tips,
            )


def _parts(run: Run, plot: Plot) -> Iterator[tuple[Text, Array]]:
    """A figure for each parent, or for each value of `by`."""
    table, rows = plot.table, run.rows_in_order(plot.table)
    if plot.when:
        rows = rows[rows_where(part(run.column(plot.when), rows) == YES, len(rows))]
    owners = full(
        run.column(plot.by) if plot.by else run.parent_rows(table) if table.parent else np.array(0), run.size(table)
    )
    rows = rows[np.argsort(owners[rows], kind="stable")]
    names = (
        [plot.by.quantity.name] if isinstance(plot.by, nodes.Reference) else table.identity[:1] if table.parent else []
    )
    for members in np.split(rows, np.flatnonzero(np.diff(owners[rows])) + 1) if len(rows) else []:
        yield run.subject(table, int(members[0]), names) if names else NOTHING, members
