"""A memory dump of Геотест's ТЕСТ-К2 or ТЕСТ-К4. There is no specification; docs/rigs.md says what is known of it."""

from dataclasses import dataclass, field
from datetime import datetime

from grunt_rules.formats.rigs.records import Fault
from grunt_rules.text.bilingual import Text

_MARK = b"\xff\xff"  # opens and closes the preamble and each header
_BASE = 100  # of К4's two-byte counts
Counts = tuple[int | None, int | None]  # cone and sleeve; None where the bytes make no count


@dataclass(frozen=True)
class Model:
    """Lengths are in bytes."""

    preamble: int
    header: int
    row: int
    time_at: int
    scale: int  # the count at the full range


K2 = Model(preamble=7, header=22, row=2, time_at=5, scale=250)
K4 = Model(preamble=9, header=28, row=9, time_at=7, scale=1000)


@dataclass(frozen=True)
class Sounding:
    number: int
    time: datetime | None
    ranges: tuple[int, int]  # kN, of the cone and the sleeve
    counts: tuple[Counts, ...]
    # К2 records none of these.
    areas: tuple[int, int] = (0, 0)  # cm²
    start: float = 0  # m
    step: float = 0  # m
    saturated: int = 0  # counts that were above the scale


@dataclass
class Dump:
    model: Model
    soundings: list[Sounding] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)


def model_of(content: bytes) -> Model | None:
    """К2 comes first: its first header opens just where К4's preamble would close."""
    closed = (each for each in (K2, K4) if content[each.preamble - len(_MARK) : each.preamble] == _MARK)
    return next(closed, None) if content.startswith(_MARK) else None


def parse(content: bytes, model: Model) -> Dump:
    dump, at = Dump(model), model.preamble
    written = len(content.rstrip(b"\xff"))  # erased memory reads as FF
    while at < written:
        if _is_header(content, at, model):
            end = _end_of_rows(content, at + model.header, model)
            _take(content[at : at + model.header], content[at + model.header : end], end == len(content), dump)
        else:
            end = _next_header(content, at + 1, model)
            dump.faults.append(_lost(at, end, dump))
        at = end
    return dump


def _is_framed(content: bytes, at: int, model: Model) -> bool:
    return content.startswith(_MARK, at) and content.startswith(_MARK, at + model.header - len(_MARK))


def _is_header(content: bytes, at: int, model: Model) -> bool:
    """A stray mark among the rows may stand a header's length before a true one."""
    if not _is_framed(content, at, model):
        return False
    return bool(_time(content, at + model.time_at)) or not _is_framed(content, at + model.header - len(_MARK), model)


def _next_header(content: bytes, at: int, model: Model) -> int:
    """After damage only a header with a sound time is trusted."""
    while (at := content.find(_MARK, at)) >= 0:
        if _is_framed(content, at, model) and _time(content, at + model.time_at):
            return at
        at += 1
    return len(content)


def _end_of_rows(content: bytes, start: int, model: Model) -> int:
    end = content.find(_MARK, start)
    if end < 0:
        return len(content)
    last_row_ends_in_ff = (end + 1 - start) % model.row == 0 and content.startswith(_MARK, end + 1)
    return end + last_row_ends_in_ff


def _lost(start: int, end: int, dump: Dump) -> Fault:
    problem = Text(
        "байты {first}–{last} повреждены и не прочитаны", "bytes {first}–{last} are damaged and were not read"
    ).format(first=start, last=end - 1)
    if dump.soundings:
        after = Text("; в них может быть конец зондирования {name}", "; they may hold the end of sounding {name}")
        problem += after.format(name=dump.soundings[-1].number)
    return Fault(problem, 0, end - start)


def _take(header: bytes, body: bytes, is_last: bool, dump: Dump) -> None:
    size = dump.model.row
    if (spare := len(body) % size) and not is_last:
        problem = Text(
            "зондирование {name} не прочитано: в нём потеряны или вставлены байты, и отсчёты могли сдвинуться",
            "sounding {name} was not read: bytes are lost or added in it, so its readings may have shifted",
        )
        dump.faults.append(Fault(problem.format(name=header[2]), 0, len(body)))
        return
    if spare:
        problem = Text(
            "файл обрывается посреди отсчёта; конец зондирования {name} не прочитан",
            "the file breaks off within a reading; the end of sounding {name} was not read",
        )
        dump.faults.append(Fault(problem.format(name=header[2]), 0, spare))
    rows = [body[at : at + size] for at in range(0, len(body) - spare, size)]
    dump.soundings.append(_of_k2(header, rows) if dump.model is K2 else _of_k4(header, rows))


def _of_k2(header: bytes, rows: list[bytes]) -> Sounding:
    counts = tuple((min(cone, K2.scale), min(sleeve, K2.scale)) for cone, sleeve in rows)
    saturated = sum(count > K2.scale for row in rows for count in row)
    return Sounding(header[2], _time(header, K2.time_at), (header[3], header[4]), counts, saturated=saturated)


def _of_k4(header: bytes, rows: list[bytes]) -> Sounding:
    return Sounding(
        header[2],
        _time(header, K4.time_at),
        (header[15], header[16]),
        tuple((_count(row[0], row[1]), _count(row[4], row[5])) for row in rows),
        areas=(header[18], header[19] * 10),
        start=int.from_bytes(header[3:5], "big") / 100,
        step=header[5] / 1000,
    )


def _count(hundreds: int, units: int) -> int | None:
    return hundreds * _BASE + units if max(hundreds, units) < _BASE else None


def _time(content: bytes, at: int) -> datetime | None:
    """Six bytes of binary-coded decimal."""
    try:
        second, minute, hour, day, month, year = (int(f"{each:x}") for each in content[at : at + 6])
        return datetime(2000 + year, month, day, hour, minute, second)
    except ValueError:
        return None
