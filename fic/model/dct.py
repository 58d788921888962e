"""The orthonormal two-dimensional transforms of a block whose sides are powers of two.

Along each axis that is the DCT-II, or the DST-VII. The second starts from 0, as does what is left
of a block beside the edge from which it was predicted.
"""

import functools
from typing import NamedTuple

import numpy as np

from fic.kernels.jit import helper, inline
from fic.kernels.simd import LANES, Lanes, aligned_zeros, element, lane_numbers, load, splat, store
from fic.model.code import DST_X, DST_Y, LARGEST_SIDE, MATRIX_SLOPE_UNIT, Block, Floats, sides

#: A block's pixels or coefficients, in the top left corner of a scratch array.
SQUARE = (np.float32, (LARGEST_SIDE, LARGEST_SIDE))
#: Each family has this many rows, of which n to 2n − 1 are its matrix of size n, padded with zeros.
_FAMILY = 2 * LARGEST_SIDE
_COSINES, _SINES = 0, _FAMILY


class Transform(NamedTuple):
    basis: Floats
    transposed: Floats
    half_done: Floats  # a SQUARE of scratch


@functools.cache
def _matrices() -> tuple[Floats, Floats]:
    basis, transposed = aligned_zeros((2, 2 * _FAMILY, LARGEST_SIDE))
    for size in (1 << power for power in range(1, LARGEST_SIDE.bit_length())):
        frequency, position = np.ogrid[:size, :size]
        cosines = np.sqrt(2 / size) * np.cos(np.pi * frequency * (position + 0.5) / size)
        cosines[0] /= np.sqrt(2)
        angles = np.pi * (2 * frequency + 1) * (position + 1) / (2 * size + 1)
        sines = np.sqrt(4 / (2 * size + 1)) * np.sin(angles)
        for first, matrix in (_COSINES, cosines), (_SINES, sines):
            basis[first + size : first + 2 * size, :size] = matrix
            transposed[first + size : first + 2 * size, :size] = matrix.T
    return basis, transposed


def new_transform() -> Transform:
    """Return the matrices, and scratch memory for one job."""
    return Transform(*_matrices(), aligned_zeros(SQUARE[1]))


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


@inline
def _matrix_rows(block: Block) -> tuple[int, int]:
    """Return the first rows of a block's matrices: along x, and along y."""
    width, height = sides(block)
    along_x = _SINES if block.transform & DST_X else _COSINES
    along_y = _SINES if block.transform & DST_Y else _COSINES
    return along_x + width, along_y + height


@inline
def forward(
    transform: Transform, block: Block, pixels: Floats, out: Floats, size: tuple[int, int]
) -> None:
    """Transform the corner of one SQUARE into another, as far as `size`: (columns, rows).

    Spare lanes to the right of the block become 0.
    """
    columns, rows = size
    (width, height), (along_x, along_y) = sides(block), _matrix_rows(block)
    half_done = transform.half_done
    _multiply(transform.basis, along_y, pixels, 0, half_done, (rows, height, width))
    _multiply(half_done, 0, transform.transposed, along_x, out, (rows, width, columns))


@inline
def inverse(transform: Transform, block: Block, spectrum: Floats, rows: int, columns: int) -> None:
    """Undo `forward` in place, for a spectrum that is 0 beyond so many rows and columns."""
    (width, height), (along_x, along_y) = sides(block), _matrix_rows(block)
    half_done = transform.half_done
    _multiply(transform.transposed, along_y, spectrum, 0, half_done, (height, rows, columns))
    _multiply(half_done, 0, transform.basis, along_x, spectrum, (height, columns, width))


@inline
def matrix_weight(matrix_slope: int, block: Block, row: int, column: int) -> Lanes:
    """Return the steps of sixteen coefficients from a row and column, against the lowest one's."""
    slope = matrix_slope * MATRIX_SLOPE_UNIT
    per_row, per_column = slope / block.height, slope / block.width
    return (lane_numbers() + column) * per_column + (1 + row * per_row)
