"""Fit each block's detail to what its map really draws from the attractor.

New detail moves the attractor, which spoils the detail of the blocks that read from there. So
after a first pass that fits every block, later ones change a block only for a clear gain.
"""

import numpy as np

from fic.bitstream.blocks import has_detail_bits, map_bits
from fic.bitstream.coder import take_bits
from fic.bitstream.detail import code_detail, coefficient_at, scan_start
from fic.bitstream.neighbours import Neighbours, Partition, neighbours_of
from fic.encoder.blocks.trellis import add_detail
from fic.encoder.search.collage import collage_error, load_domain, load_range, spectrum_left
from fic.encoder.workspace import NEVER, Buffers, RateDistortion, Workspace, rd_at
from fic.kernels.jit import helper, integer, kernel
from fic.kernels.simd import element
from fic.model.code import Block, Blocks, Floats, Levels, detail_step, sides
from fic.model.tree import node_of

#: A pass may fit every block, or the mapped ones, or only take maps away, which ends the chase.
AFRESH, REFIT, GIVE_UP = 0, 1, 2
INERTIA = 1.5  # bits that a change must save


@helper
def _true_cost(
    work: Workspace,
    neighbours: Neighbours,
    spectrum: Floats,
    step: float,
    lambda_: float,
    block: Block,
    levels: Levels,
) -> float:
    """Return λ × the bits of a block's map and detail, less the error that the detail removes."""
    bits = map_bits(work.meter, neighbours, block)
    bits += has_detail_bits(work.meter, neighbours, block, block.extent > 0)
    change, start = 0.0, scan_start(*sides(block))
    for count in range(1, block.extent + 1):
        row, column = coefficient_at(work.scan, start + count)
        value = step * levels[block.y + row, block.x + column]
        change += value * (value - 2 * element(spectrum, row, column))
    if block.extent:
        code_detail(work.meter, work.scan, neighbours, block, levels)
    return change + lambda_ * (bits + take_bits(work.meter))


@helper
def _adopt(work: Workspace, trial: Block, block: Block, levels: Levels) -> None:
    """Give a block the contrast and the detail of a trial, whose levels are in the workspace."""
    block.contrast, block.extent, block.activity = trial.contrast, trial.extent, trial.activity
    for row in range(block.y, block.y + block.height):
        for column in range(block.x, block.x + block.width):
            levels[np.uint64(row), np.uint64(column)] = 0
    start = scan_start(*sides(block))
    for count in range(1, block.extent + 1):
        row, column = coefficient_at(work.scan, start + count)
        levels[block.y + row, block.x + column] = work.levels[row, column]


@kernel
def fit_detail(
    work: Workspace,
    buffers: Buffers,
    partition: Partition,
    rd: RateDistortion,
    freedom: int,
    out: Blocks,
    start: int,
    stop: int,
) -> None:
    """Fit a run of blocks, into `out`, a copy of the partition's. A block may give up its map."""
    afresh = freedom == AFRESH
    spectrum, step = work.scratch.mapped_spectrum, detail_step(partition.steps)
    for index in range(start, stop):
        block = out[index]
        if not afresh and block.contrast == 0:
            continue
        neighbours = neighbours_of(partition, node_of(block))
        lambda_ = rd_at(rd, partition.layout, block)[0].lambda_
        own = load_range(work, buffers.source, block)
        least = NEVER
        for keep_map in range(integer(block.contrast != 0), -1, -1):
            work.candidates[0] = partition.blocks[index]
            trial, error = work.candidates[0], own.energy
            if keep_map:
                error = collage_error(own, load_domain(work, buffers.shrunk, trial), trial)
            else:
                trial.contrast = 0
            spectrum_left(work, trial, spectrum)
            if keep_map and not afresh:
                least = error + _true_cost(
                    work, neighbours, spectrum, step, lambda_, trial, buffers.levels
                )
                least -= lambda_ * INERTIA
                if freedom == GIVE_UP:
                    continue
            add_detail(work, neighbours, spectrum, step, lambda_, trial, error)
            trial.x = trial.y = 0  # where its levels lie in the workspace
            cost = error + _true_cost(work, neighbours, spectrum, step, lambda_, trial, work.levels)
            if cost < least:
                least = cost - (lambda_ * INERTIA if afresh else 0)
                _adopt(work, trial, block, buffers.levels)
