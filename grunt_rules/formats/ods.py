"""OpenDocument spreadsheets, read from their XML: the libraries at hand expand repeated cells without a limit."""

import posixpath
import re
from collections.abc import Iterator
from datetime import timedelta
from xml.etree.ElementTree import Element

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.markup import attributes, children, local, named, parse_leniently, whole_number
from grunt_rules.formats.number_formats import as_shown
from grunt_rules.formats.packages import EMBEDDED
from grunt_rules.formats.page import (
    NO_STORED_VALUE,
    Broken,
    Cell,
    Merge,
    Origin,
    Page,
    Row,
    as_percent,
    check_filled,
    error_value,
    filled,
)
from grunt_rules.formats.rich_text import PLAIN, Look, Run, is_symbol_font, seen
from grunt_rules.formats.spreadsheets import as_cell, as_moment

_DURATION = re.compile(r"P(?:(\d{1,5})D)?T(?:(\d{1,7})H)?(?:(\d{1,7})M)?(?:(\d{1,9}(?:\.\d+)?)S)?")
_ERROR = re.compile(r"#[\w/]+[!?]|#N/A|#Н/Д|(Err|Ошибка):\d+")
_NOT_TEXT = ("annotation", "note", "frame")
_DRAWN = ("frame", "custom-shape")
_DEEPEST = 20  # of spans within spans, and of styles based on styles


def read_ods(name: str, archive: Archive) -> Iterator[Page]:
    root, shared = parse_leniently(archive.read("content.xml")), archive.read_if_any("styles.xml")
    styles = _Styles([*([parse_leniently(shared)] if shared else []), *children(root, "automatic-styles")])
    for table in (each for book in named(root, "spreadsheet") for each in children(book, "table")):
        traits = attributes(table)
        page = _page(Origin(name, traits.get("name", "")), table, styles)
        page.is_hidden = styles.traits(traits.get("style-name")).get("display") == "false"
        drawn = [each for each in table.iter() if local(each.tag) in _DRAWN]
        page.pictures = len(drawn)
        if any(_may_hold_table(each, archive) for frame in drawn for each in frame):
            page.unreadable = EMBEDDED
        yield page


def _may_hold_table(item: Element, archive: Archive) -> bool:
    """An object of the suite's own is a folder with a document in it, and most often a chart or a formula."""
    if local(item.tag) != "object":
        return local(item.tag) == "object-ole"
    content = archive.read_if_any(posixpath.normpath(f"{attributes(item).get('href', '')}/content.xml"))
    return not re.search(rb"<(?:\w+:)?(?:chart|math)[\s>]", content)


class _Styles:
    def __init__(self, roots: list[Element]) -> None:
        self._styles = {attributes(each).get("name"): each for root in roots for each in named(root, "style")}
        self._known: dict[str | None, dict[str, str]] = {None: {}}

    def traits(self, name: str | None, depth: int = 0) -> dict[str, str]:
        if name not in self._known and name in self._styles and depth < _DEEPEST:
            style = self._styles[name]
            own = {key: value for each in style for key, value in attributes(each).items()}
            self._known[name] = self.traits(attributes(style).get("parent-style-name"), depth + 1) | own
        return self._known.get(name, {})

    def look(self, name: str | None, outer: Look = PLAIN) -> Look:
        traits = self.traits(name)
        position = traits.get("text-position")
        line = traits.get("text-line-through-type") or traits.get("text-line-through-style")
        font = traits.get("font-name") or traits.get("font-family")
        return Look(
            outer.is_raised if position is None else bool(re.match(r"super|[1-9]", position)),
            outer.is_struck if line is None else line != "none",
            outer.is_symbol if font is None else is_symbol_font(font.rstrip("0123456789")),
        )


def _page(origin: Origin, table: Element, styles: _Styles) -> Page:
    rows: dict[int, Row] = {}
    merges, row, count = [], 0, 0
    column_styles = _column_styles(table)
    for element in named(table, "table-row"):
        of_row, column, cells = attributes(element), 0, Row()
        repeats = whole_number(of_row.get("number-rows-repeated"))
        for each in element:
            traits = attributes(each)
            times = whole_number(traits.get("number-columns-repeated"))
            if len(each) or "value-type" in traits or "formula" in traits:
                default = of_row.get("default-cell-style-name")
                default = default or next((style for end, style in column_styles if column < end), None)
                cell = _cell(each, traits, styles, styles.look(traits.get("style-name", default)))
                if filled([cell]):
                    check_filled(origin, count := count + times * max(repeats, 1), row)
                    cells.update(dict.fromkeys(range(column, column + times), cell))
                    tall, wide = (whole_number(traits.get(f"number-{way}-spanned")) for way in ("rows", "columns"))
                    if tall * wide > 1:
                        merges.append(Merge(row, column, row + tall - 1, column + wide - 1))
            column += times
        rows.update(dict.fromkeys(range(row, row + repeats), cells) if cells else {})
        row += repeats
    return Page.of(origin, rows, merges)


def _column_styles(table: Element) -> list[tuple[int, str | None]]:
    """The style of a cell that names none, and the column at which that ends."""
    found, end = [], 0
    for traits in map(attributes, named(table, "table-column")):
        end += whole_number(traits.get("number-columns-repeated"))
        found.append((end, traits.get("default-cell-style-name")))
    return found


def _cell(element: Element, traits: dict[str, str], styles: _Styles, look: Look) -> Cell:
    paragraphs = children(element, "p")
    shown = seen([run for each in paragraphs for run in [("\n", PLAIN), *_runs(each, styles, look)]][1:])
    if isinstance(shown, Broken):
        return shown
    kind, is_formula = traits.get("value-type"), "formula" in traits
    if kind == "error" or (is_formula and _ERROR.fullmatch(shown)):
        return error_value(shown)
    has_result = paragraphs or "string-value" in traits or (kind and traits.get("value") not in ("", "0"))
    if is_formula and not has_result:
        return NO_STORED_VALUE
    if kind in ("float", "percentage", "currency"):
        try:
            value = float(traits.get("value", ""))
        except ValueError:
            return shown or (NO_STORED_VALUE if is_formula else "")
        return as_percent(value) if kind == "percentage" else as_shown(value, shown)
    if span := _DURATION.fullmatch(traits.get("time-value", "")):
        days, hours, minutes, seconds = (float(each or 0) for each in span.groups())
        return as_cell(timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds))
    if "date-value" in traits:
        return as_moment(traits["date-value"])
    return traits.get("boolean-value") or shown or traits.get("string-value", "")


def _runs(element: Element, styles: _Styles, outer: Look, depth: int = 0) -> Iterator[Run]:
    look = styles.look(attributes(element).get("style-name"), outer) if element.attrib else outer
    yield " " if local(element.tag) in ("s", "tab", "line-break") else element.text or "", look
    for each in element:
        if depth >= _DEEPEST:
            yield "".join(each.itertext()), look
        elif local(each.tag) not in _NOT_TEXT:
            yield from _runs(each, styles, look, depth + 1)
        yield each.tail or "", look
