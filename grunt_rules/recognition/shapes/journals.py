"""A journal: readings, the lines above them that describe their point, and a title page for all its points."""

from dataclasses import dataclass

from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Block, Cells
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.pages import facts, lines
from grunt_rules.recognition.pages.facts import Fact
from grunt_rules.recognition.pages.lines import Line
from grunt_rules.recognition.pages.sheet import MOST_CELLS_IN_A_LINE, Sheet
from grunt_rules.recognition.plan import Heading
from grunt_rules.recognition.points import NEAR
from grunt_rules.recognition.values import Fit, fit
from grunt_rules.text.bilingual import Text, abridged, quoted

_MOST_LINES = 100  # of a title page, or above the readings
_MAY_BE = Text(
    "строка {label} не прочитана; возможно, это {field}: назовите её так",
    "line {label} was not read; it may be {field}: label it so",
)
_FEWEST_FACTS = 2  # that make a page a title page
_LONGEST_LINE = 80  # characters; a longer text with a colon is prose


@dataclass(eq=False)
class _Point:
    facts: Block
    page: int
    last_readings: Block


class Journals:
    """The journals of one file."""

    def __init__(self) -> None:
        self._points: list[_Point] = []

    def add(
        self, sheet: Sheet, page: int, readings: Block, start: int, heading: Heading, columns: range
    ) -> list[Block]:
        """Links readings to their point, and gives its facts if it is a new one."""
        parent = readings.table.parent
        assert parent
        start = max(start, heading.top - _MOST_LINES)
        found = [
            each
            for each in facts.above(sheet, range(start, heading.data), parent, columns)
            if each.row < heading.top or (each.binding.field.name == parent.key and each.is_inline)
        ]
        if readings.column(parent.key):
            found = [each for each in found if each.binding.field.name != parent.key]
        last = self._points[-1] if self._points and self._points[-1].facts.table is parent else None
        if last and _goes_on(last, page, readings, found, sheet):
            # The lines above a sounding that is wrapped into blocks of columns stand over all the blocks.
            further = [each for each in found if not _has(last, each)]
            last.facts.columns += facts.as_block(sheet, further, parent, 1).columns
            readings.journal, last.last_readings = last.facts.journal, readings
            return []
        point = facts.as_block(sheet, found, parent, int(readings.lines[0]) if len(readings.lines) else 1)
        point.journal = readings.journal = f"{sheet.origin.file}\n{len(self._points)}"
        self._points.append(_Point(point, page, readings))
        _ask_about_lines(sheet, range(start, heading.top), columns, point)
        _claim_other_lines(sheet, range(start, heading.top), columns)
        return [point]

    def add_title_pages(self, pages: dict[int, Sheet]) -> None:
        """Each holds for the points after it, or else for those before it; what stands nearer to a point wins."""
        stop: dict[Table, int] = {}
        for number, sheet in reversed(pages.items()):
            points = [each for each in self._points if each.page > number] or self._points
            table = points[0].facts.table if points else None
            found = facts.above(sheet, range(min(sheet.height, _MOST_LINES)), table) if table else []
            key = next((each for each in found if table and each.binding.field.name == table.key), None)
            is_points_own = key and points[0].page == number + 1 and not _has_id(points[0])
            if not table or not (len(found) >= _FEWEST_FACTS or is_points_own):
                continue
            points = [each for each in points if each.facts.table is table]
            if is_points_own and (table in stop or len(points) == 1):
                points = [each for each in points if each.page < stop.get(table, each.page + 1)]
            stop |= {table: number} if is_points_own else {}
            for point in points:
                wanted = [
                    each
                    for each in found
                    if not _has(point, each)
                    and (each is not key or (is_points_own and _is_single(key) and point is points[0]))
                ]
                point.facts.columns += facts.as_block(sheet, wanted, table, 1).columns
            sheet.claim((spot for each in found for spot in each.spots), "read")
            _claim_other_lines(sheet, range(min(sheet.height, _MOST_LINES)), sheet.columns)

    def without_empty(self, blocks: list[Block]) -> list[Block]:
        """Readings of which nothing was said stand alone, and may get their facts from another file."""
        empty = {each.facts.journal for each in self._points if not each.facts.columns}
        alone = [each for each in blocks if each.journal in empty and each.table.parent]
        is_only_one = len(self._points) == 1
        for block in (each for each in alone if is_only_one or each.column(each.table.identity[0])):
            empty_facts = [each for each in blocks if each.journal == block.journal and not each.table.parent]
            blocks = [each for each in blocks if each not in empty_facts]
            block.journal = None
        return blocks


