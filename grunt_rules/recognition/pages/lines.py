"""A label and its value, in one cell or in neighbouring ones, found without knowing what the label means."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from grunt_rules.formats.page import Cell, Row
from grunt_rules.language.model import RuleBook
from grunt_rules.recognition import cell_values, words
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.meanings import other_quantity
from grunt_rules.recognition.headers.tokens import CITATION, unbroken
from grunt_rules.recognition.pages import result_lists
from grunt_rules.recognition.pages.sheet import Sheet, Spot, is_text
from grunt_rules.text import grammar

_BETWEEN_FACTS = re.compile(
    r";(?![^()]*\))|\n|,\s+(?=[^\W\d_]+\s[^,:=]*=\s*\S|[^\W\d_]+=\s*\S)"
    r"|(?<![:=№\s])\s{2,}(?=[^\W\d_]{4}|[^\W\d_]+[.-]\s?[№\d]|[^\W\d_]+\s?[:=№]\s*\S)"
    r"|(?:(?<=[\d.])|(?<=\d[^\W\d_])|(?<=\d [^\W\d_]))\s+(?=[А-Я][а-я]{3,}[\s:]|[^\W\d_]\s*=)"
    r"|(?:(?<=\d)|(?<=\d [^\W\d_])|(?<=\d[^\W\d_]))\.\s+(?=[А-Я][^:=]*[:=])"
)
_WRAPPED = re.compile(r"-?[ \t]*\n\s*(?=[а-яё(%])|(?<=[,(])\s*\n|\n(?=[^\n]*:\s*$)(?<![\d.]\n)")
_TYPED_IN_A_BLANK = re.compile(r"(?:([:=№])|(?<=[^\s_]))\s+_{2,}([^\s_][^_]*)(?=__)")  # "Тип установки ___средняя___"
_LABELLED_NUMBER = re.compile(r"(.*[^\W\d_].*?)\s*(?:[:=]|\s[-–—])\s*([-−<>]?\d[^:=]*?)[.,]?")
_NEXT_SENTENCE = re.compile(r"(?<=[а-яё]{5})\.\s+(?=[А-Я][а-яё]{3,}\s.*\d)")  # one with a measure of its own
LONGEST_LINE = 300  # characters; a longer text is prose
_LONGEST_SYMBOL = 5
_MOST_LINES = 40  # of a list, under its header


@dataclass(frozen=True)
class Line:
    header: Header  # the label, with the symbol and the unit that may stand after it
    value: Cell
    row: int
    label_at: int
    value_at: int
    others: tuple[int, ...] = ()  # the cells of its unit, its symbol and the like
    below: int = 0  # rows from the label down to the value, in a table of one row

    @property
    def label(self) -> str:
        return str(self.header) if self.below else self.header.own[0]

    @property
    def is_inline(self) -> bool:
        return self.label_at == self.value_at and not self.below

    @property
    def value_spot(self) -> Spot:
        return self.row + self.below, self.value_at

    @property
    def spots(self) -> list[Spot]:
        above = ((self.row + each, self.label_at) for each in range(max(self.below, 1)))
        return [*above, self.value_spot, *((self.row, at) for at in self.others)]


def pieces(text: str) -> list[str]:
    """The parts of a text that may each be a label, with or without its value."""
    text = _WRAPPED.sub(lambda found: "" if found[0].startswith("-") else " ", text)
    text = _TYPED_IN_A_BLANK.sub(lambda found: f"{found[1] or ':'} {found[2]}", text)
    text = re.sub(grammar.OF_A_TYPE, r"\g<0>; \3 \1: \2;", text)
    found = map(cell_values.as_text, _BETWEEN_FACTS.split(re.sub("_{2,}", " ", text)))
    return [each for each in found if 0 < len(each) < LONGEST_LINE]


def first_sentence(text: str) -> str:
    return _NEXT_SENTENCE.split(text)[0]


def after_label(sheet: Sheet, row: int, at: int, label: str, columns: range) -> Line | None:
    """The cells to the right of a label. A symbol, a unit or a method may stand before a number, and a unit after."""
    book, cells = sheet.matcher.book, sheet.filled(row, columns)
    if listed := result_lists.line_at(sheet, row, at):
        value_at, others = listed
    else:
        following = [each for each in cells if each > at and not _is_link(cells[each], book)]
        between = [*takewhile(lambda each: _is_about_a_value(cells[each], book), following)]
        numbers = [*takewhile(lambda each: cell_values.is_number(cells[each]), following[len(between) :])]
        if len(numbers) > 1 and (own := _only_result(sheet, row, numbers)) is not None:
            value_at, others = own, (*between, *(each for each in numbers if each != own))
        elif rest := following[len(between) if len(numbers) == 1 else 0 :]:
            value_at, others = rest[0], (*between * (len(numbers) == 1), *_unit_after(cells, rest[1:3], book))
        else:
            return None
    texts = [str(cells[each]) for each in others if each > at and is_text(cells.get(each, 0.0))]
    units = [each for each in texts if book.units.read(each)]
    symbols = [each for each in texts if _is_symbol(each) and each not in units[-1:]]
    return Line(Header((label, *symbols[:1], *units[-1:])), sheet.page.cell(row, value_at), row, at, value_at, others)


def _only_result(sheet: Sheet, row: int, numbers: list[int]) -> int | None:
    """Of several numbers after a label, the one whose column is not headed as something else: a mass, or a norm."""
    above = takewhile(lambda each: sheet.page.rows[each], range(row - 1, max(row - _MOST_LINES, -1), -1))
    top = next((each for each in above if all(is_text(sheet.page.cell(each, at) or 0.0) for at in numbers)), None)
    headers = {} if top is None else {at: Header((str(sheet.page.cell(top, at)),)) for at in numbers}
    left = [at for at, header in headers.items() if not other_quantity(header, sheet.matcher.lexicon)]
    return left[0] if len(left) == 1 else None


def _unit_after(cells: Row, after: list[int], book: RuleBook) -> list[int]:
    """A lone letter before another number is that number's label."""
    text = str(cells[after[0]]) if after and is_text(cells[after[0]]) else ""
    is_next_label = len(text) == 1 and any(cell_values.is_number(cells[each]) for each in after[1:])
    return after[:1] if book.units.read(text) and not is_next_label else []


