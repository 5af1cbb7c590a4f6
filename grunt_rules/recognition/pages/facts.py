"""The lines whose labels name fields of a table."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from itertools import takewhile

import numpy as np

from grunt_rules.formats.page import PARAGRAPH, Cell, Origin, letter
from grunt_rules.language import terms
from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.recognition import cell_values, words
from grunt_rules.recognition.blocks import Binding, Block, Cells, RawColumn
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.headers.tokens import without_condition
from grunt_rules.recognition.pages import lines, result_lists
from grunt_rules.recognition.pages.lines import Line
from grunt_rules.recognition.pages.sheet import Sheet

# Where a sign parts the label from the value, and where only a space does.
_MARKED_SPLITS = (
    r"(.+?)\s*[:=]\s*(.*)",
    r"(.+)[:=]\s*(.*)",
    r"(.*?(?:№|\bNo?\b\.?))\s*(.+)",
    r"(.+?)\s+[-–—]\s+(.+)",
    r"(.+)\s[-–—]\s+(.+)",
)
_UNMARKED_SPLITS = (
    r"(\D+?)(?:[\s–—-]+?|(?<=\w\w\.))([-−]?\d.*)",
    r"(\w+)[-–—]([IVX]+[а-я]?\b.*)",
    r"(.+)\s(\S+)",
    r"(.+)\s(\d\S* \S+)",
)
_MODEL_AND_KIND = r"([^\W\d_]+) (\S*\d\S* \(.+\))"  # "Установка УБП-15 (средняя)"
_ID_IN_TITLE = re.compile(r"([^\W\d_]{3,}\.?)[\s№–-]*([^\W\d_]{0,3}-?\d\S*)$")
_HYPHENATED_ID = re.compile(r"[^\W\d_]{1,3}[-–—]\d")  # "С-26" is a borehole, not c = 26
# "3а. Глина", "2 - ил текучий", "7 (aQIV)": the id ends where a description begins.
_DESCRIBED_ID = re.compile(
    r"(.*?(?:\d[^\W\d_]{0,2}|\b[IVX]+[а-я]?))[.,:]?\s+(?:[-–—]\s*)?"
    r"(?:[^\W\d_]{4}|[^\W\d_]{2,3}\s[^\W\d_]|\(.*[A-Z]|(?:(?<=, )|\()[^\W\d_]{2,3}\.).*"
)
_BETWEEN_IDS = re.compile(r", (?=[^\W\d_])|(?<=\d) (?=[^\W\d_]{2,}\.? ?[№-]? ?\d)")
_LEAD = re.compile(r"([^:=\d]+):\s+(?=[^\W\d_])")  # "Место отбора: " before further labels
_BETWEEN_LISTED = re.compile(r", (?=[^\W\d_]{4})")
_FEWEST_LISTED = 2  # measures that make a sentence a list of them
_SHORTEST_LABEL = 4  # characters; a shorter text after a label is its value, whatever it may also stand for

Labelled = tuple[Binding, str, str]  # a field, its label, and the value that follows it, if any


@dataclass(frozen=True, kw_only=True)
class Fact(Line):
    binding: Binding

    @classmethod
    def of(cls, line: Line, binding: Binding) -> "Fact":
        return cls(**{each.name: getattr(line, each.name) for each in fields(Line)}, binding=binding)


def in_text(text: str, table: Table, matcher: Matcher) -> Iterator[Labelled]:
    leads: tuple[str, ...] = ()
    for piece in lines.pieces(text):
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


def _listed_measures(piece: str, table: Table, matcher: Matcher) -> list[Labelled]:
    """Like "масса молота 60 кг, высота падения 80 см"."""
    parts = _BETWEEN_LISTED.split(piece)
    found = [each for part in parts if len(parts) > 1 and (each := _labelled(part, table, matcher)) and each[2]]
    measures = sum(
        each.field.type.kind is Kind.NUMBER and not each.is_loose and (not each.is_bare or "=" in piece)
        for each, *_ in found
    )
    return found if measures >= _FEWEST_LISTED else []


def _listed_ids(piece: str, table: Table, matcher: Matcher) -> list[Labelled]:
    """Like "скважина № 5, глубина 2,5 м". Other things are not looked for after a comma, where prose has them too."""
    parts = (_labelled(each, table, matcher) for each in _BETWEEN_IDS.split(piece))
    ids = takewhile(lambda each: each and each[2] and each[0].field.name in table.identity, parts)
    return [each for each in ids if each]


def _labelled(piece: str, table: Table, matcher: Matcher, leads: tuple[str, ...] = ()) -> Labelled | None:
    """What led the line bears on its labels as a group's caption: after "В помещении:", a humidity is the air's."""
    plain, condition = without_condition(piece, matcher.book.units)
    splits = (
        [] if re.search(r"[:=]\s*\S", piece.replace(condition, condition.replace("=", ""))) else [(piece, "", True)]
    )
    for pattern in (*_MARKED_SPLITS, _MODEL_AND_KIND, *_UNMARKED_SPLITS):
        splits += [(found[1], found[2], pattern in _MARKED_SPLITS)] if (found := re.fullmatch(pattern, piece)) else []
    # "Тип зонда II" would pass for a label with a symbol at its end.
    if splits and re.search(r"\s[IVX]+$", piece):
        splits.append(splits.pop(0))
    elif splits and not splits[0][1] and (whole := matcher.bind(Header((piece,), leads), table)) and whole.unknown:
        splits.append(splits.pop(0))  # its unknown last word may be its value
    for label, value, is_marked in splits:
        if "=" in value and ":" in piece.partition("=")[0]:  # "Координаты точки: X = 1"
            label, _, value = (each.strip() for each in value.partition("="))
        binding = matcher.bind(Header((label,), leads), table)
        if not binding or binding.band or (binding.is_bare and _HYPHENATED_ID.match(piece)):
            continue
        # With no sign to end it, a label must be known in every word. It never ends in the midst of its condition.
        is_unsure = binding.has_unknown_of_its_own and (not is_marked or (not value and re.search(r"\d", plain)))
        if is_unsure or (value and 0 <= piece.find(condition) < len(label) < piece.find(condition) + len(condition)):
            continue
        value = _start_of(value.removeprefix("№"), matcher).partition("[")[0].strip().rstrip(" ,.")
        if binding.field.name in table.identity and binding.field.type.kind is Kind.TEXT:
            value = described[1] if (described := _DESCRIBED_ID.fullmatch(value)) else value
        if is_marked or not value or _is_plainly_a_value(value, binding.field, matcher):
            return binding, label, value
    return None


def _start_of(value: str, matcher: Matcher) -> str:
    """Of "начало 10.06.2025, окончание 11.06.2025"."""
    for word in reversed([*re.finditer(r"([^\W\d_]+):?", value)]):
        if end := words.opening("period_ends", word[1], matcher.book):
            value = value[word.end() :] if words.is_term(end, "start") else value[: word.start()]
    return value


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


def _titled(piece: str, table: Table, matcher: Matcher) -> Labelled | None:
    """A title may end in the id of what it is about: "Колонка скв. № 2"."""
    title = _ID_IN_TITLE.search(piece[-60:])
    named = matcher.bind(Header((title[1],)), table) if title else None
    if title and named and not named.is_loose and named.field.name in table.identity[:1]:
        return named, title[1], title[2]
    return None


def above(sheet: Sheet, rows: range, table: Table, columns: range | None = None) -> list[Fact]:
    """For each field, the fact that stands last, unless an earlier one has a plainer label."""
    found = [each for row in rows for each in in_row(sheet, row, table, columns)]
    plainest = {each.binding.field: each for each in sorted(found, key=lambda each: not each.binding.unknown)}
    return [plainest[field] for field in dict.fromkeys(each.binding.field for each in found)]


def in_row(sheet: Sheet, row: int, table: Table, columns: range | None = None) -> Iterator[Fact]:
    matcher, columns = sheet.matcher, columns or sheet.columns
    values: set[int] = set()  # "BH-007" after a label is a value, not the label "BH" with its own
    for at, cell in sheet.filled(row, columns).items():
        for binding, label, text in in_text(cell, table, matcher) if isinstance(cell, str) and at not in values else ():
            is_numeric = binding.field.type.kind is Kind.NUMBER
            line = lines.after_label(sheet, row, at, label, columns)
            if text:
                is_unit = is_numeric and line and _is_its_unit(line.value, binding, matcher)
                own = Header((label, str(line.value))) if line and is_unit else Header((label,))
                line = Line(own, text, row, at, at, (line.value_at,) if line and is_unit else ())
            elif (
                line
                and not is_numeric
                and line.others
                and line.value_at > line.others[0]
                and not _is_listed(sheet, line)
            ):
                line = Line(Header((label,)), sheet.page.cell(row, line.others[0]), row, at, line.others[0])
            if not line or line.value == "" or (not text and _is_label(line.value, table, matcher)):
                continue
            # The unit is part of the label, so a yield point in MPa is no liquid limit.
            whole = matcher.bind(line.header, table) if is_numeric and len(line.header.own) > 1 else binding
            if whole and not (is_numeric and matcher.book.units.read(str(line.value))):
                values |= {line.value_at, *line.others}
                yield Fact.of(line if is_numeric else replace(line, header=Header((label,))), whole)


def _is_its_unit(cell: Cell, binding: Binding, matcher: Matcher) -> bool:
    unit = matcher.book.units.read(cell) if isinstance(cell, str) else None
    return bool(unit and unit.dimension == binding.field.type.unit.dimension)


def _is_listed(sheet: Sheet, line: Line) -> bool:
    return bool(result_lists.line_at(sheet, line.row, line.label_at))


def _is_label(cell: Cell, table: Table, matcher: Matcher) -> bool:
    if not isinstance(cell, str) or len(cell) < _SHORTEST_LABEL:
        return False
    has_sign = ":" in cell or "=" in cell
    return cell.rstrip().endswith((":", "=")) or any(has_sign or not text for *_, text in in_text(cell, table, matcher))


def as_column(sheet: Sheet, fact: Fact) -> RawColumn:
    origin, line = sheet.origin, sheet.page.line(fact.value_spot[0])
    place = Origin(origin.file, origin.sheet, None if line == PARAGRAPH else letter(fact.value_at), fact.label)
    entry = sheet.claim(fact.spots, "read")
    return RawColumn(fact.binding, Cells.of([fact.value]), place, np.array([line]), entry, is_labelled=not fact.below)


def as_block(sheet: Sheet, facts: list[Fact], table: Table, line: int) -> Block:
    first = min(filter(None, (sheet.page.line(each.value_spot[0]) for each in facts)), default=line)
    return Block(table, sheet.origin, np.array([first]), [as_column(sheet, each) for each in facts])
