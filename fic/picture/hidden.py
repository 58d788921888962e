"""Replacing the colour under alpha 0 with one that costs few bytes and leaves no halo."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from fic.picture import Picture, Pixels
from fic.picture.samples import bands

_MID_GRAY = 128

Floats = NDArray[np.float32]


def fill_hidden(picture: Picture) -> Picture:
    """Carry the visible colours smoothly on into what is hidden. The given arrays stay as they are.

    A flat fill would put an edge along the outline, which costs bytes and rings into the visible
    side. This is the push-pull method: average what is visible at ever coarser sizes, and fill
    each size's holes from the next.
    """
    alpha = picture.alpha
    if alpha is None or alpha.all():
        return picture
    pixels = picture.pixels.copy()
    hidden = alpha == 0
    weights = _halve(alpha)
    for channel in np.moveaxis(np.atleast_3d(pixels), 2, 0):
        coarse = _fill(_halve(channel, alpha), weights)
        levels = Image.fromarray(np.rint(coarse).astype(np.uint8))
        np.copyto(channel, _double(levels, alpha.shape), where=hidden)
    return picture._replace(pixels=pixels)


def _fill(sums: Floats, weights: Floats) -> Floats:
    """Return sums ÷ weights, and where the weight is 0 the same from a coarser size."""
    if weights.all():
        return sums / weights
    if weights.size == 1:
        return np.full_like(sums, _MID_GRAY)
    coarse = Image.fromarray(_fill(_halve(sums), _halve(weights)))
    return np.divide(sums, weights, out=_double(coarse, sums.shape).copy(), where=weights > 0)


def _halve(plane: Pixels | Floats, weights: Pixels | None = None) -> Floats:
    """Sum each 2×2 pixels of a plane, or of its product with the weights."""
    height, width = plane.shape
    sums = np.zeros(((height + 1) // 2, (width + 1) // 2), np.float32)
    for rows in bands(sums):
        for top, left in np.ndindex(2, 2):
            part = slice(2 * rows.start + top, 2 * rows.stop, 2), slice(left, None, 2)
            values = plane[part] if weights is None else plane[part] * np.float32(1) * weights[part]
            sums[rows][: values.shape[0], : values.shape[1]] += values
    return sums


def _double(image: Image.Image, shape: tuple[int, ...]) -> NDArray[np.generic]:
    height, width = shape
    box = 0, 0, width / 2, height / 2
    return np.asarray(image.resize((width, height), Image.Resampling.BILINEAR, box))
