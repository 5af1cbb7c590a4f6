"""Data that repeats other data. The findings state what coincides and leave the reason to people."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from grunt_rules.core import repeats
from grunt_rules.core.function import Array
from grunt_rules.data import COPIED_ROW, COPIED_SERIES, Remark, take
from grunt_rules.engine.display import Display, symbol
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.engine.findings import identify
from grunt_rules.engine.operations import full, is_absent
from grunt_rules.language.model import Quantity, Table
from grunt_rules.text import NOTHING, Text, join, number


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
        if abs(repeat.factor - 1) > 1e-3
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
        for row, first in _coinciding(evaluator, table, prints):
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


def _coinciding(evaluator: Evaluator, table: Table, prints: Array) -> Iterator[tuple[int, int]]:
    """Each row with the first that it coincides with, unless it is the same sample in another table."""
    ordered = np.sort(prints)
    repeated = np.unique(ordered[1:][(ordered[1:] == ordered[:-1]) & (ordered[1:] != 0)])
    if not len(repeated):
        return
    rows = np.flatnonzero(repeated[np.searchsorted(repeated, prints).clip(max=len(repeated) - 1)] == prints)
    keys = full(evaluator.value(table.quantities[table.identity[0]]), len(prints))
    first_of: dict[int, int] = {}
    told: set[tuple[int, int]] = set()
    for row, value, key in zip(rows.tolist(), prints[rows].tolist(), keys[rows].tolist(), strict=True):
        if (first := first_of.setdefault(value, row)) != row and not (key and (value, key) in told):
            yield row, first
        told.add((value, key))
