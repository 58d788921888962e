"""A vector of sixteen int16 lanes, for inner products of bytes.

It is one register of AVX2, where one instruction makes 32 of those products. It takes `+`, `-`,
`abs` and `max`, and sums wrap around. Nothing here can be called from plain Python.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, type_callable

from fic.kernels.vectors import LANES, WHOLE, VectorType, address_of, fetch, holds, repeat

Shorts: TypeAlias = Any

_shorts = VectorType("Shorts", ir.IntType(16), LANES)
_SHORTS = _shorts.llvm_type


def _define(operation: Any, emit: Callable[..., Any], typer: Callable[..., Any]) -> None:
    type_callable(operation)(lambda _: typer)
    operands = [_shorts] * typer.__code__.co_argcount
    lower_builtin(operation, *operands)(lambda _, builder, __, values: emit(builder, *values))


def _of_two(a: Any, b: Any) -> Any:
    return _shorts if a == b == _shorts else None


def _larger(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.icmp_signed(">", a, b), a, b)


def _size(builder: Any, a: Any) -> Any:
    return _larger(builder, a, builder.sub(_SHORTS(None), a))


_define(operator.add, lambda builder, a, b: builder.add(a, b), _of_two)
_define(operator.sub, lambda builder, a, b: builder.sub(a, b), _of_two)
_define(max, _larger, _of_two)
_define(abs, _size, lambda a: _shorts if a == _shorts else None)


@intrinsic
def load_shorts(_: Any, array: Any, row: Any, column: Any) -> Any:
    """Return `array[row, column : column + 16]` of an int16 array."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return fetch(builder, address_of(context, builder, signature, values, LANES), _SHORTS)

    if holds(array, types.int16):
        return _shorts(array, row, column), generate


@intrinsic
def pair_products(_: Any, pairs: Any, factors: Any) -> Any:
    """Return a·u + b·v in each lane, which must fit in it.

    A lane of `pairs` holds the signed bytes a and b. The uint32 `factors` holds the unsigned
    bytes u, v, u, v: such a word fills a vector faster than a half word does.
    """

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        words = ir.VectorType(ir.IntType(32), LANES // 2)
        first = builder.insert_element(words(None), values[1], words.element(0))
        pairs = values[0]
        factors = builder.bitcast(builder.shuffle_vector(first, first, words(None)), _SHORTS)
        if "+avx2" in context.codegen().magic_tuple()[2].split(","):
            octets = ir.VectorType(ir.IntType(8), 2 * LANES)
            signature, name = ir.FunctionType(_SHORTS, [octets] * 2), "llvm.x86.avx2.pmadd.ub.sw"
            function = cgutils.get_or_insert_function(builder.module, signature, name)
            return builder.call(function, [builder.bitcast(v, octets) for v in (factors, pairs)])
        eight = repeat(builder, _SHORTS.element(8))
        a, b = builder.ashr(builder.shl(pairs, eight), eight), builder.ashr(pairs, eight)
        u, v = builder.lshr(builder.shl(factors, eight), eight), builder.lshr(factors, eight)
        return builder.add(builder.mul(a, u), builder.mul(b, v))

    return _shorts(_shorts, types.uint32), generate


@intrinsic
def as_lanes(_: Any, a: Any) -> Any:
    """Convert to float32 lanes."""
    return WHOLE(_shorts), lambda _, builder, __, values: builder.sitofp(values[0], WHOLE.llvm_type)
