"""One run of the rules over a submission."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from grunt_rules.config.resources import SETTINGS_FILE
from grunt_rules.config.settings import Settings, Waiver
from grunt_rules.core.arrays import anywhere, combine, full
from grunt_rules.core.function import Array, is_unknown
from grunt_rules.dataset.submission import Submission
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.engine.outcomes import Batch, Outcome, judge, waive
from grunt_rules.findings import copies, listing, writing
from grunt_rules.findings.calculation import caveats_of_column
from grunt_rules.findings.notation import Display, as_date
from grunt_rules.findings.schema import Caveat, Changes, Finding, Verdict
from grunt_rules.formats.page import Origin
from grunt_rules.language.model import FIRST_TERM, YES, Kind, Node, Quantity, RuleBook, Table, Type
from grunt_rules.recognition.remarks import IDLE_WAIVER, UNCHECKED, Remark
from grunt_rules.text.bilingual import Lang, Text, quoted

T = TypeVar("T")
KINDS = ("error", "warning", "note", "waived", "undetermined")


class Run:
    def __init__(self, book: RuleBook, data: Submission, settings: Settings, lang: Lang) -> None:
        self.book, self.data, self.settings, self.lang = book, data, settings, lang
        self.evaluator = Evaluator(book, data, lang)
        self.changes: Changes | None = None

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return [judge(self.evaluator, check) for check in self.book.checks.values()]

    @cached_property
    def batches(self) -> list[Batch]:
        """The gravest first."""
        found = (batch for outcome in self.outcomes for batch in outcome.batches)
        parted = [each for batch in found for each in waive(self.evaluator, batch, self.settings.waiver)]
        return sorted(parted, key=lambda each: KINDS.index(each.kind))

    @cached_property
    def remarks(self) -> list[tuple[Remark, Waiver | None]]:
        """The findings that come from no pack's rule."""

        def waiver_of(remark: Remark) -> Waiver | None:
            rule = remark.rule.id if remark.rule else ""
            return next(
                (each for each in self.settings.waiver if each.covers(rule) and each.is_about(remark.key)), None
            )

        found = [
            (each, waiver_of(each))
            for each in (*self.data.problems, *self._unchecked(), *copies.within(self.evaluator))
        ]
        used = {waiver for _, waiver in found} | {batch.waiver for batch in self.batches}
        idle = Text(
            "исключение для {rule}, {subject} ни к чему не подошло",
            "the waiver of {rule} for {subject} matches nothing",
        )
        return found + [
            (
                Remark(
                    Origin(SETTINGS_FILE), idle.format(rule=each.rule, subject=quoted(each.subject)), rule=IDLE_WAIVER
                ),
                None,
            )
            for each in self.settings.waiver
            if each not in used
        ]

    def _unchecked(self) -> list[Remark]:
        """Data that no rule had anything to say of does not conform: nobody knows."""
        has_error = any(each.kind == "error" for each in self.batches)
        if has_error or any(each.passed for each in self.outcomes) or not self.data.readings:
            return []
        text = Text("к прочитанным данным не применилось ни одно правило", "no rule applied to the data that was read")
        return [Remark(self.data.readings[0].origin, text, rule=UNCHECKED)]

    @cached_property
    def tables(self) -> list[Table]:
        return [table for table in self.book.tables.values() if self.size(table) and self.shown(table)]

    @cached_property
    def caveats(self) -> list[Caveat]:
        """Of the columns of `tables`."""
        return [
            Caveat(table=table.name, field=quantity.name, basis=source.basis, message=text(self.lang))
            for table in self.tables
            for quantity in self.shown(table)
            if quantity.formula and self.has_values(quantity)
            for text, source in caveats_of_column(self.evaluator, quantity.formula).items()
        ]

    @property
    def sources(self) -> dict[str, str]:
        """The hashes of the files in which tables were found."""
        names = {each.origin.file for each in self.data.readings}
        return {name: digest for name, digest in self.data.hashes.items() if name in names}

    @staticmethod
    def shown(table: Table) -> list[Quantity]:
        return [each for each in table.quantities.values() if each.shown and each.type.kind is not Kind.DISTRIBUTION]

    @cached_property
    def counts(self) -> Counter[str]:
        """Findings by their kind."""
        counts = Counter[str]()
        for batch in self.batches:
            counts[batch.kind] += len(batch)
        for remark, waiver in self.remarks:
            assert remark.rule
            counts[
                "waived" if waiver else remark.rule.severity if remark.rule.status == "fail" else "undetermined"
            ] += 1
        return counts

    @property
    def verdict(self) -> Verdict:
        # A waiver can accept a fault, but it cannot supply what is missing.
        is_open = (
            self.counts["undetermined"]
            or any(each.status == "undetermined" for each in self.batches)
            or any(each.fate == "unread" for each in self.data.ledger)
        )
        return "nonconforming" if self.counts["error"] else "incomplete" if is_open else "conforms"

    def input_findings(self) -> list[Finding]:
        return [writing.from_remark(remark, waiver, self.lang) for remark, waiver in self.remarks]

    def written(self, batch: Batch, most: int | None = None) -> list[Finding]:
        return listing.findings(self.evaluator, batch, most)

    @cached_property
    def findings(self) -> list[Finding]:
        return self.input_findings() + [finding for batch in self.batches for finding in self.written(batch)]

    def listed(self, batch: Batch) -> dict[str, Array]:
        """The columns in which its findings differ: far quicker than writing each."""
        return listing.columns(self.evaluator, batch)

    def size(self, table: Table) -> int:
        return self.evaluator.table(table).size

    def count(self, table: Table) -> int:
        """Its rows, less those that the rules say repeat others."""
        marks = (self.evaluator.value(each) for each in table.quantities.values() if each.is_uncounted)
        repeats = anywhere(each == YES for each in marks)
        return self.size(table) - int(np.count_nonzero(full(repeats, self.size(table))))

    def column(self, node: Node) -> Any:
        """An expression's values, for a plot."""
        return self.evaluator.column(node)

    def display(self, row: int = 0) -> Display:
        return Display(self.evaluator, row)

    def subject(self, table: Table, row: int, fields: list[str]) -> Text:
        return writing.identify(self.evaluator, table, row, fields)

    def parent_rows(self, table: Table) -> Array:
        return self.evaluator.table(table).parent_rows

    def rows_in_order(self, table: Table) -> Array:
        """Readings go point after point, and along their depth or time."""
        return (
            self.evaluator.grouper.order_along(table) if table.parent and table.along else np.arange(self.size(table))
        )

    def is_computed(self, quantity: Quantity) -> bool:
        """Worked out row by row, rather than given or the same everywhere."""
        return bool(quantity.formula and self.evaluator.computed(quantity).ndim)

    def values(self, quantity: Quantity) -> Array:
        """A column of the result. A value that is impossible is not used, but it is still shown as it was given."""
        values = self.evaluator.value(quantity)
        if quantity.entry and quantity.entry.possible and (faulty := self.evaluator.faulty(quantity)).any():
            values = np.where(faulty & np.isnan(values), self.evaluator.cells(quantity).values, values)
        return full(values, self.evaluator.table(quantity.table).size)

    def distinct(self, quantity: Quantity, most: int | None = None) -> tuple[Array, Array]:
        """A column's different values, and which of them each row has; so each need be written only once."""
        values = self.values(quantity)[:most]
        if not any(values.strides):  # one value stands for all the rows
            return values[:1], np.zeros(len(values), np.intp)
        if values.dtype.kind == "f":
            return np.unique(values, return_inverse=True)
        ids, rows = combine([values], len(values))
        return values[rows], ids

    def by_row(self, quantity: Quantity, write: Callable[[Array], Iterable[T]], most: int | None = None) -> list[T]:
        """What `write` makes of a column's different values, for each row."""
        values, codes = self.distinct(quantity, most)
        return list(listing.objects(write(values))[codes].tolist())

    def plain(self, quantity: Quantity) -> list[Any]:
        """A column as JSON has it."""
        return self.by_row(quantity, lambda values: self.as_plain(values, quantity.type))

    def as_plain(self, values: Array, type: Type) -> list[Any]:
        if type.kind is Kind.NUMBER:
            return [float(f"{value:.12g}") + 0.0 if math.isfinite(value) else None for value in values.tolist()]
        if type.kind is Kind.DATE:
            return [None if value != value else as_date(value).isoformat() for value in values.tolist()]
        if type.kind is Kind.TEXT:
            return [self.data.strings.texts[code] or None for code in values.tolist()]
        meanings = [None] * FIRST_TERM + list(type.terms.by_id) if type.terms else [None, True, False]
        return [meanings[code] for code in values.tolist()]

    def has_values(self, quantity: Quantity) -> bool:
        values = self.values(quantity)
        values = values if any(values.strides) else values[:1]
        return bool((values >= FIRST_TERM).any() if quantity.type.terms else not is_unknown(values).all())

    def records(self, table: Table) -> list[dict[str, Any]]:
        columns = {quantity.name: self.plain(quantity) for quantity in self.shown(table)}
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
