"""A workbook's sheets. Calamine reads those that are plainly written and compact; the rest are read from their XML."""

import io
import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.markup import attributes, named, parse_leniently
from grunt_rules.formats.packages import EMBEDDED, may_hold_table, relations
from grunt_rules.formats.page import Merge, Origin, Page, Row, letter
from grunt_rules.formats.spreadsheets import DAMAGED, as_cell, damaged_sheet, guarded, unless_all_damaged
from grunt_rules.formats.xlsx.cells import Book, SheetCells, place
from grunt_rules.formats.xlsx.styles import read_styles
from grunt_rules.text.errors import InputError

# Calamine fills in the whole rectangle around the cells. It may be this many times their number, or this small anyway.
_SPARSEST, _SMALL_AREA = 10, 200_000
_YES = ("1", "true")


def read_xlsx(name: str, content: bytes, archive: Archive, main: str, only: str | None) -> Iterator[Page]:
    return unless_all_damaged(_pages(name, content, archive, main, only))


def _pages(name: str, content: bytes, archive: Archive, main: str, only: str | None) -> Iterator[Page]:
    from python_calamine import CalamineWorkbook

    root, related = parse_leniently(archive.read(main)), relations(archive, main)
    parts = dict(related.values())
    styles, strings = (
        archive.read_if_any(parts.get(kind, posixpath.join(posixpath.dirname(main), f"{kind}.xml")))
        for kind in ("styles", "sharedStrings")
    )
    book = Book(
        read_styles(parse_leniently(styles)) if styles else {},
        strings,
        any(each.get("date1904") in _YES for each in named(root, "workbookPr")),
        any(each.get("fullCalcOnLoad") in _YES for each in named(root, "calcPr")),
    )
    quick = None
    if not strings or archive.find("xl/sharedStrings.xml"):
        with suppress(InputError):
            quick = guarded(CalamineWorkbook.from_filelike, io.BytesIO(content))
    if not (sheets := named(root, "sheet")):
        raise InputError(DAMAGED)
    for index, sheet in enumerate(map(attributes, sheets), 1):
        title = sheet.get("name", str(index))
        kind, part = related.get(sheet.get("id", ""), ("worksheet", f"xl/worksheets/sheet{index}.xml"))
        page = Page(Origin(name, title))
        if kind == "worksheet" and only in (None, title):
            try:
                page = _page(page.origin, archive.read(part), book, quick)
            except InputError as error:
                page = damaged_sheet(page.origin, error)
        page.is_hidden = sheet.get("state", "visible") != "visible"
        yield page


def _page(origin: Origin, xml: bytes, book: Book, quick: Any) -> Page:
    cells, rows = SheetCells(book, xml), None
    if quick and _is_plain_and_compact(xml):
        with suppress(InputError):
            values = _values(guarded(quick.get_sheet_by_name, origin.sheet))
            cells.amend(values)
            rows = values
    rows = cells.all() if rows is None else rows
    tail = xml[max(xml.rfind(b"sheetData>"), 0) :].decode(errors="replace")
    spans = re.findall(r"""mergeCell\s+ref=["']([$\w]+):([$\w]+)""", tail)
    corners = ((place(first), place(last)) for first, last in spans)
    page = Page.of(origin, rows, [Merge(*first, *last) for first, last in corners if first and last])
    if any(map(may_hold_table, re.findall(r'oleObject\b[^>]*?progId="([^"]*)"', tail))):
        page.unreadable = EMBEDDED
    return page


def _is_plain_and_compact(xml: bytes) -> bool:
    """Whether every filled cell starts with its address, and lies in a rectangle that is not mostly blank."""
    last = re.compile(rb'<c r="[A-Z]+([1-9]\d{0,6})"').match(xml, xml.rfind(b"<c ", 0, xml.rfind(b"</c>")))
    if not last:
        return False
    width = max(_SMALL_AREA, _SPARSEST * xml.count(b"</c>")) // int(last[1])
    if not width:
        return False
    outside = rf'<c(?:>|\s(?!r="(?:{_first_columns(width)})\d{{1,{len(last[1])}}}")[^>]*+(?<!/))'
    return not re.search(outside.encode(), xml)


def _first_columns(count: int) -> str:
    """A pattern for the letters of so many columns, up to ZZ."""
    last = letter(min(count, 26 * 27) - 1)
    if len(last) == 1:
        return f"[A-{last}]"
    return f"[A-Z]|{last[0]}[A-{last[1]}]|(?![{last[0]}-Z])[A-Z][A-Z]"


def _values(sheet: Any) -> dict[int, Row]:
    if not sheet.start:
        return {}
    top, left = sheet.start
    return {
        row: {
            at: cell if type(cell) is float or type(cell) is str else as_cell(cell)
            for at, cell in enumerate(cells, left)
            if type(cell) is not str or cell.strip()
        }
        for row, cells in enumerate(guarded(sheet.to_python, skip_empty_area=True), top)
    }
