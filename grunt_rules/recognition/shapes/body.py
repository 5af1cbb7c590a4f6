"""Which rows under a header are data, and which are captions, statistics or scratch."""

import re
from dataclasses import dataclass, field

from grunt_rules.formats.page import Cell
from grunt_rules.language.model import Kind, Table
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.shapes.sheet import Sheet

_STATISTIC = re.compile(
    r"([nusv]|vs|σ|ν|x[nн]|х[nн]|sd|cv|[xх] ?ср|ср|сред|мин|мак|макс|min|max"
    r"|mean|avg|average|median|count|total|sum|std|st\.? ?dev)\.?:?$"
    r"|(средн(ее|ие|ек)|среднее|средн\.|ср\. ?(знач|кв)|нормат|норм\.|расч[её]тн|минимум|минимальн"
    r"|максимум|максимальн|мин\.|макс\."
    r"|медиан"
    r"|кол(ичество|-во)|число опр|итого|всего|сумма|коэф\w*\.? ?(вар|над)|станд\w*\.? ?откл"
    r"|ст\.? ?откл|наибольш|наименьш|дисперси|показатель точн"
    r"|mean |average |standard dev|number of|minimum|maximum|(γ|gg?) ?.{0,8}[aаα] ?=|(при )?[aаα] ?= ?0)",
    re.IGNORECASE,
)


_SIGNATURE = re.compile(
    r"исполнител|выполнил|составил|проверил|начальник|руководител|зав[. е]|лаборант|инженер|геолог|примечани",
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
    after_gap = after_statistics = is_far = False
    for row in range(start, sheet.height):
        filled = sheet.filled(row, columns)
        if not filled:
            after_gap = bool(body.rows)
            is_far = after_gap and row - body.rows[-1] > _LONG_GAP
            continue
        numbers = [at for at in numeric if at in filled and cell_values.is_number(filled[at])]
        if len(numbers) < 2 and sheet.opens_header(row, columns):
            body.end = row
            break
        named = {at for at in identity if _is_id(sheet.value(row, at), at in numeric)}
        first_at, first = next(iter(filled.items()))
        is_label = isinstance(first, str) and not cell_values.is_number(first)
        spans = (
            (merge := sheet.merged.get((row, first_at))) is not None
            and merge.right > merge.left
            and merge.right in bound
        )
        is_caption = (
            is_label
            and first_at in numeric
            and table.parent
            and (
                str(first).rstrip().endswith((":", "=", "№"))
                or (len(str(first)) > 4 and (after_gap or sheet.matcher.fields_named(str(first))))
            )
        )
        if is_label and first_at not in values and (len(filled) == 1 or is_caption):
            body.sections[row] = " ".join(map(cell_values.as_text, filled.values()))
            after_gap |= bool(table.parent and body.rows)
        elif is_label and not numbers and _SIGNATURE.match(str(first)):
            after_gap = True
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
        elif _belongs(named, key, always, after_gap, after_statistics or is_far, is_far) and (
            numbers or not (after_gap and values) or len(named) > 1
        ):
            body.rows += [*nameless, row]
            nameless, after_gap, after_statistics, is_far = [], False, False, False
            always &= named
            continue
        body.skipped += [*nameless, row]
        nameless = []
    if body.rows:
        # What follows the last row belongs to the next journal, if there is one.
        body.sections = {row: text for row, text in body.sections.items() if row < body.rows[-1]}
        body.skipped = [
            row
            for row in body.skipped + nameless
            if row < body.rows[-1] or body.end == sheet.height or not table.parent
        ]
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


def _belongs(named: set[int], key: list[int], always: set[int], after_gap: bool, is_wary: bool, is_far: bool) -> bool:
    """Past a break, a row has to look like the rows above: the more so after statistics, and wholly when far below."""
    is_keyed = not key or any(at in named for at in key)
    if is_wary:
        return bool(named) and (always <= named if is_far else is_keyed and len(named) >= min(len(always), 2))
    return not after_gap or is_keyed or len(named) > 1
