"""Captions between rows, and lines of a label and a value, as laboratories word them."""

import pytest
from making import LAB, WRITERS, checked, column, docx, findings, said, xlsx

from grunt_rules import InputError

HEADER = ["Лаб. №", "W, %", "WL, %", "WP, %"]
LINES = [["Влажность, %", 24.1], ["Граница текучести, %", 35.2], ["Граница раскатывания, %", 19.1]]


def sample(tmp_path, rows, format="xlsx"):
    (only,) = checked(tmp_path, {f"a.{format}": WRITERS[format](rows)})["tables"]["samples"]
    return only


@pytest.mark.parametrize(
    ("caption", "element"),
    [
        ("ИГЭ-3а. Глина полутвердая (dQIII)", "3а"),
        ("ИГЭ 2а - Глина", "2а"),
        ("ИГЭ № 3: Глина твердая", "3"),
        ("Инженерно-геологический элемент 4б", "4б"),
        ("Глина полутвердая (ИГЭ-5)", "5"),
        ("ИГЭ-6 ил текучий", "6"),
        ("ИГЭ 7.1 (aQIV) Суглинок", "7.1"),
        ("ИГЭ-IV. Глина", "IV"),
        ("Песок мелкий", None),
        ("Продолжение", "1"),
    ],
)
def test_a_caption_gives_its_element_to_the_rows_below(tmp_path, caption, element):
    rows = [HEADER, ["ИГЭ-1"], [1, 24.1, 35.2, 19.1], [caption], [2, 27.3, 45.1, 22.4]]
    assert column(checked(tmp_path, {"a.xlsx": xlsx(rows)}), "element") == ["1", element]


@pytest.mark.parametrize("line", ["Скважина № 5, глубина 2,5 м", "Место отбора пробы: скв. 5, гл. 2,5 м"])
def test_ids_may_follow_one_another(tmp_path, line):
    found = sample(tmp_path, [["Лаб. №: 7"], [line], *LINES])
    assert (found["borehole"], found["depth"]) == ("5", 2.5)


def test_prose_gives_no_depth(tmp_path):
    assert sample(tmp_path, [["Лаб. №: 7"], ["Фундамент ленточный, глубина 2,5 м"], *LINES]).get("depth") is None


@pytest.mark.parametrize("lead", ["Условия проведения испытаний", "В помещении", "Параметры воздуха"])
def test_the_rooms_humidity_is_not_the_soils(tmp_path, lead):
    found = sample(tmp_path, [["Лаб. №: 7"], [f"{lead}: давление 100 кПа; температура 22 °С; влажность 55 %"], *LINES])
    assert (found["w"], found.get("t")) == (24.1, None)


@pytest.mark.parametrize(
    ("line", "name"),
    [
        (["Грунт", "Суглинок твердый"], "Суглинок твердый"),
        (["Вид грунта: Суглинок твердый"], "Суглинок твердый"),
        (["Заполнитель", "Суглинок твердый"], None),
        (["Грунт", "ненарушенный"], None),
    ],
)
def test_a_name_is_known_under_a_bare_label(tmp_path, line, name):
    assert sample(tmp_path, [["Лаб. №: 7"], line, *LINES]).get("claimed_name") == name


RESULTS = [
    ["№ п/п", "Определяемый показатель", "Ед. изм.", "НД на метод", "Норма", "Результат испытаний", "Погрешность"],
    [1, "Влажность", "д.е.", "ГОСТ 5180-2015", 0.2, 0.241, 0.02],
    [2, "Граница текучести", "%", "ГОСТ 5180-2015", 30.5, 35.2, 2.5],
    [3, "Граница раскатывания", "%", "ГОСТ 5180-2015", 15.5, 19.1, 2.5],
    [4, "Плотность грунта", "кг/м3", "ГОСТ 5180-2015", 1900, 1970, 30],
    [5, "Коэффициент фильтрации", "м/сут", "ГОСТ 25584", 0.5, 0.05, 0.01],
]


@pytest.mark.parametrize("format", WRITERS)
def test_a_list_of_results_is_read_from_its_column_of_results(tmp_path, format):
    result = checked(tmp_path, {f"a.{format}": WRITERS[format]([["Лаб. №: 7"], *RESULTS])})
    (found,) = result["tables"]["samples"]
    assert [found[each] for each in ("sample", "w", "wL", "wP", "rho")] == ["7", 24.1, 35.2, 19.1, 1.97]
    assert not findings(result, "input", "undetermined")


def test_a_missing_result_is_not_taken_from_the_norm(tmp_path):
    rows = [["Лаб. №: 7"], *RESULTS[:4], [4, "Плотность грунта", "кг/м3", "ГОСТ 5180-2015", 1900, "", 30]]
    assert sample(tmp_path, rows).get("rho") is None


def test_a_result_that_nearly_matches_is_asked_about(tmp_path):
    rows = [["Лаб. №: 7"], *RESULTS[:4], [4, "Плотность грунта в мерном стакане", "г/см3", "", "", 1.97]]
    assert "возможно, это «Плотность»" in said(checked(tmp_path, {"a.xlsx": xlsx(rows)}))


def test_a_yield_point_is_no_liquid_limit(tmp_path):
    rows = [["Показатель", "Ед. изм.", "Результат"], ["Предел текучести", "МПа", 45.5], ["Удлинение", "%", 21.5]]
    with pytest.raises(InputError):
        checked(tmp_path, {"a.docx": docx("Номер образца: 17", rows)})


