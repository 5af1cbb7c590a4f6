import pytest
from making import checked, findings, of_frames

LOAM = {"Ip": 14.0, "IL": 0.38, "e": 0.72, "Sr": 0.92}
FINE_SAND = {"over_2": 0.0, "over_0_5": 5.0, "over_0_25": 30.0, "over_0_1": 85.0}


def samples(count=1, **values):
    columns = {name: value if isinstance(value, list) else [value] * count for name, value in values.items()}
    return {"sample": list(range(1, count + 1)), "element": ["1"] * count} | columns


def tabulated(**values):
    row = of_frames(samples=samples(**values))["tables"]["element_summary"][0]
    return tuple(row[name] and round(row[name], 2) for name in ("c_typical", "phi_typical", "E_typical"))


def with_table(folder, header, *rows, **options):
    lines = ["Нормативные и расчетные значения характеристик грунтов", f"№ ИГЭ;Наименование грунта;{header}", *rows]
    return checked(folder, {"table.csv": "\n".join(lines)}, **options)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (LOAM, (24.5, 21.3, 18.5)),
        (LOAM | {"age": "aQIII"}, (24.5, 21.3, 15.5)),
        (LOAM | {"age": "lgQII"}, (24.5, 21.3, 18.5)),
        (LOAM | {"origin": "озерно-аллювиальные отложения"}, (24.5, 21.3, 15.5)),
        (LOAM | {"origin": "водно-ледниковый"}, (24.5, 21.3, 18.5)),
        (LOAM | {"origin": "морской"}, (24.5, 21.3, None)),
        (LOAM | {"e": 0.5, "age": "gQII"}, (36.5, 23.5, 45)),
        (LOAM | {"e": 0.95}, (15, 17, 8)),
        (LOAM | {"IL": 0.25, "e": 0.65}, (31, 24, 27)),
        (LOAM | {"Ip": 25.0, "e": 1.3, "age": "J3ox"}, (None, None, 14)),
        (FINE_SAND | {"e": 0.6}, (3, 34, 33)),
        (FINE_SAND | {"e": 0.7}, (None, 30, 23)),
    ],
)
def test_annex_values_are_read_between_columns(values, expected):
    assert tabulated(**values) == expected


@pytest.mark.parametrize(
    "change",
    [
        {"e": 0.96},
        {"IL": -0.1},
        {"IL": 0.8},
        {"Sr": 0.79},
        {"Iom": 0.06},
        {"age": "K2"},
        {"age": "неогеновый"},
        {"age": "tQIV"},
        {"kind": "лессовый"},
    ],
)
def test_outside_the_annex_there_is_no_yardstick(change):
    assert tabulated(**LOAM | change) == (None, None, None)
    result = of_frames(samples=samples(**LOAM | change, c=200.0))
    assert not findings(result, "sp22") and not findings(result, "sp22", "undetermined")


def test_three_high_values_are_one_note():
    (note,) = findings(of_frames(samples=samples(**LOAM, c=70.0, phi=33.0, E=60.0)), "sp22.typical")
    assert all(f"{symbol} к табличному" in note["message"] for symbol in "cφE")


@pytest.mark.parametrize(("count", "expected"), [(5, 0), (6, 1), (9, 1), (10, 0)])
def test_too_few_determinations_are_said_once(count, expected):
    assert len(findings(of_frames(samples=samples(count, **LOAM, E=15.0)), "sp22.count")) == expected


