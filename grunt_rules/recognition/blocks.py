"""A table as a reader found it: columns bound to fields, cells not yet converted."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.core.grading import Band
from grunt_rules.formats.page import Cell, Origin
from grunt_rules.language.model import Quantity, Table
from grunt_rules.language.units import Unit
from grunt_rules.recognition import points
from grunt_rules.recognition.fates import Entry
from grunt_rules.recognition.remarks import ColumnReading, Grounds
from grunt_rules.text.bilingual import NOTHING, Text

FILLED_DOWN = Text("строки без номера отнесены к номеру, стоящему выше", "rows with no id belong to the id above them")


@dataclass(frozen=True)
class Cells:
    """Each distinct cell once, so that it is parsed once."""

    distinct: list[Cell]
    codes: Array

    @classmethod
    def of(cls, cells: Iterable[Cell]) -> "Cells":
        cells = list(cells)
        if set(map(type, cells)) <= {float, str}:
            numbers = dict(zip(dict.fromkeys(cells), count()))
            return cls(list(numbers), np.fromiter(map(numbers.__getitem__, cells), np.intp, len(cells)))
        seen: dict[tuple[type, Cell], int] = {}  # with the type, as True equals 1.0
        codes = np.array([seen.setdefault((type(cell), cell), len(seen)) for cell in cells], np.intp)
        return cls([cell for _, cell in seen], codes)


@dataclass(frozen=True)
class Binding:
    """What a column may be, and how many points speak for it."""

    field: Quantity
    band: Band | None = None
    unit: Unit | None = None
    score: float = 0
    is_plain: bool = False  # headed by the field's own name, which implies the field's own unit
    is_bare: bool = False  # headed by a symbol alone, which may well mean something else
    is_loose: bool = False
    is_certain: bool = False  # the unit was given by the user or by the format, and is not second-guessed
    also: Quantity | None = None  # a later field of ours that would read this column of a user's field
    statistic: Quantity | None = None  # the column has this statistic of the field, such as its mean, not single values
    names_statistic: bool = False  # and its header says which
    further: tuple[Quantity, ...] = ()  # the statistics that follow it in each cell, after slashes
    state: Text = NOTHING  # or the condition, unless it is the one in which a sample is described
    unknown: tuple[str, ...] = ()  # words of the header that the field does not account for; no error may rest on it
    has_unknown_of_its_own: bool = False  # and not only in a group's caption
    is_partial: bool = False  # the header has only some words of the field's caption
    objection: Text = NOTHING  # why the header is known to be about something else
    other_quantity: Text = NOTHING  # that those words name, if it is one that no rule is about
    is_in_another_unit: bool = False
    proof: Text = NOTHING  # what shows it, other than the header

    @property
    def is_mapped(self) -> bool:
        return self.score >= points.BY_THE_USER

    @property
    def is_enough(self) -> bool:
        return self.score >= points.ENOUGH

    @property
    def slot(self) -> tuple[object, ...]:
        """A table has one column for each."""
        return self.field, self.band, self.statistic


@dataclass
class RawColumn:
    binding: Binding
    cells: Cells | Array
    origin: Origin
    lines: Array | None = None  # when they are not the block's
    entry: Entry | None = None  # in the ledger
    letters: list[str] | None = None  # each cell's own column, in a table that is turned on its side
    listed: "RawColumn | None" = None  # the values that these statistics stand under
    decided_unit: Unit | None = None
    account: ColumnReading | None = None  # of why it was taken for its field
    is_labelled: bool = False  # a value that we took from a line, and may have taken wrongly

    def origin_of(self, row: int) -> Origin:
        return replace(self.origin, column=self.letters[row]) if self.letters else self.origin


@dataclass(eq=False)
class Block:
    table: Table
    origin: Origin
    lines: Array
    columns: list[RawColumn] = field(default_factory=list)
    unread: list[ColumnReading] = field(default_factory=list)
    spare: list[Entry] = field(default_factory=list)  # those columns, in the ledger
    # Blocks of one journal or rig file belong together, even if another file uses the same point numbers.
    journal: str | None = None
    holds_for: str | None = None  # one row of facts about every point of this file, or of any ("")
    part: str = ""  # which of the sheet's protocols it is; each may restate the same sample
    heads_log: bool = False  # what a log says of its owner, which a list of owners may say too
    partly_read: set[str] = field(default_factory=set)  # properties with further columns of statistics, not taken
    beside: "Block | None" = None
    grounds: Grounds | None = None

    @property
    def own_columns(self) -> list[RawColumn]:
        return [each for each in self.columns if not each.binding.statistic]

    def column(self, name: str | None) -> RawColumn | None:
        return next((each for each in self.own_columns if each.binding.field.name == name), None)

    def add(
        self, name: str, cells: Iterable[Cell], label: str = "", unit: Unit | None = None, lines: Array | None = None
    ) -> None:
        """A column whose meaning and unit the format itself fixes."""
        origin = Origin(self.origin.file, self.origin.sheet, label or None, label)
        binding = Binding(self.table.quantities[name], unit=unit, is_plain=True, is_certain=True)
        self.columns.append(RawColumn(binding, Cells.of(cells), origin, lines))

    @property
    def measured(self) -> set[str]:
        """The fields that hold results, as opposed to saying which row this is."""
        fields = (each.binding.field for each in self.own_columns)
        return {each.name for each in fields if each is not self.table.claimed} - {*self.table.identity}
