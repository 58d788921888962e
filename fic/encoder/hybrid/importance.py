"""What `hybrid` adds to the cells' weights: a background that stays exact, and a λ by tile."""

import numpy as np
from numpy.typing import NDArray

from fic.encoder.hybrid.workspace import CELL, CELLS, Task
from fic.encoder.importance import reduce_cells
from fic.kernels.jit import helper
from fic.kernels.simd import element
from fic.model.code import Block, Floats, Layout, sides
from fic.picture import Picture

#: Pure white or black with nothing else within this many cells is background, and must stay exact.
CLEARANCE = 5
#: So the error of a block with any background in it counts this many times.
BACKGROUND_WEIGHT = 256


def background_cells(picture: Picture, layout: Layout) -> NDArray[np.bool_]:
    """Say for each cell whether it is background."""
    black = reduce_cells(picture.pixels, np.maximum, layout) == 0
    white = reduce_cells(picture.pixels, np.minimum, layout) == 255
    pure = np.stack([black, white])
    for lines in pure.swapaxes(0, 1), pure.swapaxes(0, 2):
        for _ in range(CLEARANCE):
            lines[1:] &= lines[:-1]
            lines[:-1] &= lines[1:]
    return pure[0] | pure[1]


def weighted_by_tile(importance: Floats, factors: Floats) -> Floats:
    """Return the cells' importance, each times its tile's factor."""
    return importance * factors.astype(np.float32).repeat(CELLS, 0).repeat(CELLS, 1)


@helper
def weight_of(task: Task, block: Block) -> tuple[float, bool]:
    """Return the mean importance of a block's cells, and whether any of them is background."""
    width, height = sides(block)
    top, left = block.y // CELL, block.x // CELL
    sums, has_background = 0.0, False
    for row in range(top, top + height // CELL):
        for cell in range(left, left + width // CELL):
            sums += element(task.importance, row, cell)
            has_background |= task.background[np.uint64(row), np.uint64(cell)]
    return sums * CELL**2 / (width * height), has_background
