"""A proposal: some columns of a page under a header."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from grunt_rules.language.model import Table
from grunt_rules.recognition.pages.sheet import Sheet
from grunt_rules.recognition.plan import Heading


@dataclass(frozen=True)
class Region:
    sheet: Sheet
    heading: Heading
    span: range
    above: range  # the rows between it and the table before
    titles: list[str]
    named: Table | None = None  # the table whose id or label the sheet or the file bears
    before: tuple[Sheet, ...] = ()  # a document's pages since its last table, which have its head if it has one
    table: Table | None = None  # as the user says
    roles: dict[int, str] = field(default_factory=dict)  # of rows, likewise
    is_pinned: bool = False

    def only(self, columns: Collection[int]) -> "Region":
        headers = {at: each for at, each in self.heading.headers.items() if at in columns}
        return replace(self, heading=replace(self.heading, headers=headers))

    def within(self, span: range) -> "Region":
        return replace(self.only(span), span=span)
