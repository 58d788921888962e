"""Structural similarity, in little memory."""

import math

import numpy as np
from skimage.metrics import structural_similarity

from fic.picture import Pixels
from fic.picture.fidelity import PEAK

WINDOW = 7  # scikit-image's default
BAND = 512  # rows scored at once: scikit-image takes over 100 bytes a pixel


def ssim(original: Pixels, decoded: Pixels) -> float:
    """Return scikit-image's SSIM, or NaN for a picture that is smaller than its window."""
    if min(original.shape[:2]) < WINDOW:
        return math.nan
    scores, window_counts = [], []
    for top in range(0, len(original) - WINDOW + 1, BAND):
        rows = slice(top, top + BAND + WINDOW - 1)
        bands = np.atleast_3d(original[rows], decoded[rows])
        scores.append(structural_similarity(*bands, data_range=PEAK, channel_axis=2))
        window_counts.append(len(bands[0]) - WINDOW + 1)
    return float(np.average(scores, weights=window_counts))
