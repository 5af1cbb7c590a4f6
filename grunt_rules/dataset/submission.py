"""A submission as the engine gets it: its tables, and the account of how they were read."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.dataset.columns import TableData
from grunt_rules.formats.page import Origin
from grunt_rules.recognition.blocks import RawColumn
from grunt_rules.recognition.remarks import (
    ColumnReading,
    Grounds,
    Log,
)


class Strings:
    """Every text of a submission, stored once. Columns hold its codes, so equal texts are equal numbers."""

    def __init__(self) -> None:
        self.texts: list[str] = [""]
        self._codes: dict[str, int] = {"": 0}

    def code(self, text: str) -> int:
        if text not in self._codes:
            self._codes[text] = len(self.texts)
            self.texts.append(text)
        return self._codes[text]

    def codes(self, texts: Iterable[str]) -> Array:
        known = self._codes
        codes = np.array([known.setdefault(text, len(known)) for text in texts], np.int32)
        self.texts += reversed([*islice(reversed(known), len(known) - len(self.texts))])
        return codes


@dataclass
class Reading:
    """A table found in a file, and what each of its columns was taken for."""

    origin: Origin
    table: str
    lines: Array
    columns: list[ColumnReading] = field(default_factory=list)
    joined: bool = False
    grounds: Grounds = field(default_factory=Grounds)


@dataclass(frozen=True)
class Guess:
    """A column that was read although its header has words that we do not know."""

    table: str
    raw: RawColumn
    origins: Array  # of its cells
    reading: Reading


@dataclass
class Submission(Log):
    tables: dict[str, TableData] = field(default_factory=dict)
    params: dict[str, Array] = field(default_factory=dict)
    strings: Strings = field(default_factory=Strings)
    origins: list[Origin] = field(default_factory=lambda: [Origin("")])
    hashes: dict[str, str] = field(default_factory=dict)
    readings: list[Reading] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    ids: dict[str, dict[str, str]] = field(default_factory=dict)  # by field and plain form: the first spelling met

    def register(self, origin: Origin) -> Array:
        self.origins.append(origin)
        return np.array(len(self.origins) - 1, np.int32)
