"""Statements to the things they declare: units, terms, tables, fields and parameters."""

from dataclasses import replace
from typing import Any

from lark import Token

from grunt_rules.language.compiler.claims import Claims
from grunt_rules.language.compiler.expressions import Compiler
from grunt_rules.language.compiler.parser import Block, Statement, text_of
from grunt_rules.language.model import DATE, TEXT, TRUTH, Entry, Example, Kind, Pack, RuleBook, Source, Terms, Type
from grunt_rules.language.ownership import meant
from grunt_rules.language.units import Unit
from grunt_rules.text.bilingual import Text, quoted
from grunt_rules.text.errors import suggestion

TWICE = Text("{name} уже объявлено", "{name} is already declared")
_PLAIN_TYPES = {"text": TEXT, "date": DATE, "yes/no": TRUTH}
_LARGEST_UNIT = 1e30  # so that products of units do not overflow


def source_of(block: Block, inherited: Source) -> Source:
    source = inherited
    if citation := block.get("citation"):
        source = replace(source, clause=citation[1:].strip())
    if basis := block.get("basis"):
        source = replace(source, basis=basis.value, reason=block.text("basis"))
    return replace(source, remark=block.text("remark")) if "remark" in block.properties else source


def declare_unit(book: RuleBook, statement: Statement, claims: Claims, compiler: Compiler) -> None:
    parts: list[Any] = statement.head.children
    written, factor, base = parts
    name = claims.declared(statement, written)
    if name in book.units.declared:
        raise statement.error(None, TWICE, name=quoted(name))
    if factor is None:
        unit = book.units.parse(str(written), compiler.in_ours) or Unit(name, 1.0, ((name, 1),))
    else:
        parent = compiler.unit(base)
        unit = Unit(name, float(str(factor)) * parent.scale, parent.dimension)
    if not 1 / _LARGEST_UNIT < unit.scale < _LARGEST_UNIT:
        raise statement.error(factor, Text("недопустимый множитель", "this factor is out of range"))
    is_later = claims.standing(statement.pack, "unit", written) == "later"
    book.units.declare(replace(unit, name=name), statement.strings("spelled"), is_later)


def word_of(block: Block, cell: Any) -> Token:
    """The single word that a cell holds."""
    if cell.data != "values" or len(cell.children) != 2 or cell.children[0].data != "reference":
        raise block.error(cell, Text("здесь нужно одно имя", "a single name is needed here"))
    word: Token = cell.children[0].children[0]
    return word


def declare_term(terms: Terms, row: Block, pack: Pack, claims: Claims) -> None:
    """The term in a row's last cell, when it comes with its wording."""
    cell: Any = row.head.children[-1]
    if cell.data != "values" or cell.children[-1] is None:
        return
    word = word_of(row, cell)
    label, standing = text_of(cell.children[-1]), claims.standing(pack, "term", word, terms.name)
    is_shared = claims.is_same_term(word, terms.name, label.ru)
    id = str(word) if is_shared else claims.name(pack, "term", str(word), terms.name)
    if (known := terms.by_id.get(id)) is None:
        terms.add(id, label, row.strings("also"), frozenset(row.properties))
        terms.by_id[id].standing = standing
    elif is_shared and {known.standing, standing} == {"later", "own"}:
        known.also, known.standing = known.also + row.strings("also"), "released"
    else:
        raise row.error(word, TWICE, name=quoted(word))


def type_of(tree: Any, compiler: Compiler) -> Type:
    first = tree.children[0]
    if tree.data == "distribution":
        return Type(Kind.DISTRIBUTION, compiler.unit(first.children[0]), across=compiler.unit(tree.children[1]))
    if tree.data == "measure":
        return _PLAIN_TYPES.get(first) or Type(Kind.NUMBER, compiler.unit(first))
    if (terms := meant(first, compiler.in_ours, compiler.book.terms)) is None:
        problem = Text("неизвестный список терминов {name}.{hint}", "unknown list of terms {name}.{hint}")
        raise compiler.block.error(first, problem, name=quoted(first), hint=suggestion(first, compiler.book.terms))
    return Type(Kind.CHOICE, terms=terms)


def entry_of(statement: Statement, type: Type, compiler: Compiler) -> Entry:
    declared: Any = statement.head.children[1]
    declared = declared.children[0] if declared.data == "distribution" else declared
    others = [compiler.unit(name) for name in declared.children[1:]] if declared.data == "measure" else []
    if any(other.dimension != type.unit.dimension for other in others):
        raise statement.error(declared, Text("единицы измеряют разное", "these units measure different things"))
    ranges = {name: statement.get(name) for name in ("possible", "usual", "typical") if statement.get(name)}
    if ranges and type.kind not in (Kind.NUMBER, Kind.DISTRIBUTION):
        raise statement.error(None, Text("диапазон бывает только у чисел", "only numbers have ranges"))
    return Entry(
        statement.strings("symbol"),
        statement.strings("headed"),
        statement.strings("loosely"),
        statement.strings("unless"),
        statement.strings("spelled"),
        others,
        document=None,
        lenient="lenient" in statement.properties,
        is_scaled="scaled" in statement.properties,
        qualifies=[str(each) for each in statement.names("for")],
        ranged="ranged" in statement.properties,
        takes_end=any("end" in each.children for each in statement.properties.get("ranged", [])),
        printed=float(statement.get("printed") or 0) or None,
        **{name: compiler.constant_range(pattern, type) for name, pattern in ranges.items()},
    )


def examples_of(statement: Statement) -> list[Example]:
    def cell(datum: Any) -> str:
        written = "".join(datum.children)
        return "" if written == "?" else written.strip('"')

    examples = []
    for tree in statement.properties.get("example", []):
        parts: list[Any] = tree.children
        given = {
            each.children[0].strip('"'): [cell(datum) for datum in each.children[1:]] for each in parts[1].children
        }
        gives = cell(parts[-1]) if parts[0] == "example" else ""
        if (parts[0] == "example") == (statement.kind == "check"):
            problem = Text(
                "у проверки примеры passes и fails, у формулы — example … gives",
                "a check has passes and fails; a formula has example … gives",
            )
            raise statement.error(tree, problem)
        examples.append(Example(statement.pack, statement.place(tree), str(parts[0]), given, gives))
    return examples
