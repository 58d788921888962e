"""Extend a plane to whole tiles."""

import numpy as np

from fic.kernels.simd import LANES
from fic.model.code import Floats, Layout


def pad(pixels: Floats, layout: Layout) -> Floats:
    """Extend a plane under the blocks that hang over its edges, as `Buffers.source`.

    Repeating the edge makes the smallest blocks cheap. Beyond them it would hide a large block's
    visible error among flat pixels, and a mirror image does not.
    """
    rows, columns = layout.padded_shape
    spare = (0, -layout.height % layout.smallest), (0, -layout.width % layout.smallest)
    whole = np.pad(pixels, spare, mode="edge")
    rest = (0, rows - len(whole)), (0, columns + LANES - whole.shape[1])
    return np.ascontiguousarray(np.pad(whole, rest, mode="symmetric"))
