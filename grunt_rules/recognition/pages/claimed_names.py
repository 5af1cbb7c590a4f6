"""Columns of claimed names, which are known by what they hold, whatever they are headed."""

from grunt_rules.formats.page import Cell, letter
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.binding import Bound
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.pages.heading import Heading
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.subject import is_name
from grunt_rules.text.bilingual import Text

_ROWS_LOOKED_AT = 30


def find(sheet: Sheet, heading: Heading, columns: range, bound: Bound) -> None:
    """Binds the column of nouns, and those right after it that hold the rest of the name."""
    naming = bound.table.naming and bound.table.naming.naming
    if not (naming and naming.claimed):
        return
    rows = range(heading.data, min(heading.data + _ROWS_LOOKED_AT, sheet.height))

    def holds(at: int, nouns: bool) -> bool:
        if at not in columns or at in bound.columns or bound.refused.get(at):
            return False
        texts = sheet.texts(rows, at)
        return sum(is_name(text, naming, nouns) for text in texts) > len(texts) / 2

    first = next((at for at, each in bound.columns.items() if each.field is naming.claimed), None)
    if first is None:
        if (first := next((at for at in columns if holds(at, nouns=True)), None)) is None:
            return
        bound.columns[first] = Binding(naming.claimed)
    at = first + 1
    while holds(at, nouns=False) and not holds(at, nouns=True):
        bound.continued.setdefault(first, []).append(at)
        why = Text("прочитан как продолжение столбца {first}", "read as the rest of column {first}")
        bound.refused[at] = why.format(first=letter(first))
        at += 1


def joined(parts: list[Cell]) -> Cell:
    if not isinstance(parts[0], str) or cell_values.is_blank(parts[0]):
        return parts[0]
    return " ".join(each for each in parts if isinstance(each, str) and not cell_values.is_blank(each))
