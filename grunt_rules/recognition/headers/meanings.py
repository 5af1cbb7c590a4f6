"""The fields that a header may name, each with its points. A word that is not known costs some, and forbids nothing."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

from grunt_rules.language.model import Kind, Quantity, Table
from grunt_rules.language.ownership import Standing, as_written
from grunt_rules.language.units import Unit
from grunt_rules.recognition import points, words
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.headers.bands import as_band, wrong_unit
from grunt_rules.recognition.headers.lexicon import Header, Lexicon, Parts
from grunt_rules.recognition.headers.symbols import Bag, Spelling, find_symbol, is_harmless
from grunt_rules.recognition.headers.tokens import Caption, Token, UnitMention, name_key
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import NOTHING, Text, quoted
from grunt_rules.text.grammar import JOINERS, NUMERO

_MOST_FOREIGN = 3  # words
_LONGEST_UNIT = 3  # letters, as in "МПа"
_EXCLUDED = Text("по заголовку это не {field}", "by its header it is not {field}")
_IN_ANOTHER_STATE = Text("{field}, но в других условиях: {state}", "{field}, but under other conditions: {state}")


def clear(candidates: tuple[Binding, ...]) -> Binding | None:
    """The best, if it is enough and nothing is level with it."""
    best = next(iter(candidates), None)
    is_level = best and any(each.score == best.score and each.slot != best.slot for each in candidates[1:2])
    return best if best and best.is_enough and not is_level else None


@lru_cache(maxsize=200_000)
def meanings(header: Header, table: Table, lexicon: Lexicon) -> tuple[Binding, ...]:
    """The best first. A field that we added later does not take a header from a user's."""
    if any(map(lexicon.is_prose, header.own)):
        return ()
    if table not in lexicon.with_own_fields:
        return _ranked(header, table, lexicon)
    theirs, ours = (_ranked(header, table, lexicon, without) for without in ("later", "own"))
    if not (ours and ours[0].is_enough and ours[0].field.standing == "later"):
        return theirs
    if theirs and theirs[0].is_enough and theirs[0].field.standing == "own":
        return (replace(theirs[0], also=ours[0].field), *theirs[1:])
    return ours


def _ranked(header: Header, table: Table, lexicon: Lexicon, without: Standing | None = None) -> tuple[Binding, ...]:
    parts, by_clue, named = lexicon.parts(header), lexicon.by_clue[table], lexicon.by_name[table]
    likely = {spelling for clue in by_clue.keys() & parts.clues for spelling in by_clue[clue]}
    plain = [named[name] for caption in parts.own for name in sorted(caption.names) if name in named]
    if plain := [each for each in plain if each.field.standing != without]:
        likely = {max(plain, key=lambda each: len(each.field.name))}
    if not (likely or parts.condition or any(each.band for each in parts.own)):
        return ()
    found = (
        as_band(each, header, lexicon)
        if each.field.type.kind is Kind.DISTRIBUTION
        else _Match(each, parts, table, lexicon).binding()
        for each in sorted(
            likely | {each for each in lexicon.distributions if each.field.table is table}, key=lambda each: each.order
        )
        if each.field.standing != without
    )
    return tuple(sorted(filter(None, found), key=lambda each: -each.score))


def other_quantity(header: Header, lexicon: Lexicon) -> Text:
    """What the header is known to name, if that is something that no rule is about."""
    parts = lexicon.parts(header)
    states = (term.label for term, bag in lexicon.other_states if bag <= parts.plain_words)
    return parts.others[0][0] if parts.others else next(states, NOTHING)


def stated_unit(header: Header, lexicon: Lexicon) -> Unit | None:
    """At the end of a caption. A lone letter is a symbol or an initial, unless a comma sets it off."""
    for caption in lexicon.parts(header).own[::-1]:
        for each in (each for each in caption.units if each.stop == len(caption.tokens)):
            first = caption.tokens[each.start]
            if first.follows_comma or each.stop - each.start > 1 or len(first.text) > 1 or not first.text.isalpha():
                return each.unit
    return None


