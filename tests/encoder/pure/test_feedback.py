import numpy as np
import pytest
from skimage import data

from fic.decoder.attractor import Iteration
from fic.decoder.domains import new_shrunk, shrink
from fic.encoder.pure.feedback import REACH, demand_of, move_target, squared_errors
from fic.encoder.pure.plans import FLAT, Aim, ChooseSmoothing, Refit, Split
from fic.encoder.pure.rd import EVEN_WEIGHTS, Buffers
from fic.encoder.pure.visibility import ALL_VISIBLE
from fic.kernels.workers import Workers
from fic.model.code import BLOCK, Layout, new_plane
from tests.encoder.pure.planes import cost_of, encoded

SIDE = 16
LAYOUT = Layout.of("adaptive", SIDE, SIDE)
RECTANGLES = [(0, 0, 8, 8), (8, 0, 8, 4), (8, 4, 8, 4), (0, 8, 4, 8), (4, 8, 4, 8)]
RECTANGLES += [(8, 8, 8, 2), (8, 10, 8, 2), (8, 12, 4, 4), (12, 12, 4, 4)]
INSIDE = np.s_[:SIDE, :SIDE]


def tiny_code(seed):
    """Every isometry, a block with no map, and domains that reach into the mirror images."""
    random, blocks = np.random.default_rng(seed), np.zeros(len(RECTANGLES), BLOCK)
    blocks["x"], blocks["y"], blocks["width"], blocks["height"] = zip(*RECTANGLES, strict=True)
    blocks["isometry"][:8] = random.permutation(8)
    blocks["contrast"][:8] = 32 * random.choice([-5, -2, 1, 3, 4, 8], 8)
    blocks["dx"], blocks["dy"] = random.integers(-12, 12, (2, len(blocks)))
    return blocks


def dense_matrix(blocks):
    """Return M, a column for each pixel, from one round of the decoder."""
    columns, loud = [], 1 << 13
    for pixel in np.ndindex(SIDE, SIDE):
        plane, shrunk = new_plane(LAYOUT), new_shrunk(LAYOUT)
        plane[pixel] = loud
        shrink(plane, shrunk, Workers(1))
        columns.append(
            Iteration(blocks, new_plane(LAYOUT), shrunk, Workers(1)).draw()[INSIDE].ravel()
        )
    return np.transpose(columns) / loud


def random_plane(seed):
    plane = new_plane(LAYOUT)
    plane[INSIDE] = np.random.default_rng(seed).integers(-500, 500, (SIDE, SIDE))
    return plane


def enlarged(cells, factor=2):
    return cells.repeat(factor, 0).repeat(factor, 1)


@pytest.mark.parametrize("seed", range(3))
def test_the_gradient_is_the_transpose_of_the_decoders_maps(seed):
    blocks, x, y = tiny_code(seed), random_plane(10)[INSIDE].ravel(), random_plane(11)
    matrix = dense_matrix(blocks)
    back = enlarged(demand_of(blocks, new_shrunk(LAYOUT), y, EVEN_WEIGHTS).gradient).ravel()
    assert (matrix @ x) @ y[INSIDE].ravel() == pytest.approx(x @ back.astype(float), rel=1e-4)
    assert back == pytest.approx(matrix.T @ y[INSIDE].ravel(), abs=0.01)


def test_the_curvature_adds_up_the_squared_contrasts_of_those_who_copy_a_pixel():
    blocks = tiny_code(0)[:1]
    blocks["contrast"], blocks["dx"], blocks["dy"] = 64, 2, 2  # the whole picture is its domain
    weights = np.full((16, 16), 3, np.float32)
    demand = demand_of(blocks, new_shrunk(LAYOUT), new_plane(LAYOUT), weights)
    assert (demand.curvature == 3 * 0.5**2 / 4).all()


def test_the_target_moves_by_the_formula():
    blocks, (target, attractor, residual) = tiny_code(0), map(random_plane, range(3))
    weights = np.random.default_rng(0).uniform(0.5, 2, (16, 16)).astype(np.float32)
    buffers = Buffers(target.copy(), new_shrunk(LAYOUT), ALL_VISIBLE, weights, target, target)
    move_target(buffers, blocks, attractor, residual, 0.4, Workers(1))
    gradient, curvature = map(enlarged, demand_of(blocks, buffers.shrunk, residual, weights))
    step = REACH * gradient / (enlarged(weights, 4)[INSIDE] + REACH * curvature)
    wanted = 0.6 * target[INSIDE] + 0.4 * ((attractor + residual)[INSIDE] + step)
    assert abs(buffers.target[INSIDE] - wanted).max() <= 0.51


def test_squared_errors_are_weighted_sums_over_four_pixels():
    residual, weights = random_plane(0), np.arange(256, dtype=np.float32).reshape(16, 16)
    squares = residual[:, :64].astype(float) ** 2 * enlarged(weights, 4)
    assert squared_errors(residual, weights) == pytest.approx(
        squares.reshape(32, 2, 32, 2).sum((1, 3))
    )


def test_fitting_to_the_moved_target_beats_fitting_to_the_picture_again():
    pixels, opening = data.camera()[60:252, 130:322], [FLAT, Split(coarser=2.0), ChooseSmoothing()]
    collage = encoded(pixels, "adaptive", *opening, *[Refit()] * 3)
    attractor = encoded(pixels, "adaptive", *opening, *[Aim(), Refit()] * 3)
    assert cost_of(attractor) < 0.99 * cost_of(collage)
