"""What an HTML element looks like, and what a cell holds."""

import math
import re
from collections.abc import Iterable, Mapping

from grunt_rules.formats.number_formats import as_shown
from grunt_rules.formats.page import Cell, as_percent, error_value
from grunt_rules.formats.rich_text import Look, Run, is_symbol_font, seen

Traits = Mapping[str, str]  # an element's attributes
_ERROR = re.compile(r"#(?:DIV/0!|ДЕЛ/0!|N/A|Н/Д|NAME\?|ИМЯ\?|(?:NULL|ПУСТО|NUM|ЧИСЛО|REF|ССЫЛКА|VALUE|ЗНАЧ)!)")


class Classes:
    """Of a style sheet only the plain rules for a class are followed, which is what office programs write."""

    def __init__(self) -> None:
        self._rules: dict[str, str] = {}

    def learn(self, css: str) -> None:
        for rule in css.replace("<!--", "").split("}"):
            selectors, _, body = rule.partition("{")
            for found in filter(None, (re.fullmatch(r"\w*\.([\w-]+)", each.strip()) for each in selectors.split(","))):
                self._rules[found[1]] = body

    def style(self, traits: Traits) -> dict[str, str]:
        rules = [*(self._rules.get(each, "") for each in traits.get("class", "").split()), traits.get("style", "")]
        pairs = (each.partition(":") for each in ";".join(rules).lower().split(";"))
        return {name.strip(): value.strip() for name, _, value in pairs}


def look_of(tag: str, traits: Traits, style: Traits, outer: Look) -> Look:
    font = traits.get("face") or style.get("font-family")
    lines = style.get("text-decoration", "") + style.get("text-decoration-line", "")
    return Look(
        outer.is_raised or tag == "sup" or style.get("vertical-align") == "super",
        outer.is_struck or tag in ("s", "strike", "del") or "line-through" in lines,
        is_symbol_font(font.partition(",")[0]) if font else outer.is_symbol,
    )


def text_of(runs: Iterable[Run]) -> Cell:
    text = seen(runs)
    return " ".join(text.split()) if isinstance(text, str) else text


def cell_of(runs: Iterable[Run], traits: Traits) -> Cell:
    """Excel and LibreOffice put the stored number beside the text that its format makes of it."""
    text = text_of(runs)
    if not isinstance(text, str) or not text:
        return text
    if "x:err" in traits or _ERROR.fullmatch(text):
        return error_value(text)
    stored = _number(traits.get("x:num") or traits.get("sdval") or "")
    if stored is None:
        return text
    if not text.strip("#"):  # the column was too narrow
        return stored
    digits = text.removesuffix("%").replace(" ", "").replace(",", "." if "." not in text else "")
    shown, last_place = _number(digits), 10.0 ** -len(digits.partition(".")[2])
    if shown is not None and text.endswith("%") and abs(stored * 100 - shown) <= last_place:
        return as_percent(stored)
    is_that_number = shown is not None and abs(stored - shown) <= last_place  # and no date or time
    return as_shown(stored, text) if is_that_number else text


def _number(written: str) -> float | None:
    try:
        value = float(written.replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None
