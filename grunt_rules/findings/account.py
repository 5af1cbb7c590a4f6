"""What a run says of itself: what it read, passed over and assumed, and the whole as one document."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from grunt_rules.config.resources import VERSION
from grunt_rules.core.arrays import rows_where
from grunt_rules.core.function import Array
from grunt_rules.dataset import ledger
from grunt_rules.dataset.submission import Reading
from grunt_rules.findings import documents, schema, writing
from grunt_rules.findings.editions import notices
from grunt_rules.findings.run import Run
from grunt_rules.language.model import YES, Quantity, Table
from grunt_rules.recognition.remarks import ColumnReading, Remark
from grunt_rules.text.bilingual import Text, counted, spans


def assumed(run: Run, table: Table) -> Iterator[tuple[Quantity, Array]]:
    for quantity in table.quantities.values():
        if quantity.is_assumption:
            rows = rows_where(run.evaluator.value(quantity) == YES, run.evaluator.table(table).size)
            if len(rows):
                yield quantity, rows


def assumptions(run: Run) -> list[schema.Note]:
    notes = [_note(run, remark) for remark in run.data.assumptions]
    for table in run.tables:
        for quantity, rows in assumed(run, table):
            message = quantity.label + " (" + counted(len(rows), "строка|строки|строк", "row|rows") + ")"
            notes.append(schema.Note(message=message(run.lang)))
    return notes


def passed_over(run: Run, with_transient: bool = True) -> list[schema.Note]:
    """What was left alone for a good reason. The unread is among the findings."""
    entries = (each for each in run.data.ledger if each.fate not in ("read", "unread") and not each.is_routine)
    listed = ledger.condensed(each for each in entries if with_transient or not each.is_transient)
    remarks = [Remark(each.origin, ledger.described(each)) for each in listed] + run.data.passed_over
    return [_note(run, remark) for remark in remarks]


def ledger_entries(run: Run) -> list[schema.LedgerEntry]:
    return [
        schema.LedgerEntry(
            file=each.origin.file,
            sheet=each.origin.sheet,
            area=each.area,
            cells=each.cells,
            fate=each.fate,
            reason=each.why(run.lang),
        )
        for each in ledger.condensed(each for each in run.data.ledger if not each.is_transient)
    ]


def _note(run: Run, remark: Remark) -> schema.Note:
    place = writing.location(remark.origin, remark.line)
    return schema.Note(message=remark.text(run.lang), locations=[place], hint=remark.hint(run.lang))


def readings(run: Run) -> list[schema.TableRead]:
    """Tables of one layout in one sheet or file, such as a rig file's soundings, are told as one."""
    alike: dict[object, list[Reading]] = {}
    for reading in run.data.readings:
        alike.setdefault((reading.origin, reading.table, reading.joined, *reading.columns), []).append(reading)
    return [
        schema.TableRead(
            file=first.origin.file,
            sheet=first.origin.sheet,
            table=first.table,
            rows=sum(len(each.lines) for each in (first, *rest)),
            lines=spans(np.unique(np.concatenate([each.lines for each in (first, *rest)])).tolist())(run.lang),
            joined=first.joined,
            evidence=first.grounds.evidence(run.lang),
            area=", ".join(dict.fromkeys(filter(None, (each.grounds.area for each in (first, *rest))))),
            turned=first.grounds.is_turned,
            header_rows=first.grounds.header_rows,
            pinned=first.grounds.is_pinned,
            runner_up=first.grounds.runner_up,
            margin=first.grounds.margin,
            columns=[_column(each, run) for each in first.columns],
        )
        for first, *rest in alike.values()
    ]


def _column(reading: ColumnReading, run: Run) -> schema.ColumnRead:
    worded = {key: each(run.lang) for key, each in vars(reading).items() if isinstance(each, Text)}
    return schema.ColumnRead.model_validate(vars(reading) | worded)


def document(run: Run) -> dict[str, Any]:
    # Rows go in past pydantic, which would visit each of their cells.
    whole = without_rows(run) | {"tables": {table.name: run.records(table) for table in run.tables}}
    return whole | {"digest": schema.digest_of(whole)}


def without_rows(run: Run) -> dict[str, Any]:
    result = schema.ResultDocument(
        release=VERSION,
        edition=run.book.edition,
        lang=run.lang,
        verdict=run.verdict,
        notices=notices(run),
        inputs=[schema.Input(path=path, sha256=digest) for path, digest in run.data.hashes.items()],
        packs=[schema.PackStamp(id=pack.id, sha256=pack.sha256) for pack in run.book.packs],
        findings=run.findings,
        rules=[
            schema.RuleCount(
                rule=each.check.id,
                passed=each.passed,
                failed=each.failed,
                undetermined=each.undetermined,
                not_applicable=each.not_applicable,
            )
            for each in run.outcomes
            if each.check.table in run.tables
        ],
        read=readings(run),
        passed_over=passed_over(run, with_transient=False),
        ledger=ledger_entries(run),
        missing_documents=[
            schema.MissingDocument(
                document=each.document.id,
                table=each.table.name,
                message=each.sentence(run.lang),
                rules=each.rules,
                fields=[field.name for field in each.fields],
            )
            for each in documents.wanted(run)
        ],
        assumptions=assumptions(run),
        caveats=run.caveats,
        settings=run.settings,
        since=run.changes,
        tables={},
    )
    return result.model_dump(mode="json")
