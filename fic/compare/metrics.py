"""How close a decoded picture is to its original."""

import math

import numpy as np
from skimage.metrics import structural_similarity

from fic.picture import Pixels

PEAK = 255
SSIM_WINDOW = 7  # scikit-image's default
SSIM_BAND = 512  # rows scored at once: scikit-image takes over 100 bytes a pixel


def psnr(original: Pixels, decoded: Pixels) -> float:
    """Return decibels from one mean squared error over all channels; infinity if there is none."""
    difference = np.subtract(original, decoded, dtype=np.int32)
    error = np.square(difference, out=difference).mean()
    return 10 * math.log10(PEAK**2 / error) if error else math.inf


def ssim(original: Pixels, decoded: Pixels) -> float:
    """Return scikit-image's SSIM, or NaN for a picture that is smaller than its window."""
    if min(original.shape[:2]) < SSIM_WINDOW:
        return math.nan
    scores, window_counts = [], []
    for top in range(0, len(original) - SSIM_WINDOW + 1, SSIM_BAND):
        rows = slice(top, top + SSIM_BAND + SSIM_WINDOW - 1)
        bands = np.atleast_3d(original[rows], decoded[rows])
        scores.append(structural_similarity(*bands, data_range=PEAK, channel_axis=2))
        window_counts.append(len(bands[0]) - SSIM_WINDOW + 1)
    return float(np.average(scores, weights=window_counts))
