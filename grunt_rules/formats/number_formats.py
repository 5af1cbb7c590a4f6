"""What a number format makes of a stored number: a date, a time, a per cent or an id."""

import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache

from grunt_rules.formats.page import Cell, Shown, as_percent
from grunt_rules.formats.spreadsheets import as_cell

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|основной|.', re.IGNORECASE | re.DOTALL)
_DIGITS = ("0", "#", "?")
_DAY, _CLOCK = "dd.mm.yyyy", "h:mm:ss"
# The formats that a workbook refers to by number alone; those from 27 on are East Asian dates.
BUILT_IN = {
    2: "0.00",
    4: "0.00",
    9: "0%",
    10: "0.00%",
    46: "[h]:mm:ss",
    **dict.fromkeys([*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)], _DAY),
    **dict.fromkeys([*range(18, 22), 32, 33, 45, 47], _CLOCK),
}
_LAST_DAY = 2_957_000  # near the end of the year 9999
_LONGEST_CLOCK = 366  # days; a greater number shown as a time of day has a date in it


@dataclass(frozen=True)
class NumberFormat:
    is_percent: bool = False
    has_percent_sign: bool = False  # as a literal, which does not multiply
    is_date: bool = False
    is_clock: bool = False
    whole: tuple[str, ...] = ()  # before the point: "0" and "#" stand for digits, and a literal follows a quote
    decimals: int = 0
    suffix: str = ""

    @property
    def is_special(self) -> bool:
        """Whether it may change any number, rather than only add zeros to a short fraction."""
        return self.is_percent or self.has_percent_sign or self.is_date or self.is_clock or self._is_decorated

    @property
    def _is_decorated(self) -> bool:
        return bool(self.suffix) or self.whole.count("0") > 1 or any(each[0] == '"' for each in self.whole)

    def apply(self, value: float, is_1904: bool) -> Cell:
        if self.is_percent or self.has_percent_sign:
            return as_percent(value if self.is_percent else value / 100)
        if not (math.isfinite(value) and value >= 0):
            return value
        if self.is_date or self.is_clock:
            return self._moment(value, is_1904) if value < _LAST_DAY else value
        if not (self._is_decorated or (self.decimals > 1 and value % 1)):
            return value
        digits = f"{value:.{self.decimals}f}"
        if float(digits) != value:  # rounded for display: the stored number says more
            return value
        whole, point, fraction = digits.partition(".")
        text = (self._whole_part(whole) + point + fraction + self.suffix).strip()
        return value if text == f"{value:.15g}" else Shown(value, text)

    def _moment(self, days: float, is_1904: bool) -> Cell:
        span = timedelta(milliseconds=round(days * 86_400_000))
        if days < (2 if self.is_date else _LONGEST_CLOCK):
            return as_cell(span)
        return as_cell((datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30)) + span)

    def _whole_part(self, digits: str) -> str:
        places, pieces = sum(each[0] != '"' for each in self.whole), []
        for each in reversed(self.whole):
            if each[0] == '"':
                pieces.append(each[1:])
                continue
            places -= 1
            pieces.append((digits[-1:] if places else digits) or ("0" if each == "0" else ""))
            digits = digits[:-1]
        return "".join(reversed(pieces))


GENERAL = NumberFormat()


@lru_cache(maxsize=1024)
def parse_format(code: str) -> NumberFormat:
    """Only the first section is used, which is that of positive numbers."""
    tokens = _TOKEN.findall(code)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    tokens = ["0" if each.lower() in ("general", "основной") else each for each in tokens]
    bare = "".join(each for each in tokens if len(each) == 1).lower()
    is_elapsed = any(re.fullmatch(r"\[[hms]+\]", each.lower()) for each in tokens)
    if "%" in bare:
        return NumberFormat(is_percent=True)
    if is_elapsed or re.search("[dmyhs]", bare):
        is_clock = is_elapsed or bool(re.search("[hs]", bare) and not re.search("[dy]", bare))
        return NumberFormat(is_date=not is_clock, is_clock=is_clock)
    places = [at for at, each in enumerate(tokens) if each in _DIGITS]
    if not places or re.search(r"e[-+]|\?/|@", bare):
        return GENERAL
    suffix = "".join(map(_literal, tokens[places[-1] + 1 :])).rstrip()
    if suffix.strip() == "%":
        return NumberFormat(has_percent_sign=True)
    number = tokens[: places[-1] + 1]
    point = number.index(".") if "." in number else len(number)
    whole = [each if each in _DIGITS else '"' + _literal(each) for each in number[:point]]
    whole = [each for each in whole if each.strip() != '"']
    if not any(each in _DIGITS for each in whole):
        whole.append("0")
    return NumberFormat(whole=tuple(whole), decimals=number[point:].count("0"), suffix=suffix)


def _literal(token: str) -> str:
    if token[0] in "[_*,.":  # colours, padding and separators
        return ""
    return token[1:] if token[0] == "\\" else token.strip('"')


def as_shown(value: float, text: str) -> Cell:
    """The same for a file that stores the shown text beside the number."""
    text = re.sub(r"(?<=\d),(?=\d+$)", ".", text.strip())
    if text.endswith("%"):
        return as_percent(value / 100)
    if re.fullmatch(r"\d+\.\d+", text):
        return Shown(value, text) if text.endswith("0") and value % 1 and float(text) == value else value
    digits = re.sub(r"\D", "", text)
    is_decorated = bool(digits) and not re.fullmatch(r"0|[1-9][\d\s,.]*", text)
    return Shown(value, text) if is_decorated and float(digits) == value else value
