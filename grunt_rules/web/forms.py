"""What the page offers to correct or fill in, worked out from a run and its packs."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from grunt_rules import api
from grunt_rules.config.settings import IGNORE
from grunt_rules.dataset.conversion.numbers import unit_name
from grunt_rules.engine.unknowns import Why
from grunt_rules.findings import account, documents
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import ColumnRead
from grunt_rules.formats.page import is_lettered
from grunt_rules.language.model import Kind, Quantity, RuleBook, Table, Term
from grunt_rules.language.nodes import inputs
from grunt_rules.output import labels
from grunt_rules.output.blanks import journals
from grunt_rules.text.bilingual import Lang, Text


@dataclass(frozen=True)
class ColumnChoice:
    column: ColumnRead
    key: str  # as --map takes it
    chosen: str


@dataclass(frozen=True)
class Paper:
    """A journal or a document that goes with it, and those of its facts that can be typed in."""

    table: Table
    document: Term | None
    fields: list[Quantity]
    wanted: documents.Wanted | None
    blank: str | None  # the method whose blank journal has it


def columns(run: Run) -> dict[tuple[Text, Table], list[ColumnChoice]]:
    """A header that many sheets share is offered once. Rig files fix their own columns."""
    found: dict[tuple[Text, Table], list[ColumnChoice]] = {}
    seen = set()
    for reading in account.readings(run):
        table = run.book.tables[reading.table]
        for column in (each for each in reading.columns if is_lettered(each.column)):
            key = column.header or column.column
            if (table, key) not in seen and (
                column.field or column.nearest or not column.comment or key in run.settings.map
            ):
                seen.add((table, key))
                choice = ColumnChoice(column, key, run.settings.map.get(key, column.field or IGNORE))
                found.setdefault((labels.sheet(reading), table), []).append(choice)
    return found


def meanings(table: Table, likely: str | None) -> list[tuple[str, Text]]:
    """What a column may be taken for. The likely field is offered in each of its units too."""
    plain = (each for each in table.fields.values() if each.type.kind is not Kind.DISTRIBUTION or each.name == likely)
    options = [(each.name, labels.heading(each)) for each in plain]
    field = table.fields.get(likely or "")
    if field and field.entry and field.entry.other_units:
        lead = field.title + Text(" — в файле: ", " — in the file: ")
        units = (field.type.unit, *field.entry.other_units)
        options += [(f"{field.name}:{unit.name}", lead + unit_name(unit)) for unit in units]
    return sorted(options, key=lambda each: each[0].partition(":")[0] != likely)


def papers(run: Run) -> list[Paper]:
    """With the fields that rules wait for, and those already filled in here."""
    causes = (cause for batch in run.batches for cause in batch.causes if cause.why is Why.MISSING)
    asked = {cause.subject for cause in causes} | {each for each in run.book.quantities if each.id in run.settings.set}
    wanted = {(each.table, each.document): each for each in documents.wanted(run)}
    fields: dict[tuple[Table, Term | None], list[Quantity]] = {key: [] for key in wanted}
    for table in (each for each in run.tables if each.key and not each.naming):
        for field in (each for each in table.fields.values() if each in asked):
            fields.setdefault((table, field.entry.document if field.entry else None), []).append(field)
    blanks = {table: method for method, tables in journals.methods(run.book).items() for table in tables}
    return [
        Paper(table, document, own, wanted.get((table, document)) if document else None, blanks.get(table))
        for (table, document), own in fields.items()
    ]


def choices(field: Quantity) -> list[tuple[str, Text]]:
    if field.type.terms:
        return [(term.id, Text(term.label.ru.split("|")[0], term.label.en)) for term in field.type.terms.by_id.values()]
    return [("yes", Text("да", "yes")), ("no", Text("нет", "no"))] if field.type.kind is Kind.TRUTH else []


def by_label(refusal: Text, book: RuleBook) -> Text:
    """A refused fact is headed by its field's id, which the page's user never saw."""
    lead = refusal.ru.partition(": ")[0].removeprefix("--set ")
    field = next((each for each in book.quantities if each.table and each.id == lead), None)
    if field is None:
        return refusal

    def labelled(lang: Lang) -> str:
        why, title = refusal(lang).partition(": ")[2].replace(f" ({field.name})", "", 1), field.title(lang)
        return why if why.lower().startswith(title.lower()) else f"{title}: {why}"

    return Text(labelled("ru"), labelled("en"))


def named_table(book: RuleBook) -> Table:
    return next(each for each in book.tables.values() if each.naming)


def lookup_fields(rules: Sequence[Path]) -> list[Quantity]:
    """Those of every edition, as the user may change it."""
    tables = [named_table(api.rule_book(each, rules)) for each in api.rule_book(None, rules).editions]
    names = {field.name for table in tables for field in _sample_fields(table)}
    return [each for each in tables[0].fields.values() if each.name in names]


def _sample_fields(table: Table) -> list[Quantity]:
    """The fields that the name depends on, in the order of the pack."""
    assert table.naming
    reached, pending = set[Quantity](), [table.naming]
    while pending:
        if (quantity := pending.pop()) not in reached:
            reached.add(quantity)
            pending += inputs(quantity)
    usable = (each for each in table.fields.values() if each in reached and each.type.kind is not Kind.DISTRIBUTION)
    return [each for each in usable if each.source.pack is table.pack or each.formula]
