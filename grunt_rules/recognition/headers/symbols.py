"""How a field is spelled, and its symbols in a header."""

import re
from dataclasses import dataclass
from functools import lru_cache

from grunt_rules.language.model import Kind, Quantity
from grunt_rules.recognition import points
from grunt_rules.recognition.headers.tokens import Caption, Token, symbol_key

_SAME_CASE = 20  # a longer symbol wins a tie, but the right case is worth more than any length
_SHORT_SYMBOL, _LONGEST_SYMBOL = 2, 3  # letters, as in "WL" and "Rcs"
_LONGEST_KEY = 5  # a program's name for a column, such as "wnat"

Bag = frozenset[str]  # the stems of a phrase's words, in any order


@dataclass(frozen=True, eq=False)
class Spelling:
    field: Quantity
    order: int  # among its table's fields
    symbols: frozenset[str]
    captions: tuple[Bag, ...]
    loose: tuple[Bag, ...]
    unless: tuple[Bag, ...]
    explained: Bag
    neutral: Bag  # those of the explained words that any of the table's headers may have


@lru_cache(maxsize=4096)
def _in_any_case(symbols: frozenset[str]) -> frozenset[str]:
    return frozenset(each.lower() for each in symbols if len(each) > 1)


def find_symbol(spelling: Spelling, caption: Caption) -> tuple[float, range]:
    """Case tells single letters apart: `e` is not `E`."""
    best = 0.0, range(0)
    lowered = _in_any_case(spelling.symbols)
    for key, places in caption.symbols.items():
        if key in spelling.symbols or key.lower() in lowered:
            score = points.SYMBOL + (len(key) + _SAME_CASE * (key in spelling.symbols)) * points.TIE_BREAK
            free = [
                each
                for each in places
                if not any(
                    u.start <= each.start and each.stop <= u.stop and len(each) < u.stop - u.start
                    for u in caption.units
                )
            ]
            if free and score > best[0]:
                best = score, free[0]
    return best


def is_harmless(token: Token, caption: Caption, spelling: Spelling, others: set[str]) -> bool:
    """A symbol or a machine key that we do not know, and that does not hint at another quantity."""
    key = symbol_key(token.text)
    is_in_capitals = len(caption.tokens) > 2 and not any(each.text.islower() for each in caption.tokens)
    if is_in_capitals and {key.lower(), symbol_key(token.text.lower())} & {each.lower() for each in spelling.symbols}:
        return True
    if key in others or any(
        key.lower().startswith(each.lower()) for each in spelling.symbols if len(each) <= _SHORT_SYMBOL
    ):
        return False
    if spelling.field.type.kind is Kind.TEXT and re.match(r"\d|[IVX]+[а-я]?$", token.text):
        return False  # "ИГЭ-1а" names one element, and heads no column of them
    is_latin = all(each.text.isascii() for each in caption.tokens)
    is_key = (
        is_latin
        and len(caption.tokens) <= 2
        and not caption.units
        and max(len(each.text) for each in caption.tokens) <= _LONGEST_KEY
    )
    return not token.text.isdigit() and (
        is_key
        or (len(key) <= _SHORT_SYMBOL and key.isascii() and not token.follows_comma)
        or (len(key) <= _LONGEST_SYMBOL and key.isascii() and key[0].isupper())
    )
