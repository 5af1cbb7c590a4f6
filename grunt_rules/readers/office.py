"""OpenDocument spreadsheets and tables in Word documents.

Both are read from their XML: the libraries at hand lose merged cells, or expand repeated ones without a limit.
"""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from grunt_rules.data import Origin
from grunt_rules.readers.decoding import attributes, local, named, parse_xml
from grunt_rules.readers.files import Archive
from grunt_rules.readers.grid import NO_STORED_VALUE, Cell, Grid, Merge, as_percent, check_size, error_value


def _count(written: str | None, default: int = 1) -> int:
    return int(written[:12]) if written and written.isascii() and written.isdigit() else default


def read_ods(name: str, archive: Archive) -> Iterator[Grid]:
    for table in named(parse_xml(archive.read("content.xml")), "table"):
        grid, row, width = Grid(Origin(name, attributes(table).get("name", "")), []), 0, 0
        for element in named(table, "table-row"):
            repeats, column = _count(attributes(element).get("number-rows-repeated")), 0
            for each in element:
                traits = attributes(each)
                times, cell = _count(traits.get("number-columns-repeated")), _ods_cell(each, traits)
                if cell != "":
                    width = max(width, column + times)
                    check_size(row + repeats, width)
                    for down in range(repeats):
                        for across in range(times):
                            grid.put(row + down, column + across, cell)
                    tall, wide = _count(traits.get("number-rows-spanned")), _count(traits.get("number-columns-spanned"))
                    if tall * wide > 1:
                        grid.merges.append(Merge(row, column, row + tall - 1, column + wide - 1))
                column += times
            row += repeats
        yield grid


def _ods_cell(element: Element, traits: dict[str, str]) -> Cell:
    shown = "\n".join(_ods_text(each) for each in element if local(each.tag) == "p")
    kind = traits.get("value-type")
    if kind == "error":
        return error_value(shown)
    if kind in ("float", "percentage", "currency"):
        try:
            value = float(traits.get("value", ""))
        except ValueError:
            return shown
        return as_percent(value) if kind == "percentage" else value
    if "formula" in traits and not kind and not len(element):
        return NO_STORED_VALUE
    return traits.get("date-value") or traits.get("boolean-value") or shown


def _ods_text(paragraph: Element) -> str:
    for each in paragraph.iter():
        if local(each.tag) in ("s", "tab", "line-break"):
            each.text = " "
    return "".join(paragraph.itertext())


def read_docx(name: str, archive: Archive) -> Iterator[Grid]:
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
            grid = _docx_table(element, Grid(Origin(name, f"№ {count}"), [], above=list(filter(None, above))[-30:]))
            if last and _width(last) == _width(grid) > 2:
                _continue(last, grid)
            else:
                yield from [last] if last else []
                last = grid
            # A small table may be the title block of the next one.
            above = [": ".join(filter(None, map(str, row))) for row in grid.rows] if _width(grid) == 2 else []
        else:
            pending += list(element)[::-1]
    yield from [last] if last else []


def _width(grid: Grid) -> int:
    return max([*map(len, grid.rows), *(each.right + 1 for each in grid.merges)], default=0)


def _continue(grid: Grid, more: Grid) -> None:
    """A table that runs over pages is often typed as several: join them, and number the rows on."""
    grid.lines = grid.lines or list(range(1, len(grid.rows) + 1))
    grid.lines += [grid.lines[-1]] * len(more.above) + list(
        range(grid.lines[-1] + 1, grid.lines[-1] + 1 + len(more.rows))
    )
    grid.rows += [[each] for each in more.above]
    grid.merges += [
        each._replace(top=each.top + len(grid.rows), bottom=each.bottom + len(grid.rows)) for each in more.merges
    ]
    grid.rows += more.rows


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


def _docx_table(table: Element, grid: Grid) -> Grid:
    def setting(parent: Element, name: str) -> str | None:
        return next((attributes(each).get("val", "") for each in named(parent, name)), None)

    open_merges: dict[int, int] = {}
    for row, element in enumerate(each for each in table if local(each.tag) == "tr"):
        column = _count(setting(element, "gridBefore"), 0)
        grid.rows.append([])
        for cell in (each for each in element if local(each.tag) == "tc"):
            span = _count(setting(cell, "gridSpan"))
            check_size(row + 1, column + span)
            if setting(cell, "vMerge") in ("", "continue") and column in open_merges:
                grid.merges[open_merges[column]] = grid.merges[open_merges[column]]._replace(bottom=row)
            else:
                grid.put(row, column, _docx_text(cell))
                open_merges[column] = len(grid.merges)
                grid.merges.append(Merge(row, column, row, column + span - 1))
            column += span
    grid.merges = [each for each in grid.merges if (each.top, each.left) != (each.bottom, each.right)]
    return grid
