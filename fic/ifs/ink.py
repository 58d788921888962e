"""Shapes as ink on white paper: read from pictures, and painted into them."""

import numpy as np
from numpy.typing import NDArray

from fic.errors import FicError
from fic.picture import Picture, Pixels
from fic.picture.read import ImageLike, load
from fic.picture.source import naming_source

Ink = NDArray[np.uint8]  # (H, W): 0 is bare paper and FULL is solid ink

FULL = 255
PLAIN_COLOUR = np.array([16, 58, 70], np.uint8)
#: Okabe and Ito's colours, which stay apart for colour-blind readers, less their pale yellow.
MAP_COLOURS = np.array(
    [
        [213, 94, 0],
        [0, 158, 115],
        [0, 114, 178],
        [230, 159, 0],
        [204, 121, 167],
        [86, 180, 233],
        [60, 60, 60],
    ],
    np.uint8,
)
DARK_LEVEL = 64
DARK_BORDER_SHARE = 0.9


def load_ink(image: ImageLike) -> Ink:
    """Return the shape in a picture file, a Pillow image or an array."""
    picture = load(image)
    with naming_source(image):
        return read_ink(picture)


def read_ink(picture: Picture) -> Ink:
    """Find the shape: whatever is opaque, or else dark on light, or light inside a dark border."""
    channels = np.atleast_3d(picture.pixels)
    lightest = channels.max(axis=2)
    if picture.alpha is not None and picture.alpha.min() == 0:
        ink = picture.alpha
    elif (
        np.mean(_border(lightest) < DARK_LEVEL) > DARK_BORDER_SHARE and lightest.max() >= DARK_LEVEL
    ):
        ink = lightest
    else:
        ink = FULL - channels.min(axis=2)
    faintest, strongest = int(ink.min()), int(ink.max())
    if strongest == 0:
        raise FicError("the picture is blank, so it holds no shape")
    levels = np.interp(np.arange(FULL + 1), [min(faintest, strongest - 1), strongest], [0, FULL])
    return np.rint(levels).astype(np.uint8)[ink]


def paint(ink: Ink, colour: Pixels = PLAIN_COLOUR) -> Picture:
    """Lay ink of one colour (3,), or of a colour for each pixel (H, W, 3), on white."""
    absorbed = ink[..., None].astype(np.uint16) * (FULL - colour) // FULL
    return Picture(FULL - absorbed.astype(np.uint8))


def _border(pixels: Pixels) -> Pixels:
    return np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
