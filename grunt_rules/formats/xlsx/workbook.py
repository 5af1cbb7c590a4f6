"""A workbook's sheets. Calamine reads those that are plainly written; the rest are read from their XML."""

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.markup import attributes, named, parse_leniently
from grunt_rules.formats.packages import EMBEDDED, may_hold_table, relations
from grunt_rules.formats.page import Merge, Origin, Page
from grunt_rules.formats.spreadsheets import DAMAGED, damaged_sheet, unless_all_damaged
from grunt_rules.formats.xlsx.cells import Book, SheetCells, place
from grunt_rules.formats.xlsx.quick import QuickReader
from grunt_rules.formats.xlsx.styles import read_styles
from grunt_rules.text.errors import InputError

_YES = ("1", "true")


def read_xlsx(name: str, content: bytes, archive: Archive, main: str, only: str | None) -> Iterator[Page]:
    return unless_all_damaged(_pages(name, content, archive, main, only))


def _pages(name: str, content: bytes, archive: Archive, main: str, only: str | None) -> Iterator[Page]:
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
            quick = QuickReader(content, archive)
    if not (sheets := named(root, "sheet")):
        raise InputError(DAMAGED)
    for index, sheet in enumerate(map(attributes, sheets), 1):
        title = sheet.get("name", str(index))
        kind, part = related.get(sheet.get("id", ""), ("worksheet", f"xl/worksheets/sheet{index}.xml"))
        page = Page(Origin(name, title))
        if kind == "worksheet" and only in (None, title):
            try:
                page = _page(page.origin, part, archive.read(part), book, quick)
            except InputError as error:
                page = damaged_sheet(page.origin, error)
        page.is_hidden = sheet.get("state", "visible") != "visible"
        yield page


def _page(origin: Origin, part: str, xml: bytes, book: Book, quick: QuickReader | None) -> Page:
    cells, rows = SheetCells(book, xml), None
    with suppress(InputError):  # what calamine refuses may yet be read
        if quick and (found := quick.read(origin.sheet or "", part, xml)):
            cells.amend(*found)
            rows = found[0]
    rows = cells.all() if rows is None else rows
    tail = xml[max(xml.rfind(b"sheetData>"), 0) :].decode(errors="replace")
    spans = re.findall(r"""mergeCell\s+ref=["']([$\w]+):([$\w]+)""", tail)
    corners = ((place(first), place(last)) for first, last in spans)
    page = Page.of(origin, rows, [Merge(*first, *last) for first, last in corners if first and last])
    if any(map(may_hold_table, re.findall(r'oleObject\b[^>]*?progId="([^"]*)"', tail))):
        page.unreadable = EMBEDDED
    return page