def _has(point: _Point, fact: Fact) -> bool:
    return any(each.column(fact.binding.field.name) for each in (point.facts, point.last_readings))


def _has_id(point: _Point) -> bool:
    return any(each.column(point.facts.table.key) for each in (point.facts, point.last_readings))


def _is_single(key: Fact) -> bool:
    return not set(",;–") & set(cell_values.as_text(key.value))


def _goes_on(point: _Point, page: int, readings: Block, found: list[Fact], sheet: Sheet) -> bool:
    """Readings with no id above them go on with the last point, unless their depths begin again."""
    key = point.facts.table.key
    stated = next((each for each in found if each.binding.field.name == key), None)
    earlier = point.last_readings
    if stated or (page != point.page and (found or not _is_deeper(earlier, readings, sheet))):
        return False
    return (
        earlier.table is not readings.table or bool(readings.column(key)) or _is_deeper(earlier, readings, sheet, True)
    )


def _is_deeper(earlier: Block, later: Block, sheet: Sheet, if_unknown: bool = False) -> bool:
    ends = []
    for each, at in ((earlier, -1), (later, 0)):
        column = each.column(each.table.along)
        if not (column and isinstance(column.cells, Cells) and len(each.lines)):
            return if_unknown
        cell = column.cells.distinct[column.cells.codes[at]]
        ends.append(cell_values.as_number(cell, sheet.matcher.book.units, may_be_interval=True))
    return ends[1].value >= ends[0].value if ends[0] and ends[1] else if_unknown


def _ask_about_lines(sheet: Sheet, rows: range, columns: range, point: Block) -> None:
    for row in rows:
        for line in (each for each in lines.in_row(sheet, row, columns) if each.value_at in sheet.free(row)):
            lacking = (each for each in _suspects(line, point.table, sheet.matcher) if not point.column(each.name))
            possible = (each for each in lacking if fit(each, [line.value], sheet.matcher.book.units) >= Fit.POSSIBLE)
            if own := next(possible, None):
                sheet.claim(line.spots, "unread", _MAY_BE.format(label=quoted(line.label), field=quoted(own.title)))


def _suspects(line: Line, table: Table, matcher: Matcher) -> list[Quantity]:
    """The fact that its label nearly names, or names in part and with that fact's unit."""
    return [
        own.field
        for own in matcher.meanings(line.header, table)[:1]
        if own.score >= NEAR and own.field.type.kind is not Kind.TEXT and not (own.is_loose or own.other_quantity)
        if not own.is_partial or (own.unit and not own.unknown)
    ]


def _claim_other_lines(sheet: Sheet, rows: range, columns: range) -> None:
    """Those that look like "label: value" and name no field."""
    found = {}
    for row in rows:
        cells = [cell for at, cell in sheet.free(row).items() if at in columns]
        texts = [*map(cell_values.as_text, cells)]
        is_pair = (
            1 < len(cells) <= MOST_CELLS_IN_A_LINE
            and not cell_values.is_number(cells[0])
            and sum(map(cell_values.is_number, cells)) < 2
        )
        if is_pair or (len(texts) == 1 and 0 < texts[0].find(":") < len(texts[0]) - 1 < _LONGEST_LINE):
            found[row] = quoted(" ".join(texts)[:_LONGEST_LINE])
    why = Text("не распознаны строки над таблицей: ", "lines above the table that were not recognised: ")
    sheet.claim(sheet.spots(found, columns), "no_rule", why + abridged(found.values(), 20))
