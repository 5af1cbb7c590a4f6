"""Whether a column's cells could be values of a field."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from datetime import date
from enum import IntEnum
from functools import lru_cache
from itertools import islice

from grunt_rules.formats.page import Broken, Cell
from grunt_rules.language import terms
from grunt_rules.language.model import SECONDS, Kind, Quantity, Range
from grunt_rules.language.units import Units
from grunt_rules.recognition import cell_values

_ENOUGH_CELLS = 40  # more would not change the answer


class Fit(IntEnum):
    WRONG = 0
    EMPTY = 1  # blanks, or the zeros and errors that a blank form's formulas show
    POSSIBLE = 2
    TYPICAL = 3  # inside a range that the pack gives, which few other quantities would be


def is_void(cell: Cell) -> bool:
    if type(cell) is float:
        return not cell
    return isinstance(cell, Broken) or (cell == 0 and cell is not False) or cell == "0" or cell_values.is_blank(cell)


def fit(field: Quantity, column: Sequence[Cell], units: Units) -> Fit:
    """By what most of the cells are: one bad value is a finding, and does not make the column something else."""
    if not (cells := _filled(column)):
        return Fit.EMPTY
    if field.type.kind in (Kind.NUMBER, Kind.DISTRIBUTION):
        return _fit_of_numbers(field, cells, units)
    is_any = field.type.kind is Kind.TEXT
    return Fit.POSSIBLE if is_any or _half(sum(_is_value(field, each) for each in cells), cells) else Fit.WRONG


def are_numbers(column: Sequence[Cell]) -> bool:
    cells = _filled(column)
    return bool(cells) and _half(
        sum(cell_values.is_number(each) and not isinstance(each, date) for each in cells), cells
    )


def bears_out(field: Quantity, column: Sequence[Cell], units: Units) -> bool:
    """Whether the values are enough to believe a loose header."""
    return fit(field, column, units) >= (Fit.TYPICAL if field.entry and field.entry.usual else Fit.POSSIBLE)


def _filled(column: Sequence[Cell]) -> tuple[Cell, ...]:
    return tuple(islice((each for each in column if each != "" and not is_void(each)), _ENOUGH_CELLS))


def _half(count: int, cells: Sequence[Cell]) -> bool:
    return count * 2 >= len(cells)


def _is_value(field: Quantity, cell: Cell) -> bool:
    if field.type.terms:
        return terms.recognise(cell_values.as_text(cell), field.type.terms) is not None
    if field.type.kind is Kind.DATE:
        return cell_values.as_date(cell) is not None or cell_values.as_date(cell, month_first=True) is not None
    return cell_values.as_truth(cell) is not None


@lru_cache(maxsize=4096)
def _numbers(cells: tuple[Cell, ...], units: Units, may_be_intervals: bool) -> list[float]:
    found = (cell_values.as_number(each, units, may_be_intervals) for each in cells)
    return sorted(each.value for each in found if each)


def _fit_of_numbers(field: Quantity, cells: tuple[Cell, ...], units: Units) -> Fit:
    entry, own = field.entry, field.type.unit
    assert entry
    if own.dimension == SECONDS:
        return Fit.POSSIBLE  # clock times come in too many forms to judge here
    if not _half(len(numbers := _numbers(cells, units, entry.ranged)), cells):
        return Fit.WRONG
    factors = [1, *(unit.factor(own) for unit in entry.other_units)]

    def mostly_within(allowed: Range) -> bool:
        counts = (bisect_right(numbers, allowed.high / k) - bisect_left(numbers, allowed.low / k) for k in factors)
        return _half(max(counts), cells)

    narrowest = entry.usual or entry.typical
    if narrowest and mostly_within(narrowest) and mostly_within(entry.possible or narrowest):
        return Fit.TYPICAL
    return Fit.POSSIBLE if mostly_within(entry.possible or Range()) else Fit.WRONG
