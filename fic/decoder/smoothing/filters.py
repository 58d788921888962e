"""Smooth an attractor with the two filters, a strip of rows at a time."""

import numpy as np

from fic.decoder.smoothing.ramps import LIFTS_SHAPE, Strip, ramp_edges
from fic.decoder.smoothing.shrinkage import HALO, SIDE, sharpness_table, shrink_spectra
from fic.kernels.simd import LANES, aligned_zeros
from fic.kernels.workers import Workers
from fic.model.code import STEP_UNIT, Plane, PlaneCode, Smoothing, new_plane, step_size
from fic.model.colour import as_plane

STRONGEST = 15
STRIP = 64  # rows filtered together, which stay in the cache


def smooth(attractor: Plane, code: PlaneCode, workers: Workers) -> Plane:
    """Return the plane after the filters, at the strengths that the encoder chose."""
    if not any(code.smoothing):
        return attractor
    out, smoother = new_plane(code.layout), Smoother(attractor, code)

    def job(start: int, stop: int) -> None:
        smoother.draw(
            range(start * STRIP, stop * STRIP, STRIP), code.smoothing, out[start * STRIP :]
        )

    workers.share(job, len(out) // STRIP, out.size, light=True)
    return out


class Smoother:
    """Filters strips of one attractor."""

    def __init__(self, attractor: Plane, code: PlaneCode) -> None:
        self._attractor, self._code = attractor, code
        self._tile_rows = code.blocks["y"] // code.layout.tile

    def draw(self, tops: range, smoothing: Smoothing, out: Plane) -> None:
        """Filter the strips that start at some rows into `out`, one after another."""
        code, (width, height, tile) = self._code, self._code.layout[:3]
        limit, threshold = (self._threshold(strength) for strength in smoothing)
        table, rows = sharpness_table(threshold or 1), STRIP + 2 * HALO
        buffers = np.zeros((2, rows, out.shape[1] + 2 * LANES), np.float32)
        scratch, lifts = aligned_zeros((3, rows, (SIDE + 1) * LANES)), aligned_zeros(LIFTS_SHAPE)
        for index, top in enumerate(tops):
            end = min(top + STRIP, height)
            strip = Strip(top - HALO, *buffers[:, : end - top + 2 * HALO])
            near = np.array([strip.top // tile, (end + HALO) // tile + 1], np.int32)
            blocks = code.blocks[slice(*self._tile_rows.searchsorted(near))]
            ramp_edges(blocks, code.layout, self._attractor, limit, lifts, strip)
            target = out[index * STRIP :][: end - top]
            if threshold:
                _repeat_edges(buffers, max(-strip.top, 0), height - strip.top, HALO + width)
                shrink_spectra(strip.pixels, strip.sharpness, table, scratch, width, target)
            else:
                ramped = strip.pixels[HALO:-HALO, HALO : HALO + width]
                target[:, :width] = as_plane(ramped)[:, :width]

    def _threshold(self, strength: int) -> float:
        step = step_size(self._code.settings.brightness_step) * STEP_UNIT
        return step * 2 ** ((strength - 10) / 2) if strength else 0.0


def _repeat_edges(buffers: np.ndarray, first_row: int, end_row: int, end_column: int) -> None:
    """Extend the plane in a stack of strips beyond its edges."""
    buffers[:, :, :HALO] = buffers[:, :, HALO : HALO + 1]
    buffers[:, :, end_column : end_column + HALO] = buffers[:, :, end_column - 1 : end_column]
    if first_row:
        buffers[:, :first_row] = buffers[:, first_row : first_row + 1]
    if end_row < buffers.shape[1]:
        buffers[:, end_row:] = buffers[:, end_row - 1 : end_row]
