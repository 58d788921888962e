"""Deep zoom: the attractor at any point and any scale, without drawing all of the finer grid.

A pixel at scale s is its block's base, plus contrast × (a pixel at scale s ÷ 2 in the domain, less
the domain's mean). That pixel is found in the same way, and so on down to scale 1, where the plain
attractor is known. So a pixel costs log2(s) look-ups, wherever it is.

Positions are in pixels of the plane, and pixel (0, 0) covers the square from 0 to 1.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.decoder.attractor import Iteration
from fic.decoder.domains import block_mean, domain_rectangle, inner_size, shrink
from fic.decoder.planes import Drawn, Rounds
from fic.decoder.seeds import seed_plane, shrunk_seed
from fic.kernels.jit import inline, integer, kernel
from fic.kernels.signatures import Array1D
from fic.kernels.simd import LANES, element, load, permutation, splat, total
from fic.kernels.workers import Workers
from fic.model.code import (
    CONTRAST_UNIT,
    FLIP_X,
    FLIP_Y,
    MARGIN,
    SHRUNK,
    TRANSPOSE,
    Block,
    Blocks,
    Floats,
    Plane,
    has_domain,
)
from fic.model.colour import LANCZOS_REACH

PHASE_BITS = 9
PHASES = 1 << PHASE_BITS  # places between two pixels, each with its own weights
TAPS = 2 * LANCZOS_REACH
CELL = 2  # pixels: the side of the smallest block

Positions = Array1D[np.float64]
_first_half = permutation([*range(LANES // 2)] * 2)


def _lanczos_weights() -> Floats:
    """Return a row of TAPS weights for each phase, padded with zeros to a whole vector."""
    distance = np.arange(TAPS) - (LANCZOS_REACH - 1) - np.arange(PHASES)[:, None] / PHASES
    weights = np.sinc(distance) * np.sinc(distance / LANCZOS_REACH)
    weights /= weights.sum(axis=1, keepdims=True)
    return np.pad(weights, ((0, 0), (0, LANES - TAPS))).astype(np.float32)


class Maps(NamedTuple):
    """What a look-up reads. The two planes have a rim of LANCZOS_REACH pixels."""

    blocks: Blocks
    owners: NDArray[np.int32]  # for each CELL, the index of its block
    shrunk: Floats
    #: Each domain's mean, with a row for each of the last `depth` rounds until the plane settled.
    means: Floats
    depth: int  # how many maps a look-up follows
    base: Plane
    start: Plane  # the plane before those rounds, in which a look-up ends
    weights: Floats


def prepare_maps(drawn: Drawn, index: int, rounds: Rounds, scale: float, workers: Workers) -> Maps:
    """Iterate plane number `index` once more, and keep what look-ups at a scale need."""
    code, depth = drawn.code, max(round(math.log2(scale)), 1)
    shrunk = shrunk_seed(rounds.seed, index, code.layout, workers)
    iteration, first = Iteration(code.blocks, drawn.base, shrunk, workers), rounds.most - depth
    if first > 0:
        start = iteration.run(first).draw()
    else:
        start, first, depth = seed_plane(rounds.seed, index, code.layout), 0, rounds.most
        shrink(start, shrunk, workers)
    owners = np.zeros([side // CELL for side in code.layout.padded_shape], np.int32)
    means: list[Array1D[np.float32]] = []
    while not means or (len(means) < depth and not iteration.settled):
        means.append(np.zeros(len(code.blocks), np.float32))
        _survey(code.blocks, iteration.run(first + len(means)).shrunk, owners, means[-1])
    width, height = inner_size(shrunk, MARGIN)
    inside = np.s_[: 2 * height, : 2 * width]  # further out, no block may have drawn
    planes = _with_rim(drawn.base[inside]), _with_rim(start[inside])
    return Maps(code.blocks, owners, shrunk, np.array(means), depth, *planes, _lanczos_weights())


def _with_rim(samples: Plane) -> Plane:
    rim = LANCZOS_REACH
    return np.pad(samples, ((rim, rim), (rim, rim + LANES)), "edge")


def look_up(maps: Maps, columns: Positions, rows: Positions, workers: Workers) -> Floats:
    """Return the samples of the attractor on a grid of points."""
    out = np.empty((len(rows), len(columns)), np.float32)

    def job(start: int, stop: int) -> None:
        _look_up(maps, columns, rows[start:stop], np.empty((3, len(columns))), out[start:stop])

    workers.share(job, len(rows), out.size * maps.depth)
    return out


@kernel("region")
def _survey(
    blocks: Blocks, shrunk: Floats, owners: NDArray[np.int32], means: Array1D[np.float32]
) -> None:
    """Note which cells each block covers, and the mean of its domain if that is a shrunk one."""
    for index in range(len(blocks)):
        block = blocks[index]
        for row in range(block.y // CELL, (block.y + block.height) // CELL):
            for column in range(block.x // CELL, (block.x + block.width) // CELL):
                owners[row, column] = index
        if has_domain(block, SHRUNK):
            left, top, width, height = domain_rectangle(block, shrunk, 1)
            means[index] = block_mean(shrunk, left, top, width, height)


@inline
def _pixel_and_phase(position: float) -> tuple[int, int]:
    """Return the first pixel that the weights apply to, counted from the rim, and their row."""
    steps = integer((position + 0.5) * PHASES + 0.5)
    return steps >> PHASE_BITS, steps & PHASES - 1


@inline
def _interpolate(plane: Plane, weights: Floats, x: float, y: float) -> float:
    """Return the value of a plane that has a rim, between its pixels."""
    column, across = _pixel_and_phase(x)
    row, down = _pixel_and_phase(y)
    sums = splat(0)
    for tap in range(TAPS):
        sums += element(weights, down, tap) * load(plane, row + tap, column)
    return total(_first_half(sums * load(weights, across, 0))) / 2


@inline
def _unmirrored(position: float, size: int) -> float:
    """Return the position inside the plane that one in its mirrored margins shows."""
    while not 0 <= position <= size:
        position = -position if position < 0 else 2 * size - position
    return min(position, size - 1e-9)


@inline
def _in_domain(block: Block, shrunk: Floats, x: float, y: float) -> tuple[float, float]:
    """Return the point of its domain from which a block's map takes a point."""
    across, down = x - block.x, y - block.y
    across = block.width - across if block.isometry & FLIP_X else across
    down = block.height - down if block.isometry & FLIP_Y else down
    if block.isometry & TRANSPOSE:
        across, down = down, across
    left, top, _, _ = domain_rectangle(block, shrunk, 1)
    width, height = inner_size(shrunk, MARGIN)
    return (
        _unmirrored(2 * (left - MARGIN + across), 2 * width),
        _unmirrored(2 * (top - MARGIN + down), 2 * height),
    )


