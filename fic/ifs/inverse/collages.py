"""Local search for a collage: replace one map at a time, for as long as that helps."""

import numpy as np

from fic.ifs.inverse.icp import Loss, refine
from fic.ifs.inverse.proposals import propose
from fic.ifs.inverse.shape import Maps, Shape

PROPOSALS = 32  # for each replacement
PATIENCE = 6  # replacements in a row, for each map, that may fail before the search ends
LEAST_GAIN = 0.03  # of the loss: a replacement that gains less has failed
#: The samples and the rounds of closest points: for proposals, a whole collage, and the result.
PROPOSAL_SAMPLES, PROPOSAL_ROUNDS = 64, 8
COLLAGE_SAMPLES, COLLAGE_ROUNDS = 256, 12
FINAL_ROUNDS = 20
#: The scale of the loss in the first round, in radii of the shape. It then falls.
PROPOSAL_SCALE, COLLAGE_SCALE = 0.3, 0.1
#: Small copies can hide the need for a large one. So some replacements start anywhere, bare or
#: not, and some of those are also chosen as if there were no other copies.
ANYWHERE_SHARE, ALONE_SHARE = 0.5, 0.25


def search_collage(shape: Shape, count: int, loss: Loss, rng: np.random.Generator) -> Maps:
    """Return `count` maps whose copies cover the shape well, from a random start."""
    samples = shape.samples[:COLLAGE_SAMPLES]
    bare = np.full(len(samples), np.inf)
    coarse = np.geomspace(PROPOSAL_SCALE * shape.radius, 2 * loss.scale, PROPOSAL_ROUNDS)
    fine = np.geomspace(COLLAGE_SCALE * shape.radius, loss.scale, COLLAGE_ROUNDS)
    best = refine(shape, propose(shape, bare, count, rng)[None], bare, fine, loss)
    failures = 0
    while failures < PATIENCE * count:
        kept = rng.permutation(count)[1:]
        gaps = best.gaps[kept].min(axis=0, initial=np.inf)
        kind = rng.random()
        proposals = propose(shape, bare if kind < ANYWHERE_SHARE else gaps, PROPOSALS, rng)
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
