"""Statements of all packs to one rule book: declares everything first, then compiles the formulas."""

from dataclasses import replace
from typing import Any

from lark import Token

from grunt_rules.language import model
from grunt_rules.language.compiler import declarations, formulas
from grunt_rules.language.compiler.calls import compile_call
from grunt_rules.language.compiler.declarations import TWICE, examples_of, source_of
from grunt_rules.language.compiler.expressions import Compiler
from grunt_rules.language.compiler.lint import cycle_error
from grunt_rules.language.compiler.parser import ON_A_TABLE, Statement
from grunt_rules.language.compiler.plots import compile_plot
from grunt_rules.language.compiler.spellings import add_spellings
from grunt_rules.language.compiler.tables import link_table
from grunt_rules.language.model import Kind, Quantity, RuleBook, Source, Table, Terms, Type
from grunt_rules.language.nodes import Cases
from grunt_rules.language.places import Mistakes
from grunt_rules.text.bilingual import NOTHING, Text, quoted
from grunt_rules.text.errors import suggestion

_FORMULAS = ("let", "classify", "assume")
_RANKS = "ranks"


class Builder:
    def __init__(self, book: RuleBook, statements: list[Statement], mistakes: Mistakes) -> None:
        self._book, self._mistakes = book, mistakes
        self._statements = _without_replaced(statements)
        self._pack_sources = {each.pack: source_of(each, Source(each.pack)) for each in self._of("pack")}
        self._citations = {(each.table, str(name)): each for each in self._of("cite") for name in each.declared}
        self._variants: dict[Quantity, list[Statement]] = {}
        self._untyped: set[Quantity] = set()
        self._compiling: list[Quantity] = []

    def build(self) -> None:
        for kinds, step in (
            (["unit"], lambda each: declarations.declare_unit(self._book, each, self._compiler(each))),
            (["terms", "classify"], self._declare_terms),
            (["table"], self._declare_table),
            (["field", "param"], self._declare_input),
            ([*_FORMULAS, "name"], self._declare_formula),
            (["table"], lambda each: link_table(each, self._compiler(each))),
            (["spell"], lambda each: add_spellings(each, self._compiler(each))),
            ([*_FORMULAS, "param"], self._compile_formulas),
            (["name"], self._compile_name),
            (["let", "classify"], self._extend_name),
            (["check"], self._compile_checks),
            (["plot"], self._compile_plot),
            (["informative", "uncovered", "cite"], self._record_clause),
        ):
            for statement in self._of(*kinds):
                with self._mistakes:
                    step(statement)
            # What follows would only echo these mistakes.
            self._mistakes.raise_any()

    def _of(self, *kinds: str) -> list[Statement]:
        return [each for each in self._statements if each.kind in kinds]

    def _compiler(self, statement: Statement, it: str | None = None) -> Compiler:
        compiler = Compiler(self._book, statement, None, self._settle_type, compile_call, it=it)
        if statement.kind not in ON_A_TABLE:
            return compiler
        if statement.table is None:
            raise statement.error(
                None, Text("не указана таблица: выше нужно «on …»", "no table: put “on …” above this")
            )
        return replace(compiler, table=compiler.find_table(statement.table))

    def _source(self, statement: Statement, name: str = "") -> Source:
        """A later edition may cite its own clause for a rule that it leaves as it was."""
        cited = self._citations.get((statement.table, name), statement)
        return source_of(cited, replace(self._pack_sources[cited.pack], remark=NOTHING))

    def _declare_terms(self, statement: Statement) -> None:
        name = str(statement.declared[0])
        if statement.kind == "terms" and name in self._book.terms and not statement.rows:
            raise statement.error(None, TWICE, name=quoted(name))
        terms = self._book.terms.setdefault(name, Terms(name))
        for row in statement.rows:
            declarations.declare_term(terms, row)

    def _declare_table(self, statement: Statement) -> None:
        name = str(statement.declared[0])
        if name in self._book.tables:
            raise statement.error(None, TWICE, name=quoted(name))
        table = self._book.tables[name] = Table(name, statement.pack, statement.text() or Text.same(name))
        for builtin, type in ((model.ROW, model.NUMBER), (model.SOURCE, model.TEXT)):
            table.quantities[builtin] = Quantity(builtin, table, statement.place(), Source(statement.pack), type)

    def _quantity(self, statement: Statement, name: Token) -> Quantity:
        table = self._compiler(statement).table
        known = table.quantities if table else self._book.params
        if name in known and not (statement.kind in _FORMULAS and (known[name].entry or known[name] in self._variants)):
            raise statement.error(name, TWICE, name=quoted(name))
        source = self._source(statement, name)
        quantity = known.setdefault(str(name), Quantity(str(name), table, statement.place(name), source))
        quantity.label = quantity.label or statement.text()
        quantity.symbol = quantity.symbol or next(iter(statement.strings("symbol")), "")
        quantity.examples += examples_of(statement) if name is statement.declared[0] else []
        quantity.shown |= statement.kind in ("field", "classify", "name") or "shown" in statement.properties
        if rank := statement.get("rank"):
            ranks = self._book.terms.get(_RANKS, Terms(_RANKS)).by_id
            if rank not in ranks:
                problem = Text("{name} нет среди терминов «ranks».{hint}", "{name} is not a term of “ranks”.{hint}")
                raise statement.error(rank, problem, name=quoted(rank), hint=suggestion(rank, ranks))
            quantity.rank = ranks[rank]
        self._book.listings.setdefault(quantity.id, []).append(statement.listing)
        return quantity

    def _declare_input(self, statement: Statement) -> None:
        quantity, compiler = self._quantity(statement, statement.declared[0]), self._compiler(statement)
        quantity.type = declarations.type_of(statement.head.children[1], compiler)
        quantity.entry = declarations.entry_of(statement, quantity.type, compiler)

    def _declare_formula(self, statement: Statement) -> None:
        compiler = self._compiler(statement)
        for name in statement.declared:
            quantity = self._quantity(statement, name)
            if statement.kind == "name":
                claimed = compiler.lookup(statement.get("compared")).quantity if statement.get("compared") else None
                if claimed and (claimed.type != model.TEXT or claimed.table is not quantity.table):
                    raise statement.error(
                        None, Text("сравнивать можно с текстовым полем", "compare it with a text field")
                    )
                quantity.type, quantity.naming = model.TEXT, model.Naming(claimed=claimed)
                continue
            declared: Type | None = None
            if statement.kind == "classify":
                declared = Type(Kind.CHOICE, terms=self._book.terms[name])
            elif statement.kind == "assume":
                declared, quantity.is_assumption = model.TRUTH, True
            elif statement.head.children[1]:
                declared = declarations.type_of(statement.head.children[1], compiler)
            is_new = not quantity.entry and quantity not in self._variants
            if declared and not is_new and declared != quantity.type:
                raise statement.error(name, Text("тип уже объявлен иначе", "its type is already declared otherwise"))
            if is_new and not declared:
                self._untyped.add(quantity)
            quantity.type = declared or quantity.type
            if quantity not in self._variants:
                quantity.source, quantity.place = self._source(statement, name), statement.place(name)
            self._variants.setdefault(quantity, []).append(statement)

    def _settle_type(self, quantity: Quantity) -> None:
        if quantity in self._untyped:
            self._compile(quantity)

    def _compile_formulas(self, statement: Statement) -> None:
        compiler = self._compiler(statement)
        if statement.kind != "param":
            for name in statement.declared:
                self._compile(compiler.lookup(name).quantity)
        elif default := statement.head.children[2]:
            param = self._book.params[statement.declared[0]]
            param.formula = compiler.expect(default, param.type)

    def _compile(self, quantity: Quantity) -> None:
        if quantity.formula:
            return
        if quantity in self._compiling:
            raise cycle_error(self._compiling[self._compiling.index(quantity) :])
        self._compiling.append(quantity)
        try:
            type, cases = None if quantity in self._untyped else quantity.type, []
            for each in self._variants[quantity]:
                index, source = [*map(str, each.declared)].index(quantity.name), self._source(each, quantity.name)
                cases.append(formulas.compile_variant(each, index, type, source, self._compiler(each)))
                type = cases[0].type
        finally:
            self._compiling.pop()
        quantity.type, quantity.formula = cases[0].type, Cases(cases[0].type, cases)
        self._untyped.discard(quantity)

    def _compile_name(self, statement: Statement) -> None:
        compiler = self._compiler(statement)
        naming = compiler.lookup(statement.declared[0]).quantity.naming
        assert naming
        formulas.compile_naming(statement, naming, compiler)

    def _extend_name(self, statement: Statement) -> None:
        if (word := statement.get("follows")) is None:
            return
        compiler = self._compiler(statement)
        axis, before = compiler.lookup(statement.declared[0]).quantity, compiler.lookup(word).quantity
        name = axis.table and axis.table.naming
        for part in name.naming.parts if name and name.naming and axis.type.terms else []:
            if before in (axes := [each.axis for each in part.words]):
                part.words.insert(axes.index(before) + 1, model.Word(axis, is_noun=False))
                return
        raise statement.error(word, Text("{name} нет в наименовании", "{name} is not in the name"), name=quoted(word))

    def _compile_checks(self, statement: Statement) -> None:
        family, table = str(statement.declared[0]), self._compiler(statement).table
        assert table
        family = ".".join(table.name if word == "this" else word for word in family.split("."))
        if "require" not in statement.properties:
            raise statement.error(None, Text("у проверки нет требования «require»", "a check needs “require”"))
        members: list[Any] = [self._compiler(statement).lookup(word).quantity.name for word in statement.names("for")]
        if "every" in statement.properties:
            has_range = str(statement.properties["every"][0].children[-1])
            members = [name for name, each in table.fields.items() if getattr(each.entry, has_range)]
        elif not members:
            members = [None]
        self._book.listings[family] = [statement.listing]
        for member in members:
            compiler, id = self._compiler(statement, member), f"{family}.{member}" if member else family
            if id in self._book.checks or id in self._book.params:
                raise statement.error(None, TWICE, name=quoted(id))
            flags = statement.properties
            check = self._book.checks[id] = model.Check(
                id,
                family,
                table,
                statement.place(),
                self._source(statement, family),
                statement.text(),
                "warning" if "warning" in flags else "note" if "note" in flags else "error",
                require=compiler.expect(statement.get("require"), model.TRUTH),
                when=compiler.expect(statement.get("when"), model.TRUTH) if "when" in flags else None,
                advice=statement.text("advice"),
                once="once" in flags,
                examples=examples_of(statement),
            )
            for word in statement.names("voids"):
                voided = compiler.lookup(word).quantity
                if voided.table is not table or voided.type.kind is Kind.DISTRIBUTION:
                    raise statement.error(word, Text("это не величина этой таблицы", "not a value of this table"))
                voided.voided_by.append(check)

    def _compile_plot(self, statement: Statement) -> None:
        self._book.plots.append(compile_plot(statement, self._source(statement), self._compiler(statement)))

    def _record_clause(self, statement: Statement) -> None:
        if "citation" not in statement.properties:
            raise statement.error(None, Text("нет ссылки на пункт: § …", "no clause is cited: § …"))
        for name in statement.declared:
            if name not in self._book.listings:
                self._compiler(statement).lookup(name)
        if statement.kind != "cite":
            omission = model.Omission(self._source(statement), statement.kind == "informative", statement.text())
            self._book.omissions.append(omission)


def _without_replaced(statements: list[Statement]) -> list[Statement]:
    """A statement marked `replace` takes the place of what other packs declared under its name."""

    def identity(statement: Statement) -> tuple[object, ...]:
        kind = "formula" if statement.kind in _FORMULAS else statement.kind
        return kind, statement.table if kind in ("formula", "field", "name") else None, *statement.declared

    kept: list[Statement] = []
    for statement in statements:
        if not statement.replaces:
            kept.append(statement)
            continue
        old = [each for each in kept if each.pack is not statement.pack and identity(each) == identity(statement)]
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
