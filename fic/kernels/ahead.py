"""Compiling ahead of need, in a child process for each core.

numba compiles one function at a time. So when a kernel is missing from the cache, children run a
tiny piece of the same work (see `fic.warmup`), share out the kernels that they meet, and leave
them in the cache. Whatever they leave undone, for whatever reason, this process compiles itself.

The children are new interpreters and not `multiprocessing`'s, which would run the caller's script
again, and which a daemonic process such as a Dask worker may not have.
"""

import contextlib
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from numba.core import event

from fic.kernels import cache
from fic.kernels.workers import Progress, available_cores

#: The name of a function in `fic.warmup.jobs`, and its arguments.
Request = tuple[Any, ...]
#: Is entered for each stretch of compiling, and told its progress where that is known.
Watcher = Callable[[], AbstractContextManager[Progress]]

#: The largest kernel takes so long that more would only take memory.
MOST_CHILDREN = 4
LOCK_PATIENCE_SECONDS, LOCK_POLL_SECONDS = 120, 0.1

_expected: dict[object, Request] = {}
_watchers: list[Watcher] = []


@contextlib.contextmanager
def expecting(*request: Any) -> Iterator[None]:
    """Name the work that is done inside, so that a miss in the cache compiles all of it."""
    token = object()
    _expected[token] = request
    try:
        yield
    finally:
        _expected.pop(token, None)


@contextlib.contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """Tell a watcher of all compiling, here or in children."""
    _watchers.append(watcher)
    try:
        with event.install_listener("numba:compile", _CompilingHere(watcher)):
            yield
    finally:
        _watchers.remove(watcher)


def _compile_expected(is_missing: Callable[[], bool]) -> None:
    folder = cache.writable_folder()
    if not _expected or folder is None or available_cores() == 1 or not _is_python():
        return
    from fic.kernels.children import run_children

    with contextlib.ExitStack() as stack:
        bars = [stack.enter_context(watcher()) for watcher in _watchers]
        stack.enter_context(_taking_turns(folder))
        if is_missing():
            requests: list[Request] = []
            for token in list(_expected):
                if (request := _expected.pop(token, None)) and request not in requests:
                    requests.append(request)
            run_children(requests, min(available_cores(), MOST_CHILDREN), _to_all(bars))


def _is_python() -> bool:
    """Whether `sys.executable` is an interpreter, and not a program that embeds one."""
    name = Path(sys.executable or "").name.lower()
    return name.startswith("python") and not getattr(sys, "frozen", False)


def _to_all(bars: Sequence[Progress]) -> Progress:
    def show(fraction: float) -> None:
        for bar in bars:
            bar(fraction)

    return show


@contextlib.contextmanager
def _taking_turns(folder: Path) -> Iterator[None]:
    """Wait while another process fills the cache, lest each of many workers start children."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(ImportError, OSError):  # locks save time, and nothing else
            import fcntl

            descriptor = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, descriptor)
            for _ in range(round(LOCK_PATIENCE_SECONDS / LOCK_POLL_SECONDS)):
                with contextlib.suppress(BlockingIOError):
                    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(LOCK_POLL_SECONDS)
        yield


class _CompilingHere(event.Listener):
    """Enters a watcher for each kernel that this process compiles, with all that it calls."""

    def __init__(self, watcher: Watcher) -> None:
        self._watcher, self._stack, self._depth = watcher, contextlib.ExitStack(), 0

    def on_start(self, _: event.Event) -> None:
        self._depth += 1
        if self._depth == 1:
            self._stack.enter_context(self._watcher())

    def on_end(self, _: event.Event) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._stack.close()


cache.on_miss.append(_compile_expected)
