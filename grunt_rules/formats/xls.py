"""Excel 97–2003 workbooks."""

import io
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from grunt_rules.formats.page import (
    Cell,
    Merge,
    Origin,
    Page,
    as_percent,
    check_size,
    error_value,
    filled,
)
from grunt_rules.formats.spreadsheets import as_cell, guarded, is_percent_format


def read_xls(name: str, content: bytes, only: str | None) -> Iterator[Page]:
    """By xlrd, which unlike calamine tells error cells and per cent formats in this format."""
    import xlrd

    book = guarded(
        xlrd.open_workbook, file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )
    formats = {key for key, each in book.format_map.items() if is_percent_format(each.format_str or "")}
    percent_styles = {each.xf_index for each in book.xf_list if each.format_key in formats}

    def cell(kind: int, value: Any, style: int) -> Cell:
        if kind == xlrd.XL_CELL_ERROR:
            return error_value(xlrd.error_text_from_code.get(value, "#"))
        if kind == xlrd.XL_CELL_DATE and 0 <= value < 2_900_000:
            moment = xlrd.xldate_as_datetime(value, book.datemode)
            return as_cell(moment if value >= 2 else timedelta(days=value))
        if kind == xlrd.XL_CELL_NUMBER and style in percent_styles:
            return as_percent(value)
        return bool(value) if kind == xlrd.XL_CELL_BOOLEAN else as_cell(value)

    for index, title in enumerate(book.sheet_names()):
        page = Page(Origin(name, title), [])
        if only in (None, title):
            sheet = guarded(book.sheet_by_index, index)
            check_size(sheet.nrows, sheet.ncols)
            page.is_hidden = bool(sheet.visibility)
            page.merges = [Merge(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
            for row in range(sheet.nrows):
                cells = enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True))
                page.rows.append(
                    filled(
                        "" if value == "" else cell(kind, value, sheet.cell_xf_index(row, at))
                        for at, (kind, value) in cells
                    )
                )
        yield page
