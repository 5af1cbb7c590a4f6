"""One document in one format, checked and held against its truth."""

import math
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from benchmarks.reading.documents import Document, Truth
from benchmarks.reading.writers import WRITERS
from grunt_rules.checking.pipeline import run_paths
from grunt_rules.config.settings import Settings
from grunt_rules.core.arrays import full
from grunt_rules.core.grading import Band
from grunt_rules.findings.run import Run
from grunt_rules.language.model import NUMBER
from grunt_rules.text.errors import InputError
from grunt_rules.text.morphology import same_id

MEASURES = ("right", "wrong", "lost", "asked", "invented", "false errors")
_LAST_DIGITS = 1e-4  # a truth that was converted from another unit may be rounded so far


@dataclass
class Score:
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)
    verdict: str = "refused"
    errors: Counter[str] = field(default_factory=Counter)  # by rule

    def note(self, measure: str, what: str) -> None:
        self.counts[measure] += 1
        self.faults.append(f"{measure}: {what}")


def checked(document: Document, format: str) -> Run | None:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / f"document.{format}").write_bytes(WRITERS[format](document))
        try:
            return run_paths([path], Settings(edition=document.edition), [], "ru")
        except InputError:
            return None


def score(document: Document, format: str) -> Score:
    """A value that is not read counts as asked about if the result says that anything is unread or in doubt."""
    run, result = checked(document, format), Score()
    is_said = run is None or any(each.status == "undetermined" for each in run.input_findings())
    for table in dict.fromkeys([*document.truth, *(run.data.tables if run else ())]):
        rows = _rows(run, table) if run and table in run.data.tables else []
        for truth, row in _paired(document.truth.get(table, []), rows):
            for name, wanted in truth.items():
                if (got := row.get(name)) is None:
                    result.note("asked" if is_said else "lost", f"{table}.{name} = {wanted}")
                elif _is_same(got, wanted):
                    result.counts["right"] += 1
                else:
                    result.note("wrong", f"{table}.{name} = {got}, not {wanted}")
            if not truth:
                result.note("invented", f"{table} {row}")
    for finding in run.findings if run else ():
        if finding.status == "fail" and finding.severity == "error":
            result.errors[finding.rule] += 1
            if not any(f"{finding.rule}.".startswith(f"{each}.") for each in document.faults):
                result.note("false errors", f"{finding.rule}: {finding.message}")
    result.verdict = run.verdict if run else result.verdict
    return result


def _rows(run: Run, name: str) -> list[Truth]:
    """The cells as they were read, before anything is worked out from them."""
    data, table = run.data.tables[name], run.book.tables[name]
    kept = {own: each for own, each in data.columns.items() if own in table.fields or own in ("property", "element")}
    columns = {
        own: run.as_plain(full(each.values, data.size), table.quantities[own].type) for own, each in kept.items()
    }
    for own, bands in data.bands.items():
        for band, each in bands.items():
            columns[f"{own}:{_written(band)}"] = run.as_plain(full(each.values, data.size), NUMBER)
    return [{own: cells[row] for own, cells in columns.items() if cells[row] is not None} for row in range(data.size)]


def _written(band: Band) -> str:
    low, high = band
    return f">{low:g}" if math.isinf(high) else f"{high:g}-{low:g}" if low else f"<{high:g}"


def _paired(truths: list[Truth], rows: list[Truth]) -> Iterator[tuple[Truth, Truth]]:
    """Each truth with the row that shares most with it. Whichever is left over is paired with an empty one."""
    shared = {
        (one, other): sum(name in row and _is_same(row[name], wanted) for name, wanted in truth.items())
        for one, truth in enumerate(truths)
        for other, row in enumerate(rows)
    }
    free_truths, free_rows = dict(enumerate(truths)), dict(enumerate(rows))
    for one, other in sorted(shared, key=lambda pair: -shared[pair]):
        if shared[one, other] and one in free_truths and other in free_rows:
            yield free_truths.pop(one), free_rows.pop(other)
    yield from ((truth, {}) for truth in free_truths.values())
    yield from (({}, row) for row in free_rows.values())


def _is_same(got: object, wanted: object) -> bool:
    if isinstance(wanted, date):
        return got == wanted.isoformat()
    if isinstance(got, float) and isinstance(wanted, int | float):
        return math.isclose(got, wanted, rel_tol=_LAST_DIGITS, abs_tol=1e-9)
    one, other = (same_id(" ".join(str(each).split())).replace("Ё", "E").strip(".") for each in (got, wanted))
    # An id may be kept with its label or without: «скв. 7» is the borehole 7, but 17 is not.
    short, long = sorted((one, other), key=len)
    return one == other or (bool(short) and long.endswith(short) and not any(map(str.isdigit, long[: -len(short)])))
