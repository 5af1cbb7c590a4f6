"""A finding written out: its subject, its words and its cells. Done only for findings that are shown."""

from typing import Any

import numpy as np

from grunt_rules.config.settings import Waiver
from grunt_rules.core.arrays import part, take
from grunt_rules.core.function import Array, is_unknown
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.engine.outcomes import Batch
from grunt_rules.engine.unknowns import Cause, Why
from grunt_rules.findings.calculation import Trace
from grunt_rules.findings.notation import Display, caveats, citation, clause, lowered
from grunt_rules.findings.schema import Finding, Location
from grunt_rules.findings.shortfalls import describe
from grunt_rules.formats.page import Origin
from grunt_rules.language import nodes
from grunt_rules.language.model import NO, Check, Quantity, Table
from grunt_rules.recognition.remarks import Remark
from grunt_rules.text.bilingual import NOTHING, Lang, Text, abridged, counted, join


def location(origin: Origin, line: int | None = None) -> Location:
    return Location(file=origin.file, sheet=origin.sheet, row=line or None, column=origin.column)


def from_remark(remark: Remark, waiver: Waiver | None, lang: Lang) -> Finding:
    assert remark.rule
    return Finding(
        rule=remark.rule.id,
        standard="",
        clause="",
        basis="practice",
        status=remark.rule.status,
        severity=remark.rule.severity,
        table=remark.table,
        message=remark.text(lang),
        missing=[],
        locations=[location(remark.origin, remark.line)],
        title=remark.rule.title(lang),
        found=remark.text(lang),
        waived=waiver.reason if waiver else None,
        key=[remark.key] if remark.key else [],
    )


def heading(batch: Batch, lang: Lang) -> dict[str, Any]:
    """What all the findings of a batch have in common."""
    check = batch.check
    return {
        "rule": check.id,
        "standard": check.source.pack.standard(lang),
        "clause": clause(check.source)(lang),
        "basis": check.source.basis,
        "status": batch.status,
        "severity": check.severity,
        "table": check.table.name,
        "waived": batch.waiver.reason if batch.waiver else None,
    }


def write(evaluator: Evaluator, batch: Batch, index: int) -> Finding:
    check, rows, lang = batch.check, batch.rows_of(index), evaluator.lang
    trace, allowed = Trace(), NOTHING
    if batch.status == "fail":
        display = Display(evaluator, _worst(evaluator, check, rows))
        trace.follow(check.require, display)
        found, allowed = describe(check.require, display)
        if len(rows) > 1 and allowed:
            found = found + " (" + _point(display, check.table) + ")"
        subject = _subject(evaluator, check.table, rows)
        locations = _cells(evaluator, check, trace, rows)
    else:
        found, subject = what_is_lacking(batch.causes), _extent(evaluator, check.table, rows)
        locations = _gaps(evaluator, batch)
    sources = [
        each for quantity, row in trace.cells.items() for each in _of_field(evaluator, quantity, np.array([row]))
    ]
    return Finding(
        **heading(batch, lang),
        message=join(": ", filter(None, [subject, join("; ", filter(None, [found, allowed]))]))(lang),
        missing=missing_names(batch.causes),
        locations=locations,
        title=check.title(lang),
        citation=citation(check.source)(lang),
        subject=subject(lang),
        found=found(lang),
        allowed=allowed(lang),
        calculation=[step(lang) for step in trace.steps.values()],
        sources=sources,
        caveats=[each(lang) for each in dict.fromkeys([*caveats(check.source), *trace.caveats])],
        advice=check.advice(lang),
        key=_key(evaluator, check.table, int(rows[0]))
        if batch.status == "fail" and (check.table.parent or not check.once)
        else [],
        span=_span(evaluator, check.table, rows) if batch.status == "fail" else None,
        rows=rows.tolist(),
    )


def _key(evaluator: Evaluator, table: Table, row: int) -> list[str]:
    display = Display(evaluator, row)
    quantities = (table.quantities[name] for name in table.identity if name != table.along)
    return [display.plain(take(evaluator.value(each), row), each.type, 6).en for each in quantities]


def _span(evaluator: Evaluator, table: Table, rows: Array) -> tuple[float, float] | None:
    values = part(evaluator.value(table.quantities[table.along]), rows) if table.along else np.array([np.nan])
    return None if np.isnan(values).all() else (round(float(np.nanmin(values)), 9), round(float(np.nanmax(values)), 9))


def missing_names(causes: tuple[Cause, ...]) -> list[str]:
    return [cause.subject.name for cause in causes if cause.why is Why.MISSING and cause.subject]


def what_is_lacking(causes: tuple[Cause, ...]) -> Text:
    def named(subject: Quantity | Table) -> Text:
        return lowered(subject.label) + f" ({subject.name})" if subject.label else Text.same(subject.name)

    subjects = join(", ", (named(cause.subject) for cause in causes if cause.subject))
    if causes and causes[0].why is Why.MISSING:
        return Text("нет данных: ", "not given: ") + subjects
    if subjects:
        return Text("при этих данных не определяется: ", "cannot be worked out from these data: ") + subjects
    return Text("по этим данным проверить нельзя", "these data do not let it be checked")


