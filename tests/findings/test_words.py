"""Findings speak the reader's language, and flags stay in the terminal."""

import io
import re

import openpyxl
import pytest
from making import delimited, write

import grunt_rules
from grunt_rules.language.loader import load
from grunt_rules.output import workbook

DOUBTFUL = [["Проба", "Влажность, %", "Влажность, %", "wL", "wP"], [1, 20, 22, 15, 19], [2, 21, 25, 35, 19]]


@pytest.mark.parametrize("edition", ["82", "2020"])
def test_every_check_says_what_is_wrong(edition):
    ours = load(edition).checks.values()
    assert ours
    assert [each.id for each in ours if not each.fault or each.fault == each.title] == []


def test_the_flag_has_a_line_of_its_own_in_the_terminal(grunt, tmp_path):
    _, printed = grunt("check", write(tmp_path, {"samples.csv": delimited(DOUBTFUL)}))
    (line,) = (each for each in printed.splitlines() if "--map" in each)
    assert re.fullmatch(r' +исключить: --map ".+=-"', line)


def test_the_workbook_leads_with_the_fault_and_has_no_flag(tmp_path):
    folder = write(tmp_path, {"samples.csv": delimited(DOUBTFUL)})
    run = grunt_rules.check(folder, set={"saturation_limit": "1.1"})._run
    book = openpyxl.load_workbook(io.BytesIO(workbook.report(run)))
    assert ("Ошибка", "Граница текучести ниже границы раскатывания") in [row[:2] for row in book.worksheets[0].values]
    cells = [str(cell) for sheet in book for row in sheet.values for cell in row]
    assert [each for each in cells if re.search("--[a-z]|saturation_limit(?! = 1.1)", each)] == []


@pytest.mark.parametrize(
    ("moisture", "shown"),
    [(20, "IL = 0,071"), (22.503, "IL = 0,2502"), (19.004, "IL = 0,0002857")],
    ids=["trimmed", "beside a limit", "beside zero"],
)
def test_a_computed_value_has_the_digits_that_it_needs(moisture, shown):
    terms = grunt_rules.classify({"w": moisture, "wL": 33, "wP": 19}).to_dict()["terms"]
    assert shown in [each["value"] for each in terms]


def test_a_value_in_another_table_is_not_called_required(tmp_path):
    files = {name: delimited([["sample", "w"], [1, w]]) for name, w in (("a.csv", 18.8), ("b.csv", 25.5))}
    messages = [each["message"] for each in grunt_rules.check(write(tmp_path, files)).to_dict()["findings"]]
    assert "проба 1: влажность w 25,5 %; в другом месте указано 18,8 % (a.csv, B2)" in messages
