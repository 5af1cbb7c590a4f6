"""Goes down each page of a file: proposes regions, takes the best plan where they overlap, and applies it."""

from collections.abc import Iterator
from itertools import islice
from pathlib import PurePosixPath

from grunt_rules.formats.opening import ForeignFormatError, may_be_prose
from grunt_rules.formats.page import Page
from grunt_rules.language.model import Table
from grunt_rules.recognition import qualifiers
from grunt_rules.recognition.applying import protocols
from grunt_rules.recognition.applying.tables import PageState, Tables
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.choosing import company, planner
from grunt_rules.recognition.choosing.pins import Pins
from grunt_rules.recognition.choosing.planner import ROWS_WEIGHED, Outcome
from grunt_rules.recognition.choosing.protocols import Leaf, find
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.pages import facts, leftovers
from grunt_rules.recognition.pages.heading import find_headings
from grunt_rules.recognition.pages.region import Region
from grunt_rules.recognition.pages.sheet import MOST_CELLS_IN_A_LINE, Sheet, is_text
from grunt_rules.recognition.pages.strips import find_strips
from grunt_rules.recognition.remarks import Log, Remark
from grunt_rules.recognition.shapes import turned
from grunt_rules.recognition.shapes.continuation import Unfinished, heading_of_sequel
from grunt_rules.recognition.shapes.documents import read_document
from grunt_rules.text.bilingual import Text, abridged, quoted

_LONGEST_QUOTED = 40
_PAGES_OF_A_HEAD = 4  # in a document, each table is a page


