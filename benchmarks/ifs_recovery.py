"""How often `fic.ifs.fit` finds a system again from a drawing of its attractor."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from fic.ifs import IFS, AffineMap, fit
from fic.ifs.collage import shape_points
from fic.ifs.density import chaos_frames
from fic.ifs.ink import read_ink
from fic.ifs.point_sets import Points, distinct_rows

SIZE = 256  # pixels
POINTS = 1_000_000
SHARE, TOLERANCE = 0.95, 3  # recovered: this share of each set is within so many pixels
MOST_CONTRACTIVITY = 0.9


def random_systems(count: int, seed: int) -> Iterator[IFS]:
    """Yield systems of two to four maps, with coefficients from −1 to 1."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        yield IFS(_random_map(rng) for _ in range(rng.integers(2, 5)))


def drawing(system: IFS) -> Points:
    """Return the pixels that `fic ifs fit` would read in the system's picture."""
    return shape_points(read_ink(next(chaos_frames(system, SIZE, [POINTS]))))


def gap_after_fit(system: IFS) -> float:
    """Return how near SHARE of the drawing is to the fitted attractor's pixels, and the reverse."""
    shape = drawing(system)
    found = np.rint(fit(shape, len(system.maps), rng=0).chaos_game(POINTS, rng=0))
    found = found[distinct_rows(found)]
    gaps = KDTree(found).query(shape)[0], KDTree(shape).query(found)[0]
    return max(float(np.quantile(each, SHARE)) for each in gaps)


def _random_map(rng: np.random.Generator) -> AffineMap:
    while (w := AffineMap(*rng.uniform(-1, 1, 6))).contractivity > MOST_CONTRACTIVITY:
        pass
    return w
