"""The fate of the cells that no table took: words are not data, and numbers that we could not place are unread."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from grunt_rules.formats.page import PARAGRAPH, Cell
from grunt_rules.language.model import Kind
from grunt_rules.recognition import cell_values, words
from grunt_rules.recognition.pages import facts
from grunt_rules.recognition.pages.sheet import Sheet, Spot, is_text
from grunt_rules.recognition.values import is_void
from grunt_rules.recognition.words import other_table
from grunt_rules.text.bilingual import NOTHING, Text, abridged, quoted

_APART = 3  # cells so many rows or columns from one another are in different blocks
# A letterhead has a few whole numbers: a contract, a page, a year. Measurements are more, or have decimals.
_MANY_NUMBERS, _MANY_DECIMALS = 4, 2
_MANY_SCATTERED = 8  # on a whole page, however far apart
_FEWEST_IN_A_SCALE = 4  # a form's printed depths or constants say nothing
_LONGEST_NAME = 200  # characters; a longer text that mentions a soil is prose
_MOST_ROWS_LOOKED_AT = 200

UNPLACED = Text("эти данные не удалось отнести ни к одной таблице", "this data could not be placed in any table")
_HEADED = Text("таблица с заголовками {headers} не распознана", "a table headed {headers} was not recognised")
_NUMBERS_LOOKED_AT = 50


def settle(sheet: Sheet, reasons: dict[int, Text], always: Text = NOTHING) -> None:
    """`reasons` has, by a header's row, why its table was not taken; `always` is why no data on the page was."""
    harmless: list[Spot] = []
    for block in list(blocks(sheet)):
        if not _is_data(sheet, block):
            harmless += block
            continue
        rows = range(block[0][0], block[-1][0] + 1)
        headers = _header_texts(sheet, block)
        first = next((row for row, at in block if cell_values.is_number(sheet.page.cell(row, at))), rows[0])
        titles = [*sheet.titles(range(max(rows[0] - _APART, 0), rows[0])), *_lone_texts(sheet, range(rows[0], first))]
        reason = always or next((why for row, why in reasons.items() if row in rows), NOTHING)
        other = other_table(titles, sheet.matcher.book) or other_table([" ".join(headers)], sheet.matcher.book)
        if other and not reason:
            sheet.claim(block, "no_rule", other)
        else:
            unknown = _HEADED.format(headers=abridged(map(quoted, headers), 8)) if headers else UNPLACED
            sheet.claim(block, "unread", reason or unknown).has_headers = bool(headers) and not reason
    if len(numbers := _numbers(sheet, harmless)) >= _MANY_SCATTERED:
        sheet.claim(numbers, "unread", always or UNPLACED)
    sheet.claim(harmless, "not_data", Text("названия, текст, подписи", "titles, prose, signatures")).is_routine = True


def blocks(sheet: Sheet) -> Iterator[list[Spot]]:
    rows = [row for row in range(sheet.height) if sheet.free(row)]
    for is_prose, alike in groupby(rows, key=lambda row: sheet.page.line(row) == PARAGRAPH):
        for band in _runs(list(alike)):
            spots = list(sheet.spots(band, sheet.columns))
            strip_of = {at: index for index, run in enumerate(_runs(sorted({at for _, at in spots}))) for at in run}
            strips: dict[int, list[Spot]] = {}
            for spot in spots:
                strips.setdefault(0 if is_prose else strip_of[spot[1]], []).append(spot)
            yield from strips.values()


def _runs(numbers: list[int]) -> list[list[int]]:
    cuts = [index for index, (a, b) in enumerate(pairwise(numbers), 1) if b - a >= _APART]
    return [numbers[start:stop] for start, stop in pairwise([0, *cuts, len(numbers)])]


def _is_data(sheet: Sheet, block: list[Spot]) -> bool:
    numbers = _numbers(sheet, block)
    decimals = sum(
        bool(re.search(r"\d[.,]\d", cell_values.as_text(sheet.page.cell(*each))))
        for each in numbers[:_NUMBERS_LOOKED_AT]
    )
    rows = sorted({row for row, _ in block})[:_MOST_ROWS_LOOKED_AT]
    return (
        len(numbers) >= _MANY_NUMBERS
        or decimals >= _MANY_DECIMALS
        or sum(_is_row_of_numbers(sheet.page.cell(*each)) for each in block) > 1
        or _has_measurement(sheet, rows, set(block), numbers)
        or sum(_names_a_soil(sheet, row) for row in rows) > 1
        or any(_has_labelled_name(sheet, row, set(block)) for row in rows)
    )


