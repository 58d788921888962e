from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fic import FicError
from fic.ifs import IFS, AffineMap, hausdorff, preset

HALF = AffineMap(0.5, 0, 0, 0.5, 0, 0)

entries = st.integers(-35, 35).map(lambda n: n / 100)  # contractivity up to 0.7
places = st.integers(-200, 200).map(lambda n: n / 100)
systems = st.lists(
    st.builds(AffineMap, *[entries] * 4, places, places), min_size=1, max_size=3
).map(IFS)
shapes = st.lists(st.tuples(places, places), min_size=1, max_size=20)


def test_the_fern_is_barnsleys():
    fern = preset("fern")
    rows = [(*astuple(w), p) for w, p in zip(fern.maps, fern.probabilities, strict=True)]
    assert rows == [
        (0, 0, 0, 0.16, 0, 0, pytest.approx(0.01)),
        (0.85, 0.04, -0.04, 0.85, 0, 1.6, pytest.approx(0.85)),
        (0.2, -0.26, 0.23, 0.22, 0, 1.6, pytest.approx(0.07)),
        (-0.15, 0.28, 0.26, 0.24, 0, 0.44, pytest.approx(0.07)),
    ]
    assert fern.contractivity == pytest.approx(np.hypot(0.85, 0.04))


def test_an_unknown_preset_lists_the_known_ones():
    with pytest.raises(FicError, match=r"'tree'.*cantor.*dragon.*koch.*sierpinski.*spiral.*square"):
        preset("tree")


def test_probabilities_are_normalised():
    assert IFS([HALF, HALF], [1, 3]).probabilities == (0.25, 0.75)


def test_default_probabilities_follow_the_areas():
    assert IFS([HALF, AffineMap(0, 0.25, 0.25, 0, 1, 0)]).probabilities == pytest.approx((0.8, 0.2))


def test_flat_maps_still_get_drawn():
    assert IFS(preset("fern").maps).probabilities[0] == pytest.approx(0.01, abs=0.001)
    assert IFS([AffineMap(0.5, 0, 0, 0, e, 0) for e in (0, 1)]).probabilities == (0.5, 0.5)


@pytest.mark.parametrize("weights", [[1], [2, -1], [0, 0], [1, np.nan], [1, np.inf], "ab", 1])
def test_bad_probabilities_are_refused(weights):
    with pytest.raises(FicError, match="probabilities"):
        IFS([HALF, HALF], weights)


@pytest.mark.parametrize("maps", [[], HALF, [(1, 0, 0, 1, 0, 0)]])
def test_a_system_needs_maps(maps):
    with pytest.raises(FicError, match="AffineMap"):
        IFS(maps)


def test_apply_gives_every_maps_image():
    thirds = preset("cantor").apply([(0, 0), (1, 0)])
    assert thirds == pytest.approx(np.array([(0, 0), (1, 0), (2, 0), (3, 0)]) / 3)
    assert preset("cantor").apply(np.empty((0, 2))).shape == (0, 2)


def test_apply_refuses_before_memory_runs_out():
    with pytest.raises(FicError, match="10,000,000,000 points are past the limit"):
        IFS([HALF] * 10_000).apply(np.zeros((1_000_000, 2)))


@settings(max_examples=50)
@given(systems, shapes)
def test_the_collage_bound_holds(system, shape):
    near = system.chaos_game(1, rng=0)
    for _ in range(9):
        near = system.apply(near)
    # `near` is W⁹ of one point of the attractor, and so within c⁹ × its diameter of all of it.
    c = system.contractivity
    diameter = 2 * max(np.hypot(w.e, w.f) for w in system.maps) / (1 - c)
    assert hausdorff(shape, near) <= system.collage_bound(shape) + c**9 * diameter + 1e-9


def test_the_collage_bound_is_tight_for_one_map():
    assert IFS([HALF]).collage_bound([(3, 4)]) == pytest.approx(5)


def test_the_collage_bound_needs_contraction():
    with pytest.raises(FicError, match="below 1, not 2"):
        IFS([AffineMap(2, 0, 0, 0.1, 0, 0)]).collage_bound([(0, 0)])
