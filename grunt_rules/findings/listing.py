"""The findings of a batch, with rows that fail alike worded once. The words are those of `writing`."""

from collections.abc import Iterable
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.engine.outcomes import Batch
from grunt_rules.findings import places, slots, writing
from grunt_rules.findings.calculation import Trace
from grunt_rules.findings.notation import Display
from grunt_rules.findings.schema import Finding
from grunt_rules.language.model import Check, Quantity

COLUMNS = ("message", "missing", "locations", "rows")


def objects(items: Iterable[Any]) -> Array:
    """Lists stay items: `np.array` would make a second dimension of them."""
    return np.fromiter(items, object)


def _is_one_failed_row(batch: Batch) -> Array:
    return np.asarray((np.diff(batch.starts, append=len(batch.rows)) == 1) & (batch.status == "fail"))


def findings(evaluator: Evaluator, batch: Batch, most: int | None = None) -> list[Finding]:
    """In full, each as `writing.write` gives it."""
    check, lang, written = batch.check, evaluator.lang, dict[int, Finding]()
    singles = np.flatnonzero(_is_one_failed_row(batch)[:most])
    rows = batch.rows[batch.starts[singles]]
    for at, (words, trace), company in slots.alike(evaluator, rows, partial(writing.words_of_row, check)):
        said = zip(*(company.filled(each(lang)) if company else [each(lang)] for each in words), strict=True)
        cells = places.row_by_row(evaluator, check.table, places.fields_at_fault(check, trace), rows[at])
        sources = [
            places.cells_by_row(evaluator, quantity, display.rows[company.fits] if company else display.rows)
            for quantity, display in trace.cells.items()
        ]
        for index, own, locations, *parts in zip(singles[at].tolist(), said, cells, *sources, strict=True):
            written[index] = writing.finding(evaluator, batch, index, own, trace, locations, [*chain(*parts)])
    return [written.get(index) or writing.write(evaluator, batch, index) for index in range(len(batch))[:most]]


def columns(evaluator: Evaluator, batch: Batch) -> dict[str, Array]:
    found = {name: np.empty(len(batch), object) for name in COLUMNS}
    is_one_row = _is_one_failed_row(batch)
    for name, values in _of_single_rows(evaluator, batch.check, batch.rows[batch.starts[is_one_row]]).items():
        found[name][is_one_row] = values
    for index in np.flatnonzero(~is_one_row).tolist():
        gist = writing.gist(evaluator, batch, index, Trace(has_steps=False))
        found["message"][index] = writing.message(gist.subject, gist.found, gist.allowed)(evaluator.lang)
        found["missing"][index] = writing.missing_names(batch.causes)
        found["locations"][index] = gist.locations
        found["rows"][index] = batch.rows_of(index).tolist()
    return found


def _of_single_rows(evaluator: Evaluator, check: Check, rows: Array) -> dict[str, Array]:
    locations = np.empty(len(rows), object)
    for at, fields, _ in slots.alike(evaluator, rows, partial(_fields_at_fault, check)):
        locations[at] = objects(places.row_by_row(evaluator, check.table, fields, rows[at]))
    return {
        "message": slots.worded(evaluator, rows, partial(writing.message_of_row, check)),
        "missing": objects([] for _ in range(len(rows))),
        "locations": locations,
        "rows": objects(rows[:, None].tolist()),
    }


def _fields_at_fault(check: Check, display: Display) -> list[Quantity]:
    trace = Trace(has_steps=False)
    trace.follow(check.require, display)
    return places.fields_at_fault(check, trace)
