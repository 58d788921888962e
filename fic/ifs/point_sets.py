"""Point sets: (n, 2) arrays of x and y."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fic.errors import FicError

Points = NDArray[np.float64]

POINT_LIMIT = 100_000_000  # 1.6 GB


def as_points(values: ArrayLike) -> Points:
    """Check a caller's point set. The result may share its memory."""
    try:
        points = np.asarray(values).astype(np.float64, casting="same_kind", copy=False)
    except (TypeError, ValueError):
        raise FicError("points must be an (n, 2) array of real numbers") from None
    if points.ndim != 2 or points.shape[1] != 2:
        raise FicError(f"points must have the shape (n, 2), not {points.shape}")
    if not np.isfinite(points).all():
        raise FicError("points must be finite")
    return points


def allocate_points(count: int) -> Points:
    """Return room for `count` points, or refuse before memory runs out."""
    if count > POINT_LIMIT:
        raise FicError(f"{count:,} points are past the limit of {POINT_LIMIT:,} in one array")
    try:
        return np.empty((count, 2))
    except MemoryError:
        raise FicError(f"there is not enough memory for {count:,} points") from None


def distinct_rows(points: Points) -> NDArray[np.intp]:
    """Return one index for each different point. A k-d tree would search repeats one by one."""
    return np.unique(np.ascontiguousarray(points).view(np.complex128), return_index=True)[1]
