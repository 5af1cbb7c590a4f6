"""One cell to a value, as people write them."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from grunt_rules.formats.page import Broken, Cell, Shown
from grunt_rules.language.units import Unit, Units
from grunt_rules.text import grammar, morphology
from grunt_rules.text.bilingual import Text

_BLANK = re.compile(rf"[-_?.…\s]*|{grammar.NO_VALUE}", re.IGNORECASE)
_DIGITS = r"(?:\d{1,3}(?:[ ']\d{3})+|\d+)(?:[.,]\d*)?|[.,]\d+"
_NUMBER = re.compile(
    rf"(?P<side>(?P<less>[<≤]=?|{grammar.LESS})|[>≥]=?|{grammar.MORE})?\s*(?P<sign>[-+]|{grammar.MINUS})?\s*(?P<digits>\d{{1,3}}(?:,\d{{3}})+\.\d+|{_DIGITS})"
    r"(?:(?:[eе]|\s*[·⋅∙•×xх*]\s*10\^)(?P<power>[-+]?\d{1,3}))?\s*(?P<rest>.*?)[\s*]*",
    re.IGNORECASE,
)
_WITH_UNCERTAINTY = re.compile(r"\(?(-?\d+(?:[.,]\d+)?) ?(?:±|\+/-) ?\d+(?:[.,]\d+)?\)?(.*)")
_INTERVAL = re.compile(rf"{grammar.FROM}(\d+(?:[.,]\d+)?)\s*{grammar.TO}\s*(\d+(?:[.,]\d+)?)(.*)")
_STAMP = re.compile(r"(.{6,20}?)[ T,]+([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?Z?")
_CLOCK = re.compile(
    rf"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?|(\d+) ?{grammar.HOURS}\.? ?(\d+) ?{grammar.MINUTES}?\.?"
)
# The degree sign is often a raised zero or letter, which a spreadsheet's value has flat: 16005' is 16°05′.
_ANGLE = re.compile(r"(\d\d?) ?(?:[°º˚⁰] ?([0-5]?\d) ?['′’`´]?|[0оoОO]([0-5]\d)['′’`´])(?: ?([0-5]?\d) ?(?:[\"″]|''))?")
_PLAIN_ID = re.compile(r"[A-Za-zА-я-]*[0-9][0-9A-Za-zА-я./-]*")
_DASHES = str.maketrans(dict.fromkeys("−–—‒‐‑", "-"))
_MONTHS = [*map(re.compile, grammar.MONTHS)]
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_DITTO = re.compile(
    rf"""[-_\s]*(/ ?/|\\\\|\|\||,,|(?:["»«〃„“”″]|['’′]{{2}}){{1,2}}|(?:{grammar.THE_SAME})\.?)[-_\s]*"""
    r"|-+ ?(?:II|ll) ?-+",
    re.I,
)
_DITTO_WITH_MORE = re.compile(
    rf"""(?:{grammar.THE_SAME_BUT}\b|-+ ?(?://|["»«]) ?-+)[,;\s]+(?:{grammar.BUT} )?([^\W\d_].*)""", re.I | re.S
)
_DITTO_STARTS = frozenset("""-_/\\|,"»«〃„“”″'’′тТdDiIsS −–—‒‐‑""")
_NOTHING_ABOVE = Broken(Text("знак повтора, но выше нет значения", "a ditto mark with no value above it"))
_EXCEL_EPOCH = date(1899, 12, 30)
_YEARS = range(1900, 2201)  # any other is a slip, or no date at all


@dataclass(frozen=True)
class Number:
    value: float
    decimals: int | None = None  # as written; a stored number has none
    side: int = 0
    unit: Unit | None = None
    is_interval: bool = False


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return morphology.tidy(re.sub(r'^="(.*)"$', r"\1", cell) if cell.startswith("=") else cell)
    if isinstance(cell, Shown):
        return cell.text
    if isinstance(cell, Broken):
        return "#"
    if isinstance(cell, date):
        return f"{cell:%d.%m.%Y}"
    return str(cell).lower() if isinstance(cell, bool) else f"{cell:.15g}"


def as_plain_id(cell: Cell) -> str:
    """The text of a cell such as 101 or "С-12" that needs no tidying, else "". A million ids take this short way."""
    if type(cell) is float:
        return f"{cell:.15g}"
    return cell if type(cell) is str and _PLAIN_ID.fullmatch(cell) and not _ends_in_zeros(cell) else ""


def as_id(cell: Cell) -> str:
    """A program that takes ids for numbers writes 1 as 1.0."""
    text = as_text(cell)
    return text.rstrip("0")[:-1] if _ends_in_zeros(text) else text


def _ends_in_zeros(text: str) -> bool:
    return text.endswith("0") and bool(re.fullmatch(r"\d+[.,]0+", text))


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and (not cell or _spells_blank(cell))


@lru_cache(maxsize=4096)
def _spells_blank(cell: str) -> bool:
    return bool(_BLANK.fullmatch(as_text(cell).translate(_DASHES)))


def without_dittos(column: Sequence[Cell]) -> list[Cell]:
    may_have_any = any(isinstance(cell, str) and cell[:1] in _DITTO_STARTS for cell in set(column))
    return list(_dittos_resolved(column) if may_have_any else column)


def _dittos_resolved(column: Iterable[Cell]) -> Iterator[Cell]:
    above: Cell = ""
    last: Cell = _NOTHING_ABOVE  # the last filled cell
    for cell in column:
        if isinstance(cell, str) and cell[:1] in _DITTO_STARTS:
            text = cell.translate(_DASHES).strip()
            if _DITTO.fullmatch(text):
                cell = last if last is _NOTHING_ABOVE else above
            elif (more := _DITTO_WITH_MORE.fullmatch(text)) and isinstance(last, str):
                cell = _amended(last, more[1])
        above, last = cell, last if cell == "" else cell
        yield cell


def _amended(above: str, more: str) -> str:
    """«То же, с гравием» adds to the text above. «То же, мелкий» replaces an unknown part, so only the noun is kept."""
    if re.match(grammar.ADDING, more, re.IGNORECASE):
        return f"{above}, {more}"
    nouns = (word for word in re.findall(r"[\w-]+", above) if not re.fullmatch(grammar.ADJECTIVE, word, re.IGNORECASE))
    return f"{next(nouns, '')} {more}".strip()


def as_moment(cell: Cell, month_first: bool = False) -> datetime | None:
    """A date with its time of day."""
    if isinstance(cell, datetime):
        return cell
    found = _STAMP.fullmatch(as_text(cell)) if isinstance(cell, str) and ":" in cell else None
    if not found or not (day := as_date(found[1], month_first)):
        return None
    seconds = float((found[4] or "0").replace(",", "."))
    return datetime.combine(day, time(int(found[2]), int(found[3]))) + timedelta(seconds=seconds)


def as_clock(cell: Cell, header: str) -> Cell:
    """Under "ч, мин", 10.20 is twenty past ten; under "мин:с", 0:05 is five seconds."""
    if isinstance(cell, str) and (found := re.fullmatch(r"(\d\d?)([⁰¹²³⁴⁵][⁰¹²³⁴⁵⁶⁷⁸⁹])", cell.strip())):
        return f"{found[1]}:{morphology.tidy(found[2])}"  # minutes are often raised
    text = f"{cell:.2f}" if isinstance(cell, float) else as_text(cell)
    if found := re.fullmatch(r"(\d{1,6}):([0-5]\d[.,]\d+)", text):  # only seconds have fractions
        return f"{int(found[1]) // 60}:{int(found[1]) % 60:02}:{found[2]}"
    if re.search(rf"\b{grammar.MINUTES}\W+{grammar.SECONDS}\b", header) and (
        found := re.fullmatch(r"(\d+)[:.,-]([0-5]\d)", text)
    ):
        return f"{int(found[1]) // 60}:{int(found[1]) % 60:02}:{found[2]}"
    if re.search(rf"\b{grammar.HOURS}\W+{grammar.MINUTES}\b", header) and (
        found := re.fullmatch(r"(1?\d|2[0-3])[.,-]([0-5]\d)", text)
    ):
        return f"{found[1]}:{found[2]}"
    return cell


def is_number(cell: Cell) -> bool:
    return _spells_number(cell) if isinstance(cell, str) else not isinstance(cell, bool)


@lru_cache(maxsize=4096)
def _spells_number(cell: str) -> bool:
    if _ANGLE.fullmatch(cell.strip()):
        return True
    text = (cell.strip() if cell.isascii() else morphology.tidy(cell)).translate(_DASHES)
    found = _NUMBER.fullmatch(_without_uncertainty(text))
    return bool(found and not found["side"] and found["rest"] in ("", "%"))


def _without_uncertainty(text: str) -> str:
    """A result of "28,1 ± 0,6" is 28,1."""
    found = _WITH_UNCERTAINTY.fullmatch(text) if "±" in text or "+/-" in text else None
    return found[1] + found[2] if found else text


def as_number(cell: Cell, units: Units, may_be_interval: bool = False, takes_end: bool = False) -> Number | None:
    if isinstance(cell, float):
        return Number(float(cell)) if math.isfinite(cell) else None
    if not isinstance(cell, str):
        return None
    if angle := _ANGLE.fullmatch(cell.strip()):
        return Number(int(angle[1]) + int(angle[2] or angle[3]) / 60 + int(angle[4] or 0) / 3600, unit=units.parse("°"))
    text = _without_uncertainty(as_text(cell).translate(_DASHES).lstrip("'"))
    if "^" in text:  # a bare 10² may be ten with a footnote, so it is not read; 10¹ is ten either way
        text = re.sub(r"^([<>≤≥]? ?)10\^(?=-|1$)", r"\g<1>1e", text)
    if may_be_interval and (interval := _INTERVAL.fullmatch(text)):
        start, end = sorted(interval.group(1, 2), key=lambda each: float(each.replace(",", ".")))
        taken = as_number((end if takes_end else start) + interval[3], units)
        return taken and Number(taken.value, taken.decimals, 0, taken.unit, is_interval=True)
    if clock := _CLOCK.fullmatch(text):
        parts = clock[1] or clock[4], clock[2] or clock[5], clock[3] or "0"
        hours, minutes, seconds = (float(each.replace(",", ".")) for each in parts)
        return Number(hours * 3600 + minutes * 60 + seconds, unit=units.parse("s"))
    found = _NUMBER.fullmatch(text)
    unit = units.read(found["rest"]) if found and found["rest"] else None
    if not found or (found["rest"] and not unit):
        return None
    digits = re.sub("[ ']", "", found["digits"])
    digits = digits.replace(",", "" if "." in digits else ".")
    power = int(found["power"] or 0)
    value = float(f"{digits}e{power}") * (1 if found["sign"] in (None, "+") else -1)
    side = 0 if not found["side"] else -1 if found["less"] else 1
    return Number(value, len(digits.partition(".")[2]) - power, side, unit) if math.isfinite(value) else None


def as_truth(cell: Cell) -> bool | None:
    word = morphology.fold(as_text(cell)).rstrip(".")
    return True if word in grammar.YES else False if word in grammar.NO else None


def slash_order(cells: list[Cell]) -> str | None:
    """Whether dates with slashes put the "day" or the "month" first, or could be "either"."""
    pairs = [
        (int(m[1]), int(m[2]))
        for cell in cells
        if isinstance(cell, str) and (m := re.match(r"(\d\d?)/(\d\d?)/", cell.strip()))
    ]
    if any(first > len(_MONTHS) for first, _ in pairs):
        return "day"
    if any(second > len(_MONTHS) for _, second in pairs):
        return "month"
    return "either" if any(first != second for first, second in pairs) else None


def as_date(cell: Cell, month_first: bool = False) -> date | None:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = re.sub(rf"[«»\"]|\s*{grammar.YEAR}$", "", as_text(cell).translate(_DASHES).lower())
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text):
        return _EXCEL_EPOCH + timedelta(days=int(text[:5]))
    text = re.sub(r"^(\d\d?)-\d\d?(?=\.\d\d?\.\d)", r"\1", text)  # of several days, the first
    text = re.sub(
        r"(?<=\d[./ ])[ivx]+(?=[./ ]\d)",
        lambda month: str(_ROMAN.index(month[0]) + 1) if month[0] in _ROMAN else "",
        text,
    )
    text = re.sub(r"[ t,]+\d\d?:\d\d.*$", "", text)
    if word := re.search(r"[^\W\d_]{3,}", text):
        month = next((index for index, name in enumerate(_MONTHS, 1) if name.match(word[0])), 0)
        numbers = re.findall(r"\d+", text)
        parts = [numbers[0], str(month), numbers[1]] if len(numbers) == 2 else []
    else:
        found = re.fullmatch(r"(\d{4})(\d\d)(\d\d)|(\d{1,4})[-.,/ ]+(\d\d?)[-.,/ ]+(\d{1,4})\.?", text)
        parts = [each for each in found.groups() if each] if found else []
        if parts and month_first and "/" in text and len(parts[0]) < 4:
            parts[:2] = parts[1], parts[0]
    if not parts:
        return None
    year, month_number, day = parts if len(parts[0]) == 4 else parts[::-1]
    try:
        century = 0 if len(year) != 2 else 1900 if int(year) >= 69 else 2000  # as POSIX reads two digits
        result = date(century + int(year), int(month_number), int(day))
    except (ValueError, OverflowError):
        return None
    return result if result.year in _YEARS else None


def nth_part(cell: Cell, index: int, count: int) -> Cell:
    """Of "25/23/22". A cell with another number of parts stays whole, and only as the first."""
    parts = re.split(r"\s*[/\n]\s*", cell.strip()) if isinstance(cell, str) else []
    return parts[index] if len(parts) == count else "" if index else cell
