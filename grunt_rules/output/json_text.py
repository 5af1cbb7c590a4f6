"""A result as JSON text, indented two levels deep, so that a finding or a row is one line."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.findings import account
from grunt_rules.findings.listing import objects
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import canonical, digest_of
from grunt_rules.language.model import Table

_readable = json.JSONEncoder(ensure_ascii=False).encode
_ROWS_AT_ONCE = 5000  # some megabytes of text


@dataclass(frozen=True)
class _Style:
    encode: Callable[[Any], str]
    comma: str
    colon: str
    is_sorted: bool


_READABLE, _CANONICAL = _Style(_readable, ", ", ": ", False), _Style(canonical, ",", ":", True)


class _Rows:
    """A table that is written a column at a time, each different value once: it may have millions of cells."""

    def __init__(self, run: Run, table: Table) -> None:
        self._size = run.size(table)
        self._columns: dict[str, tuple[list[Any], Array]] = {}
        for quantity in run.shown(table):
            values, codes = run.distinct(quantity)
            self._columns[quantity.name] = run.as_plain(values, quantity.type), codes

    def text(self, style: _Style, between_rows: str) -> Iterator[str]:
        varying, fixed = [], between_rows + "{"
        for index, name in enumerate(sorted(self._columns) if style.is_sorted else self._columns):
            values, codes = self._columns[name]
            fixed += style.comma * bool(index) + style.encode(name) + style.colon
            written = [repr(each) if type(each) is float else style.encode(each) for each in values]
            if len(written) == 1:
                fixed += written[0]
            else:
                varying.append((objects(fixed + each for each in written), codes))
                fixed = ""
        varying.append((objects([fixed + "}"]), np.zeros(self._size, np.intp)))
        for start in range(0, self._size, _ROWS_AT_ONCE):
            cells = np.stack([texts[codes[start : start + _ROWS_AT_ONCE]] for texts, codes in varying], axis=1)
            text = "".join(cells.ravel().tolist())
            yield text if start else text.removeprefix(between_rows)


def of_result(run: Run) -> Iterator[str]:
    """The text of `account.document`, in pieces."""
    tables = {table.name: _Rows(run, table) for table in run.tables}
    document = account.without_rows(run) | {"tables": tables}
    return of_document(document | {"digest": digest_of(document, _canonical_tables(tables))})


def of_document(document: dict[str, Any]) -> Iterator[str]:
    yield from _pieces(document, 2, "")
    yield "\n"


def as_bytes(pieces: Iterator[str]) -> bytes:
    return b"".join(each.encode(errors="replace") for each in pieces)


def _canonical_tables(tables: dict[str, _Rows]) -> Iterator[str]:
    yield "{"
    for index, name in enumerate(sorted(tables)):
        yield "," * bool(index) + canonical(name) + ":["
        yield from tables[name].text(_CANONICAL, ",")
        yield "]"
    yield "}"


def _pieces(value: Any, depth: int, indent: str) -> Iterator[str]:
    inner = f"\n{indent} "
    if isinstance(value, dict) and value and depth:
        for index, (key, each) in enumerate(value.items()):
            yield ("," if index else "{") + inner + _readable(key) + ": "
            yield from _pieces(each, depth - 1, indent + " ")
        yield f"\n{indent}}}"
    elif isinstance(value, _Rows) or (isinstance(value, list) and value and isinstance(value[0], dict)):
        yield "[" + inner
        between = "," + inner
        yield from value.text(_READABLE, between) if isinstance(value, _Rows) else [between.join(map(_readable, value))]
        yield f"\n{indent}]"
    else:
        yield _readable(value)
