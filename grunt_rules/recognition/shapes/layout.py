"""Goes through the pages of one file, and tries each shape on each."""

from itertools import chain
from pathlib import PurePosixPath

from grunt_rules.formats.opening import ForeignFormatError, may_be_prose
from grunt_rules.formats.page import Page
from grunt_rules.recognition import binding, qualifiers
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.headers.user_map import Matcher
from grunt_rules.recognition.pages import facts, leftovers
from grunt_rules.recognition.pages.body import Body
from grunt_rules.recognition.pages.heading import Heading, find_heading
from grunt_rules.recognition.pages.sheet import MOST_CELLS_IN_A_LINE, Sheet
from grunt_rules.recognition.pages.strips import find_strips
from grunt_rules.recognition.remarks import Log, Remark
from grunt_rules.recognition.shapes.continuation import Unfinished, heading_of_sequel
from grunt_rules.recognition.shapes.documents import read_document
from grunt_rules.recognition.shapes.journals import Journals
from grunt_rules.recognition.shapes.logs import Logs
from grunt_rules.recognition.shapes.protocols import find_protocols, read_protocols
from grunt_rules.recognition.shapes.regions import ROWS_WEIGHED, SIDE_TABLE, PageState, RegionReader
from grunt_rules.recognition.shapes.steps import attach_steps
from grunt_rules.recognition.shapes.turned import find_turned, find_turned_steps
from grunt_rules.text.bilingual import Text, abridged, quoted


class Layout:
    def __init__(self, matcher: Matcher, log: Log) -> None:
        self._matcher, self._log = matcher, log
        self._pages: dict[Sheet, PageState] = {}
        self._journals, self._logs = Journals(), Logs()
        self._unfinished: Unfinished | None = None

    def read(self, page: Page) -> None:
        sheet, stem = Sheet(page, self._matcher), PurePosixPath(page.origin.file).stem
        named = binding.table_named(page.origin.sheet, self._matcher) or binding.table_named(stem, self._matcher)
        self._pages[sheet] = state = PageState(len(self._pages), named)
        earlier, self._unfinished = self._unfinished, None
        row = ceiling = 0
        if earlier and (heading := heading_of_sequel(sheet, earlier)):
            body = self._table(sheet, heading, sheet.columns, range(heading.top), earlier.titles)
            row, ceiling = (body.end, body.rows[-1] + 1) if body else (0, 0)
        while row < sheet.height:
            row, ceiling = self._tables_at(sheet, row, ceiling)
        for turned in chain(find_turned_steps(sheet), find_turned(sheet)):
            anchor = next((row for row in range(turned.height) if turned.opens_header(row, turned.columns)), None)
            if anchor is not None and (heading := find_heading(turned, anchor, 0, turned.columns)):
                own = PageState(state.number, named, state.blocks, state.steps)
                titles = sheet.titles(range(turned.top))
                RegionReader(
                    turned, own, heading, turned.columns, range(0), titles, self._journals, self._logs, self._log
                ).read(2)

    def finish(self) -> list[Block]:
        """Reads what stands in lines rather than in tables, and gives every cell that is left its fate."""
        pages = self._pages
        tables = {block.table for state in pages.values() for block in state.blocks}
        for sheet, state in pages.items():
            state.blocks += [] if state.blocks else filter(None, [read_document(sheet, tables)])
        self._journals.add_title_pages(
            {state.number: sheet for sheet, state in pages.items() if not (state.blocks or state.blank_form)}
        )
        for sheet, state in pages.items():
            state.blocks += [] if state.blocks else _as_one_row(sheet, state)
        for table in (each for each in self._matcher.lexicon.tables if each.naming):
            protocols = list(find_protocols(list(pages), table, {sheet for sheet in pages if pages[sheet].steps}))
            for sheet, block in read_protocols(protocols, table):
                pages[sheet].blocks.append(block)
            attach_steps({sheet: state.steps for sheet, state in pages.items()}, protocols, table)
        blocks = _without_scratch([block for state in pages.values() for block in state.blocks])
        for block in blocks:
            qualifiers.add(block, self._matcher.book.units)
        for sheet, state in pages.items():
            self._settle(sheet, state)
        return self._journals.without_empty(blocks)

    def _settle(self, sheet: Sheet, state: PageState) -> None:
        if sheet.page.widths and not state.blocks and not may_be_prose(sheet.origin.file):
            sheet.claim(sheet.spots(range(sheet.height), sheet.columns), "unread", ForeignFormatError().text)
        sheet.claim(state.header_numbers, "not_data", Text("заголовки", "headers")).is_routine = True
        leftovers.settle(sheet, state.refusals)
        if sheet.entries and all(each.fate == "not_data" for each in sheet.entries):
            form = Text("незаполненный бланк: ", "a blank form: ") + abridged(map(quoted, state.blank_form), 5)
            last = sheet.entries[-1]
            last.why = form if state.blank_form else last.why
            last.is_routine = sheet.page.is_document and len(self._pages) > 1 and not state.blank_form
        self._log.ledger += sheet.entries
        self._log.assumptions += [Remark(sheet.origin, each) for each in sheet.page.assumed if state.blocks]

    def _tables_at(self, sheet: Sheet, row: int, ceiling: int) -> tuple[int, int]:
        """Reads the tables whose header is in this row. Gives the row to go on from, and the first below the data."""
        state = self._pages[sheet]
        is_single_column = state.named and not state.blocks and sheet.width == 1 and sheet.captions(row, sheet.columns)
        if not (is_single_column or sheet.opens_header(row, sheet.columns)):
            return row + 1, ceiling
        bodies, first = [], len(state.blocks)
        for columns in find_strips(sheet, row, ceiling):
            heading = find_heading(sheet, row, ceiling, columns)
            if heading and (body := self._table(sheet, heading, columns, range(ceiling, heading.top))):
                bodies.append(body)
        tables = [
            each for each in state.blocks[first:] if each.evidence and not (each.table.summary or each.table.states)
        ]
        for block in (each for each in tables[1:] if each.table is tables[0].table):
            block.beside = tables[0]
        return (bodies[0].end, bodies[0].rows[-1] + 1) if bodies else (row + 1, ceiling)

    def _table(
        self, sheet: Sheet, heading: Heading, columns: range, above: range, titles: list[str] | None = None
    ) -> Body | None:
        titles = titles or sheet.titles(above)
        body = RegionReader(
            sheet, self._pages[sheet], heading, columns, above, titles, self._journals, self._logs, self._log
        ).read()
        if body:
            self._unfinished = Unfinished(heading, sheet.width, titles) if columns == sheet.columns else None
        return body


