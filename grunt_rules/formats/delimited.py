"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter

from grunt_rules.formats.page import Origin, Page, Row, check_filled
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError


def read(name: str, text: str) -> Page:
    if re.search(r"[\x00-\x08\x0e-\x19]", text[:20_000]):
        raise InputError(Text("это не таблица и не текст", "this is neither a table nor text"))
    text = text.rstrip("\x1a")
    # Excel hides the "sep=" line, so rows are numbered without it.
    declared = re.match(r'"?sep=([^"\r\n])"?[\r\n]+', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(text[:100_000])
    # With an odd quote that opens a cell, quoting would swallow the rows after it.
    if text.count('"') % 2 and (odd := [each for each in text.splitlines() if each.count('"') % 2]) and len(odd) == 1:
        text = text.replace(odd[0], odd[0].replace('"', "”"))
    if separator == " ":
        text = re.sub(r"(?m)^ +| +(?=\r?$)", "", text)
    rows: dict[int, Row] = {}
    origin, widths, count = Origin(name), list[int](), 0
    try:
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != "\t"):
            swallowed = next((cell for cell in row if "\n" in cell and cell.count(separator) > max(len(row), 3)), None)
            if swallowed and text.count('"') % 2:
                raise csv.Error
            cells: Row = {at: cell for at, cell in enumerate(map(str.strip, row)) if cell}
            if cells:
                rows[len(widths)] = cells
                check_filled(origin, count := count + len(cells), len(widths))
            widths.append(len(row))
    except csv.Error:
        problem = Text("строка {n}: кавычка не закрыта", "row {n}: a quote is not closed")
        raise InputError(problem.format(n=len(widths) + 1)) from None
    page = Page.of(origin, rows)
    page.widths = [widths[line - 1] for line in page.lines or ()]
    return page


def _separator(sample: str) -> str:
    """A tab or a semicolon that divides most lines alike wins over commas, which may be decimal."""
    lines = [line for line in re.sub(r'"[^"]*"', "", sample).splitlines() if line.strip()]

    def regular_lines(separator: str) -> int:
        counts = Counter(line.count(separator) for line in lines if separator in line)
        return max(counts.values(), default=0)

    scores = {separator: regular_lines(separator) for separator in "\t;|,"}
    if sum(bool(re.fullmatch(r"[-\d.,]+( +[-\d.,]+)+", line.strip())) for line in lines) > len(
        lines
    ) * 0.6 and not re.search(r", \d", sample):
        return " "
    return next(separator for separator, score in scores.items() if score >= max(scores.values()) * 0.6)
