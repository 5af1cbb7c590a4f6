"""Timing jobs side by side, and saying how they stand against their targets."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

GRUNT = [sys.executable, "-m", "grunt_rules"]
Job = Callable[[], object]
_PEAK_UNITS_IN_A_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10


def seconds(*compared: Job, repeats: int = 7) -> list[float]:
    """The best time of each. They take turns, so that a busy moment does not favour one."""
    times: list[list[float]] = [[] for _ in compared]
    for _ in range(repeats + 1):
        for job, own in zip(compared, times, strict=True):
            start = time.perf_counter()
            job()
            own.append(time.perf_counter() - start)
    return [min(own[1:]) for own in times]


class Process:
    """A command as a job. It keeps what it last printed, and its peak memory where the system tells that."""

    def __init__(self, *command: object) -> None:
        self._command, self.megabytes, self.printed = [*map(str, command)], float("nan"), ""

    def __call__(self) -> None:
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            child = subprocess.Popen(self._command, stdout=output, stderr=errors)
            if hasattr(os, "wait4"):
                self.megabytes = os.wait4(child.pid, 0)[2].ru_maxrss / _PEAK_UNITS_IN_A_MEGABYTE
            child.wait()
            for stream in (output, errors):
                stream.seek(0)
            if complaint := errors.read():
                raise SystemExit(complaint.decode(errors="replace"))
            self.printed = output.read().decode()


def say(what: str, value: float, target: float, detail: str = "") -> None:
    print(f"{what:58}{value:8.2f}  target {target:<5g}{'met' if value <= target else 'MISSED':8}{detail}", flush=True)
