import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.fft import idctn

from fic.decoder.attractor import PIXEL_LIMIT, Iteration
from fic.decoder.base import draw_base
from fic.decoder.convergence import TOLERANCE, has_moved, new_changes, watch
from fic.decoder.domains import new_shrunk, shrink
from fic.kernels.workers import Workers
from fic.model.code import Layout, PlaneCode, Smoothing, Steps
from tests.reference import apply_maps, area, noise, random_maps, random_partition, shrunk_plane

LAYOUT = Layout.of("adaptive", 101, 75)


@pytest.mark.parametrize("zoom", [1, 3])
@pytest.mark.parametrize("size", [(1, 1), (2, 5), (7, 3), (131, 64), (30, 259)])
def test_shrinking_averages_and_mirrors(size, zoom):
    layout = Layout.of("classic", *size)
    plane, shrunk = noise(np.multiply(layout.padded_shape, zoom)), new_shrunk(layout, zoom)
    shrink(plane, shrunk, Workers(1), zoom)
    assert_allclose(shrunk, shrunk_plane(plane, layout, zoom), atol=1e-4)


@pytest.mark.parametrize("zoom", [1, 3])
@pytest.mark.parametrize("reach", [12, 300], ids=["near", "beyond the margin"])
def test_a_round_applies_every_map(zoom, reach):
    blocks = random_maps(LAYOUT, np.random.default_rng(3), reach=reach)
    assert set(blocks["isometry"][blocks["width"] != blocks["height"]]) == set(range(8))
    base, seed = noise((2, 128 * zoom, 128 * zoom))
    iteration = Iteration(blocks, base, shrunk_plane(seed, LAYOUT, zoom), Workers(1), zoom)
    iteration.step()
    expected = apply_maps(blocks, base, shrunk_plane(seed, LAYOUT, zoom), zoom)
    assert_allclose(iteration.plane, expected, atol=2e-3)
    assert_allclose(iteration.shrunk, shrunk_plane(expected, LAYOUT, zoom), atol=2e-3)


def test_skipping_still_maps_reaches_the_plain_iterations_attractor():
    blocks = random_maps(LAYOUT, np.random.default_rng(3), contrast=3)
    expected = base = noise(LAYOUT.padded_shape)
    iteration = Iteration(blocks, base, new_shrunk(LAYOUT), Workers(1)).run()
    for _ in range(20):
        expected = apply_maps(blocks, base, shrunk_plane(expected, LAYOUT))
    assert iteration.converged
    assert_allclose(iteration.plane, expected, atol=0.1)


def test_a_diverging_code_stays_bounded():
    blocks = random_maps(LAYOUT, np.random.default_rng(3))
    blocks["contrast"] = -8
    iteration = Iteration(blocks, noise((128, 128)), new_shrunk(LAYOUT), Workers(1)).run()
    assert np.abs(iteration.plane).max() == PIXEL_LIMIT


def test_slow_drift_adds_up_to_motion_in_its_own_cell():
    shrunk = new_shrunk(LAYOUT)
    changes = new_changes(shrunk)
    shrunk[20, 40] -= 0.6 * TOLERANCE
    assert not watch(shrunk, changes)
    shrunk[20, 40] -= 0.6 * TOLERANCE
    assert watch(shrunk, changes)
    assert np.argwhere(changes.moved).tolist() == [[2, 2]]
    assert has_moved(changes, 0, 0, 33, 17) and has_moved(changes, 47, 23, 2, 2)
    assert not has_moved(changes, 0, 0, 32, 64) and not has_moved(changes, 0, 0, 64, 16)
    assert not watch(shrunk, changes)


def test_the_base_is_brightness_plus_the_inverse_dct():
    layout, random = Layout.of("hybrid", 101, 75), np.random.default_rng(3)
    blocks = random_partition(layout, random)
    blocks["brightness"] = random.integers(0, 4081, len(blocks))
    blocks["extent"] = random.integers(0, 2, len(blocks))
    levels = random.integers(-9, 10, layout.padded_shape, np.int16)
    expected = np.zeros(layout.padded_shape)
    for block in blocks:
        detail = idctn(levels[area(block)] * 3.0, norm="ortho")
        expected[area(block)] = block["brightness"] / 16 + block["extent"] * detail
    code = PlaneCode(layout, Steps(0, 0x38), blocks, levels, Smoothing())  # a step of 3
    assert_allclose(draw_base(code, Workers(1)), expected, atol=1e-3)


def test_threads_change_nothing():
    layout = Layout.of("hybrid", 1100, 1000)  # large enough for light work to be shared
    blocks = random_maps(Layout.of("classic", 1100, 120), np.random.default_rng(0))
    planes = []
    for threads in (1, 3):
        with Workers(threads) as workers:
            iteration = Iteration(blocks, noise(layout.padded_shape), new_shrunk(layout), workers)
            planes.append(iteration.run(3).plane)
    assert_array_equal(*planes)
