import pytest
from making import checked, column, findings, of_frames, write

import grunt_rules
from grunt_rules.output import labels

LOG = {
    "borehole": "1",
    "top": [0, 0.3, 4.1, 7.8],
    "bottom": [0.3, 4.1, 7.8, 12],
    "thickness": [0.3, 3.8, 3.7, 4.2],
    "base_elevation": [163.12, 159.32, 155.62, 151.42],
}
HOLE = {"borehole": ["1"], "elevation": [163.42], "final_depth": [12]}
COLUMNS = [(), ("top",), ("thickness",), ("base_elevation",), ("top", "thickness"), ("top", "base_elevation")]


def faults(log, hole=HOLE):
    return [
        each["rule"].removeprefix("layers.arithmetic.") for each in of_frames(layers=log, boreholes=hole)["findings"]
    ]


@pytest.mark.parametrize("absent", COLUMNS, ids="-".join)
def test_one_slip_is_one_finding(absent):
    log = {name: values for name, values in LOG.items() if name not in absent}
    assert faults(log) == []
    for name in log.keys() - {"borehole"}:
        for row in range(4):
            for slip in (0.5, 5):
                values = [value + slip * (at == row) for at, value in enumerate(log[name])]
                assert len(faults(log | {name: values})) == 1, (name, row, slip)
    assert len(faults(log | {"bottom": [0.3, 7.8, 4.1, 12]})) == 1


def test_two_slips_are_two_findings():
    assert faults(LOG | {"thickness": [0.3, 4.8, 2.7, 4.2]}) == ["thickness", "thickness"]


def test_a_wrong_collar_or_depth_is_one_finding():
    assert faults(LOG, HOLE | {"elevation": [164.42]}) == ["elevation"]
    assert faults(LOG, HOLE | {"final_depth": [13]}) == ["depth"]


def test_rows_sorted_otherwise_and_extracts_are_no_fault():
    assert faults({name: values[::-1] for name, values in LOG.items()}) == []
    assert faults({"borehole": "1", "top": [1, 5], "bottom": [2, 5.5], "thickness": [1, 0.5]}) == []


def test_a_log_given_twice_is_not_an_overlap(tmp_path):
    log = "borehole,bottom,thickness\n1,3,3\n1,8,5\n"
    result = checked(tmp_path, {"layers.csv": log, "again/layers.csv": log})
    assert (column(result, "top", "layers"), result["findings"]) == ([0, 3, 0, 3], [])


def test_a_top_that_nothing_gives_is_not_zero():
    result = of_frames(layers={"borehole": [None, "1", "1", "1"], "bottom": [3, 2, None, 9], "element": [*"1123"]})
    tops = column(result, "top", "layers")
    assert (tops[0], tops[1], tops[3]) == (None, 0, None)


@pytest.mark.parametrize(
    ("description", "depth", "count"),
    [
        ("Суглинок бурый", 2, 0),
        ("Песок мелкий", 2, 1),
        ("Песок мелкий", 3, 0),
        ("Песок суглинистый", 2, 1),
        ("Песок с прослоями суглинка до 10 %", 2, 0),
        ("Песок с суглинистыми прослоями", 2, 0),
        ("Переслаивание песков и суглинков", 2, 0),
        ("Насыпной грунт: песок, щебень", 2, 0),
        ("Щебенистый грунт с суглинистым заполнителем", 2, 0),
        ("То же, серый", 2, 0),
    ],
)
def test_a_loam_against_its_layer(description, depth, count):
    result = of_frames(
        layers={"borehole": "1", "bottom": [3, 8], "description": [description, "Суглинок серый"]},
        samples={"sample": [1], "borehole": "1", "depth": depth, "wL": 32, "wP": 20},
    )
    assert len([each for each in result["findings"] if each["rule"] == "cross.layer-name"]) == count


def samples(w):
    return "sample,w\n" + "".join(f"{number},{w + number}\n" for number in range(1, 6))


def test_a_restating_table_is_said_once_and_its_samples_counted_once(tmp_path):
    write(tmp_path, {"a/samples.csv": samples(20), "b/samples.csv": samples(25), "c/samples.csv": samples(30)})
    result = grunt_rules.check(tmp_path)
    found = findings(result.to_dict(), "cross.same-sample")
    assert [each["rows"] for each in found] == [[5, 6, 7, 8, 9], [10, 11, 12, 13, 14]]
    assert labels.extent(result._run).ru == "Пробы — 5"


def test_a_mixed_element_is_said_once():
    result = of_frames(samples={"sample": range(8), "element": [*"11111222"], "Ip": [12, 12, 12, 20, 21, 5, 5, 12]})
    assert [each["rows"] for each in findings(result, "cross.element-mix")] == [[3, 4], [7]]
