"""Data that one submission of an archive shares with another. The index lives on disk, so memory stays flat."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from grunt_rules.core.repeats import Index
from grunt_rules.findings.copies import evidence
from grunt_rules.recognition.remarks import COPIED_ROW, COPIED_SERIES
from grunt_rules.text.bilingual import Text, abridged, quoted
from grunt_rules.text.errors import OutputError


@dataclass(frozen=True)
class Shared:
    rule: str
    submission: str
    other: str
    message: Text


def shared_data(traces: Iterable[tuple[str, Path]]) -> Iterator[Shared]:
    try:
        yield from _compared(traces)
    except sqlite3.OperationalError as error:
        problem = Text("временная папка заполнена или недоступна: ", "the temporary folder is full or unusable: ")
        raise OutputError(problem + str(error)) from None


def _compared(traces: Iterable[tuple[str, Path]]) -> Iterator[Shared]:
    with closing(sqlite3.connect("")) as database:  # no name: a temporary file that SQLite removes
        index = Index(database)
        database.execute("CREATE TABLE points (id INTEGER PRIMARY KEY, submission, key, positions)")
        database.execute("CREATE TABLE prints (print INTEGER PRIMARY KEY, submission, key)")
        for name, path in traces:
            with np.load(path) as stored:
                yield from _soundings(name, stored, index, database)
                yield from _samples(name, stored, database)
            database.commit()


def _soundings(name: str, stored: Any, index: Index, database: sqlite3.Connection) -> Iterator[Shared]:
    pieces = np.split(stored["readings"], np.cumsum(stored["lengths"]), axis=1)
    for key, sign, (positions, values) in zip(stored["keys"].tolist(), stored["signs"].tolist(), pieces, strict=False):
        number, repeat = index.add(values)
        database.execute("INSERT INTO points VALUES (?, ?, ?, ?)", [number, name, key, positions.tobytes()])
        if repeat:
            query = "SELECT submission, key, positions FROM points WHERE id = ?"
            other, other_key, other_positions = database.execute(query, [repeat.original]).fetchone()
            if other != name:
                text = evidence(
                    sign,
                    positions,
                    np.frombuffer(other_positions),
                    Text.same(f"{other_key} (") + quoted(other) + ")",
                    repeat,
                )
                yield Shared(
                    COPIED_SERIES.id, name, other, Text("точка {key}: ", "point {key}: ").format(key=key) + text
                )


def _samples(name: str, stored: Any, database: sqlite3.Connection) -> Iterator[Shared]:
    pairs: dict[str, list[str]] = {}
    for key, value in zip(stored["row_keys"].tolist(), stored["prints"].tolist(), strict=True):
        database.execute("INSERT OR IGNORE INTO prints VALUES (?, ?, ?)", [value, name, key])
        other, other_key = database.execute("SELECT submission, key FROM prints WHERE print = ?", [value]).fetchone()
        if other != name:
            pairs.setdefault(other, []).append(f"{key} = {other_key}")
    for other, alike in pairs.items():
        text = Text(
            "проб, у которых все измеренные значения те же, что у проб из {other}: {n} из {all} ({pairs})",
            "samples with every measured value the same as a sample of {other}: {n} of {all} ({pairs})",
        )
        yield Shared(
            COPIED_ROW.id,
            name,
            other,
            text.format(other=quoted(other), n=len(alike), all=len(stored["prints"]), pairs=abridged(alike, 10)),
        )
