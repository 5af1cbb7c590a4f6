"""The soundings in a GEF-CPT file."""

import re
from pathlib import PurePosixPath

from grunt_rules.formats.opening import ForeignFormatError
from grunt_rules.formats.page import Cell
from grunt_rules.formats.rigs.gef import LAYOUT, Column, Report, parse, values_of
from grunt_rules.formats.rigs.records import Row, filled, number, whole
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.rigs import damage
from grunt_rules.recognition.rigs.builder import RigFile
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

# The format's quantity numbers, and its numbers of measurement variables.
_COLUMNS = {1: "depth", 2: "qc", 3: "fs", 12: "time"}
_CORRECTED_DEPTH = 11
_VARIABLES = {1: "cone_area", 2: "sleeve_area", 13: "start_depth", 20: "zero_before", 21: "zero_after"}
_SINGLE_FACTS = ("TESTID", "STARTDATE", "XYID", "ZID")


def read(text: str, file: RigFile) -> None:
    reports = parse(text)
    refusals = [_refusal(each) for each in reports]
    if refusals[0] and all(refusals):
        raise refusals[0]
    file.joined(len(reports))
    for report, refusal in zip(reports, refusals, strict=True):
        if refusal:
            file.unread_part(refusal.text, report.line, sum(filled(row.values) for row in report.rows))
        else:
            _read_report(report, file)


def _refusal(report: Report) -> InputError | None:
    if not report.has_end:
        return InputError(Text("в файле GEF нет конца заголовка #EOH", "this GEF file has no #EOH to end its header"))
    if re.search("BORE|DISS", report.first("REPORTCODE")[1] + report.first("PROCEDURECODE")[1], re.IGNORECASE):
        return ForeignFormatError(
            Text("этот файл GEF — не статическое зондирование (GEF-CPT)", "this GEF file is not a sounding (GEF-CPT)")
        )
    if not report.rows:
        return InputError(Text("в файле GEF нет отсчётов", "this GEF file has no readings"))
    if not _by_field(report).keys() >= {"depth", "qc"}:
        problem = Text(
            "в #COLUMNINFO нет глубины или сопротивления под конусом", "#COLUMNINFO has no depth or no cone resistance"
        )
        if report.faults:
            cause = min(report.faults, key=lambda fault: fault.line)
            problem += Text("; строка {line}: {why}", "; line {line}: {why}").format(line=cause.line, why=cause.text)
        return InputError(problem)
    return None


def _by_field(report: Report) -> dict[str, Column]:
    found: dict[str, Column] = {}
    for column in report.columns:
        if column.quantity in _COLUMNS:
            found.setdefault(_COLUMNS[column.quantity], column)
    for column in report.columns:
        if column.quantity == _CORRECTED_DEPTH:
            found.setdefault("depth", column)
    return found


def _read_report(report: Report, file: RigFile) -> None:
    file.report(report.faults)
    line, written = report.first("TESTID")
    name = written.strip().rstrip(", ")
    name = name if name.strip("-") else PurePosixPath(file.name).stem
    point, readings = file.sounding("cpt", name, line or report.line, [row.line for row in report.rows])
    _read_columns(report, readings, file)
    _read_variables(report, point, file)
    _read_facts(report, point, file)
    line, declared = report.first("LASTSCAN")
    if line and number(declared) != len(report.rows):
        problem = Text(
            "в заголовке строк данных: {said}, в файле: {found}; прочитаны все",
            "the header gives {said} rows and the file has {found}; all were read",
        )
        file.remark(problem.format(said=declared.strip(), found=len(report.rows)), line)


def _cell(row: Row, column: Column, field: str) -> Cell:
    if row.damage and field != "depth":
        return ""
    written = "".join(row.values[column.index : column.index + 1])
    value = number(written)
    return written if value is None else "" if value == column.void else value


def _label(column: Column) -> str:
    return column.label or str(column.index + 1)


def _read_columns(report: Report, readings: Block, file: RigFile) -> None:
    columns = _by_field(report)
    cells = {field: [_cell(row, column, field) for row in report.rows] for field, column in columns.items()}
    damage.mark([row.damage for row in report.rows], cells["depth"], cells["qc"])
    for field, column in columns.items():
        file.column(readings, field, cells[field], _label(column), column.unit, column.line)
    spare: dict[str, int] = {}
    for column in (each for each in report.columns if each not in columns.values()):
        if column.quantity in _COLUMNS:
            problem = Text(
                "{label}: второй столбец той же величины не прочитан",
                "{label}: a second column of the same quantity was not read",
            )
            file.unread(problem.format(label=_label(column)), column.line, report.cells(column.index))
        else:
            spare[_label(column)] = spare.get(_label(column), 0) + report.cells(column.index)
    file.spare(Text("столбцы", "columns"), spare | {"#COLUMNTEXT": report.comments})


def _read_variables(report: Report, point: Block, file: RigFile) -> None:
    spare = {f"#{key}": len(lines) for key, lines in report.header.items() if key not in (*LAYOUT, *_SINGLE_FACTS)}
    seen: dict[str, str] = {}
    for line, text in report.every("MEASUREMENTVAR"):
        written, value, unit = values_of(text, 3)
        if not (field := _VARIABLES.get(code := whole(written) or 0)):
            continue
        spare["#MEASUREMENTVAR"] -= 1
        is_area = field.endswith("area")
        # Programs write an area of zero when they do not know it.
        if is_area and number(value) == 0:
            continue
        if field not in seen:
            seen[field] = value
            file.fact(point, field, value, f"MEASUREMENTVAR {code}", _area_unit(unit) if is_area else unit, line)
        elif number(value) != number(seen[field]):
            file.repeated(f"#MEASUREMENTVAR {code}", line)
    file.spare(Text("строки заголовка", "header lines"), spare)


def _read_facts(report: Report, point: Block, file: RigFile) -> None:
    line, text = report.first("STARTDATE")
    file.fact(point, "date", "-".join(values_of(text, 3)), "STARTDATE", line=line)
    line, text = report.first("XYID")
    _, x, y = values_of(text, 3)
    for field, value in (("x", x), ("y", y)) if number(x) or number(y) else ():
        file.fact(point, field, value, "XYID", "m", line)
    line, text = report.first("ZID")
    file.fact(point, "elevation", values_of(text, 2)[1], "ZID", "m", line)
    for keyword in _SINGLE_FACTS:
        for line, text in report.every(keyword):
            if text.strip() != report.first(keyword)[1].strip():
                file.repeated(f"#{keyword}", line)


def _area_unit(written: str) -> str:
    """The format fixes mm², and the raised 2 is often lost to a code page."""
    return "mm2" if written.lower().startswith("mm") or written in ("", "-") else written
