"""Sentences over field journals and protocols, and catalogues of workings."""

import pytest
from making import WRITERS, checked, column, docx, findings, xlsx

BLOWS = [["Глубина, м", "Число ударов в залоге", "Погружение за залог, см"], [0.6, 5, 10], [0.7, 6, 10], [0.8, 6, 10]]


@pytest.mark.parametrize("format", WRITERS)
def test_equipment_listed_in_a_sentence(tmp_path, format):
    line = "Установка УБП-15М (средняя), масса молота 60 кг, высота падения 80 см, диаметр конуса 74 мм"
    rows = [["Точка зондирования № 3"], [line], *BLOWS]
    (point,) = checked(tmp_path, {f"a.{format}": WRITERS[format](rows)})["tables"]["dp"]
    assert [point[each] for each in ("rig", "hammer_mass", "drop_height", "cone_diameter")] == ["medium", 60, 80, 74]


def test_one_measure_in_prose_is_no_list(tmp_path):
    line = "Если грунт плотный, масса молота 120 кг, иначе меньше"
    (point,) = checked(tmp_path, {"a.docx": docx("Точка зондирования № 3", line, BLOWS)})["tables"]["dp"]
    assert point.get("hammer_mass") is None


@pytest.mark.parametrize("format", WRITERS)
def test_two_dates_with_one_space_between_them(tmp_path, format):
    rows = [
        ["Скважина № 1"],
        ["Начата: 12.05.2024 Окончена: 13.05.2024"],
        ["Глубина подошвы, м", "Мощность, м", "Описание грунта"],
        [2.5, 2.5, "Суглинок"],
        [6.5, 4.0, "Глина"],
    ]
    assert column(checked(tmp_path, {f"a.{format}": WRITERS[format](rows)}), "date", "boreholes") == ["2024-05-12"]


@pytest.mark.parametrize(
    ("written", "name"),
    [("суглинок твердый. Высота кольца 25 мм", "суглинок твердый"), ("суглинок тв. Серый", "суглинок тв. Серый")],
)
def test_a_name_ends_with_its_sentence(tmp_path, written, name):
    lines = ["Лаб. № 87", f"Грунт: {written}", "Влажность: 18 %", "Граница текучести: 35 %"]
    assert column(checked(tmp_path, {"a.docx": docx(*lines)}), "claimed_name") == [name]


@pytest.mark.parametrize(("name", "count"), [("ТСЗ-1", 0), ("СЗ 1", 0), ("тсз1", 0), ("Скв. 2", 1), ("С-3", 1)])
def test_a_sounding_in_the_catalogue_is_not_its_own_nearest_borehole(tmp_path, name, count):
    files = {
        "a.xlsx": xlsx(
            [["Выработка", "X", "Y", "Глубина выработки, м"], ["Скв. 1", 100, 100, 15], [name, 103, 104, 12]]
        ),
        "cpt.csv": b"point,x,y,working_distance\n1,103,104,5\n",
    }
    assert len(findings(checked(tmp_path, files), "cross.working-distance")) == count


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize(
    ("note", "levels"),
    [
        ("Грунтовые воды вскрыты на глубине 3,2 м, установились на глубине 2,8 м", [3.2, 2.8]),
        ("Бурение остановлено на валуне на глубине 6,0 м", [None, None]),
    ],
)
def test_a_note_under_a_log_is_no_layer(tmp_path, format, note, levels):
    header = ["Интервал, м", "Мощность, м", "Описание грунтов"]
    rows = [["Скважина № 7"], header, ["0,0-3,0", 3.0, "Суглинок"], ["3,0-6,0", 3.0, "Песок"], [note]]
    result = checked(tmp_path, {f"a.{format}": WRITERS[format](rows)})
    assert column(result, "bottom", "layers") == [3, 6]
    assert [result["tables"]["boreholes"][0].get(each) for each in ("water_struck", "water_depth")] == levels
    assert not findings(result)
