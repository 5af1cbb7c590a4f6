"""What a rule may ask about a value: `known`, `given`, `computable`, `possible`, `usual`, `agrees`, `mentions`."""

from collections.abc import Sequence

import numpy as np

from grunt_rules.core.arrays import anywhere
from grunt_rules.core.function import Array, is_unknown
from grunt_rules.engine import rounding
from grunt_rules.engine.context import Context
from grunt_rules.engine.operations import TRUE, decided, is_empty, truth
from grunt_rules.language import terms
from grunt_rules.language.model import FIRST_TERM, Kind, Quantity, Type


def answer(evaluator: Context, question: str, quantity: Quantity) -> Array:
    if question == "agrees":
        return rounding.agrees(evaluator, quantity)
    if question == "computable":
        return truth(~is_unknown(evaluator.computed(quantity)))
    if question == "known" and quantity.type.kind is not Kind.DISTRIBUTION:
        filled = anywhere([~is_empty(evaluator.value(quantity), quantity.type), evaluator.cells(quantity).side != 0])
        return (
            TRUE if filled.all() else _unless_at_fault(filled, evaluator.faulty(quantity), evaluator.voided(quantity))
        )
    columns = evaluator.columns(quantity)
    filled = anywhere(mask for each in columns for mask in (~is_unknown(each.values), each.side != 0))
    if question in ("possible", "usual"):
        return decided(~evaluator.beyond(quantity, question), filled)
    return _unless_at_fault(filled, *(each.faulty for each in columns))


def mentions(strings: Sequence[str], texts: Array, codes: Array, type: Type) -> Array:
    assert type.terms
    distinct, ids = np.unique(texts, return_inverse=True)
    named = np.zeros((len(distinct), FIRST_TERM + len(type.terms.by_id)), bool)
    for index, text in enumerate(distinct.tolist()):
        named[index, [term.code for term in terms.mentioned(strings[text], type.terms)]] = True
    return decided(np.asarray(named[ids.reshape(texts.shape), codes]), np.asarray((texts != 0) & (codes != 0)))


def _unless_at_fault(filled: Array, *faults: Array) -> Array:
    """A cell that is at fault is neither there nor absent."""
    return decided(filled, anywhere([filled, ~anywhere(faults)]))
