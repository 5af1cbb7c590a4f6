"""An element's small charts, laid out for reports/sections/chart.html."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.findings.notation import symbol, with_unit
from grunt_rules.findings.run import Run
from grunt_rules.language.model import Kind, Quantity
from grunt_rules.language.nodes import convert
from grunt_rules.output import labels
from grunt_rules.output.drawing.scales import Scale
from grunt_rules.output.survey.columns import Columns
from grunt_rules.output.survey.values import properties
from grunt_rules.text.bilingual import NOTHING, Lang, Text, join, number

_AGAINST_DEPTH = ("w", "Ip", "IL", "rho", "e", "Rc", "E", "E_dilatometer", "Eoed", "c", "phi")
_MOST_POINTS = 200  # in a chart of this size more hide one another
_LEFT, _TOP, _BOTTOM = 38, 8, 158  # px
_NARROW, _WIDE = 154, 310

_Ends = tuple[float, float, float, float]
_Point = tuple[float, float, bool, str]


@dataclass(frozen=True)
class Chart:
    title: Text
    across: Scale
    up: Scale
    captions: tuple[Text, Text]
    points: list[_Point]  # place, whether it is excluded, and tooltip
    lines: list[tuple[str, _Ends]]  # by their class in the style sheet
    count: int  # of the points, drawn or not


def _caption(quantity: Quantity) -> Text:
    return join(", ", filter(None, [symbol(quantity), quantity.type.unit.label]))


def _thinned(rows: Array, is_excluded: Array) -> Array:
    """Every so many, and the excluded ones first."""
    step = math.ceil(len(rows) / _MOST_POINTS)
    kept = rows[is_excluded[rows] | (np.arange(len(rows)) % step == 0)]
    return np.asarray(kept[np.argsort(~is_excluded[kept], kind="stable")][:_MOST_POINTS][::-1])


def _placeable(rows: list[int], x: Array, y: Array) -> Array:
    return np.compress(np.isfinite(x[rows] + y[rows]), np.array(rows, int))


def _points(x: Array, y: Array, is_excluded: Array, *parts: list[str]) -> list[_Point]:
    tips = [", ".join(filter(None, each)) for each in zip(*parts, strict=True)]
    return list(zip(x.tolist(), y.tolist(), is_excluded.tolist(), tips, strict=True))


class _Words:
    """The parts of tooltips in the run's language. Each distinct number is written once."""

    def __init__(self, lang: Lang) -> None:
        self._lang = lang
        self._number = cache(lambda value, digits: number(round(value, 9), digits)(lang))

    def samples(self, table: Columns, rows: Array) -> list[str]:
        word, names = Text("проба", "sample")(self._lang), table.texts("sample")
        return [f"{word} {names[row]}" if names[row] else "" for row in rows.tolist()]

    def depths(self, values: Array) -> list[str]:
        return self._numbers(Text("глубина ", "depth "), values, 6, Text(" м", " m"))

    def amounts(self, quantity: Quantity, values: Array) -> list[str]:
        return self._numbers(symbol(quantity) + " = ", values, 4, with_unit(NOTHING, quantity.type))

    def _numbers(self, before: Text, values: Array, digits: int, after: Text) -> list[str]:
        start, end = before(self._lang), after(self._lang)
        return [f"{start}{self._number(each, digits)}{end}" for each in values.tolist()]


