"""What people type into a cell, whatever the format."""

from datetime import date, datetime

import pytest
from making import LAB, LAB_HEADER, LAB_NAMES, checked, column, delimited, findings, said, xlsx

from grunt_rules.formats.page import Broken
from grunt_rules.recognition.cell_values import without_dittos
from grunt_rules.text.encodings import decode
from grunt_rules.text.morphology import same_id, tidy


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        *((each, 24) for each in ("24¹", "24 ²⁾", "¹24", "24¹,²", "24₁", "24①", "24%¹", "2,4·10¹")),
        ("24,5¹", 24.5),
        ("24½", 24.5),
        ("24 ¹/₄", 24.25),
        ("10¹", 10),
        ("10⁻¹", 0.1),
        ("245×10⁻¹", 24.5),
        ("10²", None),
    ],
)
def test_small_digits_never_join_a_number(tmp_path, typed, value):
    result = checked(tmp_path, {"a.csv": delimited([*LAB, [104, "С-2", 4.5, typed, 35.2, 19.1]], ";")})
    assert column(result, "w")[3] == value
    assert bool(findings(result, "input.cell")) == (value is None)


@pytest.mark.parametrize(
    ("typed", "text"),
    [("м²", "м2"), ("г/см³", "г/см3"), ("E, 10³ кПа", "E, 10^3 кПа"), ("Влажность¹", "Влажность"), ("d₁₀", "d10")],
)
def test_powers_and_indices_keep_their_meaning(typed, text):
    assert tidy(typed) == text


def test_a_whole_id_with_a_point(tmp_path):
    rows = [[id, *LAB[1][1:]] for id in ("1.0", "1.1", "1.10", "10", "2,00")]
    result = checked(tmp_path, {"a.csv": delimited([LAB_HEADER, *rows], ";")})
    assert column(result, "sample") == ["1", "1.1", "1.10", "10", "2"]
    assert same_id("1.0") == same_id("1") != same_id("10")
    assert same_id("1.10") != same_id("1.1")


@pytest.mark.parametrize("mark", ['"', "-//-", "— « —", "-„-", "''", "−”−", "Тоже", "то же.", "-II-", "-||-"])
def test_ditto_marks(mark):
    first, *rest = without_dittos([mark, 5.0, mark, mark])
    assert isinstance(first, Broken)
    assert rest == [5.0] * 3


@pytest.mark.parametrize("text", ["-", "II", "Торф", "/", "«Геолог»"])
def test_what_is_no_ditto_mark(text):
    assert [*without_dittos(["a", text])] == ["a", text]


def test_the_same_but_different():
    typed = ["Суглинок твёрдый", "то же, с гравием", "То же, мягкопластичный"]
    assert [*without_dittos(typed)][1:] == ["Суглинок твёрдый, с гравием", "Суглинок мягкопластичный"]


@pytest.mark.parametrize(
    ("times", "step"),
    [
        ([datetime(2024, 5, 6, 23, 59, 55), date(2024, 5, 7), datetime(2024, 5, 7, 0, 0, 5)], 5),
        (["06.05.2024 23:59:55", "07.05.2024 0:00:00", "2024-05-07T00:00:05"], 5),
        (["23:59:55,5", "0:00:01", "0:00:06.5"], 5.5),
        (["00:55,5", "01:01,0", "01:06,5"], 5.5),
        (["10³⁰", "10³¹", "10³²"], 60),
    ],
)
def test_times_of_readings(tmp_path, times, step):
    rows = [["СЗ-1", (at + 1) / 10, 2.5, 21, time] for at, time in enumerate(times)]
    result = checked(tmp_path, {"a.xlsx": xlsx([["Точка", "Глубина, м", "qc, МПа", "fs, кПа", "Время"], *rows])})
    first, second, third = column(result, "time", "cpt_readings")
    assert (second - first, third - second) == (step, step)


def test_one_order_of_day_and_month_for_a_file(tmp_path):
    rows = [["Точка", "Дата испытания", "Дата тарировки", "Тип зонда"], ["СЗ-1", "05/06/2024", "04/25/2024", "II"]]
    assert column(checked(tmp_path, {"a.xlsx": xlsx(rows)}), "date", "cpt") == ["2024-05-06"]


def test_one_bad_byte_in_utf8(tmp_path):
    result = checked(tmp_path, {"a.csv": delimited(LAB).replace(b"24.3", b"24.3\xa0")})
    assert column(result, "name") == LAB_NAMES
    assert "utf-8" in said(result)
    assert decode("Влажность 2".encode() + b"\xff4")[0] == "Влажность 2\ufffd4"


@pytest.mark.parametrize("encoding", ["cp1251", "cp866", "koi8-r"])
def test_a_code_page_is_not_taken_for_damaged_utf8(encoding):
    assert decode("Грунт сырой, влажность".encode(encoding))[0] == "Грунт сырой, влажность"
