"""`form` and `recorded` statements: how a journal is printed, and which facts stand in other documents."""

from dataclasses import replace
from typing import Any

from grunt_rules.language.compiler.declarations import TWICE, word_of
from grunt_rules.language.compiler.expressions import Compiler
from grunt_rules.language.compiler.parser import Block, Statement, text_of
from grunt_rules.language.model import DOCUMENTS, Form, FormItem, Quantity, Source, Terms
from grunt_rules.text.bilingual import NOTHING, Text, quoted
from grunt_rules.text.errors import suggestion

_ROLES = ("page", "title", "line", "column", "numbers")


def record_document(statement: Statement, compiler: Compiler) -> None:
    name: Any = statement.head.children[1]
    known = compiler.book.terms.get(DOCUMENTS, Terms(DOCUMENTS)).by_id
    if name not in known:
        problem = Text("{name} нет среди терминов «documents».{hint}", "{name} is not a term of “documents”.{hint}")
        raise statement.error(name, problem, name=quoted(name), hint=suggestion(name, known))
    for word in statement.declared:
        entry = _field(statement, word, compiler).entry
        assert entry
        entry.document = known[name]


def compile_form(statement: Statement, source: Source, compiler: Compiler) -> None:
    assert compiler.table
    id, items = str(statement.declared[0]), [_item(row, compiler) for row in statement.rows]
    if id in compiler.book.forms:
        raise statement.error(None, TWICE, name=quoted(id))
    if not items or items[0].role != "page":
        raise statement.error(None, Text("бланк начинается со строки page", "a form starts with a page row"))
    compiler.book.forms[id] = Form(compiler.table, source, items)


def _item(row: Block, compiler: Compiler) -> FormItem:
    cells: list[Any] = row.head.children
    role, label = word_of(row, cells[0]), cells[0].children[-1]
    has_field = len(cells) == 2 and role in ("line", "column")
    if role not in _ROLES or (len(cells) > 1 and not has_field) or (label is None) != (role == "numbers"):
        problem = Text(
            'строка бланка: | page, title, line или column и "текст" | поле; либо | numbers',
            'a row of a form is | page, title, line or column and its "text" | field, or | numbers',
        )
        raise row.error(role, problem)
    field = _field(row, word_of(row, cells[1]), compiler) if has_field else None
    return FormItem(str(role), text_of(label) if label else NOTHING, field)


def _field(block: Block, word: Any, compiler: Compiler) -> Quantity:
    """Of this table, or as `table.field` of another."""
    table, _, _ = word.rpartition(".")
    owner = replace(compiler, table=compiler.find_table(word.update(value=table))) if table else compiler
    quantity = owner.lookup(word).quantity
    if not (quantity.entry and quantity.table):
        raise block.error(word, Text("это не поле таблицы", "it is not a field of the table"))
    return quantity
