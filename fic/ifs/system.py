"""An iterated function system: maps, and how often the chaos game picks each."""

import io
import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from fic.errors import FicError, FicWarning
from fic.files import PathLike
from fic.ifs.chaos import Orbit, RandomSeed
from fic.ifs.maps import AffineMap, is_similarity
from fic.ifs.measure import hausdorff
from fic.ifs.point_sets import Points, allocate_points, as_points

#: The least weight of a map, as a share of the mean |det|. The fern's flat stem gets 1%.
WEIGHT_FLOOR = 0.04
RENDERED_POINTS = 5_000_000
LARGEST_SIZE = 8192  # pixels to a picture's side


@dataclass(frozen=True, init=False)
class IFS:
    """Affine maps w₁ … wₙ, whose attractor is the set that is the union of its own images.

    `probabilities` are scaled to sum to 1. By default they follow the area of each map's image.
    """

    maps: tuple[AffineMap, ...]
    probabilities: tuple[float, ...]

    def __init__(self, maps: Iterable[AffineMap], probabilities: ArrayLike | None = None) -> None:
        maps = tuple(maps) if isinstance(maps, Iterable) else ()
        if not maps or not all(isinstance(w, AffineMap) for w in maps):
            raise FicError("a system needs a list of one AffineMap or more")
        weights = _areas(maps) if probabilities is None else _weights(probabilities, len(maps))
        object.__setattr__(self, "maps", maps)
        object.__setattr__(self, "probabilities", tuple((weights / weights.sum()).tolist()))

    @property
    def contractivity(self) -> float:
        """The largest contractivity of the maps."""
        return max(w.contractivity for w in self.maps)

    @property
    def similarity_dimension(self) -> float | None:
        """The s with Σ rᵢˢ = 1, if every map is a similarity with a ratio rᵢ < 1, or else None.

        It is the attractor's dimension if the copies do not overlap, and otherwise an upper bound.
        """
        from scipy.optimize import brentq  # slow to import

        if self.contractivity >= 1 or not all(map(is_similarity, self.maps)):
            return None
        ratios = np.array([w.contractivity for w in self.maps])
        beyond = 1 - math.log(len(ratios)) / math.log(ratios.max())
        return float(brentq(lambda s: (ratios**s).sum() - 1, 0, beyond, xtol=1e-15))

    def apply(self, points: ArrayLike) -> Points:
        """Return W(points): the first map's image, then the second's, and so on."""
        points = as_points(points)
        union = allocate_points(len(self.maps) * len(points))
        for w, image in zip(self.maps, np.split(union, len(self.maps)), strict=True):
            image[:] = w(points)
        return union

    def chaos_game(self, count: int, rng: RandomSeed = None) -> Points:
        """Return `count` successive points of an orbit on the attractor.

        `rng` is a NumPy generator or a seed for one. The same seed gives the same points.
        """
        if not isinstance(count, Integral) or isinstance(count, bool) or count < 0:
            raise FicError(f"count must be a whole number of at least 0, not {count!r}")
        points = allocate_points(count)
        Orbit(self.maps, self.probabilities, rng).fill(points)
        if self.contractivity >= 1:
            warnings.warn(
                f"a map does not contract (contractivity {self.contractivity:.4g}),"
                " but the system does on average",
                FicWarning,
                stacklevel=2,
            )
        return points

    def collage_bound(self, points: ArrayLike) -> float:
        """Return h(L, W(L)) ÷ (1 − c): the shape L is no further than this from the attractor."""
        require_contraction(self)
        return hausdorff(points, self.apply(points)) / (1 - self.contractivity)

    def render(self, size: int = 800, *, colour: bool = False, rng: RandomSeed = 0) -> Image.Image:
        """Draw the attractor by the chaos game, as `fic ifs render` does.

        `size` is the longer side in pixels. `colour` gives each map's copy its own colour.
        """
        from fic.ifs.density import chaos_frames  # which is built on this class

        if not isinstance(size, Integral) or isinstance(size, bool) or not 0 < size <= LARGEST_SIZE:
            raise FicError(f"size must be a whole number from 1 to {LARGEST_SIZE}, not {size!r}")
        if not isinstance(colour, bool | np.bool_):
            raise FicError(f"colour must be True or False, not {colour!r}")
        (picture,) = chaos_frames(self, int(size), [RENDERED_POINTS], rng=rng, by_map=colour)
        return Image.fromarray(picture.pixels)

    def _repr_png_(self) -> bytes | None:
        """Show the attractor in a notebook. A system that has none is shown as text."""
        try:
            self.render().save(png := io.BytesIO(), "PNG")
        except FicError:
            return None
        return png.getvalue()

    def save(self, path: PathLike, name: str | None = None) -> None:
        """Write a Fractint file, in place of any that is there. `name` defaults to its stem."""
        from fic.ifs.fractint import save  # which is built on this class

        save(self, path, name)


def require_contraction(system: IFS) -> None:
    """Refuse a system of which the collage theorem says nothing."""
    if system.contractivity >= 1:
        raise FicError(
            f"the collage theorem needs a contractivity below 1, not {system.contractivity:.4g}"
        )


def _areas(maps: tuple[AffineMap, ...]) -> NDArray[np.float64]:
    areas = np.array([abs(w.a * w.d - w.b * w.c) for w in maps])
    return np.maximum(areas, WEIGHT_FLOOR * areas.mean()) if areas.any() else np.ones(len(maps))


def _weights(probabilities: ArrayLike, count: int) -> NDArray[np.float64]:
    try:
        weights = np.asarray(probabilities, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise FicError("probabilities must be a list of numbers") from None
    if weights.shape != (count,):
        raise FicError(f"give a list of {count} probabilities, one for each map")
    with np.errstate(over="ignore"):
        if not ((weights >= 0).all() and 0 < weights.sum() < np.inf):
            raise FicError("probabilities must be finite, not negative and not all zero")
    return weights
