"""What the kernels of `hybrid` are handed: the plane in hand, and one thread's scratch memory."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.contexts import Model
from fic.bitstream.detail import Scan, new_scan
from fic.bitstream.indices import new_grid
from fic.decoder.base import Canvas, Drawing, new_scratch
from fic.encoder.hybrid.effort import Effort
from fic.encoder.search import workspace as search
from fic.kernels.jit import inline
from fic.kernels.signatures import Array1D, Array4D
from fic.kernels.simd import LANES, aligned_zeros
from fic.model.code import BLOCK, LARGEST_SIDE, SIDES, Block, Blocks, Floats, Levels, Plane
from fic.model.dct import SQUARE, Transform, new_transform
from fic.model.tree import Node, place

#: A block's last coefficient must remove at least the error that this many bits are worth.
LEAST_DETAIL = 4.5
TILE, CELL = SIDES["hybrid"]
CELLS = TILE // CELL  # along a tile's side
MOST_TRIALS, MOST_VECTORS = 128, 512
#: Bits for those of `fic.options.MAP_KINDS` that the kernels must be told of: see `Task.uses`.
USES = {"intra": 1, "luma": 2}
USE_INTRA, USE_LUMA = USES.values()

#: A summed-area table has a row for each corner of a tile's cells: the sum above and left of it.
_CORNERS = (CELLS + 1) ** 2
SCRATCH = np.dtype(
    [
        ("residual", *SQUARE),  # what a prediction leaves
        ("spectrum", *SQUARE),
        ("parities", np.float32, (LARGEST_SIDE**2, LANES)),  # see `trellis`
        ("lines", np.float32, (3, TILE)),  # a row of cells, summed down its columns
        ("mismatch", np.float32, (_CORNERS, MOST_VECTORS)),  # see `copies`
        ("tensor", np.float64, (_CORNERS, 3)),  # see `directions`
        ("palette", np.float64, (_CORNERS, 1)),  # see `palette`
        ("estimates", np.float64, MOST_TRIALS),  # of the trials' error + λ × bits
        ("vectors", np.int32, (MOST_VECTORS, 2)),
        ("options", np.int16, (LARGEST_SIDE**2, 2, 3)),  # see `trellis`
        ("levels", np.int16, SQUARE[1]),  # of the trial in hand
        ("best_levels", np.int16, SQUARE[1]),
        ("trial_count", np.int64),
        ("vector_count", np.int64),
    ]
)


class Task(NamedTuple):
    """The plane that is being encoded. Its error counts times the `importance` of each cell."""

    source: Plane
    canvas: Canvas  # what the decoder will have drawn, as far as the code goes
    levels: Levels
    shrunk: Floats  # the source, which stands in for the attractor
    lambda_: float
    importance: Floats
    background: NDArray[np.bool_]  # see `importance.background_cells`
    palette: Array1D[np.int16]
    nearest: Array1D[np.int16]  # the palette's index for each sample
    repeats: Array4D[np.int16]  # see `repeats.find_repeats`
    lag: int  # the row of tiles above is ahead by at least so many
    uses: int  # the sum of the USES that are allowed
    effort: Effort


class Workspace(NamedTuple):
    """Nothing in it carries over from tile to tile."""

    scratch: Annotated[Any, SCRATCH]
    drawing: Drawing  # the decoder's scratch
    trials: Blocks  # the ways of coding the block in hand that have been estimated
    transform: Transform
    scan: Scan
    grid: Levels
    search: search.Workspace


def new_workspace(model: Model) -> Workspace:
    scratch, trials = aligned_zeros((1,), SCRATCH)[0], np.zeros(MOST_TRIALS + 1, BLOCK)
    return Workspace(
        scratch,
        new_scratch(),
        trials,
        new_transform(),
        new_scan(),
        new_grid(),
        search.new_workspace(model),
    )


@inline
def blank(block: Block, node: Node) -> None:
    """Make a block of a node, without a prediction or detail."""
    place(block, node)
    block.contrast = block.domain = block.isometry = block.dx = block.dy = block.direction = 0
    block.transform = block.extent = block.activity = block.background = block.scale = 0


@inline
def corners(block: Block) -> tuple[int, int, int, int]:
    """Return a block's rows in a summed-area table: two to add, and two to subtract."""
    first = block.y % TILE // CELL * (CELLS + 1) + block.x % TILE // CELL
    across, down = block.width // CELL, block.height // CELL * (CELLS + 1)
    return first, first + down + across, first + across, first + down


@inline
def sum_over(table: Any, block: Block, column: int) -> float:
    """Return the sum of a block's cells, from one column of a summed-area table."""
    a, b, c, d = corners(block)
    return table[a, column] + table[b, column] - table[c, column] - table[d, column]


@inline
def add_cell(table: Any, row: int, cell: int, column: int, value: float) -> None:
    """Enter a cell's value into a summed-area table. Cells must come row by row."""
    above = row * (CELLS + 1) + cell
    value += table[above + CELLS + 1, column] + table[above + 1, column] - table[above, column]
    table[above + CELLS + 2, column] = value
