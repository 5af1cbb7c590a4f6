"""The fate of the columns that no field took. One that could be a field which the table lacks is a question."""

from dataclasses import replace

from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.recognition import points
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.cell_values import as_id, as_text
from grunt_rules.recognition.choosing import columns
from grunt_rules.recognition.choosing.columns import Choices
from grunt_rules.recognition.choosing.proof import Prover
from grunt_rules.recognition.fates import NO_RULE
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.headers.meanings import stated_unit
from grunt_rules.recognition.plan import Choice
from grunt_rules.recognition.shapes.several_rows import falls_short
from grunt_rules.recognition.values import Fit, are_numbers, fit, is_void
from grunt_rules.text.bilingual import Text, join, quoted, shortened

_LONGEST_KEY = 80
_MOST_CANDIDATES, _VALUES_SHOWN, _LONGEST_VALUE = 3, 3, 24
_OR = Text(" или ", " or ")
_COLUMN = Text("столбец {header} ({values}) не прочитан", "column {header} ({values}) was not read")
_LINE = Text("строка {header} ({values}) не прочитана", "line {header} ({values}) was not read")
_MAY_BE = Text(
    "; возможно, это {fields}: уточните заголовок или укажите поле на странице проверки",
    "; it may be {fields}: make its header clearer, or choose its field on the checking page",
)
_UNKNOWN = Text(
    ": {why}. Уточните заголовок или исключите эти данные из проверки",
    ": {why}. Make its header clearer, or leave it out of the check",
)
_NOT_SAID = Text("по заголовку не понять, что это за величина", "its header does not say what it holds")
_CONTRADICTED = Text(
    "по заголовку это похоже на {field}, но значения не сходятся по формуле {formula}",
    "its header is like {field}, but its values do not bear out {formula}",
)
_ANOTHER_FRACTION = Text("возможно, это ещё одна фракция", "it may be one more fraction")
_WITHHELD = Text(
    "фракции не приняты в расчёт, пока не ясно, что такое {header}: без этого их сумма неполна",
    "the fractions were not used until it is clear what {header} is: without it they fall short",
)
_RIVALS = Text(
    "неясно, где {field}: в столбце {places}. Ни один не прочитан; исключите лишние из проверки",
    "it is not clear which column has {field}: {places}. None was read; leave the others out of the check",
)
MAP_IT = Text(
    'если это {field}: --map "{key}={name}"; если нет: --map "{key}=-"',
    'if it is {field}: --map "{key}={name}"; if not: --map "{key}=-"',
)
_LEAVE_IT = Text('исключить: --map "{key}=-"', 'to leave it out: --map "{key}=-"')


def settle(table: Table, chosen: Choices, matcher: Matcher, are_lines: bool = False) -> Choices:
    """Every column with a binding or a fate. Of a protocol's lines that repeat a label, the first stands."""
    chosen, prover = dict(chosen), columns.prover_of(table, chosen, matcher)
    rivals = columns.rivals(chosen, table, matcher)
    ids = [each.cells for each in chosen.values() if each.binding and each.binding.field.name == table.key]
    has_one_row_each = all(len({*each}) == len(each) for each in ids)  # or else a mean stands beside its determinations
    for first in dict.fromkeys(rivals.values()):
        own, others = chosen[first], [at for at, each in rivals.items() if each == first]
        if are_lines or not own.binding or not has_one_row_each or table.parent:
            chosen |= {at: _asked(chosen[at], _UNKNOWN.format(why=chosen[at].why), are_lines) for at in others}
            continue
        places = join(_OR, (f"{chosen[at].header.letter} ({_values(chosen[at])})" for at in (first, *others)))
        why = _RIVALS.format(field=quoted(own.binding.field.title), places=places)
        hint = _LEAVE_IT.format(key=chosen[others[0]].header.letter)
        chosen |= {at: replace(chosen[at], fate="unread", why=why, hint=hint) for at in others}
        chosen[first] = replace(own, binding=None, others=(own.binding,), fate="unread", why=why, hint=hint)
    asker = _Asker(table, chosen, matcher, prover, are_lines)
    judged = {at: each if each.binding or each.fate else asker.judged(at) for at, each in chosen.items()}
    return _without_broken_distribution(judged, matcher, are_lines)


def _without_broken_distribution(chosen: Choices, matcher: Matcher, are_lines: bool) -> Choices:
    """Unknown numbers among fractions that fall short may be one more. Without it, all the others would mislead."""
    bands = {at: each for at, each in chosen.items() if each.binding and each.binding.band}
    rows = zip(*(each.cells for each in bands.values()), strict=False)
    if not any(falls_short(each, matcher.book.units) for each in rows):
        return chosen
    gaps = [
        at
        for at, each in chosen.items()
        if min(bands) - 1 <= at <= max(bands) + 1 and not each.binding and are_numbers(each.cells)
        if each.fate == "unread" or each.why == NO_RULE
    ]
    if not gaps:
        return chosen
    why = _WITHHELD.format(header=quoted(chosen[gaps[0]].header))
    asked = {at: _asked(chosen[at], _UNKNOWN.format(why=_ANOTHER_FRACTION), are_lines) for at in gaps}
    return chosen | asked | {at: Choice(each.header, each.cells, fate="unread", why=why) for at, each in bands.items()}


