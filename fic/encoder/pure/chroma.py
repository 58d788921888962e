"""Decide when a picture's chroma may be coded at half resolution."""

import math
from functools import partial

import numpy as np

from fic.kernels.workers import Workers
from fic.model.code import GRAY_LEVEL
from fic.model.colour import halve, resample, samples_of
from fic.picture import Pixels

PATCH = 16
BAND = 16 * PATCH  # rows looked at together, and a PATCH more either side for the filters to reach
#: Halving pays, on photographs, from a coarseness of this many times the worst RMS error.
COARSENESS_PER_ERROR = 6


def finest_for_half_chroma(pixels: Pixels, workers: Workers) -> float:
    """Return the least coarseness at which halving loses only what quantising would lose anyway.

    The worst patch decides, so that one line of red text keeps the whole picture's chroma sharp.
    """
    height, width = pixels.shape[:2]
    bands = [(index, top) for index in (1, 2) for top in range(0, height, BAND)]
    worst = max(workers.each(*(partial(_worst_patch, pixels, *band) for band in bands)))
    error = math.sqrt(worst / min(PATCH, width) / min(PATCH, height))
    return COARSENESS_PER_ERROR * error / GRAY_LEVEL


def _worst_patch(pixels: Pixels, index: int, top: int) -> float:
    """Return the largest squared error that halving leaves in a patch of one band of a plane."""
    above = min(top, PATCH)
    samples = samples_of(pixels[top - above : top + BAND + PATCH], index)
    height, width = samples.shape
    samples -= resample(halve(samples), (width, height), (width / 2, height / 2))
    squares = np.square(samples[above : above + BAND])
    strips = np.add.reduceat(squares, np.arange(0, len(squares), PATCH))
    return float(np.add.reduceat(strips, np.arange(0, width, PATCH), axis=1).max())
