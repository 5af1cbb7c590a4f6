"""Sheets laid out as a standard prints its journal."""

from itertools import groupby
from operator import itemgetter
from typing import Any

from grunt_rules.language.model import FormItem, Kind, Quantity, Table, Term
from grunt_rules.output.blanks.tables import offer_choices, style_of
from grunt_rules.output.spreadsheet.book import LONGEST_TITLE
from grunt_rules.text.bilingual import Lang, Text

_RULED_ROWS = 60
_LABEL_WIDTH, _COLUMN_WIDTH = 46, 17  # in characters
_LINE_POINTS, _HEADER_POINTS = 15, 110
_CAPTION = {"bold": True, "border": 1, "text_wrap": True, "align": "center", "valign": "vcenter"}
_LEVELS = " / "
_MOST_COLUMNS_UPRIGHT = 6  # that fit across A4


def document_page(table: Table, document: Term, fields: list[Quantity]) -> list[FormItem]:
    key = table.fields[table.key or ""]
    return [
        FormItem("page", document.label),
        FormItem("title", document.label),
        FormItem("title", table.label),
        FormItem(
            "note",
            Text(
                "Без номера в первой строке сведения относятся ко всем испытаниям.",
                "With no id in the first line, these facts hold for every test.",
            ),
        ),
        *(FormItem("line", each.title, each) for each in (key, *fields)),
    ]


def add_pages(workbook: Any, items: list[FormItem], lang: Lang) -> None:
    starts = [index for index, each in enumerate(items) if each.role == "page"]
    for start, stop in zip(starts, [*starts[1:], len(items)], strict=True):
        _Page(workbook, items[start].label(lang), lang).lay_out(items[start + 1 : stop])


class _Page:
    def __init__(self, workbook: Any, name: str, lang: Lang) -> None:
        self._style, self._lang, self._row = workbook.add_format, lang, 0
        self._sheet = workbook.add_worksheet(name[:LONGEST_TITLE])
        self._sheet.set_paper(9)  # A4
        self._sheet.fit_to_pages(1, 0)

    def lay_out(self, items: list[FormItem]) -> None:
        columns = sum(each.role == "column" for each in items)
        has_lines = any(each.role == "line" for each in items)
        self._sheet.set_column(0, max(columns, 3), _COLUMN_WIDTH)
        self._sheet.set_column(0, 0, _LABEL_WIDTH if has_lines else _COLUMN_WIDTH)
        if columns > _MOST_COLUMNS_UPRIGHT:
            self._sheet.set_landscape()
        for is_table, group in groupby(items, key=lambda each: each.role in ("column", "numbers")):
            if is_table:
                self._table(list(group))
            else:
                for item in group:
                    self._line(item)

    def _line(self, item: FormItem) -> None:
        sheet, row, label, field = self._sheet, self._row, item.label(self._lang), item.field
        self._row += 1
        if item.role != "line":
            sheet.write_string(row, 0, label, self._style({"bold" if item.role == "title" else "italic": True}))
            return
        sheet.write_string(row, 0, label, self._style({"text_wrap": True}))
        sheet.set_row(row, _LINE_POINTS * (1 + len(label) // _LABEL_WIDTH))
        sheet.write_blank(row, 1, None, self._style(style_of(field) | {"bottom": 1, "align": "left"}))
        offer_choices(sheet, range(row, row + 1), 1, field, self._lang)
        if (
            field
            and field.type.kind is Kind.NUMBER
            and (unit := field.type.unit.label(self._lang))
            and "," not in label
        ):
            sheet.write_string(row, 2, unit)

    def _table(self, items: list[FormItem]) -> None:
        columns = [each for each in items if each.role == "column"]
        paths = [tuple(each.label(self._lang).split(_LEVELS)) for each in columns]
        top, depth, caption = self._row + 1, max(map(len, paths)), self._style(_CAPTION)
        for level in range(depth):
            self._sheet.set_row(top + level, _HEADER_POINTS / depth)
            for path, group in groupby(enumerate(each[: level + 1] for each in paths), key=itemgetter(1)):
                span = [at for at, _ in group]
                if len(path) > level:
                    bottom = top + (depth - 1 if len(paths[span[0]]) == level + 1 else level)
                    self._caption(top + level, span[0], bottom, span[-1], path[level], caption)
        first = top + depth
        if len(columns) < len(items):
            self._sheet.write_row(first, 0, range(1, len(columns) + 1), caption)
            first += 1
        for at, column in enumerate(columns):
            ruled = self._style(style_of(column.field) | {"border": 1})
            for row in range(first, first + _RULED_ROWS):
                self._sheet.write_blank(row, at, None, ruled)
            offer_choices(self._sheet, range(first, first + _RULED_ROWS), at, column.field, self._lang)
        self._row = first + _RULED_ROWS + 1

    def _caption(self, top: int, left: int, bottom: int, right: int, text: str, style: Any) -> None:
        if (top, left) != (bottom, right):
            self._sheet.merge_range(top, left, bottom, right, "", style)
        self._sheet.write_string(top, left, text, style)
