"""Several soundings side by side under one column of depths."""

import re
from dataclasses import dataclass, replace

from grunt_rules.language.model import Table
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.pages import facts
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.plan import Heading


@dataclass(frozen=True)
class Sounding:
    name: str  # "" if nothing stands over its columns
    heading: Heading  # the shared columns and its own
    own: list[int]


def split_soundings(sheet: Sheet, heading: Heading, table: Table) -> list[Sounding]:
    """None, unless a measurement comes again in the header."""
    shared: list[int] = []
    parts: list[dict[int, str]] = [{}]
    for at, header in heading.headers.items():
        own = sheet.matcher.bind(header, table)
        name = own.field.name if own else ""
        if name in table.identity:
            shared.append(at)
            continue
        previous = heading.headers[max(parts[-1])] if parts[-1] else header
        has_needed = not {*parts[-1].values()}.isdisjoint(table.needs)
        is_under_another = has_needed and previous.groups[:1] != header.groups[:1] and _id(sheet, header.groups, table)
        if (name in table.needs and name in parts[-1].values()) or is_under_another:
            parts.append({})
        parts[-1][at] = name
    if not table.parent or len(parts) < 2:
        return []
    names = [_name(sheet, heading, [at for at, name in each.items() if name], table) for each in parts]
    return [
        Sounding(
            name if names.count(name) == 1 else "",
            replace(heading, headers={at: _without(heading.headers[at], name) for at in sorted([*shared, *part])}),
            [*part],
        )
        for name, part in zip(names, parts, strict=True)
    ]


def _without(header: Header, name: str) -> Header:
    return replace(header, groups=tuple(each for each in header.groups if not (name and each.endswith(name))))


def _name(sheet: Sheet, heading: Heading, columns: list[int], table: Table) -> str:
    """The id over the columns, or a caption that is nothing but one, such as "СЗ-3"."""
    captions = [text for at in columns[:1] for text in (*heading.headers[at].groups, *heading.headers[at].own[:-1])]
    return _id(sheet, tuple(captions), table)


def _id(sheet: Sheet, captions: tuple[str, ...], table: Table) -> str:
    for text in captions:
        for binding, _, value in facts.in_text(text, table, sheet.matcher):
            if value and binding.field.name == table.identity[0]:
                return value
    return next((each for each in captions if re.fullmatch(r"[^\W\d_]{0,4}[- ]?\d+\w?", each)), "")
