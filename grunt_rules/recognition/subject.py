"""Whether a table is about the packs' subject at all. Timber has a water content too, and steel a modulus."""

from collections.abc import Iterable
from functools import lru_cache

from grunt_rules.formats.page import Cell
from grunt_rules.language import terms
from grunt_rules.language.model import Naming, Quantity, RuleBook
from grunt_rules.language.terms import spellings
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.plausibility import Fit
from grunt_rules.recognition.titles import title_with
from grunt_rules.text.phrases import Vocabulary

# The packs' lists
_COMMON_PROPERTIES = "common_properties"
_SUBJECT_WORDS = "subject_words"
_LONGEST_TEXT = 200  # a longer one is prose, which may mention anything


def is_common(field: Quantity, book: RuleBook) -> bool:
    """Any material has it, so its column does not say what was tested."""
    listed = book.terms.get(_COMMON_PROPERTIES)
    return bool(listed and field.name in listed.by_id and field.standing != "own")


def is_unusual(field: Quantity, found: Fit) -> bool:
    return bool(field.entry and field.entry.usual) and found is Fit.POSSIBLE


def is_mentioned(cells: Iterable[Cell], book: RuleBook) -> bool:
    """By one of the packs' words for it, or by a name that they could give."""
    texts = [each for each in dict.fromkeys(cells) if isinstance(each, str) and len(each) < _LONGEST_TEXT]
    return any(_mentions(each, book) for each in texts)


@lru_cache(maxsize=4096)
def _mentions(text: str, book: RuleBook) -> bool:
    return has_word([text], book) or has_name(text, book)


def has_word(texts: list[str], book: RuleBook) -> bool:
    listed = book.terms[_SUBJECT_WORDS].by_id.values() if _SUBJECT_WORDS in book.terms else []
    return any(title_with(spellings(term), texts) for term in listed)


def has_name(text: str, book: RuleBook) -> bool:
    namings = (each.naming.naming for each in book.tables.values() if each.naming)
    return any(is_name(text, each) for each in namings if each)


@lru_cache(maxsize=4096)
def is_name(text: str, naming: Naming, nouns: bool = True) -> bool:
    return not cell_values.is_number(text) and bool(_vocabulary(naming, nouns).find(text))


@lru_cache(maxsize=8)
def _vocabulary(naming: Naming, nouns: bool) -> Vocabulary[bool]:
    lists = [word.axis.type.terms for word in naming.words if word.axis.type.terms and word.is_noun == nouns]
    spoken = (term for each in lists for term in each.by_id.values() if not (nouns and "silent" in term.flags))
    return Vocabulary((phrase, True) for term in spoken for phrase in terms.spellings(term))
