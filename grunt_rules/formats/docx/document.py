"""Tables in Word documents, read from their XML."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.docx.captions import is_caption, name_by_captions
from grunt_rules.formats.docx.styles import Numbering, Settings, Styles, settings
from grunt_rules.formats.docx.text import Paragraphs, has_lost_its_end, shown
from grunt_rules.formats.markup import attributes, local, parse_leniently, whole_number
from grunt_rules.formats.packages import EMBEDDED, may_hold_table, relations
from grunt_rules.formats.page import PARAGRAPH, Cell, Merge, Origin, Page, Row
from grunt_rules.formats.rich_text import PLAIN, Run, seen
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

_DEEPEST = 20  # of tables within tables
_WIDEST = 1000  # columns that a cell may span; Word allows 63
_OBJECTS = ("OLEObject", "objectEmbed", "objectLink", "altChunk", "subDoc")
_GOES_ON = ("", "continue")
_TOO_DEEP = Text("таблицы вложены слишком глубоко", "tables are nested too deeply")


def read_docx(name: str, archive: Archive, main: str, open_workbook: Callable[[bytes], list[Page]]) -> Iterator[Page]:
    """A page is a table with the paragraphs before it, and is named by its caption or its number in the document."""
    root, related = parse_leniently(archive.read(main)), relations(archive, main)
    parts = dict(related.values())
    styles, numbering = (
        parse_leniently(archive.read_if_any(parts.get(kind, f"word/{kind}.xml")) or b"<none/>")
        for kind in ("styles", "numbering")
    )
    yield from name_by_captions([*_Document(name, Paragraphs(Styles(styles), Numbering(numbering))).pages(root)])
    drawn = [*shown(root, ("drawing", "pict", "object", *_OBJECTS))]
    if pictures := sum(map(_is_picture, drawn)):
        yield Page(Origin(name), pictures=pictures)
    objects = (each for item in drawn for each in ([item] if local(item.tag) in _OBJECTS else shown(item, _OBJECTS)))
    for count, each in enumerate(map(attributes, filter(_may_hold_table, objects)), 1):
        title = f"OLE {count}"
        try:
            sheets = open_workbook(archive.read(related.get(each.get("id", ""), ("", ""))[1]))
        except InputError:
            yield Page(Origin(name, title), unreadable=EMBEDDED)
        else:
            yield from (replace(page, origin=Origin(name, f"{title} {page.origin.sheet or ''}")) for page in sheets)


def _is_picture(drawn: Element) -> bool:
    """As opposed to a line or a text box, and to the preview of a table that is read or reported."""
    is_preview = any(map(_may_hold_table, shown(drawn, _OBJECTS)))
    return not is_preview and any(True for _ in shown(drawn, ("blip", "imagedata", "chart")))


def _may_hold_table(item: Element) -> bool:
    traits = attributes(item)
    return may_hold_table(traits.get("ProgID") or traits.get("progId", ""))


def _blocks(parent: Element) -> Iterator[Element]:
    """Paragraphs and tables in order. Those of a text box follow the paragraph that it is anchored to."""
    pending = [*shown(parent, ("p", "tbl"))][::-1]
    while pending:
        yield (block := pending.pop())
        if local(block.tag) == "p":
            pending += [each for box in shown(block, ("txbxContent",)) for each in shown(box, ("p", "tbl"))][::-1]


class _Document:
    def __init__(self, name: str, paragraphs: Paragraphs) -> None:
        self._name, self._paragraphs = name, paragraphs

    def pages(self, root: Element) -> Iterator[Page]:
        count, before = 0, list[Row]()
        for block in _blocks(root):
            if local(block.tag) == "tbl":
                count += 1
                yield from self._table(block, f"№ {count}", before)
                before = []
            else:
                label = self._paragraphs.label(block)
                numbered = [(f"{label} ", PLAIN)] if is_caption(label) else []  # captions may be a list's items
                before += _prose([[*numbered, *self._paragraphs.runs(block)]])
        if before:
            yield Page(Origin(self._name), before, lines=[PARAGRAPH] * len(before), is_document=True)

    def _table(self, table: Element, title: str, before: list[Row]) -> list[Page]:
        """The table's page, then those of the tables in its cells."""
        if title.count(".") > _DEEPEST:
            raise InputError(_TOO_DEEP)
        page, inner = Page(Origin(self._name, title), [*before], is_document=True), list[list[Page]]()
        open_merges: dict[int, int] = {}
        lines = (each for each in shown(table, ("tr",)) if "del" not in settings(each, "trPr"))
        for row, line in enumerate(lines, len(before)):
            column = min(whole_number(settings(line, "trPr").get("gridBefore"), 0), _WIDEST)
            page.rows.append({})
            above, open_merges = open_merges, {}  # a merge goes on only from the row just above
            for cell, traits, span in _cells(line):
                if traits.get("vMerge") in _GOES_ON and column in above:
                    at = above[column]
                    page.merges[at] = page.merges[at]._replace(bottom=row)
                else:
                    page.rows[row] |= {column: text} if (text := self._cell(cell, title, inner)) else {}
                    at = len(page.merges)
                    page.merges.append(Merge(row, column, row, column + span - 1))
                open_merges |= {column: at} if "vMerge" in traits else {}
                column += span
        page.merges = [each for each in page.merges if (each.top, each.left) != (each.bottom, each.right)]
        page.lines = [PARAGRAPH] * len(before) + [*range(1, len(page.rows) - len(before) + 1)]
        pages = [each for group in inner for each in group]
        if pages and not any(page.rows[len(before) :]):  # a mere frame: what stands before it is about what is in it
            _put_before(pages[0], before)
            return pages
        return [page, *pages]

    def _cell(self, cell: Element, title: str, inner: list[list[Page]]) -> Cell:
        paragraphs: list[list[Run]] = []
        is_joined = False
        for block in _blocks(cell):
            if local(block.tag) == "tbl":
                inner.append(self._table(block, f"{title}.{len(inner) + 1}", _prose(paragraphs)))
                paragraphs = []
                continue
            label, runs = self._paragraphs.label(block), [*self._paragraphs.runs(block)]
            has_text = any(text.strip() for text, _ in runs)
            runs = [(f"{label} " if has_text else label.rstrip(".)"), PLAIN), *runs] if label else runs
            paragraphs.append(paragraphs.pop() + runs if is_joined and paragraphs else runs)
            is_joined = has_lost_its_end(block)
        text = seen(run for each in paragraphs for run in [*each, (" ", PLAIN)])
        return text.strip() if isinstance(text, str) else text


def _cells(line: Element) -> list[tuple[Element, Settings, int]]:
    """Each with the columns that it spans. Older programs merge across by marking cells that stay in the row."""
    cells: list[tuple[Element, Settings, int]] = []
    for cell in shown(line, ("tc",)):
        traits = settings(cell, "tcPr")
        span = min(whole_number(traits.get("gridSpan")) or 1, _WIDEST)
        if traits.get("hMerge") in _GOES_ON and cells and "hMerge" in cells[-1][1]:
            first, its_traits, its_span = cells.pop()
            cells.append((first, its_traits, its_span + span))
        elif "cellDel" not in traits:
            cells.append((cell, traits, span))
    return cells


def _prose(paragraphs: Iterable[Iterable[Run]]) -> list[Row]:
    return [{0: text.strip()} for text in map(seen, paragraphs) if isinstance(text, str) and text.strip()]


def _put_before(page: Page, rows: list[Row]) -> None:
    page.rows[:0] = rows
    page.lines = [PARAGRAPH] * len(rows) + (page.lines or [])
    page.merges = [each._replace(top=each.top + len(rows), bottom=each.bottom + len(rows)) for each in page.merges]
