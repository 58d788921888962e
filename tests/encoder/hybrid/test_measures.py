"""The kernels that measure a block, against plain NumPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.fft import dctn

from fic.decoder.base import canvas_of
from fic.encoder.hybrid import across_planes, directions, estimate, importance
from fic.encoder.hybrid.estimate import EASING, KNEE, OWN, STEEP
from fic.kernels.jit import kernel
from fic.model.code import FROM_ABOVE, FROM_CORNER, FROM_LEFT, LUMA, Layout, new_plane
from fic.model.tree import Node
from fic.picture import Picture
from tests.reference import area, centred, noise_plane, one_block

LAYOUT = Layout.of("hybrid", 128, 128)


@kernel
def direction_of(work, source, block):
    directions.measure_gradients(work, source, Node(64, 64, 64, 64, 0, 0))
    return directions.edge_direction(work, block)


@kernel
def estimate_detail(work, lambda_, size):
    return estimate.estimate_detail(work, lambda_, size)


@kernel
def load_spectrum(work, block, size):
    estimate.load_spectrum(work, 0, block, size)


@kernel
def fit_across(source, canvas, block):
    return across_planes.fit_across(source, canvas, block, 0.0)


@pytest.mark.parametrize("direction", [0, 7, FROM_LEFT, 25, FROM_CORNER, FROM_ABOVE, 60])
def test_stripes_give_the_direction_along_them(work, direction):
    angle, (y, x) = np.pi * (direction - FROM_LEFT) / 64, np.indices(new_plane(LAYOUT).shape)
    source = np.int16(2000 + 1500 * np.sin((y * np.cos(angle) - x * np.sin(angle)) / 2))
    found, agreement = direction_of(work, source, one_block(x=80, y=96, width=16, height=8))
    assert (found, agreement) == (direction, pytest.approx(1, abs=0.01))


def test_noise_agrees_on_no_direction(work):
    block = one_block(x=64, y=64, width=32, height=32)
    assert direction_of(work, noise_plane(LAYOUT), block)[1] < 0.1


@pytest.mark.parametrize(("width", "height"), [(4, 4), (8, 32), (16, 4)])
def test_the_estimate_follows_the_energy_around_each_coefficient(work, width, height):
    spectrum = np.random.default_rng(0).laplace(0, 6, (height, width))
    work.scratch["spectrum"][:height, :width] = spectrum
    worth = np.pad(spectrum**2 / 10, 1)
    worth[:, -1] = worth[:, -2] * (width == 16)  # the last lane is its own neighbour
    around = worth[:-2, 1:-1] + worth[2:, 1:-1] + worth[1:-1, :-2] + worth[1:-1, 2:]
    energy = OWN * worth[1:-1, 1:-1] + (1 - OWN) * around / 4
    octaves = np.arange(30)
    steep, easing = (np.interp(1 + each, 2**octaves, octaves) for each in (energy, energy / KNEE))
    expected = (spectrum**2).sum(), 10 * (STEEP * steep - EASING * easing).sum()
    found = estimate_detail(work, 10.0, (width, height))
    assert_allclose(found, expected, rtol=1e-4)


@pytest.mark.parametrize("size", [(64, 32), (32, 16), (16, 16)])
def test_the_lowest_frequencies_can_be_transformed_alone(work, size):
    work.scratch["residual"][:32] = residual = np.random.default_rng(0).normal(size=(32, 64))
    load_spectrum(work, one_block(width=64, height=32), size)
    corner = np.s_[: size[1], : size[0]]
    assert_allclose(
        work.scratch["spectrum"][corner], dctn(residual, norm="ortho")[corner], atol=1e-4
    )


@pytest.mark.parametrize(("width", "height"), [(4, 8), (32, 16)])
def test_contrasts_across_planes_are_least_squares_fits(width, height):
    luma, drawn = noise_plane(LAYOUT, 1), noise_plane(LAYOUT, 2)
    source = luma // 3 + noise_plane(LAYOUT, 3) // 8
    block = one_block(x=32, y=16, width=width, height=height, domain=LUMA)
    own, other = source[area(block)], luma[area(block)]
    own_references, other_references = (
        np.r_[plane[15, 32 : 32 + width], plane[16 : 16 + height, 31]].mean()
        for plane in (drawn, luma)
    )
    pairs = (centred(own), centred(other)), (own - own_references, other - other_references)
    expected = [128 * (a * b).sum() / (b * b).sum() for a, b in pairs]
    assert_allclose(fit_across(source, canvas_of(LAYOUT, drawn, [luma]), block), expected, 1e-3)


@pytest.mark.parametrize("level", [0, 255])
def test_background_is_pure_and_clear_of_anything_else(level):
    pixels = np.full((62, 126, 3), level, np.uint8)
    pixels[29, 70, 2] ^= 1
    expected = np.ones((16, 32), bool)
    expected[7 - 5 : 7 + 6, 17 - 5 : 17 + 6] = False
    found = importance.background_cells(Picture(pixels), Layout.of("hybrid", 126, 62))
    assert np.array_equal(found, expected)
