"""The first smoothing filter: turn small steps at block edges into ramps.

Its reach grows with the block, so it clears the banding that large flat blocks leave in a sky.
"""

from typing import NamedTuple

import numpy as np

from fic.decoder.smoothing.shrinkage import HALO, SHARP
from fic.kernels.jit import inline, integer, kernel
from fic.kernels.simd import LANES, Lanes, element, load, splat, store
from fic.model.code import LARGEST_SIDE, Block, Blocks, Floats, Layout, Plane, scale_factor, sides

#: The limit on a step is for blocks of this side. It falls with the square root of the side.
USUAL_SIDE = 8
NEAR, FAR = 0, 1  # the left or top edge, and the right or bottom one


class Strip(NamedTuple):
    """Some rows of a plane, from `top` on, each after HALO spare columns."""

    top: int
    pixels: Floats
    softness: Floats  # each pixel's own, for the second filter


def _ramp_table() -> Floats:
    """Return the share of an edge's lift that a pixel gets, at [edge, side + position]."""
    table = np.zeros((2, 2 * LARGEST_SIDE + LANES), np.float32)
    for side in (1 << power for power in range(1, LARGEST_SIDE.bit_length())):
        offset = (2 * np.arange(side) + 1 - side) / side  # from −1 to 1
        table[:, side : 2 * side] = offset.clip(max=0) ** 2, offset.clip(min=0) ** 2
    return table


_RAMPS = _ramp_table()


@inline
def _lift(inner: Lanes, own: Lanes, beyond: Lanes, outer: Lanes, damping: np.float32) -> Lanes:
    """Return how far the pixel `own` on a block's edge must move to meet the next block halfway.

    The step across the edge leaves out half the slope on either side. It works on numbers too.
    """
    step = np.float32(1.25) * (beyond - own) + np.float32(0.25) * (inner - outer)
    return step / (np.float32(2) + step * step * damping)


@inline
def _lift_of_row(plane: Plane, y: int, x: int, inward: int, damping: np.float32) -> Lanes:
    """Return the lifts of sixteen pixels on a top edge (`inward` is 1) or a bottom one (−1)."""
    inner, own = load(plane, y + inward, x), load(plane, y, x)
    return _lift(inner, own, load(plane, y - inward, x), load(plane, y - 2 * inward, x), damping)


@inline
def _lift_of_pixel(plane: Plane, y: int, x: int, inward: int, damping: np.float32) -> np.float32:
    """Return the lift of a pixel on a left edge (`inward` is 1) or a right one (−1)."""
    inner, own = np.float32(element(plane, y, x + inward)), np.float32(element(plane, y, x))
    beyond, outer = element(plane, y, x - inward), element(plane, y, x - 2 * inward)
    return _lift(inner, own, np.float32(beyond), np.float32(outer), damping)


@inline
def _ramp_block(block: Block, layout: Layout, plane: Plane, limit: float, strip: Strip) -> None:
    (width, height), x, y = sides(block), integer(block.x), integer(block.y)
    softness = scale_factor(block) ** 2
    ramped = limit > 0 and not block.sharp
    damping = 2 / (USUAL_SIDE * limit * limit * softness)
    across, down = np.float32(width * damping), np.float32(height * damping)
    for column in range(0, width, LANES):
        top = bottom = splat(0)
        if ramped and y > 0:
            top = _lift_of_row(plane, y, x + column, 1, down)
        if ramped and y + height < layout.height:
            bottom = _lift_of_row(plane, y + height - 1, x + column, -1, down)
        has_left = ramped and x > 0 and 2 * column < width
        has_right = ramped and x + width < layout.width and 2 * (column + LANES) > width
        for row in range(max(strip.top - y, 0), min(strip.top + len(strip.pixels) - y, height)):
            pixels = load(plane, y + row, x + column)
            pixels += top * element(_RAMPS, NEAR, height + row)
            pixels += bottom * element(_RAMPS, FAR, height + row)
            if has_left:
                left = _lift_of_pixel(plane, y + row, x, 1, across)
                pixels += left * load(_RAMPS, NEAR, width + column)
            if has_right:
                right = _lift_of_pixel(plane, y + row, x + width - 1, -1, across)
                pixels += right * load(_RAMPS, FAR, width + column)
            at_y, at_x = y + row - strip.top, HALO + x + column
            store(strip.pixels, at_y, at_x, pixels)
            if layout.predicted:
                store(strip.softness, at_y, at_x, SHARP if block.sharp else softness)


@kernel("smooth")
def ramp_edges(
    blocks: Blocks, layout: Layout, plane: Plane, limit: float, strip: Strip, start: int, stop: int
) -> None:
    """Draw into a strip the blocks that reach some of its columns, with their edges ramped.

    Steps well above `limit` samples are taken for real edges, and 0 turns the filter off. A narrow
    block spills over to its right, where later blocks draw over it. Only `hybrid` varies the
    softness, so other modes leave that alone.
    """
    for index in range(len(blocks)):
        block = blocks[index]
        in_rows = strip.top - block.height < block.y < strip.top + len(strip.pixels)
        if in_rows and start - HALO - block.width < block.x < stop + HALO:
            _ramp_block(block, layout, plane, limit, strip)
