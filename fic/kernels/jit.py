"""How fic compiles its kernels.

Kernels release the GIL and run on Python threads: numba's own `parallel=True` aborts the process
when two threads call in, or after a fork. They never allocate.

A kernel's whole declaration stands at the kernel:

    @kernel("encode classic", "encode adaptive")
    def settle(plane: Plane, blocks: Blocks, costs: Array1D[np.float32], start: int) -> None:

Its annotations are its signature (`fic.kernels.signatures` says how to write them), and callers
pass exactly those types. The strings are the jobs that need it. A first run compiles the kernels
of a job side by side, and `fic.jobs` says which jobs an encode or a decode consists of. Any other
work may make up a name. A call with other types still runs, but is compiled late, and fails a test.
"""

import functools
import importlib
import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import numba
import numpy as np

from fic.errors import FicError
from fic.kernels.cache import KernelCache
from fic.kernels.signatures import Signature, signature_of

#: The series of numba on which the tests have passed with `numba_internals`.
KNOWN_SERIES = ("0.62", "0.63", "0.64", "0.65", "0.66", "0.67", "0.68")

if ".".join(numba.__version__.split(".")[:2]) in KNOWN_SERIES:
    from fic.kernels.numba_internals import compiler_lock, new_kernel, register_helper
else:
    from fic.kernels.numba_public import compiler_lock, new_kernel, register_helper

if hasattr(os, "register_at_fork"):
    # A child forked while another thread compiles would inherit a lock that nobody releases.
    _take, _release = compiler_lock.acquire, compiler_lock.release
    os.register_at_fork(before=_take, after_in_parent=_release, after_in_child=_release)

Function = TypeVar("Function", bound=Callable[..., Any])

#: `int` for kernels, where the built-in one would leave a byte a byte.
integer: Callable[[Any], int] = np.int64  # type: ignore[assignment]


@dataclass(eq=False)
class Declaration:
    """A kernel with one signature, and the jobs that call it so."""

    kernel: Any
    jobs: tuple[str, ...]
    with_none: bool = False

    @functools.cached_property
    def signature(self) -> Signature:
        return signature_of(self.kernel.py_func, with_none=self.with_none)

    @property
    def name(self) -> str:
        """What another process can find it by."""
        return f"{self.kernel.py_func.__module__}:{self.kernel.py_func.__name__}:{self.with_none}"

    @staticmethod
    def named(name: str) -> "Declaration":
        importlib.import_module(name.partition(":")[0])
        return next(each for each in declarations if each.name == name)

    def is_cached(self) -> bool:
        return KernelCache(self.kernel.py_func).holds(self.signature)


#: Those of the modules that have been imported.
declarations: list[Declaration] = []


def kernel(*jobs: str, with_none: str = "") -> Callable[[Function], Function]:
    """Declare a function that Python calls, and the jobs that need it.

    `with_none` is the job that passes None for the optional arguments, which is a second signature.
    A bare `@kernel`, as in tests, declares nothing and is compiled for whatever it is called with.
    """

    def declare(function: Any) -> Any:
        if numba.config.DISABLE_JIT:
            return require_jit
        compiled = new_kernel(function)
        if function not in jobs:
            declarations.append(Declaration(compiled, jobs))
        if with_none:
            declarations.append(Declaration(compiled, (with_none,), with_none=True))
        return compiled

    return declare(*jobs) if any(map(callable, jobs)) else declare


def helper(function: Function) -> Function:
    """Let kernels call a function. Called from Python, it stays plain Python."""
    register_helper(function, inlined=False)
    return function


def inline(function: Function) -> Function:
    """Like `helper`, for a small function in a hot loop, whose body goes into its callers."""
    register_helper(function, inlined=True)
    return function


def macro(function: Function) -> Function:
    """Like `inline`, but compiled anew at every call, and so free to return anything.

    A helper cannot return a tuple that holds records, or an array from within a tuple.
    """
    pasted: Any = numba.njit(inline="always")(function)
    return pasted


def require_jit(*_: object) -> None:
    """Refuse to go on if numba is turned off, since the vector type has no plain Python form."""
    if numba.config.DISABLE_JIT:
        raise FicError("NUMBA_DISABLE_JIT is set, and fic cannot run without compiling: unset it")
