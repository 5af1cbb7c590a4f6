"""The numeric core, through the rules that use it, against answers that are known beforehand."""

import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from making import column, findings, of_frames


def density_count(density):
    return 30_000 * np.exp(-density)


def moisture_count(moisture, dry_density):
    """Not of the form that is fitted, as no real gauge is."""
    return 90 * (moisture + 4 * dry_density) ** 0.93


def calibrated_gauge(control_bias=0.0):
    dry = np.array([0.86, 1.05, 1.2, 1.35, 1.6, 1.7, 1.2, 0.7, 1.95, 1.45])
    moisture = np.array([3, 12, 30, 45, 8, 33, 55, 65, 25, 22])
    density = dry + moisture / 100
    names = [f"M{number}" for number in range(len(dry))]
    references = {"reference": names, "gauge": "7", "purpose": ["measure"] * 9 + ["control"], "w_vol": moisture}
    counts = {
        "reference": names * 2,
        "position": [1] * 10 + [2] * 10,
        "density_count": np.outer([0.999, 1.001], density_count(density)).ravel(),
        "moisture_count": np.outer([0.999, 1.001], moisture_count(moisture, dry)).ravel(),
    }
    stated = density + np.array([0] * 9 + [control_bias])
    return {"nuclear_references": references | {"rho": stated.round(3)}, "nuclear_counts": counts}


def read_with_gauge(density, moisture):
    readings = {
        "point": "1",
        "depth": np.arange(1, len(density) + 1) / 2,
        "density_count": density_count(density),
        "moisture_count": moisture_count(moisture, density - moisture / 100),
    }
    return of_frames(nuclear={"point": ["1"], "gauge": "7"}, nuclear_readings=readings, **calibrated_gauge())


def test_counts_give_back_the_true_density_and_moisture():
    density, moisture = np.array([1.55, 1.8, 1.95, 2.05]), np.array([10.0, 42, 35, 21])
    result = read_with_gauge(density, moisture)
    assert column(result, "rho", "nuclear_readings") == pytest.approx(density, abs=0.002)
    assert column(result, "w_vol", "nuclear_readings") == pytest.approx(moisture, abs=0.5)
    assert column(result, "rho_d", "nuclear_readings") == pytest.approx(density - moisture / 100, abs=0.01)
    assert {"rho", "w_vol"} <= {each["field"] for each in result["caveats"] if each["table"] == "nuclear_readings"}


def test_a_count_beyond_the_calibration_gives_no_density():
    assert column(read_with_gauge(np.array([2.9]), np.array([10.0])), "rho", "nuclear_readings") == [None]


@pytest.mark.parametrize(("bias", "failing"), [(0.0, []), (0.08, [["M9"]])])
def test_the_calibrations_error_shows_on_a_control_measure(bias, failing):
    found = findings(of_frames(**calibrated_gauge(bias)), "nuclear.calibration.density-error")
    assert [each["key"] for each in found] == failing


@pytest.mark.parametrize(("seconds", "is_wrong"), [(5, False), (50, True)])
def test_adding_a_rod_at_the_very_end_is_no_wrong_speed(seconds, is_wrong):
    times = np.arange(1, 12) * seconds + np.array([0] * 10 + [40])
    result = of_frames(cpt_readings={"point": "1", "depth": np.arange(1, 12) / 10, "qc": 2.5, "time": times})
    assert bool(findings(result, "cpt.speed")) == is_wrong


def test_a_journals_own_stabilised_modulus_is_used_beside_full_tests():
    readings = {"point": "1", "depth": [1, 2], "E0": [10, 20], "E1": [9, None], "E2": [8.5, None], "E3": [8.5, None]}
    result = of_frames(dilatometer_readings=readings | {"Et": [None, 16]})
    assert column(result, "K_rel", "dilatometer_readings")[1] == 0.8


def test_a_grain_curve_from_fractions():
    fractions = {">2": [4], "2-0.5": [16], "0.5-0.25": [20], "0.25-0.1": [50], "<0.1": [10]}
    (row,) = of_frames(samples=fractions)["tables"]["samples"]
    assert [row[name] for name in ("over_2", "over_0_5", "over_0_25", "over_0_1")] == [4, 20, 40, 90]
    assert (row["Cu"], row["name"]) == (pytest.approx(2.5), "песок мелкий однородный")


CRITERION = {3: 1.16, 4: 1.48, 5: 1.72, 6: 1.89, 7: 2.02, 8: 2.13, 9: 2.22, 10: 2.29, 11: 2.36, 12: 2.41}
STUDENT_95 = {3: 2.35, 4: 2.13, 5: 2.01, 6: 1.94, 7: 1.90, 8: 1.86, 9: 1.83, 10: 1.81, 11: 1.80}


def without_outliers(values):
    kept = list(values)
    while len(kept) >= 6:
        mean = statistics.fmean(kept)
        furthest = max(kept, key=lambda each: abs(each - mean))
        if abs(furthest - mean) <= CRITERION[len(kept)] * statistics.stdev(kept):
            break
        kept.remove(furthest)
    return kept


@given(
    st.integers(0, 10_000), st.integers(8, 10), st.lists(st.sampled_from([6.0, 41.0, 90.0]), max_size=2, unique=True)
)
def test_element_statistics_match_a_plain_calculation(seed, count, wild):
    values = [*np.random.default_rng(seed).normal(24, 2, count).tolist(), *wild]
    result = of_frames(samples={"element": ["1"] * len(values) + ["2"], "w": [*values, 60]})
    row = result["tables"]["statistics"][0]
    kept = without_outliers(values)
    mean, deviation = statistics.fmean(kept), statistics.stdev(kept)
    design = mean - STUDENT_95[len(kept) - 1] * deviation / len(kept) ** 0.5
    assert (row["n"], row["excluded_count"]) == (len(kept), len(values) - len(kept))
    assert [row[name] for name in ("normative", "S", "V", "design_095")] == pytest.approx(
        [mean, deviation, deviation / mean, design]
    )
    assert sum(len(each["rows"]) for each in findings(result, "stats.outlier")) == len(values) - len(kept)


def test_parallel_determinations_are_checked_and_their_mean_is_used():
    result = of_frames(samples={"w1": [24.0, 24.0], "w2": [24.6, 26.2], "wL": 35.2, "wP": 19.1})
    assert column(result, "w") == [24.3, 25.1]
    assert [each["rows"] for each in findings(result, "lab.parallel")] == [[1]]
