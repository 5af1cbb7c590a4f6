"""Binding headers to fields, by the packs' spellings and the user's own."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache

from grunt_rules.config.settings import IGNORE
from grunt_rules.core.grading import Band
from grunt_rules.language.model import Kind, Quantity, RuleBook, Table
from grunt_rules.recognition import points
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.headers.bands import wrong_unit
from grunt_rules.recognition.headers.lexicon import Header, Lexicon
from grunt_rules.recognition.headers.meanings import clear, meanings
from grunt_rules.recognition.headers.statistics import Statistics
from grunt_rules.recognition.headers.tokens import take_apart
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import Lang, Text, quoted
from grunt_rules.text.errors import InputError, suggestion

LEFT_OUT = Text("пропущен по указанию пользователя", "left out by the user")
_LONGEST_SHEET_NAME = 31  # in Excel
_LONGEST_HEADER = 200  # a longer text is prose
_lexicon = lru_cache(maxsize=4)(Lexicon)
_statistics = lru_cache(maxsize=8)(Statistics)


class Matcher:
    """The packs' spellings, overruled by the user's own `--map HEADER=FIELD[:SIZES][:UNIT]`."""

    def __init__(self, book: RuleBook, mapping: Mapping[str, str], pinned: Iterable[str] = ()) -> None:
        self.book = book
        self._mapping = {plain(header): target for header, target in mapping.items()}
        self._written = {plain(header): header for header in mapping}
        self.unused = dict(self._written)
        # A map by letter tells apart headers that are otherwise equal.
        self.meanings = self._meanings if mapping else lru_cache(maxsize=200_000)(self._meanings)
        self.heads_sizes = lru_cache(maxsize=50_000)(self._heads_sizes)
        self.fields_named = lru_cache(maxsize=50_000)(self._fields_named)
        names = [
            name
            for table in book.tables.values()
            for field in table.fields
            for name in (field, f"{table.name}.{field}")
        ]
        for target in (*mapping.values(), *pinned):
            name, _, unit = self._parse(target)
            if name != IGNORE and name not in names:
                problem = Text(
                    "столбцу назначено неизвестное поле {name}.{hint}",
                    "a column is given the unknown field {name}.{hint}",
                )
                raise InputError(problem.format(name=quoted(name), hint=suggestion(name, names)))
            if unit and not book.units.read(unit):
                raise InputError(
                    Text(
                        "столбцу назначена неизвестная единица {unit}", "a column is given the unknown unit {unit}"
                    ).format(unit=quoted(unit))
                )

    @cached_property
    def lexicon(self) -> Lexicon:
        return _lexicon(self.book)

    def statistics(self, table: Table) -> Statistics | None:
        """Those that this table states, or that people write under its rows."""
        under = (each for each in self.book.tables.values() if each.summary and each.summary.listed is table)
        summary = table.states or next(under, None)
        return _statistics(summary, self.lexicon) if summary else None

    def table_named(self, name: str | None) -> Table | None:
        wanted = morphology.tidy(name or "").lower()
        names = {
            each: (each.name, sheet_name(each, "ru").lower(), sheet_name(each, "en").lower())
            for each in self.lexicon.tables
        }
        return next((table for table, known in names.items() if wanted in known), None)

    def _parse(self, target: str) -> tuple[str, Band | None, str]:
        """The field, its range of sizes and its unit: "grains:2-1:%"."""
        name, _, rest = target.partition(":")
        sizes, _, unit = rest.partition(":")
        band = take_apart(sizes, self.book.units).band
        return name, band, unit if band else rest

    def _key(self, header: Header) -> str | None:
        """The entry of the map that is about this column: by its header, or by its letter in capitals."""
        if not self._mapping:
            return None
        names = map(plain, (str(header), " ".join(header.own), *header.own))
        by_letter = header.letter.lower() if self._written.get(header.letter.lower(), "").isupper() else None
        return next((each for each in names if each in self._mapping), by_letter)

    def is_left_out(self, header: Header) -> bool:
        return self._target(header) == IGNORE

    def _target(self, header: Header) -> str:
        if (key := self._key(header)) is not None:
            self.unused.pop(key, None)
        return header.pinned or ("" if key is None else self._mapping[key])

    def overruled(self, headers: Iterable[Header], table: Table) -> dict[str, str]:
        found = {}
        for header in headers:
            if (key := self._key(header)) and (own := clear(meanings(header, table, self.lexicon))):
                mapped = self.bind(header, table)
                if not mapped or mapped.field is not own.field:
                    found[self._written[key]] = own.field.name
        return found

    def bind(self, header: Header, table: Table) -> Binding | None:
        """What a header says on its own, with no values to bear it out."""
        return clear(self.meanings(header, table))

    def _meanings(self, header: Header, table: Table) -> tuple[Binding, ...]:
        """The best first."""
        statistics = self.statistics(table) if table.states else None
        if not (target := self._target(header)):
            own = meanings(header, table, self.lexicon)
            stated = statistics.meanings(header) if statistics else ()
            return tuple(sorted(own + stated, key=lambda each: -each.score)) if stated else own
        mapped = self._mapped(header, target, table)
        if not mapped and statistics and (mapped := self._mapped(header, target, statistics.listed)):
            named = statistics.bind(replace(header, pinned=""))
            statistic = named.statistic if named and named.field is mapped.field else statistics.default
            mapped = replace(mapped, statistic=statistic)
        return (mapped,) if mapped else ()

    def _mapped(self, header: Header, target: str, table: Table) -> Binding | None:
        name, band, spelled = self._parse(target)
        if (field := table.fields.get(name.removeprefix(f"{table.name}."))) is None:
            return None
        captions = [self.lexicon.caption(text) for text in header.own[::-1] + header.groups[::-1]]
        is_distribution = field.type.kind is Kind.DISTRIBUTION
        band = (band or next((each.band for each in captions if each.band), None)) if is_distribution else None
        if is_distribution and band is None:
            problem = Text(
                "в заголовке {header} нет размеров частиц; укажите их: {name}:2-1 или {name}:>10",
                "the header {header} has no sizes; give them as {name}:2-1 or {name}:>10",
            )
            raise InputError(problem.format(header=quoted(header), name=name))
        stated = [
            each.unit
            for caption in captions
            for each in caption.units
            if each.unit.dimension == field.type.unit.dimension
        ]
        foreign = [each.unit for caption in captions[:1] for each in caption.units[-1:] if len(each.unit.dimension) > 1]
        unit = self.book.units.read(spelled) if spelled else next(iter(stated + foreign), None)
        if unit and unit.dimension != field.type.unit.dimension:
            raise InputError(
                Text("столбец {header}: ", "column {header}: ").format(header=quoted(header)) + wrong_unit(field, unit)
            )
        return Binding(field, band, unit, score=points.BY_THE_USER, is_plain=not unit, is_certain=bool(spelled))

    def _heads_sizes(self, text: str) -> bool:
        """Like "Гранулометрический состав", which stands over ranges or sieves and is no column's header itself."""
        if len(text) > _LONGEST_HEADER or self.lexicon.is_prose(text):
            return False
        words = self.lexicon.parts(Header((text,))).words
        return any(bag <= words for each in self.lexicon.distributions for bag in each.captions)

    def _fields_named(self, text: str) -> tuple[Quantity, ...]:
        """The fields of any table that this text would head on its own."""
        if len(text) > _LONGEST_HEADER or self.lexicon.is_prose(text) or not re.search(r"[^\W\d_]|№", text):
            return ()
        found = (self.bind(Header((text,)), table) for table in self.lexicon.tables)
        return tuple(each.field for each in found if each)


def sheet_name(table: Table, lang: Lang) -> str:
    """A label that is too long has its last word cut."""
    label = table.label(lang)
    return label if len(label) <= _LONGEST_SHEET_NAME else label[: _LONGEST_SHEET_NAME - 1].rstrip("аеиоуыяюь ") + "."


def plain(text: str) -> str:
    return morphology.tidy(text).lower().replace("ё", "е")
