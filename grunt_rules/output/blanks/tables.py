"""A sheet with a column for each field of a table."""

from typing import Any

from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.output import labels
from grunt_rules.output.spreadsheet.book import HEADER_STYLE
from grunt_rules.recognition.headers.matcher import sheet_name
from grunt_rules.text.bilingual import Lang, Text

_ROWS = 20_000
_KEY_STYLE = {"font_color": "#5B6670", "font_size": 9, "bg_color": HEADER_STYLE["bg_color"]}
_FORMATS = {Kind.TEXT: "@", Kind.DATE: "DD.MM.YYYY"}  # as text, an id such as 1-2 does not turn into a date
_LONGEST_LIST = 255  # Excel's limit for a list written in place


def add_table(workbook: Any, table: Table, lang: Lang) -> None:
    """The caption is for people; the name under it is what `--set` and the reports call the field."""
    sheet = workbook.add_worksheet(sheet_name(table, lang))
    head, key = map(workbook.add_format, (HEADER_STYLE, _KEY_STYLE))
    fields = [table.fields[name] for name in dict.fromkeys([*table.identity, *table.fields]) if name in table.fields]
    columns = [(field, band) for field in fields for band in (field.entry and field.entry.bands) or [""]]
    for at, (field, band) in enumerate(columns):
        caption = labels.heading(field)(lang)
        sheet.write_string(0, at, caption, head)
        sheet.write_string(1, at, f"{band} {field.type.across.label(lang)}" if band else field.name, key)
        style = workbook.add_format(style_of(field))
        sheet.set_column(at, at, max(max(map(len, caption.split())) + 4, 15), style)
        offer_choices(sheet, range(2, _ROWS), at, field, lang)
    sheet.set_row(0, 80)
    sheet.freeze_panes("B3")


def style_of(field: Quantity | None) -> dict[str, Any]:
    return {"num_format": _FORMATS.get(field.type.kind, "General") if field else "General"}


def offer_choices(sheet: Any, rows: range, column: int, field: Quantity | None, lang: Lang) -> None:
    if field and 0 < len(choices := _choices(field, lang)) <= _LONGEST_LIST:
        sheet.data_validation(rows[0], column, rows[-1], column, {"validate": "list", "source": choices.split(",")})


def _choices(field: Quantity, lang: Lang) -> str:
    if field.type.terms:
        return ",".join(term.label(lang).split("|")[0].replace(",", " ") for term in field.type.terms.by_id.values())
    return Text("да,нет", "yes,no")(lang) if field.type.kind is Kind.TRUTH else ""
