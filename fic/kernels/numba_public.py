"""Kernels on any other series of numba, through its public API alone."""

import contextlib
import inspect
import os
import pickle
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.extending import register_jitable, typeof_impl

from fic.kernels.cache import KernelCache

_OPTIONS = {"nogil": True, "error_model": "numpy"}
_compiling = threading.RLock()


def new_kernel(function: Callable[..., Any]) -> Any:
    """Return what compiles a function when it is called, and then calls it."""
    return _Kernel(function)


def register_helper(function: Callable[..., Any], inlined: bool) -> None:
    """Teach numba to call a function."""
    register_jitable(error_model="numpy", forceinline=inlined)(function)


class _Kernel:
    """A dispatcher for each signature, whose cache is a temporary copy of a `KernelCache` file.

    numba's cache can be neither replaced nor trusted with files that others write or damage.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self.py_func = function
        self.for_other_kernels = numba.njit(**_OPTIONS)(function)
        self._parameters = inspect.signature(function)
        self._files = KernelCache(function)
        self._dispatchers: dict[tuple[Any, ...], Any] = {}

    @property
    def signatures(self) -> list[tuple[Any, ...]]:
        return list(self._dispatchers)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        call = self._parameters.bind(*arguments, **named)
        call.apply_defaults()
        return self.compile(tuple(map(numba.typeof, call.args)))(*call.args)

    def compile(self, signature: tuple[Any, ...]) -> Any:
        """Load or compile the function for one signature, and return it."""
        if signature not in self._dispatchers:
            with _compiling:
                if signature not in self._dispatchers:
                    self._dispatchers[signature] = self._new_dispatcher(signature)
        return self._dispatchers[signature]

    def _new_dispatcher(self, signature: tuple[Any, ...]) -> Any:
        content = self._files.load(signature)
        try:
            with tempfile.TemporaryDirectory(prefix="fic-") as name:
                folder = Path(name)
                if content:
                    _unpack(content, folder)
                dispatcher = _caching_in(folder, self.py_func)
                dispatcher.compile(signature)
                if dispatcher.stats.cache_misses:
                    self._files.save(signature, _pack(folder))
        except OSError:  # no room for temporary files costs time, and nothing else
            dispatcher = numba.njit(signature, **_OPTIONS)(self.py_func)
        dispatcher.disable_compile()
        return dispatcher


@typeof_impl.register(_Kernel)
def _type_of_kernel(kernel: _Kernel, _: Any) -> Any:
    return numba.typeof(kernel.for_other_kernels)


def _caching_in(folder: Path, function: Callable[..., Any]) -> Any:
    """Return a dispatcher whose cache is in a folder. numba reads these settings only now."""
    with contextlib.ExitStack() as stack:
        for name, value in ("CACHE_DIR", str(folder)), ("CACHE_LOCATOR_CLASSES", ""):
            stack.callback(setattr, numba.config, name, getattr(numba.config, name, ""))
            setattr(numba.config, name, value)
        return numba.njit(cache=True, **_OPTIONS)(function)


def _pack(folder: Path) -> bytes:
    files = filter(Path.is_file, folder.rglob("*"))
    return pickle.dumps({str(path.relative_to(folder)): path.read_bytes() for path in files})


def _unpack(content: bytes, folder: Path) -> None:
    for name, data in pickle.loads(content).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


if hasattr(os, "register_at_fork"):
    # A child forked while another thread compiles would inherit a lock that nobody releases.
    os.register_at_fork(
        before=_compiling.acquire,
        after_in_parent=_compiling.release,
        after_in_child=_compiling.release,
    )
