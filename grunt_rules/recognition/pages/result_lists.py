"""A list of results under headers of its own: "Показатель | Ед. изм. | Норма | Результат | Погрешность"."""

from functools import lru_cache

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import RuleBook
from grunt_rules.recognition import words
from grunt_rules.recognition.cell_values import is_number
from grunt_rules.recognition.headers.tokens import unbroken
from grunt_rules.recognition.pages.sheet import Sheet

_MOST_LINES = 40


def line_at(sheet: Sheet, row: int, label_at: int) -> tuple[int, tuple[int, ...]] | None:
    """If this cell is a label in such a list: the column of its value, and those of its unit, method and the like."""
    book = sheet.matcher.book
    for top in range(row - 1, max(row - _MOST_LINES, -1), -1):
        if not (headers := sheet.page.rows[top]):
            return None
        # A caption merged downwards has the results' header in the row below its own.
        if not _heads_labels(headers.get(label_at) or sheet.page.cell(max(top - 1, 0), label_at), book):
            continue
        if results := [
            at for at, cell in headers.items() if _heads_results(cell, book) and not _is_only_labels(cell, book)
        ]:
            return _line(sheet, row, top, label_at, results)
    return None


def _line(sheet: Sheet, row: int, top: int, label_at: int, results: list[int]) -> tuple[int, tuple[int, ...]] | None:
    value_at = next((at for at in results if at > label_at), None)
    if value_at is None:
        return None
    stop = next((at for at in sheet.page.rows[top] if at > value_at), sheet.width)
    # Several values under one caption are several samples, or several determinations.
    if sum(map(is_number, sheet.filled(row, range(value_at, stop)).values())) > 1:
        return None
    if len(results) > 1:  # lists side by side, unless their results share the labels
        lists = sum(_heads_labels(each, sheet.matcher.book) for each in sheet.page.rows[top].values())
        return (value_at, tuple(range(label_at + 1, value_at))) if lists >= len(results) else None
    # Past a column with no header stands something else.
    left = next((at for at in range(label_at, -1, -1) if sheet.value(top, at) == ""), -1)
    right = next((at for at in range(value_at, sheet.width) if sheet.value(top, at) == ""), sheet.width)
    return value_at, tuple(at for at in sheet.filled(row, range(left + 1, right)) if at not in (label_at, value_at))


@lru_cache(maxsize=4096)
def _heads_labels(cell: Cell, book: RuleBook) -> bool:
    return type(cell) is str and bool(words.mentioned("label_columns", unbroken(cell), book))


def _is_only_labels(cell: Cell, book: RuleBook) -> bool:
    return words.is_all_of("label_columns", unbroken(str(cell)), book)


@lru_cache(maxsize=4096)
def _heads_results(cell: Cell, book: RuleBook) -> bool:
    """Or the first state: the column after it is no second sample."""
    text = unbroken(cell) if type(cell) is str else ""
    return words.is_all_of("result_columns", text, book) or words.is_all_of("first_states", text, book)
