"""`split by`: a key whose readings name several parts gets a row for each part."""

from collections import Counter
from dataclasses import replace

import numpy as np

from grunt_rules.core.function import Array, is_unknown, unknown_like
from grunt_rules.dataset.columns import Column, TableData
from grunt_rules.dataset.pieces import Piece
from grunt_rules.dataset.submission import Submission
from grunt_rules.language.model import SOURCE, UNSPLIT, Table
from grunt_rules.recognition.remarks import Remark
from grunt_rules.text.bilingual import Text, quoted
from grunt_rules.text.morphology import same_id

_SHARED = "(shared)"  # marks, until they are merged, the rows that were written for the whole and copied to a part
_ROW_NUMBERS = Text(
    "{field}: у каждого отсчёта свой номер, а отсчёты идут подряд; номера приняты за номера строк",
    "{field}: each reading has its own number and they follow on, so these are taken as row numbers",
)
_IN_ORDER = Text(
    "строки с номером {key} отнесены по порядку к значениям поля {field}",
    "the rows of {key} are matched in order to the values of {field}",
)


def split(table: Table, parents: list[Piece], children: list[Piece], data: Submission) -> None:
    if not (table.key and table.split_by):
        return
    splitter = _Splitter(table, table.key, table.split_by, data)
    for piece in children:
        splitter.mark_readings(piece, [each for each in parents if each.family == piece.family])
    for piece in children + parents:
        splitter.collect(piece)
    for piece in parents:
        splitter.share_out(piece)
    for piece in parents + children:
        splitter.rename(piece)


def prefer_own_facts(table: Table, rows: TableData, targets: Array) -> None:
    """What is stated for the whole gives way, with no conflict, to what a part states for itself."""
    if not (marks := rows.columns.pop(_SHARED, None)):
        return
    is_shared = np.broadcast_to(marks.values, rows.size)
    for name, column in rows.columns.items():
        if name in (table.key, SOURCE):
            continue
        is_filled = ~is_unknown(column.values) | column.faulty | (column.side != 0)
        gives_way = is_shared & np.isin(targets, targets[is_filled & ~is_shared])
        blanked = {each: getattr(column, each) for each in ("values", "faulty", "side")}
        rows.columns[name] = replace(
            column, **{each: np.where(gives_way, unknown_like(old), old) for each, old in blanked.items()}
        )


class _Splitter:
    def __init__(self, table: Table, key: str, field: str, data: Submission) -> None:
        self._key, self._field, self._data = key, field, data
        self._label = table.quantities[field].label
        # For each key, its parts in the order met: the first spelling of each, and the journals that name it.
        self._parts: dict[str, dict[str, tuple[int, set[str]]]] = {}

    def _ids(self, piece: Piece, name: str) -> list[str]:
        codes = piece.keys(name).tolist()
        ids = {code: same_id(self._data.strings.texts[code]) for code in set(codes)}
        return [ids[code] for code in codes]

    def _rows_by_key(self, piece: Piece) -> dict[str, list[int]]:
        rows: dict[str, list[int]] = {}
        for row, id in enumerate(self._ids(piece, self._key)):
            rows.setdefault(id, []).append(row)
        return rows

    def mark_readings(self, piece: Piece, headings: list[Piece]) -> None:
        """A part is written once: on its first reading, or above the table."""
        parts = np.array(piece.keys(self._field))
        above = [
            each
            for heading in headings
            for each in zip(self._ids(heading, self._key), heading.keys(self._field).tolist(), strict=True)
        ]
        stated, part_above = Counter(id for id, _ in above), dict(above)
        for id, rows in self._rows_by_key(piece).items():
            own = parts[rows]
            if not own.any():
                parts[rows] = part_above[id] if stated[id] == 1 else 0
            elif _are_row_numbers(piece, rows, own):
                parts[rows] = 0
                self._assume(piece, _ROW_NUMBERS)
            else:
                named = np.where(own != 0, np.arange(len(own)), np.flatnonzero(own)[0])
                parts[rows] = own[np.maximum.accumulate(named)]
        if parts.any() or self._field in piece.rows.columns:
            piece.set_keys(self._field, parts)

    def collect(self, piece: Piece) -> None:
        codes = piece.keys(self._field).tolist()
        for id, part, code in zip(self._ids(piece, self._key), self._ids(piece, self._field), codes, strict=True):
            if code:
                self._parts.setdefault(id, {}).setdefault(part, (code, set()))[1].add(piece.family)

    def share_out(self, piece: Piece) -> None:
        """A row that names no part is copied to each; as many such rows as there are parts go one to each."""
        parts = piece.keys(self._field).tolist()
        copies = [[(part, False)] for part in parts]
        for id, rows in self._rows_by_key(piece).items():
            known = list(self._parts.get(id, {}).values())
            if len(known) < 2:
                continue
            codes = [code for code, families in known if piece.family in families] or [code for code, _ in known]
            unnamed = [row for row in rows if not parts[row]]
            is_one_each = len(unnamed) == len(codes) > 1
            for index, row in enumerate(unnamed):
                copies[row] = [(codes[index], False)] if is_one_each else [(code, True) for code in codes]
            if is_one_each:
                self._assume(piece, _IN_ORDER, self._data.strings.texts[piece.keys(self._key)[rows[0]]])
        placed = [(row, *each) for row, own in enumerate(copies) for each in own]
        if [part for _, part, _ in placed] != parts:
            sources, new_parts, is_shared = map(np.array, zip(*placed, strict=True))
            piece.rows = piece.rows.pick(sources)
            piece.set_keys(self._field, new_parts)
            piece.rows.columns[_SHARED] = Column(is_shared)

    def rename(self, piece: Piece) -> None:
        strings, keys = self._data.strings, np.array(piece.keys(self._key))
        wholes, parts = np.zeros_like(keys), self._ids(piece, self._field)
        for id, rows in self._rows_by_key(piece).items():
            if len(known := self._parts.get(id, {})) < 2:
                continue
            for row in (each for each in rows if parts[each]):
                name, part = strings.texts[keys[row]], strings.texts[known[parts[row]][0]]
                wholes[row], keys[row] = keys[row], strings.code(f"{name} ({self._label.ru.lower()} {part})")
        if wholes.any():
            piece.set_keys(self._key, keys)
            piece.set_keys(UNSPLIT, wholes)

    def _assume(self, piece: Piece, text: Text, key: str = "") -> None:
        remark = Remark(piece.block.origin, text.format(field=quoted(self._label), key=quoted(key)))
        self._data.assumptions.append(remark)


def _are_row_numbers(piece: Piece, rows: list[int], parts: Array) -> bool:
    along = piece.rows.columns.get(piece.block.table.along or "")
    if along is None or not (parts.all() and len(set(parts.tolist())) == len(rows) > 1):
        return False
    return bool((np.diff(np.broadcast_to(along.values, piece.rows.size)[rows]) > 0).all())
