"""The scores by which a decode is judged: PSNR, or SSIMULACRA2 for the eye."""

import io
import math
from typing import NamedTuple

from PIL import Image

from fic.compare.extra import require
from fic.picture import Pixels

SSIMULACRA2_LEAST_SIDE = 8  # below this, its package compares nothing and answers 100


class Metric(NamedTuple):
    name: str  # of its attribute in a `RoundTrip` and a `Score`, and of its key in JSON
    label: str
    unit: str
    low: float = -math.inf  # a BD-rate counts only the scores from `low` to `high`
    high: float = math.inf
    hull: bool = False  # whether it keeps only the convex hull of a curve, or all that rises

    def of(self, result: object) -> float:
        return getattr(result, self.name)


PSNR = Metric("psnr", "PSNR", "dB", hull=True)
SSIMULACRA2 = Metric("ssimulacra2", "SSIMULACRA2", "points", low=30, high=90)
METRICS = {"psnr": PSNR, "eye": SSIMULACRA2}  # by tune


def ssimulacra2(original: Pixels, decoded: Pixels) -> float:
    """Return a score of at most 100, or NaN for a picture that is too small to have one."""
    package = require("ssimulacra2", SSIMULACRA2.label)
    if min(original.shape[:2]) < SSIMULACRA2_LEAST_SIDE:
        return math.nan
    return float(package.compute_ssimulacra2(_as_file(original), _as_file(decoded)))


def _as_file(pixels: Pixels) -> io.BytesIO:
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "ppm")
    return file
