"""The engine and start-up, side by side in one run: `python benchmarks/run.py [WORKBOOK [SHEET]]`."""

import sys
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import jobs
import pandas as pd
from measuring import GRUNT, Job, Process, say, seconds

ROWS = 1_000_000


def megabytes(job: Job) -> float:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def reference_job() -> None:
    frame = jobs.samples(ROWS)
    numpy, ours, packs = (partial(job, frame) for job in (jobs.with_numpy, jobs.with_our_language, jobs.with_all_packs))
    pandera = partial(jobs.with_pandera, pd.DataFrame(jobs.derive(frame)))
    if len(failures := {numpy(), ours(), pandera()}) > 1:
        raise SystemExit(f"the jobs disagree on the number of failures: {failures}")
    base, our_time, pandera_time, packs_time = seconds(numpy, ours, pandera, packs)
    say("reference job / numpy", our_time / base, 2, f"{our_time:.3f} s, numpy {base:.3f} s")
    say("reference job / pandera", our_time / pandera_time, 1, f"pandera {pandera_time:.3f} s")
    say("all packs / numpy", packs_time / base, 10, f"{packs_time:.3f} s")
    say("all packs, peak allocation in GB", megabytes(packs) / 1024, 1.5)


def scaling() -> None:
    for what, make, size, table in (
        ("rows", jobs.samples, ROWS // 10, "samples"),
        ("rows, all failing", partial(jobs.samples, failing=1), ROWS // 10, "samples"),
        ("soundings", jobs.soundings, 100, "cpt_readings"),
    ):
        small, large = (partial(jobs.with_all_packs, make(count), table) for count in (size, size * 10))
        short, long = seconds(small, large, repeats=3)
        say(f"ten times the {what}: time", long / short, 13, f"{long:.2f} s")
        say(f"ten times the {what}: memory", megabytes(large) / megabytes(small), 13)


def start_up(workbook: list[str]) -> None:
    commands = {"grunt classify": (2, "classify", "w=24", "wL=35", "wP=19")}
    if workbook:
        commands["grunt check WORKBOOK"] = (4, "check", workbook[0], *(f"--sheet={each}" for each in workbook[1:]))
    for what, (target, *arguments) in commands.items():
        base, ours = seconds(Process(sys.executable, "-c", "import pandas"), Process(*GRUNT, *arguments))
        say(f"{what} / import pandas", ours / base, target, f"{ours:.2f} s, import {base:.2f} s")


def large_report() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        jobs.samples(5000, 0.05).to_csv(folder / "samples.csv", index=False)
        jobs.soundings(100).to_csv(folder / "cpt_readings.csv", index=False)
        (taken,) = seconds(Process(*GRUNT, "check", folder, "-o", folder / "report.html"), repeats=1)
    say("HTML report on 5,000 samples and 100 soundings, seconds", taken, 60)


if __name__ == "__main__":
    reference_job()
    scaling()
    start_up(sys.argv[1:3])
    large_report()
