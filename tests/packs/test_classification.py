from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from making import column, errors, findings, of_frames

from grunt_rules import InputError, classify

LIMITS = [Fraction(each, 4) for each in range(5)]
CONSISTENCIES = ["semi_hard", "stiff", "soft", "very_soft"]


def exactly(water, liquid, plastic):
    """Table 2 of the 1982 edition in rational arithmetic."""
    index = liquid - plastic
    liquidity = (water - plastic) / index
    soil = "sandy_loam" if index <= 7 else "loam" if index <= 17 else "clay"
    if liquidity < 0 or liquidity > 1:
        return soil, "hard" if liquidity < 0 else "liquid"
    if soil == "sandy_loam":
        return soil, "plastic"
    return soil, next(name for name, top in zip(CONSISTENCIES, LIMITS[1:], strict=True) if liquidity <= top)


@st.composite
def at_a_boundary(draw):
    plastic = Fraction(draw(st.integers(120, 400)), 10)
    index = draw(st.sampled_from([2, 7, 12, 17, 24])) + Fraction(draw(st.integers(-1, 1)), 10)
    water = plastic + index * draw(st.sampled_from(LIMITS)) + Fraction(draw(st.integers(-1, 1)), 1000)
    return water, plastic + index, plastic


samples = st.lists(at_a_boundary(), min_size=5, max_size=40)


def named(rows, headers=("w", "wL", "wP"), scale=1):
    result = of_frames(samples={header: [float(row[at] * scale) for row in rows] for at, header in enumerate(headers)})
    return list(zip(column(result, "soil"), column(result, "consistency"), strict=True))


@given(samples)
def test_boundaries_are_those_of_exact_arithmetic(rows):
    assert named(rows) == [exactly(*row) for row in rows]


@given(samples, st.randoms(use_true_random=False))
def test_row_order_does_not_matter(rows, random):
    order = random.sample(range(len(rows)), len(rows))
    before = named(rows)
    assert named([rows[at] for at in order]) == [before[at] for at in order]


@given(samples)
def test_the_unit_does_not_matter(rows):
    assert named(rows, ("w, д.е.", "wL, д.е.", "wP, д.е."), Fraction(1, 100)) == named(rows)


@given(samples)
def test_a_blank_row_does_not_change_the_others(rows):
    assert named([*rows, (float("nan"), Fraction(30), Fraction(20))])[:-1] == named(rows)


@pytest.mark.parametrize(
    ("values", "name"),
    [
        ({"w": 24, "wL": "38,2", "wP": "21,2"}, "суглинок полутвердый"),
        ({"w": 15, "wL": 22, "wP": 17}, "супесь твердая"),
        ({"Ip": 20, "IL": "<0"}, "глина твердая"),
    ],
)
def test_names_agree_in_gender(values, name):
    assert classify(values).name == name


def test_each_term_has_its_reason_and_the_other_edition_is_shown():
    result = classify({"w": 24, "wL": 35, "wP": 19}, lang="en").to_dict()
    term = next(each for each in result["terms"] if each["axis"] == "consistency")
    assert (term["value"], term["interval"]) == ("IL = 0.312", "0.25 < IL ≤ 0.5")
    assert term["citation"] == "GOST 25100-82, table 2"
    assert "heavy" in result["other_editions"]["2020"]
    assert "Iom" in result["missing"]


def test_a_limit_from_a_table_is_shown_as_a_number():
    terms = classify({"over_2": 3, "over_0_5": 20, "over_0_25": 55, "e": 0.6}).to_dict()["terms"]
    assert [each["interval"] for each in terms if each["axis"] == "density"] == ["0,55 ≤ e ≤ 0,7"]


def test_too_little_gives_no_name_and_says_what_is_missing():
    result = classify({"w": 24}).to_dict()
    assert result["name"] is None
    assert {"wL", "wP"} <= set(result["missing"])


@pytest.mark.parametrize(("values", "words"), [({"wLL": 3}, "wL"), ({"w": "много"}, "не число"), ({}, "не задано")])
def test_bad_values_are_refused(values, words):
    with pytest.raises(InputError, match=words):
        classify(values)


@given(st.lists(st.tuples(st.floats(14, 26), st.floats(3, 30), st.floats(0, 1), st.floats(0.6, 0.95)), min_size=1))
def test_a_laboratory_that_only_rounds_is_never_in_error(soils):
    rows = []
    for plastic, index, liquidity, saturation in soils:
        water = plastic + index * liquidity
        voids = water / 100 * 2.7 / saturation
        dry = 2.7 / (1 + voids)
        tenths = {"w": water, "wL": plastic + index, "wP": plastic, "Ip": index}
        hundredths = {"IL": liquidity, "rho": dry * (1 + water / 100), "rho_d": dry, "e": voids, "Sr": saturation}
        rounded = {name: round(value, 1) for name, value in tenths.items()}
        rows.append(rounded | {name: round(value, 2) for name, value in hundredths.items()} | {"rho_s": 2.7})
    assert errors(of_frames(samples=rows)) == []


def test_later_terms_suggest_the_later_edition():
    sample = {"claimed_name": ["Суглинок тяжелый тугопластичный"], "w": 24.3, "wL": 35.2, "wP": 19.1}
    assert any("тяжелый" in each for each in of_frames(samples=sample)["notices"])
    later = of_frames({"edition": "2020"}, samples=sample | {"claimed_name": ["Суглинок легкий тугопластичный"]})
    assert later["edition"] == "2020"
    assert [each["basis"] for each in findings(later, "lab.name")] == ["secondary"]
