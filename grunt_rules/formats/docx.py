"""Tables in Word documents, read from their XML."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from grunt_rules.formats.archives import Archive
from grunt_rules.formats.markup import attributes, local, named, parse_xml, whole_number
from grunt_rules.formats.page import PARAGRAPH, Merge, Origin, Page, Row, check_size, filled


def read_docx(name: str, archive: Archive) -> Iterator[Page]:
    """A page is a table with the paragraphs before it, and is named by the table's number in the document."""
    count, paragraphs = 0, list[Row]()
    pending = [each for body in named(parse_xml(archive.read("word/document.xml")), "body") for each in body][::-1]
    while pending:
        element = pending.pop()
        if local(element.tag) == "p":
            paragraphs += filter(None, [filled([_docx_text(element)])])
        elif local(element.tag) == "tbl":
            count += 1
            page = _docx_table(element, Page(Origin(name, f"№ {count}"), paragraphs))
            page.lines = [PARAGRAPH] * (before := len(page.rows) - _height(element)) + [
                *range(1, len(page.rows) - before + 1)
            ]
            yield page
            paragraphs = []
        else:
            pending += list(element)[::-1]
    if paragraphs:
        yield Page(Origin(name), paragraphs, lines=[PARAGRAPH] * len(paragraphs))


def _height(table: Element) -> int:
    return sum(local(each.tag) == "tr" for each in table)


def _docx_text(element: Element) -> str:
    marks = {"p": " ", "tab": " ", "br": " ", "noBreakHyphen": "-"}
    pieces: list[str] = []
    is_raised = False
    for each in element.iter():
        if local(each.tag) in ("r", "vertAlign"):
            is_raised = attributes(each).get("val") == "superscript"
        if is_raised and local(each.tag) == "t" and "".join(pieces)[-1:].isdigit():
            each.text = "*"  # a footnote's mark, not one more digit
        if local(each.tag) == "sym":
            pieces.append("ρ" if attributes(each).get("char", "").upper() == "F072" else "")  # in the Symbol font
        pieces.append(each.text or "" if local(each.tag) == "t" else marks.get(local(each.tag), ""))
    return "".join(pieces).strip()


def _docx_table(table: Element, page: Page) -> Page:
    def setting(parent: Element, name: str) -> str | None:
        return next((attributes(each).get("val", "") for each in named(parent, name)), None)

    open_merges: dict[int, int] = {}
    for row, element in enumerate((each for each in table if local(each.tag) == "tr"), len(page.rows)):
        column = whole_number(setting(element, "gridBefore"), 0)
        page.rows.append({})
        for cell in (each for each in element if local(each.tag) == "tc"):
            span = whole_number(setting(cell, "gridSpan"))
            check_size(row + 1, column + span)
            if setting(cell, "vMerge") in ("", "continue") and column in open_merges:
                page.merges[open_merges[column]] = page.merges[open_merges[column]]._replace(bottom=row)
            else:
                page.rows[row] |= {column: text} if (text := _docx_text(cell)) else {}
                open_merges[column] = len(page.merges)
                page.merges.append(Merge(row, column, row, column + span - 1))
            column += span
    page.merges = [each for each in page.merges if (each.top, each.left) != (each.bottom, each.right)]
    return page
