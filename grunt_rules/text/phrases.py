"""Finds known phrases in a text as a person wrote it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise, takewhile
from typing import Generic, TypeVar

from grunt_rules.text import morphology

Meaning = TypeVar("Meaning")
# What follows these is said of something else: "с прослоями песка мелкого" does not make the soil a sand.
_ASIDES = frozenset(morphology.split("с со без в во на по после при with without of"))
# "с гравием до 5 %" gives its own figure, and so is no term with a figure of its own.
_OWN_MEASURE = re.compile(r"\bсо?(?:\s+[^\W\d_]+){1,4}?[\s(]*(?:до|около|менее)?[\s\d,.–-]+%", re.IGNORECASE)
_DENIAL = "не"
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-"))
_TOKEN = re.compile(r"([^\W\d_]+|:)([\s.-]*+)(?=(\d?))")
# "ударно", "средне": an adjective with a linking vowel in place of its ending.
_LINKING_FORM = re.compile("[а-я]{2}(?:[бвджзклмнпрстфхцчшщ]о|[^ео]го|не)$")
_LONGEST_ENDING = 3  # what follows the hyphen in "II-го" is no word
_INSTRUMENTAL = ("ым", "им")
_ATTRIBUTE = re.compile(r"(?:(?:не|[^\W\d_]{3,}о) |[^\W\d_]+-)*[^\W\d_]+")
_SHORTEST_ABBREVIATION = 4  # fewer letters begin too many words


@dataclass
class _Token:
    written: str
    stem: str
    is_linked: bool = False  # it and the next word are halves of one compound
    is_linking_form: bool = False  # it cannot stand alone


@dataclass(frozen=True)
class Mention(Generic[Meaning]):
    meanings: list[Meaning]
    opens_compound: bool  # the compound goes on after it
    closes_compound: bool  # the compound began before it
    is_linking_form: bool
    start: int  # in words
    stop: int


class Vocabulary(Generic[Meaning]):
    """Phrases and what each may mean. Case, endings, the order of two words and small typos do not matter."""

    def __init__(self, entries: Iterable[tuple[str, Meaning]], headings: Iterable[str] = ()) -> None:
        """A heading is a word that counts even inside an aside, and ends it."""
        self._headings = {morphology.stem(word) for heading in headings for word in morphology.split(heading)[-1:]}
        self._phrases: dict[tuple[str, ...], list[Meaning]] = defaultdict(list)
        self._words: set[str] = set()
        self._whole_words: set[str] = set()
        # A phrase with a digit, such as a model's name, is only ever matched whole.
        for phrase, meaning in (each for each in entries if not re.search(r"\d", each[0])):
            self._whole_words.update(morphology.split(re.sub(r"\w+-", "", phrase)))
            for spelling in dict.fromkeys([phrase, phrase.replace("-", "")]):
                self._add([_preposition(word) for word in morphology.split(spelling)], meaning)
        self._known = frozenset(self._words)
        self._longest = max(map(len, self._phrases), default=0)
        self._stems = {morphology.stem(word) for word in self._words}
        self._stem = lru_cache(maxsize=4096)(self._known_stem)

    def _add(self, written: list[str], meaning: Meaning) -> None:
        self._words.update(written)
        stems = tuple(map(morphology.stem, written))
        self._phrases[stems].append(meaning)
        if len(stems) == 2 and written[0] not in _ASIDES:
            self._phrases[stems[::-1]].append(meaning)

    def find(self, text: str) -> list[list[Meaning]]:
        """What each phrase of the text may mean, in order. The first half of "мелко-зернистый" is no phrase."""
        return [each.meanings for each in self.mentions(text) if not each.is_linking_form]

    def mentions(self, text: str, nouns_only: bool = False, with_asides: bool = False) -> list[Mention[Meaning]]:
        """Each phrase of the text, even one that is only half of a compound word."""
        tokens = self._headings_first(self._read(text.replace("%", "") if with_asides else text))
        if nouns_only:
            words = (word for word in _compounds(tokens) if not morphology.is_nominative_adjective(word[-1].written))
            tokens = [token for word in words for token in word]
        stems = [token.stem for token in tokens]
        found: list[Mention[Meaning]] = []
        position, aside = 0, False
        while position < len(stems):
            word = tokens[position].written
            aside = aside and not (morphology.is_nominative_adjective(word) or word == ":")
            sizes = range(min(self._longest, len(stems) - position), 0, -1)
            size = next((n for n in sizes if tuple(stems[position : position + n]) in self._phrases), 0)
            phrase = tuple(stems[position : position + size])
            is_heading = bool(self._headings.intersection(phrase))
            if phrase and (with_asides or not aside or word in _ASIDES or is_heading):
                last, closes = tokens[position + size - 1], position > 0 and tokens[position - 1].is_linked
                meanings = self._phrases[phrase]
                found.append(Mention(meanings, last.is_linked, closes, last.is_linking_form, position, position + size))
            aside = not is_heading and (aside or word in _ASIDES)
            position += size or (2 if word == _DENIAL else 1)
        return found

    def _read(self, text: str) -> list[_Token]:
        text = _OWN_MEASURE.sub(self._without_measure, morphology.tidy(text).translate(_DASHES))
        tokens: list[_Token] = []
        for (raw, gap, digit), (following, _, _) in pairwise([*_TOKEN.findall(text), ("", "", "")]):
            word, following = _preposition(morphology.fold(raw)), "" if digit else morphology.fold(following)
            has_dash, precedes_word = "-" in gap, len(following) > _LONGEST_ENDING
            is_linking_form = self._is_linking_form(word, gap, following)
            is_linked = is_linking_form or (gap.rstrip() == "-" and precedes_word and _is_pair(word, following))
            if has_dash and morphology.stem(word + following) not in self._stems:
                # In "туго-мягкопластичный" the first word borrows its end from the second.
                whole = (word + following[cut:] for cut in range(2, len(following) - 4))
                word = next((each for each in whole if morphology.stem(each) in self._stems), word)
            # "полу-твердый", "не засоленный"
            if tokens and morphology.stem(tokens[-1].written + word) in self._stems and len(word) > _LONGEST_ENDING:
                word = tokens.pop().written + word
            is_cut = gap.startswith(".")
            stem = (is_cut and tokens and self._ending_phrase(tokens[-1].stem, word)) or self._stem(word, is_cut)
            tokens.append(_Token(word, stem, is_linked, is_linking_form))
        return tokens

    def _ending_phrase(self, before: str, cut: str) -> str | None:
        """After "ср.", "крупн." is "крупности" and not "крупный"."""
        longer = [each for each in self._stems if each.startswith(cut) and (before, each) in self._phrases]
        return longer[0] if len(longer) == 1 and len(cut) > 1 else None

    def _is_linking_form(self, word: str, gap: str, following: str) -> bool:
        if word in self._whole_words or not _LINKING_FORM.search(word):
            return False
        # Without a dash it may be an adverb, as in "преимущественно песок".
        may_join = morphology.stem(word) in self._stems or morphology.is_nominative_adjective(following)
        return "-" in gap or (gap == " " and len(following) > _LONGEST_ENDING and may_join)

    def _without_measure(self, found: re.Match[str]) -> str:
        names_heading = self._headings.intersection(map(morphology.stem, morphology.split(found[0])))
        return re.sub(r"(?:до|около|менее)?[\s\d,.-]+%", " ", found[0]) if names_heading else "с прочим"

    def _headings_first(self, tokens: list[_Token]) -> list[_Token]:
        """Adjectives before a heading belong under it: "с твердым заполнителем" is "с заполнителем твердым"."""
        for at in [at for at, token in enumerate(tokens) if token.stem in self._headings]:
            before = reversed(tokens[:at])
            start = at - len([*takewhile(lambda each: each.written.endswith(_INSTRUMENTAL) or each.is_linked, before)])
            if tuple(each.stem for each in tokens[max(start - 1, 0) : at + 1]) not in self._phrases:
                tokens.insert(start, tokens.pop(at))
        return tokens

    def _known_stem(self, word: str, abbreviated: bool) -> str:
        if found := morphology.correct(word, self._known):
            return found
        longer = (
            {stem for stem in self._stems if stem.startswith(word)}
            if abbreviated and len(word) >= _SHORTEST_ABBREVIATION
            else set()
        )
        shortest = min(longer, key=len, default="")
        return shortest if longer and all(stem.startswith(shortest) for stem in longer) else "?"


def _preposition(word: str) -> str:
    return "с" if word in ("со", "c") else word


def _is_pair(first: str, second: str) -> bool:
    """Whether a hyphen joins two words into one, as in "гранит-порфир", or only parts a noun from its adjective."""
    describes_first = morphology.is_nominative_adjective(second) and not morphology.is_nominative_adjective(first)
    return len(first) > _LONGEST_ENDING and not describes_first


def _compounds(tokens: list[_Token]) -> Iterator[list[_Token]]:
    word: list[_Token] = []
    for token in tokens:
        word.append(token)
        if not token.is_linked or token is tokens[-1]:
            yield word
            word = []


def adjectives(text: str, gender: str) -> list[str]:
    """Those that describe the text's own noun, of that gender, rather than something in an aside."""
    found = []
    for attribute in _ATTRIBUTE.findall(morphology.tidy(text).translate(_DASHES).lower()):
        if morphology.fold(attribute) in _ASIDES:
            break
        if agreeing := morphology.in_singular(attribute, gender):
            found.append(agreeing)
    return found
