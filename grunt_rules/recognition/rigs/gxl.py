"""GeoExplorer's XML export. The vendor publishes no specification; docs/input.md says what is known of it."""

import re
from xml.etree.ElementTree import Element

from grunt_rules.formats.markup import parse_xml
from grunt_rules.formats.page import Cell
from grunt_rules.recognition.remarks import BAD_CELL
from grunt_rules.recognition.rigs.builder import RigFile
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

# The field, the tags of its range (kN) and area (cm²), the area of older controllers, which give none,
# and what turns kN/cm² into the unit named last.
_CHANNELS = (
    ("qc", "scaleostria", "conearea", "cone_area", 10.0, 10, "MPa"),
    ("fs", "scalemufta", "sleevearea", "sleeve_area", 350.0, 10_000, "kPa"),
)


def read(text: str, file: RigFile) -> None:
    tests = parse_xml(re.sub(r"&(?!#?\w+;)", "&amp;", re.sub(r"^\s*<\?xml.*?\?>", "", text))).findall("object/test")
    if not tests:
        raise InputError(Text("в файле нет ни одного зондирования", "the file has no soundings"))
    position, line = 0, 1
    for index, test in enumerate(tests, 1):
        places = []
        for tag in ("<test", "<dat")[: 1 + (test.find("dat") is not None)]:
            found = re.compile(tag + r"[\s/>]").search(text, position)
            start = found.start() + 1 if found else position
            position, line = start, line + text.count("\n", position, start)
            places.append(line)
        _read_test(test, (test.findtext("numtest") or "").strip() or str(index), places[0], places[-1], file)


def _read_test(test: Element, name: str, line: int, data_line: int, file: RigFile) -> None:
    def setting(tag: str) -> float | None:
        return file.number(test.findtext(tag) or "")

    rows = [
        (number, row.strip().split(";"))
        for number, row in enumerate((test.findtext("dat") or "").split("\n"), data_line)
        if row.strip()
    ]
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
            each if (count := file.number(each)) is None else count / scale * full_scale for each in counts
        ]
        file.column(readings, field, values, "dat", unit)
        file.column(point, f"{field}_full_scale", [full_scale], range_tag, unit)
