"""The first smoothing filter: turn small steps at block edges into ramps.

Its reach grows with the block, so it clears the banding that large flat blocks leave in a sky.
"""

from functools import partial

import numpy as np

from fic.jit import helper, kernel
from fic.model import Blocks, Floats, PlaneCode, sides
from fic.workers import Workers


def ramp_edges(plane: Floats, code: PlaneCode, limit: float, workers: Workers) -> Floats:
    """Return a smoothed copy. Steps well above `limit` gray levels are taken for real edges."""
    out = plane.copy()
    size = code.layout.width, code.layout.height
    job = partial(_ramp_blocks, code.blocks, plane, size, limit, out)
    workers.share(job, len(code.blocks), plane.size, light=True)
    return out


@helper
def _ramp_edge(
    plane: Floats, out: Floats, first: int, along: int, inward: int, sides: tuple[int, int], limit: float
) -> None:
    """Move a block's half nearest one edge, halfway to the block beyond that edge.

    The edge starts at `plane.flat[first]`, and `along` and `inward` are steps in that array.
    `sides` are the block's sizes in those directions.
    """
    length, depth = sides
    sharpness = depth / (8 * limit * limit)
    for index in range(length):
        at = first + index * along
        own, beyond = plane.flat[np.uint64(at)], plane.flat[np.uint64(at - inward)]
        slope = plane.flat[np.uint64(at + inward)] - plane.flat[np.uint64(at - 2 * inward)]
        step = 1.25 * (beyond - own) + 0.25 * slope
        lift = np.float32(0.5 * step / (1 + step * step * sharpness) / (depth * depth))
        for distance in range(depth // 2):
            left = depth - 2 * distance - 1
            out.flat[np.uint64(at + distance * inward)] += lift * np.float32(left * left)


@kernel
def _ramp_blocks(
    blocks: Blocks, plane: Floats, size: tuple[int, int], limit: float, out: Floats, start: int, stop: int
) -> None:
    """Ramp each edge that a run of blocks shares with another block. `size` is (width, height)."""
    stride = plane.shape[1]
    for index in range(start, stop):
        block = blocks[index]
        width, height = sides(block)
        first = block.y * stride + block.x
        rows, columns = min(height, size[1] - block.y), min(width, size[0] - block.x)
        if block.x > 0:
            _ramp_edge(plane, out, first, stride, 1, (rows, width), limit)
        if block.x + width < size[0]:
            _ramp_edge(plane, out, first + width - 1, stride, -1, (rows, width), limit)
        if block.y > 0:
            _ramp_edge(plane, out, first, 1, stride, (columns, height), limit)
        if block.y + height < size[1]:
            _ramp_edge(plane, out, first + (height - 1) * stride, 1, -stride, (columns, height), limit)
