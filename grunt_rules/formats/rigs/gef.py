"""GEF: `#KEYWORD= values` lines down to `#EOH`, then a row a scan."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from grunt_rules.formats.rigs import records
from grunt_rules.formats.rigs.records import Fault, Line, Row, filled, number, trimmed, whole
from grunt_rules.text.bilingual import Text, quoted

_KEYWORD = re.compile(r"\s*#\s*(\w+)\s*=?(.*)")
_OPENING = re.compile(r"#\s*GEFID\s*=\s*\d", re.IGNORECASE)
_MOST_COLUMNS = 250  # far more than any rig records
_FEWEST_TO_AGREE = 3  # fewer rows than this cannot outvote the header
# The keywords that say how the file is laid out, as opposed to what was tested.
LAYOUT = frozenset(
    (
        *("GEFID", "REPORTCODE", "PROCEDURECODE", "DATAFORMAT", "FIRSTSCAN", "LASTSCAN", "RECORDSEPARATOR"),
        *("COLUMN", "COLUMNINFO", "COLUMNVOID", "COLUMNTEXT", "COLUMNMINMAX", "COLUMNSEPARATOR"),
    )
)


@dataclass(frozen=True)
class Column:
    line: int
    index: int  # from 0
    unit: str
    label: str
    quantity: int  # the format's number for what the column holds
    void: float | None


@dataclass
class Report:
    """One file's worth of a text, which may be several files joined."""

    line: int
    header: dict[str, list[Line]] = field(default_factory=dict)  # by keyword, what follows "="
    has_end: bool = False  # of the header
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    comments: int = 0  # rows that end with the text that #COLUMNTEXT allows
    faults: list[Fault] = field(default_factory=list)

    def every(self, keyword: str) -> list[Line]:
        return self.header.get(keyword, [])

    def first(self, keyword: str) -> Line:
        return next(iter(self.every(keyword)), (0, ""))

    def cells(self, index: int) -> int:
        return sum(filled(row.values[index : index + 1]) for row in self.rows if not row.damage)


def values_of(text: str, count: int) -> list[str]:
    return ([each.strip() for each in text.split(",")] + [""] * count)[:count]


def parse(text: str) -> list[Report]:
    return [_report(lines) for lines in _files(text)]


def _keyword(line: str) -> str:
    return found[1].upper() if (found := _KEYWORD.match(line)) else ""


def _files(text: str) -> list[list[Line]]:
    """A further file begins at its #GEFID or, if that is lost, at the keywords that lead to a second #EOH."""
    files: list[list[Line]] = [[]]
    seen: set[str] = set()
    for at, line in records.numbered_lines(text, _OPENING):
        keyword, lines = _keyword(line), files[-1]
        if keyword == "GEFID" and seen & {"GEFID", "EOH"}:
            files.append([])
            seen = set()
        elif keyword == "EOH" and keyword in seen:
            start = len(lines)
            while _keyword(lines[start - 1][1]) not in ("", "EOH"):
                start -= 1
            if lines[start:]:
                files[-1:] = lines[:start], lines[start:]
        files[-1].append((at, line))
        seen.add(keyword)
    return files


def _report(lines: list[Line]) -> Report:
    report, body, strays = Report(lines[0][0]), list[Line](), list[Line]()
    for at, line in lines:
        found = _KEYWORD.match(line)
        if found and found[1].upper() == "EOH":
            report.has_end = True
        elif found and not report.has_end:
            report.header.setdefault(found[1].upper(), []).append((at, found[2]))
        else:
            (body if report.has_end and not found else strays).append((at, line))
    report.columns = list(_columns(report))
    width = max((each.index + 1 for each in report.columns), default=0)
    rows = []
    for row in _scans(body, report, width):
        if _is_scan(row.values):
            rows.append(row)
        else:
            strays.append((row.line, " ".join(row.values)))
    _fit(rows, report, width)
    report.faults += records.strays(strays)
    return report


def _columns(report: Report) -> Iterator[Column]:
    voids = {whole(at): number(void) for at, void in (values_of(text, 2) for _, text in report.every("COLUMNVOID"))}
    taken: set[int] = set()
    for line, text in report.every("COLUMNINFO"):
        place, unit, label = values_of(text, 3)
        # The label may hold commas, so the quantity is counted from the end.
        at, quantity = whole(place), whole(text.rstrip(", \t").rpartition(",")[2])
        if at and 0 < at <= _MOST_COLUMNS and at not in taken and quantity is not None:
            taken.add(at)
            yield Column(line, at - 1, unit, label, quantity, voids.get(at))
        else:
            problem = Text(
                "#COLUMNINFO {text} не прочитано: нужны отдельный номер столбца и номер величины",
                "#COLUMNINFO {text} was not read: it needs a column number of its own and a quantity number",
            )
            report.faults.append(Fault(problem.format(text=quoted(text.strip())), line, 1))


