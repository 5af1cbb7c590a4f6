"""The soundings in an AGS4 file."""

from collections import Counter
from dataclasses import dataclass, field

from grunt_rules.formats.opening import ForeignFormatError
from grunt_rules.formats.page import Cell
from grunt_rules.formats.rigs.ags import Row, Transfer, parse
from grunt_rules.formats.rigs.records import Fault, number, without_trailing_comma
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.remarks import BAD_CELL
from grunt_rules.recognition.rigs import damage
from grunt_rules.recognition.rigs.builder import RigFile
from grunt_rules.text.bilingual import Text, quoted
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
_KEYS = {"LOCA_ID", "SCPG_TESN", "DPRG_TESN"}
_READ_HEADINGS = {*_KEYS, "DPRB_DPTH", *_PLACE} | {
    heading for headings in (*_FACTS.values(), *_READINGS.values()) for heading in headings
}
# Groups that hold what our rules could check: layers; index tests; grading; organic matter; strength and stiffness.
_CHECKABLE = {
    *("GEOL", "LNMC", "LLPL", "LDEN", "LPDN", "GRAG", "GRAT", "GCHM"),
    *("CONG", "CONS", "SHBG", "SHBT", "TRIG", "TRIT", "TREG", "TRET", "RUCS", "RDEN", "RWCO"),
}
_NO_SOUNDINGS = Text(
    "в файле AGS нет зондирования (групп SCPT или DPRB)", "this AGS file has no soundings (no SCPT or DPRB)"
)


@dataclass
class _Test:
    about: list[Row] = field(default_factory=list)
    details: list[Row] = field(default_factory=list)

    @property
    def rows(self) -> list[Row]:
        return self.about + self.details


def read(text: str, file: RigFile) -> None:
    transfers, faults = parse(text)
    ours = [each for group, found in faults.items() if group in ("", *_USED) for each in found]
    tests = [{table: _tests(transfer, table) for table in _GROUPS} for transfer in transfers]
    if not any(_is_sound(test) for tables in tests for found in tables.values() for test in found.values()):
        raise _refusal(transfers, ours)
    file.joined(len(transfers))
    file.report(ours)
    for transfer, tables in zip(transfers, tests, strict=True):
        places = _places(transfer, {hole for found in tables.values() for hole, _ in found}, file)
        for table, found in tables.items():
            _read_tests(table, found, places, file)
        _account_for_the_rest(transfer, file)


def _refusal(transfers: list[Transfer], faults: list[Fault]) -> InputError:
    """Of a file that gave no sounding: either it has none, or damage hides them."""
    causes = [(each.line, each.text) for each in faults if each.cells]
    for name, rows in (group for transfer in transfers for group in transfer.groups.items()):
        if name in _USED:
            causes += [(row.line, row.damage) for row in rows if row.damage and name != "LOCA"]
        elif rows and _has_our_headings(rows[0]):
            problem = Text("неизвестная группа {name}", "the group {name} is not known")
            causes.append((rows[0].line, problem.format(name=quoted(name))))
    if not causes:
        return ForeignFormatError(_NO_SOUNDINGS)
    line, why = min(causes, key=lambda cause: cause[0])
    problem = Text("зондирование не прочитано; строка {line}: {why}", "no sounding was read; line {line}: {why}")
    return InputError(problem.format(line=line, why=why))


def _is_sound(test: _Test) -> bool:
    """A damaged row's ids may be shifted too, so it never makes a point by itself."""
    return not all(row.damage for row in test.rows)


def _tests(transfer: Transfer, table: str) -> dict[tuple[str, str], _Test]:
    """By hole and test."""
    general, detail = _GROUPS[table]
    tests: dict[tuple[str, str], _Test] = {}
    for group in (general, detail):
        for row in transfer.groups.get(group, []):
            reference = row.values.get(f"{general}_TESN", "")
            reference = (reference.lstrip("0") or "0") if reference.isdigit() else reference
            test = tests.setdefault((row.values.get("LOCA_ID", ""), reference), _Test())
            (test.about if group == general else test.details).append(row)
    return tests


def _first_sound(rows: list[Row], label: str, file: RigFile) -> Row | None:
    """Of rows that should be one."""
    sound = [row for row in rows if not row.damage]
    for row in rows:
        if row.damage:
            file.remark(row.damage, row.line, BAD_CELL)
        elif row.values != sound[0].values:
            file.repeated(label, row.line, row.cells)
    return sound[0] if sound else None


def _places(transfer: Transfer, sounded: set[str], file: RigFile) -> dict[str, Row | None]:
    holes: dict[str, list[Row]] = {}
    for row in transfer.groups.get("LOCA", []):
        holes.setdefault(row.values.get("LOCA_ID", ""), []).append(row)
    others = {hole: sum(_cells_read(row) for row in rows) for hole, rows in holes.items() if hole not in sounded}
    file.spare(Text("выработки без зондирования", "locations without a sounding"), others)
    return {
        hole: _first_sound([row for row in rows if hole in sounded or row.damage], f"LOCA {hole}", file)
        for hole, rows in holes.items()
    }


