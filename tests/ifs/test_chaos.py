import numpy as np
import pytest

from fic import FicError
from fic.errors import FicWarning
from fic.ifs import IFS, AffineMap, preset
from fic.ifs.chaos import Orbit, steps_to_converge


def play(system, count):
    points, choices = np.empty((count, 2)), np.empty(count, np.uint32)
    Orbit(system.maps, system.probabilities, 1).fill(points, choices)
    return points, choices


def test_each_point_is_the_chosen_map_of_the_one_before():
    fern = preset("fern")
    points, choices = play(fern, 1000)
    images = np.stack([w(points[:-1]) for w in fern.maps])
    assert points[1:] == pytest.approx(images[choices[1:], np.arange(999)])


def test_maps_are_picked_independently_and_as_often_as_asked():
    wanted = np.array([0, 0.0001, 0.6, 0, 0.3999, 0])
    _, choices = play(IFS([preset("fern").maps[1]] * 6, wanted), 1_000_000)
    pairs = np.bincount(choices[::2] * 6 + choices[1::2], minlength=36)
    expected = np.outer(wanted, wanted).ravel() * pairs.sum()
    assert (np.abs(pairs - expected) <= 5 * np.sqrt(expected)).all()


def test_a_seed_repeats_the_game():
    game = preset("fern").chaos_game
    assert np.array_equal(game(100, rng=7), game(100, rng=np.random.default_rng(7)))
    assert not np.array_equal(game(100, rng=7), game(100, rng=8))
    assert not np.array_equal(game(100), game(100))


def test_a_game_in_stretches_is_the_same_game():
    fern = preset("fern")
    orbit, points = Orbit(fern.maps, fern.probabilities, 3), np.empty((100, 2))
    orbit.fill(points[:37])
    orbit.fill(points[37:])
    assert np.array_equal(points, fern.chaos_game(100, rng=3))


@pytest.mark.parametrize(
    ("c", "distance", "precision"), [(0.5, 1, 1e-3), (0.85, 11, 1e-12), (0, 5, 1)]
)
def test_burn_in_is_the_least_that_reaches_the_precision(c, distance, precision):
    n = steps_to_converge(c, distance, precision)
    assert c**n * distance <= precision < c ** (n - 1) * distance


@pytest.mark.parametrize("c", [0, 0.5, 0.999])
@pytest.mark.parametrize("fixed", [0, 1e-20, 1, 1e6])
def test_the_first_point_is_already_on_the_attractor(c, fixed):
    system = IFS([AffineMap(c, 0, 0, c, fixed * (1 - c), 0)])
    assert system.chaos_game(1)[0] == pytest.approx([fixed, 0], rel=1e-11, abs=0)


def test_a_system_that_contracts_on_average_plays_with_a_warning():
    system = IFS([AffineMap(1.2, 0, 0, 1.2, 0, 0), AffineMap(0.2, 0, 0, 0.2, 1, 1)], [1, 1])
    with pytest.warns(FicWarning, match=r"contractivity 1\.2"):
        points = system.chaos_game(100_000, rng=0)
    assert points.mean() == pytest.approx(0.5 / (1 - 0.7), rel=0.02)


@pytest.mark.parametrize(
    "w", [(2, 0, 0, 0.1, 1, 1), (2, 0, 0, 2, 0, 0), (1, 0, 0, 1, 1, 0), (0, -1, 1, 0, 1, 0)]
)
def test_an_orbit_with_no_attractor_is_an_error(w):
    with pytest.raises(FicError, match="escapes"):
        IFS([AffineMap(*w)]).chaos_game(10, rng=0)


def test_a_system_too_slow_to_burn_in_is_an_error():
    with pytest.raises(FicError, match="contract too little"):
        IFS([AffineMap(1 - 1e-9, 0, 0, 0.5, 1, 0)]).chaos_game(10, rng=0)


def test_no_points_is_an_empty_set():
    assert preset("fern").chaos_game(0).shape == (0, 2)


@pytest.mark.parametrize(
    ("count", "rng", "cause"),
    [(-1, 0, "count"), (1.5, 0, "count"), (10**12, 0, "limit"), (1, -1, "rng"), (1, "a", "rng")],
)
def test_bad_arguments_are_refused(count, rng, cause):
    with pytest.raises(FicError, match=cause):
        preset("fern").chaos_game(count, rng)
