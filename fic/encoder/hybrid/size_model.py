"""Guess the coarseness at which a photograph's file has some size, without encoding it.

At coarseness c, a DCT coefficient x costs about BITS × log2(x ÷ (THRESHOLD × c)) bits, or none if
that is negative. Those two constants were fitted to files of the CID22 training set, whose sizes
they give to within 8% on average. A sketch does hardly better, and takes far longer.
"""

import math

import numpy as np

from fic.encoder.frame import Guess
from fic.model.code import GRAY_LEVEL, Floats
from fic.model.colour import samples_of
from fic.picture import Pixels

BITS, THRESHOLD = 1.04, 0.25
#: The size of a file at some efforts, against that at the default effort and the same coarseness.
SIZE_BY_EFFORT = {1: 1.08, 3: 1.02, 5: 1.0, 9: 0.985}
#: The side of the blocks that are transformed, and how many of them are enough.
SIDE, SAMPLE = 16, 512
#: Coefficients are counted by the log2 of their size in gray levels, in these bins.
PER_OCTAVE, LOWEST, HIGHEST = 4, -3, 14
_OCTAVES = np.arange(LOWEST, HIGHEST, 1 / PER_OCTAVE)


def guess_for_size(pixels: Pixels, size: float, effort: int) -> Guess | None:
    """Return the coarseness for so many bytes of blocks, unless the model cannot tell."""
    if min(pixels.shape[:2]) < SIDE or size <= 0:
        return None
    size /= np.interp(effort, list(SIZE_BY_EFFORT), list(SIZE_BY_EFFORT.values()))
    # With the threshold at each bin in turn, the octaves by which each bin lies above it.
    above = (_OCTAVES - _OCTAVES[:, None]).clip(0)
    curve = np.log2(BITS / 8 * above @ _coefficient_counts(pixels) + 1)
    if not 0 < math.log2(size) < curve[0]:
        return None
    octave, finer, coarser = np.interp(np.array([0, -0.5, 0.5]) - math.log2(size), -curve, _OCTAVES)
    return Guess(float(2**octave / THRESHOLD), float(1 / (coarser - finer)))


def _coefficient_counts(pixels: Pixels) -> Floats:
    """Estimate how many of a picture's DCT coefficients fall in each bin."""
    rows, columns = pixels.shape[0] // SIDE, pixels.shape[1] // SIDE
    grid = pixels[: rows * SIDE, : columns * SIDE].reshape(rows, SIDE, columns, SIDE, -1)
    chosen = np.linspace(0, rows * columns - 1, min(rows * columns, SAMPLE), dtype=np.intp)
    blocks = grid[chosen // columns, :, chosen % columns].reshape(-1, SIDE, *pixels.shape[2:])
    frequency, position = np.ogrid[:SIDE, :SIDE]
    basis = np.float32(np.cos(np.pi * frequency * (position + 0.5) / SIDE))
    basis /= np.linalg.norm(basis, axis=1, keepdims=True)
    counts = np.zeros(len(_OCTAVES), np.float32)
    for plane in range(grid.shape[-1]):
        spectra = basis @ samples_of(blocks, plane).reshape(-1, SIDE, SIDE) @ basis.T / GRAY_LEVEL
        spectra[:, 0, 0] = 0  # a block's mean is predicted
        bins = (np.log2(np.abs(spectra).clip(2.0**LOWEST)) - LOWEST) * PER_OCTAVE + 0.5
        counts += np.bincount(bins.astype(np.intp).ravel(), minlength=len(_OCTAVES))
    return counts * math.prod(pixels.shape[:2]) / spectra.size
