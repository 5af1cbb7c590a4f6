"""Blank journals, made from the packs' own tables."""

from io import BytesIO

from xlsxwriter import Workbook

from grunt_rules.language.model import RuleBook, Table
from grunt_rules.output.blanks.forms import add_pages, document_page
from grunt_rules.output.blanks.tables import add_table
from grunt_rules.text.bilingual import Lang, Text, quoted
from grunt_rules.text.errors import InputError, suggestion


def methods(book: RuleBook) -> dict[str, list[Table]]:
    """A method is a table and those named after it."""
    found: dict[str, list[Table]] = {}
    for table in (each for each in book.tables.values() if each.fields and not each.summary):
        found.setdefault("lab" if table.naming else table.name.partition("_")[0], []).append(table)
    return dict(sorted(found.items(), key=lambda item: item[0] != "lab"))


def blank_journal(book: RuleBook, method: str, lang: Lang, is_flat: bool = False) -> bytes:
    """The printed form and the documents that go with it, or else a table with a column for every field."""
    known = methods(book)
    tables = known.get(method) or [each for group in known.values() for each in group if each.name == method]
    if not tables:
        problem = Text("нет метода {name}.{hint} Есть: {known}", "there is no method {name}.{hint} There are: {known}")
        raise InputError(problem.format(name=quoted(method), hint=suggestion(method, known), known=", ".join(known)))
    with Workbook(stream := BytesIO(), {"in_memory": True}) as workbook:
        if not is_flat and (form := book.forms.get(method)):
            pages = (document_page(form.table, *each) for each in form.table.documents.items())
            add_pages(workbook, [*form.items, *(item for page in pages for item in page)], lang)
            printed = {form.table, *(each.field.table for each in form.items if each.field)}
            tables = [each for each in tables if each not in printed]
        for table in tables:
            add_table(workbook, table, lang)
    return stream.getvalue()
