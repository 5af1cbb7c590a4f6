"""Which table a region is, if any. Each is weighed against the others, and against "none of ours".

One telling column and the ids of its rows are just enough, and generic headers never are.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Kind, RuleBook, Table
from grunt_rules.recognition import points, words
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.cell_values import as_number, as_text, is_number
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.pages.log_region import Signs
from grunt_rules.recognition.plan import Clue, Plan
from grunt_rules.recognition.values import Fit, fit, is_void
from grunt_rules.text.bilingual import NOTHING, Text, join, quoted

ENOUGH = 3.0  # the weight of "none of ours"

_TELLING = 2.0  # a column that the table `needs`, under a header that no other standard claims
_SUGGESTIVE = 1.0  # the same, but another claims the header too, or it is a bare letter
_KEY = 1.5  # the table's own ids, or the names that it is there to check
_PLACE = 1.0  # another column that says which row this is
_GENERIC = 0.5  # any other column; also the bonus for typical values
_TITLE = 2.0
_MOST_ALIKE = 4  # columns of one weight that count: more of them are only more of the same

_CONTRARY = Clue(-1.0, Text("значения не подходят под заголовок ", "the values do not fit the header "))
_FOREIGN, _MOST_FOREIGN = Clue(-1.0, Text("посторонний столбец ", "a foreign column ")), 3
_NO_IDS = Clue(-1.0, Text("у строк нет номеров", "the rows have no ids"))
_NO_METHOD = Clue(-6.0, Text("не видно, каким методом это измерено", "nothing says by which method this was measured"))
_NO_KEYS = Clue(-12.0, Text("в перечне нет номеров", "the list has no ids"))
_NO_RESULTS = Clue(
    -12.0, Text("нет значений, ради которых ведут такую таблицу", "it lacks what such a table is kept for")
)
_ANY_MATERIAL = Clue(-10.0, Text("такие свойства есть у любого материала", "any material has these properties"))
_MOSTLY_IMPOSSIBLE = Clue(-8.0, Text("почти все значения невозможны", "nearly all its values are impossible"))
_NO_ORDER = Clue(-6.0, Text("отсчёты идут не по порядку", "the readings are in no order"))
_ANOTHER_TITLE, _ANOTHER_TITLE_AND_NO_PLACE = -3.0, -12.0  # an asphalt mix has a grading, but no borehole or depth
_SUMMARY_OR_NOT = Clue(-20.0, Text("по номерам строк это другая таблица", "its rows' ids are another table's"))

_CLEAR_LEAD = 2.0  # in a header's points: it has this field's symbol as well as the words that both fields share
_FEWEST_UNNAMED = 5  # columns, for two identities to hold among them
_FEWEST_ALIKE = 3  # one value in so many rows, and in all of them, was printed on the form
_LONGEST_ID = 12
_FEWEST_STEPS, _MOSTLY = 5, 0.7  # readings go down, and begin again only with the next point


@dataclass(frozen=True)
class Context:
    headers: Mapping[int, Header]
    titles: Sequence[str] = ()  # the sheet's name and the texts above the header, the nearest last
    named: Table | None = None  # the table whose id or label the sheet or the file bears
    as_log: Callable[[Plan], Signs] = lambda _: Signs()
    earlier_titles: Sequence[str] = ()  # of a document's pages before, back to the last table of something else

    def titles_for(self, table: Table) -> Sequence[str]:
        """A protocol names its method at the top, and its steps come after its other tables."""
        return [*self.earlier_titles, *self.titles] if table.steps_of else self.titles


@dataclass(frozen=True)
class Decision:
    """With no plan, the region is none of ours."""

    plan: Plan | None = None
    merit: float = 0  # how much of the region it accounts for
    why_not: Text = NOTHING
    is_blank_form: bool = False
    nearest: Plan | None = None


def decide(context: Context, draft: Callable[[Table], Plan], matcher: Matcher, among: Sequence[Table] = ()) -> Decision:
    """A table that we add later does not take a region from a user's table."""
    tables = among or matcher.lexicon.tables
    if {"own", "later"} <= {table.standing for table in tables}:
        theirs = _decide(context, draft, [table for table in tables if table.standing != "later"], matcher)
        if theirs.plan and theirs.plan.table.standing == "own":
            return theirs
    return _decide(context, draft, tables, matcher)


