"""The values that a named condition rests on, so that it is never reported without its numbers."""

from collections.abc import Iterator

import numpy as np

from grunt_rules.core.function import is_unknown
from grunt_rules.findings.notation import Display, lowered, with_symbol, with_unit
from grunt_rules.language import nodes
from grunt_rules.language.model import FIRST_TERM, Kind, Node
from grunt_rules.text.bilingual import NOTHING, Text, abridged, join, number

_MOST = 5  # more would bury the condition itself


def circumstances(condition: nodes.Reference, display: Display) -> Text:
    """In brackets, to follow the condition's label."""
    formula = condition.quantity.formula
    facts = list(dict.fromkeys(_facts(formula, display.inside(condition)))) if formula else []
    return Text.same(" (") + join("; ", facts[:_MOST]) + ")" if facts else NOTHING


def _facts(node: Node, display: Display) -> Iterator[Text]:
    match node:
        case nodes.Across():
            yield from _over_whole_table(node, display)
        case nodes.Cases() if case := display.chosen(node):
            for each in filter(None, [case.condition, case.value]):
                yield from _facts(each, display)
        case nodes.Probe():
            yield from _facts(node.subject, display)
        case nodes.Reference() if node.type.kind is Kind.TRUTH or not node.quantity.label:
            if node.quantity.formula:
                yield from _facts(node.quantity.formula, display.inside(node))
        case nodes.Reference():
            table = node.quantity.table
            if table and node.quantity.name not in table.identity and _has_value(node, display):
                yield lowered(with_symbol(node.quantity)) + ": " + display.value(node)
        case _:
            for child in node.children():
                yield from _facts(child, display)


def _has_value(node: nodes.Reference, display: Display) -> bool:
    if node.type.kind is Kind.DISTRIBUTION:
        return False
    return bool(display.at(node) >= FIRST_TERM if node.type.terms else not is_unknown(display.at(node)))


def _over_whole_table(node: nodes.Across, display: Display) -> Iterator[Text]:
    """When no row of a table meets a limit, what the rows have instead."""
    test = node.arguments[0] if node.arguments else None
    is_selective = node.keys or node.by_parent or node.where or node.pairwise
    if is_selective or not (isinstance(test, nodes.Within) and isinstance(subject := test.value, nodes.Reference)):
        return
    values = np.asarray(display.evaluator.column(subject))
    if subject.type.kind is Kind.NUMBER and not np.isnan(values).all():
        distinct = np.unique(values[~np.isnan(values)]).tolist()
        listed = abridged((with_unit(number(each, 4), subject.type) for each in distinct), _MOST)
        yield lowered(with_symbol(subject.quantity)) + ": " + listed
