"""Timing calls and whole processes, and weighing processes."""

import math
import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import fic

PROJECT = Path(fic.__file__).parents[1]
THREADS = 2  # are allowed to each codec that is timed
MOST_RUNS = 5
PATIENCE = 1.5  # seconds, after which a call is not run again
Measure = Callable[[], float]  # runs something once, and returns the seconds that it took

#: A process inherits its parent's peak memory, so a small one starts the one that is weighed.
_WEIGH = """
import resource, subprocess, sys
subprocess.run([sys.executable, *sys.argv[1:]], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def seconds_of(call: Callable[..., object], *args: object, **options: object) -> float:
    start = time.perf_counter()
    call(*args, **options)
    return time.perf_counter() - start


def timed(call: Callable[..., object], *args: object, **options: object) -> Measure:
    return partial(seconds_of, call, *args, **options)


def shortest(
    *measures: Measure, rounds: int = MOST_RUNS, patience: float = PATIENCE
) -> list[float]:
    """Return each measure's shortest time. They take turns, so that all see the same machine."""
    times: list[list[float]] = [[] for _ in measures]
    for _ in range(rounds):
        for measure, own in zip(measures, times, strict=True):
            if sum(own) < patience:
                own.append(measure())
    return [min(own) for own in times]


def best_seconds(call: Callable[..., object], *args: object, **options: object) -> float:
    """Return the shortest of a few runs; a slow call is run once."""
    return shortest(timed(call, *args, **options))[0]


def best_in_turn(*calls: Callable[[], object], rounds: int = 3) -> list[float]:
    """Return each call's shortest time. Each is run in every round, however slow it is."""
    return shortest(*map(timed, calls), rounds=rounds, patience=math.inf)


def run_python(
    *arguments: str | Path,
    variables: Mapping[str, str] | None = None,
    project: Path = PROJECT,
    cwd: str | Path | None = None,
) -> str:
    """Run Python in a new process, with the fic that is in `project`, and return what it prints."""
    environment = os.environ | {"PYTHONPATH": str(project.resolve())} | dict(variables or {})
    command = [sys.executable, "-P", *arguments]
    return subprocess.check_output(command, env=environment, cwd=cwd, text=True)


def peak_bytes(*arguments: str | Path) -> int:
    """Run Python in a new process, and return the most memory that was resident."""
    unit = 1 if sys.platform == "darwin" else 1024
    return unit * int(run_python("-c", _WEIGH, *arguments).split()[-1])
