"""Judge a system by its attractor, and move that nearer to the shape.

A good collage only bounds the attractor's distance. Here the chaos game draws the attractor itself,
and Levenberg–Marquardt steps close the gaps between the two sets.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fic.ifs.chaos import Choices, Orbit
from fic.ifs.inverse.icp import ON_SHAPE_WEIGHT, OVERSHOOT, Floats, clip_singular_values
from fic.ifs.inverse.shape import ROUNDING, Maps, Shape, nearest_points
from fic.ifs.maps import AffineMap
from fic.ifs.point_sets import Points
from fic.ifs.system import WEIGHT_FLOOR
from fic.kernels.jit import kernel
from fic.kernels.signatures import Array4D

ORBIT = 1 << 15  # points
#: Probes are the points that are matched to the shape. They are spread by area, since a part that
#: the game seldom visits shows in a drawing as much as any other.
MOST_PROBES = 2048
PROBE_SPACING = 3  # cells
PROBES_SHARE = 1.5  # of the loss, where the shape's samples have 1
THINNING = 2  # points kept to a cell's side, for the search of the nearest
BOUNDS_SHARE = 0.1  # of the loss. Commands lay an attractor over a shape by their bounds.
SCALE = 6.0  # in cells: the loss of a gap is its square below this, and its length above
STEPS = 16
DAMPING = 1e-3
DAMPING_GROWTH = 5
FORGOTTEN = 1e-3  # a step of the game whose effect has shrunk this far is left out of a derivative


class Attractor(NamedTuple):
    """A game of a system, with some of its points matched to the shape's."""

    maps: Maps
    probabilities: Floats
    loss: float
    orbit: Points
    choices: Choices
    matched: Choices  # indices into the orbit
    gaps: Points  # from each of those to its match
    weights: Floats  # of the gaps, in least squares


def even_probabilities(shape: Shape, maps: Maps) -> Floats:
    """Weigh each map by the cells that its copy covers. Unlike area, that suits a flat map too."""
    copies = (shape.cells @ w[:4].reshape(2, 2).T + w[4:] for w in maps)
    cells = np.array([len(_one_to_a_cell(copy)) for copy in copies])
    return np.maximum(cells, WEIGHT_FLOOR * cells.mean())


def draw(shape: Shape, maps: Maps, probabilities: Floats) -> Attractor:
    """Play the game, always with the same draws, and measure the gaps both ways."""
    orbit, choices = np.empty((ORBIT, 2)), np.empty(ORBIT, np.uint32)
    Orbit([AffineMap(*w) for w in maps], probabilities.tolist(), rng=0).fill(orbit, choices)
    kept = _one_to_a_cell(THINNING * orbit)
    nearest = kept[KDTree(orbit[kept], balanced_tree=False).query(shape.samples)[1]]
    probes = kept[_one_to_a_cell(orbit[kept] / PROBE_SPACING)]
    probes = probes[:: 1 + len(probes) // MOST_PROBES]
    outermost, to_bounds = _gaps_to_bounds(shape, orbit)
    matched = np.concatenate([nearest, probes, outermost]).astype(np.uint32)
    to_samples = shape.samples - orbit[nearest]
    gaps = np.vstack([to_samples, nearest_points(shape, orbit[probes]) - orbit[probes], to_bounds])
    counts = np.array([len(nearest), len(probes), len(outermost)])
    shares = np.repeat([1, PROBES_SHARE, BOUNDS_SHARE] / counts, counts)
    excess = np.maximum(np.square(gaps).sum(axis=1) - ROUNDING, 0)
    lengths = np.sqrt(1 + excess / SCALE**2)
    weights = shares * np.minimum(excess + ON_SHAPE_WEIGHT, 1) / lengths
    loss = float(shares @ (lengths - 1))
    return Attractor(maps, probabilities, loss, orbit, choices, matched, gaps, weights)


def adjust(shape: Shape, attractor: Attractor, most_contractivity: float) -> Attractor:
    """Return an attractor that is no further from the shape."""
    damping = DAMPING
    for _ in range(STEPS):
        maps = attractor.maps + OVERSHOOT * _least_squares_step(attractor, damping, shape.radius)
        for w in maps:
            w[:4] = clip_singular_values(w[0], w[1], w[2], w[3], most_contractivity)
        moved = draw(shape, maps, attractor.probabilities)
        if moved.loss < attractor.loss:
            attractor, damping = moved, max(damping / DAMPING_GROWTH, DAMPING)
        else:
            damping *= DAMPING_GROWTH
    return attractor


def jacobian(maps: Maps, orbit: Points, choices: Choices, matched: Choices) -> Floats:
    """Return how the `matched` points move with each coefficient: (matched, 2, maps, 6)."""
    derivatives = np.zeros((len(matched), 2, *maps.shape))
    _differentiate(maps, orbit, choices, matched, derivatives)
    return derivatives


def _gaps_to_bounds(shape: Shape, orbit: Points) -> tuple[Choices, Points]:
    """Return the orbit's outermost point on each side, and its gap to that side of the shape."""
    outermost = _outermost(orbit)
    gaps = shape.cells[_outermost(shape.cells)] - orbit[outermost]
    return outermost, gaps * np.tile(np.eye(2), (2, 1))


def _outermost(points: Points) -> Choices:
    xs, ys = points.T
    return np.array([xs.argmin(), ys.argmin(), xs.argmax(), ys.argmax()], np.uint32)


def _least_squares_step(attractor: Attractor, damping: float, radius: float) -> Maps:
    slopes = jacobian(attractor.maps, attractor.orbit, attractor.choices, attractor.matched)
    units = np.array([1 / radius] * 4 + [1, 1])  # each then moves a copy by about one cell
    roots = np.sqrt(attractor.weights / attractor.weights.sum()).repeat(2)
    design = (slopes * units).reshape(len(roots), -1) * roots[:, None]
    # einsum, because the threads of BLAS would compete with the fit's own and reorder the sums
    normal = np.einsum("ij,ik->jk", design, design) + damping * np.eye(design.shape[1])
    pull = np.einsum("ij,i->j", design, roots * attractor.gaps.ravel())
    return np.linalg.solve(normal, pull).reshape(-1, 6) * units


def _one_to_a_cell(points: Points) -> Choices:
    """Return the index of a point in each unit square that has any."""
    columns, rows = np.floor(points).astype(np.int64).T
    return np.unique((columns << 32) + rows, return_index=True)[1].astype(np.uint32)


@kernel("ifs fit")
def _differentiate(
    maps: Maps, orbit: Points, choices: Choices, matched: Choices, derivatives: Array4D[np.float64]
) -> None:
    """Walk back along the game from each point. (a b c d) is the product of the maps passed."""
    for i in range(len(matched)):
        a, b, c, d = 1.0, 0.0, 0.0, 1.0
        step = np.int64(matched[i])
        while step > 0 and abs(a) + abs(b) + abs(c) + abs(d) > FORGOTTEN:
            k, u, v = choices[step], orbit[step - 1, 0], orbit[step - 1, 1]
            for axis in range(2):
                p, q = (c, d) if axis else (a, b)
                row = derivatives[i, axis, k]
                row[0] += p * u
                row[1] += p * v
                row[2] += q * u
                row[3] += q * v
                row[4] += p
                row[5] += q
            w = maps[k]
            a, b = a * w[0] + b * w[2], a * w[1] + b * w[3]
            c, d = c * w[0] + d * w[2], c * w[1] + d * w[3]
            step -= 1
