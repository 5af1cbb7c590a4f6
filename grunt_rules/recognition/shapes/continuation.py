"""A table that goes on, on the next sheet or page, with column numbers for a header or with none."""

from dataclasses import dataclass, replace

from grunt_rules.formats.docx.captions import is_caption
from grunt_rules.formats.page import letter
from grunt_rules.recognition import cell_values, words
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.plan import Heading

_MOST_LINES_BEFORE = 12  # a letterhead may be repeated on each page


@dataclass(frozen=True)
class Unfinished:
    """The last table of the page before."""

    heading: Heading
    width: int
    titles: list[str]


def heading_of_sequel(sheet: Sheet, earlier: Unfinished) -> Heading | None:
    """The earlier headers over this page's columns, if something shows that it is the same table."""
    is_announced = has_own_caption = False
    for row in range(min(sheet.height, _MOST_LINES_BEFORE)):
        filled = sheet.page.rows[row]
        if numbers := sheet.numbering(row, sheet.columns):
            return _by_numbers(earlier.heading, numbers, row)
        if sheet.opens_header(row, sheet.columns):
            return None
        if sum(map(cell_values.is_number, filled.values())) > 1:
            # In a document, a table that follows another at once and is as wide is the same one cut by a page break.
            follows_at_once = sheet.page.is_document and row < 2 and not has_own_caption
            is_same = sheet.width == earlier.width and (is_announced or follows_at_once)
            start = row if is_announced else 0
            return replace(earlier.heading, top=start, data=start) if is_same else None
        is_announced |= any(
            isinstance(cell, str) and bool(words.opening("continuations", cell, sheet.matcher.book))
            for cell in filled.values()
        )
        has_own_caption |= any(isinstance(cell, str) and is_caption(cell) for cell in filled.values())
    return None


def _by_numbers(earlier: Heading, numbers: dict[int, int], row: int) -> Heading | None:
    known = earlier.numbers or {at: number for number, at in enumerate(earlier.headers, 1)}
    if sorted(known.values()) != sorted(numbers.values()):
        return None
    headers = {known[at]: header for at, header in earlier.headers.items() if at in known}
    moved = {at: replace(headers[number], letter=letter(at)) for at, number in numbers.items() if number in headers}
    return Heading(row, row + 1, moved, numbers)
