"""A region seen as a log: its intervals, and the lines and columns that are about its owner rather than its rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile

from grunt_rules.formats.page import Cell
from grunt_rules.language import terms
from grunt_rules.language.model import Kind, Logging
from grunt_rules.recognition import cell_values, words
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.pages import facts
from grunt_rules.recognition.pages.body import find_body
from grunt_rules.recognition.pages.facts import Fact
from grunt_rules.recognition.pages.sheet import Sheet, is_text
from grunt_rules.recognition.plan import Heading, Plan
from grunt_rules.text import grammar

_BUILT_LAYERS = "built_layers"  # the packs' list of what structures are made of
_MOST_LINES = 30  # above a log
_ROWS_WEIGHED = 60
_FEWEST_MEASURES = 2  # columns of numbers that make a bare "depth" the end of a stretch
_INTERVAL = re.compile(
    rf"{grammar.FROM}(\d+(?:[.,]\d+)?)\s*{grammar.TO}\s*(\d+(?:[.,]\d+)?)\s*[^\W\d_]?", re.IGNORECASE
)
_NEXT_FACT = re.compile(r"(?:(?<=\d)|(?<=\d[^\W\d_])|(?<=\d [^\W\d_]))[,.]\s+(?=[^\W\d_]{3})")
_BEFORE_A_NOTE = re.compile(
    rf"([-−]?\d+(?:[.,]\d+)?(?: ?[^\W\d_]\b)?)\.?(?:\s*[(/]|\s+{grammar.FROM}\d\d?\.\d\d\.\d\d).*", re.DOTALL
)


@dataclass(frozen=True)
class Signs:
    """What speaks for a region being a log, besides its headers."""

    ends: dict[int, list[Cell]] = field(default_factory=dict)  # the column that surely ends each stretch, as numbers
    is_chained: bool = False  # its stretches meet end to start
    owners_columns: int = 0
    is_owner_named: bool = False
    is_something_else: bool = False  # the layers of a structure, or ranges of depths over a site


@dataclass(frozen=True)
class Ending:
    """Where the last log that was read stopped."""

    owner: Cell
    depth: float


def halves(cell: Cell) -> tuple[str, str] | None:
    found = _INTERVAL.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return (found[1], found[2]) if found else None


def without_note(cell: Cell) -> Cell:
    """A level is often written with the day on which it was measured."""
    found = _BEFORE_A_NOTE.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return found[1] if found else cell


@dataclass
class LogRegion:
    sheet: Sheet
    plan: Plan
    above: range
    before: tuple[Sheet, ...] = ()

    @property
    def heading(self) -> Heading:
        return self.plan.heading

    @property
    def columns(self) -> range:
        return self.plan.span

    @property
    def logging(self) -> Logging:
        assert self.plan.table.logs
        return self.plan.table.logs

    def column(self, name: str) -> int | None:
        return self.plan.column(name)

    def columns_of(self, kind: Kind) -> list[int]:
        return [at for at, each in self.plan.fields.items() if each.field.type.kind is kind]

    def depth(self, row: int) -> float | None:
        """The end of the stretch that this row itself states."""
        at = self.column(self.logging.end)
        cell = "" if at is None else self.sheet.page.cell(row, at)
        return self._number(ends[1] if (ends := halves(cell)) else cell)

    def signs(self, last: Ending | None) -> Signs:
        sheet, at = self.sheet, self.column(self.logging.end)
        assert at is not None
        end = find_body(sheet, self.plan, _ROWS_WEIGHED).end
        rows = [row for row in range(self.heading.data, end) if self.depth(row) is not None]
        cells = [sheet.page.cell(row, at) for row in rows]
        intervals = [*filter(None, map(halves, cells))]
        measures = [each for each in self.columns_of(Kind.NUMBER) if each == at or not self.plan.fields[each].is_loose]
        start = self.column(self.logging.start)
        pairs: Sequence[tuple[Cell, Cell]] = (
            intervals if start is None else [*zip(sheet.values(rows, start), cells, strict=True)]
        )
        is_chained = bool(pairs) and self._are_chained(pairs, last)
        unread = (each.likeliest for each in self.plan.choices.values() if not each.binding and each.twin is None)
        has_ranges = any(each and each.is_enough for each in unread)  # "base: from, to" is either end
        is_end = is_chained if intervals else len(measures) >= _FEWEST_MEASURES
        lines = self.lines_above() + self.facts([row for row in range(self.heading.data, end) if row not in rows])
        has_column = self.column(self.logging.key) is not None
        is_named = not has_column and bool(self.key_among(lines) or self.owner_by_sheet() or self.head_before())
        goes_on = not has_column and bool(rows) and self.goes_on(last, rows[0])
        return Signs(
            {at: [self.depth(row) or 0.0 for row in rows]} if is_end else {},
            is_chained and len(pairs) > 1,
            len(self.owners_columns()),
            is_named or goes_on,
            not (is_named or has_column) and (has_ranges or self._is_built(rows)),
        )

    def goes_on(self, last: Ending | None, row: int) -> bool:
        """The row lies below the last log's end, and does not begin at the surface."""
        depth, own = self.depth(row), self.sheet.page.rows[row]
        if last is None or depth is None or depth < last.depth:
            return False
        end = self.column(self.logging.end)
        others = [self._number(own.get(at, "")) for at in self.columns_of(Kind.NUMBER) if at != end]
        starts = [self._number(ends[0]) for ends in map(halves, own.values()) if ends]
        return {0, depth}.isdisjoint([*others, *starts])  # a start of zero, or a length as great as the depth

    def owners_columns(self) -> dict[int, Binding]:
        """Such as a water level, written once beside the rows or repeated in each."""
        found: dict[str, tuple[int, Binding]] = {}
        for at, header in self.heading.headers.items():
            each = self.sheet.matcher.bind(header, self.logging.owner)
            is_free = at not in self.plan.fields or (self.plan.fields[at].is_loose and self._is_constant(at))
            if is_free and each and not each.is_loose and each.field.type.kind is Kind.NUMBER:
                found.setdefault(each.field.name, (at, each))
        return dict(found.values())

    def facts(self, rows: list[int]) -> list[Fact]:
        return [clean for row in rows for fact in self._in_row(row) if (clean := self._cleaned(fact))]

    def key_among(self, found: list[Fact]) -> Fact | None:
        return next((each for each in reversed(found) if each.binding.field.name == self.logging.key), None)

    def lines_above(self) -> list[Fact]:
        """Over logs that stand side by side, each has the lines from its own id to the next one."""
        rows, end = [*self.above[-_MOST_LINES:]], self.column(self.logging.end) or 0
        if self.columns == self.sheet.columns:
            return self.facts(rows)
        found = replace(self, plan=replace(self.plan, span=self.sheet.columns)).facts(rows)
        key = self.key_among(found)
        ids = [each for each in found if key and each.row == key.row and each.binding.field is key.binding.field]
        if len(ids) < 2:
            return self.facts(rows)
        edges = [0, *sorted(each.label_at for each in ids)[1:], self.sheet.width]
        own = next(range(left, right) for left, right in pairwise(edges) if end < right)
        return [each for each in found if each.label_at in own]

    def head_before(self) -> tuple[Fact, "LogRegion", list[Fact]] | None:
        """In a document, a log's head may be a table of its own: its id, its page and its lines."""
        for sheet in self.before[-1:] if not self.above.start else ():
            page = replace(self, sheet=sheet, plan=replace(self.plan, span=sheet.columns))
            found = page.facts([row for row in range(sheet.height)[-_MOST_LINES:] if sheet.free(row)])
            if key := self.key_among(found):
                return key, page, found
        return None

    def owner_by_sheet(self) -> str:
        name = "" if self.sheet.page.is_document else self.sheet.origin.sheet or ""
        named = facts.in_text(name, self.logging.owner, self.sheet.matcher)
        ids = (value for each, _, value in named if each.field.name == self.logging.key and not each.is_loose)
        return self._bare_id(next(ids, ""))

    def _in_row(self, row: int) -> Iterator[Fact]:
        sheet, owner = self.sheet, self.logging.owner
        pieces = {
            at: _NEXT_FACT.split(cell) for at, cell in sheet.filled(row, self.columns).items() if isinstance(cell, str)
        }
        lists = {at: each for at, each in pieces.items() if len(each) > 1}
        yield from (each for each in facts.in_row(sheet, row, owner, self.columns) if each.label_at not in lists)
        for at, listed in lists.items():
            named = (each for piece in listed for each in facts.in_text(piece, owner, sheet.matcher))
            yield from (
                Fact(Header((label,)), value, row, at, at, binding=binding) for binding, label, value in named if value
            )

    def _cleaned(self, fact: Fact) -> Fact | None:
        """Words such as "not met" are no water level, and a span of days is no date; neither is a mistake."""
        kind, text = fact.binding.field.type.kind, cell_values.as_text(fact.value)
        if kind is Kind.TEXT:
            return None if fact.binding.is_loose else replace(fact, value=self._bare_id(text) or text)
        if kind is Kind.DATE:
            return fact if cell_values.as_date(fact.value) else None
        return replace(fact, value=without_note(fact.value)) if re.match(r"[-−+]?\d", text) else None

    def _bare_id(self, text: str) -> str:
        """Less a remark in brackets, or «продолжение»."""
        book = self.sheet.matcher.book
        return " ".join(
            takewhile(lambda each: not words.opening("continuations", each, book), text.partition("(")[0].split())
        )

    def _number(self, cell: Cell) -> float | None:
        number = cell_values.as_number(cell, self.sheet.matcher.book.units)
        return number.value if number else None

    def _are_chained(self, intervals: Sequence[tuple[Cell, Cell]], last: Ending | None) -> bool:
        """A log's intervals meet end to start. Those of samples, and ranges over a site, do not."""
        ends = [(None, last.depth if last else 0), *((self._number(a), self._number(b)) for a, b in intervals)]
        return sum(start in (0, end) for (_, end), (start, _) in pairwise(ends)) * 2 >= len(intervals)

    def _is_constant(self, at: int) -> bool:
        """Among the first rows, which are one owner's, it has a single value."""
        rows = [row for row in range(self.heading.data, self.sheet.height)[:_ROWS_WEIGHED] if self.depth(row)]
        rows = [row for row in rows if not self.sheet.numbering(row, self.columns)][:2]
        return len(rows) > 1 and self.sheet.value(rows[1], at) in ("", self.sheet.value(rows[0], at))

    def _is_built(self, rows: list[int]) -> bool:
        materials = self.sheet.matcher.book.terms.get(_BUILT_LAYERS)
        texts = (str(cell) for row in rows for cell in self.sheet.filled(row, self.columns).values() if is_text(cell))
        return materials is not None and any(terms.recognise(text, materials) for text in texts)
