"""Choose the partition of each tile, by dynamic programming over all its rectangles.

Along each axis the intervals are numbered as in a heap: 1 is the whole tile, and n has the halves
2n and 2n + 1. A rectangle is a pair of such numbers. Its neighbours are the last pass's blocks,
so that tiles do not wait for each other.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.blocks import code_split
from fic.bitstream.neighbours import Mosaic, bit_length, block_at, surroundings
from fic.encoder.block import choose_block, copy_map
from fic.encoder.trellis import NEVER
from fic.encoder.workspace import Aim, Scene, Workspace
from fic.jit import helper, inline, kernel
from fic.model import BLOCK, Block, Blocks, Layout
from fic.tree import (
    LARGEST_ASPECT,
    LEAF,
    SPLIT_X,
    SPLIT_Y,
    Node,
    after_leaf,
    can_halve,
    first_child,
    place,
    tile_root,
)


class Table(NamedTuple):
    """What is known of each rectangle of a tile, by row interval and column interval."""

    leaves: Blocks  # the rectangle as one block
    costs: NDArray[np.float64]  # by LEAF, SPLIT_X and SPLIT_Y
    wanted: NDArray[np.bool_]


def new_table(layout: Layout) -> Table:
    shape = (2 * layout.tile // layout.smallest,) * 2
    return Table(np.zeros(shape, BLOCK), np.zeros((*shape, 3)), np.zeros(shape, np.bool_))


@inline
def _interval(number: int, tile: int) -> tuple[int, int]:
    """Return an interval's start within the tile, and its length."""
    length = tile >> (bit_length(number) - 1)
    return number * length - tile, length


@inline
def visible_aim(aim: Aim, layout: Layout, block: Block) -> tuple[Aim, float]:
    """Return the aim for a block, of whose error only the share inside the plane counts."""
    inside = min(block.width, layout.width - block.x) * min(block.height, layout.height - block.y)
    share = inside / (block.width * block.height)
    price = aim.price / share
    if aim.spread:
        price *= 2 ** (aim.spread * ((block.x * 0.18872 + block.y * 0.14246) % 1 - 0.5))
    return Aim(price, aim.radius, aim.maps, aim.exact, aim.reach, aim.inertia, aim.spread, aim.tune), share


@inline
def _within_reach(mosaic: Mosaic, node: Node, reach: int) -> tuple[bool, bool]:
    """Say whether a rectangle is near enough in size to the blocks that were there.

    Return whether it is small enough to be a leaf, and whether it is large enough to split.
    """
    largest, smallest = 0, 64
    for quarter in range(4):
        x = node.x + (1 + 2 * (quarter & 1)) * node.width // 4
        y = node.y + (1 + (quarter & 2)) * node.height // 4
        old = block_at(mosaic, x, y)
        size = bit_length(old.width * old.height)
        largest, smallest = max(largest, size), min(smallest, size)
    size = bit_length(node.width * node.height)
    return size <= largest + reach, size > smallest - reach


@helper
def _weigh_rectangle(
    work: Workspace, scene: Scene, mosaic: Mosaic, aim: Aim, table: Table, node: Node,
    row: int, column: int,
) -> None:
    """Cost a rectangle as a leaf, and its splits without their halves, which it marks as wanted."""
    layout, costs, block = mosaic.layout, table.costs[row, column], table.leaves[row, column]
    around = surroundings(mosaic, node.x, node.y, node.width, node.height)
    may_x = can_halve(layout, node.width, node.height)
    may_y = can_halve(layout, node.height, node.width)
    may_stay, may_split = _within_reach(mosaic, node, aim.reach)
    leaf_cost = NEVER
    if may_stay or not (may_split and (may_x or may_y)):
        place(block, node)
        old = block_at(mosaic, node.x, node.y)
        copy_map(old, work.candidates[0])
        known = np.int64(old.contrast != 0 and old.width == node.width and old.height == node.height)
        own_aim, share = visible_aim(aim, layout, block)
        leaf_cost = share * choose_block(work, scene, mosaic, around, own_aim, block, known)
        may_split = may_split and leaf_cost > aim.tune[16] * aim.price

    for split, allowed in enumerate((True, may_split and may_x, may_split and may_y)):
        costs[split] = NEVER
        if allowed:
            work.meter.state.bits = 0
            code_split(work.meter, layout, around, split)
            costs[split] = aim.price * (work.meter.state.bits + (aim.tune[17] if split else 0))
    costs[LEAF] += leaf_cost
    for half in range(2):
        if costs[SPLIT_X] < NEVER:
            table.wanted[row, 2 * column + half] = True
        if costs[SPLIT_Y] < NEVER:
            table.wanted[2 * row + half, column] = True


@inline
def _cheapest(table: Table, row: int, column: int) -> tuple[int, float]:
    """Return the best thing to do with a rectangle, and its cost."""
    costs = table.costs[row, column]
    split = SPLIT_X if costs[SPLIT_X] < costs[SPLIT_Y] else SPLIT_Y
    split = split if costs[split] < costs[LEAF] else LEAF
    return split, costs[split]


@kernel
def partition_tiles(
    work: Workspace, scene: Scene, mosaic: Mosaic, aim: Aim, table: Table, out: Blocks,
    start: int, stop: int,
) -> int:
    """Put the best blocks for a run of tiles into `out`, and return their number."""
    layout, intervals, count = mosaic.layout, len(table.wanted), 0
    for tile in range(start, stop):
        root = tile_root(layout, tile)
        table.wanted[1, 1] = True
        for row in range(1, intervals):  # from the largest down
            for column in range(1, intervals):
                if table.wanted[row, column]:
                    x, width = _interval(column, layout.tile)
                    y, height = _interval(row, layout.tile)
                    node = Node(root.x + x, root.y + y, width, height, 0, 0)
                    if node.x < layout.width and node.y < layout.height:
                        _weigh_rectangle(work, scene, mosaic, aim, table, node, row, column)
                    else:
                        table.costs[row, column, LEAF] = 0
                        table.costs[row, column, SPLIT_X] = table.costs[row, column, SPLIT_Y] = NEVER

        for row in range(intervals - 1, 0, -1):  # and back up
            for column in range(intervals - 1, 0, -1):
                if table.wanted[row, column]:
                    table.wanted[row, column] = False
                    costs = table.costs[row, column]
                    for half in range(2):
                        if costs[SPLIT_X] < NEVER:
                            costs[SPLIT_X] += _cheapest(table, row, 2 * column + half)[1]
                        if costs[SPLIT_Y] < NEVER:
                            costs[SPLIT_Y] += _cheapest(table, 2 * row + half, column)[1]

        node = root
        while node.depth >= 0:
            row = (layout.tile + node.y - root.y) // node.height
            column = (layout.tile + node.x - root.x) // node.width
            split = _cheapest(table, row, column)[0]
            if split == LEAF:
                out[count] = table.leaves[row, column]
                place(out[count], node)
                count += 1
                node = after_leaf(layout, node)
            else:
                node = first_child(node, split)
    return count
