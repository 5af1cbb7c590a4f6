"""Words that every report uses."""

import re
from collections import Counter
from itertools import groupby, pairwise

from grunt_rules.config.settings import IGNORE
from grunt_rules.findings import documents
from grunt_rules.findings.notation import lowered, with_symbol
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import Changes, Finding, Location, TableRead
from grunt_rules.formats.docx.captions import SEQUEL, table_number
from grunt_rules.formats.page import PARAGRAPH, Origin, column_index, is_lettered
from grunt_rules.language.model import Quantity, RuleBook, Table
from grunt_rules.recognition.fates import Fate
from grunt_rules.recognition.headers.matcher import LEFT_OUT
from grunt_rules.recognition.remarks import BY_HAND
from grunt_rules.text.bilingual import NOTHING, Text, abridged, counted, join, spans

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
    "waived": Text("Исключение", "Waived"),
    "undetermined": Text("Не проверено", "Not checked"),
}
_COUNTED = {
    "error": ("ошибка|ошибки|ошибок", "error|errors"),
    "warning": ("предупреждение|предупреждения|предупреждений", "warning|warnings"),
    "note": ("замечание|замечания|замечаний", "note|notes"),
    "undetermined": ("проверка без ответа|проверки без ответа|проверок без ответа", "open check|open checks"),
}
_MOST_PLACES = 4  # cells or runs of rows that an address lists


def kind_of(finding: Finding) -> str:
    return "waived" if finding.waived else finding.severity if finding.status == "fail" else finding.status


def tally(run: Run) -> Text:
    return join(", ", (counted(run.counts[kind], *forms) for kind, forms in _COUNTED.items()))


def rule_tally(run: Run) -> Text:
    """A rule counts by its worst outcome. What is open is counted once, in `tally`."""
    worst: dict[str, int] = {}
    for each in run.outcomes:
        rank = 0 if each.failed else 1 if each.undetermined else 2 if each.passed else 3
        worst[each.check.family] = min(rank, worst.get(each.check.family, rank))
    failed, _, passed, idle = (list(worst.values()).count(rank) for rank in range(4))
    return Text(
        "Правил выполнено: {passed}, нарушено: {failed}, не применялось: {idle}",
        "Rules passed: {passed}, failed: {failed}, not applicable: {idle}",
    ).format(passed=passed, failed=failed, idle=idle)


def qualifications(run: Run) -> list[Text]:
    """What stands beside the verdict in every report: all that it does not cover."""
    unread = Text("Не прочитано: ", "Not read: ") + places if (places := _places_of(run, "unread")) else NOTHING
    return [*filter(None, [unread]), *leniency(run)]


def missing_documents(run: Run) -> list[Text]:
    return [each.sentence for each in documents.wanted(run)]


def _places_of(run: Run, fate: Fate) -> Text:
    areas: dict[Text, list[str]] = {}
    # A column that `--map` leaves out is told by its header, among the settings.
    for each in (each for each in run.data.ledger if each.fate == fate and each.why != LEFT_OUT):
        areas.setdefault(sheet(each.origin), []).extend(filter(None, [each.area or each.origin.column]))
    return abridged((join(", ", [name, *([abridged(own, 3)] if own else [])]) for name, own in areas.items()), 5, "; ")


def cell_tally(run: Run) -> Text:
    counts = Counter[Fate]()
    for each in run.data.ledger:
        counts[each.fate] += each.cells
    if not counts["no_rule"]:
        return NOTHING
    return Text(
        "Ячеек прочитано: {read}; ещё для {no_rule} правил нет",
        "Cells read: {read}; there is no rule for {no_rule} more",
    ).format(read=counts["read"], no_rule=counts["no_rule"])


