"""What reading has to say of the input: its faults, and what was assumed or passed over."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from grunt_rules.formats.page import Origin, Page
from grunt_rules.language.model import Severity
from grunt_rules.recognition.fates import Entry
from grunt_rules.text.bilingual import NOTHING, Text

BY_HAND = "--set"  # stands for the file of a value that the user supplied
Status = Literal["fail", "undetermined"]


@dataclass(frozen=True)
class InputRule:
    """A check of the files themselves, which belongs to no standard."""

    id: str
    status: Status
    severity: Severity
    title: Text
    fault: Text


BAD_CELL = InputRule(
    "input.cell",
    "fail",
    "error",
    Text("Значение в ячейке читается", "The cell can be read"),
    Text("Значение в ячейке не читается", "A cell cannot be read"),
)
BAD_FILE = InputRule(
    "input.file",
    "undetermined",
    "warning",
    Text("Файл читается", "The file can be read"),
    Text("Файл не удалось прочитать", "A file could not be read"),
)
UNREAD = InputRule(
    "input.unread",
    "undetermined",
    "warning",
    Text("Все данные прочитаны", "All the data was read"),
    Text("Часть данных не прочитана", "Some data was not read"),
)
UNCHECKED = InputRule(
    "input.unchecked",
    "undetermined",
    "warning",
    Text("К данным применимо хотя бы одно правило", "At least one rule applies to the data"),
    Text("К данным не применилось ни одно правило", "No rule applied to the data"),
)
DOUBT = InputRule(
    "input.ambiguous",
    "undetermined",
    "warning",
    Text("Данные допускают только одно прочтение", "The data can be read in one way only"),
    Text("Данные можно понять по-разному", "The data can be read in more than one way"),
)
ODDITY = InputRule(
    "input.layout",
    "fail",
    "warning",
    Text("Файл согласован сам с собой", "The file agrees with itself"),
    Text("Файл противоречит сам себе", "The file contradicts itself"),
)
IDLE_WAIVER = InputRule(
    "input.waiver",
    "fail",
    "warning",
    Text("Каждое исключение относится к чему-то найденному", "Each waiver matches a finding"),
    Text("Исключение ни к чему не относится", "A waiver matches nothing"),
)
COPIED_SERIES = InputRule(
    "copy.sounding",
    "fail",
    "warning",
    Text("Зондирование не повторяет другое", "No sounding repeats another"),
    Text("Зондирование повторяет другое", "A sounding repeats another"),
)
COPIED_ROW = InputRule(
    "copy.sample",
    "fail",
    "warning",
    Text("Результаты разных проб не совпадают полностью", "No two samples coincide in every result"),
    Text("Результаты разных проб полностью совпадают", "Different samples have the very same results"),
)
INPUT_RULES = {
    rule.id: rule
    for rule in (BAD_CELL, BAD_FILE, UNREAD, UNCHECKED, DOUBT, ODDITY, IDLE_WAIVER, COPIED_SERIES, COPIED_ROW)
}


@dataclass(frozen=True)
class Remark:
    """Something said about a place in the input."""

    origin: Origin
    text: Text
    line: int | None = None
    rule: InputRule | None = None
    table: str | None = None
    key: str = ""  # the sample or point that it is about
    hint: Text = NOTHING  # the flags that would settle it, which only the terminal shows


@dataclass(frozen=True)
class ColumnReading:
    column: str
    header: str
    field: str | None  # None: not read
    unit: Text = NOTHING
    comment: Text = NOTHING
    nearest: str | None = None
    state: Text = NOTHING
    points: float | None = None
    runner_up: str | None = None  # the field that came next
    margin: float | None = None


@dataclass(frozen=True)
class Grounds:
    """A table's plan, as the result records it."""

    evidence: Text = NOTHING  # the strongest of the clues
    clues: tuple[tuple[float, Text], ...] = ()
    area: str = ""
    is_turned: bool = False
    header_rows: int = 0
    runner_up: str | None = None  # the table that came next, unless that was none of ours
    margin: float | None = None
    is_pinned: bool = False


@dataclass
class Log:
    ledger: list[Entry] = field(default_factory=list)
    problems: list[Remark] = field(default_factory=list)
    assumptions: list[Remark] = field(default_factory=list)
    passed_over: list[Remark] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)  # text above the tables
    citations: Counter[str] = field(default_factory=Counter)  # of standards, as "25100-2020"
    pages: dict[tuple[str, str | None], Page] = field(
        default_factory=dict
    )  # by file and sheet, to show a cell in place
    rejected: list[tuple[Origin, str, Grounds]] = field(default_factory=list)  # regions, with the table nearest to each
    overruled: dict[str, str] = field(default_factory=dict)  # keys of `map` that unbind a known header, and its field
