import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fic.kernels.workers import Workers
from fic.model.colour import halve, pixels_of, plane_of, resample
from tests.reference import noise


def planes(pixels):
    return np.array([plane_of(pixels, index) for index in range(3)])


@pytest.mark.parametrize(("shape", "count"), [((50, 70), 1), ((50, 70, 3), 3)])
def test_planes_give_back_every_pixel(shape, count):
    pixels = noise(shape).round().astype(np.uint8)
    assert_array_equal(pixels_of(planes(pixels)[:count], Workers(1)), pixels)


def test_an_error_weighs_the_same_in_every_plane():
    a, b = noise((2, 9, 9, 3)).astype(np.uint8)
    in_planes = ((planes(a) - planes(b)) ** 2).sum(0)
    assert_allclose(in_planes, ((a.astype(float) - b) ** 2).mean(2), rtol=1e-4)


def test_gray_has_neutral_chroma():
    gray = noise((5, 4)).astype(np.uint8)
    assert_allclose(planes(np.dstack([gray] * 3)), planes(gray), atol=1e-4)
    assert (planes(gray)[1:] == 128).all()


def test_pixels_are_rounded_and_clipped():
    plane = np.array([[-70, 0.4, 0.6, 254.6, 999]], np.float32)
    assert pixels_of([plane], Workers(1)).tolist() == [[0, 0, 1, 255, 255]]


def test_halving_odd_sides_and_enlarging_shifts_nothing():
    slope = np.add.outer(np.arange(41), 2 * np.arange(51)).astype(np.float32)
    half = halve(slope)
    assert half.shape == (21, 26)
    assert_allclose(resample(half, (51, 41), (25.5, 20.5))[9:-9, 9:-9], slope[9:-9, 9:-9], atol=0.2)
