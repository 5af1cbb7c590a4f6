"""A paragraph's text as Word shows it with all tracked changes accepted."""

from collections.abc import Container, Iterator
from xml.etree.ElementTree import Element

from grunt_rules.formats.docx.styles import Numbering, Settings, Styles, is_on, settings
from grunt_rules.formats.markup import attributes, children, local
from grunt_rules.formats.rich_text import PLAIN, Look, Run, is_symbol_font

_GONE = ("del", "moveFrom", "pPr", "rPr", "sdtPr")
_MARKS = {"tab": " ", "ptab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_NOTES = ("footnoteReference", "endnoteReference")
_VISIBLE_LIFT = 6  # half-points; less only aligns the text with a formula beside it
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


class Paragraphs:
    def __init__(self, styles: Styles, numbering: Numbering) -> None:
        self._styles, self._numbering = styles, numbering

    def label(self, paragraph: Element) -> str:
        """Its number in a list. Asked once of each paragraph, as asking moves the count on."""
        style = settings(paragraph, "pPr").get("pStyle")
        place = self._styles.of(style, "pPr", "numPr") | settings(paragraph, "pPr", "numPr")
        is_gone = {"del", "moveFrom"} & settings(paragraph, "pPr", "rPr").keys()
        return self._numbering.next(place) if place and not is_gone else ""

    def runs(self, paragraph: Element) -> Iterator[Run]:
        inherited = self._styles.of(settings(paragraph, "pPr").get("pStyle"), "rPr")
        for run in shown(paragraph, ("r",), closed=("txbxContent",)):
            own = settings(run, "rPr")
            traits = inherited | self._styles.of(own.get("rStyle"), "rPr") | own
            if not is_on(traits, "vanish"):
                yield from _pieces(run, _look(traits))


def _look(traits: Settings) -> Look:
    lift = traits.get("position", "")
    is_lifted = lift.isascii() and lift.isdigit() and int(lift[:6]) >= _VISIBLE_LIFT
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
        elif tag in _MARKS:
            yield _MARKS[tag], look if tag == "noBreakHyphen" else PLAIN


def _symbol(traits: Settings) -> str:
    try:
        character = chr(int(traits.get("char", "")[:4], 16))
    except ValueError:
        return _UNKNOWN_SYMBOL
    is_known = is_symbol_font(traits.get("font")) or "\xff" < character < "\ud800"
    return character if is_known else _UNKNOWN_SYMBOL
