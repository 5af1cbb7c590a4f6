"""What the rule language needs to know of a numeric function, and how a function is offered to it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from grunt_rules.text.bilingual import Text

# Numbers and dates are floats with NaN for unknown; truths, terms and texts are integer codes with 0 for unknown.
# A column that is the same in every row may be an array of no dimensions.
Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])


class Reach(Enum):
    ROW = auto()  # f(columns) -> column
    SUMMARY = auto()  # f(groups, columns) -> a value for each group
    WINDOW = auto()  # f(groups, columns) -> a value for each row
    CURVE = auto()  # f(columns of one group, points to read at) -> a value for each point


@dataclass(frozen=True)
class Function:
    """`takes`, `at` and `gives` name slots.

    A slot is a unit that the argument is converted to, "truth", "distribution", or a variable that stands for the
    same type throughout the call: "x" and "y" for numbers, "ordered" for a number or a date, "any" for any value.

    `words` says a call in a finding: {0}, {1}… are the arguments, then those of `at`; {all} is their list.
    {rest} lists those after the first, for a function that picks one of them.
    A mathematical sign is the same in both languages.
    """

    name: str
    apply: Callable[..., Any]
    takes: tuple[str, ...]
    gives: str
    words: Text
    reach: Reach = Reach.ROW
    at: tuple[str, ...] = ()
    repeats: bool = False  # `takes` may be repeated any number of times
    rising: bool = False  # never falls when an argument rises, so rounding intervals map end to end
    bounds: Callable[..., tuple[Array, Array]] | None = None  # otherwise: (low, high) pairs -> the result's pair
    shifts: bool = False  # gives the value of one other row, which may not exist
    empty: int | None = None  # a summary of no rows; such a summary is unknown while `where` is, for any row
    # Work that several window functions share, and that is done once. `apply` then takes the columns that it gives.
    prepare: Callable[..., tuple[Array, ...]] | None = None


@dataclass(frozen=True)
class Groups:
    """Rows lying group after group, none of the groups empty."""

    starts: Array
    sizes: Array

    def spread(self, per_group: Array) -> Array:
        return np.repeat(per_group, self.sizes)

    def sorting(self, values: Array) -> Array:
        """The rows of each group by rising value: equal ones as they stand, and the unknown last."""
        order = np.empty(len(values), np.intp)
        # Groups of one size are the rows of a matrix, and many short sorts are far quicker than one long one.
        for size in np.unique(self.sizes).tolist():
            starts = self.starts[self.sizes == size, None]
            rows = starts + np.arange(size)
            order[rows] = starts + np.argsort(values[rows], axis=1, kind="stable")
        return order

    def slices(self) -> list[slice]:
        return [slice(start, start + size) for start, size in zip(self.starts, self.sizes, strict=True)]


FUNCTIONS: dict[str, Function] = {}


def offer(
    takes: str, gives: str, reach: Reach = Reach.ROW, at: str = "", *, words: Text, **traits: Any
) -> Callable[[F], F]:
    """Make a function callable from rules under its own name, less any trailing underscore."""

    def register(apply: F) -> F:
        name = apply.__name__.rstrip("_")
        FUNCTIONS[name] = Function(name, apply, tuple(takes.split()), gives, words, reach, tuple(at.split()), **traits)
        return apply

    return register


def unknown_like(values: Array) -> Array:
    return np.array(np.nan if values.dtype.kind == "f" else 0, values.dtype)


def is_unknown(values: Array) -> Array:
    return np.asarray(np.isnan(values) if values.dtype.kind == "f" else values == 0)


def slack(limit: Array | float) -> Array:
    """Values this close to a limit are on it: nine significant digits hide the noise of binary arithmetic."""
    margin = np.asarray(np.abs(limit), float)
    margin *= 1e-9
    margin += 1e-12
    return np.asarray(np.minimum(margin, 1e290, out=margin))  # finite, so that an infinite limit stays what it is


def is_whole(values: Array) -> Array:
    """But for the noise that dividing by a decimal step leaves."""
    return np.asarray(np.abs(values - np.round(values)) < 1e-7)
