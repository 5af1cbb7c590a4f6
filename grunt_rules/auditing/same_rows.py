"""Which row of a new run each row of an earlier result is."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from itertools import groupby

from grunt_rules.findings.notation import lowered, with_unit
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import Value, Vanished
from grunt_rules.language.model import Table
from grunt_rules.text.bilingual import Lang, Text, counted, join, number
from grunt_rules.text.morphology import same_id

Record = dict[str, Value]


def _plain(value: Value) -> Value:
    return same_id(value) if isinstance(value, str) else value


class SameRows:
    def __init__(self, table: Table, earlier: list[Record], run: Run) -> None:
        self.table, self.earlier = table, earlier
        columns = {name: run.plain(table.quantities[name]) for name in table.identity}
        self._now: list[Record] = [
            {name: values[row] for name, values in columns.items()} for row in range(run.size(table))
        ]
        self.matches: dict[int, int] = {}
        self._match(lambda row: self._ids(row, table.identity))
        # Of rows with the same ids, nobody can say which one is gone.
        doubtful = {self._ids(earlier[row], table.identity) for row in self.lost}
        self.twins = {row for row in self.matches if self._ids(earlier[row], table.identity) in doubtful}
        if table.key and not table.parent:
            self._match(lambda row: row.get(table.key or "") and self._ids(row, table.identity[:1]))
            places = table.described_by[:2]  # it may have been renumbered
            self._match(lambda row: all(row.get(each) is not None for each in places) and self._ids(row, places))
        if table.parent:
            self._match_corrected_positions()

    @property
    def lost(self) -> list[int]:
        return [row for row in range(len(self.earlier)) if row not in self.matches]

    def vanished(self, lang: Lang) -> Iterator[Vanished]:
        """Neighbouring readings of one point are told as one."""
        table, rows = self.table, self.lost

        def stretch(numbered: tuple[int, int]) -> object:
            index, row = numbered
            return (row - index, self.owner(self.earlier[row])) if table.parent else row

        for _, group in groupby(enumerate(rows), key=stretch):
            members = [self.earlier[row] for _, row in group]
            yield Vanished(table=table.name, subject=self._subject(members)(lang), rows=len(members))

    def _subject(self, rows: list[Record]) -> Text:
        parts = []
        for quantity in (self.table.quantities[name] for name in self.table.identity):
            ends = dict.fromkeys(each for row in (rows[0], rows[-1]) if (each := row.get(quantity.name)) is not None)
            shown = join("–", (number(each) if isinstance(each, float) else str(each) for each in ends))
            parts += [lowered(quantity.title) + " " + with_unit(shown, quantity.type)] if ends else []
        count = Text.same(" (") + counted(len(rows), "строка|строки|строк", "row|rows") + ")"
        return (
            self.table.label + (Text.same(": ") + join(", ", parts) if parts else "") + (count if len(rows) > 1 else "")
        )

    @staticmethod
    def _ids(row: Record, names: list[str]) -> tuple[Value, ...]:
        return tuple(_plain(row.get(name)) for name in names)

    def owner(self, row: Record) -> tuple[Value, ...]:
        return self._ids(row, self.table.identity[:1])

    def _match(self, mark: Callable[[Record], object]) -> None:
        """Rows with the same mark are paired in order."""
        taken, waiting = set(self.matches.values()), defaultdict[object, deque[int]](deque)
        for row, record in enumerate(self._now):
            if row not in taken and (own := mark(record)):
                waiting[own].append(row)
        for row in self.lost:
            if candidates := waiting.get(mark(self.earlier[row])):
                self.matches[row] = candidates.popleft()

    def _match_corrected_positions(self) -> None:
        """A reading whose depth was mistyped is still the same reading, if both its neighbours are."""
        taken = set(self.matches.values())
        for row in self.lost:
            before, after = self.matches.get(row - 1), self.matches.get(row + 1)
            if before is not None and after == before + 2 and before + 1 not in taken:
                self.matches[row] = before + 1
