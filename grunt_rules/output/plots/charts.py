"""Plots that have no prescribed scale."""

import textwrap
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import NullFormatter

from grunt_rules.core.arrays import is_absent, part
from grunt_rules.core.function import Array
from grunt_rules.findings.notation import symbol, with_unit
from grunt_rules.language import nodes
from grunt_rules.language.model import YES, Layer, Node, Quantity, Range
from grunt_rules.language.nodes import convert, curve_of
from grunt_rules.output import labels
from grunt_rules.output.plots.canvas import INKS, Canvas
from grunt_rules.output.plots.marks import MARKS
from grunt_rules.text.bilingual import NOTHING, Text, number

_MOST_CURVES = 400
_MOST_NAMED = 14
_LEGEND_WIDTH = 17  # characters


def across(canvas: Canvas) -> Text | None:
    frame, series = canvas.plot.layers[0], canvas.layers("line", "dots")
    x = canvas.values(frame)
    if not series or not np.isfinite(x + canvas.values(series[0])).any():
        return None
    axes = canvas.chart(canvas.label(frame.values[0]), canvas.label(series[0].values[0]))
    for layer in series:
        y = canvas.values(layer)
        axes.plot(
            x,
            y,
            "o-" if layer.role == "line" else "o",
            color=INKS[0],
            markersize=3,
            linewidth=1,
            alpha=0.5 if len(x) > 200 else 1,
            rasterized=len(x) > 2000,
            label=canvas.say(_wrapped(canvas.plot.table.label)),
        )
        canvas.mark(axes, x, y)
        canvas.name_points(axes, x, y)
    for layer in canvas.layers("curve"):
        _curves(canvas, axes, layer, x)
    for layer in canvas.layers("bands"):
        _bands(canvas, axes, layer, frame.values[0], series[0].values[0])
    canvas.legend(axes)
    return NOTHING


def _wrapped(label: Text) -> Text:
    return Text(*(textwrap.fill(each, _LEGEND_WIDTH) for each in (label.ru, label.en)))


def _curves(canvas: Canvas, axes: Axes, layer: Layer, x: Array) -> None:
    """The same function that the rules call, read along the whole axis."""
    node, run = curve_of(layer.values[0]), canvas.run
    assert node
    rows = canvas.rows[part(run.column(node.where), canvas.rows) == YES] if node.where else canvas.rows
    known = [
        part(convert(run.column(each), each.type, unit), rows)
        for each, unit in zip(node.arguments, node.units, strict=False)
    ]
    grid = np.linspace(np.nanmin(x), np.nanmax(x), 80)
    members: list[float | None] = [None]
    if len(node.at) > 1 and np.isfinite(known[1]).any():
        step = layer.scale or 1
        members = (np.arange(np.floor(np.nanmin(known[1]) / step), np.ceil(np.nanmax(known[1]) / step) + 1) * step)[
            :_MOST_NAMED
        ].tolist()
    for index, member in enumerate(members if len(rows) and (len(node.at) > 1) == (members[0] is not None) else []):
        y = node.function.apply(*known, grid, *([] if member is None else [np.full(len(grid), member)]))
        name = (
            run.display().formula(node.at[-1]) + " = " + with_unit(number(round(member, 9)), node.units[-1])
            if member is not None
            else Text("Расчётная кривая", "Fitted curve")
        )
        shade = (0.75 - 0.7 * index / len(members),) * 3 if member is not None else INKS[1]
        axes.plot(
            grid,
            convert(y, node.type, layer.values[0].type),
            color=shade,
            linewidth=0.8,
            label=canvas.say(name) or None,
            zorder=1,
        )


def _classes(
    node: Node | None, about: Quantity, within: set[float] | None = None
) -> Iterator[tuple[Range, float, set[float] | None]]:
    """A classification's plain intervals of one quantity, each with its term and the terms that it is for."""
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


def _bands(canvas: Canvas, axes: Axes, layer: Layer, x: Node, y: Node) -> None:
    """The first classification divides the horizontal axis, and the second each of its columns."""
    columns, rows = layer.values[0], layer.values[-1]
    if not (
        isinstance(columns, nodes.Reference)
        and isinstance(rows, nodes.Reference)
        and isinstance(x, nodes.Reference)
        and isinstance(y, nodes.Reference)
    ):
        return
    display = canvas.run.display()
    strips, bands = (
        list(_classes(columns.quantity.formula, x.quantity)),
        list(_classes(rows.quantity.formula, y.quantity)),
    )
    (left, right), (low, high) = _widened(axes.get_xlim(), strips), _widened(axes.get_ylim(), bands)
    axes.set(xlim=(left := max(left, 0), right), ylim=(low, high))
    axes.grid(False)
    axes.plot([], [], color="#b9c2c9", linewidth=0.6, label=canvas.say(Text("Границы классов", "Class limits")))
    for strip, term, _ in strips:
        start, stop = max(strip.low, left), min(strip.high, right)
        own = [each for each in bands if each[2] is None or term in each[2]]
        for band, band_term, _ in own:
            bottom, top = max(band.low, low), min(band.high, high)
            axes.bar(
                start,
                top - bottom,
                stop - start,
                bottom,
                align="edge",
                fill=False,
                edgecolor="#b9c2c9",
                linewidth=0.6,
                zorder=0,
            )
            if (top - bottom) / (high - low) > 0.035 and (stop - start) / (right - left) > 0.1:
                axes.text(
                    start + (right - left) * 0.006,
                    top - (high - low) * 0.008,
                    canvas.say(display.plain(band_term, rows.type)),
                    va="top",
                    fontsize=6,
                    color="#5b6670",
                )
        if own:
            axes.text((start + stop) / 2, high, canvas.say(display.plain(term, columns.type)), ha="center", va="bottom")


