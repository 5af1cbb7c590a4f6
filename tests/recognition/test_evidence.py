"""Which table a region is, and above all when it is none of ours."""

import pytest
from making import (
    LAB,
    LAB_HEADER,
    LAB_NAMES,
    LAB_ROWS,
    WRITERS,
    checked,
    column,
    delimited,
    docx,
    findings,
    xlsx,
)

from grunt_rules import InputError
from grunt_rules.language.loader import load
from grunt_rules.output import labels
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.matcher import Matcher

FORM = ["№ п/п", "Лабораторный номер", "Глубина, м", "Влажность, %", "Плотность, г/см3", "Коэффициент пористости"]
NOT_OURS = {
    "a chart": [["Угол", "X", "Y"], [0, 200.5, 0], [15, 198.3, 12.9], [30, 193.3, 25.1]],
    "coordinates": [
        ["X, м", "Y, м", "Отметка, м", "Дата"],
        [1.5, 2.5, 131.2, "01.06.2024"],
        [3.5, 4.5, 130.1, "02.06.2024"],
    ],
    "a depth and a water level": [["Глубина, м", "Уровень грунтовых вод, м"], [10, 3.5], [12, 3.9]],
    "timber": [["№", "Материал", "Плотность, кг/м3", "Влажность, %"], [1, "Сосна", 520, 12], [2, "Дуб", 1100, 14]],
    "grain": [["№ пробы", "Влажность, %", "Натура, г/л", "Клейковина, %"], [1, 13.5, 770, 24], [2, 14.1, 755, 22]],
    "concrete": [
        ["Испытание бетона"],
        [],
        ["№ образца", "Плотность, кг/м3", "Влажность, %"],
        [1, 2350, 4.1],
        [2, 2380, 4.4],
    ],
    "a mix": [["Состав бетонной смеси"], [], ["№ пробы", ">10", "10-5", "5-2", "<2"], [1, 20.5, 30, 25, 24.5]],
    "letters": [["x", "y", "e", "p", "w"], [1.5, 2.5, 0.7, 1.1, 21], [2.5, 3.5, 0.6, 1.2, 22]],
    "a printed constant": [[*FORM, "ρs"], *([number, number, "", 0, 0, 0, 2.7] for number in range(1, 9))],
    "climate": [["Месяц", "Температура, °C", "Влажность, %"], ["I", -9.1, 84], ["II", -7.4, 81]],
    "a legend": [["Цвет", ">90%", "75-90%", "60-75%", "<60%"], ["Доля", 1.5, 2.5, 3.5, 4.5]],
    "a blank form": [FORM],
    "printed row numbers": [FORM, *([number, "", "", "", "", ""] for number in range(1, 9))],
    "formula zeros": [FORM, *([number, "", "", 0, 0, 0] for number in range(1, 9))],
    "column numbers": [FORM, [1, 2, 3, 4, 5, 6]],
    "signatures": [FORM, ["Дата", "", "Составил", "", "Проверил", ""]],
    "dashes": [FORM, ["-"] * 6],
    "labels under labels": [["Скважина", "Плотность, г/см3"], ["Глубина", "Плотность частиц"], ["Дата", "Влажность"]],
    "printed depths": [["Глубина, м", "qc, МПа", "fs, кПа"], *([depth / 10, "", ""] for depth in range(1, 9))],
}


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize("name", NOT_OURS)
def test_no_table_is_invented(tmp_path, name, format):
    with pytest.raises(InputError, match="скважины"):
        checked(tmp_path, {f"скважины грунтов.{format}": WRITERS[format](NOT_OURS[name])})


def test_a_refusal_lists_the_headers_and_advises_only_where_it_helps(tmp_path):
    with pytest.raises(InputError, match=r"(?s)«Угол», «X», «Y».*что в каком столбце"):
        checked(tmp_path / "a", {"a.xlsx": xlsx(NOT_OURS["a chart"])})
    with pytest.raises(InputError, match=r"незаполненный бланк.*«Глубина, м»") as refusal:
        checked(tmp_path / "b", {"a.xlsx": xlsx([FORM])})
    assert not refusal.value.hint


def test_a_catalogue_is_boreholes_and_says_why(tmp_path):
    rows = [
        ["№ скважины", "X", "Y", "Отметка устья", "Глубина, м", "УГВ, м", "Дата"],
        [1, 10, 25, 141.2, 12, 3.5, "01.06.2024"],
    ]
    result = checked(tmp_path, {"a.csv": delimited(rows)})
    assert (list(result["tables"]), column(result, "final_depth", "boreholes")) == (["boreholes"], [12])
    assert "«№ скважины»" in result["read"][0]["evidence"]


AMBIGUOUS = [["Глубина, м", "q, МПа"], [0.2, 2.2], [0.4, 2.5]]


@pytest.mark.parametrize(
    ("sheets", "table"),
    [
        ({"1": [["Результаты статического зондирования"], [], *AMBIGUOUS]}, "cpt_readings"),
        ({"Дилатометр": AMBIGUOUS}, "dilatometer_readings"),
    ],
)
def test_a_title_or_a_sheets_name_settles_it(tmp_path, sheets, table):
    assert len(checked(tmp_path, {"a.xlsx": xlsx(sheets)})["tables"][table]) == 2


