"""How fic compiles its kernels.

Kernels release the GIL and run on Python threads: numba's own `parallel=True` aborts the process
when two threads call in, or after a fork. They never allocate, so they are built without numba's
reference counting, which would otherwise cost an atomic operation for every array in every call.
"""

import contextlib
import functools
import gc
import hashlib
import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from llvmlite.binding import Linkage
from numba import types
from numba.core import caching, codegen, compiler, compiler_lock, event, registry
from numba.core.typing import templates
from numba.extending import lower_builtin

Function = TypeVar("Function", bound=Callable[..., Any])

#: `int` for kernels, where the built-in one would leave a byte a byte.
integer: Callable[[Any], int] = np.int64  # type: ignore[assignment]

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^from (fic[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and cache it on disk where that is possible."""
    dispatcher = numba.njit(
        nogil=True,
        _nrt=False,
        error_model="numpy",
        no_cfunc_wrapper=True,
        pipeline_class=_KernelCompiler,
    )(function)
    with contextlib.suppress(RuntimeError):  # no folder is writable: compile in every process
        dispatcher._cache = _Cache(function)
    return dispatcher


def helper(function: Function) -> Function:
    """Let kernels call a function. Called from Python, it stays plain Python."""
    _register(function, inlined=False)
    return function


def inline(function: Function) -> Function:
    """Like `helper`, for a small function in a hot loop, whose body goes into its callers."""
    _register(function, inlined=True)
    return function


@contextlib.contextmanager
def announce_compiling(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce` once if a kernel has to be compiled, and not if the cache has them all."""
    with event.install_listener("numba:compile", _FirstCompile(announce)):
        yield


class _Library(codegen.JITCodeLibrary):
    """A kernel's code, in which its helpers are private, like C's static functions.

    LLVM may then drop the arguments that they do not use, which of a named tuple is most.
    """

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr:
                function.linkage = Linkage.internal
        super()._optimize_final_module()


class _KernelCompiler(compiler.Compiler):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.state.library = _Library(self.state.targetctx.codegen(), "fic")
        self.state.library.enable_object_caching()

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        """Compile with the garbage collector paused, as it would take a tenth of the time."""
        collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            if collecting:
                gc.enable()


class _LinkOnly(codegen.JITCodeLibrary):
    """A helper's code, which is optimised and assembled only as part of a kernel.

    numba would otherwise do both for each function, along with all that it calls, at every level
    of the call tree. That doubles the time of the first run.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _register(function: Callable[..., Any], inlined: bool) -> None:
    """Teach numba to call a function, compiled once for each set of argument types."""

    @functools.cache
    def compiled(arguments: tuple[Any, ...]) -> Any:
        flags = compiler.Flags()
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model, flags.forceinline = False, "numpy", inlined
        target = registry.cpu_target
        library = _LinkOnly(target.target_context.codegen(), function.__name__)
        contexts = target.typing_context, target.target_context
        return compiler.compile_extra(
            *contexts, function, arguments, None, flags, {}, library=library
        )

    class Typing(templates.AbstractTemplate):
        key = staticmethod(function)

        def generic(self, arguments: tuple[Any, ...], _: Any) -> Any:
            return compiled(tuple(map(types.unliteral, arguments))).signature

    templates.infer_global(function, types.Function(Typing))

    @lower_builtin(function, types.VarArg(types.Any))
    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = compiled(signature.args)
        context.add_linking_libs([result.library])
        return context.call_internal(builder, result.fndesc, signature, values)


class _FirstCompile(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self._announce = functools.cache(announce)

    def on_start(self, _: event.Event) -> None:
        self._announce()

    def on_end(self, _: event.Event) -> None:
        pass


class _Cache(caching.FunctionCache):
    """numba's cache, which here also goes stale when a module that the kernel imports changes."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        # numba compares the version before it unpickles anything that names our types.
        stamp = _fingerprint(function.__module__)
        self._cache_file._version = (numba.__version__, numba.config.BOUNDSCHECK, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        with contextlib.suppress(OSError):
            return super().load_overload(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(OSError):  # a full disk costs time, and nothing else
            super().save_overload(signature, compiled)


@functools.cache
def _fingerprint(module: str) -> bytes:
    """Hash the source of a module and of the fic modules that it imports from, and so on."""
    path = _ROOT.joinpath(*module.split(".")).with_suffix(".py")
    if not path.is_file():
        return b""
    source = path.read_bytes()
    digest = hashlib.sha256(source)
    for parent, names in _IMPORT.findall(source):
        digest.update(_fingerprint(parent.decode()))
        if _ROOT.joinpath(*parent.decode().split(".")).is_dir():
            for name in re.findall(r"\w+", names.decode()):
                digest.update(_fingerprint(f"{parent.decode()}.{name}"))
    return digest.digest()


if hasattr(os, "register_at_fork"):
    # A child forked while another thread compiles would inherit a lock that nobody releases.
    _lock = compiler_lock.global_compiler_lock._lock
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )
