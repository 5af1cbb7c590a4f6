"""A long printed table is read once for each different value of its key, not once for each row."""

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.engine.context import Context
from grunt_rules.language import nodes
from grunt_rules.language.model import Kind, Node

_FEWEST_CASES = 12  # trying fewer on every row is quicker than sorting the rows' keys
_FEWEST_ROWS_TO_A_KEY = 8


def representatives(evaluator: Context, node: nodes.Cases) -> tuple[Array, Array] | None:
    """A row for each different key, and which of them stands for each row. None where that saves nothing."""
    key = node.key
    if len(node.cases) < _FEWEST_CASES or not isinstance(key, nodes.Reference) or key.type.kind is not Kind.NUMBER:
        return None
    # A cell such as "<0" has no value, and yet it may fall under a case.
    if not all(_is_decided_by(key, each) for each in node.walk()) or evaluator.cells(key.quantity).side.any():
        return None
    keys = evaluator.evaluate(key)
    if not keys.ndim or len(distinct := np.unique(keys)) * _FEWEST_ROWS_TO_A_KEY > len(keys):
        return None
    codes = np.searchsorted(distinct, keys).astype(np.min_scalar_type(len(distinct)))
    rows = np.empty(len(distinct), np.int32)
    rows[codes] = np.arange(len(keys), dtype=np.int32)
    return rows, codes


def _is_decided_by(key: nodes.Reference, node: Node) -> bool:
    if isinstance(node, nodes.Reference):
        return node.quantity.table is None or (node.quantity, node.reported) == (key.quantity, key.reported)
    return not isinstance(node, nodes.Across | nodes.Could | nodes.Probe | nodes.Claimed | nodes.NameTest)
