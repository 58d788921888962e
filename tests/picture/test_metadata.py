import io
import struct

import numpy as np
import pytest
from PIL import Image
from PIL.ExifTags import GPS, IFD, Base

from fic.errors import FicWarning
from fic.picture import Metadata, Picture
from fic.picture.exif import parse as parse_exif
from fic.picture.exif import to_bytes as exif_bytes
from fic.picture.profile import to_srgb
from fic.picture.read import load
from fic.picture.write import picture_bytes
from tests.picture.samples import assert_near, every_source, raw_png, read, saved, tiff, with_bytes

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


CREDIT = "© été 写真"
LENS = Base.LensModel  # of which Pillow does not know the type


@pytest.mark.parametrize("source", SUFFIXES)
@pytest.mark.parametrize("target", SUFFIXES)
def test_text_outside_ascii_goes_from_every_format_to_every_other(source, target):
    tags = Image.Exif()
    tags.update({Base.Copyright: CREDIT, Base.Orientation: 1, IFD.Exif: {LENS: CREDIT}})
    picture = Picture(np.asarray(IMAGE), metadata=Metadata(exif_bytes(tags)))
    for suffix in source, target:
        data = picture_bytes(picture, suffix, pytest.fail)
        picture, _ = read(data)
    tags = Image.open(io.BytesIO(data)).getexif()
    assert tags[Base.Copyright] == tags.get_ifd(IFD.Exif)[LENS] == CREDIT.encode().decode("latin-1")


def test_a_turned_avif_keeps_its_text():
    data = saved(IMAGE, "AVIF", exif=exif(6)).replace(b"Me\0", "é\0".encode())
    assert "é".encode() in read(data)[0].metadata.exif


def camera_exif(colour_space, index):
    tags = Image.Exif()
    tags[IFD.Exif] = {Base.ColorSpace: colour_space, IFD.Interop: {1: index}}
    return tags.tobytes()


@pytest.mark.parametrize("suffix", [".jpg", ".png", ".tif", ".webp"])
def test_adobe_rgb_that_only_the_exif_names_gets_a_profile(suffix):
    def through_a_file(tags):
        green = Picture(np.full((8, 8, 3), (100, 160, 80), np.uint8), metadata=Metadata(tags[6:]))
        return read(picture_bytes(green, suffix))[0]

    picture = through_a_file(camera_exif(65535, "R03"))
    shown = to_srgb(Image.fromarray(picture.pixels), picture.profile, pytest.fail)
    assert_near(np.asarray(shown)[0, 0], [53, 161, 73], 4)  # by Adobe's matrix
    assert through_a_file(camera_exif(1, "R98")).profile is None


def test_a_profile_or_a_colour_chunk_outranks_the_exif(swapped_profile):
    adobe = camera_exif(65535, "R03")
    data = saved(IMAGE, "JPEG", exif=adobe, icc_profile=swapped_profile)
    assert read(data)[0].profile == swapped_profile
    picture, _ = read(raw_png((1, 1), 8, 2, b"abc", sRGB=b"\0", eXIf=adobe[6:]))
    assert picture.profile is None and b"R03" not in picture.metadata.exif


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (saved(IMAGE, "JPEG", comment="Hello"), "a comment"),
        (raw_png((1, 1), 8, 0, b"\0", tEXt=b"Author\0Me"), "the text 'Author'"),
        (tiff(np.zeros((2, 2), "u1"), extratags=[(33723, "B", 8, b"\x1c\2\0\0\2\0\4\0")]), "IPTC"),
    ],
    ids=["jpeg", "png", "tiff"],
)
@pytest.mark.filterwarnings("error")
def test_what_cannot_be_kept_gets_a_warning_only_if_it_is_wanted(data, name):
    load(data)
    with pytest.warns(FicWarning, match=f"dropped: {name}"):
        load(data, keep_metadata=True)


def test_a_callers_edit_of_a_tiffs_labels_is_kept(tmp_path, swapped_profile):
    IMAGE.save(tmp_path / "a.tif", exif=exif())
    with Image.open(tmp_path / "a.tif") as image:
        del image.getexif()[IFD.GPSInfo]
        image.info["icc_profile"] = swapped_profile
        picture = load(image)
    assert IFD.GPSInfo not in parse_exif(picture.metadata.exif)
    assert picture.profile == swapped_profile
