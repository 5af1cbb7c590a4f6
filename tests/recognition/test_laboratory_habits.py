"""How laboratories head and fill their sheets, and what must not be taken for it."""

import pytest
from making import LAB, LAB_HEADER, LAB_NAMES, LAB_ROWS, WRITERS, checked, column, findings, of_frames, xlsx

in_every_format = pytest.mark.parametrize("kind", WRITERS)


def read(folder, rows, kind="xlsx"):
    return checked(folder, {f"lab.{kind}": WRITERS[kind](rows)})


def with_column(header, values):
    return [[*row, each] for row, each in zip(LAB, [header, *values], strict=True)]


def last_field(result):
    (table,) = result["read"]
    return next(each["field"] for each in table["columns"] if each["column"] == "G")


def is_read_whole(result):
    return column(result, "name") == LAB_NAMES and not findings(result, "input") + findings(
        result, "input", "undetermined"
    )


@pytest.mark.parametrize(
    ("header", "value", "field"),
    [
        ("Плотн. грунта, т/м3", 1.95, "rho"),
        ("Плотн. в плотн. сост., г/см3", 1.95, None),
        ("Плотность плотн., г/см3", 1.95, None),
        ("Плотн. макс., г/см3", 1.95, None),
        ("Плотность сух. гр.", 1.55, "rho_d"),
        ("Плотность, гр.", 1.95, None),
        ("П.п.п., %", 8.5, None),
        ("Удельный вес, кН/м3", 19.1, "gamma"),
        ("Удельный вес, г/см3", 2.71, "rho_s"),
        ("Удельный вес, т/м3", 1.95, None),
        ("Удельный вес", 2.71, None),
        ("Удельный вес воды, кН/м3", 9.8, None),
        ("Плотность мерзлого грунта, г/см3", 1.75, "rho"),
        ("Плотность сухого мерзлого грунта, г/см3", 1.25, "rho_d"),
        ("Индекс пластичности, %", 16.1, "Ip"),
        ("Коэффициент влажности", 0.85, "Sr"),
        ("Временное сопротивление одноосному сжатию в сухом состоянии, МПа", 40.5, "Rc_dry"),
        ("Временное сопротивление растяжению, МПа", 4.5, None),
        ("Результат", 4.5, None),
        ("ρf", 1.75, "rho"),
        ("ρdf", 1.25, "rho_d"),
        ("ef", 1.15, "e"),
        ("Ef", 18.5, None),
        ("Содержание орг. в-ва, %", 4.5, "Iom"),
    ],
)
def test_a_header_and_its_values_name_the_field(tmp_path, header, value, field):
    result = read(tmp_path, with_column(header, [value] * 3))
    assert last_field(result) == field
    assert column(result, "name")[1].startswith("супесь")


@pytest.mark.parametrize(
    ("group", "own", "field"),
    [("Физические свойства", "Плотн. грунта", "rho"), ("Плотность", "Плотн.", None), ("Кф", "плотн.", None)],
)
def test_a_clipped_word_under_a_group(tmp_path, group, own, field):
    rows = [[*LAB_HEADER, group], [*[None] * 6, own, "рыхл."], *([*row, 1.95, 1.45] for row in LAB_ROWS)]
    assert last_field(checked(tmp_path, {"lab.xlsx": xlsx(rows, ["G1:H1"])})) == field


def test_initials_do_not_begin_another_table(tmp_path):
    more = [["П.п.п., %", "Плотность, г/см3"], [3.5, 1.95], [2.5, 2.05], [4.5, 1.9]]
    result = read(tmp_path, [a + b for a, b in zip(LAB, more, strict=True)])
    assert column(result, "rho") == [1.95, 2.05, 1.9]
    assert "П.п.п." in findings(result, "input.unread", "undetermined")[0]["message"]


@pytest.mark.parametrize(("value", "wanted"), [(2.71, 2.71), (1.95, None)])
def test_a_protocol_s_specific_weight_is_of_particles_only_if_it_could_be(tmp_path, value, wanted):
    lines = [[f"{a}:", b] for a, b in zip(LAB_HEADER, LAB_ROWS[0], strict=True)]
    assert column(read(tmp_path, [*lines, ["Удельный вес, г/см3:", value]]), "rho_s") == [wanted]


