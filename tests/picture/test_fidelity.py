import math

import numpy as np
import pytest

from fic.options import EncodeOptions
from fic.picture import Picture
from fic.picture.fidelity import psnr, spoilt_share, warn_if_spoilt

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


def page_of_strokes():
    page = np.full((64, 64, 3), 255, np.uint8)
    page[16:32, 8:56:3] = 0
    return page


@pytest.mark.parametrize("turned", [False, True])
def test_ruined_strokes_get_a_warning_unless_the_mode_was_chosen(turned):
    page = page_of_strokes().swapaxes(0, int(turned))
    blank, messages = np.full((64, 64, 4), 255, np.uint8), []
    warn_if_spoilt(Picture(page), EncodeOptions(), lambda: page, messages.append)
    warn_if_spoilt(Picture(page), EncodeOptions("classic"), lambda: blank, messages.append)
    assert not messages
    warn_if_spoilt(Picture(page), EncodeOptions(), lambda: blank, messages.append)
    assert "quality=75" in messages[0]


def test_a_picture_with_no_visible_strokes_is_not_decoded():
    edge = np.repeat(np.array([[0, 255]] * 60, np.uint8), 30, axis=1)
    hidden = Picture(page_of_strokes(), np.zeros((64, 64), np.uint8))
    for picture in Picture(edge), Picture(edge[:3, :3]), hidden:
        warn_if_spoilt(picture, EncodeOptions(), pytest.fail)
