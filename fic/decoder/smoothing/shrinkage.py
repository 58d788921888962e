"""The second smoothing filter: shrink weak DCT coefficients in overlapping 8×8 windows.

Block edges and ringing are weak in most windows, while real edges are strong in all. The gain is
a continuous function of a coefficient, so decoders that round differently still agree closely.
"""

import functools
from typing import Annotated, Any, TypeAlias

import numpy as np

from fic.kernels.jit import inline, kernel
from fic.kernels.simd import (
    LANES,
    Lanes,
    any_greater,
    element,
    load_half,
    permutation,
    store,
    where_greater,
)
from fic.model.code import Floats

SIDE = 8
HALO = SIDE - 1  # pixels that a window reaches beyond a given one
ROW_STEP = 2  # windows start at every column, but only on odd rows: the rest add little
WINDOWS = LANES // 2  # are filtered side by side, one in each lane of half a vector
Eight: TypeAlias = Any  # a tuple of eight such vectors

#: The last eight rows of those windows, by row number % SIDE. Each row has been transformed, and
#: holds one band of horizontal frequency after another. `sums` adds up the filtered windows.
RINGS = np.dtype([(name, np.float32, (SIDE, SIDE * WINDOWS)) for name in ("bands", "sums")])
Rings: TypeAlias = Annotated[Any, RINGS]

_roll1, _roll2, _roll3, _roll4, _roll5, _roll6, _roll7 = (
    permutation(np.roll(range(WINDOWS), steps).tolist()) for steps in range(1, SIDE)
)
#: Row n is 1 in the lanes that a roll by n has wrapped around.
_WRAPPED = np.tri(SIDE, WINDOWS, -1, np.float32)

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
def _load_across(array: Floats, row: int, column: int, step: int) -> Eight:
    """Return eight vectors of one row, which start so many columns apart."""
    return (
        load_half(array, row, column),
        load_half(array, row, column + step),
        load_half(array, row, column + 2 * step),
        load_half(array, row, column + 3 * step),
        load_half(array, row, column + 4 * step),
        load_half(array, row, column + 5 * step),
        load_half(array, row, column + 6 * step),
        load_half(array, row, column + 7 * step),
    )


@inline
def _ring_row(top: int, index: int) -> int:
    """Return (top + index) % SIDE for an even top. In this form, two rows share the work."""
    return (top + index - index % 2) % SIDE + index % 2


@inline
def _load_down(ring: Floats, top: int, column: int) -> Eight:
    """Return a vector from each row of a ring, from a window's top on."""
    return (
        load_half(ring, _ring_row(top, 0), column),
        load_half(ring, _ring_row(top, 1), column),
        load_half(ring, _ring_row(top, 2), column),
        load_half(ring, _ring_row(top, 3), column),
        load_half(ring, _ring_row(top, 4), column),
        load_half(ring, _ring_row(top, 5), column),
        load_half(ring, _ring_row(top, 6), column),
        load_half(ring, _ring_row(top, 7), column),
    )


@inline
def _shrunk(spectrum: Eight, sharpness: Floats, softness: Lanes, band: int, index: int) -> Lanes:
    """Scale a coefficient c by c² ÷ threshold² − ½, kept between 0 and 1, and by the softness."""
    c = spectrum[index]
    return c * min(max(c * c * element(sharpness, band, index) - 0.5 * softness, 0), softness)


@inline
def _take_row(strip: Floats, row: int, left: int, rings: Rings) -> None:
    """Transform a row of the windows from `left` on, in place of the oldest in the rings."""
    y = _forward(_load_across(strip, row, left, 1))
    for band in range(SIDE):
        store(rings.bands, row % SIDE, band * WINDOWS, y[band])
    for column in range(0, SIDE * WINDOWS, LANES):
        store(rings.sums, row % SIDE, column, 0)


@inline
def _filter_band(
    rings: Rings, top: int, band: int, sharpness: Floats, softness: Lanes, weight: Lanes
) -> None:
    """Transform one band down its rows, shrink it, transform it back and add it to the sums.

    No coefficient has more energy than its whole band, so a band with too little is skipped.
    """
    column = band * WINDOWS
    x = _load_down(rings.bands, top, column)
    upper = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3]
    lower = x[4] * x[4] + x[5] * x[5] + x[6] * x[6] + x[7] * x[7]
    if not any_greater((upper + lower) * element(sharpness, band, 0), softness * (0.5 / SIDE)):
        return
    y = _forward(x)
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
    for index in range(SIDE):
        row = _ring_row(top, index)
        store(rings.sums, row, column, load_half(rings.sums, row, column) + weight * x[index])


@inline
def _finish_row(rings: Rings, row: int) -> tuple[Lanes, Lanes]:
    """Transform a row of the sums back, and add up the windows that lie over each pixel.

    A window's pixel n lies n columns to the right of its lane. Return the columns under the lanes,
    and those that follow.
    """
    x = _inverse(_load_across(rings.sums, row % SIDE, 0, WINDOWS))
    near = _roll1(x[1]), _roll2(x[2]), _roll3(x[3])
    far = _roll4(x[4]), _roll5(x[5]), _roll6(x[6]), _roll7(x[7])
    whole, beyond = x[0], load_half(_WRAPPED, 0, 0)
    for index, pixels in enumerate(near + far, 1):
        whole += pixels
        beyond += pixels * load_half(_WRAPPED, index, 0)
    return whole - beyond, beyond


@kernel("smooth")
def shrink_spectra(
    strip: Floats,
    softness: Floats,
    sharpness: Floats,
    rings: Rings,
    carried: Floats,
    start: int,
    stop: int,
) -> None:
    """Filter some columns of a strip in place. It has a HALO all round, which they do not count.

    `softness` is each pixel's, and a window takes that of its centre. `carried` is scratch memory
    of (the strip's rows, WINDOWS), for what some windows add to the columns of the next.
    """
    end = len(strip) - HALO
    for left in range(start, stop + HALO, WINDOWS):
        for row in range(len(strip) - len(strip) % ROW_STEP):
            _take_row(strip, row, left, rings)
            top = row - HALO
            if top < 0 or top % ROW_STEP:
                continue
            centres = max(load_half(softness, top + SIDE // 2, left + SIDE // 2), SHARP)
            weight = _NORMALISE / centres
            for band in range(len(sharpness)):  # a constant would be unrolled, and run slower
                _filter_band(rings, top, band, sharpness, centres, weight)
            for done in range(max(top, HALO), min(top + ROW_STEP, end)):  # no window is to come
                pixels, beyond = _finish_row(rings, done)
                if left > start:
                    pixels += load_half(carried, done, 0)
                store(carried, done, 0, beyond)
                soft, own = load_half(softness, done, left), load_half(strip, done, left)
                store(strip, done, left, where_greater(soft, SHARP, pixels, own))
