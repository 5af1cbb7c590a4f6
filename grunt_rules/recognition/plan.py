"""A reading as a value: where a table is, what each row and column is, and why. Making one changes nothing."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Table
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.fates import NO_RULE, Fate
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.remarks import ColumnReading, Grounds
from grunt_rules.text.bilingual import NOTHING, Text, abridged, join, quoted

_MOST_CLUES_QUOTED = 4
_UNKNOWN_WORDS = Text("в заголовке есть незнакомые слова: ", "its header has words that we do not know: ")


@dataclass(frozen=True)
class Heading:
    top: int = 0
    data: int = 0  # the first row below it
    headers: dict[int, Header] = field(default_factory=dict)
    numbers: dict[int, int] = field(default_factory=dict)  # by column, if a row numbers them
    stop: int | None = None  # the row at which the user says that the table ends


@dataclass
class Body:
    """The role of each row under a header."""

    rows: list[int] = field(default_factory=list)
    statistics: list[int] = field(default_factory=list)
    filler: list[int] = field(default_factory=list)
    strays: list[int] = field(default_factory=list)  # they have values, but do not look like the table's rows
    sections: dict[int, str] = field(default_factory=dict)
    end: int = 0  # where the next header begins


@dataclass(frozen=True)
class Choice:
    """What one column, or one line of a protocol, is taken for."""

    header: Header
    cells: Sequence[Cell] = ()  # those that it was judged by
    binding: Binding | None = None
    others: tuple[Binding, ...] = ()  # what else it might be, the likeliest first
    fate: Fate | None = None  # with no binding and no fate, nothing is known of it yet
    why: Text = NOTHING
    hint: Text = NOTHING
    twin: int | None = None  # the column that has its field, or whose text it continues

    @property
    def likeliest(self) -> Binding | None:
        """A header that is wholly a field's, in a state or a unit that the field has not, is like nothing else."""
        whole = (each for each in self.others if each.is_enough or (each.objection and not each.is_partial))
        return self.binding or next(whole, next(iter(self.others), None))

    def account(self) -> ColumnReading:
        own = self.binding
        other = next((each for each in self.others if each.score > 0 and not (own and each.is_partial)), None)
        plain = ColumnReading(
            self.header.letter, str(self.header), None, comment=NOTHING if self.why == NO_RULE else self.why
        )
        if own is None:
            return replace(
                plain, nearest=other.field.name if other and self.fate == "unread" and self.twin is None else None
            )
        unknown = _UNKNOWN_WORDS + join(", ", map(quoted, own.unknown)) if own.unknown else NOTHING
        return replace(
            plain,
            field=own.field.name,
            comment=own.proof or unknown,
            state=own.state,
            points=round(own.score, 2),
            runner_up=other.field.name if other else None,
            margin=round(own.score - (other.score if other else 0), 2),
        )


@dataclass(frozen=True)
class Clue:
    weight: float
    text: Text


@dataclass(frozen=True)
class Statement:
    """One cell of a table of statistics, whose meaning comes from both its row and its column."""

    row: int
    column: int
    key: str
    binding: Binding
    header: str


Shape = Literal["rows", "loads", "crossed", "beside_readings"]


@dataclass(frozen=True)
class Plan:
    table: Table
    choices: dict[int, Choice] = field(default_factory=dict)
    heading: Heading = field(default_factory=Heading)
    span: range = range(0)  # of columns
    body: Body = field(default_factory=Body)
    shape: Shape = "rows"
    clues: tuple[Clue, ...] = ()  # for and against its being this table
    runner_up: Table | None = None
    margin: float = 0  # over that one, or else over "none of ours"
    owner: str = ""  # the point that its columns stand under
    loads: dict[int, Cell] = field(default_factory=dict)  # by column, where each is at a load of its own
    statements: tuple[Statement, ...] = ()
    names: dict[str, str] = field(default_factory=dict)  # of the statements' keys

    @cached_property
    def fields(self) -> dict[int, Binding]:
        return {at: each.binding for at, each in self.choices.items() if each.binding}

    @cached_property
    def field_names(self) -> set[str]:
        return {each.field.name for each in self.fields.values()}

    def column(self, name: str | None) -> int | None:
        return next((at for at, each in self.fields.items() if each.field.name == name and not each.statistic), None)

    @property
    def weight(self) -> float:
        return sum(each.weight for each in self.clues)

    def grounds(self, area: str, is_turned: bool = False) -> Grounds:
        strongest = sorted((each for each in self.clues if each.weight > 0), key=lambda each: -each.weight)
        return Grounds(
            abridged((each.text for each in strongest), _MOST_CLUES_QUOTED),
            tuple((each.weight, each.text) for each in self.clues if each.weight),
            area,
            is_turned,
            self.heading.data - self.heading.top,
            self.runner_up.name if self.runner_up else None,
            self.margin,
        )

    def only(self, columns: Collection[int]) -> "Plan":
        return replace(self, choices={at: each for at, each in self.choices.items() if at in columns})
