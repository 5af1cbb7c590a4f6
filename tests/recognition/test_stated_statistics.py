"""Statistics under an element's samples, and tables of elements."""

import pytest
from making import WRITERS, checked, column, delimited, findings, xlsx

HEADER = ["Лаб. №", "Скважина", "ИГЭ", "Влажность, д.е.", "Плотность, г/см³", "Сцепление", "Угол внутреннего трения"]
FIRST = [[1, "С-1", 1, 0.21, 1.95, 0.021, "20°30'"], [2, "С-1", 1, 0.23, 1.97, 0.025, "21030'"]]
SECOND = [[3, "С-2", 2, 0.31, 1.85, 0.041, 17.5], [4, "С-2", 2, 0.33, 1.87, 0.045, 18.5]]


def stated(result, property, statistic):
    rows = result["tables"].get("stated", [])
    return {row["element"]: row.get(statistic) for row in rows if row["property"] == property}


@pytest.mark.parametrize("format", WRITERS)
def test_statistics_under_samples_are_in_their_units_and_of_their_element(tmp_path, format):
    rows = [
        HEADER,
        *FIRST,
        ["n", "", "", 2, 2, 2, 2],
        ["Нормативное значение", "", "", 0.22, 1.96, 0.023, "21°00'"],
        ["V", "", "", 0.06, 0.01, 0.12, 0.03],
        *SECOND,
        ["Xn", "", "", 0.32, 1.86, 0.043, 18],
    ]
    result = checked(tmp_path, {f"a.{format}": WRITERS[format](rows)})
    assert column(result, "phi") == [20.5, 21.5, 17.5, 18.5]
    assert stated(result, "w", "normative") == {"1": 22, "2": 32}
    assert stated(result, "c", "normative") == {"1": 23, "2": 43}
    assert stated(result, "c", "V") == {"1": 0.12, "2": None}
    assert stated(result, "w", "n") == {"1": 2, "2": None}


@pytest.mark.parametrize(
    ("label", "statistic"),
    [
        ("Кол-во опред.", "n"),
        ("Ср. кв. откл.", "S"),
        ("Среднее значение", "average"),
        ("Нормативное значение по ИГЭ-1", "normative"),
        ("X (0,85)", "design_085"),
        ("Расчётное при доверительной вероятности 0.95", "design_095"),
        ("γg при α=0,95", "gamma_095"),
        ("Показатель точности при α = 0,85", ""),
        ("Расчетное значение", ""),
        ("Дисперсия", ""),
    ],
)
def test_what_a_label_means(tmp_path, label, statistic):
    result = checked(tmp_path, {"a.xlsx": xlsx([HEADER, *FIRST, [label, "", "", "", 1.5]])})
    rows = result["tables"].get("stated", [])
    assert [name for row in rows for name, value in row.items() if value == 1.5] == [*filter(None, [statistic])]
    assert len(result["tables"]["samples"]) == len(FIRST)


def test_statistics_under_several_elements_are_of_none(tmp_path):
    result = checked(tmp_path, {"a.xlsx": xlsx([HEADER, *FIRST, *SECOND, ["Среднее", "", "", 0.27, 1.91]])})
    assert "stated" not in result["tables"]


@pytest.mark.parametrize(
    "header",
    [
        [["ИГЭ", "ρn, г/см³", "cn, МПа", "cII, МПа", "c I, МПа"]],
        [["№ ИГЭ", "Плотность", "Сцепление, нормативное", "Сцепление при α = 0,85", "Сцепление при α = 0,95"]],
        [["ИГЭ", "Плотность", "Удельное сцепление, МПа", "", ""], ["", "", "норм.", "0,85", "0,95"]],
        [["ИГЭ", "Нормативные", "", "По деформациям", "По несущей способности"], ["", "ρ, г/см³", "c", "c", "c"]],
    ],
)
def test_a_table_of_elements_is_not_one_of_samples(tmp_path, header):
    rows = [*header, [1, 1.96, 0.023, 0.021, 0.019], [2, 1.86, 0.043, 0.041, 0.039]]
    result = checked(tmp_path, {"a.csv": delimited(rows, ";")})
    assert ("samples" in result["tables"], column(result, "element", "elements")) == (False, ["1", "2"])
    found = [stated(result, "c", each)["2"] for each in ("normative", "design_085", "design_095")]
    assert found == [43, 41, 39]


def test_elements_may_head_the_columns(tmp_path):
    rows = [
        ["Характеристика", "ИГЭ-1", "ИГЭ-2"],
        ["Влажность, %", 22.1, 32.4],
        ["Плотность, г/см³", 1.96, 1.86],
        ["IL", 0.3, 0.1],
    ]
    assert stated(checked(tmp_path, {"a.xlsx": xlsx(rows)}), "rho", "normative") == {"1": 1.96, "2": 1.86}


@pytest.mark.parametrize(
    "rows",
    [
        [["ИГЭ", "Влажность, %", "Плотность"], [1, 22.1, 1.96], [1, 23.4, 1.95], [2, 30.2, 1.85]],
        [["Лаб. №", "ИГЭ", "Влажность, %", "PI"], [7, 1, 22.1, 12], [8, 2, 30.2, 20]],
        [["Скважина", "Глубина", "ИГЭ", "Влажность, %", "ρn"], [1, 2.5, 1, 22.1, 1.96], [1, 6.5, 2, 30.2, 1.85]],
    ],
)
def test_samples_with_their_elements_are_samples(tmp_path, rows):
    assert {"samples", "elements"} & checked(tmp_path, {"a.xlsx": xlsx(rows)})["tables"].keys() == {"samples"}


