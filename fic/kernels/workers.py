"""Threads that share out a kernel's work."""

import itertools
import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Self, TypeVar

from fic.kernels.quota import cpu_quota

Result = TypeVar("Result")
Progress = Callable[[float], None]  # is told the share of the work that is done, from 0 to 1

#: Jobs are small enough to even out the threads' loads, and to let Ctrl-C through between them.
LARGEST_JOB = 1 << 18  # pixels
JOBS_PER_THREAD = 8
#: Waking a thread takes as long as light work on this many pixels.
SMALLEST_LIGHT_JOB = 1 << 17


def unwatched(_: float) -> None:
    """Take the place of a `Progress` where nobody asks for one."""


def available_cores() -> int:
    """Return the number of cores that this process may use, and has the quota to keep busy."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(cores or 1, cpu_quota()))


class Workers:
    """A pool that lasts for one encode or decode, so that no fork ever inherits one."""

    def __init__(self, threads: int | None = None) -> None:
        self.threads = min(int(threads), 4 * available_cores()) if threads else available_cores()
        self._pool = ThreadPoolExecutor(self.threads, thread_name_prefix="fic")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown()

    def meanwhile(self, task: Callable[[], Result]) -> Callable[[], Result]:
        """Start a task on another thread if there is one, and return what waits for its result."""
        return self._pool.submit(task).result if self.threads > 1 else task

    def each(self, *tasks: Callable[[], Any]) -> list[Any]:
        """Call a few functions side by side, and return their results."""
        runs = self.share(lambda start, stop: [task() for task in tasks[start:stop]], len(tasks), 0)
        return list(itertools.chain.from_iterable(runs))

    def share(
        self, job: Callable[[int, int], Result], count: int, pixels: int, light: bool = False
    ) -> list[Result]:
        """Call `job(start, stop)` on runs of `count` items, which cover `pixels` in all.

        The calling thread works too. The results are in order, but how the runs are cut depends
        on the thread count: a job must give the same for an item whichever run it is in.
        """
        wanted = self.threads * JOBS_PER_THREAD if self.threads > 1 else 1
        if light:
            wanted = min(self.threads, pixels // SMALLEST_LIGHT_JOB)
        jobs = min(count, max(1, wanted, pixels // LARGEST_JOB))
        results: dict[int, Result] = {}
        queue = itertools.count()
        stopped = False

        def work() -> None:
            while not stopped and (index := next(queue)) < jobs:
                results[index] = job(count * index // jobs, count * (index + 1) // jobs)

        others = [self._pool.submit(work) for _ in range(min(self.threads, jobs) - 1)]
        try:
            work()
            for other in others:
                if not other.cancel():
                    other.result()
        finally:
            stopped = True
        return [results[index] for index in range(jobs)]
