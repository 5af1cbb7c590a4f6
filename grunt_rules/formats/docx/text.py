"""A paragraph's text as Word shows it with all tracked changes accepted."""

import re
from collections.abc import Container, Iterator
from xml.etree.ElementTree import Element

from grunt_rules.formats.docx.styles import Numbering, Settings, Styles, is_on, settings
from grunt_rules.formats.markup import attributes, children, local, named, whole_number
from grunt_rules.formats.rich_text import PLAIN, Look, Run, is_symbol_font

_GONE = ("del", "moveFrom", "pPr", "rPr", "sdtPr")
_MARKS = {"tab": " ", "ptab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_NOTES = ("footnoteReference", "endnoteReference")
_VISIBLE_LIFT = 6  # half-points; less only aligns the text with a formula beside it
_LIFT = re.compile(r"([0-9]+(?:\.[0-9]+)?)(pt)?")  # a strict document gives points
# What an equation draws round its parts: without it, the digits of ½ would make 12.
_FORMULA_SIGNS = {"den": ("/", ""), "d": ("(", ")"), "rad": ("√", "")}
_INLINE = ("r", "sup", *_FORMULA_SIGNS)
_DEEPEST = 20  # of an equation's parts within parts
_UNKNOWN_SYMBOL = "\ufffd"  # so that the digits around it are not taken for a number


def shown(parent: Element, names: Container[str], closed: Container[str] = ()) -> Iterator[Element]:
    """The outermost elements of these names, through content controls and other wrappers."""
    pending = list(parent)[::-1]
    while pending:
        element = pending.pop()
        tag = local(element.tag)
        if tag in names:
            yield element
        elif tag == "AlternateContent":  # the same thing, for newer and for older programs
            pending += [each for each in element if len(each)][:1]
        elif tag not in _GONE and tag not in closed and not _is_prompt(element):
            pending += list(element)[::-1]


def _is_prompt(element: Element) -> bool:
    """An unfilled content control shows an invitation to fill it. Its rows and cells still take their places."""
    is_unfilled = local(element.tag) == "sdt" and is_on(settings(element, "sdtPr"), "showingPlcHdr")
    return is_unfilled and not any(local(each.tag) == "tc" for each in element.iter())


def has_lost_its_end(paragraph: Element) -> bool:
    """A tracked change has deleted its mark, so it runs on into the next paragraph."""
    return bool({"del", "moveFrom"} & settings(paragraph, "pPr", "rPr").keys())


class Paragraphs:
    def __init__(self, styles: Styles, numbering: Numbering) -> None:
        self._styles, self._numbering = styles, numbering

    def label(self, paragraph: Element) -> str:
        """Its number in a list. Asked once of each paragraph, as asking moves the count on."""
        style = settings(paragraph, "pPr").get("pStyle")
        place = self._styles.of(style, "pPr", "numPr") | settings(paragraph, "pPr", "numPr")
        return self._numbering.next(place) if place and not has_lost_its_end(paragraph) else ""

    def runs(self, paragraph: Element) -> Iterator[Run]:
        inherited = self._styles.of(settings(paragraph, "pPr").get("pStyle"), "rPr")
        return self._runs(paragraph, inherited, 0)

    def _runs(self, parent: Element, inherited: Settings, depth: int) -> Iterator[Run]:
        for item in shown(parent, _INLINE if depth < _DEEPEST else ("r",), closed=("txbxContent",)):
            tag = local(item.tag)
            if tag == "r":
                own = settings(item, "rPr")
                traits = inherited | self._styles.of(own.get("rStyle"), "rPr") | own
                if not is_on(traits, "vanish"):
                    yield from _pieces(item, _look(traits))
            elif tag == "sup":
                yield from self._runs(item, inherited | {"vertAlign": "superscript"}, depth + 1)
            elif inner := [*self._runs(item, inherited, depth + 1)]:
                before, after = _FORMULA_SIGNS[tag]
                yield from [(before, PLAIN), *inner, (after, PLAIN)]


def _look(traits: Settings) -> Look:
    lift = _LIFT.fullmatch(traits.get("position", ""))
    is_lifted = lift is not None and float(lift[1]) * (2 if lift[2] else 1) >= _VISIBLE_LIFT
    return Look(
        traits.get("vertAlign") == "superscript" or is_lifted,
        is_on(traits, "strike") or is_on(traits, "dstrike"),
        is_symbol_font(traits.get("font")),
    )


def _pieces(run: Element, look: Look) -> Iterator[Run]:
    if any(children(run, each) for each in _NOTES):  # the mark, automatic or typed, is no part of the text
        return
    for each in run:
        tag = local(each.tag)
        if tag == "t":
            yield each.text or "", look
        elif tag == "sym":
            yield _symbol(attributes(each)), look._replace(is_symbol=True)
        elif tag == "fldChar":
            yield from ((_chosen(choices), look) for choices in named(each, "ddList"))
        elif tag in _MARKS:
            yield _MARKS[tag], look if tag == "noBreakHyphen" else PLAIN


def _chosen(choices: Element) -> str:
    """A form's drop-down list stores no text, only the number of its entry."""
    entries, traits = [attributes(each).get("val", "") for each in children(choices, "listEntry")], settings(choices)
    numbers = (whole_number(traits.get("result"), len(entries)), whole_number(traits.get("default"), 0))
    return next((entries[each] for each in numbers if each < len(entries)), "")


def _symbol(traits: Settings) -> str:
    try:
        character = chr(int(traits.get("char", "")[:4], 16))
    except ValueError:
        return _UNKNOWN_SYMBOL
    is_known = is_symbol_font(traits.get("font")) or "\xff" < character < "\ud800"
    return character if is_known else _UNKNOWN_SYMBOL