def test_two_numbers_in_a_cell_are_not_taken_for_either(tmp_path):
    rows = [["ИГЭ", "ρn", "ρII", "Модуль деформации, МПа"], [1, 1.96, 1.95, "21/14"], [2, 1.86, 1.85, 18]]
    result = checked(tmp_path, {"a.xlsx": xlsx(rows)})
    assert stated(result, "E", "normative") == {"2": 18}
    assert any("21/14" in each["message"] for each in findings(result, "input", "undetermined"))


def test_a_boreholes_name_is_no_cohesion(tmp_path):
    lines = [["Лаб. №:", 7], ["Влажность, %:", 21.5], ["Плотность, г/см³:", 1.95], ["С-26", ""]]
    assert checked(tmp_path, {"a.xlsx": xlsx(lines)})["tables"]["samples"][0].get("c") is None


def test_labels_strewn_around_a_table_are_no_protocol(tmp_path):
    strewn = [[], [], ["Скважина:", "С-9"], ["Угол внутреннего трения:", 14.5], ["Влажность, %:", 20.5]]
    result = checked(tmp_path, {"a.xlsx": xlsx([HEADER, *FIRST, *strewn])})
    assert (column(result, "sample"), result["verdict"]) == (["1", "2"], "incomplete")


STATISTICAL = [
    ["Показатель", "Ед. изм.", "Кол-во определений", "Нормативное значение", "Коэффициент вариации", "α = 0,85"],
    ["Природная влажность", "д.е.", 12, 0.23, 0.08, ""],
    ["Плотность грунта", "г/см3", 12, 1.95, 0.02, 1.94],
    ["Удельное сцепление", "МПа", 6, 0.025, 0.15, 0.023],
]
OTHER_SHAPES = {
    "a row a property": [["Статистическая обработка ИГЭ-2"], *STATISTICAL],
    "sections": [STATISTICAL[0], ["ИГЭ-1"], ["Удельное сцепление", "кПа", 6, 9, 0.1, 8], ["ИГЭ-2"], *STATISTICAL[1:]],
    "a row a statistic": [
        ["ИГЭ", "Значение", "Плотность, г/см3", "Удельное сцепление, кПа"],
        *([[1, "нормативное", 1.85, 45], ["", "при α=0,85", 1.84, 43]]),
        *([[2, "нормативное", 1.95, 25], ["", "при α=0,85", 1.94, 23]]),
    ],
    "slashes": [
        ["№ ИГЭ", "Плотность ρn/ρII/ρI, г/см3", "Сцепление cn/cII/cI, кПа"],
        [1, "1,85/1,84/1,83", "45/43/42"],
        [2, "1,95/1,94/1,93", "25/23/22"],
    ],
    "beside other sources": [
        ["ИГЭ", "По статическому зондированию", "", "Рекомендуемые", "", ""],
        ["", "c, кПа", "E, МПа", "cn, кПа", "cII, кПа", "E, МПа"],
        [1, 60, 25, 45, 43, 13],
        [2, 55, 29, 25, 23, 15],
    ],
}


@pytest.mark.parametrize("shape", OTHER_SHAPES)
def test_statistics_in_other_shapes(tmp_path, shape):
    result = checked(tmp_path, {"a.xlsx": xlsx(OTHER_SHAPES[shape])})
    assert [stated(result, "c", each)["2"] for each in ("normative", "design_085")] == [25, 23]
    assert "samples" not in result["tables"]


@pytest.mark.parametrize(
    "rows",
    [
        [["По данным статического зондирования"], ["ИГЭ", "φn, град", "E, МПа"], [1, 25, 25], [2, 22, 29]],
        [["ИГЭ", "φn, град", "E, МПа", "Примечание"], [1, 25, 25, "по СП 22.13330"], [2, 22, 29, "штамп"]],
        [["ИГЭ", "φn, град", "E, МПа"], [1, 25, "25*"], [2, 22, "29*"]],
        [["Статистика по ИГЭ-1 и ИГЭ-2"], *STATISTICAL, ["Модуль деформации", "МПа", 6, 15, 0.1, ""]],
    ],
)
def test_values_from_elsewhere_or_of_no_one_element_are_not_statements(tmp_path, rows):
    assert stated(checked(tmp_path, {"a.xlsx": xlsx(rows), "b.xlsx": xlsx([HEADER, *FIRST])}), "E", "normative") == {}


def test_a_condition_under_a_modulus_is_no_water_content(tmp_path):
    header = [
        ["Лаб. №", "Плотность", "Модуль деформации, МПа", ""],
        ["", "", "при природной влажности", "при замачивании"],
    ]
    (row,) = checked(tmp_path, {"a.xlsx": xlsx([*header, [1, 1.95, 15.5, 9.1]])})["tables"]["samples"]
    assert (row["E"], row.get("w")) == (15.5, None)


def test_states_listed_under_an_elements_name_are_no_elements(tmp_path):
    rows = [
        ["ИГЭ", "ρ", "e", "E"],
        ["Природная влажность", 1.9, 0.7, 15],
        ["После 3 циклов замораживания", 1.8, 0.8, 9],
    ]
    assert "elements" not in checked(tmp_path, {"a.xlsx": xlsx(rows), "b.xlsx": xlsx([HEADER, *FIRST])})["tables"]
