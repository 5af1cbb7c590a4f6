"""Whether a column's cells could be values of a field."""

from collections.abc import Sequence
from enum import IntEnum

from grunt_rules.formats.page import Broken, Cell
from grunt_rules.language import terms
from grunt_rules.language.model import Kind, Quantity, Range
from grunt_rules.language.units import Units
from grunt_rules.recognition import cell_values

_ENOUGH_CELLS = 40  # more would not change the answer


class Fit(IntEnum):
    WRONG = 0
    EMPTY = 1  # blanks, or the zeros and errors that a blank form's formulas show
    POSSIBLE = 2
    TYPICAL = 3  # inside a range that the pack gives, which few other quantities would be


def is_void(cell: Cell) -> bool:
    return isinstance(cell, Broken) or (cell == 0 and cell is not False) or cell == "0" or cell_values.is_blank(cell)


def fit(field: Quantity, column: Sequence[Cell], units: Units) -> Fit:
    """By what most of the cells are: one bad value is a finding, and does not make the column something else."""
    cells = [each for each in column if not is_void(each)][:_ENOUGH_CELLS]
    if not cells:
        return Fit.EMPTY
    if field.type.kind in (Kind.NUMBER, Kind.DISTRIBUTION):
        return _fit_of_numbers(field, cells, units)
    return Fit.POSSIBLE if _half(sum(_is_value(field, each) for each in cells), cells) else Fit.WRONG


def bears_out(field: Quantity, column: Sequence[Cell], units: Units) -> bool:
    """Whether the values are enough to believe a loose header."""
    return fit(field, column, units) >= (Fit.TYPICAL if field.entry and field.entry.usual else Fit.POSSIBLE)


def _half(count: int, cells: list[Cell]) -> bool:
    return count * 2 >= len(cells)


def _is_value(field: Quantity, cell: Cell) -> bool:
    if field.type.terms:
        return terms.recognise(cell_values.as_text(cell), field.type.terms) is not None
    if field.type.kind is Kind.DATE:
        return cell_values.as_date(cell) is not None or cell_values.as_date(cell, month_first=True) is not None
    return field.type.kind is Kind.TEXT or cell_values.as_truth(cell) is not None


def _fit_of_numbers(field: Quantity, cells: list[Cell], units: Units) -> Fit:
    entry, own = field.entry, field.type.unit
    assert entry
    numbers = [number for each in cells if (number := cell_values.as_number(each, units, entry.ranged))]
    if own.dimension == (("s", 1),):
        return Fit.POSSIBLE  # clock times come in too many forms to judge here
    if not _half(len(numbers), cells):
        return Fit.WRONG

    def mostly_within(allowed: Range) -> bool:
        factors = [unit.factor(own) for unit in (own, *entry.other_units)]
        return any(
            _half(sum(allowed.low <= each.value * k <= allowed.high for each in numbers), cells) for k in factors
        )

    narrowest = entry.usual or entry.typical
    if narrowest and mostly_within(narrowest) and mostly_within(entry.possible or narrowest):
        return Fit.TYPICAL
    return Fit.POSSIBLE if mostly_within(entry.possible or Range()) else Fit.WRONG
