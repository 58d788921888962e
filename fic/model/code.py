"""What a fractal code is.

A plane is cut into rectangular range blocks, and each block is

    brightness + contrast × isometry(domain − its mean) + detail

A *shrunk* domain is twice the block's size, and may lie anywhere. It is addressed in the shrunk
plane: the plane with every 2×2 pixels averaged, and mirrored outwards at its edges. Those maps are
why decoding is an iteration. `hybrid`'s other tools read only pixels that are already final.

Planes hold *samples*: sixteenths of a gray level. Errors, steps and λ are in that unit too.
"""

from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fic.kernels.jit import inline, integer
from fic.kernels.signatures import Array1D
from fic.kernels.simd import LANES
from fic.options import MODES

Floats: TypeAlias = NDArray[np.float32]
Plane: TypeAlias = NDArray[np.int16]  # samples, in the shape of `new_plane`
Levels: TypeAlias = NDArray[np.int16]

#: The modes as kernels and files number them.
CLASSIC, ADAPTIVE, HYBRID = map(MODES.index, ("classic", "adaptive", "hybrid"))

LARGEST_SIDE = 64
CLASSIC_SIDE = 8
#: By mode, the sides of a tile (the root of a partition) and of the smallest block.
SIDES = {"classic": (CLASSIC_SIDE, CLASSIC_SIDE), "adaptive": (64, 2), "hybrid": (64, 4)}
#: Beyond this many pixels, a plane's memory matters more than a little time or 1% of its bytes.
LARGE_PLANE = 1 << 24

GRAY_LEVEL = 16  # samples
MID_GRAY, WHITE = 128 * GRAY_LEVEL, 255 * GRAY_LEVEL
STEP_UNIT = GRAY_LEVEL / 64  # samples
#: A contrast is a whole number of 128ths. With a shrunk domain, it is up to eight quarters.
FULL_CONTRAST, QUARTER, TOP_QUARTERS, TOP_CONTRAST = 128, 32, 8, 1023
CONTRAST_UNIT = 1 / FULL_CONTRAST
#: An isometry is a sum of these.
FLIP_X, FLIP_Y, TRANSPOSE = 1, 2, 4
#: Mirrored pixels around the shrunk plane. A whole domain fits in them. (Repeating the edge
#: instead would let a map copy one row many times over, and such codes often diverge.)
MARGIN = LARGEST_SIDE

#: What a block is predicted from, which `BLOCK` calls its domain. Only SHRUNK is a fractal map.
#: COPY is block copy, from earlier blocks. INTRA is intra prediction, from the reference samples
#: above and to the left. LUMA and CHROMA are the same place in planes 0 and 1 (chroma from luma).
SHRUNK, COPY, INTRA, LUMA, CHROMA = range(5)
#: Intra prediction comes from below left (0), the left, above left, above or nearly above right
#: (63), in even steps of the angle; or from all sides at once.
FROM_LEFT, FROM_CORNER, FROM_ABOVE, DIRECTIONS = 16, 32, 48, 64
FROM_ALL_SIDES = DIRECTIONS
#: What a block's levels are. The first four are the coefficients of a DCT, with a DST in its place
#: along the axes that are named. The last are indices, one for each pixel.
DCT, DST_X, DST_Y, DST_XY, PALETTE = range(5)
#: A block's step is the plane's times 2 to the power of its `scale` ÷ SCALES_PER_OCTAVE.
SCALES_PER_OCTAVE, TOP_SCALE = 2, 7
MATRIX_SLOPE_UNIT = 1 / 16

BLOCK = np.dtype(
    [
        ("x", np.int32),  # top left corner, in pixels
        ("y", np.int32),
        ("width", np.uint8),
        ("height", np.uint8),
        ("path", np.int16),  # the splits that lead to it: see `fic.model.tree.Node`
        ("brightness", np.int16),  # the block's mean, unless that is predicted
        ("contrast", np.int16),  # in CONTRAST_UNIT; 0 for a block without a map
        ("domain", np.uint8),  # its kind
        ("isometry", np.uint8),  # SHRUNK only
        ("dx", np.int16),  # SHRUNK: from the centred domain, in shrunk pixels; COPY: in pixels
        ("dy", np.int16),
        ("direction", np.uint8),  # INTRA only
        ("transform", np.uint8),
        ("extent", np.int16),  # along the scan, the end of its levels; 0 without detail
        ("activity", np.int16),  # how dense the detail is: a context for the neighbours
        ("background", np.int16),  # the palette index that later blocks assume for its pixels
        ("scale", np.int8),
        ("sharp", np.bool_),  # whether the smoothing leaves it alone
    ],
    align=True,
)
Blocks: TypeAlias = Annotated[Array1D[np.void], BLOCK]
Block: TypeAlias = Annotated[Any, BLOCK]
#: A block as plain bytes. NumPy copies records field by field, which is ten times as slow.
RAW_BLOCK = np.dtype((np.void, BLOCK.itemsize))
#: The fields that hold a block's rectangle.
PLACE = ["x", "y", "width", "height"]


