"""Binary workbooks (xlsb), from their records as [MS-XLSB] gives them: calamine hides their fonts and formats."""

import struct
from collections.abc import Iterator
from itertools import pairwise

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.number_formats import BUILT_IN, parse_format
from grunt_rules.formats.packages import EMBEDDED, count_pictures, may_hold_table, relations
from grunt_rules.formats.page import Cell, Merge, Origin, Page, Row, error_value, filled
from grunt_rules.formats.rich_text import PLAIN, Look, is_symbol_font, seen
from grunt_rules.formats.spreadsheets import DAMAGED, as_styled, damaged_sheet, guarded, unless_all_damaged
from grunt_rules.formats.xlsx.styles import Style
from grunt_rules.text.errors import InputError

_ROW, _BLANK, _PACKED, _ERROR, _BOOLEAN, _REAL, _TEXT, _SHARED = range(8)
_FORMULAS = {8: _TEXT, 9: _REAL, 10: _BOOLEAN, 11: _ERROR}  # each starts as a cell of its result's kind does
_SHORT = {kind + 11: kind for kind in range(_BLANK, _SHARED + 1)}  # with no column: it is the next one
_STRING, _FONT, _FORMAT, _STYLE, _RICH = 19, 43, 44, 47, 62
_BEGIN_CELLS, _END_CELLS, _PROPERTIES, _SHEET, _MERGE, _BEGIN_CELL_STYLES, _OBJECT = 145, 146, 153, 156, 176, 617, 639
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_NO_TEXT = 0xFFFFFFFF


def read_xlsb(name: str, archive: Archive, main: str, only: str | None) -> Iterator[Page]:
    return unless_all_damaged(_pages(name, archive, main, only))


def _pages(name: str, archive: Archive, main: str, only: str | None) -> Iterator[Page]:
    book = guarded(_Book, archive, main)
    if not book.sheets:
        raise InputError(DAMAGED)
    for title, (kind, part), is_hidden in book.sheets:
        page = Page(Origin(name, title))
        if kind == "worksheet" and only in (None, title):
            try:
                page = guarded(book.page, page.origin, archive.read(part))
                page.pictures = count_pictures(archive, part)
            except InputError as error:
                page = damaged_sheet(page.origin, error)
        page.is_hidden = is_hidden
        yield page


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(stream):
        kind, at = _varying(stream, at)
        size, at = _varying(stream, at)
        if at + size > len(stream):
            raise InputError(DAMAGED)
        yield kind, stream[at : at + size]
        at += size


def _varying(stream: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, the eighth saying that more follow; and where the number ends."""
    value = 0
    for index in range(4):
        value |= (stream[at + index] & 0x7F) << 7 * index
        if stream[at + index] < 0x80:
            break
    return value, at + index + 1


def _whole(record: bytes, at: int = 0) -> int:
    return int(struct.unpack_from("<I", record, at)[0])


def _text(record: bytes, at: int) -> tuple[str, int]:
    """And where it ends."""
    length = _whole(record, at)
    end = at + 4 + (0 if length == _NO_TEXT else 2 * length)
    if end > len(record):
        raise InputError(DAMAGED)
    return record[at + 4 : end].decode("utf-16-le", "replace"), end


def _unpacked(record: bytes) -> float:
    """Thirty bits of an integer or of a double, which may stand for hundredths."""
    (bits,) = struct.unpack_from("<i", record)
    value = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return float(value / 100 if bits & 1 else value)


class _Book:
    def __init__(self, archive: Archive, main: str) -> None:
        related = relations(archive, main)
        parts = dict(related.values())
        self.sheets: list[tuple[str, tuple[str, str], bool]] = []
        self._is_1904 = False
        for kind, record in _records(archive.read(main)):
            if kind == _PROPERTIES:
                self._is_1904 = bool(record and record[0] & 1)
            elif kind == _SHEET:
                id, end = _text(record, 8)
                self.sheets.append((_text(record, end)[0], related.get(id, ("worksheet", "")), bool(_whole(record))))
        strings = _records(archive.read_if_any(parts.get("sharedStrings", "xl/sharedStrings.bin")))
        self._strings = [record for kind, record in strings if kind == _STRING]
        self._looks: dict[int, Look] = {}
        self._styles: dict[int, Style] = {}
        self._read_styles(archive.read_if_any(parts.get("styles", "xl/styles.bin")))

    def _read_styles(self, stream: bytes) -> None:
        codes, are_of_cells = dict(BUILT_IN), False
        for kind, record in _records(stream):
            are_of_cells |= kind == _BEGIN_CELL_STYLES
            if kind == _FORMAT:
                codes[struct.unpack_from("<H", record)[0]] = _text(record, 2)[0]
            elif kind == _FONT:
                _, flags, _, script = struct.unpack_from("<4H", record)
                self._looks[len(self._looks)] = Look(script == 1, bool(flags & 8), is_symbol_font(_text(record, 21)[0]))
            elif kind == _STYLE and are_of_cells:
                _, code, font = struct.unpack_from("<3H", record)
                self._styles[len(self._styles)] = Style(parse_format(codes.get(code, "")), self._looks.get(font, PLAIN))

    def page(self, origin: Origin, stream: bytes) -> Page:
        rows: dict[int, Row] = {}
        merges, row, column, last_bound, has_object = [], 0, -1, 0, False
        for kind, record in _records(stream):
            if kind in (_BEGIN_CELLS, _END_CELLS):
                last_bound = kind
            elif kind == _MERGE:
                top, bottom, left, right = struct.unpack_from("<4I", record)
                merges.append(Merge(top, left, bottom, right))
            elif kind == _OBJECT:
                has_object |= may_hold_table(record[14:].decode("utf-16-le", "replace"))
            elif last_bound != _BEGIN_CELLS:
                continue
            elif kind == _ROW:
                row, column = _whole(record), -1
            elif kind < _STRING or kind == _RICH:
                column, rest = (column + 1, record) if kind in _SHORT else (_whole(record), record[4:])
                cell = self._cell(_SHORT.get(kind) or _FORMULAS.get(kind, kind), rest)
                rows.setdefault(row, {}).update(filled([cell], column))
        if last_bound != _END_CELLS:
            raise InputError(DAMAGED)
        page = Page.of(origin, {at: dict(sorted(cells.items())) for at, cells in rows.items()}, merges)
        if has_object:
            page.unreadable = EMBEDDED
        return page

    def _cell(self, kind: int, record: bytes) -> Cell:
        style, value = self._styles.get(_whole(record) & 0xFFFFFF, Style()), record[4:]
        if kind in (_PACKED, _REAL):
            number = _unpacked(value) if kind == _PACKED else struct.unpack_from("<d", value)[0]
            return as_styled(style.number.apply(number, self._is_1904), style.look)
        if kind in (_SHARED, _RICH):
            return self._rich(self._strings[_whole(value)] if kind == _SHARED else value, style.look)
        if kind == _ERROR:
            return error_value(_ERRORS.get(value[0], "#"))
        if kind == _BLANK:
            return ""
        return as_styled(bool(value[0]) if kind == _BOOLEAN else _text(value, 0)[0], style.look)

    def _rich(self, record: bytes, look: Look) -> Cell:
        text, end = _text(record, 1)
        if not record[0] & 1:
            return as_styled(text, look)
        changes = struct.iter_unpack("<HH", record[end + 4 : end + 4 + 4 * _whole(record, end)])
        starts = [(0, look), *((at, self._looks.get(font, PLAIN)) for at, font in changes), (len(text), look)]
        return seen((text[start:stop], each) for (start, each), (stop, _) in pairwise(starts))
