"""A place in a document is told by its table's caption or number, or by its page."""

import pytest
from making import LAB, LAB_HEADER, checked, column, docx, findings, xlsx

from grunt_rules.findings.schema import Location
from grunt_rules.formats.opening import open_pages
from grunt_rules.output import labels


def names(*parts):
    return [each.origin.sheet for each in open_pages("a.docx", docx(*parts))]


@pytest.mark.parametrize(
    ("above", "name"),
    [
        (["Таблица В.1 – Свойства грунтов."], "таблица В.1"),
        (["Т а б л и ц а 4.2", "Свойства грунтов"], "таблица 4.2"),
        (["ТАБЛИЦА № 3. Свойства"], "таблица 3"),
        (["Продолжение таблицы В.1"], "таблица В.1, продолжение"),
        (["Таблица 5 (окончание)"], "таблица 5, продолжение"),
        (["Таблица 5.1 содержит результаты"], "№ 1"),
        (["Результаты даны ниже (таблица 5)"], "№ 1"),
        (["Таблица 5 – Климат", "Пробы отобраны летом."], "№ 1"),
        (["Таблица результатов"], "№ 1"),
    ],
)
def test_a_caption_names_its_table(above, name):
    assert names(*above, LAB) == [name]


def test_names_are_unique():
    found = names("Таблица 1", LAB, "Продолжение таблицы 1", LAB, "Окончание таблицы 1", LAB, LAB, "Таблица 1", LAB)
    sequels = ["таблица 1, продолжение 1", "таблица 1, продолжение 2"]
    assert found == ["таблица 1 (№ 1)", *sequels, "№ 4", "таблица 1 (№ 5)"]


@pytest.mark.parametrize(
    "settings",
    [
        'sheet = "№ 2"',
        'sheet = "таблица В.2"',
        '[[aside]]\nfile = "a.docx"\nsheet = "№ 1"',
        '[[aside]]\nfile = "a.docx"\nsheet = "таблица В.1"',
    ],
)
def test_a_table_is_chosen_by_either_name(tmp_path, settings):
    content = docx("Таблица В.1", LAB[:2], "Таблица В.2", [LAB_HEADER, LAB[3]])
    result = checked(tmp_path, {"a.docx": content, "grunt.toml": settings})
    assert column(result, "sample") == ["103"]
    assert not findings(result, "input.waiver")


def test_a_point_is_named_after_a_sheet_but_never_after_a_caption(tmp_path):
    rows = [["Глубина, м", "qc, МПа", "fs, кПа"], [0.1, 2, 30], [0.2, 3, 40]]
    result = checked(tmp_path, {"a.docx": docx("Таблица 3", rows), "b.xlsx": xlsx({"таблица 4": rows})})
    assert column(result, "point", "cpt") == ["a", "таблица 4"]


def test_a_finding_in_a_paragraph_stands_before_the_table(tmp_path):
    rows = [["Глубина, м", "qc, МПа", "fs, кПа"], [0.1, 2, 30], [0.2, 3, 40]]
    content = docx("Точка зондирования: 5", "Диаметр конуса, мм: 50", "Таблица 3", rows)
    result = checked(tmp_path, {"a.docx": content})
    places = {labels.place([Location(**at) for at in each["locations"]]).ru for each in findings(result)}
    assert "a.docx, перед таблицей 3" in places


@pytest.mark.parametrize(
    ("file", "sheet", "russian", "english"),
    [
        ("r.docx", "таблица В.1", "таблица В.1, строка 5, столбец 14", "table В.1, row 5, column 14"),
        ("r.docx", "№ 9", "таблица № 9, строка 5, столбец 14", "table no. 9, row 5, column 14"),
        ("r.pdf", "с. 7 (2)", "с. 7 (2), строка 5, столбец 14", "page 7 (2), row 5, column 14"),
        ("r.docx", "OLE 1 Лист1", "лист «OLE 1 Лист1», N5", "sheet “OLE 1 Лист1”, N5"),
        ("r.xlsx", "№ 9", "лист «№ 9», N5", "sheet “№ 9”, N5"),
    ],
)
def test_a_place_in_words(file, sheet, russian, english):
    place = labels.place([Location(file=file, sheet=sheet, row=5, column="N")])
    assert (place.ru, place.en) == (f"{file}, {russian}", f"{file}, {english}")
