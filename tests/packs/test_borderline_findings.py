"""Findings that an examiner could not defend, each beside the nearest one that stands."""

import pytest
from making import checked, errors, findings, of_frames, xlsx

NORMATIVE, DESIGN = "Нормативное значение", "Расчетное значение при α = 0,95"


def raised(result, family, status="fail"):
    return [each["rule"] for each in findings(result, family, status)]


@pytest.mark.parametrize(
    ("sigma", "tau", "field"),
    [([-0.1, 0.2, 0.3], [0.068, 0.105, 0.148], "sigma"), ([0.1, 0.2, 0.3], [0.068, -0.105, 0.148], "tau")],
)
def test_a_negative_stress_is_one_error(sigma, tau, field):
    result = of_frames(shear_steps={"sample": 1, "sigma": sigma, "tau": tau, "c": 27, "phi": 22})
    assert errors(result) == [f"lab.range.shear.{field}"]


def test_a_negative_pressure_is_one_error():
    steps = {"sample": 1, "p": [0, -0.1, 0.2], "e": [0.743, 0.697, 0.665], "m0": [None, 0.46, 0.32]}
    assert errors(of_frames(compression_steps=steps)) == ["lab.range.compression.p"]


@pytest.mark.parametrize(
    ("stated", "warnings"),
    [
        ({"ρn, г/см3": 1.95, "γII, кН/м3": 19.0, "γI, кН/м3": 18.8}, 0),
        ({"γn, кН/м3": 19.1, "γII, кН/м3": 19.0, "γI, кН/м3": 18.8}, 0),
        ({"γn, кН/м3": 19.1, "ρII, г/см3": 1.93, "ρI, г/см3": 1.92}, 0),
        ({"ρn, г/см3": 1.95, "γII, кН/м3": 19.0}, 1),
        ({"γn, кН/м3": 19.1}, 1),
    ],
)
def test_a_design_unit_weight_stands_for_the_density(tmp_path, stated, warnings):
    header = ["ИГЭ", "Наименование грунта", *stated, "cn, кПа", "cII, кПа", "cI, кПа"]
    result = checked(tmp_path, {"a.xlsx": xlsx([header, [1, "Суглинок", *stated.values(), 25, 23, 21]])})
    assert len(result["tables"]["stated"]) > 1
    assert len(raised(result, "sp22.design-values")) == warnings


@pytest.mark.parametrize(
    ("header", "values", "stated", "expected"),
    [
        ("c, МПа", [0.021, 0.024, 0.026] * 2, {NORMATIVE: 0.02}, []),
        ("c, МПа", [0.02, 0.03, 0.03] * 2, {NORMATIVE: 0.03, DESIGN: 0.02}, []),
        ("c, кгс/см2", [0.21, 0.24, 0.26] * 2, {NORMATIVE: 0.2}, []),
        ("c, МПа", [0.021, 0.024, 0.026] * 2, {NORMATIVE: 0.03}, ["normative"]),
        ("c, МПа", [0.021, 0.024, 0.026] * 2, {NORMATIVE: 0.02, DESIGN: 0.018}, ["normative"]),
        ("c, кПа", [21, 24, 26] * 2, {NORMATIVE: 20}, ["normative"]),
        ("Iom", [0.05, 0.06, 0.07] * 2, {NORMATIVE: 0.1}, ["normative"]),
    ],
)
def test_rounding_is_that_of_the_unit_as_written(tmp_path, header, values, stated, expected):
    rows = [["№ пробы", "ИГЭ", header, "Плотность частиц, г/см3"]]
    rows += [[number, 1, each, 2.7] for number, each in enumerate(values, 1)]
    result = checked(tmp_path, {"a.xlsx": xlsx(rows + [[label, None, each] for label, each in stated.items()])})
    assert len(result["tables"]["stated"]) == 1
    assert raised(result, "stats.reported") == [f"stats.reported.{each}" for each in expected]


