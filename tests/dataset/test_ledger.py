"""Every file, sheet and filled cell has one fate, and what is unread counts against the verdict."""

import io
import shutil
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st
from making import (
    LAB,
    LAB_NAMES,
    WITH_ERRORS,
    checked,
    column,
    delimited,
    docx,
    errors,
    findings,
    of_frames,
    write,
    xlsx,
    zipped,
)

import grunt_rules

CLEAN = {"lab.xlsx": xlsx(LAB)}
NUMBERS = [[12.5, 3.25], [7.1, 9.75]]
PIECES = [
    LAB,
    LAB[1:],
    LAB[:1],
    NUMBERS,
    [["Среднее", None, None, 23.2, 35.4, 20.2]],
    [["Точка зондирования №", 5], ["Тип зонда", "II"], ["Глубина, м", "qc, МПа"], [0.1, 2.4], [0.2, 2.6]],
    [["Составил", "Иванов"]],
    [["Скважина 7"]],
    [[1, 2, 3, 4, 5, 6]],
]
placed = st.lists(st.tuples(st.sampled_from(PIECES), st.integers(0, 14), st.integers(0, 9)), max_size=4)


def unread(result):
    return " ".join(f"{each['message']} {each['locations']}" for each in findings(result, "input", "undetermined"))


def pasted(pieces):
    cells = {}
    for rows, top, left in pieces:
        cells |= {
            (top + y, left + x): cell for y, row in enumerate(rows) for x, cell in enumerate(row) if cell is not None
        }
    return [[cells.get((y, x)) for x in range(16)] for y in range(20)]


@given(st.lists(placed, min_size=1, max_size=2))
def test_every_filled_cell_has_exactly_one_fate(tmp_path, sheets):
    sheets = {f"S{number}": pasted(pieces) for number, pieces in enumerate(sheets)}
    ledger = checked(tmp_path, CLEAN | {"any.xlsx": xlsx(sheets)})["ledger"]
    for name, rows in sheets.items():
        entries = [each["cells"] for each in ledger if (each["file"], each["sheet"]) == ("any.xlsx", name)]
        assert entries
        assert sum(entries) == sum(cell is not None for row in rows for cell in row)


@given(st.integers(0, 16), st.integers(0, 12))
def test_numbers_anywhere_outside_the_table_are_never_passed_over(tmp_path, top, left):
    if top > 4 or left > 5:
        result = checked(tmp_path, {"lab.xlsx": xlsx(pasted([(LAB, 0, 0), (NUMBERS, top, left)]))})
        assert result["verdict"] != "conforms" or len(column(result, "sample")) > 3


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("Ведомость.pdf", b"%PDF-1.4 cut"),
        ("зондирование.rar", b"Rar!\x1a\x07\x00"),
        ("отчёт.doc", b"\xd0\xcf\x11\xe0" + bytes(600)),
        ("база.mdb", bytes(range(256))),
        ("выгрузка.xml", b"<data><w>24.1</w></data>"),
        ("выгрузка.json", b'{"w": 24.1}'),
        ("книга.xls", b"MIME-Version: 1.0\r\nContent-Type: text/html\r\n\r\n<table><tr><td>24,1</td></tr></table>"),
        ("письмо.txt", b"Subject: lab\nMIME-Version: 1.0\nContent-Transfer-Encoding: base64\n\nUEsDBBQ=\n"),
        ("старая книга.xls", b"ID;PWXL;N;E\nC;Y1;X1;K20.5\nE\n"),
        ("выгрузка.sql", b"INSERT INTO samples VALUES (1,24.1);"),
        ("вложение.b64", b"UEsDBBQAAAAI\nAAAAIQDfpNJs\n"),
        ("без расширения", delimited(NUMBERS)),
        ("одной колонкой.txt", b"1 24,5 35,1 19,0 x\n2 22,1 30,2 18,4 y\n"),
        ("паспорт.docx", docx("Протокол", "Скорость сдвига", NUMBERS)),
        ("внутри.zip", zipped({"a.7z": b"7z"})),
        ("пустой.zip", zipped({})),
    ],
)
def test_an_unread_file_makes_the_verdict_incomplete(tmp_path, name, content):
    result = checked(tmp_path, CLEAN | {name: content})
    assert (result["verdict"], name in unread(result)) == ("incomplete", True)
    assert any(each["path"].startswith(name) for each in result["inputs"])


