"""What was found and what is allowed, put into words from the rule's own expression and labels."""

from dataclasses import dataclass, replace

import numpy as np

from grunt_rules.core.arrays import take
from grunt_rules.core.function import Reach
from grunt_rules.engine.naming import wording
from grunt_rules.engine.operations import outside
from grunt_rules.engine.rounding import Spread
from grunt_rules.findings.calculation import digits_to_tell, grounds
from grunt_rules.findings.circumstances import circumstances
from grunt_rules.findings.notation import AND, OR, Display, is_auxiliary, lowered, trimmed, with_symbol, with_unit
from grunt_rules.formats.page import is_lettered
from grunt_rules.language import nodes
from grunt_rules.language.model import NO, YES, Kind, Node, Quantity, Range, Type
from grunt_rules.text.bilingual import NOTHING, Text, join, number, quoted

_REQUIRED = Text("требуется", "required:")
_ELSEWHERE = Text("в другом месте указано", "elsewhere it is")
_ANOTHER = Text("другое значение", "another value")
_MOST_OPTIONS = 8  # that a sentence can list
_BLANK = Text("— нет данных", "— not recorded")
_LOW = {True: Text("не менее", "at least"), False: Text("более", "over")}
_HIGH = {True: Text("не более", "at most"), False: Text("менее", "under")}
_FROM = {True: Text("не ранее", "not before"), False: Text("позднее", "after")}
_UNTIL = {True: Text("не позднее", "not after"), False: Text("ранее", "before")}


@dataclass(frozen=True)
class Gap:
    """One way in which a row falls short."""

    subject: Text
    value: Text
    allowed: Text
    lead: Text = _REQUIRED
    is_guard: bool = False  # says which of several alternatives applies, rather than what is wrong
    is_call: bool = False  # its words may end in a name or a number, which the value must not run into

    @property
    def found(self) -> Text:
        has_number = any(map(str.isdigit, self.subject.ru)) and not self.value.ru.startswith(("—", "<", ">"))
        return join(": " if self.is_call or has_number else " ", filter(None, [self.subject, self.value]))


def describe(node: Node, display: Display) -> tuple[Text, Text]:
    gaps = _gaps(node, display, YES)
    if blank := [gap.subject for gap in gaps if gap.value == _BLANK]:
        lacking = Gap(NOTHING, Text("нет данных: ", "not recorded: ") + join(", ", dict.fromkeys(blank)), NOTHING)
        gaps = [*(gap for gap in gaps if gap.value != _BLANK), lacking]
    if len({gap.subject for gap in gaps}) > 1:
        gaps = [replace(gap, allowed=_named(gap)) if gap.lead == _REQUIRED else gap for gap in gaps]
    allowed = join("; ", dict.fromkeys(gap.allowed for gap in gaps if gap.allowed))
    return join("; ", dict.fromkeys(gap.found for gap in gaps if gap.found)), gaps[
        0
    ].lead + " " + allowed if allowed else NOTHING


def _named(gap: Gap) -> Text:
    return gap.subject + " " + gap.allowed if gap.subject and gap.allowed else gap.allowed


def _gaps(node: Node, display: Display, wanted: int) -> list[Gap]:
    match node:
        case nodes.Not():
            return [replace(gap, is_guard=True) for gap in _gaps(node.operand, display, -wanted)]
        case nodes.Constant():
            return [Gap(NOTHING, NOTHING, NOTHING, is_guard=True)]
        case nodes.Could():
            return _gaps(node.condition, display, wanted)
        case nodes.Fallback():
            return _gaps(display.taken(node), display, wanted)
        case nodes.Cases() if case := display.chosen(node):
            return _gaps(case.value, display, wanted)
        case nodes.Logic():
            wrong = [each for each in node.operands if display.at(each) == -wanted]
            # An allowance for rounding is not a limit of its own.
            wrong = [each for each in wrong if node.operator == "and" or not isinstance(each, nodes.Could)] or wrong
            found = [_gaps(each, display, wanted) for each in wrong]
            if (node.operator == "and") == (wanted == YES):
                return [gap for gaps in found for gap in gaps]
            return _either(found)
        case nodes.Reference() if node.quantity.formula and not node.quantity.label and not node.reported:
            return _gaps(node.quantity.formula, display.inside(node), wanted)
        case nodes.Within():
            value = display.value(node.value, digits_to_tell(node, display))
            is_call = isinstance(node.value, nodes.Call)
            lead, limits = _REQUIRED, _limits(node, display, wanted)
            if wanted == YES and _must_repeat_another_row(node):
                lead, limits = _ELSEWHERE, limits + _other_cell(node, display)
            return [Gap(_subject(node.value, display), value, limits, lead, is_call=is_call)]
        case nodes.Among():
            options = join(OR, (_with_name(display.value(option), option, display) for option in node.options))
            allowed = options if wanted == YES else _other_terms(node, display)
            return [Gap(_subject(node.value, display), display.value(node.value), allowed, is_guard=True)]
        case nodes.Probe():
            return _probe(node.question, node.subject.quantity, display.inside(node.subject))
        case nodes.NameTest():
            return [_name(node, display)]
    if isinstance(node, nodes.Reference) and not node.quantity.entry:
        unmet = Text("не выполнено условие ", "not met: ") + quoted(_subject(node, display))
        said = unmet if wanted == YES else _subject(node, display)
        return [Gap(said + circumstances(node, display), NOTHING, NOTHING)]
    answer = Text.same("— ") + quoted(display.plain(-wanted, node.type))
    return [Gap(_subject(node, display), answer, quoted(display.plain(wanted, node.type)))]


