"""The picture that the iteration starts from."""

import numpy as np

from fic.decoder.domains import new_shrunk, shrink
from fic.errors import FicError
from fic.kernels.workers import Workers
from fic.model.code import MID_GRAY, WHITE, Floats, Layout, Plane
from fic.model.colour import BLACK, as_plane, resample, samples_of
from fic.picture import Picture

FLAT_SEEDS = {"black": 0, "gray": MID_GRAY, "white": WHITE}


def seed_samples(seed: str | Picture, index: int, size: tuple[int, int]) -> Floats:
    """Return plane number `index` of a named seed or a picture, at a size of (width, height)."""
    if isinstance(seed, Picture):
        return resample(samples_of(seed.pixels, index), size)
    if seed == "noise" and index == 0:
        return WHITE * np.random.default_rng(0).random(size[::-1], np.float32)
    if seed != "noise" and seed not in FLAT_SEEDS:
        raise FicError(f"unknown seed {seed!r}")
    return np.broadcast_to(np.float32(BLACK[index] if index else FLAT_SEEDS[seed]), size[::-1])


def seed_plane(seed: str | Picture, index: int, layout: Layout, zoom: int = 1) -> Plane:
    """Return a seed as plane number `index`, with both sides rounded up to even numbers."""
    width, height = ((side + side % 2) * zoom for side in (layout.width, layout.height))
    return as_plane(seed_samples(seed, index, (width, height)))


def shrunk_seed(
    seed: str | Picture, index: int, layout: Layout, workers: Workers, zoom: int = 1
) -> Floats:
    """Return the shrunk plane that the first round reads.

    A map subtracts its domain's mean, so zeros will do for any flat seed.
    """
    shrunk = new_shrunk(layout, zoom)
    if isinstance(seed, Picture) or seed not in FLAT_SEEDS:
        shrink(seed_plane(seed, index, layout, zoom), shrunk, workers, zoom)
    return shrunk
