"""Tables of other materials that have a soil's headers."""

import pytest
from making import LAB, WRITERS, checked, column, docx, xlsx

from grunt_rules import InputError

HEADER = ["Элемент", "E, МПа", "Плотность, г/см3"]
ELEMENTS = [[1, 15, 1.95], [2, 22, 1.87]]
OTHER_MATERIALS = {
    "metals": [HEADER, [1, 110000, 4.51], [2, 70000, 2.7], [3, 110000, 8.9]],
    "beams": [HEADER, [1, 30000, 2.4], [2, 32500, 2.45]],
    "beams, each twice": [HEADER, [1, 30000, 2.4], [1, 31000, 2.41], [2, 32500, 2.45]],
    "named parts": [[*HEADER, "Наименование"], [1, 30000, 2.4, "Ригель"], [2, 32500, 2.45, "Колонна"]],
    "timber": [
        ["№ образца", "Порода", "Влажность W, %", "Плотность, г/см3", "E, МПа"],
        [1, "сосна", 12.5, 0.52, 11000],
        [2, "дуб", 13.5, 0.69, 14000],
    ],
    "steel": [["Номер образца:", 17], ["Плотность, г/см3:", 7.85], ["E, МПа:", 200000]],
}
OURS = {
    "a title": [["Характеристики грунтов"], [], HEADER, *ELEMENTS],
    "a header": [["Элемент", "E, МПа", "Плотность грунта, г/см3"], *ELEMENTS],
    "the key's header": [["ИГЭ", *HEADER[1:]], *ELEMENTS],
    "the keys": [HEADER, ["ИГЭ-1", 15, 1.95], ["ИГЭ-2", 22, 1.87]],
    "names": [[*HEADER, "Наименование"], [1, 15, 1.95, "Суглинок"], [2, 22, 1.87, "Песок мелкий"]],
    "a soil's property": [[*HEADER, "Коэффициент пористости"], [1, 15, 1.95, 0.71], [2, 22, 1.87, 0.65]],
}


@pytest.mark.parametrize("format", ["csv", "xlsx", "docx"])
@pytest.mark.parametrize("name", OTHER_MATERIALS)
def test_another_material_is_refused(tmp_path, name, format):
    with pytest.raises(InputError):
        checked(tmp_path, {f"a.{format}": WRITERS[format](OTHER_MATERIALS[name])})


@pytest.mark.parametrize("sign", OURS)
def test_any_sign_of_soil_makes_them_elements(tmp_path, sign):
    assert len(checked(tmp_path, {"a.xlsx": xlsx(OURS[sign])})["tables"]["elements"]) == len(ELEMENTS)


def test_a_light_soil_is_read_if_it_says_where_it_is_from(tmp_path):
    rows = [["№ пробы", "Скважина", "Влажность, %", "Плотность, г/см3"], [1, 4, 85.5, 0.95], [2, 4, 91.5, 0.92]]
    assert column(checked(tmp_path, {"a.xlsx": xlsx(rows)}), "rho") == [0.95, 0.92]


def test_under_one_elements_number_stand_no_elements(tmp_path):
    states = [["ИГЭ - 1а", "ρ", "e", "E"], ["до", 1.9, 0.7, 15], ["после", 1.8, 0.8, 9]]
    assert "elements" not in checked(tmp_path, {"a.docx": docx(states), "b.xlsx": xlsx(LAB)})["tables"]
