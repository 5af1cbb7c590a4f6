"""One run of the rules over a submission, and its result document."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from grunt_rules import documents
from grunt_rules.core.function import Array, is_unknown
from grunt_rules.data import Reading, Remark, Submission
from grunt_rules.documents import Finding, Verdict
from grunt_rules.engine import findings
from grunt_rules.engine.display import as_date, caveats
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.engine.operations import TRUE, full, is_absent, rows_where
from grunt_rules.engine.outcomes import Batch, Outcome, judge
from grunt_rules.language import nodes
from grunt_rules.language.model import FIRST_TERM, NO, YES, Kind, Pack, Quantity, RuleBook, Source, Table
from grunt_rules.terms import Vocabulary
from grunt_rules.text import Lang, Text, counted, quoted, spans

SEVERITIES = ("error", "warning", "note")


class Run:
    def __init__(self, book: RuleBook, data: Submission, lang: Lang) -> None:
        self.book, self.data, self.lang = book, data, lang
        self.evaluator = Evaluator(book, data, lang)

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return [judge(self.evaluator, check) for check in self.book.checks.values()]

    @cached_property
    def batches(self) -> list[Batch]:
        """Failures first, the gravest of them first."""
        batches = [batch for outcome in self.outcomes for batch in outcome.batches]
        return sorted(batches, key=lambda each: (each.status != "fail", SEVERITIES.index(each.check.severity)))

    @cached_property
    def tables(self) -> list[Table]:
        return [table for table in self.book.tables.values() if self.evaluator.table(table).size and self.shown(table)]

    @staticmethod
    def shown(table: Table) -> list[Quantity]:
        return [each for each in table.quantities.values() if each.shown and each.type.kind is not Kind.DISTRIBUTION]

    @cached_property
    def counts(self) -> Counter[str]:
        """Findings by severity, with the undetermined ones apart."""
        counts = Counter[str]()
        for batch in self.batches:
            counts[batch.check.severity if batch.status == "fail" else batch.status] += len(batch)
        for rule in filter(None, (problem.rule for problem in self.data.problems)):
            counts[rule.severity if rule.status == "fail" else rule.status] += 1
        return counts

    @property
    def verdict(self) -> Verdict:
        return "nonconforming" if self.counts["error"] else "incomplete" if self.counts["undetermined"] else "conforms"

    def input_findings(self) -> list[Finding]:
        return [findings.from_remark(problem, self.lang) for problem in self.data.problems]

    def written(self, batch: Batch, most: int | None = None) -> list[Finding]:
        return [findings.write(self.evaluator, batch, index) for index in range(len(batch))[:most]]

    @cached_property
    def findings(self) -> list[Finding]:
        return self.input_findings() + [finding for batch in self.batches for finding in self.written(batch)]

    def values(self, quantity: Quantity) -> Array:
        """A column of the result. A value that is impossible is not used, but it is still shown as it was given."""
        values = self.evaluator.value(quantity)
        if quantity.entry and quantity.entry.possible and (faulty := self.evaluator.faulty(quantity)).any():
            values = np.where(faulty & np.isnan(values), self.evaluator.cells(quantity).values, values)
        return full(values, self.evaluator.table(quantity.table).size)

    def plain(self, quantity: Quantity) -> list[Any]:
        """A column as JSON has it."""
        values, type = self.values(quantity), quantity.type
        if type.kind is Kind.NUMBER:
            return [
                None if value != value else float(f"{value:.12g}")
                for value in np.where(np.isinf(values), np.nan, values).tolist()
            ]
        if type.kind is Kind.DATE:
            return [None if value != value else as_date(value).isoformat() for value in values.tolist()]
        if type.kind is Kind.TEXT:
            return [self.data.strings.texts[code] or None for code in values.tolist()]
        meanings = [None] * FIRST_TERM + list(type.terms.by_id) if type.terms else [None, True, False]
        return [meanings[code] for code in values.tolist()]

    def has_values(self, quantity: Quantity) -> bool:
        values = self.values(quantity)
        return bool((values >= FIRST_TERM).any() if quantity.type.terms else not is_unknown(values).all())

    def assumed(self, table: Table) -> Iterator[tuple[Quantity, Array]]:
        for quantity in table.quantities.values():
            if quantity.is_assumption:
                rows = rows_where(self.evaluator.value(quantity) == YES, self.evaluator.table(table).size)
                if len(rows):
                    yield quantity, rows

    def assumptions(self) -> list[documents.Note]:
        notes = [self._note(remark) for remark in self.data.assumptions]
        for table in self.tables:
            for quantity, rows in self.assumed(table):
                message = quantity.label + " (" + counted(len(rows), "строка|строки|строк", "row|rows") + ")"
                notes.append(documents.Note(message=message(self.lang)))
        return notes

    def notices(self) -> list[str]:
        """Which edition named the soils, and whether the files seem to follow a later one."""
        found = []
        for table in (each for each in self.tables if each.naming and each.naming.naming):
            pack = next(
                each
                for each in self.book.packs
                if each.edition in (self.book.edition, None) and (each.edition or each is table.pack)
            )
            found += [pack.remark(self.lang)] if pack.remark else []
            if pack.successor and (term := self._later_term(pack, table)):
                hint = Text(
                    "В файлах встречается {term}: вероятно, нужен ключ --edition {edition}.",
                    "The files have {term}: --edition {edition} is probably wanted.",
                )
                found.append(hint.format(term=quoted(term), edition=pack.successor)(self.lang))
        return found

    def _later_term(self, pack: Pack, table: Table) -> str | None:
        claimed = table.naming and table.naming.naming and table.naming.naming.claimed
        names = [self.data.strings.texts[code] for code in np.unique(self.evaluator.value(claimed))] if claimed else []
        titles = re.sub("[–—]", "-", " ".join(self.data.titles))
        vocabulary = Vocabulary((term, term) for term in pack.later_terms)
        found = [term for term in pack.later_terms if term[0].isdigit() and term in titles + " ".join(names)]
        return next(iter(found), None) or next(
            (each[0] for name in names[:2000] for each in vocabulary.find(name)), None
        )

    def passed_over(self) -> list[documents.Note]:
        return [self._note(remark) for remark in self.data.passed_over]

    def _note(self, remark: Remark) -> documents.Note:
        return documents.Note(message=remark.text(self.lang), locations=[findings.location(remark.origin, remark.line)])

    def caveats(self) -> list[documents.Caveat]:
        return [
            documents.Caveat(table=table.name, field=quantity.name, basis=source.basis, message=text(self.lang))
            for table in self.tables
            for quantity in self.shown(table)
            if quantity.formula and self.has_values(quantity)
            for text, source in {
                text: source
                for source in self._sources(quantity.formula, np.array(True), set())
                for text in caveats(source)
            }.items()
            if source.basis != "practice"
        ]

    def _sources(self, node: nodes.Node, used: Array, seen: set[Quantity]) -> Iterator[Source]:
        """The sources that gave a value in at least one row."""
        values = self.evaluator.column(node)
        if node.type.kind is Kind.DISTRIBUTION or is_absent(values) or not (used := used & ~is_unknown(values)).any():
            return
        if isinstance(node, nodes.Cases):
            for case in node.cases:
                holds = self.evaluator.column(case.condition) if case.condition else TRUE
                if (chosen := used & (holds == YES)).any():
                    yield from [] if isinstance(case.value, nodes.Cases) else [case.source]
                    yield from self._sources(case.value, chosen, seen)
                used = used & (holds == NO)
        elif isinstance(node, nodes.Reference):
            if not node.reported and node.quantity not in seen and node.type.kind is Kind.NUMBER:
                seen.add(node.quantity)
                yield from [] if node.quantity.table else [node.quantity.source]
                if node.quantity.formula:
                    own = node.quantity.table is node.seen_from
                    yield from self._sources(node.quantity.formula, used if own else np.array(True), seen)
        elif isinstance(node, nodes.Fallback):
            yield from self._sources(node.first, used, seen)
            yield from self._sources(node.second, used & is_unknown(self.evaluator.column(node.first)), seen)
        elif isinstance(node, nodes.Across):
            for child in [] if node.pairwise else node.arguments:
                yield from self._sources(child, np.array(True), seen)
        else:
            for child in node.children():
                yield from self._sources(child, used, seen)

    def readings(self) -> list[documents.TableRead]:
        """Tables of one layout in one sheet or file, such as a rig file's soundings, are told as one."""
        alike: dict[object, list[Reading]] = {}
        for reading in self.data.readings:
            alike.setdefault((reading.origin, reading.table, reading.joined, *reading.columns), []).append(reading)
        return [
            documents.TableRead(
                file=first.origin.file,
                sheet=first.origin.sheet,
                table=first.table,
                rows=sum(len(each.lines) for each in (first, *rest)),
                lines=spans(np.unique(np.concatenate([each.lines for each in (first, *rest)])).tolist())(self.lang),
                joined=first.joined,
                columns=[
                    documents.ColumnRead(
                        **vars(each) | {"unit": each.unit(self.lang), "comment": each.comment(self.lang)}
                    )
                    for each in first.columns
                ],
            )
            for first, *rest in alike.values()
        ]

    def records(self, table: Table) -> list[dict[str, Any]]:
        columns = {quantity.name: self.plain(quantity) for quantity in self.shown(table)}
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def document(self) -> dict[str, Any]:
        document = documents.ResultDocument(
            edition=self.book.edition,
            lang=self.lang,
            verdict=self.verdict,
            notices=self.notices(),
            inputs=[documents.Input(path=path, sha256=digest) for path, digest in self.data.hashes.items()],
            packs=[documents.PackStamp(id=pack.id, sha256=pack.sha256) for pack in self.book.packs],
            findings=self.findings,
            rules=[
                documents.RuleCount(
                    rule=each.check.id,
                    passed=each.passed,
                    failed=each.failed,
                    undetermined=each.undetermined,
                    not_applicable=each.not_applicable,
                )
                for each in self.outcomes
                if each.check.table in self.tables
            ],
            read=self.readings(),
            passed_over=self.passed_over(),
            assumptions=self.assumptions(),
            caveats=self.caveats(),
            tables={},
        )
        # Rows go in past pydantic, which would visit each of their cells.
        return document.model_dump() | {"tables": {table.name: self.records(table) for table in self.tables}}
