import io
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from PIL import Image, ImageCms

import fic
from fic.options import MODES, TARGETS

SIZES = [(1, 1), (1, 2), (2, 1), (3, 5), (1, 131), (131, 1), (15, 17), (65, 63)]
SHAPES = st.tuples(st.integers(1, 20), st.integers(1, 20), st.integers(1, 4))


@pytest.fixture
def small(pictures):
    return pictures["astronaut"][40:64, 40:72]


@pytest.mark.parametrize("size", SIZES, ids=str)
@pytest.mark.parametrize("channels", [(), (4,)], ids=["L", "RGBA"])
def test_any_size_comes_back(size, channels, mode, psnr):
    ramps = np.indices(size + channels).sum(0).astype(np.uint8) + 60
    decoded = fic.decode(fic.encode(ramps, mode=mode, quality=95))
    assert decoded.dtype == np.uint8
    assert psnr(ramps, decoded) > 30


@given(arrays(np.uint8, SHAPES), st.sampled_from(MODES), st.integers(1, 100), st.integers(1, 9))
def test_any_array_keeps_its_shape_and_alpha_from_any_seed(pixels, mode, quality, effort):
    data = fic.encode(pixels, mode=mode, quality=quality, effort=effort)
    black, white = (np.atleast_3d(fic.decode(data, seed=seed)) for seed in ("black", "white"))
    assert black.shape == pixels.shape
    assert np.abs(black.astype(int) - white).max() <= 1
    if pixels.shape[2] in (2, 4):
        assert np.array_equal(black[..., -1], pixels[..., -1])


def test_a_path_an_image_and_an_array_give_one_file(small, tmp_path):
    path = tmp_path / "a.png"
    Image.fromarray(small).save(path)
    with Image.open(path) as image:
        assert len({fic.encode(each) for each in (small, image, path, str(path))}) == 1


@pytest.mark.parametrize("channels", [0, slice(1), slice(3)], ids=["2-d", "1", "3"])
def test_layout_does_not_matter_and_the_array_is_unchanged(small, channels):
    pixels = small[..., channels].copy()
    expected = fic.encode(pixels.copy(), quality=50)
    read_only = np.broadcast_to(pixels, pixels.shape)
    backwards, strided = pixels[::-1].copy()[::-1], pixels.repeat(2, 1)[:, ::2]
    for array in pixels, read_only, backwards, strided, np.asfortranarray(pixels):
        assert fic.encode(array, quality=50) == expected
        assert np.array_equal(array, small[..., channels])


@pytest.mark.parametrize(
    ("dtype", "white"), [("<u2", 65535), (">u2", 65535), ("f2", 1), ("f4", 1), ("f8", 1)]
)
def test_deep_arrays_are_coded_as_their_8_bits(small, dtype, white):
    deep = (small * (white / 255)).astype(dtype)
    before = deep.copy()
    with pytest.warns(UserWarning, match="8 bits"):
        assert fic.encode(deep) == fic.encode(small)
    assert np.array_equal(deep, before)


def test_booleans_are_black_and_white(small):
    mask = small[..., 0] > 128
    assert fic.encode(mask) == fic.encode(mask * np.uint8(255))


def test_gray_drops_the_colour_and_keeps_alpha(small, psnr):
    decoded = fic.decode(fic.encode(np.dstack([small, small[..., 2]]), gray=True, quality=100))
    assert psnr(np.array(Image.fromarray(small).convert("L")), decoded[..., 0]) > 45
    assert np.array_equal(decoded[..., 1], small[..., 2])


def test_a_profile_is_kept_and_counts_towards_a_size_target(photograph, mode):
    import fic.pillow

    image = Image.fromarray(photograph).convert("RGB")
    image.info["icc_profile"] = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    data = fic.encode(image, mode=mode, ratio=64)
    assert len(data) <= 3 * image.width * image.height / 64
    assert Image.open(io.BytesIO(data)).info["icc_profile"] == image.info["icc_profile"]


def test_the_default_mode_is_hybrid_only_with_a_target(small):
    assert fic.info(fic.encode(small)).mode == "classic"
    for target in {"quality": 50}, {"bpp": 2}, {"ratio": 10}, {"psnr": 30}:
        assert fic.info(fic.encode(small, **target)).mode == "hybrid"


@pytest.mark.parametrize("target", [{}, {"bpp": 0.4}, {"psnr": 24}], ids=str)
def test_threads_and_repeats_do_not_change_the_bytes(pictures, mode, target):
    photograph = pictures["astronaut"]
    assert len({fic.encode(photograph, mode=mode, threads=n, **target) for n in (1, 3, 3)}) == 1


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *((name, value) for name in TARGETS for value in (np.nan, np.inf, 0, -1, True, "50", [50])),
        ("quality", 0.99),
        ("quality", 101),
        ("bpp", 10**400),
        *(("mode", value) for value in ("", "Hybrid", 1, ["classic"])),
        *(("tune", value) for value in ("", "Eye", None, ["eye"])),
        *(("keep_metadata", value) for value in ("yes", None, 2)),
        *(("effort", value) for value in (0, 10, 2.5, True, "5", None)),
        *(("threads", value) for value in (0, -1, 1.5, True, "2")),
    ],
    ids=lambda value: repr(value)[:12],
)
def test_a_bad_option_is_refused_by_name(small, name, value):
    with pytest.raises(fic.FicError, match=f"^{name} must be"):
        fic.encode(small, **{name: value})


def test_the_eye_chooses_hybrid_and_is_refused_in_classic(small):
    assert fic.info(fic.encode(small, tune="eye")).mode == "hybrid"
    assert fic.info(fic.encode(small, mode="adaptive", tune="eye")).mode == "adaptive"
    with pytest.raises(fic.FicError, match="not classic"):
        fic.encode(small, mode="classic", tune="eye")


def test_two_targets_are_refused(small):
    with pytest.raises(fic.FicError, match="quality and bpp"):
        fic.encode(small, quality=50, bpp=1)


@pytest.mark.parametrize(
    ("name", "value", "kinds"),
    [
        ("quality", 50, [np.uint8, np.float32, Fraction]),
        ("psnr", 30, [np.uint8, np.float16, Fraction]),
        ("bpp", 2, [np.int64, np.float32, Fraction]),
        ("ratio", 10, [np.int64, np.float32, Fraction]),
        ("effort", 3, [np.uint8]),
        ("threads", 2, [np.uint8]),
        ("mode", "adaptive", [np.str_]),
        ("gray", True, [np.bool_]),
    ],
)
def test_numpy_scalars_are_as_good_as_pythons(small, name, value, kinds):
    for kind in kinds:
        assert fic.encode(small, **{name: kind(value)}) == fic.encode(small, **{name: value})


@pytest.mark.parametrize(
    "image", [None, 7, "missing.png", np.zeros((0, 4), np.uint8), np.full((4, 4), np.nan)]
)
def test_a_bad_picture_is_a_value_error_of_one_line(image):
    with pytest.raises(ValueError, match=r"\A.+\Z") as error:
        fic.encode(image)
    assert error.type is fic.FicError


def test_small_text_gets_a_warning_unless_a_mode_was_chosen(pictures, tmp_path, recwarn):
    fic.encode(pictures["text"], mode="classic")
    assert not recwarn
    Image.fromarray(pictures["text"]).save(tmp_path / "page.png")
    with pytest.warns(UserWarning, match=r"page\.png: .*small text.*quality=75"):
        fic.encode(tmp_path / "page.png")
