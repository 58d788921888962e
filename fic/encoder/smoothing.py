"""Choose how strongly the decoder smooths a plane."""

import functools
import itertools
from collections.abc import Callable

import numpy as np

from fic.decoder.smoothing.filters import STRIP, STRONGEST, Smoother
from fic.kernels.simd import LANES
from fic.kernels.workers import Workers
from fic.model.code import Plane, PlaneCode, Smoothing


def choose_smoothing(
    attractor: Plane,
    source: Plane,
    code: PlaneCode,
    workers: Workers,
    strips: int,
    start: Smoothing,
    parts: int = 1,
) -> Smoothing:
    """Return the strengths that bring the attractor closest to the source.

    They are judged on about so many evenly spaced `strips`, of each of which one of so many `parts`
    is taken in turn. The search walks downhill from `start`.
    """
    width, height = code.layout[:2]
    stride = STRIP * max(height // (STRIP * strips), 1)
    tops = range(stride // (2 * STRIP) * STRIP, height, stride)
    span = -(-width // (parts * LANES)) * LANES
    lefts = itertools.cycle(range(0, width, span))
    patches = [
        (top, range(left, min(left + span, width)), np.empty_like(source[:STRIP]))
        for top, left in zip(tops, lefts, strict=False)
    ]
    smoother = Smoother(attractor, code)

    def patch_error(smoothing: Smoothing, top: int, columns: range, out: Plane) -> float:
        smoother.draw_part(code.blocks, top, columns, smoothing, out)
        inside = np.s_[: min(STRIP, height - top), columns.start : columns.stop]
        difference = np.subtract(out[inside], source[top:][inside], dtype=np.float32)
        return float(np.einsum("ij,ij->i", difference, difference).sum(dtype=np.float64))

    @functools.cache
    def error(ramp: int, shrinkage: int) -> float:
        trial = functools.partial(patch_error, Smoothing(ramp, shrinkage))
        return float(sum(workers.each(*(functools.partial(trial, *each) for each in patches))))

    ramp, shrinkage = start
    shrinkage = _descend(lambda each: error(ramp, each), shrinkage)
    ramp = _descend(lambda each: error(each, shrinkage), ramp)
    return min(Smoothing(), Smoothing(ramp, shrinkage), key=lambda each: error(*each))


def _descend(error: Callable[[int], float], strength: int) -> int:
    """Walk downhill from a strength to a least error."""
    for step in (-1, 1):
        while 0 <= strength + step <= STRONGEST and error(strength + step) < error(strength):
            strength += step
    return strength
