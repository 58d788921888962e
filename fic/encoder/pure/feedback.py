"""Move the target that blocks are fitted to, so that the decoded picture comes nearer the source.

A search fits each block by itself, which minimises the collage error. But the decoder smooths the
attractor, and a block is part of other blocks' domains. Both go into the target:

    residual  = source − smoothed attractor
    gradient  = Mᵀ residual, where M is the linear part of the maps: attractor = base + M attractor
    curvature = the diagonal of MᵀM
    target    = attractor + residual + REACH × gradient ÷ (1 + REACH × curvature)

The last term is a Newton step towards what the blocks that copy a pixel would like it to be. With
weights, each block's share of both sums is weighted, and the pixel's own weight replaces the 1.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from fic.decoder.domains import block_mean, domain_rectangle, inner_size
from fic.encoder.importance import CELL
from fic.encoder.pure.rd import Buffers, weight_of
from fic.kernels.jit import kernel
from fic.kernels.signatures import Array1D
from fic.kernels.simd import LANES, element
from fic.kernels.workers import Workers
from fic.model.code import (
    CONTRAST_UNIT,
    FLIP_X,
    FLIP_Y,
    MARGIN,
    SHRUNK,
    TRANSPOSE,
    WHITE,
    Blocks,
    Floats,
    Plane,
    has_domain,
    sides,
)

#: The share of a change that is taken to reach the blocks that copy it. They will adapt, too.
REACH = 0.7


class Demand(NamedTuple):
    """What the maps ask of their domains. Each element holds for 2×2 pixels of the plane."""

    gradient: Floats
    curvature: Floats


def move_target(
    buffers: Buffers,
    blocks: Blocks,
    attractor: Plane,
    residual: Plane,
    share: float,
    workers: Workers,
) -> None:
    """Move `buffers.target` a share of the way to where it should be. All the way would diverge."""
    demand = demand_of(blocks, buffers.shrunk, residual, buffers.weights)
    job = partial(_move_rows, buffers.target, attractor, residual, demand, buffers.weights, share)
    workers.share(job, len(demand.gradient), attractor.size, light=True)


def demand_of(blocks: Blocks, shrunk: Floats, residual: Plane, weights: Floats) -> Demand:
    """Apply the transpose of some maps to a plane. Of `shrunk`, only the shape matters."""
    width, height = inner_size(shrunk, MARGIN)
    demand = Demand(*np.zeros((2, height, width), np.float32))
    rows, columns = (np.pad(np.arange(side), MARGIN, "symmetric") for side in (height, width))
    _transpose_maps(blocks, shrunk, residual, weights, rows, columns, demand)
    return demand


@kernel("encode classic", "encode adaptive")
def _transpose_maps(
    blocks: Blocks,
    shrunk: Floats,
    residual: Plane,
    weights: Floats,
    rows: Array1D[np.int64],
    columns: Array1D[np.int64],
    out: Demand,
) -> None:
    """Run each map backwards: add its range's residual, less the mean, to its domain's pixels.

    `rows` and `columns` say what each row and column of `shrunk` is, or is a mirror image of.
    """
    for block in blocks:
        if not has_domain(block, SHRUNK):
            continue
        (width, height), (left, top, _, _) = sides(block), domain_rectangle(block, shrunk, 1)
        mean = block_mean(residual, block.x, block.y, width, height)
        contrast = block.contrast * CONTRAST_UNIT
        gain = weight_of(weights, block) * contrast / 4  # shrinking takes a quarter of each pixel
        for row in range(height):
            for column in range(width):
                v = height - 1 - row if block.isometry & FLIP_Y else row
                u = width - 1 - column if block.isometry & FLIP_X else column
                v, u = (u, v) if block.isometry & TRANSPOSE else (v, u)
                y, x = np.uint64(rows[np.uint64(top + v)]), np.uint64(columns[np.uint64(left + u)])
                error = element(residual, block.y + row, block.x + column) - mean
                out.gradient[y, x] += gain * error
                out.curvature[y, x] += gain * contrast


@kernel("encode classic", "encode adaptive")
def _move_rows(
    target: Plane,
    attractor: Plane,
    residual: Plane,
    demand: Demand,
    weights: Floats,
    share: float,
    start: int,
    stop: int,
) -> None:
    """Move the target under a run of the demand's rows. It stays within a picture's range of it."""
    for row in range(start, stop):
        for column in range(demand.gradient.shape[1]):
            weight = element(weights, 2 * row // CELL, 2 * column // CELL) if len(weights) else 1
            curvature = weight + REACH * element(demand.curvature, row, column)
            step = REACH * element(demand.gradient, row, column) / curvature
            for y in range(2 * row, 2 * row + 2):
                for x in range(2 * column, 2 * column + 2):
                    old = element(target, y, x)
                    new = step + element(attractor, y, x) + element(residual, y, x)
                    moved = np.rint(old + share * (new - old))
                    target[np.uint64(y), np.uint64(x)] = min(max(moved, -WHITE), 2 * WHITE)


def squared_errors(residual: Plane, weights: Floats) -> Floats:
    """Return the weighted squared error in each 2×2 pixels of a plane's padded shape."""
    errors = np.empty((len(residual) // 2, (residual.shape[1] - LANES) // 2), np.float32)
    _square(residual, weights, errors)
    return errors


@kernel("encode classic", "encode adaptive")
def _square(residual: Plane, weights: Floats, out: Floats) -> None:
    for row in range(len(out)):
        for column in range(out.shape[1]):
            whole = np.float32(0)
            for y in range(2):
                for x in range(2):
                    whole += np.float32(element(residual, 2 * row + y, 2 * column + x)) ** 2
            if len(weights):
                whole *= element(weights, 2 * row // CELL, 2 * column // CELL)
            out[np.uint64(row), np.uint64(column)] = whole
