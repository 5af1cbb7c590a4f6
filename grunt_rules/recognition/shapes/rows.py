"""A header over rows, made into a block."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from grunt_rules.formats.page import Cell, Origin
from grunt_rules.language.model import Kind, Quantity
from grunt_rules.recognition import cell_values, words
from grunt_rules.recognition.blocks import FILLED_DOWN, Binding, Block, Cells, RawColumn
from grunt_rules.recognition.pages import facts, joined_ids
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.plan import Choice, Plan
from grunt_rules.recognition.remarks import BAD_CELL, ColumnReading, Log, Remark
from grunt_rules.recognition.shapes import several_rows
from grunt_rules.recognition.shapes.several_rows import Folded, Pick
from grunt_rules.recognition.statistics import summaries
from grunt_rules.recognition.values import are_numbers, is_void
from grunt_rules.text.bilingual import NOTHING, Text

_MOST_LINES_ABOVE = 60
_LONGEST_TITLE = 120  # characters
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
    def __init__(self, sheet: Sheet, plan: Plan, log: Log) -> None:
        self._sheet, self._plan, self._log, self._table = sheet, plan, log, plan.table
        self._heading, self._columns, self._body = plan.heading, plan.span, plan.body
        self._rows = summaries.leave_out_other_sources(
            sheet, plan.table, self._without_slipped(plan.body.rows), plan.span
        )
        self._rows = self._without_other_kinds(self._rows)
        self._folded = several_rows.fold(sheet, self._rows, plan)
        self._firsts = self._folded.firsts if self._folded else self._rows
        self._block = Block(plan.table, sheet.origin, sheet.lines(self._firsts))
        self._taken: dict[int, RawColumn] = {}

    def read(self, above: range) -> tuple[Block, list[Block]]:
        """The table, and the statistics that stand under its rows."""
        sheet, heading, choices = self._sheet, self._heading, self._plan.choices
        sheet.claim(sheet.spots(range(heading.top, heading.data), self._columns), "read")
        self._log.overruled |= sheet.matcher.overruled(heading.headers.values(), self._table)
        picks = [Pick(each, at, [*self._rows]) for at, each in self._plan.fields.items()]
        if self._folded:
            later = Text(
                "последующие состояния пробы; прочитано первое", "later states of a sample; the first was read"
            )
            sheet.claim(sheet.spots(self._folded.later_states, self._columns), "no_rule", later)
            picks = self._folded.picks
        for pick in sorted(picks, key=lambda each: each.column):
            self._take(pick, choices[pick.column])
        if self._folded:
            self._claim_rest_of_samples(self._folded)
        for at in sorted(choices.keys() - {each.column for each in picks}):
            if not self._take_joined_ids(at, choices[at]):
                self._leave(at, choices[at])
        self._add_section_ids(above)
        if not (self._table.parent or self._table.steps_of):
            self._add_common_ids(above)
            self._add_key_of_title(above)
            self._add_keys_of_descriptions()
        stated = list(summaries.read_under(sheet, self._block, self._firsts, self._body, self._taken))
        self._claim_other_rows()
        return self._block, stated

    def _without_other_kinds(self, rows: list[int]) -> list[int]:
        """A catalogue may list other tables' points as well, and say in a column of its own what each row is."""
        sheet, key = self._sheet, self._table.fields.get(self._table.key or "")
        spare = (at for at, each in self._plan.choices.items() if not each.binding and not are_numbers(each.cells))
        for at in spare if key and not self._table.naming else ():
            kinds = {row: sheet.matcher.fields_named(str(sheet.value(row, at))) for row in rows}
            others = {row for row, own in kinds.items() if key not in own and any(map(_is_key, own))}
            if others and any(key in own for own in kinds.values()):
                why = Text("строки о точках другого рода", "rows about points of another kind")
                sheet.claim(sheet.spots(sorted(others), self._columns), "no_rule", why)
                return [row for row in rows if row not in others]
        return rows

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

    def _take(self, pick: Pick, choice: Choice) -> None:
        sheet, table, binding, at = self._sheet, self._table, pick.binding, pick.column
        rows = self._rows
        if self._folded:
            rows = [first if row is None else row for row, first in zip(pick.rows, self._firsts, strict=True)]
        origin = Origin(sheet.origin.file, sheet.origin.sheet, sheet.label(at), str(choice.header))
        values = cell_values.without_dittos(sheet.values(rows, at))
        if self._folded:
            values = ["" if row is None else cell for row, cell in zip(pick.rows, values, strict=True)]
        continued = (other for other, each in self._plan.choices.items() if each.twin == at and each.fate == "read")
        if more := [sheet.values(rows, other) for other in continued]:
            values = [*map(_joined_name, zip(values, *more, strict=True))]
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
        self._taken[at].account = choice.account()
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

    def _take_joined_ids(self, at: int, choice: Choice) -> bool:
        """One column may say all about where a sample is from: "скв. 1, гл. 2,2 м"."""
        lacking = {name for name in self._table.described_by if not self._block.column(name)}
        if not lacking or choice.binding or choice.fate in ("set_aside", "read") or are_numbers(choice.cells):
            return False
        sheet, header = self._sheet, str(choice.header)
        cells = cell_values.without_dittos(sheet.values(self._firsts, at))
        found = joined_ids.parted(choice.header, cells, lacking, self._table, sheet.matcher)
        if isinstance(found, Text):
            self._leave(at, replace(choice, fate="unread", why=found))
            return True
        self._block.columns += [sheet.raw(binding, values, self._firsts, at, header) for binding, values in found]
        return bool(found)

    def _leave(self, at: int, choice: Choice) -> None:
        self._block.unread.append(choice.account())
        fate = choice.fate or "no_rule"
        entry = self._sheet.claim_column(
            self._rows, at, str(choice.header), fate, NOTHING if fate == "read" else choice.why
        )
        entry.is_routine, entry.hint = fate != "unread", choice.hint
        self._block.spare.append(entry)

    def _add_keys_of_descriptions(self) -> None:
        """Like "Суглинок тугопластичный (ИГЭ-6)"."""
        block, matcher = self._block, self._sheet.matcher
        summaries_of = filter(None, (matcher.statistics(each) for each in matcher.lexicon.tables if each.states))
        for statistics in summaries_of:
            key = statistics.key.name
            if key not in self._table.described_by or block.column(key):
                continue
            for column in (each for each in block.columns if each.binding.field.name not in self._table.identity):
                if column.binding.field.type.kind is Kind.TEXT and isinstance(cells := column.cells, Cells):
                    keys: list[Cell] = [
                        statistics.only_key(each) if isinstance(each, str) else "" for each in cells.distinct
                    ]
                    if any(keys):
                        block.columns.append(
                            replace(column, binding=Binding(self._table.fields[key]), cells=Cells(keys, cells.codes))
                        )
                        break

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
                or name in (*self._plan.field_names, table.along, table.key)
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
        ends_element = row - 1 in self._body.statistics or words.has_name(text, matcher.book)
        return found or ({summary.key: ""} if ends_element else {})

    def _add_common_ids(self, above: range) -> None:
        """A borehole named above a table holds for all its rows; a depth, for a single row."""
        table, block = self._table, self._block
        for fact in facts.above(self._sheet, above[-_MOST_LINES_ABOVE:], table):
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
        statistics, (name, *titles) = self._sheet.matcher.statistics(self._table), self._sheet.titles(above)
        if not statistics or self._table.states or self._block.column(statistics.key.name):
            return
        is_numbered = titles and words.opening("page_marks", titles[-1], self._sheet.matcher.book)
        nearest = [each for each in titles[-1:] if is_numbered or (len(each) <= _LONGEST_TITLE and each[-1] != ".")]
        if key := next(filter(None, map(statistics.only_key, [*nearest, name])), ""):
            self._block.add(statistics.key.name, [key] * len(self._block.lines))

    def _claim_other_rows(self) -> None:
        sheet, body = self._sheet, self._body
        headed = self._plan.choices.keys()
        unfilled = Text("незаполненные строки", "unfilled rows")
        sheet.claim(sheet.spots(body.filler, self._columns), "not_data", unfilled).is_routine = True
        totals = Text("итоговые строки под таблицей", "summary rows under the table")
        sheet.claim(sheet.spots(body.statistics, headed), "no_rule", totals)
        measured = [at for at, each in self._plan.fields.items() if each.field.name not in self._table.identity]
        with_values = [
            row
            for row in body.strays
            if any(cell_values.is_number(cell := sheet.page.cell(row, at)) and not is_void(cell) for at in measured)
        ]
        sheet.claim(sheet.spots(with_values, headed), "unread", STRAY_ROWS)


def _is_key(field: Quantity) -> bool:
    return bool(field.table and field.name == field.table.key)


def _joined_name(parts: Sequence[Cell]) -> Cell:
    if not isinstance(parts[0], str) or cell_values.is_blank(parts[0]):
        return parts[0]
    return " ".join(each for each in parts if isinstance(each, str) and not cell_values.is_blank(each))


def or_above(above: Cell, cell: Cell) -> Cell:
    return above if cell == "" else cell


def _is_written_once(ids: list[Cell]) -> bool:
    """As a borehole is, against the first of its samples."""
    written = [each for each in ids if each != ""]
    return bool(ids) and ids[0] != "" and len(set(written)) == len(written) < len(ids)
