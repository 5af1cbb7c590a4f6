"""Terms that look like the language's own words, `once`, and how calls are worded."""

import pytest
from making import column, findings, of_frames, write

from grunt_rules.checking.rule_examples import run_examples
from grunt_rules.core import FUNCTIONS
from grunt_rules.language.loader import load

WORDS = ["none", "yes", "no", "it", "this", "nonempty"]
HEAD = 'pack company "СТО" "Company"\non samples\n'
PACK = (
    HEAD
    + 'classify risk "Риск" "Risk" by w § 1\n'
    + "".join(f'  | [{n} .. {n + 1}) % | {word} "класс{n}" "class{n}"\n' for n, word in enumerate(WORDS))
    + "".join(f"  example w = {n} gives {word}\n" for n, word in enumerate(WORDS))
    + """  example w = 50 gives none
let is_safe = risk = none  shown
field stated: one of risk "Заявленный риск" "Stated risk"
check company.wet once § 1 "Сухо" "Dry"
  require w < 20 %  passes w = 1  fails w = 30
check company.dated once § 1 "Есть риск" "Has a risk"
  require known(stated)  passes stated = none  fails w = 30
table groups "Группы" "Groups"
  from samples per element
check company.few once § 2 "Проб хватает" "Enough samples"
  require count(of samples) >= 3
  passes samples.element = [1, 1, 1]  fails samples.element = 1
check company.mean § 2 "Среднее" "Mean"
  require sqrt(abs(mean(w of samples) / 1 %)) < 1
  passes samples.element = 1, samples.w = 0.5  fails samples.element = 1, samples.w = 30
"""
)


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    return write(tmp_path_factory.mktemp("own"), {"own.grunt": PACK})


@pytest.fixture(scope="module")
def result(rules):
    samples = {"sample": ["a", "b", "c"], "element": ["1", "1", "2"], "w": [30, 31, 32]}
    return of_frames({"rules": rules, "lang": "ru"}, samples=samples)


def test_a_term_may_be_called_like_a_word_of_the_language(rules):
    result = of_frames({"rules": rules}, samples={"w": [n + 0.5 for n in range(len(WORDS))], "stated": WORDS})
    assert column(result, "risk") == column(result, "stated") == WORDS
    assert column(result, "is_safe") == [True] + [False] * 5


def test_gives_none_means_the_term_where_there_is_one(rules):
    (wrong,) = filter(None, run_examples(load("82", [rules])))
    assert "example w = 50 gives none" in wrong.text("en")


def test_once_keeps_elements_and_keys_apart(result):
    assert [(each["key"], each["subject"]) for each in findings(result, "company.few")] == [
        (["1"], "ИГЭ 1"),
        (["2"], "ИГЭ 2"),
    ]
    assert [each["rows"] for each in findings(result, "company.wet")] == [[0], [1], [2]]


def test_once_says_of_a_whole_sheet_that_a_column_is_blank(result):
    assert [each["rows"] for each in findings(result, "company.dated")] == [[0, 1, 2]]


def test_a_call_is_said_in_words_and_signs(result):
    assert findings(result, "company.few")[0]["found"] == "число значений по ИГЭ: 2"
    assert findings(result, "company.mean")[0]["found"].startswith("√|(среднее w по ИГЭ) / 1 %|")


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=list(FUNCTIONS))
def test_every_function_has_words_that_fit_its_arguments(function):
    arguments = ["x"] * (len(function.takes) + len(function.at))
    russian, english = (function.words(lang).format(*arguments, all="x", rest="x") for lang in ("ru", "en"))
    assert english
    assert function.name not in russian or function.name in ("min", "max", "ln")


GATHERING = """pack company "СТО" "Company"
table singles "Значения" "Values"
  gather w, wL from samples per element with sample, depth where known(depth)
  described by sample
check company.low once per element § 1 "Мало" "Low"
  require value < 30
  passes samples.element = 1, samples.depth = 1, samples.w = 20
  fails samples.element = 1, samples.depth = 1, samples.w = 40
"""


def test_gathered_values_carry_their_rows_fields_and_are_said_once_a_key(tmp_path):
    samples = {"sample": [*"abcdefghi"], "element": [1] * 8 + [2], "depth": range(1, 10), "w": 40}
    result = of_frames({"rules": write(tmp_path, {"company.grunt": GATHERING})}, samples=samples)
    assert column(result, "depth", "singles") == [*range(1, 10)]
    many, one = findings(result, "company.low")
    assert (len(many["rows"]), len(one["rows"])) == (8, 1)
    assert "проба f — значение 40; и ещё 2 строки; требуется менее 30" in many["message"]