@dataclass
class _Match:
    """One header held against one field's spellings."""

    spelling: Spelling
    parts: Parts
    table: Table
    lexicon: Lexicon
    unit: Unit | None = None
    foreign_unit: Unit | None = None
    said: set[str] = field(default_factory=set)  # the words of its own that the field accounts for
    strange: list[tuple[Token, float]] = field(default_factory=list)  # and the others, with what each costs
    before: list[Token] = field(default_factory=list)  # those of them that come first: the header is about these

    def binding(self) -> Binding | None:
        spelling, parts, own = self.spelling, self.parts, self.spelling.field
        # It could not score, and most texts held against most fields end here.
        if (foreign := sum(each.isdisjoint(spelling.explained) for each in parts.long_words)) > _MOST_FOREIGN:
            return None
        complete = max((len(bag) for bag in spelling.captions if self._has(bag)), default=0)
        is_loose = not complete and any(map(self._has, spelling.loose))
        symbols = [find_symbol(spelling, caption) for caption in parts.own]
        symbol = max((score for score, _ in symbols), default=0)
        if foreign > 1 and not (complete or is_loose or symbol):
            return None
        for caption, (_, place) in zip(parts.own, symbols, strict=True):
            self._account_for(caption, place)
        has_words = bool(complete and self.said) or any(self.said & bag for bag in spelling.captions + spelling.loose)
        is_bare = bool(symbol) and not (has_words or complete or is_loose)
        if is_bare and any(
            place and len(caption.tokens) > len(place) and not caption.units and not self.said
            for caption, (_, place) in zip(parts.own, symbols, strict=True)
        ):
            symbol += points.UNKNOWN_WORD  # "E 50" and "Kf max" are symbols of their own
        if not (score := self._for(complete, is_loose, symbol, has_words)):
            return None
        is_plain = any(name_key(as_written(own.name)) in caption.names for caption in parts.own)
        is_partial = score <= points.PART_OF_A_CAPTION and not (symbol or (complete and not has_words))
        objection, state = self._objection(is_plain, bool(symbol))
        unknown_in_groups = self._unknown_in_groups()
        score += sum(cost for _, cost in self.strange) + is_plain * points.TIE_BREAK
        own_score = score
        score += max(len(unknown_in_groups) * points.UNKNOWN_GROUP_WORD, points.WORST_GROUP) * (not is_loose)
        score += points.SOMETHING_ELSE if objection else points.SECOND_STATE if state else 0
        # Under "Влажность", "отд. пробы" is a water content rather than a sample.
        nearest = {stem for each in parts.groups[-1:] for token in each.tokens for stem in self.lexicon.stem(token)}
        score += points.NEAREST_GROUP_SAYS_SO * any(bag & nearest for bag in spelling.captions)
        score += points.TIE_BREAK * any(bag & self.said and self._has(bag) for bag in spelling.captions)
        return Binding(
            own,
            unit=self.unit,
            score=score,
            is_plain=is_plain and (is_bare or len(parts.own) == 1),
            is_bare=is_bare,
            is_loose=is_loose and not symbol,
            state=state,
            unknown=tuple(token.text for token in (*(each for each, _ in self.strange), *unknown_in_groups)),
            has_unknown_of_its_own=bool(self.strange),
            is_partial=is_partial or (bool(objection) and own_score < points.NEAR),
            objection=objection,
            other_quantity=self._other_quantity(self.before) or self._other_quantity(self._strange_symbols()),
            is_in_another_unit=bool(self.foreign_unit),
        )

    def _has(self, bag: Bag) -> bool:
        return bag <= self.parts.heads

    def _for(self, complete: int, is_loose: bool, symbol: float, has_words: bool) -> float:
        caption = points.CAPTION + (complete - 1) * points.FURTHER_WORD if complete else 0
        if symbol:
            with_caption = points.CAPTION_WITH_SYMBOL + caption - points.CAPTION
            return symbol + (with_caption if complete else points.WORD_WITH_SYMBOL * has_words)
        if complete and _has_spare_initials(self.parts.groups + self.parts.own, complete):
            return points.PART_OF_A_CAPTION
        if complete:
            return caption + points.ONLY_THE_GROUP_SAYS_SO * (not has_words)
        if is_loose and has_words:
            return points.LOOSE_CAPTION
        telling = [bag for each in self.spelling.captions if (bag := each - self.spelling.neutral) & self.said]
        return points.PART_OF_A_CAPTION * max((len(bag & self.parts.heads) / len(bag) for bag in telling), default=0)

    def _account_for(self, caption: Caption, symbol: range) -> None:
        lexicon, spelling = self.lexicon, self.spelling
        mentions = [each for each in caption.units if each.start not in symbol or each.stop > symbol.stop]
        # In "the modulus after 1 min" the minute is a word of the caption.
        mentions = [each for each in mentions if not self._is_worded(each, caption)]
        self.unit = mentions[-1].unit if mentions else self.unit
        used = {*symbol, *(index for each in mentions for index in range(each.start, each.stop))}
        for index, token in enumerate(caption.tokens):
            if index in used:
                continue
            if (stems := lexicon.stem(token)) & spelling.explained:
                self.said |= stems
            elif not (
                stems & self.parts.of_states or is_harmless(token, caption, spelling, lexicon.symbols[self.table])
            ):
                self.strange.append((token, self._cost(index, caption)))
                self.before += [] if self.said or (symbol and symbol.start < index) else [token]

    def _cost(self, index: int, caption: Caption) -> float:
        token, stems = caption.tokens[index], self.lexicon.stem(caption.tokens[index])
        is_last = index == len(caption.tokens) - 1
        may_be_a_unit = index > 0 and len(token.word) <= _LONGEST_UNIT and (is_last or token.follows_comma)
        if may_be_a_unit and not caption.units and self.spelling.field.type.kind is Kind.NUMBER:
            return points.UNKNOWN_UNIT
        is_listed = not is_last and caption.tokens[index + 1].follows_comma  # "Расчистка, скв."
        is_head = index == 0 and not (self.said or is_listed or morphology.is_nominative_adjective(token.word))
        is_known = not stems.isdisjoint(self.lexicon.by_clue[self.table]) or (
            not self.said and self._other_quantity([token])
        )
        if is_head or is_known or token.text[0].isdigit():
            return points.ANOTHER_THINGS_WORD
        # A remark in brackets costs as one word, however long it is.
        return 0 if token.is_aside and any(each.is_aside for each, _ in self.strange) else points.UNKNOWN_WORD

    def _strange_symbols(self) -> list[Token]:
        return [token for token, _ in self.strange if not (token.text.isalpha() and token.text.islower())]

    def _other_quantity(self, tokens: list[Token]) -> Text:
        return next(
            (label for label, bag in self.parts.others if any(bag & self.lexicon.stem(each) for each in tokens)),
            NOTHING,
        )

    def _unknown_in_groups(self) -> list[Token]:
        lexicon = self.lexicon
        known = (
            self.spelling.explained.union(lexicon.by_clue[self.table], lexicon.group_words)
            if self.parts.groups
            else set()
        )
        return [
            token
            for caption in self.parts.groups
            for index, token in enumerate(caption.tokens)
            if not (lexicon.stem(token) & known or any(each.start <= index < each.stop for each in caption.units))
        ]

    def _objection(self, is_plain: bool, has_symbol: bool) -> tuple[Text, Text]:
        """Why the header is known to be about something else; and its state or condition, unless that is the first."""
        own, parts = self.spelling.field, self.parts
        states = (term.label for term, bag in self.lexicon.other_states if parts.of_states and self._says_more(bag))
        state = next(states if own.type.kind is Kind.NUMBER else iter(()), Text.same(parts.condition))
        foreign = self._foreign_unit(has_symbol)
        if not is_plain and self._is_excluded():
            return _EXCLUDED.format(field=quoted(own.title)), state
        if state and not (
            is_plain or self.table.steps_of or words.has_field("fields_of_any_state", own, self.lexicon.book)
        ):
            return _IN_ANOTHER_STATE.format(field=quoted(own.title), state=state), state
        self.foreign_unit = foreign
        return wrong_unit(own, foreign) if foreign else NOTHING, state

    def _says_more(self, bag: Bag) -> bool:
        """«В водонасыщенном состоянии» is no state of a field whose own caption has it."""
        tokens = (token for each in self.parts.groups + self.parts.own for token in each.tokens)
        stems = map(self.lexicon.stem, tokens)
        return bag <= self.parts.plain_words and any(
            each & bag and not each & self.spelling.explained for each in stems
        )

    def _foreign_unit(self, has_symbol: bool) -> Unit | None:
        """Settles the column's unit, and gives the one that the header states if the field cannot be in it."""
        own, unit = self.spelling.field, self.unit
        if own.type.kind is not Kind.NUMBER:
            self.unit = None
            is_measure = self.strange or own.type.kind is Kind.DATE  # "Distance to the borehole, m"; "Drilled, m"
            return unit if unit and unit.dimension and is_measure else None
        if unit:
            return unit if unit.dimension != own.type.unit.dimension else None
        inherited = [each.unit for caption in self.parts.groups[::-1] for each in caption.units[-1:]]
        self.unit = next((each for each in inherited if _suits(each, own)), None)
        # "Удельный вес, кН/м³" over "частиц": the unit is as much the column's as the words are.
        stated = [each.unit for caption in self.parts.groups[-1:] for each in caption.units[-1:]]
        is_foreign = stated and stated[0].dimension and own.type.unit.dimension not in ((), stated[0].dimension)
        is_whole = has_symbol or any(bag <= self.said for bag in self.spelling.captions)
        return stated[0] if is_foreign and not is_whole else None

    def _is_excluded(self) -> bool:
        """A clipped first word has one meaning at a time: "Плотн. грунта" is not also "в плотном сложении"."""
        spelling, parts, stem = self.spelling, self.parts, self.lexicon.stem
        present = [bag for bag in spelling.unless if bag <= parts.words]
        tokens = [token for each in parts.groups + parts.own for token in each.tokens] if present else []
        starts = tokens[:1] + [token for each in parts.own[:1] for token in each.tokens[:1] if token.text[0].isupper()]
        for first in (each for each in starts if each.is_cut):
            rest = {each for token in tokens if token is not first for each in stem(token)}
            if any(stem(first) & bag - rest for bag in spelling.captions):
                return any(bag <= rest for bag in present)
        return bool(present)

    def _is_worded(self, mention: UnitMention, caption: Caption) -> bool:
        first, spelling, stem = caption.tokens[mention.start], self.spelling, self.lexicon.stem
        if first.is_cut and mention.stop < len(caption.tokens) and stem(first) & spelling.explained - JOINERS:
            return len(first.text) > 1  # "мин. части"
        is_among_words = first.is_cut and mention.start > 0 and not first.follows_comma
        is_foreign = mention.unit.dimension != spelling.field.type.unit.dimension
        if is_among_words and is_foreign and stem(first) & spelling.neutral - JOINERS:
            return len(first.text) > 1  # "сух. гр." is not in grams
        tokens = caption.tokens[max(mention.start - 1, 0) : mention.stop]
        return tokens[0].text.isdigit() and all(stem(each) & spelling.explained for each in tokens)


def _has_spare_initials(captions: list[Caption], wanted: int) -> bool:
    """An initial may begin any word, so a header of nothing else needs a word for each: "П.п.п." is no "Проба"."""
    tokens = [token for each in captions for token in each.tokens if token.text.isalpha() or token.word == NUMERO]
    is_initial = (len(each.text) == 1 and each.word not in (NUMERO, "n") for each in tokens)
    return len(tokens) > wanted and any(each.is_cut for each in tokens) and all(is_initial)


def _suits(unit: Unit, field: Quantity) -> bool:
    """A group's "%" is about its water contents, not about the ratio that stands among them."""
    assert field.entry
    return unit.dimension == field.type.unit.dimension and bool(unit.dimension or field.entry.other_units)
