import io

import numpy as np
import pytest
from PIL import Image

from fic.errors import FicError, FicWarning
from fic.picture import Picture
from fic.picture.write import FORMATS, picture_bytes

ROWS, COLUMNS = np.mgrid[:12, :16].astype(np.uint8)
RGB = np.dstack((ROWS * 9, COLUMNS * 9, ROWS + COLUMNS))
GRAY, ALPHA = RGB[..., 0].copy(), COLUMNS * 17


def written(picture, suffix):
    messages = []
    return Image.open(io.BytesIO(picture_bytes(picture, suffix, messages.append))), messages


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("pixels", [GRAY, RGB], ids=["gray", "colour"])
def test_alpha_is_kept_or_its_loss_is_reported(suffix, pixels):
    image, messages = written(Picture(pixels, ALPHA), suffix.upper())
    kept = np.array_equal(image.convert("RGBA").getchannel("A"), ALPHA)
    assert kept != any("alpha" in message for message in messages)


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("pixels", [GRAY, RGB], ids=["gray", "colour"])
def test_pixels_are_kept_or_their_loss_is_reported(suffix, pixels):
    image, messages = written(Picture(pixels), suffix)
    error = abs(np.asarray(image.convert("RGB"), int) - np.atleast_3d(pixels)).max()
    tolerance = 6 if image.format in ("JPEG", "AVIF") else 0
    assert (error <= tolerance) != bool(messages)


@pytest.mark.parametrize("suffix", sorted(FORMATS.keys() - {".pgm"}))
def test_a_profile_is_written_or_else_applied(suffix, swapped_profile):
    red = np.full((8, 8, 3), (255, 0, 0), np.uint8)
    image, messages = written(Picture(red, profile=swapped_profile), suffix)
    if messages:
        assert "icc_profile" not in image.info
        assert image.convert("RGB").getpixel((0, 0)) == (0, 0, 255)
    else:
        assert image.info["icc_profile"] == swapped_profile


def test_a_gray_profile_never_labels_colour_pixels(linear_gray_profile):
    picture = Picture(np.full((8, 8), 128, np.uint8), profile=linear_gray_profile)
    image, messages = written(picture, ".webp")
    assert "icc_profile" not in image.info and "sRGB" in messages[0]
    assert image.getpixel((0, 0)) == (188, 188, 188)


def test_losses_are_python_warnings_by_default():
    with pytest.warns(FicWarning, match="alpha"):
        picture_bytes(Picture(RGB, ALPHA), ".jpg")


@pytest.mark.parametrize(("suffix", "message"), [(".xyz", "extension"), (".webp", "WEBP")])
def test_what_cannot_be_written_is_refused(suffix, message):
    with pytest.raises(FicError, match=message):
        picture_bytes(Picture(np.zeros((1, 70_000), np.uint8)), suffix)
