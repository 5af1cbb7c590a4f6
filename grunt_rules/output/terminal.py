"""Results as text. Users' words are printed as they are: never as markup, and never as control codes."""

import re
from collections import Counter
from collections.abc import Iterator, Sized

import numpy as np

from grunt_rules.core.arrays import part
from grunt_rules.engine.outcomes import Batch
from grunt_rules.engine.unknowns import Why
from grunt_rules.findings import account, documents, editions
from grunt_rules.findings.notation import lowered
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import Changes, ClassificationDocument, Finding, Note, OpenAxis, TableRead
from grunt_rules.findings.writing import missing_names, named, what_is_lacking
from grunt_rules.language.model import Quantity, RuleBook, Table
from grunt_rules.output import labels
from grunt_rules.text.bilingual import NOTHING, Text, abridged, counted, join, quoted, shortened

Line = tuple[Text | str, str]  # what to say, and in which style
BLANK: Line = "", ""
_SHOWN = {"error": 10, "warning": 5, "note": 2, "waived": 10}
_STYLES = {
    "error": "bold red",
    "warning": "bold yellow",
    "note": "bold",
    "waived": "bold",
    "nonconforming": "bold red",
    "incomplete": "bold yellow",
    "conforms": "bold green",
}
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_HOW_TO_CHOOSE = Text.same(" (--edition {edition})")
_MORE = Text("  … и ещё {n}; полный список даёт -o отчёт.xlsx", "  … and {n} more; -o report.xlsx lists them all")
# So that each part takes a screen at most; a report has everything.
_MOST_CHANGES, _MOST_OPEN, _MOST_NOTES, _MOST_TABLES = 10, 6, 12, 15
_LONGEST_HEADER = 46
_FEWEST_TO_SUM_UP = 3  # checks that wait for whole columns; fewer are clearer by their own titles


def harmless(text: str) -> str:
    return _CONTROL.sub("�", text)


def _indented(text: Text | str, style: str = "", depth: int = 1) -> Line:
    return Text.same("  " * depth) + text, style


def _hint(text: Text | str) -> list[Line]:
    """What to type stands on a line of its own."""
    return [_indented(text, "dim", 2)] if text else []


def _placed(finding: Finding, text: str) -> Text:
    return join(" — ", filter(None, [labels.place(finding.locations), text]))


def report(run: Run) -> Iterator[Line]:
    yield labels.VERDICTS[run.verdict] + ": " + labels.tally(run), _STYLES[run.verdict]
    yield from ((each, "bold") for each in labels.qualifications(run))
    yield labels.extent(run), ""
    yield labels.rule_tally(run), ""
    yield from ((notice, "dim") for notice in editions.notices(run, how=_HOW_TO_CHOOSE))
    inputs = run.input_findings()
    yield from _changes(run, run.changes) if run.changes else []
    for kind, most in _SHOWN.items():
        groups: dict[str, list[Finding]] = {}
        totals = Counter[str]()
        for finding in (each for each in inputs if labels.kind_of(each) == kind):
            groups.setdefault(finding.rule, []).append(finding)
            totals[finding.rule] += 1
        for batch in (each for each in run.batches if each.kind == kind):
            groups.setdefault(batch.check.family, []).extend(run.written(batch, most))
            totals[batch.check.family] += len(batch)
        for rule, findings in groups.items():
            yield from _group(rule, findings[:most], totals[rule])
    yield from _unchecked(run, [each for each in inputs if each.status == "undetermined"])
    yield from assumptions(run)
    yield from _read(run)
    yield from _notes(Text("Пропущено", "Passed over"), account.passed_over(run))


def _more(items: Sized, shown: int) -> list[Line]:
    return [(_MORE.format(n=len(items) - shown), "dim")] if len(items) > shown else []


def _changes(run: Run, changes: Changes) -> Iterator[Line]:
    yield BLANK
    yield labels.changes(changes), "bold"
    for title, found in (
        (Text("Исправлено", "Fixed"), changes.fixed),
        (Text("Исчезло без проверки", "Gone unchecked"), changes.unverified),
        (Text("Новое", "New"), [run.findings[index] for index in changes.new]),
        (Text("Осталось", "Remains"), [run.findings[index] for index in changes.remaining]),
    ):
        yield from (_indented(title + ": " + _placed(each, labels.headed(each))) for each in found[:_MOST_CHANGES])
        yield from _more(found, _MOST_CHANGES)
    yield from (_indented(labels.VANISHED + f": {each.subject}") for each in changes.vanished[:_MOST_CHANGES])
    yield from _more(changes.vanished, _MOST_CHANGES)


def assumptions(run: Run) -> Iterator[Line]:
    caveats = dict.fromkeys(each.message for each in run.caveats)
    return _notes(Text("Допущения", "Assumptions"), account.assumptions(run) + [Note(message=text) for text in caveats])


