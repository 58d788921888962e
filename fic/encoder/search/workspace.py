"""The scratch memory in which the search kernels work."""

from typing import Annotated, Any, NamedTuple

import numpy as np

from fic.bitstream.coder import MEASURE, Coder, new_coder
from fic.bitstream.contexts import Model
from fic.kernels.simd import LANES, aligned_zeros
from fic.model.code import BLOCK, LARGEST_SIDE, Blocks

NEVER = 1e30  # the cost of what is not allowed
MOST_CANDIDATES = 8
LARGEST_RADIUS = 16  # of the near search

_SQUARE = np.float32, (LARGEST_SIDE, LARGEST_SIDE)
_ROWS = LARGEST_SIDE + 2 * LARGEST_RADIUS
SCRATCH = np.dtype(
    [
        ("range", *_SQUARE),  # the block, less its mean
        ("domain", *_SQUARE),  # a domain after its isometry, less its mean
        ("folded", np.float32, (LARGEST_SIDE**2 // 4, 4)),  # see `fic.encoder.search.near`
        ("fits", np.float32, (2 * (2 * LARGEST_RADIUS + 1), 7 * LANES)),
        ("running", np.float32, (_ROWS + 1, 2 * LANES)),
        ("halves", np.float32, (_ROWS * LARGEST_SIDE // 2, 2 * LANES)),
    ]
)


class MapSearch(NamedTuple):
    """What a search minimises, and how far it looks."""

    lambda_: float  # λ: the squared error that one bit is worth
    caution: float  # the squared error that a contrast of 1 is charged
    radius: int  # of the near search, in shrunk pixels, and at least 8 across; 0 for none
    turns: bool  # whether that search tries the four isometries that transpose


class Workspace(NamedTuple):
    """One job's scratch memory. Nothing in it carries over from block to block."""

    scratch: Annotated[Any, SCRATCH]
    candidates: Blocks  # maps to try for the block in hand
    meter: Coder


def new_workspace(model: Model) -> Workspace:
    """Allocate a workspace that counts bits by a model, and follows any change to its weights."""
    scratch = aligned_zeros((1,), SCRATCH)[0]
    return Workspace(scratch, np.zeros(MOST_CANDIDATES, BLOCK), new_coder(MEASURE, model))
