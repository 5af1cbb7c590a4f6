"""A profile down the depth, at the scale that its standard prescribes, laid out for reports/drawing/profile.html."""

import math
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.findings.notation import lowered, symbol, with_unit
from grunt_rules.language import nodes
from grunt_rules.language.model import Layer
from grunt_rules.output import labels
from grunt_rules.output.drawing import paths
from grunt_rules.output.drawing.marks import MARKS
from grunt_rules.output.drawing.scales import Scale
from grunt_rules.output.plots.canvas import Canvas, Trace, heading, ink
from grunt_rules.text.bilingual import NOTHING, Text, abridged, counted, join, number, shortened

CM = 96 / 2.54  # px, as CSS defines both
_PAGE = 16.4, 21.5  # the room on A4, cm
_LEFT, _RIGHT, _BESIDE = 1.3, 0.4, 3.6  # cm
_NARROWEST, _SHORTEST = 8, 3  # cm
_AXIS = 36  # px, the height of one with its labels
_SPAN_MARGIN = 3  # px, so that a finding on one reading can be seen
_LINE, _LINE_LENGTH = 10, 22  # px and characters, of a soil's name
_LONGEST_TIP, _MOST_RULES = 300, 3  # characters, and rules that one tooltip names


@dataclass(frozen=True)
class Axis:
    scale: Scale
    y: float  # px, as are all places below
    ink: str
    traces: list[Trace]


@dataclass(frozen=True)
class Span:
    kind: str
    top: float
    bottom: float
    tip: Text


@dataclass(frozen=True)
class Soil:
    top: float
    bottom: float
    lines: list[tuple[float, str]]
    tip: Text


@dataclass(frozen=True)
class Profile:
    down: Scale
    caption: Text  # of the depth
    axes: list[Axis]
    spans: list[Span]
    soils: list[Soil]
    width: int
    note: Text
    kind = "profile"


def _reduction(needed: float) -> float:
    """Both scales shrink alike, which the standards allow."""
    power = 10 ** max(math.floor(math.log10(max(needed, 1))), 0)
    return float(next(step * power for step in (1, 2, 2.5, 4, 5, 10) if step * power >= needed))


def _ruler(step: float, centimetres: int, start: float) -> Scale:
    marked = [each * step for each in range(centimetres + 1)]
    return Scale(0, marked[-1], round(start, 1), round(start + centimetres * CM, 1), marked)


def draw(canvas: Canvas) -> Profile | None:
    frame = canvas.plot.layers[0]
    depth = canvas.values(frame)
    is_placed = ~np.isnan(depth)
    series = [
        (layer, values)
        for layer in canvas.layers("line", "steps")
        if np.isfinite((values := canvas.values(layer)) + depth).sum() > bool(layer.where)
    ]
    if not series:
        return None
    beside = next((codes for layer in canvas.layers("beside") if (codes := canvas.values(layer)).any()), None)
    right = _RIGHT if beside is None else _BESIDE
    length = float(np.nanmax(depth)) / (frame.scale or 1)
    reach = max(float(np.nanmax(values[is_placed])) / (layer.scale or 1) for layer, values in series)
    factor = _reduction(max(reach / math.floor(_PAGE[0] - _LEFT - right), length / _PAGE[1]))
    width, height = max(math.ceil(reach / factor), _NARROWEST), max(math.ceil(length / factor), _SHORTEST)

    # Series in one unit and at one scale share an axis.
    by_axis: dict[object, list[tuple[Layer, Array]]] = {}
    for layer, values in series:
        by_axis.setdefault((layer.scale, layer.values[0].type.unit), []).append((layer, values))
    down = _ruler(factor * (frame.scale or 1), height, _AXIS * len(by_axis))
    axes = []
    for index, drawn in enumerate(by_axis.values()):
        scale = _ruler(factor * (drawn[0][0].scale or 1), width, _LEFT * CM)
        traces = list(_traces(canvas, drawn, ink(index), scale, down.places(depth)))
        axes.append(Axis(scale, down.start - index * _AXIS, ink(index), traces))
    return Profile(
        down,
        heading(frame.values[0]),
        axes,
        list(_spans(canvas, depth, down)),
        [] if beside is None else list(_soils(canvas, depth[is_placed], beside[is_placed], down)),
        math.ceil((_LEFT + width + right) * CM),
        _scales(canvas, [frame, *(each[0][0] for each in by_axis.values())], factor),
    )


