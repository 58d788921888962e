"""The page's deep zoom is that of `fic.decode(region=...)`."""

import base64

import numpy as np
import pytest
from skimage import data as samples

import fic
from tests.format.made_up import made_up_file
from tests.web.node import probe

SIDE = 64  # of a result
PHOTO = samples.astronaut()[320:387, 130:213]
MAKERS = {
    "classic": lambda: fic.encode(PHOTO[..., 1], mode="classic"),
    "adaptive": lambda: fic.encode(PHOTO, mode="adaptive", quality=60),
    "hybrid": lambda: fic.encode(PHOTO, quality=60),
    # With every isometry, and domains that hang over the edges.
    "made up": lambda: made_up_file(
        np.random.default_rng(1), "adaptive", (83, 67), tame=True, colour=True, half_chroma=True
    ),
}
#: A corner, and how often the scale is doubled.
VIEWS = [(8, 10, 1), (30, 21, 4), (5.25, 44.5, 6), (41.3125, 29.6875, 10), (50.3, 35.7, 16)]


@pytest.mark.parametrize("smooth", [False, True], ids=["attractor", "smoothed"])
@pytest.mark.parametrize("kind", MAKERS)
def test_a_region_is_drawn_as_fic_draws_it(kind, smooth):
    data = MAKERS[kind]()
    cases = [
        {"data": data, "region": (x, y, *[SIDE / 2**depth] * 2), "depth": depth, "smooth": smooth}
        for x, y, depth in VIEWS
    ]
    for case, result in zip(cases, probe("region", cases), strict=True):
        expected = fic.decode(data, region=case["region"], scale=2 ** case["depth"], smooth=smooth)
        pixels = np.frombuffer(base64.b64decode(result), np.uint8).reshape(expected.shape)
        errors = np.abs(pixels - expected.astype(int))
        is_rounding = errors.max() <= 1  # which moves every pixel of a flat view alike
        assert is_rounding or (smooth and errors.max() <= 2 and errors.mean() < 0.6), case["region"]
