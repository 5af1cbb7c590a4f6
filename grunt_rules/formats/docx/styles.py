"""How Word shows a run and numbers a paragraph, by their own settings and by their styles."""

import re
from xml.etree.ElementTree import Element

from grunt_rules.formats.markup import attributes, children, local, named, whole_number

Settings = dict[str, str]
_DEEPEST = 20  # of styles based on styles
_LETTERS = {"letter": "abcdefghijklmnopqrstuvwxyz", "russian": "абвгдежзиклмнопрстуфхцчшщыэюя"}
_ROMAN = ((100, "c"), (90, "xc"), (50, "l"), (40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i"))
_MOST_ROMAN = 400


def settings(parent: Element, *path: str) -> Settings:
    """The values of the elements at the end of the path. What a tracked change has replaced lies deeper."""
    groups = [parent]
    for name in path:
        groups = [each for group in groups for each in children(group, name)]
    found = {local(each.tag): attributes(each) for group in groups for each in group}
    fonts = found.pop("rFonts", {})
    font = {"font": fonts["ascii"]} if "ascii" in fonts else {}
    return {name: each.get("val", "") for name, each in found.items()} | font


def is_on(found: Settings, name: str) -> bool:
    return found.get(name, "0") not in ("0", "false", "off")


class Styles:
    def __init__(self, root: Element) -> None:
        self._styles = {attributes(each).get("styleId"): each for each in children(root, "style")}
        self._known: dict[tuple[str | None, ...], Settings] = {}

    def of(self, name: str | None, *path: str, depth: int = 0) -> Settings:
        if name is None or name not in self._styles or depth > _DEEPEST:
            return {}
        if (key := (name, *path)) not in self._known:
            style = self._styles[name]
            self._known[key] = self.of(settings(style).get("basedOn"), *path, depth=depth + 1) | settings(style, *path)
        return self._known[key]


class Numbering:
    """The counters of a document's lists. Paragraphs must come in the document's order."""

    def __init__(self, root: Element) -> None:
        kinds = {attributes(each).get("abstractNumId"): each for each in children(root, "abstractNum")}
        self._lists: dict[str | None, tuple[str | None, dict[int, Settings]]] = {}
        self._restarts: dict[tuple[str | None, int], int] = {}
        self._counts: dict[str | None, dict[int, int]] = {}
        for each in children(root, "num"):
            key, kind = attributes(each).get("numId"), settings(each).get("abstractNumId")
            levels = [*children(kinds.get(kind, each), "lvl"), *named(each, "lvl")]
            self._lists[key] = kind, {_level(level): settings(level) for level in levels}
            for override in children(each, "lvlOverride"):
                if start := settings(override).get("startOverride"):
                    self._restarts[key, _level(override)] = whole_number(start)

    def next(self, place: Settings) -> str:
        key, depth = place.get("numId"), whole_number(place.get("ilvl"), 0)
        kind, levels = self._lists.get(key, (None, {}))
        if depth not in levels or levels[depth].get("numFmt") == "bullet":
            return ""
        starts = {at: whole_number(each.get("start"), 0) for at, each in levels.items()}
        counts = {at: count for at, count in self._counts.get(kind, {}).items() if at <= depth}
        counts[depth] = self._restarts.pop((key, depth), counts.get(depth, starts[depth] - 1) + 1)
        self._counts[kind] = counts

        def number(found: re.Match[str]) -> str:
            at = int(found[1]) - 1
            return _written(counts.get(at, starts.get(at, 1)), levels.get(at, {}).get("numFmt", ""))

        return re.sub(r"%([1-9])", number, levels[depth].get("lvlText", ""))


def _level(element: Element) -> int:
    return whole_number(attributes(element).get("ilvl"), 0)


def _written(count: int, kind: str) -> str:
    kind, text = kind.lower(), f"{count:02}" if kind == "decimalZero" else str(count)
    for name, letters in _LETTERS.items():
        text = letters[count - 1] if name in kind and 0 < count <= len(letters) else text
    if "roman" in kind and count < _MOST_ROMAN:
        text = ""
        for value, letters in _ROMAN:
            times, count = divmod(count, value)
            text += letters * times
    return "" if kind == "none" else text.upper() if "upper" in kind else text
