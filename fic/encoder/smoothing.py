"""Choose how strongly the decoder smooths a plane."""

import functools
from collections.abc import Callable

import numpy as np

from fic.decoder.smoothing.filters import STRONGEST, first_filter, second_filter
from fic.kernels.workers import Workers
from fic.model.code import Floats, PlaneCode, Smoothing

#: Filters are judged on bands of this many rows, with about ENOUGH pixels in all.
BAND, ENOUGH, SPARSEST = 32, 1 << 17, 7
#: The first filter is set this much below its own best, as the second does part of its work.
OVERLAP = 2
USUAL = 5  # where the search for it starts


def choose_smoothing(
    attractor: Floats, source: Floats, code: PlaneCode, workers: Workers
) -> Smoothing:
    """Return the strengths that bring the attractor closest to the source."""
    original = source[: code.layout.height, : code.layout.width]
    rows = np.arange(len(original))
    sample = rows[rows // BAND % (1 + min(original.size // ENOUGH, SPARSEST)) == 0]
    wanted = original[sample]

    def error(plane: Floats) -> float:
        difference = plane - wanted
        return float(np.einsum("ij,ij->i", difference, difference).sum(dtype=np.float64))

    ramp = _descend(
        lambda each: error(first_filter(attractor, code, each, workers)[sample]), USUAL + OVERLAP
    )
    ramp = max(ramp - OVERLAP, 0)
    ramped = first_filter(attractor, code, ramp, workers)[sample]
    shrinkage = _descend(lambda each: error(second_filter(ramped, code, each, workers)), ramp + 1)
    return Smoothing(ramp, shrinkage)


def _descend(error: Callable[[int], float], strength: int) -> int:
    """Walk downhill from a strength to a least error. Return 0 if no filter is better still."""
    error = functools.cache(error)
    for step in (-1, 1):
        while 0 <= strength + step <= STRONGEST and error(strength + step) < error(strength):
            strength += step
    return min(0, strength, key=error)