def leniency(run: Run) -> list[Text]:
    """What makes this verdict milder than the rules alone would."""
    lines = []
    if places := _places_of(run, "set_aside"):
        lines.append(Text("Исключено из проверки: ", "Set aside: ") + places)
    if run.counts["waived"]:
        lines.append(
            Text("По исключениям из grunt.toml не учтено: {n}", "Not counted, by waivers in grunt.toml: {n}").format(
                n=run.counts["waived"]
            )
        )
    if changed := join(
        ", ", (title_of(run.book, name) + f" ({name} = {to})" for name, to in run.settings.parameters.items())
    ):
        lines.append(Text("Изменены параметры: ", "Changed parameters: ") + changed)
    remapped = ((header, field) for header, field in run.settings.map.items() if field != IGNORE)
    if dropped := ", ".join(header for header, field in run.settings.map.items() if field == IGNORE):
        lines.append(Text("Столбцы, исключённые из проверки: ", "Columns left out of the check: ") + dropped)
    overruled = ((header, was, field) for header, field in remapped if (was := run.data.overruled.get(header)))
    if changed := join(", ", (_reread(run.book, *each) for each in overruled)):
        lines.append(Text("Столбцы, прочитанные вопреки заголовку: ", "Columns read against their headers: ") + changed)
    if pinned := dict.fromkeys(sheet(each.origin) for each in run.data.readings if each.grounds.is_pinned):
        lines.append(
            Text("Прочитано по указаниям из grunt.toml: ", "Read as grunt.toml says: ") + abridged(pinned, 5, "; ")
        )
    return lines


def _reread(book: RuleBook, header: str, was: str, target: str) -> Text:
    return Text.same(f"{header} (") + title_of(book, was) + " → " + title_of(book, target.partition(":")[0]) + ")"


def title_of(book: RuleBook, name: str) -> Text:
    """Of a parameter or a field that is named with its table or without. The samples' fields come first."""
    alike = [each for each in book.quantities if each.entry and name in (each.name, each.id)]
    alike.sort(key=lambda each: not (each.table is None or each.table.naming))
    return lowered(with_symbol(alike[0])) if alike else Text.same(name)


VANISHED = Text("Удалено", "Deleted")


def changes(found: Changes) -> Text:
    gone = sum(each.rows for each in found.vanished)
    return Text(
        "С прошлой проверки исправлено: {fixed}, осталось: {remaining}, новых: {new}, "
        "исчезло без проверки: {unverified}",
        "Since the earlier check, fixed: {fixed}, remaining: {remaining}, new: {new}, gone unchecked: {unverified}",
    ).format(**{name: len(value) for name, value in found if isinstance(value, list)}) + (
        Text("; удалено строк: {n}", "; rows deleted: {n}").format(n=gone) if gone else NOTHING
    )


def subject_of_survey(run: Run) -> str:
    """The object as a title block names it, or else the files."""
    for text, following in pairwise([*run.data.titles, ""]):
        if found := re.fullmatch(
            r"\s*(?:\w+ объекта|объект|project|site)[^:]{0,12}:\s*(.*?)\s*", text, re.IGNORECASE | re.DOTALL
        ):
            name = found[1].strip("_ ") or ("" if ":" in following else following.strip())
            if name:
                return name[0].upper() + name[1:200]
    return abridged(run.data.hashes or [each.label for each in run.tables], 3)(run.lang)


def _is_main(table: Table) -> bool:
    return bool(table.key and "_" not in table.name)


def extent(run: Run) -> Text:
    sizes = (table.label + f" — {run.count(table)}" for table in run.tables if _is_main(table))
    return join(". ", filter(None, [join("; ", sizes), cell_tally(run)]))


