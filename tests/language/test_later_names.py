"""A user's pack against a made-up later release of ours that declares the same names."""

import hashlib
import shutil

import pytest
from making import column, findings, of_frames, write

import grunt_rules
from grunt_rules import InputError
from grunt_rules.checking.rule_examples import run_examples
from grunt_rules.config.resources import RULES
from grunt_rules.language.loader import RELEASED, load

LATER = """pack shared "Поздний" "Later"
unit tick = 2 m  spelled "тик"
terms marks
  | good "хороший" "good"
terms rigs
  | giant "гигантская" "giant"
  | tiny "крошечная" "tiny"
param cap: kPa = 50 kPa
on samples
field grip: kPa "Хватка" "Grip"
field slip: kPa "Скольжение" "Slip"
field reach: m "Вылет" "Reach"
field mark: one of marks "Метка" "Mark"
let twice = grip * 2  shown  example grip = 3 gives 6
let ticks: m = 1 tick  example grip = 3 gives 2
classify grade "Сорт" "Grade" by grip § 1
  | < 10 kPa  | weak "слабый" "weak"
  | >= 10 kPa | firm "прочный" "firm"
  example grip = 9 gives weak
check shared.grip § 1 "Хватка мала" "Grip is low"
  require samples.grip <= cap
  passes grip = 50
  fails grip = 51
  fails grip = 20, cap = 10
plot shared.view "Вид" "View"
  | across | depth
  | dots | grip
table heaps "Кучи" "Heaps"
  from samples per element
let most = max(grip of samples)  shown  example samples.element = 1, samples.grip = [1, 4] gives 4
table pulls "Рывки" "Pulls"
  key pull
field pull: text "Рывок" "Pull"
field jerk: kN "Сила рывка" "Jerk"
on dp
let is_giant = rig = giant  example rig = giant gives yes
"""
USERS = """pack shared "СТО" "Company"
unit tick = 3 m  spelled "тик"
terms marks
  | good "годный" "fit"
terms rigs
  | giant "исполинская" "huge"
  | tiny "крошечная" "tiny"
param cap: MPa = 1 MPa
param reach: m = 7 m
on samples
field grip: MPa or kPa "Хватка" "Grip"
field slip: text "Скольжение" "Slip"
field mark: one of marks "Метка" "Mark"
let twice = grip * 20  shown  example grip = 3 gives 60
let ticks: m = 1 tick + reach  example grip = 3 gives 10  example reach = 1, grip = 3 gives 4
let mean = grip  example grip = 3 gives 3
classify grade "Сорт" "Grade" by grip § 1
  | < 1 MPa  | firm "первый" "first"
  | >= 1 MPa | weak "второй" "second"
  example grip = 9 gives weak
check shared.grip § 1 "Своя хватка" "Own grip"
  require grip <= cap
  passes grip = 1
  fails grip = 2
plot shared.view "Вид" "View"
  | across | depth
  | dots | grip
table heaps "Свои кучи" "Own heaps"
  from samples per borehole
let most = min(grip of samples)  shown  example samples.borehole = 1, samples.grip = [1, 4] gives 1
table pulls "Свои рывки" "Own pulls"
  key pull
field pull: text "Рывок" "Pull"
field jerk: kN "Сила рывка" "Jerk"
on dp
let is_huge = rig = giant  example rig = giant gives yes
"""
HEAD = 'pack company "СТО" "Company"\non samples\n'


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    root = tmp_path_factory.mktemp("packs")
    shutil.copytree(RULES, root / "ours")
    return write(root, {"ours/later/pack.grunt": LATER, "users/pack.grunt": USERS})


@pytest.fixture
def rules(folders, monkeypatch):
    monkeypatch.setattr(load, "__defaults__", ((), folders / "ours"))
    return folders / "users"


def test_the_examples_of_both_sides_hold(rules):
    book = load("82", [rules])
    assert [each.text("en") for each in run_examples(book) if each] == []


def test_the_user_keeps_every_name(rules):
    book = load("82", [rules])
    assert {each.id: each.is_ours for each in book.packs if "shared" in each.id} == {
        "shared": False,
        "shared@grunt": True,
    }
    assert [each.source.pack.is_ours for each in book.plots if each.id == "shared.view"] == [False]
    assert book.tables["heaps"].label.en == "Own heaps"
    assert book.units.read("тик").scale == 3
    rigs = book.terms["rigs"].by_id
    assert (rigs["giant"].label.en, rigs["giant@grunt"].label.en, "tiny@grunt" in rigs) == ("huge", "giant", False)


@pytest.mark.parametrize(("header", "value"), [("grip", 0.2), ("Хватка, кПа", 200), ("Хватка, МПа", 0.2)])
def test_one_column_feeds_both_fields_each_in_its_unit(rules, header, value):
    result = of_frames({"rules": rules}, samples={header: [value], "Скольжение": ["5"]})
    (row,) = result["tables"]["samples"]
    assert (row["grip"], row["twice"], row["grade"], row["slip"]) == (0.2, 4, "firm", "5")
    assert (row["grip@grunt"], row["twice@grunt"], row.get("slip@grunt")) == (200, 400, None)
    assert [each["rule"] for each in findings(result, "shared")] == ["shared.grip@grunt"]


def test_set_and_map_mean_the_users_names(rules):
    options = {"rules": rules, "set": {"cap": "0.1", "cap@grunt": "300"}, "map": {"A": "grip", "B": "grip@grunt"}}
    result = of_frames(options, samples={"A": [0.2], "B": [250]})
    assert [each["rule"] for each in findings(result, "shared")] == ["shared.grip"]
    assert column(result, "grip@grunt") == [250]


def test_a_sheet_stays_with_the_users_table(rules, tmp_path):
    folder = write(tmp_path, {"a.csv": "Рывок;Сила рывка, кН\n1;5\n2;6\n"})
    assert column(grunt_rules.check(folder, rules=rules).to_dict(), "jerk", "pulls") == [5, 6]


def test_replace_still_replaces_a_later_name(rules, tmp_path):
    own = write(tmp_path, {"a.grunt": HEAD + "replace let twice = grip * 3 shown"})
    (row,) = of_frames({"rules": own}, samples={"grip": [2]})["tables"]["samples"]
    assert (row["twice"], "twice@grunt" in row) == (6, False)


def test_a_released_field_is_still_extended(tmp_path):
    own = write(tmp_path, {"a.grunt": HEAD + "let rho_s = 2.7 g/cm3 when known(w)"})
    assert column(of_frames({"rules": own}, samples={"w": [20]}), "rho_s") == [2.7]


@pytest.mark.parametrize("text", ["field grip: m", "field w: m"])
def test_a_clash_with_another_user_or_a_released_name_is_refused(rules, tmp_path, text):
    with pytest.raises(InputError, match=r"уже объявлено|already declared"):
        load("82", [rules, write(tmp_path, {"a.grunt": HEAD + text})])


def test_the_list_of_released_names_never_changes():
    names = [line for line in (RULES / RELEASED).read_text("utf-8").splitlines() if not line.startswith("#")]
    assert hashlib.sha256("\n".join(names).encode()).hexdigest()[:16] == "a7bfe960149d0e1d"
