"""Formatted characters as the plain text that a person would read aloud."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from grunt_rules.formats.page import Broken
from grunt_rules.text.bilingual import Text, quoted

_RAISED = str.maketrans("0123456789+-−–()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁽⁾")
_SYMBOLS = dict(
    zip(
        b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ~\xa2\xa3\xb0\xb1\xb2\xb3\xb4\xb7\xb8\xb9\xbb\xbc\xbe\xd7",
        "αβχδεφγηιφκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ~′≤°±″≥×•÷≠≈…—·",
        strict=True,
    )
)
# Word keeps a symbol font's characters in this private range.
_PRIVATE = 0xF000
_SYMBOL_FONT = _SYMBOLS | {_PRIVATE + code: _SYMBOLS.get(code, chr(code)) for code in [*range(32, 127), *_SYMBOLS]}


class Look(NamedTuple):
    """What in a font changes the meaning of its characters."""

    is_raised: bool = False
    is_struck: bool = False
    is_symbol: bool = False


PLAIN = Look()
Run = tuple[str, Look]


def is_symbol_font(name: str | None) -> bool:
    return (name or "").strip("'\" ").lower() == "symbol"


def struck_out(text: str) -> Broken:
    why = Text("значение зачёркнуто: {text}", "the value is struck out: {text}")
    return Broken(why.format(text=quoted(text[:80])), text)


def seen(runs: Iterable[Run]) -> str | Broken:
    """Struck characters are left out, and raised ones become Unicode's own, which `tidy` tells from digits."""
    runs = [(text.translate(_SYMBOL_FONT) if look.is_symbol else text, look) for text, look in runs]
    kept = [(text, look) for text, look in runs if not look.is_struck]
    if not any(text.strip() for text, _ in kept):
        struck = "".join(text for text, _ in runs).strip()
        return struck_out(struck) if struck else ""
    # A cell that is raised as a whole is only set in small type.
    has_baseline = any(text.strip() and not look.is_raised for text, look in kept)
    return "".join(_raised(text) if look.is_raised and has_baseline else text for text, look in kept)


def _raised(text: str) -> str:
    if text in ("o", "о"):
        return "°"
    return re.sub(r"(?<=\d), ?(?=\d)", "", text).translate(_RAISED)  # "1,2" is two marks, and no decimal
