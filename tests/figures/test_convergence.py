import io

import numpy as np
import pytest
from PIL import Image, ImageSequence

from fic.figures import convergence
from fic.figures.convergence import animation_bytes, strip_image
from fic.picture import Picture


def flat_frames(levels, shape=(20, 30)):
    return (Picture(np.full(shape, level, np.uint8)) for level in levels)


def gif_frames(data):
    with Image.open(io.BytesIO(data)) as gif:
        return [np.asarray(frame.convert("L")) for frame in ImageSequence.Iterator(gif)]


@pytest.fixture
def strip_panels(monkeypatch):
    """`strip_image`, stopped before its panels become pixels."""
    monkeypatch.setattr(convergence, "arrange", lambda rows: rows[0])
    return strip_image


def test_a_gray_animation_holds_every_frame_exactly():
    frames = np.random.default_rng(0).integers(0, 256, (4, 20, 30), np.uint8)
    assert np.array_equal(gif_frames(animation_bytes(map(Picture, frames))), frames)


def test_transparent_pixels_show_the_paper():
    frame = Picture(np.zeros((1, 2, 3), np.uint8), alpha=np.array([[0, 255]], np.uint8))
    assert gif_frames(animation_bytes([frame]))[0].tolist() == [[255, 0]]


def test_a_picture_too_wide_for_a_gif_is_shrunk():
    frames = gif_frames(animation_bytes(flat_frames([0, 9], shape=(1, 70_000))))
    assert [frame.shape for frame in frames] == [(1, convergence.LARGEST_GIF_SIDE)] * 2


def test_the_strip_shows_the_chosen_steps_and_their_change(strip_panels):
    panels = strip_panels(flat_frames([200, 100, 60, *range(3, 70)]))
    assert [panel.image.getpixel((0, 0)) for panel in panels] == [200, 100, 60, 3, 5, 50]
    assert panels[0].caption == ("seed",)
    assert panels[2].caption == ("iteration 2", "change 40.00 levels (RMS)")
    assert panels[5].caption == ("iteration 50", "change 1.00 levels (RMS)")


def test_steps_past_convergence_show_the_attractor(strip_panels):
    panels = strip_panels(flat_frames([0, 10, 20, 30, 40]))
    assert [panel.image.getpixel((0, 0)) for panel in panels] == [0, 10, 20, 30, 40, 40]
    assert panels[4].caption == ("iteration 5", "no change: converged at 4")


def test_a_strip_of_one_pixel_is_still_readable():
    strip = strip_image(flat_frames([255], shape=(1, 1)))
    assert strip.width > 6 * convergence.STRIP_SIDE
    assert np.asarray(strip).min() < 64  # all but the captions is white
