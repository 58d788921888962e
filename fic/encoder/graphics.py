"""Tell graphics from photographs: by flat runs, by few colours, or by patches that recur."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from fic.model.palette import MOST_MAJOR_COLOURS
from fic.picture import Pixels

RUN = 8  # a flat run is this many pixels wide, and two high
#: Few colours must be this many levels apart on average, which rules out a dim photograph.
LEAST_GAP = 2
#: A patch is sampled at these rows and columns, and is compared only if it spans so many levels.
PATCH, LEAST_SPAN = np.array([0, 2, 3, 7]), 8
RARITY = 64  # about one pixel in so many is the corner of a patch
_SCRAMBLE = np.uint16(40503), np.uint16(25117)
#: A patch is known by the sum of its samples times these, modulo 2⁶⁴.
_KEYS = np.uint64(0x9E3779B97F4A7C15) ** np.arange(len(PATCH) ** 2, dtype=np.uint64)


class Colours(NamedTuple):
    """Some of a picture's pixels, and how many pixels each of them stands for."""

    pixels: Pixels  # a picture of one row
    counts: NDArray[np.int64]


def flat_colours(pixels: Pixels) -> Colours:
    """Return the colour of each flat run."""
    rows, columns = len(pixels) // 2, pixels.shape[1] // RUN
    whole = pixels[: 2 * rows, : RUN * columns]
    flat = np.ones((rows, columns), np.bool_)
    for channel in np.atleast_3d(whole).transpose(2, 0, 1):
        for row, column in np.ndindex(2, RUN):
            flat &= channel[row::2, column::RUN] == channel[::2, ::RUN]
    return Colours(whole[::2, ::RUN][flat][None], np.full(np.count_nonzero(flat), 2 * RUN))


def few_colours(pixels: Pixels) -> Colours | None:
    """Return all of a picture's colours, if a palette can hold them, as it can most dithering."""
    found = Image.fromarray(pixels).getcolors(MOST_MAJOR_COLOURS)
    if not found:
        return None
    counts, colours = map(np.array, zip(*found, strict=True))
    is_sparse = np.ptp(colours, axis=0).max() >= LEAST_GAP * (len(found) - 1)
    return Colours(colours.astype(np.uint8)[None], counts) if is_sparse else None


def repeated_share(pixels: Pixels) -> float:
    """Estimate the share of a picture that is a texture and an exact copy of some other part.

    Only a sample of patches is compared. A hash of its first two pixels says whether a patch is
    in the sample, so a patch and its copies are in it together, however far apart they lie.
    """
    channels = np.atleast_3d(pixels).transpose(2, 0, 1)
    sums = sum(channels[1:], channels[0].astype(np.uint16)).ravel()
    offsets = (pixels.shape[1] * PATCH[:, None] + PATCH).ravel()
    first, second = sums[: -offsets[-1]], sums[1 : 1 - offsets[-1]]
    is_sampled = first * _SCRAMBLE[0] + second * _SCRAMBLE[1] < 2**16 // RARITY
    corners = np.flatnonzero(is_sampled & (first != second))
    patches = np.stack([sums[corners + offset] for offset in offsets])
    textures = patches[:, np.ptp(patches, axis=0) >= LEAST_SPAN * len(channels)]
    distinct = len(np.unique(_KEYS @ textures))
    return (textures.shape[1] - distinct) / max(len(corners), len(sums) / RARITY)
