import io
import json
import re
import shutil

import jsonschema
import openpyxl
import pypdf
import pytest
from making import LAB, LAB_NAMES, ROOT, SURVEY, WITH_ERRORS, delimited, write

HOSTILE = ['<script>alert("x")</script>', "=1+1", '#read("a") $x$ *b*', "\x1b[31m[bold]red", "{0} {{ 7*7 }} $\\bad$"]


@pytest.fixture
def hostile(tmp_path):
    samples = [["sample", "claimed_name", "w", "wL", "wP"], *([each, each, 20, 15, 19] for each in HOSTILE)]
    readings = [["point", "depth", "qc"], *([each, depth, 2] for each in HOSTILE for depth in (0.1, 0.9))]
    return write(tmp_path / "in", {"samples.csv": delimited(samples), "cpt_readings.csv": delimited(readings)})


def report(grunt, folder, target, *more):
    status, printed = grunt("check", folder, "-o", target, *more)
    assert status < 2, printed
    return target.read_bytes()


def test_markup_stays_text_in_html(grunt, hostile, tmp_path):
    page = report(grunt, hostile, tmp_path / "r.html").decode()
    assert "<script>alert" not in page
    assert "&lt;script&gt;alert" in page
    assert "{{ 7*7 }}" in page


def test_a_formula_stays_text_in_xlsx(grunt, hostile, tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(report(grunt, hostile, tmp_path / "r.xlsx")))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert [cell.coordinate for cell in cells if cell.data_type == "f"] == []
    assert "=1+1" in [cell.value for cell in cells]


def test_markup_stays_text_in_pdf(grunt, hostile, tmp_path):
    pages = pypdf.PdfReader(io.BytesIO(report(grunt, hostile, tmp_path / "r.pdf"))).pages
    text = re.sub(r"\s", "", "".join(page.extract_text() for page in pages))
    assert '#read("a")$x$*b*' in text
    assert "ГОСТ25100-82" in text


def test_control_codes_do_not_reach_the_terminal(grunt, hostile):
    _, printed = grunt("check", hostile)
    assert "\x1b" not in printed
    assert "[bold]red" in printed


def test_html_is_one_file_with_every_kind_of_plot(grunt, tmp_path):
    page = report(grunt, SURVEY, tmp_path / "r.html").decode()
    assert not re.search(r'(src|href)="(?!#|data:)', page)
    assert page.count("<figure") >= 10


def test_xlsx_has_real_numbers_filters_and_frozen_headers(grunt, tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(report(grunt, WITH_ERRORS, tmp_path / "r.xlsx")))
    sheet = book["Пробы"]
    assert sheet.auto_filter.ref and sheet.freeze_panes
    assert any(isinstance(cell.value, float) for cell in sheet[sheet.max_row])


def test_json_fits_the_published_schema(grunt, tmp_path):
    schema = json.loads((ROOT / "docs" / "result.schema.json").read_text("utf-8"))
    document = json.loads(report(grunt, WITH_ERRORS, tmp_path / "r.json"))
    jsonschema.validate(document, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document | {"verdict": "fine"}, schema)


def test_an_input_is_never_written_over(grunt, tmp_path):
    folder = shutil.copytree(WITH_ERRORS, tmp_path / "in")
    assert grunt("check", folder, "-o", folder / "laboratory.xlsx")[0] == 2
    assert (folder / "laboratory.xlsx").read_bytes() == (WITH_ERRORS / "laboratory.xlsx").read_bytes()


def test_our_reports_left_in_the_folder_change_nothing(grunt, tmp_path):
    folder = shutil.copytree(WITH_ERRORS, tmp_path / "in")
    first = report(grunt, folder, folder / "r.json", *(f"-o{folder / 'r'}.{each}" for each in ("xlsx", "html", "pdf")))
    assert report(grunt, folder, folder / "r.json") == first


def test_classify_writes_the_table_with_names(grunt, tmp_path):
    assert grunt("classify", write(tmp_path, {"a.csv": delimited(LAB)}) / "a.csv", "-o", tmp_path / "b.xlsx")[0] == 0
    values = {cell.value for row in openpyxl.load_workbook(tmp_path / "b.xlsx").worksheets[0] for cell in row}
    assert {*LAB_NAMES, 16.1} <= values
