"""What was not read, arranged so that the user can say what it is or set it aside."""

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from grunt_rules.config.settings import Aside
from grunt_rules.dataset.submission import Reading
from grunt_rules.findings.run import Run
from grunt_rules.formats.page import Origin
from grunt_rules.language.model import Quantity, Table
from grunt_rules.output import labels
from grunt_rules.output.excerpts import cell_text
from grunt_rules.recognition.fates import Entry
from grunt_rules.recognition.remarks import ColumnReading
from grunt_rules.recognition.set_aside import area_of
from grunt_rules.text.bilingual import Text, join

_FIRST_VALUES = 6


@dataclass
class Area:
    entry: Entry
    values: list[str]
    aside: str  # empty if that would take cells that were read along with it


@dataclass
class Place:
    """A sheet, or a file that has none."""

    origin: Origin
    is_partly_read: bool
    aside: str
    reasons: list[Text] = field(default_factory=list)  # about the whole of it
    areas: list[Area] = field(default_factory=list)


@dataclass
class Doubt:
    """The columns that have one header, on however many sheets."""

    key: str  # in the settings' `map`
    table: Table
    nearest: Quantity | None
    comment: Text
    entries: list[Entry] = field(default_factory=list)
    values: list[str] = field(default_factory=list)

    @property
    def aside(self) -> str:
        return as_value(_aside(each.origin, each.area) for each in self.entries)

    @property
    def places(self) -> list[Text]:
        return [join(", ", [labels.sheet(each.origin), area_name(each.origin, each.area)]) for each in self.entries]


def arranged(run: Run) -> tuple[list[Doubt], list[Place]]:
    doubts: dict[tuple[str, str], Doubt] = {}
    places: dict[Origin, Place] = {}
    read: dict[Origin, list[Entry]] = {}
    for each in (each for each in run.data.ledger if each.fate == "read"):
        read.setdefault(_sheet(each.origin), []).append(each)
    for entry in (each for each in run.data.ledger if each.fate == "unread"):
        sheet = _sheet(entry.origin)
        if found := _column_of(run, entry):
            table, column = run.book.tables[found[0].table], found[1]
            key, nearest = column.header or column.column, table.fields.get(column.nearest or "")
            doubt = doubts.setdefault((table.name, key), Doubt(key, table, nearest, column.comment))
            doubt.entries.append(entry)
            doubt.values = [*doubt.values, *_first_values(run, entry)][:_FIRST_VALUES]
            continue
        place = places.setdefault(sheet, Place(sheet, sheet in read, as_value([_aside(sheet)])))
        if _has_cells(run, entry):
            is_apart = not any(_overlap(entry.area, each.area) for each in read.get(sheet, []) if each.area)
            aside = as_value([_aside(sheet, entry.area)]) if is_apart else ""
            place.areas.append(Area(entry, _first_values(run, entry), aside))
        else:
            place.reasons.append(entry.why)
    return list(doubts.values()), list(places.values())


def smallest_first(asides: Iterable[Aside]) -> list[Aside]:
    """One area may lie inside another, and would be reported as matching nothing if it came second."""
    return sorted(asides, key=lambda each: math.prod(map(len, area_of(each.cells))) if each.cells else math.inf)


def as_value(asides: Iterable[Aside]) -> str:
    """For a checkbox, which the page's script sends back as it is."""
    return json.dumps([each.model_dump(exclude_none=True) for each in asides], ensure_ascii=False)


def area_name(origin: Origin, area: str) -> Text:
    """A document's tables have no lettered columns, so their areas go by rows."""
    is_lettered = labels.column_name(origin, "A") == "A"
    if is_lettered or not area:
        return Text.same(area)
    lines, _ = area_of(area)
    return Text("строки {first}–{last}", "rows {first}–{last}").format(first=lines[0], last=lines[-1])


def aside_name(aside: Aside) -> Text:
    origin = Origin(aside.file, aside.sheet)
    return join(", ", filter(None, [labels.sheet(origin), area_name(origin, aside.cells or "")]))


def _sheet(origin: Origin) -> Origin:
    return Origin(origin.file, origin.sheet)


def _aside(origin: Origin, cells: str = "") -> Aside:
    return Aside(file=origin.file, sheet=(origin.sheet or "").strip() or None, cells=cells or None)


def _has_cells(run: Run, entry: Entry) -> bool:
    is_addressed = entry.area[:1].isalpha() and entry.area[-1:].isdigit() and entry.area.replace(":", "").isalnum()
    return is_addressed and (entry.origin.file, entry.origin.sheet) in run.data.pages


def _column_of(run: Run, entry: Entry) -> tuple[Reading, ColumnReading] | None:
    origin = entry.origin
    if not (origin.column and _has_cells(run, entry)):
        return None
    readings = (each for each in run.data.readings if _sheet(each.origin) == _sheet(origin))
    columns = ((reading, column) for reading in readings for column in reading.columns)
    return next((each for each in columns if (each[1].column, each[1].header) == (origin.column, origin.header)), None)


def _overlap(one: str, other: str) -> bool:
    pairs = zip(area_of(one), area_of(other), strict=True)
    return all(max(first.start, second.start) < min(first.stop, second.stop) for first, second in pairs)


def _first_values(run: Run, entry: Entry) -> list[str]:
    page, (lines, columns) = run.data.pages[entry.origin.file, entry.origin.sheet], area_of(entry.area)
    rows = (row for index, row in enumerate(page.rows) if page.line(index) in lines)
    cells = (cell for row in rows for at, cell in row.items() if at in columns)
    return [cell_text(each, run.lang) for each in islice(cells, _FIRST_VALUES)]
