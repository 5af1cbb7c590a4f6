import json
import re

import generate
import pytest
from making import ROOT, WITH_ERRORS, column, errors, write

import grunt_rules
from grunt_rules.config import settings


def block(page, language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)[1]


def substance(name, text):
    """Releases of pydantic word the same schema differently."""
    if not name.endswith(".json"):
        return text
    schema = json.loads(text)
    return {title: list(each["properties"]) for title, each in (schema["$defs"] | {"": schema}).items()}


def test_generated_pages_are_current():
    for name, text in generate.pages().items():
        stored = (ROOT / "docs" / name).read_text("utf-8")
        assert substance(name, stored) == substance(name, text), "run python docs/generate.py"


def test_the_readme_shows_real_output(grunt):
    assert grunt("check", WITH_ERRORS)[1].startswith(block("README.md", "text"))


def test_the_pack_in_the_language_page_works(grunt, tmp_path):
    assert (
        grunt("rules", "test", write(tmp_path, {"own.grunt": block("docs/language.md", "")}), "--edition", "82")[0] == 0
    )


def test_the_worked_example_in_the_language_page_works(grunt, tmp_path):
    pack = re.search("```\n(pack site.*?)```", (ROOT / "docs/language.md").read_text("utf-8"), re.DOTALL)[1]
    rules = write(tmp_path / "rules", {"own.grunt": pack})
    assert grunt("rules", "test", rules)[0] == 0
    files = {
        "a.csv": "Опыт;ИГЭ;Сопротивление срезу, кПа\n1;1;20\n2;1;30\n3;1;40\n4;2;50\n",
        "b.csv": "Проба;Глубина, м;Влажность, %\n1;2;20\n",
    }
    result = grunt_rules.check(write(tmp_path / "data", files), rules=rules).to_dict()
    assert column(result, "tau_mean", "vane_elements") == [30, 50]
    assert sorted(errors(result)) == ["lab.age", "site.vanes"]


def test_the_settings_in_the_input_page_open():
    stored = settings.parse("grunt.toml", block("docs/input.md", "toml").encode())
    assert (stored.set["cpt.rig"], len(stored.waiver)) == ("medium", 1)


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda each: each.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [each for each in targets if not (page.parent / each).exists()] == []
