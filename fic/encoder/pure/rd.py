"""What a pass over a plane is handed: its arrays, and what it minimises."""

from typing import NamedTuple

import numpy as np

from fic.encoder.frame import scatter
from fic.encoder.importance import CELL
from fic.encoder.pure.visibility import Visible
from fic.kernels.jit import helper, inline
from fic.kernels.simd import element
from fic.model.code import Block, Floats, Layout, Plane

#: Stands for a weight of 1 in every cell.
EVEN_WEIGHTS: Floats = np.zeros((0, 0), np.float32)


class Buffers(NamedTuple):
    """The arrays of the plane that is being encoded."""

    target: Plane  # what the blocks are fitted to: see `fic.encoder.pure.feedback`
    shrunk: Floats  # of the attractor so far
    visible: Visible
    weights: Floats  # of the squared error in each cell: see `fic.encoder.importance`
    luma: Plane  # the finished planes under this one, or else any plane
    chroma: Plane


class RateDistortion(NamedTuple):
    """What one pass over a plane minimises, and how hard it tries."""

    lambda_: float  # λ: the squared error that one bit is worth
    spread: float = 0.0  # octaves over which λ varies from tile to tile
    shrunk: bool = True  # whether blocks may have shrunk domains
    planes: int = 0  # how many earlier planes they may have domains in
    caution: float = 0.0  # the bits that a block is charged for a contrast of 1
    contrast_penalty: float = 0.0  # the share of its energy that it is charged as well
    coarser: float = 0.0  # blocks are tried up to so many halvings from the present ones
    finer: float = 0.0
    inertia: float = 0.0  # the bits by which a node's present split is favoured
    flat_bits: float = 0.0  # if not 0, a guess that spares counting the bits of flat blocks
    radius: int = 0  # as in `MapSearch`
    turns: bool = False
    worth_far: float = 0.0  # the bits that a flat block must cost to be searched that far


@helper
def weight_of(weights: Floats, block: Block) -> float:
    """Return the mean weight of the cells that a block covers."""
    if not len(weights):
        return 1.0
    rows, columns = max(block.height // CELL, 1), max(block.width // CELL, 1)
    whole = 0.0
    for row in range(rows):
        for column in range(columns):
            whole += element(weights, block.y // CELL + row, block.x // CELL + column)
    return whole / (rows * columns)


@inline
def lambda_at(
    rd: RateDistortion, weights: Floats, layout: Layout, block: Block
) -> tuple[float, float]:
    """Return a block's own λ, and how much its error counts.

    Only the part inside the plane counts. To count error less is the same as to raise λ.
    """
    inside = min(block.width, layout.width - block.x) * min(block.height, layout.height - block.y)
    weight = weight_of(weights, block) * inside / (block.width * block.height)
    lambda_ = rd.lambda_ / weight
    if rd.spread:  # by tile, so that rectangles that compete for one place pay one λ
        lambda_ *= scatter(rd.spread, block.y // layout.tile, block.x // layout.tile)
    return lambda_, weight
