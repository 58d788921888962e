import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fic.bitstream.container import VERSION, Header
from fic.bitstream.contexts import priors
from fic.bitstream.maps import map_bits
from fic.bitstream.neighbours import neighbours_of
from fic.bitstream.stream import partition_of
from fic.encoder.search.collage import (
    collage_error,
    feed_back,
    fit_contrast,
    load_domain,
    load_range,
    load_under,
)
from fic.encoder.search.maps import CAUTION, EDGE_CAUTION, best_shrunk_map, load_settled_domain
from fic.encoder.search.near import search_near
from fic.encoder.search.workspace import NEVER, MapSearch, new_workspace
from fic.kernels.jit import kernel
from fic.model.code import BLOCK, QUARTER, TRANSPOSE, Layout, PlaneCode, Settings, Smoothing
from fic.model.tree import node_of
from tests.reference import (
    area,
    centred,
    collage_errors,
    domain,
    noise,
    noise_plane,
    one_block,
    shrunk_plane,
)

LAYOUT = Layout.of("adaptive", 192, 192)
SHAPES = [(4, 2), (8, 8), (4, 16), (64, 32)]


@kernel
def fit(work, source, shrunk, block):
    own, moments = load_range(work, source, block), load_domain(work, shrunk, block)
    block.contrast = fit_contrast(moments, 0.0)
    return collage_error(own, moments, block)


@kernel
def redraw(work, shrunk, block, brightness):
    moments = load_domain(work, shrunk, block)
    for _ in range(15):
        moments = feed_back(work, shrunk, block, brightness, moments)


@kernel
def search(work, source, shrunk, lambda_, radius, block):
    load_range(work, source, block)
    count = 0
    for turn in range(0, 2 * TRANSPOSE, TRANSPOSE):
        count = search_near(
            work, shrunk, MapSearch(lambda_, 0.0, radius, True), 0.0, block, turn, count
        )
    return count


@kernel
def choose(work, source, shrunk, partition, lambda_, block):
    neighbours = neighbours_of(partition, node_of(block))
    cost = best_shrunk_map(work, source, shrunk, partition, neighbours, lambda_, 4, block)
    load_settled_domain(work, shrunk, block, 0.0)
    return cost, map_bits(work.meter, partition, neighbours, block)


@kernel
def moments_under(work, source, other, block):
    load_range(work, source, block)
    return load_under(work, other, block)


@pytest.fixture
def partition():
    code = PlaneCode(LAYOUT, Settings(0x60), np.zeros(1, BLOCK), np.zeros((0, 0)), Smoothing())
    return partition_of(Header(VERSION, "adaptive", 192, 192, False, False, False, False), code, [])


@pytest.fixture
def work():
    return new_workspace(priors())


@pytest.fixture
def source():
    return noise((192, 208))


@pytest.fixture
def shrunk():
    return shrunk_plane(noise((192, 192), seed=1), LAYOUT)


def block_of(shape, isometry=0, dx=0, dy=0):
    return one_block(x=64, y=64, width=shape[0], height=shape[1], isometry=isometry, dx=dx, dy=dy)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_fitted_contrast_is_the_best_of_all(work, source, shrunk, shape):
    for isometry, contrast in enumerate([-4, -1.3, -0.4, 0, 0.3, 0.9, 1.7, 4]):
        block = block_of(shape, isometry, 3, -5)
        pixels = source[area(block)] / 9 + contrast * domain(shrunk, block)
        source[area(block)] = pixels
        least = collage_errors(pixels, domain(shrunk, block))
        assert fit(work, source, shrunk, block) == pytest.approx(least, rel=1e-3)


