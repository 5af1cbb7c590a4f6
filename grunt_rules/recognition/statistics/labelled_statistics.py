"""A table that has only statistics, a labelled row for each. Turned on its side, it has a row for each property."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from grunt_rules.language.model import Quantity, Table
from grunt_rules.recognition.blocks import Binding, Block
from grunt_rules.recognition.cell_values import as_id, as_text, is_blank, is_number
from grunt_rules.recognition.headers.statistics import Statistics
from grunt_rules.recognition.pages.body import Body
from grunt_rules.recognition.pages.heading import Heading
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.spare_columns import NO_RULE
from grunt_rules.recognition.statistics import keys
from grunt_rules.recognition.statistics.summaries import other_source
from grunt_rules.text.bilingual import Text

_FEWEST_STATISTICS = 2
_EVIDENCE = Text("названия статистик и показателей", "the names of statistics and of properties")


@dataclass(frozen=True)
class _Line:
    row: int
    key: str
    statistic: Quantity | None
    texts: list[str]  # before its values


def read(sheet: Sheet, heading: Heading, columns: range, titles: Sequence[str]) -> tuple[list[Block], Body] | None:
    for table in (each for each in sheet.matcher.lexicon.tables if each.states):
        statistics = sheet.matcher.statistics(table)
        if statistics and not other_source(sheet, table, titles):
            found = _Reader(sheet, heading, columns, table, statistics).read(titles)
            if found:
                return found
    return None


class _Reader:
    def __init__(self, sheet: Sheet, heading: Heading, columns: range, table: Table, statistics: Statistics) -> None:
        self._sheet, self._heading, self._columns = sheet, heading, columns
        self._table, self._statistics, self._key_in = table, statistics, statistics.only_key
        bound = {at: sheet.matcher.bind(header, table) for at, header in heading.headers.items()}
        found = {at: each for at, each in bound.items() if isinstance(each, Binding)}
        self._properties = {at: each for at, each in found.items() if each.statistic and not each.names_statistic}
        self._key_at = next((at for at, each in found.items() if each.field.name == table.key), None)
        self._labels = range(columns.start, min(self._properties, default=0))

    def read(self, titles: Sequence[str]) -> tuple[list[Block], Body] | None:
        if not self._properties or self._has_ids_of_rows():
            return None
        lines = self._lines(next(filter(None, map(self._key_in, reversed(titles))), ""))
        named = [each for each in lines if each.statistic]
        if len({each.statistic for each in named}) < _FEWEST_STATISTICS or len(named) * 2 < len(lines):
            return None
        blocks = self._blocks(named, titles)
        if not blocks:
            return None
        sheet, rows = self._sheet, [each.row for each in lines]
        sheet.claim(sheet.spots(range(self._heading.top, self._heading.data), self._columns), "read")
        sheet.claim(sheet.spots(rows, self._labels), "read")
        sheet.claim(sheet.spots(rows, self._columns), "no_rule", NO_RULE)
        return blocks, Body(rows, end=rows[-1] + 1)

    def _has_ids_of_rows(self) -> bool:
        listed, headers = self._statistics.listed, self._heading.headers.values()
        found = (each for header in headers if isinstance(each := self._sheet.matcher.bind(header, listed), Binding))
        return any(each.field.name in {*listed.identity} - {self._table.key} and not each.is_loose for each in found)

    def _lines(self, key: str) -> list[_Line]:
        sheet, lines = self._sheet, list[_Line]()
        for row in range(self._heading.data, sheet.height):
            cells = {at: sheet.value(row, at) for at in self._labels}
            own = cells.pop(self._key_at, "") if self._key_at is not None else ""
            texts = [text for cell in cells.values() if (text := as_text(cell))]
            key = as_id(own) or self._key_in(" ".join(texts)) or key
            if not any(is_number(sheet.page.cell(row, at)) for at in self._properties):
                if lines and not self._key_in(" ".join(texts)):
                    break
                continue
            # A soil's name may stand before the label.
            labels = (" ".join(texts[start:]) for start in range(len(texts)))
            lines.append(_Line(row, key, next(filter(None, map(self._statistics.of_label, labels)), None), texts))
            if not lines[0].statistic:
                return []  # an ordinary table, whatever stands under it
        return lines

    def _blocks(self, lines: list[_Line], titles: Sequence[str]) -> list[Block]:
        sheet, blocks, taken = self._sheet, dict[str, Block](), set[tuple[object, ...]]()
        section = ""  # on its side, the table has a caption such as "ИГЭ-2" among its headers
        for at, header in self._heading.headers.items():
            section = self._key_in(" ".join(header.groups + header.own)) or section
            for line in lines if at in self._properties else ():
                cell, key = sheet.page.cell(line.row, at), section or line.key
                what = key, self._properties[at].field, line.statistic
                if key and not is_blank(cell) and what not in taken:
                    taken.add(what)
                    block = blocks.setdefault(
                        key, Block(self._table, sheet.origin, sheet.lines([line.row]), evidence=_EVIDENCE)
                    )
                    binding = replace(self._properties[at], statistic=line.statistic)
                    block.columns.append(sheet.raw(binding, [cell], [line.row], at, str(header)))
        for key, block in blocks.items():
            block.add(self._table.key or "", [key])
            beside = (text for line in lines if line.key == key for text in line.texts[:-1])
            keys.add_names(sheet, block, titles, beside)
        return [*blocks.values()]
