"""What a user stored with the first release still works.

`files/first-release` has a pack, a survey with its grunt.toml, and the result that commit b90d66f gave for them.
None of it is ever regenerated.
"""

import json

import pytest
from making import FILES

import grunt_rules

RULES, SURVEY, RESULT = (FILES / "first-release" / each for each in ("rules", "survey", "result.json"))


@pytest.fixture(scope="module")
def old():
    return json.loads(RESULT.read_text("utf-8"))


@pytest.fixture(scope="module")
def new():
    return grunt_rules.check(SURVEY, rules=RULES).to_dict()


def keys(value, path=""):
    if isinstance(value, list):
        return {key for each in value for key in keys(each, path)}
    if isinstance(value, dict):
        return {found for key, each in value.items() for found in {f"{path}/{key}", *keys(each, f"{path}/{key}")}}
    return set()


def test_the_pack_and_the_settings_give_the_same_findings(old, new):
    def found(result):
        same = ("rule", "status", "severity", "rows", "locations", "waived")
        return sorted(json.dumps([each[key] for key in same]) for each in result["findings"])

    assert {each["rule"] for each in old["findings"]} >= {"company.soft", "company.storage", "company.load"}
    assert (new["edition"], new["verdict"], found(new)) == ("2020", old["verdict"], found(old))


def test_every_key_and_every_value_of_the_tables_is_still_there(old, new):
    assert keys(old) <= keys(new)
    for name, rows in old["tables"].items():
        assert [{key: row[key] for key in rows[0]} for row in new["tables"][name]] == rows


def test_the_result_is_verified_as_far_as_changed_rules_allow(grunt):
    printed = grunt("verify", RESULT, SURVEY, "--rules", RULES)[1]
    assert printed.startswith("Правила с тех пор изменились")
    assert all(f"{each} — без изменений" in printed for each in ("Файл результата", "Исходные файлы", "Таблицы"))


def test_a_resubmission_is_compared_with_the_result(grunt, old):
    since = json.loads(grunt("check", SURVEY, "--rules", RULES, "--since", RESULT, "--format", "json")[1])["since"]
    assert (since["fixed"], since["unverified"], since["new"]) == ([], [], [])
    assert len(since["remaining"]) >= 4
