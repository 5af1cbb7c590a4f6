"""`borrow` statements: one table's formulas and classes, applied to another table's values of the same names."""

from collections.abc import Iterator
from dataclasses import replace

from grunt_rules.language.compiler.claims import Claims
from grunt_rules.language.compiler.parser import Statement
from grunt_rules.language.compiler.replacing import without_replaced
from grunt_rules.text.bilingual import Text, quoted

_NOTHING_TO_BORROW = Text("в таблице {table} нет формулы {name}", "table {table} has no formula for {name}")


def with_borrowed(statements: list[Statement], claims: Claims) -> list[Statement]:
    """The statements in force, with a copy of the lender's definitions in place of each `borrow`."""
    in_force = without_replaced(statements, claims)
    # A user's version of a formula may use fields that our borrowing table lacks.
    ours = without_replaced([each for each in statements if each.pack.is_ours], claims)
    expanded: list[Statement] = []
    for each in statements:
        expanded += _copies(each, ours if each.pack.is_ours else in_force) if each.kind == "borrow" else [each]
    return without_replaced(expanded, claims)


def _copies(borrow: Statement, statements: list[Statement]) -> Iterator[Statement]:
    lender = borrow.head.children[1]
    offered = [each for each in statements if each.kind in ("let", "classify") and each.table == lender]
    for name in borrow.declared:
        if not any(name in each.declared for each in offered):
            raise borrow.error(name, _NOTHING_TO_BORROW, table=quoted(str(lender)), name=quoted(name))
    for each in offered:
        if set(each.declared) & set(borrow.declared):
            properties = {name: trees for name, trees in each.properties.items() if name != "example"}
            yield replace(each, table=borrow.table, lender=each.table, properties=properties, replaces=False)
