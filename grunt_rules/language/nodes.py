"""Expressions, with every name resolved and every unit known."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from grunt_rules.core.function import Function
from grunt_rules.language.model import Kind, Node, Quantity, Range, Source, Table, Type
from grunt_rules.language.places import Place


@dataclass(eq=False)
class Constant(Node):
    value: float  # a number, or the code of a truth or a term


@dataclass(eq=False)
class Reference(Node):
    quantity: Quantity
    seen_from: Table | None  # the quantity's own table, or its child
    outer: bool = False  # `this.x`: from the row that asks, not from the rows it looks at
    reported: bool = False  # the cell as given, not the recomputed value


@dataclass(eq=False)
class Arithmetic(Node):
    operator: str
    left: Node
    right: Node


@dataclass(eq=False)
class Logic(Node):
    operator: str
    operands: list[Node]


@dataclass(eq=False)
class Not(Node):
    operand: Node


@dataclass(eq=False)
class Within(Node):
    """Every comparison of numbers or dates."""

    value: Node
    low: Node | None
    high: Node | None
    low_closed: bool
    high_closed: bool

    def constant_range(self) -> Range | None:
        ends = []
        for end, default in ((self.low, float("-inf")), (self.high, float("inf"))):
            if end is not None and not isinstance(end, Constant):
                return None
            ends.append(default if end is None else end.value * end.type.unit.factor(self.value.type.unit))
        return Range(ends[0], ends[1], self.low_closed, self.high_closed)


@dataclass(eq=False)
class Among(Node):
    value: Node
    options: list[Node]


@dataclass(eq=False)
class Fallback(Node):
    first: Node
    second: Node


@dataclass(eq=False)
class Case(Node):
    condition: Node | None
    value: Node
    source: Source
    place: Place


@dataclass(eq=False)
class Cases(Node):
    """The first case whose condition holds. A lookup table and a classification also have a `key`."""

    cases: list[Case]
    key: Node | None = field(default=None)


@dataclass(eq=False)
class Call(Node):
    function: Function
    arguments: list[Node]
    units: list[Type]  # what each argument, then each of `at`, is converted to


@dataclass(eq=False)
class Across(Call):
    """A call that looks at other rows: an aggregate, a neighbour, or a curve through them."""

    table: Table
    inner: Table
    keys: list[Reference]
    inner_keys: list[Reference]
    by_parent: bool
    along: Reference | None
    where: Node | None
    at: list[Node]
    pairwise: bool


@dataclass(eq=False)
class Could(Node):
    """Whether a condition holds for some unrounded inputs."""

    condition: Node


@dataclass(eq=False)
class Probe(Node):
    """A question about a quantity rather than its value: known, given, agrees, possible, usual."""

    question: str
    subject: Reference


@dataclass(eq=False)
class Claimed(Node):
    """The term that a text holds: the claimed name's for an axis, or any text's."""

    text: Reference
    axis: Quantity | None


@dataclass(eq=False)
class Mentions(Node):
    """Whether a text names a term anywhere, even in an aside."""

    text: Node
    term: Node


@dataclass(eq=False)
class NameTest(Node):
    """The claimed name against the computed one."""

    test: str
    name: Reference


def curve_of(node: Node) -> Across | None:
    """The fitted curve that a quantity is read from."""
    formula = node.quantity.formula if isinstance(node, Reference) else None
    body = formula.cases[0].value if isinstance(formula, Cases) else None
    return body if isinstance(body, Across) and body.at else None


def inputs(quantity: Quantity) -> list[Quantity]:
    """What has to be worked out before this quantity."""
    roots = [quantity.formula, *(node for check in quantity.voided_by for node in (check.when, check.require))]
    roots += [derivation.where for derivation in quantity.table.derived] if quantity.table else []
    words = [*quantity.naming.words, *quantity.naming.only_written] if quantity.naming else []
    found = [word.axis for word in words]
    for root in filter(None, [*roots, *(word.spoken for word in words)]):
        found += [node.quantity for node in root.walk() if isinstance(node, Reference) and not node.reported]
    for derivation in quantity.table.derived if quantity.table else []:
        found += [derivation.table.quantities[name] for name in derivation.keys + derivation.gathered]
    return list(dict.fromkeys(found))


def convert(values: Any, source: Type, target: Type) -> Any:
    if source.kind is not Kind.NUMBER or target.kind is not Kind.NUMBER or source.unit is target.unit:
        return values
    factor = source.unit.factor(target.unit)
    return values if factor == 1 else np.asarray(values * factor)
