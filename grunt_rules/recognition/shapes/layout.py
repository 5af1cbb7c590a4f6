"""Goes through the pages of one file, and finds the tables on each."""

from dataclasses import dataclass, field
from pathlib import PurePosixPath

from grunt_rules.formats.page import Cell, Page
from grunt_rules.language.model import Table
from grunt_rules.recognition import binding, evidence
from grunt_rules.recognition.binding import Bound
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.headers.user_map import Matcher
from grunt_rules.recognition.remarks import Log, Remark
from grunt_rules.recognition.shapes import claimed_names, facts, leftovers
from grunt_rules.recognition.shapes.body import Body, find_body
from grunt_rules.recognition.shapes.continuation import Unfinished, heading_of_sequel
from grunt_rules.recognition.shapes.documents import read_document
from grunt_rules.recognition.shapes.heading import Heading, find_heading
from grunt_rules.recognition.shapes.journals import Journals
from grunt_rules.recognition.shapes.rows import RowTable
from grunt_rules.recognition.shapes.sheet import Sheet, Spot, is_text
from grunt_rules.recognition.shapes.strips import find_strips
from grunt_rules.text.bilingual import Text, abridged, quoted

_ROWS_WEIGHED = 200  # of a table, to tell which it is
_MISTITLED = Text(
    "столбцы таблицы нам знакомы, но по названию это {other}, и она не прочитана",
    "the table has columns that we know, but by its title it is {other}, and it was not read",
)
_SIDE_TABLE = Text(
    "таблица без номеров рядом с основной не прочитана: её строки не к чему отнести",
    "a table with no ids, next to the main one, was not read: there is nothing to link its rows to",
)


@dataclass(eq=False)
class _Page:
    sheet: Sheet
    named: Table | None
    blocks: list[Block] = field(default_factory=list)
    refusals: dict[int, Text] = field(default_factory=dict)  # by the row of a header, why its table was not taken
    header_numbers: list[Spot] = field(default_factory=list)  # in the headers of blank forms
    blank_form: list[str] = field(default_factory=list)  # the headers of one


