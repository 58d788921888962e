"""The Bjøntegaard delta rate: how many more bytes one codec needs than another at equal score."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from fic.compare.metrics import PSNR, Metric

LEAST_OVERLAP = 0.5  # dB, or points of another score, that two curves must share


class Point(NamedTuple):
    bpp: float
    score: float


def rising(points: Iterable[Point]) -> list[Point]:
    """Return the points that score more than every smaller file does, smallest file first.

    An exact picture has no place on a PSNR axis, and is left out.
    """
    kept: list[Point] = []
    for point in sorted(points, key=lambda point: (point.bpp, -point.score)):
        if math.isfinite(point.score) and not (kept and point.score <= kept[-1].score):
            kept.append(point)
    return kept


def convex_hull(points: Iterable[Point]) -> list[Point]:
    """Return the lower convex hull of size against squared error, for scores that are PSNRs."""
    hull: list[Point] = []
    for point in rising(points):
        while len(hull) > 1 and _slope(hull[-2], hull[-1]) >= _slope(hull[-1], point):
            hull.pop()
        hull.append(point)
    return hull


def bd_rate(
    curve: Iterable[Point], reference: Iterable[Point], metric: Metric = PSNR
) -> float | None:
    """Return percent, negative if `curve` needs fewer bytes, or None if too little is shared."""
    keep = convex_hull if metric.hull else rising
    curves = keep(curve), keep(reference)
    if not all(curves):
        return None
    low = max(metric.low, *(points[0].score for points in curves))
    high = min(metric.high, *(points[-1].score for points in curves))
    if high - low < LEAST_OVERLAP:
        return None
    ours, theirs = (_mean_log_size(points, low, high) for points in curves)
    return 100 * math.expm1(ours - theirs)


def _slope(start: Point, end: Point) -> float:
    return (10 ** (-end.score / 10) - 10 ** (-start.score / 10)) / (end.bpp - start.bpp)


def _mean_log_size(points: list[Point], low: float, high: float) -> float:
    bpp, scores = np.transpose(points)
    return float(PchipInterpolator(scores, np.log(bpp)).integrate(low, high)) / (high - low)
