"""Tables in Word documents, read from their XML."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.docx.captions import is_caption, name_by_captions
from grunt_rules.formats.docx.styles import Numbering, Styles, settings
from grunt_rules.formats.docx.text import Paragraphs, shown
from grunt_rules.formats.markup import attributes, local, parse_leniently, whole_number
from grunt_rules.formats.packages import EMBEDDED, may_hold_table, relations
from grunt_rules.formats.page import PARAGRAPH, Cell, Merge, Origin, Page, Row
from grunt_rules.formats.rich_text import PLAIN, Run, seen
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

_DEEPEST = 20  # of tables within tables
_WIDEST = 1000  # columns that a cell may span; Word allows 63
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
    objects = map(attributes, shown(root, ("OLEObject", "objectEmbed", "altChunk")))
    tables = (each for each in objects if may_hold_table(each.get("ProgID") or each.get("progId", "")))
    for count, each in enumerate(tables, 1):
        title = f"OLE {count}"
        try:
            sheets = open_workbook(archive.read(related.get(each.get("id", ""), ("", ""))[1]))
        except InputError:
            yield Page(Origin(name, title), unreadable=EMBEDDED)
        else:
            yield from (replace(page, origin=Origin(name, f"{title} {page.origin.sheet or ''}")) for page in sheets)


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
            for cell in shown(line, ("tc",)):
                traits = settings(cell, "tcPr")
                if "cellDel" in traits:
                    continue
                span = min(whole_number(traits.get("gridSpan")) or 1, _WIDEST)
                if traits.get("vMerge") in ("", "continue") and column in open_merges:
                    page.merges[open_merges[column]] = page.merges[open_merges[column]]._replace(bottom=row)
                else:
                    page.rows[row] |= {column: text} if (text := self._cell(cell, title, inner)) else {}
                    open_merges[column] = len(page.merges)
                    page.merges.append(Merge(row, column, row, column + span - 1))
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
        for block in _blocks(cell):
            if local(block.tag) == "tbl":
                inner.append(self._table(block, f"{title}.{len(inner) + 1}", _prose(paragraphs)))
                paragraphs = []
                continue
            label, runs = self._paragraphs.label(block), [*self._paragraphs.runs(block)]
            has_text = any(text.strip() for text, _ in runs)
            paragraphs.append([(f"{label} " if has_text else label.rstrip(".)"), PLAIN), *runs] if label else runs)
        text = seen(run for each in paragraphs for run in [*each, (" ", PLAIN)])
        return text.strip() if isinstance(text, str) else text


def _prose(paragraphs: Iterable[Iterable[Run]]) -> list[Row]:
    return [{0: text.strip()} for text in map(seen, paragraphs) if isinstance(text, str) and text.strip()]


def _put_before(page: Page, rows: list[Row]) -> None:
    page.rows[:0] = rows
    page.lines = [PARAGRAPH] * len(rows) + (page.lines or [])
    page.merges = [each._replace(top=each.top + len(rows), bottom=each.bottom + len(rows)) for each in page.merges]
