"""A vector of sixteen float32 lanes, for kernels.

Whether LLVM vectorises a plain loop depends on its version and on the processor. This type says
it outright. It is one AVX-512 register, two of AVX2 or four of NEON, and takes `+ - * /`, `abs`,
`min` and `max`, with another vector or a number. Nothing here can be called from plain Python.

Work that holds many vectors at once would not fit in AVX2's sixteen registers. `load_half` gives
it eight lanes, which take `+ - * /`, `min`, `max`, `store`, `permutation` and both comparisons.
"""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, type_callable
from numpy.typing import DTypeLike, NDArray

from fic.kernels.vectors import (
    HALF,
    WHOLE,
    address_of,
    fetch,
    holds,
    kind_of,
    lanewise,
    put,
    repeat,
    widen,
)
from fic.kernels.vectors import LANES as LANES

Lanes: TypeAlias = Any

_FLOATS = WHOLE.llvm_type
_INTEGERS = ir.VectorType(ir.IntType(32), LANES)
_FUSE = ("contract",)  # a product and a sum may become one multiply-add
#: What rounding to int16 adds. Many samples are exactly halfway, and must go the same way in any
#: precision: a predicted block hands its rounding on to the next, and the differences would add up.
_ROUNDING = 0.5 + 1 / 300


def aligned_zeros(shape: tuple[int, ...], dtype: DTypeLike = np.float32) -> NDArray[Any]:
    """Allocate an array that starts on a vector's boundary, where loads are twice as fast."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 4 * LANES, np.uint8)
    start = -memory.ctypes.data % (4 * LANES)
    return memory[start : start + size].view(dtype).reshape(shape)


def _call(builder: Any, name: str, result: Any, *values: Any, flags: tuple[str, ...] = ()) -> Any:
    signature = ir.FunctionType(result, [value.type for value in values])
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{LANES}f32")
    return builder.call(function, values, fastmath=flags)


def _define(emit: Callable[..., Any], *operations: Any) -> None:
    """Give vectors a Python operator of two operands."""

    def result_type(a: Any, b: Any) -> Any:
        return kind_of((a, b)) if (WHOLE in (a, b)) != (HALF in (a, b)) else None

    for operation in operations:
        type_callable(operation)(lambda _: result_type)
        for kind in WHOLE, HALF:
            for operands in (kind, kind), (kind, types.Number), (types.Number, kind):
                lower_builtin(operation, *operands)(lanewise(emit))


_define(lambda code, a, b: code.fadd(a, b, flags=_FUSE), operator.add, operator.iadd)
_define(lambda code, a, b: code.fsub(a, b, flags=_FUSE), operator.sub, operator.isub)
_define(lambda code, a, b: code.fmul(a, b, flags=_FUSE), operator.mul, operator.imul)
_define(lambda code, a, b: code.fdiv(a, b), operator.truediv)
_define(lambda code, a, b: code.select(code.fcmp_ordered("<", a, b), a, b), min)
_define(lambda code, a, b: code.select(code.fcmp_ordered(">", a, b), a, b), max)
type_callable(abs)(lambda _: lambda a: WHOLE if a == WHOLE else None)
lower_builtin(abs, WHOLE)(lanewise(lambda code, a: _call(code, "fabs", _FLOATS, a)))


@intrinsic
def load(_: Any, array: Any, row: Any, column: Any) -> Any:
    """Return `array[row, column : column + 16]` of a float32, int32 or int16 array."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = ir.VectorType(context.get_data_type(array.dtype), LANES)
        value = fetch(builder, address_of(context, builder, signature, values, LANES), vector)
        return value if vector == _FLOATS else builder.sitofp(value, _FLOATS)

    if holds(array, types.float32, types.int32, types.int16):
        return WHOLE(array, row, column), generate


