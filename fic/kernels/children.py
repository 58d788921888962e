"""The child processes that compile, and the record of which one has which kernel.

A child first reads its requests, pickled. It then sends lines, and waits for the answer to each:

    claim KERNEL   "yours" to compile, "taken" by another child, or "ready" in the cache
    done KERNEL    "ok"
    wait           "ok", once a kernel has been done since this child last waited
    finished       none: every job has run through, and all children are ended
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Sequence
from typing import IO

import numba

from fic.kernels.fingerprint import PACKAGE
from fic.kernels.workers import Progress

#: Kernels come to light as the jobs go on. The progress allows for this many more.
UNSEEN_KERNELS = 2


def run_children(requests: Sequence[object], count: int, progress: Progress) -> None:
    """Have `count` children compile what the requests need. Return early if one of them fails."""
    claims = Claims(progress)
    with contextlib.suppress(OSError, RuntimeError), contextlib.ExitStack() as stack:
        for _ in range(count):
            child = stack.enter_context(_start_child())
            pipes = child.stdout, child.stdin
            server = threading.Thread(target=_serve, args=(claims, requests, *pipes), daemon=True)
            server.start()
            stack.callback(server.join)
            stack.callback(child.kill)
            stack.callback(claims.end)
        claims.wait_for_end()


class Claims:
    """The kernels that have been claimed, and which of them are done."""

    def __init__(self, progress: Progress) -> None:
        self._change = threading.Condition()
        self._claimed: set[str] = set()
        self._done: set[str] = set()
        self._ended = False
        self._progress, self._shown = progress, 0.0

    def claim(self, kernel: str) -> str:
        """Give a kernel to the first child that asks for it."""
        with self._change:
            if kernel in self._claimed:
                return "ready" if kernel in self._done else "taken"
            self._claimed.add(kernel)
            return "yours"

    def finish(self, kernel: str) -> None:
        """Note that a kernel is done."""
        with self._change:
            self._done.add(kernel)
            self._change.notify_all()
            self._shown = max(self._shown, len(self._done) / (len(self._claimed) + UNSEEN_KERNELS))
            self._progress(self._shown)

    def wait_for_more_than(self, count: int) -> int:
        """Wait until more than so many kernels are done, and return how many are."""
        with self._change:
            self._change.wait_for(lambda: self._ended or len(self._done) > count)
            return len(self._done)

    def end(self) -> None:
        """Release everyone who waits."""
        with self._change:
            self._ended = True
            self._change.notify_all()

    def wait_for_end(self) -> None:
        with self._change:
            self._change.wait_for(lambda: self._ended)


def _start_child() -> subprocess.Popen[bytes]:
    # The current folder may have changed since this process found fic in it.
    places = [str(place) for place in sys.path if place]
    if str(PACKAGE.parent) not in places:
        places.insert(0, str(PACKAGE.parent))
    variables = {
        "PYTHONPATH": os.pathsep.join(places),
        "NUMBA_CACHE_DIR": str(numba.config.CACHE_DIR),
        "OPENBLAS_NUM_THREADS": "1",  # its idle threads spin
    }
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "fic.warmup"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | variables,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _serve(claims: Claims, requests: object, questions: IO[bytes], answers: IO[bytes]) -> None:
    """Answer one child. Its end, for any reason, is the end for all."""

    def send(data: bytes) -> None:
        answers.write(data)
        answers.flush()

    seen = 0
    try:
        send(pickle.dumps(requests))
        for line in questions:
            match line.decode(errors="replace").split():
                case ["claim", kernel]:
                    send(f"{claims.claim(kernel)}\n".encode())
                case ["done", kernel]:
                    claims.finish(kernel)
                    send(b"ok\n")
                case ["wait"]:
                    seen = claims.wait_for_more_than(seen)
                    send(b"ok\n")
                case ["finished"]:
                    break
    except (OSError, ValueError):  # the pipe is broken, or closed
        pass
    finally:
        claims.end()
