"""A workbook of plain tables: real numbers, filters and frozen headers. It needs no temporary file."""

from collections.abc import Iterable, Mapping, Sequence
from io import BytesIO
from itertools import chain, count
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter import Workbook

from grunt_rules.config.resources import PROGRAM
from grunt_rules.formats.own_reports import sealed
from grunt_rules.output.spreadsheet.rows import LINE_POINTS, Body, cut, line_count
from grunt_rules.text.bilingual import Lang, Text, printable

HEADER_STYLE = {"bold": True, "bg_color": "#E4E9EE", "text_wrap": True}
_COMPRESSION = 3  # the usual 6 takes twice as long to save a tenth
_WRAPS_PAST = 25  # characters of a column's width
LONGEST_TITLE, _MOST_ROWS = 31, 1_048_576  # Excel's limits
_RESERVED_TITLES = ("history",)  # Excel keeps it for its list of changes


class Book:
    def __init__(self, lang: Lang) -> None:
        self._stream, self._lang = BytesIO(), lang
        self._book = Workbook(self._stream, {"in_memory": True})
        self._book.set_properties({"author": PROGRAM})
        self._bodies: dict[str, Body] = {}  # by the part of the package that each goes into

    def add(
        self,
        title: Text,
        columns: Sequence[tuple[Text, int]],
        rows: Iterable[Sequence[Any]],
        formats: Sequence[str] = (),
        frozen: str = "A2",
    ) -> None:
        """Rows that do not fit on one sheet go on on the next."""
        rows, widths = list(rows), [width for _, width in columns]
        for start in range(0, max(len(rows), 1), _MOST_ROWS - 1):
            sheet, own = self._sheet(title(self._lang)), rows[start : start + _MOST_ROWS - 1]
            sheet.freeze_panes(frozen)
            sheet.autofilter(0, 0, len(own), len(columns) - 1)
            captions = [printable(caption(self._lang)) for caption, _ in columns]
            for at, (caption, width, code) in enumerate(
                zip(captions, widths, formats or [""] * len(widths), strict=True)
            ):
                style = self._book.add_format({"text_wrap": width > _WRAPS_PAST, "num_format": code or "General"})
                sheet.set_column(at, at, width, style)
                # The library would take "<r>…</r>" for its own markup.
                sheet.write_string(0, at, caption + " " * caption.endswith("</r>"), self._book.add_format(HEADER_STYLE))
            if (lines := max(map(line_count, captions, widths))) > 1:
                sheet.set_row(0, LINE_POINTS * lines)
            wrapped = [width if width > _WRAPS_PAST else None for width in widths]
            self._bodies[f"xl/worksheets/sheet{len(self._bodies) + 1}.xml"] = Body(own, wrapped, self._lang)

    def content(self, originals: Mapping[str, str] | None = None) -> bytes:
        self._book.close()
        with ZipFile(self._stream) as bare, ZipFile(stream := BytesIO(), "w") as whole:
            for part in bare.infolist():
                content, body = bare.read(part), self._bodies.get(part.filename)
                whole.writestr(part, body.put_into(content.decode()) if body else content, ZIP_DEFLATED, _COMPRESSION)
        return sealed(stream.getvalue(), originals)

    def _sheet(self, title: str) -> Any:
        name = "".join(each for each in printable(title) if each not in "[]:*?/\\'")
        taken = {"", *_RESERVED_TITLES, *map(str.lower, self._book.sheetnames)}
        suffixes = chain([""], map(" {}".format, count(len(self._book.sheetnames) + 1)))
        names = (cut(name, LONGEST_TITLE - len(suffix)) + suffix for suffix in suffixes)
        sheet = self._book.add_worksheet(next(each for each in names if each.lower() not in taken))
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet
