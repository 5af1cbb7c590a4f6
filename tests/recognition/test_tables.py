"""Tables as people keep them."""

import csv
import datetime
import re

import pytest
from making import (
    LAB,
    LAB_HEADER,
    LAB_NAMES,
    LAB_ROWS,
    SURVEY,
    checked,
    column,
    delimited,
    docx,
    errors,
    findings,
    ods,
    said,
    xls,
    xlsx,
    zipped,
)

from grunt_rules import InputError, check

TITLE = [["ООО «Пример»"], ["Ведомость результатов испытаний"], []]
STATISTICS = [[], ["Среднее", None, None, 23.2, 35.4, 20.2], ["Коэф. вариации", None, None, 0.2, 0.36, 0.18]]
MERGED = [
    ["№ пробы", "Скважина", "Глубина, м", "Влажность, %", None, None],
    [None, None, None, "природная", "на границе текучести", "на границе раскатывания"],
    [1, 2, 3, 4, 5, 6],
]
LEVELS = [
    ["Номер пробы", "Выработка", "Глубина отбора", "Влажность", "Граница теку-\nчести", "Граница раскатывания"],
    [None, None, "H", "W", "WL", "WP"],
    [None, None, "м", "%", "%", "%"],
]
FRACTIONS = [[*row[:3], *(round(each / 100, 3) for each in row[3:])] for row in LAB_ROWS]
SAME_AS_CLEAN = {
    "bom.csv": delimited(LAB, encoding="utf-8-sig"),
    "utf16.txt": delimited(LAB, "\t", "utf-16", ","),
    "cp1251.csv": delimited(LAB, ";", "cp1251", ","),
    "cp866.csv": delimited(LAB, ";", "cp866", ","),
    "sep.csv": b"sep=|\r\n" + delimited(LAB, "|"),
    "quoted-commas.csv": delimited(LAB, mark=","),
    "title.xlsx": xlsx(TITLE + LAB + STATISTICS),
    "old.xls": xls(TITLE + LAB),
    "open.ods": ods(LAB),
    "report.docx": docx("Результаты", LAB, "Выводы"),
    "merged.xlsx": xlsx(MERGED + LAB_ROWS, ["A1:A2", "B1:B2", "C1:C2", "D1:F1"]),
    "half-merged.xlsx": xlsx([["Проба", None, None, "Свойства"], *MERGED, *LAB_ROWS], ["A1:C1", "D1:F1"]),
    "unmerged.csv": delimited(MERGED + LAB_ROWS),
    "levels.xlsx": xlsx(LEVELS + LAB_ROWS),
    "english.csv": delimited([["Sample", "Hole", "Depth (m)", "Moisture content", "LL", "PL"], *LAB_ROWS]),
    "typos.csv": delimited([[*LAB_HEADER[:3], "Влажнось, %", "W L", "Wр"], *LAB_ROWS]),
    "fractions.csv": delimited([[*LAB_HEADER[:3], "W", "WL", "WP"], *FRACTIONS]),
    "wrong-unit.csv": delimited([[*LAB_HEADER[:3], "W, д.е.", "WL, д.е.", "WP, д.е."], *LAB_ROWS]),
    "centimetres.csv": delimited(
        [["№ пробы", "Глубина, см", *LAB_HEADER[3:]], *([row[0], row[2] * 100, *row[3:]] for row in LAB_ROWS)]
    ),
    "intervals.xlsx": xlsx([LAB_HEADER, *([*row[:2], f"{row[2]}-{row[2] + 0.2}", *row[3:]] for row in LAB_ROWS)]),
    "other-sheets.xlsx": xlsx({"Титул": TITLE, "Бланк": [LAB_HEADER], "Данные": LAB}),
    "архив.zip": zipped({"папка/ведомость.xlsx": xlsx(LAB), "папка/~$ведомость.xlsx": b"lock"}),
}


@pytest.mark.parametrize("name", SAME_AS_CLEAN)
def test_the_same_table_saved_another_way(tmp_path, name):
    result = checked(tmp_path, {name: SAME_AS_CLEAN[name]})
    assert column(result, "name") == LAB_NAMES
    assert column(result, "sample") == ["101", "102", "103"]
    assert (column(result, "w"), column(result, "depth")) == ([24.3, 18.2, 27.1], [1.5, 2.5, 3.5])
    assert result["verdict"] == "conforms"


