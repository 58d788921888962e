import numpy as np

from fic.encoder.workspace import RateDistortion, rd_at
from fic.model.code import BLOCK, Layout


def price_at(x, y, side):
    block = np.zeros(1, BLOCK).view(np.recarray)[0]
    block.x, block.y, block.width, block.height = x, y, side, side
    return rd_at(RateDistortion(10.0, spread=2.0), Layout.of("hybrid", 128, 128), block)[0].lambda_


def test_the_price_of_a_bit_is_spread_between_tiles_and_never_within_one():
    assert price_at(0, 0, 8) == price_at(32, 48, 4) != price_at(64, 0, 8)
