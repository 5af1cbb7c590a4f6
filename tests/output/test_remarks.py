"""The list of remarks in Word and as a PDF."""

import io
import json
import re
import zipfile

import docx
import pypdf
import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from making import LAB, LAB_HEADER, LAB_NAMES, WITH_ERRORS, checked, column, delimited, write, xlsx
from making import docx as plain_docx

import grunt_rules
from grunt_rules.checking.pipeline import run_paths
from grunt_rules.config.settings import Settings
from grunt_rules.findings.schema import Location
from grunt_rules.formats.own_reports import provenance
from grunt_rules.formats.page import PARAGRAPH
from grunt_rules.output.remarks import pdf, word
from grunt_rules.output.remarks.places import by_sheet

HEADER = ["sample", "claimed_name", "w", "wL", "wP"]
# Loams, of which every other one is called a clay.
MISNAMED = [HEADER, *([f"S{n}", "суглинок" if n % 2 else "глина", 20 + n / 100, 30, 18] for n in range(60))]


@pytest.fixture
def folder(tmp_path):
    return write(tmp_path / "in", {"a.xlsx": xlsx({"Пробы": MISNAMED})})


def written(grunt, folder, target):
    status, printed = grunt("check", folder, "-o", target)
    assert status < 2, printed
    return target


def rows(path):
    return [[cell.text for cell in row.cells] for row in docx.Document(path).tables[0].rows]


def text_of(path):
    if path.suffix == ".pdf":
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    else:
        text = " ".join(each.text for each in docx.Document(path).element.xpath("//w:t"))
    return re.sub(r"\s+", " ", text)


def test_like_findings_are_one_remark_that_keeps_every_place(grunt, folder, tmp_path):
    header, first, *rest = rows(written(grunt, folder, tmp_path / "r.docx"))
    assert header == ["№", "Замечание", "Пункт", "Место", "Ответ"]
    number, statement, clause, place, reply = first
    assert (number, reply, "ГОСТ 25100-82" in clause) == ("1", "", True)
    assert "(ошибка, 30 случаев)\nТребование: " in statement
    assert re.findall(r"\bS\d+", statement) == ["S0", "S2", "S4"]
    worked, _, others = place.partition("(27)")
    assert re.findall(r"\d+", worked + others) == [str(row) for row in range(2, 62, 2)]
    assert [each[0] for each in rest] == [str(n + 2) for n in range(len(rest))]


def test_findings_with_no_cell_are_named(grunt, tmp_path):
    samples = [["sample", "element", "w"], *([f"{n}-{w}", n, w] for n in range(1, 7) for w in (20, 21, 22))]
    text = text_of(written(grunt, write(tmp_path / "in", {"samples.csv": delimited(samples)}), tmp_path / "r.docx"))
    assert set(re.findall(r"ИГЭ (\d), показатель", text)) == set("123456")


def test_the_pdf_is_the_same_list_on_a_few_pages(grunt, folder, tmp_path):
    target = written(grunt, folder, tmp_path / "r.pdf")
    assert len(pypdf.PdfReader(target).pages) <= 2
    assert ", ".join(map(str, range(8, 62, 2))) in text_of(target)


@given(st.sets(st.tuples(st.sampled_from("ABC"), st.integers(1, 60)), min_size=4))
def test_compact_places_read_back_as_the_same_cells(cells):
    (line,) = by_sheet([Location(file="a.xlsx", sheet=None, column=c, row=r) for c, r in sorted(cells)], "en")
    read = {
        (letter, row)
        for letters, numbers in re.findall(r"columns? ([A-C, ]+), rows? ([^;]+)", line)
        for letter in letters.split(", ")
        for ends in (each.split("–") for each in numbers.split(", "))
        for row in range(int(ends[0]), int(ends[-1]) + 1)
    }
    assert read == cells


@pytest.mark.parametrize(
    ("file", "sheet", "cells", "expected"),
    [
        ("r.docx", "таблица 3", [("N", 5), ("N", 6)], "r.docx, таблица 3, столбец 14, строки 5–6"),
        ("r.docx", "таблица 3", [("A", PARAGRAPH)], "r.docx, перед таблицей 3"),
        ("r.gef", None, [(None, 7), (None, 9)], "r.gef, строки 7, 9"),
        ("r.csv", None, [(None, None)], "r.csv"),
    ],
)
def test_places_outside_a_workbook(file, sheet, cells, expected):
    assert by_sheet([Location(file=file, sheet=sheet, column=c, row=r) for c, r in cells], "ru") == [expected]


