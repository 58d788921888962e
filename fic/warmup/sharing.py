"""Running the same jobs as other processes, and compiling only the kernels that none of them has.

A kernel's signature is known only when it is called, which needs the results of the kernels
before it. So at a kernel that is not compiled yet, a job goes on as a dry run, in which no kernel
runs and each returns 0. That finds further kernels, until the job ends or trips over the missing
results. The largest that nobody has claimed is compiled, and the jobs are run again.
"""

import contextlib
import hashlib
import inspect
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numba
from numba.extending import typeof_impl

from fic.kernels.cache import KernelCache, describe_types, kernel_name

#: A dry run ends after so many calls, as a loop that waits for a result never would.
MOST_DRY_CALLS = 200


class _Wanted(NamedTuple):
    kernel: Any
    signature: tuple[Any, ...]

    @property
    def name(self) -> str:
        digest = hashlib.sha256(describe_types(self.signature).encode()).hexdigest()
        return f"{kernel_name(self.kernel.py_func)}-{digest}"


class Sharing:
    """One process's part. `ask` puts the questions of `fic.kernels.children`."""

    def __init__(self, ask: Callable[[str], str]) -> None:
        self._ask = ask
        self._ready: set[_Wanted] = set()
        self._missing: set[_Wanted] = set()
        self._dry_calls = 0

    def wrap(self, kernel: Any) -> Any:
        """Return a kernel whose calls go through `call`."""
        return _SharedKernel(kernel, self)

    def run(self, jobs: Sequence[Callable[[], object]]) -> None:
        """Return once every job has run for real."""
        while jobs := [job for job in jobs if self._runs_dry(job)]:
            by_size = sorted(self._missing, key=lambda each: -code_size(each.kernel.py_func))
            self._missing.clear()
            if not any(map(self._obtain, by_size)):
                self._ask("wait")

    def call(self, kernel: Any, arguments: tuple[Any, ...]) -> Any:
        """Run a kernel, unless it has yet to be compiled or the run is dry already."""
        wanted = _Wanted(kernel, tuple(map(numba.typeof, arguments)))
        if wanted not in self._ready and wanted not in self._missing:
            is_cached = KernelCache(kernel.py_func).load(wanted.signature)
            (self._ready if is_cached else self._missing).add(wanted)
        if wanted in self._ready and not self._dry_calls:
            return kernel(*arguments)
        self._dry_calls += 1
        if self._dry_calls > MOST_DRY_CALLS:
            raise TimeoutError
        return 0

    def _runs_dry(self, job: Callable[[], object]) -> bool:
        self._dry_calls = 0
        with contextlib.suppress(Exception):  # a real fault comes up again in the parent
            job()
        return self._dry_calls > 0

    def _obtain(self, wanted: _Wanted) -> bool:
        """Compile a kernel, unless another process has. Return False if one is still at it."""
        answer = self._ask(f"claim {wanted.name}")
        if answer == "taken":
            return False
        if answer == "yours":
            with contextlib.suppress(numba.TypingError):  # a dry run can make up a signature
                wanted.kernel.compile(wanted.signature)
            self._ask(f"done {wanted.name}")
        self._ready.add(wanted)
        return True


def code_size(function: Callable[..., Any]) -> int:
    """Count the bytecode of a function and all that it calls, which foretells its compile time."""
    found, waiting = {function}, [function]
    while waiting:
        caller = waiting.pop()
        for name in caller.__code__.co_names:
            value = caller.__globals__.get(name)
            callee = value.kernel.py_func if isinstance(value, _SharedKernel) else value
            if inspect.isfunction(callee) and callee not in found:
                found.add(callee)
                waiting.append(callee)
    return sum(len(each.__code__.co_code) for each in found)


class _SharedKernel:
    def __init__(self, kernel: Any, sharing: Sharing) -> None:
        self.kernel, self._sharing = kernel, sharing

    def __call__(self, *arguments: Any) -> Any:
        return self._sharing.call(self.kernel, arguments)


@typeof_impl.register(_SharedKernel)
def _type_of_shared_kernel(shared: _SharedKernel, _: Any) -> Any:
    """Let one kernel call another."""
    return numba.typeof(shared.kernel)
