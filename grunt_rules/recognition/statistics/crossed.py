"""A table of statistics whose rows say something too: which property, or which statistic.

A cell's key, property and statistic are each taken from its column, its row or the titles, whichever has them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from grunt_rules.language.model import Quantity, Table
from grunt_rules.recognition import words
from grunt_rules.recognition.blocks import Binding, Block
from grunt_rules.recognition.cell_values import as_id, as_text, is_blank, is_number, nth_part
from grunt_rules.recognition.fates import NO_RULE
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.meanings import other_quantity
from grunt_rules.recognition.headers.statistics import Statistics
from grunt_rules.recognition.pages.region import Region
from grunt_rules.recognition.pages.sheet import Sheet, is_text
from grunt_rules.recognition.plan import Body, Choice, Clue, Plan, Statement
from grunt_rules.recognition.statistics import keys
from grunt_rules.recognition.statistics.summaries import other_source
from grunt_rules.text.bilingual import NOTHING, Text, quoted

_FEWEST_NAMED = 2  # statistics or keys; with one, a list of a sample's properties looks the same
_ROWS_SKIMMED, _ROWS_TO_BEGIN = 12, 4
_MOST_LABELS = 8  # columns before the values
_EVIDENCE = Clue(3.0, Text("названия статистик и показателей", "the names of statistics and of properties"))
_UNKNOWN = Text(
    "неясно, какая характеристика или статистика указана под заголовком {label}",
    "it is not clear which property or statistic stands under {label}",
)


@dataclass(frozen=True)
class _Side:
    """What a row's labels, or a column's header, say."""

    text: str
    key: str = ""
    property: Binding | None = None
    statistic: Quantity | None = None
    name: str = ""
    is_plain: bool = False  # it says nothing that we do not know
    other: Text = NOTHING  # what it is known to be instead


def plans(region: Region) -> list[Plan]:
    sheet = region.sheet
    for table in (each for each in sheet.matcher.lexicon.tables if each.states):
        statistics = sheet.matcher.statistics(table)
        if statistics and (found := _Crossing(region, table, statistics).plan()):
            return [found]
    return []


class _Crossing:
    def __init__(self, region: Region, table: Table, statistics: Statistics) -> None:
        self._region, self._sheet, self._table, self._statistics = region, region.sheet, table, statistics
        headers, rows = region.heading.headers, range(region.heading.data, region.sheet.height)[:_ROWS_SKIMMED]
        near = range(
            max(region.span.start, min(headers, default=0) - 2),
            min(max(headers, default=-1) + 1, min(headers, default=0) + _MOST_LABELS),
        )
        cells = {at: [each for each in region.sheet.column(rows, at) if not is_blank(each)] for at in near}
        self._key_at = next((at for at in near if at in headers and self._heads_keys(headers[at])), None)
        worded = [at for at in near if at != self._key_at and sum(map(is_text, cells[at])) * 2 > len(cells[at])]
        after = (at for at in near if worded and at > worded[0] and at != self._key_at)
        start = next((at for at in after if at in headers and cells[at] and at not in worded), None)
        self._labels = [] if start is None else [at for at in range(worded[0], start) if at != self._key_at]
        self._values = [] if start is None else [at for at in headers if at >= start and at != self._key_at]

    def _heads_keys(self, header: Header) -> bool:
        own = self._sheet.matcher.bind(header, self._statistics.listed)
        return bool(own and own.field is self._statistics.key and not own.is_loose)

    def plan(self) -> Plan | None:
        region = self._region
        if not self._values or self._has_ids_of_rows() or other_source(self._sheet, self._table, region.titles):
            return None
        if not (rows := dict(self._rows())):
            return None
        columns = self._columns()
        statements = tuple(self._statements(rows, columns))
        named = {each.binding.statistic for each in statements if each.binding.names_statistic}
        keyed = {side.key for side in columns.values() if side.key}
        labelled = [each for each in rows.values() if each.property or each.statistic]
        is_summary = (
            len(named) >= _FEWEST_NAMED or bool(keyed) or (bool(named) and len({each.key for each in statements}) > 1)
        )
        if not (statements and is_summary) or len(labelled) * 2 < len(rows):
            return None
        described = (keys.after_key(each, self._statistics) for each in region.titles)
        names = dict(filter(None, described)) | {
            each.key: each.name for each in (*rows.values(), *columns.values()) if each.name
        }
        choices = {at: self._fate(at, side, rows) for at, side in columns.items()}
        strays = [
            row for row, side in rows.items() if not (side.property or side.statistic or side.other or side.is_plain)
        ]
        return Plan(
            self._table,
            choices,
            region.heading,
            region.span,
            Body([*rows], strays=strays, end=max(rows) + 1),
            "crossed",
            (_EVIDENCE,),
            statements=statements,
            names={key: name for key, name in names.items() if words.has_name(name, self._sheet.matcher.book)},
        )

    def _has_ids_of_rows(self) -> bool:
        listed, headers = self._statistics.listed, self._region.heading.headers.values()
        found = filter(None, (self._sheet.matcher.bind(header, listed) for header in headers))
        return any(each.field.name in {*listed.identity} - {self._table.key} and not each.is_loose for each in found)

    def _columns(self) -> dict[int, _Side]:
        headers = self._region.heading.headers
        return {at: self._side([*headers[at].groups, *headers[at].own], headers[at]) for at in self._values}

    def _rows(self) -> Iterator[tuple[int, _Side]]:
        """With the key and the property that each takes from the rows and the titles above it."""
        sheet, statistics, start = self._sheet, self._statistics, self._region.heading.data
        above = _Side("", next(filter(None, map(statistics.only_key, reversed(self._region.titles))), ""))
        first = [self._side(self._texts(row)) for row in range(start, min(start + _ROWS_TO_BEGIN, sheet.height))]
        if (
            not any(each.property for each in first)
            and not next((each for each in first if each.text and not each.key), above).statistic
        ):
            return  # an ordinary table, whatever stands under it
        for row in range(start, sheet.height):
            filled = sheet.filled(row, self._region.span)
            if not any(
                is_number(nth_part(filled.get(at, ""), 0, str(filled.get(at)).count("/") + 1)) for at in self._values
            ):
                if row > start and self._ends_at(row):
                    return
                above = self._after_caption(" ".join(map(as_text, filled.values())), above)
                continue
            side = self._side(self._texts(row))
            own = as_text(sheet.value(row, self._key_at)) if self._key_at is not None else ""
            cell, name = keys.parted(own, statistics) if own else (side.key or above.key, "")
            key = statistics.only_key(as_text(cell)) or as_id(cell)
            # A row such as «по деформациям (α = 0,85)» is about the property above it.
            is_sequel = side.statistic and not side.property and key == above.key
            inherited = replace(above.property, names_statistic=False) if is_sequel and above.property else None
            name = name or side.name or above.name * (key == above.key)
            above = replace(side, key=key, name=name, property=side.property or inherited)
            yield row, above

    def _texts(self, row: int) -> list[str]:
        cells = (self._sheet.value(row, at) for at in self._labels)
        return [*dict.fromkeys(as_text(each) for each in cells if not is_blank(each))]

    def _ends_at(self, row: int) -> bool:
        """At a paragraph, at another header or the title over it, or at a gap."""
        sheet, span = self._sheet, self._region.span
        following = sheet.filled(row + 1, span) if row + 1 < sheet.height else {}
        is_titled_anew = len(sheet.filled(row, span)) <= 1 and following and sheet.opens_header(row + 1, span)
        is_gap = not (following or sheet.filled(row, span))
        return bool(sheet.is_paragraph(row) or sheet.opens_header(row, span) or is_titled_anew or is_gap)

    def _after_caption(self, text: str, above: _Side) -> _Side:
        if key := self._statistics.only_key(text):
            return _Side("", key, name=(keys.after_key(text, self._statistics) or ("", ""))[1])
        return replace(above, property=self._side([text]).property) if text else above

    def _side(self, texts: Sequence[str], header: Header | None = None) -> _Side:
        statistics, matcher = self._statistics, self._sheet.matcher
        whole = " ".join(texts)
        key = statistics.only_key(whole)
        rest = [
            text for each in texts if (text := statistics.key_in_text.sub("", each).lstrip(" .,:–—-").rstrip(" ,:"))
        ]
        if key and not any(map(statistics.only_key, texts)):
            rest = []  # «Номер ИГЭ» over «2»
        name = next((each for each in rest if words.has_name(each, matcher.book)), "")
        is_about_key = bool(key) and len(rest) <= 1
        rest = [each for each in rest if each != name or statistics.bind(Header((each,)))]
        labels = (" ".join(rest[start:]) for start in range(len(rest)))
        worded = [each for each in rest if not matcher.book.units.read(each)]
        statistic = statistics.of_label(" ".join(worded)) or next(filter(None, map(statistics.of_label, labels)), None)
        own = header if header and not (key or name) else Header(tuple(rest[-2:]), tuple(rest[:-2]))
        found = (matcher.bind(each, self._table) for each in (own, Header(tuple(rest))) if each.own)
        property = next((each for each in found if each and each.statistic), None)
        other = statistics.other_source(texts) or (NOTHING if property or statistic else self._other(own))
        is_plain = not other and (is_about_key or statistics.says_nothing(" ".join(worded)))
        return _Side(whole, key, property, statistic, name, is_plain, other)

    def _other(self, header: Header) -> Text:
        found = self._sheet.matcher.meanings(header, self._statistics.listed) if header.own else ()
        known = next((each.objection for each in found if each.objection and not each.is_partial), NOTHING)
        return known or (other_quantity(header, self._sheet.matcher.lexicon) if header.own else NOTHING)

    def _statements(self, rows: dict[int, _Side], columns: dict[int, _Side]) -> Iterator[Statement]:
        taken = set[tuple[object, ...]]()
        for at, column in columns.items():
            for row, line in rows.items():
                named, other = (column, line) if column.property else (line, column)
                key, found = column.key or line.key, named.property
                if not (key and found) or column.other or line.other or is_blank(self._sheet.page.cell(row, at)):
                    continue
                statistic = other.statistic or (named.statistic if not found.names_statistic else None)
                if (column.property and line.property) or not (statistic or other.is_plain):
                    continue
                found = replace(found, statistic=statistic, names_statistic=True) if statistic else found
                if (key, *found.slot) not in taken and (line.property or line.statistic):
                    taken.add((key, *found.slot))
                    yield Statement(row, at, key, found, named.text)

    def _fate(self, at: int, side: _Side, rows: dict[int, _Side]) -> Choice:
        header, is_known = self._region.heading.headers[at], side.property or side.statistic or side.is_plain
        has_numbers = any(is_number(self._sheet.page.cell(row, at)) for row in rows)
        if is_known or side.other or not has_numbers:
            return Choice(header, fate="no_rule", why=side.other or NO_RULE)
        return Choice(header, fate="unread", why=_UNKNOWN.format(label=quoted(header)))


def read(sheet: Sheet, plan: Plan) -> list[Block]:
    table, blocks, rows = plan.table, dict[str, Block](), plan.body.rows
    for each in plan.statements:
        block = blocks.setdefault(each.key, Block(table, sheet.origin, sheet.lines([each.row])))
        cell = sheet.page.cell(each.row, each.column)
        block.columns.append(sheet.raw(each.binding, [cell], [each.row], each.column, each.header))
    for key, block in blocks.items():
        block.add(table.key or "", [key])
        if table.claimed and key in plan.names:
            block.add(table.claimed.name, [plan.names[key]])
    labels = [at for at in plan.span if at < min(plan.choices)]
    sheet.claim(sheet.spots(range(plan.heading.top, plan.heading.data), plan.span), "read")
    for row in plan.body.strays:
        label = " ".join(as_text(sheet.page.cell(row, at)) for at in labels).strip()
        sheet.claim(sheet.spots([row], plan.span), "unread", _UNKNOWN.format(label=quoted(label)))
    sheet.claim(sheet.spots(range(rows[0], rows[-1] + 1), labels), "read")
    for at, choice in plan.choices.items():
        sheet.claim(sheet.spots(rows, [at]), choice.fate or "no_rule", choice.why).is_routine = choice.why == NO_RULE
    is_partly_read = bool(plan.body.strays) or any(each.fate == "unread" for each in plan.choices.values())
    for block in blocks.values() if is_partly_read else ():
        block.partly_read = {each.binding.field.name for each in block.columns}
    return [*blocks.values()]
