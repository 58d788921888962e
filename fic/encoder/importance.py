"""How much the squared error counts in each cell of 4×4 pixels. The usual weight is 1."""

from typing import NamedTuple

import numpy as np

from fic.kernels.simd import LANES
from fic.model.code import GRAY_LEVEL, Floats, Layout, Plane
from fic.picture import Picture, Pixels

CELL = 4
#: The weight of what lies under alpha 0, or beyond the plane's edges.
UNSEEN = 1e-4
#: For the eye, the weight falls with this power of a cell's brightness, once FLARE is added to it.
DARKNESS, FLARE = 0.35, 30
USUAL_TEXTURE, USUAL_LIGHT = 10, 110  # the deviation and the brightness at which the weight is 1
WINDOW = 0.5  # cells: the radius over which variance is taken
WIDEST = 2.5  # octaves by which a weight may differ from 1


class Masking(NamedTuple):
    """How texture hides errors. Small blocks can follow a sharper map than large transforms."""

    power: float = 0.55  # the weight falls with this power of a cell's variance
    faint: float = 6  # gray levels: a deviation that masks next to nothing
    blur: float = 1.5  # cells: the radius over which the weights are blurred


def eye_weights(luma: Plane, masking: Masking) -> Floats:
    """Return how plainly the eye sees an error in each cell: less in texture, more in the dark.

    The result has a quarter of the rows and columns of the plane's `padded_shape`.
    """
    from scipy.ndimage import gaussian_filter  # slow to import, and only this needs it

    means, squares = np.zeros((2, len(luma) // CELL, (luma.shape[1] - LANES) // CELL), np.float32)
    for row, column in np.ndindex(CELL, CELL):
        levels = luma[row::CELL, column:-LANES:CELL] * np.float32(1 / GRAY_LEVEL)
        means += levels / CELL**2
        squares += levels * levels / CELL**2
    means, squares = gaussian_filter(means, WINDOW), gaussian_filter(squares, WINDOW)
    faint = masking.faint**2
    texture = (np.maximum(squares - means * means, 0) + faint) / (USUAL_TEXTURE**2 + faint)
    light = (means + FLARE) / (USUAL_LIGHT + FLARE)
    octaves = gaussian_filter(
        -masking.power * np.log2(texture) - DARKNESS * np.log2(light), masking.blur
    )
    return np.exp2(octaves.clip(-WIDEST, WIDEST))


def visible_weights(picture: Picture, layout: Layout) -> Floats:
    """Return 1 for each cell that can be seen, and UNSEEN for the rest."""
    seen = np.zeros([side // CELL for side in layout.padded_shape], np.bool_)
    seen[: -(-layout.height // CELL), : -(-layout.width // CELL)] = True
    if picture.alpha is not None:
        seen &= reduce_cells(picture.alpha, np.maximum, layout) > 0
    return np.where(seen, np.float32(1), np.float32(UNSEEN))


def reduce_cells(pixels: Pixels, reduce: np.ufunc, layout: Layout) -> Pixels:
    """Return the least or the most of each cell's pixels and channels, with the edges repeated."""
    lines = np.atleast_3d(pixels[::CELL]).copy()
    for row in range(1, CELL):
        part = np.atleast_3d(pixels[row::CELL])
        reduce(lines[: len(part)], part, out=lines[: len(part)])
    cells = lines[:, ::CELL, 0].copy()
    for column, channel in np.ndindex(CELL, lines.shape[2]):
        part = lines[:, column::CELL, channel]
        reduce(cells[:, : part.shape[1]], part, out=cells[:, : part.shape[1]])
    rows, columns = (side // CELL for side in layout.padded_shape)
    return np.pad(cells, ((0, rows - len(cells)), (0, columns - cells.shape[1])), "edge")
