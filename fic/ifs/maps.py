"""Affine maps of the plane."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fic.errors import FicError
from fic.ifs.point_sets import Points, as_points

LARGEST_COEFFICIENT = 1e100  # so that determinants and squared distances stay finite
SIMILARITY_TOLERANCE = 1e-6  # allows for coefficients that were rounded to seven digits
FLATTEST_TRIANGLE = 1e-12  # height ÷ coordinates: below this, the height is rounding error


@dataclass(frozen=True)
class AffineMap:
    """The map x' = a·x + b·y + e, y' = c·x + d·y + f."""

    a: float
    b: float
    c: float
    d: float
    e: float
    f: float

    def __post_init__(self) -> None:
        for name in "abcdef":
            value = getattr(self, name)
            if not _is_coefficient(value):
                raise FicError(
                    f"{name} must be a number within ±{LARGEST_COEFFICIENT:g}, not {value!r}"
                )
            object.__setattr__(self, name, float(value))

    @classmethod
    def from_points(cls, sources: ArrayLike, targets: ArrayLike) -> Self:
        """Return the one map that takes each of three source points to its target."""
        before, after = as_points(sources), as_points(targets)
        if len(before) != 3 or len(after) != 3:
            raise FicError(
                f"give three sources and three targets, not {len(before)} and {len(after)}"
            )
        sides = before[1:] - before[0]
        if np.linalg.matrix_rank(sides, tol=FLATTEST_TRIANGLE * np.abs(before).max()) < 2:
            raise FicError("the three sources are collinear, so they do not fix a map")
        linear = np.linalg.solve(sides, after[1:] - after[0]).T
        shift = after[0] - linear @ before[0]
        return cls(*linear.ravel().tolist(), *shift.tolist())

    @property
    def contractivity(self) -> float:
        """The largest singular value: the most that the map stretches any distance."""
        return sum(_conformal_parts(self))

    def __call__(self, points: ArrayLike) -> Points:
        """Map an (n, 2) array."""
        image = as_points(points) @ np.array([[self.a, self.c], [self.b, self.d]])
        image += (self.e, self.f)
        return image


def is_similarity(w: AffineMap) -> bool:
    """Whether a map scales all distances by one ratio, above 0."""
    smaller, larger = sorted(_conformal_parts(w))
    return smaller < SIMILARITY_TOLERANCE * larger


def _conformal_parts(w: AffineMap) -> tuple[float, float]:
    """A linear map is a scaled rotation plus a scaled reflection. Return their two scales."""
    return math.hypot(w.a + w.d, w.c - w.b) / 2, math.hypot(w.a - w.d, w.c + w.b) / 2


def _is_coefficient(value: object) -> bool:
    try:
        return isinstance(value, Real) and abs(float(value)) <= LARGEST_COEFFICIENT
    except OverflowError:
        return False