def test_a_symbol_and_a_unit_may_stand_before_the_value(tmp_path):
    found = sample(tmp_path, [["Лаб. №: 7"], ["Влажность", "W", "д.е.", 0.241], ["Граница текучести", "%", 35.2]])
    assert (found["w"], found["wL"]) == (24.1, 35.2)


def test_lines_over_any_block_of_a_wrapped_sounding_are_its_points(tmp_path):
    header = ["Глубина, м", "qc, МПа", "fs, кПа"]
    rows = [
        ["Точка зондирования № 4", "", "", "", "Дата: 14.05.2024"],
        ["Статическое зондирование, зонд I типа", "", "", "", "Абс. отметка: 98,40 м"],
        [],
        [*header, "", *header],
        [0.2, 1.6, 25, "", 0.6, 2.4, 31],
        [0.4, 1.9, 28, "", 0.8, 2.7, 35],
    ]
    (point,) = checked(tmp_path, {"a.xlsx": xlsx(rows)})["tables"]["cpt"]
    assert [point[each] for each in ("date", "elevation", "probe")] == ["2024-05-14", 98.4, "I"]


TURNED = [["Влажность", "%", 24.1, 22.3], ["Граница текучести", "%", 35.2, 33.1], ["Число пластичности", "%", 16.1, 15]]


@pytest.mark.parametrize(
    ("top", "ids"),
    [
        ([["Показатель", "Ед. изм.", "Номера образцов"], ["", "", "11", "12-м"]], ["11", "12-м"]),
        ([["Показатель", "Ед. изм.", "Проба № 11", "Проба № 12"]], ["11", "12"]),
        ([["Показатель", "Ед. изм.", "Значение", ""], ["Лаб. №", "", 11, 12]], ["11", "12"]),
    ],
)
@pytest.mark.parametrize("format", ["csv", "xlsx", "docx"])
def test_ids_over_the_columns_of_a_turned_table(tmp_path, top, ids, format):
    result = checked(tmp_path, {f"a.{format}": WRITERS[format]([*top, *TURNED])})
    assert (column(result, "sample"), column(result, "w")) == (ids, [24.1, 22.3])


@pytest.mark.parametrize(
    ("header", "value", "field", "read"),
    [
        ("Консистенция", 0.32, "IL", True),
        ("Консистен ция", 0.32, "IL", True),
        ("Консистенция", "тугопластичная", "IL", False),
        ("Консистенция Св", 0.32, "IL", False),
        ("Ro", 1.95, "rho", True),
        ("Ro", 250, "rho", False),
        ("Ro_s", 2.71, "rho_s", True),
        ("Kпор", 0.71, "e", True),
        ("Объёмный вес γ, т/м3", 1.95, "rho", True),
        ("Объёмный вес γ, кН/м3", 19.5, "rho", False),
        ("Удельный вес γs, т/м3", 2.71, "rho_s", True),
        ("Удельный вес γs, кН/м3", 26.6, "gamma_s", True),
    ],
)
def test_old_and_short_headers(tmp_path, header, value, field, read):
    found = sample(tmp_path, [[*LAB[0][:4], header], [*LAB[1][:4], value]])
    assert found.get(field) == (value if read else None)


def test_the_state_after_a_test_is_no_second_sample(tmp_path):
    states = [["Характеристика", "До опыта", "После опыта"], *([label, value, value - 2] for label, value in LINES)]
    result = checked(tmp_path, {"a.docx": docx([["Лабораторный №", 7, "Скважина", 12]], "Свойства", states)})
    assert [(each["sample"], each["w"]) for each in result["tables"]["samples"]] == [("7", 24.1)]
    assert sum(each["cells"] for each in result["ledger"] if each["fate"] == "no_rule") == len(LINES)


@pytest.mark.parametrize(
    ("title", "element"),
    [
        ("Таблица 4.1. Частные значения ИГЭ-1б (суглинок)", "1б"),
        ("Свойства грунтов ИГЭ-2 по лабораторным данным", "2"),
        ("Таблица 4.1. Частные значения ИГЭ-1, 2 и 3 по скважинам", None),
        ("Свойства грунтов ИГЭ-2 не изучались.", None),
    ],
)
def test_a_title_may_name_the_element(tmp_path, title, element):
    rows = checked(tmp_path, {"a.docx": docx(title, LAB)})["tables"]["samples"]
    assert {each.get("element") for each in rows} == {element}


@pytest.mark.parametrize(
    ("cell", "place"),
    [("скв.1 гл.2,2 м", ("1", 2.2)), ("шурф 3, глубина 1,5-1,7", ("3", 1.5)), ("откос, 2,2 м от бровки", (None, None))],
)
def test_a_borehole_and_a_depth_in_one_column(tmp_path, cell, place):
    found = sample(tmp_path, [[*HEADER, "Выработка и глубина отбора"], [7, 24.1, 35.2, 19.1, cell]])
    assert (found.get("borehole"), found.get("depth")) == place


def test_places_over_the_columns_of_a_turned_table(tmp_path):
    top = ["Показатель", "Ед. изм.", "Скв. 1, гл. 2,0 м", "Скв. 2, гл. 3,5 м"]
    result = checked(tmp_path, {"a.xlsx": xlsx([top, *TURNED])})
    assert (column(result, "borehole"), column(result, "depth")) == (["1", "2"], [2, 3.5])


def test_numbers_beside_a_list_of_results_are_not_part_of_it(tmp_path):
    rows = [
        ["Лаб. №: 7"],
        ["Показатель", "Значение", "", "", "", "Отсчёт"],
        *([*each, "", "", "", each[1] / 7] for each in LINES),
    ]
    assert findings(checked(tmp_path, {"a.xlsx": xlsx(rows)}), "input.unread", "undetermined")
