"""Parameters, and journal facts that the files lack, from `--set` and grunt.toml."""

from collections.abc import Mapping

import numpy as np

from grunt_rules.core.arrays import take
from grunt_rules.core.function import is_unknown
from grunt_rules.dataset.columns import Column
from grunt_rules.dataset.conversion.converter import Converter
from grunt_rules.dataset.documents import fill
from grunt_rules.dataset.submission import Submission
from grunt_rules.formats.page import Origin
from grunt_rules.language.model import UNSPLIT, Kind, Quantity, RuleBook, Table
from grunt_rules.recognition.blocks import Binding, Block, Cells, RawColumn
from grunt_rules.recognition.remarks import BY_HAND, Remark
from grunt_rules.recognition.rigs import k2_depths
from grunt_rules.text.bilingual import Text, abridged, counted, quoted
from grunt_rules.text.errors import InputError, suggestion
from grunt_rules.text.morphology import same_id


def supply(values: Mapping[str, str], book: RuleBook, data: Submission) -> None:
    """A name is a parameter, `table.field`, or `table.KEY.field` for one point; the narrower goes first."""
    for name in sorted(values, key=lambda each: -each.count(".")):
        table_name, _, rest = name.partition(".")
        key, _, field = rest.rpartition(".")
        table = book.tables.get(table_name)
        if table is None and k2_depths.is_setting(name):  # used when the files were read
            continue
        quantity = table.fields.get(field) if table else book.params.get(name)
        if quantity is None or quantity.type.kind is Kind.DISTRIBUTION:
            known = [each.id for each in book.quantities if each.entry]
            problem = Text("нет параметра или поля {name}.{hint}", "there is no parameter or field {name}.{hint}")
            hint = next((each for each in known if each.endswith(f".{name}")), name)
            raise InputError(problem.format(name=quoted(name), hint=suggestion(hint, known)))
        origin = Origin(BY_HAND, None, name, name)
        column = _parsed(quantity, values[name], origin, book, data)
        if table is None:
            data.params[name] = column.values.reshape(())
            note = Text("параметр задан пользователем: {value}", "a parameter set by the user: {value}")
            data.assumptions.append(Remark(origin, quantity.title + " — " + note.format(value=values[name])))
        else:
            _fill(table, field, key, column, origin, data)


def _parsed(quantity: Quantity, text: str, origin: Origin, book: RuleBook, data: Submission) -> Column:
    table = quantity.table or next(iter(book.tables.values()))
    raw = RawColumn(Binding(quantity, is_plain=True, is_certain=True), Cells.of([text]), origin)
    problems = len(data.problems)
    column = (
        Converter(Block(table, origin, np.zeros(1, np.int32), [raw]), book, data).convert()[0].columns[quantity.name]
    )
    if len(data.problems) > problems:
        raise InputError(Text.same(f"{origin.header}: ") + data.problems[-1].text)
    allowed = quantity.entry.possible if quantity.entry and not quantity.table else None
    if is_unknown(column.values).all() or (allowed and not allowed.low <= column.values[0] <= allowed.high):
        raise InputError(
            Text("{name}: недопустимое значение {value}", "{name}: {value} is not a valid value").format(
                name=origin.header, value=quoted(text)
            )
        )
    return column.pick(0)


def _fill(table: Table, field: str, key: str, value: Column, origin: Origin, data: Submission) -> None:
    rows = data.tables.get(table.name)
    if rows is None:
        data.passed_over.append(Remark(origin, Text("такой таблицы в файлах нет", "the files have no such table")))
        return
    chosen = np.ones(rows.size, bool)
    if key:
        keys = rows.columns.get(table.identity[0]) if table.identity else None
        names = (
            [data.strings.texts[code] for code in np.broadcast_to(keys.values, rows.size).tolist()]
            if keys and keys.values.dtype.kind == "i"
            else []
        )
        chosen = np.array([same_id(name) == same_id(key) for name in names])
        if unsplit := rows.columns.get(UNSPLIT):
            chosen |= [same_id(data.strings.texts[code]) == same_id(key) for code in unsplit.values.tolist()]
        if not chosen.any():
            problem = Text("{name}: нет номера {key}; есть: {known}", "{name}: there is no {key}; there are: {known}")
            raise InputError(
                problem.format(name=origin.header, key=quoted(key), known=abridged(dict.fromkeys(names), 12))
            )
    old = rows.columns.get(field)
    kept = fill(rows, field, chosen, value)
    files = np.array([each.file for each in data.origins])
    if old and (kept & (old.values != value.values) & (take(files, old.origin) != origin.file)).any():
        count = counted(int(kept.sum()), "строке|строках|строках", "row|rows")
        note = Text("в {count} значение уже есть в файле и оставлено", "in {count} the file's own value was kept")
        data.passed_over.append(Remark(origin, note.format(count=count)))
