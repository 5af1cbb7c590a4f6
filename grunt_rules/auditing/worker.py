"""One submission of an archive. Runs in any worker, and leaves everything that it found on disk."""

import hashlib
import io
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from pydantic import BaseModel

from grunt_rules.checking.pipeline import run_paths
from grunt_rules.config.resources import VERSION
from grunt_rules.config.settings import Settings
from grunt_rules.findings import copies
from grunt_rules.findings.notation import symbol
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import Verdict
from grunt_rules.formats.files import File, walk
from grunt_rules.output import labels, writers
from grunt_rules.output.saving import save
from grunt_rules.text.bilingual import Lang
from grunt_rules.text.errors import InputError, OutputError

REPORT, RESULT, TRACES, SUMMARY = "report.html", "result.json", "traces.npz", "summary.json"


@dataclass(frozen=True)
class Options:
    edition: str | None
    lang: Lang
    rules: tuple[Path, ...]
    waivers: bool


@dataclass(frozen=True)
class Job:
    source: Path
    target: Path
    options: Options
    rules_digest: str


class Summary(BaseModel):
    submission: str
    verdict: Verdict | Literal["broken"]
    errors: int = 0
    warnings: int = 0
    notes: int = 0
    undetermined: int = 0
    waived: int = 0
    unread: int = 0  # files, sheets and blocks of cells
    repeats: int = 0  # data that it shares with other submissions
    message: str = ""
    reused: bool = False  # its report from an earlier run was still good


class _Record(BaseModel):
    stamp: str
    summary: Summary


def broken(job: Job, message: str) -> Summary:
    for name in (SUMMARY, REPORT, RESULT, TRACES):
        (job.target / name).unlink(missing_ok=True)
    return Summary(submission=job.source.name, verdict="broken", message=message)


def examine(job: Job) -> Summary:
    options = job.options
    try:
        stamp = _stamp(job)
        with suppress(OSError, ValueError):
            record = _Record.model_validate_json((job.target / SUMMARY).read_bytes())
            if record.stamp == stamp and all((job.target / name).is_file() for name in (REPORT, RESULT, TRACES)):
                return record.summary.model_copy(update={"reused": True})
        # The summary goes first and comes back last, so it never vouches for a half-written set.
        (job.target / SUMMARY).unlink(missing_ok=True)
        run = run_paths([job.source], Settings(edition=options.edition), options.rules, options.lang, options.waivers)
        for name in (RESULT, REPORT):
            save(job.target / name, writers.REPORTS[Path(name).suffix](run))
        save(job.target / TRACES, _traces(run))
    except OutputError:
        raise
    except InputError as error:
        return broken(job, error.text(options.lang))
    summary = Summary(
        submission=job.source.name,
        verdict=run.verdict,
        errors=run.counts["error"],
        warnings=run.counts["warning"],
        notes=run.counts["note"],
        undetermined=run.counts["undetermined"],
        waived=run.counts["waived"],
        unread=sum(each.fate == "unread" for each in run.data.ledger),
        message="; ".join(each(options.lang) for each in labels.qualifications(run)),
    )
    save(job.target / SUMMARY, _Record(stamp=stamp, summary=summary).model_dump_json().encode())
    return summary


def _stamp(job: Job) -> str:
    """By content, since copying an archive changes its dates and an edit may keep them."""
    options = job.options
    digest = hashlib.sha256(f"{VERSION} {job.rules_digest} {options.edition} {options.lang} {options.waivers}".encode())
    for path, problem in walk(job.source):
        content = problem.en or File(path.name, path.read_bytes, path=path).sha256()
        digest.update(f"{path.relative_to(job.source).as_posix()}\0{content}\0".encode(errors="replace"))
    return digest.hexdigest()


def _traces(run: Run) -> bytes:
    """What the comparison across the archive needs, so that it does not read the submission again."""
    evaluator, series = run.evaluator, list(copies.series_of(run.evaluator))
    rows = [
        (table, row, value)
        for table, prints in copies.prints_of(evaluator)
        for row, value in enumerate(prints.tolist())
        if value
    ]
    np.savez_compressed(
        stream := io.BytesIO(),
        keys=np.array([each.key for each in series], str),
        signs=np.array([symbol(each.quantity)(run.lang) for each in series], str),
        lengths=np.array([len(each.values) for each in series], int),
        readings=np.concatenate([np.zeros((2, 0)), *([each.positions, each.values] for each in series)], axis=1),
        row_keys=np.array([copies.key_of(evaluator, table, row) for table, row, _ in rows], str),
        prints=np.array([value for _, _, value in rows], np.int64),
    )
    return stream.getvalue()
