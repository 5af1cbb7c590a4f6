"""GeoExplorer's XML export. The vendor publishes no specification; docs/rigs.md says what is known of it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from xml.etree.ElementTree import Element

from grunt_rules.formats.markup import parse_xml
from grunt_rules.formats.rigs import records
from grunt_rules.formats.rigs.records import Fault, Line, Row, trimmed
from grunt_rules.text.bilingual import Text, spans
from grunt_rules.text.errors import InputError

_BETWEEN_FILES = re.compile(r"(?<=</exportfile>)|(?=<\?xml\s)")
_ROW_WIDTH = 5  # in the exports that we have seen; it only settles a tie between a file's own rows


@dataclass
class Sounding:
    line: int
    settings: dict[str, str]  # by tag
    rows: list[Row] = field(default_factory=list)  # one a step of depth


@dataclass
class Export:
    """One file's worth of a text, which may be several files joined."""

    line: int
    soundings: list[Sounding] = field(default_factory=list)
    sections: Counter[str] = field(default_factory=Counter)  # the values under each tag, but for the rows
    faults: list[Fault] = field(default_factory=list)
    error: Text | None = None  # why none of it could be read


def parse(text: str) -> tuple[list[Export], list[Fault]]:
    exports, strays, line = list[Export](), list[Line](), 1
    for part in _BETWEEN_FILES.split(re.sub(r"\r\n?", "\n", records.without_file_marks(text))):
        if "<exportfile" in part:
            exports.append(_export(part, line))
        else:
            lines = enumerate(_without_asides(part).split("\n"), line)
            strays += [(at, each) for at, each in lines if each.strip()]
        line += part.count("\n")
    return exports, records.strays(strays)


def _without_asides(text: str) -> str:
    """Drops the declaration and the comments, and keeps the lines where they are."""
    return re.sub(r"(?s)<\?xml\s.*?(\?>|\Z)|<!--.*?(-->|\Z)", lambda found: "\n" * found[0].count("\n"), text)


def _export(text: str, line: int) -> Export:
    export = Export(line + text.count("\n", 0, len(text) - len(text.lstrip())))
    # With the lines above it, the parser's own message names a line of the whole file.
    text = "\n" * (line - 1) + re.sub(r"&(?!#?\w+;)", "&amp;", _without_asides(text))
    try:
        root = parse_xml(text)
    except InputError as error:
        export.error = error.text
        return export
    lines = dict(zip(root.iter("test"), _lines_of("test", text), strict=False))
    lines |= zip(root.iter("dat"), _lines_of("dat", text), strict=False)
    # GeoExplorer puts the first row on the line of <dat>, but a file laid out afresh may never do so.
    rows_follow_tag = bool(re.search(r"<dat>[ \t]*\d", text))
    for test in root.iter("test"):
        settings = {each.tag: (each.text or "").strip() for each in [*test, *test.findall("zond/*")][::-1]}
        sounding = Sounding(lines.get(test, line), settings)
        if (data := test.find("dat")) is not None:
            written = enumerate("".join(data.itertext()).split("\n"), first := lines.pop(data, line))
            filled = [(at, each.strip()) for at, each in written if each.strip()]
            sounding.rows = list(_rows(filled, export.faults))
            export.faults += _gaps([first - 1] * rows_follow_tag + [at for at, _ in filled])
            data.clear()
        export.soundings.append(sounding)
    _count(root, export.sections)
    return export


def _lines_of(tag: str, text: str) -> Iterator[int]:
    position, line = 0, 1
    for found in re.finditer(rf"<{tag}[\s/>]", text):
        position, line = found.start(), line + text.count("\n", position, found.start())
        yield line


def _count(root: Element, sections: Counter[str]) -> None:
    holders = [each for each in root.iter() if each is root or each.tag in ("object", "test", "zond")]
    for child in (child for holder in holders for child in holder if child.tag not in ("object", "test", "zond")):
        if cells := sum(bool(line.strip()) for text in child.itertext() for line in text.split("\n")):
            sections[child.tag] += cells


def _gaps(filled: list[int]) -> list[Fault]:
    """A blank line may be a reading that was rubbed out, unless one follows every row, as after doubled line ends."""
    steps = Counter(below - above for above, below in pairwise(filled))
    usual = 2 if steps[2] > 1 >= steps[1] else 1
    blanks = [above + usual for above, below in pairwise(filled) if below - above > usual]
    problem = Text(
        "среди отсчётов есть пустые строки: {lines}. Глубины ниже отсчитаны без них; если отсчёт стёрт, они занижены",
        "there are blank lines among the readings: {lines}. The depths below are counted without them, "
        "and are too small if a reading was erased",
    )
    return [Fault(problem.format(lines=spans(blanks)), blanks[0], len(blanks))] if blanks else []


def _rows(lines: list[Line], faults: list[Fault]) -> Iterator[Row]:
    """A row's place is its depth, so a damaged row keeps its place and a line of words takes none."""
    rows, strays = list[Row](), list[Line]()
    for at, text in lines:
        if ";" in text or text[0].isdigit():
            rows.append(Row(at, [each.strip() for each in text.removesuffix(",").removesuffix(";").split(";")]))
        else:
            strays.append((at, text))
    shift = Text(". Глубины ниже отсчитаны без них", ". The depths below are counted without them")
    faults += [Fault(each.text + shift, each.line, each.cells) for each in records.strays(strays)]
    counts = Counter(len(row.values) for row in rows)
    width = max(counts, key=lambda count: (counts[count], count == _ROW_WIDTH), default=0)
    usual_filling = {len(trimmed(row.values)) for row in rows if len(row.values) == width}
    for row in rows:
        count = len(row.values)
        if count == width or {len(trimmed(row.values))} == usual_filling:
            yield row
        elif width >= _ROW_WIDTH and count % width == 0:
            problem = Text(
                "в одной строке несколько отсчётов; они прочитаны по порядку",
                "this line holds several readings; they were read in order",
            )
            faults.append(Fault(problem, row.line))
            yield from (Row(row.line, row.values[start : start + width]) for start in range(0, count, width))
        else:
            step = Text(" и принята за один шаг по глубине", ", and counts as one step of depth")
            yield Row(row.line, row.values, records.miscounted(count, width) + step)