class Charts:
    def __init__(self, run: Run) -> None:
        self._properties, self._words = properties(run), _Words(run.lang)
        self._values, self._ours = Columns(run, "element_values"), Columns(run, "statistics")
        self._steps = Columns(run, "shear_steps")
        self._value_rows = self._values.rows_by("element", "property")
        self._our_rows = self._ours.rows_by("element", "property")
        self._step_rows = self._steps.rows_by("element")
        self._is_excluded, self._is_last_stage = self._values.holds("excluded"), self._steps.holds("is_last_stage")

    @property
    def stray_points(self) -> int:
        """Shear points whose element is not known."""
        return len(self._step_rows.get(("",), []))

    def _normative(self, element: str, name: str) -> float:
        return float(next(iter(self._ours.numbers("normative")[self._our_rows.get((element, name), [])]), np.nan))

    def against_depth(self, element: str) -> list[Chart]:
        """They share a scale of depth."""
        value, depth = self._values.numbers("value"), self._values.numbers("depth")
        known = {name: _placeable(self._value_rows.get((element, name), []), value, depth) for name in _AGAINST_DEPTH}
        drawn = {name: rows for name, rows in known.items() if len(rows) > 1 and name in self._properties}
        if not drawn:
            return []
        depths = depth[np.concatenate(list(drawn.values()))]
        down = Scale.over(depths.min(), depths.max(), _TOP, _BOTTOM)
        return [self._against_depth(element, name, rows, down) for name, rows in drawn.items()]

    def _against_depth(self, element: str, name: str, rows: Array, down: Scale) -> Chart:
        quantity, value, depth = self._properties[name], self._values.numbers("value"), self._values.numbers("depth")
        normative = self._normative(element, name)
        reach = np.append(value[rows], normative)
        across = Scale.over(np.nanmin(reach), np.nanmax(reach), _LEFT, _NARROW, steps=3)
        shown, words = _thinned(rows, self._is_excluded), self._words
        tips = words.samples(self._values, shown), words.depths(depth[shown]), words.amounts(quantity, value[shown])
        points = _points(across.places(value[shown]), down.places(depth[shown]), self._is_excluded[shown], *tips)
        lines: list[tuple[str, _Ends]] = []
        if normative == normative:
            lines.append(("normative", (across(normative), _TOP, across(normative), _BOTTOM)))
        captions = _caption(quantity), Text("глубина, м", "depth, m")
        return Chart(labels.heading(quantity), across, down, captions, points, lines, len(rows))

    def shear(self, element: str) -> Chart | None:
        steps = self._steps
        sigma, tau = steps.numbers("sigma"), steps.numbers("tau")
        stress, strength = steps.quantity("sigma", Kind.NUMBER), steps.quantity("tau", Kind.NUMBER)
        rows = _placeable(self._step_rows.get((element,), []), sigma, tau)
        if not (len(rows) and stress and strength):
            return None
        last = next((row for row in rows if self._is_last_stage[row]), None)
        lines: dict[str, _Ends] = {}
        if last is not None:
            ends = (steps.numbers(each)[last] for each in ("sigma_min", "tau_n_low", "sigma_max", "tau_n_high"))
            lines["joint"] = next(ends), next(ends), next(ends), next(ends)
        if {"c", "phi"} <= self._properties.keys():
            cohesion = convert(np.array(self._normative(element, "c")), self._properties["c"].type, strength.type)
            rise = sigma[rows].max() * math.tan(math.radians(self._normative(element, "phi")))
            lines["strength"] = 0, float(cohesion), sigma[rows].max(), float(cohesion + rise)
        lines = {name: each for name, each in lines.items() if np.isfinite(each).all()}
        heights = [0, *tau[rows], *(height for each in lines.values() for height in each[1::2])]
        across = Scale.over(min(sigma[rows].min(), 0), sigma[rows].max(), _LEFT, _WIDE, steps=6)
        up = Scale.over(min(heights), max(heights), _BOTTOM, _TOP)
        # Points are dropped one by one, and each is numbered by how many were left at its turn.
        is_excluded = steps.numbers("left") > (np.inf if last is None else steps.numbers("left")[last])
        shown, words = _thinned(rows, is_excluded), self._words
        tips = words.samples(steps, shown), words.amounts(stress, sigma[shown]), words.amounts(strength, tau[shown])
        points = _points(across.places(sigma[shown]), up.places(tau[shown]), is_excluded[shown], *tips)
        placed = [(name, (across(x1), up(y1), across(x2), up(y2))) for name, (x1, y1, x2, y2) in lines.items()]
        return Chart(strength.title, across, up, (_caption(stress), _caption(strength)), points, placed, len(rows))
