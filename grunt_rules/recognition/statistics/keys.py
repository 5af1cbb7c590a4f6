"""The keys of a table that has only statistics. A cell may have a description after its key: "ИГЭ-2 Суглинок"."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from grunt_rules.formats.page import Cell
from grunt_rules.recognition import words
from grunt_rules.recognition.blocks import Binding, Block, Cells
from grunt_rules.recognition.cell_values import as_id, as_text
from grunt_rules.recognition.headers.statistics import Statistics
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.plan import Plan
from grunt_rules.text.morphology import same_id

_MOSTLY = 0.8  # of a column's cells must be keys; the rest may be notes and signatures
_FEWEST_KEYS = 2
_DESCRIPTION = r"[\s.,:)–—-]+([^\W\d_]{3}.*)"
_AFTER_A_KEY = re.compile(_DESCRIPTION)
_AFTER_A_NUMBER = re.compile(rf"(\d+(?:\.\d+)?[^\W\d_]?){_DESCRIPTION}")


def are_keys(cells: Sequence[Cell], statistics: Statistics) -> bool:
    """A description that comes again stands beside single values, not beside their statistics."""
    texts = [as_text(cell) for cell in cells if cell != ""]
    bare = sum(bool(statistics.key_in_text.fullmatch(each)) for each in texts)
    described = {found[0] for each in texts if (found := after_key(each, statistics))}
    return bare + len(described) >= max(_FEWEST_KEYS, _MOSTLY * len(texts))


def without_descriptions(sheet: Sheet, plan: Plan) -> Plan:
    at, statistics = plan.column(plan.table.key), sheet.matcher.statistics(plan.table)
    if not (plan.table.states and statistics) or at is None:
        return plan
    cells = [parted(cell, statistics)[0] for cell in plan.choices[at].cells]
    return replace(plan, choices=plan.choices | {at: replace(plan.choices[at], cells=cells)})


def parted(cell: Cell, statistics: Statistics) -> tuple[Cell, str]:
    """A cell of the keys' column, as its key and its description."""
    text = as_text(cell)
    numbered = _AFTER_A_NUMBER.fullmatch(text)
    return after_key(text, statistics) or ((numbered[1], numbered[2]) if numbered else (cell, ""))


def part_descriptions(sheet: Sheet, block: Block) -> None:
    table, statistics, keys = block.table, sheet.matcher.statistics(block.table), block.column(block.table.key)
    if not (table.states and statistics and keys and isinstance(keys.cells, Cells)):
        return
    pairs = [parted(each, statistics) for each in keys.cells.distinct]
    keys.cells, names = (Cells([pair[side] for pair in pairs], keys.cells.codes) for side in (0, 1))
    if any(names.distinct) and table.claimed and not block.column(table.claimed.name):
        block.columns.append(replace(keys, binding=Binding(table.claimed), cells=names))


def add_names(sheet: Sheet, block: Block, captions: Iterable[str]) -> None:
    """From captions such as "ИГЭ-2. Суглинок"."""
    table, statistics, keys = block.table, sheet.matcher.statistics(block.table), block.column(block.table.key)
    if not (table.states and statistics and table.claimed and keys and isinstance(keys.cells, Cells)):
        return
    ids = [same_id(as_id(each)) for each in keys.cells.distinct]
    described = filter(None, (after_key(each, statistics) for each in captions))
    names = {same_id(key): name for key, name in described if words.has_name(name, sheet.matcher.book)}
    if not (names.keys().isdisjoint(ids) or block.column(table.claimed.name)):
        block.add(table.claimed.name, (names.get(ids[code], "") for code in keys.cells.codes))


def after_key(text: str, statistics: Statistics) -> tuple[str, str] | None:
    key = statistics.key_in_text.match(text)
    rest = _AFTER_A_KEY.fullmatch(text, key.end()) if key else None
    return (key[1], rest[1]) if key and rest and statistics.only_key(text) else None
