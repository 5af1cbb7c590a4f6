"""AGS4: groups of quoted, comma-separated rows, each led by GROUP, HEADING, UNIT, TYPE or DATA."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from grunt_rules.formats.rigs import records
from grunt_rules.formats.rigs.records import Fault, Line, filled, trimmed
from grunt_rules.text.bilingual import Text, quoted, spans

_OPENS_ROW = re.compile(r'\s*"?(GROUP|HEADING|UNIT|TYPE|DATA)"?\s*,|\s*"(?i:GROUP|HEADING|UNIT|TYPE|DATA)"\s*,')
_OPENING = re.compile(r'(?<![,\s])\s*"GROUP","[A-Z0-9]{4}"\s*$')
_ONCE_A_FILE = ("PROJ", "TRAN")
_MOST_LINES_A_ROW = 100  # a remark with line breaks in it is never longer


@dataclass(frozen=True)
class Row:
    line: int
    values: dict[str, str]  # by heading
    units: dict[str, str]
    cells: int
    damage: Text | None = None  # why its values cannot be matched to the headings


@dataclass
class Transfer:
    """One file's worth of a text, which may be several files joined."""

    groups: dict[str, list[Row]] = field(default_factory=dict)


@dataclass
class _Group:
    name: str = ""
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    padding: int = 0  # the blanks that a spreadsheet puts at the end of every row
    lacks_units: bool = False

    def fields(self, record: str) -> list[str]:
        """With the descriptor."""
        wanted = len(self.headings) + 1
        found = _fields(record, wanted)
        return found[:wanted] if found[wanted:] == [""] * self.padding else found

    def is_whole(self, record: str) -> bool:
        end = record.rstrip(", ")
        is_closed = end.endswith('"') and not end.endswith(',"') if record[0] == '"' else record.count('"') % 2 == 0
        return is_closed and len(self.fields(record)) == len(self.headings) + 1

    def by_heading(self, values: list[str]) -> dict[str, str]:
        return dict(reversed(list(zip(self.headings, values, strict=False))))


def parse(text: str) -> tuple[list[Transfer], dict[str, list[Fault]]]:
    """The faults come by group; those of no group stand under ""."""
    parser = _Parser()
    for lines in _paragraphs(text):
        parser.take(lines)
    parser.faults[""] = records.strays(parser.strays)
    if parser.miscased:
        problem = Text(
            "служебное слово набрано не прописными буквами, строки прочитаны: {lines}",
            "the descriptor is not in capitals; these lines were read: {lines}",
        )
        parser.faults[""].append(Fault(problem.format(lines=spans(parser.miscased)), parser.miscased[0]))
    return parser.transfers, parser.faults


def _paragraphs(text: str) -> Iterator[list[Line]]:
    """A line that opens with a descriptor, and the lines after it that do not."""
    pending: list[Line] = []
    for at, line in records.numbered_lines(text, _OPENING):
        if pending and _OPENS_ROW.match(line):
            yield pending
            pending = []
        pending += [(at, line.strip())] if line.strip(", \t") else []
    yield from [pending] if pending else []


def _fields(record: str, wanted: int) -> list[str]:
    """Split at `","`, which survives stray quotes; by the strict rule if that gives the wrong count."""
    loose = re.split(r'"\s*,\s*"', record.rstrip(", ")[1:].removesuffix('"')) if record.startswith('"') else []
    if not loose or len(loose) != wanted:
        strict = [a or b for a, b in re.findall(r'(?:^|,)\s*(?:"((?:[^"]|"")*)"|([^,"]*))', record)]
        loose = strict if len(strict) == wanted or not loose else loose
    return [each.replace('""', '"').strip() for each in loose]


