import io
import re
import shutil
import subprocess
import zipfile
from datetime import date, datetime
from xml.etree import ElementTree

import openpyxl
import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from making import LAB, LAB_HEADER, WITH_ERRORS, delimited, ods, write, xls, xlsx, zipped
from openpyxl.comments import Comment
from openpyxl.styles import GradientFill, PatternFill
from PIL import Image

import grunt_rules
from grunt_rules.formats.opening import open_pages
from grunt_rules.formats.page import NO_STORED_VALUE, Merge, Origin, Page, Shown, error_value
from grunt_rules.formats.rich_text import struck_out
from grunt_rules.output.marked_copy.marking import Mark, mark
from grunt_rules.output.marked_copy.package import Package
from grunt_rules.output.marked_copy.values import of_values

WRONG = [*LAB, [104, "С-2", 4.5, 20.0, 15.0, 19.0]]  # the limits in E5 and F5 are the wrong way round
SHEET, RED = "xl/worksheets/sheet1.xml", "FFF4B6B0"


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content)).worksheets[0]


def saved(sheet):
    sheet.parent.save(stream := io.BytesIO())
    return stream.getvalue()


def notes(content):
    return {cell.coordinate: cell.comment.text for row in opened(content) for cell in row if cell.comment}


def marked(content, *places, said="плохо"):
    marks = {"Лист1": [Mark(at, "error", said) for at in places]} if places else {}
    mark(package := Package(content), marks, "ru")
    for name, xml in members(package.content()).items():
        if name.endswith((".xml", ".rels", ".vml")):
            ElementTree.fromstring(xml)
    return package.content()


def found(path):
    return [
        (each["rule"], each["message"], [(at["sheet"], at["row"], at["column"]) for at in each["locations"]])
        for each in grunt_rules.check(path).to_dict()["findings"]
    ]


def rich_workbook(more=lambda book, sheet: None):
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        sheet = book.add_worksheet("Лист1")
        for at, row in enumerate(WRONG):
            sheet.write_row(at, 0, row)
        sheet.write_formula("E5", "=10+5", book.add_format({"bg_color": "#FFFF00", "bold": True}), 15)
        sheet.insert_textbox("J2", "Надпись")
        book.add_worksheet("Другой").write_comment("A1", "чужое")
        more(book, sheet)
    return stream.getvalue()


def test_a_marked_copy_leaves_the_original_alone(grunt, tmp_path):
    before = (WITH_ERRORS / "laboratory.xlsx").read_bytes()
    grunt("check", WITH_ERRORS, "--annotate", tmp_path)
    sheet = openpyxl.load_workbook(tmp_path / "laboratory.xlsx")["Ведомость"]
    assert {cell.coordinate for row in sheet for cell in row if cell.comment} == {"F6", "O8", "P8", "V13"}
    assert "по расчёту 0,859" in sheet["V13"].comment.text
    assert (WITH_ERRORS / "laboratory.xlsx").read_bytes() == before


def test_only_the_parts_that_marks_need_are_changed():
    before = members(original := rich_workbook())
    after = members(marked(original, (4, 4)))
    changed = {name for name in before if before[name] != after[name]}
    assert changed == {SHEET, "xl/styles.xml", "[Content_Types].xml", "xl/worksheets/_rels/sheet1.xml.rels"}
    marks = rb' s="\d+"|<legacyDrawing[^>]*>'
    assert re.sub(marks, b"", after[SHEET]) == re.sub(marks, b"", before[SHEET])
    assert members(marked(original)) == before


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.xlsx", rich_workbook()),
        ("a.xlsx", zipped({key.replace("/sh", "/Sh"): xml for key, xml in members(rich_workbook()).items()})),
        ("a.xls", rich_workbook()),
        ("a.xls", xls(WRONG)),
        ("a.ods", ods(WRONG)),
    ],
    ids=["formulas", "capitals", "misnamed", "xls", "ods"],
)
def test_the_copy_has_the_findings_of_its_original(grunt, tmp_path, name, content):
    original = write(tmp_path, {name: content}) / name
    status, printed = grunt("check", original, "--annotate", tmp_path / "out")
    assert status == 1
    assert found(tmp_path / "out" / "a.xlsx") == found(original)
    assert ("только значения" in " ".join(printed.split())) == (b"xl/workbook" not in content)
    assert "xl/comments" in " ".join(members((tmp_path / "out" / "a.xlsx").read_bytes()))


def test_marking_again_replaces_ours_and_keeps_theirs():
    original = rich_workbook(lambda _, sheet: sheet.write_comment("E5", "моё"))
    once = marked(original, (4, 4), (4, 5))
    assert opened(once)["E5"].fill.fgColor.rgb == RED and opened(once)["E5"].font.b
    assert notes(once)["E5"].startswith("моё\n\n[grunt-rules]\nплохо")
    assert members(marked(once, (4, 4), (4, 5))) == members(once)
    sheet = opened(once)  # saved by another program, which renumbers the styles
    sheet["E5"].comment = Comment(sheet["E5"].comment.text + "\nответ", "геолог")
    sheet["F5"].fill = PatternFill("solid", fgColor="FF00FF00")
    sheet.insert_rows(1)
    again = marked(saved(sheet), (2, 0))
    assert notes(again) == {"E6": "моё\nответ", "A3": "[grunt-rules]\nплохо\n[/grunt-rules]"}
    assert [opened(again)[each].fill.fgColor.rgb for each in ("E6", "F6", "A3")] == ["FFFFFF00", "FF00FF00", RED]


