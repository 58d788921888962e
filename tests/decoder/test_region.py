import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image

import fic
from fic.codec import decode_picture, psnr
from fic.options import DEEPEST_ZOOM, DecodeOptions
from tests.format.make_golden import GOLDEN

FILES = [
    *("v2-classic-gray", "v2-classic-colour", "v2-adaptive-colour", "v2-made-up-half-chroma"),
    *("v2-alpha-soft", "hybrid-half-chroma"),
]
CLASSIC = "v2-classic-gray"  # 96×96


def decoded(name, seed="gray", **options):
    data = (GOLDEN / f"{name}.fic").read_bytes()
    return decode_picture(data, DecodeOptions(**options), seed).picture.to_array()


@pytest.mark.parametrize("options", [{}, {"smooth": False}, {"iters": 0}, {"iters": 2}], ids=str)
@pytest.mark.parametrize("name", FILES)
def test_at_scale_1_a_region_is_an_exact_crop(name, options):
    part = decoded(name, "noise", region=(5, 9, 30, 21), **options)
    assert_array_equal(part, decoded(name, "noise", **options)[9:30, 5:35])


@pytest.mark.parametrize("scale", [2, 3, 8])
@pytest.mark.parametrize("name", FILES)
def test_a_region_is_that_part_of_the_whole_zoom(name, scale):
    whole = decoded(name, scale=scale)[9 * scale : 30 * scale, 5 * scale : 35 * scale]
    assert psnr(whole, decoded(name, scale=scale, region=(5, 9, 30, 21))) > 42


@pytest.mark.parametrize("iters", [1, 2, 3, 4, None])
@pytest.mark.parametrize("name", [CLASSIC, "v2-classic-colour"])
def test_look_ups_follow_the_rounds_that_were_asked_for(name, iters):
    options = {"scale": 4, "smooth": False, "iters": iters}
    whole = decoded(name, **options)[16:160, 16:160]
    assert psnr(whole, decoded(name, region=(4, 4, 36, 36), **options)) > 42


@pytest.mark.parametrize("scale", [16, 4096, DEEPEST_ZOOM])
def test_fractional_regions_fit_together(scale):
    x, y, side = 43.3, 36.6, 32 / scale
    both = decoded(CLASSIC, scale=scale, region=(x, y, 2 * side, side))
    halves = [decoded(CLASSIC, scale=scale, region=(x + at, y, side, side)) for at in (0, side)]
    assert both.shape == (32, 64)
    assert np.abs(np.hstack(halves).astype(int) - both).max() <= 1


def test_a_deep_zoom_draws_finer_detail_that_averages_to_the_zoom_before():
    options = {"region": (43, 36, 2, 2), "smooth": False}
    coarse, fine = (Image.fromarray(decoded(CLASSIC, scale=s, **options)) for s in (8, 64))
    assert psnr(np.array(coarse), np.array(fine.reduce(8))) > 45
    assert psnr(np.array(fine), np.array(coarse.resize(fine.size, Image.LANCZOS))) < 45


def test_memory_does_not_grow_with_the_scale():
    def peak(scale):
        tracemalloc.start()
        try:
            decoded(CLASSIC, scale=scale, region=(40, 30, 128 / scale, 128 / scale), threads=1)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(16)  # loading the kernels must not count
    assert peak(DEEPEST_ZOOM) < 1.1 * peak(16)


@pytest.mark.parametrize("scale", [0.25, 1, 1000])
@pytest.mark.parametrize("name", ["one-pixel", "v2-one-column", "v2-alpha-soft"])
def test_the_smallest_region_in_the_last_corner_is_one_pixel(name, scale):
    height, width = decoded(name).shape[:2]
    part = decoded(name, scale=scale, region=(width - 1e-9, height - 1e-9, 1e-9, 1e-9))
    assert part.shape == (1, 1, *decoded(name).shape[2:])


@pytest.mark.parametrize(
    "region", [(-1, 0, 5, 5), (0, -0.01, 5, 5), (90, 0, 6.5, 5), (0, 96, 1, 1)]
)
def test_a_region_outside_the_picture_is_refused(region):
    with pytest.raises(fic.FicError, match="is not inside the 96×96 picture"):
        decoded(CLASSIC, region=region)


def test_the_pixel_limit_applies_to_the_result(monkeypatch):
    monkeypatch.setenv("FIC_MAX_PIXELS", "10000")
    assert decoded(CLASSIC, scale=100_000, region=(1, 1, 0.001, 0.001)).shape == (100, 100)
    with pytest.raises(fic.FicError, match="200×200 is past the limit"):
        decoded(CLASSIC, scale=100, region=(1, 1, 2, 2))


@pytest.mark.parametrize("with_maps", [False, True])
def test_a_region_takes_in_nothing_from_past_the_last_blocks(with_maps):
    table = fic.search(np.full((72, 88), 200, np.uint8))
    table["contrast"] = 0.5 * with_maps
    corner = fic.decode(fic.build(table), scale=8, region=(80, 64, 8, 8), smooth=False)
    assert np.ptp(corner) == 0
