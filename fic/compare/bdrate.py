"""The Bjøntegaard delta rate: how many more bytes one codec needs than another at equal PSNR."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

LEAST_OVERLAP = 0.5  # dB that two curves must share


class Point(NamedTuple):
    bpp: float
    psnr: float


def convex_hull(points: Iterable[Point]) -> list[Point]:
    """Return the lower convex hull of size against squared error, smallest file first.

    An exact picture has no place on a PSNR axis, and is left out.
    """
    hull: list[Point] = []
    for point in sorted(points, key=lambda point: (point.bpp, -point.psnr)):
        if math.isinf(point.psnr) or (hull and point.psnr <= hull[-1].psnr):
            continue
        while len(hull) > 1 and _slope(hull[-2], hull[-1]) >= _slope(hull[-1], point):
            hull.pop()
        hull.append(point)
    return hull


def bd_rate(curve: Iterable[Point], reference: Iterable[Point]) -> float | None:
    """Return percent, negative if `curve` needs fewer bytes, or None if too little is shared."""
    hulls = convex_hull(curve), convex_hull(reference)
    if not all(hulls):
        return None
    low, high = max(hull[0].psnr for hull in hulls), min(hull[-1].psnr for hull in hulls)
    if high - low < LEAST_OVERLAP:
        return None
    ours, theirs = (_mean_log_size(hull, low, high) for hull in hulls)
    return 100 * math.expm1(ours - theirs)


def _slope(start: Point, end: Point) -> float:
    return (10 ** (-end.psnr / 10) - 10 ** (-start.psnr / 10)) / (end.bpp - start.bpp)


def _mean_log_size(hull: list[Point], low: float, high: float) -> float:
    bpp, psnr = np.transpose(hull)
    return float(PchipInterpolator(psnr, np.log(bpp)).integrate(low, high)) / (high - low)
