import pandas as pd
import pytest
from making import findings, of_frames, write

import grunt_rules
from grunt_rules import InputError
from grunt_rules.checking.rule_examples import run_examples
from grunt_rules.language.loader import load

# Nothing about soil: the language and the engine know none.
HEAD = """pack shop "Цех" "Shop"
  edition "shop"
unit m
unit cm = 0.01 m
unit s
table parts "Детали" "Parts"
field length: m "Длина" "Length"
field wait: s "Время" "Time"
"""
CHECK = 'check shop.short § 1 "Коротко" "Short"\n  require {}\n  passes length = 1\n  fails length = 3\n'
SIZES = 'classify size "Размер" "Size" by length § 2\n  | {} | small "малый" "small"\n  | {} | big "большой" "big"\n'


def book_of(folder, text):
    return load("shop", base=write(folder, {"shop.grunt": HEAD + text}))


def mistake(folder, text):
    with pytest.raises(InputError) as caught:
        book_of(folder, text)
    return caught.value.text("en")


@pytest.mark.parametrize("edition", ["82", "2020"])
def test_every_example_in_our_packs_holds(edition):
    results = list(run_examples(load(edition)))
    assert len(results) > 400
    assert [each.text("en") for each in results if each] == []


def test_units_are_converted_and_a_wrong_example_is_caught(tmp_path):
    assert not any(run_examples(book_of(tmp_path, CHECK.format("length <= 200 cm"))))
    (wrong,) = filter(None, run_examples(book_of(tmp_path, CHECK.format("length <= 300 cm"))))
    assert "shop.grunt:12" in wrong.text("en")


def test_a_mistake_shows_file_line_caret_and_a_suggestion(tmp_path):
    lines = mistake(tmp_path, CHECK.format("lenght <= 2 m")).splitlines()
    assert "shop.grunt:10" in lines[0]
    assert "Did you mean “length”?" in "\n".join(lines)
    written, caret = (next(line for line in lines[1:] if mark in line) for mark in ("require", "^"))
    assert caret.index("^") == written.index("lenght")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CHECK.format("length <= 2 s"), "a value in m and a value in s"),
        (CHECK.format("length + wait <= 2 m"), "a value in m and a value in s"),
        (CHECK.format("length <= 2 parsec"), "parsec"),
        (CHECK.format("length <="), "shop.grunt:1"),
        (CHECK.format("sqr(length) <= 2"), "sqrt"),
        (CHECK.format("length <= 2 m").replace("§ 1 ", ""), "needs §"),
        (CHECK.format("length <= 2 m").replace("  fails length = 3\n", ""), "needs an example"),
        (CHECK.format("length <= 2 m") * 2, "shop.short"),
        (CHECK.format("(" * 200 + "length" + " + length)" * 200 + " <= 2 m"), "40"),
        (CHECK.format("length <= 2 м"), "Latin letters"),
        (CHECK.format("1 m <= length <= 2 m"), "x in [a .. b]"),
        ("let a = b + length\nlet b = a + length\n", "depends on itself"),
        (SIZES.format("< 1 m", "> 1 m"), "gap"),
        (SIZES.format("< 1 m", ">= 2 m"), "gap"),
        (SIZES.format("<= 1 m", ">= 100 cm"), "overlap"),
        (SIZES.format("otherwise", "> 1 m"), "never be reached"),
    ],
)
def test_mistakes_are_refused_at_load(tmp_path, text, words):
    assert words in mistake(tmp_path, text)


def test_a_company_pack_may_refer_to_ours(tmp_path):
    pack = """pack company "СТО 1" "Company standard 1"
on samples
check company.soft warning § 4.1 "Суглинок не мягче тугопластичного" "Loam is stiff or firmer"
  when soil = loam
  require IL <= 0.5
  passes Ip = 12, IL = 0.5
  fails Ip = 12, IL = 0.6
"""
    rules = write(tmp_path, {"company.grunt": pack})
    result = of_frames({"rules": rules}, samples={"w": [22, 30], "wL": 35, "wP": 19})
    (finding,) = findings(result, "company.soft")
    assert (finding["standard"], finding["rows"]) == ("СТО 1", [1])
    assert "company" in [each["id"] for each in result["packs"]]


