"""`spell` statements, which add to the ways in which a field or a table is written in people's files."""

from grunt_rules.language.compiler.expressions import Compiler
from grunt_rules.language.compiler.parser import Statement
from grunt_rules.text.bilingual import Text, quoted

_OF_A_TABLE = {"headed": "captions", "neutral": "neutral"}
_OF_A_FIELD = {"symbol": "symbols", "headed": "captions", "loosely": "loose_captions", "unless": "unless"}


def add_spellings(statement: Statement, compiler: Compiler) -> None:
    target: object = compiler.table
    lists = _OF_A_TABLE
    if statement.declared:
        field = compiler.lookup(statement.declared[0]).quantity
        if field.entry is None or field.table is not compiler.table:
            raise statement.error(None, Text("это не поле таблицы", "it is not a field of the table"))
        target, lists = field.entry, _OF_A_FIELD
        compiler.book.listings.setdefault(field.id, []).append(statement.listing)
    for name in (each for each in _OF_A_TABLE | _OF_A_FIELD if each in statement.properties):
        if name not in lists:
            problem = Text("{name} здесь не применяется", "{name} does not apply here")
            raise statement.error(statement.properties[name][0], problem, name=quoted(name))
        getattr(target, lists[name]).extend(statement.strings(name))
