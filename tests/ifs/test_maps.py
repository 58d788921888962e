from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from fic import FicError
from fic.ifs import AffineMap

numbers = st.integers(-300, 300).map(lambda n: n / 100)
maps = st.builds(AffineMap, *[numbers] * 6)


def test_coefficients_are_in_fractints_order():
    assert AffineMap(1, 2, 3, 4, 5, 6)([[10, 100]]).tolist() == [[215, 436]]


@given(maps)
def test_contractivity_is_the_largest_singular_value(w):
    assert w.contractivity == pytest.approx(np.linalg.norm([[w.a, w.b], [w.c, w.d]], 2))


def test_a_small_determinant_is_not_enough_to_contract():
    assert AffineMap(2, 0, 0, 0.1, 0, 0).contractivity == pytest.approx(2)


@given(maps, st.lists(st.tuples(numbers, numbers), min_size=3, max_size=3))
def test_three_pairs_give_the_map_back(w, sources):
    assume(abs(np.linalg.det(np.diff(sources, axis=0))) > 0.01)
    assert astuple(AffineMap.from_points(sources, w(sources))) == pytest.approx(
        astuple(w), abs=1e-9
    )


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_collinear_sources_are_refused_at_any_scale(scale):
    triangle = np.array([(0, 0), (1, 0), (0, 1)]) * scale
    assert AffineMap.from_points(triangle, triangle / 2).a == pytest.approx(0.5)
    for line in [(0.1, 0.3), (0.2, 0.6), (0.7, 2.1)], [(1, 1), (1, 1), (2, 5)], [(0, 0)] * 3:
        with pytest.raises(FicError, match="collinear"):
            AffineMap.from_points(np.multiply(line, scale), triangle)


def test_a_map_needs_exactly_three_pairs():
    with pytest.raises(FicError, match="three sources"):
        AffineMap.from_points(np.eye(2), np.eye(2))


@pytest.mark.parametrize(
    "value", [np.nan, np.inf, 1e200, pytest.param(10**400, id="huge"), "1", None, 1j]
)
def test_a_bad_coefficient_is_named(value):
    with pytest.raises(FicError, match=r"^d must be a number"):
        AffineMap(0, 0, 0, value, 0, 0)


@pytest.mark.parametrize(
    "points", [[1, 2], [[1, 2, 3]], [[1, 2], [3]], [["a", "b"]], [[1j, 0]], [[np.nan, 0]], None]
)
def test_bad_points_are_refused(points):
    with pytest.raises(FicError, match="points must"):
        AffineMap(1, 0, 0, 1, 0, 0)(points)
