"""Statements of all packs to one rule book: declares everything first, then compiles the formulas."""

from dataclasses import replace

from lark import Token

from grunt_rules.language import model
from grunt_rules.language.compiler import declarations, formulas
from grunt_rules.language.compiler.borrowing import with_borrowed
from grunt_rules.language.compiler.calls import compile_call
from grunt_rules.language.compiler.checks import compile_checks
from grunt_rules.language.compiler.claims import Claims, family_of
from grunt_rules.language.compiler.declarations import TWICE, examples_of, source_of
from grunt_rules.language.compiler.expressions import Compiler
from grunt_rules.language.compiler.forms import compile_form, record_document
from grunt_rules.language.compiler.parser import FORMULAS, ON_A_TABLE, Statement
from grunt_rules.language.compiler.plots import compile_plot
from grunt_rules.language.compiler.spellings import add_spellings
from grunt_rules.language.compiler.tables import link_table
from grunt_rules.language.lint import cycle_error
from grunt_rules.language.model import Kind, Quantity, RuleBook, Source, Table, Terms, Type
from grunt_rules.language.nodes import Cases
from grunt_rules.language.ownership import Standing, as_written, meant
from grunt_rules.language.places import Mistakes
from grunt_rules.text.bilingual import NOTHING, Text, quoted
from grunt_rules.text.errors import suggestion

_RANKS = "ranks"


class Builder:
    def __init__(self, book: RuleBook, statements: list[Statement], claims: Claims, mistakes: Mistakes) -> None:
        self._book, self._claims, self._mistakes = book, claims, mistakes
        self._statements = with_borrowed(statements, claims)
        self._pack_sources = {each.pack: source_of(each, Source(each.pack)) for each in self._of("pack")}
        self._citations = {(each.table, str(name)): each for each in self._of("cite") for name in each.declared}
        self._variants: dict[Quantity, list[Statement]] = {}
        self._untyped: set[Quantity] = set()
        self._compiling: list[Quantity] = []

    def build(self) -> None:
        for kinds, step in (
            (["unit"], lambda each: declarations.declare_unit(self._book, each, self._claims, self._compiler(each))),
            (["terms", "classify"], self._declare_terms),
            (["table"], self._declare_table),
            (["field", "param"], self._declare_input),
            ([*FORMULAS, "name"], self._declare_formula),
            (["table"], lambda each: link_table(each, self._claims, self._compiler(each))),
            (["spell"], lambda each: add_spellings(each, self._compiler(each))),
            ([*FORMULAS, "param"], self._compile_formulas),
            (["name"], self._compile_name),
            (["let", "classify"], self._extend_name),
            (["check"], self._compile_checks),
            (["recorded"], lambda each: record_document(each, self._compiler(each))),
            (["form"], lambda each: compile_form(each, self._source(each), self._compiler(each))),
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

    def _compiler(self, statement: Statement) -> Compiler:
        compiler = Compiler(self._book, statement, None, self._settle_type, compile_call)
        if statement.kind not in ON_A_TABLE:
            return compiler
        if statement.table is None:
            raise statement.error(
                None, Text("не указана таблица: выше нужно «on …»", "no table: put “on …” above this")
            )
        return replace(compiler, table=compiler.find_table(statement.table))

    def _source(self, statement: Statement, name: str = "") -> Source:
        """A later edition may cite its own clause for a rule that it leaves as it was."""
        cited = self._citations.get((statement.lender or statement.table, name), statement)
        if cited.pack.is_ours and self._standing(statement, name) == "own":
            cited = statement
        return source_of(cited, replace(self._pack_sources[cited.pack], remark=NOTHING))

    def _standing(self, statement: Statement, name: str) -> Standing:
        if statement.kind in ("param", "check"):
            return self._claims.standing(statement.pack, "id", name)
        return self._claims.standing(statement.pack, "quantity", name, self._claims.table(statement))

    def _declare_terms(self, statement: Statement) -> None:
        pack, written = statement.pack, str(statement.declared[0])
        name = self._claims.name(pack, "terms", written)
        if statement.kind == "terms" and name in self._book.terms and not statement.rows:
            raise statement.error(None, TWICE, name=quoted(name))
        terms = self._book.terms.setdefault(name, Terms(name, standing=self._claims.standing(pack, "terms", written)))
        for row in [] if statement.lender else statement.rows:
            declarations.declare_term(terms, row, pack, self._claims)

    def _declare_table(self, statement: Statement) -> None:
        name = self._claims.declared(statement, statement.declared[0])
        if name in self._book.tables:
            raise statement.error(None, TWICE, name=quoted(name))
        table = self._book.tables[name] = Table(name, statement.pack, statement.text() or Text.same(name))
        table.standing = self._claims.standing(statement.pack, "table", name)
        for builtin, type in ((model.ROW, model.NUMBER), (model.SOURCE, model.TEXT)):
            table.quantities[builtin] = Quantity(builtin, table, statement.place(), Source(statement.pack), type)

    def _quantity(self, statement: Statement, name: Token) -> Quantity:
        table = self._compiler(statement).table
        known = table.quantities if table else self._book.params
        id = self._claims.declared(statement, name)
        if id in known and not (statement.kind in FORMULAS and (known[id].entry or known[id] in self._variants)):
            raise statement.error(name, TWICE, name=quoted(name))
        source = self._source(statement, name)
        quantity = known.setdefault(id, Quantity(id, table, statement.place(name), source))
        quantity.standing = self._standing(statement, name)
        quantity.label = quantity.label or statement.text()
        quantity.symbol = quantity.symbol or next(iter(statement.strings("symbol")), "")
        quantity.examples += examples_of(statement) if name is statement.declared[0] else []
        quantity.is_uncounted |= "uncounted" in statement.properties
        quantity.shown |= statement.kind in ("field", "classify", "name") or "shown" in statement.properties
        if rank := statement.get("rank"):
            ranks = self._book.terms.get(_RANKS, Terms(_RANKS)).by_id
            if (term := meant(rank, statement.pack.is_ours, ranks)) is None:
                problem = Text("{name} нет среди терминов «ranks».{hint}", "{name} is not a term of “ranks”.{hint}")
                raise statement.error(rank, problem, name=quoted(rank), hint=suggestion(rank, ranks))
            quantity.rank = term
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
                declared = Type(Kind.CHOICE, terms=self._book.terms[self._claims.name(statement.pack, "terms", name)])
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
            param = self._book.params[self._claims.declared(statement, statement.declared[0])]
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
                name = as_written(quantity.name)
                index, source = [*map(str, each.declared)].index(name), self._source(each, name)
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
        compile_checks(
            statement, self._source(statement, family_of(statement)), self._claims, self._compiler(statement)
        )

    def _compile_plot(self, statement: Statement) -> None:
        id = self._claims.declared(statement, statement.declared[0])
        self._book.plots.append(compile_plot(id, statement, self._source(statement), self._compiler(statement)))

    def _record_clause(self, statement: Statement) -> None:
        if "citation" not in statement.properties:
            raise statement.error(None, Text("нет ссылки на пункт: § …", "no clause is cited: § …"))
        for name in statement.declared:
            if name not in self._book.listings:
                self._compiler(statement).lookup(name)
        if statement.kind != "cite":
            omission = model.Omission(self._source(statement), statement.kind == "informative", statement.text())
            self._book.omissions.append(omission)
