"""Choose how strongly the decoder smooths a plane."""

import functools
from collections.abc import Callable

import numpy as np

from fic.decoder.smoothing import STRONGEST, first_filter, second_filter
from fic.encoder.plans import TUNE
from fic.model import Floats, PlaneCode, Smoothing
from fic.workers import Workers


def choose_smoothing(
    attractor: Floats, source: Floats, code: PlaneCode, guess: Smoothing, workers: Workers
) -> Smoothing:
    """Return the strengths, near a guess, that bring the attractor closest to the source."""

    def error(plane: Floats) -> float:
        def job(start: int, stop: int) -> Floats:
            difference = plane[start:stop] - source[start:stop, : plane.shape[1]]
            return np.einsum("ij,ij->i", difference, difference)

        by_row = np.concatenate(workers.share(job, len(plane), plane.size, light=True))
        return float(by_row.sum(dtype=np.float64))

    ramp = _descend(lambda each: error(first_filter(attractor, code, each, workers)), guess.ramp)
    ramp = max(ramp - TUNE["ramp"], 0)  # the second filter does part of the same work
    ramped = first_filter(attractor, code, ramp, workers)
    shrinkage = _descend(lambda each: error(second_filter(ramped, code, each, workers)), guess.shrinkage)
    return Smoothing(ramp, shrinkage)


def _descend(error: Callable[[int], float], strength: int) -> int:
    """Walk downhill from a strength to a least error."""
    error = functools.cache(error)
    for direction in (-1, 1):
        while 0 <= strength + direction <= STRONGEST and error(strength + direction) < error(strength):
            strength += direction
    return strength
