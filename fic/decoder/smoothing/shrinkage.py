"""The second smoothing filter: shrink weak DCT coefficients in overlapping 8×8 windows.

Block edges and ringing are weak in most windows, while real edges are strong in all. The gain is
a continuous function of a coefficient, so decoders that round differently still agree closely.
"""

import functools
from typing import Any, TypeAlias

import numpy as np

from fic.kernels.jit import helper, inline, kernel
from fic.kernels.signatures import Array3D
from fic.kernels.simd import LANES, Lanes, any_greater, element, load, splat, store, where_greater
from fic.model.code import Floats

SIDE = 8
HALO = SIDE - 1  # pixels that a window reaches beyond a given one
ROW_STEP = 2  # windows start at every column, but only on odd rows: the rest add little
SCRATCH_COLUMNS = (SIDE + 1) * LANES
Eight: TypeAlias = Any  # a tuple of eight vectors

_COSINES = np.cos(np.arange(SIDE) * np.pi / 16) / 2
#: `_forward` leaves out a last multiplication of each coefficient, by one of these.
_SCALES = _COSINES[[4, 1, 2, 3, 4, 3, 2, 1]]
_ROOT_HALF = 0.5**0.5
_TAN1, _TAN2, _TAN3 = (float(np.tan(n * np.pi / 16)) for n in (1, 2, 3))
#: `_inverse` makes up for that with these ratios of squared scales, at no cost in multiply-adds.
_GAIN1, _GAIN2, _GAIN3 = (float(_SCALES[a] / _SCALES[b]) ** 2 for a, b in ((1, 0), (2, 0), (3, 1)))
#: Each of the two axes' round trips multiplies by SIDE, and SIDE² ÷ ROW_STEP windows are added.
_NORMALISE = ROW_STEP / SIDE**4
#: The squared threshold rises with frequency, by this factor for each (row, column).
_THRESHOLD_BY_FREQUENCY = (np.add.outer(np.arange(SIDE), np.arange(SIDE)) + 2) / 6
#: The softness of a pixel that is left alone. Any other's is its block's relative step, squared.
SHARP = np.float32(1e-18)


@functools.lru_cache
def sharpness_table(threshold: float) -> Floats:
    """Return 1 ÷ threshold² for each of a window's coefficients, as `_forward` scales them."""
    sharpness = np.outer(_SCALES, _SCALES) ** 2 / (threshold**2 * _THRESHOLD_BY_FREQUENCY)
    sharpness[0, 0] = 1e12  # keep each window's mean
    return sharpness.astype(np.float32)


@inline
def _forward(x: Eight) -> Eight:
    """Return the orthonormal DCT of eight values in each lane, divided by _SCALES."""
    a, b, c, d = x[0] + x[7], x[1] + x[6], x[2] + x[5], x[3] + x[4]
    e, f, g, h = x[0] - x[7], x[1] - x[6], x[2] - x[5], x[3] - x[4]
    p, q = e + _ROOT_HALF * (f + g), h + _ROOT_HALF * (f - g)
    r, s = e - _ROOT_HALF * (f + g), h - _ROOT_HALF * (f - g)
    y0, y4 = (a + d) + (b + c), (a + d) - (b + c)
    y2, y6 = (a - d) + _TAN2 * (b - c), _TAN2 * (a - d) - (b - c)
    return y0, p + _TAN1 * q, y2, r - _TAN3 * s, y4, _TAN3 * r + s, y6, _TAN1 * p - q


@inline
def _inverse(y: Eight) -> Eight:
    """Undo `_forward`, and multiply by SIDE."""
    outer, inner = y[0] + y[4], y[0] - y[4]
    wide, narrow = y[2] + _TAN2 * y[6], _TAN2 * y[2] - y[6]
    a, b = outer + _GAIN2 * wide, inner + _GAIN2 * narrow
    c, d = inner - _GAIN2 * narrow, outer - _GAIN2 * wide
    p, q = y[1] + _TAN1 * y[7], _TAN1 * y[1] - y[7]
    r, s = y[3] + _TAN3 * y[5], y[5] - _TAN3 * y[3]
    e, h, u, v = p + _GAIN3 * r, q + _GAIN3 * s, p - _GAIN3 * r, q - _GAIN3 * s
    f, g, end, middle = u + v, u - v, _GAIN1, _GAIN1 * _ROOT_HALF
    return (
        a + end * e,
        b + middle * f,
        c + middle * g,
        d + end * h,
        d - end * h,
        c - middle * g,
        b - middle * f,
        a - end * e,
    )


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
def _shrunk(spectrum: Eight, sharpness: Floats, softness: Lanes, band: int, index: int) -> Lanes:
    """Scale a coefficient c by c² ÷ threshold² − ½, kept between 0 and 1, and by the softness."""
    c = spectrum[index]
    return c * min(max(c * c * element(sharpness, band, index) - 0.5 * softness, 0), softness)


