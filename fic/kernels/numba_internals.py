"""Kernels on the series of numba whose internals are known.

Against numba's public API, this halves the time to compile and to load. It also does without
reference counting, which would cost an atomic operation for every array in every call.
"""

import contextlib
import functools
import gc
import os
import pickle
from collections.abc import Callable
from typing import Any

import numba
from llvmlite.binding import Linkage
from numba import types
from numba.core import caching, codegen, compiler, compiler_lock, registry, serialize
from numba.core.typing import templates
from numba.extending import lower_builtin

from fic.kernels.cache import KernelCache


def new_kernel(function: Callable[..., Any]) -> Any:
    """Return numba's dispatcher for a function, with fic's compiler and cache."""
    dispatcher = numba.njit(
        nogil=True,
        _nrt=False,
        error_model="numpy",
        no_cfunc_wrapper=True,
        pipeline_class=_KernelCompiler,
    )(function)
    dispatcher._cache = _Cache(function)
    return dispatcher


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


def register_helper(function: Callable[..., Any], inlined: bool) -> None:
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


class _Cache(caching.NullCache):
    """Puts a `KernelCache` where a dispatcher expects numba's own."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._files = KernelCache(function)

    def load_overload(self, signature: Any, context: Any) -> Any:
        # numba would first refresh the context, which imports SciPy. Only compiling needs that.
        content = self._files.load(signature)
        with contextlib.suppress(Exception):
            return content and compiler.CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:  # addresses hold in this process alone
            self._files.save(signature, serialize.dumps(compiled._reduce()))


if hasattr(os, "register_at_fork"):
    # A child forked while another thread compiles would inherit a lock that nobody releases.
    _lock = compiler_lock.global_compiler_lock._lock
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )
