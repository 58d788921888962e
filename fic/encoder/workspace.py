"""What the encoder's kernels are handed: the plane, the aim of a pass, and scratch memory."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from fic.bitstream.coder import MEASURE, Coder, Weights, new_coder
from fic.bitstream.detail import BLANK_SCAN, Scan
from fic.dct import BLANK_TRANSFORM, SQUARE, Transform
from fic.model import BLOCK, LARGEST_SIDE, Blocks, Floats, Levels
from fic.simd import LANES

_AREA = LARGEST_SIDE**2
MOST_CANDIDATES = 8
CACHE_LINE = 64

SCRATCH = np.dtype(
    [
        ("range", *SQUARE),  # the block, less its mean
        ("range_spectrum", *SQUARE),
        ("domain", *SQUARE),  # a domain after its isometry, less its mean
        ("spectrum", *SQUARE),  # what the map under trial leaves for detail
        ("best_spectrum", *SQUARE),
        ("folded", np.float32, (_AREA // 4, 4)),  # see `fic.encoder.near`
        ("parities", np.float32, (_AREA, LANES)),  # this and the next three: see `trellis`
        ("bits", np.float32, (3, LANES)),
        ("ends", np.float32, (3, LANES)),
        ("options", np.int16, (_AREA, 2, 2)),
        ("levels", np.int16, SQUARE[1]),
        ("saved", np.int16, SQUARE[1]),
    ]
)


class Scene(NamedTuple):
    """The arrays of the plane that is being encoded."""

    source: Floats  # in the layout's padded shape
    shrunk: Floats  # where domains come from
    levels: Levels


class Aim(NamedTuple):
    """What one pass over a plane minimises, and how hard it tries."""

    price: float  # λ: the squared error that one bit is worth
    radius: int  # of the search about the centred domain, in shrunk pixels; 0 for no search
    maps: bool  # whether blocks may have maps at all
    exact: bool  # cost detail with the trellis, rather than estimate it
    reach: int  # try blocks within this many halvings of the last partition's
    inertia: float  # bits that a change must save; 0 lets every block start afresh
    spread: float  # octaves over which λ varies from block to block
    tune: Any


class Workspace(NamedTuple):
    """One job's scratch memory. Nothing in it carries over from block to block."""

    scratch: Any  # one record of SCRATCH
    candidates: Blocks  # maps to try for the block in hand
    transform: Transform
    scan: Scan
    meter: Coder


Choice: TypeAlias = tuple[float, int, int]


def new_workspace(weights: Weights) -> Workspace:
    """Allocate a workspace that counts bits by these weights."""
    memory = np.zeros(SCRATCH.itemsize + CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % CACHE_LINE
    return Workspace(
        memory[start : start + SCRATCH.itemsize].view(SCRATCH)[0],
        np.zeros(MOST_CANDIDATES, BLOCK),
        BLANK_TRANSFORM.copy()[0],
        BLANK_SCAN.copy()[0],
        new_coder(MEASURE, weights),
    )
