"""A sheet's cells from its XML: all of them, or only those that calamine would show otherwise than Excel does."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from xml.etree.ElementTree import Element

from grunt_rules.formats.markup import children, local, parse_leniently, whole_number
from grunt_rules.formats.page import NO_STORED_VALUE, Cell, Row, column_index, error_value, filled
from grunt_rules.formats.rich_text import PLAIN, seen
from grunt_rules.formats.spreadsheets import as_moment, as_styled
from grunt_rules.formats.xlsx.styles import LOOKS, Style, runs, unescaped
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,8})")
_FORMULA_END = rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^>]*/>)\s*"
_RESULT_OTHER_THAN_ZERO = re.compile(_FORMULA_END + rb"<(?:\w+:)?v>(?!0?<)")
_UNCALCULATED = (rb"</f>\s*(?:<v\s*/>|<v></v>|</c>)", rb"<f\b[^>]*/>\s*(?:<v\s*/>|<v></v>|</c>)")
_NO_STYLE = Style()


@dataclass
class Book:
    """What the sheets of a workbook share."""

    styles: dict[str, Style]
    strings_xml: bytes
    is_1904: bool
    asks_recalculation: bool

    @cached_property
    def strings(self) -> list[Element]:
        return children(parse_leniently(self.strings_xml), "si") if self.strings_xml else []

    @property
    def has_plain_default(self) -> bool:
        """A cell in the first style need not name it, so no pattern finds such cells."""
        number, look = self.styles.get("0", _NO_STYLE)
        return look == PLAIN and not number.is_special and number.decimals < 2

    @cached_property
    def telltales(self) -> list[bytes]:
        """Patterns, each found only inside a cell that needs a second look."""
        styles = self.styles.items()
        special = [key for key, each in styles if each.number.is_special or each.look != PLAIN]
        patterns = [r' t="(?:[ed]"|inlineStr"[^>]*>\s*<v)']  # an error, an ISO date, a text in a number's place
        patterns += [f' s="(?:{"|".join(special)})"(?!/)'] if special else []
        for decimals in {each.number.decimals for _, each in styles} - {0, 1}:
            keys = "|".join(key for key, each in styles if each.number.decimals == decimals)
            # A fraction shorter than its format, as 1.1 shown 1.10. Excel may store it as 1.1000000000000001.
            short = rf"\d+\.\d{{1,{decimals - 1}}}(?:<|0{{6}}|9{{6}})"
            patterns.append(rf' s="(?:{keys})"[^>]*>\s*(?:<f[^>]*>(?:[^<]*</f>)?\s*)?<v>{short}')
        if any(word in self.strings_xml for word in LOOKS):
            looks = ({look for _, look in runs(each, PLAIN)} for each in self.strings)
            marked = [str(index) for index, each in enumerate(looks) if each - {PLAIN}]
            patterns += [rf' t="s"[^>]*>\s*<v>(?:{"|".join(marked)})<'] if marked else []
        return [each.encode() for each in patterns]


def place(address: str) -> tuple[int, int] | None:
    found = _ADDRESS.fullmatch(address)
    return (max(int(found[2]) - 1, 0), column_index(found[1].upper())) if found else None


class SheetCells:
    def __init__(self, book: Book, xml: bytes) -> None:
        self._book, self._xml = book, xml
        self._has_formulas = bool(re.search(rb"<f[ >]", xml)) or b"<sheetData" not in xml
        # Some writers store 0 for every formula and leave the work to Excel.
        self._zeros_are_stubs = (
            book.asks_recalculation and self._has_formulas and not _RESULT_OTHER_THAN_ZERO.search(xml)
        )

    def all(self) -> dict[int, Row]:
        rows: dict[int, Row] = {}
        row = -1
        for line in (each for data in children(parse_leniently(self._xml), "sheetData") for each in data):
            row, column = max(whole_number(line.get("r"), row + 2) - 1, 0), -1
            for each in children(line, "c"):
                row, column = place(each.get("r", "")) or (row, column + 1)
                if len(each):
                    rows.setdefault(row, {}).update(filled([self._cell(each)], column))
        return {at: dict(sorted(cells.items())) for at, cells in rows.items()}

    def amend(self, rows: dict[int, Row], left_out: list[int]) -> None:
        """For a sheet whose every cell starts with its address."""
        grown = set()
        for each in parse_leniently(b"<cells>" + b"".join(self._suspects(left_out)) + b"</cells>"):
            row, column = place(each.get("r", "")) or (0, 0)
            cells, cell = rows.setdefault(row, {}), self._cell(each)
            if column not in cells:
                grown.add(row)
            cells[column] = cell
            if isinstance(cell, str) and not cell.strip():
                del cells[column]
        rows.update({row: dict(sorted(rows[row].items())) for row in grown})

    def _suspects(self, left_out: list[int]) -> Iterator[bytes]:
        xml, patterns = self._xml, [*self._book.telltales]
        if self._has_formulas:
            patterns += [rb"<f[ >]"] if self._zeros_are_stubs else _UNCALCULATED
        if b"<rPr" in xml:
            patterns += LOOKS
        last = xml.rfind(b"</c>")
        hits = (found.start() for pattern in patterns for found in re.compile(pattern).finditer(xml, 0, last + 4))
        for start in {xml.rfind(b"<c ", 0, hit) for hit in hits}.union(left_out) - {-1}:
            if xml[xml.find(b">", start) - 1] != ord("/"):
                yield xml[start : xml.find(b"</c>", start) + 4]

    def _cell(self, element: Element) -> Cell:
        parts = {local(each.tag): each for each in element}
        kind, style = element.get("t", "n"), self._book.styles.get(element.get("s", "0"), _NO_STYLE)
        stored = (parts["v"].text or "") if "v" in parts else ""
        if "is" in parts:
            return seen(runs(parts["is"], style.look))
        is_empty_text = kind == "str" and "v" in parts
        if "f" in parts and ((not stored and not is_empty_text) or (stored == "0" and self._zeros_are_stubs)):
            return NO_STORED_VALUE
        if kind == "e":
            return error_value(stored or "#")
        if kind == "s" and stored:
            index = whole_number(stored.strip(), len(self._book.strings))
            if index >= len(self._book.strings):
                raise InputError(Text("потеряны тексты ячеек", "the cells' texts are lost"))
            return seen(runs(self._book.strings[index], style.look))
        return as_styled(self._value(kind, stored, style), style.look)

    def _value(self, kind: str, stored: str, style: Style) -> Cell:
        if kind == "b" and stored:
            return stored in ("1", "true")
        if kind == "d":
            return as_moment(stored)
        try:
            return style.number.apply(float(stored), self._book.is_1904) if kind == "n" else unescaped(stored)
        except ValueError:
            return stored
