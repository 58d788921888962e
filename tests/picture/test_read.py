import io
import os
import sys
import warnings

import numpy as np
import PIL
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import ExifTags, Image, ImageOps

from fic.errors import FicError, FicWarning
from fic.picture.read import load
from tests.picture.samples import every_source, raw_png, read, saved

pytestmark = pytest.mark.filterwarnings("error::fic.errors.FicWarning")

RGBA = np.random.default_rng(0).integers(0, 256, (6, 10, 4), np.uint8)
RGB, GRAY, ALPHA = RGBA[..., :3], RGBA[..., 0], RGBA[..., 3]


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP", "AVIF", "PPM"])
def test_any_format_is_read_whatever_its_name(tmp_path, kind):
    path = tmp_path / "фото [1].v2.DAT"
    path.write_bytes(saved(Image.fromarray(RGB), kind))
    with Image.open(path) as expected:
        assert np.array_equal(load(path).pixels, expected.convert("RGB"))


@pytest.mark.parametrize(
    ("mode", "channels"),
    {"1": 1, "L": 1, "LA": 2, "P": 3, "PA": 4, "RGBX": 3, "CMYK": 3, "YCbCr": 3, "HSV": 3}.items(),
)
def test_every_mode_gives_what_pillow_shows(mode, channels):
    image = Image.fromarray(RGB).convert(mode)
    shown = image.convert(["L", "LA", "RGB", "RGBA"][channels - 1])
    assert np.array_equal(load(image).to_array(), shown)


@pytest.mark.parametrize(("mode", "straight"), [("La", "LA"), ("RGBa", "RGBA")])
def test_premultiplied_alpha_is_undone(mode, straight):
    image = Image.fromarray(RGBA).convert(straight).convert(mode)
    assert np.array_equal(load(image).to_array(), image.convert(straight))


@pytest.mark.parametrize("kind", ["BMP", "DDS", "PCX", "PPM", "QOI", "SGI", "TGA", "JPEG2000"])
def test_a_file_and_its_pillow_images_give_the_same_picture(tmp_path, kind):
    for source in every_source(tmp_path / "a", saved(Image.fromarray(RGB), kind)):
        assert np.array_equal(load(source).pixels, RGB)


def test_lab_becomes_srgb():
    assert abs(load(Image.new("LAB", (2, 2), (128, 128, 128))).pixels - 119.0).max() <= 1


@pytest.mark.parametrize("kind", ["PNG", "TIFF", "PPM"])
@pytest.mark.parametrize("levels", [[0, 1, 128, 255], [0, 0, 0, 0]])
def test_16_bit_gray_is_scaled_with_a_warning(kind, levels):
    samples = np.array([levels], np.uint16) * 257 + np.uint16(0 if any(levels) else 100)
    picture, messages = read(saved(Image.fromarray(samples), kind))
    assert picture.pixels.tolist() == [levels]
    assert len(messages) == 1 and "scaled to 8 bits" in messages[0]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (raw_png((1, 1), 16, 2, b"\x10\x10\x80\x80\xff\xff"), [16, 128, 255]),
        (raw_png((1, 1), 16, 4, b"\x10\x10\x80\x80"), [16, 128]),
        (b"P6 1 1 65535\n\x10\x10\x80\x80\xff\xff", [16, 128, 255]),
    ],
)
def test_16_bit_colour_is_scaled_with_a_warning(data, expected):
    picture, messages = read(data)
    assert picture.to_array().tolist() == [[expected]]
    assert messages == ["16-bit samples are scaled to 8 bits"]


@pytest.mark.parametrize(
    ("samples", "dtype", "expected"),
    [
        ([0.2, 0.4], np.float32, [51, 102]),
        ([-100, 0, 400], np.float32, [0, 51, 255]),
        ([np.nan, np.inf, -np.inf, 0.2], np.float32, [0, 255, 0, 51]),
        ([3, 200], np.int32, [3, 200]),
        ([200_000, 1_000_000], np.int32, [51, 255]),
    ],
)
def test_deep_files_are_never_clipped(samples, dtype, expected):
    picture, messages = read(saved(Image.fromarray(np.array([samples], dtype)), "TIFF"))
    assert picture.pixels.tolist() == [expected]
    assert len(messages) == 1


@pytest.mark.parametrize(
    ("depth", "colour_type", "row", "key"),
    [
        (1, 0, b"\x80", [1]),
        (1, 0, b"\x40", [0]),
        (2, 0, b"\x90", [2]),
        (4, 0, b"\x70", [7]),
        (8, 0, b"\x07\x08", [7]),
        (16, 0, b"\x12\x34\x12\x35", [0x1234]),
        (8, 2, bytes([1, 2, 3, 1, 2, 4]), [1, 2, 3]),
        (16, 2, bytes([1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 7]), [0x0102, 0x0304, 0x0506]),
    ],
)
def test_a_colour_key_matches_its_exact_samples_only(tmp_path, depth, colour_type, row, key):
    data = raw_png((2, 1), depth, colour_type, row, tRNS=np.array(key, ">u2").tobytes())
    for source in every_source(tmp_path / "key.png", data):
        with warnings.catch_warnings(action="ignore"):
            assert load(source).alpha.tolist() == [[0, 255]]


