"""Compiled kernels on disk: one file for each kernel and signature, and no index.

A file's name holds a hash of all that its code depends on, and its content starts with a checksum
of the name and the code. So a stale file is never looked for, and one that is damaged, or half
written, or written by two processes at once, is a miss.
"""

import contextlib
import functools
import hashlib
import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import llvmlite.binding
import numba

from fic.kernels.fingerprint import PACKAGE, fingerprint
from fic.kernels.signatures import Signature

#: Each is called when a file is missing, and may supply it.
on_miss: list[Callable[[], None]] = []

_CHECKSUM_BYTES = hashlib.sha256().digest_size
#: Those of numba's settings that change the code.
_SETTINGS = (
    *("BOUNDSCHECK", "CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "DEBUGINFO_DEFAULT"),
    *("OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "USING_SVML"),
)


class KernelCache:
    """The files of one kernel."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._kernel = f"{function.__module__}.{function.__name__}"
        self._source = fingerprint(function.__module__)
        # Only fic's own source is hashed, and a closure's values are in no source.
        self._cachable = function.__module__.startswith("fic.") and not function.__closure__

    def holds(self, signature: Signature) -> bool:
        """Whether a signature's code is there and whole."""
        return _read(self._file_name(signature)) is not None

    def load(self, signature: Signature) -> bytes | None:
        """Return a signature's code, if it is there or `on_miss` supplies it."""
        if not self._cachable:
            return None
        if content := _read(name := self._file_name(signature)):
            return content
        for supply in on_miss:
            supply()
        return _read(name)

    def save(self, signature: Signature, content: bytes) -> None:
        """Store a signature's code, and delete what was compiled from other source."""
        if not self._cachable or (folder := writable_folder()) is None or self.holds(signature):
            return
        path = folder / self._file_name(signature)
        with contextlib.suppress(OSError):  # a full disk costs time, and nothing else
            path.unlink(missing_ok=True)
            path.write_bytes(_checksum(path.name, content) + content)
            for other in folder.glob(f"{self._kernel}-*.nbc"):
                if f"-{self._source}-" not in other.name:
                    other.unlink()

    def _file_name(self, signature: Signature) -> str:
        variant = _short_hash(repr((_toolchain(), describe_types(signature))))
        return f"{self._kernel}-{self._source}-{variant}.nbc"


@functools.cache
def describe_types(signature: Signature) -> str:
    """Spell out argument types. numba's own names leave out a named tuple's module and fields."""
    return ", ".join(
        f"{each.instance_class}{each.fields}({describe_types(tuple(each))})"
        if isinstance(each, numba.types.BaseNamedTuple)
        else str(each)
        for each in signature
    )


def writable_folder() -> Path | None:
    """Return the folder that files are saved in, if there is any."""
    return next(filter(_is_writable, _folders()), None)


def _folders() -> Iterator[Path]:
    if not PACKAGE.is_dir():  # source in a zip file is not hashed
        return
    install = f"fic_{_short_hash(str(PACKAGE))}"
    if numba.config.CACHE_DIR:
        yield Path(numba.config.CACHE_DIR, install).absolute()
    yield PACKAGE / "__pycache__"
    import platformdirs

    yield platformdirs.user_cache_path("numba", appauthor=False) / install


@functools.cache
def _is_writable(folder: Path) -> bool:
    """Try it, since on Windows `os.access` says that any folder is."""
    probe = folder / f"probe-{os.urandom(8).hex()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True


def _read(name: str) -> bytes | None:
    """Look in each folder up to the writable one: another user may have filled those before it."""
    for folder in _folders():
        with contextlib.suppress(OSError):
            data = (folder / name).read_bytes()
            if data[:_CHECKSUM_BYTES] == _checksum(name, content := data[_CHECKSUM_BYTES:]):
                return content
        if _is_writable(folder):
            break
    return None


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def _short_hash(text: str) -> str:
    return hashlib.sha256(os.fsencode(text)).hexdigest()[:16]


@functools.cache
def _toolchain() -> tuple[object, ...]:
    """Return all that code depends on, but for its source and its signature."""
    llvm, config = llvmlite.binding, numba.config
    processor = [llvm.get_process_triple(), config.CPU_NAME or llvm.get_host_cpu_name()]
    if config.CPU_FEATURES is None:
        with contextlib.suppress(RuntimeError):  # LLVM cannot tell on every system
            processor.append(llvm.get_host_cpu_features().flatten())
    versions = numba.__version__, llvmlite.__version__, sys.implementation.cache_tag
    settings = [getattr(config, name, None) for name in _SETTINGS]
    return *versions, getattr(sys, "abiflags", ""), *processor, *settings
