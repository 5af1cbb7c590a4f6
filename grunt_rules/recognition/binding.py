"""Which column is which field of a given table."""

from collections import Counter
from dataclasses import dataclass, field

from grunt_rules.language.model import Table
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.user_map import Matcher
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import Lang, Text

_FEWEST_IN_A_BLOCK = 3  # with no caption over them, fewer repeated columns are just twins
_LONGEST_SHEET_NAME = 31  # in Excel
REPEATED_BLOCK = Text(
    "повторный блок для другого состояния; прочитан первый", "a block repeated for another state; the first was read"
)


@dataclass
class Bound:
    table: Table
    columns: dict[int, Binding] = field(default_factory=dict)
    refused: dict[int, Text] = field(default_factory=dict)
    continued: dict[int, list[int]] = field(default_factory=dict)  # columns whose text goes on in others
    twins: dict[int, int] = field(default_factory=dict)  # for a column whose field is taken, the column that has it

    @property
    def names(self) -> set[str]:
        return {each.field.name for each in self.columns.values()}


def sheet_name(table: Table, lang: Lang) -> str:
    """A label that is too long has its last word cut."""
    label = table.label(lang)
    return label if len(label) <= _LONGEST_SHEET_NAME else label[: _LONGEST_SHEET_NAME - 1].rstrip("аеиоуыяюь ") + "."


def table_named(name: str | None, matcher: Matcher) -> Table | None:
    wanted = morphology.tidy(name or "").lower()
    tables = matcher.lexicon.tables
    return next(
        (each for each in tables if wanted in (each.name, *(sheet_name(each, lang).lower() for lang in ("ru", "en")))),
        None,
    )


def bind(headers: dict[int, Header], table: Table, matcher: Matcher) -> Bound:
    bound = Bound(table)
    for at, header in headers.items():
        result = _field_of(header, table, matcher)
        if isinstance(result, Binding):
            bound.columns[at] = result
        else:
            bound.refused[at] = result
    _leave_to_parent(bound, headers, matcher)
    _drop_lone_range(bound)
    _keep_one_column_a_field(bound, headers)
    return bound


def _field_of(header: Header, table: Table, matcher: Matcher) -> Binding | Text:
    own = matcher.bind(header, table)
    if isinstance(own, Binding) or not table.parent:
        return own
    # A flat journal repeats the point's own facts in every row.
    inherited = matcher.bind(header, table.parent)
    return inherited if isinstance(inherited, Binding) and inherited.field.name not in table.quantities else own


def _leave_to_parent(bound: Bound, headers: dict[int, Header], matcher: Matcher) -> None:
    """A column that names the points only for want of a better one is otherwise a fact about them."""
    parent = bound.table.parent
    keys = {at: each for at, each in bound.columns.items() if parent and each.field.name == parent.key}
    if parent and not all(each.is_loose for each in keys.values()):
        for at in (at for at, each in keys.items() if each.is_loose):
            if isinstance(inherited := matcher.bind(headers[at], parent), Binding) and not inherited.is_loose:
                bound.columns[at] = inherited


def _drop_lone_range(bound: Bound) -> None:
    """One range alone, such as "0,1-0,2", is no distribution."""
    bands = [(at, each.band) for at, each in bound.columns.items() if each.band]
    if len(bands) == 1:
        at, (low, high) = bands[0]
        if low > 0 and high < float("inf") and not bound.columns[at].is_mapped:
            del bound.columns[at]


def _keep_one_column_a_field(bound: Bound, headers: dict[int, Header]) -> None:
    found, taken = dict(bound.columns), dict[object, int]()
    for at in sorted(found, key=lambda each: (not found[each].is_mapped, found[each].is_loose, each)):
        if (first := taken.setdefault((found[at].field, found[at].band, found[at].statistic), at)) != at:
            bound.twins[at] = first
    protected = {at for at, each in found.items() if each.is_mapped or each.field.name in bound.table.identity}
    later = _later_states([at for at in bound.twins if at not in protected], bound.twins, headers)
    for at in headers:
        if at in later and (at in bound.twins or at not in protected):
            bound.twins.pop(at, None)
            bound.refused[at] = REPEATED_BLOCK
        elif at in bound.twins:
            why = Text("это поле уже взято из столбца {first}", "this field was already taken from column {first}")
            bound.refused[at] = why.format(first=headers[bound.twins[at]].letter)
        else:
            continue
        bound.columns.pop(at, None)


def _later_states(repeats: list[int], twins: dict[int, int], headers: dict[int, Header]) -> set[int]:
    """Whole blocks, so that a value of a later state cannot slip in just because the first block lacks its column."""
    tops = Counter(
        headers[at].groups[0] for at in repeats if headers[at].groups[:1] not in ((), headers[twins[at]].groups[:1])
    )
    if tops:
        return {at for at, header in headers.items() if header.groups and tops[header.groups[0]] > 1}
    return set(range(min(repeats), max(repeats) + 1)) if len(repeats) >= _FEWEST_IN_A_BLOCK else set()
