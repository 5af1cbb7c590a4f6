import pytest
from making import errors, findings, of_frames

from grunt_rules import InputError, classify

PEBBLES = {"over_200": 0, "over_10": 55, "over_2": 65}
WITH_LOAM = PEBBLES | {"Ip": 12, "IL": -0.2}
WITH_SAND = {"over_200": 0, "over_10": 52, "over_2": 55, "over_0_5": 60, "over_0_25": 70, "over_0_1": 95}
FINE_SAND = {"over_2": 0, "over_0_5": 10, "over_0_25": 40, "over_0_1": 85}
NAMES = [
    ({"Ip": 12, "over_2": 20}, "суглинок с гравием (галькой)"),
    ({"Ip": 12, "over_2": 25, "angular": "да"}, "суглинок с дресвой (щебнем)"),
    ({"Ip": 20, "IL": 0.1, "over_2": 30}, "глина гравелистая (галечниковая) полутвердая"),
    ({"Ip": 12, "over_2": 14.9}, "суглинок"),
    ({"Ip": 12, "over_2": 20, "over_10": 15}, "суглинок с галькой"),
    ({"kind": "fill", "Ip": 5, "IL": -0.1}, "насыпной грунт: супесь твердая"),
    (FINE_SAND | {"kind": "hydraulic_fill"}, "намывной грунт: песок мелкий"),
    ({"kind": "fill"}, "насыпной грунт"),
    ({"kind": "loess", "Ip": 5}, "супесь лессовая"),
    (WITH_LOAM, "галечниковый грунт с твердым суглинистым заполнителем"),
    (PEBBLES | {"Ip": 20}, "галечниковый грунт с глинистым заполнителем"),
    (WITH_SAND, "галечниковый грунт с мелким песчаным заполнителем"),
    (WITH_SAND | {"over_0_25": 85}, "галечниковый грунт с песчаным заполнителем средней крупности"),
    (WITH_LOAM | {"over_2": 80}, "галечниковый грунт"),
    ({"Ip": 20, "t": -3}, "глина твердомерзлая"),
    ({"Iom": 0.7, "t": -3}, "торф мерзлый"),
    ({"rock": "Известняк глинистый, трещиноватый", "Rc": 60}, "известняк глинистый трещиноватый прочный"),
    ({"rock": "темно-серая опока с прослоями глины", "Rc": 10}, "опока темно-серая малопрочная"),
    ({"rock": "гранит серый очень прочный", "Rc": 10}, "гранит серый малопрочный"),
    ({"rock": "глинистый сланец", "Rc": 10}, "сланец глинистый малопрочный"),
    ({"rock": "гранито-гнейс", "Rc": 60}, "гранито-гнейс прочный"),
]


def claiming(name, values):
    return of_frames(samples=[values | {"claimed_name": name}])


@pytest.mark.parametrize(("values", "name"), NAMES)
def test_a_name_is_written_in_its_customary_form_and_accepted_back(values, name):
    assert classify(values).name == name
    assert findings(claiming(name, values), "lab.name") == []


def test_customary_forms_in_english_and_in_the_later_edition():
    assert classify(WITH_LOAM | {"kind": "fill"}, lang="en").name == "fill: pebble soil, with hard loam filler"
    assert classify({"Ip": 12, "over_2": 20}, edition="2020").name == "суглинок легкий с гравием (галькой)"


@pytest.mark.parametrize(
    ("name", "values", "rules"),
    [
        ("Суглинок с галькой", {"Ip": 12, "over_2": 20}, []),
        ("Суглинок с гравием (галькой)", {"Ip": 12, "over_2": 20, "over_10": 15}, []),
        ("Суглинок", {"Ip": 12, "over_2": 20}, ["lab.name.complete"]),
        ("Суглинок с гравием (галькой)", {"Ip": 12, "over_2": 40}, ["lab.name.inclusions"]),
        ("Насыпной грунт: глина твердая", {"Ip": 12, "IL": -0.1}, ["lab.name"]),
        ("Галечниковый грунт с текучим суглинистым заполнителем", WITH_LOAM, ["lab.name"]),
        ("Галечниковый грунт с твердым супесчаным заполнителем до 35 %", WITH_LOAM, ["lab.name"]),
        ("Галечниковый грунт с суглинистым твердым заполнителем (35 %)", WITH_LOAM, []),
        ("Галечниковый грунт с твердым песчано-глинистым заполнителем", WITH_LOAM, []),
        ("Галечниковый грунт, заполнитель: суглинок твердый", WITH_LOAM, []),
        ("Суглинок твердый с текучим прослоем", {"Ip": 12, "IL": -0.1}, []),
        ("Суглинок туго-мягкопластичный", {"Ip": 12, "IL": 0.3}, []),
        ("Суглинок туго-мягкопластичный", {"Ip": 12, "IL": 0.1}, ["lab.name"]),
        ("Песок мелко-пылеватый", FINE_SAND, []),
        ("Песок крупно-зернистый мелкий", FINE_SAND | {"over_0_5": 55, "over_0_25": 70}, ["lab.name"]),
    ],
)
def test_a_claimed_name_is_held_against_the_numbers(name, values, rules):
    assert [each["rule"] for each in findings(claiming(name, values), "lab.name")] == rules


@pytest.mark.parametrize(
    ("values", "axis", "term"),
    [
        ({"Ip": 20, "IL": 0.3}, "consistency", "тугопластичная"),
        ({"Ip": 12, "IL": 0.3}, "consistency", "тугопластичный"),
        ({"Ip": 20, "t": -3}, "temperature", "мерзлая"),
        (PEBBLES | {"over_2": 80, "Ip": 5, "IL": -1}, "consistency", "твердая"),
        ({"rock": "опока", "Rc": 10}, "hardness", "собственно скальная"),
        ({"rock": "опока", "Rc": 10}, "soil", "скальный грунт"),
    ],
)
def test_each_reason_agrees_with_the_noun(values, axis, term):
    assert {each["axis"]: each["term"] for each in classify(values).to_dict()["terms"]}[axis] == term


def test_a_finding_agrees_with_the_noun():
    (found,) = findings(claiming("Глина талая", {"Ip": 20, "t": -3}), "lab.name")
    assert "«мерзлая»" in found["message"]


def test_russian_keys():
    assert classify({"порода": "гранит", "Rc": 60}).name == "гранит прочный"
    values = {"число пластичности": 20, "Набухание": 0.1, "просадочность": 0.02}
    assert classify(values).name == "глина средненабухающая просадочная"


@pytest.mark.parametrize(("key", "hint"), [("показатель", "IL"), ("граница", "wP"), ("погода", "неизвестное поле")])
def test_a_key_that_is_not_one_field_is_refused(key, hint):
    with pytest.raises(InputError, match=hint):
        classify({key: 1})


def test_ice_content_of_a_clay_is_not_named():
    assert "льдист" not in classify({"Ip": 20, "t": -3, "i_i": 0.5}).name
    assert "сильнольдистый" in classify(FINE_SAND | {"t": -3, "i_i": 0.5}).name


@pytest.mark.parametrize(("name", "missing"), [("Глина твердая", {"w", "wL", "wP"}), ("Песок мелкий", {"grains"})])
def test_a_name_with_no_values_lacks_what_its_soil_is_tested_for(name, missing):
    result = of_frames(samples=[{"claimed_name": name}, {"claimed_name": "Суглинок", "w": 21, "wL": 33, "wP": 19}])
    assert {field for each in findings(result, "lab.name", "undetermined") for field in each["missing"]} == missing
    assert errors(result) == []
