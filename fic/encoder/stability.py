"""Make sure that a code converges, to the same picture from any seed.

A map removes its domain's mean, so a contrast below 1 does not prove that the whole contracts.
But the difference between two decodes follows the shrunk maps alone. So run those on loud noise,
and lower the contrasts wherever it does not die out.
"""

import functools

import numpy as np
from numpy.typing import NDArray

from fic.decoder.attractor import Iteration
from fic.decoder.domains import new_shrunk
from fic.kernels.jit import kernel
from fic.kernels.signatures import Array1D
from fic.kernels.simd import LANES, lane_numbers, largest, load, splat, where_greater
from fic.kernels.workers import Workers
from fic.model.code import (
    GRAY_LEVEL,
    QUARTER,
    Blocks,
    Floats,
    Layout,
    Plane,
    copied,
    new_plane,
    with_shrunk_domains,
)

#: The noise is louder than any seed, and may leave less than would show.
LOUDNESS, SILENCE = 512 * GRAY_LEVEL, GRAY_LEVEL / 4
ROUNDS = 40  # to get from one to the other, each round must leave less than about 0.83
#: In shrunk pixels, the side of the noise's larger grains, and that of the patch that repeats.
COARSE, PATCH = 8, 184
#: In each square of REGION pixels, blocks are lowered unless QUIETER times below the loudest.
REGION, QUIETER = 256, 3
STEEP = 5  # from this many quarters on, a contrast is lowered by two at a time


def stabilised(blocks: Blocks, layout: Layout, workers: Workers, rounds: int = ROUNDS) -> Blocks:
    """Return the blocks, with contrasts lowered as far as it takes to settle in some rounds.

    If none has to be, the result is the same array. A contrast may end as 0.
    """
    stable, places = blocks, np.flatnonzero(with_shrunk_domains(blocks))
    while len(places):
        suspects = stable.take(places)
        loudness = _echo(suspects, layout, workers, rounds)
        if loudness.max() < SILENCE:
            break
        stable = copied(blocks) if stable is blocks else stable
        contrasts, culprits = stable["contrast"], places[_culprits(suspects, loudness)]
        steps = 1 + np.abs(contrasts[culprits]) // (STEEP * QUARTER)
        contrasts[culprits] -= np.sign(contrasts[culprits]) * QUARTER * steps
        # Where the noise has died out the maps are as they were, so only the rest is tried again.
        places = places[loudness > 0]
    return stable


def _culprits(blocks: Blocks, loudness: Floats) -> NDArray[np.bool_]:
    """Say which blocks to lower. Those that only copy from a diverging one are quieter than it."""
    regions = blocks["y"] // REGION, blocks["x"] // REGION
    loudest = np.zeros([each.max() + 1 for each in regions], np.float32)
    np.maximum.at(loudest, regions, loudness)
    return loudness >= np.maximum(loudest[regions] / QUIETER, SILENCE)


@functools.cache
def _noise() -> Floats:
    """Return a PATCH of noise, in fine and coarse grains."""
    random = np.random.default_rng(0)
    grains = random.random((PATCH // COARSE,) * 2, np.float32).repeat(COARSE, 0).repeat(COARSE, 1)
    return LOUDNESS * (random.random((PATCH, PATCH), np.float32) - grains)


def _noisy_shrunk(layout: Layout) -> Floats:
    shrunk = new_shrunk(layout)
    for top in range(0, shrunk.shape[0], PATCH):
        for left in range(0, shrunk.shape[1], PATCH):
            part = shrunk[top : top + PATCH, left : left + PATCH]
            part[:] = _noise()[: part.shape[0], : part.shape[1]]
    return shrunk


def _echo(blocks: Blocks, layout: Layout, workers: Workers, rounds: int) -> Floats:
    """Run some maps on noise, and return the size of the largest sample that each then draws."""
    iteration = Iteration(blocks, new_plane(layout), _noisy_shrunk(layout), workers)
    plane = iteration.run(rounds).draw(in_place=True)
    loudness = np.empty(len(blocks), np.float32)
    _block_maxima(plane, blocks, loudness)
    return loudness


@kernel("encode")
def _block_maxima(plane: Plane, blocks: Blocks, out: Array1D[np.float32]) -> None:
    """Set `out` to the size of each block's largest sample."""
    for index in range(len(blocks)):
        block, most = blocks[index], splat(0)
        for column in range(0, block.width, LANES):
            for row in range(block.y, block.y + block.height):
                sizes = abs(load(plane, row, block.x + column))
                most = max(most, where_greater(block.width - column, lane_numbers(), sizes, 0))
        out[index] = largest(most)
