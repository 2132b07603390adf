"""What every benchmark shares: timing rivals in turn, and a result with its target."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

RULEENGINE = str(Path(sys.executable).with_name("ruleengine"))


class Result(NamedTuple):
    """A ratio or a share, with its target if it has one. `detail` gives the raw figures behind it."""

    name: str
    value: float
    detail: str = ""
    at_most: float | None = None
    at_least: float | None = None

    @property
    def is_met(self) -> bool:
        return (self.at_most is None or self.value <= self.at_most) and (
            self.at_least is None or self.value >= self.at_least
        )


def best_seconds(*rivals: Callable[[], object], rounds: int = 5) -> list[float]:
    """Each rival's best time. They take turns, so that a drift in the machine's speed falls on all alike."""
    best = [float("inf")] * len(rivals)
    for _ in range(rounds):
        for at, rival in enumerate(rivals):
            start = time.perf_counter()
            rival()
            best[at] = min(best[at], time.perf_counter() - start)
    return best


def run_process(command: Sequence[str | Path], statuses: Sequence[int] = (0,)) -> int:
    """Run a command to its end, and return its peak memory in bytes."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in statuses:
        raise subprocess.CalledProcessError(process.returncode, command)
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
