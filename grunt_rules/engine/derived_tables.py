"""Tables made from other tables: a row for each group, or for each gathered value."""

import numpy as np

from grunt_rules.core.arrays import is_absent, part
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
            rows = np.flatnonzero((groups > 0) & ~is_unknown(values))
            piece = _rows(evaluator, derivation, rows)
            piece.columns[PROPERTY] = Column(np.array(terms.by_id[name].code, np.int16))
            piece.columns[VALUE] = Column(part(values, rows), part(cells.origin, rows), part(cells.line, rows))
            pieces.append(piece)
    built = concatenate([piece for piece in pieces if piece.size])
    if len(pieces) < 2 or not built.size:
        return built
    # Group after group, as they come in the source.
    groups, firsts = number_keys([built.columns[name].values for name in table.derived[0].keys], built.size)
    if not table.derived[0].gathered:  # a key that several tables have is one row
        return built.pick(np.sort(np.unique(groups, return_index=True)[1]))
    return built.pick(np.argsort(firsts[groups - 1], kind="stable"))


def _rows(evaluator: Context, derivation: Derivation, rows: Array) -> TableData:
    source = evaluator.table(derivation.table)
    names = derivation.keys + derivation.carried
    columns = {name: Column(part(evaluator.value(derivation.table.quantities[name]), rows)) for name in names}
    return TableData(len(rows), columns, origin=part(source.origin, rows), line=part(source.line, rows))
