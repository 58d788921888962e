import numpy as np
import pytest

from fic.picture import Picture
from fic.picture.hidden import fill_hidden

RANDOM = np.random.default_rng(0)


@pytest.mark.parametrize("shape", [(1, 1), (1, 9), (9, 1, 3), (37, 50), (37, 50, 3)])
def test_the_fill_depends_on_visible_pixels_alone_and_changes_none(shape):
    pixels, noise = RANDOM.integers(0, 256, (2, *shape), np.uint8)
    alpha = RANDOM.integers(0, 2, shape[:2], np.uint8)
    other = pixels.copy()
    other[alpha == 0] = noise[alpha == 0]
    before = pixels.copy()
    filled = fill_hidden(Picture(pixels, alpha)).pixels
    assert np.array_equal(filled, fill_hidden(Picture(other, alpha)).pixels)
    assert np.array_equal(filled[alpha > 0], pixels[alpha > 0])
    assert np.array_equal(pixels, before)


def test_one_visible_colour_spreads_everywhere():
    pixels, alpha = np.zeros((40, 70, 3), np.uint8), np.zeros((40, 70), np.uint8)
    pixels[5:9, 60:], alpha[5:9, 60:] = (250, 120, 3), 1
    assert (fill_hidden(Picture(pixels, alpha)).pixels == (250, 120, 3)).all()


def test_a_picture_with_nothing_hidden_is_not_copied():
    picture = Picture(np.zeros((4, 4), np.uint8), np.ones((4, 4), np.uint8))
    assert fill_hidden(picture).pixels is picture.pixels
