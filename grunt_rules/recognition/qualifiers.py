"""What a header says of its values besides their name: by which method they were found, or over what interval."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from grunt_rules.formats.page import Cell
from grunt_rules.language import terms
from grunt_rules.language.model import Quantity, Term, Terms
from grunt_rules.language.units import Units
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Binding, Block, Cells, RawColumn
from grunt_rules.recognition.headers.tokens import INTERVAL, words_of
from grunt_rules.text import morphology


def add(block: Block, units: Units, titles: Sequence[str] = ()) -> None:
    """Fills in each field that is declared `for` others, unless it has a column of its own."""
    for field in block.table.fields.values():
        assert field.entry
        sources = [column for name in field.entry.qualifies if (column := block.column(name))]
        if not sources or block.column(field.name):
            continue
        found = (_from(each, field, len(block.lines), units, titles) for each in sources)
        block.columns += [each for each in found if each][:1]


def _from(source: RawColumn, field: Quantity, size: int, units: Units, titles: Sequence[str]) -> RawColumn | None:
    assert field.entry and source.binding.field.entry
    header = source.origin.header
    if field.entry.takes_end and source.binding.field.entry.ranged:
        has_end = isinstance(source.cells, Cells) and any(_is_interval(each, units) for each in source.cells.distinct)
        return replace(source, binding=replace(source.binding, field=field), entry=None) if has_end else None
    cell = None
    if field.type.terms:
        named = (_term_in(text, field.type.terms) for text in (header, *reversed(titles)))
        cell = next((each.id for each in named if each), None)
    elif field.entry.ranged and (found := INTERVAL.search(header)):
        cell = f"{found['start']}-{found['end']} {found['unit'] if units.read(found['unit'] or '') else ''}".strip()
    if cell is None:
        return None
    return RawColumn(Binding(field), Cells([cell], np.zeros(size, np.intp)), source.origin, source.lines)


def _term_in(text: str, choices: Terms) -> Term | None:
    """The term that a text mentions anywhere, unless it mentions two."""
    words = _stems(text)
    found = [term for term in choices.by_id.values() if any(_stems(each) <= words for each in terms.spellings(term))]
    return found[0] if len(found) == 1 else None


def _stems(text: str) -> set[str]:
    return set(map(morphology.stem, words_of(text)))


def _is_interval(cell: Cell, units: Units) -> bool:
    number = cell_values.as_number(cell, units, may_be_interval=True)
    return bool(number and number.is_interval)
