"""How fic compiles its kernels.

Kernels release the GIL and run on Python threads: numba's own `parallel=True` aborts the process
when two threads call in, or after a fork. They never allocate.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np

from fic.errors import FicError

#: The series of numba on which the tests have passed with `numba_internals`.
KNOWN_SERIES = ("0.62", "0.63", "0.64", "0.65", "0.66", "0.67", "0.68")

if ".".join(numba.__version__.split(".")[:2]) in KNOWN_SERIES:
    from fic.kernels.numba_internals import new_kernel, register_helper
else:
    from fic.kernels.numba_public import new_kernel, register_helper

Function = TypeVar("Function", bound=Callable[..., Any])

#: `int` for kernels, where the built-in one would leave a byte a byte.
integer: Callable[[Any], int] = np.int64  # type: ignore[assignment]


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and cache it on disk where that is possible."""
    compiled: Any = require_jit if numba.config.DISABLE_JIT else new_kernel(function)
    return compiled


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