@pytest.mark.parametrize(
    ("kind", "transparency", "alpha"),
    [("PNG", b"\x00\x80", [0, 128, 255]), ("PNG", 1, [255, 0, 255]), ("GIF", 2, [255, 255, 0])],
)
def test_palette_transparency_becomes_alpha(kind, transparency, alpha):
    image = Image.frombytes("P", (3, 1), b"\0\1\2")
    image.putpalette(range(10, 100, 10))
    picture, _ = read(saved(image, kind, transparency=transparency))
    assert picture.alpha.tolist() == [alpha]
    assert picture.pixels.ravel().tolist() == list(range(10, 100, 10))


@pytest.mark.parametrize("kind", ["PNG", "TIFF", "WEBP"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_orientation_is_applied_once(kind, orientation):
    image = Image.fromarray(RGBA)
    image.getexif()[ExifTags.Base.Orientation] = orientation
    picture, _ = read(saved(image, kind, exif=image.getexif(), lossless=True, exact=True))
    assert np.array_equal(picture.to_array(), ImageOps.exif_transpose(image))


def test_damaged_exif_is_only_a_warning():
    picture, messages = read(saved(Image.fromarray(RGB), "PNG", exif=b"Exif\0\0nonsense"))
    assert np.array_equal(picture.pixels, RGB)
    assert "EXIF" in messages[0]


def test_a_profile_is_kept_with_its_pixels(swapped_profile):
    picture, _ = read(saved(Image.fromarray(RGB), "PNG", icc_profile=swapped_profile))
    assert picture.profile == swapped_profile
    assert np.array_equal(picture.pixels, RGB)


def test_gray_applies_a_colour_profile_and_keeps_alpha(swapped_profile):
    red = Image.new("RGBA", (1, 1), (255, 0, 0, 7))
    picture, _ = read(saved(red, "PNG", icc_profile=swapped_profile), gray=True)
    assert picture.profile is None
    assert picture.to_array().tolist() == [[[29, 7]]]  # the luma of blue


def test_gray_keeps_a_gray_profile(linear_gray_profile):
    picture, _ = read(saved(Image.fromarray(GRAY), "PNG", icc_profile=linear_gray_profile), True)
    assert picture.profile == linear_gray_profile


def test_cmyk_is_converted_through_its_profile(gray_ink_profile):
    cyan = Image.new("CMYK", (2, 2), (255, 0, 0, 0))
    picture, messages = read(saved(cyan, "TIFF", icc_profile=gray_ink_profile))
    assert picture.profile is None and not messages
    assert abs(picture.pixels - 119.0).max() <= 1


def test_cmyk_with_a_damaged_profile_is_converted_without_it():
    picture, messages = read(saved(Image.new("CMYK", (1, 1)), "TIFF", icc_profile=b"damaged"))
    assert picture.pixels.tolist() == [[[255, 255, 255]]] and picture.profile is None
    assert "damaged" in messages[0]


def test_a_profile_for_other_pixels_is_dropped(gray_ink_profile):
    picture, messages = read(saved(Image.fromarray(RGB), "PNG", icc_profile=gray_ink_profile))
    assert picture.profile is None
    assert "CMYK" in messages[0]


@pytest.mark.parametrize("kind", ["GIF", "PNG", "TIFF"])
def test_the_first_frame_is_taken_with_a_warning_that_names_the_file(tmp_path, kind):
    first, second = (Image.new("RGB", (4, 4), colour) for colour in ("red", "blue"))
    first.save(tmp_path / "film", kind, save_all=True, append_images=[second])
    with pytest.warns(FicWarning, match="film: only the first"):
        assert np.array_equal(load(tmp_path / "film").pixels, first)


def test_a_frame_that_the_caller_chose_is_taken():
    first, second = (Image.new("L", (4, 4), level) for level in (1, 2))
    image = Image.open(io.BytesIO(saved(first, "TIFF", save_all=True, append_images=[second])))
    image.seek(1)
    assert np.array_equal(load(image).pixels, second)


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize(
    "arrange",
    [np.asfortranarray, lambda a: a[::-2, ::3], lambda a: np.broadcast_to(a.copy(), a.shape)],
)
def test_arrays_of_any_layout_give_one_layout(channels, arrange):
    array = arrange(RGBA[..., :channels])
    picture = load(array)
    assert np.array_equal(np.atleast_3d(picture.to_array()), array)
    for plane in (picture.pixels, picture.alpha)[: 2 - channels % 2]:
        assert plane.flags.c_contiguous and plane.flags.writeable


@pytest.mark.parametrize(
    "array",
    [RGBA / 255, (RGBA / 255).astype(np.float16), (RGBA * np.uint16(257)).astype(">u2")],
)
def test_deep_arrays_are_scaled_with_a_warning_and_left_unchanged(array):
    before = array.copy()
    with pytest.warns(FicWarning, match="scaled to 8 bits"):
        assert np.array_equal(load(array).to_array(), RGBA)
    assert np.array_equal(array, before)


def test_true_is_white():
    assert load(np.array([[True, False]])).pixels.tolist() == [[255, 0]]


@pytest.mark.parametrize(
    ("image", "message"),
    [
        (np.zeros(4, np.uint8), "shape"),
        (np.zeros((2, 2, 5), np.uint8), "shape"),
        (np.zeros((0, 2), np.uint8), "empty"),
        (np.zeros((2, 2), np.int64), "int64"),
        (np.full((2, 2), 255.0), "0–1"),
        (np.full((2, 2), np.nan), "0–1"),
        (Image.new("L", (0, 0)), "empty"),
        (None, "NoneType"),
        ("no such.png", "no such.png: no such file"),
        ("a\0b", "null"),
        (".", "is a directory"),
    ],
)
def test_what_is_no_picture_is_refused(image, message):
    with pytest.raises(FicError, match=message):
        load(image)


def test_a_picture_past_the_limit_is_refused_by_its_header(monkeypatch):
    monkeypatch.setenv("FIC_MAX_PIXELS", "1000")
    with pytest.raises(FicError, match="4000×3000 is past the limit of 1000"):
        read(raw_png((4000, 3000), 8, 0, b""))


def test_pillows_own_limit_is_left_alone_and_named(monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 10)
    with pytest.raises(FicError, match="MAX_IMAGE_PIXELS"):
        read(saved(Image.fromarray(RGB), "PNG"))


@given(st.sampled_from(["PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"]), st.data())
def test_a_damaged_file_gives_a_picture_or_one_line(kind, source):
    data = bytearray(saved(Image.fromarray(RGB), kind))
    data[source.draw(st.integers(0, len(data) - 1))] ^= 1 << source.draw(st.integers(0, 7))
    with warnings.catch_warnings(action="ignore"), pytest.MonkeyPatch.context() as patch:
        patch.setenv("FIC_MAX_PIXELS", "100000")
        try:
            picture, _ = read(data[: len(data) - source.draw(st.integers(0, 40))])
        except FicError as error:
            assert len(str(error).splitlines()) == 1
        else:
            assert picture.pixels.dtype == np.uint8


def test_a_png_whose_pixels_fail_their_checksum_is_refused():
    data = bytearray(saved(Image.fromarray(RGB), "PNG", compress_level=0))
    data[data.index(b"IEND") - 5] ^= 1
    with pytest.raises(FicError, match="checksum"):
        read(data)


def test_an_open_file_is_read_from_its_position_and_left_open(tmp_path):
    (tmp_path / "two").write_bytes(b"junk" + saved(Image.fromarray(RGB), "PNG"))
    with (tmp_path / "two").open("rb") as file:
        file.seek(4)
        assert np.array_equal(load(file).pixels, RGB) and not file.closed


def test_a_file_that_has_just_been_written_is_read_from_its_start():
    file = io.BytesIO()
    Image.fromarray(RGB).save(file, "TIFF")
    file.seek(0, io.SEEK_END)
    assert np.array_equal(load(file).pixels, RGB)


def test_a_pipe_is_read():
    reading, writing = os.pipe()
    os.write(writing, saved(Image.fromarray(RGB), "PNG"))
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        assert np.array_equal(load(pipe).pixels, RGB)


@pytest.mark.parametrize(("mode", "cause"), [("r", "binary"), ("ab", "read"), ("rb", "not a pic")])
def test_a_bad_file_object_is_named_with_its_cause(tmp_path, mode, cause):
    (tmp_path / "notes").write_text("no picture")
    with (
        (tmp_path / "notes").open(mode) as file,
        pytest.raises(FicError, match=f"notes: .*{cause}"),
    ):
        load(file)


def test_without_littlecms_only_a_conversion_is_refused(monkeypatch, swapped_profile):
    monkeypatch.delattr(PIL, "ImageCms")
    monkeypatch.setitem(sys.modules, "PIL.ImageCms", None)
    data = saved(Image.fromarray(RGB), "PNG", icc_profile=swapped_profile)
    assert read(data)[0].profile == swapped_profile
    with pytest.raises(FicError, match="littlecms"):
        read(data, gray=True)
    with pytest.raises(FicError, match="littlecms"):
        load(Image.new("LAB", (1, 1)))
