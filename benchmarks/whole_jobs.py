"""Whole processes on a large workbook, against only loading it: `python benchmarks/whole_jobs.py`."""

import os
import sys
import tempfile
from pathlib import Path
from time import perf_counter
from unittest import mock

import jobs
import numpy as np
import pandas as pd
from run import GRUNT, process, say, seconds

import grunt_rules

SAMPLES, ELEMENTS, WRONG_NAMES = 20_000, 500, 0.02
TARGETS = {"": 2, ".html": 3, ".json": 4, ".xlsx": 6}


def laboratory(count: int, elements: int) -> pd.DataFrame:
    """Stiff loams, a few of them called soft."""
    random, number = np.random.default_rng(1), np.arange(count)
    plastic, index = random.normal(19, 0.7, count).round(1), random.uniform(12.5, 15.5, count).round(1)
    return pd.DataFrame(
        {
            "Лаб. №": number + 1,
            "Скважина": [f"С-{each // 20 + 1}" for each in number],
            "Глубина отбора, м": (number % 20 + 1) / 2,
            "ИГЭ": number * elements // count + 1,
            "Наименование грунта": np.where(
                random.random(count) < WRONG_NAMES, "Суглинок мягкопластичный", "Суглинок тугопластичный"
            ),
            "Влажность, %": (plastic + index * random.uniform(0.3, 0.45, count)).round(1),
            "Граница текучести, %": (plastic + index).round(1),
            "Граница раскатывания, %": plastic,
            "Плотность, г/см³": random.normal(1.92, 0.02, count).round(2),
            "Плотность частиц, г/см³": random.normal(2.71, 0.01, count).round(2),
        }
    )


def workbook_jobs() -> None:
    with tempfile.TemporaryDirectory() as folder:
        workbook = Path(folder, "laboratory.xlsx")
        laboratory(SAMPLES, ELEMENTS).to_excel(workbook, index=False)
        loading = process(
            sys.executable, "-c", f"import pandas; pandas.read_excel({str(workbook)!r}, engine='calamine')"
        )
        checks = [
            process(*GRUNT, "check", workbook, *(["-o", Path(folder, f"report{suffix}")] if suffix else []))
            for suffix in TARGETS
        ]
        base, *times = seconds(loading, *checks, repeats=1)
        for (suffix, target), time in zip(TARGETS.items(), times, strict=True):
            say(f"check {suffix} / loading the workbook", time / base, target, f"{time:.1f} s, loading {base:.1f} s")


def soundings_report() -> None:
    with tempfile.TemporaryDirectory() as folder:
        jobs.soundings(100, 200).to_csv(readings := Path(folder, "cpt_readings.csv"), index=False)
        check = [*GRUNT, "check", readings]
        base, time = seconds(process(*check), process(*check, "-o", Path(folder, "report.html")), repeats=1)
    say("HTML for 100 soundings / their check", time / base, 3, f"{time:.1f} s, check {base:.1f} s")


def first_classify() -> None:
    def with_no_cache() -> None:
        with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, GRUNT_CACHE=folder):
            process(*GRUNT, "classify", "w=24", "wL=35", "wP=19")()

    base, time = seconds(process(sys.executable, "-c", "import pandas"), with_no_cache, repeats=1)
    say("the first classify / import pandas", time / base, 3, f"{time:.1f} s, import {base:.2f} s")


def million() -> None:
    frame, start = laboratory(1_000_000, 25_000), perf_counter()
    count = len(grunt_rules.check({"samples": frame}).findings)
    say("a million samples with names and elements, seconds", perf_counter() - start, 15, f"{count} findings")


if __name__ == "__main__":
    workbook_jobs()
    soundings_report()
    first_classify()
    million()
