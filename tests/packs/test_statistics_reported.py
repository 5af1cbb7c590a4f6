"""What a submitter states, against the listed values."""

import numpy as np
import pytest
from making import checked, of_frames, xlsx

from grunt_rules import InputError

SIX = [12, 15, 18, 12, 15, 18]
EIGHT = [14, 15, 16, 14, 15, 16, 21, 22]
BETWEEN_THE_CRITERIA = [13.1, 14.2, 15, 15.6, 16.5, 17.3, 24.3]  # the last is out by the 2012 ν and in by the 1996 one
HEADERS = {"E": "E, МПа", "c": "c, кПа", "phi": "φ, град", "rho": "Плотность, г/см3", "w": "W, %", "IL": "IL"}
LABELS = {
    "normative": "Нормативное значение",
    "average": "Среднее значение",
    "n": "Число определений",
    "S": "Среднее квадратическое отклонение",
    "V": "Коэффициент вариации",
    "design_085": "Расчетное значение при α = 0,85",
    "design_095": "Расчетное значение при α = 0,95",
    "design_098": "Расчетное значение при α = 0,98",
}


def outcomes(result):
    found = [each for each in result["findings"] if each["rule"].startswith("stats.reported")]
    assert all(each["status"] == "fail" for each in found)
    return [each["rule"].removeprefix("stats.reported.") for each in found]


def judged(folder, property, values, beside=None, **stated):
    """With the statistics in rows under the samples."""
    beside = beside or {"Плотность частиц, г/см3": [2.7] * len(values)}
    rows = [["№ пробы", "ИГЭ", HEADERS[property], *beside]]
    rows += [[row + 1, 1, float(each), *(column[row] for column in beside.values())] for row, each in enumerate(values)]
    rows += [[LABELS[name], None, value] for name, value in stated.items()]
    result = checked(folder, {"a.xlsx": xlsx(rows)})
    assert [{name: row[name] for name in stated} for row in result["tables"]["stated"]] == [pytest.approx(stated)]
    return outcomes(result)


@pytest.mark.parametrize(
    ("property", "values", "stated"),
    [
        ("E", BETWEEN_THE_CRITERIA, {"normative": 16.6, "S": 3.7}),
        ("E", BETWEEN_THE_CRITERIA, {"normative": 15.3, "S": 1.5}),
        ("E", EIGHT, {"normative": 15, "n": 6, "S": 0.89, "V": 0.06, "design_095": 14.3}),
        ("E", [10, 10.2, 10.1, 10, 30], {"normative": 10.1}),
        ("E", [4.2, 4.4, 4.6] * 2, {"normative": 4}),
        ("E", SIX, {"average": 15, "V": 17.9}),
        ("E", SIX, {"normative": 15, "design_095": 15}),
        ("E", [10, 20], {"normative": 15, "design_095": 10}),
        ("rho", [1.85, 1.95, 2.05] * 2, {"normative": 1.95, "design_085": 1.99, "design_095": 1.88}),
        ("phi", [15, 25, 40] * 2, {"normative": 26.7, "S": 11.3, "V": 0.42, "design_095": 17.4}),
        ("phi", [15, 25, 40] * 2, {"normative": 27.7, "S": 0.26, "V": 0.49, "design_095": 17.3}),
        ("IL", [0.1, 0.2, 0.15], {"normative": 0.17}),
        ("c", [0, 0, 0, 0, 9, 9], {"normative": 3, "design_095": 0}),
        ("w", np.linspace(10, 30, 80), {"normative": 21.3, "n": 70, "S": 5.2}),
    ],
)
def test_honest_statistics_pass(tmp_path, property, values, stated):
    assert judged(tmp_path, property, values, **stated) == []


