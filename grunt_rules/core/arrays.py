"""Whole columns as arrays. One that is the same in every row is a single value."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from grunt_rules.core.function import Array


def take(values: Any, rows: Any) -> Any:
    """Some rows of a column, which may be a single value that stands for every row."""
    return values if rows is None or not values.ndim else values[rows]


def is_absent(values: Any) -> bool:
    """Unknown in every row, at no cost: this is how rules whose columns are absent do not run."""
    return not values.ndim and bool(np.isnan(values) if values.dtype.kind == "f" else values == 0)


def both(first: Array, second: Array) -> Array:
    """Like `&`, which numpy does many times slower when one side is a single value."""
    if first.ndim and second.ndim:
        return np.asarray(first & second)
    single, other = (second, first) if first.ndim else (first, second)
    return np.asarray(other if single else single)


def anywhere(masks: Iterable[Array]) -> Array:
    found = np.array(False)
    for mask in masks:
        if mask.ndim or mask:
            found = np.asarray(found | mask if found.ndim or found else mask)
    return found


def full(values: Array, size: int) -> Array:
    return np.broadcast_to(values, size)


def rows_where(mask: Array, size: int) -> Array:
    return np.flatnonzero(mask) if mask.ndim else np.arange(size if mask else 0)


def part(values: Array, rows: Array) -> Array:
    return np.asarray(values[rows]) if values.ndim else full(values, len(rows))


def combine(columns: list[Array], size: int) -> tuple[Array, Array]:
    """Numbers the distinct combinations of codes: an id for each row, and a row for each id."""
    key, span = np.zeros(size, np.int64), 1
    for codes in (each for each in columns if each.ndim and size):
        low = int(codes.min())
        width = int(codes.max()) - low + 1
        if span * width >= 2**62:
            key, span = np.unique(key, return_inverse=True)[1], size
        if width > 1:
            key *= width
            key += codes - low if low else codes
            span *= width
    if span > 4 * size + 1024:
        _, rows, ids = np.unique(key, return_index=True, return_inverse=True)
        return ids, rows
    row_of = np.full(span, -1)
    row_of[key[::-1]] = np.arange(size - 1, -1, -1, dtype=np.int32)
    used = row_of >= 0
    return (np.cumsum(used, dtype=np.int32) - 1)[key], row_of[used]
