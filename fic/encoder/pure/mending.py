"""Make a plane's code converge, and mend it if its contrasts had to be lowered for that.

Such maps only kept each other going. So search again, ever more wary of contrast.
"""

import numpy as np

from fic.decoder.attractor import MOST_ROUNDS
from fic.encoder.pure.descent import Descent
from fic.encoder.pure.plane import PlaneEncoder
from fic.encoder.pure.plans import Refit
from fic.encoder.pure.styles import Style
from fic.encoder.stability import ROUNDS, stabilised

#: The shares of its blocks that may be lowered to make a code settle early, and to settle at all.
MOST_FOR_SPEED, MOST_UNMENDED = 0.04, 0.015
#: A plane this small is quick to decode and to mend, so it is mended if any block is lowered.
FEW_PIXELS = 1 << 16
CONTRAST_PENALTIES = 0.0, 0.003, 0.01, 0.03, 0.1


def stabilise(plane: PlaneEncoder, style: Style) -> None:
    """Replace a plane's code with one that converges briskly from any seed."""
    before, layout = plane.blocks, plane.layout
    tries = [(style.rounds, MOST_FOR_SPEED), (ROUNDS, MOST_UNMENDED)]
    for rounds, most_lowered in tries if layout.pixels > FEW_PIXELS else [(ROUNDS, 0.0)]:
        plane.blocks = stabilised(before, layout, plane.workers, rounds)
        if np.mean(plane.blocks["contrast"] != before["contrast"]) <= most_lowered:
            return
    descent = Descent(plane, style)
    least, best = descent.cost(MOST_ROUNDS), plane.blocks
    for penalty in CONTRAST_PENALTIES:
        descent.run(Refit(radius=8, turns=True, contrast_penalty=penalty))
        plane.blocks = stabilised(plane.blocks, layout, plane.workers)
        if (cost := descent.cost(MOST_ROUNDS)) < least:
            least, best = cost, plane.blocks
    plane.blocks = best
