"""A result as an Excel workbook."""

import re
from datetime import date
from functools import partial
from typing import Any

from grunt_rules.core.function import Array
from grunt_rules.findings import account, editions
from grunt_rules.findings.notation import BASES
from grunt_rules.findings.run import Run
from grunt_rules.formats.own_reports import ABOUT_SHEET, FINDINGS_SHEET
from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.output import labels
from grunt_rules.output.arrangement import shown_columns
from grunt_rules.output.spreadsheet.book import Book
from grunt_rules.recognition.headers.matcher import sheet_name
from grunt_rules.text.bilingual import Text, join, quoted

_MOST_GATHERED = 20_000  # more rows of them are of no use to a reader


def _add_table(book: Book, run: Run, table: Table) -> None:
    quantities, display = shown_columns(run, table), run.display()

    def cells_of(quantity: Quantity, values: Array) -> list[Any]:
        cells = run.as_plain(values, quantity.type)
        if quantity.type.kind in (Kind.CHOICE, Kind.TRUTH):
            pairs = zip(values.tolist(), cells, strict=True)
            cells = [None if plain is None else display.plain(code, quantity.type) for code, plain in pairs]
        elif quantity.type.kind is Kind.DATE:
            cells = [each and date.fromisoformat(each) for each in cells]
        return cells

    def number_format(quantity: Quantity) -> str:
        step = quantity.entry and quantity.entry.printed
        return (
            "DD.MM.YYYY"
            if quantity.type.kind is Kind.DATE
            else re.sub(r"\d", "0", f"{step % 1:.9f}".rstrip("0").rstrip("."))
            if step
            else "0.0##"
            if quantity.formula
            else ""
        )

    columns = [(labels.heading(each), 48 if each.naming or each.name.endswith("name") else 15) for each in quantities]
    book.add(
        Text.same(sheet_name(table, run.lang)),
        columns,
        zip(*(run.by_row(each, partial(cells_of, each)) for each in quantities), strict=True),
        [*map(number_format, quantities)],
        "B2",
    )


def _add_findings(book: Book, run: Run) -> None:
    columns = [
        (Text("Итог", "Outcome"), 17),
        (Text("Что не так", "What is wrong"), 36),
        (Text("Требование", "Requirement"), 36),
        (Text("Пункт", "Clause"), 26),
        (Text("Основание", "Basis"), 19),
        (Text("Файл", "File"), 18),
        (Text("Лист", "Sheet"), 12),
        (Text("Строка", "Row"), 9),
        (Text("Ячейки", "Cells"), 14),
        (Text("Где", "Subject"), 30),
        (Text("Найдено", "Found"), 40),
        (Text("Допускается", "Allowed"), 40),
        (Text("Расчёт", "Calculation"), 50),
        (Text("Оговорки", "Caveats"), 40),
        (Text("Что делать", "What to do"), 40),
        (Text("Причина исключения", "Reason for the waiver"), 30),
        (Text("Правило", "Rule"), 24),
    ]
    rows = (
        [
            *(labels.KINDS[labels.kind_of(each)], each.heading, each.title, each.citation, BASES[each.basis]),
            *(
                (labels.file_name(each.locations[0]), each.locations[0].sheet, each.locations[0].row)
                if each.locations
                else (None,) * 3
            ),
            *(labels.place(each.locations, with_sheet=False), each.subject, each.found, each.allowed),
            *("\n".join(each.calculation), "\n".join(each.caveats), each.advice, each.waived, each.rule),
        ]
        for each in run.findings
    )
    book.add(FINDINGS_SHEET, columns, rows)


def _add_reading(book: Book, run: Run) -> None:
    rows: list[list[Any]] = [[Text("Итог", "Verdict"), None, labels.VERDICTS[run.verdict] + ": " + labels.tally(run)]]
    summary = [
        *labels.qualifications(run),
        *labels.missing_documents(run),
        labels.extent(run),
        labels.rule_tally(run),
        *editions.notices(run),
    ]
    rows += [[Text("Итог", "Verdict"), None, each] for each in summary]
    if run.changes:
        rows.append([Text("Итог", "Verdict"), None, labels.changes(run.changes)])
        listed = {
            Text("Исправлено", "Fixed"): run.changes.fixed,
            Text("Исчезло без проверки", "Gone unchecked"): run.changes.unverified,
            Text("Новое", "New"): [run.findings[index] for index in run.changes.new],
        }
        rows += [
            [kind, labels.place(each.locations), labels.headed(each)]
            for kind, found in listed.items()
            for each in found
        ]
        rows += [[labels.VANISHED, labels.table_name(run, each.table), each.subject] for each in run.changes.vanished]
    rows += [[Text("Редакция", "Edition"), None, run.book.edition]]
    for kind, notes in (
        (Text("Допущение", "Assumption"), account.assumptions(run)),
        (Text("Пропущено", "Passed over"), account.passed_over(run)),
    ):
        rows += [[kind, labels.place(each.locations), each.message] for each in notes]
    rows += [
        [Text("Оговорка", "Caveat"), labels.field_name(run, each.table, each.field), each.message]
        for each in run.caveats
    ]
    for reading in account.readings(run):
        where = labels.sheet(reading)
        lines = labels.table_name(run, reading.table) + Text(", строки ", ", rows ") + reading.lines
        rows.append([Text("Таблица", "Table"), where, join("; ", filter(None, [lines, reading.evidence]))])
        for each in reading.columns:
            field, nearest = (
                name and labels.field_name(run, reading.table, name) for name in (each.field, each.nearest)
            )
            guess = nearest and Text("возможно, это ", "it may be ") + quoted(nearest)
            outcome = join(", ", filter(None, [field, each.unit, each.comment, guess]))
            kind = Text("Столбец", "Column") if each.field else Text("Столбец не прочитан", "Column not read")
            rows.append([kind, where + f", {each.column}: {each.header}", outcome])
    rows += [
        ["SHA-256", path, digest]
        for path, digest in [*run.data.hashes.items(), *((each.id, each.sha256) for each in run.book.packs)]
    ]
    book.add(
        ABOUT_SHEET,
        [(Text("Что", "What"), 22), (Text("Где", "Where"), 60), (Text("Сведения", "Details"), 90)],
        rows,
    )


def _is_worth_a_sheet(run: Run, table: Table) -> bool:
    """Gathered values only repeat other sheets' cells, a row for each."""
    return run.size(table) <= _MOST_GATHERED or not any(each.gathered for each in table.derived)


def report(run: Run, tables_first: bool = False) -> bytes:
    book = Book(run.lang)
    if not tables_first:
        _add_findings(book, run)
    for table in (each for each in run.tables if _is_worth_a_sheet(run, each)):
        _add_table(book, run, table)
    if tables_first:
        _add_findings(book, run)
    _add_reading(book, run)
    return book.content(run.sources if tables_first else None)
