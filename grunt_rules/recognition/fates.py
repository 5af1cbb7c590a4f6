"""What became of a file, a sheet or some cells. Each has exactly one fate."""

from dataclasses import dataclass
from typing import Literal

from grunt_rules.formats.page import Origin
from grunt_rules.text.bilingual import NOTHING, Text

Fate = Literal["read", "not_data", "no_rule", "set_aside", "unread"]
NO_RULE = Text("для таких столбцов правил нет", "no rule is about such columns")


@dataclass(eq=False)
class Entry:
    origin: Origin  # with a column, if the entry is about just one
    fate: Fate
    why: Text = NOTHING
    cells: int = 0  # filled ones; 0 if they were not counted
    area: str = ""  # as Excel writes it
    line: int | None = None
    hint: Text = NOTHING  # as in a remark
    is_told: bool = False  # a finding of its own says why it is unread
    has_headers: bool = False  # an unread table that `--map` could help with
    is_routine: bool = False  # titles and the like, which no report needs to mention
    # Lock files and our own reports come and go. They stay out of the JSON, so that it repeats to the byte.
    is_transient: bool = False

    def becomes(self, fate: Fate, why: Text, is_told: bool = False) -> None:
        self.fate, self.why, self.is_told = fate, why, is_told