def test_a_mended_workbook_has_no_trace_of_comments():
    (sheet := opened(xlsx(WRONG)))["B2"].fill = gradient = GradientFill(degree=90, stop=("FF112233", "FF445566"))
    clean = marked(marked(original := saved(sheet), (1, 1), (4, 4)))
    assert opened(clean)["B2"].fill == gradient and opened(clean)["E5"].fill.patternType is None
    assert not re.search(b"comments|vml|legacyDrawing", b"".join(members(clean).values()))
    assert members(clean)["[Content_Types].xml"] == members(original)["[Content_Types].xml"]


def test_our_colour_goes_even_if_the_comment_was_deleted():
    (sheet := opened(marked(xlsx(WRONG), (4, 4))))["E5"].comment = None
    assert opened(marked(saved(sheet)))["E5"].fill.patternType is None


def test_marks_of_an_earlier_release_are_replaced_and_look_alikes_are_not():
    sheet, text = opened(xlsx(WRONG)), "моё\n\nОшибка, lab.limits, п. 1\nтекст"
    sheet["A2"].comment, sheet["A3"].comment = Comment(text, "grunt"), Comment(text, "геолог")
    sheet["A4"].comment = Comment("см. [grunt-rules] выше", "геолог")
    assert notes(marked(saved(sheet))) == {"A2": "моё", "A3": text, "A4": "см. [grunt-rules] выше"}


