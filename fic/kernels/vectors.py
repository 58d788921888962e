"""What the vector types of `simd` and `shorts` are built from: numba types, and LLVM code."""

from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import models, register_model

LANES = 16


class VectorType(types.Type):
    """numba's type for an LLVM vector."""

    def __init__(self, name: str, element: Any, count: int) -> None:
        super().__init__(name)
        self.llvm_type = ir.VectorType(element, count)


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: VectorType) -> None:
        super().__init__(manager, numba_type, numba_type.llvm_type)


WHOLE = VectorType("Lanes", ir.FloatType(), LANES)
HALF = VectorType("HalfLanes", ir.FloatType(), LANES // 2)


def repeat(builder: Any, number: Any, count: int = LANES) -> Any:
    """Return a vector with a number in every lane."""
    index = ir.IntType(32)
    first = builder.insert_element(ir.VectorType(number.type, count)(None), number, index(0))
    return builder.shuffle_vector(first, first, ir.VectorType(index, count)(None))


def widen(context: Any, builder: Any, value: Any, numba_type: Any, kind: Any = WHOLE) -> Any:
    """Return a vector as it is, and a number in every lane of a kind of vector."""
    if isinstance(numba_type, VectorType):
        return value
    number = context.cast(builder, value, numba_type, types.float32)
    return repeat(builder, number, kind.llvm_type.count)


def kind_of(operands: Sequence[Any]) -> VectorType:
    """Return the type in which some vectors and numbers are worked on."""
    return HALF if HALF in operands else WHOLE


def lanewise(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Make a numba code generator of `emit(builder, *vectors)`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs, kind = zip(values, signature.args, strict=True), kind_of(signature.args)
        return emit(builder, *(widen(context, builder, *pair, kind) for pair in pairs))

    return generate


def address_of(context: Any, builder: Any, signature: Any, values: Any, count: int) -> Any:
    """Point at `count` elements from [row, column], checking both ends if numba checks bounds."""
    array_type = signature.args[0]
    array = context.make_array(array_type)(context, builder, values[0])
    row, column = (context.cast(builder, values[i], signature.args[i], types.intp) for i in (1, 2))
    checked = context.enable_boundscheck
    if checked:
        last = [row, builder.add(column, column.type(count - 1))]
        cgutils.get_item_pointer(context, builder, array_type, array, last, boundscheck=True)
    return cgutils.get_item_pointer(
        context, builder, array_type, array, [row, column], boundscheck=checked
    )


def holds(array: Any, *dtypes: Any) -> bool:
    """Say whether a numba type is a contiguous array of rows, of one of some types."""
    return array.ndim == 2 and array.layout == "C" and array.dtype in dtypes


def fetch(builder: Any, address: Any, vector_type: Any) -> Any:
    """Load a vector from any address."""
    return builder.load(builder.bitcast(address, vector_type.as_pointer()), align=1)


def put(builder: Any, address: Any, vector: Any) -> None:
    """Store a vector at any address."""
    builder.store(vector, builder.bitcast(address, vector.type.as_pointer()), align=1)
