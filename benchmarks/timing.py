"""Timing calls and whole processes, and weighing processes."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

MOST_RUNS = 5
PATIENCE = 0.5  # seconds, after which a call is not run again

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


def best_seconds(call: Callable[..., object], *args: object, **options: object) -> float:
    """Return the shortest of a few runs; a slow call is run once."""
    times: list[float] = []
    while len(times) < MOST_RUNS and sum(times) < PATIENCE:
        times.append(seconds_of(call, *args, **options))
    return min(times)


def run_python(*arguments: str | Path, variables: Mapping[str, str] | None = None) -> str:
    """Run Python in a new process, and return what it printed."""
    command, environment = [sys.executable, *arguments], os.environ | dict(variables or {})
    return subprocess.run(
        command, env=environment, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def peak_bytes(*arguments: str | Path) -> int:
    """Run Python in a new process, and return the most memory that was resident."""
    unit = 1 if sys.platform == "darwin" else 1024
    return unit * int(run_python("-c", _WEIGH, *arguments).split()[-1])
