"""Compiling a job's kernels side by side, in a child process for each core.

numba compiles one function at a time. So at the first miss in the cache, children compile all
that the expected jobs lack, and leave it in the cache. What they leave undone, for whatever
reason, this process compiles when it is called.

The children are new interpreters and not `multiprocessing`'s, which would run the caller's script
again, and which a daemonic process such as a Dask worker may not have.
"""

import contextlib
import gc
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

import numba

from fic.kernels import cache
from fic.kernels.fingerprint import PACKAGE
from fic.kernels.jit import Declaration
from fic.kernels.planning import declared, share_out
from fic.kernels.watching import watched
from fic.kernels.workers import Progress, available_cores

#: The largest kernel takes so long that more would only take memory.
MOST_CHILDREN = 4
#: How long to wait for other processes to finish one more kernel. The largest takes a minute.
PATIENCE_SECONDS = 300
POLL_SECONDS = 0.1

_expected: dict[object, tuple[str, ...]] = {}


@contextlib.contextmanager
def expecting(*jobs: str) -> Iterator[None]:
    """Name the jobs that are done inside, so that a miss in the cache compiles all of them."""
    _expected[token := object()] = jobs
    try:
        yield
    finally:
        _expected.pop(token, None)


def _compile_expected() -> None:
    jobs = {job for token in list(_expected) for job in _expected.pop(token, ())}
    folder, count = cache.writable_folder(), min(available_cores(), MOST_CHILDREN)
    # `sys.executable` may be a program that embeds Python, which must not be started again.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    if not (jobs and folder and count > 1 and is_python) or getattr(sys, "frozen", False):
        return
    missing = _missing(declared(jobs))
    if len(missing) < 2:
        return
    with watched() as bars, ExitStack() as stack:
        _wait(missing, bars, until=lambda: _try_lock(folder, stack))
        shares = share_out(_missing(missing), count)
        with contextlib.suppress(OSError):  # no process can be started
            children = [_start_child(share, stack) for share in shares]
            _wait(missing, bars, until=lambda: all(each.poll() is not None for each in children))


def _missing(kernels: list[Declaration]) -> list[Declaration]:
    return [each for each in kernels if not each.is_cached()]


def _wait(kernels: list[Declaration], bars: list[Progress], until: Callable[[], bool]) -> None:
    """Wait until a condition holds, or the kernels are all cached, or none has come for long."""
    missing, last_arrival = kernels, time.monotonic()
    while missing and not until() and time.monotonic() < last_arrival + PATIENCE_SECONDS:
        time.sleep(POLL_SECONDS)
        if (left := _missing(missing)) != missing:
            missing, last_arrival = left, time.monotonic()
            for bar in bars:
                bar(1 - len(missing) / len(kernels))


def _try_lock(folder: Path, stack: ExitStack) -> bool:
    """Return False while another process fills the cache, lest many workers all start children."""
    with contextlib.suppress(ImportError, OSError):  # not every system has such locks
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(descriptor)
            return False
        stack.callback(os.close, descriptor)
    return True


def _start_child(kernels: list[Declaration], stack: ExitStack) -> subprocess.Popen[bytes]:
    """Start a child, which is killed when the stack is left."""
    # The current folder may have changed since this process found fic in it.
    places = [str(place) for place in sys.path if place]
    if str(PACKAGE.parent) not in places:
        places.insert(0, str(PACKAGE.parent))
    variables = {
        "PYTHONPATH": os.pathsep.join(places),
        "NUMBA_CACHE_DIR": str(numba.config.CACHE_DIR),
        "OPENBLAS_NUM_THREADS": "1",  # its idle threads spin
    }
    child = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, *(each.name for each in kernels)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | variables,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    stack.callback(_kill, child)
    return child


def _kill(child: subprocess.Popen[bytes]) -> None:
    child.kill()
    with contextlib.suppress(subprocess.TimeoutExpired):
        child.communicate(timeout=10)


def _run_as_child(names: list[str]) -> None:
    gc.disable()  # it would take a tenth of the time
    threading.Thread(target=_end_with_parent, daemon=True).start()
    for each in map(Declaration.named, names):
        if not each.is_cached():
            each.kernel.compile(each.signature)


def _end_with_parent() -> None:
    """Write to the parent until that fails. On Windows, a thread that read would block imports."""
    with contextlib.suppress(OSError):
        while os.write(sys.stdout.fileno(), b"."):
            time.sleep(1)
    os._exit(1)


cache.on_miss.append(_compile_expected)
if __name__ == "__main__":
    _run_as_child(sys.argv[1:])