def test_an_element_s_unit_weight_in_tonnes_is_not_of_particles(tmp_path):
    rows = [
        ["Нормативные значения характеристик грунтов"],
        ["ИГЭ", "Влажность, %", "Коэффициент пористости", "Удельный вес, т/м3"],
        ["1", 24.3, 0.71, 1.95],
        ["2", 18.2, 0.62, 2.01],
    ]
    (table,) = read(tmp_path, rows)["read"]
    assert "rho_s" not in [each["field"] for each in table["columns"]]


@in_every_format
@pytest.mark.parametrize(
    "form",
    ["I 2 3 4 5 6", "(1) (2) (3) (4) (5) (6)", "1. 2. З. 4. 5. 6.", "I II III IV V VI", "А Б В 1 2 3", "1 2 3 4 4а 5"],
)
def test_column_numbers_are_no_sample_however_they_are_typed(tmp_path, kind, form):
    assert is_read_whole(read(tmp_path, [LAB_HEADER, form.split(), *LAB_ROWS], kind))


@in_every_format
@pytest.mark.parametrize("is_turned", [False, True])
@pytest.mark.parametrize("place", [1, 4])
def test_a_row_of_methods_is_no_sample(tmp_path, kind, is_turned, place):
    methods = ["Методика", "", "", "ГОСТ 5180-2015, п. 5", "ГОСТ 5180", "ASTM D4318"]
    rows = [*LAB[:place], methods, *LAB[place:]]
    assert is_read_whole(read(tmp_path, [*map(list, zip(*rows, strict=True))] if is_turned else rows, kind))


def test_a_first_sample_with_small_whole_numbers_is_a_sample(tmp_path):
    assert column(read(tmp_path, [LAB_HEADER, ["А", "1", 2, 24, 35, 19], *LAB_ROWS]), "sample")[0] == "А"


@pytest.mark.parametrize("place", [1, 4])
def test_a_row_of_tolerances_is_no_sample(tmp_path, place):
    assert is_read_whole(read(tmp_path, [*LAB[:place], ["Погрешность, ±", "", "", 0.2, 2, 2], *LAB[place:]]))


def test_a_result_is_read_and_the_tolerance_beside_it_is_not(tmp_path):
    header = [[*LAB_HEADER[:3], "Влажность, %", None, *LAB_HEADER[4:]], [None] * 3 + ["погрешность", "результат"]]
    rows = [[*row[:3], 0.6, *row[3:]] for row in LAB_ROWS]
    assert is_read_whole(checked(tmp_path, {"lab.xlsx": xlsx(header + rows, ["D1:E1"])}))


def test_a_sample_with_a_standard_in_place_of_one_value_is_still_reported(tmp_path):
    result = read(tmp_path, [*LAB, [104, "С-2", 4.5, "ГОСТ 5180", "ГОСТ 5180", 20.1]])
    assert len(column(result, "sample")) == 4
    assert findings(result, "input.cell")


@in_every_format
@pytest.mark.parametrize("form", ["{} ± 0,6", "({}±2) %", "{} +/- 0.6"])
def test_a_result_with_its_uncertainty_is_the_result(tmp_path, kind, form):
    rows = [[*row[:3], *map(form.format, row[3:])] for row in LAB_ROWS]
    assert is_read_whole(read(tmp_path, [LAB_HEADER, *rows], kind))


@pytest.mark.parametrize("cell", ["± 0,6", "24,3 ±", "24,3 ± 0,6 ± 1"])
def test_an_uncertainty_is_no_result(tmp_path, cell):
    result = read(tmp_path, [*LAB, [104, "С-2", 4.5, cell, 35.1, 20.1]])
    assert column(result, "w")[-1] is None
    assert findings(result, "input.cell")


