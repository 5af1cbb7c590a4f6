"""One column that says where a sample is from: "скв. 1, гл. 2,2 м", or "1 / 2,2" under "Скважина / глубина"."""

import re

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Table
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.pages import facts
from grunt_rules.recognition.values import Fit, fit, is_void
from grunt_rules.text import grammar
from grunt_rules.text.bilingual import Text, quoted

_BETWEEN_CAPTIONS = re.compile(rf"\s*[/;(]\s*|,\s+(?=[^\W\d_]{{3}})|\s+{grammar.AND}\s+")
_BETWEEN_VALUES = re.compile(r"\s*[/;\n]\s*|,\s+")

_UNPARTED = Text(
    "столбец {header} не прочитан: его ячейки не делятся на значения, названные в заголовке",
    "column {header} was not read: its cells do not part into the values that its header names",
)

Columns = list[tuple[Binding, list[Cell]]]


def parted(header: Header, cells: list[Cell], lacking: set[str], table: Table, matcher: Matcher) -> Columns | Text:
    """A column for each of the lacking fields that it holds, or why it cannot be parted."""
    return _by_labels(cells, lacking, table, matcher) or _by_header(header, cells, lacking, table, matcher)


def _by_labels(cells: list[Cell], lacking: set[str], table: Table, matcher: Matcher) -> Columns:
    # A note may mention a borehole too, but not against every sample.
    is_one_enough = bool(table.naming) and table.described_by[0] in lacking and not any(map(is_void, cells))
    if len(lacking) < 2 and not is_one_enough:
        return []
    found = []
    for cell in cells:
        named = facts.in_text(cell, table, matcher) if cell and isinstance(cell, str) else ()
        ids = {each.field: value for each, _, value in named if value and each.field.name in lacking}
        is_place = is_one_enough and [each.name for each in ids] == [table.described_by[0]]
        if len(ids) < 2 and not (is_place or is_void(cell)):
            return []
        found.append(ids)
    fields = dict.fromkeys(field for each in found for field in each)
    return [(Binding(field), [each.get(field, "") for each in found]) for field in fields]


def _by_header(header: Header, cells: list[Cell], lacking: set[str], table: Table, matcher: Matcher) -> Columns | Text:
    captions = _BETWEEN_CAPTIONS.split(" ".join(header.own))
    named = [matcher.bind(Header((each,)), table) for each in captions] if len(captions) > 1 else []
    # The first part may only say what the others are: "Место отбора (выработка; глубина)".
    named = named[1:] if "(" in " ".join(header.own) and len(named) > 2 else named
    bindings = [each for each in named if each and each.field.name in lacking]
    if not bindings or len({each.field for each in bindings}) < len(named):
        return []
    rows = [[""] * len(bindings) if is_void(each) else _BETWEEN_VALUES.split(str(each).strip()) for each in cells]
    if any(len(each) != len(bindings) for each in rows):
        return _UNPARTED.format(header=quoted(header))
    found: Columns = [(binding, [each[index] for each in rows]) for index, binding in enumerate(bindings)]
    is_wrong = any(fit(binding.field, values, matcher.book.units) is Fit.WRONG for binding, values in found)
    return _UNPARTED.format(header=quoted(header)) if is_wrong else found
