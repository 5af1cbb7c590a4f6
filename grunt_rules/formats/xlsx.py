"""Excel workbooks since 2007."""

import io
import posixpath
import re
from collections.abc import Iterator

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.markup import attributes, named, parse_xml
from grunt_rules.formats.page import (
    NO_STORED_VALUE,
    Cell,
    Merge,
    Origin,
    Page,
    as_percent,
    check_size,
    column_index,
    error_value,
    filled,
)
from grunt_rules.formats.spreadsheets import as_cell, guarded, is_percent_format

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]{1,3})(\d{1,8})"[^>]*(?<!/)>')
_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_UNCALCULATED = re.compile(rb"(?:</f>|<f\b[^>]*/>)(?:<v\s*/>|<v></v>)?</c>")
_BUILT_IN_PERCENT = {"9", "10"}


def read_xlsx(name: str, content: bytes, archive: Archive, only: str | None) -> Iterator[Page]:
    """Calamine gives the values. It shows error cells as blank and ignores formats, so those are looked up here."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    parts, percent_styles = sheet_parts(archive), _percent_styles(archive)
    workbook = guarded(CalamineWorkbook.from_filelike, io.BytesIO(content))
    for sheet in workbook.sheets_metadata:
        page = Page(Origin(name, sheet.name), [], is_hidden=sheet.visible != SheetVisibleEnum.Visible)
        if sheet.typ == SheetTypeEnum.WorkSheet and only in (None, sheet.name):
            xml = archive.read(parts.get(sheet.name, ""))
            found = _FILLED_CELL.findall(xml)
            width = max((column_index(letters.decode()) + 1 for letters in {each[0] for each in found}), default=0)
            check_size(max(map(int, {each[1] for each in found}), default=0), width)
            values = guarded(workbook.get_sheet_by_name, sheet.name)
            rows = guarded(values.to_python, skip_empty_area=False) if values.start else []
            page.rows = [filled(map(as_cell, row)) for row in rows]
            page.merges = [Merge(*first, *last) for first, last in values.merged_cell_ranges or []]
            if percent_styles or b't="e"' in xml or _UNCALCULATED.search(xml):
                _amend(page, xml, percent_styles)
        yield page


def sheet_parts(archive: Archive) -> dict[str, str]:
    relations = map(attributes, parse_xml(archive.read("xl/_rels/workbook.xml.rels")))
    targets = {each.get("Id"): posixpath.join("/xl", each.get("Target", "")) for each in relations}
    sheets = map(attributes, named(parse_xml(archive.read("xl/workbook.xml")), "sheet"))
    return {each.get("name", ""): posixpath.normpath(targets.get(each.get("id"), "")).lstrip("/") for each in sheets}


def _percent_styles(archive: Archive) -> set[bytes]:
    if "xl/styles.xml" not in archive.members:
        return set()
    styles = parse_xml(archive.read("xl/styles.xml"))
    formats = {
        each.get("numFmtId") for each in named(styles, "numFmt") if is_percent_format(each.get("formatCode", ""))
    }
    used = [each.get("numFmtId") for group in named(styles, "cellXfs") for each in group]
    return {str(index).encode() for index, each in enumerate(used) if each in formats | _BUILT_IN_PERCENT}


def _amend(page: Page, xml: bytes, percent_styles: set[bytes]) -> None:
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
        value = page.cell(row, column)
        if is_error and stored:
            _put(page, row, column, error_value(stored[1].decode(errors="replace")))
        elif b"<f" in body and not stored and b't="str"' not in written:
            _put(page, row, column, NO_STORED_VALUE)
        elif is_percent and isinstance(value, float):
            _put(page, row, column, as_percent(value))


def _put(page: Page, row: int, column: int, cell: Cell) -> None:
    page.rows += [{} for _ in range(row + 1 - len(page.rows))]
    page.rows[row] = dict(sorted((page.rows[row] | {column: cell}).items()))
