"""Grain sizes headed by single sieves, "10 | 5 | 2 | 1", rather than by ranges."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from grunt_rules.formats.page import Cell
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Block, Cells, RawColumn
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.pages.heading import sieve_sizes
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.text.bilingual import NOTHING, Text

_WHOLE = 100.0  # per cent
_OVER_THE_WHOLE = 105.0  # shares that add up to more cannot be the residues of single sieves


def as_ranges(headers: dict[int, Header], sheet: Sheet) -> dict[int, Header]:
    """The headers with each sieve as the range that it retains."""
    bare = {at: _with_unit_above(each, sheet) for at, each in headers.items() if each.own}
    found = sieve_sizes({at: each.own[-1] for at, each in bare.items()}, sheet)
    first = bare[min(found)] if found else None
    if first is None or not any(map(sheet.matcher.heads_sizes, (*first.groups, *first.own))):
        return headers
    ranges = [f">{max(found.values()):g}", *(f"{high:g}-{low:g}" for high, low in pairwise(found.values()))]
    groups = (*first.groups, *first.own[:-1])
    changed = {
        at: Header((text,), groups, headers[at].letter, is_sieve=True) for at, text in zip(found, ranges, strict=True)
    }
    pan = bare.get(max(found) + 1)
    if pan and pan.groups == first.groups and first.groups:
        changed[max(found) + 1] = replace(pan, own=(f"<{min(found.values()):g}",))
    return headers | changed


def _with_unit_above(header: Header, sheet: Sheet) -> Header:
    """A row of units may stand under the sizes."""
    if len(header.own) > 1 and sheet.matcher.book.units.read(header.own[-1]):
        return replace(header, own=(header.own[-1], *header.own[:-1]))
    return header


def settle(block: Block, headers: Iterable[Header], sheet: Sheet) -> Text:
    """Turns the sieves' columns into shares of their ranges, and says what they were taken for."""
    letters = {each.letter for each in headers if each.is_sieve}
    columns = [each for each in block.columns if each.origin.column in letters and each.binding.band]
    if not columns:
        return NOTHING
    rows = list(zip(*(_numbers(each, sheet) for each in columns), strict=True))
    whole = [[each for each in row if each is not None] for row in rows]
    is_total = any(sum(each) > _OVER_THE_WHOLE for each in whole)
    is_passing = is_total and all(each == sorted(each, reverse=True) for each in whole)
    is_cumulative = is_total and all(each == sorted(each) for each in whole)
    shares = [_shares(row, is_passing, is_cumulative) for row in rows]
    if is_passing or is_cumulative:
        for index, column in enumerate(columns):
            own = zip(shares, _cells(column), rows, strict=True)
            column.cells = Cells.of(cell if row[index] is None else share[index] for share, cell, row in own)
    last = columns[-1]
    assert last.binding.band
    pan = (0.0, last.binding.band[0])
    given = next((each for each in block.columns if each.binding.band == pan), None)
    if given is None or is_passing or is_cumulative:
        rest: list[Cell] = [max(round(_WHOLE - sum(each), 6), 0.0) if any(each) else "" for each in shares]
        block.columns = [each for each in block.columns if each is not given]
        block.columns.append(replace(last, binding=replace(last.binding, band=pan), cells=Cells.of(rest)))
    kind = Text("частные остатки", "the residues on each sieve")
    if is_passing or is_cumulative:
        kind = (
            Text("проходы", "what passes each sieve") if is_passing else Text("полные остатки", "cumulative residues")
        )
    return Text("значения под размерами сит прочитаны как ", "the values under the sieves are read as ") + kind


def _cells(column: RawColumn) -> list[Cell]:
    assert isinstance(column.cells, Cells)
    return [column.cells.distinct[code] for code in column.cells.codes]


def _numbers(column: RawColumn, sheet: Sheet) -> list[float | None]:
    found = (cell_values.as_number(each, sheet.matcher.book.units) for each in _cells(column))
    return [each.value if each else None for each in found]


def _shares(row: tuple[float | None, ...], is_passing: bool, is_cumulative: bool) -> list[float]:
    shares, coarser = [], 0.0
    for value in row:
        total = (
            coarser if value is None else _WHOLE - value if is_passing else value if is_cumulative else coarser + value
        )
        shares.append(round(total - coarser, 6))
        coarser = total
    return shares