@intrinsic
def load_half(_: Any, array: Any, row: Any, column: Any) -> Any:
    """Return `array[row, column : column + 8]` of a float32 array."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = address_of(context, builder, signature, values, LANES // 2)
        return fetch(builder, address, HALF.llvm_type)

    if holds(array, types.float32):
        return HALF(array, row, column), generate


def _narrow(builder: Any, vector: Any, dtype: Any) -> Any:
    """Convert a vector for an array: to int16, it is clamped and rounded, halves upwards."""
    if dtype == types.float32:
        return vector
    for order, limit in (">", -32767.0), ("<", 32767.0):
        limits = _FLOATS([limit] * LANES)
        vector = builder.select(builder.fcmp_ordered(order, vector, limits), vector, limits)
    whole = _call(builder, "floor", _FLOATS, builder.fadd(vector, _FLOATS([_ROUNDING] * LANES)))
    return builder.trunc(builder.fptosi(whole, _INTEGERS), ir.VectorType(ir.IntType(16), LANES))


@intrinsic
def store(_: Any, array: Any, row: Any, column: Any, value: Any) -> Any:
    """Set `array[row, column : column + 16]`, of float32 or int16, to a vector or a number."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _narrow(builder, widen(context, builder, values[3], value), array.dtype)
        put(builder, address_of(context, builder, signature, values, vector.type.count), vector)
        return context.get_dummy_value()

    if holds(array, types.float32, types.int16):
        return types.none(array, row, column, value), generate


def _first_lanes(builder: Any, count: Any) -> Any:
    """Return a mask of the lanes below a count."""
    numbers = ir.VectorType(count.type, LANES)
    return builder.icmp_signed("<", numbers(list(range(LANES))), repeat(builder, count))


def _masked(builder: Any, name: str, address: Any, mask: Any) -> Any:
    """Call one of LLVM's masked loads."""
    values = address, ir.IntType(32)(4), mask, _FLOATS(None)
    signature = ir.FunctionType(_FLOATS, [each.type for each in values])
    return builder.call(
        cgutils.get_or_insert_function(builder.module, signature, f"llvm.masked.{name}"), values
    )


@intrinsic
def load_run(_: Any, array: Any, first: Any, step: Any, count: Any) -> Any:
    """Return up to 16 of `array.flat[first::step][:count]`, and zeros in the other lanes."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(array)(context, builder, values[0])
        first, step, count = values[1:]
        if context.enable_boundscheck:
            count = builder.select(
                builder.icmp_signed("<", count, count.type(LANES)), count, count.type(LANES)
            )
            last = builder.add(first, builder.mul(step, builder.sub(count, count.type(1))))
            for index in (first, last):
                cgutils.do_boundscheck(context, builder, index, data.nitems)
        mask, address = _first_lanes(builder, count), builder.gep(data.data, [first])
        result = cgutils.alloca_once(builder, _FLOATS)
        backwards = _INTEGERS(list(range(LANES))[::-1])
        forward, backward, other, done = (builder.append_basic_block() for _ in range(4))
        switch = builder.switch(step, other)
        switch.add_case(1, forward)
        switch.add_case(-1, backward)

        builder.position_at_end(forward)
        builder.store(_masked(builder, "load.v16f32.p0", address, mask), result)
        builder.branch(done)

        builder.position_at_end(backward)
        start = builder.gep(address, [step.type(1 - LANES)])
        run = _masked(
            builder, "load.v16f32.p0", start, builder.shuffle_vector(mask, mask, backwards)
        )
        builder.store(builder.shuffle_vector(run, run, backwards), result)
        builder.branch(done)

        builder.position_at_end(other)
        numbers = ir.VectorType(step.type, LANES)
        offsets = builder.mul(repeat(builder, step), numbers([4 * lane for lane in range(LANES)]))
        addresses = builder.add(repeat(builder, builder.ptrtoint(address, step.type)), offsets)
        addresses = builder.inttoptr(addresses, ir.VectorType(address.type, LANES))
        builder.store(_masked(builder, "gather.v16f32.v16p0", addresses, mask), result)
        builder.branch(done)

        builder.position_at_end(done)
        return builder.load(result)

    if holds(array, types.float32):
        return WHOLE(array, types.intp, types.intp, types.intp), generate


@intrinsic
def store_first(_: Any, array: Any, row: Any, column: Any, value: Any, count: Any) -> Any:
    """Like `store`, for the first `count` lanes only. Other threads may own what follows."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector, count = _narrow(builder, values[3], array.dtype), values[4]
        count = builder.select(
            builder.icmp_signed("<", count, count.type(LANES)), count, count.type(LANES)
        )
        address = address_of(context, builder, signature, values, 1)
        if context.enable_boundscheck:
            last = builder.add(values[2], builder.sub(count, count.type(1)))
            address_of(context, builder, signature, (*values[:2], last), 1)
        # Masked stores are slow on AVX2, and nearly every count is a power of two.
        other, done = builder.append_basic_block(), builder.append_basic_block()
        switch = builder.switch(count, other)
        for usual in 2, 4, 8, LANES:
            builder.position_at_end(case := builder.append_basic_block())
            switch.add_case(usual, case)
            first = ir.VectorType(ir.IntType(32), usual)(list(range(usual)))
            put(builder, address, builder.shuffle_vector(vector, vector, first))
            builder.branch(done)
        builder.position_at_end(other)
        with cgutils.for_range(builder, count) as loop:
            lane = builder.extract_element(vector, loop.index)
            builder.store(lane, builder.gep(address, [loop.index]))
        builder.branch(done)
        builder.position_at_end(done)
        return context.get_dummy_value()

    if holds(array, types.float32, types.int16):
        return types.none(array, types.intp, types.intp, WHOLE, types.intp), generate