def test_what_is_not_data_is_listed_and_costs_nothing(grunt, tmp_path):
    files = {
        "фото.jpg": b"x",
        "план.dwg": b"x",
        "~$lab.xlsx": b"\x04user",
        "читать.txt": "Материалы по договору 12.",
        "README.md": "# Объект\n\nMIME-тип книги: см. договор.",
        "бланк.xlsx": xlsx(LAB[:1]),
    }
    status, printed = grunt("check", write(tmp_path, CLEAN | files), "--strict")
    assert status == 0
    assert all(name in printed for name in files)


def test_a_table_known_to_be_something_else_is_counted(tmp_path):
    result = checked(
        tmp_path, {"a.xlsx": xlsx({"1": LAB, "2": [["Среднемесячная температура воздуха"], ["I", "II"], *NUMBERS]})}
    )
    assert result["verdict"] == "conforms"
    assert [each["reason"] for each in result["ledger"] if each["fate"] == "no_rule"] == ["климатические данные"]


@pytest.mark.parametrize("name", [".ведомость.csv", ".архив/a.csv", "~$a.csv", "._a.csv", "a.dat"])
def test_a_table_is_read_under_any_name(tmp_path, name):
    for files in ({name: delimited(LAB)}, {"a.zip": zipped({name: delimited(LAB)})}):
        assert column(checked(tmp_path / str(len(name) + len(*files)), files), "name")[:3] == LAB_NAMES


def test_a_linked_folder_is_unread(tmp_path):
    folder = write(tmp_path / "in", CLEAN)
    try:
        (folder / "ещё").symlink_to(write(tmp_path / "out", CLEAN), target_is_directory=True)
        (folder / "петля").symlink_to(folder, target_is_directory=True)
    except OSError:
        pytest.skip("links need a privilege here")
    result = grunt_rules.check(folder).to_dict()
    assert (result["verdict"], "ещё" in unread(result), column(result, "name")) == ("incomplete", True, LAB_NAMES)


def test_a_folder_that_cannot_be_listed_is_unread(tmp_path, monkeypatch):
    folder, listed = write(tmp_path, CLEAN | {"закрыто/a.csv": delimited(LAB)}), type(tmp_path).iterdir

    def refusing(path):
        if path.name == "закрыто":
            raise PermissionError(13, "Permission denied")
        return listed(path)

    monkeypatch.setattr(type(tmp_path), "iterdir", refusing)
    assert "закрыто" in unread(grunt_rules.check(folder).to_dict())


def with_hidden(rows):
    book = openpyxl.load_workbook(io.BytesIO(xlsx({"1": LAB, "тайный": rows})))
    book["тайный"].sheet_state = "hidden"
    book.save(stream := io.BytesIO())
    return {"a.xlsx": stream.getvalue()}


@pytest.mark.parametrize(("rows", "verdict"), [(LAB, "incomplete"), ([["да"], ["нет"]], "conforms")])
def test_a_hidden_sheet_counts_if_it_has_data(tmp_path, rows, verdict):
    assert checked(tmp_path, with_hidden(rows))["verdict"] == verdict


def test_the_unread_stands_beside_the_verdict_in_every_report(grunt, tmp_path):
    folder, beside = write(tmp_path / "all" / "in", with_hidden(LAB)), "Не прочитано: a.xlsx, лист «тайный»"
    status, printed = grunt(
        "check", folder, "--strict", *(f"-o{tmp_path / 'r'}.{each}" for each in ("html", "xlsx", "pdf"))
    )
    assert (status, beside in printed.splitlines()[1]) == (1, True)
    assert beside in (tmp_path / "r.html").read_text("utf-8")
    assert beside in pypdf.PdfReader(tmp_path / "r.pdf").pages[0].extract_text()
    assert beside in openpyxl.load_workbook(tmp_path / "r.xlsx").worksheets[-1]["C3"].value
    with ThreadPoolExecutor(1) as executor:
        index = grunt_rules.audit(tmp_path / "all", tmp_path / "out", executor=executor)
    assert (list(index.unread), beside in (tmp_path / "out" / "index.html").read_text("utf-8")) == ([1], True)