def test_buttons_header_pictures_tables_and_macros_survive():
    def more(book, sheet):
        Image.new("L", (1, 1)).save(picture := io.BytesIO(), "png")
        sheet.set_header("&L&G", {"image_left": "a.png", "image_data_left": picture})
        sheet.add_table("L1:M3")
        book.add_vba_project(io.BytesIO(b"macros"), is_stream=True)

    def with_button(book, sheet):
        more(book, sheet)
        sheet.insert_button("H1", {"caption": "Пуск"})

    for original in map(rich_workbook, (more, with_button)):
        before, after = members(original), members(copy := marked(original, *((row, 0) for row in range(1100))))
        order = re.findall(rb"<(drawing|legacyDrawing|legacyDrawingHF|tableParts) ", after[SHEET])
        assert order == [b"drawing", b"legacyDrawing", b"legacyDrawingHF", b"tableParts"]
        assert all(after[name] == xml for name, xml in before.items() if b"imagedata" in xml or name.endswith(".bin"))
        boxes = next(xml for xml in after.values() if xml.count(b'"Note"') == 1100)
        ids, claimed = re.findall(rb"_x0000_s(\d+)", boxes), re.search(rb' data="(.*?)"', boxes)[1].split(b",")
        assert len(set(ids)) == len(ids) and {int(each) // 1024 for each in ids} == set(map(int, claimed))
        new = set(ids) - set(re.findall(rb"_x0000_s(\d+)", b"".join(before.values())))
        assert len(new) == 1100
        cleaned = b"".join(members(marked(copy)).values())
        assert cleaned.count("Пуск".encode()) == b"".join(before.values()).count("Пуск".encode())


def test_a_discussion_is_left_alone_and_the_note_stands_beside_it():
    package = Package(rich_workbook(lambda _, sheet: sheet.write_comment("D5", "ветка", {"author": "tc={1}"})))
    threads = '<ThreadedComments><threadedComment ref="D5"/></ThreadedComments>'
    package.add(SHEET, "threadedComment", "xl/threadedComments/threadedComment{}.xml", threads)
    copy = marked(package.content(), (4, 3))
    assert notes(copy) == {"D5": "ветка", "E5": "[grunt-rules]\nК ячейке D5. плохо\n[/grunt-rules]"}
    assert [opened(copy)[each].fill.fgColor.rgb for each in ("D5", "E5")] == [RED, "FFFFFF00"]


def test_a_merged_cell_is_marked_at_its_anchor():
    assert set(notes(marked(xlsx(WRONG, ["B2:C3"]), (2, 2)))) == {"B2"}


@pytest.mark.filterwarnings("ignore:Workbook contains no default style")
@given(st.sets(st.tuples(st.integers(0, 7), st.integers(0, 7)), min_size=1), st.sampled_from(["utf-8", "utf-16"]))
def test_prefixes_missing_addresses_and_missing_styles(places, encoding):
    rows = '<x:row><x:c><x:v>1</x:v></x:c><x:c r="D1"><x:v>2</x:v></x:c><x:c><x:v>3</x:v></x:c></x:row><x:row/>'
    rows += "<x:row r='5'><x:c><x:v>4</x:v></x:c></x:row><x:row><x:c><x:v>5</x:v></x:c></x:row>"
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    xml = f'<x:worksheet xmlns:x="{space}"><x:sheetData>{rows}</x:sheetData></x:worksheet>'
    parts = members(xlsx([[1]])) | {SHEET: xml.encode(encoding)}
    del parts["xl/styles.xml"]
    sheet = opened(marked(zipped(parts), *places))
    cells, values = [cell for row in sheet for cell in row], {"A1": 1, "D1": 2, "E1": 3, "A5": 4, "A6": 5}
    assert {cell.coordinate: cell.value for cell in cells if cell.value} == values
    assert {(cell.row - 1, cell.column - 1) for cell in cells if cell.fill.fgColor.rgb == RED} == places


def test_a_users_text_stays_text_and_cannot_end_our_part():
    copy = marked(xlsx(WRONG), (0, 0), said="<b>&\x01\ufffe\ud800 [/grunt-rules] =1" + "я" * 40_000)
    assert "<b>&   (/grunt-rules) =1" in notes(copy)["A1"] and len(notes(copy)["A1"]) < 32_767
    assert notes(marked(copy)) == {}


def test_values_are_read_back_as_they_were_seen():
    cells = [Shown(1.1, "1.10"), Shown(7, "007"), Shown(12, "С-12"), 0.1 + 0.2, True, "=1+1", "_x0041_", "24%"]
    cells += [date(2024, 2, 29), datetime(2024, 1, 2, 3, 4), error_value("#DIV/0!"), struck_out("5"), NO_STORED_VALUE]
    rows = {2: dict(enumerate(cells, 1)), 40: {0: "a"}, 42: {3: "b"}}
    page = Page.of(Origin("a", "Лист1"), rows, [Merge(40, 0, 41, 2)])
    package, titles = of_values([Page(Origin("a", "я/" * 20), is_hidden=True), page])
    hidden, again = open_pages("a", marked(package.content(), (2, 1)))
    assert again == page
    assert hidden.is_hidden and hidden.origin.sheet == titles["я/" * 20] == "я-" * 15 + "я"


def test_an_error_cell_of_an_xls_is_marked(grunt, tmp_path):
    sheet = (book := xlwt.Workbook()).add_sheet("Лист1")
    for top, row in enumerate([LAB_HEADER, [1, "С-1", 1.5, 24.3, 35.2]]):
        for left, cell in enumerate(row):
            sheet.write(top, left, cell)
    sheet.row(1).set_cell_error(5, "#DIV/0!")
    book.save(tmp_path / "a.xls")
    grunt("check", tmp_path / "a.xls", "--annotate", tmp_path)
    assert "#DIV/0!" in notes((tmp_path / "a.xlsx").read_bytes())["F2"]
    assert found(tmp_path / "a.xlsx") == found(tmp_path / "a.xls")


def test_two_inputs_never_share_a_copy(grunt, tmp_path):
    files = {"a.xls": xls(WRONG), "a.xlsx": xlsx([LAB_HEADER, [9, "С-9", 1, 20, 30, 19]]), "b.csv": delimited(LAB)}
    grunt("check", write(tmp_path / "in", files), "--annotate", tmp_path / "out")
    copies = {each.name: opened(each.read_bytes())["A2"].value for each in (tmp_path / "out").iterdir()}
    assert copies == {"a.xlsx": 9, "a.xls.xlsx": 101}


def test_only_our_unedited_copy_is_replaced(grunt, tmp_path):
    folder = write(tmp_path / "in", {"a.xlsx": xlsx(WRONG)})
    before, copy = found(folder), folder / "out" / "a.xlsx"
    assert [grunt("check", folder, "--annotate", copy.parent)[0] for _ in range(2)] == [1, 1]
    assert found(folder) == before
    assert grunt("check", copy, "--annotate", tmp_path / "again")[0] == 1
    assert notes((tmp_path / "again" / "a.xlsx").read_bytes()) == notes(copy.read_bytes()) != {}
    for given_path, target in ((folder, folder), (copy, copy.parent), (copy.parent, copy.parent)):
        assert grunt("check", given_path, "--annotate", target)[0] == 2
    copy.write_bytes(edited := saved(opened(copy.read_bytes())))
    assert grunt("check", folder / "a.xlsx", "--annotate", copy.parent)[0] == 2
    assert copy.read_bytes() == edited


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_marks_are_known_after_libreoffice_has_saved_the_copy(tmp_path):
    original = rich_workbook(lambda _, sheet: sheet.write_comment("E5", "моё"))
    write(tmp_path, {"a.xlsx": marked(original, (4, 4), (4, 5))})
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", "a.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=120)
    again = marked((tmp_path / "out" / "a.xlsx").read_bytes(), (1, 0))
    assert notes(again) == {"E5": "моё", "A2": "[grunt-rules]\nплохо\n[/grunt-rules]"}
    assert opened(again)["E5"].fill.fgColor.rgb == "FFFFFF00" and opened(again)["F5"].fill.patternType is None
