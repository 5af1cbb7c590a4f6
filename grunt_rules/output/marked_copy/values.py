"""An xlsx with the values of a workbook in another format, at the same addresses and as they were seen."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from itertools import count
from typing import NamedTuple

from grunt_rules.formats.number_formats import parse_format
from grunt_rules.formats.page import NO_STORED_VALUE, Broken, Cell, Merge, Page, Shown, error_value
from grunt_rules.output.marked_copy.package import MAIN, RELATIONS, Package
from grunt_rules.output.marked_copy.sheet import address
from grunt_rules.output.marked_copy.splicing import DECLARATION
from grunt_rules.output.spreadsheet.rows import escaped, text_element

_LONGEST_TITLE, _LONGEST_TEXT, _FIRST_OWN_FORMAT = 31, 32_767, 164  # Excel's own numbers
_DAY_ZERO, _FIRST_DAY = datetime(1899, 12, 30), date(1900, 1, 1)
_COLUMN_WIDTH = 16  # characters: room for a date with its time
# Excel refuses a workbook with any other error, and LibreOffice stores errors in the user's language.
_ERRORS = {
    "#ПУСТО!": "#NULL!",
    "#ДЕЛ/0!": "#DIV/0!",
    "#ЗНАЧ!": "#VALUE!",
    "#ССЫЛКА!": "#REF!",
    "#ИМЯ?": "#NAME?",
    "#ЧИСЛО!": "#NUM!",
    "#Н/Д": "#N/A",
}


class _Style(NamedTuple):
    code: str = ""
    is_struck: bool = False
    is_wrapped: bool = False


def of_values(pages: Sequence[Page]) -> tuple[Package, dict[str, str]]:
    """Also the new title of each sheet by the old one."""
    package, styles, titles, listed = Package(), {_Style(): 0}, dict[str, str](), []
    package.workbook, _ = package.add("", "officeDocument", "xl/workbook.xml", "<workbook/>")
    shown = next((at for at, page in enumerate(pages) if not page.is_hidden), 0)
    for at, page in enumerate(pages):
        title = titles[page.origin.sheet or ""] = _title(page.origin.sheet or "", titles.values())
        _, key = package.add(package.workbook, "worksheet", "xl/worksheets/sheet{}.xml", _sheet(page, styles))
        state = "hidden" if page.is_hidden and at != shown else "visible"
        listed.append(f'<sheet name="{escaped(title)}" sheetId="{at + 1}" state="{state}" r:id="{key}"/>')
    package.add(package.workbook, "styles", "xl/styles.xml", _style_sheet(list(styles)))
    inner = f'<bookViews><workbookView activeTab="{shown}"/></bookViews><sheets>{"".join(listed)}</sheets>'
    package.write(package.workbook, f'{DECLARATION}<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}">{inner}</workbook>')
    return package, titles


def _title(title: str, taken: Collection[str]) -> str:
    allowed = re.sub(r"[\[\]:*?/\\\x00-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)", "-", title)
    endings = (f" ({number})" if number > 1 else "" for number in count(1))
    candidates = ((allowed[: _LONGEST_TITLE - len(each)].strip("'") or "-") + each for each in endings)
    return next(each for each in candidates if each.lower() not in map(str.lower, taken))


def _sheet(page: Page, styles: dict[_Style, int]) -> str:
    rows = []
    for at, row in enumerate(page.rows):
        line, cells = page.line(at), []
        for column, cell in row.items():
            kind, inner, style = _written(cell)
            # A lone text is a title, and may run on over the blank cells beside it.
            style = style._replace(is_wrapped=isinstance(cell, str) and len(row) > 1)
            number, typed = styles.setdefault(style, len(styles)), f' t="{kind}"' if kind else ""
            cells.append(f'<c r="{address((line - 1, column))}" s="{number}"{typed}>{inner}</c>')
        rows += [f'<row r="{line}">{"".join(cells)}</row>'] if cells else []
    merges = "".join(f'<mergeCell ref="{address(each[:2])}:{address(each[2:])}"/>' for each in _merges(page))
    return (
        f'{DECLARATION}<worksheet xmlns="{MAIN}">'
        f'<sheetFormatPr defaultColWidth="{_COLUMN_WIDTH}" defaultRowHeight="15"/>'
        f"<sheetData>{''.join(rows)}</sheetData>{merges and f'<mergeCells>{merges}</mergeCells>'}</worksheet>"
    )


def _merges(page: Page) -> Iterator[Merge]:
    """Without those that overlap, which an xls may have and an xlsx may not."""
    reaching: list[Merge] = []
    for merge in sorted(page.merges):
        reaching = [each for each in reaching if each.bottom >= merge.top]
        if merge[:2] != merge[2:] and all(each.right < merge.left or merge.right < each.left for each in reaching):
            reaching.append(merge)
            yield merge._replace(top=page.line(merge.top) - 1, bottom=page.line(merge.bottom) - 1)


def _written(cell: Cell) -> tuple[str, str, _Style]:
    """The cell's type, its content and its style."""
    if isinstance(cell, Broken):
        return _broken(cell)
    if isinstance(cell, bool):
        return "b", f"<v>{cell:d}</v>", _Style()
    if isinstance(cell, Shown):
        code = _format_showing(cell)
        return ("", f"<v>{float(cell)!r}</v>", _Style(code)) if code else _written(cell.text)
    if isinstance(cell, date):
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        if moment.date() >= _FIRST_DAY:
            days = (moment - _DAY_ZERO) / timedelta(days=1)
            return "", f"<v>{days!r}</v>", _Style("dd\\.mm\\.yyyy" + " hh:mm" * isinstance(cell, datetime))
    if isinstance(cell, float) and math.isfinite(cell):
        return "", f"<v>{cell!r}</v>", _Style()
    return "inlineStr", f"<is>{text_element(str(cell)[:_LONGEST_TEXT])}</is>", _Style()


