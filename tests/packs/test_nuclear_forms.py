"""The journal of ГОСТ 23061, annex 10, filled in as printed; and the calibration that its counts are read with."""

import numpy as np
import pytest
from making import checked, column, docx, findings, of_frames, said, xlsx

from grunt_rules.language.loader import load

TITLE = "ЖУРНАЛ ИЗМЕРЕНИЙ ПЛОТНОСТИ И ВЛАЖНОСТИ ГРУНТА"
DENSITY, MOISTURE = "радиоизотопного плотномера", "нейтронного влагомера"
LINES = {
    "Организация": "ООО «Грунт»",
    "Экспедиция": "Северная",
    "Партия (отряд)": "4",
    "Тема (заказ)": "24-07",
    "Объект": "Насыпь",
    "Участок": "ПК 31",
    "Абсолютная отметка": 92.6,
    "Местоположение": "левый берег",
    f"Тип {DENSITY}": "ППГР-1",
    f"Номер {DENSITY}": "31",
    f"Тип {MOISTURE}": "ВПГР-1",
    f"Номер {MOISTURE}": "52",
    f"Дата градуировки {DENSITY}": "02.04.2024",
    f"Дата градуировки {MOISTURE}": "03.04.2024",
    f"Дата поверки {DENSITY}": "11.03.2024",
    f"Дата поверки {MOISTURE}": "12.03.2024",
    "Начат": "05.08.2024",
    "Окончен": "07.08.2024",
}
COLUMNS = {
    "point": ("Номер скважины (пункта)", [1, 1, 2]),
    "depth": ("Глубина, м", [0.5, 1.0, 0.5]),
    "density_count": ("Отсчёт плотномера", [4717, 4268, 4959]),
    "moisture_count": ("Отсчёт влагомера", [1100, 1300, 980]),
    "rho": ("Плотность грунта ρ, г/см³", [1.85, 1.95, 1.80]),
    "w_vol": ("Объёмная влажность Wоб, %", [25.0, 30.0, 22.0]),
    "rho_d": ("Плотность сухого грунта ρd, г/см³", [1.60, 1.65, 1.58]),
    "w": ("Влажность по массе W, %", [15.6, 18.2, 13.9]),
}
PASSPORT = {"nuclear.verification_interval": "12", "nuclear.scheme": "depth"}
formats = pytest.mark.parametrize("format", ["xlsx", "docx"])


def calibration():
    """Plots whose counts are 30 000·exp(−ρ) and 100 + 40·Wоб, under each gauge's own number."""
    rho, w_vol = np.array([0.9, 1.2, 1.5, 1.8, 2.2, 1.7]), np.array([3, 12, 10, 33, 40, 70])
    plots = "".join(f"{at},plot,31,52,{a},{b}\n" for at, (a, b) in enumerate(zip(rho, w_vol, strict=True)))
    counts = "".join(f"{at},1,{30_000 * np.exp(-rho[at]):.0f},{100 + 40 * w_vol[at]}\n" for at in range(len(rho)))
    return {
        "nuclear_references.csv": "reference,purpose,gauge,moisture_meter,rho,w_vol\n" + plots,
        "nuclear_counts.csv": "reference,position,density_count,moisture_count\n" + counts,
    }


def journal(format, lines=LINES, columns=COLUMNS, **first_row):
    table = [[caption for caption, _ in columns.values()]]
    table += map(list, zip(*(values for _, values in columns.values()), strict=True))
    table[1] = [first_row.get(name, cell) for name, cell in zip(columns, table[1], strict=True)]
    rows = [[label, value] for label, value in lines.items()]
    rows[-2:] = [rows[-2] + rows[-1]]  # «Начат» and «Окончен» share a line
    if format == "xlsx":
        return {"journal.xlsx": xlsx([[TITLE], *rows, [], *table])}
    paragraphs = ["    ".join(f"{a} ____{b}____" for a, b in zip(row[::2], row[1::2], strict=True)) for row in rows]
    return {"journal.docx": docx(TITLE, *paragraphs, table)}


def raised(result):
    """About the journal: the calibration here is too slight to conform."""
    return [each["rule"] for each in findings(result) if each["table"] in ("nuclear", "nuclear_readings")]


