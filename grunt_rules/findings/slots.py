"""Wording many rows at once, with the code that words one.

The first row is worded through a `Display` that leaves a slot for each number and text. Whenever the wording asks
something of that row, the rows that would answer otherwise are set aside, to be worded in their turn.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import repeat
from typing import Any, TypeVar

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from grunt_rules.core.arrays import full, part, take
from grunt_rules.core.function import Array
from grunt_rules.engine.evaluator import Evaluator
from grunt_rules.findings.notation import Display
from grunt_rules.language import nodes
from grunt_rules.language.model import Kind, Node, Type
from grunt_rules.text.bilingual import Text

T = TypeVar("T")
_MARK = "\ud800"  # around a slot's number; half a surrogate pair is in no text that was read as UTF-8
_FEWEST_TO_SHARE = 4  # fewer rows are quicker worded singly


class Company:
    """The rows that have so far answered everything as the first of them has."""

    def __init__(self, size: int) -> None:
        self.fits = np.ones(size, bool)
        self.set_aside: list[Array] = []
        self.slots: list[Array] = []  # each has a text for every row

    def answer(self, answers: Array) -> Any:
        """The first row's answer. Rows with another leave, in a group for each answer."""
        first = answers[0]
        differs = answers != first if first == first else answers == answers
        if len(leaving := np.flatnonzero(differs & self.fits)):
            self.fits[leaving] = False
            leaving = leaving[np.argsort(answers[leaving], kind="stable")]
            _, starts = np.unique(answers[leaving], return_index=True)
            self.set_aside += np.split(leaving, starts[1:])
        return first

    def slot(self, texts: Array) -> Text:
        """A sentence does not say the same thing twice, so equal texts must have equal slots, and only they."""
        number = next((at for at, each in enumerate(self.slots) if self.answer(_equal(each, texts))), len(self.slots))
        if number == len(self.slots):
            self.slots.append(texts)
        return Text.same(f"{_MARK}{number}{_MARK}")

    def filled(self, sentence: str) -> list[str]:
        """For each row that fits."""
        count = int(self.fits.sum())
        pieces = [
            self.slots[int(piece)][self.fits].tolist() if at % 2 else repeat(piece, count)
            for at, piece in enumerate(sentence.split(_MARK))
        ]
        return list(map("".join, zip(*pieces, strict=True)))


def _equal(first: Array, second: Array) -> Array:
    is_constant = not any(first.strides + second.strides)  # as limits are
    return full(first[:1] == second[:1], len(first)) if is_constant else np.asarray(first == second)


class Figure(NDArrayOperatorsMixin):
    """A value that differs from row to row. Comparing it, or taking it as a plain number, asks the company."""

    ndim = 0

    def __init__(self, values: Array, company: Company) -> None:
        self.values, self.dtype, self._company = values, values.dtype, company

    def __array_ufunc__(self, function: Any, method: str, *operands: Any, **options: Any) -> Any:
        with np.errstate(all="ignore"):
            found = function(*(each.values if isinstance(each, Figure) else each for each in operands))
        return self._company.answer(found) if found.dtype == bool else Figure(found, self._company)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self._company.answer(self.values), dtype)

    def __float__(self) -> float:
        return float(np.asarray(self))

    def __int__(self) -> int:
        return int(np.asarray(self))

    def __bool__(self) -> bool:
        return bool(self != 0)


class Slotted(Display):
    """Shows expressions as they stand in the first of many rows, with slots for what differs."""

    def __init__(self, evaluator: Evaluator, rows: Array, company: Company) -> None:
        self.evaluator, self._rows, self._company = evaluator, rows, company

    @property
    def row(self) -> int:  # type: ignore[override]
        """What is looked up by the row's number is true of no other row."""
        return int(self._company.answer(self._rows))

    @property
    def rows(self) -> Array:
        return self._rows

    def own(self, values: Any) -> Any:
        if not values.ndim:
            return values
        is_number_or_text = values.dtype.kind == "f" or values.dtype == np.int32
        return Figure(values, self._company) if is_number_or_text else self._company.answer(values)

    def of(self, column: Any) -> Any:
        return self.own(take(column, self._rows))

    def row_like(self, columns: Iterable[Array]) -> int:
        for column in columns:
            self._company.answer(part(column, self._rows))
        return int(self._rows[0])

    def at(self, node: Node, type: Type | None = None) -> Any:
        if node.type.kind is Kind.DISTRIBUTION:
            return take(self.evaluator.column(node), self.row)
        return self.own(nodes.convert(take(self.evaluator.column(node), self._rows), node.type, type or node.type))

    def inside(self, node: nodes.Reference) -> Display:
        if node.quantity.table in (None, node.seen_from):
            return self
        return Slotted(self.evaluator, self.evaluator.table(node.seen_from).parent_rows[self._rows], self._company)

    def plain(self, value: Any, type: Type, digits: int = 4) -> Text:
        single = Display(self.evaluator, 0)

        def written(each: Any) -> str:
            return single.plain(each, type, digits)(self.evaluator.lang)

        if type.kind not in (Kind.NUMBER, Kind.DATE, Kind.TEXT):
            return single.plain(value, type, digits)
        if not isinstance(value, Figure):
            return self._company.slot(full(np.array(written(value), object), len(self._rows)))
        distinct, codes = np.unique(value.values, return_inverse=True)
        texts = _numerals(distinct, written, digits) if type.kind is Kind.NUMBER else [*map(written, distinct.tolist())]
        return self._company.slot(np.array(texts, object)[codes])


def _numerals(rising: Array, written: Callable[[float], str], digits: int) -> list[str]:
    """Numbers between two that are written alike are written so too. Rounding here only guesses where such runs end."""
    with np.errstate(all="ignore"):
        step = 10 ** (np.floor(np.log10(np.abs(rising))) + 1 - digits)
        rounded = np.round(rising / step) * step
    starts = [0, *(np.flatnonzero(rounded[1:] != rounded[:-1]) + 1).tolist()]
    texts: list[str] = []
    numbers = rising.tolist()
    for start, end in zip(starts, [*starts[1:], len(numbers)], strict=True):
        first = written(numbers[start])
        is_one_text = end - start == 1 or first == written(numbers[end - 1])
        texts += [first] * (end - start) if is_one_text else map(written, numbers[start:end])
    return texts


def alike(evaluator: Evaluator, rows: Array, ask: Callable[[Display], T]) -> Iterator[tuple[Array, T, Company | None]]:
    """Positions among `rows`, what `ask` gives for all of them, and the company that fills its slots, if it has any."""
    pending = [np.arange(len(rows))]
    while pending:
        places = pending.pop()
        if len(places) < _FEWEST_TO_SHARE:
            for place in places[:, None]:
                yield place, ask(Display(evaluator, int(rows[place[0]]))), None
            continue
        company = Company(len(places))
        found = ask(Slotted(evaluator, rows[places], company))
        pending += [places[each] for each in company.set_aside]
        yield places[company.fits], found, company


def worded(evaluator: Evaluator, rows: Array, word: Callable[[Display], Text]) -> Array:
    """What `word` says of each row."""
    texts = np.empty(len(rows), object)
    for places, sentence, company in alike(evaluator, rows, word):
        texts[places] = company.filled(sentence(evaluator.lang)) if company else sentence(evaluator.lang)
    return texts
