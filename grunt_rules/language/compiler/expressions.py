"""Syntax to typed expressions: resolves names and checks kinds and units."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from lark import Token

from grunt_rules.language import nodes
from grunt_rules.language.compiler.parser import Statement, Syntax
from grunt_rules.language.model import NO, NONE, TRUTH, YES, Kind, Node, Quantity, Range, RuleBook, Table, Type
from grunt_rules.language.nodes import Constant, Reference
from grunt_rules.language.ownership import as_written, is_foreign, meant
from grunt_rules.language.units import DAY, MONTH, ONE, Unit
from grunt_rules.text.bilingual import Text, join, quoted
from grunt_rules.text.errors import suggestion

_CLASH = Text("не сходятся: {left} и {right}", "these do not go together: {left} and {right}")
_NEEDS_UNIT = Text("числу нужна единица измерения, например {unit}", "this number needs a unit, such as {unit}")


def describe(type: Type) -> Text:
    if type.kind is Kind.NUMBER and type.unit != ONE:
        return Text("величина в {unit}", "a value in {unit}").format(unit=type.unit.name)
    kind: Text = type.kind.value
    return kind + Text(" из {name}", " of {name}").format(name=quoted(type.terms.name)) if type.terms else kind


@dataclass(frozen=True)
class Compiler:
    """Compiles the expressions of one statement, as seen from one table."""

    book: RuleBook
    block: Statement
    table: Table | None
    settle_type: Callable[[Quantity], None]
    compile_call: Callable[["Compiler", Syntax, Type | None], Node]
    outer: Table | None = None
    it: str | None = None

    @property
    def in_ours(self) -> bool:
        return self.block.pack.is_ours

    def compile(self, tree: Any, hint: Type | None = None) -> Node:
        """The hint says in which terms a bare word is looked up first."""
        parts = tree.children
        match tree.data:
            case "number":
                return Constant(Type(Kind.NUMBER, self.unit(parts[1])), float(parts[0]))
            case "reference":
                return self._word(parts[0], hint)
            case "call":
                return self.compile_call(self, tree, hint)
            case "negative":
                operand = self.of_kind(parts[1], Kind.NUMBER)
                if isinstance(operand, Constant):
                    return Constant(operand.type, -operand.value)
                return nodes.Arithmetic(operand.type, "-", Constant(operand.type, 0), operand)
            case "arithmetic":
                return self._arithmetic(*parts)
            case "disjunction" | "conjunction":
                operator = "or" if tree.data == "disjunction" else "and"
                return nodes.Logic(TRUTH, operator, [self.expect(part, TRUTH) for part in parts])
            case "negate":
                return nodes.Not(TRUTH, self.expect(parts[0], TRUTH))
            case "fallback":
                first = self.compile(parts[0], hint)
                return nodes.Fallback(first.type, first, self.expect(parts[1], first.type))
            case "ordered":
                return self._bound(self.of_kind(parts[0], Kind.NUMBER, Kind.DATE), parts[1], parts[2])
            case "within":
                return self.test(self.of_kind(parts[0], Kind.NUMBER, Kind.DATE), parts[1])
            case "near":
                return self._near(*parts)
            case _:
                test = self.among(self.compile(parts[0]), parts[1:])
                return nodes.Not(TRUTH, test) if tree.data == "unequal" else test

    def expect(self, tree: Any, wanted: Type) -> Node:
        return self.fit(self.compile(tree, wanted), wanted, tree)

    def fit(self, node: Node, wanted: Type, tree: Any) -> Node:
        if isinstance(node, Constant) and node.type == Type(Kind.NUMBER) and wanted.kind is Kind.NUMBER:
            if node.value == 0:
                return Constant(wanted, 0)
            # `w > 5` would silently mean 500 %.
            if wanted.unit.name in self.book.units.declared and (wanted.unit.dimension or wanted.unit.scale != 1):
                raise self.block.error(tree, _NEEDS_UNIT, unit=wanted.unit.name)
        got = node.type
        if (got.kind, got.unit.dimension, got.terms) != (wanted.kind, wanted.unit.dimension, wanted.terms):
            raise self.block.error(tree, _CLASH, left=describe(wanted), right=describe(got))
        return node

    def of_kind(self, tree: Any, *kinds: Kind) -> Node:
        node = self.compile(tree)
        if node.type.kind not in kinds:
            problem = Text("здесь нужно: {wanted}; написано: {got}", "{wanted} is needed here, not {got}")
            wanted = join(Text(" или ", " or "), (kind.value for kind in kinds))
            raise self.block.error(tree, problem, wanted=wanted, got=describe(node.type))
        return node

    def unit(self, name: Token | str | None) -> Unit:
        unit = ONE if name is None else self.book.units.parse(str(name), self.in_ours)
        if unit is None:
            hint = suggestion(str(name), self.book.units.declared)
            problem = Text("неизвестная единица измерения {name}.{hint}", "unknown unit {name}.{hint}")
            raise self.block.error(name if isinstance(name, Token) else None, problem, name=quoted(name), hint=hint)
        return unit

    def find_table(self, name: Token) -> Table:
        if (table := meant(name, self.in_ours, self.book.tables)) is None:
            problem = Text("неизвестная таблица {name}.{hint}", "unknown table {name}.{hint}")
            raise self.block.error(name, problem, name=quoted(name), hint=suggestion(name, self.book.tables))
        return table

    def inside(self, table: Table) -> "Compiler":
        return replace(self, table=table, outer=self.table)

    def lookup(self, word: Token, also_known: list[str] | None = None) -> Reference:
        """A quantity by name, without looking into its formula."""
        qualifier, _, name = word.rpartition(".")
        table = self.outer if qualifier == "this" else self.table
        scopes = self._scopes(table, qualifier)
        if name == "it" and self.it:
            quantity = next((scope[self.it] for scope in scopes if self.it in scope), None)
        else:
            quantity = meant(name, self.in_ours, *scopes)
        if quantity is None:
            hint = suggestion(name, [*(each for scope in scopes for each in scope), *(also_known or [])])
            problem = Text("неизвестное имя {name}.{hint}", "unknown name {name}.{hint}")
            raise self.block.error(word, problem, name=quoted(word), hint=hint)
        return Reference(quantity.type, quantity, table, outer=qualifier == "this")

    def _scopes(self, table: Table | None, qualifier: str = "") -> list[dict[str, Quantity]]:
        """Where a name is looked for, the nearest first."""
        owners = filter(None, (table, table and table.parent))
        scopes = [each.quantities for each in owners if qualifier in ("", "this", as_written(each.name))]
        return scopes if qualifier else [*scopes, self.book.params]

    def reference(self, word: Token, also_known: list[str] | None = None) -> Reference:
        node = self.lookup(word, also_known)
        self.settle_type(node.quantity)
        node.type = node.quantity.type
        return node

    def test(self, value: Node, pattern: Any) -> Node:
        """A value against an interval, a bound or a list."""
        if pattern.data == "values":
            return self.among(value, pattern.children[:-1])
        if value.type.kind not in (Kind.NUMBER, Kind.DATE):
            raise self.block.error(pattern, _CLASH, left=describe(value.type), right=Text("интервал", "an interval"))
        if pattern.data == "bound":
            return self._bound(value, *pattern.children)
        opening, low, _, high, closing, unit = pattern.children
        ends = []
        for tree in (low, high):
            end = self.compile(tree)
            if unit and isinstance(end, Constant) and end.type.unit == ONE:
                end = Constant(Type(Kind.NUMBER, self.unit(unit)), end.value)
            ends.append(self.fit(end, value.type, tree))
        return nodes.Within(TRUTH, value, ends[0], ends[1], opening == "[", closing == "]")

    def constant_range(self, pattern: Any, type: Type) -> Range:
        test = self.test(Constant(Type(Kind.NUMBER, type.unit), 0), pattern)
        if not isinstance(test, nodes.Within) or (found := test.constant_range()) is None:
            raise self.block.error(pattern, Text("здесь нужны числа", "plain numbers are needed here"))
        return found

    def among(self, value: Node, trees: list[Any]) -> Node:
        options = [self.expect(tree, value.type) for tree in trees]
        if value.type.kind is Kind.DISTRIBUTION:
            raise self.block.error(trees[0], Text("распределения не сравниваются", "distributions cannot be compared"))
        if value.type.kind not in (Kind.NUMBER, Kind.DATE):
            return nodes.Among(TRUTH, value, options)
        tests: list[Node] = [nodes.Within(TRUTH, value, option, option, True, True) for option in options]
        return tests[0] if len(tests) == 1 else nodes.Logic(TRUTH, "or", tests)

    def _word(self, word: Token, hint: Type | None) -> Node:
        """A term comes before the language's own words and before quantities, unless the other side added it."""
        terms = hint.terms.by_id if hint and hint.terms else {}
        if hint and (term := meant(word, self.in_ours, terms)):
            means_more = word == "none" or meant(word, self.in_ours, *self._scopes(self.table))
            if not (means_more and is_foreign(term, self.in_ours)):
                return Constant(hint, term.code)
        if word in ("yes", "no"):
            return Constant(TRUTH, YES if word == "yes" else NO)
        if word == "none" and hint and hint.terms:
            return Constant(hint, NONE)
        return self.reference(word, list(terms))

    def _bound(self, value: Node, order: Token, tree: Any) -> Node:
        limit, closed = self.expect(tree, value.type), order.endswith("=")
        if order.startswith("<"):
            return nodes.Within(TRUTH, value, None, limit, False, closed)
        return nodes.Within(TRUTH, value, limit, None, closed, False)

    def _near(self, value_tree: Any, centre_tree: Any, tolerance_tree: Any) -> Node:
        value = self.of_kind(value_tree, Kind.NUMBER)
        centre = self.expect(centre_tree, value.type)
        tolerance = self.of_kind(tolerance_tree, Kind.NUMBER)
        if centre.type.unit.dimension and tolerance.type.unit != ONE and not tolerance.type.unit.dimension:
            share = Type(Kind.NUMBER, centre.type.unit.times(tolerance.type.unit))
            tolerance = nodes.Arithmetic(share, "*", centre, tolerance)
        tolerance = self.fit(tolerance, value.type, tolerance_tree)
        low, high = (nodes.Arithmetic(centre.type, sign, centre, tolerance) for sign in "-+")
        return nodes.Within(TRUTH, value, low, high, True, True)

    def _arithmetic(self, left_tree: Any, operator: Token, right_tree: Any) -> Node:
        if operator in "*/":
            left, right = self.of_kind(left_tree, Kind.NUMBER), self.of_kind(right_tree, Kind.NUMBER)
            unit = left.type.unit.times(right.type.unit, 1 if operator == "*" else -1)
            return nodes.Arithmetic(Type(Kind.NUMBER, unit), str(operator), left, right)
        left, right = (self.of_kind(tree, Kind.NUMBER, Kind.DATE) for tree in (left_tree, right_tree))
        result = left.type
        if left.type.kind is Kind.NUMBER:
            self.fit(right, left.type, right_tree)
        elif right.type.kind is Kind.DATE and operator == "-":
            result = Type(Kind.NUMBER, self.unit(DAY))
        elif right.type.kind is Kind.DATE or right.type.unit.name not in (DAY, MONTH):
            problem = Text("к дате прибавляют {a} или {b}", "a date moves by {a} or {b}")
            raise self.block.error(right_tree, problem, a=DAY, b=MONTH)
        return nodes.Arithmetic(result, str(operator), left, right)
