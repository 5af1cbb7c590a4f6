"""Tables made from other tables: a row for each group, or for each gathered value."""

import numpy as np

from grunt_rules.core.arrays import full, is_absent, take
from grunt_rules.core.function import Array, is_unknown
from grunt_rules.dataset.columns import Column, TableData, concatenate
from grunt_rules.engine.context import Context
from grunt_rules.engine.grouping import number_keys
from grunt_rules.language.model import NO, PROPERTY, VALUE, Derivation, Table


def build(evaluator: Context, table: Table) -> TableData:
    pieces = []
    for derivation in table.derived:
        source = evaluator.table(derivation.table)
        keys = [evaluator.value(derivation.table.quantities[name]) for name in derivation.keys]
        if not source.size or any(map(is_absent, keys)):
            continue
        groups, examples = number_keys(keys, source.size)
        if derivation.where:
            groups = np.where(evaluator.evaluate(derivation.where) == NO, 0, groups)
        if not derivation.gathered:
            pieces.append(_rows(evaluator, derivation, np.sort(examples[groups[examples] > 0])))
        for name in derivation.gathered:
            quantity, terms = derivation.table.quantities[name], table.quantities[PROPERTY].type.terms
            assert terms
            values, cells = evaluator.value(quantity), evaluator.cells(quantity)
            is_gathered = (groups > 0) & ~is_unknown(values)
            rows = None if is_gathered.all() else np.flatnonzero(is_gathered)
            piece = _rows(evaluator, derivation, rows)
            piece.columns[PROPERTY] = Column(np.array(terms.by_id[name].code, np.int16))
            piece.columns[VALUE] = Column(*(take(each, rows) for each in (values, cells.origin, cells.line)))
            pieces.append(piece)
    filled = [piece for piece in pieces if piece.size]
    if len(pieces) < 2 or not filled:
        return concatenate(filled)
    return concatenate(filled, _group_after_group(table.derived[0], filled))


def _group_after_group(derivation: Derivation, pieces: list[TableData]) -> Array:
    """The order of the pieces' rows in which groups come as they do in the source."""
    keys = [np.concatenate([full(each.columns[name].values, each.size) for each in pieces]) for name in derivation.keys]
    groups, firsts = number_keys(keys, sum(each.size for each in pieces))
    if not derivation.gathered:  # a key that several tables have is one row
        return np.sort(np.unique(groups, return_index=True)[1])
    return np.argsort(firsts.astype(np.int32)[groups - 1], kind="stable")


def _rows(evaluator: Context, derivation: Derivation, rows: Array | None) -> TableData:
    """None stands for all the rows, which are then not copied."""
    source = evaluator.table(derivation.table)
    size = source.size if rows is None else len(rows)
    names = derivation.keys + derivation.carried
    columns = {name: Column(take(evaluator.value(derivation.table.quantities[name]), rows)) for name in names}
    return TableData(size, columns, origin=take(source.origin, rows), line=take(source.line, rows))
