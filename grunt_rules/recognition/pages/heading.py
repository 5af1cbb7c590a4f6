"""How far a header reaches up and down, and what it says over each column."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from grunt_rules.formats.page import PARAGRAPH, Broken, Cell, Row
from grunt_rules.recognition import cell_values, words
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.meanings import other_quantity
from grunt_rules.recognition.headers.tokens import CITATION
from grunt_rules.recognition.pages.sheet import BROKEN_WORD, MOST_HEADER_ROWS, Sheet, is_text
from grunt_rules.recognition.plan import Heading

_MOST_CELLS_IN_A_FACT = 3  # a label, a value and a unit
_CAPTIONS_IN_A_LEVEL = 0.25  # of a row's cells; data has next to none
_SPARSE = 3  # a row with so many times fewer texts than the fullest holds the captions of groups
_ENDS_IN_A_VALUE = re.compile(r"\D{6,}\s\d[\d.,]*\s*\S{0,6}")
_STANDARD = re.compile(rf"(?:{CITATION}[\s,;]*)+(?:[\d\W]|[^\W\d_]{{1,5}}\b)*")
_LONGEST_MARK = 4  # words, as in "Стр. 2 из 3"
_TOLERANCE = re.compile(r"± ?\d\S*( \S+)?")
_LETTERS = "АБВГДЕ"
_ROMAN_ONES = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN = [tens + ones for tens in ("", "X", "XX") for ones in _ROMAN_ONES][1:]
_FEWEST_LABELLED = 5  # columns; fewer such labels may be a sample's own ids and counts
_FEWEST_METHODS = 2  # one standard in a row may be part of one column's header

Texts = dict[int, dict[int, str]]  # by row and column


def find_headings(sheet: Sheet, anchor: int, ceiling: int, columns: range) -> Iterator[Heading]:
    """The likeliest first; then with a row more or less, where that row could be either."""
    window = range(anchor, min(anchor + MOST_HEADER_ROWS, sheet.height))
    first = next((row for row in window if sheet.captions(row, columns) and not _is_fact(sheet, row, columns)), None)
    if first is None:
        return
    top, data = first, first + 1
    while top > ceiling and first - top < MOST_HEADER_ROWS and _is_upper_level(sheet, top - 1, columns):
        top -= 1
    while data < sheet.height and data - first < MOST_HEADER_ROWS and _is_lower_level(sheet, data, top, columns):
        data += 1
    yield heading_at(sheet, top, first, data, columns)
    # A row of words that opens under the first caption may be data, or the caption of the rows below it.
    opens_like_data = min(sheet.filled(data - 1, columns), default=-1) == min(sheet.filled(first, columns))
    if (
        data - first > 1
        and opens_like_data
        and not any(each.top < data - 1 for each in sheet.merges(data - 1, columns))
    ):
        yield heading_at(sheet, top, first, data - 1, columns)
    # Sieves and loads are numbers, and head columns none the less.
    if (
        data + 1 < sheet.height
        and (below := sheet.filled(data, columns))
        and min(below) > min(sheet.filled(data + 1, columns), default=min(below))
    ):
        yield heading_at(sheet, top, first, data + 1, columns)
    # A narrow line right above a header may be a label with its value.
    if (
        data - top > 1
        and len(sheet.filled(top, columns)) <= _MOST_CELLS_IN_A_FACT
        and not _may_qualify(sheet, top, columns)
    ):
        yield heading_at(sheet, top + 1, max(first, top + 1), data, columns)


def _may_qualify(sheet: Sheet, row: int, columns: range) -> bool:
    """Such a caption costs its columns points, and leaving it out must not be a way to gain them."""
    texts = (str(each) for each in sheet.filled(row, columns).values())
    return bool(sheet.merges(row, columns)) or any(
        other_quantity(Header((each,)), sheet.matcher.lexicon) for each in texts
    )


def heading_at(sheet: Sheet, top: int, first: int, data: int, columns: range) -> Heading:
    numbered = {row: found for row in range(top, data) if (found := sheet.numbering(row, columns))}
    rows = [row for row in range(top, data) if row not in numbered and not _is_wordless(sheet, row, columns)]
    numbers = next(iter(numbered.values()), {})
    if not numbers and (skipped := _rows_down_to_numbering(sheet, data, columns)):
        data += skipped
        numbers = sheet.numbering(data - 1, columns)
    headers = _headers(sheet, rows, first, columns)
    return Heading(top, data, headers, numbers)


def says_nothing(sheet: Sheet, row: int, columns: range) -> bool:
    """Neither of what the columns are nor of any sample."""
    return _is_rule(sheet, row, columns) or _is_about_methods(sheet, row, columns)


def _is_wordless(sheet: Sheet, row: int, columns: range) -> bool:
    return says_nothing(sheet, row, columns) or _labels_columns(sheet, row, columns)


def _labels_columns(sheet: Sheet, row: int, columns: range) -> bool:
    """From the first column on, as forms do: "I II III IV", "А Б 1 2 3" or "1 2 2а 3"."""
    filled = sheet.filled(row, columns)
    if not row or len(filled) < _FEWEST_LABELLED or (min(filled) and sheet.value(row - 1, min(filled) - 1) != ""):
        return False
    texts = [cell_values.as_text(each).upper() for each in filled.values()]
    if texts == _ROMAN[: len(texts)]:
        return True
    letters = sum(text == letter for text, letter in zip(texts, _LETTERS, strict=False))
    numbers = [text for before, text in pairwise(["", *texts[letters:]]) if not _is_inserted(text, before)]
    is_counted = numbers == [str(each + 1) for each in range(len(numbers))]
    return is_counted and 1 < len(numbers) < len(texts)


def _is_inserted(label: str, before: str) -> bool:
    return label[-1:].isalpha() and label[:-1].isdigit() and label[:-1] == before.rstrip(_LETTERS)


def _is_about_methods(sheet: Sheet, row: int, columns: range) -> bool:
    """An accredited laboratory gives each quantity the standard by which it was found, or its tolerance."""
    filled = sheet.filled(row, columns).values()
    if any(map(cell_values.is_number, filled)):
        return False
    texts = [cell_values.as_text(each) for each in filled if not cell_values.is_blank(each)]
    methods = sum(bool(_STANDARD.fullmatch(each) or _TOLERANCE.fullmatch(each)) for each in texts)
    return methods >= _FEWEST_METHODS and methods * 2 >= len(texts)


def _is_rule(sheet: Sheet, row: int, columns: range) -> bool:
    """A row of dashes."""
    filled = sheet.filled(row, columns).values()
    return bool(filled) and all(isinstance(each, str) and re.fullmatch(r"[-–—_=+|:.\s]+", each) for each in filled)


def _rows_down_to_numbering(sheet: Sheet, start: int, columns: range) -> int:
    """A form may have a row of hints, with a stray 1 in it, between its captions and the row that numbers them."""
    for row in range(start, min(start + 3, sheet.height)):
        if sheet.numbering(row, columns):
            return row + 1 - start
        if any(
            cell_values.is_number(each) and each not in (0, 1, "0", "1") for each in sheet.filled(row, columns).values()
        ):
            break
    return 0


def _is_upper_level(sheet: Sheet, row: int, columns: range) -> bool:
    if any(merge.bottom > row for merge in sheet.merges(row, columns)):
        return True
    filled, below = sheet.filled(row, columns), sheet.filled(row + 1, columns)
    is_words = all(is_text(cell) and not cell_values.as_date(cell) and ":" not in str(cell) for cell in filled.values())
    if not filled or not is_words or sheet.page.line(row) == PARAGRAPH or _is_fact(sheet, row, columns):
        return False
    if any(_is_page_mark(cell_values.as_text(cell), sheet) for cell in filled.values()):
        return False
    label, *values = filled.values()
    is_measure = len(values) == 1 and cell_values.as_number(values[0], sheet.matcher.book.units) is not None
    if is_measure and sheet.matcher.fields_named(str(label)):  # "Elevation | 135.4 m"
        return False
    # A lone text over the first column is a title, unless that column has no other caption.
    return len(filled) > 1 or not below or min(filled) != min(below)


def _is_page_mark(text: str, sheet: Sheet) -> bool:
    is_marked = any(words.opening(each, text, sheet.matcher.book) for each in ("page_marks", "continuations"))
    return is_marked and len(text.split()) <= _LONGEST_MARK


def _is_fact(sheet: Sheet, row: int, columns: range) -> bool:
    """Like "Probe type | II" right above "Depth | qc | fs": a line of the journal, not a level of the header."""
    filled = sheet.filled(row, columns)
    is_over_a_fuller_row = row + 1 < sheet.height and len(sheet.filled(row + 1, columns)) > len(filled)
    if not (1 < len(filled) <= _MOST_CELLS_IN_A_FACT and is_over_a_fuller_row):
        return False
    if all(_ENDS_IN_A_VALUE.fullmatch(str(cell)) for cell in filled.values()):
        return True
    own, under = (sheet.matcher.fields_named(str(sheet.page.cell(each, min(filled)))) for each in (row, row + 1))
    return bool(own and under) and {*own}.isdisjoint(under)


def _is_lower_level(sheet: Sheet, row: int, top: int, columns: range) -> bool:
    above = {at for each in range(top, row) for at in sheet.filled(each, columns)}
    is_reached_by_a_merge = any(top <= merge.top < row for merge in sheet.merges(row, columns))
    if is_reached_by_a_merge or sheet.numbering(row, columns) or _is_wordless(sheet, row, columns):
        return True
    if not (filled := sheet.filled(row, columns)):
        return False
    if any(is_text(cell) and BROKEN_WORD.search(str(sheet.page.cell(row - 1, at))) for at, cell in filled.items()):
        return True
    captions = sheet.captions(row, columns)
    leaves_first_column_blank = min(above) not in filled
    if numbers := sum(cell_values.is_number(cell) for at, cell in filled.items() if at <= max(above)):
        return (len(captions) > numbers or bool(sieve_sizes(filled, sheet))) and leaves_first_column_blank
    units = sum(bool(sheet.matcher.book.units.read(str(cell))) for cell in filled.values())
    is_field_names = len(filled) > 2 and all(
        str(cell).isidentifier() and str(cell).isascii() for cell in filled.values()
    )
    is_section = len(filled) == 1 and not (captions or units)
    return (
        len(captions) + units > len(filled) * _CAPTIONS_IN_A_LEVEL
        or (is_field_names and bool(captions))
        or (leaves_first_column_blank and not is_section)
    )


def _headers(sheet: Sheet, rows: list[int], first: int, columns: range) -> dict[int, Header]:
    texts = {
        row: {at: text for at, cell in sheet.filled(row, columns).items() if (text := _text(cell))} for row in rows
    }
    _mend_broken_words(texts)
    fullest = max(map(len, texts.values()), default=0)
    own: dict[int, list[str]] = {}
    groups: dict[int, list[str]] = {}
    for row in rows:
        lower = {at for each in rows if each > row for at in texts[each]}
        is_sparse = len(texts[row]) * _SPARSE < fullest or row < first
        for at, text in texts[row].items():
            span = range(at, min(_last_column(sheet, texts, row, at, lower) + 1, columns.stop))
            stands_apart = is_sparse and not sheet.merge_at(row, at) and not sheet.matcher.fields_named(text)
            is_group = at in lower and (len(span) > 1 or stands_apart)
            for each in span if is_group or not lower.isdisjoint(span) else [at]:
                (groups if is_group or (len(span) > 1 and each in lower) else own).setdefault(each, []).append(text)
    return {at: Header(tuple(own[at]), tuple(groups.get(at, ())), sheet.label(at)) for at in sorted(own)}


def _last_column(sheet: Sheet, texts: Texts, row: int, column: int, lower: set[int]) -> int:
    """Of those under a caption. Without merges, as in CSV, a group's caption stands over its first column only."""
    if merge := sheet.merge_at(row, column):
        column = merge.right
    if any(each.right > each.left for each in sheet.merges(row, sheet.columns) if each.left in texts[row]):
        return column

    def is_under_it(at: int) -> bool:
        has_own_caption = any(at in texts[each] for each in texts if each <= row)
        below = (texts[each][at] for each in texts if each > row and at in texts[each])
        return at in lower and not has_own_caption and not all(map(sheet.matcher.book.units.read, below))

    while column in lower and is_under_it(column + 1):
        column += 1
    return column


