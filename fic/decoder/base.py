"""The part of a plane that no iteration changes: each block's brightness and detail."""

from functools import partial

import numpy as np

from fic.kernels.jit import integer, kernel
from fic.kernels.simd import aligned_zeros
from fic.kernels.workers import Workers
from fic.model.code import BRIGHTNESS_UNIT, Blocks, Floats, Levels, PlaneCode, detail_step
from fic.model.dct import SQUARE, Transform, inverse, new_transform


def draw_base(code: PlaneCode, workers: Workers) -> Floats:
    """Return brightness plus detail, in gray levels and in the layout's padded shape."""
    base = np.zeros(code.layout.padded_shape, np.float32)
    step = detail_step(code.steps)
    draw = partial(_draw_blocks, code.blocks, code.levels, step, base)

    def job(start: int, stop: int) -> None:
        draw(new_transform(), aligned_zeros(SQUARE[1]), start, stop)

    workers.share(job, len(code.blocks), base.size, light=True)
    return base


@kernel
def _draw_blocks(
    blocks: Blocks,
    levels: Levels,
    step: float,
    base: Floats,
    transform: Transform,
    scratch: Floats,
    start: int,
    stop: int,
) -> None:
    """Draw a run of blocks into `base`. `step` is the detail step in gray levels."""
    for index in range(start, stop):
        block = blocks[index]
        left, top = np.uint64(block.x), np.uint64(block.y)
        width, height = np.uint64(block.width), np.uint64(block.height)
        brightness = np.float32(block.brightness * BRIGHTNESS_UNIT)
        if block.extent:
            for row in range(height):
                for column in range(width):
                    scratch[row, column] = levels[top + row, left + column] * np.float32(step)
            inverse(transform, scratch, integer(width), integer(height), scratch)
        for row in range(height):
            for column in range(width):
                detail = scratch[row, column] if block.extent else np.float32(0)
                base[top + row, left + column] = brightness + detail
