"""From rectangles in any order to a partition: do they tile the plane, and by which splits?

Every rectangle here has sides that are powers of two, and lies on the grid of its own size.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.neighbours import Owners, new_owners
from fic.kernels.jit import kernel
from fic.model.code import Layout

Places: TypeAlias = NDArray[np.int64]  # x, y, width and height, a row for each block
GAP_BAND = 64  # rows of cells that are looked through at a time


def paint(places: Places, layout: Layout) -> tuple[Owners, int, int]:
    """Mark each block's cells with its row plus 1, and stop at the first overlap.

    Returns:
        The cells, the row that overlaps an earlier one, and that one. Both are −1 if none does.
    """
    owners = new_owners(layout)
    return owners, *_paint(places // layout.smallest, owners)


@kernel("build")
def _paint(cells: Places, owners: Owners) -> tuple[int, int]:
    for row in range(len(cells)):
        left, top = cells[row, 0], cells[row, 1]
        for y in range(top, top + cells[row, 3]):
            for x in range(left, left + cells[row, 2]):
                if owners[y, x]:
                    return row, owners[y, x] - 1
                owners[y, x] = row + 1
    return -1, -1


def first_gap(owners: Owners, layout: Layout) -> tuple[int, int] | None:
    """Return the first pixel that `paint` has left bare, if there is one."""
    side = layout.smallest
    inside = owners[: -(-layout.height // side), : -(-layout.width // side)]
    for top in range(0, len(inside), GAP_BAND):  # a small table may claim a vast picture
        band = inside[top : top + GAP_BAND]
        if not band.all():
            y, x = divmod(int(band.argmin()), band.shape[1])
            return x * side, (top + y) * side
    return None


def tree_of(places: Places, layout: Layout) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return each block's `path`, and its rank in the order of the file, for blocks that tile.

    A node can be split across one axis unless a block spans it along that axis. Two blocks that
    spanned it both ways would overlap, so one split is always possible. Given the choice, the
    longer side is halved, which keeps every node within LARGEST_ASPECT.
    """
    x, y, width, height = places.T
    nodes = y // layout.tile * layout.tile_shape[1] + x // layout.tile  # numbered in file order
    node_width, node_height = np.full((2, len(places)), layout.tile)
    paths = np.zeros(len(places), np.int64)
    for depth in range(layout.blocks_per_tile.bit_length() - 1):
        spans_x, spans_y = np.zeros((2, layout.tiles << depth), np.bool_)
        spans_x[nodes[width == node_width]] = spans_y[nodes[height == node_height]] = True
        split_x = ~spans_x[nodes] & (spans_y[nodes] | (node_width >= node_height))
        split_y = ~spans_y[nodes] & ~split_x
        node_width, node_height = node_width >> split_x, node_height >> split_y
        is_second = split_x & (x & node_width > 0) | split_y & (y & node_height > 0)
        nodes, paths = 2 * nodes + is_second, paths + split_y * (1 << depth)
    return paths, nodes