def _decide(context: Context, draft: Callable[[Table], Plan], tables: Sequence[Table], matcher: Matcher) -> Decision:
    named = {table: _by_headers(table, context, matcher) for table in tables}
    worth_a_look = (table for table in tables if _is_worth_a_look(table, named[table], context))
    weighed = [_Weighing(plan, context, named, matcher.book) for plan in map(draft, worth_a_look) if plan.fields]
    _tell_values_from_statistics([each for each in weighed if each.stands])
    standing = [each for each in weighed if each.stands]
    if any(each.table.naming for each in standing):
        # Samples may be taken end to end, so a bare "depth" does not outweigh what was measured on them.
        standing = [each for each in standing if not each.table.logs or each.has_sure_ends]
    if by_name := next((each for each in weighed if each.is_named(standing)), None):
        by_name.clues.append(Clue(_TITLE, Text("имя листа или файла", "the name of the sheet or file")))
        return Decision(by_name.plan, by_name.merit[0])
    best, second, *_ = *sorted(standing, key=lambda each: each.merit, reverse=True), None, None
    if best and not (second and second.merit == best.merit):
        margin = (best.merit[0] - second.merit[0] or best.weight - second.weight) if second else best.weight - ENOUGH
        return Decision(replace(best.plan, runner_up=second.table if second else None, margin=margin), best.merit[0])
    nearest = max(weighed, key=lambda each: each.weight, default=None)
    why_not = _undecided([best.table, second.table]) if best and second else NOTHING
    if not best and any(each.weight - each.against_title >= ENOUGH for each in weighed):
        why_not = Text(
            "столбцы таблицы нам знакомы, но по названию это {other}, и она не прочитана",
            "the table has columns that we know, but by its title it is {other}, and it was not read",
        ).format(other=words.other_table(context.titles, matcher.book))
    is_blank = not best and any(len(each.plan.fields) > 1 and not each.has_results for each in weighed)
    return Decision(why_not=why_not, is_blank_form=is_blank, nearest=nearest.plan if nearest else None)


def _undecided(tables: Sequence[Table]) -> Text:
    return Text(
        "неясно, какая это таблица: {names}; впишите над ней название или назовите так лист",
        "it is not clear which table this is: {names}; put its title above it, or name the sheet so",
    ).format(names=join(Text(" или ", " or "), (quoted(each.label) for each in tables)))


def _by_headers(table: Table, context: Context, matcher: Matcher) -> dict[int, Binding]:
    found = ((at, matcher.meanings(header, table)) for at, header in context.headers.items())
    return {at: each[0] for at, each in found if each and each[0].score > 0}


def _is_worth_a_look(table: Table, named: dict[int, Binding], context: Context) -> bool:
    """Looking at the rows takes time. A table with formulas may be known by them alone."""
    near = [each for each in named.values() if each.score >= points.NEAR and not each.is_partial]
    names = {each.field.name for each in near}
    is_log = table.logs and table.logs.end in names
    is_telling = any(_is_telling(each, table, context.titles_for(table)) for each in near)
    may_be_proven = table.naming and (named or len(context.headers) >= _FEWEST_UNNAMED)
    lacks_loads = table.steps_of and table.along not in names
    return bool(table is context.named or may_be_proven or ((is_telling or is_log) and not lacks_loads))