def _worst(evaluator: Evaluator, check: Check, rows: Array) -> int:
    """Of a stretch, the row that is furthest from its limits."""
    tests = (node for node in check.require.walk() if isinstance(node, nodes.Within))
    test = check.require if isinstance(check.require, nodes.Within) else None
    if len(rows) > 1 and test is None and not any(isinstance(node, nodes.Across) for node in check.require.walk()):
        test = next((each for each in tests if take(evaluator.column(each), rows[0]) == NO), None)
    if test is None or len(rows) == 1:
        return int(rows[0])
    values, excess = part(evaluator.column(test.value), rows), np.zeros(len(rows))
    for end, sign in ((test.low, -1), (test.high, 1)):
        if end:
            limit = part(evaluator.column(end), rows) * end.type.unit.factor(test.value.type.unit)
            excess = np.fmax(excess, sign * (values - limit))
    return int(rows[excess.argmax()])


def _mention(display: Display, quantity: Quantity) -> Text:
    value = np.asarray(take(display.evaluator.value(quantity), display.row))
    if is_unknown(value):
        return NOTHING
    shown = display.amount(value, quantity.type, 6) if value.dtype.kind == "f" else display.plain(value, quantity.type)
    return lowered(quantity.title) + " " + shown


def _point(display: Display, table: Table) -> Text:
    """Which row of a stretch the figures are for."""
    mention = _mention(display, table.quantities[table.along or table.identity[0]]) if table.identity else NOTHING
    return mention or Text("первая из строк", "the first of the rows")


def identify(evaluator: Evaluator, table: Table, row: int, names: list[str] | None = None) -> Text:
    display = Display(evaluator, row)
    return join(", ", filter(None, (_mention(display, table.quantities[name]) for name in names or table.identity)))


def _subject(evaluator: Evaluator, table: Table, rows: Array) -> Text:
    if len(rows) == 1:
        return identify(evaluator, table, int(rows[0]))
    if not (table.parent and table.along):
        return _extent(evaluator, table, rows)
    along, display = table.quantities[table.along], Display(evaluator, int(rows[0]))
    first, last = _span(evaluator, table, rows) or (np.nan, np.nan)
    stretch = (
        lowered(along.title) + " " + display.plain(first, along.type, 6) + "–" + display.amount(last, along.type, 6)
    )
    owner = identify(evaluator, table, int(rows[0]), table.identity[:1])
    return join(", ", filter(None, [owner, stretch])) + " (" + _row_count(len(rows)) + ")"


def _row_count(count: int) -> Text:
    return counted(count, "строка|строки|строк", "row|rows")


def _extent(evaluator: Evaluator, table: Table, rows: Array) -> Text:
    if len(rows) == 1:
        return identify(evaluator, table, int(rows[0]))
    key = table.quantities[table.identity[0]] if table.identity else None
    if len(rows) == evaluator.table(table).size or key is None:
        return lowered(table.label) + ", " + _row_count(len(rows))
    values = dict.fromkeys(part(evaluator.value(key), rows[:5000]).tolist())
    names = abridged([Display(evaluator, 0).plain(value, key.type) for value in list(values)[:4]], 4)
    return lowered(key.title) + " " + names + ("…" if len(values) > 4 else "") + " (" + _row_count(len(rows)) + ")"


def _located(evaluator: Evaluator, origins: Array, lines: Array) -> list[Location]:
    pairs = dict.fromkeys(zip(origins.tolist(), lines.tolist(), strict=True))
    return [location(evaluator.data.origins[origin], line) for origin, line in pairs if origin]


def _of_field(evaluator: Evaluator, quantity: Quantity, rows: Array) -> list[Location]:
    found = []
    for column in evaluator.columns(quantity):
        filled = rows[~is_unknown(part(column.values, rows))] if len(evaluator.columns(quantity)) > 1 else rows
        found += _located(evaluator, part(column.origin, filled), part(column.line, filled))
    return found


def _of_rows(evaluator: Evaluator, table: Table, rows: Array) -> list[Location]:
    data = evaluator.table(table)
    return _located(evaluator, part(data.origin, rows), part(data.line, rows))


def _cells(evaluator: Evaluator, check: Check, trace: Trace, rows: Array) -> list[Location]:
    """The cells to look at: the one that the rule is about, or else those that its value was computed from."""
    table = check.table
    own = [quantity for quantity in trace.cells if quantity.table is table]
    roots = list(check.require.walk())
    direct = [
        node.quantity
        for node in [*roots, *(check.when.walk() if check.when else [])]
        if isinstance(node, nodes.Reference)
    ]
    if any(isinstance(node, nodes.NameTest) for node in roots):
        direct = own[:1]
    chosen = [quantity for quantity in own if quantity in direct] or own
    found = [each for quantity in chosen for each in _of_field(evaluator, quantity, rows)]
    return found or _of_rows(evaluator, table, rows)


def _gaps(evaluator: Evaluator, batch: Batch) -> list[Location]:
    """The blank cells; for a column that is not there at all, the first row of each sheet that lacks it."""
    table, rows = batch.check.table, batch.rows
    blank = [
        cause.subject for cause in batch.causes if isinstance(cause.subject, Quantity) and cause.subject.table is table
    ]
    found = [each for quantity in blank for each in _of_field(evaluator, quantity, rows)]
    _, firsts = np.unique(part(evaluator.table(table).origin, rows), return_index=True)
    return found or _of_rows(evaluator, table, rows[firsts])
