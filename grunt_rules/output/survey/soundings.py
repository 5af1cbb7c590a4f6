"""The static sounding that stands beside each borehole."""

from dataclasses import dataclass

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.findings.run import Run
from grunt_rules.output.drawing import paths
from grunt_rules.output.drawing.scales import Scale
from grunt_rules.output.survey.columns import Columns
from grunt_rules.text.bilingual import Text, join, number


@dataclass(frozen=True)
class Sounding:
    caption: Text
    depth: Array
    qc: Array

    def path(self, across: Scale, down: Scale) -> str:
        """The curve breaks where a reading is missing."""
        return paths.line(across.places(self.qc), down.places(self.depth))


class Soundings:
    """A sounding belongs to the borehole that its journal names, or else to the one nearest to it."""

    def __init__(self, run: Run, holes: Columns) -> None:
        self._run, self._holes = run, holes
        self._points, self._readings = Columns(run, "cpt"), Columns(run, "cpt_readings")
        self._near: dict[str, list[tuple[float, int]]] = {}
        for point, named in enumerate(self._points.texts("borehole")):
            hole, distance = self._hole_of(point, named)
            self._near.setdefault(hole, []).append((distance, point))

    def _hole_of(self, point: int, named: str) -> tuple[str, float]:
        points, holes, names = self._points, self._holes, self._holes.texts("borehole")
        distances = np.hypot(*(holes.numbers(axis) - points.numbers(axis)[point] for axis in "xy"))
        distances = np.nan_to_num(distances, nan=np.inf)
        if not named:
            return (names[distances.argmin()], distances.min()) if np.isfinite(distances).any() else ("", np.inf)
        stated = points.numbers("working_distance")[point]
        return named, stated if stated >= 0 else distances[names.index(named)] if named in names else np.inf

    def beside(self, hole: str, elevation: float) -> Sounding | None:
        readings = self._readings
        if not (readings.size and readings.table and readings.table.parent):
            return None
        depth, qc = readings.numbers("depth"), readings.numbers("qc")
        for distance, point in sorted(self._near.get(hole, [])):
            rows = np.flatnonzero((self._run.parent_rows(readings.table) == point) & (depth >= 0))
            rows = rows[np.argsort(depth[rows], kind="stable")]
            if np.isfinite(qc[rows]).any():
                return Sounding(self._caption(point, distance, elevation), depth[rows], qc[rows])
        return None

    def _caption(self, point: int, distance: float, elevation: float) -> Text:
        parts = [Text("зондирование {name}", "sounding {name}").format(name=self._points.texts("point")[point])]
        if np.isfinite(distance):
            parts.append(Text("в {n} м", "{n} m away").format(n=number(round(distance, 1))))
        own = self._points.numbers("elevation")[point]
        if abs(own - elevation) > 0:
            collar = Text("глубины — от его устья с отметкой {n} м", "with depths from its own collar at {n} m")
            parts.append(collar.format(n=number(own)))
        return join(", ", parts)