@pytest.mark.parametrize(
    ("suffix", "saved"),
    [
        (".csv", lambda rows: delimited(rows, ";", "cp1251", ",")),
        (".txt", lambda rows: delimited(rows, "\t", "utf-16", ",")),
        (".xlsx", lambda rows: xlsx(TITLE[:1] + rows)),
        (".xls", xls),
        (".ods", ods),
        (".docx", docx),
    ],
)
def test_the_example_survey_saved_another_way(tmp_path, suffix, saved):
    files = {"laboratory.xlsx": (SURVEY / "laboratory.xlsx").read_bytes()}
    for path in SURVEY.rglob("*.csv"):
        rows = csv.reader(path.read_text("utf-8-sig").splitlines())
        typed = [[float(cell) if re.fullmatch(r"-?\d+\.\d+", cell) else cell for cell in row] for row in rows]
        files[str(path.relative_to(SURVEY).with_suffix(suffix))] = saved(typed)
    result = checked(tmp_path, files)
    assert (result["findings"], result["tables"]) == ([], check(SURVEY).to_dict()["tables"])


def with_column(folder, header, values, **options):
    rows = [[*row, value] for row, value in zip(LAB, [header, *values], strict=True)]
    return checked(folder, {"lab.xlsx": xlsx(rows)}, **options)


@pytest.mark.parametrize(
    ("header", "field", "values"),
    [
        ("I P", "Ip", [16.1, 5.3, 24.2]),
        ("r, г/см3", "rho", [1.97, 2.01, 1.93]),
        ("p s, кг/м3", "rho_s", [2710, 2700, 2740]),
        ("е", "e", [0.71, 0.59, 0.8]),
        ("Примечание", "claimed_name", LAB_NAMES),
        ("E", "E", [12, 18, 21]),
        ("N", None, [12, 18, 21]),
        ("Плотность в рыхлом состоянии, г/см3", None, [1.3, 1.4, 1.35]),
        ("Оптимальная влажность, %", None, [17, 12, 21]),
        ("Органика, г", None, [2, 3, 4]),
    ],
)
def test_what_a_header_means(tmp_path, header, field, values):
    assert with_column(tmp_path, header, values)["read"][0]["columns"][-1]["field"] == field


def test_an_unmatched_column_names_the_nearest_field_and_can_be_mapped(tmp_path):
    arguments = tmp_path, "Плотность кольцом", [1.97, 2.01, 1.93]
    assert with_column(*arguments)["read"][0]["columns"][-1]["nearest"] == "rho"
    assert column(with_column(*arguments, map={"Плотность кольцом": "rho"}), "rho") == [1.97, 2.01, 1.93]


def test_a_column_in_another_kind_of_unit_cannot_be_mapped(tmp_path):
    with pytest.raises(InputError, match="не измеряется в кН/м³"):
        with_column(tmp_path, "Вес, кН/м3", [26.6, 26.5, 26.8], map={"Вес, кН/м3": "rho_s"})


def test_row_numbers_that_start_over_are_no_sample_ids(tmp_path):
    rows = [["№ п/п", *LAB_HEADER[1:]], *([number, *row[1:]] for number, row in zip([1, 2, 1], LAB_ROWS, strict=True))]
    result = checked(tmp_path, {"lab.xlsx": xlsx(rows)})
    assert (column(result, "name"), findings(result, "lab.duplicate-id")) == (LAB_NAMES, [])


def test_a_unit_that_could_be_either_is_asked_for(tmp_path):
    result = with_column(tmp_path, "Органика", [0.4, 0.6, 0.9])
    assert column(result, "Iom") == [None] * 3
    assert result["verdict"] == "incomplete"
    doubt = findings(result, "input.ambiguous", "undetermined")[0]
    assert "--map" in doubt["hint"]
    assert "--" not in doubt["message"]


