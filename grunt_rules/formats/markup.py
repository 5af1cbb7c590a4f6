"""XML that is safe to parse, whatever its namespaces."""

import re
from functools import lru_cache
from xml.etree.ElementTree import Element, ParseError, fromstring

from defusedxml import DefusedXmlException, ElementTree

from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError


def parse_xml(content: bytes | str) -> Element:
    # Entities need a DOCTYPE, which only UTF-16 could hide. Without one the built-in parser is safe, and far quicker.
    declares_nothing = isinstance(content, bytes) and b"<!DOCTYPE" not in content and b"\0" not in content
    try:
        return fromstring(content) if declares_nothing else ElementTree.fromstring(content)
    except DefusedXmlException:
        raise InputError(
            Text("XML с объявлениями сущностей не читается", "XML that declares entities is not read")
        ) from None
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(Text("повреждённый XML: {why}", "damaged XML: {why}").format(why=error)) from None


def parse_leniently(content: bytes) -> Element:
    """Programs that print XML by hand leave in it blank first lines, control characters and bare ampersands."""
    try:
        return parse_xml(content)
    except InputError:
        mended = re.sub(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]", b" ", content).strip()
        return parse_xml(re.sub(rb"&(?!#?\w+;)", b"&amp;", mended))


@lru_cache(maxsize=1024)
def local(name: str) -> str:
    """A tag or an attribute without its namespace."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.attrib.items()}


def children(parent: Element, name: str) -> list[Element]:
    return [each for each in parent if local(each.tag) == name]


def named(parent: Element, name: str) -> list[Element]:
    return [each for each in parent.iter() if local(each.tag) == name]


def whole_number(written: str | None, default: int = 1) -> int:
    return int(written[:12]) if written and written.isascii() and written.isdigit() else default
