"""The boxes in which comments are shown. They are VML, in one part with the sheet's buttons and check boxes."""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import chain, count

from grunt_rules.formats.markup import whole_number
from grunt_rules.output.marked_copy.package import Package
from grunt_rules.output.marked_copy.sheet import Place
from grunt_rules.output.marked_copy.splicing import Element, appended, elements, first, spliced

_NAMESPACES = {"v": "vml", "o": "office:office", "x": "office:excel"}
_LAYOUT = '<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data=""/></o:shapelayout>'
_BOX_TYPE = (
    '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">'
    '<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
)
_BOX = (
    '<v:shape id="_x0000_s{id}" type="#_x0000_t202" style="position:absolute;margin-left:60pt;margin-top:2pt;'
    'z-index:1;visibility:hidden;width:{width}pt;height:{height}pt" fillcolor="#ffffe1" o:insetmode="auto">'
    '<v:fill color2="#ffffe1"/><v:shadow on="t" color="black" obscured="t"/><v:path o:connecttype="none"/>'
    '<v:textbox style="mso-direction-alt:auto"><div style="text-align:left"></div></v:textbox>'
    '<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/><x:AutoFill>False</x:AutoFill>'
    "<x:Row>{row}</x:Row><x:Column>{column}</x:Column></x:ClientData></v:shape>"
)
_BLOCK = 1024  # a drawing claims its shapes' ids in blocks, and no two drawings of a workbook may share one
_WIDTH, _LINE_HEIGHT, _TALLEST = 320, 12, 600  # points
_LINE_LENGTH = 55  # characters that surely fit in that width


def last_block(package: Package) -> int:
    drawings = "".join(package.read(each) for each in package.parts() if each.lower().endswith(".vml"))
    return max([0, *_claimed(drawings), *(each // _BLOCK for each in _ids(drawings))])


def with_boxes(vml: str, texts: Mapping[Place, str], ours: Collection[Place], last_taken: int) -> str:
    """Each text gets a box, a box with no text goes, and those with `ours` in them are made large enough."""
    edits, lacking = [], dict(texts)
    for shape in elements(vml, "shape"):
        if (at := _place(shape)) is None:
            continue
        if lacking.pop(at, None) is None:
            edits.append(shape.becomes(""))
        elif at in ours:
            edits.append(shape.becomes(_enlarged(shape, texts[at])))
    vml = spliced(vml, edits)
    return _added(_prepared(vml), lacking, last_taken) if lacking else vml


def has_shapes(vml: str) -> bool:
    return any(each.name not in ("shapelayout", "shapetype") for each in elements(first(vml).inner)) if vml else False


def _place(shape: Element) -> Place | None:
    if not any(each.attributes.get("ObjectType") == "Note" for each in elements(shape.inner, "ClientData")):
        return None
    numbers = {each.name: whole_number(each.inner.strip(), 0) for each in elements(shape.inner, "Row|Column")}
    return numbers.get("Row", 0), numbers.get("Column", 0)


def _height(text: str) -> int:
    lines = sum(len(each) // _LINE_LENGTH + 1 for each in text.splitlines())
    return min((lines + 1) * _LINE_HEIGHT, _TALLEST)


def _enlarged(shape: Element, text: str) -> str:
    style = shape.attributes.get("style", "")
    kept = [each for each in style.split(";") if each.strip() and not re.match(r"""\s*(width|height)|.*["<&]""", each)]
    sized = shape.having("style", ";".join([*kept, f"width:{_WIDTH}pt", f"height:{_height(text)}pt"]))
    # An anchor would overrule the size.
    return sized.holding(spliced(shape.inner, (each.becomes("") for each in elements(shape.inner, "Anchor"))))


def _prepared(vml: str) -> str:
    root = first(vml := vml or "<xml/>")
    for prefix, name in _NAMESPACES.items():
        root = root.having(f"xmlns:{prefix}", f"urn:schemas-microsoft-com:{name}")
    has_type = any(each.attributes.get("id") == "_x0000_t202" for each in elements(vml, "shapetype"))
    inner = ("" if any(elements(vml, "idmap")) else _LAYOUT) + root.inner + ("" if has_type else _BOX_TYPE)
    return spliced(vml, [root.becomes(root.holding(inner))])


def _added(vml: str, texts: Mapping[Place, str], last_taken: int) -> str:
    blocks, boxes = _claimed(vml), []
    for ((row, column), text), key in zip(sorted(texts.items()), _free_ids(vml, last_taken), strict=False):
        boxes.append(_BOX.format(id=key, width=_WIDTH, height=_height(text), row=row, column=column))
        blocks.add(key // _BLOCK)
    claim = first(vml, "idmap")
    vml = spliced(vml, [claim.becomes(claim.having("data", ",".join(map(str, sorted(blocks)))).xml)])
    return appended(vml, first(vml), "".join(boxes))


def _free_ids(vml: str, last_taken: int) -> Iterator[int]:
    used = _ids(vml)
    for block in chain(sorted(_claimed(vml)), count(last_taken + 1)):
        yield from (each for each in range(block * _BLOCK + 1, (block + 1) * _BLOCK) if each not in used)


def _ids(vml: str) -> set[int]:
    return set(map(int, re.findall(r"_x0000_[si](\d{1,9})", vml)))


def _claimed(vml: str) -> set[int]:
    claims = " ".join(each.attributes.get("data", "") for each in elements(vml, "idmap"))
    return set(map(int, re.findall(r"\d{1,6}", claims)))