class Layout(NamedTuple):
    """A plane's size, and what its mode and format version allow."""

    width: int
    height: int
    tile: int
    smallest: int
    mode: int  # CLASSIC, ADAPTIVE or HYBRID
    detail: bool  # blocks may have transform coefficients
    chroma_dead_zone: bool  # chroma near neutral becomes exactly neutral
    other_planes: bool  # domains may lie in earlier planes
    predicted: bool  # intra prediction and block copy take the place of a coded brightness

    @classmethod
    def of(cls, mode: str, width: int, height: int, version: int = 2) -> "Layout":
        """Return the layout of a mode, given by name, in a version of the format."""
        number, (tile, smallest) = MODES.index(mode), SIDES[mode]
        return cls(
            width=int(width),
            height=int(height),
            tile=tile,
            smallest=smallest,
            mode=number,
            detail=number == HYBRID,
            chroma_dead_zone=version >= 2,
            other_planes=version >= 2 and number != CLASSIC,
            predicted=version >= 2 and number == HYBRID,
        )

    @property
    def pixels(self) -> int:
        return self.width * self.height

    @property
    def tile_shape(self) -> tuple[int, int]:
        """The numbers of rows and columns of tiles."""
        return -(-self.height // self.tile), -(-self.width // self.tile)

    @property
    def tiles(self) -> int:
        return self.tile_shape[0] * self.tile_shape[1]

    @property
    def blocks_per_tile(self) -> int:
        """The most blocks that one tile can have."""
        return (self.tile // self.smallest) ** 2

    @property
    def padded_shape(self) -> tuple[int, int]:
        """The rows and columns that hold the plane's blocks, those over its edges included."""
        return self.height + -self.height % LARGEST_SIDE, self.width + -self.width % LARGEST_SIDE


class Settings(NamedTuple):
    """What the blocks of a plane share. Steps are the one-byte codes of `step_size`."""

    brightness_step: int
    detail_step: int = 0
    matrix_slope: int = 0  # of the quantisation matrix, in MATRIX_SLOPE_UNIT
    scaled: bool = False  # whether blocks have scales
    copies: bool = False  # whether they may have COPY domains
    colours: int = 0  # the length of the palette


class Smoothing(NamedTuple):
    """The strengths of the decoder's two filters, from 0 (off) to 15."""

    ramp: int = 0
    shrinkage: int = 0


@dataclass(frozen=True)
class PlaneCode:
    """One plane's blocks, tile by tile and depth first."""

    layout: Layout
    settings: Settings
    blocks: Blocks
    #: As `new_plane`, with each block's levels under it. Empty in a mode without detail.
    levels: Levels
    smoothing: Smoothing
    #: The samples that its palette is made from: see `fic.model.palette`.
    major_colours: tuple[int, ...] = ()


def new_plane(layout: Layout) -> Plane:
    """Allocate a plane in the padded shape, with a vector's worth of spare columns."""
    rows, columns = layout.padded_shape
    return np.zeros((rows, columns + LANES), np.int16)


def new_levels(layout: Layout) -> Levels:
    return new_plane(layout) if layout.detail else np.zeros((0, 0), np.int16)


def copied(blocks: Blocks) -> Blocks:
    """Return a copy of some blocks, quickly: see RAW_BLOCK."""
    return blocks.view(RAW_BLOCK).copy().view(BLOCK)


def mirror_outwards(plane: Plane, width: int, height: int) -> None:
    """Fill a plane, beyond its top left corner of a given size, with mirror images of that."""
    for lines, length in (plane[:height].T, width), (plane, height):
        place = np.arange(length, len(lines)) % (2 * length)
        lines[length:] = lines[np.minimum(place, 2 * length - 1 - place)]


@inline
def step_size(code: int) -> int:
    """Return a step in STEP_UNIT. Codes are small floats, sixteen to an octave."""
    return (16 + (code & 15)) << (code >> 4)


@inline
def scale_factor(block: Block) -> float:
    """Return a block's step against the plane's."""
    return (1 << (block.scale + 8 >> 1)) * (np.sqrt(2) / 16 if block.scale & 1 else 1 / 16)


@inline
def detail_step(settings: Settings, block: Block) -> float:
    """Return the step of a block's lowest frequency, in samples."""
    return step_size(settings.detail_step) * STEP_UNIT * scale_factor(block)


@inline
def sides(block: Block) -> tuple[int, int]:
    """Return a block's width and height, as integers wide enough to compute with."""
    return integer(block.width), integer(block.height)


@inline
def has_domain(block: Block, kind: int) -> bool:
    """Say whether a block has a map from one kind of domain."""
    return block.contrast != 0 and block.domain == kind


def with_shrunk_domains(blocks: Blocks) -> NDArray[np.bool_]:
    return (blocks["contrast"] != 0) & (blocks["domain"] == SHRUNK)


@inline
def domain_size(block: Block, isometry: int) -> tuple[int, int]:
    """Return the width and height of a block's shrunk domain, in shrunk pixels."""
    width, height = sides(block)
    return (height, width) if isometry & TRANSPOSE else (width, height)


@inline
def centred_domain(block: Block, isometry: int) -> tuple[int, int]:
    """Return the left and top of the domain that shares a block's centre, in shrunk pixels."""
    width, height = domain_size(block, isometry)
    left = (2 * block.x + block.width - 2 * width) >> 2
    top = (2 * block.y + block.height - 2 * height) >> 2
    return left, top
