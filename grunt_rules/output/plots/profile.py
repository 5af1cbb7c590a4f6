"""A profile down the depth, at the scale that its standard prescribes."""

import math
import textwrap
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MultipleLocator

from grunt_rules.core.function import Array
from grunt_rules.findings.notation import symbol
from grunt_rules.language import nodes
from grunt_rules.language.model import Layer
from grunt_rules.output import labels
from grunt_rules.output.plots.canvas import CM, INKS, Canvas
from grunt_rules.output.plots.marks import MARKS
from grunt_rules.text.bilingual import Text, join

_PAGE = 16.4, 21.5  # the room on A4, cm
_LEFT, _BOTTOM, _AXIS, _BESIDE = 1.3, 0.9, 1.05, 3.6


def _reduction(needed: float) -> float:
    """Both scales shrink alike, which the standards allow."""
    power = 10 ** max(math.floor(math.log10(max(needed, 1))), 0)
    return float(next(step * power for step in (1, 2, 2.5, 4, 5, 10) if step * power >= needed))


def draw(canvas: Canvas) -> Text | None:
    down = canvas.plot.layers[0]
    depth = canvas.values(down)
    series = [
        (layer, values)
        for layer in canvas.layers("line", "steps")
        if np.isfinite((values := canvas.values(layer)) + depth).sum() > bool(layer.where)
    ]
    if not series:
        return None
    beside = next((codes for layer in canvas.layers("beside") if (codes := canvas.values(layer)).any()), None)
    room = _PAGE[0] - _LEFT - (0.3 if beside is None else _BESIDE)
    length = float(np.nanmax(depth)) / (down.scale or 1)
    reach = max(float(np.nanmax(values)) / (layer.scale or 1) for layer, values in series)
    factor = _reduction(max(reach / math.floor(room), length / _PAGE[1]))
    width, height = max(math.ceil(reach / factor), 8), max(math.ceil(length / factor), 3)

    # Series in one unit and at one scale share an axis.
    by_axis: dict[object, list[tuple[Layer, Array]]] = {}
    for layer, values in series:
        by_axis.setdefault((layer.scale, layer.values[0].type.unit), []).append((layer, values))
    total = _LEFT + width + (0.4 if beside is None else _BESIDE), _BOTTOM + height + _AXIS * len(by_axis) + 0.1
    canvas.figure.set_size_inches(total[0] * CM, total[1] * CM)
    base = canvas.figure.add_axes((_LEFT / total[0], _BOTTOM / total[1], width / total[0], height / total[1]))
    base.set(
        ylim=(height * factor * (down.scale or 1), 0), xlim=(0, width), ylabel=canvas.label(down.values[0]), xticks=[]
    )
    base.yaxis.set_major_locator(MultipleLocator(factor * (down.scale or 1)))
    base.yaxis.set_major_formatter(canvas.numbers)
    base.grid(axis="y")
    base.vlines(range(1, width), 0, 1, transform=base.get_xaxis_transform(), color="#dde2e6", linewidth=0.5, zorder=0)
    for index, drawn in enumerate(by_axis.values()):
        _draw_axis(canvas, base, index, drawn, depth, width, factor)
    _shade_findings(canvas, base, depth, 0.08 * factor * (down.scale or 1))
    if beside is not None:
        _draw_soils(canvas, base, depth, beside, width, 0.3 * factor * (down.scale or 1))

    display = canvas.run.display()
    scales = (
        display.amount((layer.scale or 1) * factor, layer.values[0].type)
        for layer in (down, *(each[0][0] for each in by_axis.values()))
    )
    reduced = (
        Text(" (уменьшено в одинаковое число раз по обеим осям)", " (reduced alike on both axes)") if factor > 1 else ""
    )
    return Text("в 1 см: ", "1 cm is ") + join("; ", scales) + reduced


