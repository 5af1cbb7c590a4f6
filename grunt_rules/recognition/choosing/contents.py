"""Columns that are known by what they hold, whatever they are headed: names, and ids that carry their label."""

from collections.abc import Mapping
from dataclasses import replace

from grunt_rules.language.model import Quantity, Table
from grunt_rules.recognition import points, words
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.cell_values import is_number
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.pages import facts
from grunt_rules.recognition.plan import Choice
from grunt_rules.recognition.statistics import keys
from grunt_rules.text.bilingual import Text

_CELLS_LOOKED_AT, _LONGEST_ID = 30, 16
_BY_CONTENT = Text("узнан по содержимому", "known by what it holds")
CONTINUES = Text("прочитан как продолжение столбца {first}", "read as the rest of column {first}")


def known_by_content(
    table: Table, columns: Mapping[int, Choice], ranked: Mapping[int, tuple[Binding, ...]], matcher: Matcher
) -> dict[int, Binding]:
    best = {at: each[0].field for at, each in ranked.items() if each and each[0].is_enough}
    free = [at for at, each in columns.items() if at not in best and not matcher.is_left_out(each.header)]
    found: dict[int | None, Quantity] = {}  # under None, what was looked for in vain
    statistics, key = matcher.statistics(table), table.fields.get(table.key or "")
    if table.states and statistics and key and key not in best.values():
        first = next((at for at, each in columns.items() if any(cell != "" for cell in each.cells)), None)
        found |= {first: key} if first is not None and keys.are_keys(columns[first].cells, statistics) else {}
    has_sure_key = any(each is key and not ranked[at][0].is_loose for at, each in best.items())
    if key and not (table.states or table.naming or has_sure_key):
        labelled = (at for at in free if _are_labelled(columns[at], key, table, matcher))
        found[next(labelled, None)] = key
    if (claimed := table.claimed) and claimed not in best.values():
        named = (at for at in free if at not in found and _holds_names(columns[at], matcher, nouns=True))
        found[next(named, None)] = claimed
    return {at: Binding(own, score=points.BY_CONTENT, proof=_BY_CONTENT) for at, own in found.items() if at is not None}


def with_continued_names(table: Table, chosen: dict[int, Choice], matcher: Matcher) -> dict[int, Choice]:
    """The columns right after a name's noun may hold the rest of it."""
    claimed = table.claimed
    first = next((at for at, each in chosen.items() if each.binding and each.binding.field is claimed), None)
    for at in range(first + 1, max(chosen) + 1) if first is not None and table.naming else ():
        column = chosen.get(at)
        if not column or column.binding or column.fate or _holds_names(column, matcher, nouns=True):
            break
        if not _holds_names(column, matcher, nouns=False):
            break
        assert first is not None
        chosen[at] = replace(column, twin=first, fate="read", why=CONTINUES.format(first=chosen[first].header.letter))
    return chosen


def _are_labelled(column: Choice, key: Quantity, table: Table, matcher: Matcher) -> bool:
    """Like "скв-1" and "скв-2"."""
    texts = [str(each) for each in column.cells[:_CELLS_LOOKED_AT] if each != ""]
    found = (facts.in_text(each, table, matcher) for each in texts if not is_number(each) and len(each) <= _LONGEST_ID)
    labelled = sum(any(own.field is key and value and not own.is_loose for own, _, value in each) for each in found)
    return labelled * 2 > len(texts)


def _holds_names(column: Choice, matcher: Matcher, nouns: bool) -> bool:
    texts = [each for each in column.cells[:_CELLS_LOOKED_AT] if isinstance(each, str) and len(each) > 1]
    return sum(words.has_name(each, matcher.book, nouns) for each in texts) > len(texts) / 2
