"""Where an attractor lies in the plane, and which pixel each point falls in."""

from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from fic.ifs.point_sets import Points
from fic.ifs.system import IFS
from fic.kernels.jit import inline
from fic.limits import check_size

Coordinate = TypeVar("Coordinate", float, Points)

SAMPLE = 100_000
OUTLIERS = 0.001  # the share of points left out on each side, where they have no bound
HULL_DIRECTIONS = 64
HULL_ROUNDS = 100
MARGIN = 0.04  # of the picture's longer side
FLATTEST_PICTURE = 0.25  # shorter side ÷ longer side
#: A box this small beside its distance from the origin is one point, blurred by rounding.
SMALLEST_BOX = 1e-9


class Box(NamedTuple):
    """An upright rectangle in the plane."""

    centre: Points  # (2,)
    sides: Points  # (2,)

    @classmethod
    def around(cls, points: Points) -> "Box":
        low, high = points.min(axis=0), points.max(axis=0)
        return cls((low + high) / 2, high - low)

    @property
    def span(self) -> float:
        """The longer side, or the size at which to show a single point."""
        reach = float(np.abs(self.centre).max())
        side = float(self.sides.max())
        return side if side > SMALLEST_BOX * reach else max(reach, 1.0)


class View(NamedTuple):
    """A grid of square pixels over the plane. Rows run down, so y points up."""

    left: float
    top: float
    scale: float  # pixels to a unit of length
    width: int
    height: int

    @classmethod
    def of(cls, box: Box, size: int) -> "View":
        """Centre a box, with a margin, in a picture whose longer side is `size` pixels."""
        shares = np.maximum(box.sides / box.span * (1 - 2 * MARGIN) + 2 * MARGIN, FLATTEST_PICTURE)
        width, height = np.maximum(np.rint(size * shares / shares.max()), 1).astype(int).tolist()
        check_size(width, height)
        scale = size * (1 - 2 * MARGIN) / box.span
        # The centre is mid-pixel, or rounding would split a straight attractor over two rows.
        x, y = box.centre.tolist()
        return cls(
            x - (width // 2 + 0.5) / scale, y + (height // 2 + 0.5) / scale, scale, width, height
        )

    def cells(self, points: Points) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Return the row and the column of the pixel nearest to each point."""
        column, row = to_pixel(self, points[:, 0], points[:, 1])
        return (
            np.clip(row, 0, self.height - 1).astype(np.intp),
            np.clip(column, 0, self.width - 1).astype(np.intp),
        )


@inline
def to_pixel(view: View, x: Coordinate, y: Coordinate) -> tuple[Coordinate, Coordinate]:
    """Return the column and row, in pixels from the picture's top left corner."""
    return (x - view.left) * view.scale, (view.top - y) * view.scale


@inline
def to_plane(view: View, column: int, row: int) -> tuple[float, float]:
    """Return x and y at the centre of a pixel."""
    return view.left + (column + 0.5) / view.scale, view.top - (row + 0.5) / view.scale


def attractor_box(system: IFS) -> Box:
    """Find the bounds of the attractor, or of nearly all of it if a map does not contract."""
    points = system.chaos_game(SAMPLE, rng=0)
    if system.contractivity >= 1:
        return Box.around(np.quantile(points, [OUTLIERS, 1 - OUTLIERS], axis=0))
    # The game seldom reaches the tips. Mapping the outermost points again and again does.
    angles = np.linspace(0, 2 * np.pi, HULL_DIRECTIONS, endpoint=False)
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    for _ in range(HULL_ROUNDS):
        outermost = points[[np.argmax(points @ direction) for direction in directions]]
        points = system.apply(outermost)
    return Box.around(points)
