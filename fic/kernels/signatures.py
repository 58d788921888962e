"""From a kernel's type annotations to the numba types that it is compiled for.

    int, float, bool, np.uint8 ...     that scalar; Python's have 64 bits
    NDArray[np.int16]                  a writable C-contiguous array with two axes, like a plane
    Array1D[np.int16], Array3D, ...    the same with another number of axes
    Annotated[Any, DTYPE]              one record of a structured dtype
    Annotated[Array1D[np.void], DTYPE] an array of such records
    tuple[int, int], a NamedTuple      field by field
    X | None                           X, or None in the kernel's second signature

Of several numbers of axes the last holds, so `Annotated[Blocks, 2]` is a table of blocks.
"""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeAlias, TypeVar, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numpy.typing import NDArray

Scalar = TypeVar("Scalar", bound=np.generic)
Array1D: TypeAlias = Annotated[NDArray[Scalar], 1]
Array3D: TypeAlias = Annotated[NDArray[Scalar], 3]
Array4D: TypeAlias = Annotated[NDArray[Scalar], 4]

#: The numba type of each argument.
Signature = tuple[Any, ...]


def signature_of(function: Callable[..., Any], *, with_none: bool = False) -> Signature:
    """Return a function's signature, or the one in which its optional arguments are None."""
    hints = get_type_hints(function, include_extras=True)
    types = []
    for name in inspect.signature(function).parameters:
        hint = hints[name]
        if type(None) in get_args(hint):
            types.append(numba.types.none if with_none else _numba_type(get_args(hint)[0]))
        else:
            types.append(_numba_type(hint))
    return tuple(types)


def _numba_type(hint: Any) -> Any:
    hint, *notes = get_args(hint) if get_origin(hint) is Annotated else [hint]
    record = next((note for note in notes if isinstance(note, np.dtype)), None)
    if hasattr(hint, "_fields"):
        fields = get_type_hints(hint, include_extras=True).values()
        return numba.types.BaseTuple.from_types(list(map(_numba_type, fields)), hint)
    if get_origin(hint) is tuple:
        return numba.types.BaseTuple.from_types(list(map(_numba_type, get_args(hint))))
    scalar = hint
    while get_args(scalar):  # an array's scalar is its last argument, inside `np.dtype[...]`
        scalar = get_args(scalar)[-1]
    if record is None and scalar in (Any, np.void):
        raise TypeError(f"{hint} does not say which record it holds: see {__name__}")
    element = numba.from_dtype(record or np.dtype(scalar))
    if scalar is hint:
        return element
    axes = [2, *(note for note in notes if isinstance(note, int))][-1]
    return numba.types.Array(element, axes, "C")
