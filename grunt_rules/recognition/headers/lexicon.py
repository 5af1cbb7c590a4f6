"""Which field a column's header names.

A header is believed only when every word of it is accounted for: "Плотность в рыхлом состоянии" is not the density.
"""

import re
from bisect import bisect_left
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import takewhile

from grunt_rules.language.model import Kind, Quantity, RuleBook, Table
from grunt_rules.language.ownership import Standing, as_written
from grunt_rules.language.units import Unit
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.headers.bands import as_band, wrong_unit
from grunt_rules.recognition.headers.symbols import (
    CAPTION_SCORE,
    STRANGE_WORD_COST,
    TIE_BREAK,
    WORD_SCORE,
    Spelling,
    find_symbol,
    is_harmless,
)
from grunt_rules.recognition.headers.tokens import (
    Caption,
    Token,
    UnitMention,
    name_key,
    symbol_key,
    take_apart,
    words_of,
)
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import NOTHING, Text, quoted

_JOINERS = frozenset(["в", "на", "по", "при", "и", "или", "для", "с", "к", "of", "the", "at", "in", "on", "for", "or"])
_NUMERO, _NUMERO_WORDS = "№", ("номер", "номера", "номеров", "no", "number", "#")
# Letters that a clipped word must keep: fewer if a full stop marks it, more if it has an ending of its own ("раската").
_CLIPPED, _CLIPPED_AT_A_STOP, _CLIPPED_STEM = 4, 2, 6
_BEFORE_A_WORD = re.compile(r"\b([а-яё]{4,})\s+(?=([а-яё]+))", re.IGNORECASE)
_FILLER = " ".join(_JOINERS) + " за № # номер no number значение величина value"
_SELF_EXPLAINING = 25  # characters; a shorter header is quoted with its group's caption
_LONGEST_UNIT = 3  # letters, as in "МПа"


@dataclass(frozen=True)
class Header:
    own: tuple[str, ...]  # top to bottom
    groups: tuple[str, ...] = ()  # captions shared with other columns
    letter: str = field(default="", compare=False)

    def __str__(self) -> str:
        return " / ".join(self.groups[-1:] + self.own if len("".join(self.own)) < _SELF_EXPLAINING else self.own)


class Ambiguity(Text):
    """Why a header was not bound, when that is because it fits two fields."""


