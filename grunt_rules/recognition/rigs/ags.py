"""The soundings in an AGS4 file."""

from collections import Counter

from grunt_rules.formats.page import Cell, Origin
from grunt_rules.formats.rigs.ags import Row, parse
from grunt_rules.formats.rigs.records import number
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.remarks import Remark
from grunt_rules.recognition.rigs.builder import RigFile
from grunt_rules.text.bilingual import Text, abridged
from grunt_rules.text.errors import InputError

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


def read(text: str, file: RigFile) -> None:
    rows, faults = parse(text, _USED)
    file.report(faults)
    places = {row.values.get("LOCA_ID"): row for row in rows.get("LOCA", [])}
    for table, (general, detail) in _GROUPS.items():
        tests: dict[tuple[str, str], tuple[list[Row], list[Row]]] = {}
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


def _unit(row: Row, heading: str, standard: str, file: RigFile) -> str:
    if standard and not row.units.get(heading) and row.values.get(heading):
        note = Text(
            "{heading}: единица не указана, взята из словаря AGS4: {unit}",
            "{heading} has no unit; the AGS4 dictionary's {unit} is used",
        )
        file.assume(note.format(heading=heading, unit=standard))
    return row.units.get(heading) or standard


def _read_details(table: str, rows: list[Row], point: Block, readings: Block, file: RigFile) -> None:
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
        start, length = number(str(written)), number(str(increment))
        ends.append(written if start is None else round(start + (length or 0) * factor, 9))
        if start is not None and length is None:
            file.assume(
                Text(
                    "где нет DPRB_INC, глубина дана по началу интервала",
                    "where DPRB_INC is blank, the depth is the increment's start",
                )
            )
    file.column(readings, "depth", ends, "DPRB_DPTH", unit)
