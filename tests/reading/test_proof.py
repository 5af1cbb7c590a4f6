"""Columns that formulas prove, and columns that they must not."""

import random

import pytest
from making import checked, column, delimited, errors, findings

from benchmarks.reading.corpus.plain import CAPTIONS, loam


def table(size=8, seed=1, without=(), **captions):
    chance = random.Random(seed)
    names = [each for each in CAPTIONS if each not in without]
    rows = [loam(number, chance) for number in range(size)]
    return [[captions.get(each, CAPTIONS[each]) for each in names], *([row[each] for each in names] for row in rows)]


def read(folder, rows, **options):
    return checked(folder, {"a.csv": delimited(rows)}, **options)


def fields(result):
    return {each["header"]: each["field"] for each in result["read"][0]["columns"]}


def test_a_column_under_nonsense_is_read_with_its_formula(tmp_path):
    rows = table(rho_d="Зюмбра")
    result = read(tmp_path, rows)
    (proven,) = (each for each in result["read"][0]["columns"] if each["header"] == "Зюмбра")
    assert proven["field"] == "rho_d"
    assert "сходятся по формулам" in proven["comment"]
    assert column(result, "w") == [row[3] for row in rows[1:]]


def test_a_wrong_value_in_a_proven_column_is_still_an_error(tmp_path):
    rows = table(size=12, rho_d="Зюмбра")
    rows[5][9] += 0.2
    assert errors(read(tmp_path, rows)) == ["lab.reported.rho_d"]


@pytest.mark.parametrize("seed", range(5))
def test_numbers_that_only_look_like_a_field_are_asked_about(tmp_path, seed):
    rows, chance = table(seed=seed, rho_d="Зюмбра"), random.Random(seed)
    for row in rows[1:]:
        row[9] = round(chance.uniform(1.3, 1.9), 2)
    result = read(tmp_path, rows)
    assert fields(result)["Зюмбра"] is None
    assert (result["verdict"], errors(result), len(findings(result, "input.unread", "undetermined"))) == (
        "incomplete",
        [],
        1,
    )


def test_two_rows_prove_nothing(tmp_path):
    assert fields(read(tmp_path, table(size=2, rho_d="Зюмбра")))["Зюмбра"] is None


def test_a_mapping_that_the_values_contradict_is_not_advised(tmp_path):
    rows = table(rho_d="Плотность сухого грунта зюмбра, г/см³")
    for row in rows[1:]:
        row[9] = round(row[9] - 0.2, 2)
    result = read(tmp_path, rows)
    (question,) = findings(result, "input.unread", "undetermined")
    assert "не сходятся по формуле" in question["message"]
    assert "=rho_d" not in str(question)
    assert not errors(result)


def test_a_column_that_fails_throughout_is_one_finding(tmp_path):
    rows = table()
    for row in rows[1:]:
        row[9] = round(row[9] - 0.2, 2)
    assert errors(read(tmp_path, rows)) == ["lab.reported.rho_d"]


def test_a_few_failures_are_a_finding_each(tmp_path):
    rows = table(size=12)
    for row in rows[2], rows[7]:
        row[9] = round(row[9] - 0.2, 2)
    assert errors(read(tmp_path, rows)) == ["lab.reported.rho_d"] * 2
