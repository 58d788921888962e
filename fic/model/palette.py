"""A plane's palette: the samples that a PALETTE block's pixels can have.

It is a quantiser that hits the picture's own flat colours, its *major colours*, exactly. Between
them it has even steps, for the soft edges of glyphs.
"""

import itertools
from collections.abc import Sequence

import numpy as np

from fic.model.code import GRAY_LEVEL, WHITE, Plane, step_size

MOST_MAJOR_COLOURS = 63


def palette_of(major_colours: Sequence[int], detail_step: int) -> Plane:
    """Return the rising samples of a palette, which is empty without major colours."""
    if not major_colours:
        return np.zeros(0, np.int16)
    spacing = max(step_size(detail_step) // 2, GRAY_LEVEL)  # two detail steps
    samples = [0]
    for low, high in itertools.pairwise(sorted({0, *major_colours, WHITE})):
        count = max((high - low + spacing // 2) // spacing, 1)
        samples += [low + (high - low) * index // count for index in range(1, count + 1)]
    return np.array(samples, np.int16)
