"""Between NumPy arrays and pictures."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from fic.errors import FicError
from fic.limits import check_size
from fic.picture import Picture, Pixels
from fic.picture.depth import bands, scale_to_bytes
from fic.picture.notices import issue_warning

_FLOAT_SLACK = 0.5 / 255  # filters overshoot 0 and 1 by a rounding error


def from_array(array: NDArray[Any]) -> Picture:
    """Return the picture in an array of shape (H, W) or (H, W, 1 to 4)."""
    if array.ndim != 2 and not (array.ndim == 3 and 1 <= array.shape[2] <= 4):
        raise FicError(f"an array must have shape (H, W) or (H, W, 1 to 4), not {array.shape}")
    check_size(array.shape[1], array.shape[0])
    samples = np.atleast_3d(_array_bytes(array))
    channels = samples.shape[2]
    pixels = samples[..., 0] if channels < 3 else samples[..., :3]
    return Picture(pixels, samples[..., -1] if channels in (2, 4) else None)


def pixels_in_mode(image: Image.Image, mode: str) -> Pixels:
    """Return an image as "L" or "RGB" pixels. `np.array` would copy it whole three times."""
    width, height = image.size
    pixels = np.empty((height, width) if mode == "L" else (height, width, 3), np.uint8)
    for rows in bands(pixels):
        band = image.crop((0, rows.start, width, min(rows.stop, height)))
        if band.mode in ("P", "La", "RGBa"):  # these convert properly only by way of plain alpha
            band = band.convert("LA" if band.mode == "La" else "RGBA")
        band.info = {}  # Pillow would convert a colour key too, and fail on a stale one
        pixels[rows] = np.asarray(band if band.mode == mode else band.convert(mode))
    return pixels


def _array_bytes(array: NDArray[Any]) -> Pixels:
    if array.dtype == np.uint8:
        return array
    if array.dtype == np.bool_:
        return array * np.uint8(255)
    if array.dtype.kind == "u" and array.itemsize == 2:
        return scale_to_bytes(array, 65535, issue_warning)
    if array.dtype.kind != "f":
        raise FicError(f"an array must hold uint8, uint16, bool or floats, not {array.dtype}")
    low, high = array.min(), array.max()
    if not -_FLOAT_SLACK <= low <= high <= 1 + _FLOAT_SLACK:
        raise FicError(f"a float array must lie in 0–1, not {low:g} to {high:g}")
    return scale_to_bytes(array, 1, issue_warning)
