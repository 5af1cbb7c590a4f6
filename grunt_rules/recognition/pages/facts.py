"""Lines of the form "label: value", in one cell or in neighbouring ones."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from grunt_rules.formats.page import PARAGRAPH, Cell, Origin, letter
from grunt_rules.language import terms
from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Binding, Block, Cells, RawColumn
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.user_map import Matcher
from grunt_rules.recognition.pages import result_lists
from grunt_rules.recognition.pages.sheet import Sheet, Spot
from grunt_rules.recognition.qualifiers import INTERVAL
from grunt_rules.text.bilingual import NOTHING, Text

# Where a sign parts the label from the value, and where only a space does.
_MARKED_SPLITS = (r"(.+?)\s*[:=]\s*(.*)", r"(.*?(?:№|\bNo?\b\.?))\s*(.+)", r"(.+?)\s+[-–—]\s+(.+)")
_UNMARKED_SPLITS = (r"(\D+?)(?:[\s–—-]+?|(?<=\w\w\.))([-−]?\d.*)", r"(\w+)[-–—]([IVX]+[а-я]?\b.*)", r"(.+)\s(\S+)")
_MODEL_AND_KIND = r"([^\W\d_]+) (\S*\d\S* \(.+\))"  # "Установка УБП-15 (средняя)"
_BETWEEN_FACTS = re.compile(
    r";|\n|,\s+(?=[^\W\d_]+\s[^,:=]*=|[XYХУ]\s*=)"
    r"|(?<![:=№\s])\s{2,}(?=[^\W\d_]{4})(?![А-ЯA-Z]+-\d)|(?<=[\d.м])\s+(?=[А-Я][а-я]{3,}[\s:]|[XYХУ]\s*=)"
)
_TYPED_IN_A_BLANK = re.compile(r"(?:([:=№])|(?<=[^\s_]))\s+_{2,}([^\s_][^_]*)(?=__)")  # "Тип установки ___средняя___"
_ID_IN_TITLE = re.compile(r"([^\W\d_]{3,}\.?)[\s№–-]*([^\W\d_]{0,3}-?\d\S*)$")
_HYPHENATED_ID = re.compile(r"[^\W\d_]{1,3}[-–—]\d")  # "С-26" is a borehole, not c = 26
# "3а. Глина", "2 - ил текучий", "7 (aQIV)": the id ends where a description begins.
_DESCRIBED_ID = re.compile(
    r"(.*?(?:\d[^\W\d_]{0,2}|\b[IVX]+[а-я]?))[.,:]?\s+(?:[-–—]\s*)?"
    r"(?:[^\W\d_]{4}|[^\W\d_]{2,3}\s[^\W\d_]|\(.*[A-Z]|(?:(?<=, )|\()[^\W\d_]{2,3}\.).*"
)
_OF_A_TYPE = re.compile(r"\b([^\W\d_]{4,}) ([IVX]+|\d)(?:-?го)? типа\b")  # "зонд II типа" is "тип зонда: II"
_BETWEEN_IDS = re.compile(r", (?=[^\W\d_])|(?<=\d) (?=[^\W\d_]{2,}\.? ?\d)")
_NEXT_SENTENCE = re.compile(r"(?<=[а-яё]{5})\.\s+(?=[А-Я][а-яё]{3,}\s.*\d)")  # one with a measure of its own
_LEAD = re.compile(r"([^:=\d]+):\s+(?=[^\W\d_])")  # "Место отбора: " before further labels
_BETWEEN_LISTED = re.compile(r", (?=[^\W\d_]{4})")
_FEWEST_LISTED = 2  # measures that make a sentence a list of them
_LONGEST_FACT = 300  # characters; a longer text is prose
_LONGEST_SYMBOL = 5
_REACH = 3  # the value and its unit are among so many filled cells after the label
_LINKS = ("начало", "№", "=", ":")  # cells that may stand between the two
_SHORTEST_LABEL = 4  # characters; a shorter text after a label is its value, whatever it may also stand for


@dataclass(frozen=True)
class Fact:
    binding: Binding
    value: Cell
    label: str
    row: int
    label_at: int
    value_at: int
    others: tuple[int, ...] = ()  # the cells of its unit, its symbol and the like

    @property
    def is_inline(self) -> bool:
        return self.label_at == self.value_at

    @property
    def spots(self) -> list[Spot]:
        return [(self.row, at) for at in (self.label_at, self.value_at, *self.others)]


def in_text(text: str, table: Table, matcher: Matcher) -> Iterator[tuple[Binding, str, str]]:
    """Each field that a line names, with its label and the value that follows it, if any."""
    text = _TYPED_IN_A_BLANK.sub(lambda found: f"{found[1] or ':'} {found[2]}", text)
    text = _OF_A_TYPE.sub(r"\g<0>; тип \1: \2;", text)
    leads: tuple[str, ...] = ()
    for piece in map(cell_values.as_text, _BETWEEN_FACTS.split(re.sub("_{2,}", " ", text))):
        if not 0 < len(piece) < _LONGEST_FACT:
            continue
        if listed := _listed_measures(piece, table, matcher):
            yield from listed
            continue
        found = _labelled(piece, table, matcher, leads)
        if not found and (lead := _LEAD.match(piece)):
            leads, piece = (lead[1],), piece[lead.end() :]
        ids = _listed_ids(piece, table, matcher) if _BETWEEN_IDS.search(piece) or (leads and not found) else []
        if len(ids) > bool(found):
            yield from ids
        elif found := found or _titled(piece, table, matcher):
            yield found


def _listed_measures(piece: str, table: Table, matcher: Matcher) -> list[tuple[Binding, str, str]]:
    """Like "масса молота 60 кг, высота падения 80 см". Prose lists a soil's properties so too, but of no one sample."""
    parts = _BETWEEN_LISTED.split(piece)
    if len(parts) < _FEWEST_LISTED or table.naming or table.steps_of:
        return []
    found = [each for part in parts if (each := _labelled(part, table, matcher)) and each[2]]
    measures = sum(each.field.type.kind is Kind.NUMBER and not (each.is_loose or each.is_bare) for each, *_ in found)
    return found if measures >= _FEWEST_LISTED else []


