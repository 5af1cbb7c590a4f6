"""An element's small charts, laid out for reports/sections/chart.html."""

import math
from dataclasses import dataclass

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.findings.notation import symbol, with_unit
from grunt_rules.findings.run import Run
from grunt_rules.language.model import Kind, Quantity
from grunt_rules.language.nodes import convert
from grunt_rules.output import labels
from grunt_rules.output.survey.columns import Columns
from grunt_rules.output.survey.scales import Scale
from grunt_rules.output.survey.values import properties
from grunt_rules.text.bilingual import NOTHING, Text, join, number

_AGAINST_DEPTH = ("w", "Ip", "IL", "rho", "e", "Rc", "E", "E_dilatometer", "Eoed", "c", "phi")
_MOST_POINTS = 200  # in a chart of this size more hide one another
_LEFT, _TOP, _BOTTOM = 38, 8, 158  # px
_NARROW, _WIDE = 154, 310

_Ends = tuple[float, float, float, float]


@dataclass(frozen=True)
class Chart:
    title: Text
    across: Scale
    up: Scale
    captions: tuple[Text, Text]
    points: list[tuple[float, float, bool, Text]]  # place, whether it is excluded, and tooltip
    lines: list[tuple[str, _Ends]]  # by their class in the style sheet
    count: int  # of the points, drawn or not


def _caption(quantity: Quantity) -> Text:
    return join(", ", filter(None, [symbol(quantity), quantity.type.unit.label]))


def _amount(quantity: Quantity, value: float) -> Text:
    return symbol(quantity) + " = " + with_unit(number(round(value, 9), 4), quantity.type)


def _sample(name: str) -> Text:
    return Text("проба {name}", "sample {name}").format(name=name) if name else NOTHING


def _thinned(rows: list[int], is_excluded: Array) -> list[int]:
    """Every so many, and the excluded ones first."""
    step = math.ceil(len(rows) / _MOST_POINTS)
    kept = (row for index, row in enumerate(rows) if is_excluded[row] or index % step == 0)
    return sorted(kept, key=lambda row: not is_excluded[row])[:_MOST_POINTS][::-1]


class Charts:
    def __init__(self, run: Run) -> None:
        self._properties = properties(run)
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
        known = {
            name: [row for row in self._value_rows.get((element, name), []) if np.isfinite(value[row] + depth[row])]
            for name in _AGAINST_DEPTH
        }
        drawn = {name: rows for name, rows in known.items() if len(rows) > 1 and name in self._properties}
        if not drawn:
            return []
        depths = depth[np.concatenate(list(drawn.values()))]
        down = Scale.over(depths.min(), depths.max(), _TOP, _BOTTOM)
        return [self._against_depth(element, name, rows, down) for name, rows in drawn.items()]

    def _against_depth(self, element: str, name: str, rows: list[int], down: Scale) -> Chart:
        quantity, value, depth = self._properties[name], self._values.numbers("value"), self._values.numbers("depth")
        normative = self._normative(element, name)
        reach = np.append(value[rows], normative)
        across = Scale.over(np.nanmin(reach), np.nanmax(reach), _LEFT, _NARROW, steps=3)
        points = []
        for row in _thinned(rows, self._is_excluded):
            at = Text("глубина {n} м", "depth {n} m").format(n=number(depth[row]))
            tip = join(
                ", ", filter(None, [_sample(self._values.texts("sample")[row]), at, _amount(quantity, value[row])])
            )
            points.append((across(value[row]), down(depth[row]), bool(self._is_excluded[row]), tip))
        lines: list[tuple[str, _Ends]] = []
        if normative == normative:
            lines.append(("normative", (across(normative), _TOP, across(normative), _BOTTOM)))
        captions = _caption(quantity), Text("глубина, м", "depth, m")
        return Chart(labels.heading(quantity), across, down, captions, points, lines, len(rows))

    def shear(self, element: str) -> Chart | None:
        steps = self._steps
        sigma, tau = steps.numbers("sigma"), steps.numbers("tau")
        stress, strength = steps.quantity("sigma", Kind.NUMBER), steps.quantity("tau", Kind.NUMBER)
        rows = [row for row in self._step_rows.get((element,), []) if np.isfinite(sigma[row] + tau[row])]
        if not (rows and stress and strength):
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
        points = []
        for row in _thinned(rows, is_excluded):
            parts = [_sample(steps.texts("sample")[row]), _amount(stress, sigma[row]), _amount(strength, tau[row])]
            points.append((across(sigma[row]), up(tau[row]), bool(is_excluded[row]), join(", ", filter(None, parts))))
        placed = [(name, (across(x1), up(y1), across(x2), up(y2))) for name, (x1, y1, x2, y2) in lines.items()]
        return Chart(strength.title, across, up, (_caption(stress), _caption(strength)), points, placed, len(rows))
