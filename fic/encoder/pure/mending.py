"""Mend a code whose contrasts had to be lowered to make it converge.

Its maps only kept each other going. So search again, ever more wary of contrast, and keep the best.
"""

import numpy as np

from fic.encoder.pure.plane import PlaneEncoder
from fic.encoder.pure.plans import Search
from fic.model.code import Blocks, Layout

#: A code is worth mending if more than this share of it was lowered, or if it is this small.
FEW_BLOCKS, FEW_PIXELS = 0.015, 1 << 16
CONTRAST_PENALTIES = 0.0, 0.003, 0.01, 0.03, 0.1


def needs_mending(layout: Layout, before: Blocks, stable: Blocks) -> bool:
    lowered = np.mean(stable["contrast"] != before["contrast"])
    return bool(lowered > (0 if layout.pixels <= FEW_PIXELS else FEW_BLOCKS))


def mend(plane: PlaneEncoder) -> None:
    """Replace a plane's stable code with the one of least error among it and some others."""
    least, best = plane.error(), plane.blocks
    for penalty in CONTRAST_PENALTIES:
        plane.run(Search(radius=8, turns=True, contrast_penalty=penalty))
        plane.blocks = plane.stable_blocks()
        if (error := plane.error()) < least:
            least, best = error, plane.blocks
    plane.blocks = best
