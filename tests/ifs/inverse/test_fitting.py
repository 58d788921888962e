import numpy as np
import pytest

from fic import FicError
from fic.ifs import IFS, AffineMap, fit, hausdorff, preset
from fic.ifs.inverse import fitting
from fic.kernels.workers import Workers

SHEARED = IFS(
    [
        AffineMap(0.6, 0.3, -0.2, 0.5, 0, 0),
        AffineMap(-0.3, 0.1, 0.25, 0.45, 1, 0.3),
        AffineMap(0.1, -0.4, 0.2, 0.1, -0.2, 1),
    ]
)


@pytest.fixture(autouse=True)
def fewer_searches(monkeypatch):
    monkeypatch.setattr(fitting, "SEARCHES", 6)
    monkeypatch.setattr(fitting, "FINALISTS", 1)


@pytest.mark.parametrize(
    ("system", "scale", "shift"),
    [(SHEARED, 1, 0), (preset("spiral"), 1e-20, 0), (preset("cantor"), 1e3, 1e7)],
    ids=["sheared", "tiny spiral", "far and flat"],
)
def test_an_attractor_is_found_again_in_its_own_coordinates(system, scale, shift):
    points = system.chaos_game(50_000, rng=0) * scale + shift
    found = fit(points, len(system.maps), rng=0)
    assert (len(found.maps), found.contractivity < 1) == (len(system.maps), True)
    assert hausdorff(found.chaos_game(50_000, rng=1), points) < 0.03 * np.ptp(points, axis=0).max()


def test_the_hole_of_a_ring_stays_open():
    pixels = np.argwhere(np.ones((121, 121))) - 60
    ring = pixels[np.abs(np.hypot(*pixels.T) - 52) <= 8]
    assert hausdorff(fit(ring, 4, rng=0).chaos_game(200_000, rng=0), ring) < 16


def test_progress_rises_to_one():
    fractions = []
    fitting.fit_system([(0, 0), (1, 1)], 1, 0, fractions.append)
    assert sorted(fractions) == pytest.approx(np.arange(1, 8) / 7)


def test_the_seed_alone_decides_the_system(monkeypatch):
    points = SHEARED.chaos_game(2000, rng=0)
    first = fit(points, 2, rng=1)
    monkeypatch.setattr(fitting, "Workers", lambda: Workers(1))
    assert fit(points, 2, np.random.default_rng(1)) == first != fit(points, 2, rng=2)


@pytest.mark.parametrize("points", [[(3, 4)], [(3, 4)] * 2, [(0, 0), (1, 1)]])
def test_as_many_maps_as_points_draw_those_points(points):
    assert hausdorff(fit(points, 2, rng=0).chaos_game(100, rng=0), points) < 0.05


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((np.empty((0, 2)), 2), "the shape is empty"),
        (([1, 2, 3], 2), r"shape \(n, 2\)"),
        (([(0, np.nan)], 2), "finite"),
        (([(0, 1e308), (0, -1e308)], 2), "within"),
        (([(0, 0)], 0), "from 1 to 16"),
        (([(0, 0)], 17), "from 1 to 16"),
        (([(0, 0)], 2.5), "whole number"),
        (([(0, 0)], 2, "seed"), "rng must be"),
    ],
)
def test_bad_input_is_refused(arguments, cause):
    with pytest.raises(FicError, match=cause):
        fit(*arguments)
