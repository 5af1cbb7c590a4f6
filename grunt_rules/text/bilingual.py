"""Sentences in the two languages that users read, and numbers as each of them writes them."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Final, Literal

Lang = Literal["ru", "en"]


@dataclass(slots=True, unsafe_hash=True)  # a frozen one takes three times as long to make, and a report makes millions
class Text:
    ru: Final[str]
    en: Final[str]

    @classmethod
    def same(cls, text: str) -> "Text":
        return cls(text, text)

    def __call__(self, lang: Lang) -> str:
        return self.ru if lang == "ru" else self.en

    def __add__(self, other: "Text | str") -> "Text":
        if isinstance(other, Text):
            return Text(self.ru + other.ru, self.en + other.en)
        return Text(self.ru + other, self.en + other)

    def __bool__(self) -> bool:
        return bool(self.ru)

    def format(self, **values: object) -> "Text":
        """Fill in the braces. Users' own text goes in here, never into the template."""
        return Text(
            self.ru.format(**{key: _side(value, "ru") for key, value in values.items()}),
            self.en.format(**{key: _side(value, "en") for key, value in values.items()}),
        )


NOTHING = Text("", "")
Progress = Callable[[Text], object]


def silent(_: Text) -> None:
    """Progress that nobody watches."""


def _side(value: object, lang: Lang) -> str:
    return value(lang) if isinstance(value, Text) else str(value)


def join(separator: Text | str, parts: Iterable[Text | str]) -> Text:
    parts = list(parts)
    return Text(
        _side(separator, "ru").join([part.ru if isinstance(part, Text) else str(part) for part in parts]),
        _side(separator, "en").join([part.en if isinstance(part, Text) else str(part) for part in parts]),
    )


def quoted(text: object) -> Text:
    return Text(f"«{_side(text, 'ru')}»", f"“{_side(text, 'en')}”")


def number(value: float, digits: int = 6) -> Text:
    """At most so many significant digits, but never fewer than the whole part has."""
    written = numeral(value, digits)
    return Text(written.replace(".", ","), written)


def numeral(value: float, digits: int) -> str:
    """The English of `number`."""
    written = f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e15 else f"{value + 0.0:.{digits}g}"
    return written.replace("-", "−")


def counted(count: int, russian: str, english: str) -> Text:
    """`counted(3, "проба|пробы|проб", "sample|samples")` is "3 пробы" and "3 samples"."""
    one, few, many = russian.split("|")
    last, teen = count % 10, 11 <= count % 100 <= 14
    form = many if teen or last == 0 or last > 4 else one if last == 1 else few
    return Text(f"{count} {form}", f"{count} {english.split('|')[count != 1]}")


def abridged(items: Iterable[Text | str], most: int = 6, separator: str = ", ") -> Text:
    items = list(items)
    rest = Text(" и ещё {n}", " and {n} more").format(n=len(items) - most) if len(items) > most else NOTHING
    return join(separator, items[:most]) + rest


def spans(numbers: Iterable[int], most: int = 12) -> Text:
    """Rising numbers as "1–3, 7"."""
    runs: list[list[int]] = []
    for value in numbers:
        if runs and value == runs[-1][1] + 1:
            runs[-1][1] = value
        else:
            runs.append([value, value])
    return abridged((str(first) if first == last else f"{first}–{last}" for first, last in runs), most)


_FORBIDDEN_IN_XML = re.compile("[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\ud800-\\udfff\\ufffe\\uffff]")


def printable(text: str) -> str:
    """Less the characters that would spoil an XML file, or cannot be encoded at all."""
    return _FORBIDDEN_IN_XML.sub(" ", text)


def shortened(label: str, most: int) -> str:
    label = " ".join(word if word.isprintable() else "".join(filter(str.isprintable, word)) for word in label.split())
    return label if len(label) <= most else label[: most - 1] + "…"
