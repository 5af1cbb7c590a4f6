"""The keys of a table that has only statistics. A cell may have a description after its key: "ИГЭ-2 Суглинок"."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product

from grunt_rules.formats.page import Cell
from grunt_rules.recognition import subject
from grunt_rules.recognition.binding import Bound
from grunt_rules.recognition.blocks import Binding, Block, Cells
from grunt_rules.recognition.cell_values import as_id, as_text
from grunt_rules.recognition.headers.statistics import Statistics
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.text.morphology import same_id

_MOSTLY = 0.8  # of a column's cells must be keys; the rest may be notes and signatures
_FEWEST_KEYS = 2
_DESCRIPTION = r"[\s.,:)–—-]+([^\W\d_]{3}.*)"
_AFTER_A_KEY = re.compile(_DESCRIPTION)
_AFTER_A_NUMBER = re.compile(rf"(\d+(?:\.\d+)?[^\W\d_]?){_DESCRIPTION}")
_CLAIMED_NAME = "claimed_name"


def find_key(sheet: Sheet, rows: range, columns: range, bound: Bound) -> None:
    """Cells such as "ИГЭ-1" and "ИГЭ-3" are keys, whatever stands over them."""
    table, statistics = bound.table, sheet.matcher.statistics(bound.table)
    if not (table.states and statistics and table.key) or table.key in bound.names:
        return
    first = min((min(filled) for row in rows if (filled := sheet.filled(row, columns))), default=None)
    if first is not None and _are_keys(sheet.values(rows, first), statistics):
        bound.columns[first] = Binding(table.quantities[table.key])


def _are_keys(cells: Sequence[Cell], statistics: Statistics) -> bool:
    """A description that comes again stands beside single values, not beside their statistics."""
    texts = [as_text(cell) for cell in cells if cell != ""]
    bare = sum(bool(statistics.key_in_text.fullmatch(each)) for each in texts)
    described = {found[0] for each in texts if (found := _after_key(each, statistics))}
    return bare + len(described) >= max(_FEWEST_KEYS, _MOSTLY * len(texts))


def without_descriptions(sheet: Sheet, bound: Bound, cells: dict[int, list[Cell]]) -> dict[int, list[Cell]]:
    if not (bound.table.states and (statistics := sheet.matcher.statistics(bound.table))):
        return cells
    keyed = (at for at, each in bound.columns.items() if each.field.name == bound.table.key)
    return cells | {at: [_parted(cell, statistics)[0] for cell in cells[at]] for at in keyed}


def _parted(cell: Cell, statistics: Statistics) -> tuple[Cell, str]:
    """A cell of the keys' column, as its key and its description."""
    text = as_text(cell)
    numbered = _AFTER_A_NUMBER.fullmatch(text)
    return _after_key(text, statistics) or ((numbered[1], numbered[2]) if numbered else (cell, ""))


def part_descriptions(sheet: Sheet, block: Block) -> None:
    table, statistics, keys = block.table, sheet.matcher.statistics(block.table), block.column(block.table.key)
    if not (table.states and statistics and keys and isinstance(keys.cells, Cells)):
        return
    pairs = [_parted(each, statistics) for each in keys.cells.distinct]
    keys.cells, names = (Cells([pair[side] for pair in pairs], keys.cells.codes) for side in (0, 1))
    if any(names.distinct) and _CLAIMED_NAME in table.fields and not block.column(_CLAIMED_NAME):
        block.columns.append(replace(keys, binding=Binding(table.fields[_CLAIMED_NAME]), cells=names))


def add_names(sheet: Sheet, block: Block, captions: Iterable[str], beside: Iterable[str] = ()) -> None:
    """From captions such as "ИГЭ-2. Суглинок", or from the texts beside the rows of a block's only key."""
    table, statistics, keys = block.table, sheet.matcher.statistics(block.table), block.column(block.table.key)
    lacks_names = _CLAIMED_NAME in table.fields and not block.column(_CLAIMED_NAME)
    if not (table.states and statistics and lacks_names and keys and isinstance(keys.cells, Cells)):
        return
    ids = [same_id(as_id(each)) for each in keys.cells.distinct]
    described = [*filter(None, (_after_key(each, statistics) for each in captions)), *product(ids[:1], beside)]
    names = {same_id(key): name for key, name in described if subject.has_name(name, sheet.matcher.book)}
    if not names.keys().isdisjoint(ids):
        block.add(_CLAIMED_NAME, (names.get(ids[code], "") for code in keys.cells.codes))


def _after_key(text: str, statistics: Statistics) -> tuple[str, str] | None:
    key = statistics.key_in_text.match(text)
    rest = _AFTER_A_KEY.fullmatch(text, key.end()) if key else None
    return (key[1], rest[1]) if key and rest and statistics.only_key(text) else None