def _is_telling(column: Binding, table: Table, titles: Sequence[str]) -> bool:
    name = column.field.name
    if summary := table.states and table.states.summary:
        return bool(column.statistic) and name in summary.properties
    if column.is_loose or column.field.table is not table:
        return False
    if table.steps_of and name != table.along and column.field.type.kind is Kind.NUMBER:
        return name in table.needs or bool(words.title_of(table, titles))
    return name in table.needs if table.needs else name not in table.identity


class _Weighing:
    """The clues for and against one plan."""

    def __init__(self, plan: Plan, context: Context, named: dict[Table, dict[int, Binding]], book: RuleBook) -> None:
        self._plan, self._context, self._book, self.table = plan, context, book, plan.table
        self._claimed, self._identity = plan.table.claimed, plan.table.identity
        self._cells = {at: plan.choices[at].cells for at in plan.fields}
        self._telling = {
            at for at, each in plan.fields.items() if _is_telling(each, plan.table, context.titles_for(plan.table))
        }
        self.has_sure_ends = bool(self._telling)
        self._contested = self._claimed_by_others(named)
        self.clues: list[Clue] = []
        self._fits: dict[int, Fit] = {}  # of the columns whose values bear out their headers
        self._signs = self._as_log()
        self._title = words.title_of(plan.table, context.titles_for(plan.table))
        if self._title:
            self.clues.append(
                Clue(_TITLE, Text("название ", "the title ") + quoted(" ".join(self._title.split())[:60]))
            )
        self._weigh_columns()
        self.against_title = 0.0
        self.clues += self._doubts()

    @property
    def plan(self) -> Plan:
        return replace(self._plan, clues=tuple(self.clues))

    @property
    def weight(self) -> float:
        return sum(each.weight for each in self.clues)

    @property
    def stands(self) -> bool:
        return self.weight >= ENOUGH

    @property
    def merit(self) -> tuple[float, float]:
        """Among tables that the region could be, the best is the one that accounts for most of it."""
        return len(self._fits) + self._signs.owners_columns + _TITLE * bool(self._title), self.weight

    @property
    def has_results(self) -> bool:
        return not self._telling.isdisjoint(self._fits)

    @property
    def has_distinct_keys(self) -> bool:
        return any(len({*self._cells[at]} - {""}) == len(self._cells[at]) > 1 for at in self._fits if self._is_key(at))

    @property
    def is_titled(self) -> bool:
        return bool(self._title)

    def is_named(self, standing: list["_Weighing"]) -> bool:
        """A name settles it for headers that are mostly that table's, but never at the cost of a column."""
        size = len(self._plan.fields)
        is_mostly_its = size * 2 >= len(self._context.headers) or self.has_results
        is_fullest = all(size >= len(each._plan.fields) for each in standing)
        return self.table is self._context.named and bool(self._fits) and is_mostly_its and is_fullest

    def _claimed_by_others(self, named: dict[Table, dict[int, Binding]]) -> set[int]:
        """The columns whose headers another standard claims nearly as well."""
        own = self.table
        return {
            at
            for table, rivals in named.items()
            if table.pack is not own.pack and not (table.steps_of or own.steps_of or own.states)
            for at, rival in rivals.items()
            if rival.is_enough and not rival.has_unknown_of_its_own and rival.field.table is table
            if at in named[own] and named[own][at].score - rival.score < _CLEAR_LEAD
        }

    def _as_log(self) -> Signs:
        if not (self.table.logs and self.table.logs.end in self._plan.field_names):
            return Signs()
        signs = self._context.as_log(self._plan)
        self._cells |= signs.ends
        self._telling = set() if signs.is_something_else else self._telling | signs.ends.keys()
        self._contested -= signs.ends.keys() if signs.is_chained else set()
        if signs.is_owner_named:
            self.clues.append(Clue(_PLACE, Text("номер над таблицей", "the id above the table")))
        return signs

    def _weigh_columns(self) -> None:
        is_named = self.table is self._context.named
        is_form = not (is_named or self.table.along) and self._is_preprinted()
        for at, each in self._plan.fields.items():
            found, header = fit(each.field, self._cells[at], self._book.units), self._plan.choices[at].header
            if found is Fit.EMPTY or (is_form and at in self._telling):
                continue
            if found is Fit.WRONG and not (each.is_mapped or is_named or _is_mistyped(each, self._cells[at])):
                weight = 0 if each.is_bare or each.is_loose else _CONTRARY.weight
                self.clues.append(Clue(weight, _CONTRARY.text + quoted(header)))
                continue
            self._fits[at] = found
            weight = _KEY if self._is_key(at) else _PLACE if self._is_place(at) else _GENERIC
            if at in self._telling:
                weight = (_TELLING if self._is_sure(at) else _SUGGESTIVE) + _GENERIC * (found is Fit.TYPICAL)
            if sum(each.weight >= weight for each in self.clues) < _MOST_ALIKE or at not in self._telling:
                self.clues.append(Clue(weight, quoted(str(header) or each.field.title)))

    def _doubts(self) -> Iterator[Clue]:
        table, signs = self.table, self._signs
        has_key = any(map(self._is_key, self._fits))
        has_ids = has_key or signs.is_owner_named or any(map(self._is_place, self._fits))
        is_specific = self._title or any(
            self._plan.fields[at].field is self._claimed or (at in self._telling and self._is_sure(at))
            for at in self._fits
        )
        if not self.has_results or (table.steps_of and table.along not in self._plan.field_names):
            yield Clue(min(_NO_RESULTS.weight, -self.weight), _NO_RESULTS.text)
        if table.identity and not has_ids:
            yield _NO_IDS  # a density and a water content may as well be timber's
        if table.key and not table.naming and not (has_key or (self._title and not table.states)):
            yield _NO_KEYS  # coordinates alone may be a chart's
        if (table.parent or table.steps_of) and not is_specific:
            yield _NO_METHOD
        if sum(self._fits.get(at) is Fit.WRONG for at in self._telling) * 2 > max(len(self._telling), 2):
            yield _MOSTLY_IMPOSSIBLE
        if table.parent and not self._title and not self._goes_one_way():
            yield _NO_ORDER
        if self._may_be_any_material(has_ids, has_key):
            yield _ANY_MATERIAL
        if other := words.other_table(self._context.titles, self._book):
            places = (at for at in self._fits if self._is_place(at) and self._plan.fields[at].field.name != table.key)
            has_place = signs.is_owner_named or (not table.steps_of and any(True for _ in places))
            self.against_title = _ANOTHER_TITLE if has_place else _ANOTHER_TITLE_AND_NO_PLACE
            yield Clue(self.against_title, Text("по названию это ", "by its title it is ") + other)
        # A calculation quotes a modulus and a depth too, but of no sample and in no borehole.
        is_placed = (
            not table.naming
            or has_key
            or len(self._telling) > 1
            or self._title
            or not self._plan.field_names.isdisjoint([*table.described_by[:1], self._claimed and self._claimed.name])
        )
        choices = self._plan.choices.values() if not (is_specific and is_placed) else ()
        foreign = [each for each in choices if each.header.own and not (each.binding or each.why)]
        yield from (Clue(_FOREIGN.weight, _FOREIGN.text + quoted(each.header)) for each in foreign[:_MOST_FOREIGN])

    def _goes_one_way(self) -> bool:
        at = self._plan.column(self.table.along)
        found = (as_number(each, self._book.units, may_be_interval=True) for each in self._cells.get(at or 0, ()))
        steps = [b.value - a.value for a, b in pairwise(filter(None, found)) if a != b] if at is not None else []
        rising = sum(each > 0 for each in steps)
        return len(steps) < _FEWEST_STEPS or max(rising, len(steps) - rising) >= _MOSTLY * len(steps)

    def _is_key(self, at: int) -> bool:
        own, table = self._plan.fields[at], self.table
        is_key = not own.is_loose and (own.field.name == table.key or (own.field is self._claimed and not table.states))
        return is_key and (not table.states or _are_short_ids(self._cells[at]))

    def _is_place(self, at: int) -> bool:
        return not self._plan.fields[at].is_loose and self._plan.fields[at].field.name in self._identity

    def _is_sure(self, at: int) -> bool:
        own = self._plan.fields[at]
        is_a_letter = own.is_bare and not own.unit and len("".join(self._plan.choices[at].header.own)) == 1
        return (
            own.is_mapped or bool(own.proof) or not (at in self._contested or is_a_letter or own.has_unknown_of_its_own)
        )

    def _may_be_any_material(self, has_ids: bool, has_key: bool) -> bool:
        """All that tells is common to any material, nothing names the subject, and the values or the ids are odd."""
        fields, book, table = self._plan.fields, self._book, self.table
        telling = [fields[at].field for at in self._telling]
        if not telling or not all(words.has_field("common_properties", each, book) for each in telling):
            return False
        if (self._title and not table.states) or any(each.is_mapped for each in fields.values()):
            return False  # steel has "normative values" too
        is_unusual = any(
            found is Fit.POSSIBLE and at in self._telling and (entry := fields[at].field.entry) and entry.usual
            for at, found in self._fits.items()
        )
        has_numbered_samples = has_key and not table.states  # "Элемент" may be a beam or a metal
        headers = (text for each in self._context.headers.values() for text in each.groups + each.own)
        texts = (cell for at, each in fields.items() if each.field.type.kind is Kind.TEXT for cell in self._cells[at])
        said = dict.fromkeys([*self._context.titles, *headers, *texts])
        is_odd = is_unusual or (has_ids and not has_numbered_samples)
        return is_odd and not any(words.shows_subject(each, book) for each in said)

    def _is_preprinted(self) -> bool:
        """Numbered rows that say nowhere where they are from, with nothing in them but blanks and a constant."""
        fields, cells = self._plan.fields, self._cells
        others = [at for at, each in fields.items() if each.field.name != self.table.key]
        filled = [at for at in others if not all(map(is_void, cells[at]))]
        return len(filled) < len(others) and all(
            fields[at].field.name not in self._identity and len(cells[at]) >= _FEWEST_ALIKE and len({*cells[at]}) == 1
            for at in filled
        )


