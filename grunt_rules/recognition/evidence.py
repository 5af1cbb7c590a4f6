"""Which table a region is, if any. Every candidate is weighed here, against the others and against "none of ours".

The weights are set so that one telling column and the ids of its rows are just enough, and generic headers never are.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Kind, RuleBook, Table
from grunt_rules.recognition import binding, subject
from grunt_rules.recognition.binding import Bound
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.cell_values import as_text, is_number
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.user_map import Matcher
from grunt_rules.recognition.plausibility import Fit, fit, is_void
from grunt_rules.recognition.titles import other_table, title_of
from grunt_rules.text.bilingual import Text, abridged, join, quoted

_TELLING = 2.0  # a column that the table `needs`, under a header that no other standard claims
_SUGGESTIVE = 1.0  # the same, but another claims the header too, or it is a bare letter
_KEY = 1.5  # the table's own ids, or the names that it is there to check
_PLACE = 1.0  # another column that says which row this is
_GENERIC = 0.5  # any other column; also the bonus for typical values
_CONTRARY = -1.0  # a column whose values cannot be its field's
_TITLE = 2.0
# Against a table that only generic columns speak for: each column that it cannot account for, up to so many.
_FOREIGN, _MOST_FOREIGN = -1.0, 3
_CLEAR_LEAD = 2.0  # in a header's score: it has this field's symbol as well as the words that both fields share
_FEWEST_ALIKE = 3  # one value in so many rows, and in all of them, was printed on the form

_ENOUGH = 3.0
_ENOUGH_WITHOUT_IDS = 4.0  # a density and a water content may as well be timber's
_AGAINST_ANOTHER_TITLE = 3.0  # so much more, under the title of a table that is known not to be ours

_LONGEST_ID = 12

# The cells of each column in the rows that would be this candidate's body. It may bind more columns by their content.
Sampler = Callable[[Bound], dict[int, list[Cell]]]


@dataclass(frozen=True)
class Signs:
    """What speaks for a region being a log, besides its headers."""

    ends: dict[int, list[Cell]] = field(default_factory=dict)  # the column that surely ends each stretch, as numbers
    is_chained: bool = False  # its stretches meet end to start
    owners_columns: int = 0
    is_owner_named: bool = False
    is_something_else: bool = False  # the layers of a structure, or ranges of depths over a site


@dataclass(frozen=True)
class Region:
    headers: dict[int, Header]
    sample: Sampler
    titles: Sequence[str] = ()  # the sheet's name and the texts above the header, the nearest last
    named: Table | None = None  # the table whose id or label the sheet or the file bears
    as_log: Callable[[Bound], Signs] = lambda _: Signs()


@dataclass
class Candidate:
    bound: Bound
    clues: list[tuple[float, Text]] = field(default_factory=list)
    has_telling_values: bool = False
    is_specific: bool = False  # something in it could be no other table's
    has_ids: bool = False
    has_key: bool = False
    has_place: bool = False
    has_distinct_keys: bool = False
    is_titled: bool = False
    may_be_any_material: bool = False  # nothing says that it is about the packs' subject
    is_unusual: bool = False  # a telling column's values are possible, but mostly not usual
    filled: int = 0  # columns with values that fit

    @property
    def weight(self) -> float:
        return sum(weight for weight, _ in self.clues)

    @property
    def merit(self) -> tuple[float, float]:
        """Among tables that the region could be, the best is the one that accounts for most of it."""
        return self.filled + _TITLE * self.is_titled, self.weight

    @property
    def explanation(self) -> Text:
        strongest = sorted((each for each in self.clues if each[0] > 0), key=lambda each: -each[0])
        return abridged((text for _, text in strongest), 4)

    def stands(self, handicap: float) -> bool:
        table = self.bound.table
        # A list of points is nothing without their names: coordinates alone may be a chart's.
        lacks_key = table.key and not table.naming and not (self.has_key or (self.is_titled and not table.states))
        enough = _ENOUGH if self.has_ids or not table.identity else _ENOUGH_WITHOUT_IDS
        lacks_method = (table.parent or table.steps_of) and not self.is_specific  # what was measured does not say how
        if table.steps_of and table.along not in self.bound.names:
            return False
        if handicap and not self.has_place:  # an asphalt mix has a grading too, but no borehole and no depth
            return False
        has_numbered_samples = self.has_key and not table.states  # "Элемент" may be a beam or a metal
        if self.may_be_any_material and (self.is_unusual or (self.has_ids and not has_numbered_samples)):
            return False
        return self.has_telling_values and not (lacks_key or lacks_method) and self.weight >= enough + handicap


@dataclass(frozen=True)
class Choice:
    """With no winner, the region is none of ours."""

    winner: Candidate | None = None
    tied: Sequence[Table] = ()
    is_blank_form: bool = False
    is_mistitled: bool = False  # it would be ours, but for its title


def choose(region: Region, matcher: Matcher, among: Sequence[Table] = ()) -> Choice:
    """A table that we add later does not take a region from a user's table."""
    tables = among or matcher.lexicon.tables
    if {"own", "later"} <= {table.standing for table in tables}:
        choice = _choose(region, [table for table in tables if table.standing != "later"], matcher)
        if choice.winner and choice.winner.bound.table.standing == "own":
            return choice
    return _choose(region, tables, matcher)


