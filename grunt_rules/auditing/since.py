"""What became of the findings of an earlier result. Deleting the evidence never counts as a fix."""

from collections import Counter
from collections.abc import Callable, Iterator

from grunt_rules.auditing.same_rows import SameRows
from grunt_rules.core.arrays import full
from grunt_rules.findings import account
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import Baseline, Changes, Finding, LedgerEntry, Location, ResultDocument, TableRead
from grunt_rules.language import nodes
from grunt_rules.language.model import Check, Quantity, RuleBook, Table
from grunt_rules.recognition.remarks import BAD_CELL, IDLE_WAIVER, INPUT_RULES, UNCHECKED


def baseline_of(earlier: ResultDocument, book: RuleBook) -> Baseline:
    unreadable = {(each.table, _field_at(each, earlier.read)) for each in earlier.findings if each.rule == BAD_CELL.id}

    def is_kept(table: str, field: str) -> bool:
        return (table, field) in unreadable or (table in book.tables and field in book.tables[table].identity)

    tables = {}
    for name, rows in earlier.tables.items():
        fields = [each for each in (rows[0] if rows else []) if is_kept(name, each)]
        tables[name] = [{field: row.get(field) for field in fields} for row in rows]
    return Baseline(
        digest=earlier.digest,
        findings=earlier.findings,
        read=earlier.read,
        ledger=earlier.ledger,
        parameters=earlier.settings.parameters,
        tables=tables,
    )


def changes_since(earlier: Baseline, run: Run) -> Changes:
    """Findings are matched by what they are about, never by their row."""
    old, new = dict(enumerate(earlier.findings)), dict(enumerate(run.findings))
    remaining = []
    likenesses: list[Callable[[Finding], object]] = [
        lambda each: (*each.key, each.message),
        lambda each: tuple(each.key) or ((each.rows or each.status != "fail") and ("all", *each.missing)),
        lambda each: each.key[0] if each.key and each.key[0] != "?" else None,
        lambda each: tuple(each.key[1:]) if len(each.key) > 2 and "?" not in each.key[1:3] else None,  # renumbered
    ]
    for likeness in likenesses:
        waiting: dict[object, list[int]] = {}
        for index, finding in old.items():
            if (mark := likeness(finding)) and (set(finding.key) != {"?"} or likeness is likenesses[0]):
                waiting.setdefault((finding.rule, finding.status, mark), []).append(index)
        for index, finding in list(new.items()):
            candidates = waiting.get((finding.rule, finding.status, likeness(finding)), [])
            if (match := next((each for each in candidates if _overlap(old[each], finding)), None)) is not None:
                candidates.remove(match)
                remaining.append(index)
                del old[match], new[index]
    judge = _Judge(earlier, run)
    gone = [(each, judge.is_fixed(each)) for each in old.values()]
    return Changes(
        fixed=[each for each, is_fixed in gone if is_fixed],
        unverified=[each for each, is_fixed in gone if not is_fixed],
        remaining=sorted(remaining),
        new=list(new),
        vanished=[each for rows in judge.rows.values() if not rows.table.derived for each in rows.vanished(run.lang)],
        baseline=earlier,
    )


def _overlap(first: Finding, second: Finding) -> bool:
    return not (first.span and second.span) or (first.span[0] <= second.span[1] and second.span[0] <= first.span[1])


def _field_at(finding: Finding, read: list[TableRead]) -> str | None:
    places = {(at.file, at.sheet, at.column) for at in finding.locations}
    columns = (
        column for table in read for column in table.columns if (table.file, table.sheet, column.column) in places
    )
    return next((each.field for each in columns if each.field), None)


class _Judge:
    def __init__(self, earlier: Baseline, run: Run) -> None:
        self._earlier, self._run, self._ledger = earlier, run, account.ledger_entries(run)
        tables = run.book.tables
        self.rows = {name: SameRows(tables[name], rows, run) for name, rows in earlier.tables.items() if name in tables}
        self._lost = {name: {each.owner(each.earlier[row]) for row in each.lost} for name, each in self.rows.items()}
        self._claimed = Counter[tuple[str, str]]()
        before, now = earlier.parameters, run.settings.parameters
        self._changed = {name for name in before | now if before.get(name) != now.get(name)}

    def is_fixed(self, finding: Finding) -> bool:
        if finding.rule in INPUT_RULES:
            return self._is_mended_input(finding)
        check, same = self._run.book.checks.get(finding.rule), self.rows.get(finding.table or "")
        if not (check and same and check.table is same.table and finding.rows):
            return False
        is_there = same.matches.keys() >= set(finding.rows) and same.twins.isdisjoint(finding.rows)
        if not is_there or any(each.name in self._changed for each in _parameters(check)):
            return False
        passed = full(self._run.evaluator.passed(check), self._run.size(check.table))
        return all(passed[same.matches[row]] for row in finding.rows) and not self._has_lost_support(same, finding.rows)

    def _has_lost_support(self, same: SameRows, rows: list[int]) -> bool:
        """A point is judged by all its readings, and an element by all its values."""
        table = same.table
        owners = {same.owner(same.earlier[row]) for row in rows}
        return any(owners & self._lost.get(each.name, set()) for each in _supporting(table, self._run.book))

    def _is_mended_input(self, finding: Finding) -> bool:
        if finding.rule in (IDLE_WAIVER.id, UNCHECKED.id):
            return True
        same, field = self.rows.get(finding.table or ""), _field_at(finding, self._earlier.read)
        if finding.rule == BAD_CELL.id and same and field in same.table.quantities:
            # Such a finding does not say whose cell it was, so each needs one cell that was blank and now has a value.
            values = self._run.plain(same.table.quantities[field])
            filled = sum(
                same.earlier[old].get(field) is None and values[new] is not None for old, new in same.matches.items()
            )
            self._claimed[same.table.name, field] += 1
            return self._claimed[same.table.name, field] <= filled
        before, now = (_cells(each, finding.locations, "read") for each in (self._earlier.ledger, self._ledger))
        if finding.status == "undetermined" or finding.rule == BAD_CELL.id:
            unread = _cells(self._earlier.ledger, finding.locations, "unread")
            return now > before and (now - before) * 2 >= unread - _cells(self._ledger, finding.locations, "unread")
        return now >= max(before, 1) and not any(self._lost.values())


def _cells(ledger: list[LedgerEntry], places: list[Location], fate: str) -> int:
    return sum(
        each.cells
        for each in ledger
        if each.fate == fate and any(each.file == at.file and at.sheet in (None, each.sheet) for at in places)
    )


def _supporting(table: Table, book: RuleBook) -> Iterator[Table]:
    yield from (each for each in book.tables.values() if each.parent and table in (each, each.parent))
    yield from [table, *(each.table for each in table.derived)] if table.derived else []


def _parameters(check: Check) -> set[Quantity]:
    roots = filter(None, (check.when, check.require))
    pending = [each.quantity for root in roots for each in root.walk() if isinstance(each, nodes.Reference)]
    reached = set[Quantity]()
    while pending:
        if (quantity := pending.pop()) not in reached:
            reached.add(quantity)
            pending += nodes.inputs(quantity)
    return {each for each in reached if each.table is None}