class Layout:
    def __init__(self, matcher: Matcher, log: Log) -> None:
        self._matcher, self._log = matcher, log
        self._pages: list[_Page] = []
        self._journals = Journals()
        self._unfinished: Unfinished | None = None

    def read(self, page: Page) -> None:
        sheet, stem = Sheet(page, self._matcher), PurePosixPath(page.origin.file).stem
        named = binding.table_named(page.origin.sheet, self._matcher) or binding.table_named(stem, self._matcher)
        self._pages.append(current := _Page(sheet, named))
        earlier, self._unfinished = self._unfinished, None
        row = ceiling = 0
        if earlier and (heading := heading_of_sequel(sheet, earlier)):
            body = self._table(current, heading, sheet.columns, range(heading.top), earlier.titles)
            row, ceiling = (body.end, body.rows[-1] + 1) if body else (0, 0)
        while row < sheet.height:
            row, ceiling = self._tables_at(current, row, ceiling)

    def finish(self) -> list[Block]:
        """Gives every cell that is left its fate."""
        has_points = {block.table for page in self._pages for block in page.blocks}
        for page in (each for each in self._pages if not each.blocks):
            page.blocks += filter(None, [read_document(page.sheet, has_points)])
        barren = {number: each for number, each in enumerate(self._pages) if not each.blocks}
        self._journals.add_title_pages({number: each.sheet for number, each in barren.items() if not each.blank_form})
        for page in barren.values():
            self._read_as_one_row(page)
        blocks = _without_scratch([block for page in self._pages for block in page.blocks])
        for page in self._pages:
            sheet = page.sheet
            sheet.claim(page.header_numbers, "not_data", Text("заголовки", "headers")).is_routine = True
            leftovers.settle(sheet, page.refusals)
            if all(each.fate == "not_data" for each in sheet.entries) and sheet.entries:
                form = Text("незаполненный бланк: ", "a blank form: ") + abridged(map(quoted, page.blank_form), 5)
                last = sheet.entries[-1]
                last.why, last.is_routine = form if page.blank_form else last.why, False
            self._log.ledger += sheet.entries
            self._log.assumptions += [Remark(sheet.origin, each) for each in sheet.page.assumed if page.blocks]
        return self._journals.without_empty(blocks)

    def _tables_at(self, page: _Page, row: int, ceiling: int) -> tuple[int, int]:
        """Reads the tables whose header is in this row. Gives the row to go on from, and the first below the data."""
        sheet = page.sheet
        is_single_column = page.named and not page.blocks and sheet.width == 1 and sheet.captions(row, sheet.columns)
        if not (is_single_column or sheet.opens_header(row, sheet.columns)):
            return row + 1, ceiling
        bodies, first = [], len(page.blocks)
        for columns in find_strips(sheet, row, ceiling):
            heading = find_heading(sheet, row, ceiling, columns)
            if heading and (body := self._table(page, heading, columns, range(ceiling, heading.top))):
                bodies.append(body)
        tables = [each for each in page.blocks[first:] if each.evidence]
        for block in (each for each in tables[1:] if each.table is tables[0].table):
            block.beside = tables[0]
        return (bodies[0].end, bodies[0].rows[-1] + 1) if bodies else (row + 1, ceiling)

    def _table(
        self, page: _Page, heading: Heading, columns: range, above: range, titles: list[str] | None = None
    ) -> Body | None:
        sheet = page.sheet
        titles = titles or sheet.titles(above)
        if heading.top < heading.data and not any(sheet.spots(range(heading.top, heading.data), columns)):
            return None  # it was read from an earlier row, beside a longer table

        def sample(bound: Bound) -> dict[int, list[Cell]]:
            claimed_names.find(sheet, heading, columns, bound)
            rows = find_body(sheet, heading.data, columns, bound, _ROWS_WEIGHED).rows
            return {at: sheet.values(rows, at) for at in bound.columns}

        choice = evidence.choose(evidence.Region(heading.headers, sample, titles, page.named), self._matcher)
        if choice.tied:
            page.refusals[heading.top] = evidence.undecided(choice.tied)
        if choice.is_mistitled:
            page.refusals[heading.top] = _MISTITLED.format(other=evidence.other_table(titles, self._matcher.book))
        if choice.is_blank_form:
            header = sheet.spots(range(heading.top, heading.data), columns)
            page.header_numbers += [each for each in header if not is_text(sheet.page.cell(*each))]
            page.blank_form = page.blank_form or [str(each)[:40] for each in heading.headers.values()]
        if choice.winner is None:
            return None
        bound = choice.winner.bound
        if _is_side_table(bound, page.blocks):
            page.refusals[heading.top] = _SIDE_TABLE
            return None
        body = find_body(sheet, heading.data, columns, bound)
        self._log.titles += titles[1:] + [text for header in heading.headers.values() for text in header.own]
        block = RowTable(sheet, heading, columns, bound, body, self._log).read(above)
        block.evidence = choice.winner.explanation
        if bound.table.parent:
            page.blocks += self._journals.add(sheet, len(self._pages) - 1, block, above.start, heading, columns)
        page.blocks.append(block)
        self._unfinished = Unfinished(heading, sheet.width, titles) if columns == sheet.columns else None
        return body

    @staticmethod
    def _read_as_one_row(page: _Page) -> None:
        """A sheet that is named after a table may give its one row as "label: value" lines."""
        sheet = page.sheet
        if page.named and not (page.blank_form or sheet.entries):
            found = facts.above(sheet, range(min(sheet.height, _ROWS_WEIGHED)), page.named)
            is_one_row = len(found) > 1 and all(len(sheet.page.rows[each.row]) <= 3 for each in found)
            page.blocks += [facts.as_block(sheet, found, page.named, 1)] if is_one_row else []


def _is_side_table(bound: Bound, earlier: list[Block]) -> bool:
    """Below or beside a table of the same kind, with some of its columns and none of its ids."""
    main = next((each for each in earlier if each.table is bound.table), None)
    key = bound.table.key
    return bool(main and key and key not in bound.names and not main.measured <= bound.names)


def _without_scratch(blocks: list[Block]) -> list[Block]:
    """Beside proper tables, bare columns of numbers are someone's data for a chart."""
    proper = [each for each in blocks if not each.table.key or any(map(each.column, each.table.identity))]
    tables = {each.table for each in proper}
    scratch = [each for each in blocks if each not in proper and not each.journal and each.table in tables]
    for entry in filter(None, (column.entry for block in scratch for column in block.columns)):
        entry.becomes("unread", _SIDE_TABLE)
    return [each for each in blocks if each not in scratch]