def _is_link(cell: Cell, book: RuleBook) -> bool:
    text = cell.strip() if isinstance(cell, str) else ""
    return text in ("№", "=", ":") or (
        text.isalpha() and words.is_term(words.opening("period_ends", text, book), "start")
    )


def _is_symbol(text: str) -> bool:
    return len(text) <= _LONGEST_SYMBOL and text[0].isalpha() and not re.search("[а-яё]{4}|[-.\\s]", text)


def _is_about_a_value(cell: Cell, book: RuleBook) -> bool:
    text = cell_values.as_text(cell) if is_text(cell) else ""
    return bool(text) and bool(
        book.units.read(text)
        or _is_symbol(text)
        or cell_values.is_blank(text)
        or re.match(CITATION, text)
        or "/" in text[:_LONGEST_SYMBOL]
    )


def in_row(sheet: Sheet, row: int, columns: range) -> Iterator[Line]:
    """Every text that has a value after it. The text before such a label, if any, is its group's caption."""
    units, taken = sheet.matcher.book.units, set[int]()
    for at, cell in sheet.filled(row, columns).items():
        if at in taken or not is_text(cell) or len(text := str(cell)) > LONGEST_LINE:
            continue
        inline = [found for each in pieces(text) if (found := _LABELLED_NUMBER.fullmatch(each))]
        inline = [each for each in inline if cell_values.as_number(each[2], units)]
        following = None if inline else after_label(sheet, row, at, unbroken(text).rstrip(" :="), columns)
        yield from (Line(Header((each[1],)), each[2], row, at, at) for each in inline)
        label, _, value = cell_values.as_text(text).partition(":")
        if value and not inline:
            yield Line(Header((label,)), first_sentence(value.strip()), row, at, at)
        elif following and following.value != "" and following.header.own[0]:
            is_number = cell_values.as_number(following.value, units)
            taken |= {following.value_at, *following.others} if is_number else set()
            before = sheet.value(row, at - 1) if is_number and at - 1 not in taken and at else ""
            groups = (str(before),) if is_text(before) and before else ()
            yield Line(
                Header(following.header.own, groups), following.value, row, at, following.value_at, following.others
            )
