"""A result as an Excel workbook: real numbers, filters and frozen headers."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill

from grunt_rules.config.resources import PROGRAM
from grunt_rules.findings import account
from grunt_rules.findings.notation import BASES
from grunt_rules.findings.run import Run
from grunt_rules.formats.own_reports import ABOUT_SHEET, FINDINGS_SHEET, sealed
from grunt_rules.formats.page import letter
from grunt_rules.language.model import FIRST_TERM, Kind, Quantity, Table
from grunt_rules.output import labels
from grunt_rules.output.arrangement import shown_columns
from grunt_rules.recognition.binding import sheet_name
from grunt_rules.text.bilingual import Lang, Text

HEADER_FONT, HEADER_FILL = Font(name="Calibri", size=11, bold=True), PatternFill("solid", fgColor="E4E9EE")
WRAPPED = Alignment(wrap_text=True)
_CELL_LENGTH = 32_767
_LINE_POINTS = 15


def safe_text(text: str) -> str:
    return ILLEGAL_CHARACTERS_RE.sub(" ", text)[:_CELL_LENGTH]


class Book:
    def __init__(self, lang: Lang) -> None:
        self._book, self._lang = Workbook(write_only=True), lang
        self._book.properties.creator = PROGRAM

    def add(
        self,
        title: Text,
        columns: Sequence[tuple[Text, int]],
        rows: Iterable[Sequence[Any]],
        formats: Sequence[str] = (),
        frozen: str = "A2",
    ) -> None:
        sheet = self._book.create_sheet("".join(each for each in title(self._lang) if each not in "[]:*?/\\")[:31])
        sheet.freeze_panes, sheet.page_setup.orientation, sheet.page_setup.fitToHeight = frozen, "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        header = [self._cell(sheet, caption) for caption, _ in columns]
        for at, (cell, (_, width)) in enumerate(zip(header, columns, strict=True)):
            cell.font, cell.fill, cell.alignment = HEADER_FONT, HEADER_FILL, WRAPPED
            sheet.column_dimensions[letter(at)].width = width
        widths, count = [width for _, width in columns], 1
        _append(sheet, count, header, widths)
        for count, row in enumerate(rows, 2):
            styled = [
                self._cell(sheet, each, formats[at] if formats else "", widths[at] > 25) for at, each in enumerate(row)
            ]
            _append(sheet, count, styled, widths)
        sheet.auto_filter.ref = f"A1:{letter(len(columns) - 1)}{count}"

    def _cell(self, sheet: Any, value: Any, number_format: str = "", wrap: bool = False) -> Any:
        value = value(self._lang) if isinstance(value, Text) else value
        if value is None or not (number_format or isinstance(value, str)):
            return value
        cell = WriteOnlyCell(sheet, safe_text(value) if isinstance(value, str) else value)
        if isinstance(value, str):
            cell.data_type = "s"  # whatever it starts with, it is not a formula
            if wrap:
                cell.alignment = WRAPPED
        else:
            cell.number_format = number_format
        return cell

    def content(self, originals: Mapping[str, str] | None = None) -> bytes:
        self._book.save(stream := BytesIO())
        return sealed(stream.getvalue(), originals)


def _append(sheet: Any, number: int, cells: list[Any], widths: list[int]) -> None:
    """Not every spreadsheet program fits a row to its wrapped text, so its height is estimated."""
    lines = [
        sum(len(textwrap.wrap(line, width - 2)) for line in cell.value.splitlines())
        for cell, width in zip(cells, widths, strict=False)
        if isinstance(cell, Cell)
        and isinstance(cell.value, str)
        and len(cell.value) > width - 2
        and cell.alignment.wrap_text
    ]
    if lines:
        sheet.row_dimensions[number].height = _LINE_POINTS * min(max(lines), 25)
    sheet.append(cells)


def _add_table(book: Book, run: Run, table: Table) -> None:
    quantities, display = shown_columns(run, table), run.display()

    def column(quantity: Quantity) -> list[Any]:
        if quantity.type.kind in (Kind.CHOICE, Kind.TRUTH):
            least = FIRST_TERM if quantity.type.terms else -1
            return [
                display.plain(code, quantity.type) if code and code >= least else None
                for code in run.values(quantity).tolist()
            ]
        values = run.plain(quantity)
        return [each and date.fromisoformat(each) for each in values] if quantity.type.kind is Kind.DATE else values

    def number_format(quantity: Quantity) -> str:
        step = quantity.entry and quantity.entry.printed
        return (
            "DD.MM.YYYY"
            if quantity.type.kind is Kind.DATE
            else f"{step:g}".replace("1", "0")
            if step
            else "0.0##"
            if quantity.formula
            else ""
        )

    columns = [(labels.heading(each), 48 if each.naming or each.name.endswith("name") else 15) for each in quantities]
    book.add(
        Text.same(sheet_name(table, run.lang)),
        columns,
        zip(*map(column, quantities), strict=True),
        [*map(number_format, quantities)],
        "B2",
    )


def _add_findings(book: Book, run: Run) -> None:
    columns = [
        (Text("Итог", "Outcome"), 17),
        (Text("Правило", "Rule"), 24),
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
    ]
    rows = (
        [
            *(labels.KINDS[labels.kind_of(each)], each.rule, each.title, each.citation, BASES[each.basis]),
            *(
                (each.locations[0].file, each.locations[0].sheet, each.locations[0].row)
                if each.locations
                else (None,) * 3
            ),
            *(labels.place(each.locations, with_sheet=False), each.subject, each.found, each.allowed),
            *("\n".join(each.calculation), "\n".join(each.caveats), each.advice, each.waived),
        ]
        for each in run.findings
    )
    book.add(FINDINGS_SHEET, columns, rows)


def _add_reading(book: Book, run: Run) -> None:
    rows: list[list[Any]] = [[Text("Итог", "Verdict"), None, labels.VERDICTS[run.verdict] + ": " + labels.tally(run)]]
    summary = [*labels.qualifications(run), labels.extent(run), labels.rule_tally(run), *account.notices(run)]
    rows += [[Text("Итог", "Verdict"), None, each] for each in summary]
    if run.changes:
        rows.append([Text("Итог", "Verdict"), None, labels.changes(run.changes)])
        listed = {
            Text("Исправлено", "Fixed"): run.changes.fixed,
            Text("Исчезло без проверки", "Gone unchecked"): run.changes.unverified,
            Text("Новое", "New"): [run.findings[index] for index in run.changes.new],
        }
        rows += [[kind, each.rule, each.message] for kind, found in listed.items() for each in found]
    rows += [[Text("Редакция", "Edition"), None, run.book.edition]]
    for kind, notes in (
        (Text("Допущение", "Assumption"), account.assumptions(run)),
        (Text("Пропущено", "Passed over"), account.passed_over(run)),
    ):
        rows += [[kind, labels.place(each.locations), each.message] for each in notes]
    rows += [
        [Text("Оговорка", "Caveat"), f"{each.table}.{each.field}", each.message] for each in account.table_caveats(run)
    ]
    for reading in account.readings(run):
        where = labels.sheet(reading)
        rows.append(
            [Text("Таблица", "Table"), where, f"{reading.table}: {reading.lines}; {reading.evidence}".rstrip("; ")]
        )
        for each in reading.columns:
            hint = f'--map "{each.header}={each.nearest}"?' if each.nearest else ""
            outcome = " ".join(filter(None, [each.field, each.unit, each.comment, hint]))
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


def report(run: Run, tables_first: bool = False) -> bytes:
    book = Book(run.lang)
    if not tables_first:
        _add_findings(book, run)
    for table in run.tables:
        _add_table(book, run, table)
    if tables_first:
        _add_findings(book, run)
    _add_reading(book, run)
    return book.content(run.sources if tables_first else None)
