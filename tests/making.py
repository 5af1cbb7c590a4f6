"""Input files of each kind from plain rows, and short ways to look at a result."""

import csv
import datetime
import io
import json
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import pandas as pd
import typst
import xlwt

import grunt_rules
from grunt_rules.language.model import Kind

ROOT = Path(__file__).parent.parent
SURVEY, WITH_ERRORS = ROOT / "examples" / "survey", ROOT / "examples" / "with-errors"
FILES = ROOT / "tests" / "files"

LAB_HEADER = ["№ пробы", "Скважина", "Глубина, м", "W, %", "WL, %", "WP, %"]
LAB_ROWS = [
    [101, "С-1", 1.5, 24.3, 35.2, 19.1],
    [102, "С-1", 2.5, 18.2, 22.6, 17.3],
    [103, "С-2", 3.5, 27.1, 48.4, 24.2],
]
LAB = [LAB_HEADER, *LAB_ROWS]
LAB_NAMES = ["суглинок тугопластичный", "супесь пластичная", "глина полутвердая"]


def delimited(rows, delimiter=",", encoding="utf-8", mark="."):
    stream = io.StringIO()
    cells = ([str(each).replace(".", mark) if isinstance(each, float) else each for each in row] for row in rows)
    csv.writer(stream, delimiter=delimiter).writerows(cells)
    return stream.getvalue().encode(encoding)


def xlsx(sheets, merges=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets if isinstance(sheets, dict) else {"Лист1": sheets}).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for merge in merges:
            sheet.merge_cells(merge)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1")
    for top, row in enumerate(rows):
        for left, cell in enumerate(row):
            sheet.write(top, left, cell)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods(rows):
    pd.DataFrame(rows).to_excel(stream := io.BytesIO(), engine="odf", header=False, index=False)
    return stream.getvalue()


def docx(*parts):
    """Each part is a paragraph or the rows of a table."""

    def paragraph(text):
        return f"<w:p><w:r><w:t>{escape(str(text))}</w:t></w:r></w:p>"

    def table(rows):
        cells = ("".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in row) for row in rows)
        return "<w:tbl>" + "".join(f"<w:tr>{each}</w:tr>" for each in cells) + "</w:tbl>"

    body = "".join(paragraph(each) if isinstance(each, str) else table(each) for each in parts)
    space = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    return zipped({"word/document.xml": f'<w:document xmlns:w="{space}"><w:body>{body}</w:body></w:document>'})


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def checked(folder, files, **options):
    return grunt_rules.check(write(folder, files), **options).to_dict()


def of_frames(options=None, **tables):
    frames = {name: pd.DataFrame(columns) for name, columns in tables.items()}
    return grunt_rules.check(frames, **(options or {})).to_dict()


def column(result, field, table="samples"):
    return [row[field] for row in result["tables"][table]]


def findings(result, rule="", status="fail"):
    return [each for each in result["findings"] if each["rule"].startswith(rule) and each["status"] == status]


def errors(result):
    return [each["rule"] for each in findings(result) if each["severity"] == "error"]


def said(result):
    """Everything that the result says about how the input was read."""
    comments = [each["comment"] for table in result["read"] for each in table["columns"]]
    notes = result["assumptions"] + result["passed_over"] + result["findings"]
    return "\n".join([*comments, *(each["message"] for each in notes)])


def filling(field):
    """Some value that the field could have."""
    if field.type.terms:
        return next(iter(field.type.terms.by_id.values())).label.ru.split("|")[0]
    if field.type.kind not in (Kind.NUMBER, Kind.DISTRIBUTION):
        return {Kind.TEXT: "1", Kind.DATE: datetime.date(2025, 6, 11), Kind.TRUTH: "да"}[field.type.kind]
    ranges = [each for each in (field.entry.typical, field.entry.usual, field.entry.possible) if each]
    low, high = max([0, *(each.low for each in ranges)]), min([1e6, *(each.high for each in ranges)])
    return round(low + min(high - low, 10) / 2.3, 2)


def pdf(rows):
    """One ruled table, on a page as large as it needs."""
    width = max(map(len, rows))
    cells = ", ".join(
        json.dumps(str(cell), ensure_ascii=False) for row in rows for cell in [*row, *[""] * (width - len(row))]
    )
    source = f"#set page(width: auto, height: auto)\n#table(columns: {width}, {cells})"
    return typst.compile(source.encode(), ignore_system_fonts=True)


WRITERS = {"csv": lambda rows: delimited(rows, ";"), "xlsx": xlsx, "xls": xls, "ods": ods, "docx": docx, "pdf": pdf}