@helper
def _filter_band(
    bands: Floats, windows: Floats, band: int, sharpness: Floats, sums: Floats
) -> None:
    """Slide down one horizontal frequency: transform, shrink, transform back and add up.

    Each window's row of `windows` holds its softness, and then 1 ÷ that. No coefficient has more
    energy than its whole window, so a window with too little is skipped.
    """
    column = band * LANES
    for row in range(len(sums)):
        store(sums, row, column, 0)
    to_threshold = 2 * SIDE * element(sharpness, band, 0)  # the band's lowest
    first, second, third = splat(0), splat(0), splat(0)  # the energies of pairs of rows
    for row in range(ROW_STEP - SIDE, len(bands) - HALO, ROW_STEP):
        upper, lower = load(bands, row + SIDE - 2, column), load(bands, row + SIDE - 1, column)
        fourth = upper * upper + lower * lower
        energy, first, second, third = first + second + third + fourth, second, third, fourth
        if row < 0:
            continue
        softness = load(windows, row, 0)
        if not any_greater(energy * to_threshold, softness):
            continue
        y = _forward(_load_eight(bands, row, column, 1, 0))
        x = _inverse(
            (
                _shrunk(y, sharpness, softness, band, 0),
                _shrunk(y, sharpness, softness, band, 1),
                _shrunk(y, sharpness, softness, band, 2),
                _shrunk(y, sharpness, softness, band, 3),
                _shrunk(y, sharpness, softness, band, 4),
                _shrunk(y, sharpness, softness, band, 5),
                _shrunk(y, sharpness, softness, band, 6),
                _shrunk(y, sharpness, softness, band, 7),
            )
        )
        weight = load(windows, row, LANES)
        for index in range(SIDE):
            store(sums, row + index, column, load(sums, row + index, column) + weight * x[index])


@kernel("smooth")
def shrink_spectra(
    strip: Floats,
    softness: Floats,
    sharpness: Floats,
    scratch: Array3D[np.float32],
    start: int,
    stop: int,
) -> None:
    """Filter some columns of a strip in place. It has a HALO all round, which they do not count.

    A lane is a window's left. `softness` is each pixel's, and a window takes that of its centre.
    `scratch` is (4, the strip's rows, SCRATCH_COLUMNS).
    """
    rows, height = len(strip), len(strip) - 2 * HALO
    bands, filtered, sums, windows = scratch[0], scratch[1], scratch[2], scratch[3]
    for row in range(height):
        store(sums, row, LANES, 0)
    for left in range(start, stop + HALO, LANES):
        for row in range(rows):
            y = _forward(_load_eight(strip, row, left, 0, 1))
            for band in range(SIDE):
                store(bands, row, band * LANES, y[band])
        for row in range(0, rows - HALO, ROW_STEP):
            centres = max(load(softness, row + SIDE // 2, left + SIDE // 2), SHARP)
            store(windows, row, 0, centres)
            store(windows, row, LANES, _NORMALISE / centres)
        for band in range(SIDE):
            _filter_band(bands, windows, band, sharpness, filtered)
        for row in range(height):
            store(sums, row, 0, load(sums, row, LANES))  # what the last 16 windows left over
            store(sums, row, LANES, 0)
            x = _inverse(_load_eight(filtered, HALO + row, 0, 0, LANES))
            for index in range(SIDE):
                store(bands, row, index * LANES, x[index])
        for index in range(SIDE):  # row by row, so that no load waits on a store that it overlaps
            for row in range(height):
                store(sums, row, index, load(sums, row, index) + load(bands, row, index * LANES))
        for row in range(height):  # no later window reads these columns
            soft, own = load(softness, HALO + row, left), load(strip, HALO + row, left)
            store(strip, HALO + row, left, where_greater(soft, SHARP, load(sums, row, 0), own))
