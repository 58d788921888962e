"""What the blocks above and to the left say about a block, before it is read."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros
from numpy.typing import NDArray

from fic.kernels.jit import helper, inline, integer
from fic.model.code import MID_BRIGHTNESS, Block, Blocks, Layout, Steps, step_size
from fic.model.tree import Node

EDGE_SAMPLES = 4
TOP_SPREAD = 11
TOP_SLOPE = 5  # in either direction, so this is also the context of no slope
TOP_ACTIVITY = 11
SAME_SIDES = 12  # the fit of neighbours whose sides equal the block's


class Partition(NamedTuple):
    """A plane's blocks, and which one lies where."""

    layout: Layout
    kind: int  # twice the mode's number, plus 1 for chroma
    steps: Steps
    blocks: Blocks
    owners: NDArray[np.int32]  # for each 2×2 pixels, an index into `blocks`


class Neighbours(NamedTuple):
    """The small numbers from which a block's contexts are made."""

    kind: int
    columns: int  # log2 of the width, less 1
    rows: int  # log2 of the height, less 1
    fit: int  # how the neighbours' sides compare with this block's
    maps: int  # which neighbours have weak or strong maps
    activity: int  # how dense the neighbours' detail is
    step: int  # between the brightnesses that the block can have
    brightness: int  # as predicted
    spread: int  # how far the neighbours' brightnesses differ
    slope: int  # how far they rise from the corner between them


def new_owners(layout: Layout) -> NDArray[np.int32]:
    rows, columns = layout.padded_shape
    return np.zeros((rows // 2, columns // 2), np.int32)


@inline
def bit_length(value: int) -> int:
    return 64 - leading_zeros(integer(value))


@inline
def half_octaves(value: int) -> int:
    """Number the classes 0, 1, 2, 3, 4–5, 6–7, 8–11, 12–15, 16–23 and so on."""
    shift = max(bit_length(value) - 2, 0)
    return 2 * shift + (value >> shift)


@inline
def claim(partition: Partition, index: int) -> None:
    """Record that a block covers its pixels."""
    block = partition.blocks[index]
    for row in range(block.y >> 1, (block.y + block.height) >> 1):
        for column in range(block.x >> 1, (block.x + block.width) >> 1):
            partition.owners[np.uint64(row), np.uint64(column)] = index


@inline
def block_at(partition: Partition, x: int, y: int) -> Block:
    """Return the block over a pixel, or over the nearest one inside the plane."""
    row = np.uint64(min(y, partition.layout.height - 1) >> 1)
    column = np.uint64(min(x, partition.layout.width - 1) >> 1)
    return partition.blocks[np.uint64(partition.owners[row, column])]


@inline
def _compare_sides(neighbour: int, own: int) -> int:
    return min(max(bit_length(neighbour) - bit_length(own), -2), 2) + 2


@inline
def _map_strength(block: Block) -> int:
    return min((abs(block.contrast) + 1) >> 1, 2)


@helper
def neighbours_of(partition: Partition, node: Node) -> Neighbours:
    """Look around a node. On the plane's top or left edge, one side stands in for both."""
    x, y, width, height = node[:4]
    columns, rows = bit_length(width) - 2, bit_length(height) - 2
    area = columns + rows  # the step falls with the square root of the area
    scaled = step_size(partition.steps.brightness) * (181 if area & 1 else 256)  # 181 is 256 ÷ √2
    step = max(scaled >> (11 + area // 2), 1)
    if x == 0 and y == 0:
        return Neighbours(
            partition.kind,
            columns,
            rows,
            SAME_SIDES,
            0,
            0,
            step,
            MID_BRIGHTNESS,
            TOP_SPREAD,
            TOP_SLOPE,
        )

    above_sum = left_sum = activity = 0
    darkest, brightest = 2 * MID_BRIGHTNESS, 0
    for sample in range(1, 2 * EDGE_SAMPLES, 2):
        along_x, along_y = x + (sample * width >> 3), y + (sample * height >> 3)
        above = block_at(partition, along_x, y - 1) if y else block_at(partition, x - 1, along_y)
        left = block_at(partition, x - 1, along_y) if x else above
        above_sum += above.brightness
        left_sum += left.brightness
        activity += above.activity + left.activity
        darkest = min(darkest, min(above.brightness, left.brightness))
        brightest = max(brightest, max(above.brightness, left.brightness))

    above = block_at(partition, x, y - 1) if y else block_at(partition, x - 1, y)
    left = block_at(partition, x - 1, y) if x else above
    corner = block_at(partition, x - 1, y - 1) if x and y else above
    rise = (above_sum + left_sum - 2 * EDGE_SAMPLES * corner.brightness) >> 3
    edges = (above_sum * width + left_sum * height) // (EDGE_SAMPLES * (width + height))
    slope = min(bit_length(2 * abs(rise) // step), TOP_SLOPE)
    return Neighbours(
        partition.kind,
        columns,
        rows,
        5 * _compare_sides(above.width, width) + _compare_sides(left.height, height),
        3 * _map_strength(above) + _map_strength(left),
        min(half_octaves(activity >> 4), TOP_ACTIVITY),
        step,
        edges + (rise >> 2),
        min(half_octaves(2 * (brightest - darkest) // step), TOP_SPREAD),
        TOP_SLOPE + (slope if rise > 0 else -slope),
    )
