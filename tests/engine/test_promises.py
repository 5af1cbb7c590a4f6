"""What the engine promises, whatever the rule."""

import json
import shutil

import numpy as np
from making import LAB, SURVEY, WITH_ERRORS, checked, column, errors, findings, of_frames, xlsx

import grunt_rules

GOOD = {"w": 24.3, "wL": 35.2, "wP": 19.1, "rho": 1.97, "rho_s": 2.71}


def test_the_example_survey_uses_all_five_standards_and_conforms():
    result = grunt_rules.check(SURVEY).to_dict()
    assert (result["verdict"], result["findings"]) == ("conforms", [])
    passed = {each["rule"].partition(".")[0] for each in result["rules"] if each["passed"]}
    assert passed >= {"lab", "cpt", "dp", "dilatometer", "thermal", "nuclear", "stats", "cross"}


def test_the_planted_errors_are_found_and_no_others():
    expected = ["cpt.step", "cpt.calibration", "lab.name", "lab.reported.e", "lab.limits-order"]
    assert sorted(errors(grunt_rules.check(WITH_ERRORS).to_dict())) == sorted(expected)


def test_every_row_has_one_of_four_outcomes():
    result = of_frames(samples={"wL": [35, 15, 30, None], "wP": [19, 19, None, None], "w": 20})
    counts = next(each for each in result["rules"] if each["rule"] == "lab.limits-order")
    assert [counts[key] for key in ("passed", "failed", "undetermined", "not_applicable")] == [1, 1, 1, 1]
    assert [each["missing"] for each in findings(result, "lab.limits-order", "undetermined")] == [["wP"]]


def test_missing_is_never_a_pass():
    result = of_frames(cpt_readings={"point": "1", "depth": [0.1, 0.2], "qc": [2.4, 2.6]})
    assert result["verdict"] == "incomplete"
    (finding,) = (each for each in findings(result, "cpt.calibration", "undetermined") if each["rule"][-1] == "n")
    assert "calibrated" in finding["missing"]


def test_an_absent_column_is_one_finding():
    result = of_frames(samples={"wL": np.linspace(30, 40, 50)})
    assert [len(each["rows"]) for each in findings(result, "lab.limits-order", "undetermined")] == [50]


def test_an_impossible_input_does_not_fail_what_is_computed_from_it():
    result = of_frames(samples=[GOOD | {"w": -24.3, "IL": 0.32, "e": 0.71}, GOOD, GOOD | {"w": 25.0}])
    assert errors(result) == ["lab.range.w"]
    assert (column(result, "w")[0], result["verdict"]) == (-24.3, "nonconforming")


def test_a_value_rightly_computed_from_a_wrong_one_is_no_second_fault():
    assert errors(of_frames(samples=[GOOD | {"Ip": 13.1, "IL": 0.4}])) == ["lab.reported.Ip"]


def test_neighbouring_readings_merge_into_one_interval():
    depths = [0.1, 0.2, 0.7, 1.2, 1.7, 1.8, 2.3]
    result = of_frames(cpt_readings={"point": "1", "depth": depths, "qc": np.linspace(2, 3, 7)})
    assert [each["span"] for each in findings(result, "cpt.step")] == [[0.7, 1.7], [2.3, 2.3]]


def test_a_finding_has_its_clause_calculation_and_cells(tmp_path):
    rows = [[*LAB[0], "IL"], [*LAB[1], 0.52]]
    (finding,) = findings(checked(tmp_path, {"lab.xlsx": xlsx(rows)}, lang="en"), "lab.reported")
    assert finding["locations"] == [{"file": "lab.xlsx", "sheet": "Лист1", "row": 2, "column": "G"}]
    assert {each["column"] for each in finding["sources"]} == {"D", "E", "F", "G"}
    assert (finding["standard"], finding["clause"], finding["basis"]) == ("GOST 25100-82", "annex 1", "text")
    assert any("(24.3 % − 19.1 %)" in step for step in finding["calculation"])


def test_an_assumed_limit_is_marked_where_it_is_used():
    (finding,) = findings(of_frames({"lang": "en"}, samples=[GOOD | {"rho": 2.2}]), "lab.saturation")
    assert any("no tolerance" in each for each in finding["caveats"])


def test_equal_inputs_give_equal_bytes_wherever_they_lie(tmp_path):
    elsewhere = shutil.copytree(WITH_ERRORS, tmp_path / "другое место")
    assert json.dumps(grunt_rules.check(elsewhere).to_dict()) == json.dumps(grunt_rules.check(WITH_ERRORS).to_dict())
