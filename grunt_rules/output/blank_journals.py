"""Blank journals, made from the packs' own tables."""

from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from grunt_rules.language.model import Kind, Quantity, RuleBook, Table
from grunt_rules.output import labels
from grunt_rules.output.spreadsheet import HEADER_STYLE
from grunt_rules.recognition.binding import sheet_name
from grunt_rules.text.bilingual import Lang, Text, quoted
from grunt_rules.text.errors import InputError, suggestion

_ROWS = 20_000
_KEY_STYLE = {"font_color": "#5B6670", "font_size": 9, "bg_color": HEADER_STYLE["bg_color"]}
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
    with Workbook(stream := BytesIO(), {"in_memory": True}) as workbook:
        for table in tables:
            _lay_out(workbook, table, lang)
    return stream.getvalue()


def _lay_out(workbook: Any, table: Table, lang: Lang) -> None:
    """The caption is for people; the name under it is what `--set` and the reports call the field."""
    sheet = workbook.add_worksheet(sheet_name(table, lang))
    head, key = map(workbook.add_format, (HEADER_STYLE, _KEY_STYLE))
    fields = [table.fields[name] for name in dict.fromkeys([*table.identity, *table.fields]) if name in table.fields]
    columns = [(field, band) for field in fields for band in (field.entry and field.entry.bands) or [""]]
    for at, (field, band) in enumerate(columns):
        caption = labels.heading(field)(lang)
        sheet.write_string(0, at, caption, head)
        sheet.write_string(1, at, f"{band} {field.type.across.label(lang)}" if band else field.name, key)
        style = workbook.add_format({"num_format": _FORMATS.get(field.type.kind, "General")})
        sheet.set_column(at, at, max(max(map(len, caption.split())) + 4, 15), style)
        if 0 < len(choices := _choices(field, lang)) <= _LONGEST_LIST:
            sheet.data_validation(2, at, _ROWS, at, {"validate": "list", "source": choices.split(",")})
    sheet.set_row(0, 80)
    sheet.freeze_panes("B3")


def _choices(field: Quantity, lang: Lang) -> str:
    if field.type.terms:
        return ",".join(term.label(lang).split("|")[0].replace(",", " ") for term in field.type.terms.by_id.values())
    return Text("да,нет", "yes,no")(lang) if field.type.kind is Kind.TRUTH else ""
