"""Make sure that a code converges, to the same picture from any seed.

A map removes its domain's mean, so a contrast below 1 does not prove that the whole contracts.
But the difference between two decodes follows the maps alone, without brightness or detail. So
run those on loud noise, and lower the contrasts wherever it does not die out.
"""

import numpy as np

from fic.decoder.attractor import Iteration
from fic.decoder.domains import new_shrunk
from fic.model import Blocks, Floats, Layout
from fic.workers import Workers

#: In gray levels. The noise is louder than any seed, and may leave less than would show.
LOUDNESS, SILENCE = 2048, 0.25
ROUNDS = 48  # to get from one to the other, each round must leave less than about 0.83
COARSE = 8  # the side of the noise's larger grains, in shrunk pixels


def stabilised(blocks: Blocks, layout: Layout, workers: Workers) -> Blocks:
    """Return the blocks, with contrasts lowered as far as it takes to contract briskly."""
    blocks = blocks.copy()
    while (echo := _echo(blocks, layout, workers)).max() >= SILENCE:
        loudest = _block_maxima(echo, blocks)
        culprits = loudest >= max(SILENCE, loudest.max() / 3)
        blocks["contrast"][culprits] -= np.sign(blocks["contrast"][culprits])
    return blocks


def _echo(blocks: Blocks, layout: Layout, workers: Workers) -> Floats:
    """Return the size of what the maps leave of the noise, pixel by pixel."""
    random = np.random.default_rng(0)
    shrunk = new_shrunk(layout)
    rows, columns = shrunk.shape
    grains = random.random((rows // COARSE + 1, columns // COARSE + 1), np.float32)
    random.random(dtype=np.float32, out=shrunk)
    shrunk -= grains.repeat(COARSE, 0).repeat(COARSE, 1)[:rows, :columns]
    shrunk *= LOUDNESS
    silence = np.zeros(layout.padded_shape, np.float32)
    plane = Iteration(blocks, silence, shrunk, workers).run(ROUNDS).plane
    return np.abs(plane, out=plane)


def _block_maxima(plane: Floats, blocks: Blocks) -> Floats:
    maxima = np.empty(len(blocks), np.float32)
    shapes = blocks["width"].astype(np.int32) << 8 | blocks["height"]
    for shape in np.unique(shapes):
        (width, height), chosen = divmod(int(shape), 256), shapes == shape
        tiled = plane.reshape(len(plane) // height, height, -1, width)
        maxima[chosen] = tiled[blocks["y"][chosen] // height, :, blocks["x"][chosen] // width].max(
            (1, 2)
        )
    return maxima
