"""The fonts and number formats of a workbook's cells, and its formatted texts."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grunt_rules.formats.markup import children, local, named, whole_number
from grunt_rules.formats.number_formats import BUILT_IN, GENERAL, NumberFormat, parse_format
from grunt_rules.formats.rich_text import PLAIN, Look, Run, is_symbol_font

# Without one of these words, formatted text means what plain text does.
LOOKS = (b"superscript", b"strike", b"Symbol", b"symbol")
_ESCAPE = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")


class Style(NamedTuple):
    number: NumberFormat = GENERAL
    look: Look = PLAIN


def read_styles(root: Element) -> dict[str, Style]:
    """By the number that a cell gives in its `s`."""
    codes = BUILT_IN | {
        whole_number(each.get("numFmtId"), 0): each.get("formatCode", "")
        for group in children(root, "numFmts")
        for each in group
    }
    looks = dict(enumerate(_look(font) for group in children(root, "fonts") for font in group))
    return {
        str(index): Style(
            parse_format(codes.get(whole_number(each.get("numFmtId"), 0), "")),
            looks.get(whole_number(each.get("fontId"), 0), PLAIN),
        )
        for index, each in enumerate(each for group in named(root, "cellXfs") for each in group)
    }


def runs(item: Element, look: Look) -> list[Run]:
    """A run with no font of its own has the cell's. Phonetic hints are no part of the text."""
    found = []
    for each in item:
        if local(each.tag) == "t":
            found.append((unescaped(each.text or ""), look))
        elif local(each.tag) == "r":
            found += runs(each, next(map(_look, children(each, "rPr")), look))
    return found


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _look(font: Element) -> Look:
    traits = {local(each.tag): each.get("val", "1") for each in font}
    return Look(
        traits.get("vertAlign") == "superscript",
        traits.get("strike") in ("1", "true"),
        is_symbol_font(traits.get("name") or traits.get("rFont")),
    )