class _Asker:
    def __init__(self, table: Table, chosen: Choices, matcher: Matcher, prover: Prover, are_lines: bool) -> None:
        self._table, self._chosen, self._matcher = table, chosen, matcher
        self._prover, self._are_lines = prover, are_lines
        self._taken = {each.binding.slot for each in chosen.values() if each.binding}

    def judged(self, at: int) -> Choice:
        column = self._chosen[at]
        if all(map(is_void, column.cells)):
            return replace(column, fate="not_data", why=Text("столбец без значений", "a column with no values"))
        if len(column.cells) > 1 and [*map(as_id, column.cells)] == [str(row + 1) for row in range(len(column.cells))]:
            return replace(column, fate="no_rule", why=Text("номера строк", "row numbers"))
        best = column.likeliest
        is_lacking = best and best.slot not in self._taken and not (best.is_partial or best.other_quantity)
        if best and is_lacking and best.is_in_another_unit and are_numbers(column.cells):
            return _asked(column, _UNKNOWN.format(why=best.objection), self._are_lines)
        if why := columns.is_something_else(column, self._matcher):
            return replace(column, fate="no_rule", why=why)
        possible = self._candidates(column)
        settled = columns.settled(self._chosen)
        against = {each.field: self._prover.contradiction(at, each.field, settled) for each in possible}
        likely = [each for each in possible if not against[each.field]]
        if possible and possible[0].score >= points.NEAR and (formula := against[possible[0].field]):
            why = _CONTRADICTED.format(field=quoted(possible[0].field.title), formula=formula)
            return _asked(replace(column, others=()), _UNKNOWN.format(why=why), self._are_lines)
        if not likely:
            return replace(column, fate="no_rule", why=column.why or NO_RULE)
        # With no likeness in its header, a column fits too many fields to name any.
        named = tuple(each for each in likely if each.score > max(likely[0].score - points.CAPTION, 0))[
            :_MOST_CANDIDATES
        ]
        fields = join(_OR, (quoted(each.field.title) for each in named))
        question = _MAY_BE.format(fields=fields) if named else _UNKNOWN.format(why=_NOT_SAID)
        return _asked(replace(column, others=named), question, self._are_lines)

    def _candidates(self, column: Choice) -> list[Binding]:
        """The fields that the table lacks and that the column's unit and values would fit, the likeliest first."""
        table, book = self._table, self._matcher.book
        alike = [each for each in column.others if each.slot not in self._taken and not each.objection]
        if not are_numbers(column.cells):
            # Any words fit a field of text, so only a header that has its whole caption is worth a question.
            near = (each for each in alike if each.score >= points.NEAR and not (each.is_loose or each.is_partial))
            return [each for each in near if fit(each.field, column.cells, book.units) >= Fit.POSSIBLE]
        excluded = {each.field for each in column.others if each.objection}
        listed = table.states.summary.listed if table.states and table.states.summary else table
        taken = {each.binding.field for each in self._chosen.values() if each.binding}
        unlike = [
            Binding(each) for each in listed.fields.values() if each not in taken | excluded and _is_measured(each)
        ]
        unit = stated_unit(column.header, self._matcher.lexicon)
        by_field = {each.field: each for each in (*unlike, *alike[::-1])}
        fitting = (
            each
            for own, each in by_field.items()
            if not unit or unit.dimension == own.type.unit.dimension
            if each.is_enough or fit(own, column.cells, book.units) >= Fit.POSSIBLE
        )
        return sorted(fitting, key=lambda each: -each.score)


def _is_measured(field: Quantity) -> bool:
    return field.type.kind is Kind.NUMBER and bool(field.entry and not field.entry.qualifies)


def _asked(column: Choice, question: Text, is_line: bool) -> Choice:
    what = (_LINE if is_line else _COLUMN).format(header=quoted(column.header), values=_values(column))
    best, key = column.likeliest, _key(column.header)
    hint = _LEAVE_IT.format(key=key)
    if best and not best.objection and column.twin is None:
        name = best.field.name + ":2-1" * (best.field.type.kind is Kind.DISTRIBUTION)
        hint = MAP_IT.format(field=quoted(best.field.title), key=key, name=name)
    return replace(column, fate="unread", why=what + question, hint=hint)


def _values(column: Choice) -> str:
    filled = [shortened(as_text(each), _LONGEST_VALUE) for each in column.cells if each != ""]
    return "; ".join(filled[:_VALUES_SHOWN]) + "…" * (len(filled) > _VALUES_SHOWN)


def _key(header: Header) -> str:
    """How `--map` should name the column. A letter holds for every sheet, so it is the last resort."""
    text = str(header)
    return text if 0 < len(text) <= _LONGEST_KEY and '"' not in text else header.letter
