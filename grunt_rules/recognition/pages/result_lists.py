"""A list of results under headers of its own: "Показатель | Ед. изм. | Норма | Результат | Погрешность"."""

import re
from dataclasses import dataclass
from functools import lru_cache

from grunt_rules.recognition.cell_values import as_text, is_number
from grunt_rules.recognition.pages.sheet import Sheet

_LABELS = re.compile(r"показател|характеристик|параметр|наименование|свойств|property|parameter", re.IGNORECASE)
_RESULTS = re.compile(
    r"((фактическ|полученн|измеренн)\w+ )?(результаты?|значени[ея]|величина)"
    r"( (испытани|измерени|определени|анализ|показател|характеристик)\w*)?"
    r"|до (опыта|испытания)"  # the first state; the column after it is no second sample
    r"|факт(\.|ическ\w+)?|(test |measured )?(result|value)s?",
    re.IGNORECASE,
)
_MOST_LINES = 40


@dataclass(frozen=True)
class Line:
    value_at: int
    others: tuple[int, ...]  # its number, unit, method, norm and the like


def line_at(sheet: Sheet, row: int, label_at: int) -> Line | None:
    """If this cell is a label in such a list."""
    for top in range(row - 1, max(row - _MOST_LINES, -1), -1):
        if not (headers := sheet.page.rows[top]):
            return None
        # A caption merged downwards has the results' header in the row below its own.
        caption = headers.get(label_at) or sheet.page.cell(max(top - 1, 0), label_at)
        if type(caption) is str and _heads_labels(caption):
            results = [at for at, cell in headers.items() if isinstance(cell, str) and _heads_results(cell)]
            if results:
                return _line(sheet, row, top, label_at, results)
    return None


def _line(sheet: Sheet, row: int, top: int, label_at: int, results: list[int]) -> Line | None:
    value_at = next((at for at in results if at > label_at), None)
    if value_at is None:
        return None
    stop = next((at for at in sheet.page.rows[top] if at > value_at), sheet.width)
    # Several values under one caption are several samples, or several determinations.
    if sum(map(is_number, sheet.filled(row, range(value_at, stop)).values())) > 1:
        return None
    if len(results) > 1:  # lists side by side, unless their results share the labels
        lists = sum(bool(_LABELS.search(str(each))) for each in sheet.page.rows[top].values())
        return Line(value_at, tuple(range(label_at + 1, value_at))) if lists >= len(results) else None
    # Past a column with no header stands something else.
    left = next((at for at in range(label_at, -1, -1) if sheet.value(top, at) == ""), -1)
    right = next((at for at in range(value_at, sheet.width) if sheet.value(top, at) == ""), sheet.width)
    return Line(
        value_at, tuple(at for at in sheet.filled(row, range(left + 1, right)) if at not in (label_at, value_at))
    )


@lru_cache(maxsize=4096)
def _heads_labels(text: str) -> bool:
    return bool(_LABELS.search(text))


@lru_cache(maxsize=4096)
def _heads_results(text: str) -> bool:
    return bool(_RESULTS.fullmatch(as_text(text)))