def test_a_contradicted_unit_is_said(tmp_path):
    assert "вопреки заголовку" in said(checked(tmp_path, {"lab.csv": SAME_AS_CLEAN["wrong-unit.csv"]}))


@pytest.mark.parametrize(
    ("cell", "value", "is_fault"),
    [
        (" 1,97 ", 1.97, False),
        ("-", None, False),
        ("н/о", None, False),
        ("1,9,7", None, True),
        ("#DIV/0!", None, True),
        ("=1+1", None, True),
        (datetime.date(2025, 1, 9), None, True),
    ],
)
def test_one_odd_cell_leaves_the_other_rows_checked(tmp_path, cell, value, is_fault):
    result = with_column(tmp_path, "Плотность, г/см3", [cell, 2.01, 1.93])
    assert column(result, "rho") == [value, 2.01, 1.93]
    places = [(at["column"], at["row"]) for each in findings(result, "input.cell") for at in each["locations"]]
    assert places == [("G", 2)] * is_fault


def test_a_repeated_block_is_read_once_and_said(tmp_path):
    top = [None] * 3 + ["Природное состояние", None, None, "После замачивания", None, None]
    rows = [top, LAB_HEADER + LAB_HEADER[3:], *([*row, 40, 50, 30] for row in LAB_ROWS)]
    result = checked(tmp_path, {"lab.xlsx": xlsx(rows, ["D1:F1", "G1:I1"])})
    assert column(result, "name") == LAB_NAMES
    assert "повторный блок" in said(result)


@pytest.mark.parametrize("lower", [0, 1])
def test_a_table_beside_the_first_is_joined_by_number(tmp_path, lower):
    side = [[]] * lower + [["№ пробы", "Плотность, г/см3"], [103, 1.93], [101, 1.97], [102, 2.01]]
    result = checked(
        tmp_path, {"lab.xlsx": xlsx([[*a, None, *b] for a, b in zip([*LAB, [None] * 6], side, strict=False)])}
    )
    assert column(result, "rho") == [1.97, 2.01, 1.93]


def test_a_column_that_disagrees_with_the_joined_table_is_one_finding(tmp_path):
    main = [["№ пробы", "Скважина", "W, %"], *([number, "A", 20 + number] for number in range(1, 7))]
    more = [["№ пробы", "Скважина", "Плотность, г/см3"], *([number, "B", 1.9] for number in range(1, 7))]
    (finding,) = findings(checked(tmp_path, {"lab.xlsx": xlsx({"1": main, "2": more})}), "input.layout")
    assert finding["message"].endswith("то же в строках 3–7")


def test_a_name_split_over_columns_is_read_whole(tmp_path):
    parts = [["Вид грунта", "Консистенция"], ["Суглинок", "тугопластичный"], ["Супесь", "твердая"], ["Глина", "п/тв"]]
    result = checked(tmp_path, {"lab.xlsx": xlsx([[*row, *more] for row, more in zip(LAB, parts, strict=True)])})
    assert [(each["rule"], each["key"][0]) for each in findings(result, "lab.name")] == [("lab.name", "102")]


def test_a_borehole_written_once_holds_for_its_samples(tmp_path):
    result = checked(tmp_path, {"lab.xlsx": xlsx([*LAB[:2], [102, None, *LAB[2][2:]], LAB[3]])})
    assert column(result, "borehole") == ["С-1", "С-1", "С-2"]
    assert "стоящему выше" in said(result)


def test_an_unreadable_file_is_not_hidden_behind_a_clean_verdict(tmp_path):
    result = checked(tmp_path, {"lab.xlsx": xlsx(LAB), "other.xlsx": b"PK\x03\x04 cut short"})
    assert (result["verdict"], column(result, "name")) == ("incomplete", LAB_NAMES)
    assert findings(result, "input.file", "undetermined")[0]["locations"][0]["file"] == "other.xlsx"


def test_a_row_that_slipped_is_a_finding_and_not_a_misread(tmp_path):
    result = checked(tmp_path, {"samples.csv": "sample,w,wL,wP\n1,24.3,35.2,19.1\n2,18,2,22.6,17.3\n"})
    assert (errors(result), column(result, "sample")) == (["input.cell"], ["1"])
