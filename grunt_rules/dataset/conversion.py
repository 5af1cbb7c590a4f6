"""A block's cells to typed columns in the fields' own units."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.dataset import calendars, scales
from grunt_rules.dataset.columns import DTYPES, Column, TableData
from grunt_rules.dataset.submission import Reading, Submission
from grunt_rules.formats.page import Broken, Cell
from grunt_rules.language import terms
from grunt_rules.language.model import NO, SECONDS, SOURCE, TIME_OF_DAY, YES, Kind, Quantity, RuleBook
from grunt_rules.language.units import Unit
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Block, Cells, RawColumn
from grunt_rules.recognition.remarks import BAD_CELL, DOUBT, ColumnReading, Remark
from grunt_rules.text.bilingual import NOTHING, Text, join, quoted
from grunt_rules.text.morphology import same_id

_EPOCH = date(1970, 1, 1)
_DAY = 24 * 3600
_HABIT = 5  # this many values show how a column is usually rounded


def unit_name(unit: Unit) -> Text:
    return unit.label or Text("доли единицы", "fractions")


@dataclass
class _Numbers:
    """A column's numbers as written, before its unit is decided."""

    values: Array
    fixed: Array  # the factor of a unit written in the cell itself, else NaN
    decimals: Array
    side: Array
    is_time_of_day: Array | bool = False