class _Parser:
    def __init__(self) -> None:
        self.transfers = [Transfer()]
        self.faults: dict[str, list[Fault]] = {}
        self.strays: list[Line] = []
        self.miscased: list[int] = []
        self._group = _Group()

    def take(self, lines: list[Line]) -> None:
        length = self._row_length(lines) if _OPENS_ROW.match(lines[0][1]) else 0
        if length:
            self._row(lines[0][0], " ".join(text for _, text in lines[:length]))
        for at, text in lines[length:]:
            self._undescribed(at, text)

    def _row_length(self, lines: list[Line]) -> int:
        """A row goes on over a line break only if that makes it whole."""
        if len(lines) == 1:
            return 1
        texts = [text for _, text in lines[:_MOST_LINES_A_ROW]]
        if texts[0].lstrip('"').upper().startswith("HEADING"):
            return next((count for count, text in enumerate(texts, 1) if not text.endswith('",')), len(texts))
        return next((count for count in range(1, len(texts) + 1) if self._group.is_whole(" ".join(texts[:count]))), 1)

    def _row(self, line: int, record: str) -> None:
        group = self._group
        written, *values = group.fields(record)
        kind = written.upper()
        self.miscased += [line] if kind != written else []
        if kind == "GROUP":
            self._open("".join(_fields(record, 2)[1:2]).upper())
        elif kind == "HEADING" and group.name and not group.headings:
            self._head(line, _fields(record, 0)[1:])
        elif kind == "HEADING" and trimmed(values) != group.headings:
            # Its GROUP line is lost, and its rows are not those of the group above.
            self._group = _Group()
            self.strays.append((line, record))
        elif not group.headings:
            self.strays.append((line, record))
        elif kind == "UNIT":
            self._measure(line, values)
        elif kind == "DATA":
            is_miscounted = len(values) != len(group.headings)
            self._add(line, values, records.miscounted(len(values), len(group.headings)) if is_miscounted else None)

    def _open(self, name: str) -> None:
        groups = self.transfers[-1].groups
        starts_again = name in groups and name in (*_ONCE_A_FILE, next(iter(groups))) and len(groups) > 1
        if starts_again:
            self.transfers.append(Transfer())
        self._group = _Group(name)
        if name:
            self.transfers[-1].groups.setdefault(name, [])

    def _head(self, line: int, values: list[str]) -> None:
        group = self._group
        group.headings = trimmed([each.upper() for each in values])
        group.padding = len(values) - len(group.headings)
        for name in (name for name, count in Counter(group.headings).items() if count > 1):
            problem = Text(
                "заголовок {name} повторяется; прочитан первый столбец",
                "the heading {name} is repeated; the first column was read",
            )
            self.faults.setdefault(group.name, []).append(Fault(problem.format(name=quoted(name)), line))

    def _measure(self, line: int, units: list[str]) -> None:
        group = self._group
        if len(trimmed(units)) <= len(group.headings) <= len(units):
            group.units = group.by_heading(units)
        else:
            self._lose_units(line)

    def _lose_units(self, line: int) -> None:
        """Shifted or guessed units would scale every row wrongly."""
        problem = Text(
            "{group}: строка UNIT повреждена или не отвечает заголовкам; группа не прочитана",
            "{group}: the UNIT row is damaged or does not match the headings; the group was not read",
        )
        self._group.lacks_units = True
        self.faults.setdefault(self._group.name, []).append(Fault(problem.format(group=self._group.name), line, 1))

    def _add(self, line: int, values: list[str], damage: Text | None) -> None:
        group = self._group
        if group.lacks_units:
            fault = self.faults[group.name][-1]
            self.faults[group.name][-1] = Fault(fault.text, fault.line, fault.cells + filled(values))
        else:
            row = Row(line, group.by_heading(values), group.units, filled(values), damage)
            self.transfers[-1].groups[group.name].append(row)

    def _undescribed(self, line: int, text: str) -> None:
        """A line of the right length with a mistyped descriptor still marks the place of a row."""
        written, *values = self._group.fields(text)
        if not values or len(values) != len(self._group.headings):
            self.strays.append((line, text))
        elif not self.transfers[-1].groups[self._group.name] and not self._group.units:
            self._lose_units(line)  # it stands where the units belong
        else:
            problem = Text(
                "строка начинается с {word} вместо DATA и не прочитана",
                "this row opens with {word} instead of DATA; it was not read",
            )
            self._add(line, values, problem.format(word=quoted(written)))
