"""How rows are marked and labelled in any figure."""

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.findings.run import Run
from grunt_rules.language.model import Table

# The kind of a row's worst finding. Each has a sign, a dash and a hatching, so that colour is never the only one.
MARKS = {2: "error", 1: "warning"}


def marks_of(run: Run, table: Table) -> Array:
    marks = np.zeros(run.size(table), int)
    for level in sorted(MARKS):
        for batch in (each for each in run.batches if each.check.table is table and each.kind == MARKS[level]):
            marks[batch.rows] = level
    return marks