@pytest.mark.parametrize(("rho", "rule"), [(2.147, "lab.saturation.slight"), (2.16, "lab.saturation")])
def test_saturation_within_rounding_of_its_limit_is_a_warning(rho, rule):
    assert raised(of_frames(samples={"w": [19.39], "rho": rho, "rho_s": 2.69}), "lab.saturation") == [rule]


@pytest.mark.parametrize(("coarse", "rule"), [(None, "lab.grain-sum.partial"), (20, "lab.grain-sum")])
def test_one_fraction_is_no_grading(coarse, rule):
    result = of_frames(samples={"Ip": 12, ">2": [5, None], "2-0.005": [80, coarse], "<0.005": [15, 14]})
    assert raised(result, "lab.grain-sum") == [rule]
    assert [row["over_2"] for row in result["tables"]["samples"]] == [5, None]


@pytest.mark.parametrize(("again", "undetermined"), [("Суглинок тугопластичный", []), ("Глина твердая", ["lab.name"])])
def test_a_name_that_is_only_repeated_is_judged_where_its_numbers_are(tmp_path, again, undetermined):
    header = ["№ пробы", "Наименование грунта", "W, %", "WL, %", "WP, %"]
    other = [2, "Супесь пластичная", 18.2, 22.6, 17.3]
    first = [header, [1, "Суглинок тугопластичный", 24.3, 35.2, 19.1], other]
    result = checked(tmp_path, {"a.xlsx": xlsx(first), "b.xlsx": xlsx([header, [1, again], other])})
    assert raised(result, "lab.name", "undetermined") == undetermined


@pytest.mark.parametrize(
    ("moduli", "method", "is_enough"),
    [
        ([10, 15, 30], "plate", True),
        ([15, 25], "plate", True),
        ([14, 26], "plate", False),
        ([15], "plate", False),
        ([14, 15, 16], "triaxial", False),
        ([14, 15, 16], None, False),
    ],
)
def test_three_plate_tests_or_two_close_ones_are_enough(moduli, method, is_enough):
    result = of_frames(samples={"element": 1, "E": moduli, "E_method": method})
    assert raised(result, "stats.count") == ([] if is_enough else ["stats.count"])


def test_a_dilatometer_modulus_is_mechanical():
    moduli = [20, 21, 22, 20, 21, 23]
    readings = {"point": 1, "depth": range(1, 7), "element": 1, "E0": moduli, "Et": moduli, "soil": "sand"}
    result = of_frames(
        samples={"element": 1, "E": moduli}, dilatometer={"point": [1], "dry": True}, dilatometer_readings=readings
    )
    assert [row["n"] for row in result["tables"]["statistics"]] == [6, 6]
    assert raised(result, "sp22.count") == []


@pytest.mark.parametrize(("normative", "expected"), [(25, []), (40, ["stats.reported.normative"])])
def test_values_of_different_methods_need_not_be_pooled(tmp_path, normative, expected):
    rows = [["№ пробы", "ИГЭ", "Модуль деформации, МПа", "Метод определения модуля деформации"]]
    rows += [[number, 1, 5 + number / 10, "компрессия"] for number in range(1, 7)]
    rows += [[7, 1, 24, "штамп"], [8, 1, 26, "штамп"], [NORMATIVE, None, normative]]
    result = checked(tmp_path, {"a.xlsx": xlsx(rows)})
    assert raised(result, "stats.methods") == ["stats.methods"]
    assert raised(result, "stats.reported") == expected


@pytest.mark.parametrize(
    ("load", "statuses"), [({}, ["undetermined"]), ({"base_load": 0.2}, []), ({"base_load": 0.3}, ["fail"])]
)
def test_an_unknown_load_does_not_pass_triaxial_tests_at_the_raised_level(load, statuses):
    options = {"set": {"responsibility": "raised", **load}}
    result = of_frames(options, samples={"element": 1, "E": [12], "E_method": "triaxial"})
    assert [each["status"] for each in result["findings"] if each["rule"] == "sp22.modulus.method"] == statuses
