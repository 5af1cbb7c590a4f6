"""What the readers of rig files share."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from grunt_rules.formats.page import Cell, Origin
from grunt_rules.formats.rigs.records import Fault, Harm, number
from grunt_rules.language.model import Kind, RuleBook
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.remarks import BAD_CELL, DOUBT, ODDITY, InputRule, Log, Remark
from grunt_rules.text.bilingual import Text, quoted


class RigFile:
    def __init__(self, name: str, book: RuleBook, log: Log) -> None:
        self.name, self.book, self.log = name, book, log
        self.blocks: list[Block] = []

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
            self.remark(problem.format(label=label, unit=quoted(unit)), line, DOUBT)
        else:
            block.add(
                field,
                values,
                label,
                found if type.unit.dimension else None,
                np.array([line]) if line and len(block.lines) == 1 else None,
            )

    def fact(self, block: Block, field: str, value: str, label: str, unit: str = "", line: int = 0) -> None:
        """A header's value. One that makes no sense is reported and left out, but it does not fail the sounding."""
        kind = block.table.quantities[field].type.kind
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

    def report(self, faults: Iterable[Fault]) -> None:
        for fault in faults:
            self.remark(fault.text, fault.line, BAD_CELL if fault.harm is Harm.DAMAGED else ODDITY)

    def remark(self, text: Text, line: int = 0, rule: InputRule = ODDITY) -> None:
        self.log.problems.append(Remark(Origin(self.name), text, line or None, rule))

    def assume(self, text: Text) -> None:
        if (remark := Remark(Origin(self.name), text)) not in self.log.assumptions:
            self.log.assumptions.append(remark)
