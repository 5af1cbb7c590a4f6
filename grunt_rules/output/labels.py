"""Words that every report uses."""

import re

from grunt_rules.documents import Finding, Location, TableRead
from grunt_rules.engine.display import with_symbol
from grunt_rules.engine.run import Run
from grunt_rules.language.model import Quantity, Table
from grunt_rules.text import NOTHING, Text, abridged, counted, join, spans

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


def _is_main(table: Table) -> bool:
    return bool(table.key and "_" not in table.name)


def extent(run: Run) -> Text:
    sizes = (table.label + f" — {run.evaluator.table(table).size}" for table in run.tables if _is_main(table))
    return join("; ", sizes)


def _cells(locations: list[Location]) -> Text:
    """As Excel writes them, or by lines in a file that has no lettered columns. A long run is given by its ends."""
    if all(re.fullmatch("[A-Z]{1,3}", each.column or "") for each in locations):
        names = [f"{each.column}{each.row or ''}" for each in locations]
        return Text.same(f"{names[0]} … {names[-1]}" if len(names) > 4 else ", ".join(names))
    rows = sorted({each.row for each in locations if each.row})
    lines = (Text("строки ", "rows ") if len(rows) > 1 else Text("строка ", "row ")) + spans(rows, 4)
    return join(
        ", ", filter(None, [lines if rows else NOTHING, *dict.fromkeys(each.column or "" for each in locations)])
    )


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
    by_sheet: dict[Text, list[Location]] = {}
    for each in locations:
        by_sheet.setdefault(sheet(each) if with_sheet else NOTHING, []).append(each)
    parts = []
    for name, found in by_sheet.items():
        cells = _cells(found)
        parts.append(join(", ", filter(None, [name, cells])))
    return abridged(parts, 3, "; ")


def heading(quantity: Quantity) -> Text:
    """A column's caption, which also reads back as that field."""
    caption = with_symbol(quantity)
    unit = quantity.type.unit
    if unit.label or (quantity.entry and quantity.entry.other_units):
        return caption + ", " + (unit.label or Text("д.е.", "fraction"))
    return caption
