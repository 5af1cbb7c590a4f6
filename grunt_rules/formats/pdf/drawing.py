"""What is drawn on a page: words and rules, in points from its top left corner."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from grunt_rules.formats.rich_text import PLAIN, Look
from grunt_rules.text.bilingual import Text

MM = 72 / 25.4


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def area(self) -> float:
        return max(self.right - self.left, 0) * max(self.bottom - self.top, 0)

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)


class Rule(NamedTuple):
    at: float  # y of a level rule, x of an upright one
    start: float
    end: float


def turned(x: float, y: float, turn: int) -> tuple[float, float]:
    """A point as the reader of a text that is turned anticlockwise by so many quarters sees it."""
    return ((x, y), (-y, x), (-x, -y), (y, -x))[turn % 4]


def turned_box(box: Box, turn: int) -> Box:
    (a, b), (c, d) = turned(box.left, box.top, turn), turned(box.right, box.bottom, turn)
    return Box(min(a, c), min(b, d), max(a, c), max(b, d))


@dataclass(slots=True, eq=False)
class Word:
    """A word or a part of one. Its place is given as its own reader sees it."""

    text: str
    start: float
    end: float
    base: float
    size: float
    turn: int
    run: int  # the same for words that were written in one go, a space apart
    is_after_space: bool = False
    look: Look = PLAIN
    clip: Box | None = None  # the cell that cuts off a text too large for it

    def point(self, along: float) -> tuple[float, float]:
        """On the page, at half the height of a small letter. What a cell cuts off is still in that cell."""
        x, y = along, self.base - self.size * 0.3
        if clip := self.clip:
            x = x if clip.left < x < clip.right else (clip.left + clip.right) / 2
            y = y if clip.top + 1 < y < clip.bottom - 1 else (clip.top + clip.bottom) / 2
        return turned(x, y, -self.turn)

    @property
    def middle(self) -> tuple[float, float]:
        return self.point((self.start + self.end) / 2)


@dataclass
class Drawing:
    box: Box
    words: list[Word] = field(default_factory=list)
    level: list[Rule] = field(default_factory=list)
    upright: list[Rule] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    unseen: int = 0  # characters that are invisible or lie under a picture
    slanted: int = 0  # characters at no right angle
    outlines: int = 0  # points of filled shapes, which may be letters
    comments: int = 0
    unread: list[Text] = field(default_factory=list)  # what lies over the page and may change its values

    def turned(self, turn: int) -> "Drawing":
        if not turn % 4:
            return self
        once = replace(
            self,
            box=turned_box(self.box, 1),
            words=[replace(each, turn=(each.turn - 1) % 4) for each in self.words],
            level=[Rule(each.at, -each.end, -each.start) for each in self.upright],
            upright=[Rule(-each.at, each.start, each.end) for each in self.level],
            pictures=[turned_box(each, 1) for each in self.pictures],
        )
        return once.turned(turn % 4 - 1)
