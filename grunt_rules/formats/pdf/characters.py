"""A page's characters as words."""

import math
import sys
import unicodedata
from ctypes import addressof, c_double, c_uint, create_string_buffer
from typing import Any, NamedTuple

from pypdfium2 import raw

from grunt_rules.formats.pdf.drawing import Box, Drawing, Word, turned, turned_box
from grunt_rules.formats.rich_text import Look, seen

UNKNOWN = "\ufffd"
_LINE_END_HYPHENS = (0x02, 0xFFFE)  # pdfium's own codes
_SYMBOL_RANGE = range(0xF020, 0xF100)
_MOST_SLANT = 0.05  # of a right angle
# In sizes of the type:
LETTER_GAP = 0.16  # the narrowest space is a fifth
_WIDEST_SPACE = 0.7
_SAME_BASE = 0.05
_MOST_KERNING = 0.3
_HALVES, _FIRST_LOW_HALF = range(0xD800, 0xE000), 0xDC00  # UTF-16's surrogates


class _Setting(NamedTuple):
    size: float
    turn: int | None  # none when slanted
    is_invisible: bool


def read_words(text: Any, drawing: Drawing, covered: dict[int, Box], clips: dict[int, Box], cropped: set[int]) -> None:
    x, y, box = c_double(), c_double(), raw.FS_RECTF()
    owner, setting, run = 0, _Setting(0, 0, False), 0
    words, is_after_space = list[Word](), False
    origin = (0.0, 0.0)
    for index in range(raw.FPDFText_CountChars(text)):
        code = raw.FPDFText_GetUnicode(text, index)
        if code in (9, 10, 13, 32, 0xA0, 0x2009, 0x202F) and raw.FPDFText_HasUnicodeMapError(text, index) != 1:
            is_after_space |= not raw.FPDFText_IsGenerated(text, index)
            continue
        if not (item := raw.FPDFText_GetTextObject(text, index)):
            continue
        if (address := addressof(item.contents)) in cropped:
            continue
        if is_new := address != owner:
            owner, setting = address, _setting(text, index, item)
        size, turn, is_invisible = setting
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        if is_invisible or (owner in covered and covered[owner].holds(x.value, -y.value)):
            drawing.unseen += 1
            continue
        if turn is None:
            drawing.slanted += 1
            continue
        raw.FPDFText_GetLooseCharBox(text, index, box)
        start, base = turned(x.value, -y.value, turn) if turn else (x.value, -y.value)
        end = (box.right, box.top, -box.left, -box.bottom)[turn] if turn else box.right
        character, last = _character(text, index, code), words[-1] if words else None
        is_on_line = last is not None and last.turn == turn and abs(last.base - base) < _SAME_BASE * size
        gap = (start - last.end) / size if last and is_on_line else math.inf
        # The characters of a replacement text (ActualText) all stand where the first one does.
        is_replacement, origin = not is_new and origin == (start, base), (start, base)
        if last and is_replacement:
            last.text, last.end = last.text + " " * is_after_space + character, max(end, last.end)
        elif last and not (is_new or is_after_space) and start >= last.start and -1 < gap < LETTER_GAP:
            last.text, last.end = last.text + character, max(end, last.end)
        else:
            run += is_new or not -_MOST_KERNING < gap < _WIDEST_SPACE
            words.append(Word(character, start, end, base, size, turn, run, is_after_space and gap > LETTER_GAP / 4))
            words[-1].clip = turned_box(clips[owner], turn) if owner in clips else None
        is_after_space = False
    drawing.words = [each for each in words if each.text and each.size > 0 and drawing.box.holds(*each.middle)]


def _setting(text: Any, index: int, item: Any) -> _Setting:
    raw.FPDFText_GetMatrix(text, index, matrix := raw.FS_MATRIX())
    size = raw.FPDFText_GetFontSize(text, index)
    quarters = math.atan2(matrix.b * size, matrix.a * size) / (math.pi / 2)
    size = abs(size) * math.hypot(matrix.c, matrix.d)
    if not (math.isfinite(quarters + size) and size):
        return _Setting(0, None, False)
    turn = round(quarters) % 4 if abs(quarters - round(quarters)) < _MOST_SLANT else None
    return _Setting(size, turn, _is_invisible(item))


def _is_invisible(item: Any) -> bool:
    """A layer of recognised text is either not painted or painted in a wholly clear ink."""
    mode = raw.FPDFTextObj_GetTextRenderMode(item)
    if mode == raw.FPDF_TEXTRENDERMODE_FILL and raw.FPDFPageObj_HasTransparency(item):
        return bool(raw.FPDFPageObj_GetFillColor(item, *(ink := [c_uint() for _ in "rgba"]))) and not ink[-1].value
    return bool(mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE)


def _character(text: Any, index: int, code: int) -> str:
    if code in _LINE_END_HYPHENS and raw.FPDFText_IsHyphen(text, index) == 1:
        return "-"
    if code > sys.maxunicode or raw.FPDFText_HasUnicodeMapError(text, index) == 1:
        return UNKNOWN
    character = chr(code)
    if code in _SYMBOL_RANGE:
        raw.FPDFText_GetFontInfo(text, index, font := create_string_buffer(256), len(font), None)
        character = str(seen([(character, Look(is_symbol=b"symbol" in font.value.lower()))])) or " "
    if code in _HALVES:
        return _beyond_the_plane(code, raw.FPDFText_GetUnicode(text, index + 1))
    return UNKNOWN if unicodedata.category(character) in ("Cc", "Co", "Cn") else character


def _beyond_the_plane(high: int, low: int) -> str:
    """The letters of formulas come in two halves."""
    if high >= _FIRST_LOW_HALF:
        return ""
    return (chr(high) + chr(low & 0xFFFF)).encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")[:1]
