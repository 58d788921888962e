"""Keep track of where the shrunk plane still moves.

Most of a picture settles in ten rounds, and a few places take thirty. A map whose domain has not
changed would draw the same again, so it is skipped. The plane has converged when nothing changes.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.decoder.domains import domain_rectangle, inner_size, mirror_rows, shrink_rows
from fic.kernels.jit import inline, kernel
from fic.kernels.simd import (
    LANES,
    Lanes,
    any_greater,
    element,
    lane_numbers,
    load,
    splat,
    store,
    where_greater,
)
from fic.kernels.workers import Workers
from fic.model.code import GRAY_LEVEL, MARGIN, Blocks, Floats, Plane

#: A cell has moved once one of its pixels is further than this from where the maps last saw it.
TOLERANCE = GRAY_LEVEL / 32
CELL_WIDTH, CELL_HEIGHT = LANES, 8  # shrunk pixels
#: Samples stay within this, whatever a file says. No real picture comes near it.
SAMPLE_LIMIT = 32767

Cells = NDArray[np.int32]  # for each block: the left, top, right and bottom of a rectangle of cells


class Changes(NamedTuple):
    """The next shrunk plane, without margins, and what has happened in each of its cells."""

    base: Floats
    pending: Floats  # what the maps add to the base
    drawn: NDArray[np.bool_]  # in this round
    moves: NDArray[np.int32]  # a summed-area table of the cells that moved in the last round
    width: int  # of the shrunk plane, without the blocks that hang over its edges
    height: int


def new_changes(shrunk: Floats, base: Plane, zoom: int, workers: Workers) -> Changes:
    """Start from the shrunk base, with every cell marked as moved."""
    rows, columns = base.shape[0] // 2, (base.shape[1] - LANES) // 2
    small, pending = np.zeros((2, rows, columns + LANES), np.float32)
    workers.share(partial(shrink_rows, base, small, 0, columns), rows, base.size // 4, light=True)
    drawn = np.ones((rows // CELL_HEIGHT, columns // CELL_WIDTH), np.bool_)
    moves = np.outer(*(np.arange(cells + 1, dtype=np.int32) for cells in drawn.shape))
    return Changes(small, pending, drawn, moves, *inner_size(shrunk, MARGIN * zoom))


@inline
def _next_pixels(changes: Changes, row: int, left: int) -> Lanes:
    pixels = load(changes.base, row, left) + load(changes.pending, row, left)
    return min(max(pixels, -SAMPLE_LIMIT), SAMPLE_LIMIT)


@kernel("iterate")
def commit(changes: Changes, shrunk: Floats, margin: int) -> int:
    """Copy the cells that have moved into the shrunk plane, and return their number."""
    moved = 0
    for y in range((changes.height + CELL_HEIGHT - 1) // CELL_HEIGHT):
        top, bottom = y * CELL_HEIGHT, min((y + 1) * CELL_HEIGHT, changes.height)
        in_row = 0
        for x in range((changes.width + CELL_WIDTH - 1) // CELL_WIDTH):
            distance, left = splat(0), x * CELL_WIDTH
            for row in range(top, bottom if changes.drawn[y, x] else top):
                old = load(shrunk, margin + row, margin + left)
                distance = max(distance, abs(_next_pixels(changes, row, left) - old))
            distance = where_greater(changes.width - left, lane_numbers(), distance, 0)
            if any_greater(distance, TOLERANCE):
                in_row += 1
                for row in range(top, bottom):
                    store(shrunk, margin + row, margin + left, _next_pixels(changes, row, left))
            changes.drawn[y, x] = False
            changes.moves[y + 1, x + 1] = changes.moves[y, x + 1] + in_row
        if in_row:
            mirror_rows(shrunk, margin, top, bottom)
            moved += in_row
    return moved


@inline
def touch(changes: Changes, left: int, top: int, width: int, height: int) -> None:
    """Note that a rectangle of `pending` has been drawn."""
    for y in range(top // CELL_HEIGHT, (top + height - 1) // CELL_HEIGHT + 1):
        for x in range(left // CELL_WIDTH, (left + width - 1) // CELL_WIDTH + 1):
            changes.drawn[np.uint64(y), np.uint64(x)] = True


@inline
def _unmirrored(start: int, length: int, size: int) -> tuple[int, int]:
    """Return the first and last pixel of the plane that a span shows, if need be in a mirror."""
    end = start + length
    return max(min(start, 2 * size - end), 0), min(max(end, -start), size) - 1


@kernel("iterate")
def find_cells(blocks: Blocks, shrunk: Floats, changes: Changes, zoom: int, cells: Cells) -> None:
    """Note which cells each block's shrunk domain lies over."""
    for index in range(len(blocks)):
        left, top, width, height = domain_rectangle(blocks[index], shrunk, zoom)
        left, right = _unmirrored(left - MARGIN * zoom, width, changes.width)
        top, bottom = _unmirrored(top - MARGIN * zoom, height, changes.height)
        cells[index, 0], cells[index, 1] = left // CELL_WIDTH, top // CELL_HEIGHT
        cells[index, 2], cells[index, 3] = right // CELL_WIDTH + 1, bottom // CELL_HEIGHT + 1


@inline
def has_moved(changes: Changes, cells: Cells, index: int) -> bool:
    """Say whether any cell under a block's domain moved in the last round."""
    left, top = element(cells, index, 0), element(cells, index, 1)
    right, bottom = element(cells, index, 2), element(cells, index, 3)
    to_bottom = element(changes.moves, bottom, right) - element(changes.moves, bottom, left)
    return to_bottom > element(changes.moves, top, right) - element(changes.moves, top, left)