class Converter:
    def __init__(self, block: Block, book: RuleBook, data: Submission, date_order: str | None = None) -> None:
        self._date_order = date_order  # as the file's other dates show it
        self._block, self._units, self._data = block, book.units, data
        self._links = {name for table in book.tables.values() if not table.steps_of for name in table.described_by}
        self._faults: dict[int, Array] = {}

    def convert(self) -> tuple[TableData, Reading]:
        block, data = self._block, self._data
        table = TableData(len(block.lines), origin=data.register(block.origin), line=block.lines)
        table.columns[SOURCE] = Column(
            np.array(
                data.strings.code(f"{block.origin.file} {block.origin.sheet or ''} {block.part}".strip()), np.int32
            )
        )
        reading = Reading(block.origin, block.table.name, block.lines, list(block.unread), evidence=block.evidence)
        problems_before = len(data.problems)
        numbers = {
            id(raw): self._numbers(raw)
            for raw in block.columns
            if raw.binding.field.type.kind in (Kind.NUMBER, Kind.DISTRIBUTION)
        }
        decided = self._scales(numbers)
        for raw in block.columns:
            field, scale = raw.binding.field, decided.get(id(raw))
            refusal = self._refusal(raw, scale) if scale else NOTHING
            raw.decided_unit = scale.unit if scale and not refusal else None
            entry = ColumnReading(
                raw.origin.column or "",
                raw.origin.header,
                None if refusal else field.name,
                comment=refusal,
                nearest=field.name if refusal and scale and scale.possible else None,
            )
            if refusal and raw.entry:
                is_question = bool(scale and scale.possible)
                raw.entry.becomes("unread" if is_question else "no_rule", refusal, is_told=is_question)
            if refusal:
                data.problems[problems_before:] = [
                    each for each in data.problems[problems_before:] if each.origin != raw.origin or each.rule is DOUBT
                ]
            else:
                column = self._scaled(raw, numbers[id(raw)], scale.unit) if scale and scale.unit else self._coded(raw)
                column.origin, column.line = self._origins(raw), self._lines(raw)
                column.faulty = self._faults.get(id(raw), column.faulty)
                if raw.binding.band:
                    table.bands.setdefault(field.name, {})[raw.binding.band] = column
                else:
                    table.columns[field.name] = column
                    table.columns |= self._shared(raw, column, scale.unit if scale else None)
                entry = replace(entry, unit=scale.unit.label) if scale and scale.unit else entry
            reading.columns += [entry] if raw.origin.column or raw.origin.header else []
        if TIME_OF_DAY in block.table.quantities and (times := block.column(block.table.along)):
            table.columns[TIME_OF_DAY] = Column(np.where(numbers[id(times)].is_time_of_day, YES, NO).astype(np.int8))
        reading.columns.sort(
            key=lambda each: (
                (len(each.column), each.column) if each.column.isalpha() and each.column.isupper() else (9, "")
            )
        )
        return table, reading

    def _shared(self, raw: RawColumn, column: Column, unit: Unit | None) -> dict[str, Column]:
        """A user's column, in the unit decided for it, also feeds a like field of ours that has no column."""
        theirs, ours = raw.binding.field.type, raw.binding.also
        if ours is None or self._block.column(ours.name):
            return {}
        if (theirs.kind, theirs.unit.dimension, theirs.terms) != (
            ours.type.kind,
            ours.type.unit.dimension,
            ours.type.terms,
        ):
            return {}
        if unit is None:
            return {ours.name: replace(column)}
        twin = replace(raw, binding=replace(raw.binding, field=ours), entry=None)
        problems, assumptions = len(self._data.problems), len(self._data.assumptions)
        copy = self._scaled(twin, self._numbers(twin), unit)
        del self._data.problems[problems:], self._data.assumptions[assumptions:]  # said of the user's field already
        copy.origin, copy.line, copy.faulty = column.origin, column.line, self._faults.pop(id(twin), copy.faulty)
        return {ours.name: copy}

    def _origins(self, raw: RawColumn) -> Array:
        if raw.letters is None:
            return self._data.register(raw.origin)
        return np.array([self._data.register(raw.origin_of(row)) for row in range(len(raw.letters))])

    def _lines(self, raw: RawColumn) -> Array:
        return self._block.lines if raw.lines is None else raw.lines

    def _assume(self, raw: RawColumn, text: Text) -> None:
        self._data.assumptions.append(
            Remark(raw.origin, quoted(raw.origin.header or raw.binding.field.name) + ": " + text)
        )

    def _reject(self, raw: RawColumn, bad: dict[int, Text]) -> None:
        """Each cell that cannot be read is a finding, and counts as missing."""
        if not bad:
            return
        assert isinstance(raw.cells, Cells)
        self._faults[id(raw)] = faulty = np.isin(raw.cells.codes, list(bad))
        is_question = bool(raw.binding.field.entry and raw.binding.field.entry.lenient)
        rows = np.flatnonzero(faulty)
        for row in rows[np.unique(raw.cells.codes[rows], return_index=True)[1]] if is_question else rows:
            cell = raw.cells.distinct[code := raw.cells.codes[row]]
            why = cell.why if isinstance(cell, Broken) else quoted(cell_values.as_text(cell)[:80]) + " — " + bad[code]
            field = raw.binding.field
            text = field.title + ": " + why
            self._data.problems.append(
                Remark(
                    raw.origin_of(row),
                    text,
                    int(self._lines(raw)[row]),
                    DOUBT if is_question else BAD_CELL,
                    self._block.table.name,
                )
            )

    def _numbers(self, raw: RawColumn) -> _Numbers:
        field, nothing = raw.binding.field, np.array(np.nan)
        if not isinstance(raw.cells, Cells):
            return _Numbers(raw.cells, nothing, nothing, np.array(0, np.int8))
        assert field.entry
        parsed, bad = np.full((len(raw.cells.distinct), 4), np.nan), {}
        parsed[:, 3], has_intervals = 0, False
        is_time = field.type.unit.dimension == SECONDS
        stamps = is_time and calendars.stamps_as_clocks(raw.cells.distinct, self._is_month_first(raw, raw.cells))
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
        self._reject(raw, bad)
        has_intervals &= not field.entry.qualifies  # both its ends are read
        if has_intervals and field.entry.takes_end:
            self._assume(raw, Text("для интервала взят его конец", "an interval is taken at its end"))
        elif has_intervals:
            self._assume(raw, Text("для интервала взято его начало", "an interval is taken at its start"))
        values, fixed_factors, decimals, side = parsed[raw.cells.codes].T
        if is_time and not stamps:
            values = self._by_the_clock(raw, raw.cells, values)
        numbers = _Numbers(values, fixed_factors, decimals, side.astype(np.int8))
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
            self._assume(raw, Text("время прочитано как часы:минуты", "times are read as hours:minutes"))
        known = np.flatnonzero(~np.isnan(seconds))
        seconds[known[1:]] += _DAY * np.cumsum(np.diff(seconds[known]) < -_DAY * 0.75)
        return seconds

    def _scales(self, numbers: dict[int, _Numbers]) -> dict[int, scales.Scale]:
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

    def _refusal(self, raw: RawColumn, scale: scales.Scale) -> Text:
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

    def _scaled(self, raw: RawColumn, numbers: _Numbers, unit: Unit) -> Column:
        field = raw.binding.field
        factor = np.where(np.isnan(numbers.fixed), unit.factor(field.type.unit), numbers.fixed)
        values = numbers.values if (factor == 1).all() else numbers.values * factor
        if field.name == self._block.table.along and (values < 0).any() and not (values > 0).any():
            self._assume(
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
            # Excel drops trailing zeros: among values like 1.97 and 2.03, a 2 is 2.00.
            sample = values[:: max(len(values) // 2000, 1)]
            tens = sample[~np.isnan(sample)] / (10 * step)
            is_full = np.abs(tens - np.round(tens)) > 1e-7
            is_rounded = np.abs(tens * 100 - np.round(tens * 100)) < 1e-5
            if len(tens) >= _HABIT and is_full.mean() > 0.6 and is_rounded.mean() > 0.9:
                column.padded = np.array(True)
        return column

    def _is_month_first(self, raw: RawColumn, cells: Cells) -> bool:
        own = cell_values.slash_order(cells.distinct)
        order = (self._date_order or own) if own == "either" else own
        if order in ("either", "month"):
            way = (
                Text("месяц/день/год", "month/day/year")
                if order == "month"
                else Text("день/месяц/год", "day/month/year")
            )
            self._assume(raw, Text("даты прочитаны как {order}", "dates are read as {order}").format(order=way))
        return order == "month"

    def _coded(self, raw: RawColumn) -> Column:
        found = (
            raw.cells
            if isinstance(raw.cells, Cells)
            else Cells.of("" if np.isnan(each) else each for each in raw.cells.tolist())
        )
        raw.cells, type = found, raw.binding.field.type
        month_first = type.kind is Kind.DATE and self._is_month_first(raw, found)
        if type.kind is Kind.TEXT and any(isinstance(cell, date) for cell in found.distinct):
            self._assume(
                raw,
                Text(
                    "Excel сохранил часть значений как даты; они взяты как текст",
                    "Excel stored some values as dates; they are taken as text",
                ),
            )
        if type.kind is Kind.TEXT and raw.binding.field.name in self._links:
            raw.cells = found = Cells([self._as_first_spelled(raw, cell) for cell in found.distinct], found.codes)
        values, bad = np.zeros(len(found.distinct), DTYPES.get(type.kind, float)), {}
        others: Iterable[tuple[int, Cell]] = enumerate(found.distinct)
        if type.kind is Kind.TEXT:
            ids = [cell_values.as_plain_id(cell) for cell in found.distinct]
            values = self._data.strings.codes(ids)
            others = ((code, found.distinct[code]) for code in np.flatnonzero(values == 0).tolist())
        for code, cell in others:
            value = None if isinstance(cell, Broken) else self._value(cell, raw.binding.field, month_first)
            if value is None and not cell_values.is_blank(cell):
                bad[code] = _expected(raw.binding.field)
            values[code] = value if value is not None else np.nan if type.kind is Kind.DATE else 0
        self._reject(raw, bad)
        return Column(values[found.codes])

    def _as_first_spelled(self, raw: RawColumn, cell: Cell) -> Cell:
        """Tables refer to one another by ids such as a borehole's, which each typist spells in their own way."""
        if isinstance(cell, Broken) or cell_values.is_blank(cell):
            return cell
        field, text = raw.binding.field, cell_values.as_plain_id(cell) or cell_values.as_id(cell)
        plain = text
        if not (text.isascii() and text.isdigit()):  # most ids are plain numbers, and there may be a million
            plain = re.sub(rf"^{re.escape(same_id(field.label.ru))}[-№]*(?=\d)", "", same_id(text))
        if plain.isdigit():
            plain = plain.lstrip("0") or "0"  # one table's format shows 7 as 007, and another's does not
        if (first := self._data.ids.setdefault((field.name, plain), text)) != text:
            self._assume(raw, quoted(text) + Text(" считается тем же, что ", " is taken to be ") + quoted(first))
        return first

    def _value(self, cell: Cell, field: Quantity, month_first: bool) -> float | None:
        if field.type.terms and isinstance(cell, str) and (term := field.type.terms.by_id.get(cell)):
            return term.code  # even an id such as "none", which elsewhere stands for a blank
        if field.type.kind is Kind.TRUTH:
            answer = cell_values.as_truth(cell)
            return None if answer is None else YES if answer else NO
        if cell_values.is_blank(cell):
            return None
        if field.type.kind is Kind.DATE:
            day = cell_values.as_date(cell, month_first)
            return (day - _EPOCH).days if day else None
        if field.type.terms:
            term = terms.recognise(cell_values.as_text(cell), field.type.terms)
            return term.code if term else None
        return self._data.strings.code(cell_values.as_id(cell))


def _expected(field: Quantity) -> Text:
    if field.type.terms:
        options = (quoted(Text(each.label.ru.split("|")[0], each.id)) for each in field.type.terms.by_id.values())
        return Text("ожидается одно из: ", "expected one of: ") + join(", ", options)
    return (
        Text("не дата", "not a date")
        if field.type.kind is Kind.DATE
        else Text("ожидается «да» или «нет»", "expected yes or no")
    )
