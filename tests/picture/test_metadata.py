import io
import struct

import numpy as np
import pytest
from PIL import Image
from PIL.ExifTags import GPS, IFD, Base

from fic.picture import Metadata, Picture
from fic.picture.exif import parse as parse_exif
from fic.picture.read import load
from fic.picture.write import picture_bytes
from tests.picture.samples import every_source, raw_png, read, saved, tiff

IMAGE = Image.fromarray(np.random.default_rng(0).integers(0, 256, (16, 24, 3), np.uint8))
DATE = "2021:03:04 05:06:07"
SUFFIXES = [".jpg", ".png", ".tif", ".webp", ".avif"]


def xmp(orientation):
    return f'<x:xmpmeta><a tiff:Orientation="{orientation}">© Me</a></x:xmpmeta>'.encode()


def exif(orientation=1):
    tags = Image.Exif()
    tags.update({Base.Artist: "Me", Base.Orientation: orientation})
    tags[IFD.Exif] = {
        Base.DateTimeOriginal: DATE,
        Base.ExifImageWidth: 24,
        Base.ExifImageHeight: 16,
    }
    tags[IFD.GPSInfo] = {GPS.GPSLatitudeRef: "N"}
    return tags.tobytes()


def assert_credits(tags):
    assert tags[Base.Artist] == "Me" and tags.get(Base.Orientation, 1) == 1
    assert tags.get_ifd(IFD.Exif)[Base.DateTimeOriginal] == DATE
    assert tags.get_ifd(IFD.GPSInfo)[GPS.GPSLatitudeRef] == "N"


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_exif_and_xmp_go_out_and_come_in_again(tmp_path, suffix):
    picture = Picture(np.asarray(IMAGE), metadata=Metadata(exif()[6:], xmp(1)))
    data = picture_bytes(picture, suffix, pytest.fail)
    assert_credits(Image.open(io.BytesIO(data)).getexif())
    for source in every_source(tmp_path / "a", data):
        metadata = load(source).metadata
        assert_credits(parse_exif(metadata.exif))
        assert metadata.xmp == xmp(1)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "TIFF", "WEBP", "AVIF"])
def test_the_orientation_is_reset_once_it_is_applied(kind):
    picture, messages = read(saved(IMAGE, kind, exif=exif(6), xmp=xmp(6)))
    tags = parse_exif(picture.metadata.exif)
    assert picture.pixels.shape == (24, 16, 3) and not messages
    assert_credits(tags)
    assert tags.get_ifd(IFD.Exif)[Base.ExifImageWidth] == 16
    assert picture.metadata.xmp == (b"" if kind in ("PNG", "TIFF") else xmp(1))


def test_an_orientation_in_xmp_alone_is_applied_and_reset():
    picture, _ = read(saved(IMAGE, "JPEG", xmp=xmp(8)))
    assert picture.pixels.shape == (24, 16, 3) and picture.metadata.xmp == xmp(1)
    assert parse_exif(picture.metadata.exif).get(Base.Orientation, 1) == 1


def test_exif_is_kept_byte_for_byte_so_that_a_makers_offsets_hold():
    content = exif() + b"a maker's note"
    assert read(saved(IMAGE, "JPEG", exif=content))[0].metadata.exif == content[6:]


def test_a_callers_edit_of_the_exif_is_kept():
    image = Image.open(io.BytesIO(saved(IMAGE, "JPEG", exif=exif())))
    del image.getexif()[IFD.GPSInfo]
    assert IFD.GPSInfo not in parse_exif(load(image).metadata.exif)


def test_a_deep_tiff_keeps_its_credits_and_not_its_layout():
    tags = [(Base.Artist, "s", 0, "Me"), (Base.XMLPacket, "B", len(xmp(1)), xmp(1))]
    metadata = read(tiff(np.zeros((4, 4)), extratags=tags, byteorder=">"))[0].metadata
    assert dict(parse_exif(metadata.exif)) == {Base.Artist: "Me"} and metadata.xmp == xmp(1)


def with_bytes(data, at, new):
    return data[:at] + new + data[at + len(new) :]


@pytest.mark.parametrize(
    "data",
    [
        *(saved(IMAGE, kind, dpi=(200, 100)) for kind in ("PNG", "JPEG", "TIFF", "BMP")),
        raw_png((1, 1), 8, 0, b"\0", pHYs=(2).to_bytes(4) + (1).to_bytes(4) + b"\0"),
        with_bytes(saved(IMAGE, "JPEG"), 14, b"\0\2\0\1"),
        with_bytes(saved(IMAGE, "GIF"), 12, bytes([17])),
        tiff(np.zeros((2, 2)), resolution=(2, 1), resolutionunit="none"),
    ],
    ids=["png", "jpeg", "tiff", "bmp", "png-ratio", "jpeg-ratio", "gif-ratio", "tiff-ratio"],
)
def test_the_shape_of_pixels_is_essential(data):
    assert read(data)[0].metadata.essential().pixel_aspect == pytest.approx(0.5, rel=1e-3)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_a_square_resolution_is_not_essential_and_none_is_made_up(kind):
    metadata = read(saved(IMAGE, kind, dpi=(300, 300)))[0].metadata
    assert metadata.dpi == pytest.approx((300, 300), rel=1e-4)
    assert metadata.essential() == Metadata()
    assert read(saved(IMAGE, kind, exif=exif()))[0].metadata.dpi is None


def test_an_impossible_shape_of_pixels_is_dropped_with_a_warning():
    picture, messages = read(saved(IMAGE, "PNG", dpi=(72, 72_000)))
    assert picture.metadata.dpi is None and "impossible" in messages[0]


RESOLUTION_AS_TEXT = struct.pack("<2sHIHHHI4sI", b"II", 42, 8, 1, Base.XResolution, 2, 4, b"bad", 0)


@pytest.mark.parametrize(("suffix", "content"), [(".tif", b"II*\0"), (".avif", RESOLUTION_AS_TEXT)])
def test_exif_that_pillow_cannot_write_again_does_not_cost_the_picture(suffix, content):
    picture, messages = Picture(np.asarray(IMAGE), metadata=Metadata(content)), []
    assert Image.open(io.BytesIO(picture_bytes(picture, suffix, messages.append))).size == (24, 16)
    assert "damaged EXIF" in messages[0]
