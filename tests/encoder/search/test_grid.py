import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from skimage import data

from fic.encoder.padding import pad
from fic.encoder.search.grid import WINDOW, search_grid
from fic.kernels.workers import Workers
from fic.model.code import MARGIN, Layout
from tests.reference import area, centred, collage_errors, domain, noise, shrunk_plane, turned

CAMERA = data.camera().astype(np.float32)
PLANES = {
    "photograph": CAMERA[100:196, 180:340],
    "odd sides": CAMERA[150:203, 200:341],
    "noise": noise((48, 70)),  # its domains are so faint that contrasts reach their limit
    "half flat": np.pad(CAMERA[150:182, 250:282], ((0, 0), (40, 0)), constant_values=255),
    "smaller than a domain": noise((5, 11)),
    "one pixel": noise((1, 1)),
    "as wide as the window": noise((16, 8 * WINDOW + 8)),
    "wider than the window": np.hstack([CAMERA[200:217], CAMERA[400:417], CAMERA[300:317, :99]]),
    "taller than the window": np.vstack([CAMERA[:, 200:217], CAMERA[:, 300:317]]),
}


def search(plane, threads=1):
    layout = Layout.of("classic", *plane.shape[::-1])
    source = pad(plane, layout)
    shrunk = shrunk_plane(source, layout)
    with Workers(threads) as workers:
        return source, shrunk, search_grid(source, shrunk, layout, workers)


def in_view(centre, count):
    first = np.clip(centre - WINDOW // 2, 0, max(count - WINDOW, 0))
    return slice(first, first + WINDOW)


@pytest.mark.parametrize("name", PLANES)
def test_the_search_finds_the_optimum_of_a_naive_search(name):
    height, width = PLANES[name].shape
    source, shrunk, blocks = search(PLANES[name])
    corners = [(x, y) for y in range(0, height, 8) for x in range(0, width, 8)]
    assert blocks[["x", "y"]].tolist() == corners

    down, across = max(height // 8 - 1, 1), max(width // 8 - 1, 1)
    grid = sliding_window_view(shrunk[MARGIN:, MARGIN:], (8, 8))[::4, ::4][:down, :across]
    pool = np.array([turned(centred(grid), isometry) for isometry in range(8)])
    for block, (x, y) in zip(blocks, corners, strict=True):
        # Sixteen blocks side by side share a window.
        candidates = pool[:, in_view(y // 8, down), in_view(x // 128 * 16 + 8, across)]
        pixels = source[area(block)]
        found = collage_errors(pixels, domain(shrunk, block))
        slack = 1e-5 * (centred(pixels) ** 2).sum() + 1e-3  # float32 may break a near tie wrongly
        assert found == pytest.approx(collage_errors(pixels, candidates).min(), abs=slack)


def test_threads_change_nothing():
    plane = PLANES["odd sides"]
    assert search(plane, threads=3)[2].tolist() == search(plane)[2].tolist()
