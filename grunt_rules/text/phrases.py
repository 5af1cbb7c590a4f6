"""Finds known phrases in a text as a person wrote it."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import Generic, TypeVar

from grunt_rules.text import morphology

Meaning = TypeVar("Meaning")
# What follows these is said of something else: "с прослоями песка мелкого" does not make the soil a sand.
_ASIDES = frozenset(morphology.split("с со без в во на по после при with without of"))
# "с гравием до 5 %" gives its own figure, and so is no term with a figure of its own.
_OWN_MEASURE = re.compile(r"\bсо?(?:\s+[^\W\d_]+){1,4}?[\s(]*(?:до|около|менее)?[\s\d,.–-]+%", re.IGNORECASE)
_DENIAL = "не"


class Vocabulary(Generic[Meaning]):
    """Phrases and what each may mean. Case, endings, the order of two words and small typos do not matter."""

    def __init__(self, entries: Iterable[tuple[str, Meaning]], headings: Iterable[str] = ()) -> None:
        """A heading is a word that counts even inside an aside, and ends it."""
        self._headings = {morphology.stem(word) for heading in headings for word in morphology.split(heading)[-1:]}
        self._phrases: dict[tuple[str, ...], list[Meaning]] = defaultdict(list)
        self._words: set[str] = set()
        # A phrase with a digit, such as a model's name, is only ever matched whole.
        for phrase, meaning in (each for each in entries if not re.search(r"\d", each[0])):
            written = [_preposition(word) for word in morphology.split(phrase)]
            self._words.update(written)
            stems = tuple(map(morphology.stem, written))
            self._phrases[stems].append(meaning)
            if len(stems) == 2 and written[0] not in _ASIDES:
                self._phrases[stems[::-1]].append(meaning)
        self._known = frozenset(self._words)
        self._longest = max(map(len, self._phrases), default=0)
        self._stems = {morphology.stem(word) for word in self._words}
        self._stem = lru_cache(maxsize=4096)(self._known_stem)

    def find(self, text: str) -> list[list[Meaning]]:
        """What each phrase of the text may mean, in order."""
        written, stems = self._read(text)
        found: list[list[Meaning]] = []
        position, aside = 0, False
        while position < len(stems):
            word = written[position]
            aside = aside and not (morphology.is_nominative_adjective(word) or word == ":")
            sizes = range(min(self._longest, len(stems) - position), 0, -1)
            size = next((n for n in sizes if tuple(stems[position : position + n]) in self._phrases), 0)
            phrase = tuple(stems[position : position + size])
            is_heading = bool(self._headings.intersection(phrase))
            if phrase and (not aside or word in _ASIDES or is_heading):
                found.append(self._phrases[phrase])
            aside = not is_heading and (aside or word in _ASIDES)
            position += size or (2 if word == _DENIAL else 1)
        return found

    def _read(self, text: str) -> tuple[list[str], list[str]]:
        tokens = re.findall(r"[^\W\d_]+[.-]?|:", _OWN_MEASURE.sub("с прочим", morphology.tidy(text)))
        written: list[str] = []
        stems: list[str] = []
        for token, following in pairwise([*tokens, ""]):
            word = _preposition(morphology.fold(token.rstrip(".-")))
            if token.endswith("-") and morphology.stem(word + morphology.fold(following)) not in self._stems:
                # In "туго-мягкопластичный" the first word borrows its end from the second.
                whole = (word + morphology.fold(following)[cut:] for cut in range(2, len(following) - 4))
                word = next((each for each in whole if morphology.stem(each) in self._stems), word)
            # "полу-твердый", "не засоленный"
            if written and morphology.stem(written[-1] + word) in self._stems and len(word) > 3:
                word = written.pop() + word
                stems.pop()
            written.append(word)
            stems.append(self._stem(word, token.endswith(".")))
        return written, stems

    def _known_stem(self, word: str, abbreviated: bool) -> str:
        if found := morphology.correct(word, self._known):
            return found
        longer = {stem for stem in self._stems if stem.startswith(word)} if abbreviated and len(word) > 3 else set()
        shortest = min(longer, key=len, default="")
        return shortest if longer and all(stem.startswith(shortest) for stem in longer) else "?"


def _preposition(word: str) -> str:
    return "с" if word in ("со", "c") else word