class Layout:
    def __init__(self, matcher: Matcher, pins: Pins, log: Log) -> None:
        self._pins = pins
        self._matcher, self._log, self._tables = matcher, log, Tables(log)
        self._pages: dict[Sheet, PageState] = {}
        self._unfinished: Unfinished | None = None
        self._before: tuple[Sheet, ...] = ()
        self._listed: set[Table] = set()  # the tables that have been met with ids

    def read(self, page: Page) -> None:
        sheet, matcher = Sheet(page, self._matcher), self._matcher
        named = matcher.table_named(page.origin.sheet) or matcher.table_named(PurePosixPath(page.origin.file).stem)
        self._pages[sheet] = state = PageState(len(self._pages), named, Leaf(sheet))
        last = [*islice(reversed(self._pages.values()), 1, 2)]
        is_open = page.is_document and last and not last[0].leaf.barriers
        self._before = (*self._before, last[0].leaf.sheet)[-_PAGES_OF_A_HEAD:] if is_open else ()
        earlier, self._unfinished = self._unfinished, None
        row = ceiling = 0
        for region in self._pins.areas(sheet, named):
            if (outcome := planner.plan(region, self._tables.logs.last)).plans:
                self._apply(outcome, state)
            else:
                _note_refusal(outcome, state, self._log)
        if earlier and (heading := heading_of_sequel(sheet, earlier)):
            region = Region(sheet, heading, sheet.columns, range(heading.top), earlier.titles, named)
            if (outcome := self._plan(region)).plans:
                row = ceiling = self._apply(outcome, state)
        while row < sheet.height:
            row, ceiling = self._tables_at(state, row, ceiling)

    def _plan(self, region: Region) -> Outcome:
        return planner.plan(self._pins.applied(region), self._tables.logs.last)

    def _tables_at(self, state: PageState, row: int, ceiling: int) -> tuple[int, int]:
        """Reads the tables that begin in this row. Gives the row to go on from, and the first below the data."""
        sheet = state.leaf.sheet
        upright = [*self._upright(state, row, ceiling)]
        on_side = [self._plan(each) for each in turned.propose(sheet, row, ceiling, state.named)]
        on_side = [each for each in on_side if turned.is_a_table(each.plans)]
        best = max(on_side, key=lambda each: each.merit, default=None)
        is_turned = self._pins.is_turned(sheet)
        if best and (best.merit > sum(each.merit for each in upright) if is_turned is None else is_turned):
            self._apply(best, state)
            end = (
                max(at for plan in best.plans for at in plan.choices) + 1
                if best.region.sheet.is_turned
                else best.body.end
            )
            return end, end
        first, ends, skipped = len(state.blocks), [], row + 1
        for outcome in upright:
            if outcome.region.table and outcome.plans:
                ends.append(self._apply(outcome, state))
            elif fragment := company.as_part_of_a_protocol(outcome):
                state.leaf.lines += fragment
                skipped = max(skipped, fragment[0].value_spot[0] + 1)
            elif why := company.why_not_a_table(
                outcome, state.blocks, self._listed, [self._pages[each].leaf for each in (*self._before, sheet)]
            ):
                state.refusals[outcome.region.heading.top] = why
                skipped = max(skipped, outcome.region.heading.data)
            elif outcome.plans:
                ends.append(self._apply(outcome, state))
            else:
                _note_refusal(outcome, state, self._log)
        listed = [
            each for each in state.blocks[first:] if each.grounds and not (each.table.summary or each.table.states)
        ]
        for block in (each for each in listed[1:] if each.table is listed[0].table):
            block.beside = listed[0]
        return (max(ends[0], row + 1), ends[0]) if ends else (skipped, ceiling)

    def _upright(self, state: PageState, row: int, ceiling: int) -> Iterator[Outcome]:
        """Of each strip's possible headers, the likeliest, unless another reads more."""
        sheet = state.leaf.sheet
        is_single_column = state.named and not state.blocks and sheet.width == 1 and sheet.captions(row, sheet.columns)
        if not (sheet.free(row) and (is_single_column or sheet.opens_header(row, sheet.columns))):
            return
        for span in find_strips(sheet, row, ceiling):
            best = None
            for heading in find_headings(sheet, row, ceiling, span):
                if not any(sheet.spots(range(heading.top, heading.data), span)):
                    break  # it was read from an earlier row, beside a longer table
                above = range(ceiling, heading.top)
                outcome = self._plan(
                    Region(sheet, heading, span, above, sheet.titles(above), state.named, self._before)
                )
                best = outcome if best is None or outcome.merit > best.merit else best
                if best.is_settled:
                    break
            if best and not company.is_lines(best):
                yield best

    def _apply(self, outcome: Outcome, state: PageState) -> int:
        """Gives the first row below its data."""
        region, sheet = outcome.region, state.leaf.sheet
        end = self._tables.apply(outcome, state)
        self._listed |= {each.table for each in outcome.plans if each.column(each.table.key) is not None}
        if key := company.key_of_one_row(outcome):
            state.leaf.keys.append(key)
        elif not all(each.table.steps_of for each in outcome.plans):
            state.leaf.barriers.append(region.sheet.upright_spot(region.heading.top, 0)[0])
        if not region.sheet.is_turned:
            is_whole = region.span == sheet.columns
            self._unfinished = Unfinished(region.heading, sheet.width, region.titles) if is_whole else None
        return end

    def finish(self) -> list[Block]:
        """Reads what stands in lines rather than in tables, and gives every cell that is left its fate."""
        pages, journals = self._pages, self._tables.journals
        tables = {block.table for state in pages.values() for block in state.blocks}
        for sheet, state in pages.items():
            state.blocks += [] if state.blocks else filter(None, [read_document(sheet, tables)])
        journals.add_title_pages(
            {state.number: sheet for sheet, state in pages.items() if not (state.blocks or state.blank_form)}
        )
        for sheet, state in pages.items():
            state.blocks += [] if state.blocks else _as_one_row(sheet, state)
        for table in (each for each in self._matcher.lexicon.tables if each.naming):
            found = [each for each in find([state.leaf for state in pages.values()], table) if each.items]
            for number, protocol in enumerate(found, 1):
                if sample := protocols.read(self._pins.applied_to_lines(protocol), number, table, self._log):
                    sheet, block = sample
                    pages[sheet].blocks.append(block)
        blocks = company.without_scratch([block for state in pages.values() for block in state.blocks])
        for block in blocks:
            qualifiers.add(block, self._matcher.book.units)
        for sheet, state in pages.items():
            self._settle(sheet, state)
        return journals.without_empty(blocks)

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


def _note_refusal(outcome: Outcome, state: PageState, log: Log) -> None:
    sheet, heading, decision = outcome.region.sheet, outcome.region.heading, outcome.decision
    if decision.nearest and decision.nearest.body.rows:
        area = sheet.area([heading.top, decision.nearest.body.rows[-1]], [*decision.nearest.choices])
        log.rejected.append(
            (sheet.origin, decision.nearest.table.name, decision.nearest.grounds(area, sheet.is_turned))
        )
    if decision.why_not:
        state.refusals[heading.top] = decision.why_not
    if decision.is_blank_form:
        header = sheet.spots(range(heading.top, heading.data), outcome.region.span)
        state.header_numbers += [each for each in header if not is_text(sheet.page.cell(*each))]
        state.blank_form = state.blank_form or [str(each)[:_LONGEST_QUOTED] for each in heading.headers.values()]


def _as_one_row(sheet: Sheet, state: PageState) -> list[Block]:
    """A sheet that is named after a table may give its one row as "label: value" lines."""
    if not state.named or state.blank_form or sheet.entries:
        return []
    found = facts.above(sheet, range(min(sheet.height, ROWS_WEIGHED)), state.named)
    is_one_row = len(found) > 1 and all(len(sheet.page.rows[each.row]) <= MOST_CELLS_IN_A_LINE for each in found)
    return [facts.as_block(sheet, found, state.named, 1)] if is_one_row else []
