"""Make sure that a code converges, to the same picture from any seed.

A map removes its domain's mean, so a contrast below 1 does not prove that the whole contracts.
But the difference between two decodes follows the maps alone, without brightness or detail. So
run those on loud noise, and lower the contrasts wherever it does not die out.
"""

import numpy as np

from fic.decoder.attractor import Iteration
from fic.decoder.domains import new_shrunk
from fic.kernels.jit import kernel
from fic.kernels.simd import element
from fic.kernels.workers import Workers
from fic.model.code import Blocks, Floats, Layout

#: In gray levels. The noise is louder than any seed, and may leave less than would show.
LOUDNESS, SILENCE = 512, 0.25
FAINT = 8  # a domain this much below SILENCE cannot make a block break it
ROUNDS = 40  # to get from one to the other, each round must leave less than about 0.83
COARSE = 8  # the side of the noise's larger grains, in shrunk pixels
#: In each square of REGION pixels, blocks are lowered unless QUIETER times below the loudest.
REGION, QUIETER = 256, 3
STEEP = 5  # from this contrast on, it is lowered by two steps at a time


def stabilised(blocks: Blocks, layout: Layout, workers: Workers) -> Blocks:
    """Return the blocks, with contrasts lowered as far as it takes to contract briskly."""
    blocks = blocks.copy()
    noise = _noise(layout)
    shrunk = noise.copy()
    while (echo := _echo(blocks, layout, shrunk, workers)).max() >= SILENCE:
        loudness = np.empty(len(blocks), np.float32)
        _block_maxima(echo, blocks, loudness)
        # Blocks that only copy from a diverging one are quieter than it, and keep their maps.
        regions = blocks["y"] // REGION, blocks["x"] // REGION
        loudest = np.zeros([each.max() + 1 for each in regions], np.float32)
        np.maximum.at(loudest, regions, loudness)
        culprits = loudness >= np.maximum(loudest[regions] / QUIETER, SILENCE)
        contrasts = blocks["contrast"][culprits]
        blocks["contrast"][culprits] -= np.sign(contrasts) * (1 + np.abs(contrasts) // STEEP)
        # Where the noise has died out the maps are as they were, so only the rest is tried again.
        shrunk = np.where(np.abs(shrunk) >= SILENCE / FAINT, noise, 0)
    return blocks


def _noise(layout: Layout) -> Floats:
    """Return a shrunk plane of noise, in fine and coarse grains."""
    random = np.random.default_rng(0)
    shrunk = new_shrunk(layout)
    rows, columns = shrunk.shape
    grains = random.random((rows // COARSE + 1, columns // COARSE + 1), np.float32)
    random.random(dtype=np.float32, out=shrunk)
    shrunk -= grains.repeat(COARSE, 0).repeat(COARSE, 1)[:rows, :columns]
    shrunk *= LOUDNESS
    return shrunk


def _echo(blocks: Blocks, layout: Layout, shrunk: Floats, workers: Workers) -> Floats:
    """Run the maps on a shrunk plane, in place. Return the size of each pixel that they leave."""
    silence = np.zeros(layout.padded_shape, np.float32)
    plane = Iteration(blocks, silence, shrunk, workers).run(ROUNDS).plane
    return np.abs(plane, out=plane)


@kernel
def _block_maxima(plane: Floats, blocks: Blocks, out: Floats) -> None:
    """Set `out` to each block's largest pixel, of a plane that has none below 0."""
    for index in range(len(blocks)):
        block, most = blocks[index], np.float32(0)
        for row in range(block.y, block.y + block.height):
            for column in range(block.x, block.x + block.width):
                most = max(most, element(plane, row, column))
        out[index] = most
