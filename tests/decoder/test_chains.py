import numpy as np
import pytest

import fic
from fic.decoder.base import draw_base, draw_detail
from fic.decoder.chains import FIRST_SIDE, chain_rounds, early_bases
from fic.kernels.workers import Workers
from fic.model.code import COPY, Layout


@pytest.mark.parametrize(("side", "rounds"), [(1, 1), (16, 1), (17, 2), (64, 3), (768, 7)])
def test_the_squares_double_until_one_covers_the_plane(side, rounds):
    assert chain_rounds(Layout.of("hybrid", side, 1)) == rounds
    assert chain_rounds(Layout.of("hybrid", side, 1, version=1)) == 1


@pytest.mark.parametrize("seed", ["black", "noise"])
def test_each_round_settles_the_first_square_and_the_last_round_all(made_up, seed):
    code, workers = made_up("hybrid", (128, 128))[1][0], Workers(1)
    code.blocks["contrast"][code.blocks["domain"] == COPY] = 0  # made-up ones may read ahead
    final = draw_base(code, draw_detail(code, workers), [], workers)[:128, :128]
    rounds = chain_rounds(code.layout)
    bases = early_bases(code, draw_detail(code, workers), [], 0, seed)
    *_, before, last = (next(bases)[:128, :128].copy() for _ in range(rounds))
    side = FIRST_SIDE << rounds - 2
    assert np.array_equal(before[:side, :side], final[:side, :side])
    assert not np.array_equal(before, final)
    assert np.array_equal(last, final)


def test_too_few_rounds_show_the_seed(made_up):
    data, _ = made_up("hybrid", (128, 128))
    black, white = (fic.decode(data, iters=1, seed=seed) for seed in ("black", "white"))
    assert not np.array_equal(black, white)
