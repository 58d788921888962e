"""Iterated closest points on a collage: move the copies w(L) until they cover the shape L.

Each round matches samples of each copy to the shape, and samples of the shape to the nearest copy.
Each map is then fitted to its matches by least squares. Cauchy's loss, log(1 + gap² ÷ scale²), lets
a map that is right stay so while others are still wrong.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.ifs.inverse.shape import ROUNDING, Maps, Shape, nearest_point
from fic.kernels.jit import helper, inline, kernel
from fic.kernels.signatures import Array1D, Array3D, Array4D

Floats = NDArray[np.float64]
#: Weighted sums of 1, u, v, u², uv and v², and then of (1, u, v) times the gap's x and its y.
Sums = tuple[float, ...]

OVERSHOOT = 1.9  # matched points slide along the shape, so a plain step falls short
ON_SHAPE_WEIGHT = 0.05  # of a match with no gap, which only holds the map back
RIDGE = 1e-3  # keeps a flat map, and a straight shape, from dividing by zero
COPY_DIMENSION = 1.5  # a copy's samples weigh as its size to this power
TINY = 1e-12


class Loss(NamedTuple):
    """How a collage is scored, and which maps it may have."""

    scale: float  # in cells: far larger gaps count little more
    amplification: float  # gaps count 1 ÷ (1 − c) to this power, after the collage theorem
    most_contractivity: float


class Refined(NamedTuple):
    """The best of some collages."""

    maps: Maps
    loss: float
    gaps: Floats  # (maps, samples): each sample's squared and amplified distance to each copy


def refine(shape: Shape, systems: Maps, others: Floats, scales: Floats, loss: Loss) -> Refined:
    """Run a round at each of `scales` on each of `systems` (n, maps, 6), and return the best.

    `others` has the gaps of the shape's first samples to any copies that stay where they are.
    """
    systems, losses = systems.copy(), np.empty(len(systems))
    matches = np.empty((*systems.shape[:2], len(others), 3))
    _refine(shape, systems, others, scales, loss, matches, np.empty(len(others)), losses)
    best = losses.argmin()
    return Refined(systems[best], losses[best], matches[best, :, :, 2])


@kernel("ifs fit")
def _refine(
    shape: Shape,
    systems: Array3D[np.float64],
    others: Array1D[np.float64],
    scales: Array1D[np.float64],
    loss: Loss,
    matches: Array4D[np.float64],
    least: Array1D[np.float64],
    losses: Array1D[np.float64],
) -> None:
    """Improve `systems` in place. `least` (samples,) is room for each sample's smallest gap."""
    for system in range(len(systems)):
        maps, found = systems[system], matches[system]
        for turn in range(len(scales) + 1):
            for i in range(len(others)):
                least[i] = others[i]
            for k in range(len(maps)):
                _match_to_copy(shape, maps[k], loss, found[k], least)
            if turn < len(scales):
                for k in range(len(maps)):
                    sums = _sum_matches(shape, maps[k], found[k], least, scales[turn])
                    _step(maps[k], sums, RIDGE * shape.radius**2, loss.most_contractivity)
        losses[system] = _collage_loss(shape, maps, least, loss)


@helper
def _match_to_copy(shape: Shape, w: Floats, loss: Loss, found: Floats, least: Floats) -> None:
    """For each sample, put into `found` the (u, v) in L whose image is nearest, and the gap.

    That is the point of L nearest to the sample's preimage, if the map is a similarity. A step of
    projected gradient descent makes up for most of any stretch.
    """
    a, b, c, d = w[0], w[1], w[2], w[3]
    turning, mirroring = conformal_parts(a, b, c, d)
    stretch = (turning + mirroring) ** 2 + TINY
    g, h, k = a * a + c * c + RIDGE * stretch, a * b + c * d, b * b + d * d + RIDGE * stretch
    inverse, rate, gain = 1 / (g * k - h * h), 1 / stretch, _gain(w, loss)
    for i in range(len(least)):
        x, y = shape.samples[i, 0] - w[4], shape.samples[i, 1] - w[5]
        p, q = (a * x + c * y) * inverse, (b * x + d * y) * inverse
        found[i, 0], found[i, 1] = nearest_point(shape, k * p - h * q, g * q - h * p)
    for i in range(len(least)):  # a loop of its own, so that look-ups need not wait for each other
        u, v = found[i, 0], found[i, 1]
        x, y = _gap_to_sample(shape, i, w, u, v)
        u, v = nearest_point(shape, u + (a * x + c * y) * rate, v + (b * x + d * y) * rate)
        x, y = _gap_to_sample(shape, i, w, u, v)
        gap = gain * max(x * x + y * y - ROUNDING, 0.0)
        found[i, 0], found[i, 1], found[i, 2] = u, v, gap
        least[i] = min(least[i], gap)


@helper
def _sum_matches(shape: Shape, w: Floats, found: Floats, least: Floats, scale: float) -> Sums:
    """Sum over the copy's samples, and over the shape's samples to which this copy is nearest."""
    sums: Sums = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    share, falloff = _share(w), 1 / (scale * scale)
    for i in range(len(least)):
        u, v = shape.samples[i, 0], shape.samples[i, 1]
        sums = _add(sums, u, v, _gap_to_shape(shape, w, u, v), share, falloff)
        if found[i, 2] == least[i]:
            u, v = found[i, 0], found[i, 1]
            sums = _add(sums, u, v, _gap_to_sample(shape, i, w, u, v), 1.0, falloff)
    return sums


