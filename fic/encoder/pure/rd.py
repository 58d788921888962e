"""What a pass over a plane is handed: its arrays, and what it minimises."""

from typing import NamedTuple

from fic.encoder.frame import SCATTER
from fic.encoder.pure.visibility import Visible
from fic.kernels.jit import inline
from fic.model.code import Block, Floats, Layout, Plane


class Buffers(NamedTuple):
    """The arrays of the plane that is being encoded."""

    source: Plane
    shrunk: Floats  # of the attractor so far
    visible: Visible
    luma: Plane  # the finished planes under this one, or else the source
    chroma: Plane


class RateDistortion(NamedTuple):
    """What one pass over a plane minimises, and how hard it tries."""

    lambda_: float  # λ: the squared error that one bit is worth
    spread: float = 0.0  # octaves over which λ varies from tile to tile
    shrunk: bool = True  # whether blocks may have shrunk domains
    planes: int = 0  # how many earlier planes they may have domains in
    contrast_penalty: float = 0.0  # of its energy, what a block is charged for a contrast of 1
    #: Try blocks up to so many halvings from the present ones. If both are 0, those are kept.
    coarser: int = 0
    finer: int = 0
    radius: int = 0  # as in `MapSearch`
    turns: bool = False


@inline
def lambda_at(rd: RateDistortion, layout: Layout, block: Block) -> tuple[float, float]:
    """Return a block's own λ, and the share of it that is inside the plane.

    Only that share of its error counts, which comes to the same as dearer bits.
    """
    inside = min(block.width, layout.width - block.x) * min(block.height, layout.height - block.y)
    share = inside / (block.width * block.height)
    lambda_ = rd.lambda_ / share
    if rd.spread:
        # Rectangles that compete for one place must pay one λ.
        x, y = block.x // layout.tile, block.y // layout.tile
        lambda_ *= 2 ** (rd.spread * ((x * SCATTER[0] + y * SCATTER[1]) % 1 - 0.5))
    return lambda_, share
