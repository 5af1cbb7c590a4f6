"""Tables of normative and design values, as reports print them."""

import pytest
from making import WRITERS, checked, column, findings, xlsx

C, PHI = "Удельное сцепление, кПа", "Угол внутреннего трения, град"
SAMPLES = [
    ["Лаб. №", "ИГЭ", "Влажность, %", C],
    *([at, 1, 24.5, c] for at, c in enumerate([20, 25, 30, 20, 25, 30], 11)),
]
EVERY_FORMAT = pytest.mark.parametrize("format", WRITERS)


def read(folder, rows, format="xlsx"):
    return checked(folder, {f"a.{format}": WRITERS[format](rows)})


def cohesion(result, *statistics):
    row = next(each for each in result["tables"]["stated"] if each["property"] == "c")
    return [row.get(each) for each in statistics or ("normative", "design_085", "design_095")]


@EVERY_FORMAT
@pytest.mark.parametrize(("names", "is_ours"), [(["Сталь С245", "Бетон В25"], False), (["Суглинок", "Глина"], True)])
def test_normative_values_may_be_any_materials(tmp_path, format, names, is_ours):
    header = ["№ элемента", "Наименование", "Плотность, г/см3", "Модуль деформации, МПа"]
    rows = [["Нормативные характеристики"], header, [1, names[0], 2.05, 30], [2, names[1], 1.95, 20]]
    result = checked(tmp_path, {f"a.{format}": WRITERS[format](rows), "b.xlsx": xlsx(SAMPLES)})
    assert ("elements" in result["tables"]) == is_ours


@EVERY_FORMAT
@pytest.mark.parametrize("is_turned", [False, True])
@pytest.mark.parametrize(
    "keys",
    [
        ["Наименование показателей", "ИГЭ-1 Суглинок твердый", "ИГЭ 2а – Глина твердая"],
        ["Номер и наименование ИГЭ", "1. Суглинок твердый", "2а Глина твердая"],
    ],
)
def test_an_elements_number_and_name_in_one_cell(tmp_path, format, is_turned, keys):
    rows = [keys, ["Влажность, %", 21.5, 24.5], [C, 25, 41], [PHI, 21, 18]]
    result = read(tmp_path, rows if is_turned else [*map(list, zip(*rows, strict=True))], format)
    assert column(result, "element", "elements") == ["1", "2а"]
    assert column(result, "claimed_name", "elements") == ["Суглинок твердый", "Глина твердая"]
    assert "samples" not in result["tables"]


def test_samples_named_after_their_element_stay_samples(tmp_path):
    rows = [
        ["Наименование грунта", "Влажность, %", "Граница текучести, %", "Граница раскатывания, %"],
        *([f"ИГЭ-{key} Суглинок", w, 33, 19] for key in (1, 2) for w in (21, 22, 23)),
    ]
    assert "elements" not in read(tmp_path, rows)["tables"]


@EVERY_FORMAT
@pytest.mark.parametrize(
    ("level", "cell"),
    [("Расчетное (α=0,85 / α=0,95)", "23/21"), ("0,95/0,85", "21/23"), ("II/I", "23/21"), ("c0,85/c0,95", "23/21")],
)
def test_a_header_says_in_what_order_a_fraction_is(tmp_path, format, level, cell):
    rows = [
        ["ИГЭ", C, "", "Модуль деформации, МПа"],
        ["", "нормативное", level, ""],
        [1, 25, cell, 9],
        [2, 35, cell, 8],
    ]
    assert cohesion(read(tmp_path, rows, format)) == [25, 23, 21]


def test_a_groups_caption_may_say_it(tmp_path):
    rows = [
        ["ИГЭ", "Нормативные значения", "", "Расчетные значения (0,85/0,95)", ""],
        ["", C, PHI, C, PHI],
        [1, 25, 20, "23/21", "19/18"],
    ]
    assert cohesion(read(tmp_path, rows)) == [25, 23, 21]


def test_the_nearer_of_two_captions_names_the_statistic(tmp_path):
    rows = [
        ["ИГЭ", "Нормативные и расчетные значения", "", "", ""],
        ["", "нормативные", "", "при α = 0,85", ""],
        ["", C, PHI, C, PHI],
        [1, 25, 20, 23, 19],
    ]
    assert cohesion(read(tmp_path, rows)) == [25, 23, None]


@pytest.mark.parametrize(
    ("levels", "cells", "is_reported"),
    [
        (["при α=0,85", "при α=0,95"], ["23/22", "21/20"], False),
        (["при α=0,85", "при α=0,95"], ["23*", "21*"], False),
        (["для опор", "для труб"], [23, 21], False),
        (["при α=0,85", "при α=0,95"], [23, "–"], True),
    ],
)
def test_design_values_that_we_did_not_take_are_not_missing(tmp_path, levels, cells, is_reported):
    rows = [["ИГЭ", C, "", "", "En, МПа"], ["", "нормативное", *levels, ""], [1, 25, *cells, 9]]
    assert bool(findings(read(tmp_path, rows), "sp22.design-values")) == is_reported


