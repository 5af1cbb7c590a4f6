"""The sounding in a GEF-CPT file."""

import re
from pathlib import PurePosixPath

from grunt_rules.formats.page import Cell
from grunt_rules.formats.rigs import records
from grunt_rules.formats.rigs.gef import Header, first, parse, values_of
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.remarks import ColumnReading
from grunt_rules.recognition.rigs.builder import RigFile
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

# The format's quantity numbers, and its numbers of measurement variables.
_COLUMNS = {"1": "depth", "2": "qc", "3": "fs", "12": "time"}
_CORRECTED_DEPTH = "11"
_VARIABLES = {"1": "cone_area", "2": "sleeve_area", "13": "start_depth", "20": "zero_before", "21": "zero_after"}


def read(text: str, file: RigFile) -> None:
    header, rows = parse(text)
    if re.search("BORE|DISS", first(header, "REPORTCODE")[1] + first(header, "PROCEDURECODE")[1], re.IGNORECASE):
        raise InputError(
            Text("этот файл GEF — не статическое зондирование (GEF-CPT)", "this GEF file is not a sounding (GEF-CPT)")
        )
    if not rows:
        raise InputError(Text("в файле GEF нет отсчётов", "this GEF file has no readings"))
    line, name = first(header, "TESTID")
    point, readings = file.sounding(
        "cpt",
        (name.strip(" -\t") and name.strip()) or PurePosixPath(file.name).stem,
        line or 1,
        [each for each, _ in rows],
    )
    _read_columns(header, rows, readings, file)
    _read_facts(header, point, file)
    line, declared = first(header, "LASTSCAN")
    if line and records.number(declared) != len(rows):
        problem = Text(
            "в заголовке строк данных: {said}, в файле: {found}; прочитаны все",
            "the header gives {said} rows and the file has {found}; all were read",
        )
        file.remark(problem.format(said=declared.strip(), found=len(rows)), line)


def _read_columns(header: Header, rows: list[tuple[int, list[str]]], readings: Block, file: RigFile) -> None:
    voids = {
        number: records.number(value) for number, value in (values_of(text, 2) for _, text in header["COLUMNVOID"])
    }
    described = [
        (line, number, unit, label, text.rpartition(",")[2].strip())
        for line, text in header["COLUMNINFO"]
        for number, unit, label in [values_of(text, 3)]
        if re.fullmatch("0?[1-9][0-9]?", number)
    ]
    has_length = any(_COLUMNS.get(quantity) == "depth" for *_, quantity in described)
    width = max((int(each[1]) for each in described), default=0)
    short = [line for line, values in rows if len(values) < width]
    for line in short[:20]:
        file.remark(
            Text(
                "в строке не хватает значений; из неё взята только глубина",
                "this row lacks values; only its depth was taken",
            ),
            line,
        )
    for line, number, unit, label, quantity in described:
        field = _COLUMNS.get(quantity, "depth" if quantity == _CORRECTED_DEPTH and not has_length else None)
        if field is None or readings.column(field):
            readings.unread.append(
                ColumnReading(number, label, None, comment=Text("правилам не нужен", "no rule needs it"))
            )
            continue
        column: list[Cell] = []
        for _, values in rows:
            written = values[int(number) - 1] if len(values) >= width or int(number) == 1 else ""
            value = records.number(written)
            column.append(written if value is None else "" if value == voids.get(number) else value)
        file.column(readings, field, column, label or number, unit, line if len(rows) > 1 else 0)
    if not readings.column("depth") or not any(_COLUMNS.get(each[-1]) == "qc" for each in described):
        problem = Text(
            "в #COLUMNINFO нет глубины или сопротивления под конусом", "#COLUMNINFO has no depth or no cone resistance"
        )
        raise InputError(problem)


def _read_facts(header: Header, point: Block, file: RigFile) -> None:
    for line, text in header["MEASUREMENTVAR"]:
        number, value, unit = values_of(text, 3)
        field = _VARIABLES.get(number)
        # Programs write an area of zero when they do not know it.
        if field and not point.column(field) and not (field.endswith("area") and records.number(value) == 0):
            file.fact(
                point,
                field,
                value,
                f"MEASUREMENTVAR {number}",
                _area_unit(unit) if field.endswith("area") else unit,
                line,
            )
    line, text = first(header, "STARTDATE")
    file.fact(point, "date", "-".join(values_of(text, 3)), "STARTDATE", line=line)
    line, text = first(header, "XYID")
    _, x, y = values_of(text, 3)
    for field, value in (("x", x), ("y", y)) if records.number(x) or records.number(y) else ():
        file.fact(point, field, value, "XYID", "m", line)
    line, text = first(header, "ZID")
    file.fact(point, "elevation", values_of(text, 2)[1], "ZID", "m", line)


def _area_unit(written: str) -> str:
    """The format fixes mm², and the raised 2 is often lost to a code page."""
    return "mm2" if written.lower().startswith("mm") or written in ("", "-") else written
