"""Choose the partition of each tile, and its maps.

A rectangle's bits are counted with the last pass's blocks as its neighbours, so that tiles do not
wait for each other.
"""

from typing import TypeAlias

import numpy as np

from fic.bitstream.blocks import code_split
from fic.bitstream.coder import take_bits
from fic.bitstream.neighbours import Partition, block_at, neighbours_of
from fic.encoder.pure.decision import choose_block
from fic.encoder.pure.rd import Buffers, RateDistortion, lambda_at
from fic.encoder.pure.visibility import is_hidden
from fic.encoder.rectangles import Table, add_up, cheapest, intervals, rectangle, want_halves
from fic.encoder.search.collage import load_range
from fic.encoder.search.maps import copy_map
from fic.encoder.search.workspace import NEVER, Workspace
from fic.kernels.bits import bit_length
from fic.kernels.jit import helper, inline, kernel
from fic.kernels.signatures import Array1D
from fic.model.code import SHRUNK, Block, Blocks, Layout, has_domain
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
SPLIT_HANDICAP = 0.7

Costs: TypeAlias = Array1D[np.float64]  # of a rectangle, by LEAF, SPLIT_X and SPLIT_Y


@inline
def _options(
    partition: Partition, node: Node, rd: RateDistortion, present: int
) -> tuple[bool, bool, bool]:
    """Say whether LEAF, SPLIT_X and SPLIT_Y are worth trying, given the blocks that are there."""
    layout, finer_by = partition.layout, 0.0  # halvings from the rectangle to those, on average
    for quarter in range(4):
        x = node.x + (1 + 2 * (quarter & 1)) * node.width // 4
        y = node.y + (1 + (quarter & 2)) * node.height // 4
        old = block_at(partition, x, y)
        finer_by += (bit_length(node.width * node.height) - bit_length(old.width * old.height)) / 4
    may_split = finer_by > -rd.finer or present > LEAF
    may_x = may_split and can_halve(layout, node.width, node.height)
    may_y = may_split and can_halve(layout, node.height, node.width)
    return finer_by <= rd.coarser or not (may_x or may_y), may_x, may_y


@inline
def _present_split(partition: Partition, node: Node) -> int:
    """Return what becomes of a rectangle in the present tree, or −1 if it is no node of that."""
    first, height = block_at(partition, node.x, node.y), partition.layout.tile
    for depth in range(node.depth):
        height >>= first.path >> depth & 1
    is_node = height == node.height and first.width <= node.width and first.height <= height
    return split_towards(node, first) if is_node else -1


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
    if rd.flat_bits and not rd.planes:
        _weigh_roughly(work, buffers, layout, rd, node, block, costs)
    else:
        _weigh_by_search(work, buffers, partition, rd, node, block, costs)
    want_halves(table, row, column)


@helper
def _weigh_by_search(
    work: Workspace,
    buffers: Buffers,
    partition: Partition,
    rd: RateDistortion,
    node: Node,
    block: Block,
    costs: Costs,
) -> None:
    """Make `block` the best leaf, and set the costs of the options that are worth trying."""
    layout, neighbours = partition.layout, neighbours_of(partition, node)
    present = _present_split(partition, node)
    options = _options(partition, node, rd, present)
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
    if present >= 0:
        costs[present] -= rd.inertia * rd.lambda_


@helper
def _weigh_roughly(
    work: Workspace,
    buffers: Buffers,
    layout: Layout,
    rd: RateDistortion,
    node: Node,
    block: Block,
    costs: Costs,
) -> None:
    """The same for a flat block that is taken to cost `rd.flat_bits`, whatever its neighbours."""
    place(block, node)
    lambda_, weight = lambda_at(rd, buffers.weights, layout, block)
    shows = not is_hidden(buffers.visible, layout, block)
    error = load_range(work, buffers.target, block).energy if shows else 0.0
    costs[LEAF] = weight * (error + lambda_ * rd.flat_bits)
    if costs[LEAF] > WORTH_A_SPLIT * rd.lambda_:
        costs[SPLIT_X] = 0 if can_halve(layout, node.width, node.height) else NEVER
        costs[SPLIT_Y] = 0 if can_halve(layout, node.height, node.width) else NEVER


@inline
def _collect(table: Table, layout: Layout, root: Node, out: Blocks, count: int) -> int:
    """Append the best tree's blocks to the `count` in `out`, and return their new number."""
    node = root
    while node.depth >= 0:
        row, column = intervals(layout, node)
        split = cheapest(table, row, column)[0]
        if split == LEAF:
            out[count] = table.leaves[row, column]
            place(out[count], node)
            count += 1
            node = after_leaf(layout, node)
        else:
            node = first_child(node, split)
    return count


@kernel("encode adaptive")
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
                    node = rectangle(root, row, column)
                    _weigh_rectangle(work, buffers, partition, rd, table, node, row, column)
        add_up(table)
        count = _collect(table, layout, root, out, count)
    return count
