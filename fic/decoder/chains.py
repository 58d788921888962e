"""The early frames of `hybrid`: a demonstration of how its predictions spread from the seed.

A block is predicted from its neighbours, which are predicted from theirs, and so on in a chain. A
full decode draws them in file order, in one pass. To show the picture forming, round n draws in
file order only within squares of side 8 × 2ⁿ, and reads the last round across their edges. The
round in which one square covers the plane is the full decode's pass, whatever came before it.
"""

import itertools
from collections.abc import Iterator, Sequence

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


def early_bases(
    code: PlaneCode, detail: Plane, earlier: Sequence[Plane], index: int, seed: str | Picture
) -> Iterator[Plane]:
    """Yield the base of plane number `index` after each round, in one array that is reused."""
    (width, height), plane = code.layout[:2], new_plane(code.layout)
    plane[:height, :width] = np.rint(seed_samples(seed, index, (width, height)))
    mirror_outwards(plane, width, height)
    for done in itertools.count():
        row, column = (code.blocks[axis] // (FIRST_SIDE << done) for axis in "yx")
        # From the last square to the first, so that those which each one reads are still old.
        order = np.lexsort((-column, -row))
        add_predictions(canvas_of(code.layout, plane, earlier), detail, code.blocks.take(order))
        yield plane
