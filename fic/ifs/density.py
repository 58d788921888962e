"""Pictures of the chaos game, shaded by how often it visits each pixel."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from fic.ifs.chaos import Choices, Orbit, RandomSeed
from fic.ifs.ink import FULL, MAP_COLOURS, paint
from fic.ifs.point_sets import Points
from fic.ifs.system import IFS
from fic.ifs.view import View, attractor_box, to_pixel
from fic.kernels.jit import kernel
from fic.picture import Picture

STRETCH = 1 << 16  # points held at once, so that memory does not grow with their count
FAINTEST = 0.3  # the ink of a pixel with next to no visits
SOLID_QUANTILE = 0.9  # of the visited pixels: those that are busier get solid ink


def chaos_frames(
    system: IFS,
    size: int,
    counts: Sequence[int],
    *,
    rng: RandomSeed = 0,
    by_map: bool = False,
    progress: Callable[[float], None] = lambda fraction: None,
) -> Iterator[Picture]:
    """Play one game, and yield its picture as it reaches each of the rising `counts` of points."""
    view = View.of(attractor_box(system), size)
    orbit = Orbit(system.maps, system.probabilities, rng)
    points, choices = np.empty((STRETCH, 2)), np.empty(STRETCH, np.uint32)
    visits = np.zeros((view.height, view.width), np.int64)
    last_map = np.zeros(visits.shape, np.uint32)
    played = 0
    for count in counts:
        while played < count:
            stretch = points[: min(STRETCH, count - played)]
            orbit.fill(stretch, choices)
            _tally(view, stretch, choices, visits, last_map)
            played += len(stretch)
            progress(played / counts[-1])
        ink = _shade(visits)
        yield paint(ink, MAP_COLOURS[last_map % len(MAP_COLOURS)]) if by_map else paint(ink)


def _shade(visits: NDArray[np.int64]) -> NDArray[np.uint8]:
    """Ink follows the logarithm of the visits, which span many orders of magnitude."""
    ink = np.zeros(visits.shape, np.uint8)
    visited = visits > 0
    if visited.any():
        density = np.log1p(visits[visited], dtype=np.float32)
        share = np.minimum(density / np.quantile(density, SOLID_QUANTILE), 1)
        ink[visited] = np.rint(FULL * (FAINTEST + (1 - FAINTEST) * share**2))
    return ink


@kernel("ifs chaos")
def _tally(
    view: View,
    points: Points,
    choices: Choices,
    visits: NDArray[np.int64],
    last_map: NDArray[np.uint32],
) -> None:
    """Count the `points` (n, 2) in each pixel of `visits` (H, W), and note the last one's map."""
    for i in range(len(points)):
        column, row = to_pixel(view, points[i, 0], points[i, 1])
        if 0 <= column < view.width and 0 <= row < view.height:
            visits[int(row), int(column)] += 1
            last_map[int(row), int(column)] = choices[i]
