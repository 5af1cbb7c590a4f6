"""Typed columns that remember where each cell came from."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from grunt_rules.core.arrays import full, take
from grunt_rules.core.function import Array, unknown_like
from grunt_rules.core.grading import Band
from grunt_rules.language.model import Kind

DTYPES: dict[Kind, Any] = {Kind.TRUTH: np.int8, Kind.CHOICE: np.int16, Kind.TEXT: np.int32}


def unknown(kind: Kind) -> Array:
    return np.array(0, DTYPES[kind]) if kind in DTYPES else np.array(np.nan)


def _nowhere() -> Array:
    return np.array(0, np.int32)


def _never() -> Array:
    return np.array(False)


@dataclass
class Column:
    values: Array
    origin: Array = field(default_factory=_nowhere)  # in Submission.origins; 0 where the row's sheet has no such column
    line: Array = field(default_factory=_nowhere)
    # Unreadable or impossible. It has a finding of its own, so nothing computed from it gets one.
    faulty: Array = field(default_factory=_never)
    # Known to be written to the last usual digit, even if that digit is a zero that the number does not show.
    padded: Array = field(default_factory=_never)
    # "<0" is not a value: its side is -1 and its limit 0.
    side: Array = field(default_factory=lambda: np.array(0, np.int8))
    limit: Array = field(default_factory=lambda: np.array(np.nan))

    def pick(self, rows: Array | int | None) -> "Column":
        return Column(**{name: np.asarray(take(array, rows)) for name, array in vars(self).items()})


@dataclass
class TableData:
    size: int = 0
    columns: dict[str, Column] = field(default_factory=dict)
    bands: dict[str, dict[Band, Column]] = field(default_factory=dict)
    parent_rows: Array = field(default_factory=lambda: np.zeros(0, np.intp))
    origin: Array = field(default_factory=_nowhere)
    line: Array = field(default_factory=_nowhere)

    def pick(self, rows: Array) -> "TableData":
        columns = {name: column.pick(rows) for name, column in self.columns.items()}
        return TableData(len(rows), columns, origin=take(self.origin, rows), line=take(self.line, rows))


def scatter(pieces: list[tuple[Array | slice, Column]], size: int) -> Column:
    """One column from several, each put into its own rows; the other rows stay empty."""
    merged = {}
    for member in fields(Column):
        parts = [(rows, getattr(column, member.name)) for rows, column in pieces]
        blank = unknown_like(parts[0][1])
        if all(not values.ndim and np.array_equal(values, blank, equal_nan=True) for _, values in parts):
            merged[member.name] = blank
            continue
        merged[member.name] = np.full(size, blank)
        for rows, values in parts:
            merged[member.name][rows] = values
    return Column(**merged)


def concatenate(tables: list[TableData], rows: Array | None = None) -> TableData:
    """With `rows`, only those of the whole. They are picked a column at a time, so that the whole is never held."""
    if len(tables) < 2 and rows is None:
        return tables[0] if tables else TableData()
    ends = np.cumsum([table.size for table in tables]).tolist()
    placed = [(slice(end - table.size, end), table) for end, table in zip(ends, tables, strict=True)]

    def merge(groups: list[tuple[slice, dict[Any, Column]]]) -> dict[Any, Column]:
        keys = dict.fromkeys(key for _, group in groups for key in group)
        return {
            key: scatter([(span, group[key]) for span, group in groups if key in group], ends[-1]).pick(rows)
            for key in keys
        }

    return TableData(
        ends[-1] if rows is None else len(rows),
        merge([(span, table.columns) for span, table in placed]),
        {
            name: merge([(span, table.bands.get(name, {})) for span, table in placed])
            for name in dict.fromkeys(name for table in tables for name in table.bands)
        },
        origin=take(np.concatenate([full(table.origin, table.size) for table in tables]), rows),
        line=take(np.concatenate([full(table.line, table.size) for table in tables]), rows),
    )