def _mend_broken_words(texts: Texts) -> None:
    """A word may be broken over two rows: "Лабора-", "торный"."""
    for lower, upper in pairwise(reversed(texts.values())):
        for at in upper.keys() & lower.keys():
            if BROKEN_WORD.search(upper[at]) and lower[at][0].isalpha():
                upper[at] = upper[at][:-1] + lower.pop(at)


def _text(cell: Cell) -> str:
    is_computed = isinstance(cell, float) and round(cell, 3) != cell
    if isinstance(cell, Broken) or is_computed:
        return ""
    # Excel turns the fraction "10-5" into the tenth of May.
    return f"{cell.day}-{cell.month}" if isinstance(cell, date) else cell_values.as_text(cell)


_FEWEST_SIEVES = 4


def sieve_sizes(cells: Row, sheet: Sheet) -> dict[int, float]:
    """The longest run of neighbouring cells that are falling numbers."""
    best: dict[int, float] = {}
    run: dict[int, float] = {}
    for at, cell in cells.items():
        number = cell_values.as_number(cell, sheet.matcher.book.units)
        if number is None or number.side or number.value <= 0:
            run = {}
            continue
        run = (run if number.value < run.get(at - 1, 0) else {}) | {at: number.value}
        best = max(best, run, key=len)
    return best if len(best) >= _FEWEST_SIEVES else {}
