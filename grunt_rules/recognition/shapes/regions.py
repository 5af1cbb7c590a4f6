"""One header and what lies under it, read as whichever table the evidence shows it to be."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Kind, Table
from grunt_rules.recognition import binding, evidence
from grunt_rules.recognition.binding import Bound
from grunt_rules.recognition.blocks import Block, Cells
from grunt_rules.recognition.cell_values import as_text, is_number, nth_part
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.pages import claimed_names, facts
from grunt_rules.recognition.pages.body import Body, find_body
from grunt_rules.recognition.pages.heading import Heading
from grunt_rules.recognition.pages.log_region import LogRegion
from grunt_rules.recognition.pages.sheet import Sheet, Spot, is_text
from grunt_rules.recognition.plausibility import bears_out, is_void
from grunt_rules.recognition.remarks import Log, Remark
from grunt_rules.recognition.shapes import listed_steps, sieves
from grunt_rules.recognition.shapes.journals import Journals
from grunt_rules.recognition.shapes.logs import Logs
from grunt_rules.recognition.shapes.rows import RowTable, lines_of_protocol
from grunt_rules.recognition.shapes.shared_depths import Sounding, split_soundings
from grunt_rules.recognition.shapes.steps import Steps, lines_beside
from grunt_rules.recognition.statistics import keys, labelled_statistics, summaries
from grunt_rules.recognition.titles import other_table
from grunt_rules.text.bilingual import Text

ROWS_WEIGHED = 200  # of a table, to tell which it is
_MISTITLED = Text(
    "столбцы таблицы нам знакомы, но по названию это {other}, и она не прочитана",
    "the table has columns that we know, but by its title it is {other}, and it was not read",
)
SIDE_TABLE = Text(
    "таблица без номеров рядом с основной не прочитана: её строки не к чему отнести",
    "a table with no ids, next to the main one, was not read: there is nothing to link its rows to",
)
_NAMELESS = Text(
    "столбцы ещё одного зондирования не прочитаны: над ними нет номера точки",
    "the columns of another sounding were not read: no point is named above them",
)


@dataclass(eq=False)
class PageState:
    """What has been made of one page so far."""

    number: int
    named: Table | None
    blocks: list[Block] = field(default_factory=list)
    steps: list[Steps] = field(default_factory=list)
    refusals: dict[int, Text] = field(default_factory=dict)  # by the row of a header, why its table was not taken
    header_numbers: list[Spot] = field(default_factory=list)  # in the headers of blank forms
    blank_form: list[str] = field(default_factory=list)  # the headers of one


@dataclass
class RegionReader:
    sheet: Sheet
    found: PageState
    heading: Heading
    columns: range
    above: range
    titles: list[str]
    journals: Journals
    logs: Logs
    log: Log

    def read(self, fewest_rows: int = 1) -> Body | None:
        sheet, heading = self.sheet, self.heading
        if heading.top < heading.data and not any(sheet.spots(range(heading.top, heading.data), self.columns)):
            return None  # it was read from an earlier row, beside a longer table
        headers, sieve_columns = sieves.as_ranges(heading.headers, sheet)
        self.heading = replace(heading, headers=headers)
        if stated := labelled_statistics.read(sheet, self.heading, self.columns, self.titles):
            self.found.blocks += stated[0]
            return stated[1]
        if body := self._read_steps(fewest_rows):
            return body
        if (winner := self._choose()) is None:
            return None
        body = find_body(sheet, heading.data, self.columns, winner.bound)
        if len(body.rows) < fewest_rows:
            return None
        if self._is_side_table(winner.bound, body):
            self.found.refusals[heading.top] = SIDE_TABLE
            return None
        self.log.titles += self.titles[1:] + [text for header in headers.values() for text in header.own]
        if why := summaries.other_source(sheet, winner.bound.table, self.titles):
            sheet.claim(sheet.spots([*range(heading.top, heading.data), *body.rows], self.columns), "no_rule", why)
        elif soundings := split_soundings(sheet, heading, winner.bound.table):
            self._read_soundings(soundings, winner, body)
        elif not self._read_with_companion(winner):
            if winner.bound.table.logs:
                self.found.blocks += self.logs.read(self._as_log(winner.bound), body, winner.explanation, self.log)
                return body
            block = self._block(winner, body)
            if taken_for := sieves.settle(block, sieve_columns, sheet):
                self.log.assumptions.append(Remark(sheet.origin, taken_for))
        return body

    def _read_steps(self, fewest_rows: int) -> Body | None:
        """The steps of tests, and the samples too if the same table describes them."""
        sheet, headers, tables = self.sheet, self.heading.headers, self.sheet.matcher.lexicon.tables
        if spread := listed_steps.in_columns(headers, sheet.matcher):
            return self._read_steps_in_columns(spread)
        of_steps = [each for each in tables if each.steps_of]
        if not of_steps or not (steps := self._weigh(of_steps).winner):
            return None
        if panel := lines_beside(sheet, self._body(steps).rows, steps.bound, self.columns):
            return self._within(range(self.columns.start, panel))._read_steps(fewest_rows)
        best = self._weigh().winner
        is_owner = best is not None and best.bound.table.key == steps.bound.table.steps_of
        if best and not (is_owner or best.bound.table.steps_of):
            return None
        body = self._body(steps)
        if len(body.rows) < fewest_rows or (is_owner and not listed_steps.are_series(sheet, steps.bound, body.rows)):
            return None
        self.log.titles += self.titles[1:] + [text for header in headers.values() for text in header.own]
        stepwise, firsts = listed_steps.stepwise(sheet, steps.bound, body.rows)
        rest = self._only(headers.keys() - stepwise)
        owners = [each for each in tables if each.key == steps.bound.table.steps_of]
        owner = rest._weigh(owners).winner if firsts and owners else None
        if owner is None:
            self._block(steps, body)
            return body
        self._only(steps.bound.columns.keys())._block(steps, body)
        rest = self._only(headers.keys() - stepwise - (steps.bound.columns.keys() - owner.bound.columns.keys()))
        rest._block(owner, replace(body, rows=firsts))
        listed_steps.claim_repeats(sheet, body.rows, firsts, rest.heading.headers.keys())
        return body

    def _read_steps_in_columns(self, spread: list[listed_steps.Spread]) -> Body | None:
        key = spread[0].table.steps_of
        rest = self._only(self.heading.headers.keys() - {at for each in spread for at in each.columns})
        owner = rest._weigh().winner
        bound = owner.bound if owner else binding.bind(rest.heading.headers, spread[0].table, self.sheet.matcher)
        ids = next((at for at, each in bound.columns.items() if each.field.name == key), None)
        if ids is None or not (body := find_body(self.sheet, self.heading.data, self.columns, bound)).rows:
            return None
        self.found.blocks += [each.read(self.sheet, body.rows, ids) for each in spread]
        if owner:
            rest._block(owner, body)
        else:
            self.sheet.claim(self.sheet.spots(range(self.heading.top, self.heading.data), self.columns), "read")
            self.sheet.claim(self.sheet.spots(body.rows, bound.columns), "read")
        return body

    def _only(self, columns: Collection[int]) -> "RegionReader":
        headers = {at: each for at, each in self.heading.headers.items() if at in columns}
        return replace(self, heading=replace(self.heading, headers=headers))

    def _choose(self) -> evidence.Candidate | None:
        choice, found, top = self._weigh(), self.found, self.heading.top
        if choice.tied:
            found.refusals[top] = evidence.undecided(choice.tied)
        if choice.is_mistitled:
            found.refusals[top] = _MISTITLED.format(other=other_table(self.titles, self.sheet.matcher.book))
        if choice.is_blank_form:
            header = self.sheet.spots(range(top, self.heading.data), self.columns)
            found.header_numbers += [each for each in header if not is_text(self.sheet.page.cell(*each))]
            found.blank_form = found.blank_form or [str(each)[:40] for each in self.heading.headers.values()]
        return choice.winner

    def _weigh(self, among: Sequence[Table] = ()) -> evidence.Choice:
        sheet, heading = self.sheet, self.heading

        def sample(bound: Bound) -> dict[int, list[Cell]]:
            _drop_unfit(sheet, range(heading.data, sheet.height)[:ROWS_WEIGHED], bound)
            claimed_names.find(sheet, heading, self.columns, bound)
            keys.find_key(sheet, range(heading.data, sheet.height)[:ROWS_WEIGHED], self.columns, bound)
            rows = find_body(sheet, heading.data, self.columns, bound, ROWS_WEIGHED).rows
            cells = {at: sheet.values(rows, at) for at in bound.columns}
            for at, each in (each for each in bound.columns.items() if each[1].further):
                cells[at] = [nth_part(cell, 0, len(each.further) + 1) for cell in cells[at]]
            return keys.without_descriptions(sheet, bound, cells)

        region = evidence.Region(
            heading.headers,
            sample,
            self.titles,
            self.found.named,
            lambda bound: self._as_log(bound).signs(self.logs.last),
        )
        return evidence.choose(region, sheet.matcher, among)

    def _as_log(self, bound: Bound) -> LogRegion:
        return LogRegion(self.sheet, self.heading, self.columns, self.above, bound)

    def _block(self, winner: evidence.Candidate, body: Body, point: str = "", lines: range | None = None) -> Block:
        sheet, table = self.sheet, winner.bound.table
        block, stated = RowTable(sheet, self.heading, self.columns, winner.bound, body, self.log).read(self.above)
        block.evidence = winner.explanation
        keys.part_descriptions(sheet, block)
        keys.add_names(sheet, block, [*self.titles, *body.sections.values()])
        summaries.note_unread_columns(sheet, block, self.heading.headers, winner.bound)
        if point and not block.column(table.identity[0]):
            block.add(table.identity[0], [point] * len(block.lines))
        if table.parent:
            self.found.blocks += self.journals.add(
                sheet, self.found.number, block, self.above.start, self.heading, lines or self.columns
            )
        if table.steps_of:
            self.found.steps.append(Steps(block, *sheet.upright_spot(self.heading.top, min(winner.bound.columns))))
        self.found.blocks += [block, *stated]
        return block

    def _is_side_table(self, bound: Bound, body: Body) -> bool:
        """Below or beside a table of the same kind, with some of its columns and none of its ids."""
        table = bound.table
        main = next((each for each in self.found.blocks if each.table is table), None)
        if not (main and table.key) or table.key in bound.names or main.measured <= bound.names:
            return False
        above = facts.above(self.sheet, lines_of_protocol(self.above), table) if len(body.rows) == 1 else []
        return all(each.binding.field.name != table.key for each in above)

    def _read_soundings(self, soundings: list[Sounding], winner: evidence.Candidate, body: Body) -> None:
        sheet = self.sheet
        for index, each in enumerate(soundings):
            if not each.name and index:
                sheet.claim(sheet.spots(body.rows, each.own), "unread", _NAMELESS)
                continue
            # The depths go on where a shorter sounding has ended.
            filled = [row for row in body.rows if not all(is_void(sheet.page.cell(row, at)) for at in each.own)]
            rows = [row for row in body.rows if filled and filled[0] <= row <= filled[-1]]
            own = replace(winner, bound=binding.bind(each.heading.headers, winner.bound.table, sheet.matcher))
            if rows:
                replace(self, heading=each.heading)._block(own, replace(body, rows=rows), each.name)

    def _read_with_companion(self, winner: evidence.Candidate) -> bool:
        """A sounding's passport has its layers in the same table, in columns of their own."""
        headers, first = self.heading.headers, winner.bound
        if not (first.table.parent or not first.table.key):
            return False
        needed = [at for at, each in first.columns.items() if each.field.name in first.table.needs]
        cuts = [at for at, header in headers.items() if at > self.columns.start and self._is_along(header)]
        if not (needed and cuts):
            return False
        halves = [self._within(range(self.columns.start, cuts[0])), self._within(range(cuts[0], self.columns.stop))]
        log, readings = (each._weigh().winner for each in halves)
        if not (log and readings and readings.bound.table.parent) or log.bound.table.parent or log.bound.table.key:
            return False
        block = halves[1]._block(readings, halves[1]._body(readings), lines=self.columns)
        point = next(
            (each for each in self.found.blocks[::-1] if each.journal == block.journal and each is not block), block
        )
        name = point.column(readings.bound.table.identity[0])
        named = (
            as_text(name.cells.distinct[0]) if name and isinstance(name.cells, Cells) else self.sheet.origin.sheet or ""
        )
        halves[0]._block(log, halves[0]._sparse_body(log), named)
        return True

    def _is_along(self, header: Header) -> bool:
        fields = self.sheet.matcher.fields_named(" ".join(header.own))
        return any(each.table and each.table.parent and each.name == each.table.along for each in fields)

    def _within(self, columns: range) -> "RegionReader":
        return replace(self._only(columns), columns=columns)

    def _body(self, winner: evidence.Candidate) -> Body:
        return find_body(self.sheet, self.heading.data, self.columns, winner.bound)

    def _sparse_body(self, winner: evidence.Candidate) -> Body:
        """A layer is written once in many rows of readings, so gaps between its rows mean nothing."""
        bound, end = winner.bound, self._body(winner).end
        needed = [at for at, each in bound.columns.items() if each.field.name in bound.table.needs]
        rows = [
            row
            for row in range(self.heading.data, end)
            if any(is_number(self.sheet.page.rows[row].get(at, "")) for at in needed)
        ]
        return Body(rows, end=end)


def _drop_unfit(sheet: Sheet, rows: range, bound: Bound) -> None:
    """A loose header needs its values to bear it out: "Консистенция" may stand over words, and "Ro" over pressures."""
    for at, each in list(bound.columns.items()) if bound.table.naming or bound.table.states else ():
        is_doubted = each.is_loose and each.field.type.kind is Kind.NUMBER
        if is_doubted and not bears_out(each.field, sheet.values(rows, at), sheet.matcher.book.units):
            del bound.columns[at]
