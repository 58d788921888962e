"""How much the error in each 4×4 cell counts."""

import numpy as np
from numpy.typing import NDArray

from fic.encoder.frame import SCATTER
from fic.encoder.hybrid.workspace import CELL, CELLS, Task
from fic.kernels.jit import helper
from fic.kernels.simd import LANES, element
from fic.model.code import GRAY_LEVEL, Block, Floats, Layout, Plane, sides
from fic.picture import Picture, Pixels

#: The importance of what lies under alpha 0, or beyond the plane's edges.
UNSEEN = 1e-4
#: Pure white or black with nothing else within this many cells is ground, and is to stay exact.
CLEARANCE = 5
#: So the error of a block with any ground in it counts this many times.
BACKGROUND_WEIGHT = 256
#: For the eye, importance falls with these powers of a cell's variance and of its brightness.
MASKING, DARKNESS = 0.55, 0.35
#: In gray levels: a deviation that masks next to nothing, and the light that is added to black.
FAINT, FLARE = 6, 30
USUAL_TEXTURE, USUAL_LIGHT = 10, 110  # at which the importance is 1
#: In cells, the radius over which variance is taken, and that over which importance is blurred.
WINDOW, SPREAD = 0.5, 1.5
WIDEST = 2.5  # octaves of importance, either way


def _cells(pixels: Pixels, reduce: np.ufunc, layout: Layout) -> Pixels:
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


def background_cells(picture: Picture, layout: Layout) -> NDArray[np.bool_]:
    """Say for each cell whether it is ground."""
    black = _cells(picture.pixels, np.maximum, layout) == 0
    white = _cells(picture.pixels, np.minimum, layout) == 255
    pure = np.stack([black, white])
    for lines in pure.swapaxes(0, 1), pure.swapaxes(0, 2):
        for _ in range(CLEARANCE):
            lines[1:] &= lines[:-1]
            lines[:-1] &= lines[1:]
    return pure[0] | pure[1]


def visibility(picture: Picture, layout: Layout) -> Floats:
    """Return 1 for each cell that can be seen, and UNSEEN for the rest."""
    seen = np.zeros([side // CELL for side in layout.padded_shape], np.bool_)
    seen[: -(-layout.height // CELL), : -(-layout.width // CELL)] = True
    if picture.alpha is not None:
        seen &= _cells(picture.alpha, np.maximum, layout) > 0
    return np.where(seen, np.float32(1), np.float32(UNSEEN))


def scatter(layout: Layout, spread: float) -> Floats:
    """Return an importance that varies evenly from tile to tile, over some octaves."""
    y, x = np.indices(layout.tile_shape)
    tiles = 2 ** (spread * (0.5 - (x * SCATTER[0] + y * SCATTER[1]) % 1))
    return tiles.astype(np.float32).repeat(CELLS, 0).repeat(CELLS, 1)


def masking(luma: Plane) -> Floats:
    """Return how plainly the eye sees an error in each cell: less in texture, more in the dark."""
    from scipy.ndimage import gaussian_filter  # slow to import, and only this needs it

    means, squares = np.zeros((2, len(luma) // CELL, (luma.shape[1] - LANES) // CELL), np.float32)
    for row, column in np.ndindex(CELL, CELL):
        levels = luma[row::CELL, column:-LANES:CELL] * np.float32(1 / GRAY_LEVEL)
        means += levels / CELL**2
        squares += levels * levels / CELL**2
    means, squares = gaussian_filter(means, WINDOW), gaussian_filter(squares, WINDOW)
    texture = (np.maximum(squares - means * means, 0) + FAINT**2) / (USUAL_TEXTURE**2 + FAINT**2)
    light = (means + FLARE) / (USUAL_LIGHT + FLARE)
    octaves = gaussian_filter(-MASKING * np.log2(texture) - DARKNESS * np.log2(light), SPREAD)
    return np.exp2(octaves.clip(-WIDEST, WIDEST))


@helper
def weight_of(task: Task, block: Block) -> tuple[float, bool]:
    """Return the mean importance of a block's cells, and whether any of them is ground."""
    width, height = sides(block)
    top, left = block.y // CELL, block.x // CELL
    sums, has_background = 0.0, False
    for row in range(top, top + height // CELL):
        for cell in range(left, left + width // CELL):
            sums += element(task.importance, row, cell)
            has_background |= task.background[np.uint64(row), np.uint64(cell)]
    return sums * CELL**2 / (width * height), has_background
