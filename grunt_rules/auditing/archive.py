"""Every submission of an archive, in parallel, and an index that ranks them."""

import multiprocessing
import os
import signal
import threading
from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from pathlib import Path

from grunt_rules.auditing import index
from grunt_rules.auditing.repeats import shared_data
from grunt_rules.auditing.worker import TRACES, Job, Options, Summary, broken, examine
from grunt_rules.config.settings import DEFAULT_EDITION
from grunt_rules.language.loader import load
from grunt_rules.output.saving import check_replaceable
from grunt_rules.text.bilingual import Progress, Text, silent
from grunt_rules.text.errors import InputError, OutputError

__all__ = ["Options", "audit_archive"]

_MOST_WAITING = 256  # enough to keep a cluster busy


def audit_archive(
    folder: Path, output: Path, options: Options, executor: Executor | None = None, progress: Progress = silent
) -> list[Summary]:
    folder, output = folder.resolve(), output.resolve()
    if not folder.is_dir():
        raise InputError(Text("{path}: нет такой папки", "{path}: no such folder").format(path=folder))
    entries = [each for each in sorted(folder.iterdir()) if each != output]
    sources = [each for each in entries if each.is_dir() or each.suffix.lower() == ".zip"]
    if output == folder or any(output.is_relative_to(each) for each in sources):
        raise InputError(
            Text(
                "{path}: отчёты нельзя писать в папку с материалами",
                "{path}: reports cannot go into a submission's folder",
            ).format(path=output)
        )
    if not sources:
        raise InputError(
            Text("{path}: нет ни вложенных папок, ни архивов zip", "{path}: it has no subfolders and no zips").format(
                path=folder
            )
        )
    for name in (index.PAGE, index.WORKBOOK):
        check_replaceable(output / name)
    book = load(options.edition or DEFAULT_EDITION, options.rules)
    digest = " ".join(pack.sha256 for edition in book.editions for pack in load(edition, options.rules).packs)
    jobs = [Job(each, output / index.REPORTS_FOLDER / each.name, options, digest) for each in sources]

    summaries = []
    for summary in _with_given(jobs, executor) if executor else _with_own(jobs):
        summaries.append(summary)
        progress(
            Text("Проверено {done} из {all}: ", "Checked {done} of {all}: ").format(done=len(summaries), all=len(jobs))
            + summary.submission
        )
    progress(Text("Сравнение материалов между собой", "Comparing the submissions with one another"))
    whole = {each.submission for each in summaries if each.verdict != "broken"}
    shared = list(shared_data((job.source.name, job.target / TRACES) for job in jobs if job.source.name in whole))
    counts = Counter(name for each in shared for name in (each.submission, each.other))
    for summary in summaries:
        summary.repeats = counts[summary.submission]
    summaries.sort(
        key=lambda each: (
            each.verdict != "broken",
            -each.errors,
            -each.unread,
            -each.warnings - each.repeats,
            -each.undetermined,
            each.submission,
        )
    )
    index.write(
        output, folder.name, summaries, shared, [each.name for each in entries if each not in sources], options.lang
    )
    return summaries


def _finished(waiting: deque[Job], executor: Executor, at_once: int) -> Iterator[tuple[Job, Summary | BaseException]]:
    """Takes jobs off the queue until it is empty or the executor breaks."""
    running: dict[Future[Summary], Job] = {}
    try:
        while True:
            try:
                while waiting and len(running) < at_once:
                    running[executor.submit(examine, waiting[0])] = waiting[0]
                    waiting.popleft()
            except BrokenExecutor:
                at_once = 0
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.exception() or future.result()
    finally:
        for future in running:
            future.cancel()


def _summary(job: Job, result: Summary | BaseException) -> Summary:
    if isinstance(result, Summary):
        return result
    if isinstance(result, OutputError):
        raise result
    return broken(
        job, Text("сбой при проверке: ", "the check crashed: ")(job.options.lang) + f"{type(result).__name__}: {result}"
    )


def _with_given(jobs: list[Job], executor: Executor) -> Iterator[Summary]:
    waiting = deque(jobs)
    yield from (_summary(job, result) for job, result in _finished(waiting, executor, _MOST_WAITING))
    if waiting:
        raise InputError(
            Text(
                "исполнитель остановился; повторный запуск продолжит работу",
                "the executor stopped; another run will resume",
            )
        )


def _with_own(jobs: list[Job]) -> Iterator[Summary]:
    """A submission that kills its process takes the others in flight with it, so each of those is tried again alone."""
    waiting, cores = deque(jobs), min(os.cpu_count() or 1, len(jobs), 60)
    while waiting:
        suspects = []
        with _pool(cores) as pool:
            for job, result in _finished(waiting, pool, cores):
                if isinstance(result, BrokenExecutor):
                    suspects.append(job)
                else:
                    yield _summary(job, result)
        for job in suspects:
            with _pool(1) as pool:
                future = pool.submit(examine, job)
                yield _summary(job, future.exception() or future.result())


def _pool(workers: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _serve_parent_only)


def _serve_parent_only() -> None:
    """Ctrl+C is the parent's to handle, and a worker must not outlive a parent that was killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
