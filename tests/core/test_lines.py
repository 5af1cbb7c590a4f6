"""Least squares and the digits of a written number."""

import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from grunt_rules.core import FUNCTIONS
from grunt_rules.core.elementary import last_digit
from grunt_rules.core.function import Groups
from grunt_rules.core.summaries import commonest, intercept, slope


def groups_of(lists):
    sizes = np.array([*map(len, lists)])
    return Groups(np.cumsum(sizes) - sizes, sizes)


def whole(values):
    return groups_of([values])


def score_when_extreme(groups, values):
    function = FUNCTIONS["score_when_extreme"]
    return function.apply(*function.prepare(groups, values))


@given(st.lists(st.lists(st.integers(0, 3), min_size=1, max_size=7), min_size=1, max_size=5))
def test_the_commonest_of_each_group_is_the_first_met_of_the_most_frequent(drawn):
    assert commonest(groups_of(drawn), np.concatenate(drawn)).tolist() == [statistics.mode(each) for each in drawn]


@given(st.lists(st.integers(-500, 500), min_size=3, max_size=8))
def test_the_line_is_numpys_and_skips_half_pairs(heights):
    xs, ys = np.arange(len(heights) + 1) / 10, np.array([*heights, np.nan]) / 7
    found = slope(whole(xs), xs, ys)[0], intercept(whole(xs), xs, ys)[0]
    assert found == pytest.approx(np.polyfit(xs[:-1], ys[:-1], 1), abs=1e-7)


def test_points_above_one_another_have_no_line():
    xs = np.full(3, 0.1)
    assert np.isnan(slope(whole(xs), xs, np.array([1.0, 2, 3]))[0])


def test_the_last_digit():
    found = last_digit(np.array([1.95, 20, 0.1 + 0.2, 0, -0.007, 1 / 3, np.nan]))
    assert found == pytest.approx([0.01, 1, 0.1, 1, 0.001, 1e-6, np.nan], nan_ok=True)


@given(st.lists(st.lists(st.integers(0, 10**6), min_size=1, max_size=9, unique=True), min_size=1, max_size=4))
def test_groups_peeled_together_give_what_each_gives_alone(drawn):
    together = score_when_extreme(groups_of(drawn), np.concatenate(drawn).astype(float))
    alone = [score_when_extreme(whole(each), np.array(each, float)) for each in drawn]
    assert together == pytest.approx(np.concatenate(alone))
    for values, scores in zip(drawn, alone, strict=True):
        if len(values) > 1:
            furthest = np.abs(values - np.mean(values)).max() / np.std(values, ddof=1)
            assert np.isclose(scores, furthest).any()
