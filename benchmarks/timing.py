"""Timing calls and whole processes, and weighing processes."""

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


def best_seconds(call: Callable[..., object], *args: object, **options: object) -> float:
    """Return the shortest of a few runs; a slow call is run once."""
    return shortest({"": timed(call, *args, **options)})[""]


def shortest(measures: Mapping[str, Measure]) -> dict[str, float]:
    """The same for several things. They take turns, as a machine's speed drifts."""
    times: dict[str, list[float]] = {name: [] for name in measures}
    for _ in range(MOST_RUNS):
        for name, measure in measures.items():
            if sum(times[name]) < PATIENCE:
                times[name].append(measure())
    return {name: min(each) for name, each in times.items()}


def best_in_turn(*calls: Callable[[], object], rounds: int = 3) -> list[float]:
    """Return each call's shortest time. They take turns, so that all see the same machine."""
    times = [[seconds_of(call) for call in calls] for _ in range(rounds)]
    return [min(each) for each in zip(*times, strict=True)]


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
