"""What the rig formats share."""

import math
import re
from dataclasses import dataclass
from enum import Enum, auto

from grunt_rules.text.bilingual import Text


class Harm(Enum):
    ODD = auto()  # the file disagrees with itself
    DAMAGED = auto()  # values of a row are lost


@dataclass(frozen=True)
class Fault:
    text: Text
    line: int
    harm: Harm


def split_lines(text: str) -> list[str]:
    return re.split(r"\r\n|\r|\n", text)


def number(text: str) -> float | None:
    try:
        value = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None
