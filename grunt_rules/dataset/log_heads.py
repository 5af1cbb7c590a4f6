"""What a log says of its owner joins that owner's row in a list of them."""

import numpy as np

from grunt_rules.core.arrays import full
from grunt_rules.core.elementary import last_digit
from grunt_rules.core.function import Array, slack
from grunt_rules.dataset.columns import TableData
from grunt_rules.dataset.row_merging import merge_rows
from grunt_rules.dataset.submission import Submission
from grunt_rules.language.model import Kind, Table
from grunt_rules.text.morphology import same_id

_COARSEST_STEP = 0.1  # a whole number has lost its ".0" in Excel rather than been rounded to units


def merge_heads(table: Table, rows: TableData, heads: int, data: Submission) -> TableData:
    """The first `heads` rows are the logs'. Their values stand, since their arithmetic rests on them."""
    assert table.key
    keys = [same_id(data.strings.texts[code]) for code in full(rows.columns[table.key].values, rows.size).tolist()]
    first = {key: row for row, key in reversed([*enumerate(keys[:heads])]) if key}
    targets = np.array([first.get(key, row) for row, key in enumerate(keys)])
    for name, column in rows.columns.items():
        kind = table.quantities[name].type.kind
        if kind in (Kind.NUMBER, Kind.DATE):
            column.values = _without_agreeing(np.array(full(column.values, rows.size)), targets, kind)
    return merge_rows(table, rows, targets, data)


def _without_agreeing(values: Array, targets: Array, kind: Kind) -> Array:
    """Of a number and its rounding, the number is kept. Work takes days, so two dates do not disagree."""
    steps, kept = np.minimum(last_digit(values), _COARSEST_STEP), dict[int, int]()
    for row in np.flatnonzero(~np.isnan(values)).tolist():
        other = kept.setdefault(int(targets[row]), row)
        allowed = max(steps[row], steps[other]) / 2 + slack(values[row])
        if other != row and (kind is Kind.DATE or abs(values[row] - values[other]) <= allowed):
            finer, coarser = (row, other) if steps[row] < steps[other] else (other, row)
            kept[int(targets[row])], values[coarser] = finer, np.nan
    return values
