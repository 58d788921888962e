"""The second smoothing filter: shrink weak DCT coefficients in overlapping 8×8 windows.

Block edges and ringing are weak in most windows, while real edges are strong in all. The gain is
a continuous function of a coefficient, so a rounding difference never flips a decision.
"""

from typing import Any, TypeAlias

import numpy as np

from fic.kernels.jit import helper, inline, kernel
from fic.kernels.simd import LANES, Lanes, aligned_zeros, element, load, store
from fic.kernels.workers import Workers
from fic.model.code import Floats

SIDE = 8
HALO = SIDE - 1  # pixels that a window reaches beyond a given one
ROW_STEP = 2  # windows start at every column, but only on odd rows: the rest add little
STRIP = 64  # rows filtered together, which stay in the cache
Eight: TypeAlias = Any  # a tuple of eight vectors

_C1, _C2, _C3, _C4, _C5, _C6, _C7 = (float(np.cos(n * np.pi / 16) / 2) for n in range(1, 8))
#: The threshold rises with frequency, by this much for each (row, column).
_TILT = (np.add.outer(np.arange(SIDE), np.arange(SIDE)) + 2) / 6


def shrink_spectra(plane: Floats, threshold: float, workers: Workers) -> Floats:
    """Return a smoothed copy of an (H, W) plane. The threshold is in gray levels."""
    height, width = plane.shape
    sharpness = (1 / (threshold**2 * _TILT)).astype(np.float32)
    sharpness[0, 0] = 1e20  # keep each window's mean
    out = np.empty((height, width), np.float32)
    stride = width + 2 * HALO + LANES

    def job(start: int, stop: int) -> None:
        top, bottom = start * STRIP, min(stop * STRIP, height)
        strip, sums = np.empty((2, STRIP + 2 * HALO, stride), np.float32)
        bands = aligned_zeros((2, STRIP + 2 * HALO, SIDE * LANES))
        for first in range(top, bottom, STRIP):
            rows = np.arange(first - HALO, min(first + STRIP, height) + HALO).clip(0, height - 1)
            padded = strip[: len(rows)]
            padded[:, HALO : HALO + width] = plane[rows]
            padded[:, :HALO], padded[:, HALO + width :] = plane[rows, :1], plane[rows, -1:]
            _filter_strip(padded, sharpness, bands[0], bands[1], sums, out[first : first + STRIP])

    workers.share(job, -(-height // STRIP), plane.size)
    return out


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
def _shrunk(spectrum: Eight, sharpness: Floats, band: int, index: int) -> Lanes:
    """Scale a coefficient c by c² ÷ threshold² − ½, kept between 0 and 1."""
    c = spectrum[index]
    return c * min(max(c * c * element(sharpness, band, index) - 0.5, 0), 1)


@helper
def _filter_band(bands: Floats, rows: int, band: int, sharpness: Floats, sums: Floats) -> None:
    """Slide down one horizontal frequency: transform, shrink, transform back and add up."""
    column = band * LANES
    for row in range(rows):
        store(sums, row, column, 0)
    for row in range(0, rows - HALO, ROW_STEP):
        y = _forward(_load_eight(bands, row, column, 1, 0))
        x = _inverse(
            (
                _shrunk(y, sharpness, band, 0),
                _shrunk(y, sharpness, band, 1),
                _shrunk(y, sharpness, band, 2),
                _shrunk(y, sharpness, band, 3),
                _shrunk(y, sharpness, band, 4),
                _shrunk(y, sharpness, band, 5),
                _shrunk(y, sharpness, band, 6),
                _shrunk(y, sharpness, band, 7),
            )
        )
        for index in range(SIDE):
            store(sums, row + index, column, load(sums, row + index, column) + x[index])


@kernel
def _filter_strip(
    strip: Floats, sharpness: Floats, bands: Floats, filtered: Floats, sums: Floats, out: Floats
) -> None:
    """Filter a strip with a HALO all round into `out`. A lane is a window's left edge.

    `sharpness` is (8, 8), of 1 ÷ threshold². `bands` and `filtered`, (rows, 8 × LANES), and `sums`,
    as large as the strip, are scratch.
    """
    height, width = out.shape
    for row in range(height):
        for column in range(sums.shape[1]):
            sums[row, column] = 0
    for left in range(0, width + HALO, LANES):
        for row in range(len(strip)):
            y = _forward(_load_eight(strip, row, left, 0, 1))
            for band in range(SIDE):
                store(bands, row, band * LANES, y[band])
        for band in range(SIDE):
            _filter_band(bands, len(strip), band, sharpness, filtered)
        for row in range(height):
            x = _inverse(_load_eight(filtered, HALO + row, 0, 0, LANES))
            for index in range(SIDE):
                store(bands, row, index * LANES, x[index])
        for index in range(SIDE):  # row by row, so that no load waits on a store that it overlaps
            for row in range(height):
                before = load(sums, row, left + index)
                store(sums, row, left + index, before + load(bands, row, index * LANES))
    for row in range(height):
        for column in range(width):
            out[row, column] = element(sums, row, HALO + column) * np.float32(ROW_STEP / SIDE**2)
