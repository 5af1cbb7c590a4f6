"""What the readers of rig files share."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from grunt_rules.formats.page import Cell, Origin
from grunt_rules.formats.rigs.records import Fault, number, without_trailing_comma
from grunt_rules.language.model import Kind, RuleBook
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.fates import Entry
from grunt_rules.recognition.remarks import DOUBT, ODDITY, InputRule, Log, Remark
from grunt_rules.text.bilingual import NOTHING, Text, abridged, quoted

_MOST_NAMES = 30  # in one list of what was passed over


class Recording(NamedTuple):
    """What tells a controller's sounding in whichever file it comes."""

    file: str
    point: str
    day: date | None
    counts: tuple[tuple[float | None, ...], ...]


class RigFile:
    def __init__(self, name: str, book: RuleBook, log: Log) -> None:
        self.name, self.book, self.log = name, book, log
        self.blocks: list[Block] = []
        self.recordings: list[Recording] = []

    @property
    def cells(self) -> int:
        return sum(len(block.lines) * len(block.columns) for block in self.blocks)

    def sounding(self, table: str, point: str, line: int, reading_lines: Sequence[int]) -> tuple[Block, Block]:
        """A point and its readings."""
        journal = f"{self.name}\n{len(self.blocks)}"
        for name, lines in ((table, [line]), (f"{table}_readings", reading_lines)):
            block = Block(self.book.tables[name], Origin(self.name), np.array(lines, np.int32), journal=journal)
            block.add("point", [point] * len(lines))
            self.blocks.append(block)
        return self.blocks[-2], self.blocks[-1]

    def column(
        self, block: Block, field: str, values: Sequence[Cell], label: str, unit: str = "", line: int = 0
    ) -> None:
        """A column in the unit that the file states. If we cannot tell that unit, the column is not read."""
        type = block.table.quantities[field].type
        if all(each == "" for each in values):
            return
        found = (
            self.book.units.read(unit)
            or self.book.units.read(re.sub(r"\(.*", "", unit))
            or self.book.units.read("".join(re.findall(r"\((.*)\)", unit)))
        )
        if type.kind is Kind.NUMBER and type.unit.dimension and (not found or found.dimension != type.unit.dimension):
            problem = Text(
                "{label}: не прочитано, неизвестна единица измерения {unit}",
                "{label}: not read, as its unit {unit} is not known",
            )
            self.unread(problem.format(label=label, unit=quoted(unit)), line, sum(each != "" for each in values))
        else:
            block.add(
                field,
                values,
                label,
                found if type.unit.dimension else None,
                np.array([line]) if line and not block.table.parent else None,
            )

    def fact(self, block: Block, field: str, value: str, label: str, unit: str = "", line: int = 0) -> None:
        """A header's value. One that makes no sense is reported and left out, but it does not fail the sounding."""
        kind = block.table.quantities[field].type.kind
        value = without_trailing_comma(value)
        if cell_values.is_blank(value):
            return
        if (kind is Kind.DATE and not cell_values.as_date(value)) or (kind is Kind.NUMBER and number(value) is None):
            problem = Text(
                "{label}: невозможное значение {value}, оно не учтено",
                "{label}: {value} is impossible and was left out",
            )
            self.remark(problem.format(label=label, value=quoted(value)), line)
        else:
            self.column(block, field, [value], label, unit, line)

    def no_rule(self, why: Text, cells: int) -> None:
        """Data that no rule needs."""
        self.log.ledger.append(Entry(Origin(self.name), "no_rule", why, cells))

    def unread(self, why: Text, line: int = 0, cells: int = 0) -> None:
        """What may be ours, but was not taken."""
        self.log.ledger.append(Entry(Origin(self.name), "unread", why, cells, is_told=True))
        self.remark(why, line, DOUBT)

    def spare(self, kind: Text, cells: Mapping[str, int]) -> None:
        """Parts of one kind that no rule needs, with the filled cells of each."""
        if names := [name for name, count in cells.items() if count]:
            note = Text("{kind}, которые правилам не нужны: {names}", "{kind} that no rule needs: {names}")
            self.no_rule(note.format(kind=kind, names=abridged(names, _MOST_NAMES)), sum(cells.values()))

    def repeated(self, label: str, line: int, cells: int = 1) -> None:
        problem = Text(
            "{label}: повтор с другими значениями; прочитана первая запись",
            "{label} is repeated with other values; the first was read",
        )
        self.unread(problem.format(label=label), line, cells)

    def joined(self, count: int) -> None:
        if count > 1:
            note = Text(
                "файл составлен из нескольких ({count}); каждый разобран отдельно",
                "this is {count} files joined into one; each was taken on its own",
            )
            self.assume(note.format(count=count))

    def unread_part(self, why: Text, line: int, cells: int = 0) -> None:
        """One of several joined files."""
        self.unread(Text("эта часть файла не прочитана: ", "this part of the file was not read: ") + why, line, cells)

    def report(self, faults: Iterable[Fault]) -> None:
        for fault in faults:
            if fault.cells:
                self.unread(fault.text, fault.line, fault.cells)
            else:
                self.remark(fault.text, fault.line)

    def remark(self, text: Text, line: int = 0, rule: InputRule = ODDITY) -> None:
        self.log.problems.append(Remark(Origin(self.name), text, line or None, rule))

    def assume(self, text: Text, hint: Text = NOTHING) -> None:
        if (remark := Remark(Origin(self.name), text, hint=hint)) not in self.log.assumptions:
            self.log.assumptions.append(remark)
