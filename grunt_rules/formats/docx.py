"""Tables in Word documents, read from their XML."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from grunt_rules.formats.files import Archive
from grunt_rules.formats.markup import attributes, local, named, parse_xml, whole_number
from grunt_rules.formats.page import Merge, Origin, Page, check_size


def read_docx(name: str, archive: Archive) -> Iterator[Page]:
    """A table is a sheet named by its number in the document."""
    above: list[str] = []
    count, last = 0, None
    pending = [each for body in named(parse_xml(archive.read("word/document.xml")), "body") for each in body][::-1]
    while pending:
        element = pending.pop()
        if local(element.tag) == "p":
            above.append(_docx_text(element))
        elif local(element.tag) == "tbl":
            count += 1
            page = _docx_table(element, Page(Origin(name, f"№ {count}"), [], above=list(filter(None, above))[-30:]))
            if last and _width(last) == _width(page) > 2:
                _continue(last, page)
            else:
                yield from [last] if last else []
                last = page
            # A small table may be the title block of the next one.
            above = [": ".join(filter(None, map(str, row))) for row in page.rows] if _width(page) == 2 else []
        else:
            pending += list(element)[::-1]
    yield from [last] if last else []


def _width(page: Page) -> int:
    return max([*map(len, page.rows), *(each.right + 1 for each in page.merges)], default=0)


def _continue(page: Page, more: Page) -> None:
    """A table that runs over pages is often typed as several: join them, and number the rows on."""
    page.lines = page.lines or list(range(1, len(page.rows) + 1))
    page.lines += [page.lines[-1]] * len(more.above) + list(
        range(page.lines[-1] + 1, page.lines[-1] + 1 + len(more.rows))
    )
    page.rows += [[each] for each in more.above]
    page.merges += [
        each._replace(top=each.top + len(page.rows), bottom=each.bottom + len(page.rows)) for each in more.merges
    ]
    page.rows += more.rows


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
    for row, element in enumerate(each for each in table if local(each.tag) == "tr"):
        column = whole_number(setting(element, "gridBefore"), 0)
        page.rows.append([])
        for cell in (each for each in element if local(each.tag) == "tc"):
            span = whole_number(setting(cell, "gridSpan"))
            check_size(row + 1, column + span)
            if setting(cell, "vMerge") in ("", "continue") and column in open_merges:
                page.merges[open_merges[column]] = page.merges[open_merges[column]]._replace(bottom=row)
            else:
                page.put(row, column, _docx_text(cell))
                open_merges[column] = len(page.merges)
                page.merges.append(Merge(row, column, row, column + span - 1))
            column += span
    page.merges = [each for each in page.merges if (each.top, each.left) != (each.bottom, each.right)]
    return page
