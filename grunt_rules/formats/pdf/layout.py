"""One page as its lines and tables, from the top down."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from grunt_rules.formats.page import Row, filled
from grunt_rules.formats.pdf import unruled
from grunt_rules.formats.pdf.characters import UNKNOWN
from grunt_rules.formats.pdf.drawing import Box, Drawing, Word, turned_box
from grunt_rules.formats.pdf.frames import without_frame
from grunt_rules.formats.pdf.grids import Grid, find_grids, joined, take_text_rules
from grunt_rules.formats.pdf.lines import Line, lines_of
from grunt_rules.formats.pdf.tables import Table, count_numbers, table_of
from grunt_rules.text.bilingual import NOTHING, Text, join

_WIDE_GAP = 1.5  # sizes of the type; justified text seldom has wider spaces
_LARGE_PICTURE = 0.25  # of the page; a logo or a seal is smaller
_STAMP = 400  # characters; no more than a heading, a mark of approval or a digital signature has
_MANY_OUTLINES = 1500  # points; some fifty letters
_SMALLEST_TYPE = 2.1  # points; below it, neighbouring rules are taken for one and rows run together
_MOST_UNMAPPED = 0.2  # of the characters that are not digits
_MISCODED = re.compile("[À-ÖØ-öø-ÿ]{3,}")  # Cyrillic bytes taken for Western letters
_PICTURE = Text(
    "страница или значительная её часть — изображение; текст на изображениях не читается",
    "the page, or much of it, is a picture; text in pictures is not read",
)
_UNMAPPED = Text(
    "текст страницы не читается: шрифт не сообщает, какие в нём знаки; нужен исходный файл",
    "the page's text cannot be read: its font does not say what the characters are; the source file is needed",
)
_TOO_SMALL = Text(
    "страница уменьшена так, что строки таблиц не различить; нужен исходный файл",
    "the page is so reduced that the rows of its tables cannot be told apart; the source file is needed",
)
_NO_COLUMNS = Text(
    "у таблицы без линий не удалось надёжно определить столбцы",
    "the columns of a table without rules could not be told for certain",
)


@dataclass(eq=False)
class Prose:
    """A line of text, placed as its own reader sees it."""

    row: Row
    base: float
    size: float
    turn: int
    page: Box


@dataclass
class Leaf:
    items: list[Prose | Table] = field(default_factory=list)
    unreadable: Text = NOTHING
    box: Box = field(default=Box(0, 0, 0, 0))
    pictures: int = 0
    comments: int = 0


def lay_out(drawing: Drawing) -> Leaf:
    take_text_rules(drawing)
    drawing = without_frame(replace(drawing, level=joined(drawing.level), upright=joined(drawing.upright)))
    text = " ".join(each.text for each in drawing.words)
    if _is_unmapped("".join(each.text for each in drawing.words)):
        return Leaf(unreadable=_UNMAPPED)
    if 2 * sum(each.size < _SMALLEST_TYPE for each in drawing.words) > len(drawing.words):
        return Leaf(unreadable=_TOO_SMALL)
    drawing = drawing.turned(_reading_turn(drawing.words))
    gaps = [_PICTURE] * _is_picture(drawing, len(text)) + drawing.unread
    leaf = Leaf([], join("; ", dict.fromkeys(gaps)), drawing.box, len(drawing.pictures), drawing.comments)
    tables, free = _ruled_tables(drawing)
    placed: list[tuple[float, Prose | Table]] = [(each.box.top, each) for each in tables]
    for block in unruled.blocks(lines_of(each for each in free if not each.turn)):
        if table := unruled.certain_table(block, drawing.level):
            placed.append((table.box.top, table))
            continue
        rows = unruled.numeric_rows(block)
        leaf.unreadable = leaf.unreadable or (_NO_COLUMNS if rows > 1 else NOTHING)
        # Parted into cells, a row with a blank in it would put its numbers under the wrong captions.
        placed += [(line.base, _prose(line, drawing.box, is_whole=rows > 0)) for line in block]
    leaf.items = [item for _, item in sorted(placed, key=lambda each: each[0])]
    for turn in (1, 2, 3):
        lines = lines_of(each for each in free if each.turn == turn)
        leaf.items += [_prose(line, turned_box(drawing.box, turn), is_whole=True) for line in lines]
        leaf.unreadable = leaf.unreadable or (_NO_COLUMNS if unruled.numeric_rows(lines) > 1 else NOTHING)
    return leaf


def _is_unmapped(text: str) -> bool:
    lost = text.count(UNKNOWN) + sum(map(len, _MISCODED.findall(text)))
    return lost > _MOST_UNMAPPED * sum(each.isalpha() or each == UNKNOWN for each in text)


def _is_picture(drawing: Drawing, characters: int) -> bool:
    share = sum(each.area for each in drawing.pictures) / (drawing.box.area or 1)
    if share > _LARGE_PICTURE:
        largest = max(drawing.pictures, key=lambda each: each.area)
        is_background = sum(len(each.text) for each in drawing.words if largest.holds(*each.middle)) > _STAMP
        if not is_background:
            return True
    has_only_pictures = bool(drawing.pictures) and not characters
    has_drawn_letters = drawing.outlines > _MANY_OUTLINES and characters < max(_STAMP, drawing.outlines / 20)
    has_other_text = drawing.unseen + drawing.slanted > min(characters, _STAMP)
    return has_only_pictures or has_drawn_letters or has_other_text


def _reading_turn(words: list[Word]) -> int:
    """Captions may be turned, but the numbers under them are not."""
    weights = Counter({0: 1})
    for word in words:
        weights[word.turn] += len(word.text) * (5 if word.text[0].isdigit() else 1) * (1 if word.turn else 2)
    return weights.most_common(1)[0][0]


def _ruled_tables(drawing: Drawing) -> tuple[list[Table], list[Word]]:
    found, free = list[tuple[Grid, list[Word], Table]](), drawing.words
    for grid in find_grids(drawing):
        box = grid.box
        inside = [each for each in free if box.holds(*each.middle)]
        if len(inside) < 2:
            continue
        table = table_of(grid, inside)
        if sum(map(len, table.rows)) > 1 or len(table.rows) == 1:  # otherwise a chart's grid, or a box round a text
            found.append((grid, inside, table))
            free = _without(free, inside)
    tables = []
    for grid, inside, table in found:
        if _is_only_a_header(table):
            floor = min((each.ys[0] for each, _, _ in found if each.ys[0] > grid.ys[-1]), default=drawing.box.bottom)
            lines = lines_of(each for each in free if not each.turn and each.base < floor)
            if below := _words(unruled.rows_below(grid, lines)):
                table, free = table_of(grid, inside + below), _without(free, below)
        tables.append(table)
    return tables, free


def _is_only_a_header(table: Table) -> bool:
    """Its first column has no values, unless it is the 1 of the columns' numbers."""
    return not any(count_numbers(row) > 1 and 0 in row and (row[0], row.get(1)) != ("1", "2") for row in table.rows[1:])


def _without(words: list[Word], taken: list[Word]) -> list[Word]:
    gone = set(taken)
    return [each for each in words if each not in gone]


def _words(lines: list[Line]) -> list[Word]:
    return [word for line in lines for word in line.words]


def _prose(line: Line, page: Box, is_whole: bool) -> Prose:
    parts = [line] if is_whole else line.parts(_WIDE_GAP)
    return Prose(filled(each.text.strip() for each in parts), line.base, line.size, line.words[0].turn, page)
