"""What the blocks above, to the left and in earlier planes say about a block, before it is read."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.contexts import ACTIVITIES, SPREADS
from fic.kernels.bits import bit_length, half_octaves
from fic.kernels.jit import helper, inline, integer, macro
from fic.kernels.simd import element
from fic.model.code import (
    BLOCK,
    DIRECTIONS,
    INTRA,
    LARGEST_SIDE,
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
TOP_SPREAD = SPREADS - 1
TOP_SLOPE = 5  # in either direction, so this is also the context of no slope
TOP_ACTIVITY = ACTIVITIES - 1
SAME_SIDE = 2  # see `compare_sides`
PALETTE_CLASS = 6
NO_INTRA_MODE = 17
_TILE_SHIFT = LARGEST_SIDE.bit_length() - 1

Owners = NDArray[np.int32]  # for each square of the smallest side, an index into the blocks


class Collocated(NamedTuple):
    """An earlier plane's blocks."""

    blocks: Blocks
    owners: Owners
    tile_owners: Owners
    reduction: int  # how many of its pixels go to one of this plane's; 0 if there is no such plane


_NO_OWNERS = np.zeros((1, 1), np.int32)
#: One block of zeros, which also stands in for the neighbours of a plane's first block.
NO_COLLOCATED = Collocated(np.zeros(1, BLOCK), _NO_OWNERS, _NO_OWNERS, reduction=0)


class Partition(NamedTuple):
    """A plane's blocks, and which one lies where."""

    layout: Layout
    plane: int
    settings: Settings
    blocks: Blocks
    owners: Owners
    tile_owners: Owners  # see `claim_sparsely`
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


def new_owners(layout: Layout, side: int = 0) -> Owners:
    """Allocate an index for each square of a side, which by default is the smallest."""
    return np.zeros(
        [length // (side or layout.smallest) for length in layout.padded_shape], np.int32
    )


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
def claim_sparsely(partition: Partition, index: int) -> None:
    """Like `claim`, for pixels that no block has claimed before.

    A block of the largest size takes one entry of `tile_owners`, and leaves `owners` at 0. The
    system commits memory only once it is written, so a few bytes that describe a huge flat plane
    cost little memory and time before they turn out to be damaged.
    """
    block = partition.blocks[index]
    if block.width == LARGEST_SIDE and block.height == LARGEST_SIDE:
        partition.tile_owners[block.y >> _TILE_SHIFT, block.x >> _TILE_SHIFT] = index
    else:
        claim(partition, index)


@inline
def _owner(owners: Owners, tile_owners: Owners, shift: int, x: int, y: int) -> np.uint32:
    """Return the index of the block over a pixel. At most one of the two arrays holds it."""
    whole_tile = element(tile_owners, y >> _TILE_SHIFT, x >> _TILE_SHIFT)
    return np.uint32(element(owners, y >> shift, x >> shift) + whole_tile)


@inline
def collocated_at(collocated: Collocated, layout: Layout, x: int, y: int) -> Block:
    """Return an earlier plane's block under a pixel, or under the nearest one inside the plane."""
    x = min(x, layout.width - 1) * collocated.reduction
    y = min(y, layout.height - 1) * collocated.reduction
    index = _owner(collocated.owners, collocated.tile_owners, cell_shift(layout), x, y)
    return collocated.blocks[index]


@inline
def block_at(partition: Partition, x: int, y: int) -> Block:
    """Return the block over a pixel, or over the nearest one inside the plane."""
    layout = partition.layout
    x, y = min(x, layout.width - 1), min(y, layout.height - 1)
    index = _owner(partition.owners, partition.tile_owners, cell_shift(layout), x, y)
    return partition.blocks[index]


@inline
def compare_sides(neighbour: int, own: int) -> int:
    """Return 0 to 4, for a neighbour's side that is much less, to much more, than a block's own."""
    return min(max(bit_length(neighbour) - bit_length(own), -2), 2) + SAME_SIDE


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
    """Return an intra block's direction in sixteenths, 16 for all sides, or NO_INTRA_MODE."""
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


@inline
def _quotient(a: int, b: int) -> int:
    """Return a // b for numbers from 0 to 2³², which is much faster in 32 bits."""
    return integer(np.uint32(a) // np.uint32(b))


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
            both = above_sum * width + left_sum * height
            edges = _quotient(both, EDGE_SAMPLES * (width + height))
            brightness = edges + (rise >> 2)
            spread = min(half_octaves(_quotient(2 * (brightest - darkest), step)), TOP_SPREAD)
            steepness = min(bit_length(_quotient(2 * abs(rise), step)), TOP_SLOPE)
            slope += steepness if rise > 0 else -steepness

    kind = 2 * partition.layout.mode + (partition.plane > 0)
    activity = min(half_octaves(activity >> 4), TOP_ACTIVITY)
    return (kind, partition.plane, columns, rows), (activity, step, brightness, spread, slope)


@inline
def area_of(neighbours: Neighbours) -> int:
    """Return log2 of the block's area, less 2."""
    return neighbours.columns + neighbours.rows


@inline
def size_of(neighbours: Neighbours) -> int:
    """Return 0 for a small block, 1 from 64 pixels on, and 2 from 1024 pixels on."""
    return area_of(neighbours) >> 2


@inline
def mode_of(neighbours: Neighbours) -> int:
    return neighbours.kind >> 1
