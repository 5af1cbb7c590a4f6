"""Words as lines, and lines as the text that a person would read aloud."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from grunt_rules.formats.page import Broken
from grunt_rules.formats.pdf.characters import LETTER_GAP
from grunt_rules.formats.pdf.drawing import Word
from grunt_rules.formats.rich_text import PLAIN, Run, seen
from grunt_rules.text.bilingual import Text

# In sizes of the type:
_SAME_LINE = 0.58  # an index is moved less than this, and the next line more
_LEAST_SHIFT = 0.12  # of an index
_LEAST_SMALL_SHIFT = 0.04  # of one in smaller type
_INDEX_REACH = 0.5
_DOUBLING = 0.12  # how far apart the two prints of false bold are
_MOST_OVERLAP = 1.3
_OVERPRINTED = Text("в ячейке один текст напечатан поверх другого", "one text is printed over another in the cell")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ENDING = re.compile(r"([аеыьяй]|[аиоые][йеяхм]|н?[оы]?ст[ьи]|т[ьи]|к[аи]|н[ыи]|н[аиоы][йеяхм]|ого)\b(?![./])")
_NUMBER = re.compile(r"[<>≤≥]? ?[-−–+]?\d+([.,]\d+)?[%*⁰¹²³⁴-⁹⁾]*")


@dataclass(eq=False)
class Line:
    words: list[Word]
    base: float
    size: float

    @property
    def text(self) -> str:
        text = seen(_runs(self.words))
        return text if isinstance(text, str) else ""

    @property
    def start(self) -> float:
        return self.words[0].start

    @property
    def end(self) -> float:
        return max(each.end for each in self.words)

    def parts(self, gap: float) -> list["Line"]:
        """Cut wherever the gap is wider than so many sizes of the type."""
        parts, end = list[Line](), 0.0
        for word in self.words:
            if not parts or word.start - end > gap * self.size:
                parts.append(Line([], self.base, self.size))
                end = word.end
            parts[-1].words.append(word)
            end = max(end, word.end)
        return parts


def is_number(text: object) -> bool:
    return isinstance(text, str) and bool(_NUMBER.fullmatch(text))


def lines_of(words: Iterable[Word]) -> list[Line]:
    """Of words that run the same way."""
    lines: list[Line] = []
    for word in sorted(words, key=lambda each: each.base):
        if lines and word.base - (last := lines[-1]).base < _SAME_LINE * max(word.size, last.size):
            last.words.append(word)
            if word.size > last.size:
                last.base, last.size = word.base, word.size
        else:
            lines.append(Line([word], word.base, word.size))
    for line in (each for each in lines if len(each.words) > 1):
        line.words = _printed_once(sorted(line.words, key=lambda each: each.start))
    return lines


def _printed_once(words: list[Word]) -> list[Word]:
    kept = words[:1]
    for word in words[1:]:
        last = kept[-1]
        is_in_place = abs(word.start - last.start) + abs(word.base - last.base) < _DOUBLING * word.size
        kept += [] if is_in_place and word.text == last.text else [word]
    return kept


def cell_text(words: list[Word]) -> str | Broken:
    if len(words) == 1 and words[0].look is PLAIN:
        return words[0].text.strip()
    runs: list[Run] = []
    for turn in sorted({each.turn for each in words}):
        for line in lines_of(each for each in words if each.turn == turn):
            if any(_overlap(a, b) for a, b in pairwise(line.words)):
                return Broken(_OVERPRINTED, line.text)
            runs += [] if _is_broken_word(runs, line) else [(" ", PLAIN)]
            runs += _runs(line.words)
    text = seen(runs)
    return " ".join(text.replace("\xad", "").split()) if isinstance(text, str) else text


def _overlap(a: Word, b: Word) -> bool:
    """Two indices may stand one over the other, but they are short."""
    return min(a.end, b.end) - b.start > _MOST_OVERLAP * max(a.size, b.size)


def _is_broken_word(runs: list[Run], rest: Line) -> bool:
    """By a hyphen, or by a column too narrow for it, which leaves an ending that is no word."""
    before = "".join(text for text, _ in runs)
    is_ending = not rest.words[0].is_after_space and _ENDING.match(rest.text) and re.search("[а-яё]{4}$", before)
    return bool(is_ending or re.search(r"\w[-–\xad]$", before))


def _runs(words: list[Word]) -> list[Run]:
    runs: list[Run] = []
    body, end = words[0], words[0].start  # the last word that is no index
    for word, after in zip(words, [*words[1:], words[-1]], strict=True):
        size, gap = max(body.size, word.size), word.start - end
        # Two texts printed over one another must not make one number.
        is_apart = word.is_after_space or not -_INDEX_REACH * size < gap < LETTER_GAP * size
        shift = (body.base - word.base) / size if gap < _INDEX_REACH * size and word.size <= body.size else 0
        is_index = (
            abs(shift) > _LEAST_SMALL_SHIFT if word.size < body.size else abs(shift) > _LEAST_SHIFT and not is_apart
        )
        is_mark_before = word is words[0] and word.size < after.size and after.base - word.base > _LEAST_SHIFT * size
        text = word.text
        if is_index and shift < 0 and runs and runs[-1][0][-1:].isdigit() and body.text[-1:].isdigit():
            text = text.translate(_LOWERED)
        is_raised = (is_index and shift > 0) or is_mark_before
        runs += [(" ", PLAIN)] if runs and is_apart and (word.is_after_space or not is_index) else []
        runs.append((text, word.look._replace(is_raised=True) if is_raised else word.look))
        body, end = body if is_index else word, max(end, word.end)
    return runs
