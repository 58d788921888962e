"""The syntax of a PALETTE block: an index for each pixel, from those above it and to its left.

A block is worked on in a *grid*: its indices, with a rim of its neighbours' above and to the left.
"""

import numpy as np

from fic.bitstream import contexts as rows
from fic.bitstream.coder import Coder, Contexts, code_bit, code_flag, code_signed
from fic.bitstream.contexts import hashed, mix, row1, row2, row3
from fic.bitstream.neighbours import Neighbours, Partition, area_of, block_at
from fic.kernels.bits import bit_length
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import element
from fic.model.code import LARGEST_SIDE, PALETTE, Block, Levels, sides

RIM = 2
IS_LEFT, IS_ABOVE = 0, 1
#: A block of mixed indices counts as this busy, for its neighbours.
ACTIVITY = 32


def new_grid() -> Levels:
    return np.zeros((RIM + LARGEST_SIDE, RIM + LARGEST_SIDE + 1), np.int16)


@helper
def fill_rim(partition: Partition, block: Block, levels: Levels, grid: Levels) -> None:
    """Fetch the indices above a block and to its left. Other blocks give their background."""
    width, height = sides(block)
    layout = partition.layout
    for row in range(-RIM, height):
        for column in range(-RIM, width if row < 0 else 0):
            x, y = min(block.x + column, layout.width - 1), min(block.y + row, layout.height - 1)
            index = block.background
            if x >= 0 and y >= 0:
                other = block_at(partition, x, y)
                index = element(levels, y, x) if other.transform == PALETTE else other.background
            grid[RIM + row, RIM + column] = index
    grid[RIM - 1, RIM + width] = grid[RIM - 1, RIM + width - 1]


@inline
def _slope(difference: int) -> int:
    size = min(bit_length(abs(difference)), 5)
    return 5 + size if difference > 0 else 5 - size


@inline
def _contexts(grid: Levels, y: int, x: int, escape: int) -> Contexts:
    """Return a pixel's contexts: for its flags, or with `escape` 1 for its distance."""
    left, above = integer(element(grid, y, x - 1)), integer(element(grid, y - 1, x))
    corner, ahead = integer(element(grid, y - 1, x - 1)), integer(element(grid, y - 1, x + 1))
    far_left, far_above = integer(element(grid, y, x - 2)), integer(element(grid, y - 2, x))
    pattern = (left == above) + 2 * (left == corner) + 4 * (above == corner) + 8 * (above == ahead)
    pattern += 16 * (left == far_left) + 32 * (above == far_above) + 64 * (left == ahead)
    two = mix(mix(escape, left), above)
    four = mix(mix(two, corner), ahead)
    eight = mix(mix(four, far_left), far_above)
    eight = mix(mix(eight, element(grid, y - 1, x - 2)), element(grid, y - 2, x - 1))
    return (
        row2(rows.INDEX_PATTERN, escape, pattern),
        row3(rows.INDEX_SLOPES, escape, _slope(left - corner), _slope(above - corner)),
        row3(rows.INDEX_AHEAD, escape, _slope(ahead - above), _slope(left - far_left)),
        hashed(two),
        hashed(four),
        hashed(eight),
    )


@helper
def code_index(coder: Coder, colours: int, grid: Levels, y: int, x: int, index: int) -> int:
    """Code a pixel: as the one to its left, the one above, or against left + above − corner."""
    left, above = integer(element(grid, y, x - 1)), integer(element(grid, y - 1, x))
    contexts = _contexts(grid, y, x, 0)
    if code_bit(coder, contexts, IS_LEFT, integer(index == left)):
        return left
    if above != left and code_bit(coder, contexts, IS_ABOVE, integer(index == above)):
        return above
    guess = min(max(left + above - element(grid, y - 1, x - 1), 0), colours - 1)
    index = guess + code_signed(coder, _contexts(grid, y, x, 1), index - guess)
    return min(max(index, 0), colours - 1)


@inline
def end_row(grid: Levels, y: int, width: int) -> None:
    """Repeat a row's last index, for the next row's last pixel to look ahead to."""
    grid[y, RIM + width] = grid[y, RIM + width - 1]


@helper
def code_uniform(coder: Coder, neighbours: Neighbours, uniform: bool) -> bool:
    """Code whether a block's first index is its only one."""
    contexts = (row1(rows.INDEX_UNIFORM, area_of(neighbours)),)
    return code_flag(coder, contexts, neighbours.plane, uniform)


@helper
def code_indices(
    coder: Coder,
    partition: Partition,
    neighbours: Neighbours,
    block: Block,
    levels: Levels,
    grid: Levels,
) -> None:
    """Code a PALETTE block, whose `levels` are indices. Its extent is 1 if they are all alike."""
    width, height = sides(block)
    fill_rim(partition, block, levels, grid)
    uniform, index = code_uniform(coder, neighbours, block.extent == 1), 0
    for row in range(height):
        for column in range(width):
            y, x = np.uint64(block.y + row), np.uint64(block.x + column)
            if not uniform or row == column == 0:
                colours = partition.settings.colours
                index = code_index(coder, colours, grid, RIM + row, RIM + column, levels[y, x])
            levels[y, x] = grid[RIM + row, RIM + column] = index
        end_row(grid, RIM + row, width)
    block.extent, block.activity = (1, 0) if uniform else (width * height, ACTIVITY)
    block.background = index