def _broken(cell: Broken) -> tuple[str, str, _Style]:
    if cell == NO_STORED_VALUE:
        return "", "<f>NA()</f>", _Style()
    if cell == error_value(cell.shown):
        code = cell.shown if cell.shown in _ERRORS.values() else _ERRORS.get(cell.shown, "#VALUE!")
        return "e", f"<v>{code}</v>", _Style()
    return *_written(cell.shown)[:2], _Style(is_struck=True)


def _format_showing(cell: Shown) -> str:
    """Empty if no plain format shows the number so."""
    pieces = re.findall(r"(\d+(?:\.\d+)?)|(\D+)", cell.text)
    code = "".join(re.sub(r"\d", "0", digits) or f'"{literal}"' for digits, literal in pieces)
    return code if '"' not in cell.text and cell == parse_format(code).apply(float(cell), False) else ""


def _style_sheet(styles: list[_Style]) -> str:
    codes = dict.fromkeys(each.code for each in styles if each.code)
    numbers = {code: at for at, code in enumerate(codes, _FIRST_OWN_FORMAT)}
    formats = "".join(f'<numFmt numFmtId="{at}" formatCode="{escaped(code)}"/>' for code, at in numbers.items())
    fonts = "".join(f'<font>{each}<sz val="11"/><name val="Calibri"/></font>' for each in ("", "<strike/>"))
    listed = "".join(
        f'<xf numFmtId="{numbers.get(each.code, 0)}" fontId="{each.is_struck:d}" fillId="0" borderId="0" xfId="0" '
        f'applyNumberFormat="1" applyFont="1" applyAlignment="1"><alignment wrapText="{each.is_wrapped:d}"/></xf>'
        for each in styles
    )
    return (
        f'{DECLARATION}<styleSheet xmlns="{MAIN}">{formats and f"<numFmts>{formats}</numFmts>"}<fonts>{fonts}</fonts>'
        '<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>'
        '<borders><border/></borders><cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
        f'<cellXfs>{listed}</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
        "</styleSheet>"
    )
