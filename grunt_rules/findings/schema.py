"""The JSON that a run or a classification is saved as. Keys are only ever added."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from grunt_rules.config.resources import REPORT_MARK
from grunt_rules.config.settings import Settings
from grunt_rules.language.model import Basis, Severity
from grunt_rules.recognition.fates import Fate
from grunt_rules.recognition.remarks import Status
from grunt_rules.text.bilingual import Lang

Verdict = Literal["conforms", "incomplete", "nonconforming"]
Value = bool | float | str | None
canonical = json.JSONEncoder(sort_keys=True, separators=(",", ":")).encode


class Model(BaseModel):
    model_config = ConfigDict(defer_build=True, json_schema_serialization_defaults_required=True)


class Location(Model):
    file: str
    sheet: str | None
    row: int | None
    column: str | None


class Finding(Model):
    rule: str
    standard: str
    clause: str
    basis: Basis
    status: Status
    severity: Severity
    table: str | None
    message: str
    missing: list[str]
    locations: list[Location]
    title: str  # the requirement
    heading: str = ""  # what is wrong, or what could not be checked
    citation: str = ""
    subject: str = ""
    found: str = ""
    allowed: str = ""
    calculation: list[str] = []
    sources: list[Location] = []
    caveats: list[str] = []
    advice: str = ""
    hint: str = ""  # the flags that would settle it; only the terminal shows them
    waived: str | None = None  # the reason given
    key: list[str] = []  # which sample or point, in a form that survives the moving of rows
    span: tuple[float, float] | None = None  # from and to, along the table's depth or time
    rows: list[int] = []  # positions in `tables[table]`, from 0


class Input(Model):
    path: str
    sha256: str


class PackStamp(Model):
    id: str
    sha256: str


class RuleCount(Model):
    """Rows by outcome."""

    rule: str
    passed: int
    failed: int
    undetermined: int
    not_applicable: int


class ColumnRead(Model):
    column: str
    header: str
    field: str | None
    unit: str
    comment: str
    nearest: str | None
    state: str = ""  # or the condition of the test, unless it is the natural state
    points: float | None = None  # that speak for its field
    runner_up: str | None = None  # the field that came next
    margin: float | None = None  # in points, over that one or over none


class TableRead(Model):
    file: str
    sheet: str | None
    table: str
    rows: int
    lines: str
    joined: bool
    columns: list[ColumnRead]
    evidence: str = ""  # why it was taken for this table
    area: str = ""
    turned: bool = False
    header_rows: int = 0
    pinned: bool = False  # by a `[[read]]` of the settings
    runner_up: str | None = None  # the table that came next
    margin: float | None = None  # over that one, or over none of ours


class LedgerEntry(Model):
    """What became of a file, a sheet or some of its cells."""

    file: str
    sheet: str | None
    area: str
    cells: int  # filled ones; 0 if they were not counted
    fate: Fate
    reason: str


class MissingDocument(Model):
    """A document other than the journal that open checks are waiting for."""

    document: str
    table: str
    message: str
    rules: list[str]
    fields: list[str]


class Note(Model):
    message: str
    locations: list[Location] = []
    hint: str = ""  # as in a finding


class Caveat(Model):
    """A formula or limit behind a column of `tables` that is not as printed in the standard."""

    table: str
    field: str
    basis: Basis
    message: str


class Vanished(Model):
    """Rows of the earlier result that are no longer there."""

    table: str
    subject: str
    rows: int


class Baseline(Model):
    """All that a comparison needs of the earlier result, so that `verify` can repeat it."""

    digest: str
    findings: list[Finding]
    read: list[TableRead]
    ledger: list[LedgerEntry]
    parameters: dict[str, str]
    tables: dict[str, list[dict[str, Value]]]  # the ids of each row, and the fields that had unreadable cells


class Changes(Model):
    """Against an earlier result. `remaining` and `new` are positions in `findings`."""

    fixed: list[Finding]
    unverified: list[Finding]  # gone only because their row is gone, or can no longer be checked
    remaining: list[int]
    new: list[int]
    vanished: list[Vanished] = []
    baseline: Baseline | None = None


class ResultDocument(Model):
    """What `grunt check` found."""

    format: Literal[1] = 1
    generator: str = REPORT_MARK
    release: str = ""  # of this program
    edition: str
    lang: Lang
    verdict: Verdict
    notices: list[str]
    inputs: list[Input]
    packs: list[PackStamp]
    findings: list[Finding]
    rules: list[RuleCount]
    read: list[TableRead]
    passed_over: list[Note]
    ledger: list[LedgerEntry] = []
    missing_documents: list[MissingDocument] = []
    assumptions: list[Note]
    caveats: list[Caveat]
    settings: Settings
    since: Changes | None = None
    tables: dict[str, list[dict[str, Value]]]
    digest: str = ""  # SHA-256 of everything else; see `digest_of`


def digest_of(document: dict[str, Any], tables: Iterable[str] | None = None) -> str:
    """The hash of its `canonical` text. `tables` is that key's text in pieces, if the caller can write it sooner."""
    digest = hashlib.sha256()
    for index, key in enumerate(sorted(document.keys() - {"digest"})):
        digest.update(f"{',' if index else '{'}{canonical(key)}:".encode())
        for piece in tables if key == "tables" and tables is not None else [canonical(document[key])]:
            digest.update(piece.encode())
    digest.update(b"}")
    return digest.hexdigest()


class TermFound(Model):
    axis: str
    label: str
    rank: str | None
    id: str
    term: str
    value: str
    interval: str
    citation: str
    basis: Basis
    caveats: list[str]


class OpenAxis(Model):
    axis: str
    label: str
    missing: list[str]
    instead: list[str]  # derived fields that may be given in place of what they are computed from


class ClassificationDocument(Model):
    format: Literal[1] = 1
    generator: str = REPORT_MARK
    edition: str
    name: str | None
    other_editions: dict[str, str | None] = {}  # the names that differ from this one
    notices: list[str]
    taxonomy: dict[str, list[str]]
    terms: list[TermFound]
    values: dict[str, Value]
    calculation: list[str]
    missing: list[str]
    open_axes: list[OpenAxis]
    assumptions: list[str]
    findings: list[Finding]
