"""Headers that are not a field's, but so nearly that the user should be asked."""

from collections.abc import Iterator

from rapidfuzz import fuzz

from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.recognition.headers.lexicon import Header, Lexicon
from grunt_rules.recognition.headers.symbols import Spelling, find_symbol

_ALIKE = 85  # per cent of letters; "коэффициент фильтрации" and "коэффициент пористости" share 68
_SHORTEST_CLUE = 4  # letters of a word that says something on its own


def resembled(header: Header, table: Table, lexicon: Lexicon) -> list[Quantity]:
    """The fields that the header comes nearest to, if it comes near any."""
    nearness = {each.field: max(_likenesses(header, each, lexicon), default=0) for each in lexicon.spellings[table]}
    best = max(nearness.values(), default=0)
    return [field for field, each in nearness.items() if each == best > 0]


def _likenesses(header: Header, spelling: Spelling, lexicon: Lexicon) -> Iterator[float]:
    """Each way in which the header is like the field's, as a count of words."""
    own, groups, context, _ = lexicon.parts(header)
    type = spelling.field.type
    stated = {each.unit.dimension for caption in own for each in caption.units[-1:]}
    if lexicon.is_vetoed(spelling, own, groups, context):
        return
    if type.kind is Kind.DISTRIBUTION:
        yield from (len(bag) for bag in spelling.captions if bag <= context)
        return
    tokens = [
        token
        for caption in own
        for at, token in enumerate(caption.tokens)
        if len(token.word) >= _SHORTEST_CLUE and not any(unit.start <= at < unit.stop for unit in caption.units)
    ]
    words = [lexicon.stem(token) for token in tokens]
    is_all_known = bool(words) and all(each & spelling.explained for each in words)
    if stated and type.unit.dimension not in stated and not is_all_known:
        return
    # An id is named in passing by many a header: "Дата отбора пробы".
    if type.kind is not Kind.NUMBER and not (words and words[0] & frozenset().union(*spelling.captions)):
        return
    for bag in spelling.captions:
        shared = sum(bool(each & bag) for each in words)
        if shared and bag <= context:
            yield len(bag)
        elif shared and is_all_known and (not groups or shared > 1 or len(bag & context) > shared):
            yield shared / len(bag)
        elif fuzz.ratio(" ".join(sorted(map(min, words))), " ".join(sorted(bag))) >= _ALIKE:
            yield len(bag) / 2
    if (
        any(find_symbol(spelling, caption)[0] and len(caption.tokens) > 1 for caption in own)
        and type.kind is Kind.NUMBER
    ):
        symbols = {key for caption in own for key in caption.symbols} & spelling.symbols
        yield from (1 for key in symbols if len(key) > 1 or not words)
