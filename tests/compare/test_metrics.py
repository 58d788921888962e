import math

import numpy as np
import pytest
from skimage.metrics import peak_signal_noise_ratio, structural_similarity

from fic.compare.metrics import SSIM_BAND, psnr, ssim


def noisy_pair(shape):
    rng = np.random.default_rng(0)
    original = rng.integers(0, 256, shape, np.uint8)
    strength = np.linspace(0, 90, original.size).reshape(shape)  # so that no two bands are alike
    return original, np.clip(original + rng.normal(0, strength), 0, 255).astype(np.uint8)


@pytest.mark.parametrize("height", [7, SSIM_BAND + 6, SSIM_BAND + 7, 2 * SSIM_BAND + 100])
@pytest.mark.parametrize("channels", [(), (3,)])
def test_the_metrics_are_scikit_images(height, channels):
    pair = noisy_pair((height, 9, *channels))
    expected = structural_similarity(*pair, channel_axis=2 if channels else None)
    assert ssim(*pair) == pytest.approx(expected, abs=1e-12)
    assert psnr(*pair) == pytest.approx(peak_signal_noise_ratio(*pair))


def test_an_exact_picture_has_infinite_psnr():
    original, _ = noisy_pair((8, 8))
    assert psnr(original, original) == math.inf


def test_a_picture_smaller_than_the_window_has_no_ssim():
    assert math.isnan(ssim(*noisy_pair((6, 100))))
