"""A finding written out: its subject, its words and its cells. Done only for findings that are shown."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from grunt_rules.config.settings import Waiver
from grunt_rules.core.arrays import part, take
from grunt_rules.core.function import Array, is_unknown
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.engine.outcomes import Batch
from grunt_rules.engine.unknowns import Cause, Why
from grunt_rules.findings import places
from grunt_rules.findings.calculation import Trace
from grunt_rules.findings.notation import Display, caveats, citation, clause, lowered, with_symbol
from grunt_rules.findings.schema import Finding, Location
from grunt_rules.findings.shortfalls import describe
from grunt_rules.formats.page import Origin
from grunt_rules.language import nodes
from grunt_rules.language.model import NO, Check, Quantity, Table
from grunt_rules.recognition.remarks import Remark
from grunt_rules.text.bilingual import NOTHING, Lang, Text, counted, join, spans

_MOST_ROWS_QUOTED = 6  # more make a message unreadable; the finding still points at the cells of all
_MOST_NAMED, _ROWS_SEARCHED = 4, 5000  # of the points or samples that a long stretch is said to be of


class Gist(NamedTuple):
    subject: Text
    found: Text
    allowed: Text
    locations: list[places.Place]


def location(origin: Origin, line: int | None = None) -> Location:
    return Location(**places.at_lines(origin, [line])[0])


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
        heading=remark.rule.fault(lang),
        found=remark.text(lang),
        hint=remark.hint(lang),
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


def message(subject: Text, found: Text, allowed: Text) -> Text:
    return join(": ", filter(None, [subject, join("; ", filter(None, [found, allowed]))]))


def message_of_row(check: Check, display: Display) -> Text:
    """Of a failure that takes up one row."""
    return message(_subject_of_row(check, display), *describe(check.require, display))


def _is_about_a_whole_test(check: Check) -> bool:
    """Rather than about the step that stands for it."""
    return check.once and bool(check.table.steps_of)


def _subject_of_row(check: Check, display: Display) -> Text:
    whole = _identity(display, check.table, check.once_per) if _is_about_a_whole_test(check) else NOTHING
    return whole or _identity(display, check.table)


def gist(evaluator: Evaluator, batch: Batch, index: int, trace: Trace) -> Gist:
    """What a list of findings shows. How the value came about is left in `trace`."""
    check, rows = batch.check, batch.rows_of(index)
    if batch.status != "fail":
        subject = _extent(evaluator, check.table, rows)
        return Gist(subject, what_is_lacking(batch.causes), NOTHING, places.of_gaps(evaluator, batch))
    display = Display(evaluator, _worst(evaluator, check, rows))
    trace.follow(check.require, display)
    found, allowed = describe(check.require, display)
    if batch.judged:
        cells = places.of_fields(evaluator, places.fields_at_fault(check, trace), display.rows)
        subject = _whole_column(display, check.table, rows, batch.judged[index])
        return Gist(subject, found, allowed, cells or places.of_rows(evaluator, check.table, display.rows))
    if len(rows) > 1 and allowed:
        found = found + " (" + _point(display, check) + ")"
    cells = places.of_fields(evaluator, places.fields_at_fault(check, trace), rows)
    subject = _subject(evaluator, check.table, rows)
    if check.once_per and len(rows) > 1 and (named := identify(evaluator, check.table, int(rows[0]), check.once_per)):
        subject = named + " (" + _row_count(len(rows)) + ")"
        if check.lists_rows:
            subject, (found, allowed) = named, _row_after_row(evaluator, check, rows)
    elif _is_about_a_whole_test(check):
        subject = _subject_of_row(check, display)
    return Gist(subject, found, allowed, cells or places.of_rows(evaluator, check.table, rows))


def _whole_column(display: Display, table: Table, rows: Array, judged: int) -> Text:
    lines = spans(np.unique(part(display.evaluator.table(table).line, rows)).tolist(), _MOST_ROWS_QUOTED)
    example = _identity(display, table)
    return Text(
        "нарушено в большинстве строк ({count} из {judged}: {lines}), проверьте весь столбец и его заголовок{example}",
        "this fails in most rows ({count} of {judged}: {lines}), so check the whole column and its header{example}",
    ).format(
        count=len(rows),
        judged=judged,
        lines=lines,
        example=Text("; например, ", "; for example, ") + example if example else NOTHING,
    )


def _row_after_row(evaluator: Evaluator, check: Check, rows: Array) -> tuple[Text, Text]:
    """What was found in each row, and what is allowed if that is the same for all. Like rows are said together."""
    rest = [name for name in check.table.identity if name not in check.once_per]
    rest = [name for name in rest if name == check.table.key] or rest  # a sample needs no borehole and depth
    alike: dict[tuple[Text, Text], list[Text]] = {}
    for row in rows[:_MOST_ROWS_QUOTED].tolist():
        display = Display(evaluator, row)
        named = join(", ", filter(None, (_brief_mention(display, check.table.quantities[name]) for name in rest)))
        alike.setdefault(describe(check.require, display), []).append(named)
    limits = {allowed for _, allowed in alike}
    shared = limits.pop() if len(limits) == 1 else NOTHING
    parts = [
        join(" — ", filter(None, [join(", ", filter(None, names)), found]))
        + (NOTHING if shared or not allowed else Text.same(", ") + allowed)
        for (found, allowed), names in alike.items()
    ]
    if len(rows) > _MOST_ROWS_QUOTED:
        parts.append(Text("и ещё ", "and another ") + _row_count(len(rows) - _MOST_ROWS_QUOTED))
    return join("; ", parts), shared


def words_of_row(check: Check, display: Display) -> tuple[list[Text], Trace]:
    """Of a failure that takes up one row: the words that `finding` takes, and how its value came about."""
    (trace := Trace()).follow(check.require, display)
    return _words(_subject_of_row(check, display), *describe(check.require, display), trace), trace


def _words(subject: Text, found: Text, allowed: Text, trace: Trace) -> list[Text]:
    return [message(subject, found, allowed), subject, found, allowed, *trace.steps.values()]


def write(evaluator: Evaluator, batch: Batch, index: int) -> Finding:
    subject, found, allowed, locations = gist(evaluator, batch, index, trace := Trace())
    words = [each(evaluator.lang) for each in _words(subject, found, allowed, trace)]
    sources = [
        each
        for quantity, display in trace.cells.items()
        for each in places.of_fields(evaluator, [quantity], display.rows)
    ]
    return finding(evaluator, batch, index, words, trace, locations, sources)


def finding(
    evaluator: Evaluator,
    batch: Batch,
    index: int,
    words: Sequence[str],
    trace: Trace,
    locations: list[places.Place],
    sources: list[places.Place],
) -> Finding:
    check, rows, lang = batch.check, batch.rows_of(index), evaluator.lang
    is_keyed = batch.status == "fail" and not batch.judged and (check.table.parent or check.once_per or not check.once)
    message, subject, found, allowed, *calculation = words
    return Finding(
        **heading(batch, lang),
        message=message,
        missing=missing_names(batch.causes),
        locations=[Location(**each) for each in locations],
        title=check.title(lang),
        heading=_what_is_wrong(check, batch.status)(lang),
        citation=citation(check.source)(lang),
        subject=subject,
        found=found,
        allowed=allowed,
        calculation=calculation,
        sources=[Location(**each) for each in sources],
        caveats=[each(lang) for each in dict.fromkeys([*caveats(check.source), *trace.caveats])],
        advice=check.advice(lang),
        key=_key(evaluator, check, int(rows[0])) if is_keyed else [],
        span=_span(evaluator, check.table, rows) if batch.status == "fail" and check.table.along else None,
        rows=rows.tolist(),
    )


def _what_is_wrong(check: Check, status: str) -> Text:
    if status != "fail":
        return Text("Не проверено: ", "Not checked: ") + lowered(check.title)
    return check.fault or Text("Не выполнено требование: ", "Requirement not met: ") + lowered(check.title)


def _key(evaluator: Evaluator, check: Check, row: int) -> list[str]:
    display, table = Display(evaluator, row), check.table
    names = check.once_per if check.lists_rows else table.identity
    quantities = (table.quantities[name] for name in names if name != table.along)
    return [display.plain(take(evaluator.value(each), row), each.type, 6).en for each in quantities]


def _span(evaluator: Evaluator, table: Table, rows: Array) -> tuple[float, float] | None:
    values = part(evaluator.value(table.quantities[table.along]), rows) if table.along else np.array([np.nan])
    return None if np.isnan(values).all() else (round(float(np.nanmin(values)), 9), round(float(np.nanmax(values)), 9))


def missing_names(causes: tuple[Cause, ...]) -> list[str]:
    return [cause.subject.name for cause in causes if cause.why is Why.MISSING and cause.subject]


def named(subject: Quantity | Table) -> Text:
    return lowered(with_symbol(subject) if isinstance(subject, Quantity) else subject.label or Text.same(subject.name))


def what_is_lacking(causes: tuple[Cause, ...]) -> Text:
    subjects = join(", ", dict.fromkeys(named(cause.subject) for cause in causes if cause.subject))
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
    value = display.of(display.evaluator.value(quantity))
    if is_unknown(value):
        return NOTHING
    shown = display.amount(value, quantity.type, 6) if value.dtype.kind == "f" else display.plain(value, quantity.type)
    return lowered(quantity.title) + " " + shown


def _brief_mention(display: Display, quantity: Quantity) -> Text:
    """A term says what it is without its field's name."""
    value = display.of(display.evaluator.value(quantity))
    is_term = quantity.type.terms and not is_unknown(value)
    return display.amount(value, quantity.type) if is_term else _mention(display, quantity)


def _point(display: Display, check: Check) -> Text:
    """Which row of a stretch the figures are for."""
    table = check.table
    names = [name for name in table.identity if name not in check.once_per] or table.identity
    mention = _mention(display, table.quantities[table.along or names[0]]) if names else NOTHING
    return mention or Text("первая из строк", "the first of the rows")


def identify(evaluator: Evaluator, table: Table, row: int, names: list[str] | None = None) -> Text:
    return _identity(Display(evaluator, row), table, names)


def _identity(display: Display, table: Table, names: list[str] | None = None) -> Text:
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
    values = dict.fromkeys(part(evaluator.value(key), rows[:_ROWS_SEARCHED]).tolist())
    firsts = [Display(evaluator, 0).plain(value, key.type) for value in list(values)[:_MOST_NAMED]]
    names = join(", ", firsts) + ("…" if len(values) > _MOST_NAMED else "")
    return lowered(key.title) + " " + names + " (" + _row_count(len(rows)) + ")"
