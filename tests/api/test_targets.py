import itertools
import re

import numpy as np
import pytest

import fic
from fic.bitstream.container import split
from fic.encoder.modes import encoder_for
from fic.encoder.rate.control import encode_to_target
from fic.encoder.rate.targets import PsnrTarget
from fic.kernels.workers import Workers
from fic.options import EncodeOptions
from fic.picture import Picture

QUALITIES = 1, 25, 50, 75, 90, 100


def nearest_named(picture, mode, **target):
    with pytest.raises(fic.FicError, match=f"{mode} cannot reach") as error:
        fic.encode(picture, mode=mode, **target)
    return float(re.search(r" is ([\d.]+)", str(error.value))[1])


@pytest.mark.parametrize("name", ["fine-checks", "stripes", "flat", "text", "saturated"])
def test_a_size_target_is_never_exceeded(pictures, name, mode):
    picture = pictures[name]
    assert len(fic.encode(picture, mode=mode, ratio=12)) <= picture.size / 12


@pytest.mark.parametrize(
    ("name", "mode"),
    [
        *itertools.product(["camera", "astronaut", "noise", "red-text"], ["adaptive", "hybrid"]),
        ("checks", "adaptive"),  # `hybrid` has it exactly in far fewer bytes
    ],
)
def test_a_size_target_is_nearly_filled(pictures, name, mode):
    height, width = pictures[name].shape[:2]
    assert 0.97 <= len(fic.encode(pictures[name], mode=mode, bpp=8800 / width / height)) / 1100 <= 1


def test_classic_nearly_fills_a_size_target(pictures):
    wide = np.hstack([pictures["astronaut"], np.dstack(3 * [pictures["camera"]])])
    assert 0.97 <= len(fic.encode(wide, mode="classic", ratio=wide.size / 1100)) / 1100 <= 1


@pytest.mark.parametrize(
    ("mode", "target"),
    [("classic", 20), ("classic", 24), ("adaptive", 27), ("adaptive", 36), ("hybrid", 33)],
)
def test_a_psnr_target_is_just_reached(photograph, mode, target, psnr):
    decoded = fic.decode(fic.encode(photograph, mode=mode, psnr=target))
    assert target <= psnr(photograph, decoded) <= target + 0.3


@pytest.mark.parametrize("name", ["noise", "text"])
def test_hybrid_just_reaches_a_psnr_on_hard_pictures(pictures, name, psnr):
    assert 33 <= psnr(pictures[name], fic.decode(fic.encode(pictures[name], psnr=33))) <= 33.3


@pytest.mark.parametrize("name", ["checks", "saturated"])
def test_a_pattern_passes_a_psnr_in_no_more_bytes_than_it_takes_exactly(pictures, name, psnr):
    data, exact = (fic.encode(pictures[name], **goal) for goal in ({"psnr": 33}, {"quality": 100}))
    assert psnr(pictures[name], fic.decode(data)) >= 33
    assert 0.9 * len(data) <= len(exact)


def test_hybrid_reaches_45_db_in_gray_and_42_in_colour(picture, psnr):
    target = 45 if picture.ndim == 2 else 42
    assert psnr(picture, fic.decode(fic.encode(picture, psnr=target))) >= target


def test_neither_alpha_nor_what_it_hides_counts_towards_psnr(pictures, psnr):
    gray, alpha = pictures["camera"], pictures["astronaut"][..., 0]
    alpha[:, :50] = 0
    decoded = fic.decode(fic.encode(np.dstack([gray, alpha]), psnr=30))
    assert 30 <= psnr(gray[alpha > 0], decoded[alpha > 0, 0]) <= 30.3


def test_too_small_a_size_names_one_that_works(pictures, mode):
    photograph = pictures["camera"]
    bpp = nearest_named(photograph, mode, bpp=1e-4)
    assert 8 * len(fic.encode(photograph, mode=mode, bpp=bpp)) <= bpp * photograph.size
    ratio = nearest_named(photograph, mode, ratio=1e6)
    assert len(fic.encode(photograph, mode=mode, ratio=ratio)) <= photograph.size / ratio


def test_too_high_a_psnr_names_one_that_works(pictures, mode, psnr):
    picture = pictures["astronaut"][:64, :64]
    most = nearest_named(picture, mode, psnr=99)
    assert psnr(picture, fic.decode(fic.encode(picture, mode=mode, psnr=most))) >= most


