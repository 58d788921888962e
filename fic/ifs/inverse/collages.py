"""Local search for a collage: replace one map at a time, for as long as that helps."""

import numpy as np

from fic.ifs.inverse.icp import Floats, Loss, refine
from fic.ifs.inverse.shape import Maps, Shape
from fic.ifs.points import Points

PROPOSALS = 32  # for each replacement
PATIENCE = 6  # replacements in a row, for each map, that may fail before the search ends
LEAST_GAIN = 0.03  # of the loss: a replacement that gains less has failed
#: The samples and the rounds of closest points: for proposals, a whole collage, and the result.
PROPOSAL_SAMPLES, PROPOSAL_ROUNDS = 64, 8
COLLAGE_SAMPLES, COLLAGE_ROUNDS = 256, 12
FINAL_ROUNDS = 20
#: The scale of the loss in the first round, in radii of the shape. It then falls.
PROPOSAL_SCALE, COLLAGE_SCALE = 0.3, 0.1
BARE_GAP = 25  # squared cells: a sample this far from every copy is wholly bare
REGION_RANGE = 3.3  # a proposal fills a region whose radius is within this factor of the shape's
GROWTHS = 0.9, 1.3  # copies may overlap, and so be larger than the region that they fill
SIMILARITY_SHARE = 0.3
#: Small copies can hide the need for a large one. So some replacements start anywhere, bare or
#: not, and some of those are also chosen as if there were no other copies.
ANYWHERE_SHARE, ALONE_SHARE = 0.5, 0.25
MOST_PROPOSED_STRETCH = 0.9


def search_collage(shape: Shape, count: int, loss: Loss, rng: np.random.Generator) -> Maps:
    """Return `count` maps whose copies cover the shape well, from a random start."""
    samples = shape.samples[:COLLAGE_SAMPLES]
    bare = np.full(len(samples), np.inf)
    coarse = np.geomspace(PROPOSAL_SCALE * shape.radius, 2 * loss.scale, PROPOSAL_ROUNDS)
    fine = np.geomspace(COLLAGE_SCALE * shape.radius, loss.scale, COLLAGE_ROUNDS)
    proposer = Proposer(samples[: 2 * PROPOSAL_SAMPLES], rng)
    best = refine(shape, proposer.propose(bare, count)[None], bare, fine, loss)
    failures = 0
    while failures < PATIENCE * count:
        kept = rng.permutation(count)[1:]
        gaps = best.gaps[kept].min(axis=0, initial=np.inf)
        kind = rng.random()
        proposals = proposer.propose(bare if kind < ANYWHERE_SHARE else gaps, PROPOSALS)
        others = (bare if kind < ALONE_SHARE else gaps)[:PROPOSAL_SAMPLES]
        new = refine(shape, proposals[:, None], others, coarse, loss).maps
        collage = refine(shape, np.vstack([best.maps[kept], new])[None], bare, fine, loss)
        failures = 0 if collage.loss < (1 - LEAST_GAIN) * best.loss else failures + 1
        if collage.loss < best.loss:
            best = collage
    every_sample = np.full(len(shape.samples), np.inf)
    return refine(
        shape, best.maps[None], every_sample, np.full(FINAL_ROUNDS, loss.scale), loss
    ).maps


class Proposer:
    """Draws maps that take the shape onto a bare region of it.

    The region's mean and covariance fix such a map but for a turn and a flip, which are random.
    """

    def __init__(self, samples: Points, rng: np.random.Generator) -> None:
        self._samples, self._rng = samples, rng
        self._products = (samples[:, :, None] * samples[:, None]).reshape(-1, 4)
        self._squared_distances = np.square(samples[:, None] - samples).sum(axis=2)
        (self._mean,), (spread,) = self._moments(np.ones((1, len(samples))))
        self._radius, self._whitening = np.linalg.norm(spread), np.linalg.inv(spread)

    def propose(self, gaps: Floats, count: int) -> Maps:
        """Return `count` maps, given each sample's squared gap to the copies that there are."""
        rng = self._rng
        bareness = np.minimum(gaps[: len(self._samples)], BARE_GAP) + 1e-3
        centres = rng.choice(len(bareness), count, p=bareness / bareness.sum())
        radii = self._radius * REGION_RANGE ** rng.uniform(-1, 1, (count, 1))
        remoteness = self._squared_distances[centres] / radii**2
        means, spreads = self._moments(bareness / (1 + remoteness * remoteness * remoteness))
        turns = self._isometries(count)
        similarities = turns * np.linalg.norm(spreads, axis=(1, 2), keepdims=True) / self._radius
        is_similarity = rng.random((count, 1, 1)) < SIMILARITY_SHARE
        linear = np.where(is_similarity, similarities, spreads @ turns @ self._whitening)
        growth = rng.uniform(*GROWTHS, (count, 1, 1))
        stretch = np.linalg.norm(linear, 2, axis=(1, 2), keepdims=True)
        linear *= np.minimum(growth, MOST_PROPOSED_STRETCH / stretch)
        return np.hstack([linear.reshape(count, 4), means - linear @ self._mean])

    def _moments(self, weights: Floats) -> tuple[Points, Floats]:
        """Return, for each row of weights, the samples' mean and their covariance's square root."""
        weights = weights / weights.sum(axis=1, keepdims=True)
        means = weights @ self._samples
        squares = (weights @ self._products).reshape(-1, 2, 2)
        covariances = squares - means[:, :, None] * means[:, None] + np.eye(2)  # never flat
        area = np.sqrt(np.linalg.det(covariances))[:, None, None]
        traces = np.trace(covariances, axis1=1, axis2=2)[:, None, None]
        return means, (covariances + area * np.eye(2)) / np.sqrt(traces + 2 * area)

    def _isometries(self, count: int) -> Floats:
        angles = self._rng.uniform(0, 2 * np.pi, count)
        cos, sin, flip = np.cos(angles), np.sin(angles), 2 * self._rng.integers(2, size=count) - 1
        return np.column_stack([cos, -sin * flip, sin, cos * flip]).reshape(count, 2, 2)
