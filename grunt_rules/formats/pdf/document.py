"""A PDF as pages of cells, each a table with the lines before it."""

from collections.abc import Iterator
from contextlib import closing
from time import monotonic

from grunt_rules.config import limits
from grunt_rules.formats.page import PARAGRAPH, Origin, Page, Row
from grunt_rules.formats.pdf.layout import Leaf, Prose, lay_out
from grunt_rules.formats.pdf.library import Document
from grunt_rules.formats.pdf.page_breaks import drop_running_lines, mend_rows
from grunt_rules.text.bilingual import NOTHING, Progress, Text
from grunt_rules.text.errors import InputError

_READING = Text("Чтение: {name}, страница {n} из {count}", "Reading: {name}, page {n} of {count}")
_TOO_LONG = Text(
    "из одного PDF читается не больше {n} страниц; разделите файл",
    "no more than {n} pages of one PDF are read; split the file",
)
_TOO_SLOW = Text(
    "чтение одного PDF ограничено {n} с; разделите файл", "one PDF is read for no more than {n} s; split the file"
)


def read_pdf(name: str, content: bytes, progress: Progress) -> Iterator[Page]:
    leaves, stopped = list[Leaf](), NOTHING
    deadline = monotonic() + limits.MAX_PDF_SECONDS
    with closing(Document(content)) as document:
        while len(leaves) < document.count and not (stopped := _why_stop(len(leaves), deadline)):
            progress(_READING.format(name=name, n=len(leaves) + 1, count=document.count))
            try:
                leaves.append(lay_out(document.drawing(len(leaves))))
            except InputError as error:
                leaves.append(Leaf(unreadable=error.text))
    drop_running_lines(leaves)
    mend_rows(leaves)
    for number, leaf in enumerate(leaves, 1):
        for count, page in enumerate(_pages(name, leaf), 1):
            page.origin = Origin(name, f"с. {number}" + f" ({count})" * (count > 1))
            yield page
    if stopped:
        span = "–".join(map(str, sorted({len(leaves) + 1, document.count})))
        yield Page(Origin(name, f"с. {span}"), unreadable=stopped)
    yield from (Page(Origin(name), unreadable=why) for why in document.unread)


def _why_stop(done: int, deadline: float) -> Text:
    if done >= limits.MAX_PDF_PAGES:
        return _TOO_LONG.format(n=limits.MAX_PDF_PAGES)
    return _TOO_SLOW.format(n=limits.MAX_PDF_SECONDS) if monotonic() > deadline else NOTHING


def _pages(name: str, leaf: Leaf) -> list[Page]:
    pages, before = list[Page](), list[Row]()
    for item in leaf.items:
        if isinstance(item, Prose):
            before += [item.row] if item.row else []
        elif item.rows:
            shift = len(before)
            merges = [each._replace(top=each.top + shift, bottom=each.bottom + shift) for each in item.merges]
            lines = [PARAGRAPH] * shift + [*range(1, len(item.rows) + 1)]
            pages.append(Page(Origin(name), before + item.rows, merges, lines, is_document=True))
            before = []
    if before or not pages:
        pages.append(Page(Origin(name), before, lines=[PARAGRAPH] * len(before), is_document=True))
    pages[0].unreadable, pages[0].pictures, pages[0].comments = leaf.unreadable, leaf.pictures, leaf.comments
    return pages
