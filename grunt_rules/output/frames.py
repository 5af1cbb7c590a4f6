"""A result as pandas DataFrames."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from grunt_rules.findings.run import Run
from grunt_rules.findings.writing import heading
from grunt_rules.language.model import FIRST_TERM, Kind, Quantity
from grunt_rules.output.deferred import Anything, Deferred, Texts

_ALIKE_IN_A_BATCH = ("rule", "standard", "clause", "basis", "status", "severity", "table", "waived")
_OWN: dict[str, type[Anything]] = {"message": Texts, "missing": Anything, "locations": Anything, "rows": Anything}
_WRITTEN_AT_ONCE = 200


def findings(run: Run) -> pd.DataFrame:
    """Writing a message takes far longer than finding the fault, so in a long list each waits until it is read."""
    sizes = np.array([1] * len(run.remarks) + [len(batch) for batch in run.batches], int)
    starts, of_inputs = np.cumsum(sizes) - sizes, run.input_findings()

    @cache
    def written(number: int) -> dict[str, Any]:
        group = int(np.searchsorted(starts, number, "right")) - 1
        if group < len(of_inputs):
            return of_inputs[group].model_dump()
        return run.finding(run.batches[group - len(of_inputs)], number - int(starts[group])).model_dump()

    def own(name: str) -> Any:
        column = Deferred(lambda number: written(number)[name], np.arange(sizes.sum()), _OWN[name])
        return column if len(column) > _WRITTEN_AT_ONCE else np.asarray(column)

    def alike(name: str) -> Any:
        return pd.Categorical([each[name] for each in headings]).repeat(sizes)

    headings = [dict(each) for each in of_inputs] + [heading(batch, run.lang) for batch in run.batches]
    return pd.DataFrame({name: alike(name) for name in _ALIKE_IN_A_BATCH} | {name: own(name) for name in _OWN})


class Tables(Mapping[str, pd.DataFrame]):
    """Each frame is built when it is first asked for."""

    def __init__(self, run: Run) -> None:
        self._run, self._tables = run, {table.name: table for table in run.tables}
        self._frames: dict[str, pd.DataFrame] = {}

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._frames:
            self._frames[name] = pd.DataFrame(
                {each.name: self._column(each) for each in self._run.shown(self._tables[name])}
            )
        return self._frames[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def _column(self, quantity: Quantity) -> Any:
        values, type = self._run.values(quantity), quantity.type
        if type.terms:
            return pd.Categorical.from_codes(np.maximum(values - FIRST_TERM, -1), pd.Index(list(type.terms.by_id)))
        if type.kind is Kind.TEXT:
            codes, distinct = pd.factorize(np.where(values == 0, np.nan, values))
            return pd.Categorical.from_codes(
                codes, pd.Index([self._run.data.strings.texts[int(code)] for code in distinct], dtype=object)
            )
        if type.kind is Kind.TRUTH:
            return pd.arrays.BooleanArray(values > 0, values == 0)
        return pd.to_datetime(values, unit="D", errors="coerce") if type.kind is Kind.DATE else np.array(values)
