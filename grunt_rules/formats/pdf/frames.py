"""Takes the frame, the title block and the boxes in the margin off a page (ГОСТ 21.101)."""

import re
from dataclasses import replace

from grunt_rules.formats.pdf.drawing import MM, Box, Drawing, Rule
from grunt_rules.formats.pdf.grids import NEAR
from grunt_rules.formats.pdf.lines import Line, lines_of

_WIDEST_MARGIN = 32 * MM  # the binding side has 20, and a printer may shrink the sheet
_TALLEST_BLOCK = 75 * MM  # 55, above the margin
_BLOCK_WIDTH = 185 * MM
_MOST_ROWS_OF_CHANGES = 4
_CORNER = 13 * MM  # the box for the page's number is 10 by 7
_CHANGES = re.compile(r"изм.{0,12}лист.{0,12}подп.{0,6}дата", re.IGNORECASE)
_IN_THE_MARGIN = re.compile(r"инв\.?№|подп(\.|ись)?идата", re.IGNORECASE)


def without_frame(drawing: Drawing) -> Drawing:
    frame, has_block = _frame(drawing), False
    for turn in sorted({each.turn for each in drawing.words}):
        view = drawing.turned(turn)
        if block := _title_block(view):
            drawing, has_block = _cleared(view, block).turned(-turn), True
    if frame is None:
        return drawing
    outside = [each for each in drawing.words if not frame.holds(*each.middle)]
    if has_block or _IN_THE_MARGIN.search("".join(each.text for each in outside)):
        inside = [each for each in drawing.words if frame.holds(*each.middle)]
        drawing = _without_corner(replace(drawing, words=inside), frame)
    elif _is_crossed(frame, drawing):  # a table that fills the page
        return drawing
    level = _within(drawing.level, frame.top, frame.bottom, frame.left, frame.right)
    upright = _within(drawing.upright, frame.left, frame.right, frame.top, frame.bottom)
    # Where a table stands on the frame, that stretch of the frame is its own rule.
    return replace(
        drawing,
        level=level + _borrowed(upright, frame.top) + _borrowed(upright, frame.bottom),
        upright=upright,
    )


def _frame(drawing: Drawing) -> Box | None:
    page = drawing.box
    xs = _sides(drawing.upright, page.left, page.right, page.top, page.bottom)
    ys = _sides(drawing.level, page.top, page.bottom, page.left, page.right)
    return Box(xs[0], ys[0], xs[1], ys[1]) if xs and ys else None


def _is_crossed(frame: Box, drawing: Drawing) -> bool:
    box = frame.grown(NEAR)
    return any(each.start < box.top or each.end > box.bottom for each in drawing.upright) or any(
        each.start < box.left or each.end > box.right for each in drawing.level
    )


def _sides(rules: list[Rule], low: float, high: float, start: float, end: float) -> tuple[float, float] | None:
    long = [
        each.at
        for each in rules
        if each.start < start + _WIDEST_MARGIN and each.end > end - _WIDEST_MARGIN and low + MM < each.at < high - MM
    ]
    is_at_both = long and min(long) < low + _WIDEST_MARGIN and max(long) > high - _WIDEST_MARGIN
    return (min(long), max(long)) if is_at_both else None


def _within(rules: list[Rule], low: float, high: float, start: float, end: float) -> list[Rule]:
    cut = (Rule(at, max(a, start), min(b, end)) for at, a, b in rules if low + NEAR < at < high - NEAR)
    return [each for each in cut if each.end - each.start > NEAR]


def _borrowed(across: list[Rule], at: float) -> list[Rule]:
    touching = [each.at for each in across if each.start - NEAR <= at <= each.end + NEAR]
    if len(touching) < 2:
        return []
    return [Rule(at, min(touching), max(touching))]


def _title_block(drawing: Drawing) -> Box | None:
    low = (each for each in drawing.words if not each.turn and each.base > drawing.box.bottom - _TALLEST_BLOCK)
    for line in lines_of(low):
        letters = "".join(each.text for each in line.words)
        if found := _CHANGES.search(letters):
            owners = [word for word in line.words for _ in word.text]
            return _block_around(Line(owners[found.start() : found.end()], line.base, line.size), drawing)
    return None


def _block_around(captions: Line, drawing: Drawing) -> Box | None:
    """The block begins where the narrow columns for changes do, above their captions."""
    x, y = captions.words[0].middle
    walls = [each for each in drawing.upright if each.start < y < each.end]
    left = max((each.at for each in walls if each.at < x), default=None)
    inner = [each.start for each in walls if x < each.at < captions.end]
    floors = sorted(each.at for each in drawing.level if each.start < x < each.end and each.at < y)
    if left is None or not inner or not floors:
        return None
    top = min((at for at in floors[-_MOST_ROWS_OF_CHANGES - 1 :] if at > max(inner) - NEAR), default=floors[-1])
    return Box(left, top, drawing.box.right, drawing.box.bottom)


def _cleared(drawing: Drawing, box: Box) -> Drawing:
    def is_inside(x: float, y: float) -> bool:
        return box.grown(NEAR).holds(x, y)

    level = [
        each._replace(end=min(each.end, box.left)) if is_inside(each.end, each.at) else each for each in drawing.level
    ]
    upright = [each._replace(end=box.top) if is_inside(each.at, each.end) else each for each in drawing.upright]
    upright = [each for each in upright if each.end - each.start > NEAR]
    standing = [each for each in upright if box.left + NEAR < each.at < box.left + _BLOCK_WIDTH - NEAR]
    return replace(
        drawing,
        words=[each for each in drawing.words if not box.holds(*each.middle)],
        level=[each for each in level if each.end - each.start > NEAR] + _borrowed(standing, box.top),
        upright=upright,
    )


def _without_corner(drawing: Drawing, frame: Box) -> Drawing:
    corner = Box(frame.right - _CORNER, frame.top - NEAR, frame.right + NEAR, frame.top + _CORNER)
    walls = [each for each in drawing.upright if corner.holds(each.at, each.start) and corner.holds(each.at, each.end)]
    floors = [each for each in drawing.level if corner.holds(each.start, each.at) and corner.holds(each.end, each.at)]
    if not walls:
        return drawing
    box = corner._replace(left=walls[0].at, bottom=walls[0].end)
    if not all(each.text.isdigit() for each in drawing.words if box.holds(*each.middle)):
        return drawing
    return replace(
        drawing,
        words=[each for each in drawing.words if not box.holds(*each.middle)],
        level=[each for each in drawing.level if each not in floors],
        upright=[each for each in drawing.upright if each not in walls],
    )