def _group(rule: str, findings: list[Finding], total: int) -> Iterator[Line]:
    first = findings[0]
    yield BLANK
    yield (
        labels.KINDS[labels.kind_of(first)] + f": {first.heading} ({total})",
        _STYLES[labels.kind_of(first)],
    )
    cited = " · ".join(filter(None, [first.citation, rule]))
    yield Text("Требование: ", "Requirement: ") + lowered(Text.same(first.title)) + f" — {cited}", "dim"
    for finding in findings:
        yield _indented(_placed(finding, finding.message))
        yield from _hint(finding.hint)
        if finding.waived:
            yield _indented(Text("причина исключения: ", "the reason given: ") + finding.waived, depth=2)
    if total > len(findings):
        yield _MORE.format(n=total - len(findings)), "dim"
    for caveat in dict.fromkeys(each for finding in findings for each in finding.caveats):
        yield _indented(f"[{caveat}]", "dim")


def _unchecked(run: Run, doubts: list[Finding]) -> Iterator[Line]:
    """A few lines a table that say what to add, however many rules wait for it."""
    batches = [each for each in run.batches if each.kind == "undetermined"]
    if not batches and not doubts:
        return
    yield BLANK
    yield Text("Не удалось проверить", "Could not be checked"), "bold"
    for finding in doubts:
        yield _indented(_placed(finding, finding.message))
        yield from _hint(finding.hint)
    wanted = documents.wanted(run)
    for each in wanted:
        yield _indented(each.sentence)
        if not each.is_absent:
            yield _indented(Text("не хватает: ", "it lacks: ") + join(", ", map(named, each.fields)), depth=2)
    for name in dict.fromkeys(each.table.name for each in wanted):
        how = Text(
            "бланки документов: grunt template {name} -o ФАЙЛ.xlsx",
            "blank documents: grunt template {name} -o FILE.xlsx",
        )
        yield _indented(how.format(name=name), "dim", 2)
    by_table: dict[Table, list[Batch]] = {}
    for batch in (each for each in batches if not documents.waits_only_for_documents(each)):
        by_table.setdefault(batch.check.table.parent or batch.check.table, []).append(batch)
    for table, waiting in by_table.items():
        absent = [
            each for each in waiting if missing_names(each.causes) and len(each.rows) == run.size(each.check.table)
        ]
        if len(absent) < _FEWEST_TO_SUM_UP:
            absent = []
        rest = [each for each in waiting if not any(each is other for other in absent)]
        elsewhere = {field.name for each in wanted if each.table is table for field in each.fields}
        yield from _absent_fields(table, absent, elsewhere) if absent else []
        said = list(dict.fromkeys(_open_check(run, batch) for batch in rest))  # a family's checks share a title
        yield from map(_indented, said[:_MOST_OPEN])
        yield from _more(said, _MOST_OPEN)


def _open_check(run: Run, batch: Batch) -> Text:
    count = counted(len(batch.rows), "строка|строки|строк", "row|rows")
    said = quoted(batch.check.title) + ", " + count + " — " + what_is_lacking(batch.causes)
    return join(" — ", filter(None, [_sheets(run, batch), said]))


def _sheets(run: Run, batch: Batch) -> Text:
    origins = (
        run.data.origins[each] for each in np.unique(part(run.evaluator.table(batch.check.table).origin, batch.rows))
    )
    return abridged(dict.fromkeys(filter(None, map(labels.sheet, origins))), 2, "; ")


def _absent_fields(table: Table, batches: list[Batch], told: set[str]) -> Iterator[Line]:
    """Checks that wait for whole columns. The fields in `told` were asked for with their document."""
    causes = (cause for each in batches for cause in each.causes if cause.why is Why.MISSING)
    lacking = dict.fromkeys(each.subject for each in causes if each.subject and each.subject.name not in told)
    titles = dict.fromkeys(quoted(lowered(each.check.title)) for each in batches)
    yield _indented(table.label + ": " + abridged(titles, 3))
    yield _indented(Text("не хватает: ", "lacking: ") + join(", ", dict.fromkeys(map(named, lacking))), depth=2)
    if example := next((each for each in lacking if isinstance(each, Quantity) and each.name in table.fields), None):
        how = Text(
            "их можно задать в таблице, в grunt.toml или так: --set {table}.{field}=…",
            "give them in the table, in grunt.toml, or as --set {table}.{field}=…",
        )
        yield from _hint(how.format(table=table.name, field=example.name))


def _notes(title: Text, notes: list[Note]) -> Iterator[Line]:
    by_message: dict[str, list[Note]] = {}
    for note in notes:
        by_message.setdefault(note.message, []).append(note)
    yield from [BLANK, (title, "bold")] if notes else []
    for message, alike in list(by_message.items())[:_MOST_NOTES]:
        where = labels.place([each for note in alike for each in note.locations if each.file])
        yield _indented(join(" — ", filter(None, [where, message])))
        yield from _hint(alike[0].hint)
    yield from _more(by_message, _MOST_NOTES)


