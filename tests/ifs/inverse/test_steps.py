from dataclasses import astuple

import numpy as np
import pytest
from scipy.spatial import KDTree

from fic.ifs import preset
from fic.ifs.inverse.attractor import adjust, draw, even_probabilities, jacobian
from fic.ifs.inverse.icp import COPY_DIMENSION, Loss, clip_singular_values, refine
from fic.ifs.inverse.shape import ROUNDING, nearest_point, nearest_points, rasterise

GASKET = preset("sierpinski")
LOSS = Loss(scale=2.0, amplification=0.7, most_contractivity=0.9)
SHAPE, FRAME = rasterise(GASKET.chaos_game(100_000, rng=0), np.random.default_rng(0))
RIGHT = np.array([(*astuple(w)[:4], *w([FRAME.centre])[0] - FRAME.centre) for w in GASKET.maps])
RIGHT[:, 4:] /= FRAME.cell
NUDGED = RIGHT + np.random.default_rng(0).normal(0, [0.02] * 4 + [2, 2], RIGHT.shape)
TOLERANCE = np.array([0.01] * 4 + [1, 1])


def test_the_table_gives_the_nearest_cell():
    places = np.random.default_rng(0).integers(-90, 90, (200, 2)).astype(float)
    found = nearest_points(SHAPE, places)
    assert np.hypot(*(found - places).T) == pytest.approx(KDTree(SHAPE.cells).query(places)[0])
    assert [nearest_point(SHAPE, *place) for place in places] == list(map(tuple, found))


def test_singular_values_are_clipped_as_by_an_svd():
    for matrix in np.random.default_rng(0).normal(0, 0.7, (200, 2, 2)):
        left, values, right = np.linalg.svd(matrix)
        expected = left * np.minimum(values, 0.8) @ right
        assert clip_singular_values(*matrix.ravel(), 0.8) == pytest.approx(expected.ravel())


def test_the_loss_of_a_collage_is_that_of_exact_nearest_points():
    maps, samples = RIGHT + np.array([0, 0, 0, 0, 6, -4]), SHAPE.samples
    gain = 0.5 ** (-2 * LOSS.amplification) / LOSS.scale**2

    def loss(points, others):
        gaps = np.maximum(KDTree(others).query(points)[0] ** 2 - ROUNDING, 0)
        return np.log1p(gain * gaps).sum() / len(samples)

    def copies(points):
        return np.concatenate([points / 2 + w[4:] for w in maps])

    bare, beside = loss(samples, copies(SHAPE.cells)), loss(copies(samples), SHAPE.cells)
    measured = refine(SHAPE, maps[None], np.full(len(samples), np.inf), np.empty(0), LOSS).loss
    assert measured == pytest.approx(bare + 0.5**COPY_DIMENSION * beside, rel=0.02)


def test_closest_points_bring_nudged_maps_back():
    found = refine(SHAPE, NUDGED[None], np.full(512, np.inf), np.geomspace(8, 2, 40), LOSS)
    assert (np.abs(found.maps - RIGHT) < TOLERANCE).all()


def test_so_does_adjusting_the_attractor():
    found = adjust(SHAPE, draw(SHAPE, NUDGED, even_probabilities(SHAPE, NUDGED)), 0.9)
    assert (np.abs(found.maps - RIGHT) < TOLERANCE).all()


def test_the_jacobian_is_how_the_orbit_moves():
    change = np.random.default_rng(1).normal(0, 1e-6, RIGHT.shape)
    before, after = (draw(SHAPE, maps, np.ones(3)) for maps in (NUDGED, NUDGED + change))
    late = np.arange(100, 200, dtype=np.uint32)
    slopes = jacobian(NUDGED, before.orbit, before.choices, late)
    moves = (after.orbit - before.orbit)[late]
    assert np.tensordot(slopes, change) == pytest.approx(moves, abs=0.005 * np.abs(moves).max())
