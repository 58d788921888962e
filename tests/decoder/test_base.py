import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fic.decoder.base import draw_base, draw_detail
from fic.decoder.planes import Rounds, draw_planes, plane_under
from fic.kernels.simd import LANES
from fic.kernels.workers import Workers
from fic.model.code import COPY, FULL_CONTRAST, INTRA, Layout, PlaneCode, Settings, Smoothing
from tests.decoder import plain
from tests.reference import area, noise_plane, one_block, random_partition

SIZES = [(1, 1), (2, 67), (131, 70)]


def assert_drawn_alike(plane, expected, samples=1):
    """Allow for samples that were rounded the other way, but not for a bias."""
    error = plane[:, :-LANES] - expected
    assert abs(error).max() <= samples and abs(error.mean()) < 0.1


def test_detail_is_each_transforms_inverse_or_a_palettes_samples(made_up):
    codes = made_up("hybrid", (131, 70))[1]
    assert set(np.concatenate([code.blocks["transform"] for code in codes])) == set(range(5))
    for code in codes:
        levels = code.levels.copy()
        assert_drawn_alike(draw_detail(code, Workers(1)), plain.detail(code))
        assert_array_equal(code.levels, levels)


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("mode", ["adaptive", "hybrid"])
def test_the_base_holds_all_but_the_shrunk_domains(made_up, mode, version, size):
    code = made_up(mode, size, version=version, half_chroma=False)[1][2]
    earlier = [noise_plane(code.layout, seed) for seed in (0, 1)]
    base = draw_base(code, draw_detail(code, Workers(1)), earlier, Workers(1))
    assert_drawn_alike(base, plain.base(code, earlier), samples=2)


def drawn_after_noise(layout, blocks, last):
    """Draw one block of a partition, as `last`, on a plane of noise that has no other map."""
    code = PlaneCode(layout, Settings(0), np.array([last]), None, Smoothing())
    canvas = noise_plane(layout)
    drawn = np.zeros((layout.height, layout.width), bool)
    for block in blocks:
        drawn[area(block)] = True
    expected = plain.prediction(canvas[:, :-LANES].astype(float), drawn, layout, last, [])
    return draw_base(code, canvas, [], Workers(1))[area(last)], expected.clip(0, 4080)


@pytest.mark.parametrize("direction", range(65))
def test_an_intra_block_is_continued_in_every_direction_and_shape(direction):
    layout = Layout.of("hybrid", 150, 100)
    blocks = random_partition(layout, np.random.default_rng(direction), splitting=0.7)
    for index in range(0, len(blocks), 1 + len(blocks) // 12):
        last = blocks[index].copy()
        last["domain"], last["contrast"], last["direction"] = INTRA, FULL_CONTRAST, direction
        assert_allclose(*drawn_after_noise(layout, blocks[:index], last), atol=0.51)


@pytest.mark.parametrize(("dx", "dy"), [(-9, -3), (-2, 0), (32767, -32767), (-32767, 32767)])
def test_a_copy_reads_the_canvas_before_it_writes_and_never_leaves_it(dx, dy):
    place = {"x": 64, "y": 32, "width": 32, "height": 16}
    last = one_block(**place, domain=COPY, contrast=FULL_CONTRAST, dx=dx, dy=dy)
    assert_array_equal(*drawn_after_noise(Layout.of("hybrid", 150, 100), [], last))


@pytest.mark.parametrize("halved", [False, True])
@pytest.mark.parametrize("size", [*SIZES, (128, 259)])
def test_an_earlier_plane_is_halved_and_mirrored(size, halved):
    own = Layout.of("hybrid", *size)
    layout = Layout.of("hybrid", *(-(-side // (1 + halved)) for side in size))
    expected = plain.under(noise_plane(own), own, layout, halved)
    assert_array_equal(plane_under(layout, own, noise_plane(own), halved)[:, :-LANES], expected)


@pytest.mark.parametrize("half_chroma", [False, True])
@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("mode", ["classic", "adaptive", "hybrid"])
def test_planes_are_drawn_as_the_format_says(made_up, mode, size, half_chroma):
    codes = made_up(mode, size, half_chroma=half_chroma)[1]
    expected = plain.attractors(codes, half_chroma, rounds=5)
    for drawn in draw_planes(codes, half_chroma, Rounds(), Workers(1)):
        assert drawn.converged
        assert abs(drawn.plane[:, :-LANES] - expected.pop(0)).max() <= 3
