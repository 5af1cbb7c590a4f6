"""Arithmetic and three-valued comparison on columns."""

import numpy as np

from grunt_rules.core.arrays import anywhere, is_absent
from grunt_rules.core.function import Array, is_unknown, slack
from grunt_rules.language.model import FIRST_TERM, YES, Kind, Range, Type
from grunt_rules.language.nodes import Arithmetic, convert
from grunt_rules.language.units import MONTH

TRUE, UNDECIDED = np.array(YES, np.int8), np.array(0, np.int8)
_OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}


def is_empty(values: Array, type: Type) -> Array:
    return np.asarray(values < FIRST_TERM) if type.kind is Kind.CHOICE else is_unknown(values)


def truth(holds: Array) -> Array:
    return np.asarray(holds.view(np.int8) * np.int8(2) - np.int8(1))


def decided(holds: Array, is_known: Array) -> Array:
    return truth(holds) if is_known.all() else np.asarray(truth(holds) * is_known)


def calculate(node: Arithmetic, left: Array, right: Array, scratch: Array | None = None) -> Array:
    """The result may be written into `scratch`: on long columns, fresh memory costs more than the arithmetic."""
    if is_absent(left) or is_absent(right):
        return np.array(np.nan)
    if node.left.type.kind is Kind.DATE and node.right.type.unit.name == MONTH:
        return _add_months(left, right if node.operator == "+" else -right)
    if node.operator in "+-":
        right = convert(right, node.right.type, node.left.type)
    by_zero = right == 0 if node.operator == "/" else np.array(False)
    result = np.asarray(_OPERATORS[node.operator](left, right, out=scratch))
    return np.where(by_zero, np.nan, result) if by_zero.any() else result


def _add_months(days: Array, months: Array) -> Array:
    """The same day of the month, or the last one if that month is shorter; part of a month counts in days."""
    day = np.nan_to_num(days).astype("datetime64[D]")
    month = day.astype("datetime64[M]")
    target = month + np.nan_to_num(months).astype("timedelta64[M]")
    last = (target + np.timedelta64(1, "M")).astype("datetime64[D]") - np.timedelta64(1, "D")
    moved = np.minimum(target.astype("datetime64[D]") + (day - month.astype("datetime64[D]")), last)
    return np.where(np.isnan(days + months), np.nan, moved.astype(float) + np.floor((months - np.trunc(months)) * 30))


def at_most(values: Array, limit: Array, closed: bool) -> Array:
    if is_absent(values) or is_absent(limit):
        return UNDECIDED
    edge = limit + slack(limit) if closed else limit - slack(limit)
    return np.asarray(np.asarray(values <= edge).view(np.int8) - np.asarray(values > edge).view(np.int8))


def at_least(values: Array, limit: Array, closed: bool) -> Array:
    return np.asarray(-at_most(values, limit, not closed))


def outside(values: Array, allowed: Range) -> Array:
    """Known to lie outside; the unknown does not."""
    low, high, beyond = allowed.low, allowed.high, []
    if low > -np.inf:
        beyond.append(values < (low - slack(low) if allowed.low_closed else low + slack(low)))
    if high < np.inf:
        beyond.append(values > (high + slack(high) if allowed.high_closed else high - slack(high)))
    return anywhere(beyond)
