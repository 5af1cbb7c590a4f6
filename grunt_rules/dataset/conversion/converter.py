"""A block's cells to typed columns in the fields' own units."""

from dataclasses import replace

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.dataset.columns import Column, TableData
from grunt_rules.dataset.conversion.codes import CodeReader
from grunt_rules.dataset.conversion.notes import Notes
from grunt_rules.dataset.conversion.numbers import NumberReader
from grunt_rules.dataset.submission import Guess, Reading, Submission
from grunt_rules.language.model import NO, SOURCE, TIME_OF_DAY, YES, Kind, RuleBook
from grunt_rules.language.units import Unit
from grunt_rules.recognition.blocks import Block, RawColumn
from grunt_rules.recognition.remarks import DOUBT, ColumnReading, Grounds
from grunt_rules.text.bilingual import NOTHING


class Converter:
    def __init__(self, block: Block, book: RuleBook, data: Submission, date_order: str | None = None) -> None:
        self._block, self._data, self._notes = block, data, Notes(block, data, date_order)
        self._numbers, self._codes = NumberReader(block, book, data, self._notes), CodeReader(book, data, self._notes)

    def convert(self) -> tuple[TableData, Reading]:
        block, data = self._block, self._data
        table = TableData(len(block.lines), origin=data.register(block.origin), line=block.lines)
        table.columns[SOURCE] = Column(
            np.array(
                data.strings.code(f"{block.origin.file} {block.origin.sheet or ''} {block.part}".strip()), np.int32
            )
        )
        reading = Reading(
            block.origin, block.table.name, block.lines, list(block.unread), grounds=block.grounds or Grounds()
        )
        problems_before = len(data.problems)
        numbers = {
            id(raw): self._numbers.parse(raw)
            for raw in block.columns
            if raw.binding.field.type.kind in (Kind.NUMBER, Kind.DISTRIBUTION)
        }
        decided = self._numbers.decide_units(numbers)
        for raw in block.columns:
            field, scale = raw.binding.field, decided.get(id(raw))
            refusal = self._numbers.refusal(raw, scale) if scale else NOTHING
            raw.decided_unit = scale.unit if scale and not refusal else None
            entry = raw.account or ColumnReading("", "", None)
            entry = replace(entry, column=raw.origin.column or "", header=raw.origin.header, field=field.name)
            if refusal:
                nearest = field.name if scale and scale.possible else None
                entry = ColumnReading(entry.column, entry.header, None, comment=refusal, nearest=nearest)
            if refusal and raw.entry:
                is_question = bool(scale and scale.possible)
                raw.entry.becomes("unread" if is_question else "no_rule", refusal, is_told=is_question)
            if refusal:
                data.problems[problems_before:] = [
                    each for each in data.problems[problems_before:] if each.origin != raw.origin or each.rule is DOUBT
                ]
            else:
                column = (
                    self._numbers.scaled(raw, numbers[id(raw)], scale.unit)
                    if scale and scale.unit
                    else self._codes.read(raw)
                )
                column.origin, column.line = self._origins(raw), self._notes.lines(raw)
                column.faulty = self._notes.faults.get(id(raw), column.faulty)
                if raw.binding.unknown and field.type.kind is not Kind.TEXT and field.name not in block.table.identity:
                    data.guesses.append(Guess(field.table.name if field.table else "", raw, column.origin, reading))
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
        copy = self._numbers.scaled(twin, self._numbers.parse(twin), unit)
        del self._data.problems[problems:], self._data.assumptions[assumptions:]  # said of the user's field already
        copy.origin, copy.line, copy.faulty = column.origin, column.line, self._notes.faults.pop(id(twin), copy.faulty)
        return {ours.name: copy}

    def _origins(self, raw: RawColumn) -> Array:
        if raw.letters is None:
            return self._data.register(raw.origin)
        return np.array([self._data.register(raw.origin_of(row)) for row in range(len(raw.letters))])
