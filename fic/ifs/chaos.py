"""The chaos game: apply a map drawn at random, again and again."""

import math
from collections.abc import Sequence
from dataclasses import astuple
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.errors import FicError
from fic.ifs.maps import AffineMap
from fic.ifs.point_sets import Points
from fic.kernels.jit import inline, kernel
from fic.kernels.signatures import Array1D

Choices = Array1D[np.uint32]  # for each point, the index of the map that made it
RandomSeed = int | np.random.Generator | None

PRECISION = 1e-12  # ε: how near the attractor the first point is
LONGEST_BURN_IN = 1 << 20
DRAW_BITS = 53
GUIDE_BITS = 12
_NO_CHOICES = np.empty(0, np.uint32)


class Table(NamedTuple):
    """A system as the kernel reads it. A draw picks the first map whose limit is above it."""

    coefficients: NDArray[np.float64]  # (maps, 6): a b c d e f
    limits: Array1D[np.uint64]  # (maps,): cumulative probability × 2^DRAW_BITS
    guide: Choices  # (2^GUIDE_BITS,): the first map that a draw with these top bits can pick


def random_generator(rng: RandomSeed) -> np.random.Generator:
    """Check a caller's generator, or make one from a seed."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise FicError(
            f"rng must be a whole number from 0, or a NumPy generator, not {rng!r}"
        ) from None


def steps_to_converge(contractivity: float, distance: float, precision: float) -> int:
    """Return the least n with cⁿ·M ≤ ε, for a contractivity c < 1, distance M and precision ε."""
    if distance <= precision:
        return 0
    if contractivity == 0:
        return 1
    return math.ceil(math.log(precision / distance) / math.log(contractivity))


def burn_in(maps: Sequence[AffineMap]) -> int:
    """Return how many steps bring an orbit from the origin to the attractor."""
    contractivity = max(w.contractivity for w in maps)
    if contractivity >= 1:
        return LONGEST_BURN_IN
    # Every map takes the disc of this radius into itself, so the disc holds the attractor.
    radius = max(math.hypot(w.e, w.f) for w in maps) / (1 - contractivity)
    steps = steps_to_converge(contractivity, radius, PRECISION * min(radius, 1))
    return min(steps, LONGEST_BURN_IN)


class Orbit:
    """One endless game, burnt in, that hands out its points a stretch at a time."""

    def __init__(
        self, maps: Sequence[AffineMap], probabilities: Sequence[float], rng: RandomSeed
    ) -> None:
        self._counter = random_generator(rng).integers(1 << 64, size=1, dtype=np.uint64)
        self._table = _tabulate(maps, probabilities)
        self._position = np.zeros(2)
        scratch = np.empty((burn_in(maps), 2))
        if len(scratch) == LONGEST_BURN_IN:  # the contractivity does not vouch for this one
            self._check_average_contraction(scratch)
        self.fill(scratch)

    def fill(self, points: Points, choices: Choices = _NO_CHOICES) -> None:
        """Write the next points, and the maps that made them as far as `choices` has room."""
        _play(self._table, self._position, self._counter, points, choices)
        if not np.isfinite(self._position).all():
            raise FicError("the orbit escapes to infinity")

    def _check_average_contraction(self, scratch: Points) -> None:
        """Follow the gap between two orbits, which only the maps' linear parts change."""
        linear = self._table._replace(coefficients=self._table.coefficients * (1, 1, 1, 1, 0, 0))
        gap = np.array([math.cos(1), math.sin(1)])  # along no axis or diagonal
        _play(linear, gap, self._counter, scratch, _NO_CHOICES)
        # A gap that wanders at random can close by chance, so it has to stay closed.
        if not np.abs(scratch[len(scratch) // 2 :]).max() <= PRECISION:
            raise FicError(
                "the orbit escapes or never settles: on average, the maps contract too little"
            )


def _tabulate(maps: Sequence[AffineMap], probabilities: Sequence[float]) -> Table:
    cumulative = np.cumsum(probabilities)
    limits = (cumulative / cumulative[-1] * 2.0**DRAW_BITS).astype(np.uint64)
    lowest_draws = np.arange(1 << GUIDE_BITS, dtype=np.uint64) << (DRAW_BITS - GUIDE_BITS)
    guide = np.searchsorted(limits, lowest_draws, side="right").astype(np.uint32)
    return Table(np.array([astuple(w) for w in maps]), limits, guide)


@inline
def _mix(z: np.uint64) -> np.uint64:
    """Turn a counter into 64 random bits (SplitMix64, by Steele, Lea and Flood)."""
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@kernel("ifs chaos", "ifs copy", "ifs fit")
def _play(
    table: Table,
    position: Array1D[np.float64],
    counter: Array1D[np.uint64],
    points: Points,
    choices: Choices,
) -> None:
    """Take a step for each row of `points` (n, 2), moving `position` (2,) and `counter` (1,) on.

    The random numbers are made here because they cost nothing: the processor works them out
    while it waits for the last point.
    """
    x, y = position[0], position[1]
    state = counter[0]
    for i in range(len(points)):
        state += np.uint64(0x9E3779B97F4A7C15)
        draw = _mix(state) >> np.uint64(64 - DRAW_BITS)
        k = np.uint64(table.guide[draw >> np.uint64(DRAW_BITS - GUIDE_BITS)])
        while draw >= table.limits[k]:
            k += np.uint64(1)
        w = table.coefficients[k]
        x, y = w[0] * x + w[1] * y + w[4], w[2] * x + w[3] * y + w[5]
        points[i, 0], points[i, 1] = x, y
        if i < len(choices):
            choices[i] = k
    position[0], position[1] = x, y
    counter[0] = state
