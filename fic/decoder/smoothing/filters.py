"""Smooth an attractor with the two filters, at the strengths that the encoder chose."""

from fic.decoder.smoothing.ramps import ramp_edges
from fic.decoder.smoothing.shrinkage import shrink_spectra
from fic.kernels.workers import Workers
from fic.model.code import STEP_UNIT, Floats, PlaneCode, step_size

STRONGEST = 15


def smooth(attractor: Floats, code: PlaneCode, workers: Workers) -> Floats:
    """Return the smoothed (H, W) plane of an attractor in the layout's padded shape."""
    ramp, shrinkage = code.smoothing
    return second_filter(first_filter(attractor, code, ramp, workers), code, shrinkage, workers)


def first_filter(attractor: Floats, code: PlaneCode, strength: int, workers: Workers) -> Floats:
    """Ramp the block edges, and crop to the plane's size."""
    if strength:
        attractor = ramp_edges(attractor, code, _gray_levels(code, strength), workers)
    return attractor[: code.layout.height, : code.layout.width]


def second_filter(plane: Floats, code: PlaneCode, strength: int, workers: Workers) -> Floats:
    """Shrink the windows' spectra."""
    return shrink_spectra(plane, _gray_levels(code, strength), workers) if strength else plane


def _gray_levels(code: PlaneCode, strength: int) -> float:
    return step_size(code.steps.brightness) * STEP_UNIT * 2 ** ((strength - 10) / 2)
