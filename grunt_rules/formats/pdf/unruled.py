"""Lines outside the grids: the rows under a ruled header, tables without rules, and text."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

from grunt_rules.formats.pdf.drawing import Rule
from grunt_rules.formats.pdf.grids import NEAR, Grid
from grunt_rules.formats.pdf.lines import Line, is_number
from grunt_rules.formats.pdf.tables import Table, count_numbers, table_of

# In sizes of the type:
_COLUMN_GAP = 0.75
_FARTHEST_ROW = 3.0
_DESCENT = 0.3
_FEWEST_ROWS = 2
_FEWEST_NUMBERS = 2  # in a row of data


def rows_below(grid: Grid, lines: list[Line]) -> list[Line]:
    """The lines that keep to the columns of a header; the grid is given a row for them."""
    taken, bottom = list[Line](), grid.ys[-1]
    for line in (each for each in lines if each.base > grid.ys[-1]):
        parts = line.parts(_COLUMN_GAP)
        columns = [bisect_right(grid.xs, each.start + NEAR) for each in parts]
        fits = len(set(columns)) == len(parts) and all(
            0 < at < len(grid.xs) and each.end < grid.xs[at] + NEAR for at, each in zip(columns, parts, strict=True)
        )
        if not fits or line.base - bottom > _FARTHEST_ROW * line.size:
            break
        taken.append(line)
        bottom = line.base
    while taken and not (_is_data(taken[-1]) or taken[-1].text[:1].islower()):
        taken.pop()
    if not any(map(_is_data, taken)):
        return []
    grid.add_row(taken[-1].base + _DESCENT * taken[-1].size)
    return taken


def blocks(lines: list[Line]) -> Iterator[list[Line]]:
    """Neighbouring lines that have gaps in them, with the ends of their wrapped cells. Any other line is alone."""
    start = 0
    while start < len(lines):
        stop = start + 1
        while stop < len(lines) and _has_gaps(lines[start]) and _goes_on(lines[start], lines[stop - 1], lines[stop]):
            stop += 1
        last = max((at for at in range(start, stop) if _is_data(lines[at])), default=stop)
        # A signature or a footer under the last row is not in the table.
        stop = next((at for at in range(last + 1, stop) if not _is_rest_of_table(lines[at])), stop)
        yield lines[start:stop]
        start = stop


def _goes_on(first: Line, last: Line, line: Line) -> bool:
    is_in_later_column = line.start > first.parts(_COLUMN_GAP)[0].end
    is_near = line.base - last.base < _FARTHEST_ROW * line.size
    return is_near and (_has_gaps(line) or is_in_later_column or line.text[:1].islower())


def _is_rest_of_table(line: Line) -> bool:
    return line.text[:1].islower() or (
        _has_gaps(line) and any(is_number(each.text) for each in line.parts(_COLUMN_GAP))
    )


def certain_table(block: list[Line], level: list[Rule]) -> Table | None:
    """Where texts are wrapped, only level rules or their capital letters tell which row a line belongs to."""
    if not (grid := _certain_grid(block)):
        return None
    words, box = [word for line in block for word in line.words], grid.box.grown(-NEAR)
    floors = sorted(
        at for at, start, end in level if start < box.left and end > box.right and box.top < at < block[-1].base
    )
    if len(floors) > 1 and len(floors) >= sum(map(_is_data, block)) - 1:  # each row has its rule
        grid = Grid(grid.xs, grid.ys[:1], [])
        for bottom in (*floors, block[-1].base + NEAR):
            grid.add_row(bottom)
        return table_of(grid, words)
    table = table_of(grid, words)
    is_wrapped = any(not _has_gaps(line) for line in block if line.base > grid.ys[-2])
    body = table.rows[len(grid.ys) - 2 :]
    has_scraps = any(not count_numbers(row) or any(str(each)[0].islower() for each in row.values()) for row in body)
    return None if is_wrapped and has_scraps else table


def numeric_rows(block: list[Line]) -> int:
    """Lines with numbers side by side, which no "label   value" has."""
    flags = ([is_number(each.text) for each in line.parts(_COLUMN_GAP)] for line in block)
    return sum(any(map(all, pairwise(each))) or (len(each) > 2 and each[0] and each[-1]) for each in flags)


def _certain_grid(block: list[Line]) -> Grid | None:
    """Clear lanes part the columns all the way down, each has a caption, and no line has two texts in one."""
    if numeric_rows(block) < _FEWEST_ROWS:
        return None
    parts = [line.parts(_COLUMN_GAP) for line in block]
    spans: list[list[float]] = []
    for start, end in sorted((each.start, each.end) for line in parts for each in line):
        if spans and start <= spans[-1][1] + NEAR:
            spans[-1][1] = max(end, spans[-1][1])
        else:
            spans.append([start, end])
    xs = [spans[0][0], *((a[1] + b[0]) / 2 for a, b in pairwise(spans)), spans[-1][1]]
    columns = [{bisect_right(xs, each.start) for each in line} for line in parts]
    data = next(at for at, line in enumerate(block) if _is_data(line))
    captioned = set[int]().union(*columns[: data or 1])
    filled = set[int]().union(*columns[data:])
    # A caption with nothing under it may stand over a group of columns, or beside its own.
    is_one_to_one = len(captioned) == len(spans) and (len(filled) == len(spans) or data == 1)
    if not is_one_to_one or any(len(a) != len(b) for a, b in zip(columns, parts, strict=True)):
        return None
    grid = Grid(xs, [block[0].base - block[0].size], [])
    for last in ([block[data - 1]] if data else []) + [block[-1]]:
        grid.add_row(last.base + _DESCENT * last.size)
    return grid


def _has_gaps(line: Line) -> bool:
    return len(line.parts(_COLUMN_GAP)) > 1


def _is_data(line: Line) -> bool:
    return sum(is_number(each.text) for each in line.parts(_COLUMN_GAP)) >= _FEWEST_NUMBERS
