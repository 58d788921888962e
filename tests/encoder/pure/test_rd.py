import numpy as np

from fic.encoder.pure.rd import EVEN_WEIGHTS, RateDistortion, lambda_at
from fic.kernels.jit import kernel
from fic.model.code import BLOCK, Layout

compiled_lambda_at = kernel(lambda_at)


def at(x, y, side, spread=0.0, weights=EVEN_WEIGHTS):
    block = np.zeros(1, BLOCK)[0]
    block["x"], block["y"], block["width"], block["height"] = x, y, side, side
    return compiled_lambda_at(
        RateDistortion(10.0, spread), weights, Layout.of("adaptive", 130, 128), block
    )


def test_lambda_is_spread_between_tiles_and_never_within_one():
    assert at(0, 0, 8, spread=2) == at(32, 48, 4, spread=2) != at(64, 0, 8, spread=2)


def test_bits_are_dearer_where_a_block_hangs_over_the_edge():
    assert at(128, 0, 8) == (40, 0.25)


def test_bits_are_cheaper_where_the_error_counts_more():
    weights = np.ones((32, 48), np.float32)
    weights[0, 0] = 5
    assert at(2, 2, 2, weights=weights) == (2, 5)
    assert at(0, 0, 8, weights=weights) == (5, 2)
