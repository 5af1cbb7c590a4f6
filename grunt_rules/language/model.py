"""What a set of packs declares, once it has been checked."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal

from grunt_rules.language.ownership import Standing, as_written
from grunt_rules.language.places import Place
from grunt_rules.language.units import ONE, Unit, Units
from grunt_rules.text.bilingual import NOTHING, Text

Severity = Literal["error", "warning", "note"]
Basis = Literal["text", "corrected", "secondary", "assumed", "practice"]

# Codes of a choice: not known, known to be none of the terms, then the terms in order.
UNKNOWN, NONE, FIRST_TERM = 0, 1, 2
# Truth is ordered, so that "and" is the least and "or" the greatest.
NO, YES = -1, 1
# Every table has these without declaring them: a row's ordinal, and the sheet or file it came from.
ROW, SOURCE = "row", "source"
IN_A_TABLE = "in_a_table"  # stated in a table of its own rather than under the values
PARTLY_READ = "partly_read"  # more is stated of this property than was taken
WRITTEN_UNIT = "written_unit"  # what one of the unit that a statistic is written in makes in its property's
UNSPLIT = "unsplit"  # in a row that `split by` made, the key as it was written
TIME_OF_DAY = "time_of_day"  # in a table along a time, whether a row's time may have been read off a clock
SECONDS = (("s", 1),)  # the dimension of a time
# And a gathered table has these: which quantity a row holds, and its value.
PROPERTY, VALUE = "property", "value"


class Kind(Enum):
    NUMBER = Text("число", "a number")
    TRUTH = Text("да/нет", "yes/no")
    DATE = Text("дата", "a date")
    TEXT = Text("текст", "text")
    CHOICE = Text("термин", "a term")
    DISTRIBUTION = Text("распределение по интервалам", "a distribution")


@dataclass(eq=False)
class Pack:
    id: str
    standard: Text = NOTHING
    about: Text = NOTHING
    edition: str | None = None
    sha256: str = ""
    remark: Text = NOTHING
    contents: str = ""  # every clause of the standard; each must be cited by something
    successor: str | None = None  # the edition that superseded this one
    later_terms: list[str] = field(default_factory=list)  # words that show a survey to follow that edition
    is_ours: bool = True


@dataclass(frozen=True)
class Source:
    """Where a rule comes from, and how far it rests on the printed text."""

    pack: Pack
    clause: str = ""
    basis: Basis = "text"
    reason: Text = NOTHING
    remark: Text = NOTHING


@dataclass(eq=False)
class Term:
    id: str
    code: int
    label: Text
    also: list[str] = field(default_factory=list)
    flags: frozenset[str] = frozenset()
    standing: Standing = "released"


@dataclass(eq=False)
class Terms:
    name: str
    by_id: dict[str, Term] = field(default_factory=dict)
    standing: Standing = "released"

    def add(self, id: str, label: Text, also: list[str], flags: frozenset[str] = frozenset()) -> None:
        self.by_id[id] = Term(id, FIRST_TERM + len(self.by_id), label, also, flags)

    def at(self, code: int) -> Term:
        return list(self.by_id.values())[code - FIRST_TERM]


@dataclass(frozen=True)
class Type:
    kind: Kind
    unit: Unit = ONE
    terms: Terms | None = None
    across: Unit = ONE


NUMBER, TRUTH, DATE, TEXT = Type(Kind.NUMBER), Type(Kind.TRUTH), Type(Kind.DATE), Type(Kind.TEXT)


@dataclass(eq=False)
class Node:
    """An expression; `nodes` has the kinds."""

    type: Type

    def children(self) -> Iterator[Node]:
        for value in vars(self).values():
            if isinstance(value, Node):
                yield value
            elif isinstance(value, list):
                yield from (item for item in value if isinstance(item, Node))

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children():
            yield from child.walk()


@dataclass(frozen=True)
class Range:
    low: float = float("-inf")
    high: float = float("inf")
    low_closed: bool = False
    high_closed: bool = False


@dataclass(frozen=True)
class Example:
    pack: Pack
    place: Place
    expects: str  # "passes", "fails", or "example" with a value in `gives`
    given: dict[str, list[str]]
    gives: str = ""


@dataclass
class Entry:
    """How a field appears in people's tables."""

    symbols: list[str] = field(default_factory=list)
    captions: list[str] = field(default_factory=list)
    loose_captions: list[str] = field(default_factory=list)  # count only when no other column is this field
    unless: list[str] = field(default_factory=list)
    bands: list[str] = field(default_factory=list)  # the columns of a distribution in a blank form
    other_units: list[Unit] = field(default_factory=list)
    possible: Range | None = None
    usual: Range | None = None
    typical: Range | None = None
    printed: float | None = None
    lenient: bool = False  # a text that is none of the terms is a question, not an error
    document: Term | None = None  # where it is recorded, if not in the journal
    ranged: bool = False  # a cell may hold an interval, which stands for its start
    takes_end: bool = False  # or for its end
    is_scaled: bool = False  # a statistic that is in the unit of the property that it is about
    qualifies: list[str] = field(default_factory=list)  # the fields whose headers may give this one's value