def _choose(region: Region, tables: Sequence[Table], matcher: Matcher) -> Choice:
    bounds = [binding.bind(region.headers, table, matcher) for table in tables]
    candidates = [
        _weigh(each, region, _contested(each, bounds), matcher.book)
        for each in bounds
        if each.columns and (each.table is region.named or _telling(each, region.titles) or _may_be_log(each))
    ]
    handicap = _AGAINST_ANOTHER_TITLE if other_table(region.titles, matcher.book) else 0
    standing = _either_values_or_statistics([each for each in candidates if each.stands(handicap)])
    if any(each.bound.table.naming for each in standing):
        # Samples may be taken end to end, so a bare "depth" does not outweigh what was measured on them.
        standing = [each for each in standing if not _may_be_log(each.bound) or _telling(each.bound, region.titles)]
    if by_name := next((each for each in candidates if _is_named(each, region, standing)), None):
        by_name.clues.append((_TITLE, Text("имя листа или файла", "the name of the sheet or file")))
        return Choice(by_name)
    most = max((each.merit for each in standing), default=None)
    best = [each for each in standing if each.merit == most]
    if len(best) == 1:
        return Choice(best[0])
    is_blank = any(len(each.bound.columns) > 1 and not each.has_telling_values for each in candidates)
    return Choice(
        tied=[each.bound.table for each in best],
        is_blank_form=is_blank and not best,
        is_mistitled=bool(handicap) and not best and any(each.stands(0) for each in candidates),
    )


def _either_values_or_statistics(standing: list[Candidate]) -> list[Candidate]:
    """A table of statistics has the headers of the table that it sums up. What its rows are tells the two apart."""
    for each in standing:
        summary = each.bound.table.states.summary if each.bound.table.states else None
        if summary is None:
            continue
        rival = next((other for other in standing if other.bound.table is summary.listed), None)
        columns = rival.bound.columns.values() if rival else []
        ids = {column.field.name for column in columns if not column.is_loose} & {*summary.listed.identity}
        names_statistics = any(column.names_statistic for column in each.bound.columns.values())
        has_other_ids = summary.listed.key in ids or (bool(ids - {summary.key}) and not names_statistics)
        is_summary = not has_other_ids and (names_statistics or each.is_titled or each.has_distinct_keys)
        standing = [other for other in standing if other is not (rival if is_summary else each)]
    return standing


def _contested(bound: Bound, bounds: Sequence[Bound]) -> set[int]:
    """The columns whose headers another standard claims nearly as well."""
    return {
        at
        for other in bounds
        if other.table.pack is not bound.table.pack and not (other.table.steps_of or bound.table.steps_of)
        for at, rival in other.columns.items()
        if rival.field.table is other.table
        and not bound.table.states
        and at in bound.columns
        and bound.columns[at].score - rival.score < _CLEAR_LEAD
    }


def _telling(bound: Bound, titles: Sequence[str]) -> list[int]:
    if summary := bound.table.states and bound.table.states.summary:
        return [at for at, each in bound.columns.items() if each.statistic and each.field.name in summary.properties]
    table = bound.table
    if table.steps_of and table.along in bound.names and title_of(table, titles):
        needs = [name for name, each in table.fields.items() if each.type.kind is Kind.NUMBER and name != table.along]
    else:
        needs = table.needs or [name for name in table.fields if name not in table.identity]
    return [at for at, each in bound.columns.items() if each.field.name in needs and not each.is_loose]


def _may_be_log(bound: Bound) -> bool:
    return bool(bound.table.logs and bound.table.logs.end in bound.names)


def _weigh_as_log(candidate: Candidate, signs: Signs, cells: dict[int, list[Cell]], telling: list[int]) -> list[int]:
    """Adds what only a log has, and gives the columns that are telling in view of it."""
    cells |= signs.ends
    candidate.filled += signs.owners_columns
    if signs.is_owner_named:
        candidate.has_ids = candidate.has_place = True
        candidate.clues.append((_PLACE, Text("номер над таблицей", "the id above the table")))
    return [] if signs.is_something_else else [*telling, *signs.ends]


def _is_named(candidate: Candidate, region: Region, standing: list[Candidate]) -> bool:
    """A name settles it for headers that are mostly that table's, but never at the cost of a column."""
    size = len(candidate.bound.columns)
    return (
        candidate.bound.table is region.named
        and candidate.filled > 0
        and (size * 2 >= len(region.headers) or candidate.has_telling_values)
        and all(size >= len(each.bound.columns) for each in standing)
    )


