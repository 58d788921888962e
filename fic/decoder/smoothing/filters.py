"""Smooth an attractor with the two filters, a strip of rows at a time."""

import threading
from bisect import bisect_left

import numpy as np

from fic.decoder.smoothing.ramps import Strip, ramp_edges
from fic.decoder.smoothing.shrinkage import (
    HALO,
    RINGS,
    WINDOWS,
    Rings,
    sharpness_table,
    shrink_spectra,
)
from fic.kernels.jit import kernel
from fic.kernels.simd import LANES, aligned_zeros, load, store
from fic.kernels.workers import SMALLEST_LIGHT_JOB, Workers
from fic.model.code import (
    STEP_UNIT,
    Blocks,
    Floats,
    Plane,
    PlaneCode,
    Smoothing,
    new_plane,
    step_size,
)

STRONGEST = 15
STRIP = 64  # rows filtered together, which stay in the cache


def smooth(attractor: Plane, code: PlaneCode, workers: Workers) -> Plane:
    """Return the plane after the filters, at the strengths that the encoder chose."""
    if not any(code.smoothing):
        return attractor
    out, smoother = new_plane(code.layout), Smoother(attractor, code)

    def job(start: int, stop: int) -> None:
        tops = range(start * STRIP, stop * STRIP, STRIP)
        smoother.draw(tops, code.smoothing, out[start * STRIP :])

    workers.share(job, len(out) // STRIP, out.size, light=out.size < SMALLEST_LIGHT_JOB)
    return out


class Smoother:
    """Filters strips of one attractor, on any number of threads."""

    def __init__(self, attractor: Plane, code: PlaneCode) -> None:
        self._attractor, self._code = attractor, code
        self._own = threading.local()  # each thread's buffers

    def draw(self, tops: range, smoothing: Smoothing, out: Plane) -> None:
        """Filter the strips that start at some rows into `out`, one after another."""
        columns = range(self._code.layout.width)
        for index, top in enumerate(tops):
            self.draw_part(self._code.blocks, top, columns, smoothing, out[index * STRIP :])

    def draw_part(
        self, blocks: Blocks, top: int, columns: range, smoothing: Smoothing, out: Plane
    ) -> None:
        """Filter some columns of a strip into the first rows of `out`.

        They start at a multiple of LANES. `blocks` are the plane's, at least as far as the row of
        tiles below the strip.
        """
        layout, start, stop = self._code.layout, columns.start, columns.stop
        limit, threshold = map(self._threshold, smoothing)
        rows = min(STRIP, layout.height - top) + 2 * HALO
        pixels, softness, rings, carried = self._buffers(rows)
        strip = Strip(top - HALO, pixels, softness)
        # The blocks come row of tiles by row of tiles, so the top of such a row can be bisected.
        first = bisect_left(blocks["y"], strip.top // layout.tile * layout.tile)
        end = bisect_left(blocks["y"], -(-(strip.top + rows) // layout.tile) * layout.tile)
        ramp_edges(blocks[first:end], layout, self._attractor, limit, strip, start, stop)
        if threshold:
            for array in (pixels, softness) if layout.predicted else (pixels,):
                _repeat_edges(array, -strip.top, layout.height - strip.top, HALO + layout.width)
            sharpness = sharpness_table(threshold)
            shrink_spectra(pixels, softness, sharpness, rings, carried, start, stop)
        _round_strip(pixels, start, stop, out)

    def _buffers(self, rows: int) -> tuple[Floats, Floats, Rings, Floats]:
        """Return this thread's pixels, softness and scratch. New ones would cost page faults."""
        if getattr(self._own, "rows", 0) != rows:
            shape = rows, self._attractor.shape[1] + 2 * LANES
            pixels, softness = np.zeros(shape, np.float32), np.ones(shape, np.float32)
            scratch = aligned_zeros((1,), RINGS)[0], aligned_zeros((rows, WINDOWS))
            self._own.buffers = pixels, softness, *scratch
            self._own.rows = rows
        return self._own.buffers

    def _threshold(self, strength: int) -> float:
        step = step_size(self._code.settings.brightness_step) * STEP_UNIT
        return step * 2 ** ((strength - 10) / 2) if strength else 0.0


def _repeat_edges(array: Floats, first_row: int, end_row: int, end_column: int) -> None:
    """Fill a strip, beyond the edges of the plane, with the nearest pixel inside."""
    array[:, :HALO] = array[:, HALO : HALO + 1]
    array[:, end_column : end_column + HALO] = array[:, end_column - 1 : end_column]
    if first_row > 0:
        array[:first_row] = array[first_row]
    if end_row < len(array):
        array[end_row:] = array[end_row - 1]


@kernel("smooth")
def _round_strip(pixels: Floats, start: int, stop: int, out: Plane) -> None:
    """Copy some columns of a strip, without its HALO, to the same columns of a plane."""
    for row in range(len(pixels) - 2 * HALO):
        for column in range(start, stop, LANES):
            store(out, row, column, load(pixels, HALO + row, HALO + column))
