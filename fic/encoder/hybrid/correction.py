"""Move a finished code's size a little, by searching only its last tiles again.

A search tries many blocks, and keeps those that happen to quantise well. With another λ that luck
is gone, so quantising the same blocks again costs about 4% in size. It costs far less to leave most
tiles exactly as they are, and to search the rest with a λ that is further off.
"""

import math
from typing import NamedTuple

import numpy as np

from fic.encoder.frame import Tuning
from fic.model.code import Floats, Layout, PlaneCode

REACH = 0.45  # octaves of coarseness by which the last tiles may differ from the others


class Finished(NamedTuple):
    """What is kept of a full search."""

    tuning: Tuning
    codes: list[PlaneCode]


def correction(layout: Layout, before: Tuning, wanted: Tuning) -> tuple[int, Floats]:
    """Return how many tiles stay, and each tile's weight of error that makes up the rest."""
    octaves = math.log2(wanted.coarseness / before.coarseness)
    redone = min(max(math.ceil(layout.tiles * abs(octaves) / REACH), 1), layout.tiles)
    tiles = np.ones(layout.tiles, np.float32)
    tiles[-redone:] = 4 ** (-octaves * layout.tiles / redone)
    return layout.tiles - redone, tiles.reshape(layout.tile_shape)