@pytest.mark.parametrize(
    ("property", "values", "stated", "outcome"),
    [
        ("E", SIX, {"normative": 40, "n": 7, "S": 9}, "count"),
        ("E", SIX, {"normative": 16, "S": 9, "design_095": 3}, "normative"),
        ("E", SIX, {"normative": 12}, "normative"),
        ("E", EIGHT, {"normative": 15}, "exclusions"),
        ("E", EIGHT, {"normative": 19, "n": 6}, "normative"),
        ("E", [10] * 7 + [40], {"normative": 12, "n": 7}, "normative"),
        ("rho", [1.8, 1.82, 1.84] * 2, {"normative": 2}, "normative"),
        ("IL", [0.1, 0.2, 0.15], {"normative": 0.19}, "normative"),
        ("w", np.linspace(10, 30, 80), {"normative": 23, "n": 70}, "normative"),
        ("c", SIX, {"normative": 15, "S": 9, "design_085": 16.3}, "unsafe"),
        ("c", SIX, {"normative": 15, "V": 6, "design_095": 5}, "scatter"),
        ("c", SIX, {"normative": 15, "design_098": 5}, "design"),
    ],
)
def test_a_fault_gets_one_finding(tmp_path, property, values, stated, outcome):
    assert judged(tmp_path, property, values, **stated) == [outcome]


@pytest.mark.parametrize(("stated", "wanted"), [(0.33, []), (0.42, []), (0.5, ["normative"])])
def test_a_normative_index_may_come_from_normative_measurements(tmp_path, stated, wanted):
    measured = {"W, %": [25] * 6, "WL, %": [28, 42] * 3, "WP, %": [20] * 6}
    assert judged(tmp_path, "IL", [0.625, 0.227] * 3, measured, normative=stated) == wanted


def with_a_table_of_elements(folder, header, *cells):
    samples = [["№ пробы", "ИГЭ", "W, %", "E, МПа"], *([row, 1, 20 + row, each] for row, each in enumerate(SIX, 1))]
    elements = [["ИГЭ", "ρn, г/см3", "cn, кПа", "cI, кПа", *header], [1, 1.95, 25, 20, *cells]]
    return checked(folder, {"a.xlsx": xlsx({"Пробы": samples, "Нормативные значения": elements})})


@pytest.mark.parametrize(("modulus", "wanted"), [(15, []), (12, ["cautious"]), (18, ["normative"])])
def test_a_table_of_elements_may_be_cautious_and_may_state_what_is_not_listed(tmp_path, modulus, wanted):
    assert outcomes(with_a_table_of_elements(tmp_path, ["E, МПа"], modulus)) == wanted


def test_the_finding_gives_the_stated_value_and_that_of_the_samples(tmp_path):
    result = with_a_table_of_elements(tmp_path, ["E, МПа"], 18.4)
    (message,) = (each["message"] for each in result["findings"] if each["rule"] == "stats.reported.normative")
    assert "18,4; требуется 15 " in message


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (["E по данным зондирования, МПа"], [25]),
        (["Модуль деформации по штампу, МПа"], [25]),
        (["E по СП 22.13330, МПа"], [25]),
        (["E, МПа"], ["25*"]),
        (["E, МПа", "Источник"], [25, "по данным статического зондирования"]),
        (["E, МПа", "Примечание"], [25, "E по штамповым испытаниям"]),
    ],
)
def test_a_value_said_to_come_from_elsewhere_is_not_judged(tmp_path, header, cells):
    assert outcomes(with_a_table_of_elements(tmp_path, header, *cells)) == []


@pytest.mark.parametrize("remark", ["по лабораторным данным", "спорный слой", None])
def test_another_remark_excuses_nothing(tmp_path, remark):
    assert outcomes(with_a_table_of_elements(tmp_path, ["E, МПа", "Примечание"], 25, remark)) == ["normative"]


def test_stated_statistics_in_a_frame_are_refused_in_words():
    with pytest.raises(InputError, match="stated"):
        of_frames(stated={"element": ["1"], "property": "E", "normative": 15})
