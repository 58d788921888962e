import math

import numpy as np
import pytest
from skimage.metrics import structural_similarity

from fic.compare.ssim import BAND, ssim


def noisy_pair(shape):
    rng = np.random.default_rng(0)
    original = rng.integers(0, 256, shape, np.uint8)
    strength = np.linspace(0, 90, original.size).reshape(shape)  # so that no two bands are alike
    return original, np.clip(original + rng.normal(0, strength), 0, 255).astype(np.uint8)


@pytest.mark.parametrize("height", [7, BAND + 6, BAND + 7, 2 * BAND + 100])
@pytest.mark.parametrize("channels", [(), (3,)])
def test_bands_give_what_scikit_image_gives_for_the_whole(height, channels):
    pair = noisy_pair((height, 9, *channels))
    expected = structural_similarity(*pair, channel_axis=2 if channels else None)
    assert ssim(*pair) == pytest.approx(expected, abs=1e-12)


def test_a_picture_smaller_than_the_window_has_no_ssim():
    assert math.isnan(ssim(*noisy_pair((6, 100))))
