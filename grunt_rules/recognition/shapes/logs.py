"""Logs: stretches one under another, and the lines around them that describe their owner, such as a borehole."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Kind
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Binding, Block, Cells
from grunt_rules.recognition.fates import NO_RULE
from grunt_rules.recognition.pages import facts
from grunt_rules.recognition.pages.facts import Fact
from grunt_rules.recognition.pages.log_region import Ending, LogRegion, halves, without_note
from grunt_rules.recognition.plan import Body
from grunt_rules.recognition.remarks import Log
from grunt_rules.recognition.shapes.rows import RowTable

_WORDS = re.compile(r"[^\W\d_]{3}\s+[^\W\d_]{3}")


@dataclass
class _Part:
    """The rows of one owner under one header."""

    lines: list[Fact]
    owner: Cell = ""
    rows: list[int] = field(default_factory=list)


class Logs:
    """The logs of one file."""

    def __init__(self) -> None:
        self.last: Ending | None = None
        self._id_comes_first: bool | None = None  # among the lines above a log, as the first one shows

    def read(self, region: LogRegion, log: Log) -> tuple[list[Block], int]:
        """With the first row below the last stretch."""
        owners_columns, body = region.owners_columns(), region.plan.body
        region = replace(region, plan=region.plan.only(region.plan.choices.keys() - owners_columns.keys()))
        parts, below = _parts(region, body)
        heads = [block for part in parts for block in self._name(region, part)]
        if body.end == region.sheet.height and parts[-1].owner != "" and not region.key_among(below):
            heads += _head(region, parts[-1].owner, below)
        for part in parts if owners_columns else []:
            heads += _from_columns(region, part, owners_columns)
        owners = {row: part.owner for part in parts for row in part.rows}
        rows = [*owners] or body.rows
        body = replace(body, rows=rows, strays=[row for row in body.strays if row not in owners and row < rows[-1]])
        return [_stretches(region, body, owners, log), *heads], rows[-1] + 1

    def _name(self, region: LogRegion, part: _Part) -> list[Block]:
        """Settles whose rows these are, and gives what the lines above them say."""
        key, lines, heads = region.key_among(part.lines), part.lines, []
        if key and self._id_comes_first is None:
            self._id_comes_first = key.row == lines[0].row
        elif key and self._id_comes_first and self.last:
            # What stands before the id was written under the log before.
            earlier = [each for each in lines if each.row < key.row and each.binding.field is not key.binding.field]
            is_same_page = region.sheet.page.is_document or region.above.start > 0 or key.row > region.heading.top
            if is_same_page:
                heads, lines = _head(region, self.last.owner, earlier), [each for each in lines if each not in earlier]
        if part.owner == "":
            goes_on = bool(part.rows) and region.goes_on(self.last, part.rows[0])
            if not key and (head := region.head_before()):
                key, heads = head[0], _head(head[1], head[0].value, head[2])
            part.owner = key.value if key else region.owner_by_sheet()
            part.owner = part.owner or (self.last.owner if self.last and goes_on else "")
        depths = [depth for row in part.rows if (depth := region.depth(row)) is not None]
        self.last = Ending(part.owner, depths[-1]) if depths and part.owner != "" else None
        return heads + (_head(region, part.owner, lines) if part.owner != "" else [])


def _parts(region: LogRegion, body: Body) -> tuple[list[_Part], list[Fact]]:
    """The rows of each owner, and the lines that are left below the last."""
    sheet, key_at = region.sheet, region.column(region.logging.key)
    parts, lines = [_Part(region.lines_above())], list[Fact]()
    plain, apart = set(body.rows), {*body.filler, *body.statistics}
    for row in range(region.heading.data, body.end):
        filled, part = sheet.filled(row, region.columns), parts[-1]
        if not filled or row in apart:
            continue
        if found := _as_line(region, row):
            lines += found
            continue
        if _is_note(region, row):
            continue
        is_new = bool(region.key_among(lines))
        if not (row in plain or _is_missed(region, row, body, part.rows, is_new)):
            continue
        owner = "" if key_at is None else sheet.value(row, key_at)
        if part.rows and (is_new or owner not in ("", part.owner)):
            parts.append(part := _Part([]))
        part.lines += lines
        part.owner, lines = owner if owner != "" else part.owner, []
        part.rows.append(row)
    if key_at is not None and len(parts) > 1:
        parts[0].lines = [each for each in parts[0].lines if each.row >= region.heading.data]  # about no one owner
    return parts, lines


def _is_note(region: LogRegion, row: int) -> bool:
    """A sentence alone in a column of numbers is no mistyped number."""
    (at, cell), *others = region.sheet.filled(row, region.columns).items()
    return not others and at in region.columns_of(Kind.NUMBER) and bool(_WORDS.search(str(cell)))


def _is_missed(region: LogRegion, row: int, body: Body, earlier: list[int], is_new: bool) -> bool:
    """A row of the log that an ordinary table would not have: it has no id, or stands after a gap."""
    filled = region.sheet.filled(row, region.columns)
    is_next = row - 1 in (*earlier[-1:], region.heading.data - 1)
    if region.depth(row) is not None:
        is_within = bool(body.rows) and row < body.rows[-1]
        is_awaited = bool(earlier) and region.depth(earlier[-1]) is None  # its text stands above
        return is_awaited or (len(filled) > 1 and (is_new or is_next or is_within))
    is_at_margin = [*filled] == [region.columns.start]  # as a caption or a signature is
    is_text = filled.keys() <= {*region.columns_of(Kind.TEXT)} and not filled.keys().isdisjoint(_prose_columns(region))
    has_depth_below = (region.depth(each) is not None for each in range(row, body.end))
    return is_text and not is_at_margin and (is_next or any(has_depth_below))


def _prose_columns(region: LogRegion) -> list[int]:
    identity = region.plan.table.identity
    return [at for at in region.columns_of(Kind.TEXT) if region.plan.fields[at].field.name not in identity]


def _as_line(region: LogRegion, row: int) -> list[Fact]:
    """A row that opens with a label of the owner's is no stretch, even if its value falls under the depths."""
    first, found = min(region.sheet.filled(row, region.columns)), region.facts([row])
    opens_with_own_id = first == region.column(region.logging.key) and region.depth(row) is not None
    is_stretch = opens_with_own_id and all(each.is_inline for each in found if each.label_at == first)
    return found if any(each.label_at == first for each in found) and not is_stretch else []


