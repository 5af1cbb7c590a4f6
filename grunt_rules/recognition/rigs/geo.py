"""The soundings in controllers' dumps. They are read last, since an export of the same soundings says more."""

from collections.abc import Mapping

from grunt_rules.formats.page import Broken, Origin
from grunt_rules.formats.rigs.geo import K2, Dump, Model, Sounding, model_of, parse
from grunt_rules.language.model import RuleBook
from grunt_rules.recognition.blocks import Block
from grunt_rules.recognition.fates import Entry
from grunt_rules.recognition.remarks import BY_HAND, Log, Remark
from grunt_rules.recognition.rigs import counts
from grunt_rules.recognition.rigs.builder import Recording, RigFile
from grunt_rules.recognition.rigs.k2_depths import USUAL, K2Depths
from grunt_rules.text.bilingual import NOTHING, Text, abridged, number
from grunt_rules.text.errors import InputError

SUFFIXES = (".geo", ".ge0")
_NO_SOUNDINGS = Text("в файле нет ни одного зондирования с отсчётами", "the file has no sounding with readings")
_NO_COUNT = Broken(Text("байты отсчёта повреждены", "the reading's bytes are damaged"))
_K4_IS_INFERRED = Text(
    "формат ТЕСТ-К4 не опубликован: глубины, диапазоны, площади и шкала в 1000 делений определены по косвенным "
    "признакам; сверьте значения с GeoExplorer",
    "the ТЕСТ-К4 format is not published: the depths, ranges, areas and the scale of 1000 counts are inferred; "
    "compare the values with GeoExplorer",
)
_K4_SPARE = Text(
    "дата, время, третий канал и наклон ТЕСТ-К4 не проверяются",
    "the date, times, third channel and tilt of ТЕСТ-К4 are not checked",
)
_K4_SPARE_A_ROW = 3
_DEPTH_WORDS = {"start": Text("глубина первого отсчёта", "the first reading's depth"), "step": Text("шаг", "the step")}


