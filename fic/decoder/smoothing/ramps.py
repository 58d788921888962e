"""The first smoothing filter: turn small steps at block edges into ramps.

Its reach grows with the block, so it clears the banding that large flat blocks leave in a sky.
"""

import numpy as np

from fic.kernels.jit import helper, inline, kernel
from fic.kernels.simd import (
    LANES,
    Lanes,
    element,
    lane_numbers,
    load,
    load_run,
    splat,
    store,
    store_first,
)
from fic.kernels.workers import Workers
from fic.model.code import LARGEST_SIDE, Blocks, Floats, Layout, PlaneCode, sides

LEFT, RIGHT, TOP, BOTTOM = range(4)
#: The limit on a step is for blocks of this side. It falls with the square root of the side.
USUAL_SIDE = 8


def ramp_edges(plane: Floats, code: PlaneCode, limit: float, workers: Workers) -> Floats:
    """Return a smoothed copy. Steps well above `limit` gray levels are taken for real edges."""
    out = np.empty_like(plane)

    def job(start: int, stop: int) -> None:
        lifts = np.empty((4, LARGEST_SIDE), np.float32)
        _ramp_blocks(code.blocks, code.layout, plane, limit, lifts, out, start, stop)

    workers.share(job, len(code.blocks), plane.size, light=True)
    return out


@helper
def _lift(
    plane: Floats, first: int, along: int, inward: int, count: int, sharpness: float
) -> Lanes:
    """Return how far pixels on a block's edge must move to meet the next block halfway.

    They start at `plane.flat[first]`, and `along` and `inward` are steps in that array.
    """
    own, beyond = (
        load_run(plane, first, along, count),
        load_run(plane, first - inward, along, count),
    )
    inner = load_run(plane, first + inward, along, count)
    outer = load_run(plane, first - 2 * inward, along, count)
    step = 1.25 * (beyond - own) + 0.25 * (inner - outer)  # less half the slope on either side
    return 0.5 * step / (1 + step * step * sharpness)


@inline
def _profiles(position: Lanes, side: int) -> tuple[Lanes, Lanes]:
    """Return the shares of the two edges' lifts that a pixel gets. Each is 0 from the middle on."""
    offset = (2 * position + (1 - side)) * (1 / side)  # from −1 to 1
    before, after = min(offset, 0), max(offset, 0)
    return before * before, after * after


@kernel
def _ramp_blocks(
    blocks: Blocks,
    layout: Layout,
    plane: Floats,
    limit: float,
    lifts: Floats,
    out: Floats,
    start: int,
    stop: int,
) -> None:
    """Ramp the edges that a run of blocks share with others. `lifts`, (4, 64), is scratch."""
    stride, sharpness = plane.shape[1], 1 / (USUAL_SIDE * limit * limit)
    for index in range(start, stop):
        block = blocks[index]
        width, height = sides(block)
        first = block.y * stride + block.x
        edges = (
            (block.x > 0, first, stride, 1, height, width),
            (block.x + width < layout.width, first + width - 1, stride, -1, height, width),
            (block.y > 0, first, 1, stride, width, height),
            (
                block.y + height < layout.height,
                first + (height - 1) * stride,
                1,
                -stride,
                width,
                height,
            ),
        )
        for edge, (shared, corner, along, inward, length, depth) in enumerate(edges):
            for at in range(0, length, LANES):
                lift = splat(0)
                if shared:
                    lift = _lift(
                        plane, corner + at * along, along, inward, length - at, depth * sharpness
                    )
                store(lifts, edge, at, lift)

        for column in range(0, width, LANES):
            left, right = _profiles(lane_numbers() + column, width)
            for row in range(height):
                top, bottom = _profiles(splat(row), height)
                pixels = load_run(plane, first + row * stride + column, 1, width - column)
                pixels += left * element(lifts, LEFT, row) + right * element(lifts, RIGHT, row)
                pixels += top * load(lifts, TOP, column) + bottom * load(lifts, BOTTOM, column)
                store_first(out, block.y + row, block.x + column, pixels, width - column)
