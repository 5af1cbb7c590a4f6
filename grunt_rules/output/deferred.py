"""A DataFrame column whose values are made when they are looked at."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray, ExtensionDtype, take
from pandas.api.indexers import check_array_indexer

from grunt_rules.core.function import Array


class Anything(ExtensionDtype):
    name, type = "deferred", object

    @classmethod
    def construct_array_type(cls) -> Any:
        return Deferred


class Texts(Anything):
    name, type = "deferred text", str


class Deferred(ExtensionArray):
    """Selecting and sorting rows move only their numbers. `astype(object)` makes an ordinary column."""

    def __init__(self, make: Callable[[int], Any], numbers: Array, of: type[Anything] = Anything) -> None:
        self._make, self._numbers, self._of = make, numbers, of

    @classmethod
    def _from_sequence(cls, scalars: Sequence[Any], *, dtype: Any = None, copy: bool = False) -> Self:
        return cls(list(scalars).__getitem__, np.arange(len(scalars)))

    @classmethod
    def _from_factorized(cls, values: Sequence[Any], original: Any) -> Self:
        return cls._from_sequence(values)

    @classmethod
    def _concat_same_type(cls, to_concat: Sequence[Any]) -> Self:
        return cls._from_sequence([value for each in to_concat for value in each])

    @property
    def dtype(self) -> Anything:
        return self._of()

    @property
    def nbytes(self) -> int:
        return self._numbers.nbytes

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, item: Any) -> Any:
        if isinstance(item, int | np.integer):
            return None if (number := int(self._numbers[item])) < 0 else self._make(number)
        return Deferred(self._make, self._numbers[check_array_indexer(self._numbers, item)], self._of)

    def __iter__(self) -> Iterator[Any]:
        return (self[at] for at in range(len(self)))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.fromiter(self, object, len(self)).astype(dtype or object)

    def __eq__(self, other: object) -> Any:
        return np.asarray(self) == other

    def __reduce__(self) -> Any:
        return pd.array, (np.asarray(self), object)

    def __getattr__(self, name: str) -> Any:
        # What `.str` calls.
        if not name.startswith("_str_"):
            raise AttributeError(name)
        return getattr(pd.arrays.NumpyExtensionArray(np.asarray(self)), name)

    def isna(self) -> Array:
        return np.asarray(self._numbers < 0)

    def take(self, indices: Any, *, allow_fill: bool = False, fill_value: Any = None) -> Self:
        numbers = take(self._numbers, indices, allow_fill=allow_fill, fill_value=-1)
        return type(self)(self._make, np.asarray(numbers), self._of)

    def copy(self) -> Self:
        return type(self)(self._make, self._numbers, self._of)
