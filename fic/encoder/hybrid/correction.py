"""Move a finished code's size a little, by searching only its last tiles again.

A search keeps the luckiest of many trials, so fitting its blocks to another λ loses about 4%. It
costs far less to leave most tiles as they are, and to give the rest a λ that is further off.
"""

import math
from typing import NamedTuple

import numpy as np

from fic.encoder.frame import Tuning
from fic.model.code import Blocks, Floats, Layout, Smoothing

REACH = 0.45  # octaves of coarseness by which the last tiles may differ from the others


class Finished(NamedTuple):
    """What is kept of a full search."""

    tuning: Tuning
    blocks: list[Blocks]  # by plane
    smoothing: list[Smoothing]


def correction(layout: Layout, before: Tuning, wanted: Tuning) -> tuple[int, Floats]:
    """Return how many tiles stay, and each tile's weight of error that makes up the rest."""
    octaves = math.log2(wanted.coarseness / before.coarseness)
    redone = min(max(math.ceil(layout.tiles * abs(octaves) / REACH), 1), layout.tiles)
    tiles = np.ones(layout.tiles, np.float32)
    tiles[-redone:] = 4 ** (-octaves * layout.tiles / redone)
    return layout.tiles - redone, tiles.reshape(layout.tile_shape)
