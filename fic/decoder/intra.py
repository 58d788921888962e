"""Intra prediction: draw a block from its reference samples, the pixels above it and to its left.

Either they are continued across the block in one direction, or blended from all sides.
"""

import numpy as np

from fic.kernels.bits import bit_length
from fic.kernels.jit import helper, inline, integer
from fic.kernels.simd import LANES, element, lane_numbers, load, splat, store, total, where_greater
from fic.model.code import (
    DIRECTIONS,
    FROM_ABOVE,
    FROM_CORNER,
    FROM_LEFT,
    LARGEST_SIDE,
    MID_GRAY,
    Block,
    Floats,
    Layout,
    Plane,
    sides,
)

#: The reference samples are two lines from the block's corner, with room before and after them.
ABOVE, LEFT = 0, 1
CORNER = LARGEST_SIDE + LANES - 1
REFERENCES_SHAPE = 2, CORNER + 1 + 2 * LARGEST_SIDE + 2 * LANES
#: By the distance of a direction from straight: how far it moves sideways for each pixel inwards.
SLOPE_BITS = 6
SLOPES = tuple(round(np.tan(np.pi * n / DIRECTIONS) * 2**SLOPE_BITS) for n in range(17))
#: How far the taps go from sharp to blurred, by log2 of the block's area, less 4.
BLURS = (0, 0, 0.25, 0.5, 0.75, 1, 1, 1, 1)


def _taps() -> Floats:
    """Return four taps for each blur and fraction: between Catmull–Rom and a blurred line."""
    f = np.arange(2**SLOPE_BITS)[:, None] / 2**SLOPE_BITS
    cubic = np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2
    sharp, blurred = f ** np.arange(4) @ cubic, np.hstack([1 - f, 2 - f, 1 + f, f]) / 4
    return np.vstack([sharp + blur * (blurred - sharp) for blur in BLURS]).astype(np.float32)


_TAPS = _taps()


@helper
def reference_mean(plane: Plane, layout: Layout, block: Block) -> float:
    """Return the mean of the pixels inside the plane that touch a block's top and left edges."""
    width = min(block.width, layout.width - block.x) if block.y else 0
    height = min(block.height, layout.height - block.y) if block.x else 0
    sums, down = splat(0), 0
    for column in range(0, width, LANES):
        above = load(plane, block.y - 1, block.x + column)
        sums += where_greater(width - column, lane_numbers(), above, 0)
    for row in range(height):
        down += element(plane, block.y + row, block.x - 1)
    return (total(sums) + down) / (width + height) if width + height else MID_GRAY


@helper
def read_references(
    plane: Plane, layout: Layout, block: Block, right: int, down: int, references: Floats
) -> None:
    """Fetch the reference samples, which earlier blocks cover `right` and `down` past the block.

    Beyond that each line repeats its last pixel. A line that is missing repeats the corner.
    """
    (width, height), x, y = sides(block), integer(block.x), integer(block.y)
    across = min(width + min(right, height), layout.width - x) if y else 0
    deep = min(height + min(down, width), layout.height - y) if x else 0
    corner = element(plane, max(y - 1, 0), max(x - 1, 0)) if x or y else MID_GRAY
    references[ABOVE, CORNER] = references[LEFT, CORNER] = corner
    last = splat(element(plane, y - 1, x + across - 1) if y else corner)
    for column in range(0, width + height + 2, LANES):
        above = load(plane, y - 1, x + column) if column < across else last
        above = where_greater(across - column, lane_numbers(), above, last)
        store(references, ABOVE, CORNER + 1 + column, above)
    pixel = corner
    for row in range(width + height + 2):
        pixel = element(plane, y + row, x - 1) if row < deep else pixel
        references[LEFT, np.uint64(CORNER + 1 + row)] = pixel


@inline
def _pull(distance: float, block: Block) -> float:
    """Return how strongly a pixel, so far from an edge, is drawn to the reference sample there."""
    reach = 4 << (bit_length(block.width * block.height) - 3 >> 2)
    nearness = max(1 - distance * (1 / reach), 0)
    return 0.5 * nearness * nearness * nearness


@helper
def from_all_sides(references: Floats, block: Block, out: Floats) -> None:
    """Set a SQUARE to the mean of two ramps, one across and one down, pulled to the references."""
    width, height = sides(block)
    far_right = element(references, ABOVE, CORNER + 1 + width)
    far_down = element(references, LEFT, CORNER + 1 + height)
    for column in range(0, width, LANES):
        above, x = load(references, ABOVE, CORNER + 1 + column), lane_numbers() + column
        rightness, to_left = (x + 1) * (1 / width), _pull(x, block)
        for row in range(height):
            left = element(references, LEFT, CORNER + 1 + row)
            across = left + rightness * (far_right - left)
            pixels = 0.5 * (across + above + (far_down - above) * ((row + 1) / height))
            pixels += to_left * (left - pixels) + _pull(splat(row), block) * (above - pixels)
            store(out, row, column, pixels)


@inline
def _interpolate(references: Floats, line: int, at: int, taps: int) -> Floats:
    pixels = element(_TAPS, taps, 0) * load(references, line, at - 1)
    pixels += element(_TAPS, taps, 1) * load(references, line, at)
    pixels += element(_TAPS, taps, 2) * load(references, line, at + 1)
    return pixels + element(_TAPS, taps, 3) * load(references, line, at + 2)


@helper
def from_direction(references: Floats, block: Block, scratch: Floats, out: Floats) -> None:
    """Set a SQUARE to the reference samples, continued in the block's direction.

    Directions nearer the left are drawn as if from above, in `scratch`, and then transposed.
    """
    width, height = sides(block)
    main, side, turn, target = ABOVE, LEFT, block.direction - FROM_ABOVE, out
    if block.direction < FROM_CORNER:
        main, side, turn, target = LEFT, ABOVE, FROM_LEFT - block.direction, scratch
        width, height = height, width
    slope = SLOPES[turn] if turn > 0 else -SLOPES[-turn]
    if slope < 0:  # rays that leave through the other line meet it here, before the corner
        stride = (1 << 8 + SLOPE_BITS) // -slope
        for before in range(1, (-height * slope >> SLOPE_BITS) + 2):
            along = min(before * stride + 128 >> 8, height)
            references[main, np.uint64(CORNER - before)] = element(references, side, CORNER + along)

    blur = bit_length(width * height) - 5 << SLOPE_BITS if slope else 0
    for column in range(0, width, LANES):
        pull = _pull(lane_numbers() + column, block) * integer(slope >= 0)
        for row in range(height):
            at, fraction = divmod((row + 1) * slope, 1 << SLOPE_BITS)
            pixels = _interpolate(references, main, CORNER + 1 + column + at, blur + fraction)
            # What the other line holds beside this row, against what the ray would put there.
            nearest = element(references, main, CORNER + at + (fraction >> SLOPE_BITS - 1))
            pixels += pull * (element(references, side, CORNER + 1 + row) - nearest)
            store(target, row, column, pixels)
    if main == LEFT:
        for row in range(width):
            for column in range(height):
                out[np.uint64(row), np.uint64(column)] = element(scratch, column, row)
