"""The second smoothing filter: shrink weak DCT coefficients in overlapping 8×8 windows.

Block edges and ringing are weak in most windows, while real edges are strong in all. The gain is
a continuous function of a coefficient, so a rounding difference never flips a decision.
"""

from typing import Any, TypeAlias

import numpy as np

from fic.kernels.jit import helper, inline, kernel
from fic.kernels.signatures import Array3D
from fic.kernels.simd import LANES, Lanes, any_greater, element, load, splat, store, where_greater
from fic.model.code import Floats, Plane

SIDE = 8
HALO = SIDE - 1  # pixels that a window reaches beyond a given one
ROW_STEP = 2  # windows start at every column, but only on odd rows: the rest add little
Eight: TypeAlias = Any  # a tuple of eight vectors

_C1, _C2, _C3, _C4, _C5, _C6, _C7 = (float(np.cos(n * np.pi / 16) / 2) for n in range(1, 8))
#: The threshold rises with frequency, by this much for each (row, column).
_THRESHOLD_BY_FREQUENCY = (np.add.outer(np.arange(SIDE), np.arange(SIDE)) + 2) / 6
#: The sharpness of a pixel that is left alone. Any other's is 1 ÷ its block's step squared.
SHARP = np.float32(1e18)


def sharpness_table(threshold: float) -> Floats:
    """Return 1 ÷ threshold² for each (row, column) of a window, for a threshold in samples."""
    sharpness = (1 / (threshold**2 * _THRESHOLD_BY_FREQUENCY)).astype(np.float32)
    sharpness[0, 0] = 1e12  # keep each window's mean
    return sharpness


