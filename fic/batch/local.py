"""Workers on this machine's cores. Kernels release the GIL, so threads are enough."""

import contextlib
import math
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

from fic.batch.tasks import Product, Task
from fic.kernels.workers import Progress, available_cores

#: A larger picture takes several cores, so that fewer are in memory at once.
PIXELS_PER_CORE = 6_000_000


@dataclass
class LocalPool:
    """A `Pool` whose capacity is the cores, and where a file's weight is its thread count."""

    executor: ThreadPoolExecutor
    cores: int
    files: int

    def capacity(self) -> int:
        return self.cores

    def weight(self, pixels: float) -> int:
        for_memory = math.ceil(min(pixels / PIXELS_PER_CORE, self.cores))
        return max(1, for_memory, self.cores // self.files)

    def submit(self, task: Task, data: bytes, weight: int, progress: Progress) -> Future[Product]:
        held = [data]  # an executor would keep its arguments, and the task may free a large input
        return self.executor.submit(lambda: task.convert(held.pop(), weight, progress))


@contextlib.contextmanager
def local_pool(threads: int | None, files: int) -> Iterator[LocalPool]:
    """Share `threads` cores, or all of them, among so many files."""
    cores = threads or available_cores()
    with ThreadPoolExecutor(cores) as executor:
        yield LocalPool(executor, cores, files)