def _scales(canvas: Canvas, layers: list[Layer], factor: float) -> Text:
    display = canvas.run.display()
    scales = (display.amount((layer.scale or 1) * factor, layer.values[0].type) for layer in layers)
    reduced = Text(" (уменьшено в одинаковое число раз по обеим осям)", " (reduced alike on both axes)")
    return Text("в 1 см: ", "1 cm is ") + join("; ", scales) + (reduced if factor > 1 else NOTHING)


def _traces(canvas: Canvas, drawn: list[tuple[Layer, Array]], ink: str, scale: Scale, y: Array) -> Iterator[Trace]:
    for order, (layer, values) in enumerate(drawn):
        node, name = layer.values[0], heading(layer.values[0])
        if len(drawn) > 1 and isinstance(node, nodes.Reference) and node.quantity.symbol:
            name = join(", ", filter(None, [symbol(node.quantity), node.type.unit.label]))
        if layer.where:
            name = name + " (" + canvas.run.display().formula(layer.where) + ")"
        places = paths.stairs(scale.places(values), y) if layer.role == "steps" else (scale.places(values), y)
        yield Trace(f"{ink} dashed" if order else ink, name, paths.line(*places), paths.lone_dots(*places))


def _stretch(canvas: Canvas, top: float, bottom: float) -> Text:
    ends = dict.fromkeys(number(round(each, 9)) for each in (top, bottom))
    return with_unit(join("–", ends), canvas.plot.layers[0].values[0].type)


def _spans(canvas: Canvas, depth: Array, down: Scale) -> Iterator[Span]:
    """Neighbouring readings with findings of one kind make one span, as do spans that would overlap."""
    y = down.places(depth).clip(down.start, down.end)
    for level, kind in sorted(MARKS.items()):
        marked = np.flatnonzero((canvas.marks == level) & ~np.isnan(depth))
        if not len(marked):
            continue
        is_apart = (np.diff(marked) > 1) & (np.abs(np.diff(y[marked])) > 2 * _SPAN_MARGIN)
        starts = np.append(0, np.flatnonzero(is_apart) + 1)
        broken = [
            (each.check.title, np.logical_or.reduceat(np.isin(canvas.rows[marked], each.rows), starts))
            for each in canvas.run.batches
            if each.check.table is canvas.plot.table and each.kind == kind
        ]
        for index, members in enumerate(np.split(marked, starts[1:])):
            rules = dict.fromkeys(title for title, is_broken in broken if is_broken[index])
            tip = Text(
                "{kind}, {stretch} ({count}). Не выполнено: {rules}", "{kind}, {stretch} ({count}). Not met: {rules}"
            ).format(
                kind=labels.KINDS[kind],
                stretch=_stretch(canvas, depth[members].min(), depth[members].max()),
                count=counted(len(members), "строка|строки|строк", "row|rows"),
                rules=abridged(map(lowered, rules), _MOST_RULES, "; "),
            )
            top, bottom = y[members].min() - _SPAN_MARGIN, y[members].max() + _SPAN_MARGIN
            yield Span(kind, round(max(top, down.start), 1), round(min(bottom, down.end), 1), tip)


def _soils(canvas: Canvas, depth: Array, codes: Array, down: Scale) -> Iterator[Soil]:
    """A name that would run into the one above it is left to its tooltip."""
    y = down.places(depth).clip(down.start, down.end).tolist()
    free = -math.inf
    for start, stop in pairwise([0, *(np.flatnonzero(np.diff(codes)) + 1), len(codes)]):
        if not codes[start]:
            continue
        first, last = max(start - 1, 0), stop - 1
        top, bottom = sorted([y[first], y[last]])
        name = shortened(canvas.run.data.strings.texts[codes[start]], _LONGEST_TIP)
        lines = textwrap.wrap(name, _LINE_LENGTH, max_lines=max(int((bottom - top) / _LINE), 1), placeholder="…")
        upper = (top + bottom - _LINE * (len(lines) - 1)) / 2
        placed = [(round(upper + _LINE * index, 1), line) for index, line in enumerate(lines) if upper >= free]
        free = placed[-1][0] + _LINE if placed else free
        yield Soil(top, bottom, placed, _stretch(canvas, depth[first], depth[last]) + ", " + name)
