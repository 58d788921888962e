"""Measures of point sets: the Hausdorff distance and the box-counting dimension."""

import numpy as np
from numpy.typing import ArrayLike

from fic.errors import FicError
from fic.ifs.point_sets import Points, as_points, distinct_rows

FINEST_LEVEL = 30  # boxes of side 2⁻³⁰ of the set's
POINTS_PER_BOX = 16  # with fewer on average, a sample misses boxes that the set meets


def hausdorff(a: ArrayLike, b: ArrayLike) -> float:
    """Return the furthest that a point of either set lies from the other set, exactly."""
    a, b = as_points(a), as_points(b)
    if not (len(a) and len(b)):
        raise FicError("the Hausdorff distance needs a point in each set")
    a, b = a[distinct_rows(a)], b[distinct_rows(b)]
    return max(_furthest(a, b), _furthest(b, a))


def box_dimension(points: ArrayLike) -> float:
    """Estimate the slope of log N(δ) over log 1/δ, where N(δ) boxes of side δ meet the set.

    δ is halved for as long as the points fill the boxes. The coarser half of those sizes says
    more of the set's outline than of its texture, and is left out of the fit.
    """
    points = as_points(points)
    if len(points) and (points == points[0]).all():
        return 0.0
    if len(points) < 4 * POINTS_PER_BOX:
        raise FicError(f"a dimension needs at least {4 * POINTS_PER_BOX} points, not {len(points)}")
    unit = (points - points.min(axis=0)) / np.ptp(points, axis=0).max()
    columns, rows = np.minimum(unit.T * 2**FINEST_LEVEL, 2**FINEST_LEVEL - 1).astype(np.int64)
    counts = []
    for shift in range(FINEST_LEVEL, -1, -1):
        boxes = np.sort((columns >> shift << FINEST_LEVEL) | (rows >> shift))
        count = 1 + np.count_nonzero(np.diff(boxes))
        if count * POINTS_PER_BOX > len(points):
            break
        counts.append(count)
    fine = np.log2(counts[(len(counts) - 1) // 2 :])
    return float(np.polyfit(np.arange(len(fine)), fine - fine[0], 1)[0])


def _furthest(points: Points, others: Points) -> float:
    """Return the largest distance from one of `points` to the nearest of `others`."""
    from scipy.spatial import KDTree  # slow to import, and drawing has no use for it

    tree = KDTree(others, balanced_tree=False)
    # A rough search is far quicker, and never gives too little. Only the points that it puts
    # beyond a distance known to be real need the exact one.
    rough = tree.query(points, eps=1)[0]
    known = tree.query(points[rough.argmax()])[0]
    return float(tree.query(points[rough >= known])[0].max())
