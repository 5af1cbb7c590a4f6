"""Statistics that people write under a table's rows, and those that come from other sources."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Quantity, Table
from grunt_rules.recognition.blocks import Block, Cells, RawColumn
from grunt_rules.recognition.cell_values import as_id, as_text, is_number
from grunt_rules.recognition.headers.statistics import Statistics
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.plan import Body, Plan
from grunt_rules.recognition.remarks import Grounds
from grunt_rules.text.bilingual import NOTHING, Text

_MOSTLY = 0.8  # of the rows above must have one key; otherwise the statistics are of the whole table
_LONGEST_TITLE = 200  # a longer text is prose, which may mention anything
_UNDER = Text("строки статистики под значениями", "rows of statistics under the values")


@dataclass
class _Group:
    """A run of statistics, and the rows between it and the run before."""

    listed: list[int]  # indices of the block's rows
    rows: dict[Quantity, int] = field(default_factory=dict)


def note_unread_columns(sheet: Sheet, block: Block, plan: Plan) -> None:
    """What is not among the columns that were read may well be in another about the same property."""
    if block.table.states and (statistics := sheet.matcher.statistics(block.table)):
        found = (statistics.property_of(each.header) for each in plan.choices.values() if not each.binding)
        block.partly_read = {each.name for each in found if each}


def other_source(sheet: Sheet, table: Table, titles: Sequence[str]) -> Text:
    """Why a table of statistics is not read, if its own title says that they come from elsewhere."""
    statistics = sheet.matcher.statistics(table) if table.states else None
    return (
        statistics.other_source(each for each in titles[-1:] if len(each) <= _LONGEST_TITLE) if statistics else NOTHING
    )


def leave_out_other_sources(sheet: Sheet, table: Table, rows: list[int], columns: range) -> list[int]:
    """The rows of a table of statistics, less those with a note such as "по таблицам СП"."""
    if not (table.states and (statistics := sheet.matcher.statistics(table))):
        return rows
    kept = []
    for row in rows:
        notes = (cell for cell in sheet.filled(row, columns).values() if isinstance(cell, str))
        if why := statistics.other_source(notes):
            sheet.claim(sheet.spots([row], columns), "no_rule", why)
        else:
            kept.append(row)
    return kept


def read_under(sheet: Sheet, block: Block, rows: list[int], body: Body, taken: dict[int, RawColumn]) -> Iterator[Block]:
    """`rows` are those of the block, and `taken` its columns by where they stand."""
    statistics = sheet.matcher.statistics(block.table)
    summary = statistics and statistics.table.summary
    if not (statistics and summary and body.statistics) or block.table.states:
        return
    properties = {at: each for at, each in taken.items() if each.binding.field.name in summary.properties}
    labels = range(min(taken), min(properties, default=0))
    for group in _groups(sheet, rows, body, range(labels.stop), statistics):
        key = _key_of(group, block.column(summary.key))
        stated = Block(statistics.table, sheet.origin, sheet.lines([min(group.rows.values())]), grounds=Grounds(_UNDER))
        for statistic, row in group.rows.items() if key != "" else ():
            sheet.claim(sheet.spots([row], labels), "read")
            for at, listed in properties.items():
                if is_number(cell := sheet.page.cell(row, at)):
                    binding = replace(listed.binding, statistic=statistic)
                    raw = sheet.raw(binding, [cell], [row], at, listed.origin.header)
                    stated.columns.append(replace(raw, listed=listed))
        if stated.columns:
            stated.add(summary.key, [key])
            yield stated


def _groups(sheet: Sheet, rows: list[int], body: Body, labels: range, statistics: Statistics) -> list[_Group]:
    groups, start = list[_Group](), 0
    for row in body.statistics:
        stop = sum(each < row for each in rows)
        if stop > start:
            groups.append(_Group([*range(start, stop)]))
        start = stop
        label = " ".join(dict.fromkeys(as_text(sheet.value(row, at)) for at in labels)).strip()
        if groups and (statistic := statistics.of_label(label)):
            groups[-1].rows.setdefault(statistic, row)
    return [each for each in groups if each.rows]


def _key_of(group: _Group, keys: RawColumn | None) -> Cell:
    if keys is None or not isinstance(keys.cells, Cells):
        return ""
    counts = Counter(as_id(keys.cells.distinct[code]) for code in keys.cells.codes[group.listed].tolist())
    del counts[""]
    commonest, count = next(iter(counts.most_common(1)), ("", 0))
    return commonest if count >= _MOSTLY * counts.total() else ""
