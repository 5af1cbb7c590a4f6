"""Which rows under a header are data, and which are captions, statistics or scratch."""

import re
from dataclasses import dataclass, field

from grunt_rules.language.model import Kind, Table
from grunt_rules.readers import cells
from grunt_rules.readers.blocks import Binding
from grunt_rules.readers.grid import Cell
from grunt_rules.readers.heading import Sheet

_STATISTIC = re.compile(
    r"([nusv]|vs|σ|ν|x[nн]|х[nн]|sd|cv|ср|сред|мин|мак|макс|min|max"
    r"|mean|avg|average|median|count|total|sum|std|st\.? ?dev)\.?:?$"
    r"|(средн(ее|ие|ек)|среднее|средн\.|ср\. ?(знач|кв)|нормат|норм\.|расч[её]тн|минимум|минимальн"
    r"|максимум|максимальн|мин\.|макс\."
    r"|медиан"
    r"|кол(ичество|-во)|число опр|итого|всего|сумма|коэф\w*\.? ?(вар|над)|станд\w*\.? ?откл"
    r"|дисперси|показатель точн"
    r"|mean |average |standard dev|number of|minimum|maximum|(γ|gg?) ?.{0,8}[aаα] ?=|(при )?[aаα] ?= ?0)",
    re.IGNORECASE,
)


_LONG_GAP = 5


@dataclass
class Body:
    rows: list[int] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)
    sections: dict[int, str] = field(default_factory=dict)  # a caption across the table, by its row
    end: int = 0


def find_body(sheet: Sheet, start: int, columns: range, table: Table, bound: dict[int, Binding]) -> Body:
    identity = [at for at, each in bound.items() if each.field.name in table.identity]
    key = [at for at in identity if bound[at].field.name in (table.key, table.along)] or identity
    numeric = [at for at, each in bound.items() if each.field.type.kind in (Kind.NUMBER, Kind.DISTRIBUTION)]
    values = [at for at in numeric if at not in identity]
    body, nameless = Body(end=sheet.height), list[int]()
    always = set(identity)
    after_gap = after_statistics = False
    for row in range(start, sheet.height):
        filled = sheet.filled(row, columns)
        if not filled:
            after_gap = bool(body.rows)
            after_statistics |= after_gap and row - body.rows[-1] > _LONG_GAP
            continue
        numbers = [at for at in numeric if at in filled and cells.is_number(filled[at])]
        if len(numbers) < 2 and sheet.opens_header(row, columns):
            body.end = row
            break
        named = {at for at in identity if _is_id(sheet.value(row, at), at in numeric)}
        first_at, first = next(iter(filled.items()))
        is_label = isinstance(first, str) and not cells.is_number(first)
        spans = (
            (merge := sheet.merged.get((row, first_at))) is not None
            and merge.right > merge.left
            and merge.right in bound
        )
        if is_label and len(filled) == 1 and first_at not in values:
            body.sections[row] = cells.as_text(first)
        elif _is_statistic(filled, named, values) or (is_label and spans):
            after_statistics = True
        elif not any(at in filled for at in bound) or (
            len(numbers) > 2
            and sheet.is_numbering(row, columns)
            and (body.rows or row == start)
            and len(numbers) == len(numeric)
        ):
            pass
        elif (
            is_label
            and not numbers
            and (str(first).rstrip().endswith(":") or (after_gap and not _fills_the_row(filled, bound)))
        ):
            after_gap = True
        elif identity and not named and not (after_gap or after_statistics):
            # A row of averages has no name either, so this one counts only if the table goes on after it.
            nameless.append(row)
            if any(at in filled and at not in numeric for at in bound):
                body.rows += nameless
                nameless = []
            continue
        elif _belongs(filled, named, key, always, numeric, after_gap, after_statistics) and (
            numbers or not (after_gap and values) or len(named) > 1
        ):
            body.rows += [*nameless, row]
            nameless, after_gap, after_statistics = [], False, False
            always &= named
            continue
        body.skipped += [*nameless, row]
        nameless = []
    if body.rows:
        body.skipped += nameless
    else:
        body.rows = nameless
    return body


def _is_id(cell: Cell, is_numeric: bool) -> bool:
    """A computed number under the ids is someone's scratch."""
    return cell != "" and (is_numeric or not isinstance(cell, float) or round(cell, 3) == cell)


def _is_statistic(filled: dict[int, Cell], named: set[int], values: list[int]) -> bool:
    labels = [at for at, cell in filled.items() if isinstance(cell, str) and _STATISTIC.match(cell.strip())]
    if not labels or labels[0] > min(values, default=labels[0]):
        return False
    # A sample may be called "V", and a rig "средняя"; then the row says where it is from as well.
    return len(named - set(labels)) < (2 if len(str(filled[labels[0]])) > 4 else 1)


def _fills_the_row(filled: dict[int, Cell], bound: dict[int, Binding]) -> bool:
    return len(filled) * 2 > len(bound) and all(at in bound for at in filled)


def _belongs(
    filled: dict[int, Cell],
    named: set[int],
    key: list[int],
    always: set[int],
    numeric: list[int],
    after_gap: bool,
    after_statistics: bool,
) -> bool:
    """Past a break, a row has to look like the rows above."""
    if after_statistics:
        return bool(named) and always <= named and sum(at in filled for at in numeric) > 0
    return not after_gap or not key or any(at in named for at in key) or len(named) > 1
