"""Journal forms, blank templates, and facts supplied from outside."""

import datetime
import io

import openpyxl
import pytest
from making import checked, column, delimited, filling, findings, write, xlsx

from grunt_rules import InputError, check
from grunt_rules.language.loader import load
from grunt_rules.output.blanks import journals

HEADER = ["Глубина, м", "qc, МПа", "fs, кПа"]
READINGS = [[0.1, 2.4, 55], [0.2, 2.6, 60], [0.3, 3.1, 64]]


def form(point, elevation):
    return [
        ["Журнал испытания грунта методом статического зондирования"],
        ["Точка зондирования №", point],
        ["Координаты точки: X =", 1203.5],
        ["Y =", 840.2],
        ["Абсолютная отметка точки", elevation, "м"],
        ["Тип зонда", "II"],
        HEADER,
        *READINGS,
    ]


@pytest.mark.parametrize(
    "sheets", [{"а": form(5, 132.4), "б": form(6, -2.5)}, {"обе": [*form(5, 132.4), [], *form(6, -2.5)]}]
)
def test_the_lines_above_the_readings_describe_the_point(tmp_path, sheets):
    result = checked(tmp_path, {"journal.xlsx": xlsx(sheets)})
    facts = [[row[name] for name in ("point", "elevation", "y", "probe")] for row in result["tables"]["cpt"]]
    assert facts == [["5", 132.4, 840.2, "II"], ["6", -2.5, 840.2, "II"]]
    assert column(result, "point", "cpt_readings") == ["5"] * 3 + ["6"] * 3
    assert column(result, "depth", "cpt_readings") == [0.1, 0.2, 0.3] * 2


def test_a_caption_among_the_readings_starts_another_point(tmp_path):
    result = checked(tmp_path, {"journal.xlsx": xlsx([*form(5, 1), ["Точка зондирования № 6"], *READINGS])})
    assert column(result, "point", "cpt_readings") == ["5"] * 3 + ["6"] * 3


def test_a_fact_in_one_cell_is_read_and_an_unknown_one_is_listed(tmp_path):
    lines = ["Тип зонда: I", "Дата: начало 12.06.2025 окончание 13.06.2025", "Погода: ясно"]
    result = checked(tmp_path, {"journal.xlsx": xlsx([*([each] for each in lines), HEADER, *READINGS])})
    assert (column(result, "probe", "cpt"), column(result, "date", "cpt")) == (["I"], ["2025-06-12"])
    assert "«Погода: ясно»" in result["passed_over"][0]["message"]


def test_relaxation_columns_under_one_caption(tmp_path):
    rows = [["Глубина, м", "Е0, МПа", "Модуль при релаксации, МПа"], [None, None, "1 мин", "3 мин"], [1, 14, 13, 12]]
    (row,) = checked(tmp_path, {"journal.xlsx": xlsx(rows, ["C1:D1"])})["tables"]["dilatometer_readings"]
    assert (row["E0"], row["E1"], row["E2"]) == (14, 13, 12)


def test_several_facts_in_one_line(tmp_path):
    rows = [
        ["Образец № 12, диаметр d= 0,15 м, высота h= 0,03 м."],
        ["Время", "Показания тепломера, мВ", "Tв", "Tн"],
        ["10 ч 20 мин", 20.3, -4, -6],
    ]
    (specimen,) = checked(tmp_path, {"journal.xlsx": xlsx(rows)})["tables"]["thermal"]
    assert [specimen[name] for name in ("specimen", "diameter", "height")] == ["12", 150, 30]


def test_times_go_on_past_midnight(tmp_path):
    rows = [["Время", "Показания тепломера, мВ"], *([time, 20.3] for time in ("23:30", "23:50", "0:10"))]
    assert column(checked(tmp_path, {"a.xlsx": xlsx(rows)}), "time", "thermal_readings") == [1410, 1430, 1450]


@pytest.mark.parametrize(
    "day", ["11.06.2025", "11.06.25", "2025-06-11", "11 июня 2025 г.", 45819, datetime.datetime(2025, 6, 11, 9, 30)]
)
def test_dates_as_they_are_written(tmp_path, day):
    result = checked(tmp_path, {"cpt.xlsx": xlsx([["point", "date", "plugged"], [1, day, "Да"]])})
    assert (column(result, "date", "cpt"), column(result, "plugged", "cpt")) == (["2025-06-11"], [True])


def test_facts_are_supplied_by_point_and_never_replace_the_files_own(tmp_path):
    files = {
        "journal.xlsx": xlsx({"а": form(5, 132.4), "б": form(6, 130)}),
        "grunt.toml": '[set]\n"cpt.elevation" = 1\ncpt.date = 2025-06-11\ncpt.6.calibrated = 2025-01-01\n',
    }
    result = checked(tmp_path, files, set={"cpt.5.calibrated": "01.06.2025"})
    assert column(result, "elevation", "cpt") == [132.4, 130]
    assert [each["key"] for each in findings(result, "cpt.calibration")] == [["6"]]


@pytest.mark.parametrize(
    ("settings", "words"),
    [("[set]\ncpt.rigg = 'medium'", "rig"), ("format = 2", "grunt.toml"), ("[[waiver]]\nrule = 'lab'", "grunt.toml")],
)
def test_bad_settings_are_refused(tmp_path, settings, words):
    with pytest.raises(InputError, match=words):
        check(write(tmp_path, {"a.csv": delimited([HEADER, *READINGS]), "grunt.toml": settings}))


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize("method", ["lab", "cpt", "dp", "dilatometer", "thermal", "nuclear", "boreholes", "layers"])
def test_a_filled_template_reads_back_whole(tmp_path, method, lang):
    book = load("82")
    tables = journals.methods(book)[method]
    workbook = openpyxl.load_workbook(io.BytesIO(journals.blank_journal(book, method, lang, is_flat=True)))
    for sheet, table in zip(workbook, tables, strict=True):
        lists = {
            each.sqref.ranges.pop().min_col: each.formula1.strip('"') for each in sheet.data_validations.dataValidation
        }
        for key in sheet[2]:
            field = table.fields.get(key.value) or table.fields["grains"]
            sheet.cell(3, key.column, lists[key.column].split(",")[-1] if key.column in lists else filling(field))
    workbook.save(tmp_path / "filled.xlsx")
    result = check(tmp_path / "filled.xlsx").to_dict()
    read = {each["table"]: {column["field"] for column in each["columns"]} for each in result["read"]}
    assert read == {table.name: set(table.fields) for table in tables}
    assert [
        each["message"]
        for each in result["findings"]
        if each["rule"] in ("input.cell", "input.unread", "input.ambiguous")
    ] == []