@pytest.mark.parametrize(
    ("name", "mode"),
    [
        ("astronaut", "classic"),
        *((name, "adaptive") for name in ("camera", "astronaut", "noise")),
        *((name, "hybrid") for name in ("camera", "astronaut", "noise", "text", "red-text")),
    ],
)
def test_size_and_psnr_rise_with_quality(pictures, name, mode, psnr):
    files = [fic.encode(pictures[name], mode=mode, quality=quality) for quality in QUALITIES]
    assert np.diff([len(data) for data in files]).min() > 0
    assert np.diff([psnr(pictures[name], fic.decode(data)) for data in files]).min() > 0


@pytest.mark.parametrize("quality", [25, 75])
def test_flat_colours_come_back_exact(pictures, quality):
    pixels = pictures["saturated"]
    assert np.array_equal(fic.decode(fic.encode(pixels, quality=quality)), pixels)


def test_more_effort_gives_a_smaller_file(pictures):
    fast, slow = (fic.encode(pictures["astronaut"], psnr=32, effort=effort) for effort in (1, 9))
    assert len(slow) < len(fast)


def test_red_text_survives_at_high_quality(pictures):
    original = pictures["red-text"]
    decoded = fic.decode(fic.encode(original, quality=90))
    strokes = original[..., 1] < 64
    assert np.abs(decoded.astype(int) - original)[strokes].mean() < 8


@pytest.mark.parametrize("name", ["text", "saturated", "red-text"])
def test_the_convergence_check_does_not_cost_graphics_their_quality(pictures, name, psnr):
    files = [fic.encode(pictures[name], mode="adaptive", quality=q) for q in (30, 50, 75, 90)]
    assert np.diff([psnr(pictures[name], fic.decode(data)) for data in files]).min() > -0.5


@pytest.mark.parametrize("quality", [1, 10, 30, 75])
def test_white_stays_white(pictures, mode, quality):
    assert fic.decode(fic.encode(pictures["white"], mode=mode, quality=quality)).min() == 255


@pytest.mark.parametrize(
    ("name", "mode"), [("stripes", "classic"), ("red-text", "classic"), ("noise", "hybrid")]
)
def test_the_psnr_named_for_an_erratic_picture_works(pictures, name, mode, psnr):
    with pytest.raises(fic.FicError) as error:
        fic.encode(pictures[name], mode=mode, psnr=99)
    named = float(re.search(r"is ([\d.]+)", str(error.value))[1])
    data = fic.encode(pictures[name], mode=mode, psnr=named)
    assert psnr(pictures[name], fic.decode(data)) >= named


@pytest.mark.parametrize(("first_guess", "goal"), [(200, 36), (3, 22)])
def test_the_chroma_resolution_may_change_on_the_way_to_a_target(pictures, first_guess, goal, psnr):
    picture, halved = pictures["astronaut"], []

    def psnr_of(data):
        halved.append(split(data).header.half_chroma)
        return psnr(picture, fic.decode(data))

    options = EncodeOptions("adaptive", psnr=goal, effort=1)
    encoder, target = (
        encoder_for(Picture(picture), options, Workers(1)),
        PsnrTarget(options, psnr_of),
    )
    target.first_guess = first_guess
    assert goal <= psnr_of(encode_to_target(encoder, options, target, lambda _: None)) <= goal + 0.3
    assert halved[0] != halved[-1]


def test_a_size_target_finds_that_a_checkerboard_is_smallest_when_exact():
    y, x = np.mgrid[:96, :128] // 24
    picture = np.uint8(np.where((x + y)[..., None] % 2, (230, 150, 60), (30, 60, 180)))
    size = 1.2 * len(fic.encode(picture, quality=75))
    assert np.array_equal(fic.decode(fic.encode(picture, ratio=picture.size / size)), picture)


@pytest.mark.parametrize("bpp", [np.uint8(2), np.int16(4), np.float16(4)])
def test_a_narrow_numpy_scalar_does_not_overflow(pictures, bpp):
    camera = pictures["camera"]
    assert fic.encode(camera, bpp=bpp, effort=1) == fic.encode(camera, bpp=float(bpp), effort=1)
