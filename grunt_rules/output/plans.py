"""`grunt explain FILE`: how each table was read, why, and what came second."""

from collections.abc import Iterator, Sequence

from grunt_rules.dataset import ledger
from grunt_rules.dataset.submission import Reading
from grunt_rules.formats.page import Origin
from grunt_rules.language.model import RuleBook, Table
from grunt_rules.output import labels
from grunt_rules.output.terminal import BLANK, Line
from grunt_rules.recognition.remarks import ColumnReading, Grounds, Log
from grunt_rules.text.bilingual import NOTHING, Text, counted, join, number, quoted, shortened

_LONGEST_HEADER = 60
_NONE_OF_OURS = Text("«не наши данные»", "“none of ours”")


def explain(book: RuleBook, log: Log, readings: Sequence[Reading]) -> Iterator[Line]:
    for reading in readings:
        table, grounds = book.tables[reading.table], reading.grounds
        size = counted(len(reading.lines), "строка|строки|строк", "row|rows")
        yield _place(reading.origin, grounds.area) + " — " + table.label + f" ({table.name}), " + size, "bold"
        yield from _grounds(grounds, book)
        yield from (
            (Text.same("  ") + _column(each, table), "" if each.field else "yellow") for each in reading.columns
        )
        yield BLANK
    for origin, name, grounds in log.rejected:
        nearest = Text(" — не принято за таблицу; ближе всего ", " — not taken for a table; the nearest is ")
        yield _place(origin, grounds.area) + nearest + quoted(book.tables[name].label), "bold"
        yield from _clues(grounds)
        yield BLANK
    rest = ledger.condensed(each for each in log.ledger if each.fate != "read" and not (each.is_routine and readings))
    for is_unread, title in ((True, Text("Не прочитано", "Unread")), (False, Text("Пропущено", "Passed over"))):
        entries = [each for each in rest if (each.fate == "unread") is is_unread]
        yield from [(title, "bold")] if entries else []
        yield from (
            (Text.same("  ") + labels.sheet(each.origin) + ": " + ledger.described(each), "") for each in entries
        )


def _place(origin: Origin, area: str) -> Text:
    return join(", ", filter(None, [labels.sheet(origin), area]))


def _grounds(grounds: Grounds, book: RuleBook) -> Iterator[Line]:
    shape = [
        Text("строк в заголовке: {n}", "header rows: {n}").format(n=grounds.header_rows)
        if grounds.header_rows
        else NOTHING,
        Text("таблица повёрнута", "turned on its side") if grounds.is_turned else NOTHING,
        Text("по указанию [[read]]", "pinned by [[read]]") if grounds.is_pinned else NOTHING,
    ]
    if grounds.margin:
        second = quoted(book.tables[grounds.runner_up].label) if grounds.runner_up else _NONE_OF_OURS
        lead = Text("на втором месте {second}, отрыв {margin}", "the runner-up is {second}, by {margin}")
        shape.append(lead.format(second=second, margin=number(grounds.margin)))
    yield from [(Text.same("  ") + join("; ", filter(None, shape)), "")] if any(shape) else []
    yield from _clues(grounds)


def _clues(grounds: Grounds) -> Iterator[Line]:
    for lead, sign in ((Text("  за: ", "  for: "), 1), (Text("  против: ", "  against: "), -1)):
        if found := [text + " " + number(weight) for weight, text in grounds.clues if weight * sign > 0]:
            yield lead + join("; ", found), "dim"


def _column(column: ColumnReading, table: Table) -> Text:
    header = quoted(shortened(column.header, _LONGEST_HEADER))
    start = join(" ", [column.column, header]) if column.column not in ("", column.header) else header
    if column.field is None:
        return start + " — " + (column.comment or Text("правил нет", "no rule is about it"))
    score = NOTHING
    if column.points is not None:
        score = Text("баллов: ", "points: ") + number(column.points)
    if column.runner_up and column.margin is not None:
        score += Text(", на втором месте {field}, отрыв {margin}", ", the runner-up is {field}, by {margin}").format(
            field=column.runner_up, margin=number(column.margin)
        )
    own = table.quantities.get(column.field)
    meaning = join(
        ", ", filter(None, [own.title + f" ({column.field})" if own else column.field, column.unit, column.state])
    )
    return start + " → " + join("; ", filter(None, [meaning, column.comment, score]))