@dataclass(eq=False)
class Quantity:
    """A field, a formula, both (a reported value that is also recomputed), or a parameter."""

    name: str
    table: Table | None  # a parameter has none
    place: Place
    source: Source
    type: Type = NUMBER
    label: Text = NOTHING
    symbol: str = ""
    entry: Entry | None = None
    formula: Node | None = None
    naming: Naming | None = None
    rank: Term | None = None
    shown: bool = False
    is_assumption: bool = False
    is_uncounted: bool = False  # a row for which it holds repeats another, and adds nothing to the table's size
    voided_by: list[Check] = field(default_factory=list)
    examples: list[Example] = field(default_factory=list)
    standing: Standing = "released"

    def __repr__(self) -> str:
        return f"<Quantity {self.id}>"  # its parts lead to the whole book

    @property
    def is_scaled(self) -> bool:
        return bool(self.entry and self.entry.is_scaled)

    @property
    def id(self) -> str:
        return f"{self.table.name}.{self.name}" if self.table else self.name

    @property
    def title(self) -> Text:
        return self.label or Text.same(as_written(self.name))


@dataclass(eq=False)
class Word:
    axis: Quantity
    is_noun: bool
    spoken: Node | None = None  # when to say it; it is compared with the claimed name regardless


@dataclass(eq=False)
class Part:
    lead: Text = NOTHING
    markers: list[str] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    # These shape how the part is written, and are not compared with the claimed name.
    titles: list[Word] = field(default_factory=list)  # before it, with a colon
    phrases: list[Word] = field(default_factory=list)  # in place of its words
    adjectives: list[Word] = field(default_factory=list)  # texts whose adjectives follow its noun


@dataclass(eq=False)
class Naming:
    parts: list[Part] = field(default_factory=list)
    claimed: Quantity | None = None

    @property
    def words(self) -> list[Word]:
        return [word for part in self.parts for word in part.words]

    @property
    def only_written(self) -> list[Word]:
        return [word for part in self.parts for word in (*part.titles, *part.phrases, *part.adjectives)]

    @property
    def nouns(self) -> list[Word]:
        """Those that can head the name, unlike the noun of a part that needs its own opening words."""
        return [word for part in self.parts if not part.markers for word in part.words if word.is_noun]


@dataclass(frozen=True)
class Derivation:
    """A table made from another: a row for each set of keys, or for each value of the gathered quantities."""

    table: Table
    keys: tuple[str, ...]
    gathered: tuple[str, ...] = ()
    where: Node | None = None
    carried: tuple[str, ...] = ()  # copied from the row that a gathered value comes from


@dataclass(frozen=True)
class Summary:
    """What a table of statistics is about: the `properties` of rows that share a `key`."""

    listed: Table
    key: str
    properties: tuple[str, ...]


@dataclass(frozen=True)
class Logging:
    """What a table of stretches is a log of, and the fields that hold each stretch's ends."""

    owner: Table
    start: str
    end: str

    @property
    def key(self) -> str:
        assert self.owner.key
        return self.owner.key


