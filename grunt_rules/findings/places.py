"""The cells that findings point at, as plain dictionaries: there may be a million."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from grunt_rules.core.arrays import anywhere, part
from grunt_rules.core.function import Array, is_unknown
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.engine.outcomes import Batch
from grunt_rules.findings.calculation import Trace
from grunt_rules.formats.docx.captions import table_number
from grunt_rules.formats.page import Origin
from grunt_rules.language import nodes
from grunt_rules.language.model import Check, Quantity, Table

Place = dict[str, Any]  # the fields of a `Location`
_MOST_BARE_ROWS = 1000  # located for a finding that has no cell to point at; its `rows` lists them all


def at_lines(origin: Origin, lines: Iterable[int | None]) -> list[Place]:
    file, sheet, column = origin.file, origin.sheet, origin.column
    has_row_zero = not column and table_number(file, sheet)  # the text before a document's table
    return [
        {"file": file, "sheet": sheet, "row": line if has_row_zero else line or None, "column": column}
        for line in lines
    ]


def fields_at_fault(check: Check, trace: Trace) -> list[Quantity]:
    """The field that the rule is about, or else those that its value was computed from."""
    own = [quantity for quantity in trace.cells if quantity.table is check.table]
    named, tests_name = _named_by(check)
    return (own[:1] if tests_name else [quantity for quantity in own if quantity in named]) or own


@lru_cache(maxsize=1024)
def _named_by(check: Check) -> tuple[set[Quantity], bool]:
    """The quantities that a check names itself, and whether it tests a claimed name."""
    required = list(check.require.walk())
    parts = [*required, *(check.when.walk() if check.when else [])]
    named = {node.quantity for node in parts if isinstance(node, nodes.Reference)}
    return named, any(isinstance(node, nodes.NameTest) for node in required)


def of_fields(evaluator: Evaluator, fields: list[Quantity], rows: Array) -> list[Place]:
    return [each for column in _columns(evaluator, fields, rows) for each in _distinct(evaluator, *column)]


def of_rows(evaluator: Evaluator, table: Table, rows: Array) -> list[Place]:
    data, rows = evaluator.table(table), rows[:_MOST_BARE_ROWS]
    return _distinct(evaluator, part(data.origin, rows), part(data.line, rows))


def of_gaps(evaluator: Evaluator, batch: Batch) -> list[Place]:
    """The blank cells; for a column that is not there at all, the first row of each sheet that lacks it."""
    table, rows = batch.check.table, batch.rows
    blank = [
        cause.subject for cause in batch.causes if isinstance(cause.subject, Quantity) and cause.subject.table is table
    ]
    _, firsts = np.unique(part(evaluator.table(table).origin, rows), return_index=True)
    return of_fields(evaluator, blank, rows) or of_rows(evaluator, table, rows[firsts])


def row_by_row(evaluator: Evaluator, table: Table, fields: list[Quantity], rows: Array) -> list[list[Place]]:
    """For each row its cells of these fields, or the row itself if it has none."""
    columns = _columns(evaluator, fields, rows)
    if columns and all(origins.all() for origins, _ in columns):
        return list(map(list, zip(*(_places(evaluator, *column) for column in columns), strict=True)))
    data, has_cell = evaluator.table(table), anywhere(origins != 0 for origins, _ in columns)
    whole_rows = np.where(has_cell, 0, part(data.origin, rows)), part(data.line, rows)
    return _by_row(evaluator, [*columns, whole_rows], len(rows))


def cells_by_row(evaluator: Evaluator, field: Quantity, rows: Array) -> list[list[Place]]:
    return _by_row(evaluator, _columns(evaluator, [field], rows), len(rows))


def _by_row(evaluator: Evaluator, columns: list[tuple[Array, Array]], size: int) -> list[list[Place]]:
    found: list[list[Place]] = [[] for _ in range(size)]
    for origins, lines in columns:
        at = np.flatnonzero(origins)
        for index, each in zip(at.tolist(), _places(evaluator, origins[at], lines[at]), strict=True):
            found[index].append(each)
    return found


def _columns(evaluator: Evaluator, fields: list[Quantity], rows: Array) -> list[tuple[Array, Array]]:
    """Origins and lines. A row has origin 0 where it has no cell; of a distribution, only the filled bands count."""
    found = []
    for columns in map(evaluator.columns, fields):
        for column in columns:
            origins = part(column.origin, rows)
            if len(columns) > 1:
                origins = np.where(is_unknown(part(column.values, rows)), 0, origins)
            found.append((origins, part(column.line, rows)))
    return found


def _distinct(evaluator: Evaluator, origins: Array, lines: Array) -> list[Place]:
    if len(origins) == 1:  # as in most findings
        return at_lines(evaluator.data.origins[origins[0]], lines.tolist()) if origins[0] else []
    at = np.flatnonzero(origins)
    cells = origins[at].astype(np.int64) << 32 | lines[at]
    if (cells[1:] <= cells[:-1]).any():
        at = at[np.sort(np.unique(cells, return_index=True)[1])]
    return _places(evaluator, origins[at], lines[at])


def _places(evaluator: Evaluator, origins: Array, lines: Array) -> list[Place]:
    changes = [0, *(np.flatnonzero(origins[1:] != origins[:-1]) + 1).tolist()] if len(origins) else []
    found: list[Place] = []
    for start, end in pairwise([*changes, len(origins)]):
        found += at_lines(evaluator.data.origins[origins[start]], lines[start:end].tolist())
    return found
