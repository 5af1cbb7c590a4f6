"""A grid and the words in it as a table."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise

from grunt_rules.formats.page import Merge, Row
from grunt_rules.formats.pdf.drawing import Box, Word
from grunt_rules.formats.pdf.grids import NEAR, Grid
from grunt_rules.formats.pdf.lines import Line, cell_text, is_number, lines_of

_MOST_WRAPS = 3  # lines that one number may take
_LEVEL = 0.5  # sizes of the type between baselines that belong to one row


@dataclass(eq=False)
class Table:
    box: Box
    xs: list[float]
    rows: list[Row]
    merges: list[Merge]

    def has_columns_of(self, other: "Table") -> bool:
        widths = [[b - a for a, b in pairwise(each.xs)] for each in (self, other)]
        return len(self.xs) == len(other.xs) and all(abs(a - b) < 2 * NEAR for a, b in zip(*widths, strict=True))

    def remove(self, row: int) -> None:
        del self.rows[row]
        moved = (
            each._replace(top=each.top - (each.top > row), bottom=each.bottom - (each.bottom >= row))
            for each in self.merges
        )
        self.merges = [each for each in moved if each.top <= each.bottom]


def count_numbers(row: Row) -> int:
    return sum(map(is_number, row.values()))


def table_of(grid: Grid, words: list[Word]) -> Table:
    held = _by_cell(grid, words)
    bands: dict[int, dict[int, list[Word]]] = defaultdict(dict)
    for cell in sorted(each for each in held if each.top == each.bottom):
        bands[cell.top][cell.left] = held[cell]
    parts = [_unruled_rows(bands[row]) for row in range(len(grid.ys) - 1)]
    first = [0, *accumulate(map(len, parts))]
    cells = [part for band in parts for part in band]
    for cell in (each for each in held if each.top != each.bottom):
        cells[first[cell.top]][cell.left] = held[cell]
    rows: list[Row] = [{at: text for at in sorted(row) if (text := cell_text(row[at]))} for row in cells]
    merges = []
    for top, left, bottom, right in grid.cells:
        if top != bottom:
            merges.append(Merge(first[top], left, first[bottom + 1] - 1, right))
        elif left != right:
            merges += [Merge(row, left, row, right) for row in range(first[top], first[top + 1])]
    return Table(grid.box, grid.xs, rows, merges)


def _by_cell(grid: Grid, words: list[Word]) -> dict[Merge, list[Word]]:
    owners = {
        (row, at): cell
        for cell in grid.cells
        for row in range(cell.top, cell.bottom + 1)
        for at in range(cell.left, cell.right + 1)
    }
    xs, ys = grid.xs[1:-1], grid.ys[1:-1]

    def cell_at(point: tuple[float, float]) -> Merge:
        return owners[bisect_right(ys, point[1]), bisect_right(xs, point[0])]

    held: dict[Merge, list[Word]] = defaultdict(list)
    for _, group in groupby(words, key=lambda each: each.run):
        run = list(group)
        cells = [cell_at(each.middle) for each in run]
        if not all(is_number(each.text) for each in run):
            # A text too long for its cell runs on under its neighbours, and belongs where it is aligned.
            start, end = run[0].start, run[-1].end
            x, _ = middle = run[0].point((start + end) / 2)
            centre = cell_at(middle)
            is_centred = abs(grid.xs[centre.left] + grid.xs[centre.right + 1] - 2 * x) < NEAR
            home = centre if is_centred or run[0].turn else cell_at(run[0].point(min(start + NEAR, end)))
            cells = [home] * len(run)
        for cell, word in zip(cells, run, strict=True):
            held[cell].append(word)
    return held


def _unruled_rows(band: dict[int, list[Word]]) -> list[dict[int, list[Word]]]:
    """Lines of numbers with no rules between them are rows of their own."""
    if sum(len(words) > 1 for words in band.values()) < 2 or any(
        each.turn for words in band.values() for each in words
    ):
        return [band]
    columns = {at: lines_of(words) for at, words in band.items()}
    numbers = [Word(line.text, at, at, line.base, line.size, 0, 0) for at in columns for line in columns[at]]
    anchors = lines_of(each for each in numbers if is_number(each.text))
    if not _are_rows(anchors, columns[min(columns)]):
        return [band]
    rows: dict[float, dict[int, list[Word]]] = {each.base: {} for each in anchors}
    for at, lines in columns.items():
        for base, line in _homes(lines, list(anchors)):
            rows.setdefault(base, {}).setdefault(at, []).extend(line.words)
    return [rows[base] for base in sorted(rows)]


def _are_rows(anchors: list[Line], first_column: list[Line]) -> bool:
    """As opposed to long numbers that are wrapped in narrow cells, whose tails have no decimal mark."""
    full = [each for each in anchors if len(each.words) > 1]
    has_own_decimals = any(not word.text.isdigit() for each in full[1:] for word in each.words)
    has_own_ids = len(first_column) >= len(full) and len({len(each.words) for each in full}) == 1
    return len(full) > 1 and (has_own_decimals or has_own_ids or len(full) > _MOST_WRAPS)


def _homes(lines: list[Line], anchors: list[Line]) -> list[tuple[float, Line]]:
    """Each line of a column with the baseline of its row."""
    bases = [each.base for each in anchors]
    texts: list[list[Line]] = []
    for line in lines:
        goes_on = texts and (line.text[:1].islower() or line.text[:1] == "(")
        texts += [] if goes_on else [[]]
        texts[-1].append(line)
    homes = []
    for text in texts:
        slack = _LEVEL * text[0].size
        level = bases[bisect_right(bases, text[0].base - slack) : bisect_right(bases, text[-1].base + slack)]
        for line in text:
            above = bases[max(bisect_right(bases, line.base + slack) - 1, 0)]
            homes.append((above if len(level) > 1 else level[0] if level else text[0].base, line))
    return homes
