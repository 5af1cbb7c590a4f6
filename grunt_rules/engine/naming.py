"""Names: put together from terms, and held against the name that was claimed."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from grunt_rules.core.arrays import anywhere, combine, full, take
from grunt_rules.core.function import Array
from grunt_rules.dataset.columns import unknown
from grunt_rules.engine.context import Context
from grunt_rules.engine.operations import truth
from grunt_rules.engine.rounding import Spread
from grunt_rules.language import nodes, terms
from grunt_rules.language.model import FIRST_TERM, NONE, UNKNOWN, YES, Kind, Naming, Quantity, Term, Word
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import Lang
from grunt_rules.text.phrases import Vocabulary

Claim = dict[Quantity, list[Term]]  # several terms of one axis are alternatives: "от твердого до полутвердого"
Meaning = tuple[int, Quantity | None, Term | None]  # the part of the name; with no axis, the phrase opens that part


@lru_cache(maxsize=16)
def _vocabulary(naming: Naming) -> Vocabulary[Meaning]:
    entries: list[tuple[str, Meaning]] = []
    for index, part in enumerate(naming.parts):
        entries += [(marker, (index, None, None)) for marker in part.markers]
        for word in part.words:
            for term in word.axis.type.terms.by_id.values() if word.axis.type.terms else []:
                entries += [(phrase, (index, word.axis, term)) for phrase in terms.spellings(term)]
    return Vocabulary(entries, [marker for part in naming.parts for marker in part.markers])


def read_claim(naming: Naming, text: str) -> Claim:
    claim: Claim = defaultdict(list)
    current = 0
    for meanings in _vocabulary(naming).find(text):
        parts = [part for part, _, _ in meanings]
        opened = [part for part, axis, _ in meanings if axis is None]
        # A word belongs to the part that was opened last, if it can; "с песчаным заполнителем" opens its own.
        chosen = opened[0] if opened else current if current in parts else min(parts)
        current = chosen if opened or chosen else current
        for part, axis, term in meanings:
            if part == chosen and axis and term:
                claim[axis].append(term)
    return dict(claim)


def is_spoken(term: Term) -> bool:
    return "silent" not in term.flags


def wording(term: Term, gender: str, lang: Lang) -> str:
    return morphology.agree(term.label.ru, gender) if lang == "ru" else term.label.en


@dataclass(frozen=True)
class Comparison:
    """One axis of the claimed name against the numbers, row by row."""

    word: Word
    claimed: Array
    confirmed: Array
    differs: Array
    contradicts: Array  # differs by more than rounding explains
    unknown: Array
    omitted: Array


class Names:
    def __init__(self, evaluator: Context) -> None:
        self._evaluator = evaluator
        self._claims: dict[Naming, tuple[Array, list[Claim]]] = {}
        self._spoken: dict[Naming, dict[Word, Array]] = {}
        self._comparisons: dict[Naming, list[Comparison]] = {}

    def spoken(self, naming: Naming) -> dict[Word, Array]:
        """The code of each word where it is said, else 0. A part has one noun: the first that has a value."""
        if naming not in self._spoken:
            spoken = self._spoken[naming] = {}
            for part in naming.parts:
                has_noun = np.array(False)
                for word in part.words:
                    codes, listed = self._evaluator.value(word.axis), word.axis.type.terms
                    said = (
                        np.array([False, False, *map(is_spoken, listed.by_id.values())])[codes] if listed else codes > 0
                    )
                    if word.spoken and said.any():
                        said = said & (self._evaluator.evaluate(word.spoken) == YES)
                    if word.is_noun:
                        said, has_noun = said & ~has_noun, has_noun | said
                    spoken[word] = np.asarray(codes * said) if said.any() else np.array(0)
        return self._spoken[naming]

    def compose(self, name: Quantity) -> Array:
        """Each distinct name is written once, so a million rows cost a few hundred strings."""
        assert name.naming
        ids, rows = combine(list(self.spoken(name.naming).values()), self._evaluator.table(name.table).size)
        return np.asarray(self._evaluator.data.strings.codes(self._write(name.naming, row) for row in rows)[ids])

    def phrases(self, naming: Naming, row: int) -> dict[Word, tuple[str, str]]:
        """Each word that is said in a row's name, and the gender that it takes."""
        found, gender = {}, "m"
        for word, codes in self.spoken(naming).items():
            if not (code := int(take(codes, row))):
                continue
            term = word.axis.type.terms.at(code) if word.axis.type.terms else None
            text = term.label.ru if term else self._evaluator.data.strings.texts[code]
            if word.is_noun:
                gender = "f" if term and "feminine" in term.flags else morphology.gender(text)
            found[word] = wording(term, "m" if word.is_noun else gender, self._evaluator.lang) if term else text, gender
        return found

    def _write(self, naming: Naming, row: int) -> str:
        phrases, lang = self.phrases(naming, row), self._evaluator.lang
        if not any(word in phrases for word in naming.nouns):
            return ""
        written = ""
        for part in naming.parts:
            if said := [phrases[word][0] for word in part.words if word in phrases]:
                written += (f"{part.lead(lang)} " if written else "") + (" " if lang == "ru" else ", ").join(said)
        return written

    def claims(self, naming: Naming) -> tuple[Array, list[Claim]]:
        """The distinct claims, and which one each row makes."""
        if naming not in self._claims:
            assert naming.claimed
            ids, texts = self._distinct(naming.claimed)
            self._claims[naming] = ids, [read_claim(naming, text) for text in texts]
        return self._claims[naming]

    def _distinct(self, quantity: Quantity) -> tuple[Array, list[str]]:
        codes, texts = self._evaluator.value(quantity), self._evaluator.data.strings.texts
        if not codes.ndim:
            return np.array(0), [texts[codes]]
        ids, rows = combine([codes], len(codes))
        return ids, [texts[code] for code in codes[rows]]

    def claimed(self, node: nodes.Claimed) -> Array:
        assert node.type.terms and node.text.quantity.table
        if node.axis is None:
            ids, texts = self._distinct(node.text.quantity)
            found = [terms.recognise(text, node.type.terms) if text else None for text in texts]
            codes = [term.code if term else NONE if text else UNKNOWN for term, text in zip(found, texts, strict=True)]
        else:
            name = node.text.quantity.table.naming
            assert name and name.naming
            ids, claims = self.claims(name.naming)
            codes = [claim[node.axis][0].code if node.axis in claim else NONE for claim in claims]
        return np.asarray(np.array(codes, np.int16)[ids])

    def comparisons(self, name: Quantity) -> list[Comparison]:
        assert name.naming
        if name.naming not in self._comparisons:
            self._comparisons[name.naming] = [
                self._compare(name, word) for word in name.naming.words if word.axis.type.terms
            ]
        return self._comparisons[name.naming]

    def _compare(self, name: Quantity, word: Word) -> Comparison:
        assert name.naming and word.axis.type.terms
        ids, claims = self.claims(name.naming)
        listed, values = list(word.axis.type.terms.by_id.values()), self._evaluator.value(word.axis)
        called_for = np.array([False, False, *("optional" not in term.flags for term in listed)])
        called_for = called_for[self.spoken(name.naming)[word]]
        allowed = np.zeros((len(claims), FIRST_TERM + len(listed)), bool)
        for index, claim in enumerate(claims):
            allowed[index, [term.code for term in claim.get(word.axis, [])]] = True
        if not allowed.any():
            nowhere = np.array(False)
            return Comparison(word, nowhere, nowhere, nowhere, nowhere, nowhere, called_for)
        ids = full(ids, self._evaluator.table(name.table).size)
        claimed, confirmed = np.asarray(allowed.any(axis=1))[ids], allowed[ids, values]
        differs = claimed & ~confirmed & (values >= FIRST_TERM)
        contradicts = differs.copy()
        if len(rows := np.flatnonzero(differs)):
            contradicts[rows] = ~(Spread(self._evaluator, rows).options(word.axis) & allowed[ids[rows]]).any(axis=1)
        return Comparison(
            word, claimed, confirmed, differs, contradicts, claimed & (values == UNKNOWN), called_for & ~claimed
        )

    def test(self, node: nodes.NameTest) -> Array:
        comparisons = self.comparisons(node.name.quantity)
        if not comparisons:
            return unknown(Kind.TRUTH)

        if node.test == "claim_complete":
            return truth(~anywhere([each.omitted for each in comparisons]))
        if node.test == "claim_exact":
            wrong, doubtful = (
                anywhere([each.differs for each in comparisons]),
                anywhere([each.unknown for each in comparisons]),
            )
        else:
            wrong = anywhere([each.contradicts for each in comparisons])
            doubtful = ~anywhere([each.confirmed | each.differs for each in comparisons])
            nouns = node.name.quantity.naming.nouns if node.name.quantity.naming else []
            doubtful = doubtful | anywhere([each.unknown for each in comparisons if each.word in nouns])
        return np.asarray(truth(~wrong) * (wrong | ~doubtful))
