"""The "label: value" lines above a journal's readings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from grunt_rules.formats.page import Cell, Origin, letter
from grunt_rules.language.model import Kind, Table
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Binding, Block, Cells, RawColumn
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.user_map import Matcher
from grunt_rules.recognition.shapes.sheet import Sheet

_SPLITS = (
    r"(.+?)\s*[:=]\s*(.*)",
    r"(.*?(?:№|\bNo?\b\.?))\s*(.+)",
    r"(\D+?)[\s–—-]+?([-−]?\d.*)",
    r"(.+?)\s+[-–—]\s+(.+)",
    r"(.+)\s(\S+)",
)
_BETWEEN_FACTS = re.compile(
    r";|\n|,\s+(?=[^\W\d_]+\s[^,:=]*=|[XYХУ]\s*=)"
    r"|(?<![:=№\s])\s{2,}(?=[^\W\d_]{4})|(?<=[\d.м])\s+(?=[А-Я][а-я]{3,}\s|[XYХУ]\s*=)"
)
_ID_IN_TITLE = re.compile(r"([^\W\d_]+)[\s№–-]*(\d\S*)$")


@dataclass(frozen=True)
class Fact:
    binding: Binding
    value: Cell
    label: str
    row: int | None
    column: int | None
    is_inline: bool = True  # label and value are in one cell


def in_text(text: str, table: Table, matcher: Matcher) -> Iterator[tuple[Binding, str, str]]:
    """Each field that a line names, with its label and the value that follows it, if any."""
    for piece in _BETWEEN_FACTS.split(re.sub("_{2,}", " ", text)):
        piece = cell_values.as_text(piece)
        splits = [] if re.search(r"[:=]\s*\S", piece) else [(piece, "")]
        splits += [(found[1], found[2]) for each in _SPLITS if (found := re.fullmatch(each, piece))]
        for label, value in splits if 0 < len(piece) < 300 else []:
            if "=" in value and ":" in piece.partition("=")[0]:  # "Координаты точки: X = 1"
                label, _, value = (each.strip() for each in value.partition("="))
            if isinstance(binding := matcher.bind(Header((label,)), table), Binding) and not binding.band:
                value = re.sub(r"^(№|начало:?)\s*|\s*(\[|окончание).*", "", value).rstrip(" ,.")
                is_id = binding.field.name in table.identity and binding.field.type.kind is Kind.TEXT
                yield binding, label, re.sub(r"(?<=\d)\.?\s+[^\W\d_]{4}.*", "", value) if is_id else value
                break
        else:
            title = _ID_IN_TITLE.search(piece[-60:])
            named = matcher.bind(Header((title[1],)), table) if title and len(title[1]) > 2 else None
            if title and isinstance(named, Binding) and named.field.name == table.key and not named.is_loose:
                yield named, title[1], title[2]


def above(sheet: Sheet, rows: range, table: Table, columns: range | None = None) -> list[Fact]:
    found: dict[str, Fact] = {}
    units = sheet.matcher.book.units
    for row in rows:
        filled = list(sheet.filled(row, columns or range(sheet.width)).items())
        for index, (at, cell) in enumerate(filled):
            for binding, label, text in in_text(cell, table, sheet.matcher) if isinstance(cell, str) else []:
                rest = [
                    each
                    for each in filled[index + 1 : index + 4]
                    if str(each[1]).strip().lower() not in ("начало", "№")
                ]
                value: Cell = text
                if not text and rest and not _is_label(rest[0][1], table, sheet.matcher):
                    at, value = rest.pop(0)
                if rest and binding.field.type.kind is Kind.NUMBER and (unit := units.read(str(rest[0][1]))):
                    binding = (
                        replace(binding, unit=unit) if unit.dimension == binding.field.type.unit.dimension else binding
                    )
                if value != "" and not (binding.field.type.kind is Kind.NUMBER and units.read(str(value))):
                    found[binding.field.name] = Fact(binding, value, label, row, at, bool(text))
    return list(found.values())


def unmatched(sheet: Sheet, rows: range, columns: range, found: list[Fact]) -> list[str]:
    """The lines that look like "label: value" and name no field."""
    used = {each.row for each in found}
    lines = ([*map(cell_values.as_text, sheet.filled(row, columns).values())] for row in rows if row not in used)
    return [
        " ".join(each)[:80] for each in lines if len(each) > 1 or any(re.search(r"[:=]\s*\S", text) for text in each)
    ]


def _is_label(cell: Cell, table: Table, matcher: Matcher) -> bool:
    return (
        isinstance(cell, str)
        and len(cell) > 3
        and (
            cell.rstrip().endswith((":", "="))
            or any(not text or ":" in cell or "=" in cell for _, _, text in in_text(cell, table, matcher))
        )
    )


def as_block(sheet: Sheet, facts: list[Fact], table: Table, line: int) -> Block:
    origin = sheet.page.origin
    lines = [sheet.page.line(fact.row) for fact in facts if fact.row is not None]
    block = Block(table, origin, np.array([min(lines, default=line)]))
    for fact in facts:
        place = Origin(origin.file, origin.sheet, None if fact.column is None else letter(fact.column), fact.label)
        own_line = np.array([0 if fact.row is None else sheet.page.line(fact.row)])
        block.columns.append(RawColumn(fact.binding, Cells.of([fact.value]), place, own_line))
    return block
