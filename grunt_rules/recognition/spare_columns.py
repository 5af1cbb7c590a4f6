"""The fate of a table's columns that no field took."""

from collections.abc import Sequence
from dataclasses import dataclass

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Kind
from grunt_rules.recognition.binding import REPEATED_BLOCK, Bound
from grunt_rules.recognition.fates import Fate
from grunt_rules.recognition.headers.lexicon import Ambiguity, Header
from grunt_rules.recognition.headers.near_misses import resembled
from grunt_rules.recognition.headers.user_map import LEFT_OUT, Matcher
from grunt_rules.recognition.plausibility import Fit, fit, is_void
from grunt_rules.recognition.remarks import ColumnReading
from grunt_rules.text.bilingual import NOTHING, Text, quoted

_LONGEST_KEY = 80
NO_RULE = Text("для таких столбцов правил нет", "no rule is about such columns")
_QUESTION = Text(
    "столбец {header} не прочитан; возможно, это {field}: назовите его так или укажите поле на странице проверки",
    "column {header} was not read; it may be {field}: head it so, or choose its field on the checking page",
)
_UNDECIDED = Text(
    "столбец {header} не прочитан: {why}. Уточните заголовок или исключите столбец из проверки",
    "column {header} was not read: {why}. Make its header clearer, or leave the column out of the check",
)
_HINTS = {
    _QUESTION: Text(
        'если это так: --map "{key}={name}"; если нет: --map "{key}=-"',
        'if it is: --map "{key}={name}"; if not: --map "{key}=-"',
    ),
    _UNDECIDED: Text('исключить: --map "{key}=-"', 'to leave it out: --map "{key}=-"'),
}


@dataclass(frozen=True)
class Spare:
    reading: ColumnReading
    fate: Fate
    why: Text
    hint: Text = NOTHING


def judge(at: int, header: Header, cells: Sequence[Cell], bound: Bound, matcher: Matcher) -> Spare:
    refusal = bound.refused.get(at, NOTHING)

    def spare(fate: Fate, why: Text, nearest: str | None = None) -> Spare:
        reading = ColumnReading(header.letter, str(header), None, comment=refusal, nearest=nearest)
        if fate == "unread":
            return Spare(reading, fate, why.format(**about), _HINTS[why].format(**about))
        return Spare(reading, fate, why)

    about: dict[str, object] = {"header": quoted(header), "key": _key(header), "why": refusal}
    if refusal == LEFT_OUT:
        return spare("set_aside", refusal)
    if any(at in each for each in bound.continued.values()):
        return spare("read", NOTHING)
    if all(map(is_void, cells)):
        return spare("not_data", Text("столбец без значений", "a column with no values"))
    if at in bound.twins:
        return spare("unread", _UNDECIDED) if _is_rival(at, header, bound, matcher) else spare("no_rule", refusal)
    if not refusal and not any(each.isalpha() or each == "№" for each in "".join(header.own)):
        about["why"] = Text("по заголовку не понять, что в нём", "its header does not say what it holds")
        return spare("unread", _UNDECIDED)
    fields = resembled(header, bound.table, matcher.lexicon) if refusal != REPEATED_BLOCK else []
    lacking = [each for each in fields if each.name not in bound.names or each.type.kind is Kind.DISTRIBUTION]
    if refusal and (lacking or isinstance(refusal, Ambiguity)):
        return spare("unread", _UNDECIDED)
    fitting = [each for each in lacking if fit(each, cells, matcher.book.units) >= Fit.POSSIBLE]
    if fitting and len(lacking) == len(fields):
        field = fitting[0]
        about |= {"field": quoted(field.title), "name": field.name + ":2-1" * (field.type.kind is Kind.DISTRIBUTION)}
        return spare("unread", _QUESTION, field.name)
    return spare("no_rule", refusal or NO_RULE)


def _key(header: Header) -> str:
    """How `--map` should name the column. A letter holds for every sheet, so it is the last resort."""
    text = str(header)
    return text if 0 < len(text) <= _LONGEST_KEY and '"' not in text else header.letter


def _is_rival(at: int, header: Header, bound: Bound, matcher: Matcher) -> bool:
    """Of two columns that are headed as the same measurement, taking the first was only a guess."""
    own = matcher.bind(header, bound.table)
    if isinstance(own, Text) or own.is_loose or bound.twins[at] not in bound.columns:
        return False
    return own.field.type.kind in (Kind.NUMBER, Kind.DISTRIBUTION) and own.field.name not in bound.table.identity
