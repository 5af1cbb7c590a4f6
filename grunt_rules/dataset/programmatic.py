"""Tables that come from a program or a command line rather than from a file."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime
from numbers import Real
from typing import Any

import numpy as np

from grunt_rules.config.settings import Settings
from grunt_rules.core.function import Array
from grunt_rules.dataset.intake import finish
from grunt_rules.dataset.submission import Submission
from grunt_rules.formats.page import Cell, Origin
from grunt_rules.language.model import SOURCE, Kind, RuleBook, Table
from grunt_rules.recognition.blocks import Binding, Block, Cells, RawColumn
from grunt_rules.recognition.choosing import columns, questions
from grunt_rules.recognition.fates import Entry
from grunt_rules.recognition.headers.lexicon import Header
from grunt_rules.recognition.headers.matcher import Matcher
from grunt_rules.recognition.plan import Choice, Plan
from grunt_rules.text import morphology
from grunt_rules.text.bilingual import NOTHING, Text, join, quoted
from grunt_rules.text.errors import InputError, suggestion

_CELLS_JUDGED = 60  # of a column, to tell what it is


def as_cell(value: Any) -> Cell:
    if type(value) is str:
        return value
    if type(value) is int:
        return float(value)
    if value is None or value != value:  # NaN and NaT are not themselves
        return ""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    return float(value) if isinstance(value, int | Real) else str(value)


def find_table(book: RuleBook, name: str) -> Table:
    known = {table.name: table for table in book.tables.values() if table.fields}
    if name not in known:
        problem = Text(
            "неизвестная таблица {name}.{hint} Есть: {known}", "unknown table {name}.{hint} There are: {known}"
        )
        raise InputError(problem.format(name=quoted(name), hint=suggestion(name, known), known=", ".join(known)))
    return known[name]


def _with_index(frame: Any) -> Any:
    """Each named level of the index is a column too, unless a column has its name. The frame given is not changed."""
    taken, levels = {str(title) for title in frame.columns}, []
    for level, name in enumerate(frame.index.names):
        if name is not None and str(name) not in taken:
            taken.add(str(name))
            levels.append(level)
    return frame.reset_index(level=levels) if levels else frame


def _cells_of(series: Any, is_numeric: bool) -> tuple[Cells | Array, int]:
    """A column's cells, and how many are filled. Plain numbers stay an array."""
    import pandas as pd

    if is_numeric and series.dtype.kind in "iuf":
        numbers = series.to_numpy(float, na_value=np.nan)
        filled = int(np.count_nonzero(np.isfinite(numbers)))
        if filled == len(numbers) or not np.isinf(numbers).any():
            # 0.1 as a float32 is not 0.1 at nine digits.
            return series.to_numpy().astype(str).astype(float) if series.dtype == np.float32 else numbers, filled
    try:
        codes, distinct = pd.factorize(series)
    except TypeError:
        codes, distinct = pd.factorize(series.map(str))
    return Cells([*map(as_cell, distinct.tolist()), ""], np.where(codes < 0, len(distinct), codes)), int(series.count())


def _with_late_values(chosen: dict[int, Choice], frame: Any) -> dict[int, Choice]:
    """A column may be empty at first, and filled further down."""
    empty = (at for at, each in chosen.items() if not each.binding and not any(each.cells))
    return chosen | {
        at: replace(chosen[at], cells=[*map(as_cell, frame.iloc[:, at].dropna()[:_CELLS_JUDGED])]) for at in empty
    }


