"""Binding headers to fields, by the packs' spellings and the user's own."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache

from grunt_rules.config.settings import IGNORE
from grunt_rules.core.grading import Band
from grunt_rules.language.model import Kind, Quantity, RuleBook, Table
from grunt_rules.recognition.blocks import BY_THE_USER, Binding
from grunt_rules.recognition.headers.bands import wrong_unit
from grunt_rules.recognition.headers.lexicon import Header, Lexicon
from grunt_rules.recognition.headers.statistics import Statistics
from grunt_rules.recognition.headers.tokens import take_apart
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import NOTHING, Text, quoted
from grunt_rules.text.errors import InputError, suggestion

LEFT_OUT = Text("пропущен по указанию пользователя", "left out by the user")
_LONGEST_HEADER = 200  # a longer text is prose
_lexicon = lru_cache(maxsize=4)(Lexicon)
_statistics = lru_cache(maxsize=8)(Statistics)


class Matcher:
    """The packs' spellings, overruled by the user's own `--map HEADER=FIELD[:SIZES][:UNIT]`."""

    def __init__(self, book: RuleBook, mapping: Mapping[str, str]) -> None:
        self.book = book
        self._mapping = {_plain(header): target for header, target in mapping.items()}
        self._written = {_plain(header): header for header in mapping}
        self.unused = dict(self._written)
        self.heads_sizes = lru_cache(maxsize=50_000)(self._heads_sizes)
        self.fields_named = lru_cache(maxsize=50_000)(self._fields_named)
        names = [
            name
            for table in book.tables.values()
            for field in table.fields
            for name in (field, f"{table.name}.{field}")
        ]
        for target in mapping.values():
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
        names = map(_plain, (str(header), " ".join(header.own), *header.own))
        by_letter = header.letter.lower() if self._written.get(header.letter.lower(), "").isupper() else None
        return next((each for each in names if each in self._mapping), by_letter)

    def overruled(self, headers: Iterable[Header], table: Table) -> dict[str, str]:
        found = {}
        for header in headers:
            if (key := self._key(header)) and isinstance(own := self.lexicon.bind(header, table), Binding):
                mapped = self.bind(header, table)
                if not isinstance(mapped, Binding) or mapped.field is not own.field:
                    found[self._written[key]] = own.field.name
        return found

    def bind(self, header: Header, table: Table) -> Binding | Text:
        own = self._bind_field(header, table)
        if isinstance(own, Binding) or not table.states or not (statistics := self.statistics(table)):
            return own
        if self._key(header) is None:
            return statistics.bind(header)
        mapped = self._bind_field(header, statistics.listed)
        return replace(mapped, statistic=statistics.default) if isinstance(mapped, Binding) else mapped

    def _bind_field(self, header: Header, table: Table) -> Binding | Text:
        if (key := self._key(header)) is None:
            return self.lexicon.bind(header, table)
        self.unused.pop(key, None)
        name, band, spelled = self._parse(self._mapping[key])
        field = table.fields.get(name.removeprefix(f"{table.name}."))
        if field is None:
            return LEFT_OUT if name == IGNORE else NOTHING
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
        return Binding(field, band, unit, score=BY_THE_USER, is_plain=not unit, is_certain=bool(spelled))

    def _heads_sizes(self, text: str) -> bool:
        """Like "Гранулометрический состав", which stands over ranges or sieves and is no column's header itself."""
        if len(text) > _LONGEST_HEADER:
            return False
        words = self.lexicon.parts(Header((text,)))[2]
        return any(bag <= words for each in self.lexicon.distributions for bag in each.captions)

    def _fields_named(self, text: str) -> tuple[Quantity, ...]:
        """The fields of any table that this text would head on its own."""
        if len(text) > _LONGEST_HEADER or not re.search(r"[^\W\d_]|№", text):
            return ()
        found = (self.bind(Header((text,)), table) for table in self.lexicon.tables)
        return tuple(each.field for each in found if isinstance(each, Binding))


def _plain(text: str) -> str:
    return morphology.tidy(text).lower().replace("ё", "е")
