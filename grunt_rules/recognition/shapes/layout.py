"""Finds the tables on a sheet."""

from itertools import accumulate, islice, pairwise
from pathlib import PurePosixPath

import numpy as np

from grunt_rules.formats.page import Cell, Origin, letter
from grunt_rules.language.model import Kind, Table
from grunt_rules.recognition import binding, cell_values
from grunt_rules.recognition.binding import Bound
from grunt_rules.recognition.blocks import FILLED_DOWN, Block, Cells, RawColumn
from grunt_rules.recognition.remarks import BAD_CELL, DOUBT, ColumnReading, Log, Remark
from grunt_rules.recognition.shapes import claimed_names, facts
from grunt_rules.recognition.shapes.body import Body, find_body
from grunt_rules.recognition.shapes.sheet import Heading, Sheet
from grunt_rules.text.bilingual import Text, abridged, quoted, spans

SIDE_TABLE = Text("вспомогательная таблица без номеров", "a side table with no ids")


class Layout:
    def __init__(self, sheet: Sheet, log: Log) -> None:
        self._sheet, self._log, self._origin = sheet, log, sheet.page.origin
        stem = PurePosixPath(self._origin.file).stem
        self.named = binding.table_named(self._origin.sheet, sheet.matcher) or binding.table_named(stem, sheet.matcher)
        self.blocks: list[Block] = []
        self.has_empty_form = False
        self._journal: Block | None = None

    def read(self) -> None:
        sheet, row, ceiling = self._sheet, 0, 0
        while row < sheet.height:
            is_plain_start = self.named and not self.blocks and sheet.width == 1 and sheet.captions(row, range(1))
            if not is_plain_start and not sheet.opens_header(row, range(sheet.width)):
                row += 1
                continue
            first, resume, top = None, row + 1, ceiling
            for columns in self._strips(row, top):
                heading = sheet.heading(row, top, columns)
                found = heading and self._table(heading, columns, range(top, heading.top), first)
                if found and first is None:
                    first, body = found
                    ceiling, resume = body.rows[-1] + 1, body.end
            row = resume

    def _strips(self, anchor: int, ceiling: int) -> list[range]:
        """A column that looks like the start of another table is not, if it is a field of its own in the whole row."""
        sheet = self._sheet
        strips = sheet.strips(anchor)
        headings = [sheet.heading(anchor, ceiling, each) for each in strips] if len(strips) > 1 else []
        if len({each and each.data for each in headings}) != 1:
            return strips
        headers = {at: header for each in headings if each for at, header in each.headers.items()}
        starts = [each.start for each in strips]
        for bound in binding.recognise(headers, sheet.matcher, [])[:1]:
            starts = [at for at in starts if not at or at not in bound.columns or at in bound.twinned]
        return [range(start, stop) for start, stop in pairwise([*starts, sheet.width])]

    def _titles(self, rows: range) -> list[str]:
        sheet = self._sheet
        return [
            cell
            for row in rows[-30:]
            for cell in sheet.filled(row, range(sheet.width)).values()
            if isinstance(cell, str)
        ]

    def _table(self, heading: Heading, columns: range, above: range, beside: Block | None) -> tuple[Block, Body] | None:
        sheet, titles = self._sheet, self._titles(above)
        candidates = binding.recognise(
            heading.headers, sheet.matcher, [*titles, self._origin.file, self._origin.sheet or ""]
        )
        if self.named:
            by_name = binding.bind(heading.headers, self.named, sheet.matcher)
            if by_name.columns and all(len(by_name.columns) >= len(each.columns) for each in candidates):
                candidates = [by_name]
        if not candidates:
            if beside:
                self._pass_over(heading, columns, Text("таблица не распознана", "the table was not recognised"))
            return None
        bound = candidates[0]
        table = bound.table
        earlier = next((each for each in self.blocks if each.table is table), None)
        if earlier and table.key and table.key not in bound.names and not earlier.measured <= bound.names:
            self._pass_over(heading, columns, SIDE_TABLE)
            return None
        claimed_names.find(sheet, heading, columns, bound)
        body = find_body(sheet, heading.data, columns, bound.table, bound.columns)
        if not body.rows:
            self.has_empty_form = True
            return None
        if len(candidates) > 1:
            problem = Text(
                "неясно, какая это таблица: {names}; назовите лист или файл её именем",
                "it is not clear which table this is: {names}; name the sheet or the file after it",
            ).format(names=", ".join(each.table.name for each in candidates))
            self._log.problems.append(Remark(self._origin, problem, sheet.page.line(heading.top), DOUBT))
            return None
        self._log.titles += titles + [text for header in heading.headers.values() for text in header.own]
        block = self._block(heading, bound, body, above)
        block.beside = beside if beside and beside.table is table else None
        if table.parent:
            self._attach_facts(block, table.parent, above.start, heading, columns)
        else:
            self._add_common_ids(block, above)
        self.blocks.append(block)
        if body.skipped:
            text = Text(
                "строки {lines} — не данные: итоги, подписи или расчёты",
                "rows {lines} are not data: totals, captions or scratch",
            )
            self._log.passed_over.append(
                Remark(self._origin, text.format(lines=spans(map(sheet.page.line, body.skipped))))
            )
        return block, body

    def _pass_over(self, heading: Heading, columns: range, why: Text) -> None:
        at = min(heading.headers, default=columns.start)
        place = Origin(self._origin.file, self._origin.sheet, letter(at))
        self._log.passed_over.append(Remark(place, why, self._sheet.page.line(heading.top)))

    def _block(self, heading: Heading, bound: Bound, body: Body, above: range) -> Block:
        sheet, table = self._sheet, bound.table
        rows = self._without_ragged(heading, body.rows, table)
        block = Block(table, self._origin, np.array([sheet.page.line(row) for row in rows], np.int32))
        block.unread = bound.unread(heading.headers, sheet.matcher)
        self._log.overruled |= sheet.matcher.overruled(heading.headers.values(), table)
        for at, each in sorted(bound.columns.items()):
            origin = Origin(self._origin.file, self._origin.sheet, letter(at), str(heading.headers[at]))
            values = list(cell_values.without_dittos(sheet.value(row, at) for row in rows))
            if more := bound.continued.get(at):
                values = [
                    claimed_names.joined([cell, *(sheet.value(row, other) for other in more)])
                    for cell, row in zip(values, rows, strict=True)
                ]
            if each.is_loose and each.field.name == table.key and not table.parent and values.count(1) > 1:
                why = Text("нумерация строк начинается заново", "the rows' numbering starts over")
                block.unread.append(ColumnReading(letter(at), origin.header, None, comment=why))
                continue
            if each.field.name in table.described_by[:1] and _is_written_once(values):
                values = list(accumulate(values, _or_above))
                self._log.assumptions.append(Remark(origin, FILLED_DOWN))
            block.columns.append(RawColumn(each, Cells.of(values), origin))
        self._add_section_ids(block, bound, body, rows, above)
        return block

    def _add_section_ids(self, block: Block, bound: Bound, body: Body, rows: list[int], above: range) -> None:
        """A caption across the table, such as "Borehole 2", names the rows below it."""
        sheet, table = self._sheet, block.table
        named: dict[str, dict[int, Cell]] = {}
        for row, text in body.sections.items():
            for each, _, value in islice(facts.in_text(text, table, sheet.matcher), 1):
                if value:
                    named.setdefault(each.field.name, {})[row] = value
        for name in table.identity[:-1] + table.described_by[-1:]:
            if name not in named or name in (*bound.names, table.along, table.key) or block.column(name):
                continue
            stated = (each.value for each in facts.above(sheet, above, table) if each.binding.field.name == name)
            current: Cell = next(stated, "")
            column = {row: (current := named[name].get(row, current)) for row in sorted([*named[name], *rows])}
            block.add(name, (column[row] for row in rows))

    def _without_ragged(self, heading: Heading, rows: list[int], table: Table) -> list[int]:
        """In a text file, a row with more cells than the header has slipped, and none of its cells can be trusted."""
        page = self._sheet.page
        if not page.widths:
            return rows
        width = max(page.widths[heading.top : heading.data])
        ragged = {row for row in rows if max(page.rows[row]) >= width}
        problem = Text(
            "в строке больше ячеек, чем в заголовке, и она не прочитана; "
            "возможно, запятая служит и разделителем, и десятичным знаком",
            "this row has more cells than the header and was not read; "
            "a comma may be both the separator and the decimal mark",
        )
        self._log.problems += [
            Remark(self._origin, problem, page.line(row), BAD_CELL, table.name) for row in sorted(ragged)
        ]
        return [row for row in rows if row not in ragged]

    def _add_common_ids(self, block: Block, above: range) -> None:
        """A borehole named above a table holds for all its rows; a sample's number or depth, for a single row."""
        table = block.table
        for fact in facts.above(self._sheet, above, table):
            field = fact.binding.field
            is_shared = field.name in table.described_by and field.type.kind is Kind.TEXT
            if (
                field.name in table.identity
                and not block.column(field.name)
                and not fact.binding.is_loose
                and (is_shared or len(block.lines) == 1)
            ):
                block.columns.append(RawColumn(fact.binding, Cells.of([fact.value] * len(block.lines)), self._origin))

    def _attach_facts(self, block: Block, parent: Table, start: int, heading: Heading, columns: range) -> None:
        """The lines above a journal's readings describe its point. A page without them goes on with the last point."""
        found = [
            each
            for each in facts.above(self._sheet, range(start, heading.data), parent, columns)
            if each.row is None or each.row < heading.top or (each.binding.field.name == parent.key and each.is_inline)
        ]
        if unread := facts.unmatched(self._sheet, range(max(start, heading.top - 60), heading.top), columns, found):
            text = Text("не распознаны строки над таблицей: ", "lines above the table that were not recognised: ")
            self._log.passed_over.append(Remark(self._origin, text + abridged(list(map(quoted, unread)), 20)))
        if block.column(parent.key):
            found = [each for each in found if each.binding.field.name != parent.key]
        earlier = next((each for each in self.blocks[::-1] if each.table is block.table), None)
        is_new = any(each.binding.field.name == parent.key for each in found) or (
            earlier and not block.column(parent.key) and self._starts_over(earlier, block)
        )
        if is_new or (found and (self._journal is None or self._journal.table is not parent)):
            self._journal = facts.as_block(self._sheet, found, parent, int(block.lines[0]) if len(block.lines) else 1)
            self._journal.journal = f"{self._origin.file}\n{self._origin.sheet}\n{len(self.blocks)}"
            self.blocks.append(self._journal)
        if self._journal and self._journal.table is parent:
            block.journal = self._journal.journal

    def _starts_over(self, earlier: Block, block: Block) -> bool:
        """Whether the depths begin again, as they do for another point."""
        ends = []
        for each, at in ((earlier, -1), (block, 0)):
            column = each.column(each.table.along)
            if not (column and isinstance(column.cells, Cells) and len(each.lines)):
                return False
            ends.append(
                cell_values.as_number(column.cells.distinct[column.cells.codes[at]], self._sheet.matcher.book.units)
            )
        return bool(ends[0] and ends[1] and ends[1].value < ends[0].value)


def _or_above(above: Cell, cell: Cell) -> Cell:
    return above if cell == "" else cell


def _is_written_once(ids: list[Cell]) -> bool:
    """As a borehole is, against the first of its samples."""
    written = [each for each in ids if each != ""]
    return bool(ids) and ids[0] != "" and len(set(written)) == len(written) < len(ids)
