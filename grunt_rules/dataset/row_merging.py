"""Rows that describe the same thing are made one."""

import numpy as np

from grunt_rules.core.arrays import take
from grunt_rules.core.function import Array, is_unknown
from grunt_rules.dataset.columns import Column, TableData
from grunt_rules.dataset.submission import Submission
from grunt_rules.formats.page import is_lettered
from grunt_rules.language.model import Table
from grunt_rules.recognition.remarks import ODDITY, Remark
from grunt_rules.text.bilingual import Text, join, spans
from grunt_rules.text.morphology import same_id

_FEW = 3  # more conflicts than this in one column are one fault


def merge_rows(table: Table, rows: TableData, targets: Array, data: Submission, is_checked: bool = False) -> TableData:
    """Rows with one target become one row. The first value stands, and a different later one is reported.

    `is_checked` says that the rows are known to agree.
    """
    _, firsts, targets = np.unique(targets, return_index=True, return_inverse=True)
    if len(firsts) == rows.size:
        return rows

    def merged(name: str, column: Column) -> Column:
        filled = np.broadcast_to(~is_unknown(column.values) | column.faulty | (column.side != 0), rows.size)
        order = np.lexsort((np.broadcast_to(column.origin == 0, rows.size), ~filled, targets))
        chosen = order[np.searchsorted(targets[order], np.arange(len(firsts)))]
        if not is_checked and name in table.fields and name != table.key and column.values.ndim:
            _report_conflicts(table, name, column, chosen[targets], data)
        return column.pick(chosen)

    return TableData(
        len(firsts),
        {name: merged(name, column) for name, column in rows.columns.items()},
        {name: {band: merged(name, column) for band, column in bands.items()} for name, bands in rows.bands.items()},
        origin=take(rows.origin, firsts),
        line=take(rows.line, firsts),
    )


def _report_conflicts(table: Table, name: str, column: Column, kept: Array, data: Submission) -> None:
    values, texts = column.values, data.strings.texts
    differ = ~is_unknown(values) & ~is_unknown(values[kept]) & ~np.isclose(values, values[kept], rtol=1e-9, atol=0)
    by_origin: dict[int, list[int]] = {}
    for row in np.flatnonzero(differ).tolist():
        if values.dtype != np.int32 or same_id(texts[values[row]]) != same_id(texts[values[kept[row]]]):
            by_origin.setdefault(int(take(column.origin, row)), []).append(row)
    for origin, rows in by_origin.items():
        is_whole_column = len(rows) > _FEW
        for row in rows[:1] if is_whole_column else rows:
            first = data.origins[take(column.origin, kept[row])]
            line, letter = take(column.line, kept[row]), first.column or ""
            cell = f"{letter}{line}" if is_lettered(letter) else Text("строка ", "row ") + str(line)
            problem = Text(
                "{field}: значение расходится с указанным ранее ({place}); в расчёт принято прежнее",
                "{field}: this differs from the value given elsewhere ({place}), which was used",
            ).format(
                field=table.quantities[name].title, place=join(", ", filter(None, [first.file, first.sheet, cell]))
            )
            if is_whole_column:
                lines = spans(int(take(column.line, each)) for each in rows[1:])
                problem += Text("; то же в строках ", "; likewise in rows ") + lines
            data.problems.append(Remark(data.origins[origin], problem, int(take(column.line, row)), ODDITY, table.name))
