"""Names: put together from terms, and held against the name that was claimed."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from grunt_rules.core.arrays import anywhere, combine, full, take
from grunt_rules.core.function import Array
from grunt_rules.dataset.columns import unknown
from grunt_rules.engine.context import Context
from grunt_rules.engine.operations import truth
from grunt_rules.engine.rounding import Spread
from grunt_rules.language import nodes, terms
from grunt_rules.language.model import FIRST_TERM, NONE, UNKNOWN, YES, Kind, Naming, Part, Quantity, Term, Word
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import Lang
from grunt_rules.text.phrases import Vocabulary, adjectives

Claim = dict[Quantity, list[Term]]  # several terms of one axis are alternatives: "от твердого до полутвердого"
Meaning = tuple[int, Quantity | None, Term | None]  # the part of the name; with no axis, the phrase opens that part


@lru_cache(maxsize=16)
def _vocabulary(naming: Naming) -> Vocabulary[Meaning]:
    entries: list[tuple[str, Meaning]] = []
    for index, part in enumerate(naming.parts):
        entries += [(marker, (index, None, None)) for marker in part.markers]
        for word in part.words:
            for term in word.axis.type.terms.by_id.values() if word.axis.type.terms else []:
                # What a label adds in brackets must not hide the words before it from the other axes.
                spellings = (re.sub(r" \(.*\)", "", phrase) for phrase in terms.spellings(term))
                entries += [(phrase, (index, word.axis, term)) for phrase in spellings]
    return Vocabulary(entries, [marker for part in naming.parts for marker in part.markers])


def _claimed_phrases(naming: Naming, text: str) -> list[list[Meaning]]:
    """The first half of a compound counts only as the other end of a range, "мелко-пылеватый", and comes second."""
    found: list[list[Meaning]] = []
    waiting: list[list[Meaning]] = []
    for mention, following in pairwise([*_vocabulary(naming).mentions(text), None]):
        assert mention
        is_joined = following and mention.opens_compound and following.start == mention.stop
        axes = {axis for _, axis, _ in following.meanings} if following and is_joined else set()
        if shared := [meaning for meaning in mention.meanings if meaning[1] in axes]:
            waiting.append(shared)
        else:
            found += [*([] if mention.is_linking_form else [mention.meanings]), *waiting]
            waiting = []
    return found


def read_claim(naming: Naming, text: str) -> Claim:
    claim: Claim = defaultdict(list)
    current = 0
    for meanings in _claimed_phrases(naming, text):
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
                    codes = self._said(word)
                    if word.is_noun and codes.any():
                        codes, has_noun = np.asarray(codes * ~has_noun), has_noun | (codes > 0)
                    spoken[word] = codes if codes.any() else np.array(0)
            spoken.update({word: self._said(word) for word in naming.only_written})
        return self._spoken[naming]

    def _said(self, word: Word) -> Array:
        codes, listed = self._evaluator.value(word.axis), word.axis.type.terms
        said = np.array([False, False, *map(is_spoken, listed.by_id.values())])[codes] if listed else codes > 0
        if word.spoken and said.any():
            said = said & (self._evaluator.evaluate(word.spoken) == YES)
        return np.asarray(codes * said) if said.any() else np.array(0)

    def deciding(self, naming: Naming) -> list[Array]:
        """Rows that are alike in these columns have their names, and each word of them, written alike."""
        spoken, value = self.spoken(naming), self._evaluator.value
        columns = [*spoken.values(), *(value(word.axis) for word in naming.words if word.is_noun)]
        if any(spoken[word].any() for part in naming.parts for word in part.adjectives):
            columns += [value(word.axis) for word in naming.words]
        return columns

    def compose(self, name: Quantity) -> Array:
        """Each distinct name is written once, so a million rows cost a few hundred strings."""
        assert name.naming
        ids, rows = combine(self.deciding(name.naming), self._evaluator.table(name.table).size)
        return np.asarray(self._evaluator.data.strings.codes(self._write(name.naming, row) for row in rows)[ids])

    def genders(self, naming: Naming, row: int) -> dict[Word, str]:
        """The gender that each word takes, said or not: that of its part's noun, or else of the noun before."""
        found, gender, spoken = {}, "m", self.spoken(naming)
        for part in naming.parts:
            nouns = [word for word in part.words if word.is_noun]
            said = [(word, int(take(spoken[word], row))) for word in nouns]
            unsaid = [(word, int(take(self._evaluator.value(word.axis), row))) for word in nouns if part.markers]
            for word, code in [*said, *unsaid]:
                listed = word.axis.type.terms
                if listed and code >= FIRST_TERM:
                    term = listed.at(code)
                    gender = "f" if "feminine" in term.flags else morphology.gender(term.label.ru)
                    break
                if not listed and code:
                    gender = morphology.gender(self._evaluator.data.strings.texts[code])
                    break
            found.update({word: "m" if word.is_noun else gender for word in [*part.words, *part.adjectives]})
        return found

    def phrases(self, naming: Naming, row: int) -> dict[Word, str]:
        """Each word that is said in a row's name."""
        found, genders, texts = {}, self.genders(naming, row), self._evaluator.data.strings.texts
        for word, codes in self.spoken(naming).items():
            if code := int(take(codes, row)):
                listed, gender = word.axis.type.terms, genders.get(word, "m")
                found[word] = wording(listed.at(code), gender, self._evaluator.lang) if listed else texts[code]
        return found

    def _write(self, naming: Naming, row: int) -> str:
        phrases, lang = self.phrases(naming, row), self._evaluator.lang
        if not any(word in phrases for word in naming.nouns):
            return ""
        written = ""
        for part in naming.parts:
            said = []
            for word in (each for each in part.words if each in phrases):
                said += [phrases[word], *(self._adjectives(naming, part, word, row) if word.is_noun else [])]
            if said:
                customary = " ".join(phrases[word] for word in part.phrases if word in phrases)
                written += f"{part.lead(lang)} " if written else ""
                written += "".join(f"{phrases[word]}: " for word in part.titles if word in phrases)
                written += customary or (" " if lang == "ru" else ", ").join(said)
        return written

    def _adjectives(self, naming: Naming, part: Part, noun: Word, row: int) -> list[str]:
        """A text's own adjectives, but for those that the noun has and those that are for the numbers to give."""
        spoken, listed, value = self.spoken(naming), noun.axis.type.terms, self._evaluator.value
        sources = [word for word in part.adjectives if take(spoken[word], row) and not word.axis.type.terms]
        if not sources or not listed:
            return []
        in_noun = set(map(morphology.stem, morphology.split(listed.at(int(take(spoken[noun], row))).label.ru)))
        texts, genders = self._evaluator.data.strings.texts, self.genders(naming, row)
        return [
            each
            for word in sources
            for each in dict.fromkeys(adjectives(texts[int(take(spoken[word], row))], genders[word]))
            if morphology.stem(morphology.fold(each)) not in in_noun
            and all(take(value(axis), row) == NONE for axis in read_claim(naming, each.removeprefix("не ")))
        ]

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