@inline
def _odd_half(a: Lanes, b: Lanes, c: Lanes, d: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Apply the odd frequencies' 4×4 matrix, which is its own transpose."""
    return (
        _C1 * a + _C3 * b + _C5 * c + _C7 * d,
        _C3 * a - _C7 * b - _C1 * c - _C5 * d,
        _C5 * a - _C1 * b + _C7 * c + _C3 * d,
        _C7 * a - _C5 * b + _C3 * c - _C1 * d,
    )


@inline
def _forward(x: Eight) -> Eight:
    """Return the orthonormal DCT of eight values in each lane."""
    a, b, c, d = x[0] + x[7], x[1] + x[6], x[2] + x[5], x[3] + x[4]
    y1, y3, y5, y7 = _odd_half(x[0] - x[7], x[1] - x[6], x[2] - x[5], x[3] - x[4])
    y0, y4 = _C4 * ((a + d) + (b + c)), _C4 * ((a + d) - (b + c))
    y2, y6 = _C2 * (a - d) + _C6 * (b - c), _C6 * (a - d) - _C2 * (b - c)
    return y0, y1, y2, y3, y4, y5, y6, y7


@inline
def _inverse(y: Eight) -> Eight:
    """Undo `_forward`."""
    outer, inner = _C4 * (y[0] + y[4]), _C4 * (y[0] - y[4])
    wide, narrow = _C2 * y[2] + _C6 * y[6], _C6 * y[2] - _C2 * y[6]
    a, b, c, d = outer + wide, inner + narrow, inner - narrow, outer - wide
    e, f, g, h = _odd_half(y[1], y[3], y[5], y[7])
    return a + e, b + f, c + g, d + h, d - h, c - g, b - f, a - e


@inline
def _load_eight(array: Floats, row: int, column: int, down: int, across: int) -> Eight:
    return (
        load(array, row, column),
        load(array, row + down, column + across),
        load(array, row + 2 * down, column + 2 * across),
        load(array, row + 3 * down, column + 3 * across),
        load(array, row + 4 * down, column + 4 * across),
        load(array, row + 5 * down, column + 5 * across),
        load(array, row + 6 * down, column + 6 * across),
        load(array, row + 7 * down, column + 7 * across),
    )


@inline
def _shrunk(spectrum: Eight, sharpness: Floats, local: Lanes, band: int, index: int) -> Lanes:
    """Scale a coefficient c by c² ÷ threshold² − ½, kept between 0 and 1."""
    c = spectrum[index]
    return c * min(max((c * local) * (c * element(sharpness, band, index)) - 0.5, 0), 1)


@helper
def _filter_band(
    bands: Floats, local: Floats, left: int, band: int, sharpness: Floats, sums: Floats
) -> None:
    """Slide down one horizontal frequency: transform, shrink, transform back and add up.

    No coefficient holds more than its window's energy, so windows with little are passed over.
    """
    column, rows = band * LANES, len(local)
    for row in range(rows):
        store(sums, row, column, 0)
    least = 0.5 / element(sharpness, band, 0)  # the band's lowest threshold
    first, second, third = splat(0), splat(0), splat(0)  # the energies of pairs of rows
    for row in range(ROW_STEP - SIDE, rows - HALO, ROW_STEP):
        upper, lower = load(bands, row + SIDE - 2, column), load(bands, row + SIDE - 1, column)
        fourth = upper * upper + lower * lower
        energy, first, second, third = first + second + third + fourth, second, third, fourth
        if row < 0:
            continue
        here = load(local, row + SIDE // 2, left + SIDE // 2)
        if not any_greater(energy * here, least):
            continue
        y = _forward(_load_eight(bands, row, column, 1, 0))
        x = _inverse(
            (
                _shrunk(y, sharpness, here, band, 0),
                _shrunk(y, sharpness, here, band, 1),
                _shrunk(y, sharpness, here, band, 2),
                _shrunk(y, sharpness, here, band, 3),
                _shrunk(y, sharpness, here, band, 4),
                _shrunk(y, sharpness, here, band, 5),
                _shrunk(y, sharpness, here, band, 6),
                _shrunk(y, sharpness, here, band, 7),
            )
        )
        for index in range(SIDE):
            store(sums, row + index, column, load(sums, row + index, column) + x[index])


@kernel("smooth")
def shrink_spectra(
    strip: Floats,
    local: Floats,
    sharpness: Floats,
    scratch: Array3D[np.float32],
    width: int,
    out: Plane,
) -> None:
    """Filter a strip, `width` wide with a HALO all round, into `out`. A lane is a window's left.

    `local` holds each pixel's own sharpness, and a window takes that of its centre. `scratch` is
    (3, the strip's rows, (SIDE + 1) × LANES).
    """
    height, bands, filtered, sums = len(strip) - 2 * HALO, scratch[0], scratch[1], scratch[2]
    for row in range(height):
        store(sums, row, LANES, 0)
    for left in range(0, width + HALO, LANES):
        for row in range(len(strip)):
            y = _forward(_load_eight(strip, row, left, 0, 1))
            for band in range(SIDE):
                store(bands, row, band * LANES, y[band])
        for band in range(SIDE):
            _filter_band(bands, local, left, band, sharpness, filtered)
        for row in range(height):
            store(sums, row, 0, load(sums, row, LANES))  # what the last windows left to these
            store(sums, row, LANES, 0)
            x = _inverse(_load_eight(filtered, HALO + row, 0, 0, LANES))
            for index in range(SIDE):
                store(bands, row, index * LANES, x[index])
        for index in range(SIDE):  # row by row, so that no load waits on a store that it overlaps
            for row in range(height):
                store(sums, row, index, load(sums, row, index) + load(bands, row, index * LANES))
        for row in range(height):  # `strip` takes the result, as no later window reads it here
            smooth = load(sums, row, 0) * (ROW_STEP / SIDE**2)
            sharp, own = load(local, HALO + row, left), load(strip, HALO + row, left)
            store(strip, HALO + row, left, where_greater(SHARP, sharp, smooth, own))
    for row in range(height):
        for column in range(0, width, LANES):
            store(out, row, column, load(strip, HALO + row, HALO + column))