class Dumps:
    def __init__(self, book: RuleBook, log: Log, settings: Mapping[str, str]) -> None:
        self._book, self._log, self._depths = book, log, K2Depths(settings)
        self._waiting: list[tuple[str, Dump]] = []
        self.known: list[Recording] = []  # the soundings that other files have given

    def takes(self, name: str, content: bytes) -> bool:
        if not (model := model_of(content)):
            return False
        dump = parse(content, model)
        if any(each.counts for each in dump.soundings):
            self._waiting.append((name, dump))
            return True
        if name.lower().endswith(SUFFIXES):
            raise InputError(_NO_SOUNDINGS + (Text.same(": ") + dump.faults[0].text if dump.faults else ""))
        return False

    def read(self) -> list[Block]:
        blocks = [block for name, dump in self._waiting for block in self._read_dump(name, dump)]
        idle = Text(
            "не применено: такое зондирование из файла ТЕСТ-К2 не читалось",
            "not applied: no such sounding was read from a ТЕСТ-К2 file",
        )
        self._log.passed_over += [Remark(Origin(BY_HAND, None, name, name), idle) for name in self._depths.idle]
        return blocks

    def _read_dump(self, name: str, dump: Dump) -> list[Block]:
        file = RigFile(name, self._book, self._log)
        file.report(dump.faults)
        if empty := [str(each.number) for each in dump.soundings if not each.counts]:
            why = Text("зондирования без отсчётов: {names}", "soundings with no readings: {names}")
            self._log.ledger.append(Entry(Origin(name), "not_data", why.format(names=abridged(empty))))
        for sounding in self._without_twins(name, [each for each in dump.soundings if each.counts]):
            self._read_sounding(sounding, dump.model, file)
            self.known.append(_recording(name, sounding))
        if file.blocks:
            self._log.ledger.append(Entry(Origin(name), "read", cells=file.cells))
        return file.blocks

    def _without_twins(self, name: str, soundings: list[Sounding]) -> list[Sounding]:
        """A twin has the same counts, and the same number or day: either may be corrected before the export."""
        unmatched, own, twins = list(self.known), [], dict[str, list[Sounding]]()
        for sounding in soundings:
            ours = _recording(name, sounding)
            alike = (each for each in unmatched if each.counts == ours.counts)
            if twin := next((each for each in alike if _is_same_test(each, ours)), None):
                unmatched.remove(twin)
                twins.setdefault(twin.file, []).append(sounding)
            else:
                own.append(sounding)
        why = Text(
            "те же зондирования прочитаны из {file}: {names}", "the same soundings were read from {file}: {names}"
        )
        for other, found in twins.items():
            said = why.format(file=other, names=abridged((str(each.number) for each in found), 30))
            cells = sum(len(row) for each in found for row in each.counts)
            self._log.ledger.append(Entry(Origin(name), "not_data", said, cells))
        return own

    def _read_sounding(self, sounding: Sounding, model: Model, file: RigFile) -> None:
        """A dump has no lines, so a reading's number in its sounding stands for one."""
        name, size = str(sounding.number), len(sounding.counts)
        point, readings = blocks = file.sounding("cpt", name, 1, range(1, size + 1))
        if model is K2:
            start, step = (self._depth(sounding, what, file) for what in USUAL)
            _read_k2_facts(sounding, point, file)
        else:
            start, step = sounding.start, sounding.step
            file.assume(_K4_IS_INFERRED)
            file.no_rule(_K4_SPARE, size * _K4_SPARE_A_ROW)
        if step:
            file.column(readings, "depth", counts.depths(start, step, size), "depth", "m")
        else:
            counts.report_lack(file, name, Text("шага", "step"), "depth", 0)
        for index, channel in enumerate(counts.CHANNELS):
            if not (force := sounding.ranges[index]):
                counts.report_lack(file, name, Text("диапазона", "range"), channel.field, 0)
                continue
            gauge = counts.Gauge(
                model.scale, force, float(sounding.areas[index]), f"{channel.field}_full_scale", channel.area_field
            )
            cells = (_NO_COUNT if (count := row[index]) is None else float(count) for row in sounding.counts)
            counts.add_channel(file, blocks, channel, gauge, cells, channel.field)

    def _depth(self, sounding: Sounding, what: str, file: RigFile) -> float:
        given = self._depths.given(sounding.number, what)
        value = USUAL[what] if given is None else given
        assumed = Text(
            "ТЕСТ-К2 не записывает глубин; принято: {what} {value} м",
            "ТЕСТ-К2 records no depths; {what} is taken as {value} m",
        )
        told = Text(
            "зондирование {point}: {what} {value} м — по указанию пользователя",
            "sounding {point}: {what} is {value} m, as set by the user",
        )
        note = assumed if given is None else told
        hint = Text("другое значение: ", "for another value: ") + f"--set k2.{what}=…" if given is None else NOTHING
        file.assume(note.format(what=_DEPTH_WORDS[what], value=number(value), point=sounding.number), hint)
        return value


def _recording(name: str, sounding: Sounding) -> Recording:
    return Recording(name, str(sounding.number), sounding.time.date() if sounding.time else None, sounding.counts)


def _is_same_test(one: Recording, other: Recording) -> bool:
    return one.point == other.point or (one.day is not None and one.day == other.day)


def _read_k2_facts(sounding: Sounding, point: Block, file: RigFile) -> None:
    file.assume(
        Text(
            "формат ТЕСТ-К2 не опубликован: шкала принята равной {scale} делениям, как в выгрузке GeoExplorer",
            "the ТЕСТ-К2 format is not published: the scale is taken as {scale} counts, as in GeoExplorer's export",
        ).format(scale=K2.scale)
    )
    if sounding.time:
        file.column(point, "date", [sounding.time.date()], "date")
    else:
        problem = Text(
            "зондирование {name}: невозможные дата или время, они не учтены",
            "sounding {name}: its date or time is impossible and was left out",
        )
        file.remark(problem.format(name=sounding.number))
    if sounding.saturated:
        note = Text(
            "зондирование {name}: отсчёты за пределом шкалы ({count}) приняты равными пределу",
            "sounding {name}: counts beyond the scale ({count}) are read as its limit",
        )
        file.assume(note.format(name=sounding.number, count=sounding.saturated))
