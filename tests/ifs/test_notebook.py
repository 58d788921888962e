"""From a picture to points, and from a system to a picture or a file."""

import io
import math

import numpy as np
import pytest
from PIL import Image

from fic import FicError, ifs
from fic.errors import FicWarning
from fic.ifs import IFS, AffineMap, preset

HALF = AffineMap(0.5, 0, 0, 0.5, 0, 0)


@pytest.mark.parametrize(
    ("system", "dimension"),
    [
        (preset("cantor"), math.log(2, 3)),
        (preset("koch"), math.log(4, 3)),
        (preset("dragon"), 2),
        (IFS([HALF]), 0),
        (IFS([HALF, AffineMap(0, 0.25, 0.25, 0, 1, 0)]), math.log2((1 + 5**0.5) / 2)),  # a mirror
        (IFS([AffineMap(0.999, 0, 0, 0.999, 0, 0)] * 2), math.log(2, 1 / 0.999)),
    ],
)
def test_the_similarity_dimension_solves_morans_equation(system, dimension):
    assert system.similarity_dimension == pytest.approx(dimension, rel=1e-12)


@pytest.mark.parametrize(
    "matrix",
    [(0.5, 0, 0, 0.499), (0.5, 0.3, 0, 0.4), (0, 0, 0, 0), (0, 1, -1, 0)],
    ids=["stretch", "shear", "point", "turn"],
)
def test_one_map_that_is_no_contracting_similarity_leaves_no_similarity_dimension(matrix):
    assert IFS([HALF, AffineMap(*matrix, 1, 0)]).similarity_dimension is None


def test_a_notebook_shows_the_attractor_or_else_the_maps():
    shown = Image.open(io.BytesIO(preset("koch")._repr_png_()))
    assert np.array_equal(shown, preset("koch").render())
    assert shown.width == 800
    assert IFS([AffineMap(2, 0, 0, 2, 1, 1)])._repr_png_() is None


@pytest.mark.parametrize(
    "arguments", [{"size": 0}, {"size": 8193}, {"size": 2.5}, {"colour": "red"}, {"rng": -1}]
)
def test_a_bad_argument_of_render_is_named(arguments):
    with pytest.raises(FicError, match=next(iter(arguments))):
        preset("koch").render(**arguments)


def test_a_saved_system_loads_with_the_same_maps(tmp_path):
    path, spiral = tmp_path / "mine.ifs", preset("spiral")
    spiral.save(path)
    assert ifs.load(path) == {"mine": spiral}
    with pytest.warns(FicWarning, match="'a_b_'"):
        spiral.save(str(path), "a b{")
    assert list(ifs.load(path)) == ["a_b_"]
    with pytest.raises(FicError, match="gone"):
        spiral.save(tmp_path / "gone" / "mine.ifs")


def test_points_are_the_dark_pixels_with_y_pointing_up(tmp_path):
    pixels = np.full((9, 9), 255, np.uint8)
    pixels[2, 3] = pixels[6, 4] = 0
    Image.fromarray(pixels).save(path := tmp_path / "dots.png")
    for image in pixels, Image.fromarray(pixels), path:
        assert ifs.points(image).tolist() == [[0, 4], [1, 0]]
    Image.new("L", (4, 4), 255).save(path)
    with pytest.raises(FicError, match=r"dots\.png: the picture is blank"):
        ifs.points(path)
