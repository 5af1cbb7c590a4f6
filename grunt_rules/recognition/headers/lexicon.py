"""The words that a rule book knows, and a header's words as they may stand for them."""

import re
from bisect import bisect_left
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import takewhile

from grunt_rules.language import terms
from grunt_rules.language.model import Kind, Quantity, RuleBook, Table, Term
from grunt_rules.language.ownership import as_written
from grunt_rules.recognition import words
from grunt_rules.recognition.headers.symbols import Bag, Spelling
from grunt_rules.recognition.headers.tokens import (
    Caption,
    Token,
    name_key,
    symbol_key,
    take_apart,
    without_condition,
    words_of,
)
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import Text
from grunt_rules.text.grammar import AT, CLIPPED_NUMERO, JOINERS, NUMERO, NUMERO_WORDS

# Letters that a clipped word must keep: fewer if a full stop marks it, more if it has an ending of its own ("раската").
_CLIPPED, _CLIPPED_AT_A_STOP, _CLIPPED_STEM = 3, 2, 6
_BEFORE_A_WORD = re.compile(r"\b([а-яё]{4,})\s+(?=([а-яё]+))", re.IGNORECASE)
_MOST_STRANGE = 3  # long words that no caption has; with more, it is not worth taking apart
_LONGEST_SYMBOL = 5
_AT = frozenset(map(morphology.stem, AT))
_SELF_EXPLAINING = 25  # characters; a shorter header is quoted with its group's caption


@dataclass(frozen=True)
class Header:
    own: tuple[str, ...]  # top to bottom
    groups: tuple[str, ...] = ()  # captions shared with other columns
    letter: str = field(default="", compare=False)
    pinned: str = ""  # what the user says it is, as in `map`
    is_sieve: bool = field(default=False, compare=False)  # one size was written, and this is the range that it retains

    def __str__(self) -> str:
        return " / ".join(self.groups[-1:] + self.own if len("".join(self.own)) < _SELF_EXPLAINING else self.own)


@dataclass(frozen=True)
class Parts:
    """A header taken apart."""

    own: list[Caption]
    groups: list[Caption]
    condition: str  # the load or the interval, which is in neither
    words: Bag
    of_states: Bag
    plain_words: Bag  # less those that a very short form only might be
    others: list[tuple[Text, Bag]]  # the quantities among those that no rule is about
    heads: Bag  # those outside a clause such as «при природной влажности», which names no quantity
    clues: frozenset[str]  # its words, and its symbols in lower case
    long_words: list[Bag]  # of its own, which are neither symbols nor units nor a state's