@pytest.mark.parametrize("mark", ["Лист 2", "Стр. 2 из 3", "Продолжение таблицы 1", "Приложение 3"])
def test_a_page_s_number_is_no_part_of_the_header(tmp_path, mark):
    header = [*LAB_HEADER[:3], "Влажность, %", *LAB_HEADER[4:]]
    result = read(tmp_path, [["", "", "", mark], header, *LAB_ROWS])
    assert [each["field"] for each in result["read"][0]["columns"]][3:] == ["w", "wL", "wP"]


@pytest.mark.parametrize("tail", [", абс. отм. 45,2 м", " (отм. 45,2)", ", абс.отм. 45,2"])
def test_a_borehole_s_name_ends_where_its_caption_goes_on(tmp_path, tail):
    header, *rows = ([row[0], *row[2:]] for row in LAB)
    result = read(tmp_path, [header, [f"Скважина № 1{tail}"], *rows[:2], [f"Скважина № 2а{tail}"], rows[2]])
    assert column(result, "borehole") == ["1", "1", "2а"]


@in_every_format
@pytest.mark.parametrize(
    ("header", "form"), [("Скв. / глубина, м", "{} / {}"), ("№ выработки, глубина отбора, м", "{}; {}")]
)
def test_a_borehole_and_a_depth_under_one_header(tmp_path, kind, header, form):
    rows = [[row[0], form.format(*row[1:3]), *row[3:]] for row in LAB_ROWS]
    result = read(tmp_path, [[LAB_HEADER[0], header, *LAB_HEADER[3:]], *rows], kind)
    assert (column(result, "borehole"), column(result, "depth")) == (["С-1", "С-1", "С-2"], [1.5, 2.5, 3.5])


def test_a_slash_in_a_borehole_s_name_is_not_guessed_at(tmp_path):
    rows = [[row[0], f"1/24/{row[2]}", *row[3:]] for row in LAB_ROWS]
    result = read(tmp_path, [[LAB_HEADER[0], "Скв. / глубина, м", *LAB_HEADER[3:]], *rows])
    assert column(result, "depth") == [None] * 3
    assert findings(result, "input.unread", "undetermined")


@pytest.mark.parametrize(
    ("places", "boreholes"),
    [
        (["скв. 1", "-//-", "шурф 2"], ["1", "1", "2"]),
        (["", "скв. 1", ""], [None] * 3),
        (["ПК 1", "ПК 2", "ПК 3"], [None] * 3),
    ],
)
def test_a_place_is_a_borehole_if_every_cell_says_so(tmp_path, places, boreholes):
    rows = [[row[0], place, *row[2:]] for row, place in zip(LAB, ["Место отбора", *places], strict=True)]
    assert column(read(tmp_path, rows), "borehole") == boreholes


def test_sieves_over_a_row_of_units(tmp_path):
    rows = [
        ["Sample No.", "Depth", "Moisture content", "Percent passing sieve, mm"],
        [None, None, None, 2, 0.5, 0.25, 0.1],
        [None, "m", "%", "%", "%", "%", "%"],
        ["U1", 1.5, 8.1, 98.3, 85.9, 37.2, 6.6],
        ["U2", 2.5, 7.4, 96.6, 81.7, 65.7, 7.2],
    ]
    result = checked(tmp_path, {"lab.xlsx": xlsx(rows, ["D1:G1", "A1:A2", "B1:B2", "C1:C2"])})
    assert column(result, "over_0_25") == pytest.approx([62.8, 34.3])


@pytest.mark.parametrize(
    ("claimed", "is_right"),
    [
        ("Песок ср. крупн.", True),
        ("Песок средней крупн. ср. плотн.", True),
        ("Песок крупн.", False),
        ("Песок крупн., ср. плотн.", False),
        ("Песок ср. крупн., плотн.", False),
    ],
)
def test_a_clipped_word_of_a_name_ends_the_phrase_before_it(claimed, is_right):
    sand = {"sample": "1", "over_2": 2, "over_0_5": 15, "over_0_25": 60, "over_0_1": 90, "e": 0.62}
    result = of_frames(samples=[sand | {"claimed_name": claimed}])
    assert is_right != any(each["rule"] == "lab.name" for each in findings(result))
