import pytest
from making import column, of_frames, write

from grunt_rules.text.errors import InputError

TABLE = """let k: kPa  by e  interpolated  shown
  columns {columns}
  | w > 0 % | {cells}
"""


def run(folder, rules, **tables):
    write(folder, {"own/pack.grunt": f'pack own "Свой"\non samples\n{rules}'})
    return of_frames({"rules": [folder / "own"]}, **tables or {"samples": {"w": [20.0]}})


def test_a_dash_and_the_ends_of_a_table_give_no_value(tmp_path):
    rules = TABLE.format(columns="0.4, 0.6, 0.8, 1.0", cells="10 | 0.02 MPa | — | 5")
    result = run(tmp_path, rules, samples={"w": [20.0] * 7, "e": [0.3, 0.4, 0.45, 0.6, 0.7, 1.0, 1.1]})
    assert column(result, "k") == pytest.approx([None, 10, 12.5, 20, None, 5, None])


@pytest.mark.parametrize(
    ("rules", "complaint"),
    [
        (TABLE.format(columns="0.6, 0.4", cells="1 | 2"), "по возрастанию"),
        (TABLE.format(columns="0.4, 0.6", cells="— | —"), "ни одного значения"),
        ("let k: kPa interpolated\n | w > 0 % | 1 kPa", "interpolated"),
        ("let k: kPa\n | w > 0 % | —", "одно выражение"),
        ("let k: kPa by w\n | — | 1 kPa", "прочерк"),
        ("on layers\nborrow nothing from samples", "нет формулы"),
    ],
)
def test_a_mistake_is_named(tmp_path, rules, complaint):
    with pytest.raises(InputError, match=complaint):
        run(tmp_path, rules)


def test_a_borrowed_formula_uses_the_borrowers_values(tmp_path):
    rules = 'table pits "Шурфы" key pit\nfield pit: text\nfield wL: %\nfield wP: %\nfield Ip: %\nborrow Ip from samples'
    result = run(tmp_path, rules, pits={"pit": ["1"], "wL": [35.0], "wP": [20.0]})
    assert column(result, "Ip", "pits") == [15]


def test_a_users_replacement_does_not_break_what_we_borrow(tmp_path):
    rules = "replace let is_clayey = wL > 20 %"
    result = run(tmp_path, rules, samples={"element": ["1"], "Ip": [14.0], "IL": [0.38]})
    assert column(result, "name", "element_summary") == ["суглинок тугопластичный"]