@pytest.mark.parametrize(
    ("name", "Ip", "IL", "edition", "is_wrong"),
    [
        ("Суглинок тугопластичный с прослоями песка", "14,2", "0,38", "82", False),
        ("Суглинок твердый", "14,2", "0,38", "82", True),
        ("Глина тугопластичная", "14,2", "0,38", "82", True),
        ("Глина тугопластичная", "17,0", "0,38", "82", False),
        ("Суглинок тугопластичный", "14,2", "0,25", "82", False),
        ("Суглинок тугопластичный", "14,2", "0,24", "82", True),
        ("Суглинок туго-мягкопластичный", "14,2", "0,58", "82", False),
        ("Суглинок от твердого до тугопластичного", "14,2", "0,12", "82", False),
        ("Насыпной грунт: песок, суглинок твердый", "14,2", "0,38", "82", False),
        ("Гравийный грунт с суглинистым заполнителем", "14,2", "0,38", "82", False),
        ("Суглинок легкий", "14,2", "0,38", "82", False),
        ("Суглинок легкий", "14,2", "0,38", "2020", True),
    ],
)
def test_a_name_is_held_against_the_editions_classes(tmp_path, name, Ip, IL, edition, is_wrong):
    header = "Число пластичности Ip, %;Показатель текучести IL;Модуль деформации E, МПа"
    result = with_table(tmp_path, header, f"1;{name};{Ip};{IL};15", edition=edition)
    assert result["tables"]["element_summary"][0]["claimed_name"] == name
    assert [name in each["message"] for each in findings(result, "element.name")] == [True] * is_wrong
    assert not findings(result, "element.name", "undetermined")


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("Суглинок;25;24;23;21;20;19", 0),
        ("Суглинок;25;24;;21;20;", 1),
        ("Песок мелкий;0;;;32;31;30", 0),
        ("Насыпной грунт;25;;;21;;", 0),
        ("Почвенно-растительный слой;25;;;21;;", 0),
        ("Торф;25;;;21;;", 0),
        ("Известняк;25;;;21;;", 0),
        ("Суглинок с дресвой известняка;25;;;21;;", 1),
    ],
)
def test_design_values_are_asked_of_soil_that_bears_a_footing(tmp_path, row, expected):
    result = with_table(tmp_path, "cn, кПа;cII, кПа;cI, кПа;φn, град;φII, град;φI, град", f"1;{row}")
    assert result["tables"]["elements"]
    assert len(findings(result, "sp22.design-values")) == expected


def test_the_states_of_one_element_are_not_elements(tmp_path):
    def elements(header):
        rows = [f"{header};ρ, г/см3;Коэффициент пористости e;Модуль деформации E, МПа", "природный;1,86;0,78;14,2"]
        return checked(tmp_path, {"a.csv": "\n".join([*rows, "замоченный;1,89;0,86;10,7"]), "b.csv": "sample,w\n1,20"})

    assert elements("ИГЭ")["tables"].get("elements")
    assert not elements("ИГЭ - 1а")["tables"].get("elements")


def test_soft_samples_of_an_element_are_one_finding():
    result = of_frames(samples=samples(7, Ip=12.0, IL=[0.31, 0.35, 0.41, 0.33, 0.38, 0.85, 0.93]))
    (finding,) = findings(result, "stats.soft-layer")
    assert finding["rows"] == [5, 6]


def test_samples_not_tested_for_organic_matter_do_not_make_an_element_mineral():
    untested = samples(5, Ip=12.0, IL=0.31, Iom=[0.2, 0.22, None, None, None])
    assert not findings(of_frames(samples=untested), "stats.soft-layer")
    assert findings(of_frames(samples=untested | {"claimed_name": ["суглинок"] * 5}), "stats.soft-layer")


@pytest.mark.parametrize(
    ("point", "readings", "expected"),
    [
        ({}, {}, [1.5, 7]),
        ({"elevation": [99.0]}, {}, [1, 16 / 3]),
        ({"working_distance": [30.0]}, {}, [None, None]),
        ({"working_distance": [30.0]}, {"element": ["1", "1", "1", "2"]}, [3, 8]),
    ],
)
def test_soundings_are_averaged_within_an_element(point, readings, expected):
    result = of_frames(
        boreholes={"borehole": ["1"], "elevation": [100.0], "final_depth": [8.0]},
        layers={"borehole": ["1", "1"], "bottom": [2.0, 8.0], "element": ["1", "2"]},
        cpt={"point": ["P"], "borehole": ["1"], "working_distance": [3.0]} | point,
        cpt_readings={"point": ["P"] * 4, "depth": [1.0, 2.0, 3.0, 4.0], "qc": [1.0, 2.0, 6.0, 8.0]} | readings,
    )
    assert [row["qc_mean"] for row in result["tables"]["element_summary"]] == pytest.approx(expected)
