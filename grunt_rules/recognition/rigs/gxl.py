"""The soundings in a GeoExplorer export."""

from xml.etree.ElementTree import Element

from grunt_rules.formats.page import Cell
from grunt_rules.formats.rigs import records
from grunt_rules.formats.rigs.gxl import parse
from grunt_rules.recognition.remarks import BAD_CELL
from grunt_rules.recognition.rigs.builder import RigFile
from grunt_rules.text.bilingual import Text

# The field, the tags of its range (kN) and area (cm²), the area of older controllers, which give none,
# and what turns kN/cm² into the unit named last.
_CHANNELS = (
    ("qc", "scaleostria", "conearea", "cone_area", 10.0, 10, "MPa"),
    ("fs", "scalemufta", "sleevearea", "sleeve_area", 350.0, 10_000, "kPa"),
)


def read(text: str, file: RigFile) -> None:
    for test in parse(text):
        _read_test(test.settings, test.name, test.line, test.rows, file)


def _read_test(test: Element, name: str, line: int, rows: list[tuple[int, list[str]]], file: RigFile) -> None:
    def setting(tag: str) -> float | None:
        return records.number(test.findtext(tag) or "")

    point, readings = file.sounding("cpt", name, line, [number for number, _ in rows])
    file.fact(point, "date", (test.findtext("date") or "").strip(), "date")
    if setting("h_abs"):
        file.fact(point, "elevation", test.findtext("h_abs") or "", "h_abs", "m")
    start, step, scale = setting("deepbegin"), setting("stepzond"), setting("scale")
    unusable = Text(
        "зондирование {name}: нет значения {tag}, поэтому {field} не вычислить",
        "sounding {name} has no {tag}, so {field} cannot be worked out",
    )
    if start is None or not step:
        file.remark(unusable.format(name=name, tag="deepbegin, stepzond", field="depth"), line, BAD_CELL)
    else:
        file.column(readings, "depth", [round(start + index * step, 9) for index in range(len(rows))], "dat", "m")
    for index, (field, range_tag, area_tag, area_field, usual_area, factor, unit) in enumerate(_CHANNELS):
        force, area = setting(range_tag), setting(f"zond/{area_tag}")
        if not force or not scale:
            file.remark(unusable.format(name=name, tag=range_tag if scale else "scale", field=field), line, BAD_CELL)
            continue
        if area:
            file.column(point, area_field, [area], area_tag, "cm2")
        else:
            note = Text(
                "в файле нет {tag}; для расчёта {field} принято {area} см²",
                "the file has no {tag}; {area} cm² is used for {field}",
            )
            file.assume(note.format(tag=area_tag, field=field, area=f"{usual_area:g}"))
        full_scale = force * factor / (area or usual_area)
        counts = ["".join(row[index : index + 1]).strip() for _, row in rows]
        values: list[Cell] = [
            each if (count := records.number(each)) is None else count / scale * full_scale for each in counts
        ]
        file.column(readings, field, values, "dat", unit)
        file.column(point, f"{field}_full_scale", [full_scale], range_tag, unit)
