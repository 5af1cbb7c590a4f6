"""Excel workbooks before 2007, by xlrd, which unlike calamine tells errors, fonts and number formats in them."""

import io
import re
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from grunt_rules.formats.number_formats import BUILT_IN, GENERAL, parse_format
from grunt_rules.formats.packages import EMBEDDED, may_hold_table
from grunt_rules.formats.page import NO_STORED_VALUE, Cell, Merge, Origin, Page, error_value, filled
from grunt_rules.formats.rich_text import PLAIN, Look, is_symbol_font, seen
from grunt_rules.formats.spreadsheets import as_styled, damaged_sheet, guarded, unless_all_damaged
from grunt_rules.text.bilingual import Text
from grunt_rules.text.encodings import decode, judged
from grunt_rules.text.errors import InputError

COMPOUND = b"\xd0\xcf\x11\xe0"
_OBJECT_FOLDER = "MBD"
# The start of a record of a drawn object: a group, a rectangle, a chart, a text box or a picture.
_DRAWN = re.compile(rb"\x5d\0..\x15\0\x12\0[\x00\x02\x05\x06\x08]\0", re.DOTALL)
_TEXT, _NUMBER, _DATE, _BOOLEAN, _ERROR = range(1, 6)  # xlrd's kinds of cell
_UNICODE_VERSION = 80  # Excel 97
_WESTERN = 1252  # the code page that many programs declare whatever they write
_FORMULA, _BEGIN, _END = 0x06, 0x809, 0x0A  # records
_EMPTY_TEXT_RESULT, _ZERO_RESULT = b"\x03\0\0\0\0\0\xff\xff", bytes(8)
_RECALCULATE = 0x03
_LONGEST_REFERENCE = 7  # bytes; a longer formula does more than repeat another cell
_FEWEST_STUBS = 3  # one or two formulas may well come to zero
_MENDED = Text(
    "в структуре книги есть ошибки; она прочитана как есть", "the workbook is malformed; it was read as it is"
)
_EXCEL_5 = 50  # earlier files lay their records out otherwise


def has_stream(content: bytes, name: str) -> bool:
    return f"{name}\0".encode("utf-16-le") in content


def read_xls(name: str, content: bytes, only: str | None) -> Iterator[Page]:
    book, assumed = _open(content)
    yield from unless_all_damaged(_pages(name, book, assumed, only))
    if _embeds_table(content):
        yield Page(Origin(name), unreadable=EMBEDDED)


def _embeds_table(content: bytes) -> bool:
    """Each embedded object is a folder of the container, in which one stream names its program."""
    from xlrd.compdoc import CompDoc

    if not content.startswith(COMPOUND) or _OBJECT_FOLDER.encode("utf-16-le") not in content:
        return False
    try:
        container = guarded(CompDoc, content, logfile=io.StringIO(), ignore_workbook_corruption=True)
        folders = [each.name for each in container.dirlist if each.name.startswith(_OBJECT_FOLDER) and each.children]
        programs = [guarded(container.get_named_stream, f"{each}/\x01CompObj") or b"" for each in folders]
    except InputError:
        return True
    return any(may_hold_table(each.decode("latin-1")) for each in programs)


def _open(content: bytes) -> tuple[Any, list[Text]]:
    import xlrd

    options = {"file_contents": content, "formatting_info": True, "on_demand": True, "ragged_rows": True}

    def opened(**more: Any) -> Any:
        options.update(more)
        return guarded(xlrd.open_workbook, logfile=io.StringIO(), **options)

    try:
        book, assumed = opened(), []
    except InputError:
        book, assumed = opened(ignore_workbook_corruption=True), [_MENDED]
    if book.biff_version < _UNICODE_VERSION and book.codepage in (None, _WESTERN):
        sheets = guarded(opened(encoding_override="latin-1").sheets)
        texts = (each for sheet in sheets for row in range(sheet.nrows) for each in sheet.row_values(row))
        written = " ".join([*(each.name for each in sheets), *(each for each in texts if isinstance(each, str))])
        if code_page := decode(written.encode("latin-1", "replace"))[1]:
            return opened(encoding_override=code_page), [*assumed, judged(code_page)]
    return book, assumed


