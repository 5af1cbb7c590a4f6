"""A row of an `interpolated` table: straight lines between neighbouring columns, and no value at or beside a dash."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

from grunt_rules.core import FUNCTIONS
from grunt_rules.language import nodes
from grunt_rules.language.compiler.expressions import Compiler
from grunt_rules.language.model import TRUTH, Kind, Node, Type
from grunt_rules.language.nodes import Case, Cases, Constant
from grunt_rules.text.bilingual import Text

_COLUMNS = Text("после «columns» нужны числа по возрастанию", "“columns” takes numbers in rising order")
_EMPTY = Text("в строке нет ни одного значения", "this row has no value")


def interpolated(row: Case, key: Node, columns: list[Any], cells: list[Any], compiler: Compiler) -> Cases:
    """A cell is None for a dash. A bare number in it is in the unit of the table's own type."""
    marks = [compiler.expect(column, key.type) for column in columns]
    heads = [nodes.convert(mark.value, mark.type, key.type) for mark in marks if isinstance(mark, Constant)]
    if key.type.kind is not Kind.NUMBER or len(heads) < len(marks) or any(a >= b for a, b in pairwise(heads)):
        raise compiler.block.error(columns[0], _COLUMNS)
    values = [None if cell is None else _in_own_unit(cell, row.type, compiler) for cell in cells]
    units = [key.type, key.type, row.type, key.type, row.type]

    def stretch(start: Node, end: Node, value: Node) -> Case:
        return replace(row, condition=nodes.Within(TRUTH, key, start, end, True, True), value=value)

    cases = []
    for at, (mark, value) in enumerate(zip(marks, values, strict=True)):
        following = values[at + 1] if at + 1 < len(values) else None
        if value and following:
            line = nodes.Call(row.type, FUNCTIONS["between"], [key, mark, value, marks[at + 1], following], units)
            cases.append(stretch(mark, marks[at + 1], line))
        elif value and not (at and values[at - 1]):
            cases.append(stretch(mark, mark, value))
    if not cases:
        raise compiler.block.error(columns[0], _EMPTY)
    return Cases(row.type, cases)


def _in_own_unit(tree: Any, type: Type, compiler: Compiler) -> Node:
    node = compiler.compile(tree)
    is_bare = isinstance(node, Constant) and node.type == Type(Kind.NUMBER)
    return replace(node, type=type) if is_bare else compiler.fit(node, type, tree)
