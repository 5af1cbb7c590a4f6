"""AGS4: groups of quoted, comma-separated rows, each led by GROUP, HEADING, UNIT, TYPE or DATA."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from grunt_rules.formats.page import Cell, Origin
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.remarks import BAD_CELL, Remark
from grunt_rules.recognition.rigs.builder import RigFile
from grunt_rules.text.bilingual import Text, abridged, quoted
from grunt_rules.text.errors import InputError

_OPENS_ROW = re.compile(r'\s*"?(GROUP|HEADING|UNIT|TYPE|DATA)"?\s*,')
# By heading: the field, and the unit that the AGS4 dictionary gives it.
_FACTS = {
    "cpt": {"SCPG_CSA": ("cone_area", "cm2"), "SCPG_RATE": ("speed", "mm/s")},
    "dp": {
        "DPRG_DATE": ("date", ""),
        "DPRG_MASS": ("hammer_mass", "kg"),
        "DPRG_DROP": ("drop_height", "mm"),
        "DPRG_CONE": ("cone_diameter", "mm"),
        "DPRG_ROD": ("rod_diameter", "mm"),
        "DPRG_ANG": ("cone_angle", "deg"),
    },
}
_PLACE = {"LOCA_STAR": ("date", ""), "LOCA_NATE": ("x", "m"), "LOCA_NATN": ("y", "m"), "LOCA_GL": ("elevation", "m")}
_READINGS = {
    "cpt": {"SCPT_DPTH": ("depth", "m"), "SCPT_RES": ("qc", "MPa"), "SCPT_FRES": ("fs", "MPa")},
    "dp": {"DPRB_BLOW": ("blows", ""), "DPRB_INC": ("h", "mm"), "DPRB_TORQ": ("torque", "Nm")},
}
_GROUPS = {"cpt": ("SCPG", "SCPT"), "dp": ("DPRG", "DPRB")}
_USED = {"LOCA", *(name for pair in _GROUPS.values() for name in pair)}


@dataclass
class _Row:
    line: int
    values: dict[str, str]
    units: dict[str, str]


@dataclass
class _Group:
    name: str
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)


def _records(text: str) -> Iterator[tuple[int, str]]:
    """A line that does not open with a descriptor goes on with a field of the line before."""
    start, pending = 0, list[str]()
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if _OPENS_ROW.match(line):
            yield from [(start, " ".join(pending))] if pending else []
            start, pending = number, [line.strip()]
        elif line.strip() and pending:
            pending.append(line.strip())
    yield from [(start, " ".join(pending))] if pending else []


def _fields(record: str, wanted: int) -> list[str]:
    """Split at `","`, which survives stray quotes; by the strict rule if that gives the wrong count."""
    if not record.startswith('"'):
        return [each.strip(' "') for each in record.split(",")]
    loose = re.split(r'"\s*,\s*"', record.rstrip(",")[1:].removesuffix('"'))
    strict = (
        [a or b for a, b in re.findall(r'(?:^|,)\s*(?:"((?:[^"]|"")*)"|([^,"]*))', record)]
        if len(loose) != wanted
        else []
    )
    return [each.replace('""', '"').strip() for each in (strict if wanted and len(strict) == wanted else loose)]


def _parse(text: str, file: RigFile) -> dict[str, list[_Row]]:
    rows: dict[str, list[_Row]] = {}
    group = _Group("")
    for line, record in _records(text):
        kind, *values = _fields(record, len(group.headings) + 1 if group.headings else 0)
        if kind == "GROUP":
            group = _Group("".join(values[:1]))
            rows.setdefault(group.name, [])
        elif group.name not in _USED:
            continue
        elif kind == "HEADING":
            group.headings = values
            for name in (name for name, count in Counter(values).items() if count > 1):
                problem = Text(
                    "заголовок {name} повторяется; прочитан первый столбец",
                    "the heading {name} is repeated; the first column was read",
                )
                file.remark(problem.format(name=quoted(name)), line)
        elif kind == "UNIT":
            group.units = _by_heading(group.headings, values)
        elif kind == "DATA":
            if len(values) != len(group.headings):
                problem = Text(
                    "{group}: полей в строке {found}, а в заголовке {wanted}; из строки взяты только номер и глубина",
                    "{group}: this row has {found} fields and the heading {wanted}; only its ids and depth were taken",
                ).format(group=group.name, found=len(values), wanted=len(group.headings))
                file.remark(problem, line, BAD_CELL)
                values = values[: 1 if group.name == "LOCA" else 3]
            rows[group.name].append(_Row(line, _by_heading(group.headings, values), group.units))
    return rows


def _by_heading(headings: list[str], values: list[str]) -> dict[str, str]:
    return dict(reversed(list(zip(headings, values, strict=False))))


def read(text: str, file: RigFile) -> None:
    rows = _parse(text, file)
    places = {row.values.get("LOCA_ID"): row for row in rows.get("LOCA", [])}
    for table, (general, detail) in _GROUPS.items():
        tests: dict[tuple[str, str], tuple[list[_Row], list[_Row]]] = {}
        for index, name in enumerate((general, detail)):
            for row in rows.get(name, []):
                key = row.values.get("LOCA_ID", ""), row.values.get(f"{general}_TESN", "")
                tests.setdefault(key, ([], []))[index].append(row)
        pushes = Counter(hole for hole, _ in tests)
        for (hole, test), (about, details) in tests.items():
            name = f"{hole}/{test}" if pushes[hole] > 1 else hole or test
            point, readings = file.sounding(table, name, (about or details)[0].line, [row.line for row in details])
            for source, headings in [*((each, _FACTS[table]) for each in about[:1]), (places.get(hole), _PLACE)]:
                for heading, (target, unit) in headings.items():
                    if source and heading in source.values and not point.column(target):
                        stated = _unit(source, heading, unit, file)
                        file.fact(point, target, source.values[heading], heading, stated, source.line)
            if details:
                _read_details(table, details, point, readings, file)
    if not file.blocks:
        raise InputError(
            Text(
                "в файле AGS нет зондирования (групп SCPT или DPRB)", "this AGS file has no soundings (no SCPT or DPRB)"
            )
        )
    if unused := sorted(rows.keys() - _USED):
        note = Text("группы, не относящиеся к зондированию: ", "groups that are not about sounding: ") + abridged(
            unused, 30
        )
        file.log.passed_over.append(Remark(Origin(file.name), note))


def _unit(row: _Row, heading: str, standard: str, file: RigFile) -> str:
    if standard and not row.units.get(heading) and row.values.get(heading):
        note = Text(
            "{heading}: единица не указана, взята из словаря AGS4: {unit}",
            "{heading} has no unit; the AGS4 dictionary's {unit} is used",
        )
        file.assume(note.format(heading=heading, unit=standard))
    return row.units.get(heading) or standard


def _read_details(table: str, rows: list[_Row], point: Block, readings: Block, file: RigFile) -> None:
    def column(heading: str, standard: str) -> tuple[list[Cell], str]:
        sample = next((row for row in rows if row.values.get(heading)), rows[0])
        unit = _unit(sample, heading, standard, file)
        # A group that comes twice may change its units; such a cell carries its own.
        written = [(row.values.get(heading, ""), row.units.get(heading) or unit) for row in rows]
        return [f"{value} {own}" if value and own != unit else value for value, own in written], unit

    for heading, (target, standard) in _READINGS[table].items():
        values, unit = column(heading, standard)
        file.column(readings, target, values, heading, unit)
    if table != "dp":
        return
    point.add("method", ["impact"])
    point.add("fixed_interval", ["yes"])
    # AGS gives the depth at the start of an increment, and the standard at its end.
    (starts, unit), (increments, increment_unit) = column("DPRB_DPTH", "m"), column("DPRB_INC", "mm")
    outer, inner = (file.book.units.read(each) for each in (unit, increment_unit))
    factor = inner.factor(outer) if inner and outer else 0
    ends: list[Cell] = []
    for written, increment in zip(starts, increments, strict=True):
        start, length = file.number(str(written)), file.number(str(increment))
        ends.append(written if start is None else round(start + (length or 0) * factor, 9))
        if start is not None and length is None:
            file.assume(
                Text(
                    "где нет DPRB_INC, глубина дана по началу интервала",
                    "where DPRB_INC is blank, the depth is the increment's start",
                )
            )
    file.column(readings, "depth", ends, "DPRB_DPTH", unit)
