import pytest
from making import WRITERS, checked, column, docx, findings, xlsx

from grunt_rules.text.errors import InputError

SOILS = ["Почвенно-растительный слой", "Суглинок бурый, тугопластичный", "Песок мелкий, серый"]
HEADER = ["Геол. индекс", "№ ИГЭ", "Глубина подошвы, м", "Мощность, м", "Абс. отм. подошвы, м", "Описание грунта"]
FIRST = [
    ["pdQIV", "", 0.3, 0.3, 99.7, SOILS[0]],
    ["dQIII", 1, 4.1, 3.8, 95.9, SOILS[1]],
    ["aQIII", 2, 9, 4.9, 91, SOILS[2]],
]
SECOND = [
    ["pdQIV", "", 0.4, 0.4, 101.1, SOILS[0]],
    ["dQIII", 1, 3.5, 3.1, 98, SOILS[1]],
    ["aQIII", 2, 8, 4.5, 93.5, SOILS[2]],
]
LINES = [
    ["Скважина № 1", "Абсолютная отметка устья: 100,00 м", "Глубина скважины: 9,0 м"],
    ["Скважина № 2", "Абсолютная отметка устья: 101,50 м", "Глубина скважины: 8,0 м"],
]
ABOVE = [[[line] for line in lines] for lines in LINES]
FORMATS = ["xlsx", "docx", "pdf"]


def is_both_logs(result):
    assert column(result, "borehole", "layers") == [*"111222"]
    assert column(result, "top", "layers") == [0, 0.3, 4.1, 0, 0.4, 3.5]
    assert column(result, "bottom", "layers") == [0.3, 4.1, 9, 0.4, 3.5, 8]
    assert column(result, "description", "layers") == SOILS * 2
    assert column(result, "elevation", "boreholes") == [100, 101.5]
    assert [each["message"] for each in result["findings"]] == []
    return {each["table"] for each in result["read"]} == {"layers", "boreholes"}


SHEETS = {
    "stacked": [*ABOVE[0], HEADER, *FIRST, [], *ABOVE[1], HEADER, *SECOND],
    "side by side": [
        [*left, *[""] * (7 - len(left)), *right]
        for left, right in zip([*ABOVE[0], HEADER, *FIRST], [*ABOVE[1], HEADER, *SECOND], strict=True)
    ],
    "labels beside values": [
        *[["Скважина №", "", 1], ["Отметка устья, м", "", 100], HEADER, *FIRST],
        *[["Скважина №", "", 2], ["Отметка устья, м", "", 101.5], HEADER, *SECOND],
    ],
    "captions under one header": [
        *[HEADER, ["Скважина 1, абс. отметка устья 100,00 м, глубина 9,0 м"], *FIRST],
        *[["Скважина 2, абс. отметка устья 101,50 м, глубина 8,0 м"], *SECOND],
    ],
    "flat": [
        [
            "Скважина",
            "Отметка устья, м",
            "Глубина скважины, м",
            *HEADER,
            "Глубина отбора проб, м",
            "Появление воды, м",
            "Установившийся уровень, м",
        ],
        [1, 100, 9, *FIRST[0]],
        ["", "", "", *FIRST[1], 1.5, "", "3,6 (12.05.2025)"],
        [*[""] * 9, 2.5],
        ["", "", "", *FIRST[2], "5,0–5,2", 4.1],
        [2, 101.5, 8, *SECOND[0], "", "нет", "нет"],
        *(["", "", "", *row] for row in SECOND[1:]),
    ],
    "intervals": [
        ["Скважина", "Абс. отметка, м", "Интервал глубин, м", "Описание пород"],
        *([1, 100, span, soil] for span, soil in zip(["0,0–0,3", "0,3–4,1", "4,1–9,0"], SOILS, strict=True)),
        *([2, 101.5, span, soil] for span, soil in zip(["0-0,4", "0,4 - 3,5", "от 3,5 до 8"], SOILS, strict=True)),
    ],
    "from-to in one column": [
        *[*ABOVE[0], ["Глубина, м (от–до)", "Описание грунта"]],
        *zip(["0,0–0,3", "0,3–4,1", "4,1–9,0"], SOILS, strict=True),
        *[*ABOVE[1], ["Глубина, м (от–до)", "Описание грунта"]],
        *zip(["0,0–0,4", "0,4–3,5", "3,5–8,0"], SOILS, strict=True),
    ],
    "a description over two rows": [
        *[*ABOVE[0], HEADER, FIRST[0], [*FIRST[1][:5], "Суглинок бурый,"], [*[""] * 5, "тугопластичный"], FIRST[2]],
        *[*ABOVE[1], HEADER, *SECOND],
    ],
}


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("layout", SHEETS)
def test_logs_as_firms_print_them(tmp_path, layout, suffix):
    assert is_both_logs(checked(tmp_path, {f"a.{suffix}": WRITERS[suffix](SHEETS[layout])}))


def test_water_levels_in_a_flat_table_are_the_boreholes(tmp_path):
    result = checked(tmp_path, {"a.xlsx": xlsx(SHEETS["flat"])})
    assert column(result, "water_depth", "boreholes") == [3.6, None]
    assert column(result, "water_struck", "boreholes") == [4.1, None]


