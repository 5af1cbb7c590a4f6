"""Columns of numbers and times: as written, then in the unit decided for them."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np

from grunt_rules.core.function import Array, is_whole
from grunt_rules.dataset.columns import Column
from grunt_rules.dataset.conversion import calendars, scales
from grunt_rules.dataset.conversion.notes import Notes
from grunt_rules.dataset.submission import Submission
from grunt_rules.language.model import SECONDS, Quantity, RuleBook
from grunt_rules.language.units import Unit
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Block, Cells, RawColumn
from grunt_rules.recognition.remarks import DOUBT, Remark
from grunt_rules.text.bilingual import NOTHING, Text, join, quoted

_DAY = 24 * 3600
_HABIT = 5  # this many values show how a column is usually rounded
_SHOWING_LAST_DIGIT = 0.6  # of the values; nine in ten would, if all were written to it
_ROUNDED = 0.9  # of the values have at most one digit more, unless they are a formula's


def _is_written_to(step: float, values: Array) -> bool:
    """Excel drops trailing zeros: among values like 1.97 and 2.03, a 2 is 2.00."""
    tens = values[~np.isnan(values)] / (10 * step)
    if len(tens) < _HABIT:
        return False
    return bool((~is_whole(tens)).mean() > _SHOWING_LAST_DIGIT and is_whole(tens * 100).mean() > _ROUNDED)


def unit_name(unit: Unit) -> Text:
    return unit.label or Text("доли единицы", "fractions")


@dataclass
class Numbers:
    """A column's numbers as written, before its unit is decided."""

    values: Array
    fixed: Array  # the factor of a unit written in the cell itself, else NaN
    decimals: Array
    side: Array
    is_time_of_day: Array | bool = False


