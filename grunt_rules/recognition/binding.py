"""Which table a set of headers is, and which column is which of its fields."""

from collections import Counter
from dataclasses import dataclass, field

from grunt_rules.language.model import Table
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.user_map import Matcher
from grunt_rules.recognition.remarks import ColumnReading
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import NOTHING, Lang, Text

_REPEATED_BLOCK = Text(
    "повторный блок для другого состояния; прочитан первый", "a block repeated for another state; the first was read"
)


@dataclass
class Bound:
    table: Table
    columns: dict[int, Binding] = field(default_factory=dict)
    refused: dict[int, Text] = field(default_factory=dict)
    repeated: list[int] = field(default_factory=list)
    continued: dict[int, list[int]] = field(default_factory=dict)  # columns whose text goes on in others
    twinned: set[int] = field(default_factory=set)  # columns whose field another column names as well

    @property
    def names(self) -> set[str]:
        return {each.field.name for each in self.columns.values()}

    def unread(self, headers: dict[int, Header], matcher: Matcher) -> list[ColumnReading]:
        return [
            ColumnReading(
                header.letter,
                str(header),
                None,
                comment=self.refused.get(at, NOTHING),
                nearest=None if at in self.repeated else matcher.lexicon.nearest(header, self.table, self.names),
            )
            for at, header in headers.items()
            if at not in self.columns
        ]


def sheet_name(table: Table, lang: Lang) -> str:
    """Excel allows 31 characters; a longer label has its last word cut."""
    label = table.label(lang)
    return label if len(label) <= 31 else label[:30].rstrip("аеиоуыяюь ") + "."


def table_named(name: str | None, matcher: Matcher) -> Table | None:
    wanted = morphology.tidy(name or "").lower()
    tables = matcher.lexicon.tables
    return next(
        (each for each in tables if wanted in (each.name, *(sheet_name(each, lang).lower() for lang in ("ru", "en")))),
        None,
    )


def recognise(headers: dict[int, Header], matcher: Matcher, titles: list[str]) -> list[Bound]:
    """The table that most columns fit; several, if nothing tells them apart."""
    said = {morphology.stem(word) for title in titles for word in morphology.split(title)}

    def merit(bound: Bound) -> tuple[int, bool]:
        captions = ({morphology.stem(word) for word in morphology.split(each)} for each in bound.table.captions)
        return len(bound.columns), any(each <= said for each in captions)

    candidates = [bind(headers, table, matcher) for table in matcher.lexicon.tables]
    candidates = [
        each
        for each in candidates
        if len(each.columns) > 1 and (not each.table.needs or each.names & {*each.table.needs})
    ]
    best = max(map(merit, candidates), default=None)
    return [each for each in candidates if merit(each) == best]


def bind(headers: dict[int, Header], table: Table, matcher: Matcher) -> Bound:
    bound, found = Bound(table), {}
    for at, header in headers.items():
        result = matcher.bind(header, table)
        if not isinstance(result, Binding) and table.parent:
            # A flat journal repeats the point's own facts in every row.
            of_parent = matcher.bind(header, table.parent)
            result = (
                of_parent if isinstance(of_parent, Binding) and of_parent.field.name not in table.quantities else result
            )
        if isinstance(result, Binding):
            found[at] = result
        else:
            bound.refused[at] = result
    bands = [at for at, each in found.items() if each.band]
    if len(bands) == 1 and (band := found[bands[0]].band) and band[0] > 0 and band[1] < float("inf"):
        del found[bands[0]]

    taken: dict[object, int] = {}
    twins = {}
    for at in sorted(found, key=lambda each: (found[each].score < 9, found[each].is_loose, each)):
        first = taken.setdefault((found[at].field, found[at].band), at)
        if first != at:
            twins[at] = first
    bound.twinned = set(twins.values())
    repeats = [at for at in twins if found[at].field.name not in table.identity and found[at].score < 9]
    # A value from a later state must not slip in just because the first block lacks its column.
    tops = Counter(
        headers[at].groups[0] for at in repeats if headers[at].groups[:1] not in ((), headers[twins[at]].groups[:1])
    )
    for at, header in headers.items():
        if at in found and (found[at].field.name in table.identity or found[at].score >= 9) and at not in twins:
            bound.columns[at] = found[at]
        elif (header.groups and tops[header.groups[0]] > 1) or (
            not tops and len(repeats) > 2 and min(repeats) <= at <= max(repeats)
        ):
            bound.refused[at] = _REPEATED_BLOCK
            bound.repeated.append(at)
        elif at in twins:
            why = Text("это поле уже взято из столбца {first}", "this field was already taken from column {first}")
            bound.refused[at] = why.format(first=headers[twins[at]].letter)
            bound.repeated.append(at)
        elif at in found:
            bound.columns[at] = found[at]
    return bound
