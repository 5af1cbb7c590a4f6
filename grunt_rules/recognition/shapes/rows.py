"""A header over rows, made into a block."""

import re
from itertools import accumulate

from grunt_rules.formats.page import Cell, Origin
from grunt_rules.language.model import Kind
from grunt_rules.recognition import cell_values, spare_columns, subject
from grunt_rules.recognition.binding import Bound
from grunt_rules.recognition.blocks import FILLED_DOWN, Block, Cells, RawColumn
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.pages import claimed_names, facts, joined_ids
from grunt_rules.recognition.pages.body import Body
from grunt_rules.recognition.pages.heading import Heading
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.plausibility import is_void
from grunt_rules.recognition.remarks import BAD_CELL, ColumnReading, Log, Remark
from grunt_rules.recognition.shapes import several_rows
from grunt_rules.recognition.shapes.several_rows import Folded, Pick
from grunt_rules.recognition.statistics import summaries
from grunt_rules.recognition.titles import title_of
from grunt_rules.text.bilingual import Text

_MOST_PROTOCOL_LINES = 60
_NUMBERED_TITLE = re.compile(r"\s*(таблица|табл\.|table) ", re.IGNORECASE)
STRAY_ROWS = Text(
    "числа рядом с таблицей не похожи на её строки и не прочитаны",
    "numbers next to the table do not look like its rows, and were not read",
)
_SLIPPED = Text(
    "в строке больше ячеек, чем в заголовке, и она не прочитана; "
    "возможно, запятая служит и разделителем, и десятичным знаком",
    "this row has more cells than the header and was not read; a comma may be both the separator and the decimal mark",
)