def first_sentence(text: str) -> str:
    return _NEXT_SENTENCE.split(text)[0]


def _listed_ids(piece: str, table: Table, matcher: Matcher) -> list[tuple[Binding, str, str]]:
    """Like "скважина № 5, глубина 2,5 м". Other things are not looked for after a comma, where prose has them too."""
    parts = (_labelled(each, table, matcher) for each in _BETWEEN_IDS.split(piece))
    ids = takewhile(lambda each: each and each[2] and each[0].field.name in table.identity, parts)
    return [each for each in ids if each]


def _labelled(
    piece: str, table: Table, matcher: Matcher, leads: tuple[str, ...] = ()
) -> tuple[Binding, str, str] | None:
    """What led the line bears on its labels as a group's caption: after "В помещении:", a humidity is the air's."""
    splits = [] if re.search(r"[:=]\s*\S", piece) else [(piece, "", True)]
    for pattern in (*_MARKED_SPLITS, _MODEL_AND_KIND, *_UNMARKED_SPLITS):
        splits += [(found[1], found[2], pattern in _MARKED_SPLITS)] if (found := re.fullmatch(pattern, piece)) else []
    # "Тип зонда II" would pass for a label with a symbol at its end.
    if splits and re.search(r"\s[IVX]+$", piece):
        splits.append(splits.pop(0))
    for label, value, is_marked in splits:
        if "=" in value and ":" in piece.partition("=")[0]:  # "Координаты точки: X = 1"
            label, _, value = (each.strip() for each in value.partition("="))
        binding = matcher.bind(Header((label,), leads), table)
        if not isinstance(binding, Binding) and (is_marked or not value) and INTERVAL.search(label):
            binding = _without_interval(label, table, matcher)
        if not isinstance(binding, Binding) or binding.band:
            continue
        if binding.is_bare and _HYPHENATED_ID.match(piece):
            continue
        value = re.sub(r"^(№|начало:?)\s*|\s*(\[|окончание).*", "", value).rstrip(" ,.")
        if binding.field.name in table.identity and binding.field.type.kind is Kind.TEXT:
            value = described[1] if (described := _DESCRIBED_ID.fullmatch(value)) else value
        if is_marked or not value or _is_plainly_a_value(value, binding.field, matcher):
            return binding, label, value
    return None


def _without_interval(label: str, table: Table, matcher: Matcher) -> Binding | Text:
    """A label may say over what interval its value was found, if the table has a field for that."""
    found = matcher.bind(Header((INTERVAL.sub(" ", label),)), table)
    qualified = {
        name for each in table.fields.values() if each.entry and each.entry.ranged for name in each.entry.qualifies
    }
    return found if isinstance(found, Binding) and found.field.name in qualified else NOTHING


def _is_plainly_a_value(text: str, field: Quantity, matcher: Matcher) -> bool:
    """With no sign before it, the last word is far more often the end of a longer label."""
    if field.type.terms:
        return terms.recognise(text, field.type.terms) is not None
    if field.type.kind is Kind.NUMBER:
        return cell_values.as_number(text, matcher.book.units, may_be_interval=True) is not None
    if field.type.kind is Kind.DATE:
        return cell_values.as_date(text) is not None
    if field.type.kind is Kind.TRUTH:
        return cell_values.as_truth(text) is not None
    return bool(re.search(r"\d|^[IVX]+[а-я]?$", text)) and not matcher.book.units.read(text)


