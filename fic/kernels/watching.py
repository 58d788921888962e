"""Telling the user when kernels are being compiled."""

import contextlib
from collections.abc import Callable, Iterator

from fic.kernels.workers import Progress

#: Each is entered for a stretch of compiling, and told its progress where that is known.
watchers: list[Callable[[], contextlib.AbstractContextManager[Progress]]] = []


@contextlib.contextmanager
def watched() -> Iterator[list[Progress]]:
    """Mark a stretch of compiling, here or in children."""
    with contextlib.ExitStack() as stack:
        yield [stack.enter_context(watcher()) for watcher in watchers]
