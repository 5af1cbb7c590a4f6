"""The bodies of `let`, `classify`, `assume` and `name` statements."""

from dataclasses import replace
from typing import Any

from grunt_rules.language.compiler.declarations import source_of, word_of
from grunt_rules.language.compiler.expressions import Compiler
from grunt_rules.language.compiler.interpolation import interpolated
from grunt_rules.language.compiler.parser import Block, Statement, text_of
from grunt_rules.language.model import TRUTH, Kind, Naming, Node, Part, Source, Type, Word
from grunt_rules.language.nodes import Case, Cases
from grunt_rules.text.bilingual import Text

_CELLS = Text("в строке должно быть ячеек: {n}", "this row should have {n} cells")


def compile_variant(statement: Statement, index: int, type: Type | None, source: Source, compiler: Compiler) -> Case:
    """One statement's definition of the index-th name that it declares. Without a type, the formula gives it."""
    condition = compiler.expect(statement.get("when"), TRUTH) if statement.get("when") else None
    if statement.kind == "assume":
        if condition is None:
            raise statement.error(None, Text("у допущения нет условия «when»", "an assumption needs “when”"))
        return Case(TRUTH, None, condition, source, statement.place())
    written = statement.head.children[2] if statement.kind == "let" else None
    if (written is None) == (not statement.rows) or (written is not None and len(statement.declared) > 1):
        problem = Text("нужна либо одна формула после «=», либо строки таблицы", "give one formula after “=”, or rows")
        raise statement.error(None, problem)
    body = _value(written, type, compiler) if written else _table(statement, index, type, source, compiler)
    if body.type.kind is Kind.DISTRIBUTION and (condition or isinstance(body, Cases)):
        raise statement.error(None, Text("у распределения не бывает условий", "a distribution cannot have conditions"))
    return Case(type or body.type, condition, body, source, statement.place())


def _value(tree: Any, type: Type | None, compiler: Compiler) -> Node:
    return compiler.expect(tree, type) if type else compiler.compile(tree)


def single(row: Block, cell: Any) -> Any:
    if cell.data != "values" or len(cell.children) != 2:
        raise row.error(cell, Text("здесь нужно одно выражение", "a single expression is needed here"))
    return cell.children[0]


def _table(statement: Statement, index: int, type: Type | None, source: Source, compiler: Compiler) -> Cases:
    keys = [compiler.compile(tree) for each in statement.properties.get("by", []) for tree in each.children]
    columns: list[Any] = [tree for each in statement.properties.get("columns", []) for tree in each.children]
    along = keys.pop() if "interpolated" in statement.properties and keys else None
    if len(keys) > (1 if along else 2) or (not along and (len(keys) == 2) != bool(columns)):
        problem = Text(
            "«columns» идёт вместе с двумя величинами после «by»", "“columns” goes with two names after “by”"
        )
        raise statement.error(None, problem)
    if "interpolated" in statement.properties and not (along and columns and type):
        problem = Text(
            "для «interpolated» нужны «by», «columns» и тип", "“interpolated” needs “by”, “columns” and a type"
        )
        raise statement.error(None, problem)
    width = 1 + (len(columns) or len(statement.declared))
    cases = []
    for row in statement.rows:
        cells: list[Any] = row.head.children
        if len(cells) != width:
            raise row.error(None, _CELLS, n=width)
        if cells[0].data == "dash":
            raise row.error(None, Text("прочерк не может быть условием", "a dash cannot be a condition"))
        if cells[0].data == "otherwise":
            condition = None
        else:
            condition = compiler.test(keys[0], cells[0]) if keys else compiler.expect(single(row, cells[0]), TRUTH)
        row_source = source_of(row, replace(source, pack=statement.pack) if row.get("citation") else source)
        place = row.place(cells[-1] if condition is None else None)
        if along and type:
            points = [None if cell.data == "dash" else single(row, cell) for cell in cells[1:]]
            line = Case(type, condition, along, row_source, place)
            cases.append(replace(line, value=interpolated(line, along, columns, points, compiler)))
            continue
        value = _value(single(row, cells[1 if columns else 1 + index]), type, compiler)
        type = type or value.type
        if columns:
            values = [compiler.expect(single(row, cell), type) for cell in cells[1:]]
            tests = [compiler.among(keys[1], [column]) for column in columns]
            across = [Case(type, test, each, row_source, place) for test, each in zip(tests, values, strict=True)]
            value = Cases(type, across, keys[1])
        cases.append(Case(type, condition, value, row_source, place))
    return Cases(cases[0].type, cases, keys[0] if keys else None)


def compile_naming(statement: Statement, naming: Naming, compiler: Compiler) -> None:
    naming.parts.append(Part())
    for row in statement.rows:
        cells: list[Any] = row.head.children
        role = word_of(row, cells[0])
        if role == "part" and cells[0].children[-1]:
            naming.parts.append(Part(text_of(cells[0].children[-1]), row.strings("also")))
            continue
        part = naming.parts[-1]
        lists = {"title": part.titles, "phrase": part.phrases, "adjectives": part.adjectives}
        if role not in ("noun", "word", *lists) or len(cells) not in (2, 3) or cells[1].data != "values":
            problem = Text(
                "строка наименования: | noun, word, title, phrase или adjectives | величины | условие; "
                "либо | part и вводные слова",
                "a row of a name is | noun, word, title, phrase or adjectives | quantities | condition, "
                "or | part and its leading words",
            )
            raise row.error(None, problem)
        spoken = compiler.expect(single(row, cells[2]), TRUTH) if len(cells) == 3 else None
        for tree in cells[1].children[:-1]:
            axis = compiler.reference(tree.children[0]).quantity if tree.data == "reference" else None
            if not axis or axis.table is not compiler.table or axis.type.kind not in (Kind.CHOICE, Kind.TEXT):
                problem = Text("наименование состоит из терминов своей таблицы", "a name is made of its table's terms")
                raise row.error(tree, problem)
            lists.get(role, part.words).append(Word(axis, role == "noun", spoken))
