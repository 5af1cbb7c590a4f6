"""XML Spreadsheet 2003."""

import re
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element

from grunt_rules.formats.markup import attributes, children, local, named, parse_leniently, whole_number
from grunt_rules.formats.number_formats import parse_format
from grunt_rules.formats.page import NO_STORED_VALUE, Cell, Merge, Origin, Page, Row, error_value, filled
from grunt_rules.formats.rich_text import Look, Run, is_symbol_font, seen
from grunt_rules.formats.spreadsheets import DAMAGED, as_cell, as_moment, as_styled
from grunt_rules.formats.xlsx.styles import Style
from grunt_rules.text.errors import InputError

_NAMED_FORMATS = {
    "Percent": "0.00%",
    **dict.fromkeys(("Fixed", "Standard"), "0.00"),
    **dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), "dd.mm.yyyy"),
    **dict.fromkeys(("Long Time", "Medium Time", "Short Time"), "h:mm:ss"),
    **dict.fromkeys(("General Number", "Scientific", "Currency", "Euro Currency"), ""),
    **dict.fromkeys(("Yes/No", "True/False", "On/Off"), ""),
}
_DAY_ZERO = datetime(1899, 12, 31)  # a time with no date is written on it
_LAST_YEAR_OF_SPANS = 1900
_DEEPEST = 20  # of formatting within formatting


def is_spreadsheet_xml(text: str) -> bool:
    return bool(re.match(r"(?s)\s*(?:(?><\?.*?\?>|<!--.*?-->)\s*)*<(?:\w+:)?Workbook\b", text[:4000]))


def read_spreadsheet_xml(name: str, text: str) -> list[Page]:
    root = parse_leniently(re.sub(r"\A\s*<\?xml\s[^>]*>", "", text).encode(errors="replace"))
    styles = _styles(root)
    if not (sheets := children(root, "Worksheet")):
        raise InputError(DAMAGED)
    titles: list[str] = []
    for index, sheet in enumerate(sheets, 1):
        title = attributes(sheet).get("Name") or str(index)
        titles.append(f"{title} ({index})" if title in titles else title)
    return [_page(Origin(name, title), sheet, styles) for title, sheet in zip(titles, sheets, strict=True)]


def _styles(root: Element) -> dict[str, Style]:
    styles: dict[str, Style] = {}
    for each in (each for group in children(root, "Styles") for each in group):
        own = attributes(each)
        number, look = styles.get(own.get("Parent", "Default"), Style())
        for code in (attributes(found).get("Format", "") for found in children(each, "NumberFormat")):
            number = parse_format(_NAMED_FORMATS.get(code, code))
        for font in map(attributes, children(each, "Font")):
            is_raised, is_struck = font.get("VerticalAlign") == "Superscript", font.get("StrikeThrough") == "1"
            look = Look(is_raised, is_struck, is_symbol_font(font.get("FontName")))
        styles[own.get("ID", "")] = Style(number, look)
    return styles


def _placed(parent: Element, tag: str, span: str) -> Iterator[tuple[int, int, Element, dict[str, str]]]:
    """The first and last place of each element: it follows the one before, unless it has an index."""
    last = -1
    for each in children(parent, tag):
        traits = attributes(each)
        first = max(whole_number(traits.get("Index"), last + 2) - 1, 0)
        last = first + whole_number(traits.get(span), 0)
        yield first, last, each, traits


def _page(origin: Origin, sheet: Element, styles: dict[str, Style]) -> Page:
    rows: dict[int, Row] = {}
    merges = []
    for table in children(sheet, "Table"):
        columns = [(first, last, traits.get("StyleID")) for first, last, _, traits in _placed(table, "Column", "Span")]
        usual = attributes(table).get("StyleID", "Default")
        for row, _, line, of_row in _placed(table, "Row", "Span"):
            for left, right, cell, traits in _placed(line, "Cell", "MergeAcross"):
                of_column = (id for first, last, id in columns if id and first <= left <= last)
                style = styles.get(traits.get("StyleID") or of_row.get("StyleID") or next(of_column, usual), Style())
                rows.setdefault(row, {}).update(filled([_cell(cell, "Formula" in traits, style)], left))
                if (down := whole_number(traits.get("MergeDown"), 0)) or right > left:
                    merges.append(Merge(row, left, row + down, right))
    page = Page.of(origin, {at: dict(sorted(cells.items())) for at, cells in rows.items()}, merges)
    states = (each.text or "" for options in children(sheet, "WorksheetOptions") for each in named(options, "Visible"))
    page.is_hidden = any("Hidden" in each for each in states)
    return page


def _cell(cell: Element, is_formula: bool, style: Style) -> Cell:
    data = next(iter(children(cell, "Data")), None)
    if data is None:
        return NO_STORED_VALUE if is_formula else ""
    kind, stored = attributes(data).get("Type", "String"), "".join(data.itertext()).strip()
    if kind == "String":
        return seen(_runs(data, style.look))
    if not stored:
        return NO_STORED_VALUE if is_formula else ""
    return error_value(stored) if kind == "Error" else as_styled(_value(kind, stored, style), style.look)


def _value(kind: str, stored: str, style: Style) -> Cell:
    if kind == "Boolean":
        return stored.lower() in ("1", "true")
    try:
        if kind != "DateTime":
            return style.number.apply(float(stored), False)
        moment = datetime.fromisoformat(stored).replace(tzinfo=None)
    except ValueError:
        return stored
    if moment.year > _LAST_YEAR_OF_SPANS:
        return as_moment(stored)
    return as_cell(moment - _DAY_ZERO if moment >= _DAY_ZERO else moment.time())


def _runs(element: Element, look: Look, depth: int = 0) -> Iterator[Run]:
    if depth > _DEEPEST:
        raise InputError(DAMAGED)
    yield element.text or "", look
    for each in element:
        tag, face = local(each.tag), attributes(each).get("Face")
        is_symbol = is_symbol_font(face) if face else look.is_symbol
        yield from _runs(each, Look(look.is_raised or tag == "Sup", look.is_struck or tag == "S", is_symbol), depth + 1)
        yield each.tail or "", look
