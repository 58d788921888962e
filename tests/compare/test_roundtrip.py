import math

import numpy as np
from skimage import data

from fic.compare.roundtrip import RoundTrip


def test_errors_under_alpha_0_lower_no_score():
    original = data.astronaut()[100:132, 200:232]
    alpha = np.uint8(255) * (np.indices((32, 32)).sum(0) < 30)
    decoded = np.where(alpha[..., None], original, 255 - original)
    trip = RoundTrip("jpeg", "JPEG", original, b"", decoded, 0, 0, alpha=alpha)
    assert (trip.psnr, trip.ssim, trip.ssimulacra2) == (math.inf, 1, 100)
