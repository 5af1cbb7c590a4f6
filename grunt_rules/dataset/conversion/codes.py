"""Columns of ids, texts, terms, truths and dates."""

import re
from collections.abc import Iterable
from datetime import date

import numpy as np

from grunt_rules.dataset.columns import DTYPES, Column
from grunt_rules.dataset.conversion.notes import Notes
from grunt_rules.dataset.submission import Submission
from grunt_rules.formats.page import Broken, Cell
from grunt_rules.language import terms
from grunt_rules.language.model import NO, YES, Kind, Quantity, RuleBook
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Cells, RawColumn
from grunt_rules.text.bilingual import Text, join, quoted
from grunt_rules.text.morphology import same_id

_EPOCH = date(1970, 1, 1)


class CodeReader:
    def __init__(self, book: RuleBook, data: Submission, notes: Notes) -> None:
        self._data, self._notes = data, notes
        self._links = {name for table in book.tables.values() if not table.steps_of for name in table.described_by}

    def read(self, raw: RawColumn) -> Column:
        found = (
            raw.cells
            if isinstance(raw.cells, Cells)
            else Cells.of("" if np.isnan(each) else each for each in raw.cells.tolist())
        )
        raw.cells, type = found, raw.binding.field.type
        month_first = type.kind is Kind.DATE and self._notes.is_month_first(raw, found)
        if type.kind is Kind.TEXT and any(isinstance(cell, date) for cell in found.distinct):
            self._notes.assume(
                raw,
                Text(
                    "Excel сохранил часть значений как даты; они взяты как текст",
                    "Excel stored some values as dates; they are taken as text",
                ),
            )
        values, bad = np.zeros(len(found.distinct), DTYPES.get(type.kind, float)), {}
        others: Iterable[tuple[int, Cell]] = enumerate(found.distinct)
        if type.kind is Kind.TEXT:
            ids = [cell_values.as_plain_id(cell) for cell in found.distinct]
            if raw.binding.field.name in self._links:
                raw.cells = found = Cells(self._respelled(raw, found.distinct, ids), found.codes)
                ids = [str(each) if plain else "" for each, plain in zip(found.distinct, ids, strict=True)]
            values = self._data.strings.codes(ids)
            others = ((code, found.distinct[code]) for code in np.flatnonzero(values == 0).tolist())
        for code, cell in others:
            value = None if isinstance(cell, Broken) else self._value(cell, raw.binding.field, month_first)
            if value is None and not cell_values.is_blank(cell):
                bad[code] = _expected(raw.binding.field)
            values[code] = value if value is not None else np.nan if type.kind is Kind.DATE else 0
        self._notes.reject(raw, bad)
        return Column(values[found.codes])

    def _respelled(self, raw: RawColumn, cells: list[Cell], plain_ids: list[str]) -> list[Cell]:
        """Tables refer to one another by ids such as a borehole's, which each typist spells in their own way."""
        field, respelled = raw.binding.field, list[Cell]()
        firsts = self._data.ids.setdefault(field.name, {})
        own_label = re.compile(rf"^{re.escape(same_id(field.label.ru))}[-№]*(?=\d)")
        for cell, text in zip(cells, plain_ids, strict=True):
            if not text and (isinstance(cell, Broken) or cell_values.is_blank(cell)):
                respelled.append(cell)
                continue
            key = text = text or cell_values.as_id(cell)
            if not (text.isascii() and text.isdigit()):  # most ids are plain numbers, and there may be a million
                key = own_label.sub("", same_id(text))
            if key.startswith("0") and key.isdigit():
                key = key.lstrip("0") or "0"  # one table's format shows 7 as 007, and another's does not
            if (first := firsts.setdefault(key, text)) != text:
                same = Text(" считается тем же, что ", " is taken to be ")
                self._notes.assume(raw, quoted(text) + same + quoted(first))
            respelled.append(first)
        return respelled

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