@pytest.mark.parametrize(("shape", "radius"), [*((shape, 3) for shape in SHAPES), ((8, 4), 16)])
def test_the_near_search_finds_the_optimum_of_a_naive_search(work, source, shrunk, shape, radius):
    across = max(radius, 8)
    maps = itertools.product(range(8), range(-across, across), range(-radius, radius + 1))
    domains = np.array([domain(shrunk, block_of(shape, *each)) for each in maps])
    random, block = np.random.default_rng(0), block_of(shape)
    for planted in domains.reshape(8, -1, *shape[::-1]):  # each isometry gets to win
        pixels = noise(shape[::-1]) / 4 + random.choice([-1, 1]) * random.choice(planted)
        source[area(block)] = pixels
        count = search(work, source, shrunk, 1e-6, radius, block)
        found = work.candidates[:count][["isometry", "dx", "dy"]].tolist()
        errors = [collage_errors(pixels, domain(shrunk, block_of(shape, *each))) for each in found]
        naive = collage_errors(pixels, domains).reshape(8, -1)
        best = naive[0].min(), naive[1:4].min(), naive[4:].min()
        useful = [error for error in best if error < 0.99999 * pixels.var() * pixels.size]
        assert useful and errors == pytest.approx(useful, rel=1e-3)


def test_the_near_search_proposes_nothing_that_is_not_worth_its_bits(work, source, shrunk):
    assert search(work, source, shrunk, 1e6, 3, block_of((8, 8))) == 0


def test_a_planted_map_is_chosen_and_costed(work, source, shrunk, partition):
    planted, block = block_of((4, 4), 1, 7, -3), block_of((4, 4))
    source[area(block)] = 99 - 0.75 * domain(shrunk, planted)
    cost, bits = choose(work, source, shrunk, partition, 1.0, block)
    planted["contrast"] = -3 * QUARTER
    assert block.tolist() == planted.tolist()
    assert cost == pytest.approx(bits + CAUTION * 0.75**2, abs=0.05)
    assert_allclose(work.scratch["domain"][:4, :4], domain(shrunk, planted), atol=1e-3)


def test_a_domain_beyond_the_edge_is_charged_a_share_of_the_energy(work, source, shrunk, partition):
    planted, block = (one_block(x=0, y=64, width=4, height=4, dx=dx) for dx in (-6, 0))
    shrunk[:] = noise(shrunk.shape, seed=2)  # no mirror image, which would match as well
    source[area(block)] = 99 + 0.5 * domain(shrunk, planted)
    cost, _ = choose(work, source, shrunk, partition, 1e-3, block)
    energy = (centred(source[area(block)]) ** 2).sum()
    assert (block["dx"], block["contrast"]) == (-6, 2 * QUARTER)
    assert cost == pytest.approx(EDGE_CAUTION * energy * 0.5**2, rel=1e-3)


def test_a_flat_block_gets_no_map(work, source, shrunk, partition):
    block = block_of((8, 8))
    source[area(block)] = 99
    assert choose(work, source, shrunk, partition, 1.0, block)[0] == NEVER
    assert block["contrast"] == 0


@pytest.mark.parametrize("shape", SHAPES)
def test_the_moments_of_a_domain_in_another_plane(work, shape):
    source, other, block = noise_plane(LAYOUT, 1), noise_plane(LAYOUT, 2), block_of(shape)
    own, under = centred(source[area(block)]), centred(other[area(block)])
    expected = other[area(block)].mean(), (under**2).sum(), (own * under).sum()
    assert moments_under(work, source, other, block) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("isometry", range(8))
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("offset", [(0, 0), (3, -1), (-1, 2), (0, 30)])
def test_feeding_back_settles_where_the_decoder_would(work, source, shape, isometry, offset):
    check_feedback(work, source, block_of(shape, isometry, *offset))


@pytest.mark.parametrize("isometry", [0, 3, 5])
@pytest.mark.parametrize("corner", [(0, 0), (184, 64), (64, 176), (184, 176)])
def test_feeding_back_takes_in_the_mirror_images(work, source, isometry, corner):
    block = one_block(x=corner[0], y=corner[1], width=8, height=16, isometry=isometry, dx=1)
    check_feedback(work, source, block)


def check_feedback(work, source, block):
    block["contrast"] = 2 * QUARTER
    shrunk = shrunk_plane(source, LAYOUT)
    redraw(work, shrunk, block, 90.0)
    for _ in range(15):
        source[area(block)] = 90 + domain(shrunk_plane(source, LAYOUT), block) / 2
    expected = domain(shrunk_plane(source, LAYOUT), block)
    assert_allclose(
        work.scratch["domain"][: block["height"], : block["width"]], expected, atol=0.01
    )
