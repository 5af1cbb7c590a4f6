import pytest

from grunt_rules.language.model import Terms
from grunt_rules.language.terms import recognise
from grunt_rules.text.bilingual import Text
from grunt_rules.text.phrases import adjectives

TERMS = Terms("any")
for id, *spellings in [
    ("impact", "ударное"),
    ("vibro", "ударно-вибрационное", "вибрационное"),
    ("depth", "глубинная", "скважинная"),
    ("surface", "поверхностная"),
    ("wall", "поверхностно-глубинная"),
    ("granite", "гранит"),
    ("iron", "железо"),
    ("layered", "слоистая", "слоисто-"),
]:
    TERMS.add(id, Text(spellings[0], id), spellings[1:])
JOINTS = ["-", " ", "\n", "-\n", " - ", "–", " — ", "‑", "−", "", "\xad"]


def read(text):
    return (term := recognise(text, TERMS)) and term.id


@pytest.mark.parametrize("joint", JOINTS)
@pytest.mark.parametrize("ending", ["ый", "ая", "ое", "ым способом", "ой"])
def test_a_compound_is_read_whole(joint, ending):
    assert read(f"Ударно{joint}вибрационн{ending}") == "vibro"
    assert read(f"схема поверхностно{joint}глубинн{ending}") == "wall"


@pytest.mark.parametrize("joint", JOINTS)
@pytest.mark.parametrize("halves", ["ударно канатный", "канатно ударное", "поверхностно боковая", "гранито гнейс"])
def test_an_unknown_compound_is_neither_half(joint, halves):
    assert read(halves.replace(" ", joint)) is None


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("гранит-порфир", None),
        ("ударно-", None),
        ("ударное-глубинное", None),
        ("ударно-вибр.", "vibro"),
        ("ударно-вибра-\nционный", "vibro"),
        ("ударный", "impact"),
        ("ударное - молот 60 кг", "impact"),
        ("глубинная-скважинная", "depth"),
        ("темно-серый гранит", "granite"),
        ("преимущественно гранит", "granite"),
        ("гранит-серый", "granite"),
        ("железо оцинкованное", "iron"),
        ("слоисто-сетчатая", "layered"),
        ("сетчато-слоистая", "layered"),
    ],
)
def test_what_is_and_is_not_a_compound(text, term):
    assert read(text) == term


def test_adjectives_are_those_of_the_texts_own_noun():
    text = "Опоки темно-серые, сильно трещиноватые с прослоями глины, мягкая"
    assert adjectives(text, "f") == ["темно-серая", "сильно трещиноватая"]
    assert adjectives("мел, глина серая", "m") == []