class NumberReader:
    def __init__(self, block: Block, book: RuleBook, data: Submission, notes: Notes) -> None:
        self._block, self._units, self._data, self._notes = block, book.units, data, notes

    def parse(self, raw: RawColumn) -> Numbers:
        field, nothing = raw.binding.field, np.array(np.nan)
        if not isinstance(raw.cells, Cells):
            return Numbers(raw.cells, nothing, nothing, np.array(0, np.int8))
        assert field.entry
        parsed, bad = np.full((len(raw.cells.distinct), 4), np.nan), {}
        parsed[:, 3], has_intervals = 0, False
        is_time = field.type.unit.dimension == SECONDS
        stamps = is_time and calendars.stamps_as_clocks(raw.cells.distinct, self._notes.is_month_first(raw, raw.cells))
        for code, cell in enumerate(stamps or raw.cells.distinct):
            written = cell_values.as_clock(cell, raw.origin.header) if is_time else cell
            number = cell_values.as_number(written, self._units, field.entry.ranged, field.entry.takes_end)
            if number is None and not cell_values.is_blank(cell) and cell_values.as_text(cell).lower() != "нет":
                is_date = isinstance(cell, date)
                bad[code] = (
                    Text("дата вместо числа", "a date where a number belongs")
                    if is_date
                    else Text("не число", "not a number")
                )
            elif number and number.unit and number.unit.dimension != field.type.unit.dimension:
                bad[code] = Text("не та единица измерения", "the wrong unit")
            elif number:
                fixed = number.unit.factor(field.type.unit) if number.unit else np.nan
                parsed[code] = number.value, fixed, np.nan if number.decimals is None else number.decimals, number.side
                has_intervals |= number.is_interval
        self._notes.reject(raw, bad)
        has_intervals &= not field.entry.qualifies  # both its ends are read
        if has_intervals and field.entry.takes_end:
            self._notes.assume(raw, Text("для интервала взят его конец", "an interval is taken at its end"))
        elif has_intervals:
            self._notes.assume(raw, Text("для интервала взято его начало", "an interval is taken at its start"))
        values, fixed_factors, decimals, side = parsed[raw.cells.codes].T
        if is_time and not stamps:
            values = self._by_the_clock(raw, raw.cells, values)
        numbers = Numbers(values, fixed_factors, decimals, side.astype(np.int8))
        if is_time:
            seconds = values * fixed_factors * field.type.unit.scale
            numbers.is_time_of_day = bool(stamps) or calendars.may_be_times_of_day(
                raw.cells, raw.origin.header, seconds
            )
        return numbers

    def _by_the_clock(self, raw: RawColumn, written: Cells, seconds: Array) -> Array:
        """Times of day go on past midnight."""
        clocks = [each for each in written.distinct if isinstance(each, str) and ":" in each]
        if not clocks:
            return seconds
        if all(re.fullmatch(r"[^:]*:\d+\D*", each) for each in clocks) and not re.search("мин|min", raw.origin.header):
            self._notes.assume(raw, Text("время прочитано как часы:минуты", "times are read as hours:minutes"))
        known = np.flatnonzero(~np.isnan(seconds))
        seconds[known[1:]] += _DAY * np.cumsum(np.diff(seconds[known]) < -_DAY * 0.75)
        return seconds

    def decide_units(self, numbers: dict[int, Numbers]) -> dict[int, scales.Scale]:
        """The bands of a distribution share one unit, which shows in their sum."""
        members: dict[Quantity, list[RawColumn]] = {}
        for raw in (each for each in self._block.columns if id(each) in numbers):
            members.setdefault(raw.binding.field, []).append(raw)
        weighed = {}
        for field, raws in members.items():
            free = [
                each.values
                if not each.fixed.ndim
                else np.where(np.isnan(each.fixed) & (each.side == 0), each.values, np.nan)
                for each in (numbers[id(raw)] for raw in raws)
            ]
            weighed[field] = scales.weigh(raws[0].binding, np.fmax.reduce(free) if len(free) > 1 else free[0])
        scales.decide(list(weighed.values()))
        judged = []
        for field, scale in weighed.items():
            expected = scale.stated or field.type.unit
            is_unsaid = not (scale.binding.unit or scale.binding.is_plain) and bool(scale.unit and scale.unit.label)
            if scale.unit and scale.count and scale.possible and (scale.unit.scale != expected.scale or is_unsaid):
                against = Text(" (вопреки заголовку)", " (against its header)") if scale.binding.unit else NOTHING
                judged.append(quoted(field.title) + " — " + unit_name(scale.unit) + against)
        if judged:
            text = Text("приняты единицы измерения: ", "units assumed: ") + join(", ", judged)
            self._data.assumptions.append(Remark(self._block.origin, text))
        return {id(raw): weighed[field] for field, raws in members.items() for raw in raws}

    def refusal(self, raw: RawColumn, scale: scales.Scale) -> Text:
        name = raw.binding.field.name
        if raw.binding.is_bare and not scale.possible and scale.count > 2:
            return Text(
                "для величины {name} такие значения невозможны: это другая величина",
                "these values are impossible for {name}: it is something else",
            ).format(name=quoted(raw.binding.field.title))
        if scale.unit:
            return NOTHING
        options = join(
            Text(" или ", " or "), (f'--map "{raw.origin.header}={name}:{unit.name}"' for unit in scale.possible)
        )
        units = join(Text(" или ", " or "), map(unit_name, scale.possible))
        question = Text(
            "столбец {header} не прочитан: единица не указана, а по значениям её не определить. "
            "Допишите её в заголовок{units}",
            "column {header} was not read: it has no unit, and the values fit more than one. "
            "Add it to the header{units}",
        ).format(header=quoted(raw.origin.header), units=Text.same(": ") + units if units else NOTHING)
        self._data.problems.append(Remark(raw.origin, question, None, DOUBT, self._block.table.name, hint=options))
        return Text("единица измерения неясна", "the unit is not clear")

    def scaled(self, raw: RawColumn, numbers: Numbers, unit: Unit) -> Column:
        field = raw.binding.field
        factor = np.where(np.isnan(numbers.fixed), unit.factor(field.type.unit), numbers.fixed)
        values = numbers.values if (factor == 1).all() else numbers.values * factor
        if field.name == self._block.table.along and (values < 0).any() and not (values > 0).any():
            self._notes.assume(
                raw,
                Text(
                    "значения отрицательные, они взяты без знака",
                    "the values are negative and are taken without their sign",
                ),
            )
            values = np.abs(values)
        column = Column(values)
        if numbers.side.any():
            column = Column(
                np.where(numbers.side == 0, values, np.nan),
                side=numbers.side,
                limit=np.where(numbers.side == 0, np.nan, values),
            )
        if field.entry and (step := field.entry.printed):
            column.padded = np.asarray(10.0 ** -np.clip(numbers.decimals, -9, 30) * factor <= step * 1.001)
            if _is_written_to(step, scales.sample_of(values)):
                column.padded = np.array(True)
        return column