def _head(region: LogRegion, owner: Cell, lines: list[Fact]) -> list[Block]:
    if not lines:
        return []
    logging, last = region.logging, {each.binding.field: each for each in lines}
    block = facts.as_block(region.sheet, [*last.values()], logging.owner, 1)
    region.sheet.fact_rows.update(each.row for each in lines)
    if not block.column(logging.key):
        block.add(logging.key, [owner])
    block.heads_log = True
    return [block]


def _from_columns(region: LogRegion, part: _Part, columns: dict[int, Binding]) -> list[Block]:
    """The first number in each of the owner's columns. A second, such as a deeper aquifer's level, has no field."""
    sheet = region.sheet
    block = Block(region.logging.owner, sheet.origin, sheet.lines(part.rows[:1]), heads_log=True)
    for at, binding in columns.items() if part.owner != "" else []:
        cells = {row: without_note(sheet.page.cell(row, at)) for row in part.rows}
        if rows := [row for row, cell in cells.items() if cell_values.is_number(cell)]:
            header = str(region.heading.headers[at])
            block.columns.append(sheet.raw(binding, [cells[rows[0]]], rows[:1], at, header))
            sheet.claim(((row, at) for row in rows if cells[row] == cells[rows[0]]), "read")
    sheet.claim(sheet.spots(part.rows, columns), "no_rule", NO_RULE).is_routine = True
    if not block.columns:
        return []
    block.add(region.logging.key, [part.owner])
    return [block]


def _stretches(region: LogRegion, body: Body, owners: dict[int, Cell], log: Log) -> Block:
    sheet, key = region.sheet, region.logging.key
    groups = _groups(region, body.rows, owners)
    own = replace(region.plan, body=replace(body, rows=[*groups], sections={}))
    block, _ = RowTable(sheet, own, log).read(range(0))
    kept = {*block.lines.tolist()}  # a row of a text file may have slipped
    groups = {row: rows for row, rows in groups.items() if sheet.page.line(row) in kept}
    for at in region.columns_of(Kind.TEXT):
        column = block.column(region.plan.fields[at].field.name)
        if column and column.binding.field.name != key and any(len(rows) > 1 for rows in groups.values()):
            column.cells = Cells.of(_joined([sheet.value(row, at) for row in rows]) for rows in groups.values())
    further = [row for row in body.rows if row not in groups]
    sheet.claim(sheet.spots(further, region.plan.fields), "read")
    sheet.claim(sheet.spots(further, own.choices), "no_rule", NO_RULE).is_routine = True
    names = [owners.get(row, "") for row in groups]
    if column := block.column(key):
        column.cells = Cells.of(names)
    elif any(each != "" for each in names):
        block.add(key, names)
    _split_intervals(region, block)
    return block


def _groups(region: LogRegion, rows: list[int], owners: dict[int, Cell]) -> dict[int, list[int]]:
    """Each row with a stretch's numbers, and all the rows that the stretch takes up.

    A log that is drawn to scale has its numbers at the foot of each stretch, and so none in its first row.
    """
    numeric, cells = region.columns_of(Kind.NUMBER), region.sheet.page.rows
    by_owner: dict[Cell, list[int]] = {}
    for row in rows:
        by_owner.setdefault(owners.get(row, ""), []).append(row)
    groups: dict[int, list[int]] = {}
    for own in by_owner.values():
        numbered = [row for row in own if any(at in cells[row] for at in numeric)] or own
        for row in own:
            is_at_foot = numbered[0] != own[0]
            index = np.searchsorted(numbered, row) if is_at_foot else np.searchsorted(numbered, row, "right") - 1
            groups.setdefault(numbered[min(int(index), len(numbered) - 1)], []).append(row)
    return dict(sorted(groups.items()))


def _joined(cells: list[Cell]) -> Cell:
    filled = [*dict.fromkeys(each for each in cells if each != "")]
    return filled[0] if len(filled) == 1 else " ".join(map(cell_values.as_text, filled))


def _split_intervals(region: LogRegion, block: Block) -> None:
    logging, ends = region.logging, block.column(region.logging.end)
    if not (ends and isinstance(ends.cells, Cells) and any(map(halves, ends.cells.distinct))):
        return
    pairs = [halves(cell) or ("", cell) for cell in ends.cells.distinct]
    starts, ends.cells = (Cells([pair[side] for pair in pairs], ends.cells.codes) for side in (0, 1))
    if not block.column(logging.start):
        binding = replace(ends.binding, field=block.table.fields[logging.start])
        block.columns.append(replace(ends, binding=binding, cells=starts))
