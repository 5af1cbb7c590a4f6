"""A block's converted rows, before they are put together with those of other blocks."""

from dataclasses import dataclass
from pathlib import PurePosixPath

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.dataset.columns import Column, TableData
from grunt_rules.dataset.submission import Reading
from grunt_rules.recognition.blocks import Block


@dataclass(eq=False)
class Piece:
    block: Block
    rows: TableData
    reading: Reading

    @property
    def family(self) -> str:
        return self.block.journal or str(PurePosixPath(self.block.origin.file).parent)

    def keys(self, name: str | None) -> Array:
        column = self.rows.columns.get(name or "")
        return np.broadcast_to(column.values if column else np.array(0, np.int32), self.rows.size)

    def set_keys(self, name: str, codes: Array) -> None:
        self.rows.columns.setdefault(name, Column(codes)).values = np.array(codes, np.int32)
