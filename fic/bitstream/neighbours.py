"""What the blocks above, to the left and in earlier planes say about a block, before it is read."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.kernels.bits import bit_length, half_octaves
from fic.kernels.jit import helper, inline, integer, macro
from fic.model.code import (
    BLOCK,
    DIRECTIONS,
    INTRA,
    MID_GRAY,
    PALETTE,
    QUARTER,
    Block,
    Blocks,
    Layout,
    Settings,
    has_domain,
    step_size,
)
from fic.model.tree import Node

EDGE_SAMPLES = 4
TOP_SPREAD = 11
TOP_SLOPE = 5  # in either direction, so this is also the context of no slope
TOP_ACTIVITY = 11
SAME_SIDES = 12  # the fit of neighbours whose sides equal the block's
PALETTE_CLASS = 6
NO_INTRA_MODE = 17

Owners = NDArray[np.int32]  # for each square of the smallest side, an index into the blocks


class Collocated(NamedTuple):
    """An earlier plane's blocks."""

    blocks: Blocks
    owners: Owners
    reduction: int  # how many of its pixels go to one of this plane's; 0 if there is no such plane


#: One block of zeros, which also stands in for the neighbours of a plane's first block.
NO_COLLOCATED = Collocated(np.zeros(1, BLOCK), np.zeros((1, 1), np.int32), 0)


class Partition(NamedTuple):
    """A plane's blocks, and which one lies where."""

    layout: Layout
    mode: int
    plane: int
    settings: Settings
    blocks: Blocks
    owners: Owners
    luma: Collocated
    chroma: Collocated  # plane 1, for plane 2
    blank: Blocks = NO_COLLOCATED.blocks


class Neighbours(NamedTuple):
    """The blocks and the small numbers from which a block's contexts are made."""

    kind: int  # twice the mode's number, plus 1 for chroma
    plane: int
    columns: int  # log2 of the width, less 1
    rows: int  # log2 of the height, less 1
    above: Block  # at the top left corner
    left: Block
    far_above: Block  # near the other ends of those two edges
    far_left: Block
    luma: Block  # under the centre
    chroma: Block
    activity: int  # how dense the neighbours' detail is
    step: int  # between the brightnesses that the block can have
    brightness: int  # as predicted
    spread: int  # how far the neighbours' brightnesses differ
    slope: int  # how far they rise from the corner between them


