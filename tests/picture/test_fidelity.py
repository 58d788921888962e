import math

import numpy as np
import pytest

from fic.picture.fidelity import psnr, spoilt_share

RANDOM = np.random.default_rng(0)


@pytest.mark.parametrize("shape", [(150, 9), (150, 9, 3)])
def test_psnr_counts_only_what_can_be_seen(shape):
    one, other = RANDOM.integers(0, 256, (2, *shape), np.uint8)
    alpha = RANDOM.integers(0, 3, shape[:2], np.uint8)
    squares = (one.astype(float) - other) ** 2
    assert psnr(one, other) == pytest.approx(10 * np.log10(255**2 / squares.mean()))
    seen = squares[alpha > 0].mean()
    assert psnr(one, other, alpha) == pytest.approx(10 * np.log10(255**2 / seen))
    assert psnr(one, one) == psnr(one, other, alpha * 0) == math.inf


@pytest.mark.parametrize("channels", [(), (3,)])
def test_the_spoilt_share_ignores_a_blank_page_around_the_text(channels):
    page = np.full((200, 200, *channels), 255, np.uint8)
    page[80:88:2, :32] = 0
    blurred = page.copy()
    blurred[80:88, :8] = 128
    assert spoilt_share(page, blurred) == 0.25
    assert spoilt_share(page, blurred, np.zeros((200, 200), np.uint8)) == 0
    assert spoilt_share(page[:3, :3], blurred[:3, :3]) == 0
