"""Matplotlib's SVG made fit to stand inside a page: with tooltips, no styles, and no id that another figure has."""

import re
from xml.etree.ElementTree import Element, tostring

from defusedxml.ElementTree import fromstring

from grunt_rules.text.bilingual import printable

TIP = "tip:"  # matplotlib has no tooltips, so a mark is given a link to this and its tooltip's number
_REFERENCE = re.compile(r"^(?:url\()?#([^)]+)")
_FONT = re.compile(r"font: (?:\w+ )*([\d.]+px) ")  # as matplotlib wrote it before 3.10


def inline(svg: str, tips: list[str], prefix: str) -> str:
    root = fromstring(svg)
    for element in root.iter():
        element.tag = _local(element.tag)
        element.attrib = {_local(name): value for name, value in element.attrib.items()}
        _unstyle(element)
    for parent in list(root.iter()):
        parent[:] = [each for each in parent if each.tag not in ("style", "metadata")]
    for link in list(root.iter("a")):
        (title := Element("title")).text = printable(tips[int(link.attrib["href"].removeprefix(TIP))])
        link.tag, link.attrib = "g", {"class": "tip"}
        link.insert(0, title)
    _rename(root, prefix)
    root.set("stroke-linejoin", "round")
    return tostring(root, encoding="unicode")


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _unstyle(element: Element) -> None:
    """The page's security policy forbids `style`, and SVG has an attribute for each of its properties."""
    style = _FONT.sub(r"font-size: \1; font-family: ", element.attrib.pop("style", ""))
    for name, _, value in (each.partition(":") for each in style.split(";") if each.strip()):
        element.set(name.strip(), value.strip())


def _rename(root: Element, prefix: str) -> None:
    used = set()
    for element in root.iter():
        for name in ("href", "clip-path", "fill"):
            value = element.get(name, "")
            is_colour = name == "fill" and value.startswith("#")
            if not is_colour and (found := _REFERENCE.match(value)):
                used.add(found[1])
                element.set(name, value.replace("#", f"#{prefix}"))
    for element in root.iter():
        if (id := element.attrib.pop("id", None)) in used:
            element.set("id", f"{prefix}{id}")