def new_owners(layout: Layout) -> Owners:
    rows, columns = layout.padded_shape
    return np.zeros((rows // layout.smallest, columns // layout.smallest), np.int32)


@inline
def cell_shift(layout: Layout) -> int:
    """Return log2 of the side of the squares that `owners` counts in."""
    return bit_length(layout.smallest) - 1


@inline
def claim(partition: Partition, index: int) -> None:
    """Record that a block covers its pixels."""
    block, shift = partition.blocks[index], cell_shift(partition.layout)
    for row in range(block.y >> shift, (block.y + block.height) >> shift):
        for column in range(block.x >> shift, (block.x + block.width) >> shift):
            partition.owners[np.uint64(row), np.uint64(column)] = index


@inline
def _owner(owners: Owners, reduction: int, layout: Layout, x: int, y: int) -> int:
    row = np.uint64(min(y, layout.height - 1) * reduction >> cell_shift(layout))
    column = np.uint64(min(x, layout.width - 1) * reduction >> cell_shift(layout))
    return np.uint32(owners[row, column])  # type: ignore[return-value]


@inline
def collocated_at(collocated: Collocated, layout: Layout, x: int, y: int) -> Block:
    """Return a guide's block under a pixel of a plane, or under the nearest one inside it."""
    return collocated.blocks[_owner(collocated.owners, collocated.reduction, layout, x, y)]


@inline
def block_at(partition: Partition, x: int, y: int) -> Block:
    """Return the block over a pixel, or over the nearest one inside the plane."""
    return partition.blocks[_owner(partition.owners, 1, partition.layout, x, y)]


@inline
def compare_sides(neighbour: int, own: int) -> int:
    """Return 0 to 4, for a neighbour's side that is much less, to much more, than a block's own."""
    return min(max(bit_length(neighbour) - bit_length(own), -2), 2) + 2


@inline
def quarters(block: Block) -> int:
    """Return the size of a block's contrast, in whole quarters."""
    return abs(integer(block.contrast)) // QUARTER


@inline
def class_of(block: Block) -> int:
    """Return 0 without a map, 1 more than the kind of its domain, or PALETTE_CLASS."""
    if block.transform == PALETTE:
        return PALETTE_CLASS
    return 1 + integer(block.domain) if block.contrast else 0


@inline
def intra_mode_of(block: Block) -> int:
    """Return a border's direction in sixteenths, 16 for all sides, and else NO_BEARING."""
    if not has_domain(block, INTRA):
        return NO_INTRA_MODE
    return 16 if block.direction == DIRECTIONS else (block.direction + 2) >> 2 & 15


@macro
def neighbours_of(partition: Partition, node: Node) -> Neighbours:
    """Look around a node. On the plane's top or left edge, one side stands in for both."""
    shape, numbers = _survey(partition, node)
    return Neighbours(
        shape[0],
        shape[1],
        shape[2],
        shape[3],
        _above(partition, node, 0),
        _left(partition, node, 0),
        _above(partition, node, 2 * EDGE_SAMPLES - 1),
        _left(partition, node, 2 * EDGE_SAMPLES - 1),
        _under(partition.luma, partition.layout, node),
        _under(partition.chroma, partition.layout, node),
        numbers[0],
        numbers[1],
        numbers[2],
        numbers[3],
        numbers[4],
    )


@inline
def _beside(partition: Partition, node: Node, eighths: int, is_above: bool) -> Block:
    """Return the block that touches a node so many eighths along its top or its left edge."""
    if is_above:
        return block_at(partition, node.x + (eighths * node.width >> 3), node.y - 1)
    if node.x:
        return block_at(partition, node.x - 1, node.y + (eighths * node.height >> 3))
    return partition.blank[0]


@inline
def _above(partition: Partition, node: Node, eighths: int) -> Block:
    return _beside(partition, node, eighths, node.y > 0)


@inline
def _left(partition: Partition, node: Node, eighths: int) -> Block:
    return _beside(partition, node, eighths, node.x == 0 and node.y > 0)


@inline
def _under(collocated: Collocated, layout: Layout, node: Node) -> Block:
    return collocated_at(collocated, layout, node.x + node.width // 2, node.y + node.height // 2)


@helper
def _survey(partition: Partition, node: Node) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Return the numbers that come before the blocks in `Neighbours`, and those that follow."""
    x, y, width, height = node[:4]
    columns, rows = bit_length(width) - 2, bit_length(height) - 2
    area = columns + rows  # the step falls with the square root of the area
    scaled = step_size(partition.settings.brightness_step) * (181 if area & 1 else 256)  # 256 ÷ √2
    step = max(scaled >> (11 + area // 2), 1)
    activity, brightness, spread, slope = 0, MID_GRAY, TOP_SPREAD, TOP_SLOPE

    if x or y:
        above_sum = left_sum = 0
        darkest, brightest = 2 * MID_GRAY, 0
        for eighths in range(1, 2 * EDGE_SAMPLES, 2):
            above, left = _above(partition, node, eighths), _left(partition, node, eighths)
            above_sum += above.brightness
            left_sum += left.brightness
            activity += above.activity + left.activity
            darkest = min(darkest, min(above.brightness, left.brightness))
            brightest = max(brightest, max(above.brightness, left.brightness))
        spread = 0
        if not partition.layout.predicted:  # where every brightness is 0
            corner = block_at(partition, max(x - 1, 0), max(y - 1, 0))
            rise = (above_sum + left_sum - 2 * EDGE_SAMPLES * corner.brightness) >> 3
            edges = (above_sum * width + left_sum * height) // (EDGE_SAMPLES * (width + height))
            brightness = edges + (rise >> 2)
            spread = min(half_octaves(2 * (brightest - darkest) // step), TOP_SPREAD)
            slope += min(bit_length(2 * abs(rise) // step), TOP_SLOPE) * (1 if rise > 0 else -1)

    kind = 2 * partition.mode + (partition.plane > 0)
    activity = min(half_octaves(activity >> 4), TOP_ACTIVITY)
    return (kind, partition.plane, columns, rows), (activity, step, brightness, spread, slope)


@inline
def area_of(neighbours: Neighbours) -> int:
    """Return log2 of the block's area, less 2."""
    return neighbours.columns + neighbours.rows


@inline
def shape_of(neighbours: Neighbours) -> int:
    return 6 * neighbours.rows + neighbours.columns