@pytest.mark.parametrize("name", ["дилатометр.csv", "статическое зондирование.csv"])
def test_a_files_name_does_not(tmp_path, name):
    with pytest.raises(InputError, match="q, МПа"):
        checked(tmp_path, {name: delimited(AMBIGUOUS)})


@pytest.mark.parametrize("name", ["boreholes.csv", "layers.csv", "Выработки.csv", "теплопроводность.csv"])
def test_a_files_name_never_costs_a_column(tmp_path, name):
    assert column(checked(tmp_path, {name: delimited(LAB)}), "name") == LAB_NAMES


@pytest.mark.parametrize(
    ("header", "field"),
    [
        ("Лабораторные номера", "sample"),
        ("№№ проб", "sample"),
        ("№№ скважин или шурфов", "borehole"),
        ("Номера выработок", "borehole"),
        ("Влажность на границе раската", "wP"),
        ("Влажн. на гран. текуч.", "wL"),
        ("Коэффициент пористости (расч.)", "e"),
        ("Плотность сухого песка, г/см3", "rho_d"),
        ("Плотность суглинка ненарушенной структуры", "rho"),
        ("ВЛАЖНОСТЬ НА ГРАНИЦЕ ТЕКУЧЕСТИ, Д.Е.", "wL"),
        ("К.пор.", "e"),
        ("Влажность W, % (ГОСТ 5180-2015 п.5)", "w"),
        ("Плотность грунта методом режущего кольца, кг/м3", "rho"),
        ("Плотность мин. части", "rho_s"),
        ("Удельный вес частиц, кН/м3", "gamma_s"),
        ("2024-05-06", None),
        ("75-90%", None),
        ("Влажность воздуха, %", None),
    ],
)
def test_headers_as_they_are_written(header, field):
    book = load("82")
    found = Matcher(book, {}).bind(Header((header,)), book.tables["samples"])
    assert getattr(getattr(found, "field", None), "name", None) == field


def test_every_caption_is_known_in_capitals():
    book = load("82")
    matcher = Matcher(book, {})
    for table in matcher.lexicon.tables:
        for caption in (labels.heading(field).ru for field in table.fields.values()):
            plain, capitals = (matcher.bind(Header((each,)), table) for each in (caption, caption.upper()))
            assert not hasattr(plain, "field") or getattr(capitals, "field", None) is plain.field, caption


@pytest.mark.parametrize("between", [[["-"] * 6], [[1, "Текст", 1, "Текст", 1, 1], [1, 2, 3, 4, 5, 6]]])
def test_rows_between_the_header_and_the_data(tmp_path, between):
    result = checked(tmp_path, {"a.csv": delimited([LAB_HEADER, *between, *LAB_ROWS])})
    assert (column(result, "name"), result["verdict"]) == (LAB_NAMES, "conforms")


def test_iso_dates_are_no_grain_sizes(tmp_path):
    rows = [["Точка", "Дата испытания", "Дата тарировки", "Тип зонда"], ["A", "2024-05-06", "2024-04-01", "II"]]
    assert column(checked(tmp_path, {"a.csv": delimited(rows)}), "date", "cpt") == ["2024-05-06"]


@pytest.mark.parametrize(
    ("line", "point", "probe"),
    [
        ("Тип зонда II", "Лист1", "II"),
        ("Точка зондирования", "Лист1", None),
        ("Точка привязки", "Лист1", None),
        ("Точка 7", "7", None),
    ],
)
def test_a_labels_last_word_is_not_its_value(tmp_path, line, point, probe):
    result = checked(tmp_path, {"a.xlsx": xlsx([[line], [], ["Глубина, м", "qc, МПа"], [0.1, 2.4]])})
    assert [(row["point"], row["probe"]) for row in result["tables"]["cpt"]] == [(point, probe)]


def test_map_binds_grain_fractions(tmp_path):
    rows = [["Проба", "Гравий", "Крупная", "Остальное"], [1, 5, 60, 35]]
    mapping = {"Гравий": "grains:>2", "Крупная": "grains:2-0,5:%", "Остальное": "grains:<0,5"}
    result = checked(tmp_path, {"a.csv": delimited(rows)}, map=mapping)
    assert (column(result, "over_2"), column(result, "over_0_5")) == ([5], [65])


@pytest.mark.parametrize("first", [[["Продолжение таблицы 1"]], [[1, 2, 3, 4, 5, 6]]])
def test_a_table_goes_on_on_the_next_sheet(tmp_path, first):
    result = checked(tmp_path, {"a.xlsx": xlsx({"1": LAB[:3], "2": [*first, LAB[3]]})})
    assert (column(result, "name"), result["verdict"]) == (LAB_NAMES, "conforms")


def test_rows_on_the_next_sheet_with_nothing_to_link_them_are_unread(tmp_path):
    result = checked(tmp_path, {"a.xlsx": xlsx({"1": LAB[:3], "2": [LAB[3]]})})
    assert (len(column(result, "name")), len(findings(result, "input.unread", "undetermined"))) == (2, 1)


def test_a_word_table_cut_by_a_page_break(tmp_path):
    assert column(checked(tmp_path, {"a.docx": docx(LAB[:3], LAB[3:])}), "name") == LAB_NAMES