def _either(alternatives: list[list[Gap]]) -> list[Gap]:
    open_ones = [each for each in alternatives if not any(gap.is_guard for gap in each)] or alternatives
    alternatives = [each for each in open_ones if all(gap.value != _BLANK for gap in each)] or open_ones[:1]
    if len(alternatives) == 1:
        return alternatives[0]
    gaps = [gap for each in alternatives for gap in each]
    worded = [[gap for gap in each if gap.allowed] for each in alternatives]
    if len({gap.subject for gap in gaps}) == 1:
        return [replace(gaps[0], allowed=join(OR, dict.fromkeys(gap.allowed for gap in gaps)))]
    allowed = join(Text(", или ", ", or "), dict.fromkeys(join(AND, map(_named, each)) for each in worded if each))
    lead = gaps[0].lead if len({gap.lead for gap in gaps}) == 1 else _REQUIRED
    return [Gap(NOTHING, join(", ", dict.fromkeys(gap.found for gap in gaps)), allowed, lead)]


def _must_repeat_another_row(node: nodes.Within) -> bool:
    """Of two records of one value, neither is the required one."""
    other = node.low
    if other is not node.high or not (isinstance(other, nodes.Across) and other.function.name in ("first", "last")):
        return False
    own, theirs = node.value, other.arguments[0]
    return isinstance(own, nodes.Reference) and isinstance(theirs, nodes.Reference) and own.quantity is theirs.quantity


def _other_cell(node: nodes.Within, display: Display) -> Text:
    """Where the other record stands."""
    assert isinstance(node.low, nodes.Across) and isinstance(node.value, nodes.Reference)
    evaluator = display.evaluator
    rows, cells = evaluator.table(node.low.inner), evaluator.cells(node.value.quantity)
    row = float(display.of(evaluator.grouper.rows_picked(node.low)))
    if np.isnan(row):
        return NOTHING
    held = cells if take(cells.origin, int(row)) else rows  # a computed value has no cell
    origin, line = evaluator.data.origins[take(held.origin, int(row))], take(held.line, int(row))
    cell = f"{origin.column}{line}" if is_lettered(origin.column or "") else Text("строка ", "row ") + str(line)
    return Text.same(" (") + join(", ", filter(None, [origin.file, origin.sheet, cell])) + ")"


def _other_terms(node: nodes.Among, display: Display) -> Text:
    """What is allowed, where the rule names only what is not."""
    type = node.value.type
    banned = {each.value for each in node.options if isinstance(each, nodes.Constant)}
    codes = [each.code for each in type.terms.by_id.values() if each.code not in banned] if type.terms else []
    if len(banned) < len(node.options) or not 0 < len(codes) <= _MOST_OPTIONS:
        return _ANOTHER
    *firsts, last = (display.amount(code, type) for code in codes)
    return join(OR, filter(None, [join(", ", firsts), last]))


def _denied(text: Text, wanted: int) -> Text:
    return text if wanted == YES else Text("значение вне пределов ", "a value outside ") + text


def _subject(node: Node, display: Display) -> Text:
    if isinstance(node, nodes.Reference) and not is_auxiliary(node.quantity):
        return _label(node.quantity)
    return display.formula(node)


def _label(quantity: Quantity) -> Text:
    return lowered(with_symbol(quantity))


def _with_name(text: Text, limit: Node, display: Display) -> Text:
    """A limit that is itself measured or computed says what it is."""
    is_neighbour = isinstance(limit, nodes.Across) and limit.function.reach is Reach.WINDOW
    is_named = _is_named_value(limit) or is_neighbour or _is_short_formula(limit)
    return text + " (" + _subject(limit, display) + ")" if is_named else text


def _is_short_formula(limit: Node) -> bool:
    """One operation on a measured value, such as a date and a period."""
    if not isinstance(limit, nodes.Arithmetic):
        return False
    operands = [each for each in (limit.left, limit.right) if not isinstance(each, nodes.Constant)]
    return bool(operands) and all(map(_is_named_value, operands))


def _is_named_value(node: Node) -> bool:
    return isinstance(node, nodes.Reference) and bool(node.quantity.table and node.quantity.label)


