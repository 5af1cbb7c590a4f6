"""Stated statistics, from a column for each property and statistic to a row for each key and property."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from grunt_rules.core.arrays import full
from grunt_rules.core.function import Array
from grunt_rules.dataset.columns import Column, TableData, concatenate
from grunt_rules.dataset.conversion import scales
from grunt_rules.dataset.conversion.converter import Converter
from grunt_rules.dataset.pieces import Piece
from grunt_rules.dataset.submission import Submission
from grunt_rules.language.model import IN_A_TABLE, NO, PARTLY_READ, PROPERTY, WRITTEN_UNIT, YES, Quantity, RuleBook
from grunt_rules.language.units import Unit
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Block, Cells, RawColumn
from grunt_rules.recognition.cell_values import Number
from grunt_rules.recognition.fates import NO_RULE
from grunt_rules.recognition.remarks import DOUBT, ColumnReading, Remark
from grunt_rules.text.bilingual import Text, quoted

_NOT_ONE_NUMBER = Text(
    "{header}: {cell} — не одно число, поэтому с частными значениями не сверено",
    "{header}: {cell} is not one number, so it was not held against the single values",
)
_STARRED = Text(
    "{cell}: звёздочкой обычно помечают значения из другого источника, поэтому с частными оно не сверено",
    "{cell}: an asterisk usually marks a value from another source, so it was not held against the single ones",
)
_UNIT_UNKNOWN = Text(
    "столбец {header} не прочитан: единица не указана, а по значениям её не определить",
    "column {header} was not read: it has no unit, and the values fit more than one",
)


def convert(block: Block, book: RuleBook, data: Submission, date_order: str | None) -> list[Piece]:
    """A block's own rows, and those of the statistics that it states."""
    stated = [part for each in block.columns if each.binding.statistic for part in _parts(each)]
    own = replace(block, columns=block.own_columns) if stated else block
    piece = Piece(own, *Converter(own, book, data, date_order).convert())
    if not stated:
        return [piece]
    table = block.table.states or block.table
    rows = _Statements(piece, book, data).rows(stated)
    statements = Piece(replace(own, table=table), rows, piece.reading)
    return [piece, statements] if block.table.states else [statements]


def _parts(raw: RawColumn) -> Iterator[RawColumn]:
    statistics = [raw.binding.statistic, *raw.binding.further]
    if not (raw.binding.further and isinstance(raw.cells, Cells)):
        yield raw
        return
    for index, statistic in enumerate(statistics):
        cells = [cell_values.nth_part(each, index, len(statistics)) for each in raw.cells.distinct]
        yield replace(raw, binding=replace(raw.binding, statistic=statistic), cells=Cells(cells, raw.cells.codes))


def _is_written(raw: RawColumn) -> Array:
    cells = raw.cells if isinstance(raw.cells, Cells) else Cells.of(raw.cells.tolist())
    return np.array([not cell_values.is_blank(each) for each in cells.distinct], bool)[cells.codes]


