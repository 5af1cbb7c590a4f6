"""A rule file's text to statements, with syntax errors in plain words."""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from grunt_rules.config.limits import MAX_NESTING
from grunt_rules.config.resources import GRAMMAR
from grunt_rules.language.model import Pack
from grunt_rules.language.places import Place, RuleError, RuleFile
from grunt_rules.text.bilingual import NOTHING, Text, join, quoted
from grunt_rules.text.errors import suggestion

Syntax = Tree[Any]

ON_A_TABLE = (
    "table",
    "field",
    "let",
    "classify",
    "assume",
    "name",
    "check",
    "spell",
    "recorded",
    "form",
    "plot",
    "cite",
    "borrow",
)
FORMULAS = ("let", "classify", "assume")
_EVERYWHERE = {"text", "citation", "basis", "remark"}
_FORMULA = {"by", "when", "row", "rank", "follows", "symbol", "example", "shown", "uncounted"}
_PROPERTIES = {
    "pack": {"about", "edition", "superseded", "also", "contents"},
    "unit": {"spelled"},
    "terms": {"row"},
    "table": {"key", "split", "of", "along", "from", "gather", "needs", "described", "traced", "neutral", "headed"}
    | {"summarises", "states", "logs", "for"},
    "field": {
        "symbol",
        "headed",
        "loosely",
        "unless",
        "spelled",
        "ranged",
        "lenient",
        "scaled",
        "possible",
        "usual",
        "typical",
        "printed",
        "rank",
        "for",
    },
    "spell": {"symbol", "headed", "loosely", "unless", "neutral"},
    "form": {"row"},
    "param": {"symbol", "possible"},
    "let": _FORMULA | {"columns", "interpolated"},
    "classify": _FORMULA,
    "assume": {"when"},
    "plot": {"by", "when", "row"},
    "name": {"row", "compared", "example"},
    "check": {
        "for",
        "every",
        "when",
        "require",
        "voids",
        "fault",
        "advice",
        "example",
        "warning",
        "note",
        "once",
        "once_per",
    },
}
_OF_A_ROW = {"citation", "basis", "remark", "also", "feminine", "silent", "optional"}
_REPEATABLE = {"row", "example", "from", "gather", "headed", "also"}
_TOKEN_NAMES = {
    "NAME": Text("имя", "a name"),
    "ID": Text("идентификатор", "an id"),
    "NUMBER": Text("число", "a number"),
    "UNIT": Text("единица измерения", "a unit"),
    "STRING": Text("текст в кавычках", "text in quotes"),
    "ORDER": Text("знак сравнения", "a comparison"),
}
_MOST_EXPECTED = 6  # a longer list of what could stand there is no help


@dataclass
class Block:
    """A statement or one of its rows, with the properties written after it."""

    file: RuleFile
    head: Syntax
    properties: dict[str, list[Syntax]] = field(default_factory=dict)

    def place(self, part: Syntax | Token | None = None) -> Place:
        token = _first_token(self.head if part is None else part) or _first_token(self.head)
        token = token or next(filter(None, (_first_token(each[0]) for each in self.properties.values())), None)
        return Place(self.file, token.line or 1, token.column or 1) if token else Place(self.file, 1, 1)

    def error(self, part: Syntax | Token | None, problem: Text, **values: object) -> RuleError:
        return RuleError(self.place(part), problem.format(**values))

    def get(self, name: str) -> Any:
        """The first thing written after a property's word, if the property is there."""
        return self.properties[name][0].children[0] if name in self.properties else None

    def strings(self, name: str) -> list[str]:
        return [str(token)[1:-1] for each in self.properties.get(name, []) for token in each.children]

    def names(self, name: str) -> list[Token]:
        return list(self.get(name).children) if name in self.properties else []

    def text(self, name: str = "text") -> Text:
        if name not in self.properties:
            return NOTHING
        return text_of(self.properties[name][0] if name == "text" else self.properties[name][0].children[-1])


@dataclass
class Statement(Block):
    replaces: bool = False
    rows: list[Block] = field(default_factory=list)
    pack: Pack = field(default_factory=lambda: Pack(""))
    table: Token | None = None
    listing: str = ""
    lender: Token | None = None  # the table that it was written for, if it is borrowed

    @property
    def kind(self) -> str:
        return str(self.head.data)

    @property
    def declared(self) -> list[Token]:
        first: Any = self.head.children[0] if self.head.children else None
        return [] if first is None else [first] if isinstance(first, Token) else list(first.children)


def text_of(tree: Any) -> Text:
    russian, english = tree.children
    return Text(russian[1:-1], (english or russian)[1:-1])


