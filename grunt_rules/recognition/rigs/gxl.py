"""The soundings in a GeoExplorer export."""

from grunt_rules.formats.page import Broken, Cell
from grunt_rules.formats.rigs.gxl import Export, Sounding, parse
from grunt_rules.formats.rigs.records import Row, filled, number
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
_READ_TAGS = {"numtest", "date", "h_abs", "deepbegin", "stepzond", "scale"} | {
    tag for channel in _CHANNELS for tag in channel[1:3]
}
# Soils by depth, geological elements, and rows outside a sounding's first <dat>.
_CHECKABLE_TAGS = ("soils", "iges", "dat")
_NO_SOUNDINGS = Text("в файле нет ни одного зондирования", "the file has no soundings")


def read(text: str, file: RigFile) -> None:
    exports, faults = parse(text)
    if not any(each.soundings for each in exports):
        raise InputError(next((each.error for each in exports if each.error), _NO_SOUNDINGS))
    file.report(faults)
    file.joined(len(exports))
    for export in exports:
        if export.soundings:
            _read_export(export, file)
        else:
            file.unread_part(export.error or _NO_SOUNDINGS, export.line)


def _read_export(export: Export, file: RigFile) -> None:
    file.report(export.faults)
    for index, test in enumerate(export.soundings, 1):
        _read_test(test, test.settings.get("numtest") or str(index), file)
    others = {tag: cells for tag, cells in export.sections.items() if tag not in _READ_TAGS}
    for tag in (each for each in _CHECKABLE_TAGS if each in others):
        problem = Text("данные в <{tag}> не прочитаны и не проверены", "the data in <{tag}> was not read or checked")
        file.unread(problem.format(tag=tag), cells=others.pop(tag))
    file.spare(Text("элементы", "elements"), others)
    rows = [row for test in export.soundings for row in test.rows if not row.damage]
    if further := sum(filled(row.values[len(_CHANNELS) :]) for row in rows):
        note = Text(
            "поля <dat> после первых двух правилам не нужны", "no rule needs the fields of <dat> after the first two"
        )
        file.no_rule(note, further)


def _resistance(row: Row, channel: int, scale: float, full_scale: float) -> Cell:
    if row.damage:
        return "" if channel else Broken(row.damage)
    written = "".join(row.values[channel : channel + 1])
    return written if (count := number(written)) is None else count / scale * full_scale


def _read_test(test: Sounding, name: str, file: RigFile) -> None:
    def setting(tag: str) -> float | None:
        return number(test.settings.get(tag, ""))

    line, rows = test.line, test.rows
    point, readings = file.sounding("cpt", name, line, [row.line for row in rows])
    file.fact(point, "date", test.settings.get("date", ""), "date")
    if setting("h_abs"):
        file.fact(point, "elevation", test.settings["h_abs"], "h_abs", "m")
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
        force, area = setting(range_tag), setting(area_tag)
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
        file.column(readings, field, [_resistance(row, index, scale, full_scale) for row in rows], "dat", unit)
        file.column(point, f"{field}_full_scale", [full_scale], range_tag, unit)
