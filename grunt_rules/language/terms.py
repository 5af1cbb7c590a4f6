"""Which term of a list a cell means."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from grunt_rules.language.model import Term, Terms
from grunt_rules.text import morphology
from grunt_rules.text.phrases import Mention, Vocabulary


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
    readings = (_vocabulary(terms).mentions(text, nouns_only) for nouns_only in (True, False))
    return next((term for mentions in readings for term in _whole_terms(mentions)), None)


@lru_cache(maxsize=4096)
def mentioned(text: str, terms: Terms) -> tuple[Term, ...]:
    """Every term that a text names, in its asides too."""
    return tuple(term for each in _vocabulary(terms).mentions(text, with_asides=True) for term in each.meanings)


def _whole_terms(mentions: list[Mention[Term]]) -> Iterator[Term]:
    """Half of a compound word is not a term, unless the other half says the same or the term is one that combines."""
    for mention, following in pairwise([*mentions, None]):
        assert mention
        term = mention.meanings[0]
        is_repeated = following and following.start == mention.stop and following.meanings[0] is term
        is_half = mention.closes_compound or (mention.opens_compound and not is_repeated)
        if not is_half or any(spelling.endswith("-") for spelling in term.also):
            yield term


def _plain(text: str) -> str:
    return re.sub(r"[\s_-]", "", morphology.fold(morphology.tidy(text)))
