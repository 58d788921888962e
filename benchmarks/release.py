"""Run a checkout of fic 2.0 in a process of its own, to hold this one against."""

import os
import pickle
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any, NamedTuple

from fic.picture import Pixels

NAME = "fic 2.0"
#: Answers each pickled request with the file, and the seconds that it took to make.
_SERVER = """
import pickle, sys, time
import fic
while sys.stdin.buffer.peek():
    pixels, options = pickle.load(sys.stdin.buffer)
    start = time.perf_counter()
    data = fic.encode(pixels, **options)
    pickle.dump((data, time.perf_counter() - start), sys.stdout.buffer)
    sys.stdout.buffer.flush()
"""


class Encoded(NamedTuple):
    data: bytes
    seconds: float


def is_checkout(folder: Path) -> bool:
    source = folder / "fic" / "__init__.py"
    return source.is_file() and b'__version__ = "2.0.' in source.read_bytes()


class Release:
    """Each thread that calls `encode` gets a process, which ends with this one."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._own = folder, threading.local()

    def encode(self, pixels: Pixels, **options: Any) -> Encoded:
        """Call the release's `fic.encode`."""
        if not hasattr(self._own, "server"):
            self._own.server = subprocess.Popen(
                [sys.executable, "-P", "-c", _SERVER],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": str(self.folder.resolve())},
            )
        pickle.dump((pixels, options), self._own.server.stdin)
        self._own.server.stdin.flush()
        return Encoded(*pickle.load(self._own.server.stdout))
