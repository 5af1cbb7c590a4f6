"""`Result.findings` is an ordinary DataFrame, and frames are read as their owners see them."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest
from making import WITH_ERRORS, column

import grunt_rules

TEXTS = ["rule", "standard", "clause", "basis", "status", "severity", "table", "waived", "message"]
LISTS = ["missing", "locations", "rows"]


@pytest.fixture(params=[3, 1000])
def failed(request):
    given = pd.DataFrame({"sample": range(request.param), "wL": 15.0, "wP": np.linspace(19, 29, request.param)})
    found = grunt_rules.check({"samples": given}, lang="en").findings
    assert (found.rule == "lab.limits-order").sum() == request.param
    return found[found.rule == "lab.limits-order"].reset_index(drop=True)


def test_frames_show_what_the_json_shows():
    result = grunt_rules.check(WITH_ERRORS)
    document = result.to_dict()
    assert list(result.findings) == TEXTS + LISTS
    for name in result.findings:
        shown = result.findings[name].astype(object)
        assert list(shown.where(shown.notna(), None)) == [each[name] for each in document["findings"]]
    assert list(result.tables["samples"]["name"].dropna()) == list(filter(None, column(document, "name")))


def test_findings_are_saved_and_read_back(failed):
    saved = pd.read_parquet(io.BytesIO(failed.to_parquet()))
    assert list(saved.message) == list(failed.message)
    assert list(saved.locations[2]) == failed.locations[2]
    assert "sample 0:" in failed.to_csv()
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(failed)), failed)


def test_texts_are_ordinary(failed):
    assert ("x" + failed.message)[2].startswith("xsample 2:")
    assert list(failed.message.where(failed.index == 0, "other")[:2]) == [failed.message[0], "other"]
    for name in TEXTS:
        failed.loc[1, name] = "any text"
        assert list(failed[name][:3] == "any text") == [False, True, False]


def test_lists_are_ordinary_and_each_row_has_its_own(failed):
    assert list(failed.explode("rows")["rows"]) == list(range(len(failed)))
    assert list(failed.explode("locations").locations[2].str["column"]) == ["wL", "wP"]
    assert all(len(set(map(id, failed[name]))) == len(failed) for name in LISTS)


def test_no_findings_make_an_empty_frame_of_the_same_types(failed):
    found = grunt_rules.check(WITH_ERRORS.with_name("survey")).findings
    assert (len(found), dict(found.dtypes)) == (0, dict(failed.dtypes))
    assert list(pd.read_parquet(io.BytesIO(found.to_parquet()))) == TEXTS + LISTS


GIVEN = pd.DataFrame({"sample": ["a", "b"], "depth": [1.5, 2.5], "wL": [35.0, 15.0], "wP": [19.0, 19.0]})


@pytest.mark.parametrize(
    "given",
    [
        GIVEN.set_index("sample"),
        GIVEN.set_index(["sample", "depth"]),
        GIVEN.set_index("sample", append=True),
        GIVEN.set_index("sample", drop=False),
        GIVEN.set_axis(pd.Index(["x", "y"], name="sample")),
        GIVEN.set_axis([7, 7]),
    ],
    ids=["named", "two levels", "one level named", "also a column", "the column wins", "unnamed"],
)
def test_a_named_index_is_a_column_unless_a_column_has_its_name(given):
    before = given.copy()
    assert grunt_rules.check({"samples": given}).to_dict() == grunt_rules.check({"samples": GIVEN}).to_dict()
    pd.testing.assert_frame_equal(given, before)


def test_a_finding_about_an_absent_column_locates_only_its_first_rows():
    found = grunt_rules.check({"samples": pd.DataFrame({"w": [24.3] * 1500, "wL": 35.2, "wP": 19.1})}).findings
    (age,) = found[found.rule == "lab.age"].to_dict("records")
    assert (len(age["rows"]), len(age["locations"])) == (1500, 1000)