def test_with_no_rule_run_nothing_conforms(tmp_path):
    result = checked(tmp_path, {"boreholes.csv": "borehole,x,y\n1,100,200\n"})
    assert (result["verdict"], [each["rule"] for each in result["findings"]]) == ("incomplete", ["input.unchecked"])


@pytest.mark.parametrize(
    ("header", "values", "is_question"),
    [
        ("Плотность кольцом", [1.97, 2.01, 1.93], True),
        ("Коэффициент пористости по лаборатории Б", [0.7, 0.6, 0.8], True),
        ("Плотность, кН/м3", [19.7, 20.1, 19.3], True),
        ("П.ч.", [2.7, 2.71, 2.72], True),
        ("W, %", [30.1, 31.1, 32.5], True),
        (None, [1.97, 2.01, 1.93], True),
        ("Плотность в рыхлом состоянии", [1.3, 1.4, 1.35], False),
        ("Коэффициент фильтрации, м/сут", [0.7, 0.6, 0.8], False),
        ("Влажность после опыта", [20, 21, 22], False),
        ("Дата отбора пробы", ["01.06.2024"] * 3, False),
        ("Плотность кольцом", [None] * 3, False),
    ],
)
def test_a_column_that_no_field_took(tmp_path, header, values, is_question):
    rows = [[*row, cell] for row, cell in zip(LAB, [header, *values], strict=True)]
    assert checked(tmp_path, {"a.xlsx": xlsx(rows)})["verdict"] == ("incomplete" if is_question else "conforms")


def test_a_near_miss_in_a_dataframe_is_a_question_too():
    assert "Плотность кольцом" in unread(of_frames(samples={"wL": [35.2], "wP": 19.1, "Плотность кольцом": 1.97}))


@pytest.mark.parametrize(
    ("files", "aside", "shown"),
    [
        (CLEAN | {"прочее/a.rar": b"Rar!"}, 'file = "прочее"', "прочее/a.rar"),
        (CLEAN | {"a.rar": b"Rar!"}, 'file = "*.rar"', "a.rar"),
        (with_hidden(LAB), 'file = "a.xlsx"\nsheet = "тайный"', "a.xlsx, лист «тайный»"),
        ({"a.xlsx": xlsx(pasted([(LAB, 0, 0), (NUMBERS, 12, 0)]))}, 'file = "a.xlsx"\ncells = "12:20"', "12:20"),
        (
            {"a.csv": delimited([[*LAB[0], "Плотность кольцом"], [*LAB[1], 1.97]])},
            'file = "a.csv"\ncells = "G"',
            "a.csv, G",
        ),
    ],
)
def test_the_user_sets_something_aside_visibly(grunt, tmp_path, files, aside, shown):
    folder = write(tmp_path, files | {"grunt.toml": f'[[aside]]\n{aside}\nreason = "расчёты"\n'})
    status, printed = grunt("check", folder, "--strict")
    assert (status, shown in printed.splitlines()[1], "расчёты" in printed) == (0, True, True)
    assert grunt("check", folder, "--strict", "--no-waivers")[0] == 1


def test_setting_aside_what_is_not_there_is_a_warning(tmp_path):
    assert "нет «b.xlsx!1»" in findings(checked(tmp_path, CLEAN, aside=["b.xlsx!1"]), "input.waiver")[0]["message"]


def test_a_table_of_names_is_input_unless_its_original_is_beside_it(grunt, tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    original = shutil.copy(WITH_ERRORS / "laboratory.xlsx", folder)
    before = grunt_rules.check(folder).to_dict()
    grunt("classify", original, "-o", folder / "named.xlsx")
    assert grunt_rules.check(folder).to_dict() == before
    write(folder, {"laboratory.xlsx": xlsx(LAB)})
    assert "named.xlsx" in unread(grunt_rules.check(folder).to_dict())
    (folder / "laboratory.xlsx").unlink()
    alone = grunt_rules.check(folder).to_dict()
    assert column(alone, "claimed_name") == column(before, "claimed_name")
    assert ("lab.name" in errors(alone), unread(alone)) == (True, "")
