import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from making import checked, findings, of_frames

SUBMISSION = {
    "samples.csv": "sample,borehole,depth,element,w,wL,wP,rho\n1,A,1,1,24.3,35.2,19.1,1.97\n"
    "2,A,2,1,23.1,34.0,19.6,1.99\n3,A,2.6,1,22.4,33.1,18.2,2.00\n4,A,5,2,27.1,48.4,24.2,1.93\n",
    "again/samples.csv": "sample,borehole,depth,w,wL,wP\n2,A,2,23,34,19.6\n",
    "layers.csv": "borehole,bottom,element\nA,3,1\nA,8,2\n",
    "boreholes.csv": "borehole,x,y\nA,100,200\n",
    "cpt.csv": "point,x,y,working_distance\nP,103,204,5\n",
    "nuclear.csv": "point,borehole\nR,A\n",
    "nuclear_readings.csv": "point,depth,rho,w_vol\nR,2,1.96,37\n",
}


def cross_rules(result):
    return {each["rule"] for each in findings(result, "cross")}


def test_a_submission_that_agrees_with_itself_is_left_alone(tmp_path):
    assert cross_rules(checked(tmp_path, SUBMISSION)) == set()


def test_ids_spelled_another_way_are_the_same_ids(tmp_path):
    layers = "borehole,bottom,element\nа,3,ИГЭ-1\nа,8,ИГЭ 2\n"
    assert cross_rules(checked(tmp_path, SUBMISSION | {"layers.csv": layers})) == set()


@pytest.mark.parametrize(
    ("name", "right", "wrong", "rule"),
    [
        ("samples.csv", "33.1,18.2", "43.1,18.2", "cross.element-mix"),
        ("samples.csv", "4,A,5", "4,A,9", "cross.in-borehole.samples"),
        ("samples.csv", "4,A,5", "4,A,2.8", "cross.in-element.samples"),
        ("samples.csv", "4,A,5", "4,B,5", "cross.known-borehole"),
        ("again/samples.csv", "23,34", "26,34", "cross.same-sample.w"),
        ("cpt.csv", "204,5", "240,5", "cross.working-distance.cpt"),
        ("nuclear_readings.csv", "1.96,37", "1.70,32", "cross.nuclear-density"),
        ("nuclear_readings.csv", "1.96,37", "1.96,48", "cross.nuclear-moisture"),
    ],
)
def test_a_planted_disagreement_is_a_warning(tmp_path, name, right, wrong, rule):
    result = checked(tmp_path, SUBMISSION | {name: SUBMISSION[name].replace(right, wrong)})
    assert cross_rules(result) == {rule}
    assert {(each["severity"], each["basis"]) for each in findings(result, "cross")} == {("warning", "practice")}


def profile(seed, size=200):
    return np.exp(1.5 + np.random.default_rng(seed).normal(0, 0.08, size).cumsum()).round(2)


def copies_among(*profiles):
    readings = {
        "point": np.repeat([f"P{at}" for at in range(len(profiles))], list(map(len, profiles))),
        "depth": np.concatenate([np.arange(1, len(each) + 1) / 10 for each in profiles]),
        "qc": np.concatenate(profiles),
    }
    return findings(of_frames({"lang": "en"}, cpt_readings=readings), "copy")


@pytest.mark.parametrize(
    ("copy", "evidence"),
    [
        (profile(1), "at 0.1–20 m (200 readings in a row) equals that of point P0 at 0.1–20 m"),
        (profile(1)[30:], "at 0.1–17 m (170 readings in a row) equals that of point P0 at 3.1–20 m"),
        ((profile(1) * 1.15).round(2), "times 1.15"),
        (np.concatenate([profile(3, 90), profile(1)[50:110]]), "equals that of point P0 at 5.1–11 m"),
    ],
    ids=["whole", "shifted", "scaled", "stretch"],
)
def test_a_sounding_that_repeats_another(copy, evidence):
    (finding,) = copies_among(profile(1), profile(2), copy)
    assert evidence in finding["message"]
    assert (finding["severity"], finding["key"]) == ("warning", ["P2"])


@given(st.integers(0, 10_000))
def test_neighbouring_soundings_in_the_same_ground_are_not_copies(seed):
    noise = np.random.default_rng(seed + 1).normal(1, 0.03, (4, 200))
    assert copies_among(*(profile(seed) * noise).round(2), np.full(200, 2.5), np.full(200, 2.5)) == []


def test_samples_whose_values_all_coincide():
    samples = {"sample": [1, 2, 3], "w": [24.3, 24.4, 24.3], "wL": 35.2, "wP": 19.1, "rho": 1.97}
    assert [each["key"] for each in findings(of_frames(samples=samples), "copy")] == [["3"]]


def test_coincidences_past_a_hundred_are_counted_in_one_finding():
    samples = {"sample": range(500), "w": 24.3, "wL": 35.2, "wP": 19.1, "rho": 1.97}
    found = findings(of_frames({"lang": "en"}, samples=samples), "copy")
    assert len(found) == 101
    assert "399 more rows" in found[0]["message"]
