"""The journals of GOST 19912-2001, annex Б, filled in as printed."""

import pytest
from making import checked, column, docx, findings, xlsx

FORMATS = pytest.mark.parametrize("kind", ["xlsx", "docx"])
GAUGE = "Сопротивление грунта по показаниям измерительного прибора"
STATIC = [
    [
        "Глубина погружения зонда, см",
        GAUGE,
        "",
        "Удельное сопротивление грунта под наконечником зонда qs, МПа",
        "Удельное сопротивление на муфте трения зонда fs, кПа",
        "Общее сопротивление грунта Q, кН",
        "Общее сопротивление грунта на боковой поверхности зонда Qs, кН",
        "Примечание",
    ],
    ["", "под наконечником", "по боковой поверхности", "", "", "", "", ""],
]
DYNAMIC = [
    [
        "Глубина погружения зонда, см",
        "Число ударов в залоге",
        "Глубина погружения зонда за залог, см",
        "Поправочные коэффициенты",
        "",
        "Исправленное число ударов в залоге nK1K2",
        "Удельная энергия зондирования A, Н/см",
        "Условное динамическое сопротивление грунта pd, МПа",
        "Примечание",
    ],
    ["", "", "", "K1", "K2", "", "", "", ""],
]
GAUGES = list(zip(range(20, 161, 20), [21, 27, 26, 38, 24, 33, 45, 31], [17, 14, 19, 18, 24, 27, 25, 32], strict=True))
SETS = [(60, 4, 10), (71, 6, 11), (83, 9, 12), (98, 6, 15), (110, 8, 12), (121, 8, 11), (135, 7, 14), (148, 5, 13)]
ROWS = {
    "I": [[z, a, b, a / 10, "", (a + b) / 10, b / 10, ""] for z, a, b in GAUGES],
    "II": [[z, a, b, a / 10, b * 2, "", "", ""] for z, a, b in GAUGES],
    "ударный": [
        [z, n, h, 0.62, 1, round(n * 0.62, 1), 1120, round(11.2 * round(n * 0.62, 1) / h, 2), ""] for z, n, h in SETS
    ],
}


def journal(kind, probe, lines=None, cell=None, rows=None):
    """`lines` replaces the values of lines; `cell` is a column and what stands in it in the fourth row."""
    is_dynamic = probe == "ударный"
    title = f"Журнал испытания грунта методом {'динамического' if is_dynamic else 'статического'} зондирования"
    dates = {"Дата проведения испытания: начало": "10.06.2025", "окончание": "11.06.2025"}
    first = {
        "Организация": "ООО «Грунт»",
        "Объект (пункт)": "Школа",
        "Сооружение": "Корпус 2",
        **dates,
        "Точки зондирования N": 7,
        "Тип установки": "средняя",
        "Тип зонда": probe,
        "Измерительные устройства и приборы (тип и номер)": "ПИКА-17 № 12",
    }
    second = {
        "Точка зондирования N": 7,
        **dates,
        "Координаты точки: X =": 120.5,
        "Y =": 340.8,
        "Абсолютная отметка точки": "135,4 м",
        "Глубина зондирования": "1,5 м",
        "Расстояние до ближайшей выработки": "3 м",
    }
    first, second = (
        [[label, (lines or {}).get(label, own)] for label, own in each.items()] for each in (first, second)
    )
    rows = [list(each) for each in rows or ROWS[probe]]
    rows[1][-1] = "наращивание штанги"
    if cell:
        rows[3][cell[0]] = cell[1]
    table = [*(DYNAMIC if is_dynamic else STATIC), *rows]
    if kind == "xlsx":
        return {"journal.xlsx": xlsx({"Титул": [[title], *first], "Точка": [[title], *second, [], *table]})}
    first, second = ([f"{label} ___{value}___" for label, value in each] for each in (first, second))
    return {"journal.docx": docx(title, *first, title, *second, table)}


def faults(result):
    return [each["rule"] for each in findings(result) if each["severity"] != "note"]


@FORMATS
@pytest.mark.parametrize("probe", ROWS)
def test_a_clean_journal_is_read_whole_and_raises_nothing(tmp_path, kind, probe):
    result = checked(tmp_path, journal(kind, probe))
    assert faults(result) == []
    assert all(each["field"] for table in result["read"] for each in table["columns"])
    (point,) = result["tables"]["dp" if probe == "ударный" else "cpt"]
    assert (point["point"], point["rig"], point["stated_depth"]) == ("7", "medium", 1.5)
    assert (point["end_date"], point["probe"]) == ("2025-06-11", {"ударный": "impact"}.get(probe, probe))
    assert (point["organisation"], point["gauges"]) == ("ООО «Грунт»", "ПИКА-17 № 12")


@FORMATS
@pytest.mark.parametrize(
    ("probe", "cell", "rule"),
    [
        ("II", (0, 90), "cpt.step"),
        ("II", (1, 83), "cpt.gauge.qc"),
        ("II", (2, 81), "cpt.gauge.fs"),
        ("II", (3, 8.3), "cpt.gauge.qc"),
        ("II", (4, 63), "cpt.gauge.fs"),
        ("I", (2, 81), "cpt.gauge.Qs"),
        ("I", (3, 8.3), "cpt.reported.Qs"),
        ("I", (5, 56), "cpt.reported.Qs"),
        ("I", (6, 18), "cpt.reported.Qs"),
        ("ударный", (0, 95), "dp.set-depth.agrees"),
        ("ударный", (1, 9), "dp.reported.blows_corrected"),
        ("ударный", (2, 25), "dp.set-depth.agrees"),
        ("ударный", (3, 0.56), "dp.reported.K1"),
        ("ударный", (4, 0.75), "dp.reported.blows_corrected"),
        ("ударный", (5, 7.3), "dp.reported.blows_corrected"),
        ("ударный", (6, 2800), "dp.reported.energy"),
        ("ударный", (7, 8.2), "dp.reported.pd"),
    ],
)
def test_a_fault_in_a_column_is_one_finding(tmp_path, kind, probe, cell, rule):
    assert faults(checked(tmp_path, journal(kind, probe, cell=cell))) == [rule]


