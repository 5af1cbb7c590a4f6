"""Plots that have a curve for each row."""

import numpy as np

from grunt_rules.core.arrays import is_absent
from grunt_rules.core.function import Array
from grunt_rules.findings.notation import symbol
from grunt_rules.language import nodes
from grunt_rules.language.nodes import convert
from grunt_rules.output import labels
from grunt_rules.output.drawing import paths
from grunt_rules.output.drawing.marks import MARKS
from grunt_rules.output.drawing.scales import Scale, drawable, extent
from grunt_rules.output.plots.canvas import INKS, Canvas, Trace, ink
from grunt_rules.output.plots.chart import ACROSS, MOST_NAMED, UP, Chart, signs
from grunt_rules.text.bilingual import NOTHING, Text, join

_MOST_CURVES = 400
_MANNERS = ("", "square", "dashed")  # they tell apart curves of one ink
_LEVEL = np.array([0.6, 1.1])  # where a level is drawn, in shares of the last position


def pairs(canvas: Canvas) -> Chart | None:
    """Through pairs of a position and a value."""
    layer = canvas.plot.layers[0]
    columns = [
        convert(canvas.values(layer, at), node.type, layer.values[at % 2].type) for at, node in enumerate(layer.values)
    ]
    x, y = np.array(columns[::2]), np.array(columns[1::2])
    is_known = np.isfinite(x + y)
    drawn = np.flatnonzero(is_known.any(axis=0))
    if not len(drawn):
        return None
    shown = np.sort(canvas.worst_first(drawn)[:_MOST_CURVES])
    levels = [(each.values[0], canvas.values(each)) for each in canvas.layers("level")]
    reach = x[is_known].max() * _LEVEL
    chart = Chart(
        Scale.between(*extent(x[is_known], *([reach] if levels else [])), *ACROSS),
        Scale.between(*extent(y[is_known], *(heights[shown] for _, heights in levels)), *UP),
        (join(", ", filter(None, [layer.label, layer.values[0].type.unit.label])), layer.values[1].type.unit.label),
        note=_cut(Text("кривых: {n} из {all}", "{n} of {all} curves"), shown, drawn),
    )
    x, y = chart.place(x, y)
    for order, at in enumerate(shown.tolist()):
        name = _position(canvas, at) if len(shown) <= MOST_NAMED else NOTHING
        name = name if name or order else canvas.plot.table.label
        style = f"{ink(order)} {_MANNERS[order // INKS % len(_MANNERS)]}".strip()
        places = x[:, at], y[:, at]
        chart.traces.append(Trace(style, name, paths.line(*places), paths.dots(*places), tip=canvas.tip(at)))
    for node, heights in levels:
        lines = [paths.line(*chart.place(reach, heights[[at, at]])) for at in shown]
        chart.traces += [Trace(f"{ink(order)} dotted", line=line) for order, line in enumerate(lines) if line]
        if any(lines):
            name = symbol(node.quantity) if isinstance(node, nodes.Reference) else Text("Уровень", "Level")
            chart.traces.append(Trace(f"{ink(-1)} dotted", name))
    first = is_known.argmax(axis=0), np.arange(len(canvas.rows))
    chart.traces += signs(canvas, x[first], y[first])
    return chart


def _position(canvas: Canvas, index: int) -> Text:
    """A reading's depth or time."""
    table, row = canvas.plot.table, int(canvas.rows[index])
    if not table.along:
        return NOTHING
    along = table.quantities[table.along]
    return canvas.run.display(row).amount(canvas.run.values(along)[row], along.type)


def grading(canvas: Canvas) -> Chart | None:
    node = canvas.plot.layers[0].values[0]
    curves = canvas.run.column(node)
    if is_absent(curves):
        return None
    is_sieve = drawable(curves.sizes) > 0
    sizes, finer = curves.sizes[is_sieve], 100 - drawable(curves.coarser[canvas.rows][:, is_sieve])
    sieved = np.flatnonzero(np.isfinite(finer).sum(axis=1) > 1)
    if not len(sieved):
        return None
    shown = canvas.worst_first(sieved)[:_MOST_CURVES][::-1]
    chart = Chart(
        Scale.logarithmic(sizes, *ACROSS),
        Scale.between(-2, 102, *UP),
        (
            Text("Размер частиц, ", "Particle size, ") + node.type.across.label,
            Text("Содержание более мелких частиц, %", "Finer, %"),
        ),
        note=_cut(Text("проб: {n} из {all}", "{n} of {all} samples"), shown, sieved),
    )
    x, heights = chart.place(sizes, finer[shown])
    for at, y in zip(shown.tolist(), heights, strict=True):
        is_used = np.isfinite(y)  # a sieve that a sample did not go through is no gap in its curve
        kind = MARKS.get(canvas.marks[at])
        style, name, opacity = (kind, labels.KINDS[kind], 1) if kind else (ink(0), canvas.plot.table.label, 0.6)
        chart.traces.append(Trace(style, name, paths.line(x[is_used], y[is_used]), tip=canvas.tip(at), opacity=opacity))
    return chart


def _cut(note: Text, shown: Array, every: Array) -> Text:
    return note.format(n=len(shown), all=len(every)) if len(shown) < len(every) else NOTHING
