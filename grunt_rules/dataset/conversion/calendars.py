"""Dates and times whose meaning depends on other cells."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.formats.page import Cell
from grunt_rules.formats.spreadsheets import as_cell
from grunt_rules.language.model import SECONDS, Kind
from grunt_rules.recognition import cell_values
from grunt_rules.recognition.blocks import Block, Cells

# "2:20" is a time gone by, and "9:20" may as well be the hour: a working day begins no earlier than this.
_MORNING = 6 * 3600
_HOURS_AND_MINUTES = re.compile(r"\d\s*(:|ч|h)\D*\d", re.IGNORECASE)


def date_orders(blocks: Iterable[Block]) -> dict[str, str]:
    """Whether each file's dates with slashes put the "day" or the "month" first, if those that show it agree."""
    shown: dict[str, set[str | None]] = {}
    for block in blocks:
        for raw in block.columns:
            type = raw.binding.field.type
            if isinstance(raw.cells, Cells) and (type.kind is Kind.DATE or type.unit.dimension == SECONDS):
                shown.setdefault(block.origin.file, set()).add(cell_values.slash_order(raw.cells.distinct))
    telling = {file: [each for each in ("day", "month") if each in orders] for file, orders in shown.items()}
    return {file: orders[0] for file, orders in telling.items() if len(orders) == 1}


def may_be_times_of_day(cells: Cells, header: str, seconds: Array) -> Array:
    """The rows whose times are written as a clock shows them, and are late enough to be the hour."""
    written = (cell_values.as_text(cell_values.as_clock(cell, header)) for cell in cells.distinct)
    is_clock = np.array([bool(_HOURS_AND_MINUTES.search(each)) for each in written])
    return np.asarray(is_clock[cells.codes] & (seconds >= _MORNING))


def stamps_as_clocks(cells: list[Cell], month_first: bool) -> list[Cell] | None:
    """Dates with times, if there are any, as times since the first day began."""
    moments = [cell_values.as_moment(cell, month_first) for cell in cells]
    if not any(moments):
        return None
    start = datetime.combine(min(filter(None, moments)), time())
    clocks = []
    for cell, moment in zip(cells, moments, strict=True):
        if not moment and isinstance(cell, date) and cell >= start.date():  # a reading taken just at midnight
            moment = datetime.combine(cell, time())
        clocks.append(as_cell(moment - start) if moment else cell)
    return clocks