def _tell_values_from_statistics(standing: list[_Weighing]) -> None:
    """A table of statistics has the headers of the table that it sums up. What its rows are tells the two apart."""
    for each in standing:
        if not (summary := each.table.states and each.table.states.summary):
            continue
        rival = next((other for other in standing if other.table is summary.listed), None)
        columns = rival.plan.fields.values() if rival else []
        ids = {column.field.name for column in columns if not column.is_loose} & {*summary.listed.identity}
        names_statistics = any(column.names_statistic for column in each.plan.fields.values())
        has_other_ids = summary.listed.key in ids or (bool(ids - {summary.key}) and not names_statistics)
        is_summary = not has_other_ids and (names_statistics or each.is_titled or each.has_distinct_keys)
        if loser := rival if is_summary else each:
            loser.clues.append(Clue(min(_SUMMARY_OR_NOT.weight, -loser.weight), _SUMMARY_OR_NOT.text))


def _are_short_ids(cells: Sequence[Cell]) -> bool:
    """Like "2а" or "ИГЭ-3". The bare caption "ИГЭ" may also stand over a list of anything about one of them."""
    return sum(len(as_text(each)) > _LONGEST_ID for each in cells) * 2 < len(cells)


def _is_mistyped(each: Binding, cells: Sequence[Cell]) -> bool:
    """Impossible numbers under a header that is beyond doubt are errors to report, not another quantity."""
    is_worded = not (each.is_bare or each.is_loose or each.band) and each.field.type.kind is Kind.NUMBER
    return is_worded and sum(map(is_number, cells)) * 2 > len(cells)
