"""One table gives the same result in every format and shape."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from making import LAB, LAB_HEADER, LAB_NAMES, WRITERS, checked, column, delimited, docx, errors, findings, xlsx

from grunt_rules import InputError

FIELDS = ("sample", "borehole", "depth", "w", "wL", "wP", "name")


def upright(rows):
    return [LAB_HEADER, *rows]


def turned(rows):
    return [list(each) for each in zip(LAB_HEADER, *rows, strict=True)]


def protocols(rows):
    return [
        line
        for row in rows
        for line in (["Протокол", ""], *([f"{a}:", b] for a, b in zip(LAB_HEADER, row, strict=True)))
    ]


def in_two_columns(rows):
    return [[f"{LAB_HEADER[at]}:", row[at], f"{LAB_HEADER[at + 3]} =", row[at + 3]] for row in rows for at in range(3)]


def under_lines(rows):
    pages = (
        [*([f"{a}:", b, ""] for a, b in zip(LAB_HEADER[:3], row, strict=False)), LAB_HEADER[3:], row[3:]]
        for row in rows
    )
    return [line for page in pages for line in page]


def continued(rows):
    return [LAB_HEADER, rows[0], ["Продолжение таблицы 1", *[""] * 5], [1, 2, 3, 4, 5, 6], *rows[1:]]


def broken_header(rows):
    return [
        ["Лабора-", "Сква-", "Глубина", "Влаж-", "Граница", "Граница"],
        ["торный номер", "жина", "отбора, м", "ность, %", "текучести, %", "раскатывания, %"],
        *rows,
    ]


SHAPES = [upright, turned, protocols, in_two_columns, under_lines, continued, broken_header]
tenths = st.integers(0, 9).map(lambda each: each / 10 + 0.05)
samples = st.lists(st.tuples(st.integers(15, 30), st.integers(31, 50), tenths), min_size=2, max_size=4).map(
    lambda drawn: [
        [101 + at, "BH-007", at + 1.5, round(w + part, 2), round(limit + part, 2), 19.1]
        for at, (w, limit, part) in enumerate(drawn)
    ]
)


def table(result):
    return [[row[name] for name in FIELDS] for row in result["tables"]["samples"]], result["verdict"]


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize("shape", SHAPES)
@settings(max_examples=2)
@given(rows=samples)
def test_every_format_and_shape_gives_the_same_result(tmp_path, rows, shape, format):
    plain = checked(tmp_path / "plain", {"a.csv": delimited(upright(rows))})
    assert column(plain, "borehole") == ["BH-007"] * len(rows)
    assert table(checked(tmp_path / "other", {f"a.{format}": WRITERS[format](shape(rows))})) == table(plain)


def test_a_finding_in_a_turned_table_points_at_its_cell(tmp_path):
    result = checked(
        tmp_path, {"a.xlsx": xlsx(turned([LAB[1], [102, "С-1", 2.5, "abc", 22.6, 17.3], [103, "С-1", 3, 20, 15, 19]]))}
    )
    places = {each["rule"]: [f"{at['column']}{at['row']}" for at in each["locations"]] for each in findings(result)}
    assert (places["input.cell"], places["lab.limits-order"]) == (["C4"], ["D5", "D6"])


@pytest.mark.parametrize(
    "rows",
    [
        [["Температура воздуха, °C:", 21], ["Влажность, %:", 55.5], ["Давление, кПа:", 101.2]],
        [["Лабораторный номер:", ""], ["Глубина, м:", ""], ["W, % =", 0], ["ρ, г/см3 =", 0]],
        [
            ["Показатель", "Сосна", "Дуб"],
            ["Плотность, кг/м3", 520, 700],
            ["Влажность, %", 12, 14],
            ["Температура", 20, 21],
        ],
    ],
)
def test_lines_that_are_no_sample(tmp_path, rows):
    with pytest.raises(InputError):
        checked(tmp_path, {"a.xlsx": xlsx(rows)})


def protocol(water):
    return ["Протокол", "Лабораторный номер: 101", "Скважина: С-1", f"Влажность, %: {water}", "Плотность, г/см3: 1,97"]


def test_a_sample_in_a_protocol_and_in_the_summary_is_one(tmp_path):
    result = checked(tmp_path, {"a.docx": docx(LAB, *protocol("24,3"))})
    assert (column(result, "name"), column(result, "rho")) == (LAB_NAMES, [1.97, None, None])


def test_a_protocol_that_disagrees_with_the_summary_is_told(tmp_path):
    result = checked(tmp_path, {"a.docx": docx(LAB, *protocol("27,3"), "Глубина, м: 1,5")})
    assert [each["rule"] for each in findings(result, "cross")] == ["cross.same-sample.w"]


def test_protocols_side_by_side(tmp_path):
    rows = [[*a, "", *b] for a, b in zip(protocols(LAB[1:2]), protocols(LAB[2:3]), strict=True)]
    assert column(checked(tmp_path, {"a.xlsx": xlsx(rows)}), "name") == LAB_NAMES[:2]


def test_parallel_determinations_in_rows(tmp_path):
    rows = [["Лаб. №", "Глубина, м", "Влажность, %"], [1, 1.5, 20.4], ["", "", 20.8], [2, 2.5, 18.1], ["", "", 26.3]]
    result = checked(tmp_path, {"a.csv": delimited(rows)})
    assert (column(result, "w"), [each["rows"] for each in findings(result, "lab.parallel")]) == ([20.6, 22.2], [[1]])


def test_a_column_that_says_which_water_content_a_row_is(tmp_path):
    kinds = [("природная", 24.3), ("на границе текучести", 35.2), ("на границе раскатывания", 19.1)]
    rows = [["Лаб. №", "Глубина, м", "Вид", "Влажность, %"]]
    rows += [[*(([number, 1.5]) if not at else ["", ""]), *kind] for number in (1, 2) for at, kind in enumerate(kinds)]
    assert column(checked(tmp_path, {"a.csv": delimited(rows)}), "name") == LAB_NAMES[:1] * 2


GRAINS = ["Лаб. №", ">2", "2-0,5", "0,5-0,25", "0,25-0,1", "<0,1"]


def test_grams_above_per_cent(tmp_path):
    rows = [GRAINS, [1, 2, 8, 10, 25, 5], ["", 4, 16, 20, 50, 10], [2, 1, 4, 5, 12.5, 2.5], ["", 4, 16, 20, 50, 10]]
    result = checked(tmp_path, {"a.csv": delimited(rows)})
    assert (column(result, "over_0_25"), errors(result)) == ([40, 40], [])


def test_the_name_belongs_to_the_first_state(tmp_path):
    rows = [
        ["Проба", "Грунт", "W", "WL", "WP", "Число циклов"],
        *([7, "Суглинок полутвердый", 21 + n, 33, 19, n] for n in (0, 9)),
    ]
    result = checked(tmp_path, {"a.csv": delimited(rows)})
    assert (column(result, "w"), errors(result)) == ([21], [])


def test_a_repeated_number_with_no_reason_is_still_a_finding(tmp_path):
    assert findings(checked(tmp_path, {"a.csv": delimited([*LAB, [101, *LAB[2][1:]]])}), "lab.duplicate-id")


@pytest.mark.parametrize(
    ("values", "said"), [([4, 16, 20, 50], "частные"), ([4, 20, 40, 90], "полные"), ([96, 80, 60, 10], "проходы")]
)
def test_single_sieves(tmp_path, values, said):
    rows = [["Лаб. №", "Остатки на ситах, %", "", "", ""], ["", 2, 0.5, 0.25, 0.1], [1, *values]]
    result = checked(tmp_path, {"a.csv": delimited(rows)})
    assert [column(result, name) for name in ("over_2", "over_0_25", "over_0_1")] == [[4], [40], [90]]
    assert (errors(result), any(said in each["message"] for each in result["assumptions"])) == ([], True)


def test_falling_loads_are_no_sieves(tmp_path):
    rows = [[*LAB[0], "Осадка при нагрузке", "", "", ""], [*[""] * 6, 0.4, 0.3, 0.2, 0.1], [*LAB[1], 4, 3, 2, 1]]
    assert column(checked(tmp_path, {"a.csv": delimited(rows)}), "over_0_25") == [None]


def readings(result):
    return [(row["point"], row["depth"], row["qc"]) for row in result["tables"]["cpt_readings"]]


def test_soundings_under_one_column_of_depths(tmp_path):
    rows = [
        ["Глубина, м", "ТСЗ-1", "", "ТСЗ-2", ""],
        ["", *["qc, МПа", "fs, кПа"] * 2],
        [0.1, 2.1, 20, 3.1, 30],
        [0.2, 2.2, 21, "", ""],
    ]
    assert readings(checked(tmp_path, {"a.csv": delimited(rows)})) == [
        ("1", 0.1, 2.1),
        ("1", 0.2, 2.2),
        ("2", 0.1, 3.1),
    ]


def test_a_second_sounding_with_no_name_is_unread(tmp_path):
    result = checked(
        tmp_path, {"a.csv": delimited([["Глубина, м", *["qc, МПа", "fs, кПа"] * 2], [0.1, 2.1, 20, 3.1, 30]])}
    )
    assert (len(readings(result)), len(findings(result, "input.unread", "undetermined"))) == (1, 1)


def test_one_sounding_wrapped_into_blocks(tmp_path):
    rows = [["Точка №", 5], [], ["Глубина, м", "qc, МПа"] * 2, [0.1, 2.1, 0.3, 2.3], [0.2, 2.2, 0.4, 2.4]]
    assert readings(checked(tmp_path, {"a.xlsx": xlsx(rows)})) == [("5", n / 10, 2 + n / 10) for n in range(1, 5)]


def test_a_sounding_with_its_layers_in_the_same_table(tmp_path):
    rows = [["Точка зондирования №", 5], [], ["ИГЭ", "Глубина подошвы, м", "Глубина, м", "qc, МПа"]]
    rows += [[*({2: [1, 0.2], 12: [2, 1.2]}.get(n, ["", ""])), n / 10, 2 + n / 10] for n in range(1, 13)]
    result = checked(tmp_path, {"a.xlsx": xlsx(rows)})
    assert [(row["borehole"], row["top"], row["bottom"]) for row in result["tables"]["layers"]] == [
        ("5", 0, 0.2),
        ("5", 0.2, 1.2),
    ]
    assert (len(readings(result)), findings(result, "input", "undetermined")) == (12, [])


@pytest.mark.parametrize("line", ["Колонка скв. № 2", "Скважина 2", "Скважина № 2. Абсолютная отметка 120,0 м"])
def test_a_log_whose_borehole_is_named_above_it(tmp_path, line):
    log = [["ИГЭ", "Глубина подошвы, м", "Описание грунта"], [1, 3.0, "Суглинок"], [2, 7.5, "Песок"]]
    result = checked(tmp_path, {"a.docx": docx(line, "Глубина скважины: 7,5 м", log)})
    assert [(row["borehole"], row["top"]) for row in result["tables"]["layers"]] == [("2", 0), ("2", 3)]


def test_a_table_with_a_caption_of_its_own_does_not_continue_the_one_before(tmp_path):
    other = [["Пр", "В", 3, 5, 10, 24], ["а", "б", 1, 2, 3, 4]]
    result = checked(tmp_path, {"a.docx": docx(LAB, "Таблица 2 – Другое", other)})
    assert len(result["tables"]["samples"]) == len(LAB) - 1
