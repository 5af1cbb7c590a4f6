"""A sample met in a protocol and in a summary table is one sample, as long as the two agree."""

from typing import Any

import numpy as np

from grunt_rules.core.arrays import full, take
from grunt_rules.core.function import is_unknown
from grunt_rules.dataset.columns import TableData
from grunt_rules.dataset.row_merging import merge_rows
from grunt_rules.dataset.submission import Submission
from grunt_rules.language.model import SOURCE, Kind, Quantity, RuleBook, Table
from grunt_rules.text.morphology import same_id


def merge_protocols(table: Table, rows: TableData, sources: set[int], data: Submission) -> TableData:
    """`sources` are the protocols'. One that disagrees stays a row of its own, for the rules to compare."""
    if not sources or table.key not in rows.columns:
        return rows
    keys = [same_id(data.strings.texts[code]) for code in full(rows.columns[table.key].values, rows.size).tolist()]
    is_protocol = np.isin(full(rows.columns[SOURCE].values, rows.size), list(sources))
    targets, hosts = np.arange(rows.size), dict[str, list[list[int]]]()
    for row in np.argsort(is_protocol, kind="stable").tolist():
        alike = (
            each for each in hosts.get(keys[row], []) if all(_agree(table, rows, row, other, data) for other in each)
        )
        if keys[row] and is_protocol[row] and (host := next(alike, None)):
            targets[row] = host[0]
            host.append(row)
        else:
            hosts.setdefault(keys[row], []).append([row])
    return merge_rows(table, rows, targets, data, is_checked=True)


def match_steps(book: RuleBook, data: Submission) -> None:
    """Steps spell their sample's id as the table of samples does, so that rules can go from one to the other."""
    for steps in (each for each in book.tables.values() if each.steps_of and each.name in data.tables):
        key = steps.described_by[0]
        owners = [each for each in book.tables.values() if each.key == key and each.name in data.tables]
        columns = [column for each in (*owners, steps) if (column := data.tables[each.name].columns.get(key))]
        if key not in data.tables[steps.name].columns:
            continue
        first: dict[str, int] = {}
        spelled = np.arange(len(data.strings.texts), dtype=np.int32)
        for code in (code for each in columns for code in np.unique(each.values).tolist() if code):
            spelled[code] = first.setdefault(same_id(data.strings.texts[code]), code)
        columns[-1].values = np.asarray(spelled[columns[-1].values])


def _agree(table: Table, rows: TableData, first: int, second: int, data: Submission) -> bool:
    has_bands = [
        any(take(each.origin, row) for bands in rows.bands.values() for each in bands.values())
        for row in (first, second)
    ]
    pairs = (
        (table.fields[name], take(each.values, first), take(each.values, second))
        for name, each in rows.columns.items()
        if name in table.fields
    )
    return not all(has_bands) and all(_same(*each, data) for each in pairs)


def _same(field: Quantity, first: Any, second: Any, data: Submission) -> bool:
    if is_unknown(np.asarray(first)) or is_unknown(np.asarray(second)):
        return True
    if field.type.kind is Kind.TEXT:
        return same_id(data.strings.texts[first]) == same_id(data.strings.texts[second])
    step = (field.entry and field.entry.printed) or 0
    return bool(np.isclose(first, second, rtol=1e-9, atol=step / 2))
