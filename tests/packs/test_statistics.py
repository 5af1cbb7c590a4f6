"""An element's own statistics, against plain calculations."""

import numpy as np
import pytest
from making import checked, findings, of_frames, xlsx

NU = {6: 1.89, 7: 2.02, 8: 2.13, 9: 2.22, 10: 2.29, 17: 2.62, 18: 2.65}
T_085, T_095 = {4: 1.19, 5: 1.16, 6: 1.13, 7: 1.12, 8: 1.11}, {4: 2.13, 5: 2.01, 6: 1.94, 7: 1.90, 8: 1.86}
V_JOINT = {15: [2.12, 2.12, 2.13, 2.13], 16: [2.11, 2.11, 2.12, 2.12]}  # at λ = 0.70, 0.75, 0.80, 0.85
SIX = [1, 2, 3, 4, 5, 6]


def statistics(result, property):
    (row,) = (each for each in result["tables"]["statistics"] if each["property"] == property)
    return row


@pytest.mark.parametrize("seed", range(6))
def test_c_and_phi_from_single_values_match_numpy(seed):
    random = np.random.default_rng(seed)
    c, phi = random.normal(30, 3, 9), random.normal(22, 2, 9)
    c[0] += 60 * (seed % 2)
    phi[1] += 25 * (seed % 3 == 1)
    result = of_frames(samples={"element": "1", "c": c, "phi": phi})
    pairs = np.column_stack([c, np.tan(np.radians(phi))])
    while (scores := (abs(pairs - pairs.mean(0)) / pairs.std(0, ddof=1)).max(1)).max() > NU[len(pairs)]:
        pairs = np.delete(pairs, scores.argmax(), 0)
    n, mean, error = len(pairs), pairs.mean(0), pairs.std(0, ddof=1) / len(pairs) ** 0.5
    for name, t in (("normative", 0), ("design_085", T_085[n - 1]), ("design_095", T_095[n - 1])):
        cohesion, tangent = mean - t * error
        assert statistics(result, "c")[name] == pytest.approx(cohesion)
        assert statistics(result, "phi")[name] == pytest.approx(np.degrees(np.arctan(tangent)))
    assert statistics(result, "c")["n"] == statistics(result, "phi")["n"] == n


def joint(sigma, tau):
    """cn, φn, cI, φI, and which of the standard's branches were taken."""
    while True:
        n, (tangent, c) = len(sigma), np.polyfit(sigma, tau, 1)
        if through_origin := c < 0:
            tangent, c = sigma @ tau / (sigma @ sigma), 0
        residuals = abs(c + sigma * tangent - tau)
        deviation = np.sqrt(residuals @ residuals / (n - 2 + through_origin))
        if residuals.max() <= NU[n] * deviation:
            break
        sigma, tau = np.delete(sigma, residuals.argmax()), np.delete(tau, residuals.argmax())
    ends, squares = np.array([sigma.min(), sigma.max()]), sigma.var() * n
    g, d = (ends - sigma.mean()) / squares**0.5
    parameter = np.sqrt(0.5 * (1 - (1 + n * g * d) / np.sqrt((1 + n * g * g) * (1 + n * d * d))))
    v = np.interp(parameter, [0.7, 0.75, 0.8, 0.85], V_JOINT[n - 2])
    normative = c + ends * tangent
    design = normative - v * deviation / n**0.5 * np.sqrt(1 + n * (ends - sigma.mean()) ** 2 / squares)
    by_21 = design[0] / ends[0] < design[1] / ends[1]
    gamma = normative.sum() * ends[1] / (design[1] * ends.sum()) if by_21 else normative.sum() / design.sum()
    values = [1000 * c, np.degrees(np.arctan(tangent)), 1000 * c / gamma, np.degrees(np.arctan(tangent / gamma))]
    return values, (n, through_origin, by_21)


def shear_tests(cohesion=0.03, slip=0.0):
    sigma = np.tile([0.1, 0.2, 0.3], 6)
    tau = cohesion + 0.4 * sigma + np.random.default_rng(1).uniform(-0.008, 0.008, 18)
    tau[4] += slip
    samples = {"sample": SIX, "element": "1", "c": [24, 36, 30, 27, 33, 30], "phi": [21, 22, 23, 21, 22, 22]}
    return {"samples": samples, "shear_steps": {"sample": np.repeat(SIX, 3), "sigma": sigma, "tau": tau}}


