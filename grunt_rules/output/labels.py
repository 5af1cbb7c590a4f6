"""Words that every report uses."""

from grunt_rules.documents import Finding, Location, TableRead
from grunt_rules.engine.run import Run
from grunt_rules.language.model import Quantity
from grunt_rules.text import NOTHING, Text, abridged, counted, join

VERDICTS = {
    "conforms": Text("Несоответствий не найдено", "No non-conformance found"),
    "incomplete": Text(
        "Ошибок не найдено, но проверено не всё", "No errors found, but not everything could be checked"
    ),
    "nonconforming": Text("Есть несоответствия", "Does not conform"),
}
KINDS = {
    "error": Text("Ошибка", "Error"),
    "warning": Text("Предупреждение", "Warning"),
    "note": Text("Замечание", "Note"),
    "undetermined": Text("Не проверено", "Not checked"),
}
_COUNTED = {
    "error": ("ошибка|ошибки|ошибок", "error|errors"),
    "warning": ("предупреждение|предупреждения|предупреждений", "warning|warnings"),
    "note": ("замечание|замечания|замечаний", "note|notes"),
    "undetermined": ("проверка без ответа|проверки без ответа|проверок без ответа", "open check|open checks"),
}


def kind_of(finding: Finding) -> str:
    return finding.severity if finding.status == "fail" else finding.status


def tally(run: Run) -> Text:
    return join(", ", (counted(run.counts[kind], *forms) for kind, forms in _COUNTED.items()))


def extent(run: Run) -> Text:
    sizes = (table.label + f" — {run.evaluator.table(table).size}" for table in run.tables if not table.derived)
    return join("; ", sizes)


def cell(location: Location) -> Text:
    column, row = location.column or "", location.row
    if row and column.isalpha() and column.isupper() and column.isascii() and len(column) < 4:
        return Text.same(f"{column}{row}")
    line = Text("строка {n}", "row {n}").format(n=row) if row else NOTHING
    return join(", ", filter(None, [line, column]))


def sheet(location: Location | TableRead) -> Text:
    return join(
        ", ",
        filter(
            None,
            [
                location.file,
                Text("лист «{name}»", "sheet “{name}”").format(name=location.sheet) if location.sheet else NOTHING,
            ],
        ),
    )


def place(locations: list[Location], with_sheet: bool = True) -> Text:
    """A long run of cells is given by its ends."""
    by_sheet: dict[Text, list[Location]] = {}
    for each in locations:
        by_sheet.setdefault(sheet(each) if with_sheet else NOTHING, []).append(each)
    parts = []
    for name, found in by_sheet.items():
        cells = (
            cell(found[0]) + " … " + cell(found[-1]) if len(found) > 4 else join(", ", filter(None, map(cell, found)))
        )
        parts.append(join(", ", filter(None, [name, cells])))
    return abridged(parts, 3, "; ")


def heading(quantity: Quantity) -> Text:
    """A column's caption, which also reads back as that field."""
    caption = (
        quantity.title + f" {quantity.symbol}"
        if quantity.symbol and quantity.symbol != quantity.title.en
        else quantity.title
    )
    unit = quantity.type.unit
    if unit.label or (quantity.entry and quantity.entry.other_units):
        return caption + ", " + (unit.label or Text("д.е.", "fraction"))
    return caption
