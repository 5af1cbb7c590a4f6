"""What Геотест's dumps and their exports share: counts that become resistances, and rows that become depths."""

from collections.abc import Iterable
from typing import NamedTuple

from grunt_rules.formats.page import Cell
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.remarks import BAD_CELL
from grunt_rules.recognition.rigs.builder import RigFile
from grunt_rules.text.bilingual import Text


class Channel(NamedTuple):
    field: str
    area_field: str
    usual_area: float  # cm², of older controllers, which give none
    factor: int  # turns kN/cm² into the unit
    unit: str


CHANNELS = (Channel("qc", "cone_area", 10.0, 10, "MPa"), Channel("fs", "sleeve_area", 350.0, 10_000, "kPa"))


class Gauge(NamedTuple):
    """A channel's settings in one sounding, and what the file calls them."""

    scale: float
    force: float  # kN
    area: float | None  # cm²
    force_label: str
    area_label: str


def depths(start: float, step: float, count: int) -> list[Cell]:
    return [round(start + index * step, 9) for index in range(count)]


def add_channel(
    file: RigFile, blocks: tuple[Block, Block], channel: Channel, gauge: Gauge, counts: Iterable[Cell], label: str
) -> None:
    """A cell that is no count stays as it is."""
    point, readings = blocks
    if gauge.area:
        file.column(point, channel.area_field, [gauge.area], gauge.area_label, "cm2")
    else:
        note = Text(
            "в файле не указана площадь датчика; для расчёта {field} принято {area} см²",
            "the file gives no area for the sensor; {area} cm² is used for {field}",
        )
        file.assume(note.format(field=channel.field, area=f"{channel.usual_area:g}"))
    full_scale = gauge.force * channel.factor / (gauge.area or channel.usual_area)
    values = [each / gauge.scale * full_scale if isinstance(each, float) else each for each in counts]
    file.column(readings, channel.field, values, label, channel.unit)
    file.column(point, f"{channel.field}_full_scale", [full_scale], gauge.force_label, channel.unit)


def report_lack(file: RigFile, name: str, setting: Text | str, field: str, line: int) -> None:
    problem = Text(
        "зондирование {name}: нет значения {tag}, поэтому {field} не вычислить",
        "sounding {name} has no {tag}, so {field} cannot be worked out",
    )
    file.remark(problem.format(name=name, tag=setting, field=field), line, BAD_CELL)