def _cells_read(row: Row) -> int:
    return sum(bool(value) for heading, value in row.values.items() if heading in _READ_HEADINGS)


def _read_tests(table: str, tests: dict[tuple[str, str], _Test], places: dict[str, Row | None], file: RigFile) -> None:
    pushes = Counter(hole for (hole, _), test in tests.items() if _is_sound(test))
    for (hole, reference), test in tests.items():
        if not _is_sound(test):
            _first_sound(test.rows, hole, file)
            continue
        name = f"{hole}/{reference}" if pushes[hole] > 1 else hole or reference
        point, readings = file.sounding(table, name, test.rows[0].line, [row.line for row in test.details])
        about = _first_sound(test.about, f"{_GROUPS[table][0]} {name}", file)
        for source, headings in ((about, _FACTS[table]), (places.get(hole), _PLACE)):
            for heading, (target, unit) in headings.items():
                if source and heading in source.values and not point.column(target):
                    stated = _unit(source, heading, unit, file)
                    file.fact(point, target, source.values[heading], heading, stated, source.line)
        if test.details:
            _read_details(table, test.details, point, readings, file)


def _has_our_headings(row: Row) -> bool:
    """Our headings under another name are a mistyped group."""
    return not (_READ_HEADINGS - _KEYS).isdisjoint(row.values)


def _account_for_the_rest(transfer: Transfer, file: RigFile) -> None:
    groups, headings = Counter[str](), Counter[str]()
    for name, rows in transfer.groups.items():
        cells = sum(row.cells for row in rows)
        if name in _USED:
            sound = (row.values.items() for row in rows if not row.damage)
            headings.update(key for values in sound for key, value in values if value and key not in _READ_HEADINGS)
        elif cells and (name in _CHECKABLE or _has_our_headings(rows[0])):
            problem = Text(
                "группа {name} не прочитана и не проверена: из AGS читается только зондирование "
                "(SCPG, SCPT, DPRG, DPRB); слои и результаты опытов передайте таблицей",
                "the group {name} was not read or checked: only soundings (SCPG, SCPT, DPRG, DPRB) "
                "are read from AGS; supply layers and test results as a table",
            )
            file.unread(problem.format(name=quoted(name)), rows[0].line, cells)
        else:
            groups[name] = cells
    file.spare(Text("группы", "groups"), groups)
    file.spare(Text("столбцы", "headings"), dict(sorted(headings.items())))


def _unit(row: Row, heading: str, standard: str, file: RigFile) -> str:
    if standard and not row.units.get(heading) and row.values.get(heading):
        note = Text(
            "{heading}: единица не указана, взята из словаря AGS4: {unit}",
            "{heading} has no unit; the AGS4 dictionary's {unit} is used",
        )
        file.assume(note.format(heading=heading, unit=standard))
    return row.units.get(heading) or standard


def _column(rows: list[Row], heading: str, standard: str, file: RigFile) -> tuple[list[Cell], str]:
    """The cells, and their unit."""
    sample = next((row for row in rows if row.values.get(heading)), rows[0])
    unit = _unit(sample, heading, standard, file)
    cells: list[Cell] = []
    for row in rows:
        is_trusted = not row.damage or heading.endswith("_DPTH")
        value = without_trailing_comma(row.values.get(heading, "")) if is_trusted else ""
        # A group that comes twice may change its units; such a cell carries its own.
        own = row.units.get(heading) or unit
        cells.append(f"{value} {own}" if value and own != unit else value)
    return cells, unit


def _read_details(table: str, rows: list[Row], point: Block, readings: Block, file: RigFile) -> None:
    columns = {
        target: (heading, *_column(rows, heading, standard, file))
        for heading, (target, standard) in _READINGS[table].items()
    }
    if table == "dp":
        point.add("method", ["impact"])
        point.add("fixed_interval", ["yes"])
        columns["depth"] = "DPRB_DPTH", *_increment_ends(rows, file)
    damage.mark([row.damage for row in rows], columns["depth"][1], columns["blows" if table == "dp" else "qc"][1])
    for target, (heading, cells, unit) in columns.items():
        file.column(readings, target, cells, heading, unit)


def _increment_ends(rows: list[Row], file: RigFile) -> tuple[list[Cell], str]:
    """AGS gives the depth at the start of an increment, and the standard at its end."""
    starts, unit = _column(rows, "DPRB_DPTH", "m", file)
    increments, increment_unit = _column(rows, "DPRB_INC", "mm", file)
    outer, inner = (file.book.units.read(each) for each in (unit, increment_unit))
    factor = inner.factor(outer) if inner and outer else 0
    ends: list[Cell] = []
    for row, written, increment, following in zip(rows, starts, increments, [*starts[1:], ""], strict=True):
        if row.damage:
            ends.append(following)  # its own length is lost, but it ends where the next begins
            continue
        start, length = number(str(written)), number(str(increment))
        ends.append(written if start is None else round(start + (length or 0) * factor, 9))
        if start is not None and length is None:
            file.assume(
                Text(
                    "где нет DPRB_INC, глубина дана по началу интервала",
                    "where DPRB_INC is blank, the depth is the increment's start",
                )
            )
    return ends, unit
