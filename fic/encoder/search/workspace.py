"""What the encoder's kernels are handed: the plane, the rd of a pass, and scratch memory."""

from typing import Any, NamedTuple

import numpy as np

from fic.bitstream.coder import MEASURE, Coder, Weights, new_coder
from fic.bitstream.detail import BLANK_SCAN, Scan
from fic.kernels.jit import inline
from fic.kernels.simd import LANES, aligned_zeros
from fic.model.code import BLOCK, LARGEST_SIDE, Block, Blocks, Floats, Layout, Levels
from fic.model.dct import SQUARE, Transform, new_transform

NEVER = 1e30  # the cost of what is not allowed
MOST_CANDIDATES = 8
#: Irrational steps along x and y, which scatter the tiles evenly over `RateDistortion.spread`.
_SCATTER = 0.75488, 0.56984

SCRATCH = np.dtype(
    [
        ("range", *SQUARE),  # the block, less its mean
        ("domain", *SQUARE),  # a domain after its isometry, less its mean
        ("flat_spectrum", *SQUARE),  # what is left for detail: without a map,
        ("mapped_spectrum", *SQUARE),  # with the best map so far,
        ("trial_spectrum", *SQUARE),  # and with the map under trial
        ("folded", np.float32, (LARGEST_SIDE**2 // 4, 4)),  # see `fic.encoder.search.near`
        ("parities", np.float32, (LARGEST_SIDE**2, LANES)),  # see `fic.encoder.blocks.trellis`
        ("bits", np.float32, (2, LANES)),
        ("options", np.int16, (LARGEST_SIDE**2, 2, 2)),
    ]
)


class Buffers(NamedTuple):
    """The arrays of the plane that is being encoded."""

    source: Floats  # in the layout's padded shape, and a vector wider
    shrunk: Floats  # where domains come from
    levels: Levels


class RateDistortion(NamedTuple):
    """What one pass over a plane minimises, and how hard it tries."""

    lambda_: float  # λ: the squared error that one bit is worth
    spread: float = 0.0  # octaves over which λ varies from tile to tile
    maps: bool = True  # whether blocks may have maps at all
    contrast_penalty: float = 0.0  # of its energy, what a block is charged for a contrast of 1
    reach: int = 0  # try blocks within this many halvings of the present ones; 0 keeps those
    radius: int = 0  # of the near search, in shrunk pixels, and at least 8 across; 0 for none
    turns: bool = False  # whether that search tries the four isometries that transpose
    exact: bool = False  # cost detail with the trellis, rather than estimate it


class Workspace(NamedTuple):
    """One job's scratch memory. Nothing in it carries over from block to block."""

    scratch: Any  # one record of SCRATCH
    candidates: Blocks  # maps to try for the block in hand
    levels: Levels  # the trellis's result, as a SQUARE
    transform: Transform
    scan: Scan
    meter: Coder


def new_workspace(weights: Weights) -> Workspace:
    """Allocate a workspace that counts bits by these weights."""
    return Workspace(
        aligned_zeros((1,), SCRATCH)[0],
        np.zeros(MOST_CANDIDATES, BLOCK),
        np.zeros(SQUARE[1], np.int16),
        new_transform(),
        BLANK_SCAN.copy()[0],
        new_coder(MEASURE, weights),
    )


@inline
def rd_at(rd: RateDistortion, layout: Layout, block: Block) -> tuple[RateDistortion, float]:
    """Return a block's own rd, and the share of it that is inside the plane.

    Only that share of its error counts, which comes to the same as dearer bits.
    """
    inside = min(block.width, layout.width - block.x) * min(block.height, layout.height - block.y)
    share = inside / (block.width * block.height)
    lambda_ = rd.lambda_ / share
    if rd.spread:
        # Rectangles that compete for one place must pay one lambda_.
        x, y = block.x // layout.tile, block.y // layout.tile
        lambda_ *= 2 ** (rd.spread * ((x * _SCATTER[0] + y * _SCATTER[1]) % 1 - 0.5))
    return RateDistortion(
        lambda_, rd.spread, rd.maps, rd.contrast_penalty, rd.reach, rd.radius, rd.turns, rd.exact
    ), share
