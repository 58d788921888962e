"""The best way to cut a tile, by dynamic programming over all its rectangles.

Along each axis the intervals are numbered as in a heap: 1 is the whole tile, and n has the halves
2n and 2n + 1. A rectangle is a pair of such numbers, a row interval and a column interval.
"""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.encoder.search.workspace import NEVER
from fic.kernels.bits import bit_length
from fic.kernels.jit import inline
from fic.kernels.signatures import Array3D
from fic.model.code import BLOCK, Blocks, Layout
from fic.model.tree import LEAF, SPLIT_X, SPLIT_Y, Node


class Table(NamedTuple):
    """What is known of each rectangle of a tile."""

    leaves: Annotated[Blocks, 2]  # the rectangle as one block
    costs: Array3D[np.float64]  # by LEAF, SPLIT_X and SPLIT_Y
    wanted: NDArray[np.bool_]  # whether it is the half of a split that may be taken
    decided: NDArray[np.bool_]  # in `hybrid`, whether the block's map and transform are final


def new_table(layout: Layout) -> Table:
    shape = (2 * layout.tile // layout.smallest,) * 2
    return Table(np.zeros(shape, BLOCK), np.zeros((*shape, 3)), *np.zeros((2, *shape), np.bool_))


@inline
def rectangle(root: Node, row: int, column: int) -> Node:
    """Return a tile's rectangle. Many paths may lead to it, and it has none of them."""
    across, down = bit_length(column) - 1, bit_length(row) - 1
    width, height = root.width >> across, root.height >> down
    x, y = root.x + column * width - root.width, root.y + row * height - root.height
    return Node(x, y, width, height, across + down, 0)


@inline
def intervals(layout: Layout, node: Node) -> tuple[int, int]:
    """Undo `rectangle`."""
    tile = layout.tile
    row = (tile + (node.y & tile - 1)) >> (bit_length(node.height) - 1)
    return row, (tile + (node.x & tile - 1)) >> (bit_length(node.width) - 1)


@inline
def want_halves(table: Table, row: int, column: int) -> None:
    """Mark the halves of each split that has been given a cost."""
    if table.costs[row, column, SPLIT_X] < NEVER:
        table.wanted[row, 2 * column] = table.wanted[row, 2 * column + 1] = True
    if table.costs[row, column, SPLIT_Y] < NEVER:
        table.wanted[2 * row, column] = table.wanted[2 * row + 1, column] = True


@inline
def cheapest(table: Table, row: int, column: int) -> tuple[int, float]:
    """Return the best thing to do with a rectangle, and its cost."""
    costs = table.costs[row, column]
    split = SPLIT_X if costs[SPLIT_X] < costs[SPLIT_Y] else SPLIT_Y
    split = split if costs[split] < costs[LEAF] else LEAF
    return split, costs[split]


@inline
def add_up(table: Table) -> None:
    """From the smallest rectangles up, add to each split the cost of its halves at their best."""
    for row in range(len(table.wanted) - 1, 0, -1):
        for column in range(len(table.wanted) - 1, 0, -1):
            if table.wanted[row, column]:
                table.wanted[row, column] = False
                costs = table.costs[row, column]
                for half in range(2):
                    if costs[SPLIT_X] < NEVER:
                        costs[SPLIT_X] += cheapest(table, row, 2 * column + half)[1]
                    if costs[SPLIT_Y] < NEVER:
                        costs[SPLIT_Y] += cheapest(table, 2 * row + half, column)[1]
