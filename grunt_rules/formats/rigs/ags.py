"""AGS4: groups of quoted, comma-separated rows, each led by GROUP, HEADING, UNIT, TYPE or DATA."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from grunt_rules.formats.rigs.records import Fault, Harm
from grunt_rules.text.bilingual import Text, quoted

_OPENS_ROW = re.compile(r'\s*"?(GROUP|HEADING|UNIT|TYPE|DATA)"?\s*,')


@dataclass
class Row:
    line: int
    values: dict[str, str]
    units: dict[str, str]


@dataclass
class _Group:
    name: str
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)


def _records(text: str) -> Iterator[tuple[int, str]]:
    """A line that does not open with a descriptor goes on with a field of the line before."""
    start, pending = 0, list[str]()
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if _OPENS_ROW.match(line):
            yield from [(start, " ".join(pending))] if pending else []
            start, pending = number, [line.strip()]
        elif line.strip() and pending:
            pending.append(line.strip())
    yield from [(start, " ".join(pending))] if pending else []


def _fields(record: str, wanted: int) -> list[str]:
    """Split at `","`, which survives stray quotes; by the strict rule if that gives the wrong count."""
    if not record.startswith('"'):
        return [each.strip(' "') for each in record.split(",")]
    loose = re.split(r'"\s*,\s*"', record.rstrip(",")[1:].removesuffix('"'))
    strict = (
        [a or b for a, b in re.findall(r'(?:^|,)\s*(?:"((?:[^"]|"")*)"|([^,"]*))', record)]
        if len(loose) != wanted
        else []
    )
    return [each.replace('""', '"').strip() for each in (strict if wanted and len(strict) == wanted else loose)]


def parse(text: str, wanted: set[str]) -> tuple[dict[str, list[Row]], list[Fault]]:
    faults: list[Fault] = []
    rows: dict[str, list[Row]] = {}
    group = _Group("")
    for line, record in _records(text):
        kind, *values = _fields(record, len(group.headings) + 1 if group.headings else 0)
        if kind == "GROUP":
            group = _Group("".join(values[:1]))
            rows.setdefault(group.name, [])
        elif group.name not in wanted:
            continue
        elif kind == "HEADING":
            group.headings = values
            for name in (name for name, count in Counter(values).items() if count > 1):
                problem = Text(
                    "заголовок {name} повторяется; прочитан первый столбец",
                    "the heading {name} is repeated; the first column was read",
                )
                faults.append(Fault(problem.format(name=quoted(name)), line, Harm.ODD))
        elif kind == "UNIT":
            group.units = _by_heading(group.headings, values)
        elif kind == "DATA":
            if len(values) != len(group.headings):
                problem = Text(
                    "{group}: полей в строке {found}, а в заголовке {wanted}; из строки взяты только номер и глубина",
                    "{group}: this row has {found} fields and the heading {wanted}; only its ids and depth were taken",
                ).format(group=group.name, found=len(values), wanted=len(group.headings))
                faults.append(Fault(problem, line, Harm.DAMAGED))
                values = values[: 1 if group.name == "LOCA" else 3]
            rows[group.name].append(Row(line, _by_heading(group.headings, values), group.units))
    return rows, faults


def _by_heading(headings: list[str], values: list[str]) -> dict[str, str]:
    return dict(reversed(list(zip(headings, values, strict=False))))
