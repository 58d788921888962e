import io
from pathlib import Path

import numpy as np
import pytest
from PIL import ExifTags, Image

from fic.errors import FicError, FicWarning
from fic.picture import Metadata, Picture
from fic.picture.write import FORMATS, picture_bytes

ROWS, COLUMNS = np.mgrid[:12, :16].astype(np.uint8)
RGB = np.dstack((ROWS * 9, COLUMNS * 9, ROWS + COLUMNS))
GRAY, ALPHA = RGB[..., 0].copy(), COLUMNS * 17


def written(picture, suffix):
    messages = []
    return Image.open(io.BytesIO(picture_bytes(picture, suffix, messages.append))), messages


def documented():
    """Return the table of output files in docs/files.md, as a row for each extension."""
    page = (Path(__file__).parents[2] / "docs/files.md").read_text(encoding="utf-8")
    section = page.split("## Output files")[1].split("\n## ")[0]
    head, _, *rows = (
        [cell.strip() for cell in line.strip("|").split("|")]
        for line in section.splitlines()
        if line.startswith("|")
    )
    return {
        suffix.strip("`"): dict(zip(head, row, strict=True))
        for row in rows
        for suffix in row[0].split()
    }


TABLE = documented()
each_format = pytest.mark.parametrize("suffix", TABLE)
each_kind = pytest.mark.parametrize("pixels", [GRAY, RGB], ids=["gray", "colour"])


def holds(suffix, column):
    return {"yes": True, "no": False}[TABLE[suffix][column]]


def test_the_table_lists_every_format():
    assert TABLE.keys() == FORMATS.keys()


@each_format
@each_kind
def test_pixels_are_as_exact_as_the_table_says(suffix, pixels):
    image, messages = written(Picture(pixels), suffix.upper())
    error = abs(np.asarray(image.convert("RGB"), int) - np.atleast_3d(pixels)).max()
    promise = TABLE[suffix]["Lossless"]
    if promise == "gray only" and pixels.ndim == 3:
        assert image.mode == "L" and "colour" in messages[0]
        return
    tolerances = {"yes": 0, "gray only": 0, "256 colours": 0}
    tolerances |= {"quality 95, full chroma": 6, "quality 100, full chroma": 2}
    assert error <= tolerances[promise] and not messages


@each_format
@each_kind
def test_alpha_is_kept_or_laid_on_white_as_the_table_says(suffix, pixels):
    image, messages = written(Picture(pixels, ALPHA), suffix)
    assert any("laid on white" in message for message in messages) != holds(suffix, "Alpha")
    expected = Image.fromarray(np.dstack((pixels, ALPHA))).convert("RGBA")
    if not holds(suffix, "Alpha"):
        expected = Image.alpha_composite(Image.new("RGBA", expected.size, "white"), expected)
    assert np.array_equal(image.convert("RGBA").getchannel("A"), expected.getchannel("A"))
    assert abs(np.asarray(image.convert("L"), int) - expected.convert("L")).max() <= 6


@each_format
@pytest.mark.parametrize("kind", ["gray", "gray with alpha", "colour"])
def test_a_profile_is_written_or_applied_as_the_table_says(
    suffix, kind, swapped_profile, linear_gray_profile
):
    if kind == "colour":
        red = np.full((8, 8, 3), (255, 0, 0), np.uint8)
        picture, luma_in_srgb = Picture(red, profile=swapped_profile), 29
    else:
        alpha = None if kind == "gray" else np.full((8, 8), 255, np.uint8)
        gray = np.full((8, 8), 128, np.uint8)
        picture, luma_in_srgb = Picture(gray, alpha, linear_gray_profile), 188
    is_kept = {
        "yes": True,
        "no": False,
        "of colour pictures": kind == "colour",
        "yes, except for gray with alpha": kind != "gray with alpha",
    }[TABLE[suffix]["ICC profile"]]
    image, messages = written(picture, suffix)
    assert any("ICC profile" in message for message in messages) != is_kept
    assert image.info.get("icc_profile") == (picture.profile if is_kept else None)
    assert is_kept or abs(image.convert("L").getpixel((0, 0)) - luma_in_srgb) <= 1


@each_format
def test_exif_and_xmp_are_written_as_the_table_says(suffix):
    exif = Image.Exif()
    exif[ExifTags.Base.Artist] = "Me"
    image, messages = written(Picture(GRAY, metadata=Metadata(exif.tobytes()[6:], b"<x/>")), suffix)
    found = image.getexif().get(ExifTags.Base.Artist), image.info.get("xmp"), len(messages)
    assert found == (("Me", b"<x/>", 0) if holds(suffix, "EXIF, XMP") else (None, None, 2))


@each_format
def test_pixels_keep_their_shape_by_the_resolution_or_by_resampling(suffix):
    image, messages = written(Picture(GRAY, metadata=Metadata(dpi=(200, 100))), suffix)
    if holds(suffix, "Resolution"):
        assert image.info["dpi"] == pytest.approx((200, 100), rel=1e-3)
        assert image.size == (16, 12) and not messages
    else:
        assert image.size == (16, 24) and "resampled to 16×24" in messages[0]


def test_gray_avif_is_monochrome():
    data = picture_bytes(Picture(GRAY), ".avif")
    assert data[data.index(b"av1C") + 6] & 0x10


def test_exif_that_is_too_long_for_jpeg_is_dropped_with_a_warning():
    _, messages = written(Picture(GRAY, metadata=Metadata(b"II*\0" + bytes(70_000))), ".jpg")
    assert messages == [".jpg cannot hold so much EXIF, which is dropped"]


@each_format
def test_the_picture_is_left_unchanged(suffix):
    pixels = GRAY.copy()
    written(Picture(pixels, ALPHA), suffix)
    assert np.array_equal(pixels, GRAY)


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


@pytest.mark.parametrize("suffix", [".jpg", ".webp", ".gif", ".tga"])
def test_a_picture_too_large_for_its_format_gets_the_real_cause(suffix):
    side = FORMATS[suffix].longest_side
    image, _ = written(Picture(np.zeros((1, side), np.uint8)), suffix)
    assert np.shape(image)[:2] == (1, side)
    with pytest.raises(FicError, match=f"1×{side + 1} is too large .* at most {side} pixels"):
        picture_bytes(Picture(np.zeros((side + 1, 1), np.uint8)), suffix)
