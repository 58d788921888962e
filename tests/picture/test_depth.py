import io
import zlib

import numpy as np
import pytest
from PIL import Image, ImageCms

from fic.picture import colour_space, icc
from fic.picture.read import load
from tests.picture.samples import assert_near, raw_png, read, tiff

pytestmark = pytest.mark.filterwarnings("ignore::fic.errors.FicWarning")

RAMP = np.arange(256)[None]
LINEAR = icc.build("linear", colour_space.SRGB_PRIMARIES, 1)
LIGHT = colour_space.SRGB.curve(RAMP / 255)  # that looks like the ramp


@pytest.mark.parametrize(
    ("samples", "span"),
    [
        ((RAMP * 4 + 30_000).astype("u2"), "30000 to 31020"),
        ((RAMP * 64).astype("u2"), "0 to 16320"),
        ((RAMP * 4).astype("i2"), "0 to 1020"),
        ((RAMP / 25_500).astype("f4"), "0 to 0.01"),
    ],
)
def test_a_narrow_range_gets_a_warning_and_stretch_fills_it(samples, span):
    picture, (message,) = read(tiff(samples))
    assert np.ptp(picture.pixels) <= 64 and f"fill only {span}: --stretch" in message
    picture, (message,) = read(tiff(samples), stretch=True)
    assert np.array_equal(picture.pixels, RAMP) and "--stretch" not in message


@pytest.mark.parametrize("samples", [RAMP.astype("u2") * 128, np.full((2, 2), 9, "u2"), RAMP < 9])
def test_a_wide_flat_or_shallow_picture_gets_no_such_warning(samples):
    assert "--stretch" not in str(read(tiff(samples))[1])


@pytest.mark.parametrize("dtype", ["u1", "u2", "i4", "f4"])
def test_stretch_has_one_range_for_all_channels(dtype):
    array = np.array([[[10, 20, 30], [30, 44, 61]]], dtype)
    assert load(array, stretch=True).pixels.tolist() == [[[0, 50, 100], [100, 170, 255]]]


def test_stretch_leaves_alpha_alone_and_ignores_what_it_hides():
    array = np.array([[[10, 100], [20, 200], [99, 0]]], np.uint8)
    assert load(array, stretch=True).to_array().tolist() == [[[0, 100], [255, 200], [255, 0]]]


def test_stretch_leaves_a_flat_picture_as_it_is():
    assert load(np.full((1, 1), 70, np.uint8), stretch=True).pixels.tolist() == [[70]]


def test_a_deep_linear_profile_is_converted_before_rounding(linear_gray_profile):
    gray = np.rint(LIGHT * 65535).astype("u2")
    rgb = np.dstack([gray] * 3)
    chunk = b"name\0\0" + zlib.compress(LINEAR)
    for data in (
        tiff(gray, iccprofile=linear_gray_profile),
        tiff(rgb, iccprofile=LINEAR),
        tiff(np.dstack([LIGHT] * 3).astype("f4"), photometric="rgb", iccprofile=LINEAR),
        raw_png((256, 1), 16, 2, rgb.astype(">u2").tobytes(), iCCP=chunk),
    ):
        picture, messages = read(data)
        assert np.array_equal(np.atleast_3d(picture.pixels)[..., -1], RAMP)
        assert picture.profile is None and len(messages) == 1


def test_a_deep_profile_that_is_not_linear_is_kept(swapped_profile):
    data = tiff(np.zeros((2, 2, 3), "u2"), iccprofile=swapped_profile)
    assert read(data)[0].profile == swapped_profile


def test_profiles_are_read_and_built_as_littlecms_understands_them(swapped_profile):
    pixels = np.random.default_rng(0).integers(90, 160, (8, 8, 3), np.uint8)
    wide = 0.3457, 0.3585, 0.7347, 0.2653, 0.1596, 0.8404, 0.0366, 0.0001
    for profile in swapped_profile, LINEAR, icc.build("wide", wide, 1.2):
        srgb = ImageCms.createProfile("sRGB")
        expected = ImageCms.profileToProfile(Image.fromarray(pixels), io.BytesIO(profile), srgb)
        light = colour_space.srgb_light(pixels / 255, icc.colour_space(profile))
        assert_near(np.rint(255 * colour_space.srgb_signal(light)), np.asarray(expected), 2)
