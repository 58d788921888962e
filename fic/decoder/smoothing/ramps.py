"""The first smoothing filter: turn small steps at block edges into ramps.

Its reach grows with the block, so it clears the banding that large flat blocks leave in a sky.
"""

from typing import NamedTuple

import numpy as np

from fic.decoder.smoothing.shrinkage import HALO, SHARP
from fic.kernels.jit import helper, inline, integer, kernel
from fic.kernels.simd import LANES, Lanes, element, lane_numbers, load, splat, store, store_first
from fic.model.code import LARGEST_SIDE, Block, Blocks, Floats, Layout, Plane, scale_factor, sides

LEFT, RIGHT, TOP, BOTTOM = range(4)
LIFTS_SHAPE = 4, LARGEST_SIDE
#: The limit on a step is for blocks of this side. It falls with the square root of the side.
USUAL_SIDE = 8


class Strip(NamedTuple):
    """Some rows of a plane, from `top` on, each after HALO spare columns."""

    top: int
    pixels: Floats
    sharpness: Floats  # each pixel's own, for the second filter


@inline
def _step(inner: Lanes, own: Lanes, beyond: Lanes, outer: Lanes) -> Lanes:
    """Return the step across a block's edge, less half the slope on either side."""
    return 1.25 * (beyond - own) + 0.25 * (inner - outer)


@helper
def _find_lifts(
    plane: Plane, layout: Layout, block: Block, sharpness: float, lifts: Floats
) -> None:
    """Work out how far the pixels on a block's edges must move to meet the next block halfway."""
    (width, height), left, top = sides(block), integer(block.x), integer(block.y)
    right, bottom = left + width - 1, top + height - 1
    shared = left > 0, right + 1 < layout.width, top > 0, bottom + 1 < layout.height
    for edge in range(4):
        length, depth = (height, width) if edge < TOP else (width, height)
        inward, is_ramped = 1 - 2 * (edge & 1), shared[edge] and sharpness > 0
        if is_ramped and edge < TOP:
            x = left if edge == LEFT else right
            for y in range(top, top + height):
                inner, outer = element(plane, y, x + inward), element(plane, y, x - 2 * inward)
                own, beyond = element(plane, y, x), element(plane, y, x - inward)
                lifts[edge, np.uint64(y - top)] = _step(inner, own, beyond, outer)
        for at in range(0, length, LANES):
            step = splat(0)
            if is_ramped and edge < TOP:
                step = load(lifts, edge, at)
            elif is_ramped:
                x, y = left + at, top if edge == TOP else bottom
                step = _step(
                    load(plane, y + inward, x),
                    load(plane, y, x),
                    load(plane, y - inward, x),
                    load(plane, y - 2 * inward, x),
                )
            store(lifts, edge, at, 0.5 * step / (1 + step * step * (depth * sharpness)))


@inline
def _profiles(position: Lanes, side: int) -> tuple[Lanes, Lanes]:
    """Return the shares of the two edges' lifts that a pixel gets. Each is 0 from the middle on."""
    offset = (2 * position + (1 - side)) * (1 / side)  # from −1 to 1
    before, after = min(offset, 0), max(offset, 0)
    return before * before, after * after


@kernel("smooth")
def ramp_edges(
    blocks: Blocks, layout: Layout, plane: Plane, limit: float, lifts: Floats, strip: Strip
) -> None:
    """Draw into a strip what it shows of some blocks, with their edges ramped.

    Steps well above `limit` samples are taken for real edges, and 0 turns the filter off.
    `lifts` is scratch.
    """
    for index in range(len(blocks)):
        block = blocks[index]
        (width, height), top = sides(block), block.y - strip.top
        first, end = max(-top, 0), min(height, len(strip.pixels) - top)
        if first >= end:
            continue
        local = 1 / scale_factor(block) ** 2
        sharpness = 0.0 if block.sharp or not limit else local / (USUAL_SIDE * limit * limit)
        _find_lifts(plane, layout, block, sharpness, lifts)
        for column in range(0, width, LANES):
            left, right = _profiles(lane_numbers() + column, width)
            x, count = HALO + block.x + column, width - column
            for row in range(first, end):
                upper, lower = _profiles(splat(row), height)
                pixels = load(plane, block.y + row, block.x + column)
                pixels += left * element(lifts, LEFT, row) + right * element(lifts, RIGHT, row)
                pixels += upper * load(lifts, TOP, column) + lower * load(lifts, BOTTOM, column)
                store_first(strip.pixels, top + row, x, pixels, count)
                store_first(
                    strip.sharpness, top + row, x, splat(SHARP if block.sharp else local), count
                )