@intrinsic
def element(_: Any, array: Any, row: Any, column: Any) -> Any:
    """Return `array[row, column]`, without the cost of allowing for negative indices."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(address_of(context, builder, signature, values, 1))

    return array.dtype(array, row, column), generate


@intrinsic
def flat_element(_: Any, array: Any, index: Any) -> Any:
    """Return `array.flat[index]`, likewise."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(array)(context, builder, values[0])
        if context.enable_boundscheck:
            cgutils.do_boundscheck(context, builder, values[1], data.nitems)
        return builder.load(builder.gep(data.data, [values[1]]))

    return array.dtype(array, types.intp), generate


@intrinsic
def splat(_: Any, number: Any) -> Any:
    """Return a number in every lane."""
    return WHOLE(number), lanewise(lambda _, a: a)


@intrinsic
def lane_numbers(_: Any) -> Any:
    """Return 0, 1, ... 15."""
    return WHOLE(), lanewise(lambda _: _FLOATS([float(lane) for lane in range(LANES)]))


@intrinsic
def where_greater(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """Return `numpy.where(a > b, then, otherwise)`."""
    emit = lanewise(lambda code, a, b, yes, no: code.select(code.fcmp_ordered(">", a, b), yes, no))
    return kind_of((a, b, then, otherwise))(a, b, then, otherwise), emit


@intrinsic
def any_greater(_: Any, a: Any, b: Any) -> Any:
    """Return `numpy.any(a > b)`."""

    def emit(builder: Any, a: Any, b: Any) -> Any:
        mask = builder.bitcast(builder.fcmp_ordered(">", a, b), ir.IntType(a.type.count))
        return builder.icmp_unsigned("!=", mask, mask.type(0))

    return types.boolean(a, b), lanewise(emit)


@intrinsic
def nearest(_: Any, a: Any) -> Any:
    """Round each lane to a whole number."""
    return WHOLE(a), lanewise(lambda code, a: _call(code, "rint", _FLOATS, a))


@intrinsic
def rough_log2(_: Any, a: Any) -> Any:
    """Return log2 of positive lanes: exact at powers of two, and linear in between."""

    def emit(builder: Any, a: Any) -> Any:
        bits = builder.sitofp(builder.bitcast(a, _INTEGERS), _FLOATS)
        exponent = builder.fmul(bits, _FLOATS([2.0**-23] * LANES), flags=_FUSE)
        return builder.fsub(exponent, _FLOATS([127.0] * LANES), flags=_FUSE)

    return WHOLE(a), lanewise(emit)


@intrinsic
def total(_: Any, a: Any) -> Any:
    """Return the sum of the lanes."""

    def emit(builder: Any, a: Any) -> Any:
        zero = ir.FloatType()(0)
        return _call(builder, "vector.reduce.fadd", zero.type, zero, a, flags=("reassoc",))

    return types.float32(a), lanewise(emit)


@intrinsic
def largest(_: Any, a: Any) -> Any:
    """Return the largest lane."""

    def emit(builder: Any, a: Any) -> Any:
        return _call(builder, "vector.reduce.fmax", ir.FloatType(), a, flags=("nnan",))

    return types.float32(a), lanewise(emit)


def permutation(order: Sequence[int]) -> Callable[[Lanes], Lanes]:
    """Make a kernel function that returns `vector[order]`, for a vector of that length."""
    indices = ir.VectorType(ir.IntType(32), len(order))(list(order))

    @intrinsic
    def permute(_: Any, a: Any) -> Any:
        if a.llvm_type.count == len(order):
            return a(a), lanewise(lambda code, a: code.shuffle_vector(a, a, indices))

    return permute
