"""What a fractal code is.

A plane is cut into rectangular range blocks, and each block is

    brightness + contrast × isometry(shrunk domain − its mean) + detail

The domain is twice the block's size. It is addressed in the *shrunk plane*: the plane with every
2×2 pixels averaged, and mirrored outwards at its edges.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fic.kernels.jit import inline, integer

Floats: TypeAlias = NDArray[np.float32]
Levels: TypeAlias = NDArray[np.int16]
Blocks: TypeAlias = NDArray[np.void]
Block: TypeAlias = Any  # one element of `Blocks`

LARGEST_SIDE = 64
CLASSIC_SIDE = 8
#: By mode, the sides of a tile (the root of a partition) and of the smallest block.
SIDES = {"classic": (CLASSIC_SIDE, CLASSIC_SIDE), "adaptive": (64, 2), "hybrid": (64, 4)}

BRIGHTNESS_UNIT = 1 / 16  # gray levels
MID_BRIGHTNESS = 128 * 16
TOP_BRIGHTNESS = 255 * 16
CONTRAST_UNIT = 1 / 4
TOP_CONTRAST = 8
STEP_UNIT = 1 / 64  # gray levels
#: An isometry is a sum of these.
FLIP_X, FLIP_Y, TRANSPOSE = 1, 2, 4
#: Mirrored pixels around the shrunk plane. A whole domain fits in them. (Repeating the edge
#: instead would let a map copy one row many times over, and such codes often diverge.)
MARGIN = LARGEST_SIDE

BLOCK = np.dtype(
    [
        ("x", np.int32),  # top left corner, in pixels
        ("y", np.int32),
        ("width", np.uint8),
        ("height", np.uint8),
        ("path", np.int16),  # the splits that lead to it: see `fic.model.tree.Node`
        ("brightness", np.int16),  # the block's mean, in BRIGHTNESS_UNIT
        ("contrast", np.int8),  # in CONTRAST_UNIT; 0 for a block without a map
        ("isometry", np.uint8),
        ("dx", np.int16),  # from the centred domain, in shrunk pixels
        ("dy", np.int16),
        ("extent", np.int16),  # coefficients up to the last that is not 0; 0 without detail
        ("activity", np.int16),  # how dense the detail is: a context for the neighbours
    ],
    align=True,
)


class Layout(NamedTuple):
    """A plane's size, and what its mode allows."""

    width: int
    height: int
    tile: int
    smallest: int
    detail: bool

    @classmethod
    def of(cls, mode: str, width: int, height: int) -> "Layout":
        return cls(int(width), int(height), *SIDES[mode], mode == "hybrid")

    @property
    def pixels(self) -> int:
        return self.width * self.height

    @property
    def tiles(self) -> int:
        return -(-self.width // self.tile) * -(-self.height // self.tile)

    @property
    def blocks_per_tile(self) -> int:
        """The most blocks that one tile can have."""
        return (self.tile // self.smallest) ** 2

    @property
    def padded_shape(self) -> tuple[int, int]:
        """The shape of an array that holds the plane's blocks, those over its edges included."""
        return self.height + -self.height % LARGEST_SIDE, self.width + -self.width % LARGEST_SIDE


class Steps(NamedTuple):
    """A plane's quantiser steps, as the one-byte codes of `step_size`."""

    brightness: int
    detail: int


class Smoothing(NamedTuple):
    """The strengths of the decoder's two filters, from 0 (off) to 15."""

    ramp: int = 0
    shrinkage: int = 0


@dataclass(frozen=True)
class PlaneCode:
    """One plane's blocks, tile by tile and depth first."""

    layout: Layout
    steps: Steps
    blocks: Blocks
    #: In `layout.padded_shape`. Under each block lie its DCT coefficients, in detail steps.
    levels: Levels
    smoothing: Smoothing


@inline
def step_size(code: int) -> int:
    """Return a step in STEP_UNIT. Codes are small floats, sixteen to an octave."""
    return (16 + (code & 15)) << (code >> 4)


@inline
def detail_step(steps: Steps) -> float:
    """Return the detail step in gray levels."""
    return step_size(steps.detail) * STEP_UNIT


@inline
def sides(block: Block) -> tuple[int, int]:
    """Return a block's width and height, as integers wide enough to compute with."""
    return integer(block.width), integer(block.height)


@inline
def domain_size(block: Block, isometry: int) -> tuple[int, int]:
    """Return the width and height of a block's domain, in shrunk pixels."""
    width, height = sides(block)
    return (height, width) if isometry & TRANSPOSE else (width, height)


@inline
def centred_domain(block: Block, isometry: int) -> tuple[int, int]:
    """Return the left and top of the domain that shares a block's centre, in shrunk pixels."""
    width, height = domain_size(block, isometry)
    left = (2 * block.x + block.width - 2 * width) >> 2
    top = (2 * block.y + block.height - 2 * height) >> 2
    return left, top
