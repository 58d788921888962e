"""Decide when a picture's chroma may be coded at half resolution."""

import math

import numpy as np

from fic.model.code import GRAY_LEVEL
from fic.model.colour import halve, resample, samples_of
from fic.picture import Pixels

PATCH = 16
#: Halving pays, on photographs, from a coarseness of this many times the worst RMS error.
COARSENESS_PER_ERROR = 6


def finest_for_half_chroma(pixels: Pixels) -> float:
    """Return the least coarseness at which halving loses only what quantising would lose anyway.

    The worst patch decides, so that one line of red text keeps the whole picture's chroma sharp.
    """
    height, width = pixels.shape[:2]
    worst = 0.0
    for index in (1, 2):
        plane = samples_of(pixels, index)
        plane -= resample(halve(plane), (width, height), (width / 2, height / 2))
        plane *= plane
        strips = np.add.reduceat(plane, np.arange(0, height, PATCH))
        worst = max(worst, np.add.reduceat(strips, np.arange(0, width, PATCH), axis=1).max())
    error = math.sqrt(worst / min(PATCH, width) / min(PATCH, height))
    return COARSENESS_PER_ERROR * error / GRAY_LEVEL
