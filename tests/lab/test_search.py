import io
import sys

import numpy as np
import pytest
from skimage import data

import fic
from fic import api
from fic.lab import search as lab
from fic.lab.options import SearchOptions
from tests.lab.plain import collage_errors, least_errors, padded

CAMERA = data.camera()
PHOTO = CAMERA[100:197, 200:303]
RANDOM = np.random.default_rng(0)
ROWS, COLUMNS = np.mgrid[:70, :66]
PICTURES = {
    "odd": PHOTO,
    "flat": np.full((70, 66), 200),
    "one row": CAMERA[150:151],
    "thin": CAMERA[:300, 250:261],
    "one pixel": CAMERA[:1, :1],
    "harsh noise": 255 * RANDOM.integers(0, 2, (70, 66)),
    "faint noise": 254 + (RANDOM.random((70, 66)) < 0.02),
    "near ties": 2 * ROWS + COLUMNS + (RANDOM.random((70, 66)) < 0.01),
}


def assert_exact(pixels, **options):
    table = fic.search(pixels.astype(np.uint8), **options)
    # Every figure is a short binary fraction, so nothing is rounded on either side.
    assert np.array_equal(collage_errors(pixels, table), least_errors(pixels, **options))
    return table


@pytest.mark.parametrize("block", [4, 8, 16, 32])
@pytest.mark.parametrize("name", PICTURES)
def test_each_range_gets_the_least_error_that_numpy_finds(name, block):
    assert_exact(PICTURES[name], block=block)


@pytest.mark.parametrize(
    ("block", "step", "isometries", "contrast", "radius"),
    [
        (8, 6, 4, 2, None),
        (4, 10, 1, 0.6, None),
        (16, 2, 8, 0.25, 7.5),
        (8, 4, 8, 1, 0),
        (8, 8, 8, 1, 3),
        (8, 8, 8, 0, None),
        (32, 10**30, 8, 1, 1e300),
    ],
)
def test_the_options_bound_the_maps(block, step, isometries, contrast, radius):
    options = {"domain_step": step, "isometries": isometries, "max_contrast": contrast}
    table = assert_exact(PHOTO, block=block, radius=radius, **options)
    maps = table[table["contrast"] != 0]
    assert (abs(maps["contrast"]) <= contrast).all() and not (4 * maps["contrast"] % 1).any()
    assert (maps["isometry"] < isometries).all()
    for axis in "xy":
        assert all(corner % step == 0 for corner in maps[f"domain_{axis}"].tolist())
        distances = abs(maps[f"domain_{axis}"] + block / 2 - maps[axis])
        assert radius is None or (distances <= radius).all()


@pytest.mark.parametrize("radius", [None, 20])
def test_regions_and_parts_of_the_pool_lose_nothing(monkeypatch, radius):
    monkeypatch.setattr(lab, "SMALLEST_REGION", 32)
    monkeypatch.setattr(lab, "LARGEST_REGION", 48)
    monkeypatch.setattr(lab, "POOL_PIXELS", 64 * 50)
    assert_exact(PHOTO, radius=radius, domain_step=6)


def test_the_table_has_the_form_of_a_files():
    table = fic.search(np.dstack([PHOTO] * 3), block=16)
    held = np.sort(fic.maps(fic.build(table)), order=["y", "x"])
    assert table.dtype == held.dtype
    others = [name for name in table.dtype.names if name != "brightness"]
    assert table[others].tolist() == held[others].tolist()
    means = padded(PHOTO, 16).reshape(7, 16, 7, 16).mean((1, 3))
    assert np.array_equal(table["brightness"], means.ravel())


def test_threads_change_nothing_and_progress_reaches_the_end():
    told = []
    table = lab.search(PHOTO, SearchOptions(threads=3), told.append)
    assert np.array_equal(table, fic.search(PHOTO, threads=1))
    assert 0 < min(told) < 0.5 and told[-1] == 1


@pytest.mark.parametrize("is_terminal", [True, False])
def test_only_a_terminal_shows_progress(monkeypatch, is_terminal):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(api, "_BRIEF_WORK", 0)
    monkeypatch.setenv("TERM", "xterm")
    fic.search(PHOTO)
    assert ("searching" in stream.getvalue()) == is_terminal


def test_too_much_work_is_refused_with_the_two_remedies():
    with pytest.raises(fic.FicError, match=r"limit of 1e\+12.*radius.*domain_step"):
        fic.search(np.zeros((3000, 3000), np.uint8))
    for options in SearchOptions(radius=64), SearchOptions(domain_step=16):
        assert lab.checked_work((3000, 3000), options) < lab.WORK_LIMIT


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("block", [2, 64, 8.0, "8"]),
        ("domain_step", [0, 3, -2, None]),
        ("isometries", [2, True]),
        ("max_contrast", [2.25, -1, np.nan]),
        ("radius", [-1, "near"]),
        ("threads", [0]),
    ],
)
def test_a_bad_option_is_named(name, values):
    for value in values:
        with pytest.raises(fic.FicError, match=f"^{name} must"):
            fic.search(PHOTO, **{name: value})
