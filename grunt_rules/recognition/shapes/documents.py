"""A page of "label: value" lines that a journal's form has no place for, such as an equipment passport."""

from collections.abc import Collection

from grunt_rules.language.model import DOCUMENTS, Table
from grunt_rules.language.terms import spellings
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.pages import facts
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.words import title_with

_TITLE_ROWS, _MOST_LINES = 5, 200


def read_document(sheet: Sheet, in_this_file: Collection[Table]) -> Block | None:
    """Its titles must name both the document and the method: a cone's diameter alone does not say whose cone."""
    book, titles = sheet.matcher.book, sheet.titles(range(min(sheet.height, _TITLE_ROWS)))
    documents = book.terms[DOCUMENTS].by_id.values() if DOCUMENTS in book.terms else []
    if not any(title_with(spellings(each), titles) for each in documents):
        return None
    tables = [
        table
        for table in sheet.matcher.lexicon.tables
        if table.key and table.documents and title_with([table.label.ru, table.label.en, *table.captions], titles)
    ]
    found = facts.above(sheet, range(min(sheet.height, _MOST_LINES)), tables[0]) if len(tables) == 1 else []
    if not found:
        return None
    block = facts.as_block(sheet, found, tables[0], 1)
    if not block.column(tables[0].key):
        block.holds_for = sheet.origin.file if tables[0] in in_this_file else ""
    return block