@inline
def _add(
    s: Sums, u: float, v: float, gap: tuple[float, float], share: float, falloff: float
) -> Sums:
    x, y = gap
    square = x * x + y * y
    n = share * min(square + ON_SHAPE_WEIGHT, 1.0) / (1 + square * falloff)
    nu, nv = n * u, n * v
    return (
        s[0] + n, s[1] + nu, s[2] + nv, s[3] + nu * u, s[4] + nu * v, s[5] + nv * v,
        s[6] + n * x, s[7] + nu * x, s[8] + nv * x, s[9] + n * y, s[10] + nu * y, s[11] + nv * y,
    )  # fmt: skip


@helper
def _step(w: Floats, s: Sums, ridge: float, most_contractivity: float) -> None:
    """Add to a map the regression of the gaps on (u, v), as far as it then still contracts."""
    n = 1 / (s[0] + TINY)
    u, v, x, y = s[1] * n, s[2] * n, s[6] * n, s[9] * n
    uu, uv, vv = s[3] * n - u * u + ridge, s[4] * n - u * v, s[5] * n - v * v + ridge
    ux, vx, uy, vy = s[7] * n - u * x, s[8] * n - v * x, s[10] * n - u * y, s[11] * n - v * y
    rate = OVERSHOOT / (uu * vv - uv * uv)
    a, b, c, d = clip_singular_values(
        w[0] + (vv * ux - uv * vx) * rate,
        w[1] + (uu * vx - uv * ux) * rate,
        w[2] + (vv * uy - uv * vy) * rate,
        w[3] + (uu * vy - uv * uy) * rate,
        most_contractivity,
    )
    w[4] += OVERSHOOT * x - (a - w[0]) * u - (b - w[1]) * v
    w[5] += OVERSHOOT * y - (c - w[2]) * u - (d - w[3]) * v
    w[0], w[1], w[2], w[3] = a, b, c, d


@helper
def _collage_loss(shape: Shape, maps: Maps, least: Floats, loss: Loss) -> float:
    """Return the mean loss of what the copies leave bare, and of what they cover beside it."""
    total, falloff = 0.0, 1 / (loss.scale * loss.scale)
    for i in range(len(least)):
        total += math.log(1 + least[i] * falloff)
    for k in range(len(maps)):
        share, gain = _share(maps[k]), _gain(maps[k], loss) * falloff
        for i in range(len(least)):
            x, y = _gap_to_shape(shape, maps[k], shape.samples[i, 0], shape.samples[i, 1])
            total += share * math.log(1 + gain * max(x * x + y * y - ROUNDING, 0.0))
    return total / len(least)


@inline
def clip_singular_values(
    a: float, b: float, c: float, d: float, most: float
) -> tuple[float, float, float, float]:
    """Return the nearest matrix that stretches nothing by more than `most`."""
    turning, mirroring = conformal_parts(a, b, c, d)
    if turning + mirroring <= most:
        return a, b, c, d
    smaller = min(max(turning - mirroring, -most), most)
    p, q = (most + smaller) / (4 * turning + TINY), (most - smaller) / (4 * mirroring + TINY)
    cosine, sine, along, across = p * (a + d), p * (c - b), q * (a - d), q * (c + b)
    return cosine + along, across - sine, across + sine, cosine - along


@inline
def conformal_parts(a: float, b: float, c: float, d: float) -> tuple[float, float]:
    """Return the scales of the rotation and the reflection that add up to a matrix.

    Its singular values are their sum and their difference, so the larger is the mean of those.
    """
    p, q, r, s = a + d, c - b, a - d, c + b
    return math.sqrt(p * p + q * q) / 2, math.sqrt(r * r + s * s) / 2


@inline
def _mean_stretch(w: Floats) -> float:
    turning, mirroring = conformal_parts(w[0], w[1], w[2], w[3])
    return max(turning, mirroring)


@inline
def _gain(w: Floats, loss: Loss) -> float:
    """Without this factor on squared gaps, a map near the identity would cover any shape well."""
    return (1 - _mean_stretch(w)) ** (-2 * loss.amplification)


@inline
def _share(w: Floats) -> float:
    return _mean_stretch(w) ** COPY_DIMENSION


@inline
def _gap_to_shape(shape: Shape, w: Floats, u: float, v: float) -> tuple[float, float]:
    x, y = w[0] * u + w[1] * v + w[4], w[2] * u + w[3] * v + w[5]
    near_x, near_y = nearest_point(shape, x, y)
    return near_x - x, near_y - y


@inline
def _gap_to_sample(shape: Shape, i: int, w: Floats, u: float, v: float) -> tuple[float, float]:
    x, y = shape.samples[i, 0], shape.samples[i, 1]
    return x - (w[0] * u + w[1] * v + w[4]), y - (w[2] * u + w[3] * v + w[5])