def _read(run: Run) -> Iterator[Line]:
    readings = account.readings(run)
    yield BLANK
    yield Text("Прочитано", "Read"), "bold"
    seen: set[tuple[object, ...]] = set()
    for reading in readings[:_MOST_TABLES]:
        where = labels.sheet(reading)
        joined = Text(", присоединено по номеру", ", joined by id") if reading.joined else NOTHING
        rows = Text("строки {lines}", "rows {lines}").format(lines=reading.lines)
        yield _indented(
            where + " — " + labels.table_name(run, reading.table) + ", " + rows + f" ({reading.rows})" + joined
        )
        layout = tuple(sorted((each.header, each.field or "") for each in reading.columns))
        if layout not in seen:
            seen.add(layout)
            yield from _columns(run, reading)
    yield from _more(readings, _MOST_TABLES)


def _columns(run: Run, reading: TableRead) -> Iterator[Line]:
    by_field: dict[str, list[str]] = {}
    for each in reading.columns:
        if each.field and each.header != each.field:
            by_field.setdefault(each.field, []).append(each.column)
    if by_field:
        ranges = (
            Text.same(f"{found[0]}{f'–{found[-1]}' if len(found) > 1 else ''} → ")
            + labels.field_name(run, reading.table, field)
            for field, found in by_field.items()
        )
        yield _indented(join("; ", ranges), "dim", 2)
    unread = [each for each in reading.columns if each.field is None]
    for comment, count in Counter(each.comment for each in unread if each.comment).most_common(4):
        columns = [each.column for each in unread if each.comment == comment]
        yield _indented(f"{columns[0]}{f'…{columns[-1]} ({count})' if count > 1 else ''}: {comment}", "dim", 2)
    if strange := [each for each in unread if not (each.comment or each.nearest)]:
        named = (Text.same(f"{each.column} ") + quoted(shortened(each.header, _LONGEST_HEADER)) for each in strange)
        yield _indented(Text("без правил: ", "with no rule: ") + abridged(named, 8), "dim", 2)


def classification(document: ClassificationDocument, book: RuleBook) -> Iterator[Line]:
    ranks = book.terms["ranks"].by_id
    if document.name:
        yield document.name[0].upper() + document.name[1:], "bold"
    else:
        yield Text("По этим данным грунт назвать нельзя", "These values do not name a soil"), "bold yellow"
    for edition, name in document.other_editions.items():
        yield Text("По редакции {edition}: ", "By edition {edition}: ").format(edition=edition) + (name or "—"), ""
    yield from ((notice, "dim") for notice in document.notices)
    of_a_whole_table = {check.id for check in book.checks.values() if check.once}
    for finding in (each for each in document.findings if each.status == "fail" and each.rule not in of_a_whole_table):
        yield _indented(labels.KINDS[finding.severity] + ": " + labels.headed(finding), _STYLES[finding.severity])
    yield from [BLANK] if document.terms else []
    said = set(document.assumptions)
    for term in document.terms:
        about = lowered(Text.same(term.label))
        rank = ranks[term.rank].label if term.rank else about
        if not term.value and not about.ru.endswith((rank.ru, rank.en)) and term.term not in (document.name or ""):
            rank += Text.same(" (") + about + ")"
        reasons = "; ".join(filter(None, [term.value, term.interval] if term.value else []))
        yield _indented(rank + f": {term.term}" + (f" — {reasons}" if reasons else "") + f" ({term.citation})")
        yield from (_indented(f"[{caveat}]", "dim", 2) for caveat in term.caveats if caveat not in said)
        said.update(term.caveats)
    for title, lines in (
        (Text("Расчёт", "Calculation"), document.calculation),
        (Text("Допущения", "Assumptions"), document.assumptions),
        (
            Text("Что ещё можно определить", "What else could be measured"),
            [_open_axis(each, book) for each in document.open_axes],
        ),
    ):
        yield from [BLANK, (title, "bold"), *map(_indented, lines)] if lines else []


def _open_axis(axis: OpenAxis, book: RuleBook) -> Text:
    def to_type(names: list[str]) -> Text:
        return join(", ", (labels.title_of(book, name) + f" ({name}=…)" for name in names))

    instead = Text("; или сразу {fields}", "; or directly {fields}").format(fields=to_type(axis.instead))
    return Text.same(f"{axis.label}: ") + to_type(axis.missing) + (instead if axis.instead else NOTHING)


def names(run: Run, table: Table) -> Iterator[Line]:
    assert table.naming
    key = run.plain(table.quantities[table.key]) if table.key else []
    for row, name in enumerate(run.plain(table.naming)):
        yield (
            Text.same(f"{key[row] or row + 1}\t".expandtabs(12))
            + (name or Text("не хватает данных", "not enough data")),
            "",
        )
