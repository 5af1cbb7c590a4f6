"""What the page offers to correct or fill in, worked out from a run and its packs."""

from dataclasses import dataclass

from grunt_rules.dataset.conversion import unit_name
from grunt_rules.engine.unknowns import Why
from grunt_rules.findings import account
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import ColumnRead
from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.language.nodes import inputs
from grunt_rules.output import labels
from grunt_rules.text.bilingual import Text


@dataclass(frozen=True)
class ColumnChoice:
    column: ColumnRead
    key: str  # as --map takes it
    chosen: str
    options: list[tuple[str, Text]]


def columns(run: Run) -> dict[tuple[Text, Table], list[ColumnChoice]]:
    """A header that many sheets share is offered once. Rig files fix their own columns."""
    found: dict[tuple[Text, Table], list[ColumnChoice]] = {}
    seen = set()
    for reading in account.readings(run):
        table = run.book.tables[reading.table]
        for column in (
            each for each in reading.columns if each.column.isupper() and each.column.isalpha() and len(each.column) < 4
        ):
            key = column.header or column.column
            if (table, key) not in seen and (
                column.field or column.nearest or not column.comment or key in run.settings.map
            ):
                seen.add((table, key))
                options = [(name, labels.heading(field)) for name, field in table.fields.items()]
                field = table.fields.get(column.field or column.nearest or "")
                if field and field.entry and field.entry.other_units:
                    units = (field.type.unit, *field.entry.other_units)
                    options += [
                        (
                            f"{field.name}:{unit.name}",
                            field.title + Text(" — в файле: ", " — in the file: ") + unit_name(unit),
                        )
                        for unit in units
                    ]
                choice = ColumnChoice(column, key, run.settings.map.get(key, column.field or ""), options)
                found.setdefault((labels.sheet(reading), table), []).append(choice)
    return found


def facts(run: Run) -> dict[Table, list[Quantity]]:
    """Journal fields that rules wait for, and those already filled in here."""
    causes = (cause for batch in run.batches for cause in batch.causes if cause.why is Why.MISSING)
    wanted = {cause.subject for cause in causes} | {each for each in run.book.quantities if each.id in run.settings.set}
    found = {
        table: [each for each in table.fields.values() if each in wanted]
        for table in run.tables
        if table.key and not table.naming
    }
    return {table: fields for table, fields in found.items() if fields}


def choices(field: Quantity) -> list[tuple[str, Text]]:
    if field.type.terms:
        return [(term.id, Text(term.label.ru.split("|")[0], term.label.en)) for term in field.type.terms.by_id.values()]
    return [("yes", Text("да", "yes")), ("no", Text("нет", "no"))] if field.type.kind is Kind.TRUTH else []


def sample_fields(table: Table) -> list[Quantity]:
    """The fields that the name depends on, in the order of the pack."""
    assert table.naming
    reached, pending = set[Quantity](), [table.naming]
    while pending:
        if (quantity := pending.pop()) not in reached:
            reached.add(quantity)
            pending += inputs(quantity)
    usable = (each for each in table.fields.values() if each in reached and each.type.kind is not Kind.DISTRIBUTION)
    return [each for each in usable if each.source.pack is table.pack or each.formula]
