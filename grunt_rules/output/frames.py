"""A result as pandas DataFrames."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from grunt_rules.engine.run import Run
from grunt_rules.language.model import FIRST_TERM, Kind, Quantity

_FINDING_COLUMNS = [
    "rule",
    "standard",
    "clause",
    "basis",
    "status",
    "severity",
    "table",
    "message",
    "missing",
    "locations",
    "waived",
    "rows",
]


def findings(run: Run) -> pd.DataFrame:
    return pd.DataFrame(
        [each.model_dump(include=set(_FINDING_COLUMNS)) for each in run.findings], columns=_FINDING_COLUMNS
    )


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
