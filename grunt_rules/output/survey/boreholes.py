"""Each borehole as a log, laid out for reports/sections/log.html. Only the layers that were logged are drawn."""

from dataclasses import dataclass, field, replace

import numpy as np

from grunt_rules.findings.run import Run
from grunt_rules.output.drawing.scales import Scale, spread
from grunt_rules.output.survey.columns import Columns, grouped, in_natural_order
from grunt_rules.output.survey.soundings import Soundings
from grunt_rules.text.bilingual import NOTHING, Text, join, number, shortened

_MOST_LOGS = 100
_MOST_SAMPLES = 300  # in one borehole
_TOP, _LINE, _METRE, _SHORTEST, _TALLEST = 34, 12, 22, 110, 720  # px
_QC = 205, 320  # px, the ends of its axis
_SHORT_LABEL, _LONG_LABEL, _WIDEST_LABEL = 11, 34, 48  # characters: beside a sounding, beside a log, alone

# The hatchings in reports/drawing/definitions.html, by the ids of the packs' terms.
HATCHINGS = {
    "topsoil": Text("почва", "topsoil"),
    "fill": Text("техногенный грунт", "made ground"),
    "peat": Text("торф", "peat"),
    "sand": Text("песок", "sand"),
    "sandy_loam": Text("супесь", "sandy loam"),
    "loam": Text("суглинок", "loam"),
    "clay": Text("глина", "clay"),
    "coarse": Text("крупнообломочный грунт", "coarse soil"),
    "rock": Text("скальный грунт", "rock"),
}
_BY_KIND = {"topsoil": "topsoil", "fill": "fill", "hydraulic_fill": "fill", "waste": "fill"}
WATERS = {
    "water_depth": Text("уровень подземных вод", "water level"),
    "water_struck": Text("появление воды", "water strike"),
}
_METRES, _ELEMENT = Text("{n} м", "{n} m"), Text("ИГЭ {name}", "element {name}")


@dataclass(frozen=True)
class Layer:
    top: float  # px, as are all places below
    bottom: float
    depth: Text
    hatching: str
    element: str
    description: Text


@dataclass(frozen=True)
class Sample:
    place: float
    label_place: float
    label: str
    tip: Text
    mark: str


@dataclass
class Log:
    name: str
    notes: list[Text]
    down: Scale
    layers: list[Layer] = field(default_factory=list)
    samples: list[Sample] = field(default_factory=list)
    waters: list[tuple[str, float, Text]] = field(default_factory=list)
    end: float | None = None
    qc: tuple[Scale, str] | None = None


@dataclass(frozen=True)
class Boreholes:
    logs: list[Log]
    count: int
    notes: list[Text]
    hatchings = HATCHINGS
    waters = WATERS


def survey(run: Run) -> Boreholes:
    drawer = _Drawer(run)
    names = in_natural_order([*drawer.layers_of, *drawer.samples_of])
    names.sort(key=lambda name: name not in drawer.layers_of)
    notes = drawer.left_out()
    if len(names) > _MOST_LOGS:
        cut = Text("Показаны первые {n} из {all}.", "The first {n} of {all} are shown.")
        notes.insert(0, cut.format(n=_MOST_LOGS, all=len(names)))
    return Boreholes([log for name in names[:_MOST_LOGS] for log in drawer.logs(name)], len(names), notes)


def _depth_scale(deepest: float, samples: int) -> Scale:
    """Logs share a scale, unless one is too deep or too crowded for it."""
    scale = Scale.over(0, deepest, _TOP, 0, steps=round(min(max(deepest * _METRE, _SHORTEST), _TALLEST) / _METRE))
    return replace(scale, end=_TOP + round(min(max(scale.high * _METRE, samples * _LINE, _SHORTEST), _TALLEST)))


def _by_borehole(table: Columns, is_drawn: list[bool]) -> dict[str, list[int]]:
    """What cannot be drawn is under the empty name."""
    return grouped(name if drawn else "" for name, drawn in zip(table.texts("borehole"), is_drawn, strict=True))


