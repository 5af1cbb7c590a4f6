"""ТЕСТ-К2 records no depths, so the user may give them: `k2.start`, `k2.step`, or `k2.7.start` for one sounding."""

import re
from collections.abc import Mapping

from grunt_rules.formats.rigs.records import number
from grunt_rules.text.bilingual import Text, quoted
from grunt_rules.text.errors import InputError

USUAL = {"start": 0.0, "step": 0.1}  # m; what the vendor's program takes
_NAME = re.compile(r"k2\.(?:\d+\.)?(?:start|step)")
_LONGEST_STEP = 1  # m; more is surely centimetres


def is_setting(name: str) -> bool:
    return bool(_NAME.fullmatch(name))


class K2Depths:
    def __init__(self, settings: Mapping[str, str]) -> None:
        self._given = {name: _metres(name, text) for name, text in settings.items() if is_setting(name)}
        self.idle = list(self._given)

    def given(self, sounding: int, what: str) -> float | None:
        name = next((each for each in (f"k2.{sounding}.{what}", f"k2.{what}") if each in self._given), "")
        self.idle = [each for each in self.idle if each != name]
        return self._given.get(name)


def _metres(name: str, text: str) -> float:
    value = number(re.sub(r"\s*[mм]\s*$", "", text))
    if value is None or not (0 < value <= _LONGEST_STEP if name.endswith("step") else value >= 0):
        problem = Text(
            "{name}: недопустимое значение {value}; нужно число в метрах",
            "{name}: {value} is not a valid value; a number of metres is expected",
        )
        raise InputError(problem.format(name=name, value=quoted(text)))
    return value
