import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fic.decoder.attractor import SAMPLE_LIMIT, Iteration
from fic.decoder.convergence import TOLERANCE, commit, has_moved, new_changes
from fic.decoder.domains import new_shrunk, shrink
from fic.decoder.routes import ROUTE, find_routes
from fic.kernels.jit import kernel
from fic.kernels.simd import LANES
from fic.kernels.workers import Workers
from fic.model.code import FULL_CONTRAST, MARGIN, Layout, new_plane
from tests.reference import apply_maps, noise_plane, one_block, random_maps, shrunk_plane

LAYOUT = Layout.of("adaptive", 101, 75)


@kernel
def any_moved(changes, routes):
    return has_moved(changes, routes[0].cells)


def assert_shrunk_alike(shrunk, expected, atol):
    assert_allclose(shrunk[:, :-LANES], expected[:, :-LANES], atol=atol)


@pytest.mark.parametrize("zoom", [1, 3])
@pytest.mark.parametrize("size", [(1, 1), (2, 5), (7, 3), (131, 64), (30, 259)])
def test_shrinking_averages_and_mirrors(size, zoom):
    layout = Layout.of("classic", *size)
    plane, shrunk = noise_plane(layout, zoom=zoom), new_shrunk(layout, zoom)
    shrink(plane, shrunk, Workers(1), zoom)
    assert_shrunk_alike(shrunk, shrunk_plane(plane, layout, zoom), 0)


@pytest.mark.parametrize("zoom", [1, 3])
@pytest.mark.parametrize("reach", [12, 300], ids=["near", "beyond the margin"])
def test_a_round_applies_every_map(zoom, reach):
    blocks = random_maps(LAYOUT, np.random.default_rng(3), reach=reach)
    assert set(blocks["isometry"][blocks["width"] != blocks["height"]]) == set(range(8))
    base, seed = (noise_plane(LAYOUT, number, zoom) for number in (0, 1))
    iteration = Iteration(blocks, base, shrunk_plane(seed, LAYOUT, zoom), Workers(1), zoom)
    expected = apply_maps(blocks, base, shrunk_plane(seed, LAYOUT, zoom), zoom)
    assert_allclose(iteration.draw(), expected, atol=0.51)
    assert_shrunk_alike(iteration.run(2).shrunk, shrunk_plane(expected, LAYOUT, zoom), 0.01)


@pytest.mark.parametrize("zoom", [1, 3])
def test_a_later_round_reaches_every_cell_of_every_block(zoom):
    layout = Layout.of("adaptive", 200, 130)
    blocks = random_maps(layout, np.random.default_rng(1))
    assert blocks["width"].max() == 64 and blocks["width"].min() == 2
    expected = base = noise_plane(layout, zoom=zoom)
    iteration = Iteration(blocks, base, new_shrunk(layout, zoom), Workers(1), zoom).run(3)
    expected = apply_maps(blocks, base, shrunk_plane(expected, layout, zoom), zoom)
    assert_shrunk_alike(iteration.shrunk, shrunk_plane(expected, layout, zoom), TOLERANCE)


def test_a_restart_is_a_new_iteration_from_the_plane_so_far():
    old, base = random_maps(LAYOUT, np.random.default_rng(3)), noise_plane(LAYOUT)
    new = old.copy()
    new["contrast"][::2], new["dx"] = 0, -old["dx"]
    iteration = Iteration(old, base, new_shrunk(LAYOUT), Workers(1)).run()
    fresh = Iteration(new, base, iteration.shrunk.copy(), Workers(1)).run(3)
    assert_array_equal(iteration.restart(new).run(3).draw(), fresh.draw())


def test_a_seed_that_is_black_but_for_its_last_rows_still_counts():
    blocks, base = random_maps(LAYOUT, np.random.default_rng(3)), new_plane(LAYOUT)
    seed = noise_plane(LAYOUT)
    seed[:70] = 0
    iteration = Iteration(blocks, base, shrunk_plane(seed, LAYOUT), Workers(1)).run(2)
    expected = apply_maps(blocks, base, shrunk_plane(seed, LAYOUT))
    assert_shrunk_alike(iteration.shrunk, shrunk_plane(expected, LAYOUT), TOLERANCE)


@pytest.mark.parametrize("reach", [12, 300], ids=["near", "beyond the margin"])
def test_skipping_still_maps_reaches_the_plain_iterations_attractor(reach):
    blocks = random_maps(LAYOUT, np.random.default_rng(3), contrast=3, reach=reach)
    expected = base = noise_plane(LAYOUT)
    iteration = Iteration(blocks, base, new_shrunk(LAYOUT), Workers(1)).run()
    for _ in range(20):
        expected = apply_maps(blocks, base, shrunk_plane(expected, LAYOUT))
    assert_allclose(iteration.draw(), expected, atol=2)
    assert iteration.converged


def test_a_diverging_code_stays_bounded_and_has_not_converged():
    blocks = random_maps(LAYOUT, np.random.default_rng(3))
    blocks["contrast"] = -2 * FULL_CONTRAST
    iteration = Iteration(blocks, noise_plane(LAYOUT), new_shrunk(LAYOUT), Workers(1)).run()
    assert np.abs(iteration.draw()).max() == SAMPLE_LIMIT
    assert not iteration.converged


def test_a_code_that_only_the_limit_holds_still_has_not_converged():
    layout = Layout.of("classic", 8, 8)
    blocks = np.array([one_block(width=8, height=8, contrast=2 * FULL_CONTRAST)])
    iteration = Iteration(blocks, noise_plane(layout), new_shrunk(layout), Workers(1)).run()
    iteration.draw()
    assert iteration.settled and not iteration.converged


def test_slow_drift_adds_up_to_motion_in_its_own_cell():
    shrunk = new_shrunk(LAYOUT)
    changes = new_changes(shrunk, new_plane(LAYOUT), 1, Workers(1))

    def drift(distance):
        changes.pending[20, 40] -= distance
        changes.drawn[:] = True
        return commit(changes, shrunk, MARGIN)

    def moved(left, top, width, height):
        offsets = {"contrast": 1, "dx": left + width // 4, "dy": top + height // 4}
        routes, block = np.zeros(1, ROUTE), one_block(width=width, height=height, **offsets)
        find_routes(np.array([block]), np.zeros(1, np.int32), shrunk, changes, 1, routes)
        return any_moved(changes, routes)

    assert not drift(0.6 * TOLERANCE)
    assert drift(0.6 * TOLERANCE)
    assert moved(1, 1, 32, 16) and moved(47, 23, 4, 4) and moved(-33, -17, 4, 4)
    assert not moved(0, 0, 32, 64) and not moved(0, 0, 64, 16) and not moved(-32, -17, 4, 4)
    assert not moved(48, 16, 4, 4) and not moved(32, 24, 4, 4)
    assert not drift(0)


def test_threads_change_nothing():
    layout = Layout.of("classic", 1100, 1100)  # large enough for light work to be shared
    blocks = random_maps(layout, np.random.default_rng(0))
    planes = []
    for threads in (1, 3):
        with Workers(threads) as workers:
            iteration = Iteration(blocks, noise_plane(layout), new_shrunk(layout), workers)
            planes.append(iteration.run(3).draw())
    assert_array_equal(*planes)