@kernel("region")
def _look_up(
    maps: Maps, columns: Positions, rows: Positions, scratch: NDArray[np.float64], out: Floats
) -> None:
    """Fill `out`, which is (rows, columns). A row's points all take one step, and then the next.

    A point's gain is the product of the contrasts so far, and 0 once it meets a block with no map.
    """
    xs, ys, gains = scratch[0], scratch[1], scratch[2]
    for row in range(len(rows)):
        sums = out[row]
        for at in range(len(columns)):
            xs[at], ys[at], gains[at], sums[at] = columns[at], rows[row], 1, 0
        for left in range(maps.depth - 1, -1, -1):  # the steps left after this one
            means = maps.means[min(left, len(maps.means) - 1)]
            for at in range(len(columns)):
                x, y, gain = xs[at], ys[at], gains[at]
                if gain == 0:
                    continue
                index = np.uint64(element(maps.owners, integer(y / CELL), integer(x / CELL)))
                block = maps.blocks[index]
                gains[at] *= block.contrast * CONTRAST_UNIT * has_domain(block, SHRUNK)
                sums[at] += gain * _interpolate(maps.base, maps.weights, x, y)
                sums[at] -= gains[at] * means[index]
                xs[at], ys[at] = _in_domain(block, maps.shrunk, x, y)
        for at in range(len(columns)):
            sums[at] += gains[at] * _interpolate(maps.start, maps.weights, xs[at], ys[at])
