import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grunt_rules.output.drawing import paths
from grunt_rules.output.drawing.scales import Scale, spread

NAN = np.nan
VALUES = st.floats(-1e12, 1e12)


def labels(scale):
    return [text.ru for _, text in scale.ticks]


def test_ticks_are_round():
    assert labels(Scale.over(0.1, 0.3, 0, 100)) == ["0,1", "0,15", "0,2", "0,25", "0,3"]
    assert labels(Scale.over(-3, 14, 0, 100)) == ["−5", "0", "5", "10", "15"]
    assert labels(Scale.between(-3, 14, 0, 100, steps=4)) == ["0", "5", "10"]
    assert labels(Scale.over(0, 3e11, 0, 100)) == ["0", "1e11", "2e11", "3e11"]


@pytest.mark.parametrize(("low", "high"), [(0, 0), (2.7, 2.7), (-3, -3), (-1, 5), (0, 1e-9), (1, 1 + 1e-12)])
def test_a_scale_holds_its_values_even_when_they_are_equal(low, high):
    scale = Scale.over(low, high, 10, 110)
    assert 10 <= scale(low) <= scale(high) <= 110
    assert scale.marked[0] < scale.marked[-1]


@settings(derandomize=True, deadline=None)
@given(VALUES, VALUES, st.sampled_from([Scale.over, Scale.between]))
def test_any_scale_has_a_few_ticks_that_read_differently(first, second, make):
    low, high = sorted([first, second])
    scale = make(low, high, 10, 110)
    assert 10 <= scale(low) <= scale(high) <= 110
    assert 2 <= len(set(labels(scale))) == len(scale.marked) <= 11


def test_decades_are_equally_wide_and_crowded_labels_are_left_out():
    scale = Scale.logarithmic(np.array([10, 1.1, 1, 0.1]), 0, 400)
    assert labels(scale) == ["0,1", "1", "10"]
    assert scale(10) - scale(1) == pytest.approx(scale(1) - scale(0.1), abs=0.2)
    assert scale(0.3) in scale.notches


def test_a_line_breaks_at_a_gap_and_a_lone_point_is_a_dot():
    x, y = np.array([1, 2, 2, NAN, 4, 5, 6, 7]), np.array([1, 2, 2, 3, 4, NAN, 6, 7.5])
    assert paths.line(x, y) == "M1 1h0L2 2M4 4h0M6 6h0L7 7.5"
    assert paths.lone_dots(x, y) == "M4 4h0"


def test_a_step_holds_from_the_reading_above():
    assert paths.line(*paths.stairs(np.array([5.0, 8, 6]), np.array([1.0, 2, 3]))) == "M5 1h0L8 1L8 2L6 2L6 3"


def test_a_crowd_is_merged_and_a_stray_point_stays():
    x, y = np.random.default_rng(0).uniform(0, 30, (2, 20_000)).round(1)
    drawn = paths.dots(np.append(x, 400), np.append(y, 300))
    assert 100 <= drawn.count("M") < 150 and "M400 300h0" in drawn


def test_labels_are_moved_apart_within_the_drawing():
    assert spread([10, 11, 50, 99, 100], 12, 100) == [10, 22, 50, 88, 100]
