"""Which term of a list a cell means."""

import re
from functools import lru_cache

from grunt_rules.language.model import Term, Terms
from grunt_rules.text import morphology
from grunt_rules.text.phrases import Vocabulary


def spellings(term: Term) -> list[str]:
    return [*term.label.ru.split("|")[:1], term.label.en, *term.also]


def _by_precedence(terms: Terms) -> list[Term]:
    """A word that we add later does not take a cell from a user's term."""
    return sorted(terms.by_id.values(), key=lambda term: term.standing == "later")


@lru_cache(maxsize=256)
def _vocabulary(terms: Terms) -> Vocabulary[Term]:
    return Vocabulary((phrase, term) for term in _by_precedence(terms) for phrase in spellings(term))


def recognise(text: str, terms: Terms) -> Term | None:
    """The term that a cell means: its id, one of its spellings, or the first that a longer description holds."""
    wanted = _plain(text)
    for term in _by_precedence(terms):
        if wanted in map(_plain, (term.id, *spellings(term))):
            return term
    # The noun says what it is: "дресвяный суглинок" is a loam.
    nouns = " ".join(word for word in morphology.split(text) if not morphology.is_nominative_adjective(word))
    return next((meanings[0] for each in (nouns, text) for meanings in _vocabulary(terms).find(each)), None)


def _plain(text: str) -> str:
    return re.sub(r"[\s_-]", "", morphology.fold(morphology.tidy(text)))
