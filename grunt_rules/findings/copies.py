"""Data that repeats other data. The findings state what coincides and leave the reason to people."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from grunt_rules.core import repeats
from grunt_rules.core.arrays import combine, full, is_absent, part, take
from grunt_rules.core.function import Array
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.findings.notation import Display, symbol
from grunt_rules.findings.writing import identify
from grunt_rules.language.model import Quantity, Table
from grunt_rules.recognition.remarks import COPIED_ROW, COPIED_SERIES, Remark
from grunt_rules.text.bilingual import NOTHING, Text, join, number

_MOST_TOLD = 100  # in a very large table, rows also coincide by chance
_PLAIN_FACTOR = 1e-3  # one nearer to 1 would be printed as 1


@dataclass(frozen=True)
class Series:
    """One point's readings of one quantity."""

    quantity: Quantity
    key: str
    rows: Array
    positions: Array
    values: Array


def series_of(evaluator: Evaluator) -> Iterator[Series]:
    for table in evaluator.book.tables.values():
        data = evaluator.table(table)
        if not (table.traced_by and table.parent and table.along and data.size):
            continue
        order = evaluator.grouper.order_along(table)
        positions = full(evaluator.value(table.quantities[table.along]), data.size)
        for rows in np.split(order, np.flatnonzero(np.diff(data.parent_rows[order])) + 1):
            for quantity in (table.quantities[name] for name in table.traced_by):
                values = full(evaluator.value(quantity), data.size)[rows]
                if np.count_nonzero(~np.isnan(values)) >= repeats.SHORTEST_SERIES:
                    yield Series(quantity, key_of(evaluator, table, rows[0]), rows, positions[rows], values)
                    break


def key_of(evaluator: Evaluator, table: Table, row: int) -> str:
    key = table.quantities[table.identity[0]]
    return Display(evaluator, row).plain(take(evaluator.value(key), row), key.type).ru


def prints_of(evaluator: Evaluator) -> Iterator[tuple[Table, Array]]:
    for table in evaluator.book.tables.values():
        if table.traced_by and not table.parent and (size := evaluator.table(table).size):
            columns = [evaluator.value(table.quantities[name]) for name in table.traced_by]
            if sum(not is_absent(each) for each in columns) >= repeats.FEWEST_VALUES:
                yield table, repeats.fingerprints(columns, size)


def evidence(
    sign: Text | str, positions: Array, original_positions: Array, original: Text | str, repeat: repeats.Repeat
) -> Text:
    def stretch(values: Array, start: int) -> Text:
        return number(values[start]) + "–" + number(values[start + repeat.length - 1])

    scaled = (
        Text(", умноженными на {k}", " times {k}").format(k=number(repeat.factor, 3))
        if abs(repeat.factor - 1) > _PLAIN_FACTOR
        else NOTHING
    )
    return Text(
        "значения {sign} на глубине {here} м (отсчётов подряд: {n}) "
        "совпадают со значениями точки {original} на глубине {there} м{scaled}",
        "{sign} at {here} m ({n} readings in a row) equals that of point {original} at {there} m{scaled}",
    ).format(
        sign=sign,
        here=stretch(positions, repeat.start),
        n=repeat.length,
        original=original,
        there=stretch(original_positions, repeat.original_start),
        scaled=scaled,
    )


def within(evaluator: Evaluator) -> Iterator[Remark]:
    def remark(table: Table, row: int, text: Text, is_series: bool) -> Remark:
        data = evaluator.table(table)
        origin, line = evaluator.data.origins[take(data.origin, row)], int(take(data.line, row))
        subject = identify(evaluator, table, row, table.identity[:1] if is_series else None)
        rule = COPIED_SERIES if is_series else COPIED_ROW
        return Remark(
            origin, join(": ", filter(None, [subject, text])), line, rule, table.name, key_of(evaluator, table, row)
        )

    found = list(series_of(evaluator))
    if len(found) > 1:
        with closing(sqlite3.connect(":memory:")) as database:
            index = repeats.Index(database)
            for series in found:
                if (repeat := index.add(series.values)[1]) and series.quantity.table:
                    original = found[repeat.original - 1]
                    text = evidence(symbol(series.quantity), series.positions, original.positions, original.key, repeat)
                    yield remark(series.quantity.table, int(series.rows[repeat.start]), text, is_series=True)
    for table, prints in prints_of(evaluator):
        rows, firsts = _coinciding(evaluator, table, prints)
        if len(rows) > _MOST_TOLD:
            text = Text(
                "начиная с этой строки совпадений с другими строками ещё {n}; по одному они не перечислены",
                "from this row on, {n} more rows coincide with others; they are not listed one by one",
            )
            yield remark(table, int(rows[_MOST_TOLD]), text.format(n=len(rows) - _MOST_TOLD), is_series=False)
        for row, first in zip(rows[:_MOST_TOLD].tolist(), firsts.tolist(), strict=False):
            fields = (table.quantities[name] for name in table.traced_by)
            signs = join(", ", (symbol(each) for each in fields if not np.isnan(take(evaluator.value(each), row))))
            other = identify(evaluator, table, first) or Text("строка {n}", "row {n}").format(
                n=take(evaluator.table(table).line, first)
            )
            text = Text(
                "все измеренные значения ({signs}) те же, что в другой строке: {other}",
                "every measured value ({signs}) is the same as in another row: {other}",
            )
            yield remark(table, row, text.format(signs=signs, other=other), is_series=False)


def _coinciding(evaluator: Evaluator, table: Table, prints: Array) -> tuple[Array, Array]:
    """Each row and the first that it coincides with, unless it is the same sample in another table."""
    rows = repeats.recurring(prints)
    _, firsts, groups = np.unique(prints[rows], return_index=True, return_inverse=True)
    keys = part(evaluator.value(table.quantities[table.identity[0]]), rows) if table.identity else np.array(0)
    is_new = np.zeros(len(rows), bool)
    is_new[combine([groups, keys], len(rows))[1]] = True
    told = (is_new | (keys == 0)) & (firsts[groups] != np.arange(len(rows)))
    return rows[told], rows[firsts[groups[told]]]
