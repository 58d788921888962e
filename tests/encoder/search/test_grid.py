import itertools

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from skimage import data

from fic.encoder.search.grid import MANY_PIXELS, SMALL_WINDOW, WINDOW, regions_of, search_grid
from fic.kernels.workers import Workers
from fic.model.code import MARGIN, Layout
from fic.model.colour import source_plane
from tests.reference import area, centred, collage_errors, domain, noise, shrunk_plane, turned

CAMERA = data.camera()
ROWS, COLUMNS = np.mgrid[:48, :64]
PLANES = {
    "photograph": CAMERA[100:196, 180:340],
    "odd sides": CAMERA[150:203, 200:341],
    "noise": noise((48, 70)),  # its domains are so faint that contrasts reach their limit
    "half flat": np.pad(CAMERA[150:182, 250:282], ((0, 0), (40, 0)), constant_values=255),
    "ramps": (ROWS + COLUMNS**2 / 20 + noise((48, 64)) / 128),  # near ties, closer than bytes tell
    "bars": 255 * ((ROWS // 12 + COLUMNS // 4) % 3 == 0),  # the largest bytes
    "smaller than a domain": noise((5, 11)),
    "one pixel": noise((1, 1)),
    "as wide as the window": noise((16, 8 * WINDOW + 8)),
    "wider than the window": np.hstack([CAMERA[200:217], CAMERA[400:417], CAMERA[300:317, :99]]),
    "taller than the window": np.vstack([CAMERA[:, 200:217], CAMERA[:, 300:317]]),
}


def search(plane, threads=1, least_saving=0.0):
    layout = Layout.of("classic", *plane.shape[::-1])
    source = source_plane(plane.astype(np.uint8), 0, layout)
    shrunk = shrunk_plane(source, layout)
    with Workers(threads) as workers:
        return source, shrunk, search_grid(source, shrunk, layout, workers, least_saving)


def errors_left(source, shrunk, blocks):
    """Return the blocks' squared errors without their maps, and with them."""
    ranges = np.array([centred(source[area(block)]) for block in blocks])
    drawn = np.array([block["contrast"] / 128 * domain(shrunk, block) for block in blocks])
    return (ranges**2).sum((1, 2)), ((ranges - drawn) ** 2).sum((1, 2))


@pytest.mark.parametrize("name", PLANES)
def test_the_search_finds_the_optimum_of_a_naive_search(name):
    height, width = PLANES[name].shape
    source, shrunk, blocks = search(PLANES[name])
    corners = [(x, y) for y in range(0, height, 8) for x in range(0, width, 8)]
    assert blocks[["x", "y"]].tolist() == corners

    grid = sliding_window_view(shrunk[MARGIN:, MARGIN:], (8, 8))[::4, ::4]
    least = {}
    for down, across in regions_of(Layout.of("classic", width, height)):
        in_view = centred(grid[np.ix_(down.domains, across.domains)])
        pool = np.array([turned(in_view, isometry) for isometry in range(8)])
        for y, x in itertools.product(down.ranges, across.ranges):
            pixels = source[8 * y : 8 * y + 8, 8 * x : 8 * x + 8]
            least[8 * x, 8 * y] = collage_errors(pixels, pool).min()
    energies, errors = errors_left(source, shrunk, blocks)
    slack = 1e-5 * energies + 1  # float32 may break a near tie wrongly
    assert (abs(errors - [least[corner] for corner in corners]) <= slack).all()


@pytest.mark.parametrize(
    "size", [(1, 1), (768, 512), (783, 783), (784, 783), (16, 5001), (3001, 999)]
)
def test_each_range_is_in_one_region_and_sees_all_domains_or_those_around_it(size):
    window = WINDOW if np.prod(size) <= MANY_PIXELS else SMALL_WINDOW
    regions = regions_of(Layout.of("classic", *size))
    domains = [max(side // 8 - 1, 1) for side in size[::-1]]
    cover = np.zeros([-(-side // 8) for side in size[::-1]], int)
    for region in regions:
        cover[np.ix_(*(span.ranges for span in region))] += 1
        for span, count in zip(region, domains, strict=True):
            assert len(span.domains) == min(window, count)
            assert 0 <= span.domains[0] <= max(span.ranges[0] - window // 4, 0)
            assert min(span.ranges[-1] + window // 4, count - 1) <= span.domains[-1] < count
    assert (cover == 1).all()


def test_a_least_saving_drops_the_maps_below_it_and_changes_no_other():
    energies, errors = errors_left(*search(PLANES["photograph"]))
    least = np.median(energies - errors)
    _, fewer = errors_left(*search(PLANES["photograph"], least_saving=least))
    assert fewer == pytest.approx(np.where(energies - errors > least, errors, energies))


@pytest.mark.parametrize("name", ["odd sides", "wider than the window"])
def test_threads_change_nothing(name):
    assert search(PLANES[name], threads=3)[2].tolist() == search(PLANES[name])[2].tolist()