def _titled(piece: str, table: Table, matcher: Matcher) -> tuple[Binding, str, str] | None:
    """A title may end in the id of what it is about: "Колонка скв. № 2"."""
    title = _ID_IN_TITLE.search(piece[-60:])
    named = matcher.bind(Header((title[1],)), table) if title else None
    if title and isinstance(named, Binding) and not named.is_loose and named.field.name in table.identity[:1]:
        return named, title[1], title[2]
    return None


def above(sheet: Sheet, rows: range, table: Table, columns: range | None = None) -> list[Fact]:
    """For each field, the fact that stands last."""
    return list({each.binding.field: each for row in rows for each in in_row(sheet, row, table, columns)}.values())


def in_row(sheet: Sheet, row: int, table: Table, columns: range | None = None) -> Iterator[Fact]:
    units, filled = sheet.matcher.book.units, list(sheet.filled(row, columns or sheet.columns).items())
    values: set[int] = set()  # "BH-007" after a label is a value, not the label "BH" with its own
    for index, (at, cell) in enumerate(filled):
        if not isinstance(cell, str) or at in values:
            continue
        following = [each for each in filled[index + 1 :] if str(each[1]).strip().lower() not in _LINKS]
        for binding, label, text in in_text(cell, table, sheet.matcher):
            fact = Fact(binding, text, label, row, at, at)
            if not text and (line := result_lists.line_at(sheet, row, at) or _past_units(fact, following, sheet)):
                fact = _on_line(fact, line, sheet, table)
            else:
                fact = _with_neighbours(fact, following[:_REACH], sheet.matcher, table)
            values |= {fact.value_at, *fact.others}
            is_unit = binding.field.type.kind is Kind.NUMBER and units.read(str(fact.value))
            if fact.value != "" and not is_unit:
                yield fact


def _with_neighbours(fact: Fact, after: list[tuple[int, Cell]], matcher: Matcher, table: Table) -> Fact:
    """Its value, unless that is in the label's own cell, and then its unit."""
    if fact.value == "" and after and not _is_label(after[0][1], table, matcher):
        fact, after = replace(fact, value=after[0][1], value_at=after[0][0]), after[1:]
    type = fact.binding.field.type
    unit = matcher.book.units.read(str(after[0][1])) if after and type.kind is Kind.NUMBER else None
    if unit and unit.dimension == type.unit.dimension:
        return replace(fact, binding=replace(fact.binding, unit=unit), others=(after[0][0],))
    return fact


def _past_units(fact: Fact, following: list[tuple[int, Cell]], sheet: Sheet) -> result_lists.Line | None:
    """A symbol and a unit may stand before a lone value: "Влажность | W | % | 24,1"."""
    field, matcher = fact.binding.field, sheet.matcher

    def is_about_it(text: str) -> bool:
        is_symbol = len(text) <= _LONGEST_SYMBOL and field in matcher.fields_named(text)
        return is_symbol or bool(matcher.book.units.read(text))

    if field.type.kind is not Kind.NUMBER:
        return None
    between = [at for at, _ in takewhile(lambda each: isinstance(each[1], str) and is_about_it(each[1]), following)]
    numbers = list(takewhile(lambda each: cell_values.is_number(each[1]), following[len(between) :]))
    return result_lists.Line(numbers[0][0], tuple(between)) if between and len(numbers) == 1 else None


def _on_line(fact: Fact, line: result_lists.Line, sheet: Sheet, table: Table) -> Fact:
    """The unit is part of the label, so a yield point in MPa is no liquid limit."""
    texts = (str(sheet.page.cell(fact.row, at)) for at in line.others if at > fact.label_at)
    unit = next((each for each in texts if sheet.matcher.book.units.read(each)), None)
    binding = sheet.matcher.bind(Header((fact.label, unit)), table) if unit else fact.binding
    if not isinstance(binding, Binding):
        return fact
    value = sheet.page.cell(fact.row, line.value_at)
    return replace(fact, binding=binding, value=value, value_at=line.value_at, others=line.others)


def _is_label(cell: Cell, table: Table, matcher: Matcher) -> bool:
    if not isinstance(cell, str) or len(cell) < _SHORTEST_LABEL:
        return False
    has_sign = ":" in cell or "=" in cell
    return cell.rstrip().endswith((":", "=")) or any(has_sign or not text for *_, text in in_text(cell, table, matcher))


def as_block(sheet: Sheet, facts: list[Fact], table: Table, line: int) -> Block:
    origin, lines = sheet.origin, [sheet.page.line(fact.row) for fact in facts]
    block = Block(table, origin, np.array([min(filter(None, lines), default=line)]))
    for fact, own_line in zip(facts, lines, strict=True):
        place = Origin(origin.file, origin.sheet, None if own_line == PARAGRAPH else letter(fact.value_at), fact.label)
        entry = sheet.claim(fact.spots, "read")
        block.columns.append(RawColumn(fact.binding, Cells.of([fact.value]), place, np.array([own_line]), entry))
    return block
