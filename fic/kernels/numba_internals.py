"""Kernels on the series of numba whose internals are known.

Against numba's public API, this more than halves the time to compile and to load. It also does
without reference counting, which would cost an atomic operation for every array in every call.
"""

import functools
import gc
import graphlib
import pickle
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import binding as llvm
from numba import types
from numba.core import caching, codegen, compiler, funcdesc, registry, serialize
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typed_passes import NopythonRewrites
from numba.core.typing import templates
from numba.core.untyped_passes import InlineClosureLikes
from numba.extending import lower_builtin

from fic.kernels.cache import KernelCache
from fic.kernels.watching import watched

compiler_lock = global_compiler_lock._lock
_resolved: dict[tuple[Any, ...], Any] = {}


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


class _HelperCode(codegen.JITCodeLibrary):
    """A helper's LLVM code, which is linked, optimised and assembled only as part of a kernel.

    numba would do all that for each function, with all that it calls, at every level of calls.
    """

    def _optimize_functions(self, module: Any) -> None:
        """Only tidy up, which makes the code several times smaller and cheap to link."""
        module.data_layout = self._codegen._data_layout
        builder = self._codegen._pass_builder()
        for function in module.functions:
            if not function.is_declaration:
                passes = llvm.create_new_function_pass_manager()
                passes.add_sroa_pass()
                passes.add_instruction_combine_pass()
                passes.add_simplify_cfg_pass()
                passes.run(function, builder)

    def finalize(self) -> None:
        self._finalized = True


class _KernelCode(codegen.JITCodeLibrary):
    """A kernel's LLVM code, in which its helpers are private, like C's static functions.

    LLVM may then drop the arguments that they do not use, which of a named tuple is most.
    """

    def finalize(self) -> None:
        """Link callers before their callees, since LLVM leaves out what nothing calls yet."""
        callees: dict[Any, list[Any]] = {}
        reached: list[Any] = [self]
        for library in reached:
            if library not in callees:
                callees[library] = library._linking_libraries
                reached += callees[library]
        *others, _ = graphlib.TopologicalSorter(callees).static_order()
        self._linking_libraries = others[::-1]
        super().finalize()

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == llvm.Linkage.linkonce_odr:
                function.linkage = llvm.Linkage.internal
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _Compiler(compiler.Compiler):
    """numba's, without its passes for array expressions and comprehensions, which allocate."""

    def define_pipelines(self) -> list[Any]:
        (pipeline,) = super().define_pipelines()
        unused = NopythonRewrites, InlineClosureLikes
        pipeline.passes = [each for each in pipeline.passes if each[0] not in unused]
        pipeline.finalize()
        return [pipeline]


class _KernelCompiler(_Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _KernelCode(self.state.targetctx.codegen(), "fic")
        self.state.library.enable_object_caching()
        typing, collecting = self.state.typingctx, gc.isenabled()
        typing.resolve_function_type = functools.partial(_resolve_once, typing)
        gc.disable()  # it would take a tenth of the time
        try:
            with watched():
                return super().compile_extra(function)
        finally:
            vars(typing).pop("resolve_function_type", None)
            if collecting:
                gc.enable()


def _resolve_once(typing: Any, function: Any, arguments: Any, named: Any) -> Any:
    """Remember the type of a call. numba tries all its templates again for every `a + b`."""
    resolve = functools.partial(type(typing).resolve_function_type, typing, function, arguments)
    if named or not isinstance(function, types.Function):
        return resolve(named)
    if (key := (function, *arguments)) not in _resolved:
        _resolved[key] = resolve(named)
    return _resolved[key]


def register_helper(function: Callable[..., Any], *, inlined: bool) -> None:
    """Teach numba to call a function, compiled once for each set of argument types."""

    @functools.cache
    def compiled(arguments: tuple[Any, ...]) -> Any:
        flags = compiler.Flags()
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model, flags.forceinline = False, "numpy", inlined
        target = registry.cpu_target
        library = _HelperCode(target.target_context.codegen(), function.__name__)
        context = target.target_context.subtarget(mangler=_short_name)
        return compiler.compile_extra(
            target.typing_context, context, function, arguments, None, flags, {}, library, _Compiler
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


def _short_name(name: str, _: Any, **parts: Any) -> str:
    """Leave a helper's argument types, often kilobytes, out of its symbol. It has a unique id."""
    return funcdesc.default_mangler(name, (), **parts)


class _Cache(caching.NullCache):
    """Puts a `KernelCache` where a dispatcher expects numba's own."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._files = KernelCache(function)

    def load_overload(self, signature: Any, context: Any) -> Any:
        # numba would first refresh the context, which imports SciPy. Only compiling needs that.
        content = self._files.load(signature)
        return content and compiler.CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:  # addresses hold in this process alone
            self._files.save(signature, serialize.dumps(compiled._reduce()))