@pytest.mark.parametrize("name", ["r.docx", "r.pdf"])
def test_what_the_verdict_does_not_cover_is_told_in_words(grunt, tmp_path, name):
    files = {
        "samples.csv": delimited([HEADER, ["1", "глина", 20, 30, 18], ["2", "суглинок", 20, "", ""]]),
        "scan.rar": b"Rar!",
        "grunt.toml": '[[waiver]]\nrule = "lab.name"\nsubject = "1"\nreason = "по описанию керна"',
    }
    text = text_of(written(grunt, write(tmp_path / "in", files), tmp_path / name))
    for words in ("Не прочитано: scan.rar", "распакуйте", "Что не удалось проверить", "граница текучести", "керна"):
        assert words in text
    assert not re.search(r"lab\.name|input\.|\(wL\)", text)


def test_users_text_stays_text(grunt, tmp_path):
    names = ["</w:t><w:br/>&amp;", "a\uffffb\x1bc"]
    folder = write(tmp_path / "in", {"samples.csv": delimited([HEADER, *([n, "глина", 20, 30, 18] for n in names)])})
    text = text_of(written(grunt, folder, tmp_path / "r.docx"))
    assert names[0] in text
    assert "a b c" in text


@pytest.mark.parametrize(("lang", "locale"), [("ru", "ru-RU"), ("en", "en-GB")])
def test_the_header_repeats_and_the_language_is_set(folder, lang, locale):
    document = docx.Document(io.BytesIO(word.report(grunt_rules.check(folder, lang=lang)._run)))
    assert len(document.element.xpath("//w:tr[1]/w:trPr/w:tblHeader")) == 1
    assert set(document.styles.element.xpath("//w:lang/@w:val")) == {locale}


def test_the_same_input_gives_the_same_bytes_at_any_time(grunt, folder, tmp_path):
    first = written(grunt, folder, tmp_path / "r.docx").read_bytes()
    assert written(grunt, folder, tmp_path / "r.docx").read_bytes() == first
    package = zipfile.ZipFile(io.BytesIO(first))
    assert {each.date_time[0] for each in package.infolist()} == {1980}
    assert b"dcterms:modified" not in package.read("docProps/core.xml")


def reply(document):
    document.tables[0].cell(1, 4).text = "Исправлено. Влажность: 24,3"


def reply_anonymously(document):
    reply(document)
    document.core_properties.author = ""


def paste_samples(document):
    table = document.add_table(len(LAB), len(LAB[0]))
    for row, values in zip(table.rows, LAB, strict=True):
        for cell, value in zip(row.cells, values, strict=True):
            cell.text = str(value)


def replace_our_table(document):
    document.element.body.remove(document.tables[0]._tbl)
    paste_samples(document)


def test_the_users_own_list_of_remarks_is_not_ours():
    assert (
        provenance("r.docx", plain_docx([["№", "Замечание", "Пункт", "Место", "Ответ"], [1, "а", "б", "в", ""]]))
        is None
    )


def edited(path, change):
    document = docx.Document(path)
    change(document)
    document.save(path)
    return path


@pytest.mark.parametrize("change", [None, reply, reply_anonymously])
def test_among_the_inputs_it_yields_no_table(grunt, tmp_path, change):
    folder = write(tmp_path / "in", {"a.csv": delimited(LAB)})
    before = checked(folder, {})
    target = written(grunt, WITH_ERRORS, folder / "remarks.docx")
    if change:
        edited(target, change)
    after = json.loads(written(grunt, folder, tmp_path / "r.json").read_bytes())
    assert (after["tables"], after["verdict"]) == (before["tables"], before["verdict"])


@pytest.mark.parametrize("change", [reply, reply_anonymously, paste_samples])
def test_replies_are_never_written_over(grunt, folder, tmp_path, change):
    target = edited(written(grunt, folder, tmp_path / "r.docx"), change)
    content = target.read_bytes()
    assert (grunt("check", folder, "-o", target)[0], target.read_bytes()) == (2, content)


@pytest.mark.parametrize("change", [paste_samples, replace_our_table])
def test_a_table_pasted_into_it_is_read(grunt, folder, tmp_path, change):
    content = edited(written(grunt, folder, tmp_path / "r.docx"), change).read_bytes()
    assert column(checked(tmp_path / "next", {"r.docx": content}), "name") == LAB_NAMES


def test_a_long_file_name_stays_on_the_pdf_page(tmp_path):
    name = "Ведомость_результатов_лабораторных_испытаний_грунтов_объекта.xlsx"
    write(tmp_path, {name: xlsx([LAB_HEADER, ["a_x0001_b", "С-1", 1.5, 24, 18, 32]])})
    with pypdfium2.PdfDocument(pdf.report(run_paths([tmp_path], Settings(), [], "ru"))) as printed:
        text = printed[0].get_textpage()
        assert max(text.get_rect(at)[2] for at in range(text.count_rects())) < printed[0].get_width() - 40
        assert "a b" in " ".join(text.get_text_range().split())
