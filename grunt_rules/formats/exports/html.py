"""Tables in HTML: placed as in a document, or as Excel shows them if the file is named as a workbook."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import NamedTuple

from grunt_rules.formats.docx.captions import name_by_captions
from grunt_rules.formats.exports.html_cells import Classes, Traits, cell_of, look_of, text_of
from grunt_rules.formats.markup import whole_number
from grunt_rules.formats.page import PARAGRAPH, Merge, Origin, Page, Row, filled
from grunt_rules.formats.rich_text import PLAIN, Look, Run
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

_OPENING = re.compile(
    r"(?is)\s*(?:(?><\?.*?\?>|<!--.*?-->)\s*)*"
    r"<(?:!doctype\s+html|html|head|body|meta|title|style|link|table|div|p|h[1-6]|br|b|font|span|center)[\s/>]"
)
_BREAKS = re.compile(r"p|div|br|hr|li|dt|dd|h[1-6]|caption|pre|center|section|article|blockquote")
_ROW_GROUPS = ("thead", "tbody", "tfoot")
_GRID = ("table", "tr", "td", "th", *_ROW_GROUPS)
_EMPTY = ("br", "hr", "img", "meta", "link", "col", "input", "wbr", "frame", "base")
_UNSEEN = ("script", "style", "title", "xml", "template", "noframes")
_DEEPEST = 20  # of tables within tables
_WIDEST = 1000  # columns that a cell may span, by the HTML standard
_FRAMES = Text(
    "страница ссылается на другие файлы, и их таблицы в ней не прочитаны; сохраните книгу как .xlsx",
    "the page points at other files, whose tables were not read from it; save the workbook as .xlsx",
)
_CUT_SHORT = Text("файл обрывается посреди таблицы", "the file breaks off within a table")


def is_html(text: str) -> bool:
    return bool(_OPENING.match(text[:4000]))


def read_html(name: str, text: str) -> list[Page]:
    """Nothing if it has no tables."""
    parser = _Parser(name)
    try:
        parser.feed(text)
        parser.close()
    except (AssertionError, ValueError):  # how the parser refuses a malformed declaration or reference
        raise InputError(Text("повреждённый HTML", "damaged HTML")) from None
    is_cut = bool(parser.tables) and not re.search(r"(?i)</(?:body|html)", text)
    pages = parser.finish()
    if not any(page.origin.sheet for page in pages):
        pages = []
    elif name.lower().endswith((".html", ".htm")):
        pages = name_by_captions(pages)
    else:
        pages = [*_as_in_excel(name, pages)]
    gaps = [_FRAMES] * parser.has_frames + [_CUT_SHORT] * is_cut
    if pages and parser.pictures:
        pages.append(Page(Origin(name), pictures=parser.pictures))
    return pages + [Page(Origin(name), unreadable=why) for why in gaps]


def _as_in_excel(name: str, pages: list[Page]) -> Iterator[Page]:
    """Rows are numbered through the one sheet, but each table stays a page, so that none runs into the next."""
    first = 1
    for page in pages:
        yield Page(Origin(name), page.rows, page.merges, [*range(first, first + len(page.rows))])
        first += len(page.rows)


class _Open(NamedTuple):
    tag: str
    look: Look = PLAIN
    is_unseen: bool = False


@dataclass
class _Table:
    title: str
    before: list[Row]
    rows: list[Row] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    hanging: list[Merge] = field(default_factory=list)  # merges that may reach the present row
    inner: list[list[Page]] = field(default_factory=list)
    column: int = 0
    is_in_row: bool = False
    cell: Traits | None = None  # the open one's
    is_merged: bool = True  # Excel also spans a text over the blank cells that it runs into

    def start_row(self) -> None:
        self.hanging = sorted(
            (each for each in self.hanging if each.bottom >= len(self.rows)), key=lambda each: each.left
        )
        self.rows.append({})
        self.column, self.is_in_row = 0, True

    def end_cell(self, runs: list[Run]) -> None:
        traits, row, self.cell = self.cell or {}, len(self.rows) - 1, None
        for each in self.hanging:
            self.column = each.right + 1 if each.left <= self.column <= each.right else self.column
        across, down = (max(whole_number(traits.get(each, "").strip()), 1) for each in ("colspan", "rowspan"))
        span = Merge(row, self.column, row + down - 1, self.column + min(across, _WIDEST) - 1)
        self.rows[row] |= filled([cell_of(runs, traits)], self.column)
        self.merges += [span] if across * down > 1 and self.is_merged else []
        self.hanging += [span] if down > 1 else []
        self.column = span.right + 1

    def end_group(self) -> None:
        """A cell spans no further than its group of rows."""
        self.merges = [each._replace(bottom=min(each.bottom, len(self.rows) - 1)) for each in self.merges]
        self.hanging = []

    def pages(self, name: str) -> list[Page]:
        self.end_group()
        shift = len(self.before)
        merges = [each._replace(top=each.top + shift, bottom=each.bottom + shift) for each in self.merges]
        lines = [PARAGRAPH] * shift + [*range(1, len(self.rows) + 1)]
        own = Page(Origin(name, self.title), self.before + self.rows, merges, lines, is_document=True)
        return [own, *(page for group in self.inner for page in group)]


class _Parser(HTMLParser):
    """End tags of cells and rows may be left out, as browsers allow."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._name, self._classes = name, Classes()
        self._open, self._open_tags = [_Open("")], Counter[str]()
        self._runs: list[Run] = []
        self._prose: list[Row] = []
        self._groups: list[list[Page]] = []
        self.tables: list[_Table] = []  # the open ones
        self.has_frames, self.pictures = False, 0

    def finish(self) -> list[Page]:
        while self.tables:
            self._end_table()
        self._end_text()
        last = Page(Origin(self._name), self._prose, lines=[PARAGRAPH] * len(self._prose), is_document=True)
        return [page for group in self._groups for page in group] + [last] * bool(self._prose)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        traits = {name: value or "" for name, value in attrs}
        style = self._classes.style(traits)
        self.has_frames |= tag in ("frame", "iframe")
        self.pictures += tag == "img"
        if tag == "table":
            self._start_table()
        elif tag in _GRID and self.tables:
            self._start_part(tag, traits, style)
        elif _BREAKS.fullmatch(tag):
            self._break()
        if tag not in _EMPTY:
            outer = self._open[-1]
            # Hidden rows, columns and tables are read like any other.
            is_hidden = style.get("display") == "none" or "hidden" in traits
            is_unseen = tag not in _GRID and (outer.is_unseen or tag in _UNSEEN or is_hidden)
            self._open.append(_Open(tag, look_of(tag, traits, style, outer.look), is_unseen))
            self._open_tags[tag] += 1

    def handle_endtag(self, tag: str) -> None:
        if tag in _GRID and self.tables:
            self._end_text()
            self.tables[-1].is_in_row &= tag in ("td", "th")
            if tag == "table":
                self._end_table()
        elif _BREAKS.fullmatch(tag):
            self._break()
        self._close(tag)

    def handle_data(self, data: str) -> None:
        if self._open[-1].tag == "style":
            self._classes.learn(data)
        elif not self._open[-1].is_unseen:
            self._runs.append((data, self._open[-1].look))

    def _close(self, tag: str) -> None:
        """With all that was left open inside it. No end tag reaches out of its table."""
        while self._open_tags[tag] and (self._open[-1].tag != "table" or tag == "table"):
            closed = self._open.pop().tag
            self._open_tags[closed] -= 1
            if closed == tag:
                return

    def _break(self) -> None:
        if self.tables and self.tables[-1].cell is not None:
            self._runs.append((" ", PLAIN))
        else:
            self._end_text()

    def _end_text(self) -> None:
        """Text in a table but in no cell, such as its caption, is shown above it."""
        table = self.tables[-1] if self.tables else None
        if table and table.cell is not None:
            table.end_cell(self._runs)
        elif isinstance(text := text_of(self._runs), str) and text:
            (table.before if table else self._prose).append({0: text})
        self._runs = []

    def _start_table(self) -> None:
        if self.tables and self.tables[-1].cell is None:  # the one before was never closed
            self._end_table()
            self._close("table")
        if len(self.tables) > _DEEPEST:
            raise InputError(Text("таблицы вложены слишком глубоко", "tables are nested too deeply"))
        if self.tables:
            outer, text, self._runs = self.tables[-1], text_of(self._runs), []
            self.tables.append(_Table(f"{outer.title}.{len(outer.inner) + 1}", [{0: text}] if text else []))
        else:
            self._end_text()
            self.tables.append(_Table(f"№ {len(self._groups) + 1}", self._prose))
            self._prose = []

    def _start_part(self, tag: str, traits: Traits, style: Traits) -> None:
        table, is_cell = self.tables[-1], tag in ("td", "th")
        self._end_text()
        while self._open[-1].tag not in (("", "table", "tr") if is_cell else ("", "table")):
            self._close(self._open[-1].tag)
        if tag in _ROW_GROUPS:
            table.end_group()
            table.is_in_row = False
        elif tag == "tr" or not table.is_in_row:
            table.start_row()
        if is_cell:
            table.cell, table.is_merged = traits, "span" not in style.get("mso-ignore", "")

    def _end_table(self) -> None:
        self._end_text()
        pages = self.tables.pop().pages(self._name)
        (self.tables[-1].inner if self.tables else self._groups).append(pages)
