import numpy as np

from fic.encoder.pure.rd import RateDistortion, lambda_at
from fic.model.code import BLOCK, Layout


def at(x, y, side, spread=0.0):
    block = np.zeros(1, BLOCK).view(np.recarray)[0]
    block.x, block.y, block.width, block.height = x, y, side, side
    return lambda_at(RateDistortion(10.0, spread), Layout.of("adaptive", 130, 128), block)


def test_lambda_is_spread_between_tiles_and_never_within_one():
    assert at(0, 0, 8, spread=2) == at(32, 48, 4, spread=2) != at(64, 0, 8, spread=2)


def test_bits_are_dearer_where_a_block_hangs_over_the_edge():
    assert at(128, 0, 8) == (40, 0.25)
