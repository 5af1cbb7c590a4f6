"""Whole processes, from the file to the report: `python benchmarks/whole_jobs.py [JOB...]`."""

import json
import os
import sys
import tempfile
from pathlib import Path
from unittest import mock

import jobs
from measuring import GRUNT, Process, say, seconds

SAMPLES, SAMPLES_IN_AN_ELEMENT = 20_000, 40
TARGETS = {"": 2, ".html": 3, ".json": 4, ".xlsx": 6}
ROWS_ON_A_PAGE = 25
_MILLION = f"""
import sys, time
sys.path.insert(0, {str(Path(__file__).parent)!r})
import grunt_rules, jobs
frame, start = jobs.laboratory(1_000_000, 1_000_000 // {SAMPLES_IN_AN_ELEMENT}), time.perf_counter()
print(len(grunt_rules.check({{"samples": frame}}).findings), time.perf_counter() - start)
"""


def _workbook(folder: Path, samples: int) -> Path:
    path = folder / f"laboratory-{samples}.xlsx"
    jobs.laboratory(samples, samples // SAMPLES_IN_AN_ELEMENT).to_excel(path, index=False)
    return path


def _soundings(folder: Path, count: int) -> Path:
    jobs.soundings(count, 200).to_csv(path := folder / f"soundings-{count}.csv", index=False)
    return path


def _pdf(folder: Path, pages: int) -> Path:
    import typst

    frame = jobs.laboratory(pages * ROWS_ON_A_PAGE, pages)
    header, *rows = ([json.dumps(str(cell), ensure_ascii=False) for cell in row] for row in [frame, *frame.to_numpy()])
    tables = (
        f"#table(columns: {len(header)}, {', '.join(cell for row in [header, *on_page] for cell in row)})"
        for on_page in (rows[start : start + ROWS_ON_A_PAGE] for start in range(0, len(rows), ROWS_ON_A_PAGE))
    )
    source = "#set page(flipped: true, margin: 1cm)\n#set text(size: 8pt)\n" + "\n#pagebreak()\n".join(tables)
    (path := folder / f"report-{pages}.pdf").write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
    return path


class _Check(Process):
    """Its report is removed each time, or the next run would also spend time making sure that it may be replaced."""

    def __init__(self, source: Path, suffix: str = "") -> None:
        self._report = source.with_name(f"{source.stem}-report{suffix}")
        super().__init__(*GRUNT, "check", source, *(["-o", self._report] if suffix else []))

    def __call__(self, *wrapper: str) -> str:
        self._report.unlink(missing_ok=True)
        return super().__call__(*wrapper)


def workbook(folder: Path) -> None:
    path = _workbook(folder, SAMPLES)
    loading = Process(sys.executable, "-c", f"import pandas; pandas.read_excel({str(path)!r}, engine='calamine')")
    checks = {suffix: _Check(path, suffix) for suffix in TARGETS}
    base, *times = seconds(loading, *checks.values(), repeats=5)
    for (suffix, target), time in zip(TARGETS.items(), times, strict=True):
        say(f"check {suffix} / loading the workbook", time / base, target, f"{time:.2f} s, loading {base:.2f} s")
    say("check .json, peak memory in MB", checks[".json"].megabytes(), 400)


def soundings(folder: Path) -> None:
    path = _soundings(folder, 100)
    base, time = seconds(_Check(path), _Check(path, ".html"), repeats=3)
    say("HTML for 100 soundings / their check", time / base, 3, f"{time:.2f} s, check {base:.2f} s")


def first_classify(folder: Path) -> None:
    def with_no_cache() -> None:
        with mock.patch.dict(os.environ, GRUNT_CACHE=tempfile.mkdtemp(dir=folder)):
            Process(*GRUNT, "classify", "w=24", "wL=35", "wP=19")()

    base, time = seconds(Process(sys.executable, "-c", "import pandas"), with_no_cache, repeats=3)
    say("the first classify / import pandas", time / base, 3, f"{time:.2f} s, import {base:.2f} s")


def million(_: Path) -> None:
    job = Process(sys.executable, "-c", _MILLION)
    findings, time = job().split()
    say("a million samples with names and elements, seconds", float(time), 15, f"{findings} findings")
    say("the same, peak memory in GB, with the DataFrame", job.megabytes() / 1024, 1.5)


def scaling(folder: Path) -> None:
    for what, make, size in (("rows", _workbook, SAMPLES // 2), ("pages", _pdf, 30), ("soundings", _soundings, 100)):
        small, large = (_Check(make(folder, count), ".html") for count in (size, size * 10))
        short, long = seconds(small, large, repeats=1)
        say(f"ten times the {what}, with an HTML report: time", long / short, 13, f"{long:.1f} s")
        say(f"ten times the {what}, with an HTML report: memory", large.megabytes() / small.megabytes(), 13)


if __name__ == "__main__":
    for job in (workbook, soundings, first_classify, million, scaling):
        if job.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as name:
                job(Path(name))
