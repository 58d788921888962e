"""Keep track of where the shrunk plane still moves.

Most of a picture settles in ten rounds, and a few places take thirty. A map whose domain lies
still would draw what it drew before, so it is skipped. When all lies still, that is convergence.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.kernels.jit import inline, kernel
from fic.kernels.simd import LANES, largest, load, splat, store
from fic.model.code import Floats

#: A cell has moved once one of its pixels is this many gray levels from where it was last seen.
TOLERANCE = 1 / 32
CELL_WIDTH, CELL_HEIGHT = LANES, 8  # shrunk pixels


class Changes(NamedTuple):
    seen: Floats  # each cell of the shrunk plane, as it was when it last moved
    moved: NDArray[np.bool_]  # by cell: whether it did so in the last round


def new_changes(shrunk: Floats) -> Changes:
    """Start with every cell on the move."""
    rows, columns = shrunk.shape
    return Changes(
        shrunk.copy(), np.ones((-(-rows // CELL_HEIGHT), columns // CELL_WIDTH), np.bool_)
    )


@kernel
def watch(shrunk: Floats, changes: Changes) -> bool:
    """Note which cells have moved, and say whether any has."""
    anywhere = False
    for y in range(changes.moved.shape[0]):
        rows = range(y * CELL_HEIGHT, min((y + 1) * CELL_HEIGHT, len(shrunk)))
        for x in range(changes.moved.shape[1]):
            distance, left = splat(0), x * CELL_WIDTH
            for row in rows:
                distance = max(
                    distance, abs(load(shrunk, row, left) - load(changes.seen, row, left))
                )
            changes.moved[y, x] = largest(distance) >= TOLERANCE
            if changes.moved[y, x]:
                anywhere = True
                for row in rows:
                    store(changes.seen, row, left, load(shrunk, row, left))
    return anywhere


@inline
def has_moved(changes: Changes, left: int, top: int, width: int, height: int) -> bool:
    """Say whether any cell under a rectangle of the shrunk plane has moved."""
    for y in range(top // CELL_HEIGHT, (top + height - 1) // CELL_HEIGHT + 1):
        for x in range(left // CELL_WIDTH, (left + width - 1) // CELL_WIDTH + 1):
            if changes.moved[y, x]:
                return True
    return False
