"""Calls: the language's own questions about data, and the functions of the numeric core."""

from itertools import cycle, islice
from typing import Any

from grunt_rules.core import FUNCTIONS
from grunt_rules.core.function import Function, Reach
from grunt_rules.language import nodes
from grunt_rules.language.compiler.expressions import Compiler
from grunt_rules.language.compiler.parser import Syntax
from grunt_rules.language.model import TEXT, TRUTH, Kind, Node, Table, Type
from grunt_rules.language.nodes import Reference
from grunt_rules.text.bilingual import Text, quoted
from grunt_rules.text.errors import suggestion

NAME_TESTS = ("claim_holds", "claim_exact", "claim_complete")
_PROBES = ("known", "given", "computable", "agrees", "possible", "usual")
_QUESTIONS = (*_PROBES, *NAME_TESTS, "reported", "claimed", "recognise", "mentions", "could")
_VARIABLES: dict[str, list[Kind]] = {
    "x": [Kind.NUMBER],
    "y": [Kind.NUMBER],
    "ordered": [Kind.NUMBER, Kind.DATE],
    "any": [kind for kind in Kind if kind is not Kind.DISTRIBUTION],
    "distribution": [Kind.DISTRIBUTION],
}
_WRONG_COUNT = Text("у {name} должно быть аргументов: {n}", "{name} takes {n} argument(s)")
_NOT_FOR = Text("{name} не применимо к {subject}: {why}", "{name} does not apply to {subject}: {why}")


def compile_call(compiler: Compiler, tree: Syntax, hint: Type | None) -> Node:
    name, listed, *clauses = tree.children
    arguments = list(listed.children) if listed else []
    if name not in FUNCTIONS and name not in _QUESTIONS:
        problem = Text("неизвестная функция {name}.{hint}", "unknown function {name}.{hint}")
        raise compiler.block.error(
            name, problem, name=quoted(name), hint=suggestion(str(name), [*FUNCTIONS, *_QUESTIONS])
        )
    function = FUNCTIONS.get(str(name))
    if function and function.reach is not Reach.ROW:
        return _across(compiler, name, function, arguments, clauses)
    if any(clauses):
        problem = Text("{name} работает в пределах строки", "{name} works within one row")
        raise compiler.block.error(name, problem, name=quoted(name))
    if function:
        signature = _Signature(compiler, name)
        compiled = signature.bind(compiler, function.takes, arguments, function.repeats)
        return nodes.Call(signature.result(function), function, compiled, signature.units)
    if name == "mentions":
        if len(arguments) != 2:
            raise compiler.block.error(name, _WRONG_COUNT, name=quoted(name), n=2)
        return nodes.Mentions(TRUTH, compiler.expect(arguments[0], TEXT), compiler.of_kind(arguments[1], Kind.CHOICE))
    if len(arguments) != 1:
        raise compiler.block.error(name, _WRONG_COUNT, name=quoted(name), n=1)
    if name == "could":
        return nodes.Could(TRUTH, compiler.expect(arguments[0], TRUTH))
    return _question(compiler, str(name), arguments[0], hint)


def _question(compiler: Compiler, question: str, tree: Any, hint: Type | None) -> Node:
    def refuse(why: Text) -> Exception:
        subject = quoted(tree.children[0]) if tree.data == "reference" else Text("выражению", "an expression")
        return compiler.block.error(tree, _NOT_FOR, name=quoted(question), subject=subject, why=why)

    if tree.data != "reference" or (subject := compiler.lookup(tree.children[0])).outer:
        raise refuse(Text("нужно имя величины", "it needs the name of a quantity"))
    quantity = subject.quantity
    if question == "known":
        return nodes.Probe(TRUTH, question, compiler.reference(tree.children[0]))
    if question == "recognise":
        if subject.type != TEXT or not (hint and hint.terms):
            raise refuse(Text("из текста получают термин объявленного списка", "it turns text into a declared term"))
        return nodes.Claimed(hint, subject, None)
    if question == "claimed" or question in NAME_TESTS:
        name = quantity.table.naming if quantity.table else None
        if not (name and name.naming and name.naming.claimed):
            raise refuse(Text("у таблицы нет заявленного наименования", "the table has no claimed name"))
        if question == "claimed" and quantity.type.terms:
            return nodes.Claimed(quantity.type, Reference(TEXT, name.naming.claimed, compiler.table), quantity)
        if question == "claimed" or quantity is not name or quantity.table is not compiler.table:
            raise refuse(Text("это не наименование и не его часть", "it is neither the name nor a part of it"))
        return nodes.NameTest(TRUTH, question, subject)
    if not quantity.entry or (
        question in ("agrees", "computable", "possible", "usual") and quantity.table is not compiler.table
    ):
        raise refuse(Text("это не поле таблицы", "it is not a field of the table"))
    if question in ("possible", "usual") and getattr(quantity.entry, question) is None:
        raise refuse(Text("у поля нет такого диапазона", "the field has no such range"))
    subject.reported = question not in ("agrees", "computable")
    return subject if question == "reported" else nodes.Probe(TRUTH, question, subject)