@formats
def test_a_clean_journal_is_read_whole_and_left_alone(tmp_path, format):
    result = checked(tmp_path, journal(format))
    assert findings(result) == findings(result, "input", "undetermined") == []
    read = {each["field"] for table in result["read"] for each in table["columns"]}
    assert read == {each.field.name for each in load("82").forms["nuclear"].items if each.field}
    assert column(result, "point", "nuclear") == ["1", "2"]
    assert column(result, "moisture_verified", "nuclear") == ["2024-03-12"] * 2
    assert column(result, "verified", "nuclear") == ["2024-03-11"] * 2


@pytest.mark.parametrize("lang", ["ru", "en"])
def test_every_caption_of_the_form_reads_back_as_its_field(tmp_path, lang):
    items = load("82").forms["nuclear"].items
    lines, columns = ([each for each in items if each.role == role] for role in ("line", "column"))
    filled = journal(
        "xlsx",
        {getattr(each.label, lang): value for each, value in zip(lines, LINES.values(), strict=True)},
        {each.field.name: (getattr(each.label, lang), COLUMNS[each.field.name][1]) for each in columns},
    )
    read = {each["field"]: each["header"] for table in checked(tmp_path, filled)["read"] for each in table["columns"]}
    assert read == {each.field.name: getattr(each.label, lang).replace("³", "3") for each in lines + columns}


@formats
@pytest.mark.parametrize(
    ("line", "value", "rule"),
    [
        ("Абсолютная отметка", "", "nuclear.journal"),
        (f"Тип {DENSITY}", "", "nuclear.journal"),
        (f"Тип {DENSITY}", "МАК-80", "nuclear.range.density-gauge"),
        (f"Номер {DENSITY}", "", "nuclear.journal"),
        (f"Тип {MOISTURE}", "", "nuclear.journal"),
        (f"Тип {MOISTURE}", "УР-70", "nuclear.range.moisture-gauge"),
        (f"Номер {MOISTURE}", "", "nuclear.journal"),
        *(
            (f"Дата {what} {gauge}", value, rule)
            for gauge in (DENSITY, MOISTURE)
            for what, value, rule in [
                ("градуировки", "", "nuclear.journal"),
                ("градуировки", "06.08.2024", "nuclear.verification.calibrated"),
                ("поверки", "", "nuclear.journal"),
                ("поверки", "06.08.2024", "nuclear.verification"),
                ("поверки", "06.08.2023", "nuclear.verification"),
            ]
        ),
        ("Начат", "", "nuclear.journal"),
        ("Начат", "05.08.2025", "nuclear.dates"),
        ("Окончен", "04.08.2024", "nuclear.dates"),
        ("Окончен", "07.08.2025", "nuclear.verification"),
    ],
)
def test_a_fault_in_a_line_is_one_finding(tmp_path, format, line, value, rule):
    one_hole = COLUMNS | {"point": ("Точка", [1, 1, 1]), "depth": ("Глубина, м", [0.5, 1.0, 1.5])}
    assert raised(checked(tmp_path, journal(format, LINES | {line: value}, one_hole), set=PASSPORT)) == [rule]


@formats
@pytest.mark.parametrize(
    ("fault", "rules"),
    [
        ({}, []),
        ({"rho_d": 1.61}, []),  # rounding
        ({"depth": 0.3}, ["nuclear.depth"]),
        ({"density_count": 4000}, ["nuclear.curve.density"]),
        ({"density_count": 400}, ["nuclear.range.calibrated"]),
        ({"moisture_count": 1400}, ["nuclear.curve.moisture"]),
        ({"rho": 1.58}, ["nuclear.curve.density"]),
        ({"w_vol": 35.0}, ["nuclear.curve.moisture"]),
        ({"rho_d": 1.66}, ["nuclear.reported.rho_d"]),
        ({"w": 18.5}, ["nuclear.reported.w"]),
    ],
)
def test_a_fault_in_a_column_is_one_finding(tmp_path, format, fault, rules):
    assert raised(checked(tmp_path, journal(format, **fault) | calibration(), set=PASSPORT)) == rules


@formats
@pytest.mark.parametrize(
    ("fault", "rule"), [({"rho": 1.58}, "nuclear.reported.rho_d"), ({"w_vol": 35.0}, "nuclear.reported.both")]
)
def test_without_a_calibration_the_derived_columns_show_the_fault(tmp_path, format, fault, rule):
    assert raised(checked(tmp_path, journal(format, **fault))) == [rule]


