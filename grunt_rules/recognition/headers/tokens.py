"""A header's text taken apart into words, symbols, a unit, a range of sizes and a condition."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from grunt_rules.core.grading import Band
from grunt_rules.language.units import Unit, Units
from grunt_rules.text import grammar, morphology

_SIZE = r"(?<![\w.,])(\d+(?:[.,]\d+)?)"
_BAND = re.compile(
    rf"{_SIZE}\s*(?:[^\W\d_]{{2}}\s*)?{grammar.TO}\s*{_SIZE}|{grammar.MORE}\s*{_SIZE}|{grammar.LESS}\s*{_SIZE}",
    re.IGNORECASE,
)
_UNIT = r"(?P<unit>[^\W\d_]+(?:/\w+)?)"
INTERVAL = re.compile(
    rf"(?:\b{grammar.WITHIN}\s+(?:[^\W\d_]+\.?\s*=?\s*){{0,3}}?)?\(?{grammar.FROM}(?<![\d.,])(?P<start>\d{{1,4}}(?:[.,]\d+)?)"
    rf"\s*{grammar.TO}\s*(?P<end>\d{{1,4}}(?:[.,]\d+)?)(?![\d.])\s*{_UNIT}?\)?",
    re.IGNORECASE,
)
_LOAD = re.compile(
    rf"(?:\(?\b(?:{'|'.join(grammar.AT)})\s+(?:[^\W\d_]+\.?\s*){{0,3}}?=?|\([^\W\d_]\s*=)"
    rf"\s*\d+(?:[.,]\d+)?\s*{_UNIT}\)?",
    re.IGNORECASE,
)
_DATE = re.compile(r"\d+-\d+-\d+|\d+\.\d+\.\d\d")
# The designation of a document is capitals and a long number, perhaps with a clause: «по ГОСТ 5180-2015, п. 5».
CITATION = (
    rf"(?i:{grammar.AS_IN})\b[A-ZА-Я]{{3,5}}(?: ?[A-ZА-Я])?[ .]?\d{{3}}[\d.:–—-]*"
    r"(?:,?\s*[а-яa-z]{1,5}\.?\s*\d[\d.]*)?"
)
_CLUTTER = re.compile(rf"{CITATION}|(?<=\w )(?i:{grammar.BY_MEANS_OF}) [^,()]+|\*+$|^\d{{1,2}}[.)]\s+(?=\D)")
_HYPHENATION = re.compile(r"(?<=[а-яё]{2})-\s*(?=[а-яё]{2})", re.IGNORECASE)
_CONTRACTED_ENDING = re.compile(grammar.CONTRACTED_ENDING)  # the word is then as good as clipped
_TOKEN = re.compile(r"№|%|°|#|[^\W_]+\.?")
_GREEK = str.maketrans({"ρ": "r", "ϱ": "r", "ε": "eps", "Ρ": "r"})
_GREEK_NAME = re.compile(rf"^({'|'.join(grammar.GREEK_BY_NAME)})(?![а-я]{{3}})", re.IGNORECASE)
_LONGEST_CASED_NAME = 3  # in so short a name case matters: e is not E
_LONGEST_HEADER = 300  # characters; the rest of a longer text is not looked at


@lru_cache(maxsize=8192)
def symbol_key(text: str) -> str:
    """`ρ s`, `rho_s` and `rs` are one symbol; case is kept."""
    text = _GREEK_NAME.sub(lambda name: grammar.GREEK_BY_NAME[name[0].lower()], morphology.tidy(text))
    text = re.sub(r"[\s_./]", "", text).translate(_GREEK).translate(morphology.TO_LATIN)
    return re.sub("^rho", "r", text, flags=re.IGNORECASE)


@dataclass(frozen=True)
class Token:
    text: str
    word: str
    is_cut: bool  # ends in a full stop
    follows_comma: bool
    is_aside: bool  # in brackets


@dataclass(frozen=True)
class UnitMention:
    unit: Unit
    start: int
    stop: int


@dataclass(frozen=True)
class Caption:
    tokens: tuple[Token, ...]
    units: tuple[UnitMention, ...]
    band: Band | None
    symbols: dict[str, list[range]]  # every run of tokens that might be a symbol

    @cached_property
    def names(self) -> set[str]:
        """The field names that it could be, perhaps with a unit. Only a long one is known in any case of letters."""
        texts = [token.text for token in self.tokens]
        ends = [len(texts), *(unit.start for unit in self.units if unit.stop == len(texts) and unit.start)]
        return {name_key("_".join(texts[:end])) for end in ends}


def name_key(name: str) -> str:
    return name.lower() if len(name) > _LONGEST_CASED_NAME else name


def unbroken(text: str) -> str:
    """On one line, with no hyphen left inside a word."""
    return _HYPHENATION.sub("", morphology.tidy(text))


@lru_cache(maxsize=8192)
def words_of(text: str) -> tuple[str, ...]:
    """The words of `take_apart`, at a fraction of its cost."""
    return tuple(morphology.fold(each.rstrip(".")) for each in _TOKEN.findall(unbroken(_uncluttered(text))))


def _uncluttered(text: str) -> str:
    text = _CLUTTER.sub(" ", morphology.tidy(text))[:_LONGEST_HEADER]
    return _CONTRACTED_ENDING.sub(".", text)


def without_condition(text: str, units: Units) -> tuple[str, str]:
    """The text less the load or the interval that its values were found at, and that condition."""
    text = unbroken(_uncluttered(text)) if any(map(str.isdigit, text)) else text
    for pattern in (INTERVAL, _LOAD):
        if (found := pattern.search(text)) and not _DATE.search(text):
            has_unit = bool(found["unit"] and units.read(found["unit"]))
            if has_unit or pattern is INTERVAL:
                stop = found.end() if has_unit else found.end("end")
                return f"{text[: found.start()]} {text[stop:]}".strip(), text[found.start() : stop].strip("() ")
    return text, ""


def _is_set_off(tokens: tuple[Token, ...], at: int) -> bool:
    """At the end of a phrase, or between a comma and an abbreviation that qualifies it, as in «Отметка, м БС»."""
    following = tokens[at + 1] if at + 1 < len(tokens) else None
    if following is None or following.follows_comma:
        return True
    return (
        tokens[at].follows_comma and tokens[at].text.islower() and len(following.text) > 1 and following.text.isupper()
    )


def take_apart(text: str, units: Units) -> Caption:
    text, band = _uncluttered(text), None
    if not _DATE.search(text) and (found := _BAND.search(text)):
        first, second, above, below = (float(each.replace(",", ".")) if each else None for each in found.groups())
        if first is not None and second is not None:
            band = min(first, second), max(first, second)
        else:
            band = (above, float("inf")) if above is not None else (0.0, below or 0.0)
    text = _HYPHENATION.sub("", text)
    matches = list(_TOKEN.finditer(text))
    gaps = [text[(matches[index - 1].end() if index else 0) : each.start()] for index, each in enumerate(matches)]
    tokens = tuple(
        Token(
            each[0].rstrip("."),
            morphology.fold(each[0].rstrip(".")),
            each[0].endswith("."),
            bool(re.search(r"[,(\[]", gap)),
            text.count("(", 0, each.start()) > text.count(")", 0, each.start()),
        )
        for each, gap in zip(matches, gaps, strict=True)
    )
    mentions: list[UnitMention] = []
    start = 0
    while start < len(tokens):
        for stop in range(min(start + 6, len(tokens)), start, -1):
            unit = units.read(text[matches[start].start() : matches[stop - 1].end()])
            # A lone letter amid words is a preposition or a symbol, and half of a fraction is not the unit.
            is_letter = stop == start + 1 and len(tokens[start].text) == 1 and tokens[start].text.isalpha()
            is_half = (
                any("/" in gap for gap in gaps[start : start + 1] + gaps[stop : stop + 1]) and tokens[start].text != "%"
            )
            if unit and not is_half and (not is_letter or _is_set_off(tokens, start)):
                mentions.append(UnitMention(unit, start, stop))
                start = stop - 1
                break
        start += 1
    symbols: dict[str, list[range]] = {}
    for start in range(len(tokens)):
        for stop in range(start + 1, min(start + 4, len(tokens)) + 1):
            symbols.setdefault(symbol_key("".join(each.text for each in tokens[start:stop])), []).append(
                range(start, stop)
            )
    return Caption(tokens, tuple(mentions), band if band and band[0] < band[1] else None, symbols)
