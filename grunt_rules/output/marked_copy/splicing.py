"""Edits XML as text, so that all that is not edited stays as it was written. A parser would rename prefixes."""

import html
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grunt_rules.formats.spreadsheets import DAMAGED
from grunt_rules.text.errors import InputError

DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_NOT_MARKUP = r"<!--.*?-->|<!\[CDATA\[.*?\]\]>"
_ATTRIBUTES = r"""(?=[\s/>])(?:[^>"']++|"[^"]*+"|'[^']*+')*+>"""
_ATTRIBUTE = re.compile(r"""\s+([\w:.-]+)\s*=\s*("[^"]*"|'[^']*')""")
Edit = tuple[int, int, str]  # from, to, and what to put there


class Element(NamedTuple):
    start: int
    end: int
    prefix: str  # with its colon
    name: str
    tag: str  # the opening one
    inner: str

    @property
    def attributes(self) -> dict[str, str]:
        return {name: html.unescape(value[1:-1]) for name, value in _ATTRIBUTE.findall(self.tag)}

    @property
    def xml(self) -> str:
        return self.holding(self.inner) if not self.tag.endswith("/>") else self.tag

    def holding(self, inner: str) -> str:
        return f"{self.tag[:-1].removesuffix('/')}>{inner}</{self.prefix}{self.name}>"

    def having(self, name: str, value: object) -> "Element":
        """With an attribute set, or taken away by None."""
        written = "" if value is None else f' {name}="{value}"'
        end = len(self.tag[:-1].removesuffix("/").rstrip())
        span = next((each.span() for each in _ATTRIBUTE.finditer(self.tag) if each[1] == name), (end, end))
        return self._replace(tag=spliced(self.tag, [(*span, written)]))

    def becomes(self, xml: str) -> Edit:
        return self.start, self.end, xml


def elements(xml: str, name: str = r"[\w.-]+") -> Iterator[Element]:
    """The outermost elements whose name fits the pattern."""
    opening, at = re.compile(rf"{_NOT_MARKUP}|<([\w.-]+:|)({name}){_ATTRIBUTES}", re.DOTALL), 0
    while found := opening.search(xml, at):
        at = found.end()
        if found[2]:
            inner_end, at = (at, at) if found[0].endswith("/>") else _closing(xml, found[1] + found[2], at)
            yield Element(found.start(), at, found[1], found[2], found[0], xml[found.end() : inner_end])


def _closing(xml: str, name: str, start: int) -> tuple[int, int]:
    depth = 1
    for each in re.compile(rf"{_NOT_MARKUP}|<(/?){re.escape(name)}{_ATTRIBUTES}", re.DOTALL).finditer(xml, start):
        if each[1] is not None and not each[0].endswith("/>"):
            depth += -1 if each[1] else 1
            if not depth:
                return each.span()
    raise InputError(DAMAGED)


def first(xml: str, name: str = r"[\w.-]+") -> Element:
    for each in elements(xml, name):
        return each
    raise InputError(DAMAGED)


def spliced(xml: str, edits: Iterable[Edit]) -> str:
    pieces, at = [], 0
    for start, end, new in sorted(edits, key=lambda each: each[:2]):
        pieces += [xml[at:start], new]
        at = end
    return "".join([*pieces, xml[at:]])


def appended(xml: str, parent: Element, more: str) -> str:
    return spliced(xml, [parent.becomes(parent.holding(parent.inner + more))])