class RowTable:
    def __init__(self, sheet: Sheet, heading: Heading, columns: range, bound: Bound, body: Body, log: Log) -> None:
        self._sheet, self._heading, self._columns, self._bound = sheet, heading, columns, bound
        self._body, self._log, self._table = body, log, bound.table
        self._rows = summaries.leave_out_other_sources(sheet, bound.table, self._without_slipped(body.rows), columns)
        self._folded = several_rows.fold(sheet, self._rows, bound, heading.headers)
        self._firsts = self._folded.firsts if self._folded else self._rows
        self._block = Block(bound.table, sheet.origin, sheet.lines(self._firsts))
        self._taken: dict[int, RawColumn] = {}

    def read(self, above: range) -> tuple[Block, list[Block]]:
        """The table, and the statistics that stand under its rows."""
        sheet, heading, bound = self._sheet, self._heading, self._bound
        sheet.claim(sheet.spots(range(heading.top, heading.data), self._columns), "read")
        self._log.overruled |= sheet.matcher.overruled(heading.headers.values(), self._table)
        if self._folded:
            later = Text(
                "последующие состояния пробы; прочитано первое", "later states of a sample; the first was read"
            )
            sheet.claim(sheet.spots(self._folded.later_states, self._columns), "no_rule", later)
        else:
            self._prefer_filled_twins()
        picks = (
            self._folded.picks
            if self._folded
            else [Pick(each, at, [*self._rows]) for at, each in bound.columns.items()]
        )
        for pick in sorted(picks, key=lambda each: each.column):
            self._take(pick, heading.headers.get(pick.column) or Header((), letter=sheet.label(pick.column)))
        taken = {each.column for each in picks}
        if self._folded:
            self._claim_rest_of_samples(self._folded)
        for at in (each for each in heading.headers if each not in taken):
            if not self._take_joined_ids(at, heading.headers[at]):
                self._leave(at, heading.headers[at])
        self._add_section_ids(above)
        if not (self._table.parent or self._table.steps_of):
            self._add_common_ids(above)
            self._add_key_of_title(above)
        stated = list(summaries.read_under(sheet, self._block, self._firsts, self._body, self._taken))
        self._claim_other_rows()
        return self._block, stated

    def _without_slipped(self, rows: list[int]) -> list[int]:
        """In a text file, a row with more cells than the header has slipped, and none of its cells can be trusted."""
        sheet, page = self._sheet, self._sheet.page
        if not page.widths or self._heading.top == self._heading.data:
            return rows
        width = max(page.widths[self._heading.top : self._heading.data])
        slipped = {row for row in rows if max(page.rows[row]) >= width}
        self._log.problems += [
            Remark(sheet.origin, _SLIPPED, page.line(row), BAD_CELL, self._table.name) for row in sorted(slipped)
        ]
        sheet.claim(sheet.spots(slipped, sheet.columns), "unread", _SLIPPED).is_told = True
        return [row for row in rows if row not in slipped]

    def _prefer_filled_twins(self) -> None:
        bound = self._bound
        for at, first in list(bound.twins.items()):
            own = self._sheet.matcher.bind(self._heading.headers[at], self._table)
            cells, firsts = self._sheet.values(self._rows, at), self._sheet.values(self._rows, first)
            if cells == firsts:
                del bound.twins[at]
            elif first in bound.columns and all(map(is_void, firsts)) and not isinstance(own, Text):
                bound.columns[at] = own
                del bound.columns[first], bound.twins[at]

    def _take(self, pick: Pick, header: Header) -> None:
        sheet, table, binding, at = self._sheet, self._table, pick.binding, pick.column
        rows = self._rows
        if self._folded:
            rows = [first if row is None else row for row, first in zip(pick.rows, self._firsts, strict=True)]
        origin = Origin(sheet.origin.file, sheet.origin.sheet, sheet.label(at), str(header))
        values = cell_values.without_dittos(sheet.values(rows, at))
        if self._folded:
            values = ["" if row is None else cell for row, cell in zip(pick.rows, values, strict=True)]
        if more := [sheet.values(rows, other) for other in self._bound.continued.get(at, ())]:
            values = [claimed_names.joined(list(parts)) for parts in zip(values, *more, strict=True)]
        if binding.is_loose and binding.field.name == table.key and not table.parent and values.count(1) > 1:
            why = Text("нумерация строк начинается заново", "the rows' numbering starts over")
            self._block.unread.append(ColumnReading(sheet.label(at), origin.header, None, comment=why))
            sheet.claim_column(self._rows, at, origin.header, "not_data", why)
            return
        is_of_steps = binding.field.name == table.steps_of and "" in values
        if is_of_steps or (binding.field.name in table.described_by[:1] and _is_written_once(values)):
            values = list(accumulate(values, or_above))
            self._log.assumptions.append(Remark(origin, FILLED_DOWN))
        self._taken[at] = sheet.raw(binding, values, rows, at, origin.header)
        self._block.columns.append(self._taken[at])

    def _claim_rest_of_samples(self, folded: Folded) -> None:
        """What is left in a sample's further rows: masses, repeats, or values that have no field."""
        sheet = self._sheet
        for pick in folded.picks:
            chosen = {sheet.page.cell(row, pick.column) for row in pick.rows if row is not None}
            rest = list(sheet.spots(self._rows, [pick.column]))
            if pick.binding.band and None not in pick.rows:
                sheet.claim(rest, "no_rule", Text("массы фракций", "the masses of the fractions")).is_routine = True
            else:
                sheet.claim(
                    (each for each in rest if is_void(cell := sheet.page.cell(*each)) or cell in chosen), "read"
                )
        why = Text(
            "в дополнительных строках пробы есть значения, которые не к чему отнести",
            "a sample's further rows have values that fit no field",
        )
        sheet.claim(sheet.spots(self._rows, folded.columns), "unread", why)

    def _take_joined_ids(self, at: int, header: Header) -> bool:
        """One column may say all about where a sample is from: "скв. 1, гл. 2,2 м"."""
        taken = self._bound.names | {each.binding.field.name for each in self._block.columns}
        lacking = {*self._table.described_by} - taken
        if not lacking or self._bound.refused.get(at):
            return False
        cells = cell_values.without_dittos(self._sheet.values(self._firsts, at))
        found = joined_ids.parted(header, cells, lacking, self._table, self._sheet.matcher)
        if isinstance(found, Text):
            self._bound.refused[at] = found
            return False
        for binding, values in found:
            self._block.columns.append(self._sheet.raw(binding, values, self._firsts, at, str(header)))
        return bool(found)

    def _leave(self, at: int, header: Header) -> None:
        sheet = self._sheet
        spare = spare_columns.judge(at, header, sheet.values(self._rows, at), self._bound, sheet.matcher)
        self._block.unread.append(spare.reading)
        entry = sheet.claim_column(self._rows, at, str(header), spare.fate, spare.why)
        entry.is_routine, entry.hint = spare.fate != "unread", spare.hint

    def _add_section_ids(self, above: range) -> None:
        """A caption across the table, such as "Borehole 2", names the rows below it."""
        sheet, table, block = self._sheet, self._table, self._block
        named: dict[str, dict[int, Cell]] = {}
        for row, text in self._body.sections.items():
            for name, value in self._ids_in_caption(row, text).items():
                named.setdefault(name, {})[row] = value
        for name in table.identity[:-1] + table.described_by[-1:]:
            if (
                not any(named.get(name, {}).values())
                or name in (*self._bound.names, table.along, table.key)
                or block.column(name)
            ):
                continue
            stated = (each.value for each in facts.above(sheet, above, table) if each.binding.field.name == name)
            current: Cell = next(stated, "")
            column = {row: (current := named[name].get(row, current)) for row in sorted([*named[name], *self._firsts])}
            block.add(name, (column[row] for row in self._firsts))
            sheet.claim(sheet.spots(named[name], self._columns), "read")

    def _ids_in_caption(self, row: int, text: str) -> dict[str, str]:
        matcher = self._sheet.matcher
        found = {each.field.name: value for each, _, value in facts.in_text(text, self._table, matcher) if value}
        statistics = matcher.statistics(self._table)
        if not (statistics and (summary := statistics.table.summary)) or summary.key in found:
            return found
        if key := statistics.only_key(text):
            return found | {summary.key: key}
        # The rows under another soil's name, or past the statistics, are not of the element above.
        ends_element = row - 1 in self._body.statistics or subject.has_name(text, matcher.book)
        return found or ({summary.key: ""} if ends_element else {})

    def _add_common_ids(self, above: range) -> None:
        """A borehole named above a table holds for all its rows; a sample's number or depth, for a single row."""
        table, block = self._table, self._block
        # A protocol may have several one-row tables under the same lines.
        for fact in facts.above(self._sheet, lines_of_protocol(above) if len(block.lines) == 1 else above, table):
            field = fact.binding.field
            is_shared = field.name in table.described_by and field.type.kind is Kind.TEXT
            is_wanted = field.name in table.identity and not block.column(field.name) and not fact.binding.is_loose
            if is_wanted and (is_shared or len(block.lines) == 1):
                cells = Cells.of([fact.value] * len(block.lines))
                entry = self._sheet.claim(fact.spots, "read")
                self._sheet.fact_rows.add(fact.row)
                block.columns.append(RawColumn(fact.binding, cells, self._sheet.origin, entry=entry))

    def _add_key_of_title(self, above: range) -> None:
        """Like "Таблица 4. Свойства грунтов ИГЭ-2". Prose may mention any element, so it has to be a title."""
        statistics, titles = self._sheet.matcher.statistics(self._table), self._sheet.titles(above)[1:]
        summary = statistics and statistics.table.summary
        if not (statistics and summary and titles) or self._table.states or self._block.column(summary.key):
            return
        is_title = _NUMBERED_TITLE.match(titles[-1]) or (title_of(self._table, titles[-1:]) and titles[-1][-1] != ".")
        if is_title and (key := statistics.only_key(titles[-1])):
            self._block.add(summary.key, [key] * len(self._block.lines))

    def _claim_other_rows(self) -> None:
        sheet, body = self._sheet, self._body
        headed = self._heading.headers.keys() | self._bound.columns.keys()
        unfilled = Text("незаполненные строки", "unfilled rows")
        sheet.claim(sheet.spots(body.filler, self._columns), "not_data", unfilled).is_routine = True
        totals = Text("итоговые строки под таблицей", "summary rows under the table")
        sheet.claim(sheet.spots(body.statistics, headed), "no_rule", totals)
        measured = [at for at, each in self._bound.columns.items() if each.field.name not in self._table.identity]
        with_values = [
            row
            for row in body.strays
            if any(cell_values.is_number(cell := sheet.page.cell(row, at)) and not is_void(cell) for at in measured)
        ]
        sheet.claim(sheet.spots(with_values, headed), "unread", STRAY_ROWS)


def lines_of_protocol(above: range) -> range:
    return range(max(above.stop - _MOST_PROTOCOL_LINES, 0), above.stop)


def or_above(above: Cell, cell: Cell) -> Cell:
    return above if cell == "" else cell


def _is_written_once(ids: list[Cell]) -> bool:
    """As a borehole is, against the first of its samples."""
    written = [each for each in ids if each != ""]
    return bool(ids) and ids[0] != "" and len(set(written)) == len(written) < len(ids)
