"""Excel workbooks, new and old."""

import io
import posixpath
import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from grunt_rules.data import Origin
from grunt_rules.readers.decoding import attributes, named, parse_xml
from grunt_rules.readers.files import Archive
from grunt_rules.readers.grid import (
    NO_STORED_VALUE,
    Cell,
    Grid,
    Merge,
    as_percent,
    check_size,
    column_index,
    error_value,
)
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

DAMAGED = Text(
    "книга повреждена, защищена паролем или это не книга Excel", "damaged, protected by a password, or not a workbook"
)
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]{1,3})(\d{1,8})"[^>]*(?<!/)>')
_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_UNCALCULATED = re.compile(rb"(?:</f>|<f\b[^>]*/>)(?:<v\s*/>|<v></v>)?</c>")
_BUILT_IN_PERCENT = {"9", "10"}


def read_xlsx(name: str, content: bytes, archive: Archive, only: str | None) -> Iterator[Grid]:
    """Calamine gives the values. It shows error cells as blank and ignores formats, so those are looked up here."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    parts, percent_styles = sheet_parts(archive), _percent_styles(archive)
    workbook = _guarded(CalamineWorkbook.from_filelike, io.BytesIO(content))
    for sheet in workbook.sheets_metadata:
        grid = Grid(Origin(name, sheet.name), [], is_hidden=sheet.visible != SheetVisibleEnum.Visible)
        if sheet.typ == SheetTypeEnum.WorkSheet and only in (None, sheet.name):
            xml = archive.read(parts.get(sheet.name, ""))
            filled = _FILLED_CELL.findall(xml)
            width = max((column_index(letters.decode()) + 1 for letters in {each[0] for each in filled}), default=0)
            check_size(max(map(int, {each[1] for each in filled}), default=0), width)
            values = _guarded(workbook.get_sheet_by_name, sheet.name)
            rows = _guarded(values.to_python, skip_empty_area=False) if values.start else []
            grid.rows = [[cell if type(cell) in (str, float) else _cell(cell) for cell in row] for row in rows]
            grid.merges = [Merge(*first, *last) for first, last in values.merged_cell_ranges or []]
            if percent_styles or b't="e"' in xml or _UNCALCULATED.search(xml):
                _amend(grid, xml, percent_styles)
        yield grid


def _guarded(call: Any, *arguments: Any, **options: Any) -> Any:
    try:
        return call(*arguments, **options)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # these libraries fail in many ways on damaged files, and a Rust panic is no Exception
        raise InputError(DAMAGED) from None


def _cell(value: Any) -> Cell:
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, time):
        return value.isoformat()
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return value if isinstance(value, bool | date | str) else float(value)


def sheet_parts(archive: Archive) -> dict[str, str]:
    relations = map(attributes, parse_xml(archive.read("xl/_rels/workbook.xml.rels")))
    targets = {each.get("Id"): posixpath.join("/xl", each.get("Target", "")) for each in relations}
    sheets = map(attributes, named(parse_xml(archive.read("xl/workbook.xml")), "sheet"))
    return {each.get("name", ""): posixpath.normpath(targets.get(each.get("id"), "")).lstrip("/") for each in sheets}


def _is_percent(code: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", code)


def _percent_styles(archive: Archive) -> set[bytes]:
    if "xl/styles.xml" not in archive.members:
        return set()
    styles = parse_xml(archive.read("xl/styles.xml"))
    formats = {each.get("numFmtId") for each in named(styles, "numFmt") if _is_percent(each.get("formatCode", ""))}
    used = [each.get("numFmtId") for group in named(styles, "cellXfs") for each in group]
    return {str(index).encode() for index, each in enumerate(used) if each in formats | _BUILT_IN_PERCENT}


def _amend(grid: Grid, xml: bytes, percent_styles: set[bytes]) -> None:
    for written, body in _CELL.findall(xml):
        style = re.search(rb'\bs="(\d+)"', written) if percent_styles else None
        is_percent, is_error = style and style[1] in percent_styles, b't="e"' in written
        if not (is_percent or is_error or b"<f" in body) or not (
            address := re.search(rb'\br="([A-Z]{1,3})(\d{1,8})"', written)
        ):
            continue
        row, column, stored = (
            max(int(address[2]) - 1, 0),
            column_index(address[1].decode()),
            re.search(rb"v>([^<]+)<", body),
        )
        value = grid.cell(row, column)
        if is_error and stored:
            grid.put(row, column, error_value(stored[1].decode(errors="replace")))
        elif b"<f" in body and not stored and b't="str"' not in written:
            grid.put(row, column, NO_STORED_VALUE)
        elif is_percent and isinstance(value, float):
            grid.put(row, column, as_percent(value))


def read_xls(name: str, content: bytes, only: str | None) -> Iterator[Grid]:
    """By xlrd, which unlike calamine tells error cells and per cent formats in this format."""
    import xlrd

    book = _guarded(
        xlrd.open_workbook, file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )
    formats = {key for key, each in book.format_map.items() if _is_percent(each.format_str or "")}
    percent_styles = {each.xf_index for each in book.xf_list if each.format_key in formats}

    def cell(kind: int, value: Any, style: int) -> Cell:
        if kind == xlrd.XL_CELL_ERROR:
            return error_value(xlrd.error_text_from_code.get(value, "#"))
        if kind == xlrd.XL_CELL_DATE and 0 <= value < 2_900_000:
            moment = xlrd.xldate_as_datetime(value, book.datemode)
            return _cell(moment if value >= 2 else timedelta(days=value))
        if kind == xlrd.XL_CELL_NUMBER and style in percent_styles:
            return as_percent(value)
        return bool(value) if kind == xlrd.XL_CELL_BOOLEAN else _cell(value)

    for index, title in enumerate(book.sheet_names()):
        grid = Grid(Origin(name, title), [])
        if only in (None, title):
            sheet = _guarded(book.sheet_by_index, index)
            check_size(sheet.nrows, sheet.ncols)
            grid.is_hidden = bool(sheet.visibility)
            grid.merges = [Merge(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
            for row in range(sheet.nrows):
                cells = enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True))
                grid.rows.append(
                    [
                        "" if value == "" else cell(kind, value, sheet.cell_xf_index(row, at))
                        for at, (kind, value) in cells
                    ]
                )
        yield grid
