"""The first rounds of a plane whose maps form chains: a copy of a border of a copy, and so on.

Were every map to read the last round's picture, a chain would grow by one block a round, and take
hundreds. So round n applies the maps in file order within squares of side 8 × 2ⁿ, and reads the
last round only across their edges. The round in which one square covers the plane is exact, and
the earlier ones leave no trace in it: they are drawn only for whoever stops before it.
"""

from collections.abc import Sequence

import numpy as np

from fic.decoder.base import add_predictions, canvas_of
from fic.decoder.seeds import seed_samples
from fic.model.code import Layout, Plane, PlaneCode, mirror_outwards, new_plane
from fic.picture import Picture

FIRST_SIDE = 16


def chain_rounds(layout: Layout) -> int:
    """Return the round after which a plane's base is final."""
    if not layout.predicted:
        return 1
    return 1 + ((max(layout.width, layout.height) - 1) // FIRST_SIDE).bit_length()


def early_base(
    code: PlaneCode, detail: Plane, earlier: Sequence[Plane], seed: str | Picture, rounds: int
) -> Plane:
    """Return the base of the plane that follows some `earlier` ones, after too few rounds."""
    (width, height), plane = code.layout[:2], new_plane(code.layout)
    plane[:height, :width] = np.rint(seed_samples(seed, len(earlier), (width, height)))
    mirror_outwards(plane, width, height)
    for done in range(rounds):
        row, column = (code.blocks[axis] // (FIRST_SIDE << done) for axis in "yx")
        # From the last square to the first, so that those which each one reads are still old.
        order = np.lexsort((-column, -row))
        add_predictions(canvas_of(code.layout, plane, earlier), detail, code.blocks[order])
    return plane
