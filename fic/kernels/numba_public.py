"""Kernels on any other series of numba, through its public API alone."""

import contextlib
import functools
import inspect
import pickle
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.extending import register_jitable, typeof_impl

from fic.kernels.cache import KernelCache
from fic.kernels.signatures import Signature
from fic.kernels.watching import watched

_njit = functools.partial(numba.njit, nogil=True, error_model="numpy")
compiler_lock = threading.RLock()


def register_helper(function: Callable[..., Any], *, inlined: bool) -> None:
    """Teach numba to call a function."""
    register_jitable(error_model="numpy", forceinline=inlined)(function)


class Kernel:
    """A dispatcher for each signature, whose cache is a temporary copy of a `KernelCache` file.

    numba's cache can be neither replaced nor trusted with files that others write or damage.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self.py_func, self.for_other_kernels = function, _njit(function)
        self.overloads: dict[Signature, Any] = {}
        self._parameters, self._files = inspect.signature(function), KernelCache(function)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        arguments = self._parameters.bind(*arguments, **named).args
        signature = tuple(map(numba.typeof, arguments))
        return (self.overloads.get(signature) or self.compile(signature))(*arguments)

    def compile(self, signature: Signature) -> Any:
        """Load or compile the function for one signature, and return it."""
        with compiler_lock:
            if signature in self.overloads:  # another thread was first
                return self.overloads[signature]
            content = self._files.load(signature)
            with contextlib.nullcontext() if content else watched():
                try:
                    with tempfile.TemporaryDirectory(prefix="fic-") as folder:
                        dispatcher = self._through(Path(folder), content, signature)
                except OSError:  # no room for temporary files costs time, and nothing else
                    dispatcher = _njit(signature)(self.py_func)
            return self.overloads.setdefault(signature, dispatcher)

    def _through(self, folder: Path, content: bytes | None, signature: Signature) -> Any:
        for name, data in pickle.loads(content) if content else []:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        with contextlib.ExitStack() as stack:  # numba reads these when it makes a dispatcher
            for name, value in ("CACHE_DIR", str(folder)), ("CACHE_LOCATOR_CLASSES", ""):
                stack.callback(setattr, numba.config, name, getattr(numba.config, name, ""))
                setattr(numba.config, name, value)
            dispatcher = _njit(cache=True)(self.py_func)
        dispatcher.compile(signature)
        dispatcher.disable_compile()
        if dispatcher.stats.cache_misses:
            files = filter(Path.is_file, folder.rglob("*"))
            packed = [(str(path.relative_to(folder)), path.read_bytes()) for path in files]
            self._files.save(signature, pickle.dumps(packed))
        return dispatcher


new_kernel = Kernel
typeof_impl.register(Kernel, lambda kernel, _: numba.typeof(kernel.for_other_kernels))
