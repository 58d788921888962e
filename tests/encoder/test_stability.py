import numpy as np
import pytest

from fic.encoder.stability import stabilised
from fic.kernels.workers import Workers
from fic.model.code import LUMA, QUARTER, Layout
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
    wild["contrast"] = 8 * QUARTER
    tamed = stabilised(wild, LAYOUT, Workers(1))
    assert echo(wild) > 255
    assert echo(tamed) < 0.25
    assert (tamed["contrast"] >= 0).all()
    assert np.abs(tamed["contrast"]).mean() > 2 * QUARTER


def test_a_contracting_code_keeps_even_a_strong_map():
    blocks = random_maps(LAYOUT, np.random.default_rng(3), contrast=1)
    blocks["contrast"][np.argmin(blocks["width"].astype(int) * blocks["height"])] = 6 * QUARTER
    assert stabilised(blocks, LAYOUT, Workers(1)).tolist() == blocks.tolist()


def test_other_kinds_of_domain_are_left_alone():
    wild = random_maps(LAYOUT, np.random.default_rng(3), reach=2)
    wild["contrast"] = 8 * QUARTER
    wild["domain"][::9] = LUMA
    before, tamed = wild.copy(), stabilised(wild, LAYOUT, Workers(1))
    assert tamed[::9].tolist() == wild[::9].tolist()
    assert tamed.tolist() != wild.tolist() == before.tolist()
