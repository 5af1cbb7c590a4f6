"""What we are not sure of is a question: never an error, and never a pass."""

from making import checked, column, delimited, errors, findings, xlsx

IDS = ["№ пробы", "Скважина", "Глубина, м"]
FRACTIONS = ["более 2", "2-1", "1-0,5", "0,5-0,25", "0,25-0,1", "менее 0,1"]
SANDS = [[1, "С-1", 1.5, 2.0, 8.0, 15.0, 40.0, 27.0, 8.0], [2, "С-1", 3.5, 1.0, 9.0, 17.0, 38.0, 29.0, 6.0]]


def read(folder, *rows):
    return checked(folder, {"a.csv": delimited(rows)})


def test_no_error_rests_on_a_header_with_an_unknown_word(tmp_path):
    rows = [[1, "С-1", 1.5, 24.0, 18.0, 30.0], [2, "С-1", 3.5, 22.0, 19.0, 31.0]]
    sure = read(tmp_path, [*IDS, "Влажность, %", "Граница текучести, %", "Граница раскатывания, %"], *rows)
    unsure = read(tmp_path, [*IDS, "Влажность, %", "Граница текучести зюмбра, %", "Граница раскатывания, %"], *rows)
    assert errors(sure)
    assert (errors(unsure), unsure["verdict"]) == ([], "incomplete")
    assert "«Граница текучести зюмбра, %»" in findings(unsure, "input.unread", "undetermined")[0]["message"]


def test_a_grading_is_withheld_while_one_of_its_columns_is_unknown(tmp_path):
    result = read(tmp_path, [*IDS, *FRACTIONS[:3], "Зюмбра", *FRACTIONS[4:]], *SANDS)
    assert (errors(result), result["verdict"]) == ([], "incomplete")
    assert any("ещё одна фракция" in each["message"] for each in findings(result, "input.unread", "undetermined"))


def test_a_whole_grading_is_read_beside_an_unknown_column(tmp_path):
    result = read(tmp_path, [*IDS, *FRACTIONS, "Зюмбра"], *([*row, 7.5] for row in SANDS))
    assert sum(each["field"] == "grains" for each in result["read"][0]["columns"]) == len(FRACTIONS)


def test_a_grading_that_falls_short_by_itself_is_an_error(tmp_path):
    assert errors(read(tmp_path, [*IDS, *FRACTIONS], SANDS[0], [*SANDS[1][:-2], 9.0, 6.0])) == ["lab.grain-sum"]


def test_ranges_that_do_not_meet_are_no_grading(tmp_path):
    result = read(
        tmp_path, [*IDS, "Влажность, %", "4-1", "7-2"], [1, "С-1", 1.5, 21.0, 8, 9], [2, "С-1", 3.5, 23.0, 7, 5]
    )
    assert "grains" not in [each["field"] for each in result["read"][0]["columns"]]
    assert not errors(result)


def test_a_soaked_value_is_not_taken_for_the_natural_one(tmp_path):
    headers = [*IDS, "Плотность в водонасыщенном состоянии, г/см³", "Плотность при природной влажности, г/см³"]
    result = read(tmp_path, headers, [1, "С-1", 1.5, 1.95, 1.71], [2, "С-1", 3.5, 1.97, 1.74])
    assert column(result, "rho") == [1.71, 1.74]
    assert not findings(result, "input.unread", "undetermined")


def test_samples_under_one_borehole_are_not_parallel_determinations(tmp_path):
    headers = ["Скважина", "Влажность, %", "Граница текучести, %", "Граница раскатывания, %"]
    rows = [["С-1", 24.0, 33.0, 20.0], ["", 29.0, 38.0, 22.0], ["С-2", 21.0, 31.0, 19.0], ["", 27.0, 36.0, 21.0]]
    assert column(read(tmp_path, headers, *rows), "w") == [24, 29, 21, 27]


def test_the_head_the_grading_and_the_lines_of_a_protocol_are_one_sample(tmp_path):
    rows = [
        ["Проба №", 17, "Скважина", 4, "Глубина, м", 2.7],
        [],
        ["Фракция, мм", *FRACTIONS],
        ["Масса фракции, г", *(each * 5 for each in SANDS[0][3:])],
        ["Содержание фракции, %", *SANDS[0][3:]],
        ["Влажность, %", 8.6],
        ["Плотность частиц, г/см³", 2.66],
    ]
    result = checked(tmp_path, {"a.xlsx": xlsx(rows)})
    assert [column(result, each) for each in ("sample", "depth", "w")] == [["17"], [2.7], [8.6]]
    assert column(result, "name")[0].startswith("песок средней крупности")
    assert not errors(result)


def test_a_contracted_caption_is_read_as_a_clipped_one(tmp_path):
    result = read(
        tmp_path, [*IDS, "Влаж-ть, %", "Плот-ть, г/см³"], [1, "С-1", 1.5, 21.0, 1.91], [2, "С-1", 3.5, 23.0, 1.94]
    )
    assert (column(result, "w"), column(result, "rho")) == ([21, 23], [1.91, 1.94])


def test_water_that_was_not_met_is_no_error(tmp_path):
    headers = ["Скважина", "Отметка устья, м", "Глубина скважины, м", "УГВ, м"]
    result = read(tmp_path, headers, ["С-1", 149.7, 12, "не встр."], ["С-2", 148.2, 15, 4.5])
    assert (column(result, "water_depth", "boreholes"), errors(result)) == ([None, 4.5], [])


def test_the_first_letter_of_a_caption_may_be_in_either_alphabet_and_a_unit_may_be_qualified(tmp_path):
    for caption in "H устья, м", "Н устья, м", "Отм. устья, м БС":
        result = read(tmp_path, ["Скважина", caption, "Глубина скважины, м"], ["С-1", 149.7, 12], ["С-2", 148.2, 15])
        assert column(result, "elevation", "boreholes") == [149.7, 148.2]


def test_a_labels_value_that_we_cannot_make_out_is_no_error(tmp_path):
    lines = [["Проба №", 17], ["Скважина", 4], ["Граница текучести, %", 33.0], ["Граница раскатывания, %", 20.0]]
    result = checked(tmp_path, {"a.xlsx": xlsx([*lines, ["Влажность, %", "24,1 и 24,9 (два бюкса)"]])})
    assert (column(result, "wL"), errors(result), result["verdict"]) == ([33], [], "incomplete")


def test_of_two_equal_headers_neither_is_read(tmp_path):
    headers = [*IDS, "Влажность, %", "Влажность, %", "Граница текучести, %", "Граница раскатывания, %"]
    result = read(tmp_path, headers, [1, "С-1", 1.5, 21.0, 29.0, 33.0, 20.0], [2, "С-1", 3.5, 23.0, 31.0, 35.0, 21.0])
    assert "w" not in [each["field"] for each in result["read"][0]["columns"]]
    assert (errors(result), result["verdict"]) == ([], "incomplete")
