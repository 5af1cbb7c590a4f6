"""Values, formulas and clauses as a person reads them."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import Any

import numpy as np

from grunt_rules.core.arrays import take
from grunt_rules.core.function import Array, Reach, is_unknown
from grunt_rules.dataset.columns import DTYPES
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.language import nodes
from grunt_rules.language.model import FIRST_TERM, ROW, SOURCE, YES, Basis, Kind, Node, Quantity, Source, Type
from grunt_rules.language.nodes import convert
from grunt_rules.text.bilingual import NOTHING, Text, join, number, quoted

BASES: dict[Basis, Text] = {
    "text": Text("по тексту стандарта", "as printed"),
    "corrected": Text("текст исправлен", "corrected"),
    "secondary": Text("по вторичному источнику", "secondary source"),
    "assumed": Text("допущение", "assumed"),
    "practice": Text("практика", "practice"),
}
_CLAUSE_WORDS = {
    "tables": "табл.",
    "table": "табл.",
    "annexes": "прил.",
    "annex": "прил.",
    "items": "пп.",
    "item": "п.",
    "formulas": "формулы",
    "formula": "формула",
    "amendment": "изм. №",
    "note": "примеч.",
    "section": "разд.",
    "preamble": "вводная часть",
}
_SIGNS = {"+": " + ", "-": " − ", "*": " · ", "/": " / "}
_BINDING = {"or": 1, "and": 2, "+": 5, "-": 5, "*": 6, "/": 6}
_WORDED = 4  # a call in words needs brackets in arithmetic, and none in a comparison
_READ_IN_A_ROW = (nodes.Cases, nodes.Fallback, nodes.Claimed, nodes.NameTest)  # shown by what they are in one row
_BUILT_IN = {ROW: Text("номер строки", "row number"), SOURCE: Text("лист", "sheet")}
AND, OR = Text(" и ", " and "), Text(" или ", " or ")


@lru_cache(maxsize=1024)
def clause(source: Source) -> Text:
    """A clause that has no number is named in both languages: `§ грубые ошибки / gross errors`."""
    russian, both, english = source.clause.partition(" / ")
    return (
        Text(russian, english)
        if both
        else Text(re.sub("[a-z]+", lambda word: _CLAUSE_WORDS.get(word[0], word[0]), russian), russian)
    )


def citation(source: Source) -> Text:
    """Such as "ГОСТ 1-23, п. 4.5"; a rule from practice cites nothing."""
    if not source.clause:
        return BASES[source.basis] if source.basis == "practice" else source.pack.standard
    return source.pack.standard + ", " + (Text("п. ", "§ ") if source.clause[0].isdigit() else NOTHING) + clause(source)


def caveats(source: Source) -> list[Text]:
    found = [BASES[source.basis] + ": " + source.reason] if source.basis != "text" else []
    return found + ([Text("примечание: ", "note: ") + source.remark] if source.remark else [])


def as_date(days: float) -> date:
    return date(1970, 1, 1) + timedelta(days=min(max(int(days), -700_000), 2_900_000))


def is_auxiliary(quantity: Quantity) -> bool:
    """A step that one of our packs leaves unlabelled. Its name means nothing to a reader, so it is written out."""
    is_nameless = not (quantity.label or quantity.symbol or quantity.entry)
    return bool(is_nameless and quantity.formula and quantity.source.pack.is_ours)


def _parts(node: Node) -> Iterator[Node]:
    """What a value is made of, through auxiliary steps. The conditions that choose it are no part of it."""
    if isinstance(node, nodes.Reference) and is_auxiliary(node.quantity) and node.quantity.formula:
        yield from _parts(node.quantity.formula)
        return
    yield node
    for child in [each.value for each in node.cases] if isinstance(node, nodes.Cases) else node.children():
        yield from _parts(child)


def symbol(quantity: Quantity) -> Text:
    if quantity.name in _BUILT_IN and not quantity.label:
        return _BUILT_IN[quantity.name]
    return Text.same(quantity.symbol) if quantity.symbol else lowered(quantity.title)


@lru_cache(maxsize=1024)
def with_symbol(quantity: Quantity) -> Text:
    title, sign = quantity.title, quantity.symbol
    return Text(*(each if each.endswith(sign) else f"{each} {sign}" for each in (title.ru, title.en)))


def finest_step(quantity: Quantity) -> float:
    """One digit more than laboratories print is all that a computed value has to tell. 0 if that is not known."""
    return quantity.entry.printed / 10 if quantity.formula and quantity.entry and quantity.entry.printed else 0


def trimmed(value: Any, quantity: Quantity) -> Any:
    step = finest_step(quantity)
    return np.rint(value / step) * step if step and abs(value) >= step else value


@lru_cache(maxsize=4096)
def lowered(text: Text) -> Text:
    """A label inside a sentence; abbreviations and symbols keep their capitals."""
    return Text(
        *(
            each[0].lower() + each[1:] if re.match(word, each) else each
            for each, word in ((text.ru, "[А-Я]([а-яё]{2}|[а-я]? [а-я0-9])"), (text.en, "[A-Z][a-z]{2}"))
        )
    )


def with_unit(text: Text, type: Type) -> Text:
    label = type.unit.label
    return text + ("" if label.ru == "°" else " ") + label if label and type.kind is Kind.NUMBER else text


def _grouped_by(key: nodes.Reference) -> Quantity:
    """An auxiliary key goes by the first field that it is made of."""
    return next((each.quantity for each in _parts(key) if isinstance(each, nodes.Reference)), key.quantity)


def _taken_over(node: nodes.Across) -> Text:
    """Which rows a call looks at. For a neighbour or a curve, its own words say so."""
    text = NOTHING
    if node.function.reach is Reach.SUMMARY:
        keys, parent = [*map(_grouped_by, node.keys)], node.inner.parent
        if node.by_parent and parent and parent.key:
            keys.insert(0, parent.quantities[parent.key])
        if keys:
            titles = [_BUILT_IN.get(key.name) or lowered(key.title) for key in keys]
            named = join(AND, (title if title.ru.isupper() else quoted(title) for title in titles)).ru
            lead = "" if all(title.ru.isupper() for title in titles) else "полю " if len(titles) == 1 else "полям "
            text = Text(f" по {lead}{named}", " per " + join(AND, titles).en)
        else:
            text = Text(" по таблице ", " over the table ") + quoted(node.inner.label)
    is_selective = node.where and node.function.reach is not Reach.CURVE
    return text + Text(" среди отобранных строк", " among the chosen rows") if is_selective else text


class Display:
    """Shows expressions as they stand in one row."""

    def __init__(self, evaluator: Evaluator, row: int) -> None:
        self.evaluator, self.row = evaluator, row

    @property
    def rows(self) -> Array:
        """The row, for what works on arrays of rows; `own` takes its value from the result."""
        return np.array([self.row])

    def own(self, values: Any) -> Any:
        return take(values, 0)

    def of(self, column: Any) -> Any:
        """The row's value. Unlike a look-up by `row`, this lets many rows share a sentence: see `slots`."""
        return take(column, self.row)

    def row_like(self, columns: Iterable[Array]) -> int:
        """The row's number, for a look-up that reads only these columns."""
        return self.row

    def at(self, node: Node, type: Type | None = None) -> Any:
        values = take(self.evaluator.column(node), self.row)
        return convert(values, node.type, type or node.type)

    def inside(self, node: nodes.Reference) -> "Display":
        """The same row, seen in the table that the quantity belongs to."""
        if node.quantity.table in (None, node.seen_from):
            return self
        return Display(self.evaluator, int(self.evaluator.table(node.seen_from).parent_rows[self.row]))

    def chosen(self, node: nodes.Cases) -> nodes.Case | None:
        number = int(self.of(self.evaluator.cases.choice(node)))
        return node.cases[number - 1] if number else None

    def plain(self, value: Any, type: Type, digits: int = 4) -> Text:
        if type.kind is Kind.DISTRIBUTION or value != value or (type.kind in DTYPES and not value):
            return Text.same("?")
        if type.terms:
            label = type.terms.at(int(value)).label if value >= FIRST_TERM else Text.same("—")
            return Text(label.ru.split("|")[0], label.en)
        if type.kind is Kind.TRUTH:
            return Text("да", "yes") if value == YES else Text("нет", "no")
        if type.kind is Kind.TEXT:
            return Text.same(self.evaluator.data.strings.texts[int(value)])
        if type.kind is Kind.DATE:
            return Text(f"{as_date(value):%d.%m.%Y}", as_date(value).isoformat())
        return number(round(float(value), 10), digits)

    def amount(self, value: Any, type: Type, digits: int = 4) -> Text:
        text = self.plain(value, type, digits)
        return quoted(text) if type.kind in (Kind.CHOICE, Kind.TEXT) else with_unit(text, type)

    def value(self, node: Node, digits: int | None = None) -> Text:
        """With `digits`, a computed value is not trimmed."""
        value = self.at(node)
        if isinstance(node, nodes.Reference) and node.type.kind is Kind.NUMBER:
            if np.isnan(value):
                return self.inside(node).cell(node.quantity)
            if not digits and self._is_computed(node):
                value = trimmed(value, node.quantity)
        return self.amount(value, node.type, digits or 4)

    def _is_computed(self, node: nodes.Reference) -> bool:
        if node.reported or not finest_step(node.quantity):
            return False
        return not np.isnan(self.inside(node).of(self.evaluator.computed(node.quantity)))

    def cell(self, quantity: Quantity) -> Text:
        """What was written, even if it is impossible or only a bound."""
        cells = self.evaluator.cells(quantity)
        if side := self.of(cells.side):
            return Text.same("< " if side < 0 else "> ") + self.amount(self.of(cells.limit), quantity.type)
        return self.amount(self.of(cells.values), quantity.type, 6)

    def formula(self, node: Node, filled: bool = False, binding: int = 0) -> Text:
        """In symbols, or with this row's values put in."""
        text, strength = self._formula(node, filled)
        return Text.same("(") + text + ")" if strength < binding else text

    def _formula(self, node: Node, filled: bool) -> tuple[Text, int]:
        def show(child: Node, binding: int = 4) -> Text:
            return self.formula(child, filled, binding)

        match node:
            case nodes.Constant():
                return self.amount(node.value, node.type, 9), 9 if node.value >= 0 else 5
            case nodes.Arithmetic():
                strength = _BINDING[node.operator]
                if node.operator == "-" and isinstance(node.left, nodes.Constant) and node.left.value == 0:
                    return Text.same("−") + show(node.right, 7), strength
                return show(node.left, strength) + _SIGNS[node.operator] + show(node.right, strength + 1), strength
            case nodes.Logic():
                strength = _BINDING[node.operator]
                return join(
                    AND if node.operator == "and" else OR, (show(each, strength + 1) for each in node.operands)
                ), strength
            case nodes.Not():
                return Text("не ", "not ") + show(node.operand), 3
            case nodes.Within():
                return self._inequality(node, show(node.value), filled), 3
            case nodes.Among():
                return show(node.value) + " = " + join(OR, map(show, node.options)), 3
            case nodes.Could():
                return self._formula(node.condition, filled)
            case nodes.Fallback():
                return self._formula(self.taken(node), filled)
            case nodes.Cases():
                return self._formula(case.value, filled) if (case := self.chosen(node)) else (Text.same("—"), 9)
            case nodes.Probe():
                return Text("есть {name}", "{name} is given").format(name=symbol(node.subject.quantity)), 3
            case nodes.Mentions():
                return show(node.text) + Text(" упоминает ", " mentions ") + show(node.term), 3
            case nodes.Claimed():
                return Text("по тексту {text}", "from the text {text}").format(text=self.value(node.text)), 9
            case nodes.Reference() if is_auxiliary(node.quantity) and node.quantity.formula and not node.outer:
                return self.inside(node)._formula(node.quantity.formula, filled)
            case nodes.Reference() if node.outer and not filled:
                return symbol(node.quantity) + Text(" этой строки", " of this row"), 9
            case nodes.Reference() if not filled or node.type.kind is Kind.DISTRIBUTION:
                return symbol(node.quantity), 9
            case nodes.Call() if not (filled and isinstance(node, nodes.Across)):
                return self._call(node, filled)
        return self.value(node), 5 if node.type.kind is Kind.NUMBER and self.at(node) < 0 else 9

    def _call(self, node: nodes.Call, filled: bool) -> tuple[Text, int]:
        words = node.function.words
        is_sign, is_across = words.ru == words.en, isinstance(node, nodes.Across)
        is_enclosed = any(each in words.ru for each in ("|{0}|", "({all})", "({rest})"))

        def argument(each: Node, is_of_other_rows: bool) -> Text:
            if is_of_other_rows and any(isinstance(part, _READ_IN_A_ROW) for part in _parts(each)):
                return quoted(self._names(each))
            text = self.formula(each, filled, 0 if is_enclosed else 7)
            # A label cannot be declined to suit the words around it.
            is_label = (
                isinstance(each, nodes.Reference) and not (filled or each.quantity.symbol) and each.quantity.label
            )
            return quoted(text) if is_label and not is_enclosed else text

        arguments = node.arguments
        if node.function.repeats and not is_across:  # a mean of three, of which two were measured
            arguments = [each for each in arguments if self._is_known(each)] or arguments
        shown = [argument(each, is_across) for each in arguments]
        shown += [argument(each, False) for each in node.at] if isinstance(node, nodes.Across) else []
        listed, rest = join("; ", shown), join("; ", options := dict.fromkeys(shown[1:]))
        if "{rest}" in words.ru and len(options) == 1:  # there is nothing to pick from
            return rest, _WORDED
        text = Text(
            words.ru.format(*(each.ru for each in shown), all=listed.ru, rest=rest.ru),
            words.en.format(*(each.en for each in shown), all=listed.en, rest=rest.en),
        )
        if isinstance(node, nodes.Across):
            return text + _taken_over(node), _WORDED
        return text, 9 if is_sign or is_enclosed else _WORDED

    def _is_known(self, node: Node) -> bool:
        return node.type.kind is not Kind.NUMBER or not np.isnan(self.at(node))

    def taken(self, node: nodes.Fallback) -> Node:
        value = self.at(node.first)
        return node.second if is_unknown(value) or (node.type.terms and value < FIRST_TERM) else node.first

    @staticmethod
    def _names(node: Node) -> Text:
        """An argument that stands for other rows has no value in this one."""
        return join(
            ", ", dict.fromkeys(symbol(each.quantity) for each in _parts(node) if isinstance(each, nodes.Reference))
        )

    def _inequality(self, node: nodes.Within, value: Text, filled: bool) -> Text:
        # A limit with no symbol says more by its value than by its name.
        low, high = (
            end and self.formula(end, filled or (isinstance(end, nodes.Reference) and not end.quantity.symbol), 4)
            for end in (node.low, node.high)
        )
        if low and node.low is node.high:
            return value + " = " + low
        if low and not high:
            return value + (" ≥ " if node.low_closed else " > ") + low
        assert high
        left = low + (" ≤ " if node.low_closed else " < ") if low else NOTHING
        return left + value + (" ≤ " if node.high_closed else " < ") + high
