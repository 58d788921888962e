import numpy as np
import pytest
from skimage import data

from fic.encoder.graphics import few_colours, flat_colours, repeated_share

PHOTO = data.chelsea()


def test_a_run_is_flat_only_in_all_its_pixels_and_channels():
    pixels = np.full((5, 25, 3), (9, 8, 7), np.uint8)
    pixels[3, 23, 2] = 0
    colours = flat_colours(pixels)
    assert colours.pixels.tolist() == [[[9, 8, 7]] * 5]
    assert colours.counts.sum() == 5 * 16


@pytest.mark.parametrize("pixels", [PHOTO, PHOTO[..., 1]], ids=["colour", "gray"])
def test_a_posterised_photograph_has_few_colours_and_a_dim_one_has_not(pixels):
    assert few_colours(pixels // 100 * 100).counts.sum() == 300 * 451
    assert few_colours(pixels // 8) is None
    assert few_colours(pixels) is None


@pytest.mark.parametrize(("dy", "dx"), [(150, 0), (3, 226), (147, 219)])
def test_a_copy_counts_wherever_it_lies(dy, dx):
    pixels = PHOTO.copy()
    pixels[dy : dy + 150, dx : dx + 219] = PHOTO[:150, :219]
    assert repeated_share(pixels) == pytest.approx(0.2, abs=0.05)


def test_a_photograph_does_not_repeat_and_nor_does_what_is_flat_or_tiny():
    assert repeated_share(PHOTO) < 0.001
    for shape in (99, 99), (1, 1), (3, 40), (40, 1):
        assert repeated_share(np.zeros(shape, np.uint8)) == 0
