"""The dilatometer's journal, annex А, filled in as printed."""

import pytest
from making import checked, column, docx, findings, xlsx

from grunt_rules.language.loader import load
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.pages.facts import in_text

FORMATS = pytest.mark.parametrize("kind", ["xlsx", "docx"])
LINES = {
    "Организация:": "ООО «Грунт»",
    "Объект:": "Школа",
    "Шифр:": "25-14",
    "Номер расклинивающего дилатометра:": 17,
    "Постоянная расклинивающего дилатометра, С =": 8.5,
    "Состав бригады:": "мастер, оператор",
    "Дата испытания:": "12.06.2025",
    "Точка №": 3,
    "Абсолютная отметка поверхности": "135,4 м",
}
HEADER = [
    ["Глубина испытания, м", "Значения модуля деформации (МПа) в момент времени t (мин)", "", "", "", ""],
    ["", "E0 t = 0", "E1 t1 = 1.0", "E2 t2 = 3.0", "E3 t3 = 7.0", "E4 t4 = 15.0"],
]
READINGS = {
    0.6: [9.1],
    0.8: [9.5],
    1.0: [10, 9, 8.5, 8.25],
    1.2: [6.1],
    1.4: [4.2],
    1.6: [3.3],
    1.8: [2.6],
    2.0: [2.4, 2.1, 1.9, 1.8, 1.76],
}


def journal(kind, lines=None, readings=None):
    title, lines = "Журнал испытания грунта методом расклинивающего дилатометра", (LINES | (lines or {})).items()
    filled = READINGS | (readings or {})
    table = HEADER + [[step / 5, *filled.get(step / 5, []), *[""] * 5][:6] for step in range(27)]
    if kind == "xlsx":
        return {"a.xlsx": xlsx([[title], *map(list, lines), *table, ["Начальник партии:", "", "Исполнитель:"]])}
    return {"a.docx": docx(title, *(f"{label} ___{value}___" for label, value in lines), table, "Исполнитель: ___")}


def faults(result):
    return [each["rule"].removeprefix("dilatometer.") for each in findings(result)]


@FORMATS
def test_a_clean_journal_is_read_whole_and_raises_nothing(tmp_path, kind):
    result = checked(tmp_path, journal(kind))
    assert faults(result) == []
    fields = [each["field"] for table in result["read"] for each in table["columns"]]
    assert all(fields)
    assert len(fields) == len(LINES) + len(HEADER[0])
    assert column(result, "final_depth", "dilatometer") == [2]
    stabilised = {row["depth"]: row["Et"] for row in result["tables"]["dilatometer_readings"]}
    assert [stabilised[each] for each in (0.8, 1, 1.8)] == pytest.approx([7.6, 8, 1.878], abs=0.001)
    assert stabilised[0.4] is stabilised[2.2] is None


@FORMATS
@pytest.mark.parametrize(
    ("readings", "rule"),
    [
        ({0.4: [9]}, "start"),
        ({0.8: [-9.5]}, "dilatometer_readings.values.E0"),
        ({1.0: [5, 9, 8.5, 8.25]}, "relaxation-decay.start"),
        ({1.0: [10, 19, 8.5, 8.25]}, "relaxation-decay.start"),
        ({1.0: [10, 9, 5.8, 8.25]}, "relaxation-decay"),
        ({1.0: [10, 9, 8.5, 2.85]}, "relaxation-decay"),
        ({1.0: [10, 9, 8.5]}, "relaxation-readings"),
        ({1.0: [10]}, "relaxation-spacing"),
        ({1.4: []}, "step.any-recording"),
        ({2.0: [2.4, 2.1, 1.9, 1.8]}, "relaxation-readings.soft"),
        ({2.0: [2.4, 2.1, 1.9, 1.8, 7.16]}, "relaxation-decay"),
    ],
)
def test_a_fault_in_a_column_is_one_finding(tmp_path, kind, readings, rule):
    assert faults(checked(tmp_path, journal(kind, readings=readings))) == [rule]


@FORMATS
@pytest.mark.parametrize(
    ("label", "value", "rule"),
    [
        ("Номер расклинивающего дилатометра:", "", "journal"),
        ("Постоянная расклинивающего дилатометра, С =", -8.5, "values.C"),
        ("Дата испытания:", "", "journal"),
        ("Абсолютная отметка поверхности", "", "journal"),
    ],
)
def test_a_fault_in_a_line_is_one_finding(tmp_path, kind, label, value, rule):
    assert faults(checked(tmp_path, journal(kind, {label: value}))) == [rule]


@pytest.mark.parametrize(("written", "expected"), [(7.6, []), (6.7, ["reported"])])
def test_a_journals_own_stabilised_moduli_are_held_to_formula_six(tmp_path, written, expected):
    header = ["Глубина, м", "E0, МПа", "E1, МПа", "E2, МПа", "E3, МПа", "Et, МПа"]
    rows = [[0.6, 9.1, "", "", "", 7.3], [0.8, 9.5, "", "", "", written], [1, 10, 9, 8.5, 8.25, 8], [1.2, 11]]
    result = checked(tmp_path, {"a.xlsx": xlsx([*map(list, LINES.items()), header, *rows])})
    assert set(faults(result)) == {*expected, "last-test"}


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize("form", ["cpt", "dp", "dilatometer"])
def test_every_caption_of_a_form_reads_back_as_its_field(form, lang):
    book = load("82")
    for item in (each for each in book.forms[form].items if each.field):
        label, table = item.label(lang), item.field.table
        if item.role == "column":
            *groups, own = label.split(" / ")
            binding = Matcher(book, {}).bind(Header((own,), tuple(groups)), table)
        else:
            binding, *_ = next(in_text(label, table, Matcher(book, {})), [None])
        assert getattr(binding, "field", None) is item.field, label
