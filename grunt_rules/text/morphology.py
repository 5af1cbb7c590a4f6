"""Russian and English words as people type them: look-alike letters, endings, typos, gender."""

import re
import unicodedata
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

_LATIN, _CYRILLIC = "AaBCcEeHKkMOoPpTXxYy", "АаВСсЕеНКкМОоРрТХхУу"
TO_CYRILLIC = str.maketrans(_LATIN, _CYRILLIC)
TO_LATIN = str.maketrans(_CYRILLIC, _LATIN)
_RUSSIAN = re.compile("[а-яё]", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]+")
_ENDING = re.compile(
    "(?<=..)(?:(?:ий|ая|ее|ие|его|ей|им|их)ся|ого|его|ому|ему|ыми|ими|ами|ями|ый|ий|ой|ая|яя|ое|ее|ые|ие|ую|ым|им|ых|их"
    "|ей|ом|ем|ов|ах|ам|ия|ии|ью|[аяыиеоуюь])$|(?<=[a-z]{3})s$"
)
_NOMINATIVE_ADJECTIVE = re.compile("..(ый|ий|ая|яя|ое|ые)(ся)?$")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_POWER_OF_TEN = re.compile(rf"(?<![\d.,])10(?=[⁺⁻]?[{_RAISED}]++(?!⁾))")
_FRACTION = re.compile(rf"(?:(\d{{1,9}}) ?)?([¼-¾⅐-⅞]|[{_RAISED}]{{1,3}}[/⁄][₁-₉][₀-₉]{{0,2}})")
# A footnote's mark has a bracket, touches a number, or follows a sign or a word too long to be a unit.
_FOOTNOTE = re.compile(
    rf"⁽?[{_RAISED}]+⁾|(?:(?<=[\d%*])|(?<=\d[ .,])|(?<=[^\W\d_]{{5}}))[{_RAISED}₀-₉①-⑳]++(?:,[{_RAISED}]+)*"
    rf"|(?<![\w^⁺⁻])[{_RAISED}①-⑳]+(?= ?\d)"
)
_SHORTEST_CORRECTED = 5  # one slip turns a shorter word into another
_LONG_STEM = 11  # it is still itself after two slips
_MOST_LETTERS_APART = 3  # in the lengths of two stems


def _as_decimal(found: re.Match[str]) -> str:
    above, below = re.split("[/⁄]", unicodedata.normalize("NFKC", found[2]))
    return f"{int(found[1] or 0) + int(above) / int(below):.12g}"


@lru_cache(maxsize=8192)
def tidy(text: str) -> str:
    """Plain characters and single spaces. No raised or small digit joins a number: 24¹ is 24, and 10⁻³ is 10^-3."""
    if not unicodedata.is_normalized("NFKC", text):
        text = _POWER_OF_TEN.sub("10^", _FRACTION.sub(_as_decimal, text))
        text = _FOOTNOTE.sub("", re.sub(r"(?<=\d)⁰(?= ?[CС]\b)", "°", text))
    text = unicodedata.normalize("NFKC", text.replace("№", "\0").replace("º", "°")).replace("\0", "№")
    return " ".join(text.translate({0xAD: None, 0x200B: None, 0xFEFF: None}).split())


@lru_cache(maxsize=8192)
def fold(word: str) -> str:
    """One spelling for a word, whatever its case and whichever alphabet its look-alike letters came from."""
    if _RUSSIAN.search(word):
        latin = word.translate(TO_LATIN)
        cyrillic = word.translate(TO_CYRILLIC)
        word = latin if not _RUSSIAN.search(latin) and re.search("[A-Za-z]", cyrillic) else cyrillic
    return word.lower().replace("ё", "е")


def split(text: str) -> list[str]:
    return [fold(word) for word in _WORD.findall(tidy(text))]


@lru_cache(maxsize=8192)
def stem(word: str) -> str:
    return _ENDING.sub("", word)


