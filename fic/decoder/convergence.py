"""Keep track of where the shrunk plane still moves.

Most of a picture settles in ten rounds, and a few places take thirty. A map whose domain has not
changed would draw the same again, so it is skipped. The plane has converged when nothing changes.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.decoder.domains import inner_size, mirror_rows, shrink_rows
from fic.kernels.jit import inline, kernel
from fic.kernels.simd import (
    LANES,
    Lanes,
    any_greater,
    flat_element,
    lane_numbers,
    load,
    splat,
    store,
    where_greater,
)
from fic.kernels.workers import Workers
from fic.model.code import GRAY_LEVEL, MARGIN, Floats, Plane

#: A cell has moved once one of its pixels is further than this from where the maps last saw it.
TOLERANCE = GRAY_LEVEL / 32
CELL_WIDTH, CELL_HEIGHT = LANES, 8  # shrunk pixels
#: Samples stay within this, whatever a file says. No real picture comes near it.
SAMPLE_LIMIT = 32767

#: The cells that concern one map. Each is a number, counted row by row.
CELLS = np.dtype(
    [
        ("corners", np.int32, 4),  # in `Changes.moves`, of those under its domain
        ("first", np.int32),  # in `Changes.drawn`, the top left one of those under its range
        ("rows", np.int16),
        ("columns", np.int16),
    ]
)
Rectangle = tuple[int, int, int, int]  # left, top, width and height


class Changes(NamedTuple):
    """The next shrunk plane, without margins, and what has happened in each of its cells."""

    base: Floats
    pending: Floats  # what the maps add to the base
    drawn: NDArray[np.bool_]  # in this round
    moves: NDArray[np.int32]  # a summed-area table of the cells that moved in the last round
    width: int  # of the shrunk plane, without the blocks that hang over its edges
    height: int


def new_changes(shrunk: Floats, base: Plane, zoom: int, workers: Workers) -> Changes:
    """Start from the shrunk base."""
    rows, columns = base.shape[0] // 2, (base.shape[1] - LANES) // 2
    small, pending = np.zeros((2, rows, columns + LANES), np.float32)
    workers.share(partial(shrink_rows, base, small, 0, columns), rows, base.size // 4, light=True)
    drawn = np.zeros((rows // CELL_HEIGHT, columns // CELL_WIDTH), np.bool_)
    moves = np.zeros([cells + 1 for cells in drawn.shape], np.int32)
    return Changes(small, pending, drawn, moves, *inner_size(shrunk, MARGIN * zoom))


def mark_seed(changes: Changes, shrunk: Floats) -> None:
    """Make the next round take in every cell. From a seed of zeros, the maps would draw nothing."""
    changes.drawn.fill(True)
    has_pixels = shrunk[len(shrunk) // 2].any() or shrunk.any()  # one row tells of most seeds
    changes.moves[:] = has_pixels * np.outer(*map(np.arange, changes.moves.shape))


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
def _unmirrored(start: int, length: int, size: int) -> tuple[int, int]:
    """Return the first and last pixel of the plane that a span shows, if need be in a mirror."""
    end = start + length
    return max(min(start, 2 * size - end), 0), min(max(end, -start), size) - 1


@inline
def find_cells(changes: Changes, domain: Rectangle, drawn: Rectangle, zoom: int, out: Any) -> None:
    """Set a CELLS record for a map from a rectangle of the shrunk plane to one of `pending`."""
    left, right = _unmirrored(domain[0] - MARGIN * zoom, domain[2], changes.width)
    top, bottom = _unmirrored(domain[1] - MARGIN * zoom, domain[3], changes.height)
    left, right, stride = left // CELL_WIDTH, right // CELL_WIDTH + 1, changes.moves.shape[1]
    top, bottom = top // CELL_HEIGHT * stride, (bottom // CELL_HEIGHT + 1) * stride
    for index, corner in enumerate((top + left, top + right, bottom + left, bottom + right)):
        out.corners[index] = corner

    x, y, width, height = drawn
    out.first = y // CELL_HEIGHT * changes.drawn.shape[1] + x // CELL_WIDTH
    out.rows = (y + height - 1) // CELL_HEIGHT - y // CELL_HEIGHT + 1
    out.columns = (x + width - 1) // CELL_WIDTH - x // CELL_WIDTH + 1


@inline
def has_moved(changes: Changes, cells: Any) -> bool:
    """Say whether any cell under a map's domain moved in the last round."""
    moves, corners = changes.moves, cells.corners
    to_top = flat_element(moves, corners[1]) - flat_element(moves, corners[0])
    return flat_element(moves, corners[3]) - flat_element(moves, corners[2]) > to_top


@inline
def touch(changes: Changes, cells: Any) -> None:
    """Note that a map has drawn into `pending`."""
    drawn, columns = changes.drawn, cells.columns
    for index in range(cells.rows * columns):  # nearly always one, which is quicker in one loop
        beyond = index // columns * drawn.shape[1] + index % columns if index else 0
        drawn.flat[np.uint64(cells.first + beyond)] = True
