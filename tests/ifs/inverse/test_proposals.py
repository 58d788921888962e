import numpy as np
import pytest
from scipy.linalg import sqrtm

from fic.ifs.inverse.proposals import MOST_STRETCH, Draws, map_onto_regions, propose
from fic.ifs.inverse.shape import rasterise

SAMPLES = np.random.default_rng(0).normal(0, (40, 15), (100, 2))


def moments(weights):
    covariance = np.cov(SAMPLES.T, aweights=weights, bias=True) + np.eye(2)
    return np.average(SAMPLES, axis=0, weights=weights), sqrtm(covariance)


@pytest.mark.parametrize("similar", [0.0, 1.0])
def test_a_map_takes_the_shapes_moments_to_its_regions(similar):
    radius, angle, growth = 12.0, 1.0, 1.1
    draws = Draws(SAMPLES[:1], *np.array([[radius], [angle], [-1], [growth], [similar]]))
    bareness, maps = np.linspace(1, 9, 100), np.empty((1, 6))
    map_onto_regions(SAMPLES, np.ones(100), bareness, draws, maps)

    remoteness = np.hypot(*(SAMPLES - SAMPLES[0]).T) / radius
    (centre, whole), (mean, region) = moments(None), moments(bareness / (1 + remoteness**6))
    mirror = np.array([[np.cos(angle), np.sin(angle)], [np.sin(angle), -np.cos(angle)]])
    scale = np.linalg.norm(region) / np.linalg.norm(whole)
    linear = growth * (scale * mirror if similar else region @ mirror @ np.linalg.inv(whole))
    assert maps[0] == pytest.approx([*linear.ravel(), *mean - linear @ centre])


def test_proposals_contract_and_lie_where_the_shape_is_bare():
    rng = np.random.default_rng(0)
    shape, _ = rasterise(np.argwhere(np.ones((60, 60))).astype(float), rng)
    maps = propose(shape, np.where(shape.samples[:, 0] > 10, np.inf, 0), 200, rng)
    assert np.linalg.norm(maps[:, :4].reshape(-1, 2, 2), 2, axis=(1, 2)).max() < MOST_STRETCH + 1e-9
    assert maps[:, 4].min() > 5
