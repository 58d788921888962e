"""Random maps that take the shape onto a bare region of it, as starts for closest points.

A region's mean and covariance fix such a map but for a turn and a flip, which are drawn at random.
"""

import math
from typing import NamedTuple

import numpy as np

from fic.ifs.inverse.icp import Floats, conformal_parts
from fic.ifs.inverse.shape import Maps, Shape
from fic.ifs.point_sets import Points
from fic.kernels.jit import helper, inline, kernel
from fic.kernels.signatures import Array1D

SAMPLES = 128  # that a region is measured on
BARE_GAP = 25  # squared cells: a sample this far from every copy is wholly bare
LEAST_BARENESS = 1e-3  # so that a perfect collage still has regions
REGION_RANGE = 3.3  # a region's radius is within this factor of the shape's
GROWTHS = 0.9, 1.3  # copies may overlap, and so be larger than the region that they fill
SIMILARITY_SHARE = 0.3
MOST_STRETCH = 0.9

Matrix = tuple[float, float, float, float]  # a b c d


class Draws(NamedTuple):
    """What chance decides, as one number for each map."""

    centres: Floats  # (maps, 2): of the regions
    radii: Array1D[np.float64]
    angles: Array1D[np.float64]
    flips: Array1D[np.float64]  # 1 or −1
    growths: Array1D[np.float64]
    similar: Array1D[np.float64]  # 1 if the map keeps angles, and else 0


def propose(shape: Shape, gaps: Floats, count: int, rng: np.random.Generator) -> Maps:
    """Return `count` maps, given each sample's squared gap to the copies that there are."""
    samples = shape.samples[:SAMPLES]
    bareness = np.minimum(gaps[:SAMPLES], BARE_GAP) + LEAST_BARENESS
    totals, chance = bareness.cumsum(), rng.random((len(Draws._fields), count))
    draws = Draws(
        centres=samples[totals.searchsorted(chance[0] * totals[-1])],
        radii=shape.radius * REGION_RANGE ** (2 * chance[1] - 1),
        angles=2 * np.pi * chance[2],
        flips=np.copysign(1, chance[3] - 0.5),
        growths=np.interp(chance[4], (0, 1), GROWTHS),
        similar=(chance[5] < SIMILARITY_SHARE).astype(np.float64),
    )
    maps = np.empty((count, 6))
    map_onto_regions(samples, np.ones(len(samples)), bareness, draws, maps)
    return maps


@kernel("ifs fit")
def map_onto_regions(
    samples: Points,
    ones: Array1D[np.float64],
    bareness: Array1D[np.float64],
    draws: Draws,
    maps: Maps,
) -> None:
    """Fill `maps` (n, 6) with √(region's covariance) · isometry · √(shape's covariance)⁻¹."""
    u, v, whole = _moments(samples, ones, 0.0, 0.0, math.inf)
    area = whole[0] * whole[3] - whole[1] * whole[2]
    whitening = whole[3] / area, -whole[1] / area, -whole[2] / area, whole[0] / area
    for k in range(len(maps)):
        centre = draws.centres[k]
        x, y, spread = _moments(samples, bareness, centre[0], centre[1], draws.radii[k])
        cos, sin, flip = math.cos(draws.angles[k]), math.sin(draws.angles[k]), draws.flips[k]
        turn = cos, -sin * flip, sin, cos * flip
        if draws.similar[k]:
            scale = _norm(spread) / _norm(whole)
            a, b, c, d = _product(turn, (scale, 0.0, 0.0, scale))
        else:
            a, b, c, d = _product(_product(spread, turn), whitening)
        turning, mirroring = conformal_parts(a, b, c, d)
        growth = min(draws.growths[k], MOST_STRETCH / (turning + mirroring))
        w = maps[k]
        w[0], w[1], w[2], w[3] = growth * a, growth * b, growth * c, growth * d
        w[4], w[5] = x - w[0] * u - w[1] * v, y - w[2] * u - w[3] * v


@helper
def _moments(
    samples: Points, weights: Floats, centre_x: float, centre_y: float, radius: float
) -> tuple[float, float, Matrix]:
    """Return the mean of the samples in a soft disc, and the square root of their covariance."""
    n = x = y = xx = xy = yy = 0.0
    falloff = 1 / (radius * radius)
    for i in range(len(samples)):
        u, v = samples[i, 0] - centre_x, samples[i, 1] - centre_y
        remoteness = (u * u + v * v) * falloff
        weight = weights[i] / (1 + remoteness * remoteness * remoteness)
        n, x, y = n + weight, x + weight * u, y + weight * v
        xx, xy, yy = xx + weight * u * u, xy + weight * u * v, yy + weight * v * v
    x, y = x / n, y / n
    xx, xy, yy = xx / n - x * x + 1, xy / n - x * y, yy / n - y * y + 1  # never flat
    area = math.sqrt(xx * yy - xy * xy)
    scale = 1 / math.sqrt(xx + yy + 2 * area)
    root = (xx + area) * scale, xy * scale, xy * scale, (yy + area) * scale
    return x + centre_x, y + centre_y, root


@inline
def _product(m: Matrix, n: Matrix) -> Matrix:
    return (
        m[0] * n[0] + m[1] * n[2],
        m[0] * n[1] + m[1] * n[3],
        m[2] * n[0] + m[3] * n[2],
        m[2] * n[1] + m[3] * n[3],
    )


@inline
def _norm(m: Matrix) -> float:
    return math.sqrt(m[0] * m[0] + m[1] * m[1] + m[2] * m[2] + m[3] * m[3])
