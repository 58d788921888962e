"""Bringing samples of any depth to 8 bits, by scaling and never by clipping."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fic.picture import Pixels
from fic.picture.notices import Warn

_BAND_SAMPLES = 1 << 20


def bands(samples: NDArray[Any]) -> Iterator[slice]:
    """Cut a picture into bands of rows, so that working copies of it stay small."""
    rows = max(1, _BAND_SAMPLES // samples[0].size)
    return (slice(top, top + rows) for top in range(0, len(samples), rows))


@np.errstate(invalid="ignore")  # a signalling NaN is a NaN like any other
def scale_to_bytes(
    samples: NDArray[Any],
    white: float,
    warn: Warn,
    *,
    black: float = 0,
    holes: NDArray[np.bool_] | None = None,
    alpha: Pixels | None = None,
) -> Pixels:
    """Map `black`..`white` to 0..255, widening that range as far as it takes to hold every sample.

    NaN and the samples in `holes` become 0. Neither they nor those under alpha 0 widen the range.
    """
    kind = "floating-point" if samples.dtype.kind == "f" else f"{8 * samples.itemsize}-bit"
    low, high = float(black), float(white)
    for rows in bands(samples):
        counted = np.isfinite(samples[rows]) if holes is None else ~holes[rows]
        if alpha is not None:
            counted[alpha[rows] == 0] = False
        values = samples[rows][counted]
        values = values[np.isfinite(values)]
        if values.size:
            low, high = min(low, float(values.min())), max(high, float(values.max()))
    warn(f"{kind} samples from {low:g} to {high:g} are scaled to 8 bits")
    pixels = np.empty(samples.shape, np.uint8)
    for rows in bands(samples):
        band = np.nan_to_num(samples[rows].astype(np.float64), copy=False, nan=low).clip(low, high)
        if holes is not None:
            band[holes[rows]] = low
        # In halves, as the range of doubles may itself be past the largest double.
        pixels[rows] = np.rint((band / 2 - low / 2) * (255 / (high / 2 - low / 2)))
    return pixels


def alpha_to_bytes(samples: NDArray[Any], opaque: float) -> Pixels:
    """Map 0..`opaque` to 0..255. Alpha has no meaning outside that range, and is clipped."""
    alpha = np.empty(samples.shape, np.uint8)
    for rows in bands(samples):
        alpha[rows] = np.rint(np.nan_to_num(samples[rows] / np.float64(opaque)).clip(0, 1) * 255)
    return alpha


def usual_white(samples: NDArray[Any]) -> int:
    """Guess white for integers of 32 bits or more, which mostly hold a shallower picture."""
    return 255 if samples.max() < 256 else 65535
