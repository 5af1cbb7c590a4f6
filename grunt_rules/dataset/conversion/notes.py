"""What the conversion of a block had to assume, and the cells that it could not read."""

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.dataset.submission import Submission
from grunt_rules.formats.page import Broken
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Block, Cells, RawColumn
from grunt_rules.recognition.remarks import BAD_CELL, DOUBT, Remark
from grunt_rules.text.bilingual import Text, quoted

_MANY = 4  # if so many cells cannot be read, and most of the column, it is the column that we have not understood
_LIKEWISE = Text("; таких ячеек в столбце ещё {count}", "; the column has {count} more such cells")


def _may_be_misread(raw: RawColumn) -> bool:
    """We ourselves cut a line into its label and value, and a PDF's drawing into cells."""
    return raw.is_labelled or bool(raw.binding.unknown) or raw.origin.file.lower().endswith(".pdf")


class Notes:
    def __init__(self, block: Block, data: Submission, date_order: str | None) -> None:
        self._block, self._data = block, data
        self._date_order = date_order  # as the file's other dates show it
        self.faults: dict[int, Array] = {}  # by the `id` of a column: its unreadable rows

    def lines(self, raw: RawColumn) -> Array:
        return self._block.lines if raw.lines is None else raw.lines

    def assume(self, raw: RawColumn, text: Text) -> None:
        self._data.assumptions.append(
            Remark(raw.origin, quoted(raw.origin.header or raw.binding.field.name) + ": " + text)
        )

    def reject(self, raw: RawColumn, bad: dict[int, Text]) -> None:
        """Each cell that cannot be read is a finding, and counts as missing."""
        if not bad:
            return
        assert isinstance(raw.cells, Cells)
        self.faults[id(raw)] = faulty = np.isin(raw.cells.codes, list(bad))
        rows, field = np.flatnonzero(faulty), raw.binding.field
        is_lenient = bool(field.entry and field.entry.lenient)
        filled = np.isin(raw.cells.codes, [code for code, cell in enumerate(raw.cells.distinct) if cell != ""]).sum()
        is_whole_column = len(rows) >= _MANY and len(rows) * 2 > filled
        if is_lenient:
            rows = rows[np.unique(raw.cells.codes[rows], return_index=True)[1]]
        for row in rows[:1] if is_whole_column and not is_lenient else rows:
            cell = raw.cells.distinct[code := raw.cells.codes[row]]
            why = cell.why if isinstance(cell, Broken) else quoted(cell_values.as_text(cell)[:80]) + " — " + bad[code]
            if is_whole_column and not is_lenient:
                why += _LIKEWISE.format(count=len(rows) - 1)
            is_ours = not isinstance(cell, Broken) and (is_whole_column or _may_be_misread(raw))
            rule = DOUBT if is_lenient or is_ours else BAD_CELL
            line = int(self.lines(raw)[row])
            self._data.problems.append(
                Remark(raw.origin_of(row), field.title + ": " + why, line, rule, self._block.table.name)
            )

    def is_month_first(self, raw: RawColumn, cells: Cells) -> bool:
        own = cell_values.slash_order(cells.distinct)
        order = (self._date_order or own) if own == "either" else own
        if order in ("either", "month"):
            way = (
                Text("месяц/день/год", "month/day/year")
                if order == "month"
                else Text("день/месяц/год", "day/month/year")
            )
            self.assume(raw, Text("даты прочитаны как {order}", "dates are read as {order}").format(order=way))
        return order == "month"
