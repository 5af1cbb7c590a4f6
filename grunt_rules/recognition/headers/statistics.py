"""Which statistic a row's label or a column's header names: "Xn", "Коэффициент вариации", "cII", "при α = 0,85"."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import compress

from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.language.terms import spellings
from grunt_rules.recognition import points
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.headers.lexicon import Header, Lexicon
from grunt_rules.recognition.headers.meanings import clear, meanings
from grunt_rules.recognition.headers.tokens import symbol_key
from grunt_rules.recognition.words import listed
from grunt_rules.text import grammar, morphology
from grunt_rules.text.bilingual import NOTHING, Text

_WORD = re.compile(r"0[.,]\d\d?(?!\d)|[^\W_]+\.?")  # a probability is one word
_PROPERTY = "X"  # in a statistic's symbol, it stands for the property's own: "XII" is "cII" as well
_SHORTEST_CLIPPED = 2
_ONE_OF_SEVERAL = r"(?:\w ?= ?)?(?:[^\W\d_]{0,2}0[.,]\d\d?|\w{2,4}|I)"  # "α = 0,85", "c0,85", "cII", "I"
_SEVERAL = re.compile(rf"\b{_ONE_OF_SEVERAL}(?: ?/ ?{_ONE_OF_SEVERAL})+\b")
_FURTHER_KEY = re.compile(rf"\s*(?:[,–-]|{grammar.AND})\s*\d")
_OTHER_SOURCES = "other_sources"  # the packs' list of those
_OWN_SOURCES = "own_sources"  # and of the ways to say that values come from the listed ones


@dataclass(frozen=True)
class _Spelling:
    statistic: Quantity
    written: tuple[str, ...]
    symbols: frozenset[str]
    endings: tuple[str, ...]
    captions: tuple[tuple[str, ...], ...]


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    return tuple(_plain(each) for each in _WORD.findall(morphology.tidy(text)))


def _plain(word: str) -> str:
    return word.replace(",", ".").rstrip("0") if re.match(r"0[.,]\d", word) else morphology.fold(word)


@lru_cache(maxsize=65_536)
def _is_word(written: str, known: str) -> bool:
    bare, known = written.rstrip("."), known.rstrip(".")
    is_clipped = written.endswith(".") and len(bare) >= _SHORTEST_CLIPPED and known.startswith(bare)
    return is_clipped or morphology.stem(bare) == morphology.stem(known)


def _has(words: tuple[str, ...], caption: tuple[str, ...]) -> bool:
    return all(any(_is_word(each, known) for each in words) for known in caption)


def _without(header: Header, is_dropped: Callable[[str], bool]) -> Header:
    def kept(found: re.Match[str]) -> str:
        return "" if is_dropped(_plain(found[0])) else found[0]

    def rest(texts: tuple[str, ...]) -> tuple[str, ...]:
        left = (re.sub(r"=|\(\W*\)", " ", _WORD.sub(kept, morphology.tidy(each))) for each in texts)
        return tuple(each.strip(" ,") for each in left if re.search(r"[\w%°]", each))

    own, groups = rest(header.own), rest(header.groups)
    return Header(own, groups) if own else Header(groups[-1:], groups[:-1])


class Statistics:
    """The spellings of a table that `summarises` another."""

    def __init__(self, table: Table, lexicon: Lexicon) -> None:
        assert table.summary
        self.table, self._lexicon = table, lexicon
        self.listed = table.summary.listed
        self._spellings = [self._spelling(each) for each in table.fields.values() if each.type.kind is Kind.NUMBER]
        self._neutral = [word for each in table.neutral for word in _words(each)]
        self.default = next(each.statistic for each in self._spellings if each.statistic.is_scaled)
        self._symbols = {symbol for each in lexicon.spellings[self.listed] for symbol in each.symbols}
        self.key = key = self.listed.quantities[table.summary.key]
        # A caption of one word, such as "элемент", may be said of anything.
        phrases = [key.label.ru, *(each for each in (key.entry.captions if key.entry else []) if " " in each)]
        label = "|".join(r"\W+".join(map(re.escape, re.split(r"\W+", each))) for each in phrases)
        self.key_in_text = re.compile(rf"\b(?:{label})[\s№–—-]*(\d\w*(?:\.\d+)?)", re.IGNORECASE)
        known = {word for each in self._spellings for caption in each.captions for word in caption}
        self._known_as = lru_cache(maxsize=20_000)(lambda word: {each for each in known if _is_word(word, each)})
        self._source_in = lru_cache(maxsize=20_000)(self._find_source)
        self.only_key = lru_cache(maxsize=20_000)(self._only_key)
        self.of_label = lru_cache(maxsize=20_000)(self._of_label)
        self.meanings = lru_cache(maxsize=20_000)(self._meanings)

    @staticmethod
    def _spelling(field: Quantity) -> _Spelling:
        assert field.entry
        symbols = [each for each in field.entry.symbols if each]
        endings = [each[1:] for each in symbols if each.startswith(_PROPERTY)]
        captions = (_words(each) for each in (field.label.ru, field.label.en, *field.entry.captions))
        return _Spelling(
            field,
            tuple(symbols),
            frozenset(map(symbol_key, symbols)),
            tuple(sorted(endings, key=len, reverse=True)),
            tuple(captions),
        )

    def _of_label(self, text: str) -> Quantity | None:
        """Every word has to be accounted for: "Показатель точности при α = 0,85" is no design value."""
        text = self.key_in_text.sub(" ", text).strip(" :=")
        if by_symbol := next((each for each in self._spellings if symbol_key(text) in each.symbols), None):
            return by_symbol.statistic
        words = _words(text)
        for spelling in self._captioned(words):
            if all(self._explains(spelling, each) for each in words):
                return spelling.statistic
        return None

    def _captioned(self, words: tuple[str, ...], nearest: tuple[str, ...] = ()) -> list[_Spelling]:
        """Those that have a caption among these words: the longest first, and then one among the nearest words."""
        if not (present := set[str]().union(*map(self._known_as, words))):
            return []
        found = (
            (max((len(caption) for caption in each.captions if present.issuperset(caption)), default=0), each)
            for each in self._spellings
        )
        near = self._captioned(nearest)
        return [each for length, each in sorted(found, key=lambda pair: (-pair[0], pair[1] not in near)) if length]

    def _explains(self, spelling: _Spelling, word: str, in_header: bool = False) -> bool:
        own = [] if in_header else [word for each in spelling.written for word in _words(each)]
        known = (*self._neutral, *own, *(each for caption in spelling.captions for each in caption))
        return any(_is_word(word, each) for each in known)

    def bind(self, header: Header) -> Binding | None:
        return clear(self.meanings(header))

    def _meanings(self, header: Header) -> tuple[Binding, ...]:
        """A header that names no statistic means the first that is declared in the property's unit."""
        if source := self.other_source(header.groups + header.own):
            return (Binding(self.default, score=points.SOMETHING_ELSE, objection=source),)
        header = self._without_own_source(header)
        if several := self._several(header):
            return (several,)
        named = [
            replace(each, statistic=statistic, is_bare=False, names_statistic=True)
            for statistic, rest in self._readings(header)
            if (each := clear(self._measurements(rest)))
        ]
        found = self._measurements(header)
        # In "Модуль деформ." the clipped word is the property's own, and not "по деформациям".
        is_whole = found and not (found[0].unknown or found[0].is_bare)
        named = [each for each in named if not (is_whole and found[0].score > each.score + points.TIE_BREAK)]
        if named:
            return (min(named, key=lambda each: each.has_unknown_of_its_own),)
        # An unknown word may be a statistic's, and so the column is not known to be the usual one.
        doubt = points.ANOTHER_THINGS_WORD
        return tuple(
            replace(each, statistic=self.default, score=each.score + doubt * each.has_unknown_of_its_own)
            for each in found
        )

    def _only_key(self, text: str) -> str:
        """A text that names two keys, or a list of them, is about neither."""
        found = list(self.key_in_text.finditer(text))
        is_list = any(_FURTHER_KEY.match(text, each.end()) for each in found)
        return found[0][1] if len({each[1] for each in found}) == 1 and not is_list else ""

    def other_source(self, texts: Iterable[str]) -> Text:
        """Why values under these words are not statistics of the listed ones, if they say so."""
        return next(filter(None, map(self._source_in, texts)), NOTHING)

    def _find_source(self, text: str) -> Text:
        words = _words(text)
        for term in listed(_OTHER_SOURCES, self._lexicon.book):
            if any(_has(words, _words(each)) for each in spellings(term)):
                why = Text(
                    "значения {source} с частными не сверяются", "values {source} are not held against single ones"
                )
                return why.format(source=term.label)
        return NOTHING

    def says_nothing(self, text: str) -> bool:
        """Like "Значение" or "По лабораторным данным", under which a property has its usual statistic."""
        rest = self._without_own_source(Header((text,)))
        return all(any(_is_word(word, each) for each in self._neutral) for word in _words(" ".join(rest.own)))

    def property_of(self, header: Header) -> Quantity | None:
        """The property that some level of a header names, whatever the others say of it."""
        levels = (Header((text,)) for text in (*header.own, *header.groups[::-1]))
        found = (each for level in levels if (each := self.bind(level)) and not each.is_loose)
        return next((each.field for each in found), None)

    def _without_own_source(self, header: Header) -> Header:
        """ "По лабораторным данным" says no more than a header means without it."""
        phrases = (each for term in listed(_OWN_SOURCES, self._lexicon.book) for each in (term.label.ru, *term.also))
        said = _words(" ".join(header.groups + header.own))
        words = [word for each in map(_words, phrases) if _has(said, each) for word in each]
        return _without(header, lambda word: any(_is_word(word, each) for each in words)) if words else header

    def _several(self, header: Header) -> Binding | None:
        """Under "cn/cII/cI", each cell has three values, and under a group's "0,85/0,95", two."""
        runs = (run for text in header.own + header.groups[::-1] for run in _SEVERAL.findall(text))
        return next(filter(None, (self._each_of(run, header) for run in runs)), None)

    def _each_of(self, run: str, header: Header) -> Binding | None:
        def with_only(part: str) -> Header:
            own, groups = (tuple(text.replace(run, part) for text in texts) for texts in (header.own, header.groups))
            return Header(own, groups)

        found = [self.bind(with_only(each.strip())) for each in run.split("/")]
        parts = [each for each in found if each and each.statistic]
        statistics = [each.statistic for each in parts if each.statistic]
        if len({*statistics}) < len(found) or len({each.field for each in parts}) > 1:
            return None
        return replace(parts[0], names_statistic=True, further=tuple(statistics[1:]))

    def _measurements(self, header: Header) -> tuple[Binding, ...]:
        found = meanings(header, self.listed, self._lexicon) if header.own else ()
        measured = [
            each.field.type.kind in (Kind.NUMBER, Kind.DISTRIBUTION) and each.field.name not in self.listed.identity
            for each in found
        ]
        return tuple(compress(found, measured)) if found and (measured[0] or not found[0].is_enough) else ()

    def _readings(self, header: Header) -> Iterator[tuple[Quantity, Header]]:
        """Each statistic that the header may name, and the header without the words that name it."""
        words = _words(" ".join(header.groups + header.own))
        for spelling in self._spellings:
            for ending in spelling.endings:
                own = tuple(self._without_ending(each, ending, bool(header.groups)) for each in header.own)
                if own != header.own:
                    yield spelling.statistic, self._without_words(replace(header, own=own), spelling)
        for spelling in self._captioned(words, _words(" ".join(header.groups[-1:] + header.own))):
            yield spelling.statistic, self._without_words(header, spelling)
        for spelling in self._spellings:
            if header.groups and symbol_key("".join(header.own)) in spelling.symbols:
                yield spelling.statistic, Header(header.groups[-1:], header.groups[:-1])

    def _without_ending(self, text: str, ending: str, is_grouped: bool) -> str:
        if is_grouped and symbol_key(text) == symbol_key(ending) and symbol_key(text) not in self._symbols:
            return ""

        def stem(found: re.Match[str]) -> str:
            start, end = found[0][: -len(ending)].rstrip(" _"), found[0][-len(ending) :]
            is_ours = {symbol_key(start), symbol_key(start.lower())} & self._symbols
            is_own_symbol = symbol_key(found[0]) in self._symbols  # "PI" is not ρI
            is_ending = symbol_key(ending) in (symbol_key(end), symbol_key(end.lower()))
            return start if is_ours and is_ending and not is_own_symbol else found[0]

        ending_pattern = r"\d[.,]\d+" if ending[0].isdigit() else rf"[^\W\d_]{{{len(ending)}}}"
        stripped = re.sub(rf"(?<!\w)[^\W\d_]{{1,4}}?[ _]?{ending_pattern}(?!\w)", stem, tidied := morphology.tidy(text))
        return text if stripped == tidied else stripped

    def _without_words(self, header: Header, spelling: _Spelling) -> Header:
        return _without(header, lambda word: self._explains(spelling, word, in_header=True))