def parse(path: str, text: str) -> list[Statement]:
    file = RuleFile(path, tuple(line.rstrip("\r") for line in text.split("\n")))
    try:
        tree = _parser().parse(text)
    except UnexpectedInput as error:
        raise _syntax_error(file, error) from None
    statements = [_statement(file, each) for each in tree.children]
    starts = [statement.place().line - 1 for statement in statements]
    for statement, start, end in zip(statements, starts, [*starts[1:], len(file.lines)], strict=False):
        lines = list(file.lines[start:end])
        while lines and (not lines[-1].strip() or lines[-1].startswith("#")):
            lines.pop()
        statement.listing = "\n".join(lines)
    return statements


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR.read_text(encoding="utf-8"), parser="lalr")


def _first_token(part: Any) -> Token | None:
    while isinstance(part, Tree):
        part = next((child for child in part.children if child is not None), None)
    return part if isinstance(part, Token) else None


def _statement(file: RuleFile, tree: Any) -> Statement:
    replace, head, *properties = tree.children
    statement = Statement(file, head, replaces=replace is not None)
    level = [tree]
    for _ in range(MAX_NESTING):
        level = [child for each in level for child in each.children if isinstance(child, Tree)]
    if level:
        raise statement.error(None, Text("вложенность больше {n} уровней", "nested more than {n} deep"), n=MAX_NESTING)
    for each in properties:
        name = str(each.children[0] if each.data == "flag" else each.data)
        owner: Block = statement.rows[-1] if statement.rows and name in _OF_A_ROW else statement
        if owner is statement and name not in _EVERYWHERE | _PROPERTIES.get(statement.kind, set()):
            problem = Text("{name} не относится к {kind}", "{name} does not belong in {kind}")
            raise statement.error(each, problem, name=quoted(name), kind=quoted(statement.kind))
        if name in owner.properties and name not in _REPEATABLE:
            raise statement.error(each, Text("{name} указано дважды", "{name} is given twice"), name=quoted(name))
        owner.properties.setdefault(name, []).append(each)
        if name == "row":
            statement.rows.append(Block(file, each))
    return statement


_NOT_LATIN = Text(
    "имена, термины и единицы пишутся латиницей (g/cm3, а не г/см3); имена терминов показывает grunt explain",
    "names, terms and units are in Latin letters; grunt explain shows the names of terms",
)


def _syntax_error(file: RuleFile, error: UnexpectedInput) -> RuleError:
    line = error.line if error.line > 0 else len(file.lines)
    place = Place(file, line, max(error.column, 1))
    literals = {each.name: each.pattern.value for each in _parser().terminals if each.pattern.type == "str"}
    keywords = {word for word in literals.values() if word.isalpha()}
    opening = re.match(r"\s*([a-z]{3,})\b(?![(_])", file.lines[line - 1])
    if opening and opening[1] not in keywords and (hint := suggestion(opening[1], keywords)):
        problem = Text("неизвестное слово {word}.", "unknown word {word}.").format(word=quoted(opening[1]))
        return RuleError(Place(file, line, opening.start(1) + 1), problem + hint)
    if re.search(r"\d,\d", file.lines[line - 1][max(place.column - 3, 0) : place.column + 1]):
        return RuleError(
            place, Text("дробную часть отделяет точка, а не запятая", "decimals take a point, not a comma")
        )
    if isinstance(error, UnexpectedCharacters):
        if error.char == '"':
            return RuleError(place, Text("кавычка не закрыта", "this quote is not closed"))
        if error.char in "«»“”„":
            return RuleError(place, Text('текст берётся в прямые кавычки "…"', 'a text stands in straight quotes "…"'))
        if error.char.isalpha():
            return RuleError(place, _NOT_LATIN)
        return RuleError(place, Text("лишний знак {c}", "unexpected character {c}").format(c=quoted(error.char)))
    assert isinstance(error, UnexpectedToken)
    if error.token.type == "ORDER" and re.search(r"[<>]", file.lines[line - 1][: place.column - 1]):
        return RuleError(place, Text("интервал записывают так: x in [a .. b]", "write an interval as x in [a .. b]"))
    if error.token.type == "$END":
        problem = Text("файл кончился посреди правила", "the file ends in the middle of a rule")
    else:
        problem = Text("{word} здесь стоять не может", "{word} cannot stand here").format(
            word=quoted(error.token.strip())
        )
    accepted = sorted(error.accepts or error.expected)
    expected = [quoted(literals[name]) if name in literals else _TOKEN_NAMES.get(name) for name in accepted]
    if len(accepted) <= _MOST_EXPECTED and any(expected):
        problem += Text("; ожидается ", "; expected ") + join(Text(" или ", " or "), filter(None, expected))
    return RuleError(place, problem)
