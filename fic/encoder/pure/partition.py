"""Choose the partition of each tile, by dynamic programming over all its rectangles.

Along each axis the intervals are numbered as in a heap: 1 is the whole tile, and n has the halves
2n and 2n + 1. A rectangle is a pair of such numbers. Its neighbours are the last pass's blocks,
so that tiles do not wait for each other.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.blocks import code_split
from fic.bitstream.coder import take_bits
from fic.bitstream.neighbours import Partition, block_at, neighbours_of
from fic.encoder.pure.decision import choose_block
from fic.encoder.pure.rd import Buffers, RateDistortion
from fic.encoder.search.maps import copy_map
from fic.encoder.search.workspace import NEVER, Workspace
from fic.kernels.bits import bit_length
from fic.kernels.jit import helper, inline, kernel
from fic.model.code import BLOCK, SHRUNK, Blocks, Layout, has_domain
from fic.model.tree import (
    LEAF,
    SPLIT_X,
    SPLIT_Y,
    Node,
    after_leaf,
    can_halve,
    first_child,
    place,
    split_towards,
    tile_root,
)

#: A block that costs less than this many bits is not split.
WORTH_A_SPLIT = 18
#: The best of many ways to split looks better than it turns out, by about this many bits.
SPLIT_HANDICAP = 0.3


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
def _options(partition: Partition, node: Node, rd: RateDistortion) -> tuple[bool, bool, bool]:
    """Say whether LEAF, SPLIT_X and SPLIT_Y are worth trying, given the blocks that are there."""
    layout, size = partition.layout, bit_length(node.width * node.height)
    if rd.coarser == rd.finer == 0:
        split = split_towards(node, block_at(partition, node.x, node.y))
        return split == LEAF, split == SPLIT_X, split == SPLIT_Y
    largest, smallest = 0, bit_length(layout.tile**2)
    for quarter in range(4):
        x = node.x + (1 + 2 * (quarter & 1)) * node.width // 4
        y = node.y + (1 + (quarter & 2)) * node.height // 4
        old = block_at(partition, x, y)
        old_size = bit_length(old.width * old.height)
        largest, smallest = max(largest, old_size), min(smallest, old_size)
    may_x = size > smallest - rd.finer and can_halve(layout, node.width, node.height)
    may_y = size > smallest - rd.finer and can_halve(layout, node.height, node.width)
    return size <= largest + rd.coarser or not (may_x or may_y), may_x, may_y


@inline
def _recall_map(work: Workspace, partition: Partition, node: Node) -> int:
    """Make a candidate of the shrunk map that a rectangle has now, if any. Return the count."""
    old = block_at(partition, node.x, node.y)
    if has_domain(old, SHRUNK) and old.width == node.width and old.height == node.height:
        copy_map(old, work.candidates[0])
        return 1
    return 0


@helper
def _weigh_rectangle(
    work: Workspace,
    buffers: Buffers,
    partition: Partition,
    rd: RateDistortion,
    table: Table,
    node: Node,
    row: int,
    column: int,
) -> None:
    """Cost a rectangle as a leaf, and its splits without their halves, which it marks as wanted."""
    layout, costs, block = partition.layout, table.costs[row, column], table.leaves[row, column]
    costs[LEAF], costs[SPLIT_X], costs[SPLIT_Y] = 0, NEVER, NEVER
    if node.x >= layout.width or node.y >= layout.height:
        return
    neighbours = neighbours_of(partition, node)
    options = _options(partition, node, rd)
    leaf = NEVER
    if options[LEAF]:
        place(block, node)
        count = _recall_map(work, partition, node)
        leaf = choose_block(work, buffers, partition, neighbours, rd, block, count)

    for split in (LEAF, SPLIT_X, SPLIT_Y):
        if options[split] and (split == LEAF or leaf > WORTH_A_SPLIT * rd.lambda_):
            code_split(work.meter, layout, neighbours, split)
            costs[split] = rd.lambda_ * (take_bits(work.meter) + (SPLIT_HANDICAP if split else 0))
    costs[LEAF] += leaf
    if costs[SPLIT_X] < NEVER:
        table.wanted[row, 2 * column] = table.wanted[row, 2 * column + 1] = True
    if costs[SPLIT_Y] < NEVER:
        table.wanted[2 * row, column] = table.wanted[2 * row + 1, column] = True


@inline
def _cheapest(table: Table, row: int, column: int) -> tuple[int, float]:
    """Return the best thing to do with a rectangle, and its cost."""
    costs = table.costs[row, column]
    split = SPLIT_X if costs[SPLIT_X] < costs[SPLIT_Y] else SPLIT_Y
    split = split if costs[split] < costs[LEAF] else LEAF
    return split, costs[split]


@inline
def _add_up(table: Table) -> None:
    """From the smallest rectangles up, add to each split the cost of its halves at their best."""
    for row in range(len(table.wanted) - 1, 0, -1):
        for column in range(len(table.wanted) - 1, 0, -1):
            if table.wanted[row, column]:
                table.wanted[row, column] = False
                costs = table.costs[row, column]
                for half in range(2):
                    if costs[SPLIT_X] < NEVER:
                        costs[SPLIT_X] += _cheapest(table, row, 2 * column + half)[1]
                    if costs[SPLIT_Y] < NEVER:
                        costs[SPLIT_Y] += _cheapest(table, 2 * row + half, column)[1]


@inline
def _collect(table: Table, layout: Layout, root: Node, out: Blocks, count: int) -> int:
    """Append the best tree's blocks to the `count` in `out`, and return their new number."""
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


@kernel
def partition_tiles(
    work: Workspace,
    buffers: Buffers,
    partition: Partition,
    rd: RateDistortion,
    table: Table,
    out: Blocks,
    start: int,
    stop: int,
) -> int:
    """Put the best blocks for a run of tiles into `out`, and return their number."""
    layout, count = partition.layout, 0
    for tile in range(start, stop):
        root = tile_root(layout, tile)
        table.wanted[1, 1] = True
        for row in range(1, len(table.wanted)):  # from the largest down
            for column in range(1, len(table.wanted)):
                if table.wanted[row, column]:
                    x, width = _interval(column, layout.tile)
                    y, height = _interval(row, layout.tile)
                    depth = bit_length(row) + bit_length(column) - 2
                    node = Node(root.x + x, root.y + y, width, height, depth, 0)
                    _weigh_rectangle(work, buffers, partition, rd, table, node, row, column)
        _add_up(table)
        count = _collect(table, layout, root, out, count)
    return count
