"""Timing jobs side by side, and saying how they stand against their targets."""

import math
import subprocess
import sys
import time
from collections.abc import Callable

GRUNT = [sys.executable, "-m", "grunt_rules"]
Job = Callable[[], object]
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:]); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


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
    """A command as a job. It gives what the command prints."""

    def __init__(self, *command: object) -> None:
        self._command = [*map(str, command)]

    def __call__(self, *wrapper: str) -> str:
        done = subprocess.run([*wrapper, *self._command], capture_output=True, check=False)
        if done.returncode > 1 or done.stderr:
            raise SystemExit(done.stderr.decode(errors="replace"))
        return done.stdout.decode()

    def megabytes(self) -> float:
        """Its peak, on Linux. It is started by a small process, since a child inherits its parent's peak."""
        return int(self(sys.executable, "-c", _PEAK).split()[-1]) / 1024 if sys.platform == "linux" else math.nan


def say(what: str, value: float, target: float, detail: str = "") -> None:
    print(f"{what:58}{value:8.2f}  target {target:<5g}{'met' if value <= target else 'MISSED':8}{detail}", flush=True)
