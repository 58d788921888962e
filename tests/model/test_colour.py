import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fic.kernels.simd import LANES
from fic.kernels.workers import Workers
from fic.model.code import MID_GRAY, Layout
from fic.model.colour import as_plane, halve, pixels_of, resample, samples_of, source_plane
from tests.reference import noise


def planes(pixels):
    return np.array([samples_of(pixels, index) for index in range(3)])


def doubling(length):
    """Return the matrix that enlarges half chroma to a length along one axis."""
    t = np.arange(-(-length // 2)) + 0.5 - (np.arange(length)[:, None] + 0.5) / 2
    weights = np.sinc(t) * np.sinc(t / 3) * (abs(t) < 3)
    return weights / weights.sum(1, keepdims=True)


@pytest.mark.parametrize(("shape", "count"), [((150, 70), 1), ((150, 70, 3), 3)])
def test_planes_give_back_every_pixel(shape, count):
    pixels, layout = noise(shape).round().astype(np.uint8), Layout.of("hybrid", 70, 150)
    sources = [source_plane(pixels, index, layout) for index in range(count)]
    assert_array_equal(pixels_of(sources, (70, 150), Workers(1)), pixels)


def test_an_error_weighs_the_same_in_every_plane():
    a, b = noise((2, 9, 9, 3)).astype(np.uint8)
    in_planes = (((planes(a) - planes(b)) / 16) ** 2).sum(0)
    assert_allclose(in_planes, ((a.astype(float) - b) ** 2).mean(2), rtol=1e-4)


def test_gray_has_neutral_chroma():
    gray = noise((5, 4)).astype(np.uint8)
    assert_allclose(planes(np.dstack([gray] * 3)), planes(gray), atol=1e-3)
    assert (planes(gray)[1:] == MID_GRAY).all()


@pytest.mark.parametrize("count", [1, 3])
def test_pixels_are_rounded_and_clipped(count):
    luma = as_plane(np.float32([[-32767, 7, 8, 4071, 4072, 32767]]))
    pixels = pixels_of([luma, *[np.full_like(luma, MID_GRAY)] * (count - 1)], (6, 1), Workers(1))
    assert (np.atleast_3d(pixels)[0].T == [0, 0, 1, 254, 255, 255]).all()


@pytest.mark.parametrize("size", [(1, 1), (2, 3), (9, 12), (70, 131), (33, 256)])
def test_half_chroma_is_enlarged_by_lanczos(size):
    (width, height), half = size, tuple(-(-side // 2) for side in size)
    luma, chroma = as_plane(16 * noise(size[::-1])), 1500 + 4 * noise((2, *half[::-1])).round()
    stored = [np.pad(each, (0, LANES), constant_values=-999).astype(np.int16) for each in chroma]
    full = [as_plane(doubling(height) @ each @ doubling(width).T) for each in chroma]
    expected = pixels_of([luma, *full], size, Workers(1))
    error = abs(pixels_of([luma, *stored], size, Workers(1), half).astype(int) - expected)
    assert error.max() <= 1 and error.mean() < 0.05


def test_halving_odd_sides_and_enlarging_shifts_nothing():
    slope = np.add.outer(np.arange(41), 2 * np.arange(51)).astype(np.float32)
    half = halve(slope)
    assert half.shape == (21, 26)
    assert_allclose(resample(half, (51, 41), (25.5, 20.5))[9:-9, 9:-9], slope[9:-9, 9:-9], atol=0.2)
