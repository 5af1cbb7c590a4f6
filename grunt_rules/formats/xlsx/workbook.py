"""A workbook's sheets. Calamine reads those that are plainly written; the rest are read from their XML."""

import codecs
import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.markup import attributes, named, parse_leniently
from grunt_rules.formats.packages import EMBEDDED, count_pictures, may_hold_table, relations
from grunt_rules.formats.page import Merge, Origin, Page
from grunt_rules.formats.spreadsheets import DAMAGED, damaged_sheet, unless_all_damaged
from grunt_rules.formats.xlsx.cells import Book, SheetCells, place
from grunt_rules.formats.xlsx.quick import QuickReader
from grunt_rules.formats.xlsx.styles import read_styles
from grunt_rules.text.errors import InputError

_YES = ("1", "true")
_UTF16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_OBJECT = re.compile(r"<(?:\w+:)?oleObject\s[^>]*")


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
        _as_utf8(strings),
        any(each.get("date1904") in _YES for each in named(root, "workbookPr")),
        any(each.get("fullCalcOnLoad") in _YES for each in named(root, "calcPr")),
    )
    quick = None
    has_usual_names = main.lower() == "xl/workbook.xml" and (not strings or archive.find("xl/sharedStrings.xml"))
    if has_usual_names and book.has_plain_default and not strings.startswith(_UTF16):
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
                page = _page(page.origin, part, _as_utf8(archive.read(part)), book, quick)
                page.pictures = count_pictures(archive, part)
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
    # An object need not name its program.
    programs = (re.search(r"""progId\s*=\s*["']([^"']*)""", each) for each in _OBJECT.findall(tail))
    if any(not each or may_hold_table(each[1]) for each in programs):
        page.unreadable = EMBEDDED
    return page


def _as_utf8(xml: bytes) -> bytes:
    """A part may also be in UTF-16, in which no pattern would be found."""
    if not xml.startswith(_UTF16):
        return xml
    return re.sub(r"\A<\?xml[^>]*>", "", xml.decode("utf-16", "replace")).encode()
