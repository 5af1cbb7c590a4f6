"""A document as the bytes of each format."""

import csv
import io
import json
from collections.abc import Callable, Iterator
from datetime import date

import docx
import typst
import xlsxwriter
import xlwt

from benchmarks.reading.documents import Document, Grid, Merged, Part, Value


def _placed(grid: Grid, top: int = 0) -> Iterator[tuple[int, int, Merged]]:
    for row, cells in enumerate(grid, top):
        for column, cell in enumerate(cells):
            if cell is not None:
                yield row, column, cell if isinstance(cell, Merged) else Merged(cell)


def _stacked(parts: list[Part]) -> Grid:
    """As on a sheet, where an empty paragraph is a blank row."""
    return [row for part in parts for row in ([[part or None]] if isinstance(part, str) else part)]


def _printed(value: Value) -> str:
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    return f"{value:.10g}".replace(".", ",") if isinstance(value, float) else "" if value is None else str(value)


def _xlsx(document: Document) -> bytes:
    options = {"in_memory": True, "strings_to_formulas": False, "default_date_format": "dd.mm.yyyy"}
    with xlsxwriter.Workbook(stream := io.BytesIO(), options) as book:
        for name, parts in document.sheets.items():
            sheet = book.add_worksheet(name)
            for row, column, cell in _placed(_stacked(parts)):
                if cell.rows * cell.columns > 1:
                    sheet.merge_range(row, column, row + cell.rows - 1, column + cell.columns - 1, "")
                sheet.write(row, column, str(cell.value) if isinstance(cell.value, str) else cell.value)
    return stream.getvalue()


def _xls(document: Document) -> bytes:
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="dd.mm.yyyy")
    for name, parts in document.sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for row, column, cell in _placed(_stacked(parts)):
            style = as_date if isinstance(cell.value, date) else xlwt.Style.default_style
            if cell.rows * cell.columns > 1:
                sheet.merge(row, row + cell.rows - 1, column, column + cell.columns - 1)
            sheet.write(row, column, cell.value, style)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _csv(document: Document) -> bytes:
    grid = _stacked(next(iter(document.sheets.values())))
    rows = [[""] * max(map(len, grid)) for _ in grid]
    for row, column, cell in _placed(grid):
        rows[row][column] = _printed(cell.value)
    csv.writer(stream := io.StringIO(), delimiter=";").writerows(rows)
    return stream.getvalue().encode("utf-8-sig")


def _docx(document: Document) -> bytes:
    file = docx.Document()
    for part in (part for parts in document.sheets.values() for part in parts):
        if isinstance(part, str):
            file.add_paragraph(part)
            continue
        table = file.add_table(len(part), max(map(len, part)), "Table Grid")
        cells = [row.cells for row in table.rows]
        for row, column, cell in _placed(part):
            if cell.rows * cell.columns > 1:
                cells[row][column].merge(cells[row + cell.rows - 1][column + cell.columns - 1])
            cells[row][column].text = _printed(cell.value)
        file.add_paragraph()
    file.save(stream := io.BytesIO())
    return stream.getvalue()


def _pdf(document: Document) -> bytes:
    """Ruled tables, on pages as large as they need."""

    def text(value: Value) -> str:
        return json.dumps(_printed(value), ensure_ascii=False)

    def typeset(part: Part) -> str:
        if isinstance(part, str):
            return f"#block(width: 24cm, {text(part)})"
        cells = (
            f"table.cell(y: {row}, x: {column}, rowspan: {cell.rows}, colspan: {cell.columns}, {text(cell.value)})"
            for row, column, cell in _placed(part)
        )
        return f"#table(columns: {max(map(len, part))}, {', '.join(cells)})"

    pages = "\n#pagebreak()\n".join("\n".join(map(typeset, parts)) for parts in document.sheets.values())
    return typst.compile(f"#set page(width: auto, height: auto)\n{pages}".encode(), ignore_system_fonts=True)


WRITERS: dict[str, Callable[[Document], bytes]] = {"xlsx": _xlsx, "xls": _xls, "csv": _csv, "docx": _docx, "pdf": _pdf}
