"""GeoExplorer's XML export. The vendor publishes no specification; docs/input.md says what is known of it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from grunt_rules.formats.markup import parse_xml
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError


@dataclass
class Test:
    settings: Element
    name: str
    line: int
    rows: list[tuple[int, list[str]]]


def parse(text: str) -> Iterator[Test]:
    tests = parse_xml(re.sub(r"&(?!#?\w+;)", "&amp;", re.sub(r"^\s*<\?xml.*?\?>", "", text))).findall("object/test")
    if not tests:
        raise InputError(Text("в файле нет ни одного зондирования", "the file has no soundings"))
    position, line = 0, 1
    for index, test in enumerate(tests, 1):
        places = []
        for tag in ("<test", "<dat")[: 1 + (test.find("dat") is not None)]:
            found = re.compile(tag + r"[\s/>]").search(text, position)
            start = found.start() + 1 if found else position
            position, line = start, line + text.count("\n", position, start)
            places.append(line)
        data_line = places[-1]
        rows = [
            (number, row.strip().split(";"))
            for number, row in enumerate((test.findtext("dat") or "").split("\n"), data_line)
            if row.strip()
        ]
        yield Test(test, (test.findtext("numtest") or "").strip() or str(index), places[0], rows)
