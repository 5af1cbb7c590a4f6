"""A sheet's rows as XML. XlsxWriter takes seconds over half a million cells, so it writes all but them."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any
from xml.sax.saxutils import escape

from grunt_rules.formats.page import letter
from grunt_rules.text.bilingual import Lang, Text, printable

LINE_POINTS, _MOST_LINES = 15, 25
_LETTERS_PER_WIDTH = 0.85  # lines break between words, and so are never full
_LONGEST_TEXT = 32_767  # Excel's limit
_EPOCH = date(1899, 12, 30)
_FIRST_DAY = date(1900, 3, 1)  # Excel shows no date before 1900, and takes that year for a leap one


def escaped(text: str) -> str:
    """For Excel, which reads _x000A_ as a character's code."""
    literal = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(text))
    return escape(literal, {'"': "&quot;", "\r": "&#13;"})


def cut(text: str, length: int) -> str:
    """Excel counts in units of UTF-16, of which a rare character takes two."""
    if 2 * len(text) <= length:
        return text
    return printable(text).encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore")


def text_element(text: str, prefix: str = "") -> str:
    return f'<{prefix}t xml:space="preserve">{escaped(text)}</{prefix}t>'


@dataclass(frozen=True)
class Body:
    """The rows under a sheet's header."""

    rows: Sequence[Sequence[Any]]
    wrapped_widths: list[int | None]  # of each column, if its texts wrap
    lang: Lang

    def put_into(self, sheet: str) -> str:
        """The XML of a sheet that has only its header, with these rows. A cell takes its column's style."""
        if not self.rows:
            return sheet
        numbers, styles = [str(each + 2) for each in range(len(self.rows))], _column_styles(sheet)
        columns = list(zip(*self.rows, strict=True))
        cells = [self._cells(letter(at), styles.get(at, 0), numbers, values) for at, values in enumerate(columns)]
        openings = [
            f'<row r="{number}" ht="{LINE_POINTS * lines}" customHeight="1">' if lines > 1 else f'<row r="{number}">'
            for number, lines in zip(numbers, self._line_counts(columns), strict=True)
        ]
        rows = "</row>".join(map("".join, zip(openings, *cells, strict=True)))
        whole = f'<dimension ref="A1:{letter(len(columns) - 1)}{numbers[-1]}"/>'
        return re.sub("<dimension [^>]*>", whole, sheet, count=1).replace("</sheetData>", f"{rows}</row></sheetData>")

    def _cells(self, column: str, style: int, numbers: list[str], values: Sequence[Any]) -> list[str]:
        rests = {each: f'" s="{style}"{self._content(each)}</c>' for each in set(values) if each not in (None, "")}
        return [
            f'<c r="{column}{number}{rest}' if rest else ""
            for number, rest in zip(numbers, map(rests.get, values), strict=True)
        ]

    def _content(self, value: Any) -> str:
        if isinstance(value, date) and value < _FIRST_DAY:
            value = f"{value.day:02}.{value.month:02}.{value.year:04}"
        elif isinstance(value, float) and not math.isfinite(value):  # Excel would call the workbook damaged
            return ' t="e"><v>#NUM!</v>'
        if isinstance(value, str | Text):  # never a formula or a link
            return f' t="inlineStr"><is>{text_element(self._text(value))}</is>'
        return f"><v>{(value - _EPOCH).days if isinstance(value, date) else value:.16g}</v>"

    def _text(self, value: str | Text) -> str:
        return cut(value if isinstance(value, str) else value(self.lang), _LONGEST_TEXT)

    def _line_counts(self, columns: list[tuple[Any, ...]]) -> list[int]:
        counts = [1] * len(self.rows)
        for width, values in zip(self.wrapped_widths, columns, strict=True):
            if width:
                own = {
                    each: line_count(self._text(each), width) for each in set(values) if isinstance(each, str | Text)
                }
                counts = [max(count, own.get(value, 1)) for count, value in zip(counts, values, strict=True)]
        return counts


def line_count(text: str, width: int) -> int:
    """Not every spreadsheet program fits a row to its wrapped text."""
    return min(sum(1 + int(len(each) / (width * _LETTERS_PER_WIDTH)) for each in text.split("\n")), _MOST_LINES)


def _column_styles(sheet: str) -> dict[int, int]:
    spans = re.findall(r'<col min="(\d+)" max="(\d+)"[^>]*? style="(\d+)"', sheet)
    return {at: int(style) for first, last, style in spans for at in range(int(first) - 1, int(last))}
