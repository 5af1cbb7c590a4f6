"""A result as pandas DataFrames."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from grunt_rules.config.collector import collector_paused
from grunt_rules.findings.listing import COLUMNS, objects
from grunt_rules.findings.run import Run
from grunt_rules.findings.writing import heading
from grunt_rules.language.model import FIRST_TERM, Kind, Quantity

_ALIKE_IN_A_BATCH = ("rule", "standard", "clause", "basis", "status", "severity", "table", "waived")


@collector_paused()
def findings(run: Run) -> pd.DataFrame:
    of_inputs = [each.model_dump() for each in run.input_findings()]
    headings = of_inputs + [heading(batch, run.lang) for batch in run.batches]
    sizes = np.array([1] * len(of_inputs) + [len(batch) for batch in run.batches], int)
    listed = [run.listed(batch) for batch in run.batches]

    def alike(name: str) -> Any:
        return pd.Series([each[name] for each in headings], dtype=str).array.repeat(sizes)

    def own(name: str) -> Any:
        values = np.concatenate([objects(each[name] for each in of_inputs), *(each[name] for each in listed)])
        return pd.Series(values, dtype=str if name == "message" else object, copy=False)

    columns = {name: alike(name) for name in _ALIKE_IN_A_BATCH} | {name: own(name) for name in COLUMNS}
    return pd.DataFrame(columns, copy=False)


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
