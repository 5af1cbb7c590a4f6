"""The soundings in a GeoExplorer export."""

from grunt_rules.formats.page import Broken, Cell
from grunt_rules.formats.rigs.gxl import Export, Sounding, parse
from grunt_rules.formats.rigs.records import Row, filled, number
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.rigs import counts
from grunt_rules.recognition.rigs.builder import Recording, RigFile
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

# The tags of each channel's range (kN) and area (cm²).
_CHANNELS = (("scaleostria", "conearea"), ("scalemufta", "sleevearea"))
_READ_TAGS = {
    "numtest",
    "date",
    "h_abs",
    "deepbegin",
    "stepzond",
    "scale",
    *(tag for tags in _CHANNELS for tag in tags),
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


def _count(row: Row, channel: int) -> Cell:
    if row.damage:
        return "" if channel else Broken(row.damage)
    written = "".join(row.values[channel : channel + 1])
    return written if (count := number(written)) is None else count


def _read_test(test: Sounding, name: str, file: RigFile) -> None:
    def setting(tag: str) -> float | None:
        return number(test.settings.get(tag, ""))

    line, rows = test.line, test.rows
    point, readings = blocks = file.sounding("cpt", name, line, [row.line for row in rows])
    file.fact(point, "date", test.settings.get("date", ""), "date")
    if setting("h_abs"):
        file.fact(point, "elevation", test.settings["h_abs"], "h_abs", "m")
    start, step, scale = setting("deepbegin"), setting("stepzond"), setting("scale")
    if start is None or not step:
        counts.report_lack(file, name, "deepbegin, stepzond", "depth", line)
    else:
        file.column(readings, "depth", counts.depths(start, step, len(rows)), "dat", "m")
    for index, (channel, (range_tag, area_tag)) in enumerate(zip(counts.CHANNELS, _CHANNELS, strict=True)):
        if scale and (force := setting(range_tag)):
            gauge = counts.Gauge(scale, force, setting(area_tag), range_tag, area_tag)
            counts.add_channel(file, blocks, channel, gauge, (_count(row, index) for row in rows), "dat")
        else:
            counts.report_lack(file, name, range_tag if scale else "scale", channel.field, line)
    recorded = tuple(tuple(map(number, row.values[: len(_CHANNELS)])) for row in rows)
    file.recordings.append(Recording(file.name, name, cell_values.as_date(test.settings.get("date", "")), recorded))
