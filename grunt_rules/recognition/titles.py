"""What the texts above a table say it is."""

from collections.abc import Sequence
from functools import lru_cache

from grunt_rules.language.model import RuleBook, Table
from grunt_rules.language.terms import spellings
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import NOTHING, Text

_NEAREST_TITLES = 3
_OTHER_TABLES = "other_tables"  # the packs' list of those


def other_table(titles: Sequence[str], book: RuleBook) -> Text:
    """What the nearest titles say the table is, if that is known to be something that no rule is about."""
    known = book.terms[_OTHER_TABLES].by_id.values() if _OTHER_TABLES in book.terms else []
    # "Объект: кирпичный завод" is no title.
    nearest = [each for each in (*titles[:1], *titles[-_NEAREST_TITLES:]) if ":" not in each]
    return next((term.label for term in known if title_with(spellings(term), nearest)), NOTHING)


def title_of(table: Table, titles: Sequence[str]) -> str | None:
    return title_with([*table.captions, *(table.parent.captions if table.parent else [])], titles)


def title_with(phrases: Sequence[str], titles: Sequence[str]) -> str | None:
    wanted = tuple(phrases)
    return next((title for title in reversed(titles) if _says_any(title, wanted)), None)


@lru_cache(maxsize=16_384)
def _says_any(title: str, phrases: tuple[str, ...]) -> bool:
    return any(_stems(each) <= _stems(title) for each in phrases)


@lru_cache(maxsize=4096)
def _stems(text: str) -> frozenset[str]:
    return frozenset(map(morphology.stem, morphology.split(text)))
