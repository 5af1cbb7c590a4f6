"""A workbook of plain tables: real numbers, filters and frozen headers. It needs no temporary file."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cache
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from grunt_rules.config.resources import PROGRAM
from grunt_rules.formats.own_reports import sealed
from grunt_rules.text.bilingual import Lang, Text, printable

HEADER_STYLE = {"bold": True, "bg_color": "#E4E9EE", "text_wrap": True}
_WRAPS_PAST = 25  # characters of a column's width
_LINE_POINTS, _MOST_LINES = 15, 25
_LETTERS_PER_WIDTH = 0.85  # lines break between words, and so are never full
_LONGEST_TEXT, _LONGEST_TITLE, _MOST_ROWS = 32_767, 31, 1_048_576  # Excel's limits


class Book:
    def __init__(self, lang: Lang) -> None:
        self._stream, self._lang = BytesIO(), lang
        self._book = Workbook(self._stream, {"in_memory": True})
        self._book.set_properties({"author": PROGRAM})
        self._style = cache(lambda name, value: self._book.add_format({name: value}))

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
            for at, width in enumerate(widths):
                sheet.set_column(at, at, width)
            header = [self._book.add_format(HEADER_STYLE)] * len(widths)
            self._write(sheet, 0, [caption for caption, _ in columns], header, header, widths)
            wrapped = [self._style("text_wrap", True) if width > _WRAPS_PAST else None for width in widths]
            numeric = [self._style("num_format", each) if each else None for each in formats or [""] * len(widths)]
            for number, row in enumerate(own, 1):
                self._write(sheet, number, row, wrapped, numeric, widths)

    def content(self, originals: Mapping[str, str] | None = None) -> bytes:
        self._book.close()
        return sealed(self._stream.getvalue(), originals)

    def _sheet(self, title: str) -> Any:
        name = "".join(each for each in printable(title) if each not in "[]:*?/\\'")[:_LONGEST_TITLE]
        if not name or name.lower() in map(str.lower, self._book.sheetnames):
            suffix = f" {len(self._book.sheetnames) + 1}"
            name = name[: _LONGEST_TITLE - len(suffix)] + suffix
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def _write(
        self, sheet: Any, number: int, row: Sequence[Any], of_texts: list[Any], of_numbers: list[Any], widths: list[int]
    ) -> None:
        lines = 1
        for at, value in enumerate(row):
            if type(value) is float:  # first, as nearly all cells are
                sheet.write_number(number, at, value, of_numbers[at])
            elif isinstance(value, (str, Text)):
                text = printable(value if isinstance(value, str) else value(self._lang))[:_LONGEST_TEXT]
                # Never a formula or a link. The library would take "<r>…</r>" for its own markup.
                sheet.write_string(number, at, text + " " * text.endswith("</r>"), of_texts[at])
                if of_texts[at]:
                    lines = max(
                        lines, sum(1 + int(len(each) / (widths[at] * _LETTERS_PER_WIDTH)) for each in text.split("\n"))
                    )
            elif isinstance(value, date):
                sheet.write_datetime(number, at, value, of_numbers[at])
            elif value is not None:
                sheet.write_number(number, at, value, of_numbers[at])
        if lines > 1:  # not every spreadsheet program fits a row to its wrapped text
            sheet.set_row(number, _LINE_POINTS * min(lines, _MOST_LINES))
