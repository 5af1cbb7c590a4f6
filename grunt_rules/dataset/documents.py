"""Facts from a document that names no point go to every point that lacks them."""

from dataclasses import replace

import numpy as np

from grunt_rules.core.arrays import take
from grunt_rules.core.function import Array, is_unknown
from grunt_rules.dataset.columns import Column, TableData, scatter
from grunt_rules.dataset.conversion.converter import Converter
from grunt_rules.dataset.submission import Submission
from grunt_rules.language.model import RuleBook
from grunt_rules.recognition.blocks import Block, RawColumn
from grunt_rules.text.bilingual import NOTHING, Text

_NO_POINTS = Text(
    "в материалах нет точек, к которым относится этот документ",
    "the files have no points that this document could be about",
)
_RIVAL = Text(
    "таких документов несколько, и они расходятся; укажите в каждом номер точки",
    "there are several such documents, and they differ; name the point in each",
)


def spread(documents: list[Block], book: RuleBook, data: Submission) -> None:
    """One that lies in a journal's own file comes first."""
    for block in sorted(documents, key=lambda each: not each.holds_for):
        rows = data.tables.get(block.table.name)
        doubts = {id(raw): _NO_POINTS if rows is None else _doubt(raw, block, documents) for raw in block.columns}
        for raw in block.columns:
            if raw.entry and doubts[id(raw)]:
                raw.entry.becomes("unread", doubts[id(raw)])
        usable = replace(block, columns=[each for each in block.columns if not doubts[id(each)]])
        if rows is None or not usable.columns:
            continue
        facts, reading = Converter(usable, book, data).convert()
        data.readings.append(reading)
        files = take(np.array([each.file for each in data.origins]), rows.origin)
        chosen = np.broadcast_to((files == block.holds_for) | (not block.holds_for), rows.size)
        for name in facts.columns.keys() & block.table.fields.keys():
            fill(rows, name, chosen, facts.columns[name].pick(0))


def fill(rows: TableData, field: str, chosen: Array, value: Column) -> Array:
    """Gives the value to those of the chosen rows that have none, and returns the others."""
    old = rows.columns.get(field)
    kept = chosen & (~is_unknown(old.values) | old.faulty | (old.side != 0)) if old else np.zeros(rows.size, bool)
    pieces: list[tuple[Array | slice, Column]] = [(slice(None), old)] if old else []
    rows.columns[field] = scatter([*pieces, (chosen & ~kept, value)], rows.size)
    return kept


def _doubt(raw: RawColumn, block: Block, documents: list[Block]) -> Text:
    rivals = (
        each.column(raw.binding.field.name)
        for each in documents
        if (each.table, each.holds_for) == (block.table, block.holds_for)
    )
    values = {tuple(getattr(each.cells, "distinct", ())) for each in rivals if each}
    return _RIVAL if len(values) > 1 else NOTHING
