"""Bringing samples of any depth to 8 bits, by scaling and never by clipping."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fic.picture import Pixels
from fic.picture.notices import Warn

_BAND_SAMPLES = 1 << 20


def scale_to_bytes(samples: NDArray[Any], white: float, warn: Warn) -> Pixels:
    """Map 0..`white` to 0..255, widening that range as far as it takes to hold every sample."""
    kind = "floating-point" if samples.dtype.kind == "f" else f"{8 * samples.itemsize}-bit"
    finite = np.isfinite(samples)
    low = float(samples.min(initial=0, where=finite))
    high = max(white, float(samples.max(initial=0, where=finite)))
    warn(f"{kind} samples from {low:g} to {high:g} are scaled to 8 bits")
    pixels = np.empty(samples.shape, np.uint8)
    rows = max(1, _BAND_SAMPLES // samples[0].size)  # in bands, as doubles take much memory
    for top in range(0, len(samples), rows):
        band = samples[top : top + rows].astype(np.float64)
        np.nan_to_num(band, copy=False, nan=low, neginf=low, posinf=high)
        pixels[top : top + rows] = np.rint((band - low) * (255 / (high - low)))
    return pixels