def _widened(limits: tuple[float, float], classes: list[tuple[Range, float, set[float] | None]]) -> tuple[float, float]:
    ends = [end for each, _, _ in classes for end in (each.low, each.high) if np.isfinite(end)] or list(limits)
    margin = (max(ends) - min(ends)) * 0.3
    return min(limits[0], min(ends) - margin), max(limits[1], max(ends) + margin)


def pairs(canvas: Canvas) -> Text | None:
    """A curve for each row, through pairs of a position and a value."""
    layer, table = canvas.plot.layers[0], canvas.plot.table
    x = np.array(
        [
            convert(canvas.values(layer, at), layer.values[at].type, layer.values[0].type)
            for at in range(0, len(layer.values), 2)
        ]
    )
    y = np.array(
        [
            convert(canvas.values(layer, at), layer.values[at].type, layer.values[1].type)
            for at in range(1, len(layer.values), 2)
        ]
    )
    if not np.isfinite(y).any():
        return None
    axes = canvas.chart(
        canvas.say(layer.label + ", " + layer.values[0].type.unit.label), canvas.say(layer.values[1].type.unit.label)
    )
    end = np.nanmax(np.where(np.isnan(y), np.nan, x))
    for index, row in enumerate(canvas.rows.tolist()):
        ink, name = INKS[index % len(INKS)], NOTHING
        if table.along and len(canvas.rows) <= _MOST_NAMED:
            along = table.quantities[table.along]
            name = canvas.run.display(row).amount(canvas.run.values(along)[row], along.type)
        axes.plot(
            x[:, index],
            y[:, index],
            "osDv"[index // len(INKS) % 4] + "-",
            color=ink,
            markersize=3,
            linewidth=0.9,
            label=canvas.say(name if name or index else _wrapped(table.label)) or None,
            url=canvas.tip(index),
        )
        for level in canvas.layers("level"):
            axes.hlines(canvas.values(level)[index], end * 0.6, end * 1.1, color=ink, linewidth=0.7, linestyle=":")
    for node in (each.values[0] for each in canvas.layers("level")):
        name = symbol(node.quantity) if isinstance(node, nodes.Reference) else Text("Уровень", "Level")
        axes.plot([], [], ":", color=INKS[-1], linewidth=0.7, label=canvas.say(name))
    canvas.mark(axes, x[0], y[0])
    canvas.legend(axes)
    return NOTHING


def grading(canvas: Canvas) -> Text | None:
    node = canvas.plot.layers[0].values[0]
    curves = canvas.run.column(node)
    if is_absent(curves):
        return None
    shares = curves.coarser[canvas.rows]
    sieved = np.flatnonzero((~np.isnan(shares)).sum(axis=1) > 1)
    if not len(sieved):
        return None
    axes = canvas.chart(
        canvas.say(Text("Размер частиц, ", "Particle size, ") + node.type.across.label),
        canvas.say(Text("Содержание более мелких частиц, %", "Finer, %")),
    )
    shown = sieved[np.argsort(-canvas.marks[sieved], kind="stable")][:_MOST_CURVES]
    for level in np.unique(canvas.marks[shown]).tolist():
        members = shown[canvas.marks[shown] == level]
        lines = [np.column_stack([curves.sizes, 100 - each])[~np.isnan(each)] for each in shares[members]]
        kind, colour = MARKS[level][:2] if level else ("", INKS[0])
        label = canvas.say(labels.KINDS[kind]) if level else canvas.say(canvas.plot.table.label)
        axes.add_collection(
            LineCollection(
                lines,
                colors=colour,
                linewidths=0.9,
                alpha=0.9 if level else 0.55,
                linestyles=["-", ":", "--"][level],
                label=label,
                urls=[canvas.tip(each) for each in members],
            )
        )
    axes.set(xscale="log", xlim=(curves.sizes.min() * 0.8, curves.sizes.max() * 1.25), ylim=(0, 102))
    axes.set_xticks(curves.sizes[:: max(len(curves.sizes) // 10, 1)])
    axes.xaxis.set_major_formatter(canvas.numbers)
    axes.xaxis.set_minor_formatter(NullFormatter())
    canvas.legend(axes)
    return (
        Text("проб: {n} из {all}", "{n} of {all} samples").format(n=len(shown), all=len(sieved))
        if len(shown) < len(sieved)
        else NOTHING
    )
