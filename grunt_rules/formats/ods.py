"""OpenDocument spreadsheets, read from their XML: the libraries at hand expand repeated cells without a limit."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.markup import attributes, local, named, parse_xml, whole_number
from grunt_rules.formats.page import (
    NO_STORED_VALUE,
    Cell,
    Merge,
    Origin,
    Page,
    Row,
    as_percent,
    check_size,
    error_value,
    filled,
)


def read_ods(name: str, archive: Archive) -> Iterator[Page]:
    for table in named(parse_xml(archive.read("content.xml")), "table"):
        rows: dict[int, Row] = {}
        merges, row, width = [], 0, 0
        for element in named(table, "table-row"):
            repeats, column = whole_number(attributes(element).get("number-rows-repeated")), 0
            for each in element:
                traits = attributes(each)
                times, cell = whole_number(traits.get("number-columns-repeated")), _ods_cell(each, traits)
                if filled([cell]):
                    width = max(width, column + times)
                    check_size(row + repeats, width)
                    for down in range(repeats):
                        for across in range(times):
                            rows.setdefault(row + down, {})[column + across] = cell
                    tall, wide = (
                        whole_number(traits.get("number-rows-spanned")),
                        whole_number(traits.get("number-columns-spanned")),
                    )
                    if tall * wide > 1:
                        merges.append(Merge(row, column, row + tall - 1, column + wide - 1))
                column += times
            row += repeats
        yield Page.of(Origin(name, attributes(table).get("name", "")), rows, merges)


def _ods_cell(element: Element, traits: dict[str, str]) -> Cell:
    shown = "\n".join(_ods_text(each) for each in element if local(each.tag) == "p")
    kind = traits.get("value-type")
    if kind == "error":
        return error_value(shown)
    if kind in ("float", "percentage", "currency"):
        try:
            value = float(traits.get("value", ""))
        except ValueError:
            return shown
        return as_percent(value) if kind == "percentage" else value
    if "formula" in traits and not kind and not len(element):
        return NO_STORED_VALUE
    return traits.get("date-value") or traits.get("boolean-value") or shown


def _ods_text(paragraph: Element) -> str:
    for each in paragraph.iter():
        if local(each.tag) in ("s", "tab", "line-break"):
            each.text = " "
    return "".join(paragraph.itertext())
