"""What a page break puts into a document: running headers, page numbers, and rows cut in two."""

import re
from itertools import pairwise
from typing import NamedTuple

from grunt_rules.formats.page import Row
from grunt_rules.formats.pdf.drawing import MM
from grunt_rules.formats.pdf.layout import Leaf, Prose
from grunt_rules.formats.pdf.tables import Table, count_numbers

_MARGIN = 18 * MM  # the body of a page seldom comes nearer to its edge
_WIDE_MARGIN = 32 * MM  # this near, a line is in the margin only if it stands apart
_APART = 1.7  # sizes of the type between baselines
_SAME_PLACE = 4 * MM
_NEIGHBOURS = 2  # pages each way, as odd and even ones may differ
_MOST_LINES_BETWEEN = 2  # the parts of a table
_PAGE_NUMBER = re.compile(
    r"(?:(?:^|\t)[-–— ]*|\b(?:лист|стр|страница|с|page)\b[.:№\s]*)(\d{1,4})"
    r"(?=(?: ?(?:из|of|/|листов) ?\d+)?[-–— ]*(?:\t|$))",
    re.IGNORECASE,
)
# However often they stand at the top, these say what the table under them is.
_ABOUT_THE_TABLE = re.compile(
    r"^(продолжение|окончание|таблица|table|continued)|^[^\d\t]+\t?\d+([.,]\d+)?\D{0,3}$", re.IGNORECASE
)
_MOST_PARTS_OF_A_RUNNING_LINE = 3  # at the left, in the middle and at the right
_MOST_ROWS_OF_A_RUNNING_BOX = 2  # with more, a table at the edge of the page is one of data


class _Marginal(NamedTuple):
    item: Prose | Table
    place: float  # from the top edge, or below zero from the bottom one
    wording: str  # without the page's number
    offset: int | None  # of that number from the page's place in the file


def drop_running_lines(leaves: list[Leaf]) -> None:
    margins = [_marginals(leaf, number) for number, leaf in enumerate(leaves, 1)]
    for at, (leaf, own) in enumerate(zip(leaves, margins, strict=True)):
        before = [each for page in margins[max(at - _NEIGHBOURS, 0) : at] for each in page]
        after = [each for page in margins[at + 1 : at + 1 + _NEIGHBOURS] for each in page]
        goes_on = bool(at and _cut_table(leaves[at - 1], leaf))
        running = [each.item for each in own if _is_running(each, before, after, goes_on)]
        leaf.items = [each for each in leaf.items if each not in running]


def _is_among(line: _Marginal, others: list[_Marginal]) -> bool:
    return any(
        (each.wording, each.offset) == (line.wording, line.offset) and abs(each.place - line.place) < _SAME_PLACE
        for each in others
    )


def _is_running(line: _Marginal, before: list[_Marginal], after: list[_Marginal], goes_on: bool) -> bool:
    is_repeated = _is_among(line, before + after)
    if isinstance(line.item, Table):
        return is_repeated and line.offset is not None
    if line.offset is not None:
        return is_repeated or (line.offset == 0 and len(line.item.row) == 1)
    is_title = line.place > 0 and not (goes_on or _is_among(line, before))
    is_in_columns = len(line.item.row) > _MOST_PARTS_OF_A_RUNNING_LINE  # the header of a table without rules
    return is_repeated and not (is_title or is_in_columns or _ABOUT_THE_TABLE.search(line.wording))


def _marginals(leaf: Leaf, number: int) -> list[_Marginal]:
    found = []
    for item in leaf.items:
        top, bottom = _extent(item)
        page = item.page if isinstance(item, Prose) else leaf.box
        place = min(bottom - page.top, top - page.bottom, key=abs)
        is_low_box = (
            isinstance(item, Table) and len(item.rows) <= _MOST_ROWS_OF_A_RUNNING_BOX and abs(place) < _WIDE_MARGIN
        )
        if is_low_box or abs(place) < _MARGIN or (abs(place) < _WIDE_MARGIN and _stands_apart(item, leaf, place)):
            rows = item.rows if isinstance(item, Table) else [item.row]
            text, offset = "\t".join(str(cell) for row in rows for cell in row.values()), None
            if numbers := list(_PAGE_NUMBER.finditer(text)):
                last = numbers[-1]
                text, offset = text[: last.start(1)] + text[last.end(1) :], int(last[1]) - number
            found.append(_Marginal(item, place, text, offset))
    return found


def _extent(item: Prose | Table) -> tuple[float, float]:
    return (item.box.top, item.box.bottom) if isinstance(item, Table) else (item.base, item.base)


def _stands_apart(item: Prose | Table, leaf: Leaf, place: float) -> bool:
    if isinstance(item, Table):
        return False
    others = (_extent(each) for each in leaf.items if (each.turn if isinstance(each, Prose) else 0) == item.turn)
    gaps = (top - item.base if place > 0 else item.base - bottom for top, bottom in others)
    return not any(0 < gap < _APART * item.size for gap in gaps)


def mend_rows(leaves: list[Leaf]) -> None:
    """The part of a row that has only the rest of its texts joins the part with its numbers."""
    for earlier, later in pairwise(leaves):
        if not (parts := _cut_table(earlier, later)):
            continue
        above, below = parts
        first = next((at for at, row in enumerate(below.rows) if not _is_heading(row, at, above)), None)
        if first is None:
            continue
        last = len(above.rows) - 1
        head, tail = above.rows[last], below.rows[first]
        if count_numbers(head) and _is_scrap(tail, head) and not _spans(below, first):
            above.rows[last] = _whole(head, tail)
            below.remove(first)
        elif count_numbers(tail) and _is_scrap(head, tail) and not _spans(above, last):
            below.rows[first] = _whole(head, tail)
            above.remove(last)


def _cut_table(earlier: Leaf, later: Leaf) -> tuple[Table, Table] | None:
    above = earlier.items[-1] if earlier.items else None
    below = next((each for each in later.items[: _MOST_LINES_BETWEEN + 1] if isinstance(each, Table)), None)
    if isinstance(above, Table) and below and above.rows and below.has_columns_of(above):
        return above, below
    return None


def _is_heading(row: Row, at: int, earlier: Table) -> bool:
    is_numbering = list(row.values()) == [str(each) for each in range(1, len(earlier.xs))]
    return is_numbering or earlier.rows[at : at + 1] == [row]


def _is_scrap(part: Row, rest: Row) -> bool:
    has_only_texts = all(isinstance(each, str) for each in (*part.values(), *rest.values())) and not count_numbers(part)
    return bool(part) and has_only_texts and min(rest) not in part and part.keys() <= rest.keys()


def _spans(table: Table, row: int) -> bool:
    """Like the title of a group of rows."""
    return any(each.top == row and each.left != each.right for each in table.merges)


def _whole(head: Row, tail: Row) -> Row:
    return {at: f"{head.get(at, '')} {tail.get(at, '')}".strip() for at in sorted(head | tail)}