class Lexicon:
    def __init__(self, book: RuleBook) -> None:
        self.book = book
        self.tables = [table for table in book.tables.values() if table.fields and not table.summary]
        self.caption = lru_cache(maxsize=20_000)(lambda text: take_apart(self._mended(text), book.units))
        self.is_prose = lru_cache(maxsize=20_000)(self._is_prose)
        self.stem = lru_cache(maxsize=20_000)(self._stem)
        self.parts = lru_cache(maxsize=20_000)(self._take_apart)
        self._words: set[str] = set()
        self._bags: dict[str, Bag] = {}
        self._filler = self._bag(" ".join([*JOINERS, NUMERO, *NUMERO_WORDS])).union(
            *(bag for _, bag in self._phrases("filler_words"))
        )
        self._printed: dict[Quantity | None, list[str]] = {}  # each field's captions in the standards' own forms
        for item in (item for form in book.forms.values() for item in form.items):
            self._printed.setdefault(item.field, []).extend((item.label.ru, item.label.en))
        self.spellings = {
            table: [self._spelling(table, *each) for each in enumerate(table.fields.values())] for table in self.tables
        }
        everything = (each for listed in self.spellings.values() for each in listed)
        self.distributions = [each for each in everything if each.field.type.kind is Kind.DISTRIBUTION]
        self.first_states, self.other_states = self._phrases("first_states"), self._phrases("other_states")
        self.other_quantities = self._phrases("other_quantities")
        harmless = (bag for _, bag in (*self._phrases("group_words"), *self.first_states))
        self.group_words = frozenset[str]().union(*harmless)
        self.by_clue: dict[Table, dict[str, list[Spelling]]] = {table: {} for table in self.tables}
        for table, spellings in self.spellings.items():
            for each in spellings:
                telling = (bag - each.neutral or bag for bag in (*each.captions, *each.loose))
                for clue in {*map(str.lower, each.symbols)}.union(*telling):
                    self.by_clue[table].setdefault(clue, []).append(each)
        self.with_own_fields = {
            table for table in self.tables if any(each.standing == "own" for each in table.fields.values())
        }
        self.by_name = {
            table: {name_key(each.field.name): each for each in spellings[::-1]}
            for table, spellings in self.spellings.items()
        }
        self.symbols = {
            table: {symbol for each in spellings for symbol in each.symbols if len(symbol) > 1}
            for table, spellings in self.spellings.items()
        }
        self._known, self._in_order = frozenset(self._words), sorted(self._words)
        self._stems_known = {morphology.stem(word) for word in self._words}

    def _is_prose(self, text: str) -> bool:
        found = words_of(text) if len(text) > _SELF_EXPLAINING else ()
        strange = sum(len(each) > _LONGEST_SYMBOL and morphology.stem(each) not in self._stems_known for each in found)
        return strange > _MOST_STRANGE

    def _mended(self, text: str) -> str:
        """A narrow column breaks a word with no hyphen, and a PDF keeps the break: "Консистен ция"."""

        def joined(found: re.Match[str]) -> str:
            start, end = morphology.fold(found[1]), morphology.fold(found[2])
            return found[1] if start + end in self._known and start not in self._known else found[0]

        return _BEFORE_A_WORD.sub(joined, text)

    def _bag(self, phrase: str) -> Bag:
        if phrase not in self._bags:
            self._words.update(written := words_of(phrase))
            self._bags[phrase] = frozenset(
                NUMERO if word in NUMERO_WORDS else morphology.stem(word) for word in written
            )
        return self._bags[phrase]

    def _phrases(self, name: str) -> list[tuple[Term, Bag]]:
        return [(term, self._bag(each)) for term in words.listed(name, self.book) for each in terms.spellings(term)]

    def _spelling(self, table: Table, order: int, field: Quantity) -> Spelling:
        entry = field.entry
        assert entry
        bags = (self._bag(each) - JOINERS for each in (field.label.ru, field.label.en, *entry.captions))
        captions = tuple(filter(None, bags))
        loose, unless = (tuple(map(self._bag, each)) for each in (entry.loose_captions, entry.unless))
        neutral = self._filler.union(*map(self._bag, table.neutral))
        symbols = frozenset(symbol_key(each) for each in (as_written(field.name), *entry.symbols) if each)
        printed = (self._bag(each) for each in self._printed.get(field, ()))
        return Spelling(
            field, order, symbols, captions, loose, unless, neutral.union(*captions, *loose, *printed), neutral
        )

    def _stem(self, token: Token) -> Bag:
        """The known words that a token may stand for."""
        word = NUMERO if token.word in (*NUMERO_WORDS, *CLIPPED_NUMERO) else token.word
        if len(token.text) == 1 and token.text.isupper() and not token.is_cut:
            # The first letter of «Н устья» is typed in either alphabet.
            return frozenset([morphology.stem(word), token.text.translate(morphology.TO_LATIN).lower()])
        if (root := morphology.stem(word)) in self._stems_known and not token.is_cut:
            return frozenset([root])
        is_initial = token.is_cut and bool(re.fullmatch("[А-Я]", token.text))  # "Ч.пл."
        shortest = 1 if is_initial else _CLIPPED_AT_A_STOP if token.is_cut else _CLIPPED + word.isascii()
        longer = self._starting(word) if len(word) >= shortest else set()
        longer = longer or (self._starting(root) if len(root) >= _CLIPPED_STEM else set())
        return frozenset([root, *longer] if longer else [morphology.correct(word, self._known) or root])

    def _plain_stems(self, token: Token) -> Bag:
        stems = self.stem(token)
        return stems if len(stems) == 1 or len(token.word) > _CLIPPED else frozenset([morphology.stem(token.word)])

    def _starting(self, start: str) -> set[str]:
        following = self._in_order[bisect_left(self._in_order, start) :]
        return set(map(morphology.stem, takewhile(lambda each: each.startswith(start), following)))

    def _take_apart(self, header: Header) -> Parts:
        texts = [without_condition(text, self.book.units) for text in header.groups + header.own]
        captions = [self.caption(text) for text, _ in texts]
        groups, own = captions[: len(header.groups)], captions[len(header.groups) :]
        is_only_a_unit = all(len(each.tokens) == sum(unit.stop - unit.start for unit in each.units) for each in own)
        # In "С, кПа" and "Н, м" the letter is a symbol, though it could be a unit.
        is_only_a_unit &= all(len({unit.unit.dimension for unit in each.units}) < 2 for each in own)
        # "При природной влажности" under "Модуль деформации" is a modulus, not a water content.
        if groups and (is_only_a_unit or (own[0].tokens and own[0].tokens[0].word in AT)):
            own.insert(0, groups.pop())
        said = frozenset(stem for each in captions for token in each.tokens for stem in self.stem(token))
        plain = frozenset(stem for each in captions for token in each.tokens for stem in self._plain_stems(token))
        states = [bag for _, bag in (*self.first_states, *self.other_states) if bag <= said]
        of_states = frozenset[str]().union(*states)
        of_clauses = frozenset[str]().union(*(bag for bag in states if not bag.isdisjoint(_AT)))
        heads = [
            token
            for each in captions
            for index, token in enumerate(each.tokens)
            if not (self.stem(token) & of_clauses and any(before.word in AT for before in each.tokens[:index]))
        ]
        return Parts(
            own,
            groups,
            next((condition for _, condition in texts[::-1] if condition), ""),
            said,
            of_states,
            plain,
            [(term.label, bag) for term, bag in self.other_quantities if bag <= plain],
            frozenset(stem for token in heads for stem in self.stem(token)),
            said.union(key.lower() for each in own for key in each.symbols),
            [
                stems
                for each in own
                for at, token in enumerate(each.tokens)
                if len(token.word) > _LONGEST_SYMBOL and (stems := self.stem(token)).isdisjoint(of_states)
                if not any(unit.start <= at < unit.stop for unit in each.units)
            ],
        )