def read_frames(frames: Mapping[str, Any], book: RuleBook, settings: Settings) -> Submission:
    import pandas as pd

    data, matcher, blocks = Submission(), Matcher(book, settings.map), []
    for name, given in frames.items():
        table = find_table(book, str(name))
        if table.summary:
            problem = Text(
                "{name}: статистика исполнителя читается только из файлов",
                "{name}: stated statistics are read only from files",
            )
            raise InputError(problem.format(name=name))
        if not isinstance(given, pd.DataFrame):
            raise InputError(
                Text("{name}: нужен pandas.DataFrame", "{name}: a pandas.DataFrame is needed").format(name=name)
            )
        frame = _with_index(given)
        found = {
            at: Choice(Header((title,), letter=title), [*map(as_cell, frame.iloc[:_CELLS_JUDGED, at])])
            for at, title in enumerate(map(str, frame.columns))
        }
        chosen = columns.with_proof(table, columns.by_captions(table, found, matcher), matcher)
        plan = Plan(table, questions.settle(table, _with_late_values(chosen, frame), matcher))
        block = Block(table, Origin(table.name), np.arange(1, len(frame) + 1, dtype=np.int32))
        for at, spare in (each for each in plan.choices.items() if not each[1].binding):
            origin, fate = (
                Origin(table.name, None, spare.header.letter),
                spare.fate if spare.fate and plan.fields else "unread",
            )
            count = int(frame.iloc[:, at].count())
            data.ledger.append(Entry(origin, fate, spare.why, count, hint=spare.hint, is_routine=fate != "unread"))
            block.unread.append(spare.account())
        for at, each in plan.fields.items():
            series, title = frame.iloc[:, at], plan.choices[at].header.letter
            cells, filled = _cells_of(series, each.field.type.kind in (Kind.NUMBER, Kind.DISTRIBUTION))
            origin = Origin(table.name, None, title, title)
            data.ledger.append(entry := Entry(origin, "read", cells=filled))
            block.columns.append(RawColumn(each, cells, origin, entry=entry, account=plan.choices[at].account()))
        blocks += [block] if block.columns else []
    finish(blocks, book, matcher, data)
    return data


def _by_short_label(name: str, table: Table) -> Binding | Text:
    """A key may be a label without its adjectives. That is too little for a header, but a key is surely some field."""
    words = morphology.split(name)
    labels = {field: morphology.split(field.label.ru) for field in table.fields.values()}
    holding = [field for field, label in labels.items() if words and set(words) <= set(label)]
    if len(holding) == 1 and words == [w for w in labels[holding[0]] if not morphology.is_nominative_adjective(w)]:
        return Binding(holding[0], is_plain=True)
    options = join(", ", (field.label + f" ({field.name})" for field in holding))
    return Text(" Уточните: ", " Say which: ") + options + "." if holding else NOTHING


def typed_block(table: Table, values: Mapping[str, list[Any]], matcher: Matcher, origin: Origin) -> Block:
    """Columns given by name. A single value stands for every row."""
    size = max(map(len, values.values()), default=1)
    block = Block(table, origin, np.arange(1, size + 1, dtype=np.int32))
    for name, column in values.items():
        found: Binding | Text | None = (
            Binding(table.quantities[name], is_plain=True)
            if name in table.fields or name == SOURCE
            else matcher.bind(Header((name,)), table)
        )
        if not isinstance(found, Binding):
            objections = (
                each.objection for each in matcher.meanings(Header((name,)), table) if each.is_in_another_unit
            )
            found = _by_short_label(name, table) or next(objections, NOTHING)
        if not isinstance(found, Binding) or (found.field.type.kind is Kind.DISTRIBUTION and not found.band):
            problem = Text("неизвестное поле {name}.{hint}", "unknown field {name}.{hint}")
            raise InputError(
                problem.format(
                    name=quoted(name),
                    hint=found if isinstance(found, Text) and found else suggestion(name, set(table.fields) - {name}),
                )
            )
        if len(column) not in (1, size) or any(
            (each.binding.field, each.binding.band) == (found.field, found.band) for each in block.columns
        ):
            raise InputError(
                Text(
                    "{name}: задано дважды или списком другой длины",
                    "{name}: given twice, or as a list of another length",
                ).format(name=name)
            )
        plain = Binding(found.field, found.band, found.unit, is_plain=True)
        block.columns.append(
            RawColumn(
                plain, Cells.of(map(as_cell, column * (size // len(column)))), Origin(origin.file, None, name, name)
            )
        )
    return block