def _cells(locations: list[Location]) -> Text:
    """As Excel writes them, or by lines in a file that has no lettered columns. A long run is given by its ends."""
    columns = [*dict.fromkeys(each.column or "" for each in locations)]
    are_lettered = all(is_lettered(each) for each in columns)
    is_document = _is_in_document(locations[0])
    if are_lettered and not is_document:
        names = [f"{each.column}{each.row or ''}" for each in locations]
        return Text.same(f"{names[0]} … {names[-1]}" if len(names) > _MOST_PLACES else ", ".join(names))
    rows = _numbered({each.row for each in locations if each.row}, Text("строка ", "row "), Text("строки ", "rows "))
    if not is_document:
        return join(", ", filter(None, [rows, *columns]))
    numbers = {column_index(each) + 1 for each in columns if is_lettered(each)}
    return join(
        ", ", filter(None, [rows, _numbered(numbers, Text("столбец ", "column "), Text("столбцы ", "columns "))])
    )


def _numbered(numbers: set[int], one: Text, several: Text) -> Text:
    return (several if len(numbers) > 1 else one) + spans(sorted(numbers), _MOST_PLACES) if numbers else NOTHING


def _is_page(location: Location | TableRead | Origin) -> bool:
    return location.file.lower().endswith(".pdf") and (location.sheet or "").startswith("с. ")


def _part_of_file(location: Location | TableRead | Origin) -> Text:
    name = location.sheet or ""
    if _is_page(location):
        return Text(name, name.replace("с.", "page", 1))
    if number := table_number(location.file, name):
        is_before = isinstance(location, Location) and location.row == PARAGRAPH
        lead = Text("перед таблицей ", "before table ") if is_before else Text("таблица ", "table ")
        return lead + Text(number, number.replace(SEQUEL, ", continued").replace("№", "no."))
    return Text("лист «{name}»", "sheet “{name}”").format(name=name) if name else NOTHING


def file_name(location: Location | TableRead | Origin) -> Text:
    return Text("задано пользователем", "given by the user") if location.file == BY_HAND else Text.same(location.file)


def sheet(location: Location | TableRead | Origin) -> Text:
    return join(", ", filter(None, [file_name(location), _part_of_file(location)]))


def place(locations: list[Location], with_sheet: bool = True) -> Text:
    by_sheet: dict[Text, list[Location]] = {}
    for _, alike in groupby(locations, lambda each: (each.file, each.sheet, each.row == PARAGRAPH)):
        first, *rest = alike
        bare = _part_of_file(first) if first.row == PARAGRAPH else NOTHING  # a paragraph has no other address
        by_sheet.setdefault(sheet(first) if with_sheet else bare, []).extend([first, *rest])
    parts = []
    for name, found in by_sheet.items():
        cells = _cells(found) if found[0].file != BY_HAND else NOTHING
        parts.append(join(", ", filter(None, [name, cells])))
    return abridged(parts, 3, "; ")


def heading(quantity: Quantity) -> Text:
    """A column's caption, which also reads back as that field."""
    caption = with_symbol(quantity)
    unit = quantity.type.unit
    if unit.label or (quantity.entry and quantity.entry.other_units):
        return caption + ", " + (unit.label or Text("д.е.", "fraction"))
    return caption


def requirement(finding: Finding) -> Text:
    return join(" — ", filter(None, [lowered(Text.same(finding.title)), finding.citation]))


def headed(finding: Finding) -> str:
    """On one line. A result of an earlier release has no headings."""
    return f"{finding.heading or finding.title} — {finding.message}"


def table_name(run: Run, name: str) -> Text:
    return lowered(run.book.tables[name].label or Text.same(name)) if name in run.book.tables else Text.same(name)


def field_name(run: Run, table: str, name: str) -> Text:
    """A column may be of its table's parent, or of the table that it sums up."""
    own = run.book.tables[table]
    summary = (own.states or own).summary
    tables = [own, own.parent or own, summary.listed if summary else own]
    return next((lowered(each.quantities[name].title) for each in tables if name in each.quantities), Text.same(name))


def column_name(location: Location | Origin, column: str) -> str:
    """A document's columns have no letters."""
    return str(column_index(column) + 1) if _is_in_document(location) else column


def _is_in_document(location: Location | Origin) -> bool:
    return _is_page(location) or bool(table_number(location.file, location.sheet))
