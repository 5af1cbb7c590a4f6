"""The JSON text, which is written a column at a time, against the document that it stands for."""

import hashlib
import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from making import SURVEY, WITH_ERRORS

import grunt_rules
from grunt_rules.findings.schema import digest_of
from grunt_rules.output import json_text


def assert_same(result):
    text = json_text.as_bytes(json_text.of_result(result._run)).decode()
    assert text == "".join(json_text.of_document(result.to_dict()))
    assert json.loads(text) == result.to_dict()


@pytest.mark.parametrize("survey", [SURVEY, WITH_ERRORS], ids=lambda each: each.name)
def test_a_survey_written_in_several_lots(survey, monkeypatch):
    monkeypatch.setattr(json_text, "_ROWS_AT_ONCE", 7)
    assert_same(grunt_rules.check(survey))


@given(
    st.lists(
        st.tuples(st.text('aя"\\{},𝜌', max_size=4), st.sampled_from([1e-7, 0.0, -0.0, 24.5, 1e22, float("nan")])),
        min_size=1,
        max_size=3,
    )
)
def test_any_texts_and_numbers(rows):
    frame = pd.DataFrame(rows, columns=["claimed_name", "w"]).assign(wL=35, wP=19)
    assert_same(grunt_rules.check({"samples": frame}))


def test_the_digest_is_that_of_the_sorted_ascii_text():
    text = b'{"a":[1.5,null],"b":{"x":"\\u044f","y":true}}'
    assert digest_of({"b": {"y": True, "x": "я"}, "a": [1.5, None], "digest": "0"}) == hashlib.sha256(text).hexdigest()
