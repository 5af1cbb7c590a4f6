"""A value for each row, from the rows before or after it."""

import numpy as np

from grunt_rules.core.function import Array, Groups, Reach, offer, unknown_like


@offer("any", "any", Reach.WINDOW, rising=True, shifts=True)
def previous(groups: Groups, values: Array) -> Array:
    """The value in the row before. A check that needs it does not apply to the first row."""
    shifted = np.roll(values, 1)
    shifted[groups.starts] = unknown_like(values)
    return shifted