@FORMATS
@pytest.mark.parametrize(("probe", "table"), [("II", "cpt"), ("ударный", "dp")])
@pytest.mark.parametrize(
    ("label", "value", "rule"),
    [
        ("Дата проведения испытания: начало", "12.06.2025", "journal.dates"),
        ("окончание", "09.06.2025", "journal.dates"),
        ("Координаты точки: X =", "", "journal"),
        ("Y =", "", "journal"),
        ("Абсолютная отметка точки", "", "journal"),
        ("Тип установки", "", "journal"),
        ("Глубина зондирования", "15 м", "journal.depth"),
        ("Расстояние до ближайшей выработки", "30 м", "near-working"),
    ],
)
def test_a_fault_in_a_line_is_one_finding(tmp_path, kind, probe, table, label, value, rule):
    assert faults(checked(tmp_path, journal(kind, probe, {label: value}))) == [f"{table}.{rule}"]


@FORMATS
@pytest.mark.parametrize(
    ("probe", "written", "rule"),
    [
        ("II", "I", "cpt.journal.probe"),
        ("I", "II", "cpt.journal.probe"),
        ("ударный", "ударно-вибрационный", "dp.journal.probe"),
    ],
)
def test_the_probe_is_held_against_what_it_measured(tmp_path, kind, probe, written, rule):
    assert faults(checked(tmp_path, journal(kind, probe, {"Тип зонда": written}))) == [rule]


@pytest.mark.parametrize("probe", ROWS)
def test_unused_depths_are_no_fault_and_were_not_reached(tmp_path, probe):
    rows = ROWS[probe] + [[depth] + [""] * (len(ROWS[probe][0]) - 1) for depth in range(180, 301, 20)]
    result = checked(tmp_path, journal("xlsx", probe, rows=rows))
    assert faults(result) == []
    assert column(result, "final_depth", "dp" if probe == "ударный" else "cpt") == [rows[7][0] / 100]


def test_a_gauge_with_an_offset_is_not_held_to_a_proportion(tmp_path):
    rows = [[z, a + 9, b + 9, *rest] for z, a, b, *rest in ROWS["II"]]
    assert faults(checked(tmp_path, journal("xlsx", "II", rows=rows))) == []


def test_a_type_two_probe_has_no_shaft_resistance_to_judge(tmp_path):
    result = checked(tmp_path, journal("xlsx", "II", cell=(5, 60)))
    assert faults(result) == []
    assert not any(column(result, "Qs", "cpt_readings"))


@pytest.mark.parametrize(
    "header",
    [
        [["Интервал, м"]],
        [["Глубина, м"]],
        [["Интервал глубин, м"]],
        [["Глубина от, м", "Глубина до, м"]],
        [["Интервал, м", ""], ["от", "до"]],
        [["Глубина, м", ""], ["от", "до"]],
    ],
)
def test_an_interval_stands_for_its_end(tmp_path, header):
    ends, is_split = [("1,3", "1,4"), ("1,4", "1,5"), ("1,5", "1,6")], len(header[0]) == 2
    rows = [[*(each if is_split else ["-".join(each)]), 5 + at, 10] for at, each in enumerate(ends)]
    table = [[*header[0], "Кол-во ударов", "Осадка, см"], *header[1:], *rows]
    sheet = xlsx([["Точка № 2"], ["Тип установки: средняя"], *table], ["A3:B3"] * (len(header) - 1))
    result = checked(tmp_path, {"a.xlsx": sheet})
    assert column(result, "depth", "dp_readings") == [1.4, 1.5, 1.6]
    assert column(result, "K1", "dp_readings") == [0.62, 0.62, 0.56]
    assert column(result, "h", "dp_readings") == [10, 10, 10]
    assert faults(result) == ["dp.journal"]


def test_an_averaging_interval_is_not_the_depth(tmp_path):
    rows = [["Интервал", "Глубина, м", "Число ударов"], [1, 1.4, 5], [1, 1.5, 6], [2, 1.6, 12]]
    result = checked(tmp_path, {"a.xlsx": xlsx([["Динамическое зондирование"], *rows])})
    assert column(result, "depth", "dp_readings") == [1.4, 1.5, 1.6]


def test_a_speed_with_its_symbol_is_vibro_driving(tmp_path):
    rows = [["Глубина погружения зонда, см", "Скорость погружения зонда v, м/с"], [100, 0.05], [200, 0.02]]
    result = checked(tmp_path, {"a.xlsx": xlsx([["Точка зондирования N", 1], *rows])})
    assert column(result, "pd", "dp_readings") == pytest.approx([3.3152, 8.064])


def test_a_push_rate_beside_cone_readings_is_not_vibro_driving(tmp_path):
    rows = [["Глубина, м", "qc, МПа", "Скорость погружения зонда v, м/мин"], [0.2, 2.5, 1.2], [0.4, 3.1, 1.2]]
    assert column(checked(tmp_path, {"a.xlsx": xlsx(rows)}), "qc", "cpt_readings") == [2.5, 3.1]