def compared(*cells):
    levels = ["по лабораторным данным", "по СП 22.13330", "рекомендуемое", "при α=0,85", "при α=0,95"]
    return [["ИГЭ", C, "", "", "", "", "En, МПа"], ["", *levels, ""], [1, *cells, 9]]


@pytest.mark.parametrize(
    ("cells", "rules"),
    [
        ((25, 34, 34, 34, 23), []),
        ((25, 34, 25, 22.9, 21.3), []),
        ((25, 34, 25, 28, 27), ["stats.reported.unsafe"]),
        ((31, 34, 34, 34, 23), ["stats.reported.normative"]),
    ],
)
def test_of_several_sources_the_laboratorys_is_held_against_samples(tmp_path, cells, rules):
    result = checked(tmp_path, {"a.xlsx": xlsx(compared(*cells)), "b.xlsx": xlsx(SAMPLES)})
    assert [each["rule"] for each in findings(result, "stats.reported")] == rules


def test_a_recommended_value_alone_is_the_normative_one(tmp_path):
    rows = [["ИГЭ", "Рекомендуемые значения", ""], ["", C, PHI], [1, 31, 20], [2, 41, 18]]
    result = checked(tmp_path, {"a.xlsx": xlsx(rows), "b.xlsx": xlsx(SAMPLES)})
    assert [each["rule"] for each in findings(result, "stats.reported")] == ["stats.reported.normative"]


@pytest.mark.parametrize(("cells", "count"), [((25, 34, 34, 34, 23), 0), ((25, 34, 25, 21, 23), 1)])
def test_design_values_are_in_order_with_no_samples_behind_them(tmp_path, cells, count):
    assert len(findings(read(tmp_path, compared(*cells)), "stats.design-order")) == count


def test_a_fill_has_no_values_and_says_so(tmp_path):
    rows = [["ИГЭ", "Описание", "cn, кПа", "φn"], [1, "Насыпной грунт", "Не нормируется", ""], [2, "Глина", 41, 18]]
    result = read(tmp_path, rows)
    assert column(result, "claimed_name", "elements") == ["Насыпной грунт", "Глина"]
    assert not findings(result, "input.ambiguous", "undetermined")


def test_no_title_is_blamed_where_there_is_none(tmp_path):
    rows = [["ИГЭ", C, PHI], *([1, c, 20] for c in (20, 25, 30))]
    bare = [["Лаб. №", "ИГЭ", C], *([at, 1, 25 + at] for at in range(4))]
    result = checked(tmp_path, {"a.xlsx": xlsx(rows), "b.xlsx": xlsx(bare), "c.xlsx": xlsx(SAMPLES)})
    assert not any("по названию" in each["reason"] for each in result["ledger"])


@pytest.mark.parametrize("group", ["По лабораторным данным", "Прочностные характеристики"])
def test_a_symbol_that_could_be_a_unit_under_a_groups_caption(tmp_path, group):
    rows = [
        ["ИГЭ", group, "", "Рекомендуемые значения", ""],
        ["", "С, кПа", "φ, град", "С, кПа", "φ, град"],
        [1, 28, 22, 25, 21],
        [2, 48, 18, 40, 18],
    ]
    assert cohesion(read(tmp_path, rows), "normative", "recommended") == [28, 25]


def test_design_values_in_a_row_with_no_key_are_not_missing(tmp_path):
    rows = [["ИГЭ", "cn, кПа", "φn"], [1, 28, 22], ["", "26/24", "21/20"], [2, 48, 18], ["", "45/43", "17/16"]]
    assert not findings(read(tmp_path, rows), "sp22.design-values")


@EVERY_FORMAT
@pytest.mark.parametrize(("text", "name"), [("Глина твердая", "Глина твердая"), ("Основание здания", None)])
@pytest.mark.parametrize("shape", ["caption", "beside", "title"])
def test_an_elements_name_outside_a_column_of_names(tmp_path, format, text, name, shape):
    rows = {
        "caption": [["ИГЭ", "cn, кПа", "φn"], [2, 28, 22], [f"ИГЭ-1 – {text}"], [1, 48, 18]],
        "beside": [["ИГЭ", "Грунт", "Вид", C, PHI], [1, text, "нормативное", 48, 18], ["", "", "α=0,85", 45, 17]],
        "title": [[f"ИГЭ-1. {text}"], ["Показатель", C, PHI], ["нормативное", 48, 18], ["α=0,85", 45, 17]],
    }[shape]
    assert read(tmp_path, rows, format)["tables"]["elements"][-1].get("claimed_name") == name