class _Statements:
    def __init__(self, piece: Piece, book: RuleBook, data: Submission) -> None:
        self._piece, self._units, self._data = piece, book.units, data
        self._table = piece.block.table.states or piece.block.table
        assert self._table.summary
        self._summary = self._table.summary

    def rows(self, stated: list[RawColumn]) -> TableData:
        by_property: dict[Quantity, list[RawColumn]] = {}
        for raw in stated:
            if raw.binding.field.name in self._summary.properties:
                by_property.setdefault(raw.binding.field, []).append(raw)
            elif raw.entry:
                raw.entry.becomes("no_rule", NO_RULE)
        numbers = {id(raw): self._numbers(raw) for raws in by_property.values() for raw in raws}
        units = self._decide_units(by_property, numbers)
        return concatenate(
            [self._of_property(field, raws, numbers, units[field]) for field, raws in by_property.items()]
        )

    def _numbers(self, raw: RawColumn) -> list[Number | None]:
        cells = raw.cells if isinstance(raw.cells, Cells) else Cells.of(raw.cells.tolist())
        lines, found = self._piece.block.lines if raw.lines is None else raw.lines, []
        for row, cell in enumerate(cells.distinct[code] for code in cells.codes):
            number = cell_values.as_number(cell, self._units)
            is_starred = number and isinstance(cell, str) and cell.rstrip().endswith("*")
            found.append(number if number and not (number.side or is_starred) else None)
            if is_starred:
                self._data.assumptions.append(
                    Remark(raw.origin_of(row), _STARRED.format(cell=quoted(cell)), int(lines[row]))
                )
            if number is None and isinstance(cell, str) and not cell_values.is_blank(cell):
                text = _NOT_ONE_NUMBER.format(header=quoted(raw.origin.header), cell=quoted(cell[:40]))
                self._doubt(raw, text, row, int(lines[row]))
        return found

    def _doubt(self, raw: RawColumn, text: Text, row: int = 0, line: int | None = None) -> None:
        self._data.problems.append(Remark(raw.origin_of(row), text, line, DOUBT, self._piece.block.table.name))

    def _decide_units(
        self, by_property: dict[Quantity, list[RawColumn]], numbers: dict[int, list[Number | None]]
    ) -> dict[Quantity, Unit | None]:
        """Under the listed values it is theirs. Otherwise all the columns of a property are weighed together."""
        weighed = {}
        for field, raws in by_property.items():
            scaled = [each for each in raws if each.binding.statistic and each.binding.statistic.is_scaled]
            values = [number.value for each in scaled for number in numbers[id(each)] if number and not number.unit]
            binding = next((each.binding for each in scaled if each.binding.unit), raws[0].binding)
            weighed[field] = scales.weigh(binding, np.array(values))
        scales.decide(list(weighed.values()))
        return {
            field: raws[0].listed.decided_unit if raws[0].listed else weighed[field].unit
            for field, raws in by_property.items()
        }

    def _of_property(
        self, field: Quantity, raws: list[RawColumn], numbers: dict[int, list[Number | None]], unit: Unit | None
    ) -> TableData:
        own, terms = self._piece.rows, self._table.quantities[PROPERTY].type.terms
        assert terms
        if unit is None:
            for raw in (each for each in raws if each.entry):
                self._refuse(raw)
            return own.pick(np.zeros(0, np.intp))
        rows = replace(
            own, columns={name: each for name, each in own.columns.items() if name in self._table.quantities}
        )
        rows.columns[PROPERTY] = Column(np.array(terms.by_id[field.name].code, np.int16))
        rows.columns[IN_A_TABLE] = Column(np.array(NO if raws[0].listed else YES, np.int8))
        rows.columns[WRITTEN_UNIT] = Column(np.array(unit.factor(field.type.unit), float))
        is_filled = np.zeros(own.size, bool)
        is_partly_read = np.full(own.size, field.name in self._piece.block.partly_read)
        for raw in raws:
            statistic = raw.binding.statistic
            assert statistic
            column = rows.columns[statistic.name] = self._column(raw, numbers[id(raw)], unit)
            is_filled |= ~np.isnan(column.values)
            is_partly_read |= np.isnan(column.values) & _is_written(raw)
            if not raw.listed:
                reading = ColumnReading(raw.origin.column or "", raw.origin.header, field.name, unit=unit.label)
                self._piece.reading.columns.append(replace(reading, comment=statistic.title))
        has_key = full(rows.columns[self._summary.key].values, own.size) > 0
        is_partly_read |= (~has_key & (is_filled | is_partly_read)).any()  # a row with no key may be any key's
        rows.columns[PARTLY_READ] = Column(np.where(is_partly_read, YES, NO).astype(np.int8))
        return rows.pick(np.flatnonzero(is_filled & has_key))

    def _refuse(self, raw: RawColumn) -> None:
        text = _UNIT_UNKNOWN.format(header=quoted(raw.origin.header))
        assert raw.entry
        raw.entry.becomes("unread", text)

    def _column(self, raw: RawColumn, numbers: list[Number | None], unit: Unit) -> Column:
        statistic = raw.binding.statistic
        assert statistic
        wanted = raw.binding.field.type.unit if statistic.is_scaled else statistic.type.unit
        usual = unit if statistic.is_scaled else wanted

        def value(number: Number | None) -> float:
            written = (number and number.unit) or usual
            return number.value * written.factor(wanted) if number and written.dimension == wanted.dimension else np.nan

        origins = np.array([self._data.register(raw.origin_of(row)) for row in range(len(numbers))])
        lines = self._piece.block.lines if raw.lines is None else raw.lines
        return Column(np.array([value(each) for each in numbers]), origins, lines)
