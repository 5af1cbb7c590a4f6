"""Any number of cells in few words, with none left out."""

from collections.abc import Iterable

from grunt_rules.findings.schema import Location
from grunt_rules.formats.page import PARAGRAPH
from grunt_rules.output import labels
from grunt_rules.text.bilingual import NOTHING, Lang, Text, join, spans

_ROWS = Text("строка ", "row "), Text("строки ", "rows ")
_COLUMNS = Text("столбец ", "column "), Text("столбцы ", "columns ")
_FEW_CELLS = 3  # so many are still quicker to find by their addresses


def by_sheet(locations: Iterable[Location], lang: Lang, known_file: str = "") -> list[str]:
    """A line a sheet. `known_file` has been named already."""
    sheets: dict[str, list[Location]] = {}
    for each in locations:
        sheets.setdefault(labels.sheet(each)(lang), []).append(each)
    lines = []
    for name, found in sheets.items():
        short = name.removeprefix(known_file).removeprefix(", ") if found[0].file == known_file else name
        lines.append(", ".join(filter(None, [short, _cells(found)(lang)])) or name)
    return lines


def _cells(locations: list[Location]) -> Text:
    """Columns that are at fault in the same rows are told together."""
    cells = [each for each in locations if each.row != PARAGRAPH and (each.row or each.column)]
    if len(cells) == 1 or (len(cells) <= _FEW_CELLS and len({each.row for each in cells}) == 1):
        return labels.place(cells, with_sheet=False)
    rows_of: dict[str, set[int]] = {}
    for each in cells:
        column = labels.column_name(each, each.column) if each.column else ""
        rows_of.setdefault(column, set()).update([each.row] if each.row else [])
    columns_of: dict[tuple[int, ...], list[str]] = {}
    for column in sorted(rows_of, key=lambda name: (len(name), name)):
        columns_of.setdefault(tuple(sorted(rows_of[column])), []).extend(filter(None, [column]))
    return join("; ", (_block(columns, rows) for rows, columns in columns_of.items()))


def _block(columns: list[str], rows: tuple[int, ...]) -> Text:
    across = _COLUMNS[len(columns) > 1] + ", ".join(columns) if columns else NOTHING
    down = _ROWS[len(rows) > 1] + spans(rows, most=len(rows)) if rows else NOTHING
    return join(", ", filter(None, [across, down]))
