"""Blocks from all files to one table of each kind, with readings linked to their points."""

from collections import Counter
from pathlib import PurePosixPath

import numpy as np

from grunt_rules.core.arrays import take
from grunt_rules.dataset import statements
from grunt_rules.dataset.columns import TableData, concatenate
from grunt_rules.dataset.conversion.calendars import date_orders
from grunt_rules.dataset.log_heads import merge_heads
from grunt_rules.dataset.pieces import Piece
from grunt_rules.dataset.restated import match_steps, merge_protocols
from grunt_rules.dataset.row_merging import merge_rows
from grunt_rules.dataset.splitting import prefer_own_facts, split
from grunt_rules.dataset.submission import Submission
from grunt_rules.formats.docx.captions import table_number
from grunt_rules.formats.page import Origin
from grunt_rules.language.model import SOURCE, RuleBook, Table
from grunt_rules.recognition.blocks import FILLED_DOWN, Block
from grunt_rules.recognition.remarks import BAD_CELL, ODDITY, Remark
from grunt_rules.text.bilingual import Text, abridged, quoted
from grunt_rules.text.morphology import same_id


def assemble(blocks: list[Block], book: RuleBook, data: Submission) -> None:
    orders = date_orders(blocks)
    pieces = [
        piece
        for block in blocks
        if len(block.lines)
        for piece in statements.convert(_without_repeats(block, data), book, data, orders.get(block.origin.file))
    ]
    data.readings += {id(piece.reading): piece.reading for piece in pieces}.values()
    for table in (each for each in book.tables.values() if not each.parent):
        own = [piece for piece in pieces if piece.block.table is table]
        children = [each for each in book.tables.values() if each.parent is table]
        if children or table.split_by:
            _link(table, own, [piece for piece in pieces if piece.block.table in children], data)
        elif heads := [each for each in own if each.block.heads_log]:
            listed = [each for each in own if not each.block.heads_log]
            parts = [each.rows for each in heads] + ([_joined(table, listed, data)] if listed else [])
            data.tables[table.name] = merge_heads(
                table, concatenate(parts), sum(each.rows.size for each in heads), data
            )
        elif own:
            own.sort(key=lambda each: bool(each.block.part))  # a summary's cells stand for those of a protocol
            protocols = {int(each.rows.columns[SOURCE].values) for each in own if each.block.part}
            data.tables[table.name] = merge_protocols(table, _joined(table, own, data), protocols, data)
    match_steps(book, data)


def _without_repeats(block: Block, data: Submission) -> Block:
    """A table beside the first that has the same samples and the same columns shows another state of them."""
    first = block.beside
    if first is None or not (repeated := block.measured & first.measured) or not _shares_keys(block, first):
        return block
    text = Text(
        "{fields}: повторяются в таблице справа; прочитана первая",
        "{fields}: repeated in a table to the right; the first was read",
    )
    for entry in filter(None, (each.entry for each in block.columns if each.binding.field.name in repeated)):
        entry.becomes("no_rule", text.format(fields=abridged(sorted(repeated))))
    block.columns = [each for each in block.columns if each.binding.field.name not in repeated]
    return block


def _shares_keys(block: Block, other: Block) -> bool:
    keys = [
        set(getattr(column.cells, "distinct", [])) if (column := each.column(each.table.key)) else set()
        for each in (block, other)
    ]
    return len(keys[0] & keys[1] - {""}) * 2 > len(keys[0])


def _joined(table: Table, pieces: list[Piece], data: Submission) -> TableData:
    """A table that adds other measurements to rows already read is joined to them by key."""
    rows = concatenate([piece.rows for piece in pieces])
    if len(pieces) < 2 or table.key is None:
        return rows
    targets = np.arange(rows.size)
    earlier: list[tuple[Piece, dict[tuple[str, int], int]]] = []
    start = 0
    for piece in pieces:
        seen = Counter[str]()
        own: dict[tuple[str, int], int] = {}
        for offset, code in enumerate(piece.keys(table.key).tolist()):
            if id := same_id(data.strings.texts[code]):
                seen[id] += 1
                own[id, seen[id]] = start + offset
        hosts = [
            (each, keys)
            for each, keys in earlier
            if len(each.block.measured & piece.block.measured) * 2 < max(len(piece.block.measured), 1)
        ]
        hosts = [each for each in hosts if each[0].block is piece.block.beside] or hosts
        known = {key: row for _, keys in hosts[::-1] for key, row in keys.items()}
        if (matched := own.keys() & known.keys()) and len(matched) * 2 >= min(len(own), len(known)):
            piece.reading.joined = True
            targets[[own[key] for key in matched]] = [targets[known[key]] for key in matched]
            for key in sorted(own.keys() - matched, key=own.__getitem__):
                text = Text(
                    "номера {key} нет в основной таблице; строка проверена отдельно",
                    "{key} is not in the main table; this row is checked on its own",
                )
                line = int(piece.block.lines[own[key] - start])
                origin = data.origins[piece.rows.columns[table.key].origin]
                data.problems.append(
                    Remark(
                        origin,
                        text.format(key=quoted(data.strings.texts[piece.keys(table.key)[own[key] - start]])),
                        line,
                        ODDITY,
                        table.name,
                    )
                )
        earlier.append((piece, own))
        start += piece.rows.size
    return merge_rows(table, rows, targets, data)


