"""Workers on a Dask cluster. Files travel inside the tasks, so no disk is shared.

Scattering them would be lighter on the scheduler, but scattered data dies with its worker.
"""

import contextlib
import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from typing import Any

import fic
from fic.batch.tasks import Product, Task
from fic.errors import FicError
from fic.files import cause
from fic.kernels.workers import Progress
from fic.picture.pillow_settings import configure_pillow

CONNECT_SECONDS = 10
FIRST_WORKER_SECONDS = 30
FILES_PER_THREAD = 2  # one in work, and one on its way
#: What Dask raises for a bad address, a time-out, a broken connection or a client that has closed.
_LOST = OSError, ValueError, RuntimeError, CancelledError


class ClusterPool:
    """A `Pool` behind a Dask scheduler, each of whose threads takes one file at a time."""

    def __init__(self, client: Any, address: str, threads: int) -> None:
        self._client = client
        self._executor = client.get_executor(pure=False)
        self._address = address
        self._threads = threads

    def capacity(self) -> int:
        with self._reaching():  # asked each time, since workers come and go
            return FILES_PER_THREAD * sum(self._client.nthreads().values())

    def weight(self, pixels: float) -> int:
        return 1

    def submit(self, task: Task, data: bytes, weight: int, progress: Progress) -> Future[Product]:
        with self._reaching():
            return self._executor.submit(_convert, task, data, self._threads)

    @contextlib.contextmanager
    def _reaching(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # Dask's ClosedClientError has no nearer base class
            message = f"lost the scheduler at {self._address}; the same command resumes the job"
            raise FicError(message) from error


@contextlib.contextmanager
def cluster_pool(address: str, threads: int | None) -> Iterator[ClusterPool]:
    """Connect to a scheduler. Each file gets `threads` threads on its worker, or else one."""
    try:
        import dask
        from distributed import Client
    except ImportError as error:
        raise FicError("--cluster needs Dask: pip install 'dask[distributed]'") from error

    with contextlib.ExitStack() as stack:
        logging.disable()  # Dask logs a traceback for each trouble that is one line here
        stack.callback(logging.disable, logging.NOTSET)
        large_files = {"distributed.admin.large-graph-warning-threshold": "1 TB"}
        stack.enter_context(dask.config.set(large_files))
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except _LOST as error:
            raise FicError(f"cannot reach a Dask scheduler at {address}") from error
        stack.callback(client.close)
        _check_cluster(client, address)
        yield ClusterPool(client, address, threads or 1)


def _check_cluster(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
    except _LOST as error:
        raise FicError(f"the scheduler at {address} has no workers") from error
    need = f"the scheduler at {address} and its workers need fic {fic.__version__}"
    try:
        versions = {client.run_on_scheduler(_version), *client.run(_version).values()}
    except Exception as error:  # whatever importing fic raised on another machine
        raise FicError(f"{need}: {cause(error)}") from error
    if others := versions - {fic.__version__}:
        raise FicError(f"{need}, not {', '.join(sorted(others))}")


def _version() -> str:
    return fic.__version__


def _convert(task: Task, data: bytes, threads: int) -> Product:
    configure_pillow()
    return task.convert(data, threads)