def _pages(name: str, book: Any, assumed: list[Text], only: str | None) -> Iterator[Page]:
    reader = _Reader(book)
    for index, title in enumerate(book.sheet_names()):
        page = Page(Origin(name, title))
        if only in (None, title):
            try:
                page = guarded(reader.page, page.origin, index)
            except InputError as error:
                page = damaged_sheet(page.origin, error)
        page.assumed += assumed
        yield page


class _Reader:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._looks = {
            index: Look(font.escapement == 1, bool(font.struck_out), is_symbol_font(font.name))
            for index, font in enumerate(book.font_list)
        }
        codes = BUILT_IN | {key: each.format_str for key, each in book.format_map.items() if each.format_str}
        self._styles = {
            index: (parse_format(codes.get(each.format_key, "")), self._looks.get(each.font_index, PLAIN))
            for index, each in enumerate(book.xf_list)
        }

    def page(self, origin: Origin, index: int) -> Page:
        sheet = self._book.sheet_by_index(index)
        rows = {}
        for row in filter(sheet.row_len, range(sheet.nrows)):
            values = enumerate(sheet.row_values(row))
            rows[row] = filled("" if value == "" else self._cell(sheet, row, at, value) for at, value in values)
        for row, column in self._uncalculated(index):
            rows[row] = dict(sorted((rows.get(row, {}) | {column: NO_STORED_VALUE}).items()))
        merges = [Merge(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
        page = Page.of(origin, rows, merges)
        page.is_hidden = bool(sheet.visibility)
        page.pictures = self._count_pictures(index)
        return page

    def _count_pictures(self, index: int) -> int:
        stream, starts = self._book.mem or b"", self._book._sh_abs_posn
        end = min((each for each in starts if each > starts[index]), default=len(stream))
        return len(_DRAWN.findall(stream, starts[index], end))

    def _cell(self, sheet: Any, row: int, column: int, value: Any) -> Cell:
        kind = sheet.cell_type(row, column)
        number, look = self._styles.get(sheet.cell_xf_index(row, column), (GENERAL, PLAIN))
        if kind in (_NUMBER, _DATE):
            return as_styled(number.apply(float(value), bool(self._book.datemode)), look)
        if kind == _ERROR:
            from xlrd import error_text_from_code

            return error_value(error_text_from_code.get(value, "#"))
        if kind == _TEXT and (changes := sheet.rich_text_runlist_map.get((row, column))):
            starts = [(0, look), *((at, self._looks.get(font, PLAIN)) for at, font in changes), (len(value), look)]
            return seen((value[start:end], each) for (start, each), (end, _) in pairwise(starts))
        return as_styled(bool(value) if kind == _BOOLEAN else value, look)

    def _uncalculated(self, index: int) -> list[tuple[int, int]]:
        """A writer that cannot calculate gives every formula the same result: an empty text, or 0 to be redone."""
        places, results, cannot_be_empty = [], set(), False
        for record in self._formulas(index):
            row, column, _, result, flags, _, size = struct.unpack_from("<HHH8sHIH", record)
            if result != _EMPTY_TEXT_RESULT and not (result == _ZERO_RESULT and flags & _RECALCULATE):
                return []
            places.append((row, column))
            results.add(result)
            quotes_empty_text = b"\x17\x00" in record[22:]
            cannot_be_empty |= size > _LONGEST_REFERENCE and not quotes_empty_text
        are_stubs = cannot_be_empty if results == {_EMPTY_TEXT_RESULT} else len(places) >= _FEWEST_STUBS
        return places if len(results) == 1 and are_stubs else []

    def _formulas(self, index: int) -> Iterator[bytes]:
        """xlrd does not tell a formula from its result, so the sheet's records are walked again."""
        stream, at, depth = self._book.mem, self._book._sh_abs_posn[index], 0
        while stream and self._book.biff_version >= _EXCEL_5 and at + 4 <= len(stream):
            code, size = struct.unpack_from("<HH", stream, at)
            if code == _FORMULA:
                yield stream[at + 4 : at + 4 + size]
            depth += (code == _BEGIN) - (code == _END)  # a chart has a beginning and an end of its own
            if not depth:
                return
            at += 4 + size