def test_a_damaged_cache_is_rebuilt(tmp_path, monkeypatch):
    from grunt_rules.language import loader

    monkeypatch.setenv("GRUNT_CACHE", str(tmp_path / "cache"))
    book_of(tmp_path / "rules", "")
    (stored,) = (tmp_path / "cache").iterdir()
    stored.write_bytes(b"junk")
    loader._book.cache_clear()
    assert "length" in book_of(tmp_path / "rules", "").tables["parts"].fields


def test_books_compiled_beforehand_serve_until_there_are_other_rules(tmp_path, monkeypatch):
    from grunt_rules.language import loader

    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "own.grunt").write_text(OWN, "utf-8")
    loader.compile_editions(tmp_path / "compiled")
    assert not any(str(loader.RULES).encode() in each.read_bytes() for each in (tmp_path / "compiled").iterdir())
    monkeypatch.setattr(loader, "COMPILED", tmp_path / "compiled")
    monkeypatch.setenv("GRUNT_CACHE", str(tmp_path / "cache"))
    loader._book.cache_clear()
    assert [loader.load(each).edition for each in ("82", "2020")] == ["82", "2020"]
    assert not (tmp_path / "cache").exists()
    assert loader.load("82", [tmp_path / "own"]).packs[-1].id == "company"
    assert len([*(tmp_path / "cache").iterdir()]) == 1


def test_an_unknown_table_is_refused_with_the_nearest():
    with pytest.raises(InputError, match="samples"):
        grunt_rules.check({"sample": pd.DataFrame({"w": [1]})})


OWN = 'pack company "СТО 1" "Company standard 1"\non samples\n'


def test_a_company_pack_adds_a_spelling_and_ours_stay(tmp_path):
    rules = write(tmp_path, {"own.grunt": OWN + 'spell rho headed "масса кубика"'})
    for header in ("Масса кубика", "Объемный вес"):
        assert of_frames({"rules": rules}, samples={header: [1.9]})["tables"]["samples"][0]["rho"] == 1.9


def test_a_replaced_field_has_only_the_spellings_written_in_it(tmp_path):
    rules = write(tmp_path, {"own.grunt": OWN + 'replace field age: text "Эпоха" headed "период"'})
    assert load("82", [rules]).tables["samples"].fields["age"].entry.captions == ["период"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('spell lenght headed "a"', "Did you mean “length”?"),
        ('spell length neutral "a"', "does not apply"),
        ('spell table unless "a"', "does not apply"),
        ('let twice = length * 2\nspell twice headed "a"', "not a field"),
    ],
)
def test_a_misplaced_spelling_is_refused(tmp_path, text, words):
    assert words in mistake(tmp_path, text)


PAPERS = 'terms documents\n  | passport "Паспорт" "Passport"\non parts\n'
FORM = 'form parts § 3\n  | page "Лист"\n  | line "Длина" | length\n  | column "Время" | parts.wait\n  | numbers\n'


def test_a_form_and_the_documents_that_facts_come_from(tmp_path):
    book = book_of(tmp_path, PAPERS + "recorded wait in passport\n" + FORM)
    assert [each.field and each.field.name for each in book.forms["parts"].items] == [None, "length", "wait", None]
    assert [each.entry.document and each.entry.document.id for each in book.tables["parts"].fields.values()] == [
        None,
        "passport",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("recorded wait in pasport", "Did you mean “passport”?"),
        (FORM.replace("| length", "| lenght"), "Did you mean “length”?"),
        (FORM.replace('page "Лист"', 'title "Лист"'), "starts with a page"),
        (FORM.replace('line "Длина"', "line"), "a row of a form"),
    ],
)
def test_a_mistake_in_a_form_is_refused(tmp_path, text, words):
    assert words in mistake(tmp_path, PAPERS + text)
