"""One quantity against another, with the curves that were fitted to them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from grunt_rules.core.arrays import full, part
from grunt_rules.core.function import Array
from grunt_rules.findings.notation import with_unit
from grunt_rules.language.model import YES, Layer
from grunt_rules.language.nodes import convert, curve_of
from grunt_rules.output.drawing import paths
from grunt_rules.output.drawing.scales import Scale, drawable, extent
from grunt_rules.output.plots import bands
from grunt_rules.output.plots.canvas import Canvas, Trace, heading, ink
from grunt_rules.output.plots.chart import ACROSS, MOST_NAMED, UP, WIDTH, Chart, Label, signs
from grunt_rules.text.bilingual import Text, number

_MOST_TIPS = 1000  # past this the points hide one another, and each tooltip weighs as much as ten points
_MOST_LABELS = 12
_MOST_OPAQUE = 200  # points; more are paler, so that the signs of findings stand out among them
_CURVE_POINTS = 80
_LETTER = 5  # px, about the width of one in a label


def draw(canvas: Canvas) -> Chart | None:
    frame = canvas.plot.layers[0]
    x = canvas.values(frame)
    series = [
        (layer, y) for layer in canvas.layers("line", "dots") if np.isfinite(x + (y := canvas.values(layer))).any()
    ]
    if not series:
        return None
    grid = np.linspace(np.nanmin(x), np.nanmax(x), _CURVE_POINTS)
    curves = [each for layer in canvas.layers("curve") for each in _curves(canvas, layer, grid)]
    wide, high = extent(x), extent(*(y for _, y in [*series, *curves]))
    axes = frame.values[0], series[0][0].values[0]
    classes = [found for layer in canvas.layers("bands") if (found := bands.of(canvas.run, layer, *axes))]
    for each in classes:
        wide, high = each.widened(wide, high)

    chart = Chart(Scale.between(*wide, *ACROSS), Scale.between(*high, *UP), (heading(axes[0]), heading(axes[1])))
    for each in classes:
        each.draw(chart)
    chart.traces += [replace(trace, line=paths.line(*chart.place(grid, y))) for trace, y in curves]
    for index, (layer, y) in enumerate(series):
        places = chart.place(x, y)
        name = heading(layer.values[0]) if len(series) > 1 else canvas.plot.table.label
        line = paths.line(*places) if layer.role == "line" else ""
        plain = paths.dots(*(each[canvas.marks == 0] for each in places))
        if line or plain:
            chart.traces.append(Trace(ink(index), name, line, plain, opacity=0.7 if len(x) > _MOST_OPAQUE else 1))
        chart.traces += signs(canvas, *places)
        _name_points(canvas, chart, *places, _MOST_TIPS // len(series))
    return chart


def _name_points(canvas: Canvas, chart: Chart, x: Array, y: Array, most: int) -> None:
    """Those with findings come first."""
    drawn = np.flatnonzero(np.isfinite(x + y))
    chart.tips += [(float(x[at]), float(y[at]), canvas.tip(at)) for at in canvas.worst_first(drawn)[:most][::-1]]
    if len(drawn) > most:
        chart.note = Text(
            "подсказки есть у {n} точек из {all}, прежде всего у точек с замечаниями",
            "{n} of {all} points have a tooltip, those with findings first",
        ).format(n=most, all=len(drawn))
    labelled = drawn if len(drawn) <= _MOST_LABELS else drawn[canvas.marks[drawn] > 0]
    for at in labelled if len(labelled) <= _MOST_LABELS else []:
        if key := canvas.key(at):
            shift, anchor = (4, "start") if x[at] + 4 + _LETTER * len(key) < WIDTH else (-4, "end")
            chart.labels.append(Label(round(x[at] + shift, 1), round(y[at] - 4, 1), key, "name", anchor))


def _curves(canvas: Canvas, layer: Layer, grid: Array) -> Iterator[tuple[Trace, Array]]:
    """The same function that the rules call, read along the whole axis."""
    node, run = curve_of(layer.values[0]), canvas.run
    assert node
    rows = canvas.rows[part(run.column(node.where), canvas.rows) == YES] if node.where else canvas.rows
    if not len(rows):
        return
    known = [
        part(convert(run.column(each), each.type, unit), rows)
        for each, unit in zip(node.arguments, node.units, strict=False)
    ]
    members: list[tuple[Trace, list[Array]]] = [(Trace("ink1", Text("Расчётная кривая", "Fitted curve")), [])]
    if len(node.at) > 1:
        family, members = _family(drawable(known[1]), layer.scale or 1), []
        for index, value in enumerate(family):
            name = run.display().formula(node.at[-1]) + " = " + with_unit(number(round(value, 9)), node.units[-1])
            shade = round(0.25 + 0.75 * (index + 1) / len(family), 2)
            members.append((Trace("family", name, opacity=shade), [np.full(len(grid), value)]))
    for trace, member in members:
        with np.errstate(all="ignore"):
            y = drawable(convert(node.function.apply(*known, grid, *member), node.type, layer.values[0].type))
        if np.isfinite(y).any():
            yield trace, full(y, len(grid))


def _family(values: Array, step: float) -> list[float]:
    """The multiples of the step that take in the values."""
    if np.isnan(values).all():
        return []
    first, last = int(np.floor(np.nanmin(values) / step)), int(np.ceil(np.nanmax(values) / step))
    return [each * step for each in range(first, last + 1)[:MOST_NAMED]]
