import numpy as np
from numpy.testing import assert_allclose

from fic.encoder.search.features import (
    BYTE_NORM,
    ENERGY,
    SLACK,
    features_of,
    isometry_products,
)
from tests.reference import centred, noise, turned

COUNT = 300
ROUGH = noise((2, COUNT, 8, 8))
#: Blocks from noise to nearly pure ramps, whose energy is in one feature.
BLOCKS = ROUGH + np.float32(np.linspace(0, 20, COUNT)[:, None, None] ** 2 * np.arange(8))
PRODUCTS = np.array(
    [(centred(BLOCKS[0]) * turned(centred(BLOCKS[1]), n)).sum((1, 2)) for n in range(8)]
)
ENERGIES = (centred(BLOCKS) ** 2).sum((2, 3))
COSINES = PRODUCTS / np.sqrt(ENERGIES.prod(0))


def described():
    tops = 8 * np.arange(COUNT)
    return [features_of(blocks.reshape(-1, 8), 0 * tops, tops) for blocks in BLOCKS]


def test_features_give_the_inner_products_of_every_isometry():
    ranges, domains = described()
    assert_allclose(ranges.sizes[:, ENERGY], ENERGIES[0], rtol=1e-5)
    products = isometry_products(ranges.exact, domains.exact)
    assert_allclose(products / np.sqrt(ENERGIES.prod(0)), COSINES, atol=1e-5)


def test_the_slacks_cover_the_rounding():
    ranges, domains = described()
    rough = isometry_products(ranges.rounded.astype(float), domains.rounded.astype(float))
    slacks = ranges.sizes[:, SLACK] + domains.sizes[:, SLACK]
    assert (abs(rough / BYTE_NORM**2 - COSINES) < slacks).all()
    assert slacks.max() < 0.06
