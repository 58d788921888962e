import numpy as np
import pytest

from fic.encoder.stability import stabilised
from fic.kernels.workers import Workers
from fic.model.code import Layout
from tests.reference import apply_maps, noise, random_maps, shrunk_plane

LAYOUT = Layout.of("hybrid", 64, 61)


def echo(blocks):
    """Return how far apart two decodes from different seeds still are after many rounds."""
    plane = noise((64, 64), seed=7)
    for _ in range(50):
        plane = apply_maps(blocks, np.zeros((64, 64)), shrunk_plane(plane, LAYOUT))
    return np.abs(plane).max()


@pytest.mark.parametrize("seed", [3, 5, 6])
def test_a_diverging_code_comes_back_contracting(seed):
    wild = random_maps(LAYOUT, np.random.default_rng(seed), reach=2)
    wild["contrast"] = 8
    tamed = stabilised(wild, LAYOUT, Workers(1))
    assert echo(wild) > 255
    assert echo(tamed) < 0.25
    assert (tamed["contrast"] >= 0).all()
    assert np.abs(tamed["contrast"]).mean() > 2


def test_a_contracting_code_keeps_even_a_strong_map():
    blocks = random_maps(LAYOUT, np.random.default_rng(3), contrast=1)
    blocks["contrast"][np.argmin(blocks["width"].astype(int) * blocks["height"])] = 6
    assert stabilised(blocks, LAYOUT, Workers(1)).tolist() == blocks.tolist()
