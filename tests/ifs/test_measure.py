import numpy as np
import pytest
from scipy.spatial.distance import cdist

from fic import FicError
from fic.ifs import AffineMap, box_dimension, hausdorff, preset


@pytest.mark.parametrize("seed", range(10))
def test_hausdorff_is_exact(seed):
    rng = np.random.default_rng(seed)
    a, b = rng.random((900, 2)), preset("sierpinski").chaos_game(1100, rng) + seed / 10
    distances = cdist(a, b)
    exact = max(distances.min(axis=0).max(), distances.min(axis=1).max())
    assert hausdorff(a, b) == hausdorff(b, a) == pytest.approx(exact, rel=1e-14)


def test_hausdorff_takes_repeated_points_and_any_layout():
    assert hausdorff(np.zeros((2, 200_000)).T, np.tile([3, 4], (200_000, 1))) == 5


def test_hausdorff_needs_points():
    with pytest.raises(FicError, match="a point in each set"):
        hausdorff(np.empty((0, 2)), [(0, 0)])


@pytest.mark.parametrize(
    ("name", "dimension"),
    [("cantor", 0.631), ("sierpinski", 1.585), ("square", 2), ("koch", 1.262)],
)
def test_box_dimension_of_the_classics(name, dimension):
    points = preset(name).chaos_game(1_000_000, rng=0)
    assert box_dimension(points) == pytest.approx(dimension, abs=0.05)


def test_box_dimension_does_not_lean_on_a_lucky_grid():
    points = AffineMap(80, -60, 60, 80, -5e3, 7)(preset("sierpinski").chaos_game(300_000, rng=0))
    assert box_dimension(points) == pytest.approx(1.585, abs=0.05)


def test_a_finite_set_has_dimension_zero():
    assert box_dimension([(1, 2)]) == 0
    assert box_dimension([(0, 0), (1, 2), (5, 1)] * 100) == 0


@pytest.mark.parametrize("count", [0, 63])
def test_too_few_points_have_no_dimension(count):
    with pytest.raises(FicError, match="at least 64 points"):
        box_dimension(preset("square").chaos_game(count, rng=0))
