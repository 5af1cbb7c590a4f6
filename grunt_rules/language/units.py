"""Units of measure. Which units exist, and how they are spelled, is declared in the packs."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

from grunt_rules.language.ownership import ASIDE, as_written
from grunt_rules.text.bilingual import NOTHING, Text
from grunt_rules.text.morphology import TO_CYRILLIC, tidy

Dimension = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Unit:
    name: str
    scale: float = 1.0
    dimension: Dimension = ()
    label: Text = NOTHING

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        if other == ONE:
            return self
        if self == ONE and power == 1:
            return other
        exponents = Counter(dict(self.dimension))
        exponents.update({base: exponent * power for base, exponent in other.dimension})
        dimension = tuple(sorted(item for item in exponents.items() if item[1]))
        scale = self.scale * other.scale**power
        if not dimension and scale == 1:
            return ONE
        sign = ("·" if power > 0 else "/") if abs(power) == 1 else f"^{power}·"
        return Unit(f"{self.name}{sign}{other.name}", scale, dimension, self.label + sign + other.label)

    def factor(self, target: "Unit") -> float:
        """What turns a value in this unit into one in the target."""
        return float(f"{self.scale / target.scale:.14g}")


ONE = Unit("number")
# Dates count in days, and move by the calendar in months: the only units that the engine knows by name.
DAY, MONTH = "days", "months"
_FACTOR = re.compile(r"([·/]?)([^·/]+?)(\d?)(?=[·/]|$)")


def parts_of(name: str) -> list[str]:
    return [part for _, part, _ in _FACTOR.findall(name)]


@dataclass(eq=False)
class Units:
    declared: dict[str, Unit] = field(default_factory=lambda: {ONE.name: ONE})
    spellings: dict[str, Unit] = field(default_factory=dict)
    _yielding: set[str] = field(default_factory=set)  # spellings that a user's unit may take over

    def parse(self, name: str, in_ours: bool = False) -> Unit | None:
        """A declared unit or a product of them, such as `kN·cm` or `W/m2/mV`."""
        declared = self.declared
        if in_ours:
            declared = declared | {as_written(key): unit for key, unit in declared.items() if key.endswith(ASIDE)}
        if name in declared:
            return declared[name]
        result = ONE
        for sign, part, power in _FACTOR.findall(name):
            if part not in declared:
                return None
            for _ in range(int(power or 1)):
                result = result.times(declared[part], -1 if sign == "/" else 1)
        return Unit(name, result.scale, result.dimension, Text.same(name))

    def declare(self, unit: Unit, spellings: list[str], is_later: bool = False) -> None:
        written = as_written(unit.name)
        label = Text(spellings[0] if spellings else written, re.sub(r"[23]", lambda m: "²³"[int(m[0]) - 2], written))
        if not unit.dimension and unit.scale == 1:
            label = NOTHING
        self.declared[unit.name] = named = Unit(unit.name, unit.scale, unit.dimension, label)
        for key in map(_key, (written, *spellings)):
            if key not in self.spellings or (key in self._yielding and not is_later):
                self.spellings[key] = named
                self._yielding = self._yielding | {key} if is_later else self._yielding - {key}

    def read(self, spelling: str) -> Unit | None:
        """The unit that a person means by this spelling."""
        return self.spellings.get(_key(spelling))


@lru_cache(maxsize=8192)
def _key(spelling: str) -> str:
    text = re.sub(r"[\s.·*×()\[\]^⋅∙]", "", tidy(spelling))
    return (text.translate(TO_CYRILLIC) if re.search("[а-яА-Я]", text) else text).lower()
