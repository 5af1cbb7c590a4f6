"""What must hold of the whole corpus, however its captions are spoiled."""

import random
import re

import pytest

from benchmarks.reading import corpus
from benchmarks.reading.corpus.plain import CAPTIONS, summary
from benchmarks.reading.documents import FOREIGN
from benchmarks.reading.scoring import score

DOCUMENTS = {each.name: each for each in corpus.documents()}
NONSENSE = ["Зюмбра", "Кварзель", "Хлюндик", "Фрумбас", "Шпрыгля", "Тюфлякс", "Брюзган"]
PROVABLE = ("w", "wL", "wP", "Ip", "IL", "rho", "rho_d", "rho_s", "e", "n", "Sr")


def replaced(text, chance):
    return chance.choice(NONSENSE) if chance.random() < 0.3 else text


def with_a_word(text, chance):
    start, comma, unit = text.partition(", ")
    return f"{start} {chance.choice(NONSENSE).lower()}{comma}{unit}" if chance.random() < 0.3 else text


def in_capitals(text, _):
    return re.sub(r"[А-Яа-яё]{4,}", lambda word: word[0].upper(), text)


def broken(text, chance):
    text = re.sub(r"(?<=[а-я]{4})(?=[а-я]{4})", lambda _: "-\n" * (chance.random() < 0.15), text)
    return re.sub(r"(?<=[а-я]{3}) (?=[а-я]{3})", lambda _: chance.choice(" \n"), text)


def quickest(document):
    return "xlsx" if document.formats[0] in ("xls", "xlsx", "csv") else "docx"


@pytest.mark.slow
@pytest.mark.parametrize("name", DOCUMENTS)
def test_spoiled_captions_neither_accuse_nor_clear(name):
    document, chance = DOCUMENTS[name], random.Random(name)
    plain = score(document, quickest(document))
    assert not (plain.counts["false errors"] or plain.counts["invented"] or plain.counts["wrong"]), plain.faults
    for change in (replaced, with_a_word, in_capitals, broken) if document.kind != FOREIGN else ():
        spoiled = score(document.with_captions(lambda text: change(text, chance)), quickest(document))  # noqa: B023
        assert not spoiled.errors - plain.errors, (change.__name__, spoiled.faults)
        assert (plain.verdict, spoiled.verdict) != ("nonconforming", "conforms"), change.__name__


def test_nine_in_ten_provable_columns_are_read_under_nonsense():
    read = hidden = 0
    for seed in range(12):
        chance = random.Random(seed)
        names = chance.sample(PROVABLE, chance.randint(1, len(PROVABLE)))
        captions = {CAPTIONS[each]: chance.choice(NONSENSE) for each in names}
        found = score(summary(seed, chance.randint(5, 14)).with_captions(lambda text: captions.get(text, text)), "csv")  # noqa: B023
        assert not (found.counts["wrong"] or found.counts["lost"]), found.faults
        hidden += len(names)
        read += len(names) - len({each.partition(" = ")[0] for each in found.faults})
    assert read >= 0.9 * hidden
