"""A page's strokes, fills and pictures as rules and boxes."""

import math
from ctypes import addressof, c_float, c_int, c_uint
from itertools import pairwise
from typing import Any

from pypdfium2 import raw

from grunt_rules.config.limits import MAX_NESTING, MAX_PDF_PAGE_OBJECTS
from grunt_rules.formats.pdf.drawing import Box, Drawing, Rule
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

Matrix = tuple[float, float, float, float, float, float]
Point = tuple[float, float]
CROWDED = Text(
    "на странице слишком много линий или знаков; она не прочитана",
    "the page has too many lines or characters, and was not read",
)
_DOWNWARDS: Matrix = (1, 0, 0, -1, 0, 0)
_THICKEST = 3.2  # points; a thicker fill is shading
_MOST_SLOPE = 0.6  # points between the ends of a rule
_WHITE = 250
_MOST_CORNERS = 6  # of a filled rule, with mitred ends
_LARGEST_CELL = 0.05  # of the page
_COVERING = 0.5  # of the page; a picture this large hides the text drawn before it


class Tracer:
    def __init__(self, drawing: Drawing) -> None:
        self._drawing, self._count = drawing, 0
        self._texts: list[int] = []
        self.covered: dict[int, Box] = {}  # text objects by address, with the picture that was drawn after them
        self.clips: dict[int, Box] = {}
        self.cropped: set[int] = set()  # text objects wholly outside the shown part of a pasted page or figure
        self._matrix, self._x, self._y = raw.FS_MATRIX(), c_float(), c_float()
        self._colour = [c_uint() for _ in "rgba"]

    def trace(self, page: Any) -> None:
        for index in range(raw.FPDFPage_CountObjects(page)):
            self._object(raw.FPDFPage_GetObject(page, index), _DOWNWARDS, ())

    def _spend(self, count: int) -> None:
        self._count += count
        if self._count > MAX_PDF_PAGE_OBJECTS:
            raise InputError(CROWDED)

    def _object(self, item: Any, outer: Matrix, windows: tuple[Box | None, ...]) -> None:
        """`windows` are the clips of the forms that it is in."""
        self._spend(1)
        kind = raw.FPDFPageObj_GetType(item)
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            self._texts.append(address := addressof(item.contents))
            clip = self._clip(item, outer)
            if clip and self._is_cell(clip) and not windows:
                self.clips[address] = clip
            elif (clip or any(windows)) and self._is_cropped(item, outer, (clip, *windows)):
                self.cropped.add(address)
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            self._path(item, self._placed(item, outer))
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            a, b, c, d, e, f = self._placed(item, outer)
            self._picture(_around([(e, f), (a + e, b + f), (c + e, d + f), (a + c + e, b + d + f)]))
        elif kind == raw.FPDF_PAGEOBJ_FORM and len(windows) < MAX_NESTING:
            matrix, windows = self._placed(item, outer), (*windows, self._clip(item, outer))
            for index in range(raw.FPDFFormObj_CountObjects(item)):
                self._object(raw.FPDFFormObj_GetObject(item, index), matrix, windows)

    def _placed(self, item: Any, outer: Matrix) -> Matrix:
        raw.FPDFPageObj_GetMatrix(item, own := self._matrix)
        a, b, c, d, e, f = outer
        return (
            *(own.a * a + own.b * c, own.a * b + own.b * d),
            *(own.c * a + own.d * c, own.c * b + own.d * d),
            *(own.e * a + own.f * c + e, own.e * b + own.f * d + f),
        )

    def _clip(self, item: Any, outer: Matrix) -> Box | None:
        clip = raw.FPDFPageObj_GetClipPath(item)
        last, points = raw.FPDFClipPath_CountPaths(clip) - 1, []
        if last < 0 or not 0 < (count := raw.FPDFClipPath_CountPathSegments(clip, last)) <= _MOST_CORNERS:
            return None
        for index in range(count):
            raw.FPDFPathSegment_GetPoint(raw.FPDFClipPath_GetPathSegment(clip, last, index), self._x, self._y)
            points.append(_moved(self._x.value, self._y.value, outer))
        box = _around(points)
        return box if box.area > 0 else None

    def _is_cropped(self, item: Any, outer: Matrix, clips: tuple[Box | None, ...]) -> bool:
        return any(each and not self._is_cell(each) and _is_outside(item, outer, each) for each in clips)

    def _is_cell(self, clip: Box) -> bool:
        return clip.area < _LARGEST_CELL * self._drawing.box.area

    def _picture(self, box: Box) -> None:
        if not self._rule(box, _THICKEST / 2):
            self._drawing.pictures.append(box)
        if box.area > _COVERING * self._drawing.box.area:
            self.covered |= dict.fromkeys(self._texts, box)
            self._texts = []

    def _path(self, item: Any, matrix: Matrix) -> None:
        fill, stroke = c_int(), c_int()
        raw.FPDFPath_GetDrawMode(item, fill, stroke)
        is_stroked = stroke.value and self._is_inked(raw.FPDFPageObj_GetStrokeColor, item)
        is_filled = fill.value and self._is_inked(raw.FPDFPageObj_GetFillColor, item)
        if not (is_stroked or is_filled):
            return
        figures = self._figures(item, matrix)
        if is_stroked:
            for (start, _), (end, is_straight) in (pair for each in figures for pair in pairwise(each)):
                if is_straight:
                    self._rule(_around([start, end]), _MOST_SLOPE)
        if is_filled:
            self._drawing.outlines += sum(len(each) for each in figures if len(each) > _MOST_CORNERS)
            self._fills([_around([point for point, _ in each]) for each in figures if len(each) <= _MOST_CORNERS])

    def _is_inked(self, colour_of: Any, item: Any) -> bool:
        if not colour_of(item, *self._colour):
            return True
        *channels, alpha = (each.value for each in self._colour)
        return alpha > 0 and min(channels) < _WHITE

    def _figures(self, item: Any, matrix: Matrix) -> list[list[tuple[Point, bool]]]:
        """Each point with whether a straight line leads to it."""
        a, b, c, d, e, f = matrix
        figures: list[list[tuple[Point, bool]]] = []
        self._spend(count := raw.FPDFPath_CountSegments(item))
        for index in range(count):
            segment = raw.FPDFPath_GetPathSegment(item, index)
            raw.FPDFPathSegment_GetPoint(segment, self._x, self._y)
            x, y, kind = self._x.value, self._y.value, raw.FPDFPathSegment_GetType(segment)
            if kind == raw.FPDF_SEGMENT_MOVETO or not figures:
                figures.append([])
            figures[-1].append(((a * x + c * y + e, b * x + d * y + f), kind == raw.FPDF_SEGMENT_LINETO))
        return figures

    def _fills(self, boxes: list[Box]) -> None:
        wide = [each for each in boxes if not self._rule(each, _THICKEST)]
        for outer, inner in pairwise(wide):
            is_border = all(abs(a - b) <= _THICKEST for a, b in zip(outer, inner, strict=True))
            if is_border:  # a rectangle with a slightly smaller one cut out of it
                left, top, right, bottom = outer
                for side in ({"right": left}, {"left": right}, {"bottom": top}, {"top": bottom}):
                    self._rule(outer._replace(**side), _THICKEST)

    def _rule(self, box: Box, thickest: float) -> bool:
        width, height = box.right - box.left, box.bottom - box.top
        if not math.isfinite(width + height) or min(width, height) > thickest:
            return False
        page = self._drawing.box
        x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
        if width > 2 * height and page.top <= y <= page.bottom:
            self._drawing.level.append(Rule(y, max(box.left, page.left), min(box.right, page.right)))
        elif height > 2 * width and page.left <= x <= page.right:
            self._drawing.upright.append(Rule(x, max(box.top, page.top), min(box.bottom, page.bottom)))
        return True


def _moved(x: float, y: float, matrix: Matrix) -> Point:
    a, b, c, d, e, f = matrix
    return a * x + c * y + e, b * x + d * y + f


def _is_outside(item: Any, outer: Matrix, window: Box) -> bool:
    if not raw.FPDFPageObj_GetBounds(item, *(sides := [c_float() for _ in range(4)])):
        return False
    left, bottom, right, top = (each.value for each in sides)
    box = _around([_moved(x, y, outer) for x in (left, right) for y in (top, bottom)])
    return box.right < window.left or box.left > window.right or box.bottom < window.top or box.top > window.bottom


def _around(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))
