"""GEF-CPT-Report: `#KEYWORD= values` lines down to `#EOH`, then a row a scan."""

import re
from collections import defaultdict
from collections.abc import Iterator

from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

Header = dict[str, list[tuple[int, str]]]  # by keyword: the line, and what follows "="


def values_of(text: str, count: int) -> list[str]:
    return ([each.strip() for each in text.split(",")] + [""] * count)[:count]


def first(header: Header, keyword: str) -> tuple[int, str]:
    return next(iter(header[keyword]), (0, ""))


def parse(text: str) -> tuple[Header, list[tuple[int, list[str]]]]:
    lines = re.split(r"\r\n|\r|\n", text.rstrip("\x1a"))
    header: Header = defaultdict(list)
    for end, line in enumerate(lines, 1):
        if found := re.match(r"\s*#\s*(\w+)\s*=?(.*)", line):
            if found[1].upper() == "EOH":
                break
            header[found[1].upper()].append((end, found[2]))
    else:
        raise InputError(Text("в файле GEF нет конца заголовка #EOH", "this GEF file has no #EOH to end its header"))
    return header, list(_rows(lines, end, header))


def _rows(lines: list[str], start: int, header: Header) -> Iterator[tuple[int, list[str]]]:
    column_mark, record_mark = (first(header, each)[1].strip(" \t") for each in ("COLUMNSEPARATOR", "RECORDSEPARATOR"))
    if not column_mark and "\t" in first(header, "COLUMNSEPARATOR")[1] and "\t" in "".join(lines[start : start + 3]):
        column_mark = "\t"
    body = "\n".join(lines[start:])
    # With a record separator, a record may run over several lines, or a line may hold several.
    records = (
        body.split(record_mark) if record_mark and record_mark in body else [f"{each}\n" for each in lines[start:]]
    )
    number = start + 1
    for record in records:
        if content := record.strip(" \n"):
            values = content.split(column_mark) if column_mark and column_mark in content else content.split()
            if any(values := [each.strip() for each in values]):
                yield number + record[: record.index(content)].count("\n"), values
        number += record.count("\n")
