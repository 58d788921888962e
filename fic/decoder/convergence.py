"""Keep track of where the shrunk plane still moves.

Most of a picture settles in ten rounds, and a few places take thirty. A map whose domain lies
still would draw what it drew before, so it is skipped. When all lies still, that is convergence.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.decoder.domains import inner_size, mirror_rows, shrink_rows
from fic.kernels.jit import inline, kernel
from fic.kernels.simd import LANES, lane_numbers, largest, load, splat, store, where_greater
from fic.kernels.workers import Workers
from fic.model.code import GRAY_LEVEL, MARGIN, Floats, Plane

#: A cell has moved once one of its pixels is this far from where the maps last saw it.
TOLERANCE = GRAY_LEVEL / 32
CELL_WIDTH, CELL_HEIGHT = LANES, 8  # shrunk pixels


class Changes(NamedTuple):
    """The next shrunk plane, without margins, and two flags for each of its cells."""

    pending: Floats
    drawn: NDArray[np.bool_]  # in this round
    moved: NDArray[np.bool_]  # in the last round
    width: int  # of the shrunk plane, without the blocks that hang over its edges
    height: int


def new_changes(shrunk: Floats, base: Plane, zoom: int, workers: Workers) -> Changes:
    """Start from the shrunk base, with every cell on the move."""
    rows, columns = base.shape[0] // 2, (base.shape[1] - LANES) // 2
    pending = np.empty((rows, columns + LANES), np.float32)
    job = partial(shrink_rows, base, pending, 0, columns)
    workers.share(job, rows, base.size // 4, light=True)
    drawn, moved = np.ones((2, rows // CELL_HEIGHT, columns // CELL_WIDTH), np.bool_)
    return Changes(pending, drawn, moved, *inner_size(shrunk, MARGIN * zoom))


@kernel
def commit(changes: Changes, shrunk: Floats, margin: int) -> bool:
    """Copy the cells that have moved into the shrunk plane, and say whether any has."""
    anywhere = False
    for y in range((changes.height + CELL_HEIGHT - 1) // CELL_HEIGHT):
        top, bottom = y * CELL_HEIGHT, min((y + 1) * CELL_HEIGHT, changes.height)
        in_row = False
        for x in range((changes.width + CELL_WIDTH - 1) // CELL_WIDTH):
            distance, left = splat(0), x * CELL_WIDTH
            moved = changes.drawn[y, x]
            if moved:
                for row in range(top, bottom):
                    old = load(shrunk, margin + row, margin + left)
                    distance = max(distance, abs(load(changes.pending, row, left) - old))
                distance = where_greater(changes.width - left, lane_numbers(), distance, 0)
                moved = largest(distance) >= TOLERANCE
            if moved:
                for row in range(top, bottom):
                    store(shrunk, margin + row, margin + left, load(changes.pending, row, left))
            changes.drawn[y, x], changes.moved[y, x], in_row = False, moved, in_row or moved
        if in_row:
            mirror_rows(shrunk, margin, top, bottom)
            anywhere = True
    return anywhere


@inline
def touch(changes: Changes, left: int, top: int, width: int, height: int) -> None:
    """Note that a rectangle of `pending` has been drawn."""
    for y in range(top // CELL_HEIGHT, (top + height - 1) // CELL_HEIGHT + 1):
        for x in range(left // CELL_WIDTH, (left + width - 1) // CELL_WIDTH + 1):
            changes.drawn[np.uint64(y), np.uint64(x)] = True


@inline
def _unmirrored(start: int, length: int, size: int) -> tuple[int, int]:
    """Return the first and the last place that a span, which may lie in the margins, shows."""
    end = start + length
    return max(min(start, 2 * size - end), 0), min(max(end, -start), size) - 1


@inline
def has_moved(changes: Changes, left: int, top: int, width: int, height: int, margin: int) -> bool:
    """Say whether any cell under a rectangle of the shrunk plane, with its margins, has moved."""
    left, right = _unmirrored(left - margin, width, changes.width)
    top, bottom = _unmirrored(top - margin, height, changes.height)
    for y in range(top // CELL_HEIGHT, bottom // CELL_HEIGHT + 1):
        for x in range(left // CELL_WIDTH, right // CELL_WIDTH + 1):
            if changes.moved[np.uint64(y), np.uint64(x)]:
                return True
    return False