def _as_one_row(sheet: Sheet, state: PageState) -> list[Block]:
    """A sheet that is named after a table may give its one row as "label: value" lines."""
    if not state.named or state.blank_form or sheet.entries:
        return []
    found = facts.above(sheet, range(min(sheet.height, ROWS_WEIGHED)), state.named)
    is_one_row = len(found) > 1 and all(len(sheet.page.rows[each.row]) <= MOST_CELLS_IN_A_LINE for each in found)
    return [facts.as_block(sheet, found, state.named, 1)] if is_one_row else []


def _without_scratch(blocks: list[Block]) -> list[Block]:
    """Beside proper tables, bare columns of numbers are someone's data for a chart."""
    numbered = {(each.table, each.origin) for each in blocks if len(each.lines) > 1 and each.column(each.table.key)}

    def has_ids(block: Block) -> bool:
        # Labels strewn around a summary table can pass for a protocol, but not for one with a number.
        is_among_numbered = block.part and (block.table, block.origin) in numbered
        return any(map(block.column, [block.table.key] if is_among_numbered else block.table.identity))

    proper = [each for each in blocks if not each.table.key or has_ids(each)]
    tables = {each.table for each in proper}
    scratch = [each for each in blocks if each not in proper and not each.journal and each.table in tables]
    for entry in filter(None, (column.entry for block in scratch for column in block.columns)):
        entry.becomes("unread", SIDE_TABLE)
    return [each for each in blocks if each not in scratch]
