"""Blank journals, made from the packs' own tables."""

from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.worksheet.datavalidation import DataValidation

from grunt_rules.formats.page import letter
from grunt_rules.language.model import Kind, Quantity, RuleBook, Table
from grunt_rules.output import labels
from grunt_rules.output.workbook import HEADER_FILL, HEADER_FONT, WRAPPED
from grunt_rules.recognition.binding import sheet_name
from grunt_rules.text.bilingual import Lang, Text, quoted
from grunt_rules.text.errors import InputError, suggestion

_ROWS = 20_000
_FORMATS = {Kind.TEXT: "@", Kind.DATE: "DD.MM.YYYY"}  # as text, an id such as 1-2 does not turn into a date
_LONGEST_LIST = 255  # Excel's limit for a list written in place


def methods(book: RuleBook) -> dict[str, list[Table]]:
    """A method is a table and those named after it."""
    found: dict[str, list[Table]] = {}
    for table in (each for each in book.tables.values() if each.fields):
        found.setdefault("lab" if table.naming else table.name.partition("_")[0], []).append(table)
    return dict(sorted(found.items(), key=lambda item: item[0] != "lab"))


def blank_journal(book: RuleBook, method: str, lang: Lang) -> bytes:
    known = methods(book)
    tables = known.get(method) or [each for group in known.values() for each in group if each.name == method]
    if not tables:
        problem = Text("нет метода {name}.{hint} Есть: {known}", "there is no method {name}.{hint} There are: {known}")
        raise InputError(problem.format(name=quoted(method), hint=suggestion(method, known), known=", ".join(known)))
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for table in tables:
        _lay_out(workbook.create_sheet(sheet_name(table, lang)), table, lang)
    workbook.save(stream := BytesIO())
    return stream.getvalue()


def _lay_out(sheet: Any, table: Table, lang: Lang) -> None:
    """The caption is for people; the name under it is what `--set` and the reports call the field."""
    fields = [table.fields[name] for name in dict.fromkeys([*table.identity, *table.fields]) if name in table.fields]
    columns = [(field, band) for field in fields for band in (field.entry and field.entry.bands) or [""]]
    for at, (field, band) in enumerate(columns):
        caption = labels.heading(field)(lang)
        head, key = (
            sheet.cell(1, at + 1, caption),
            sheet.cell(2, at + 1, f"{band} {field.type.across.label(lang)}" if band else field.name),
        )
        head.font, head.fill, head.alignment = HEADER_FONT, HEADER_FILL, WRAPPED
        key.font, key.fill = Font(name="Calibri", color="5B6670", size=9), HEADER_FILL
        head.data_type = key.data_type = "s"
        column = sheet.column_dimensions[letter(at)]
        column.width, column.number_format = (
            max(max(map(len, caption.split())) + 4, 15),
            _FORMATS.get(field.type.kind, "General"),
        )
        if 0 < len(choices := _choices(field, lang)) <= _LONGEST_LIST:
            rule = DataValidation(type="list", formula1=f'"{choices}"', allow_blank=True)
            rule.add(f"{letter(at)}3:{letter(at)}{_ROWS}")
            sheet.add_data_validation(rule)
    sheet.row_dimensions[1].height, sheet.freeze_panes = 80, "B3"


def _choices(field: Quantity, lang: Lang) -> str:
    if field.type.terms:
        return ",".join(term.label(lang).split("|")[0].replace(",", " ") for term in field.type.terms.by_id.values())
    return Text("да,нет", "yes,no")(lang) if field.type.kind is Kind.TRUTH else ""
