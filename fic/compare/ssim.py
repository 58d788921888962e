"""Structural similarity, in little memory."""

import math

import numpy as np
from skimage.metrics import structural_similarity

from fic.picture import Pixels
from fic.picture.fidelity import PEAK

WINDOW = 7  # scikit-image's default
BAND = 512  # rows scored at once: scikit-image takes over 100 bytes a pixel


def ssim(original: Pixels, decoded: Pixels, alpha: Pixels | None = None) -> float:
    """Return scikit-image's SSIM, over the windows whose centre is not under alpha 0.

    It is NaN if there are none, as in a picture that is smaller than the window.
    """
    if min(original.shape[:2]) < WINDOW:
        return math.nan
    total, count, centres = 0.0, 0, (slice(WINDOW // 2, -(WINDOW // 2)),) * 2
    for top in range(0, len(original) - WINDOW + 1, BAND):
        rows = slice(top, top + BAND + WINDOW - 1)
        bands = np.atleast_3d(original[rows], decoded[rows])
        _, scores = structural_similarity(*bands, data_range=PEAK, channel_axis=2, full=True)
        seen = scores[centres] if alpha is None else scores[centres][alpha[rows][centres] > 0]
        total, count = total + seen.sum(), count + seen.size
    return float(total / count) if count else math.nan
