"""A damaged row stays among the readings, so that the gap it would leave is not blamed on the next row."""

import math
from collections.abc import Sequence

from grunt_rules.formats.page import Broken, Cell
from grunt_rules.formats.rigs.records import number
from grunt_rules.text.bilingual import Text


def mark(damages: Sequence[Text | None], depths: list[Cell], readings: list[Cell]) -> None:
    """Each damaged row gets one broken cell: its reading, or its depth if that is out of order."""
    if not any(damages):
        return
    written = [_size(each) for each in depths]
    sound = [None if damage else depth for damage, depth in zip(damages, written, strict=True)]
    above, below = _last_known(sound, -math.inf), _last_known(sound[::-1], math.inf)[::-1]
    for index, (damage, depth) in enumerate(zip(damages, written, strict=True)):
        if damage:
            is_in_order = depth is not None and above[index] < depth < below[index]
            (readings if is_in_order else depths)[index] = Broken(damage)


def _size(depth: Cell) -> float | None:
    """Some rigs count depth downwards from zero."""
    value = number(str(depth))
    return None if value is None else abs(value)


def _last_known(values: list[float | None], last: float) -> list[float]:
    return [last := last if each is None else each for each in values]
