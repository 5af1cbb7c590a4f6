"""Tables that stand side by side."""

from itertools import pairwise

from grunt_rules.language.model import Quantity
from grunt_rules.recognition.pages.heading import find_headings
from grunt_rules.recognition.pages.sheet import MOST_HEADER_ROWS, Sheet, is_text

_LOAD = ""  # stands for the load of any test among the names of ids


def find_strips(sheet: Sheet, anchor: int, ceiling: int) -> list[range]:
    """The columns of each table whose header is at or just below this row."""
    starts = _where_ids_come_again(sheet, anchor)
    if len(starts) > 1:
        starts = _less_fields_of_their_own(sheet, anchor, ceiling, starts)
    return _between(starts, sheet)


def _between(starts: list[int], sheet: Sheet) -> list[range]:
    return [range(start, stop) for start, stop in pairwise([*starts, sheet.width])]


def _where_ids_come_again(sheet: Sheet, anchor: int) -> list[int]:
    window = range(anchor, min(anchor + MOST_HEADER_ROWS, sheet.height))
    rows = [row for row in window if row == anchor or sum(map(is_text, sheet.page.rows[row].values())) > 1]
    captioned = [(at, row) for row in rows for at in sheet.captions(row, sheet.columns)]
    # A lower level, such as "отд. пробы" under "Плотность", is no header on its own.
    found = sorted((at, row) for at, row in captioned if not _has_caption_above(sheet, row, at, anchor))
    named = [(at, sheet.matcher.fields_named(str(sheet.page.cell(row, at)))) for at, row in found]
    # Readings have no ids of their own, so there it is the depth that comes again.
    are_readings = all(any(each.table and each.table.parent for each in fields) for _, fields in named)
    starts, seen, has_values = [0], set[str](), False
    for at, fields in named:
        ids = {each.name for each in fields if each.name in _identity(each)[:2]}
        loads = {_LOAD for each in fields if each.table and each.table.steps_of and each.name == each.table.along}
        is_along = any(each.table and each.table.parent and each.name == each.table.along for each in fields)
        if ids & seen and has_values and at > starts[-1] + 1 and (are_readings or not is_along):
            starts.append(at)
            seen, has_values = set(), False
        elif loads & seen and has_values and at > starts[-1] + 1:
            starts.append(at)  # the steps of another test
            seen, has_values = set(), False
        seen |= ids | loads
        has_values |= not any(each.name in _identity(each) for each in fields)
    return starts


def _has_caption_above(sheet: Sheet, row: int, column: int, anchor: int) -> bool:
    merges = (sheet.merge_at(each, column) for each in range(anchor, row))
    groups = (str(sheet.page.cell(each.top, each.left)) for each in merges if each and each.right > each.left)
    return any(field.name not in _identity(field) for text in groups for field in sheet.matcher.fields_named(text))


def _identity(field: Quantity) -> list[str]:
    return field.table.identity if field.table else []


def _less_fields_of_their_own(sheet: Sheet, anchor: int, ceiling: int, starts: list[int]) -> list[int]:
    """A column that looks like the start of another table is not, if it is a field of its own in the whole row."""
    headings = [next(find_headings(sheet, anchor, ceiling, each), None) for each in _between(starts, sheet)]
    if len({each and each.data for each in headings}) != 1:
        return starts
    headers = {at: header for each in headings if each for at, header in each.headers.items()}
    matcher, fullest = sheet.matcher, dict[object, list[int]]()
    for table in matcher.lexicon.tables:
        by_field: dict[object, list[int]] = {}
        for at, header in headers.items():
            own = matcher.bind(header, table) or (table.parent and matcher.bind(header, table.parent))
            by_field.setdefault((own.field.name, own.band, own.statistic) if own else None, []).append(at)
        by_field.pop(None, None)
        fullest = max(fullest, by_field, key=len)
    return [at for at in starts if not at or [at] not in fullest.values()]
