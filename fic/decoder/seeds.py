"""The picture that the iteration starts from."""

import numpy as np

from fic.errors import FicError
from fic.model.code import Floats
from fic.model.colour import BLACK, plane_of, resample
from fic.picture import Picture

FLAT_SEEDS = {"black": 0, "gray": 128, "white": 255}


def seed_plane(seed: str | Picture, index: int, size: tuple[int, int]) -> Floats:
    """Return plane number `index` of a named seed or a picture, at a size of (width, height)."""
    if isinstance(seed, Picture):
        return resample(plane_of(seed.pixels, index), size)
    if seed == "noise" and index == 0:
        return 255 * np.random.default_rng(0).random(size[::-1], np.float32)
    if seed != "noise" and seed not in FLAT_SEEDS:
        raise FicError(f"unknown seed {seed!r}")
    return np.broadcast_to(np.float32(BLACK[index] if index else FLAT_SEEDS[seed]), size[::-1])