class _Drawer:
    def __init__(self, run: Run) -> None:
        self._lang = run.lang
        self._holes, self._layers, self._samples = (Columns(run, each) for each in ("boreholes", "layers", "samples"))
        top, bottom = self._layers.numbers("top"), self._layers.numbers("bottom")
        self.layers_of = _by_borehole(self._layers, ((top >= 0) & (bottom > top)).tolist())
        self.samples_of = _by_borehole(self._samples, (self._samples.numbers("depth") >= 0).tolist())
        self._is_restated, self._marks = self._samples.holds("is_restated"), self._samples.marks()
        self._soundings = Soundings(run, self._holes)
        self._hole_rows = self._holes.rows_by("borehole")

    def left_out(self) -> list[Text]:
        layers = Text(
            "Не показано слоёв, у которых нет выработки или верных границ: {n}.",
            "Layers left out for want of a borehole or of sound boundaries: {n}.",
        )
        samples = Text(
            "Не показано проб, у которых нет выработки или глубины: {n}.",
            "Samples left out for want of a borehole or a depth: {n}.",
        )
        counts = (layers, len(self.layers_of.get("", []))), (samples, len(self.samples_of.get("", [])))
        return [text.format(n=count) for text, count in counts if count]

    def logs(self, name: str) -> list[Log]:
        """A borehole that is logged twice is drawn twice."""
        rows = np.array(self.layers_of.get(name, []), int)
        versions = grouped(np.nan_to_num(self._layers.numbers("log")[rows]).tolist())
        return [self._log(name, rows[each].tolist()) for each in list(versions.values()) or [[]]]

    def _fact(self, name: str, column: str) -> float:
        values = self._holes.numbers(column)[self._hole_rows.get((name,), [])]
        return next((each for each in values.tolist() if each == each), np.nan)

    def _log(self, name: str, layers: list[int]) -> Log:
        depth, bottom = self._samples.numbers("depth"), self._layers.numbers("bottom")
        samples = sorted(self._distinct(self.samples_of.get(name, [])), key=lambda row: depth[row])
        elevation, end = self._fact(name, "elevation"), self._fact(name, "final_depth")
        waters = {each: level for each in WATERS if (level := self._fact(name, each)) >= 0}
        sounding = self._soundings.beside(name, elevation)
        depths = [*depth[samples], *bottom[layers], *waters.values(), end, *(sounding.depth[-1:] if sounding else [])]
        deepest = float(np.nanmax([*depths, 1]))
        down = _depth_scale(deepest, len(samples))

        log = Log(name, [], down, end=down(end) if end > 0 else None)
        if elevation == elevation:
            log.notes.append(Text("отметка устья {n} м", "collar at {n} m").format(n=number(elevation)))
        if not layers:
            log.notes.append(Text("слои не заданы, показаны только пробы", "no layers are given, only samples"))
        if len(samples) > _MOST_SAMPLES:
            cut = Text("показаны верхние {n} проб из {all}", "the upper {n} of {all} samples are shown")
            log.notes.append(cut.format(n=_MOST_SAMPLES, all=len(samples)))
        if sounding:
            across = Scale.over(min(np.nanmin(sounding.qc), 0), np.nanmax(sounding.qc), *_QC)
            log.qc = across, sounding.path(across, down)
            log.notes.append(sounding.caption)
        log.layers = [self._layer(row, down) for row in sorted(layers, key=lambda row: bottom[row])]
        log.waters = [(each, down(level), _METRES.format(n=number(level))) for each, level in waters.items()]
        room = _SHORT_LABEL if sounding else _LONG_LABEL if layers or waters else _WIDEST_LABEL
        log.samples = self._placed(samples[:_MOST_SAMPLES], down, room)
        return log

    def _distinct(self, rows: list[int]) -> list[int]:
        """A sample that a second table restates is drawn once, with the worse of its marks."""
        depth, names = self._samples.numbers("depth"), self._samples.texts("sample")
        firsts = {(names[row], depth[row]): row for row in rows if not self._is_restated[row]}
        for row in rows:
            first = firsts.get((names[row], depth[row]), row)
            if self._is_restated[row] and self._marks[row] and self._marks[first] != "error":
                self._marks[first] = self._marks[row]
        return [row for row in rows if not self._is_restated[row]]

    def _layer(self, row: int, down: Scale) -> Layer:
        layers = self._layers
        top, bottom = layers.numbers("top")[row], layers.numbers("bottom")[row]
        element, soil = layers.texts("element")[row], layers.texts("soil")[row]
        hatching = _BY_KIND.get(layers.texts("kind")[row], soil if soil in HATCHINGS else "")
        stretch = _METRES.format(n=number(round(top, 3)) + "–" + number(round(bottom, 3)))
        said = Text.same(layers.texts("description")[row])
        description = join(", ", filter(None, [stretch, _ELEMENT.format(name=element) if element else NOTHING, said]))
        return Layer(down(top), down(bottom), number(round(bottom, 3)), hatching, shortened(element, 6), description)

    def _placed(self, rows: list[int], down: Scale, room: int) -> list[Sample]:
        samples, depth = self._samples, self._samples.numbers("depth")
        places = down.places(depth[rows]).tolist()
        labels_fit = (len(rows) - 1) * _LINE <= down.end - down.start
        placed = []
        for row, place, moved in zip(rows, places, spread(places, _LINE, down.end), strict=True):
            id, element, soil = (samples.texts(each)[row] for each in ("sample", "element", "name"))
            about = [_ELEMENT.format(name=element)(self._lang) if element else "", soil]
            label = " · ".join(filter(None, [id, *(about if room > _SHORT_LABEL else [])]))
            named = Text("проба {name}", "sample {name}").format(name=id) if id else Text("проба", "a sample")
            tip = join(", ", [named, _METRES.format(n=number(depth[row])), *filter(None, about)])
            placed.append(Sample(place, moved, shortened(label, room) if labels_fit else "", tip, self._marks[row]))
        return placed