@dataclass(eq=False)
class Table:
    name: str
    pack: Pack
    label: Text
    quantities: dict[str, Quantity] = field(default_factory=dict)
    key: str | None = None
    parent: Table | None = None
    along: str | None = None
    derived: list[Derivation] = field(default_factory=list)
    needs: list[str] = field(default_factory=list)
    described_by: list[str] = field(default_factory=list)
    traced_by: list[str] = field(default_factory=list)  # the values that show a row or a series to be a copy
    neutral: list[str] = field(default_factory=list)
    captions: list[str] = field(default_factory=list)
    standing: Standing = "released"
    logs: Logging | None = None
    split_by: str | None = None  # a key has a row for each value of this field
    steps_of: str | None = None  # its rows are the steps of tests, and this id says whose they are
    summary: Summary | None = None  # its rows are statistics that people stated, one for each key and property
    states: Table | None = None  # its other columns are properties, and go into that table of statistics

    def __repr__(self) -> str:
        return f"<Table {self.name}>"

    @property
    def fields(self) -> dict[str, Quantity]:
        return {name: quantity for name, quantity in self.quantities.items() if quantity.entry}

    @property
    def documents(self) -> dict[Term, list[Quantity]]:
        """The fields that each document other than the journal records."""
        found: dict[Term, list[Quantity]] = {}
        for each in self.quantities.values():
            if each.entry and each.entry.document:
                found.setdefault(each.entry.document, []).append(each)
        return found

    @property
    def naming(self) -> Quantity | None:
        return next((quantity for quantity in self.quantities.values() if quantity.naming), None)

    @property
    def claimed(self) -> Quantity | None:
        """The field in which people give a name: in a table of statistics, as in the table that it sums up."""
        if self.states and self.states.summary:
            listed = self.states.summary.listed.claimed
            return self.quantities.get(listed.name) if listed else None
        return self.naming.naming.claimed if self.naming and self.naming.naming else None

    @property
    def identity(self) -> list[str]:
        """The fields that say which row this is, as opposed to what was measured."""
        names = [self.parent.key if self.parent else None, self.key, *self.described_by, self.along]
        return [name for name in dict.fromkeys(names) if name]


@dataclass(eq=False)
class Check:
    id: str
    family: str  # the statement's own id; a statement with `for` gives one check for each field
    table: Table
    place: Place
    source: Source
    title: Text
    severity: Severity
    require: Node
    when: Node | None
    advice: Text
    once: bool
    examples: list[Example]
    once_per: list[str] = field(default_factory=list)  # rows that differ in these are never one finding
    fault: Text = NOTHING  # what is wrong when it fails; the title says what is required
    lists_rows: bool = False  # a finding quotes each of its rows, not only the worst


@dataclass(frozen=True)
class Layer:
    """One row of a plot: an axis, a series, or something drawn with them."""

    role: str
    values: list[Node]
    label: Text = NOTHING
    scale: float | None = None  # how much of the value one centimetre stands for
    where: Node | None = None


@dataclass(frozen=True)
class Plot:
    id: str
    table: Table
    title: Text
    source: Source
    layers: list[Layer]
    by: Node | None
    when: Node | None


@dataclass(frozen=True)
class FormItem:
    """One row of a `form`: a page, a title, a "label: value" line, a column, or the row of column numbers."""

    role: str
    label: Text
    field: Quantity | None = None


@dataclass(frozen=True)
class Form:
    """A journal as its standard prints it."""

    table: Table
    source: Source
    items: list[FormItem]


@dataclass(frozen=True)
class Omission:
    """A clause that has no rule: there is nothing in it to check, or we do not cover it."""

    source: Source
    is_informative: bool
    reason: Text


@dataclass(eq=False)
class RuleBook:
    edition: str
    editions: list[str] = field(default_factory=list)
    packs: list[Pack] = field(default_factory=list)
    units: Units = field(default_factory=Units)
    terms: dict[str, Terms] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    params: dict[str, Quantity] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)
    plots: list[Plot] = field(default_factory=list)
    forms: dict[str, Form] = field(default_factory=dict)
    omissions: list[Omission] = field(default_factory=list)
    # The text of each statement as written, by the id of what it declares.
    listings: dict[str, list[str]] = field(default_factory=dict)

    @property
    def latest_edition(self) -> str:
        return next((each.successor for each in self.packs if each.successor), self.edition)

    @property
    def quantities(self) -> list[Quantity]:
        return [*self.params.values(), *(each for table in self.tables.values() for each in table.quantities.values())]


DOCUMENTS = "documents"  # the packs' list of them
