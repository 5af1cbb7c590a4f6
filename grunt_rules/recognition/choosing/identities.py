"""The packs' formulas as identities among a table's own fields, such as a laboratory's table repeats in every row."""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Any

from grunt_rules.language import nodes
from grunt_rules.language.model import Kind, Node, Quantity, Table
from grunt_rules.language.ownership import as_written

_MOST_INPUTS = 3  # each more multiplies the search, and the chance of a coincidence
_DEEPEST = 2  # formulas put in for fields that may have no column
_OF_A_SPECIAL_CASE = 0.5  # the worth of a formula that holds under a condition, or for want of a better one
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_SIGNS = {"+": " + ", "-": " − ", "*": "·", "/": "/"}
_SUM, _PRODUCT, _ATOM = range(3)  # how tightly an expression holds together when it is written out

Values = Mapping[Quantity, Any]  # in base units


@dataclass(frozen=True)
class Expression:
    value: Callable[[Values], Any]
    inputs: tuple[Quantity, ...]
    text: str
    binds: int = _ATOM
    worth: float = 1


@dataclass(frozen=True)
class Identity:
    target: Quantity
    expression: Expression

    @property
    def fields(self) -> tuple[Quantity, ...]:
        return (self.target, *self.expression.inputs)

    def __str__(self) -> str:
        return f"{_symbol(self.target)} = {self.expression.text}"


@lru_cache(maxsize=64)
def identities(table: Table) -> tuple[Identity, ...]:
    found: dict[object, Identity] = {}
    for target in (each for each in table.fields.values() if each.formula and each.type.kind is Kind.NUMBER):
        assert target.formula
        for each in sorted(_expressions(target.formula, (target,)), key=lambda each: -each.worth):
            if each.inputs:
                found.setdefault((target, frozenset(each.inputs)), Identity(target, each))
    return tuple(found.values())


def _expressions(node: Node, within: tuple[Quantity, ...]) -> Iterator[Expression]:
    """Each way to work it out by plain arithmetic. `within` are the fields whose formulas are being put in."""
    match node:
        case nodes.Constant() if node.type.kind is Kind.NUMBER:
            yield Expression(lambda _: node.value * node.type.unit.scale, (), f"{node.value:g}")
        case nodes.Arithmetic() if node.operator in _OPERATORS:
            sides = product(_expressions(node.left, within), _expressions(node.right, within))
            yield from (each for pair in sides if len((each := _joined(node.operator, *pair)).inputs) <= _MOST_INPUTS)
        case nodes.Fallback():
            yield from _expressions(node.first, within)
            yield from map(_special, _expressions(node.second, within))
        case nodes.Cases() if node.key is None:
            for case in node.cases:
                yield from (_special(each) if case.condition else each for each in _expressions(case.value, within))
        case nodes.Reference() if node.quantity not in within and node.type.kind is Kind.NUMBER:
            yield from _of_quantity(node.quantity, within)


def _of_quantity(own: Quantity, within: tuple[Quantity, ...]) -> Iterator[Expression]:
    if own.table not in (None, within[0].table):
        return
    if own.entry:
        yield Expression(lambda values: values[own], (own,), _symbol(own))
    if own.formula and not (own.entry and len(within) > _DEEPEST):
        for each in _expressions(own.formula, (*within, own) if own.entry else within):
            yield each if each.inputs else replace(each, text=_symbol(own))


def _joined(sign: str, left: Expression, right: Expression) -> Expression:
    binds, apply = _SUM if sign in "+-" else _PRODUCT, _OPERATORS[sign]
    first = left.text if left.binds >= binds else f"({left.text})"
    second = right.text if right.binds > binds else f"({right.text})"
    return Expression(
        lambda values: apply(left.value(values), right.value(values)),
        tuple(dict.fromkeys(left.inputs + right.inputs)),
        first + _SIGNS[sign] + second,
        binds,
        min(left.worth, right.worth),
    )


def _special(expression: Expression) -> Expression:
    return replace(expression, worth=_OF_A_SPECIAL_CASE)


def _symbol(quantity: Quantity) -> str:
    return quantity.symbol or as_written(quantity.name)