@pytest.mark.parametrize("caption", ["№ скважины", "Скважина", "Пункт"])
def test_each_hole_of_one_table_is_a_point(tmp_path, caption):
    result = checked(tmp_path, journal("xlsx", columns=COLUMNS | {"point": (caption, [1, None, 2])}))
    assert column(result, "point", "nuclear_readings") == ["1", "1", "2"]
    assert findings(result) == []


def test_a_hole_beside_a_point_is_its_borehole(tmp_path):
    result = checked(tmp_path, journal("xlsx", columns={"borehole": ("№ скважины", [7, 7, 7])} | COLUMNS))
    assert column(result, "point", "nuclear") == ["1", "2"]
    assert column(result, "borehole", "nuclear") == ["7", "7"]


@pytest.mark.parametrize(
    ("field", "filled"),
    [("verified", [True, True]), ("density_verified", [True, False]), ("moisture_verified", [False, True])],
)
def test_only_a_date_without_an_instrument_stands_for_both(field, filled):
    point = {"point": ["1"], "measures": "both", "date": "2024-08-05", "verification_interval": 12}
    result = of_frames(nuclear=point | {field: "2024-03-11"})
    (row,) = result["tables"]["nuclear"]
    assert [bool(row[each]) for each in ("density_verified", "moisture_verified")] == filled
    open_checks = [each["rule"] for each in findings(result, status="undetermined")]
    assert ("nuclear.verification" in open_checks) != all(filled)


def test_a_moisture_gauge_is_not_read_on_another_gauges_curve(tmp_path):
    counts = {name: COLUMNS[name] for name in ("point", "depth", "density_count", "moisture_count")}
    for number, moisture in (("52", pytest.approx([25, 30, 22], abs=0.1)), ("53", [None] * 3)):
        files = journal("xlsx", LINES | {f"Номер {MOISTURE}": number}, counts) | calibration()
        assert column(checked(tmp_path, files), "w_vol", "nuclear_readings") == moisture


@pytest.mark.parametrize(("bound", "moisture", "is_said"), [(None, 21.5, True), (3.0, 18.5, False)])
def test_bound_water_is_taken_off_or_said_to_be_left(bound, moisture, is_said):
    result = of_frames(
        nuclear={"point": ["1"], "gauge": "7"},
        nuclear_readings={"point": ["1"], "depth": 1.0, "rho": 1.7, "moisture_count": 185, "bound_water": bound},
        nuclear_references={"reference": ["A", "B"], "gauge": "7", "purpose": "plot", "rho_d": 1.5, "w_vol": [10, 30]},
        nuclear_counts={"reference": ["A", "B"], "position": 1, "moisture_count": [100, 300]},
        nuclear_samples={"reference": ["A", "B"], "mass_dried": 50, "mass_heated": 49},
    )
    assert column(result, "w_vol", "nuclear_readings") == pytest.approx([moisture])
    assert ("вошла связанная вода" in said(result)) == is_said


@pytest.mark.parametrize(("scheme", "passed"), [("глубинная", 1), ("поверхностная", 0)])
def test_a_depth_is_a_position_only_in_the_depth_scheme(tmp_path, scheme, passed):
    plots = [["Номер участка", "Назначение", "Схема измерений", "Глубина скважины на участке, м"]]
    counts = [["Номер участка", "Глубина преобразователя, м", "Отсчёт плотномера"]]
    counts += [["У1", depth, 3900 + each] for depth in (0.5, 0.6, 0.7) for each in range(10)]
    book = xlsx({"Участки": [*plots, ["У1", "участок", scheme, 1.2]], "Отсчёты": counts})
    rules = {each["rule"]: each for each in checked(tmp_path, {"plots.xlsx": book})["rules"]}
    assert (rules["nuclear.plot.readings"]["passed"], rules["nuclear.plot.readings"]["failed"]) == (passed, 0)


def test_formula_5_takes_the_water_content_by_mass():
    result = of_frames(
        nuclear_references={"reference": ["M"], "purpose": "measure", "rho": 1.25},
        nuclear_samples={"reference": "M", "w": [90, 110]},
    )
    assert column(result, "V_mean_moisture", "nuclear_references") == pytest.approx([0.1])