def _link(table: Table, parents: list[Piece], children: list[Piece], data: Submission) -> None:
    key = table.key
    assert key
    _name_points(key, parents, children, data)
    split(table, parents, children, data)
    _tell_apart(key, parents, children, data)
    # A point that only its readings mention still has a row, and a flat journal's facts go into it.
    stubs = [_stub(table, piece) for piece in children]
    rows = concatenate([piece.rows for piece in parents] + stubs)
    if not rows.size:
        return
    codes = np.broadcast_to(rows.columns[key].values, rows.size)
    first_row: dict[str, int] = {}
    targets = np.array(
        [first_row.setdefault(same_id(data.strings.texts[code]), row) for row, code in enumerate(codes.tolist())]
    )
    prefer_own_facts(table, rows, targets)
    data.tables[table.name] = merge_rows(table, rows, targets, data)
    parent_of_code = np.zeros(len(data.strings.texts), np.intp)
    parent_of_code[codes] = np.unique(targets, return_inverse=True)[1]
    for child in dict.fromkeys(piece.block.table for piece in children):
        readings = data.tables[child.name] = concatenate(
            [piece.rows for piece in children if piece.block.table is child]
        )
        readings.parent_rows = parent_of_code[readings.columns[key].values]
        readings.columns[key].values = np.asarray(data.tables[table.name].columns[key].values[readings.parent_rows])


def _default_name(origin: Origin) -> str:
    """A sheet may be named after its point; a document's table or page never is."""
    path, sheet = PurePosixPath(origin.file), origin.sheet or ""
    is_place = sheet.startswith("№") or table_number(origin.file, sheet) or path.suffix.lower() == ".pdf"
    return sheet if sheet and not is_place else path.stem


def _name_points(key: str, parents: list[Piece], children: list[Piece], data: Submission) -> None:
    for piece in children:
        codes = piece.keys(key)
        if not codes.any():
            own = [each for each in parents if each.family == piece.family]
            is_alone = (
                sum(each.family == piece.family and each.block.table is piece.block.table for each in children) == 1
            )
            named = (
                own[0].keys(key)[0]
                if sum(each.rows.size for each in own) == 1 and (is_alone or piece.block.journal)
                else 0
            )
            codes = np.full(piece.rows.size, named or data.strings.code(_default_name(piece.block.origin)))
        elif not codes.all():
            # A point is written once, on its first reading.
            named_rows = np.where(codes != 0, np.arange(len(codes)), np.flatnonzero(codes)[0])
            codes = codes[np.maximum.accumulate(named_rows)]
            data.assumptions.append(Remark(piece.block.origin, FILLED_DOWN))
        piece.set_keys(key, codes)
    for piece in parents:
        codes = np.array(piece.keys(key))
        mine = [code for each in children if each.family == piece.family for code in np.unique(each.keys(key)).tolist()]
        if not codes.any() and piece.rows.size == 1 and mine and (piece.block.journal or len(set(mine)) == 1):
            # Facts above a table of several points hold for each of them.
            piece.rows = concatenate([piece.rows] * len(set(mine)))
            codes = np.array(list(dict.fromkeys(mine)))
        for row in np.flatnonzero(codes == 0):
            line = int(take(piece.rows.line, row))
            codes[row] = data.strings.code(f"{_default_name(piece.block.origin)}:{line}")
            if children:
                text = Text(
                    "нет номера, поэтому строку не связать с отсчётами",
                    "it has no id, so no readings can be linked to it",
                )
                data.problems.append(Remark(piece.block.origin, text, line, BAD_CELL, piece.block.table.name))
        piece.set_keys(key, codes)


def _tell_apart(key: str, parents: list[Piece], children: list[Piece], data: Submission) -> None:
    """Two journals may each have a point 1."""
    owner: dict[tuple[Table, str], str] = {}
    for piece in children:
        for code in np.unique(piece.keys(key)).tolist():
            name, origin = data.strings.texts[code], piece.block.origin
            if owner.setdefault((piece.block.table, same_id(name)), piece.family) == piece.family:
                continue
            renamed = f"{name} ({' '.join(filter(None, [origin.file, origin.sheet]))})"
            while owner.setdefault((piece.block.table, same_id(renamed)), piece.family) != piece.family:
                renamed += "′"
            text = Text(
                "номер {name} уже встречался; здесь он назван {renamed}",
                "{name} has been used before; here it is called {renamed}",
            )
            data.assumptions.append(Remark(origin, text.format(name=quoted(name), renamed=quoted(renamed))))
            for each in (each for each in parents + children if each.family == piece.family):
                each.set_keys(key, np.where(each.keys(key) == code, data.strings.code(renamed), each.keys(key)))


def _stub(table: Table, piece: Piece) -> TableData:
    assert table.key
    lifted = {
        name: piece.rows.columns.pop(name)
        for name in list(piece.rows.columns)
        if name not in piece.block.table.quantities
    }
    columns = lifted | {name: piece.rows.columns[name] for name in (table.key, SOURCE)}
    values = np.column_stack(
        [np.broadcast_to(np.nan_to_num(each.values, nan=-1e300), piece.rows.size) for each in columns.values()]
    )
    rows = np.sort(np.unique(values if lifted else piece.keys(table.key), axis=0, return_index=True)[1])
    return TableData(piece.rows.size, columns, origin=piece.rows.origin, line=piece.rows.line).pick(rows)
