"""A check's four outcomes, and how its rows fall into findings."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from grunt_rules.config.settings import Waiver
from grunt_rules.core.arrays import anywhere, both, combine, part, rows_where
from grunt_rules.core.function import Array
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.engine.grouping import number_keys
from grunt_rules.engine.unknowns import Cause, Inquiry, Why
from grunt_rules.language import nodes
from grunt_rules.language.model import NO, YES, Check, Node
from grunt_rules.recognition.remarks import Status

_MANY_ROWS = 4  # so few are told one by one, even if they are all that there are


@dataclass(frozen=True)
class Batch:
    """Like findings of one check. They stay rows of an array until someone reads them."""

    check: Check
    status: Status
    rows: Array
    starts: Array  # where in `rows` each finding begins
    causes: tuple[Cause, ...] = ()
    waiver: Waiver | None = None
    judged: tuple[int, ...] = ()  # if each finding is about a whole column: of how many rows

    @property
    def kind(self) -> str:
        return "waived" if self.waiver else self.check.severity if self.status == "fail" else self.status

    def __len__(self) -> int:
        return len(self.starts)

    def rows_of(self, index: int) -> Array:
        return self.rows[self.starts[index] : self.starts[index + 1] if index + 1 < len(self) else None]


@dataclass
class Outcome:
    """Counted in rows."""

    check: Check
    passed: int = 0
    failed: int = 0
    undetermined: int = 0
    not_applicable: int = 0
    batches: list[Batch] = field(default_factory=list)


def judge(evaluator: Evaluator, check: Check) -> Outcome:
    size = evaluator.table(check.table).size
    if not size:
        return Outcome(check)
    applies, holds = evaluator.verdict(check)
    failed = rows_where(evaluator.failed(check), size)
    doubtful = rows_where(both(both(applies != NO, holds != YES), anywhere([applies == 0, holds == 0])), size)
    outcome = Outcome(check, failed=len(failed))
    passed = evaluator.passed(check)
    outcome.passed = int(np.count_nonzero(passed)) if passed.ndim else size * bool(passed)
    if len(failed):
        outcome.batches += _failures(evaluator, check, failed)
    if len(doubtful):
        _add_undetermined(evaluator, outcome, doubtful)
    outcome.not_applicable = size - outcome.passed - outcome.failed - outcome.undetermined
    return outcome


def waive(evaluator: Evaluator, batch: Batch, waivers: list[Waiver]) -> Iterator[Batch]:
    """The batch, with the rows of each waiver's subject set apart."""
    check, rows = batch.check, batch.rows

    def of(members: Array, waiver: Waiver | None) -> Iterator[Batch]:
        found = _failures(evaluator, check, members) if batch.status == "fail" else [replace(batch, rows=members)]
        return (replace(each, waiver=waiver) for each in found)

    for waiver in (each for each in waivers if each.covers(check.id) and check.table.identity):
        keys = evaluator.value(check.table.quantities[check.table.identity[0]])
        codes = [code for code, text in enumerate(evaluator.data.strings.texts) if waiver.is_about(text)]
        if keys.dtype == np.int32 and (matched := np.isin(part(keys, rows), codes)).any():
            yield from of(rows[matched], waiver)
            rows = rows[~matched]
    if len(rows):
        yield from [batch] if rows is batch.rows else of(rows, None)


def _failures(evaluator: Evaluator, check: Check, rows: Array) -> Iterator[Batch]:
    """A check that fails in most rows of a table that was read has found one fault, which is the column's."""
    table, data = check.table, evaluator.table(check.table)
    is_read = bool(evaluator.data.pages) and not table.derived  # a program's frame has no header to be misread
    if is_read and check.severity == "error" and len(rows) >= _MANY_ROWS and not (check.once or table.along):
        origins, size = part(data.origin, rows), len(evaluator.data.origins)
        failed = np.bincount(origins, minlength=size)
        judged = failed + np.bincount(part(data.origin, rows_where(evaluator.passed(check), data.size)), minlength=size)
        is_whole = ((failed >= _MANY_ROWS) & (failed * 2 > judged))[origins]
        if is_whole.any():
            whole = rows[is_whole][np.argsort(origins[is_whole], kind="stable")]
            sheets, starts = np.unique(part(data.origin, whole), return_index=True)
            yield Batch(check, "fail", whole, starts, judged=tuple(judged[sheets].tolist()))
            rows = rows[~is_whole]
    if len(rows):
        yield Batch(check, "fail", *_merged(evaluator, check, rows))


def _merged(evaluator: Evaluator, check: Check, rows: Array) -> tuple[Array, Array]:
    """One finding for a stretch of neighbouring rows, or if `once`, for all the rows of a subject or a sheet."""
    table, data = check.table, evaluator.table(check.table)
    owners = data.parent_rows if table.parent else data.origin
    if check.once_per:
        keys = [evaluator.value(table.quantities[name]) for name in check.once_per]
        subjects, _ = number_keys(keys, data.size)
        # Rows without a key have only their sheet to be named by.
        owners = np.where(subjects > 0, subjects, -2 - owners)
    if check.once and not owners.ndim:
        return rows, np.array([0])
    if check.once:
        rows = rows[np.argsort(part(owners, rows), kind="stable")]
        return rows, np.flatnonzero(np.diff(part(owners, rows), prepend=-1))
    if not (table.along and table.parent):
        return rows, np.arange(len(rows))
    order = evaluator.grouper.order_along(table)
    is_failed = np.zeros(data.size, bool)
    is_failed[rows] = True
    positions = np.flatnonzero(is_failed[order])
    rows = order[positions]
    return rows, np.flatnonzero((np.diff(positions, prepend=-2) > 1) | (np.diff(owners[rows], prepend=-1) != 0))


def _add_undetermined(evaluator: Evaluator, outcome: Outcome, rows: Array) -> None:
    check = outcome.check
    whole: Node = check.require
    if check.when:
        whole = nodes.Logic(whole.type, "or", [nodes.Not(whole.type, check.when), whole])
    causes = Inquiry(evaluator).of_node(whole, rows)
    patterns, examples = combine([mask.view(np.int8) for mask in causes.values()], len(rows))
    groups: dict[tuple[Cause, ...], list[int]] = {}
    for index, example in enumerate(examples):
        found = [cause for cause, mask in causes.items() if mask[example]]
        missing = [cause for cause in found if cause.why is Why.MISSING]
        silent = [Cause(why) for why in (Why.NO_NEIGHBOUR, Why.FAULT) if Cause(why) in found]
        groups.setdefault(tuple(silent[:1] or missing or found), []).append(index)
    for found_causes, indices in groups.items():
        members = rows[np.isin(patterns, indices)]
        if found_causes != (Cause(Why.NO_NEIGHBOUR),):
            outcome.undetermined += len(members)
            if found_causes != (Cause(Why.FAULT),):
                outcome.batches.append(Batch(check, "undetermined", members, np.array([0]), found_causes))