class Lexicon:
    """The header spellings of a rule book, ready for matching."""

    def __init__(self, book: RuleBook) -> None:
        self.book = book
        self.tables = [table for table in book.tables.values() if table.fields and not table.summary]
        self.caption = lru_cache(maxsize=20_000)(lambda text: take_apart(self._mended(text), book.units))
        self.stem = lru_cache(maxsize=20_000)(self._stem)
        self._words: set[str] = set(_FILLER.split())
        self._bags: dict[str, frozenset[str]] = {}
        self.spellings = {
            table: [self._spelling(table, each) for each in table.fields.values()] for table in self.tables
        }
        everything = (each for listed in self.spellings.values() for each in listed)
        self.distributions = [each for each in everything if each.field.type.kind is Kind.DISTRIBUTION]
        self.bind = lru_cache(maxsize=20_000)(self._bind)
        self.parts = lru_cache(maxsize=20_000)(self._take_apart)
        self._by_clue: dict[Table, dict[str, list[Spelling]]] = {table: {} for table in self.tables}
        for table, spellings in self.spellings.items():
            for each in spellings:
                for clue in {*map(str.lower, each.symbols)}.union(*each.captions, *each.loose):
                    self._by_clue[table].setdefault(clue, []).append(each)
        self._by_name = {
            table: {name_key(each.field.name): each for each in spellings[::-1]}
            for table, spellings in self.spellings.items()
        }
        self._symbols = {
            table: {symbol for each in spellings for symbol in each.symbols if len(symbol) > 1}
            for table, spellings in self.spellings.items()
        }
        self._with_own = {
            table for table in self.tables if any(each.standing == "own" for each in table.fields.values())
        }
        self._known, self._in_order = frozenset(self._words), sorted(self._words)
        self._stems_known = {morphology.stem(word) for word in self._words}

    def _mended(self, text: str) -> str:
        """A narrow column breaks a word with no hyphen, and a PDF keeps the break: "Консистен ция"."""

        def joined(found: re.Match[str]) -> str:
            start, end = morphology.fold(found[1]), morphology.fold(found[2])
            return found[1] if start + end in self._known and start not in self._known else found[0]

        return _BEFORE_A_WORD.sub(joined, text)

    def _bag(self, phrase: str) -> frozenset[str]:
        if phrase not in self._bags:
            self._words.update(written := words_of(phrase))
            self._bags[phrase] = frozenset(
                _NUMERO if word in _NUMERO_WORDS else morphology.stem(word) for word in written
            )
        return self._bags[phrase]

    def _spelling(self, table: Table, field: Quantity) -> Spelling:
        entry = field.entry
        assert entry
        bags = (self._bag(each) - _JOINERS for each in (field.label.ru, field.label.en, *entry.captions))
        captions = tuple(filter(None, bags))
        loose, unless = (tuple(map(self._bag, each)) for each in (entry.loose_captions, entry.unless))
        neutral = self._bag(_FILLER).union(*map(self._bag, table.neutral))
        symbols = frozenset(symbol_key(each) for each in (as_written(field.name), *entry.symbols) if each)
        return Spelling(field, symbols, captions, loose, unless, neutral.union(*captions, *loose), neutral)

    def _stem(self, token: Token) -> frozenset[str]:
        """The known words that a token may stand for."""
        word = _NUMERO if token.word in (*_NUMERO_WORDS, "n", "nn", "ном") else token.word
        if (root := morphology.stem(word)) in self._stems_known and not token.is_cut:
            return frozenset([root])
        is_initial = token.is_cut and bool(re.fullmatch("[А-Я]", token.text))  # "Ч.пл."
        shortest = 1 if is_initial else _CLIPPED_AT_A_STOP if token.is_cut else _CLIPPED
        longer = self._starting(word) if len(word) >= shortest else set()
        longer = longer or (self._starting(root) if len(root) >= _CLIPPED_STEM else set())
        return frozenset([root, *longer] if longer else [morphology.correct(word, self._known) or root])

    def _starting(self, start: str) -> set[str]:
        following = self._in_order[bisect_left(self._in_order, start) :]
        return set(map(morphology.stem, takewhile(lambda each: each.startswith(start), following)))

    def _take_apart(self, header: Header) -> tuple[list[Caption], list[Caption], set[str], set[str]]:
        """Its own captions and its groups', the words in them, and those with the symbols."""
        own = [self.caption(text) for text in header.own]
        groups = [self.caption(text) for text in header.groups]
        is_only_a_unit = all(len(each.tokens) == sum(unit.stop - unit.start for unit in each.units) for each in own)
        # In "С, кПа" and "Н, м" the letter is a symbol, though it could be a unit.
        is_only_a_unit &= all(len({unit.unit.dimension for unit in each.units}) < 2 for each in own)
        # "При природной влажности" under "Модуль деформации" is a modulus, not a water content.
        is_a_condition = bool(own and own[0].tokens) and own[0].tokens[0].word == "при"
        if groups and (is_only_a_unit or is_a_condition):
            own.insert(0, groups.pop())
        context = {stem for each in own + groups for token in each.tokens for stem in self.stem(token)}
        return own, groups, context, context | {key.lower() for each in own for key in each.symbols}

    def _bind(self, header: Header, table: Table) -> Binding | Text:
        """The field, or why there is none if that can be said. A user's field keeps its headers."""
        if table not in self._with_own:
            return self._best(header, table)
        theirs, ours = self._best(header, table, without="later"), self._best(header, table, without="own")
        if not (isinstance(ours, Binding) and ours.field.standing == "later"):
            return theirs
        if isinstance(theirs, Binding) and theirs.field.standing == "own":
            return replace(theirs, also=ours.field)
        return ours

    def _best(self, header: Header, table: Table, without: Standing | None = None) -> Binding | Text:
        own, groups, context, clues = self.parts(header)
        by_clue, named = self._by_clue[table], self._by_name[table]
        likely = {spelling for clue in by_clue.keys() & clues for spelling in by_clue[clue]}
        plain = [named[name] for caption in own for name in sorted(caption.names) if name in named]
        if plain := [each for each in plain if each.field.standing != without]:
            likely = {max(plain, key=lambda each: len(each.field.name))}
        if not likely and not any(each.band for each in own):
            return NOTHING
        results = [
            self._try(each, own, groups, context, self._symbols[table])
            for each in self.spellings[table]
            if (each in likely or each.field.type.kind is Kind.DISTRIBUTION) and each.field.standing != without
        ]
        found = sorted((each for each in results if isinstance(each, Binding)), key=lambda each: -each.score)
        if len(found) > 1 and found[0].score == found[1].score:
            names = [quoted(each.field.title) for each in found[:2]]
            why = Text("это может быть {a} или {b}", "it may be {a} or {b}").format(a=names[0], b=names[1])
            return Ambiguity(why.ru, why.en)
        return found[0] if found else next((each for each in results if isinstance(each, Text)), NOTHING)

    def _try(
        self, spelling: Spelling, own: list[Caption], groups: list[Caption], context: set[str], others: set[str]
    ) -> Binding | Text | None:
        field = spelling.field
        complete = max((len(bag) for bag in spelling.captions if bag <= context), default=0)
        if field.type.kind is Kind.DISTRIBUTION:
            vetoed = any(bag <= context for bag in spelling.unless)
            return None if vetoed else as_band(field, own, groups, bool(complete))
        is_loose = not complete and any(bag <= context for bag in spelling.loose)
        found = [find_symbol(spelling, caption) for caption in own]
        symbol_score = max((score for score, _ in found), default=0)
        if not (symbol_score or complete or is_loose):
            return None

        unit, said, strange, strange_ending = None, set[str](), [], False
        for caption, (_, symbol) in zip(own, found, strict=True):
            mentions = [each for each in caption.units if each.start not in symbol or each.stop > symbol.stop]
            # In "the modulus after 1 min" the minute is a word of the caption.
            mentions = [each for each in mentions if not self._is_worded(each, caption, spelling)]
            unit = mentions[-1].unit if mentions else unit
            used = {*symbol, *(index for each in mentions for index in range(each.start, each.stop))}
            for index, token in enumerate(caption.tokens):
                if index in used:
                    continue
                if self.stem(token) & spelling.explained:
                    said |= self.stem(token)
                elif not is_harmless(token, caption, spelling, others):
                    strange.append(token)
                    may_be_a_unit = token.follows_comma or len(token.word) <= _LONGEST_UNIT
                    strange_ending |= index == len(caption.tokens) - 1 and may_be_a_unit
        has_words = bool(complete and said) or any(said & bag for bag in spelling.captions + spelling.loose)
        if strange and not (symbol_score and complete and said and not strange_ending):
            return None
        is_plain = any(name_key(as_written(field.name)) in caption.names for caption in own)
        if not (symbol_score or has_words) or (not is_plain and self.is_vetoed(spelling, own, groups, context)):
            return None
        if not symbol_score and has_spare_initials(groups + own, complete):
            return Ambiguity(
                "по одним начальным буквам не понять, что в нём", "initials alone do not say what it holds"
            )
        is_bare = not (has_words or complete or is_loose)
        if is_bare and any(
            len(caption.tokens) > len(symbol) and not caption.units
            for caption, (_, symbol) in zip(own, found, strict=True)
            if symbol
        ):
            return None
        if field.type.kind is Kind.TEXT and unit and unit.dimension and strange:
            return None  # "Distance to the borehole, m" is not the borehole
        if field.type.kind is not Kind.NUMBER:
            unit = None
        elif unit and unit.dimension != field.type.unit.dimension:
            return wrong_unit(field, unit)
        elif not unit:
            # "Удельный вес, кН/м³" over "частиц": the unit is as much the column's as the words are.
            stated = [each.unit for caption in groups[-1:] for each in caption.units[-1:]]
            is_foreign = stated and stated[0].dimension and field.type.unit.dimension not in ((), stated[0].dimension)
            if is_foreign and not symbol_score and not any(bag <= said for bag in spelling.captions):
                return wrong_unit(field, stated[0])
            inherited = (each.unit for caption in groups[::-1] for each in caption.units[-1:])
            unit = next((each for each in inherited if _suits(each, field)), None)
        caption_score = CAPTION_SCORE + complete * WORD_SCORE if complete else 0
        score = symbol_score + caption_score - len(strange) * STRANGE_WORD_COST + is_plain * TIE_BREAK
        # Under "Влажность", "отд. пробы" is a water content rather than a sample.
        score += TIE_BREAK * any(
            self.stem(token) & bag for each in groups[-1:] for token in each.tokens for bag in spelling.captions
        )
        return Binding(
            field, None, unit, score, is_plain and is_bare | (len(own) == 1), is_bare, is_loose and not symbol_score
        )

    def is_vetoed(self, spelling: Spelling, own: list[Caption], groups: list[Caption], words: set[str]) -> bool:
        """A clipped first word has one meaning at a time: "Плотн. грунта" is not also "в плотном сложении"."""
        vetoes = [bag for bag in spelling.unless if bag <= words]
        tokens = [token for each in groups + own for token in each.tokens] if vetoes else []
        starts = tokens[:1] + [token for each in own[:1] for token in each.tokens[:1] if token.text[0].isupper()]
        for first in (each for each in starts if each.is_cut):
            rest = {stem for token in tokens if token is not first for stem in self.stem(token)}
            if any(self.stem(first) & bag - rest for bag in spelling.captions):
                return any(bag <= rest for bag in vetoes)
        return bool(vetoes)

    def _is_worded(self, mention: UnitMention, caption: Caption, spelling: Spelling) -> bool:
        first = caption.tokens[mention.start]
        if first.is_cut and mention.stop < len(caption.tokens) and self.stem(first) & spelling.explained - _JOINERS:
            return len(first.text) > 1  # "мин. части"
        is_among_words = first.is_cut and mention.start > 0 and not first.follows_comma
        is_foreign = mention.unit.dimension != spelling.field.type.unit.dimension
        if is_among_words and is_foreign and self.stem(first) & spelling.neutral - _JOINERS:
            return len(first.text) > 1  # "сух. гр." is not in grams
        tokens = caption.tokens[max(mention.start - 1, 0) : mention.stop]
        return tokens[0].text.isdigit() and all(self.stem(each) & spelling.explained for each in tokens)


def has_spare_initials(captions: list[Caption], wanted: int) -> bool:
    """An initial may begin any word, so a header of nothing else needs a word for each: "П.п.п." is no "Проба"."""
    words = [token for each in captions for token in each.tokens if token.text.isalpha() or token.word == _NUMERO]
    is_initial = (len(each.text) == 1 and each.word not in (_NUMERO, "n") for each in words)
    return len(words) > wanted and any(each.is_cut for each in words) and all(is_initial)


def _suits(unit: Unit, field: Quantity) -> bool:
    """A group's "%" is about its water contents, not about the ratio that stands among them."""
    assert field.entry
    return unit.dimension == field.type.unit.dimension and bool(unit.dimension or field.entry.other_units)
