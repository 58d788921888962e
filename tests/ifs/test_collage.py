import numpy as np
import pytest

from fic.ifs import IFS, AffineMap, preset
from fic.ifs.collage import fit_collage, shape_points
from fic.ifs.collage_pictures import SHAPE_GRAY
from fic.ifs.density import chaos_frames
from fic.ifs.ink import read_ink

SOLID = np.full((101, 101), 255, np.uint8)


def test_a_segment_against_the_cantor_set():
    fit = fit_collage(preset("cantor"), np.full((1, 487), 255, np.uint8))
    assert fit[:3] == pytest.approx((1 / 6, 1 / 4, 1 / 6))


def test_a_square_against_a_right_angled_gasket():
    corners = [(0, 0), (0.5, 0), (0, 0.5)]
    fit = fit_collage(IFS([AffineMap(0.5, 0, 0, 0.5, *c) for c in corners], [98, 1, 1]), SOLID)
    assert fit[:3] == pytest.approx((0.5, 1, np.sqrt(0.5)), abs=0.002)
    side = len(fit.picture.pixels)
    quarters = fit.picture.pixels[side // 4 :: side // 2, side // 4 :: side // 2]
    assert (quarters[0, 1] == SHAPE_GRAY).all()  # no copy covers the top right
    assert len(np.unique(quarters.reshape(4, 3), axis=0)) == 4


@pytest.mark.parametrize(("name", "size"), [("cantor", 250), ("koch", 1500), ("fern", 100)])
def test_an_attractors_own_picture_fits_it_within_the_bound(name, size):
    system = preset(name)
    fit = fit_collage(system, read_ink(next(chaos_frames(system, size, [300_000]))))
    extent = np.ptp(system.chaos_game(1000, rng=0), axis=0).max()
    assert fit.true_distance <= fit.bound + 1e-9
    assert fit.true_distance < 0.02 * extent


def test_a_large_shape_is_given_in_pixels_with_y_up():
    ink = np.zeros((1100, 900), np.uint8)
    ink[20, 10] = ink[1040, 610] = 255
    assert shape_points(ink).tolist() == [[0, 1020], [600, 0]]


def test_a_shape_of_one_pixel_is_measured():
    assert fit_collage(preset("cantor"), SOLID[:1, :1]).true_distance == pytest.approx(0.5)
