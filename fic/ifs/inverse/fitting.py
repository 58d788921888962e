"""From points to a system: many searches for a collage, of which the best attractor wins."""

import itertools
from collections.abc import Callable
from functools import partial
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from fic.errors import FicError
from fic.ifs.chaos import RandomSeed, random_generator
from fic.ifs.inverse.attractor import Attractor, adjust, draw, even_probabilities
from fic.ifs.inverse.collages import search_collage
from fic.ifs.inverse.icp import Loss
from fic.ifs.inverse.shape import Shape, rasterise
from fic.ifs.maps import LARGEST_COEFFICIENT, AffineMap
from fic.ifs.point_sets import as_points
from fic.ifs.system import IFS
from fic.kernels.workers import Progress, Workers
from fic.limits import MOST_FITTED_MAPS

SEARCHES = 24
FINALISTS = 4
MOST_CONTRACTIVITY = 0.98
#: The searches take these in turn. A fractal has a collage with no gaps, which a sharp loss picks
#: out. Any other shape has gaps, and looks best with maps that do not amplify them.
LOSSES = (
    Loss(scale=2.0, amplification=0.6, most_contractivity=MOST_CONTRACTIVITY),
    Loss(scale=1.0, amplification=0.4, most_contractivity=0.92),
    Loss(scale=5.0, amplification=1.0, most_contractivity=0.8),
)


def fit_system(points: ArrayLike, count: int, rng: RandomSeed, progress: Progress) -> IFS:
    """Do `fic.ifs.fit`, and say how far it has come."""
    points, generator = as_points(points), random_generator(rng)
    if not isinstance(count, Integral) or isinstance(count, bool):
        raise FicError(f"maps must be a whole number, not {count!r}")
    if not 1 <= count <= MOST_FITTED_MAPS:
        raise FicError(f"maps must be from 1 to {MOST_FITTED_MAPS}, not {count}")
    if not len(points):
        raise FicError("the shape is empty, so there is nothing to fit")
    if np.abs(points).max() > LARGEST_COEFFICIENT:
        raise FicError(f"points must lie within ±{LARGEST_COEFFICIENT:g}")
    if (points == points[0]).all():
        return IFS([AffineMap(0, 0, 0, 0, *points[0])] * count)
    shape, frame = rasterise(points, generator)
    best = _best_attractor(shape, int(count), generator, progress)
    return IFS([AffineMap(*w) for w in frame.to_plane(best.maps)], best.probabilities)


def _best_attractor(
    shape: Shape, count: int, rng: np.random.Generator, progress: Progress
) -> Attractor:
    """Each search has its own seed, so that the threads' order does not matter."""
    done = itertools.count(1)

    def reporting(task: Callable[..., Attractor], *arguments: object) -> Attractor:
        attractor = task(shape, *arguments)
        progress(next(done) / (SEARCHES + FINALISTS))
        return attractor

    starts = zip(itertools.cycle(LOSSES), rng.integers(1 << 63, size=SEARCHES))
    with Workers() as workers:
        found = workers.each(*(partial(reporting, _search, count, *start) for start in starts))
        found.sort(key=lambda attractor: attractor.loss)
        tasks = (partial(reporting, adjust, a, MOST_CONTRACTIVITY) for a in found[:FINALISTS])
        return min(workers.each(*tasks), key=lambda attractor: attractor.loss)


def _search(shape: Shape, count: int, loss: Loss, seed: int) -> Attractor:
    maps = search_collage(shape, count, loss, np.random.default_rng(seed))
    return draw(shape, maps, even_probabilities(shape, maps))
