"""`replace` statements."""

from grunt_rules.language.compiler.claims import Claims
from grunt_rules.language.compiler.parser import FORMULAS, Statement
from grunt_rules.text.bilingual import Text


def without_replaced(statements: list[Statement], claims: Claims) -> list[Statement]:
    """A statement marked `replace` takes the place of what other packs declared under its name."""

    def identity(statement: Statement) -> tuple[object, ...]:
        kind = "formula" if statement.kind in FORMULAS else statement.kind
        table = claims.table(statement) if kind in ("formula", "field", "name") else None
        return kind, table, *(claims.declared(statement, name) for name in statement.declared)

    kept: list[Statement] = []
    for statement in statements:
        if not statement.replaces:
            kept.append(statement)
            continue
        wanted = identity(statement)
        old = [each for each in kept if each.pack is not statement.pack and identity(each) == wanted]
        if not old:
            raise statement.error(None, Text("в других пакетах нечего заменять", "no other pack has this to replace"))
        kept = [statement if each is old[0] else each for each in kept if not any(each is gone for gone in old[1:])]
        kept = [each for each in kept if not _spells(each, old[0])]
    return kept


def _spells(statement: Statement, declaration: Statement) -> bool:
    """A pack's own spellings of a field or table go when that is replaced."""
    if statement.kind != "spell" or statement.pack is not declaration.pack or statement.table != declaration.table:
        return False
    return (
        statement.declared == declaration.declared
        if declaration.kind == "field"
        else declaration.kind == "table" and not statement.declared
    )
