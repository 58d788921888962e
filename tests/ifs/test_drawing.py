import tracemalloc

import numpy as np
import pytest

from fic import FicError
from fic.errors import FicWarning
from fic.ifs import IFS, AffineMap, hausdorff, preset
from fic.ifs.density import chaos_frames
from fic.ifs.deterministic import deterministic_frames
from fic.ifs.ink import MAP_COLOURS, read_ink
from fic.ifs.presets import PRESETS
from fic.ifs.view import View, attractor_box
from fic.picture import Picture


def inked(picture):
    return picture.pixels.min(axis=2) < 255


def test_bounds_reach_tips_that_the_game_seldom_visits():
    box = attractor_box(IFS(preset("sierpinski").maps, [1000, 1, 1]))
    assert box.sides == pytest.approx([1, np.sqrt(3) / 2])
    assert box.centre == pytest.approx(box.sides / 2)


def test_the_aspect_is_kept_and_y_points_up():
    (picture,) = chaos_frames(preset("sierpinski"), 200, [200_000])
    rows = inked(picture)[inked(picture).any(axis=1)]
    assert max(picture.pixels.shape) == 200
    assert len(rows) / rows.any(axis=0).sum() == pytest.approx(np.sqrt(3) / 2, abs=0.01)
    assert rows[0].sum() < 5 and rows[-1].sum() > 150


def test_ink_rises_with_the_visits():
    fern = preset("fern")
    (picture,) = chaos_frames(fern, 100, [150_000], rng=5)
    visits = np.zeros(picture.pixels.shape[:2], int)
    np.add.at(visits, View.of(attractor_box(fern), 100).cells(fern.chaos_game(150_000, rng=5)), 1)
    assert np.array_equal(inked(picture), visits > 0)
    levels = picture.pixels[..., 0].ravel()[np.argsort(visits.ravel())].astype(int)
    assert (np.diff(levels) <= 0).all() and len(set(levels)) > 30


def test_memory_does_not_grow_with_the_points():
    next(chaos_frames(preset("fern"), 50, [1]))
    tracemalloc.start()
    next(chaos_frames(preset("fern"), 50, [5_000_000]))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 10_000_000  # the points alone would be 80 MB


def test_each_maps_copy_has_its_colour():
    square = preset("square")
    (played,) = chaos_frames(square, 40, [2_000_000], by_map=True)
    *_, copied = deterministic_frames(square, 40, by_map=True)
    for picture in played, copied:
        quarters = picture.pixels[[30, 30, 10, 10], [10, 30, 10, 30]]
        assert quarters == pytest.approx(MAP_COLOURS[:4], abs=10)


@pytest.mark.parametrize("name", PRESETS)
def test_both_methods_draw_the_same_attractor_from_any_start(name):
    (played,) = chaos_frames(preset(name), 100, [500_000])
    speck = np.zeros((300, 300), np.uint8)
    speck[0, 0] = 255
    for start in None, speck:
        *_, copied = deterministic_frames(preset(name), 100, start=start)
        assert hausdorff(np.argwhere(inked(played)), np.argwhere(inked(copied))) <= 3


def test_one_round_is_the_union_of_the_copies():
    system = preset("sierpinski")
    start = np.triu(np.full((50, 50), 255, np.uint8))
    before, after = deterministic_frames(system, 100, start=start, rounds=1)
    view = View.of(attractor_box(system), 100)
    rows, columns = np.nonzero(inked(before))
    centres = np.column_stack([columns + 0.5, -rows - 0.5]) / view.scale + (view.left, view.top)
    expected = np.column_stack(view.cells(system.apply(centres)))
    assert hausdorff(np.argwhere(inked(after)), expected) < 1.5


@pytest.mark.parametrize("size", [1, 2, 50])
@pytest.mark.parametrize("fixed", [0, 1e6])
def test_an_attractor_of_one_point_is_one_pixel(size, fixed):
    system = IFS([AffineMap(0.5, 0, 0, 0.5, fixed, 0)])
    assert inked(next(chaos_frames(system, size, [100]))).sum() == 1
    assert inked(list(deterministic_frames(system, size))[-1]).sum() == 1


def test_the_deterministic_algorithm_warns_that_it_needs_contraction():
    system = IFS([AffineMap(0, -1, 1, 0, 0, 0), AffineMap(0.4, 0, 0, 0.4, 1, 0)])
    with pytest.warns(FicWarning) as caught:
        *_, picture = deterministic_frames(system, 40)
    assert "only the chaos game" in str(caught[-1].message)
    assert inked(picture).any()


SHAPE = np.pad(np.tri(6, dtype=bool), 2)


@pytest.mark.parametrize(
    "picture",
    [
        Picture(np.where(SHAPE, 0, 255).astype(np.uint8)),
        Picture(np.where(SHAPE, 150, 200).astype(np.uint8)),
        Picture(np.where(SHAPE, 255, 0).astype(np.uint8)),
        Picture(np.where(SHAPE[..., None], (255, 255, 0), 255).astype(np.uint8)),
        Picture(np.full(SHAPE.shape, 255, np.uint8), alpha=SHAPE * np.uint8(255)),
    ],
    ids=["black on white", "gray on gray", "white on black", "yellow on white", "opaque on clear"],
)
def test_the_shape_is_told_from_its_background(picture):
    assert np.array_equal(read_ink(picture), SHAPE * 255)


def test_a_black_picture_is_all_shape_and_a_white_one_is_refused():
    assert (read_ink(Picture(np.zeros((3, 3), np.uint8))) == 255).all()
    with pytest.raises(FicError, match="blank"):
        read_ink(Picture(np.full((3, 3), 255, np.uint8)))
