"""Choose how strongly the decoder smooths a plane."""

import functools
from collections.abc import Callable

import numpy as np

from fic.decoder.smoothing.filters import STRIP, STRONGEST, Smoother
from fic.kernels.workers import Workers
from fic.model.code import Plane, PlaneCode, Smoothing

#: Where the search starts, without and with detail.
USUAL = Smoothing(5, 6), Smoothing(5, 7)


def choose_smoothing(
    attractor: Plane,
    source: Plane,
    code: PlaneCode,
    workers: Workers,
    strips: int,
    start: Smoothing | None = None,
) -> Smoothing:
    """Return the strengths that bring the attractor closest to the source.

    They are judged on about so many evenly spaced `strips`. The caller may name a better `start`
    than the usual one.
    """
    width, height = code.layout[:2]
    stride = STRIP * max(height // (STRIP * strips), 1)
    tops = range(stride // (2 * STRIP) * STRIP, height, stride)
    smoother = Smoother(attractor, code)

    def strip_error(smoothing: Smoothing, top: int) -> float:
        wanted = source[top : min(top + STRIP, height)]
        smoother.draw(range(top, top + 1), smoothing, out := np.empty_like(wanted))
        difference = np.subtract(out[:, :width], wanted[:, :width], dtype=np.float32)
        return float(np.einsum("ij,ij->i", difference, difference).sum(dtype=np.float64))

    @functools.cache
    def error(ramp: int, shrinkage: int) -> float:
        trial = functools.partial(strip_error, Smoothing(ramp, shrinkage))
        return float(sum(workers.each(*(functools.partial(trial, top) for top in tops))))

    ramp, shrinkage = start or USUAL[code.layout.detail]
    shrinkage = _descend(lambda each: error(ramp, each), shrinkage)
    ramp = _descend(lambda each: error(each, shrinkage), ramp)
    return min(Smoothing(), Smoothing(ramp, shrinkage), key=lambda each: error(*each))


def _descend(error: Callable[[int], float], strength: int) -> int:
    """Walk downhill from a strength to a least error."""
    for step in (-1, 1):
        while 0 <= strength + step <= STRONGEST and error(strength + step) < error(strength):
            strength += step
    return strength
