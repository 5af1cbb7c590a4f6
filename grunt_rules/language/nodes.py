"""Expressions, with every name resolved and every unit known."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields

from grunt_rules.core.function import Function
from grunt_rules.language.model import Quantity, Range, Source, Table, Type
from grunt_rules.language.places import Place


@dataclass(eq=False)
class Node:
    type: Type

    def children(self) -> Iterator["Node"]:
        for member in fields(self):
            value = getattr(self, member.name)
            yield from (item for item in (value if isinstance(value, list) else [value]) if isinstance(item, Node))

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children():
            yield from child.walk()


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
class NameTest(Node):
    """The claimed name against the computed one."""

    test: str
    name: Reference