class _Signature:
    """Matches arguments with a function's slots; see `Function.takes`."""

    def __init__(self, compiler: Compiler, name: Any) -> None:
        self._compiler, self._name = compiler, name
        self._bound: dict[str, Type] = {"truth": TRUTH}
        self.units: list[Type] = []

    def bind(self, compiler: Compiler, slots: tuple[str, ...], trees: list[Any], repeats: bool = False) -> list[Node]:
        if len(trees) != len(slots) and not (repeats and trees and len(trees) % len(slots) == 0):
            raise compiler.block.error(self._name, _WRONG_COUNT, name=quoted(self._name), n=len(slots))
        compiled = []
        for slot, tree in zip(islice(cycle(slots), len(trees)), trees, strict=True):
            if slot in self._bound or slot not in _VARIABLES:
                node = compiler.expect(tree, self._type(slot))
            else:
                node = compiler.of_kind(tree, *_VARIABLES[slot])
                self._bound[slot] = node.type
                if slot == "distribution":
                    self._bound |= {"x": Type(Kind.NUMBER, node.type.across), "y": Type(Kind.NUMBER, node.type.unit)}
            compiled.append(node)
            self.units.append(self._type(slot))
        return compiled

    def result(self, function: Function) -> Type:
        if function.gives == "distribution":
            return Type(Kind.DISTRIBUTION, self._bound["y"].unit, across=self._bound["x"].unit)
        return self._type(function.gives)

    def _type(self, slot: str) -> Type:
        return self._bound.get(slot) or Type(Kind.NUMBER, self._compiler.unit(slot))


def _across(compiler: Compiler, name: Any, function: Function, arguments: list[Any], clauses: list[Any]) -> Node:
    of, per, along, where, at = clauses
    table = compiler.table
    if table is None:
        raise compiler.block.error(name, Text("у параметра нет строк", "a parameter has no rows"))
    inner_table = compiler.find_table(of.children[0]) if of else table
    inner = compiler.inside(inner_table)
    signature = _Signature(compiler, name)
    compiled = signature.bind(inner, function.takes, arguments)
    asked_at = signature.bind(compiler, function.at, list(at.children) if at else [])
    condition = inner.expect(where.children[0], TRUTH) if where else None

    words = list(per.children[0].children) if per else _implied_keys(name, table, inner_table)
    keys, inner_keys = [compiler.reference(word) for word in words], [inner.reference(word) for word in words]
    for word, key, inner_key in zip(words, keys, inner_keys, strict=True):
        compiler.fit(inner_key, key.type, word)
    usual = None if inner_table.steps_of else inner_table.along  # a load may go down again, so steps stay as written
    order = along.children[0] if along else usual and name.update(value=usual)
    by_parent = inner_table.parent is not None and ((inner_table.parent is table and not per) or not of)
    pairwise = any(_uses_outer(node) for node in [*compiled, condition] if node)
    if (function.reach is Reach.WINDOW and of) or (function.reach is not Reach.SUMMARY and pairwise):
        problem = Text("{name} не принимает «of» или «this» в таком виде", "{name} cannot take “of” or “this” here")
        raise compiler.block.error(name, problem, name=quoted(name))
    return nodes.Across(
        signature.result(function),
        function,
        compiled,
        signature.units,
        table=table,
        inner=inner_table,
        keys=keys,
        inner_keys=inner_keys,
        by_parent=by_parent,
        along=inner.reference(order) if order else None,
        where=condition,
        at=asked_at,
        pairwise=pairwise,
    )


def _implied_keys(token: Any, table: Table, inner: Table) -> list[Any]:
    """A table of groups is joined with the table that it groups by its own keys."""
    for one, other in ((table, inner), (inner, table)):
        for derivation in one.derived:
            if derivation.table is other and not derivation.gathered:
                return [token.update(value=key) for key in derivation.keys]
    return []


def _uses_outer(node: Node) -> bool:
    if isinstance(node, Reference):
        return node.outer
    return not isinstance(node, nodes.Across) and any(_uses_outer(child) for child in node.children())
