"""A worksheet's XML: the style of a cell, and the link to its comments' boxes."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator

from grunt_rules.formats.markup import whole_number
from grunt_rules.formats.page import Merge, letter
from grunt_rules.formats.xlsx.cells import place
from grunt_rules.output.marked_copy.splicing import Edit, Element, elements, first, spliced

Place = tuple[int, int]  # the row and the column, from 0
_AFTER_LEGACY_DRAWING = "legacyDrawingHF|drawingHF|picture|oleObjects|controls|webPublishItems|tableParts|extLst"


def address(at: Place) -> str:
    return f"{letter(at[1])}{at[0] + 1}"


class Sheet:
    def __init__(self, xml: str) -> None:
        data = first(xml, "sheetData")
        self._head, self._data, self._tail = xml[: data.start], data, xml[data.end :]
        spans = (each.attributes.get("ref", "").partition(":") for each in elements(self._tail, "mergeCell"))
        corners = ((place(start), place(end)) for start, _, end in spans)
        self._merges = [Merge(*start, *end) for start, end in corners if start and end]
        self._columns = [each.attributes for each in elements(self._head, "col")]

    @property
    def xml(self) -> str:
        return self._head + self._data.xml + self._tail

    def merge_at(self, at: Place) -> Merge:
        row, column = at
        around = (each for each in self._merges if each.top <= row <= each.bottom and each.left <= column <= each.right)
        return next(around, Merge(*at, *at))

    def places_in(self, styles: Collection[int]) -> Iterator[Place]:
        has_style = re.compile(rf"""\ss\s*=\s*["'](?:{"|".join(map(str, styles))})["']""").search
        for number, row in _rows(self._data) if styles else ():
            if has_style(row.inner):
                yield from ((number, column) for column, cell in _cells(row) if has_style(cell.tag))

    def restyle(self, places: Iterable[Place], new_style: Callable[[Place, int], int]) -> None:
        wanted: dict[int, list[int]] = {}
        for number, column in sorted(places):
            wanted.setdefault(number, []).append(column)
        data, edits = self._data, list[Edit]()
        blank = first(f"<{data.prefix}row/>")
        for number, row, span in _matched(wanted, _rows(data), len(data.inner)):
            edits.append((*span, self._row(row or blank.having("r", number + 1), number, wanted[number], new_style)))
        self._data = data._replace(tag=data.tag.replace("/>", ">"), inner=spliced(data.inner, edits))

    def _row(self, row: Element, number: int, columns: list[int], new_style: Callable[[Place, int], int]) -> str:
        edits, end = list[Edit](), next((each.start for each in elements(row.inner) if each.name == "extLst"), None)
        for column, cell, span in _matched(columns, _cells(row), len(row.inner) if end is None else end):
            if cell is None:
                cell = first(f'<{row.prefix}c r="{address((number, column))}" s="{self._inherited(row, column)}"/>')
                row = row.having("spans", None)  # a hint of which columns are filled, and no longer true
            style = whole_number(cell.attributes.get("s"), 0)
            edits.append((*span, cell.having("s", new_style((number, column), style)).xml))
        return row.holding(spliced(row.inner, edits))

    def _inherited(self, row: Element, column: int) -> str:
        if row.attributes.get("customFormat") in ("1", "true"):
            return str(whole_number(row.attributes.get("s"), 0))
        for each in self._columns:
            if whole_number(each.get("min")) <= column + 1 <= whole_number(each.get("max")):
                return str(whole_number(each.get("style"), 0))
        return "0"

    @property
    def drawing_id(self) -> str:
        links = (each.attributes for each in elements(self._tail, "legacyDrawing"))
        return next((value for each in links for name, value in each.items() if name.endswith(":id")), "")

    def unlink_drawing(self) -> None:
        self._tail = spliced(self._tail, (each.becomes("") for each in elements(self._tail, "legacyDrawing")))

    def link_drawing(self, key: str, namespace: str) -> None:
        self.unlink_drawing()
        at = next((each.start for each in elements(self._tail) if _follows_drawing(each)), self._tail.rfind("</"))
        link = f'<{self._data.prefix}legacyDrawing xmlns:r="{namespace}" r:id="{key}"/>'
        self._tail = spliced(self._tail, [(at, at, link)])


def _follows_drawing(element: Element) -> bool:
    if element.name in ("AlternateContent", "Choice"):
        return any(map(_follows_drawing, elements(element.inner)))
    return bool(re.fullmatch(_AFTER_LEGACY_DRAWING, element.name))


def _rows(data: Element) -> Iterator[tuple[int, Element]]:
    number = -1
    for row in elements(data.inner, "row"):
        if "r" in (traits := row.attributes):
            number = whole_number(traits["r"], number + 2) - 1
        else:
            told = next((place(each.attributes.get("r", "")) for each in elements(row.inner, "c")), None)
            number = told[0] if told else number + 1
        yield number, row


def _cells(row: Element) -> Iterator[tuple[int, Element]]:
    column = -1
    for cell in elements(row.inner, "c"):
        _, column = place(cell.attributes.get("r", "")) or (0, column + 1)
        yield column, cell


def _matched(
    wanted: Collection[int], numbered: Iterable[tuple[int, Element]], end: int
) -> Iterator[tuple[int, Element | None, tuple[int, int]]]:
    """Each wanted number with its element and where that stands, or with None and where it would stand."""
    found: dict[int, Element] = {}
    gaps, waiting = dict[int, int](), sorted(wanted, reverse=True)
    for number, each in numbered:
        while waiting and waiting[-1] <= number:
            gaps[waiting.pop()] = each.start
        if number in wanted:
            found[number] = each
    for number in sorted(wanted):
        element, gap = found.get(number), gaps.get(number, end)
        yield number, element, (element.start, element.end) if element else (gap, gap)
