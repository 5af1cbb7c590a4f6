"""A sheet's plain values by calamine, which is fast, but fills in the whole rectangle around the cells."""

import io
import re
import zipfile
from typing import Any

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.page import Row, letter
from grunt_rules.formats.spreadsheets import as_cell, guarded

# The rectangle may be this many times the number of cells, or this small anyway.
_SPARSEST, _SMALL_AREA = 10, 200_000
_BULK = 0.98  # the share of a sheet's XML that is surely its tables, with stray cells coming after
_ADDRESSED = re.compile(rb'<c r="[A-Z]+([1-9]\d{0,6})"')
_ODD_ATTRIBUTES = {b"'": rb"='(?<=\s[st]=')", b"\n": rb"\n[st]=", b"\t": rb"\t[st]="}


class QuickReader:
    def __init__(self, content: bytes, archive: Archive) -> None:
        self._archive, self._workbook = archive, _opened(content)

    def read(self, title: str, part: str, xml: bytes) -> tuple[dict[int, Row], list[int]] | None:
        """The values, and where in the XML the cells left out begin. None if the cells are oddly written."""
        last, bulk = (_row_before(xml, end) for end in (len(xml), int(len(xml) * _BULK)))
        if not (last and bulk) or _has_odd_attributes(xml):
            return None
        digits = min(len(str(last)), len(str(bulk * 2)))
        width = max(_SMALL_AREA, _SPARSEST * xml.count(b"</c>")) // min(max(last, bulk), 10**digits)
        if not width:
            return None
        outside = rf'<c(?:>|\s(?!r="(?:{_first_columns(width)})\d{{1,{digits}}}")[^>]*+(?<!/))'
        strays = [found.start() for found in re.finditer(outside.encode(), xml)]
        if not all(_ADDRESSED.match(xml, start) for start in strays):
            return None
        workbook = self._with_part(part, _without(xml, strays)) if strays else self._workbook
        values = _values(guarded(workbook.get_sheet_by_name, title))
        return (values, strays) if values else None  # calamine calls a sheet that it cannot decode empty

    def _with_part(self, part: str, xml: bytes) -> Any:
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
            copy.writestr(part, xml)
            for name in self._archive.members:
                if re.search(r"(workbook|styles|sharedStrings)\.xml$|\.rels$", name, re.IGNORECASE):
                    copy.writestr(name, self._archive.read(name))
        return _opened(stream.getvalue())


def _opened(content: bytes) -> Any:
    from python_calamine import CalamineWorkbook

    return guarded(CalamineWorkbook.from_filelike, io.BytesIO(content))


def _has_odd_attributes(xml: bytes) -> bool:
    """The cells that need a second look are found by ` s="` and ` t="`, but XML allows other quotes and spaces."""
    start, end = xml.find(b"<sheetData"), xml.rfind(b"</sheetData")
    present = (form for mark, form in _ODD_ATTRIBUTES.items() if xml.find(mark, start, end) >= 0)
    return any(re.search(form, xml) for form in present)


def _row_before(xml: bytes, end: int) -> int:
    """The row of the last filled cell up to here, or 0."""
    found = _ADDRESSED.match(xml, xml.rfind(b"<c ", 0, xml.rfind(b"</c>", 0, end)))
    return int(found[1]) if found else 0


def _without(xml: bytes, cells: list[int]) -> bytes:
    ends = [0, *(xml.find(b"</c>", start) + len(b"</c>") for start in cells)]
    return b"".join(xml[end:start] for end, start in zip(ends, [*cells, len(xml)], strict=True))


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