@pytest.mark.parametrize(
    ("cohesion", "slip", "branches"),
    [(0.03, 0, (18, False, False)), (0.03, 0.06, (17, False, False)), (-0.01, 0, (18, True, True))],
)
def test_c_and_phi_from_all_points_match_numpy(cohesion, slip, branches):
    tables = shear_tests(cohesion, slip)
    result = of_frames(**tables)
    wanted, taken = joint(tables["shear_steps"]["sigma"], tables["shear_steps"]["tau"])
    got = [statistics(result, each)[name] for name in ("joint_normative", "joint_design_095") for each in ("c", "phi")]
    assert taken == branches
    assert got == pytest.approx(wanted)


def test_the_joint_method_needs_the_points_of_every_test():
    tables = shear_tests()
    tables["shear_steps"] = {name: values[3:] for name, values in tables["shear_steps"].items()}
    assert statistics(of_frames(**tables), "c")["joint_normative"] is None


@pytest.mark.parametrize(("share", "rules"), [(1, []), (0.6, ["stats.reported.design"])])
def test_a_stated_design_value_may_follow_the_joint_method(tmp_path, share, rules):
    tables = shear_tests()
    (normative, _, design, _), _ = joint(tables["shear_steps"]["sigma"], tables["shear_steps"]["tau"])
    sheets = {
        "Пробы": [
            ["№ пробы", "ИГЭ", "W, %", "c, кПа"],
            *([*each] for each in zip(SIX, [1] * 6, [20] * 6, tables["samples"]["c"], strict=True)),
        ],
        "Срез": [["№ пробы", "σ, МПа", "τ, МПа"], *np.column_stack([*tables["shear_steps"].values()]).tolist()],
        "Нормативные значения": [
            ["ИГЭ", "cn, кПа", "cII, кПа", "cI, кПа"],
            [1, normative, normative - 0.1, design * share],
        ],
    }
    result = checked(tmp_path, {"a.xlsx": xlsx(sheets)})
    assert [each["rule"] for each in findings(result, "stats.reported")] == rules


def test_under_six_values_nothing_is_excluded_and_there_is_no_design_value():
    result = of_frames(samples={"element": "1", "c": [20, 21, 20, 21, 90], "w": [20, 21, 20, 21, 22]})
    row = statistics(result, "c")
    assert (row["n"], row["design_085"], row["design_095_high"]) == (5, None, None)
    assert [(each["rule"], len(each["rows"])) for each in findings(result, "stats")] == [("stats.count", 2)]


def test_cohesion_without_an_angle_is_still_tested():
    assert statistics(of_frames(samples={"element": "1", "c": [20, 21, 22, 20, 21, 22, 90]}), "c")["n"] == 6


def test_an_element_has_one_finding_that_names_each_outlier():
    samples = {"sample": [*"abcdefg"], "element": "1", "w": [20, 21] * 3 + [35.5], "E": [77.7] + [10, 11] * 3}
    (finding,) = findings(of_frames(samples=samples), "stats.outlier")
    assert "проба g, значение 35,5" in finding["message"]
    assert "проба a, значение 77,7" in finding["message"]
    assert len(finding["locations"]) == 2


@pytest.mark.parametrize(("depth", "count"), [(SIX, 1), ([1, 6, 3, 4, 2, 5], 0), (None, 0), (2, 0)])
def test_a_large_variation_is_a_fault_only_with_a_trend(depth, count):
    result = of_frames(samples={"element": "1", "w": [16, 18, 20, 26, 28, 30]} | ({"depth": depth} if depth else {}))
    assert len([each for each in result["findings"] if each["rule"] == "stats.variation"]) == count


def test_the_laboratory_and_the_dilatometer_are_not_pooled():
    readings = {"element": ["1", "1", "2"], "depth": [1, 2, 3], "E0": 10, "Et": [8, 9, 7], "soil": "loam"}
    result = of_frames(
        samples={"element": "1", "E": [20, 22]},
        dilatometer={"point": ["1"], "dry": True},
        dilatometer_readings={"point": "1", **readings},
    )
    got = {(each["element"], each["property"]): each["normative"] for each in result["tables"]["statistics"]}
    assert got == {("1", "E"): 21, ("1", "E_dilatometer"): 8.5, ("2", "E"): 7}
    assert [each["E_normative"] for each in result["tables"]["dilatometer_elements"]] == [8.5, 7]
