"""Make a plane's code converge, and mend it if its contrasts had to be lowered for that.

Such maps only kept each other going. So search again, ever more wary of contrast.
"""

import numpy as np

from fic.decoder.attractor import MOST_ROUNDS
from fic.encoder.pure.descent import Descent
from fic.encoder.pure.plane import PlaneEncoder
from fic.encoder.pure.plans import Refit
from fic.encoder.pure.styles import Style
from fic.encoder.stability import stabilised

#: A code is worth mending if more than this share of it was lowered, or if it is this small.
FEW_BLOCKS, FEW_PIXELS = 0.015, 1 << 16
CONTRAST_PENALTIES = 0.0, 0.003, 0.01, 0.03, 0.1


def stabilise(plane: PlaneEncoder, style: Style) -> None:
    """Replace a plane's code with one that converges briskly from any seed."""
    before, layout = plane.blocks, plane.layout
    plane.blocks = stabilised(before, layout, plane.workers)
    lowered = np.mean(plane.blocks["contrast"] != before["contrast"])
    if lowered <= (0 if layout.pixels <= FEW_PIXELS else FEW_BLOCKS):
        return
    descent = Descent(plane, style)
    least, best = descent.cost(MOST_ROUNDS), plane.blocks
    for penalty in CONTRAST_PENALTIES:
        descent.run(Refit(radius=8, turns=True, contrast_penalty=penalty))
        plane.blocks = stabilised(plane.blocks, layout, plane.workers)
        if (cost := descent.cost(MOST_ROUNDS)) < least:
            least, best = cost, plane.blocks
    plane.blocks = best