def _numbers(sheet: Sheet, block: list[Spot]) -> list[Spot]:
    """Those that say something: no zeros, no numbering of columns or rows, no printed scale."""
    columns = range(min((at for _, at in block), default=0), max((at for _, at in block), default=0) + 1)
    numbered = {row for row in {row for row, _ in block} if sheet.numbering(row, columns)}
    by_column: dict[int, list[Spot]] = {}
    for row, at in block:
        cell = sheet.page.cell(row, at)
        if row not in numbered and isinstance(cell, float | str) and cell_values.is_number(cell) and not is_void(cell):
            by_column.setdefault(at, []).append((row, at))
    return [spot for spots in by_column.values() if not _is_scale(sheet, spots) for spot in spots]


def _is_scale(sheet: Sheet, spots: list[Spot]) -> bool:
    numbers = (cell_values.as_number(sheet.page.cell(*each), sheet.matcher.book.units) for each in spots)
    values = [each.value for each in numbers if each]
    steps = {round(b - a, 6) for a, b in pairwise(values)}
    return len(values) >= _FEWEST_IN_A_SCALE and len(steps) == 1 and min(steps) in (0, round(values[0], 6))


def _is_row_of_numbers(cell: Cell) -> bool:
    """A whole row in one cell, as when a text file was opened with the wrong separator."""
    parts = re.split(r"[\s;|]+|,(?=\d*\.)", cell.strip()) if isinstance(cell, str) else []
    numbers = sum(map(cell_values.is_number, parts))
    return numbers == len(parts) > 1 or (numbers > 2 and numbers * 2 > len(parts))


def _has_measurement(sheet: Sheet, rows: list[int], block: set[Spot], numbers: list[Spot]) -> bool:
    """Even one number is data if it stands after, or under, the label of something that the rules need."""
    tables = sheet.matcher.lexicon.tables
    for row, at in numbers:
        labels = (str(sheet.page.cell(each, at)) for each in range(max(row - _APART, 0), row))
        fields = (field for label in labels for field in sheet.matcher.fields_named(label))
        if any(field.table and field.name in field.table.needs for field in fields):
            return True
    return any(
        fact.binding.field.name in table.needs
        and fact.binding.field.type.kind is Kind.NUMBER
        and (fact.row, fact.value_at) in block
        and cell_values.as_number(fact.value, sheet.matcher.book.units)
        and not is_void(fact.value)
        for row in rows
        if re.search("[1-9]", " ".join(map(str, sheet.free(row).values())))
        for table in tables
        if table.naming
        for fact in facts.in_row(sheet, row, table)
    )


def _has_labelled_name(sheet: Sheet, row: int, block: set[Spot]) -> bool:
    tables, book = (each for each in sheet.matcher.lexicon.tables if each.naming), sheet.matcher.book
    if not any(
        isinstance(each, str) and len(each) < _LONGEST_NAME and words.has_name(each, book)
        for each in sheet.free(row).values()
    ):
        return False
    found = (
        fact for table in tables for fact in facts.in_row(sheet, row, table) if fact.binding.field is table.claimed
    )
    return any(each.value_spot in block and words.has_name(str(each.value), book) for each in found)


def _names_a_soil(sheet: Sheet, row: int) -> bool:
    cells = sheet.free(row).values()
    texts = [each for each in cells if isinstance(each, str) and len(each) < _LONGEST_NAME]
    has_number = any(cell_values.is_number(each) and not is_void(each) for each in cells)
    return has_number and any(words.has_name(text, sheet.matcher.book) for text in texts)


def _header_texts(sheet: Sheet, block: list[Spot]) -> list[str]:
    """The fullest row of words before the numbers begin."""
    best: list[str] = []
    for _, spots in groupby(block, key=lambda each: each[0]):
        cells = [sheet.page.cell(*each) for each in spots]
        texts = [cell_values.as_text(each)[:40] for each in cells if is_text(each)]
        if len(texts) < len(cells):
            break
        best = max(best, texts, key=len)
    return best if len(best) > 1 else []


def _lone_texts(sheet: Sheet, rows: range) -> list[str]:
    return [str(cell) for row in rows if len(free := sheet.free(row)) == 1 for cell in free.values()]
