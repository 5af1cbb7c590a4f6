"""Rules as grids of cells."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from grunt_rules.formats.page import Merge
from grunt_rules.formats.pdf.drawing import Box, Drawing, Rule
from grunt_rules.formats.pdf.paths import CROWDED
from grunt_rules.text.errors import InputError

NEAR = 2.6  # points; double borders lie closer than this, and no legible row is so low
_MOST_CROSSINGS = 1_000_000
_MOST_BOXES = 3  # so few, one under another, only set a text apart
_FLUSH = 0.7  # points between the end of a text and that of its underline
# Above the baseline, in sizes of the type:
_STRIKE, _UNDERLINE = (0.15, 0.5), (-0.25, 0.15)


@dataclass
class Grid:
    xs: list[float]
    ys: list[float]
    cells: list[Merge]  # every cell, merged or not

    @property
    def box(self) -> Box:
        return Box(self.xs[0], self.ys[0], self.xs[-1], self.ys[-1])

    def add_row(self, bottom: float) -> None:
        row = len(self.ys) - 1
        self.cells += [Merge(row, at, row, at) for at in range(len(self.xs) - 1)]
        self.ys.append(bottom)


def take_text_rules(drawing: Drawing) -> None:
    """An underline is no rule of a table, and a rule through a word strikes it out."""
    words = sorted((each for each in drawing.words if not each.turn), key=lambda each: each.base)
    bases, kept = [each.base for each in words], []
    reach = max((each.size for each in words), default=0) * _STRIKE[1]
    for rule in drawing.level:
        near = words[bisect_left(bases, rule.at - reach) : bisect_right(bases, rule.at + reach)]
        along = [
            each
            for each in near
            if rule.start - _FLUSH < each.start
            and each.end < rule.end + _FLUSH
            and _UNDERLINE[0] < (each.base - rule.at) / each.size < _STRIKE[1]
        ]
        is_flush = any(each.start < rule.start + _FLUSH for each in along) and any(
            each.end > rule.end - _FLUSH for each in along
        )
        kept += [] if is_flush else [rule]
        for word in along if is_flush else ():
            word.look = word.look._replace(
                is_struck=word.look.is_struck or word.base - rule.at > _STRIKE[0] * word.size
            )
    drawing.level = kept


def joined(rules: list[Rule]) -> list[Rule]:
    """Pieces of one line, and lines side by side, as one rule."""
    groups: list[list[Rule]] = []
    for rule in sorted(rules):
        if not groups or rule.at - groups[-1][0].at > NEAR:
            groups.append([])
        groups[-1].append(rule)
    whole: list[Rule] = []
    for group in groups:
        at = (group[0].at + group[-1].at) / 2
        for _, start, end in sorted(group, key=lambda each: each.start):
            if whole and whole[-1].at == at and start - whole[-1].end <= NEAR:
                whole[-1] = Rule(at, whole[-1].start, max(end, whole[-1].end))
            else:
                whole.append(Rule(at, start, end))
    return [each for each in whole if each.end - each.start > NEAR]


def find_grids(drawing: Drawing) -> list[Grid]:
    """The smallest first, so that a table within a cell takes its own words."""
    if len(drawing.level) * len(drawing.upright) > _MOST_CROSSINGS:
        raise InputError(CROWDED)
    grids = (_grid(level, upright) for level, upright in _networks(drawing.level, drawing.upright))
    return sorted(filter(_is_more_than_a_box, grids), key=lambda each: each.box.area)


def _is_more_than_a_box(grid: Grid) -> bool:
    return len(grid.cells) > (1 if len(grid.xs) > 2 else _MOST_BOXES)


def _networks(level: list[Rule], upright: list[Rule]) -> Iterator[tuple[list[Rule], list[Rule]]]:
    if not (level and upright):
        return
    (y, left, right), (x, top, bottom) = np.array(level).T[:, :, None], np.array(upright).T[:, None, :]
    meets = (left - NEAR <= x) & (x <= right + NEAR) & (top - NEAR <= y) & (y <= bottom + NEAR)
    pending = meets.any(axis=1)
    while pending.any():
        rows = np.arange(len(level)) == pending.argmax()
        while (more := meets[:, columns := meets[rows].any(axis=0)].any(axis=1)).sum() > rows.sum():
            rows = more
        pending &= ~rows
        yield [level[at] for at in np.flatnonzero(rows)], [upright[at] for at in np.flatnonzero(columns)]


def _grid(level: list[Rule], upright: list[Rule]) -> Grid:
    xs, ys = _edges(upright, level), _edges(level, upright)
    # A stub that parts no two cells makes no row or column.
    xs, ys = _parting(xs, _drawn(upright, xs, ys)), _parting(ys, _drawn(level, ys, xs))
    walls, floors = _drawn(upright, xs, ys).T.tolist(), _drawn(level, ys, xs).tolist()
    height, width = len(ys) - 1, len(xs) - 1
    cells, free_from = [], [0] * width
    for top in range(height):
        for left in range(width):
            if free_from[left] > top:
                continue
            right, bottom = left + 1, top + 1
            while right < width and not walls[top][right] and free_from[right] <= top:
                right += 1
            while bottom < height and not (any(floors[bottom][left:right]) or any(walls[bottom][left + 1 : right])):
                bottom += 1
            free_from[left:right] = [bottom] * (right - left)
            cells.append(Merge(top, left, bottom - 1, right - 1))
    return Grid(xs, ys, cells)


def _edges(rules: list[Rule], across: list[Rule]) -> list[float]:
    """A table may be open at a side, where only the ends of the rules across show its edge."""
    edges = sorted({each.at for each in rules})
    first, last = min(each.start for each in across), max(each.end for each in across)
    return [first] * (first < edges[0] - 2 * NEAR) + edges + [last] * (last > edges[-1] + 2 * NEAR)


def _drawn(rules: list[Rule], edges: list[float], across: list[float]) -> NDArray[np.bool_]:
    """For each edge, along which of the cells it is drawn."""
    drawn = np.zeros((len(edges), len(across) - 1), dtype=bool)
    place = {at: index for index, at in enumerate(edges)}
    starts = [a + min(2 * NEAR, (b - a) / 3) for a, b in pairwise(across)]
    ends = [b - min(2 * NEAR, (b - a) / 3) for a, b in pairwise(across)]
    for rule in (each for each in rules if each.at in place):
        drawn[place[rule.at], bisect_left(starts, rule.start) : bisect_right(ends, rule.end)] = True
    return drawn


def _parting(edges: list[float], drawn: NDArray[np.bool_]) -> list[float]:
    return [at for index, at in enumerate(edges) if index in (0, len(edges) - 1) or drawn[index].any()]