def _weigh(bound: Bound, region: Region, shared: set[int], book: RuleBook) -> Candidate:
    candidate, table, cells = Candidate(bound), bound.table, region.sample(bound)
    telling = _telling(bound, region.titles)
    if _may_be_log(bound):
        signs = region.as_log(bound)
        telling = _weigh_as_log(candidate, signs, cells, telling)
        shared = shared - signs.ends.keys() if signs.is_chained else shared
    is_form = table is not region.named and not table.along and _is_preprinted(bound, cells)
    if title := title_of(table, region.titles):
        candidate.is_titled = candidate.is_specific = True
        candidate.clues.append((_TITLE, Text("название ", "the title ") + quoted(" ".join(title.split())[:60])))
    for at, each in list(bound.columns.items()):
        found, clue = fit(each.field, cells.get(at, []), book.units), quoted(region.headers.get(at, each.field.name))
        if found is Fit.EMPTY or (is_form and at in telling):
            continue
        if found is Fit.WRONG and not (each.is_mapped or table is region.named or _is_mistyped(each, cells[at])):
            candidate.clues.append((0 if each.is_bare or each.is_loose else _CONTRARY, clue))
            continue
        candidate.filled += 1
        is_key = not each.is_loose and (each.field.name == table.key or _is_claimed_name(each, table))
        is_key &= not table.states or _are_short_ids(cells.get(at, []))
        is_place = not each.is_loose and each.field.name in table.identity
        if at in telling:
            is_sure = each.is_mapped or (at not in shared and not _is_bare_letter(each, region.headers[at]))
            weight = (_TELLING if is_sure else _SUGGESTIVE) + _GENERIC * (found is Fit.TYPICAL)
            candidate.has_telling_values = True
            candidate.is_specific |= is_sure
            candidate.is_unusual |= subject.is_unusual(each.field, found)
        else:
            weight = _KEY if is_key else _PLACE if is_place else _GENERIC
        candidate.is_specific |= _is_claimed_name(each, table)
        candidate.has_key |= is_key
        candidate.has_distinct_keys |= is_key and len({*cells[at]} - {""}) == len(cells[at]) > 1
        candidate.has_place |= is_place and each.field.name != table.key and not table.steps_of
        candidate.has_ids |= is_key or is_place
        candidate.clues.append((weight, clue))
    title_names_subject = candidate.is_titled and not table.states  # steel has "normative values" too
    candidate.may_be_any_material = not title_names_subject and _may_be_any_material(bound, region, cells, book)
    if not candidate.is_specific:
        foreign = [at for at in region.headers if at not in bound.columns and not bound.refused.get(at)]
        candidate.clues += [(_FOREIGN, quoted(region.headers[at])) for at in foreign[:_MOST_FOREIGN]]
    return candidate


def _may_be_any_material(bound: Bound, region: Region, cells: dict[int, list[Cell]], book: RuleBook) -> bool:
    """All that was measured is common to any material, and no title, header or cell names the subject."""
    columns = bound.columns.values()
    measured = [each for each in columns if each.field.type.kind is not Kind.TEXT]
    if any(each.is_mapped for each in columns) or not all(subject.is_common(each.field, book) for each in measured):
        return False
    headers = (text for each in region.headers.values() for text in each.groups + each.own)
    texts = (cell for at, each in bound.columns.items() if each not in measured for cell in cells.get(at, []))
    return bool(measured) and not subject.is_mentioned([*region.titles, *headers, *texts], book)


def _are_short_ids(cells: list[Cell]) -> bool:
    """Like "2а" or "ИГЭ-3". The bare caption "ИГЭ" may also stand over a list of anything about one of them."""
    return sum(len(as_text(each)) > _LONGEST_ID for each in cells) * 2 < len(cells)


def _is_preprinted(bound: Bound, cells: dict[int, list[Cell]]) -> bool:
    """Numbered rows that say nowhere where they are from, with nothing in them but blanks and a constant."""
    others = [at for at, each in bound.columns.items() if each.field.name != bound.table.key]
    filled = [at for at in others if not all(map(is_void, cells[at]))]
    return len(filled) < len(others) and all(
        bound.columns[at].field.name not in bound.table.identity
        and len(cells[at]) >= _FEWEST_ALIKE
        and len(set(cells[at])) == 1
        for at in filled
    )


def _is_mistyped(each: Binding, cells: list[Cell]) -> bool:
    """Impossible numbers under a header that is beyond doubt are errors to report, not another quantity."""
    is_worded = not (each.is_bare or each.is_loose or each.band) and each.field.type.kind is Kind.NUMBER
    return is_worded and sum(map(is_number, cells)) * 2 > len(cells)


def _is_claimed_name(each: Binding, table: Table) -> bool:
    return bool(table.naming and table.naming.naming and table.naming.naming.claimed is each.field)


def _is_bare_letter(each: Binding, header: Header) -> bool:
    return each.is_bare and not each.unit and len("".join(header.own)) == 1


def undecided(tables: Sequence[Table]) -> Text:
    return Text(
        "неясно, какая это таблица: {names}; впишите над ней название или назовите так лист",
        "it is not clear which table this is: {names}; put its title above it, or name the sheet so",
    ).format(names=join(Text(" или ", " or "), (quoted(each.label) for each in tables)))