def is_nominative_adjective(word: str) -> bool:
    return bool(_NOMINATIVE_ADJECTIVE.search(word))


@lru_cache(maxsize=8)
def _stems(known: frozenset[str]) -> tuple[list[str], list[str], frozenset[str]]:
    """The words, the stem of each, and those as a set."""
    bases = [*map(stem, known)]
    return [*known], bases, frozenset(bases)


def _near(word: str, words: list[str]) -> set[int]:
    """Where those within two slips of it stand."""
    return {at for _, _, at in process.extract(word, words, scorer=OSA.distance, score_cutoff=2, limit=None)}


def correct(word: str, known: frozenset[str]) -> str | None:
    """The stem of the one known word that this is, or is a slip of the hand for."""
    root, (others, bases, stems) = stem(word), _stems(known)
    if root in stems:
        return root
    if len(word) < _SHORTEST_CORRECTED:
        return None
    distances: dict[int, set[str]] = {}
    for at in _near(word, others) | _near(root, bases):
        other, base = others[at], bases[at]
        if abs(len(base) - len(root)) > _MOST_LETTERS_APART:
            continue
        # "не" turns a word into its opposite, and a suffix into another word: neither is a slip.
        if word.startswith("не") != other.startswith("не") or (root.startswith(base) and root[-1] != base[-1]):
            continue
        pairs = (pair for pair in ((word, other), (root, base)) if len(pair[1]) >= _SHORTEST_CORRECTED)
        distance = min((OSA.distance(*pair) for pair in pairs), default=len(word))
        if distance <= (2 if len(base) >= _LONG_STEM else 1):
            distances.setdefault(distance, set()).add(base)
    nearest = distances[min(distances)] if distances else set()
    return next(iter(nearest)) if len(nearest) == 1 else None


def gender(noun_phrase: str) -> str:
    """ "m", "f" or "n" by the ending of the first word; a noun in -ь counts as masculine."""
    # In "гранито-гнейс" the ending is the last half's.
    first = next(iter(split(re.sub(r"\w+[ое][-‐‑–]", "", noun_phrase))), "")
    return "f" if first.endswith(("а", "я")) else "n" if first.endswith(("о", "е")) else "m"


def agree(phrase: str, noun_gender: str) -> str:
    """Put a masculine phrase into a gender. Forms that no rule gives are written out as "masculine|feminine|neuter"."""
    index = "mfn".index(noun_gender)
    if "|" in phrase:
        forms = phrase.split("|")
        return forms[min(index, len(forms) - 1)]
    if noun_gender == "m":
        return phrase

    def ending(match: re.Match[str]) -> str:
        last, soft = match[1], match[2] == "ий"
        if noun_gender == "f":
            return last + ("яя" if soft and last == "н" else "ая")
        return last + ("ее" if soft and last not in "кгх" else "ое")

    return re.sub(r"(\w)(ый|ий)(?=(?:ся)?\b)", ending, phrase)


def in_singular(word: str, noun_gender: str) -> str | None:
    """A nominative adjective as it stands by one noun of that gender; None for any other word or gender."""
    if plural := re.fullmatch("(.{3,})(?:ые|(?<=[кгхжчшщ])ие)(ся)?", word):
        return agree(plural[1] + ("ий" if plural[1][-1] in "кгхжчшщ" else "ый") + (plural[2] or ""), noun_gender)
    endings = {"m": "ый|ий", "f": "ая|яя", "n": "ое|ее"}[noun_gender]
    return word if re.search(f"...(?:{endings})(?:ся)?$", word) else None


def same_id(text: str) -> str:
    """Ids typed in two places differ in case, spaces and alphabet; and 1.0 is 1, though 1.10 is not 1.1."""
    if number := re.fullmatch(r"(\d+)[.,](?:0+|(\d+))", text):
        return f"{number[1]}.{number[2]}" if number[2] else number[1]
    return text.replace(" ", "").upper().translate(TO_LATIN)