def _draw_axis(
    canvas: Canvas, base: Axes, index: int, drawn: list[tuple[Layer, Array]], depth: Array, width: int, factor: float
) -> None:
    ink, step = INKS[index % len(INKS)], (drawn[0][0].scale or 1) * factor
    names = []
    for order, (layer, values) in enumerate(drawn):
        style = "steps-post" if layer.role == "steps" else "default"
        base.plot(
            values / step,
            depth,
            color=ink,
            linewidth=0.9,
            drawstyle=style,
            linestyle="--" if order else "-",
            marker="." if len(depth) < 2 else "",
        )
        node = layer.values[0]
        is_long = len(drawn) > 1 and isinstance(node, nodes.Reference) and node.quantity.symbol
        name = (
            canvas.say(symbol(node.quantity) + ", " + node.type.unit.label)
            if is_long and isinstance(node, nodes.Reference)
            else canvas.label(node)
        )
        condition = f" ({canvas.say(canvas.run.display().formula(layer.where))})" if layer.where else ""
        names.append(("- - " if order else "— " if len(drawn) > 1 else "") + name + condition)
    axis = base.secondary_xaxis("top", functions=(lambda x: np.asarray(x) * step, lambda x: np.asarray(x) / step))
    axis.spines["top"].set_position(("outward", index * _AXIS * CM * 72))
    axis.set_xlabel("     ".join(names), labelpad=2)
    axis.set_xticks(np.arange(width + 1) * step, [canvas.numbers(each * step) for each in range(width + 1)])
    axis.set_color(ink)
    axis.tick_params(pad=1, length=2)


def _runs(values: Array) -> list[slice]:
    edges = [0, *(np.flatnonzero(np.diff(values)) + 1), len(values)]
    return [slice(start, stop) for start, stop in pairwise(edges) if values[start]]


def _shade_findings(canvas: Canvas, axes: Axes, depth: Array, margin: float) -> None:
    known = ~np.isnan(depth)
    depth, marks = depth[known], canvas.marks[known]
    for level, (kind, colour, _, hatch) in MARKS.items():
        if spans := [(depth[run][0] - margin, np.ptp(depth[run]) + 2 * margin) for run in _runs(marks == level)]:
            starts, heights = zip(*spans, strict=True)
            label = canvas.say(labels.KINDS[kind])
            width = axes.get_xlim()[1]
            axes.barh(starts, width, heights, align="edge", facecolor=colour, alpha=0.1, linewidth=0)
            axes.barh(
                starts,
                0.4,
                heights,
                width - 0.4,
                align="edge",
                fill=False,
                hatch=hatch,
                edgecolor=colour,
                linewidth=0.5,
                label=label,
            )
    if marks.any():
        axes.legend(loc="upper left", bbox_to_anchor=(0, 0), ncols=2, borderaxespad=0.3)


def _draw_soils(canvas: Canvas, axes: Axes, depth: Array, codes: Array, left: float, line: float) -> None:
    known = ~np.isnan(depth)
    depth, codes = depth[known], codes[known]
    heading = canvas.say(Text("Грунт по журналу", "Soil as logged"))
    axes.annotate(heading, (left + 0.5, 0), (0, 4), textcoords="offset points", annotation_clip=False)
    for run in _runs(codes):
        top, bottom = depth[max(run.start - 1, 0)], depth[run][-1]
        axes.barh(
            top,
            _BESIDE - 0.3,
            bottom - top,
            left + 0.15,
            align="edge",
            facecolor="#f3f1ea",
            edgecolor="#5b6670",
            linewidth=0.5,
            clip_on=False,
        )
        text = "".join(filter(str.isprintable, canvas.run.data.strings.texts[codes[run.start]]))
        wrapped = textwrap.fill(text, 22, max_lines=max(int((bottom - top) / line), 1), placeholder="…")
        axes.text(left + 0.3, (top + bottom) / 2, wrapped, va="center", fontsize=6.5)
