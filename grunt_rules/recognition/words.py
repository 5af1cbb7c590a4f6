"""The packs' lists of words that are no field's: states, titles, signatures, quantities that no rule is about."""

import re
from collections.abc import Sequence
from functools import lru_cache

from grunt_rules.formats.page import Cell
from grunt_rules.language import terms
from grunt_rules.language.model import Quantity, RuleBook, Table, Term
from grunt_rules.language.ownership import ASIDE, as_written
from grunt_rules.recognition import cell_values
from grunt_rules.text import grammar, morphology
from grunt_rules.text.bilingual import NOTHING, Text
from grunt_rules.text.phrases import Vocabulary

_LONGEST_TITLE = 200  # characters; a longer text is prose, which may mention anything
_NEAREST_TITLES = 3
_SHORT = 3  # letters; so short a phrase, such as "V" or "min", must be all that the text says
_ADJECTIVE = re.compile(rf"(\w{{5,}}){grammar.ADJECTIVE_SUFFIX}")  # its stem
_WORD = re.compile(r"[^\W\d_]+\.?")


@lru_cache(maxsize=256)
def listed(name: str, book: RuleBook) -> tuple[Term, ...]:
    """With what a user's pack adds under the same name."""
    lists = (book.terms[each] for each in (name + ASIDE, name) if each in book.terms)
    return tuple(term for each in lists for term in each.by_id.values())


def has_field(name: str, field: Quantity, book: RuleBook) -> bool:
    """Some lists are of fields, by their names."""
    return field.standing != "own" and as_written(field.name) in _ids(name, book)


@lru_cache(maxsize=256)
def _ids(name: str, book: RuleBook) -> frozenset[str]:
    return frozenset(as_written(each.id) for each in listed(name, book))


@lru_cache(maxsize=65_536)
def mentioned(name: str, text: str, book: RuleBook) -> Term | None:
    """The first term with a phrase whose words are all somewhere in the text."""
    return next((each for each in listed(name, book) if says_any(text, tuple(terms.spellings(each)))), None)


@lru_cache(maxsize=65_536)
def opening(name: str, text: str, book: RuleBook) -> Term | None:
    """The first term with a phrase that the text begins with. A word that ends in a full stop is the start of one."""
    written = _words(text)
    is_one_word = len(written) == 1 and not any(map(str.isdigit, text))
    if not written or not text.lstrip(" (")[:1].isalpha():
        return None
    for term, phrase in _phrases(name, book).get(written[0][0], ()):
        if len(phrase) == 1 and len(phrase[0]) <= _SHORT and not is_one_word:
            continue
        if len(phrase) <= len(written) and all(map(_is_word, written, phrase)):
            return term
    return None


@lru_cache(maxsize=256)
def _phrases(name: str, book: RuleBook) -> dict[str, list[tuple[Term, list[str]]]]:
    """By their first letter."""
    found: dict[str, list[tuple[Term, list[str]]]] = {}
    for term in listed(name, book):
        for phrase in filter(None, map(_words, terms.spellings(term))):
            found.setdefault(phrase[0][0], []).append((term, phrase))
    return found


def _words(text: str) -> list[str]:
    return [morphology.fold(each) for each in _WORD.findall(morphology.tidy(text[:_LONGEST_TITLE]))]


def _is_word(written: str, known: str) -> bool:
    if known.endswith("."):
        return written.startswith(known[:-1])
    return morphology.stem(written.rstrip(".")) == morphology.stem(known)


def is_all_of(name: str, text: str, book: RuleBook) -> bool:
    """Whether the text has words, and none but those of the list."""
    return bool(_stems(text)) and _stems(text) <= _all_stems(name, book) and not any(map(str.isdigit, text))


@lru_cache(maxsize=256)
def _all_stems(name: str, book: RuleBook) -> frozenset[str]:
    return frozenset[str]().union(*(_stems(each) for term in listed(name, book) for each in terms.spellings(term)))


def is_term(term: Term | None, id: str) -> bool:
    return term is not None and as_written(term.id) == id


def title_of(table: Table, titles: Sequence[str]) -> str | None:
    return title_with([*table.captions, *(table.parent.captions if table.parent else [])], titles)


def title_with(phrases: Sequence[str], titles: Sequence[str]) -> str | None:
    wanted = tuple(phrases)
    return next((title for title in reversed(titles) if says_any(title, wanted)), None)


@lru_cache(maxsize=16_384)
def says_any(text: str, phrases: tuple[str, ...]) -> bool:
    return any(_stems(each) <= _stems(text) for each in phrases)


@lru_cache(maxsize=4096)
def _stems(text: str) -> frozenset[str]:
    return frozenset(map(morphology.stem, morphology.split(text)))


def shows_subject(cell: Cell, book: RuleBook) -> bool:
    """By one of the packs' words for what they are about, or by a name that they could give."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_TITLE:
        return False
    return bool(mentioned("subject_words", cell, book)) or has_name(cell, book)


@lru_cache(maxsize=8192)
def has_name(text: str, book: RuleBook, nouns: bool = True) -> bool:
    """Whether it has the noun of a name that the packs could give; or else, one of its other words."""
    return not cell_values.is_number(text) and bool(_vocabulary(book, nouns).find(text))


def other_table(titles: Sequence[str], book: RuleBook) -> Text:
    """What the nearest titles say the table is, if that is known to be something that no rule is about."""
    # "Объект: кирпичный завод" is no title.
    nearest = (each for each in (*titles[:1], *titles[-_NEAREST_TITLES:]) if ":" not in each)
    return next(
        (term.label for each in nearest if (term := mentioned("other_tables", _with_nouns(each), book))), NOTHING
    )


def _with_nouns(text: str) -> str:
    """With the noun that each adjective was made from: «бетонных» speaks of «бетон»."""
    return " ".join([text, *(found[1] for each in _stems(text) if (found := _ADJECTIVE.fullmatch(each)))])


@lru_cache(maxsize=8)
def _vocabulary(book: RuleBook, nouns: bool) -> Vocabulary[bool]:
    known = (word for each in book.quantities if each.naming for word in each.naming.words)
    lists = [word.axis.type.terms for word in known if word.axis.type.terms and word.is_noun == nouns]
    spoken = (term for each in lists for term in each.by_id.values() if not (nouns and "silent" in term.flags))
    return Vocabulary((phrase, True) for term in spoken for phrase in terms.spellings(term))