def _limits(node: nodes.Within, display: Display, wanted: int) -> Text:
    type = node.value.type

    def amount(limit: Node | None) -> Text | None:
        """A limit that is not known is not the one that was broken."""
        is_known = limit is not None and not np.isnan(value := display.at(limit, type))
        return display.amount(value, type, 5) if is_known else None

    def end(limit: Node | None) -> Text | None:
        return _with_name(text, limit, display) if limit and (text := amount(limit)) else None

    if (
        isinstance(node.low, nodes.Arithmetic)
        and isinstance(node.high, nodes.Arithmetic)
        and node.low.right is node.high.right
    ):
        centre, tolerance = node.low.left, node.low.right
        is_share = isinstance(tolerance, nodes.Arithmetic) and tolerance.left is centre
        shown = display.value(tolerance.right if is_share and isinstance(tolerance, nodes.Arithmetic) else tolerance)
        return _denied((end(centre) or NOTHING) + " ± " + shown, wanted)
    low, high = end(node.low), end(node.high)
    if low and amount(node.low) == amount(node.high):
        return _ANOTHER if wanted == NO else low if low == high else amount(node.low) or low
    if wanted == NO and not (low and high):
        return _interval(high, low, not node.high_closed, not node.low_closed, type)
    return _denied(_interval(low, high, node.low_closed, node.high_closed, type), wanted)


def _interval(low: Text | None, high: Text | None, low_closed: bool, high_closed: bool, type: Type) -> Text:
    if low and low == high:
        return low
    if low and high and low_closed and high_closed:
        return Text("от {low} до {high}", "{low} to {high}").format(low=low, high=high)
    above, below = (_FROM, _UNTIL) if type.kind is Kind.DATE else (_LOW, _HIGH)
    return join(AND, filter(None, [low and above[low_closed] + " " + low, high and below[high_closed] + " " + high]))


def range_text(allowed: Range, type: Type) -> Text:
    type = Type(Kind.NUMBER, type.unit)
    low, high = (with_unit(number(end), type) if np.isfinite(end) else None for end in (allowed.low, allowed.high))
    return _interval(low, high, allowed.low_closed, allowed.high_closed, type)


def _probe(question: str, quantity: Quantity, display: Display) -> list[Gap]:
    label, type = _label(quantity), quantity.type
    if question == "agrees":
        return [Gap(label, display.cell(quantity), _recomputed(quantity, display), Text("по расчёту", "recomputed:"))]
    if question not in ("possible", "usual"):
        return [Gap(label, _BLANK, NOTHING)]
    limits = getattr(quantity.entry, question)
    values = [display.of(column.values) for column in display.evaluator.columns(quantity)]
    shown = join(
        ", ", (display.amount(each, Type(Kind.NUMBER, type.unit), 6) for each in values if outside(each, limits))
    )
    lead = Text("физически возможно", "physically possible:") if question == "possible" else Text("обычно", "usually")
    return [Gap(label, shown, range_text(limits, type), lead)]


def _recomputed(quantity: Quantity, display: Display) -> Text:
    """With the room that the rounding of its inputs leaves, if there is any to speak of."""
    value = display.amount(trimmed(display.of(display.evaluator.computed(quantity)), quantity), quantity.type)
    spread = Spread(display.evaluator, display.rows, trusts_reported=True).as_computed(quantity)
    ends = [display.own(each) for each in spread]
    if not all(np.isfinite(each) for each in ends):
        return value
    low, high = (display.plain(trimmed(each, quantity), quantity.type) for each in ends)
    room = Text(" (с учётом округления от {low} до {high})", " ({low} to {high} with rounding)")
    return value if low == high else value + room.format(low=low, high=high)


def _name(node: nodes.NameTest, display: Display) -> Gap:
    names, naming = display.evaluator.names, node.name.quantity.naming
    assert naming and naming.claimed
    genders = names.genders(naming, display.row_like(names.deciding(naming)))
    reasons = []
    for each in names.comparisons(node.name.quantity):
        mask = {"claim_holds": each.contradicts, "claim_exact": each.differs, "claim_complete": each.omitted}[node.test]
        axis = each.word.axis
        if display.of(mask) and axis.type.terms:
            term = axis.type.terms.at(int(display.of(display.evaluator.value(axis))))
            _, values, condition = grounds(axis, display)
            why = Text.same(" (") + values + "; " + condition + ")" if values else NOTHING
            reasons.append(quoted(Text(wording(term, genders[each.word], "ru"), term.label.en)) + why)
    lead = (
        Text("не хватает:", "it lacks") if node.test == "claim_complete" else Text("по измерениям", "the numbers give")
    )
    claimed = naming.claimed
    written = (
        display.cell(claimed)
        if claimed.entry
        else display.amount(display.of(display.evaluator.value(claimed)), claimed.type)
    )
    return Gap(Text("указано", "named"), written, join(", ", dict.fromkeys(reasons)), lead)
