"""The orthonormal two-dimensional DCT-II of a block whose sides are powers of two."""

from typing import Any, TypeAlias

import numpy as np

from fic.kernels.jit import helper
from fic.kernels.simd import LANES, aligned_zeros, element, load, splat, store
from fic.model.code import LARGEST_SIDE, Floats

#: A block's pixels or coefficients, in the top left corner of a scratch array.
SQUARE = (np.float32, (LARGEST_SIDE, LARGEST_SIDE))
#: In both matrices, rows n to 2n − 1 hold the transform of size n, padded with zeros.
_MATRICES = (np.float32, (2 * LARGEST_SIDE, LARGEST_SIDE))
TRANSFORM = np.dtype([("basis", *_MATRICES), ("transposed", *_MATRICES), ("half_done", *SQUARE)])
Transform: TypeAlias = Any  # one record of TRANSFORM


def _make_transform() -> Any:
    transform = np.zeros(1, TRANSFORM)
    for size in 2 ** np.arange(1, LARGEST_SIDE.bit_length()):
        frequency, position = np.ogrid[:size, :size]
        basis = np.sqrt(2 / size) * np.cos(np.pi * frequency * (position + 0.5) / size)
        basis[0] /= np.sqrt(2)
        transform["basis"][0, size : 2 * size, :size] = basis
        transform["transposed"][0, size : 2 * size, :size] = basis.T
    return transform


_BLANK_TRANSFORM = _make_transform()


def new_transform() -> Transform:
    """Return the matrices and scratch memory for one job."""
    transform = aligned_zeros((1,), TRANSFORM)
    transform[:] = _BLANK_TRANSFORM
    return transform[0]


@helper
def _multiply(
    a: Floats, a_top: int, b: Floats, b_top: int, out: Floats, shape: tuple[int, int, int]
) -> None:
    """Set `out` to `a[a_top:] @ b[b_top:]`, for a shape (rows, inner size, columns).

    Rows are rounded up to a multiple of 4, and columns to whole vectors.
    """
    rows, inner, columns = shape
    for column in range(0, columns, LANES):
        for row in range(0, rows, 4):
            first = second = third = fourth = splat(0)
            for k in range(inner):
                factor = load(b, b_top + k, column)
                first += element(a, a_top + row, k) * factor
                second += element(a, a_top + row + 1, k) * factor
                third += element(a, a_top + row + 2, k) * factor
                fourth += element(a, a_top + row + 3, k) * factor
            store(out, row, column, first)
            store(out, row + 1, column, second)
            store(out, row + 2, column, third)
            store(out, row + 3, column, fourth)


@helper
def forward(transform: Transform, pixels: Floats, width: int, height: int, out: Floats) -> None:
    """Transform the corner of one SQUARE into another. Spare lanes to its right become 0."""
    _multiply(transform.basis, height, pixels, 0, transform.half_done, (height, height, width))
    _multiply(transform.half_done, 0, transform.transposed, width, out, (height, width, width))


@helper
def inverse(transform: Transform, spectrum: Floats, width: int, height: int, out: Floats) -> None:
    """Undo `forward`."""
    half_done = transform.half_done
    _multiply(transform.transposed, height, spectrum, 0, half_done, (height, height, width))
    _multiply(half_done, 0, transform.basis, width, out, (height, width, width))
