"""A point set on a grid, where the nearest of its points to any place is one look-up."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, spatial

from fic.ifs.point_sets import Points, distinct_rows
from fic.kernels.jit import inline
from fic.kernels.signatures import Array3D

Maps = NDArray[np.float64]  # (..., 6): a b c d e f

LEAST_CELLS, MOST_CELLS = 32, 256  # across the shape's longer side
ROUNDING = 0.5  # the squared distance to a cell's corner, which is no gap
MARGIN = 32  # cells around the shape
SAMPLES = 1024
SAMPLE_POOL = 8192  # the cells from which the samples are picked
SPACING_POOL, SPACING_PROBES = 1 << 18, 1000  # more points than that are closer than any cell


class Shape(NamedTuple):
    """Places are in cells, from the cell at the shape's centre."""

    nearest: Array3D[np.int16]  # (columns, rows, 2): for each cell, the nearest of the shape's
    left: float  # the place of the grid's first cell
    bottom: float
    radius: float  # the root mean square distance of the shape from its centre
    cells: Points  # the shape
    samples: Points  # of its cells; any first few of them are spread evenly


class Frame(NamedTuple):
    """Where the grid lies in the caller's plane."""

    centre: Points  # (2,)
    cell: float  # the side of a cell

    def to_plane(self, maps: Maps) -> Maps:
        linear = maps[:, :4].reshape(-1, 2, 2)
        return np.hstack(
            [maps[:, :4], self.cell * maps[:, 4:] + self.centre - linear @ self.centre]
        )


def rasterise(points: Points, rng: np.random.Generator) -> tuple[Shape, Frame]:
    """Lay a grid over two or more different points, no finer than they are spaced."""
    low = points.min(axis=0)
    span = float(np.ptp(points, axis=0).max())
    unit = (points - low) / span
    spacing = min(max(_spacing(unit, rng), 1 / MOST_CELLS), 1 / LEAST_CELLS)
    indices = np.rint(unit / spacing).astype(np.intp) + MARGIN
    empty = np.ones(indices.max(axis=0) + MARGIN + 1, bool)
    empty[tuple(indices.T)] = False
    cells = np.argwhere(~empty)
    centre = np.rint(cells.mean(axis=0))
    nearest = ndimage.distance_transform_edt(empty, return_distances=False, return_indices=True)
    shape = Shape(
        nearest=np.ascontiguousarray(np.moveaxis(nearest, 0, -1) - centre, np.int16),
        left=-float(centre[0]),
        bottom=-float(centre[1]),
        radius=float(np.sqrt(cells.var(axis=0).sum())),
        cells=np.ascontiguousarray(cells - centre),
        samples=_farthest_first(rng.permutation(cells - centre)[:SAMPLE_POOL]),
    )
    return shape, Frame(low + (centre - MARGIN) * spacing * span, spacing * span)


@inline
def nearest_point(shape: Shape, x: float, y: float) -> tuple[float, float]:
    """Return the point of the shape that is nearest to a place, or to the grid's edge beside it."""
    column = np.uint32(min(max(0.0, x - shape.left + 0.5), shape.nearest.shape[0] - 1.0))
    row = np.uint32(min(max(0.0, y - shape.bottom + 0.5), shape.nearest.shape[1] - 1.0))
    return np.float64(shape.nearest[column, row, 0]), np.float64(shape.nearest[column, row, 1])


def nearest_points(shape: Shape, places: Points) -> Points:
    """Return `nearest_point` for each of many places."""
    last = np.subtract(shape.nearest.shape[:2], 1)
    columns, rows = np.clip(places - (shape.left, shape.bottom) + 0.5, 0, last).astype(np.intp).T
    return shape.nearest[columns, rows].astype(np.float64)


def _spacing(points: Points, rng: np.random.Generator) -> float:
    """Return the usual distance from a point to the next: for a picture, one pixel."""
    points = points[:: 1 + len(points) // SPACING_POOL]
    points = points[distinct_rows(points)]
    probes = points[rng.integers(len(points), size=SPACING_PROBES)]
    return float(np.median(spatial.KDTree(points, balanced_tree=False).query(probes, k=[2])[0]))


def _farthest_first(points: Points) -> Points:
    """Pick samples, each as far as can be from those before it."""
    xs, ys = np.ascontiguousarray(points.T)
    squares = np.full(len(points), np.inf)
    picks = []
    for _ in range(min(SAMPLES, len(points))):
        picks.append(pick := squares.argmax())
        np.minimum(squares, (xs - xs[pick]) ** 2 + (ys - ys[pick]) ** 2, out=squares)
    return points[picks]