def _scans(body: list[Line], report: Report, width: int) -> Iterator[Row]:
    declared = report.first("COLUMNSEPARATOR")[1]
    column_mark = declared.strip(" \t") or ("\t" if "\t" in declared else "")

    def split(text: str) -> list[str]:
        text = text.strip(" ")
        return [each.strip() for each in text.split(column_mark if column_mark and column_mark in text else None)]

    for pieces in _records(body, report.first("RECORDSEPARATOR")[1].strip(" \t")):
        # A line that is a whole row has only lost its record mark, and is no part of its neighbour.
        if len(pieces) > 1 and any(len(trimmed(split(text))) >= width for _, text in pieces):
            rows = [Row(at, split(text)) for at, text in pieces]
        else:
            rows = [Row(pieces[0][0], split(" ".join(text for _, text in pieces)))]
        yield from (row for row in rows if any(row.values))


def _records(body: list[Line], mark: str) -> Iterator[list[Line]]:
    """With a record mark, a record may run over several lines, or a line may hold several."""
    if not mark or not any(mark in line for _, line in body):
        yield from ([each] for each in body)
        return
    pending: list[Line] = []
    for at, line in body:
        for index, piece in enumerate(line.split(mark)):
            if index and pending:
                yield pending
                pending = []
            pending += [(at, piece)] if piece.strip() else []
    yield from [pending] if pending else []


def _is_scan(values: list[str]) -> bool:
    """As opposed to words that someone left among the rows."""
    return bool(re.match(r"[-+−.]*\d", values[0])) or sum(number(each) is not None for each in values) * 2 >= filled(
        values
    )


def _fit(rows: list[Row], report: Report, described: int) -> None:
    """Each row is given as many values as there are columns, or is marked as damaged."""
    width = _width(rows, report, described)
    # Where rows end with the column mark, the blank after it is not a value.
    is_terminated = sum(row.values[width:] == [""] for row in rows) * 2 >= len(rows)
    allows_text = bool(report.every("COLUMNTEXT"))
    notes: list[Line] = []
    for row in rows:
        values = row.values[:-1] if is_terminated and not row.values[-1] else row.values
        surplus = trimmed(values[width:])
        words = " ".join(surplus).strip()
        is_comment = words[:1].isalpha() if allows_text else not any(map(str.isdigit, words))
        if len(values) < width or (surplus and not is_comment):
            report.rows.append(Row(row.line, values, records.miscounted(len(values), width)))
            continue
        report.rows.append(Row(row.line, values[:width]))
        notes += [(row.line, words)] if words else []
    if allows_text:
        report.comments = len(notes)
    elif notes:
        problem = Text("текст после значений не прочитан: {text}", "text after the values was not read: {text}")
        report.faults.append(Fault(problem.format(text=quoted(notes[0][1])), notes[0][0], len(notes)))
    for index in sorted(set(range(width)) - {each.index for each in report.columns}):
        if cells := report.cells(index):
            problem = Text(
                "столбец {number} не описан в #COLUMNINFO и не прочитан",
                "column {number} has no #COLUMNINFO and was not read",
            )
            report.faults.append(Fault(problem.format(number=index + 1), rows[0].line, cells))


def _width(rows: list[Row], report: Report, described: int) -> int:
    """The described columns, and any further ones that the rows have and #COLUMN or their unanimity confirms."""
    counts = Counter(len(trimmed(row.values)) for row in rows)
    usual = max(counts, key=lambda count: (counts[count], -count), default=0)
    is_declared = usual == whole(report.first("COLUMN")[1])
    # Decimal commas between commas, or a comment, would lengthen every row without adding a column.
    may_mislead = "," in report.first("COLUMNSEPARATOR")[1] or bool(report.every("COLUMNTEXT"))
    is_unanimous = len(counts) == 1 and len(rows) >= _FEWEST_TO_AGREE and not may_mislead
    return usual if described < usual <= _MOST_COLUMNS and (is_declared or is_unanimous) else described
