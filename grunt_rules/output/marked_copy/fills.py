"""The workbook's styles: a cell's style with another fill, and a fill as a line of text that can outlive it."""

import posixpath
import re
from collections.abc import Iterator

from grunt_rules.formats.markup import whole_number
from grunt_rules.output.marked_copy.package import Package
from grunt_rules.output.marked_copy.splicing import DECLARATION, Element, elements, first, spliced

# No palette has these shades, so a cell in one of them was coloured by us.
_COLOURS = {"error": "F4B6B0", "warning": "FCE3A1", "note": "D6E6F5", "waived": "DCDDDE", "undetermined": "E3D9F1"}
NO_FILL = "patternFill patternType=none"
# Excel takes the first two fills to be these, whatever is written there.
_RESERVED = (NO_FILL, "patternFill patternType=gray125")
_TRAITS = r"(?: (?:patternType|type|degree|left|right|top|bottom|position|auto|indexed|rgb|theme|tint)=[\w.+-]+)*"
_DESCRIPTION = re.compile(
    rf"patternFill{_TRAITS}(; fgColor{_TRAITS})?(; bgColor{_TRAITS})?"
    rf"|gradientFill{_TRAITS}(; stop{_TRAITS}; color{_TRAITS})*",
    re.ASCII,
)
_PLAIN_STYLE = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'
# The start of a style sheet in the schema's order, with the least that each list must hold.
_LISTS = {
    "numFmts": "",
    "fonts": '<font><sz val="11"/><name val="Calibri"/></font>',
    "fills": '<fill><patternFill patternType="none"/></fill>',
    "borders": "<border/>",
    "cellStyleXfs": _PLAIN_STYLE,
    "cellXfs": _PLAIN_STYLE,
}


def our_fill(kind: str) -> str:
    return f"patternFill patternType=solid; fgColor rgb=FF{_COLOURS[kind]}; bgColor indexed=64"


def is_fill(description: str) -> bool:
    return bool(_DESCRIPTION.fullmatch(description))


class Styles:
    """A fill is handled as its description: Excel renumbers fills on saving, and drops those that are not in use."""

    def __init__(self, package: Package) -> None:
        self._package = package
        usual = posixpath.join(posixpath.dirname(package.workbook), "styles.xml")
        self._part = package.related(package.workbook, "styles") or usual
        blank = f'{DECLARATION}<styleSheet xmlns="{package.main_namespace}"/>'
        self._xml = _completed(package.read(self._part) or blank)
        self._fills = ["; ".join(_described(each.inner)) for each in elements(first(self._xml, "fills").inner, "fill")]
        self._styles = list(elements(first(self._xml, "cellXfs").inner, "xf"))
        self._counts = len(self._fills), len(self._styles)
        self._numbers = {_essence(each): at for at, each in reversed(list(enumerate(self._styles)))}
        ours = re.compile(rf"fgColor rgb=(\w\w)?({'|'.join(_COLOURS.values())})\b", re.IGNORECASE)
        self.marked = {at for at in range(len(self._styles)) if ours.search(self.fill(at))}

    def fill(self, style: int) -> str:
        at = whole_number(self._style(style).attributes.get("fillId"), 0)
        return self._fills[at] if 0 < at < len(self._fills) else NO_FILL

    def refilled(self, style: int, fill: str) -> int:
        if fill != NO_FILL and fill not in self._fills:
            self._fills += [*_RESERVED[len(self._fills) :], fill]
        at = 0 if fill == NO_FILL else self._fills.index(fill)
        clone = self._style(style).having("fillId", at).having("applyFill", 1)
        number = self._numbers.setdefault(_essence(clone), len(self._styles))
        if number == len(self._styles):
            self._styles.append(clone)
        return number

    def _style(self, number: int) -> Element:
        return self._styles[number if number < len(self._styles) else 0]

    def save(self) -> None:
        if len(self._styles) == self._counts[1]:
            return
        fills, styles = first(self._xml, "fills"), first(self._xml, "cellXfs")
        new_fills = _prefixed("".join(map(_fill_xml, self._fills[self._counts[0] :])), fills.prefix)
        new_styles = "".join(each.xml for each in self._styles[self._counts[1] :])
        edits = [
            fills.becomes(fills.having("count", len(self._fills)).holding(fills.inner + new_fills)),
            styles.becomes(styles.having("count", len(self._styles)).holding(styles.inner + new_styles)),
        ]
        if self._package.related(self._package.workbook, "styles"):
            self._package.write(self._part, spliced(self._xml, edits))
        else:
            self._package.add(self._package.workbook, "styles", self._part, spliced(self._xml, edits))


def _essence(style: Element) -> tuple[object, ...]:
    return *sorted(({"fillId": "0"} | style.attributes | {"applyFill": ""}).items()), style.inner


def _prefixed(xml: str, prefix: str) -> str:
    return re.sub("</?", rf"\g<0>{prefix}", xml)


def _completed(xml: str) -> str:
    """Small exporters leave out the lists that they have no use for."""
    root = first(xml)
    inner, at = root.inner, 0
    for name, least in _LISTS.items():
        found = next(elements(inner, name), None)
        if least and not (found and found.inner.strip()):
            start, end = (found.start, found.end) if found else (at, at)
            inner = spliced(inner, [(start, end, _prefixed(f'<{name} count="1">{least}</{name}>', root.prefix))])
        at = next((each.end for each in elements(inner, name)), at)
    return spliced(xml, [root.becomes(root.holding(inner))])


def _described(xml: str) -> Iterator[str]:
    for each in elements(xml):
        yield " ".join([each.name, *(f"{name}={value}" for name, value in each.attributes.items() if ":" not in name)])
        yield from _described(each.inner)


def _fill_xml(description: str) -> str:
    outer, *inner = (re.sub(r"=(\S+)", r'="\1"', each) for each in description.split("; "))
    shapes = {"stop": "<{}>", "color": "<{}/></stop>"}
    colours = "".join(shapes.get(each.split()[0], "<{}/>").format(each) for each in inner)
    return f"<fill><{outer}>{colours}</{outer.split()[0]}></fill>"