def test_from_and_to_under_one_caption(tmp_path):
    header = [["№ слоя", "Глубина залегания слоя, м", "", "Описание грунта"], ["", "от", "до"]]
    rows = [*ABOVE[0], *header, [1, 0, 0.3, SOILS[0]], [2, 0.3, 4.1, SOILS[1]], [3, 4.3, 9, SOILS[2]]]
    result = checked(tmp_path, {"a.xlsx": xlsx(rows, ["B4:C4"])})
    assert [each["rule"] for each in result["findings"]] == ["layers.arithmetic.contact"]


def test_a_log_a_sheet_named_by_its_tab_and_continued_on_the_next(tmp_path):
    sheets = {
        "Скв. 1": [ABOVE[0][1], HEADER, *FIRST[:2]],
        "Лист2": [HEADER, FIRST[2]],
        "Скв. 2": [ABOVE[1][1], HEADER, *SECOND],
    }
    assert is_both_logs(checked(tmp_path, {"a.xlsx": xlsx(sheets)}))


def test_a_level_written_under_a_log_is_not_the_next_ones(tmp_path):
    parts = [*LINES[0], [HEADER, *FIRST[:2]], "Скважина № 1 (продолжение)", [HEADER, FIRST[2]]]
    parts += ["Установившийся уровень воды: 3,6 м", *LINES[1], "Появление воды: не встречена", [HEADER, *SECOND]]
    result = checked(tmp_path, {"a.docx": docx(*parts)})
    assert is_both_logs(result)
    assert column(result, "water_depth", "boreholes") == [3.6, None]


def test_a_nameless_log_from_the_surface_continues_nothing(tmp_path):
    deep = [["aQIII", 2, 10, 10, 90, SOILS[2]], ["aQIII", 1, 12, 2, 88, SOILS[1]]]
    result = checked(tmp_path, {"a.xlsx": xlsx({"Скв. 1": [HEADER, *FIRST], "Лист2": [HEADER, *deep]})})
    assert column(result, "borehole", "layers") == [*"111", None, None]


@pytest.mark.parametrize(("collar", "count"), [(100.04, 0), (100, 0), (110, 1)])
def test_a_catalogue_that_disagrees_is_said_once(tmp_path, collar, count):
    catalogue = [["Скважина", "Отметка устья, м", "Глубина скважины, м"], [1, collar, 9], [2, 101.5, 8], [3, 99, 7]]
    result = checked(tmp_path, {"a.xlsx": xlsx({"Каталог выработок": catalogue, "Колонки": SHEETS["stacked"]})})
    assert column(result, "borehole", "boreholes") == [*"123"]
    assert len(findings(result)) == len(result["findings"]) == count


NOT_LOGS = {
    "pavement": [
        ["Глубина кровли, м", "Глубина подошвы, м", "Толщина слоя, м", "Описание", "ИГЭ"],
        *[[0, 0.12, 0.12, "Асфальтобетон", "-"], [0.12, 0.4, 0.28, "Щебень", "-"], [0.4, 0.7, 0.3, "Песок", 1]],
    ],
    "pavement by its title": [
        *[["Конструкция дорожной одежды"], ["Скважина", "Глубина подошвы, м", "Толщина слоя, м", "Описание"]],
        *[[1, 0.12, 0.12, "Покрытие"], [1, 0.4, 0.28, "Щебень"]],
    ],
    "wall": [
        ["Интервал, м", "Толщина слоя, м", "Описание"],
        ["0–0,02", 0.02, "Штукатурка"],
        ["0,02–0,4", 0.38, "Кирпич"],
    ],
    "sampling": [
        ["Скважина", "Интервал, м", "Грунт"],
        [1, "1,0–1,2", "Суглинок"],
        [1, "2,0–2,2", "Суглинок"],
        [2, "1,5–1,7", "Песок"],
    ],
    "sample depths": [["Скважина", "Глубина, м", "Грунт"], [1, 1.2, "Суглинок"], [1, 2.2, "Суглинок"]],
    "ranges over a site": [
        ["ИГЭ", "Глубина подошвы, м", "Мощность, м"],
        [1, "3,8–4,4", "3,5–4,0"],
        [2, "7,6–8,2", "3,7–4,2"],
    ],
}


@pytest.mark.parametrize("name", NOT_LOGS)
def test_what_is_not_a_log(tmp_path, name):
    with pytest.raises(InputError):
        checked(tmp_path, {"a.xlsx": xlsx(NOT_LOGS[name])})


def test_samples_taken_end_to_end_are_not_a_log(tmp_path):
    rows = [
        ["Скважина", "Глубина, м", "Описание грунта", "Влажность W, %"],
        [1, "0–1", "Глина", 24.1],
        [1, "1–2", "Глина", 22.5],
    ]
    assert set(checked(tmp_path, {"a.xlsx": xlsx(rows)})["tables"]) == {"samples"}


def test_a_log_drawn_to_scale_has_its_numbers_at_the_foot_of_each_layer(tmp_path):
    rows = [*ABOVE[0], HEADER]
    for age, element, *numbers, soil in FIRST:
        rows += [[age, element, "", "", "", soil], [], ["", "", *numbers]]
    result = checked(tmp_path, {"a.xlsx": xlsx(rows)})
    assert (column(result, "description", "layers"), result["findings"]) == (SOILS, [])
