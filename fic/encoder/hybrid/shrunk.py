"""Shrunk maps in `hybrid`. They are sought in the source, as the attractor is not known yet."""

import numpy as np

from fic.bitstream.neighbours import Neighbours, Partition
from fic.decoder.domains import block_mean
from fic.encoder.hybrid.directions import edge_direction
from fic.encoder.hybrid.workspace import Task, Workspace
from fic.encoder.search.maps import best_shrunk_map, load_settled_domain
from fic.encoder.search.workspace import NEVER
from fic.kernels.jit import helper, integer
from fic.kernels.simd import element
from fic.model.code import CONTRAST_UNIT, SHRUNK, Block, Layout, has_domain, sides

#: Only blocks of up to this area, whose edges agree this well on a direction, are searched.
LARGEST_AREA, LEAST_AGREEMENT = 512, 0.8
#: In bits: the charge for each pixel at a contrast of 1, and that for each doubling of the energy
#: that is missing from later blocks' reference samples.
DRIFT_BITS, REFERENCE_BITS = 1 / 64, 2.6


@helper
def drift_cost(work: Workspace, layout: Layout, lambda_: float, block: Block) -> float:
    """Return what a block's map is charged beyond its own bits: nothing, unless it is shrunk.

    The map copies the attractor's errors into the block, times the contrast. Also, it is drawn only
    after all predictions, so later blocks are predicted from this block's edges without it.
    """
    if not has_domain(block, SHRUNK):
        return 0.0
    (width, height), domain, missing = sides(block), work.search.scratch.domain, 0.0
    for column in range(width if block.y + height < layout.height else 0):
        missing += element(domain, height - 1, column) ** 2
    for row in range(height if block.x + width < layout.width else 0):
        missing += element(domain, row, width - 1) ** 2
    square = (block.contrast * CONTRAST_UNIT) ** 2
    references = REFERENCE_BITS * np.log2(1 + square * missing / lambda_)
    return lambda_ * (DRIFT_BITS * width * height * square + references)


@helper
def load_shrunk_domain(work: Workspace, task: Task, block: Block) -> None:
    """Put a block's domain, less its mean, into the search's scratch."""
    mean = block_mean(task.source, integer(block.x), integer(block.y), *sides(block))
    load_settled_domain(work.search, task.shrunk, block, np.float64(mean))


@helper
def find_shrunk_map(
    work: Workspace,
    task: Task,
    partition: Partition,
    neighbours: Neighbours,
    lambda_: float,
    block: Block,
) -> bool:
    """Give a blank block a shrunk map and load its domain, if it holds an edge that has one."""
    width, height = sides(block)
    if width * height > LARGEST_AREA or edge_direction(work, block)[1] < LEAST_AGREEMENT:
        return False
    radius = task.effort.radius
    cost = best_shrunk_map(
        work.search, task.source, task.shrunk, partition, neighbours, lambda_, radius, block
    )
    if cost < NEVER:
        load_shrunk_domain(work, task, block)
    return cost < NEVER
