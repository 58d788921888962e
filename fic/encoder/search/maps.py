"""Choose a block's shrunk map, by error + λ × bits."""

from typing import NamedTuple

from fic.bitstream.maps import map_bits
from fic.bitstream.neighbours import Neighbours, Partition
from fic.encoder.search.collage import (
    Moments,
    collage_error,
    feed_back,
    fit_contrast,
    load_domain,
    load_range,
)
from fic.encoder.search.near import search_near
from fic.encoder.search.workspace import NEVER, Workspace
from fic.kernels.jit import helper, inline
from fic.model.code import CONTRAST_UNIT, SHRUNK, TRANSPOSE, Block, Floats, Plane

#: A map that saves less error than this many bits are worth is not looked at further.
LEAST_SAVING = 4
#: The domain will yet change, and a map passes that on times its contrast. So each is charged
#: this many bits times its contrast squared, which also makes divergence rare.
CAUTION = 3
FEEDBACK_ROUNDS = 2


class MapSearch(NamedTuple):
    """What a search minimises, and how far it looks."""

    lambda_: float  # λ: the squared error that one bit is worth
    caution: float  # the squared error that a contrast of 1 is charged
    radius: int  # of the near search, in shrunk pixels, and at least 8 across; 0 for none
    turns: bool  # whether that search tries the four isometries that transpose


@inline
def copy_map(source: Block, target: Block) -> None:
    target.domain, target.contrast, target.isometry = (
        source.domain,
        source.contrast,
        source.isometry,
    )
    target.dx, target.dy = source.dx, source.dy


@inline
def _is_repeat(work: Workspace, index: int) -> bool:
    new = work.candidates[index]
    for earlier in range(index):
        old = work.candidates[earlier]
        if old.isometry == new.isometry and old.dx == new.dx and old.dy == new.dy:
            return True
    return False


@inline
def _try_map(
    work: Workspace, shrunk: Floats, search: MapSearch, own: Moments, trial: Block
) -> float:
    """Fit a candidate's contrast, and return the error that it will leave, or NEVER."""
    domain = load_domain(work, shrunk, trial)
    trial.contrast = fit_contrast(domain, search.caution)
    if collage_error(own, domain, trial) > own.energy - LEAST_SAVING * search.lambda_:
        return NEVER
    for _ in range(FEEDBACK_ROUNDS):
        domain = feed_back(work, trial, own.mean, domain)
        trial.contrast = fit_contrast(domain, search.caution)
    charge = search.caution * (trial.contrast * CONTRAST_UNIT) ** 2
    return collage_error(own, domain, trial) + charge


@helper
def best_map(
    work: Workspace,
    shrunk: Floats,
    partition: Partition,
    neighbours: Neighbours,
    search: MapSearch,
    own: Moments,
    block: Block,
    count: int,
    best: float,
) -> float:
    """Give the block in `scratch.range` a map that costs less than `best`, if there is one.

    The first `count` of the workspace's candidates are tried, with the centred domain and what
    the near search finds. Return the least cost.
    """
    centred = work.candidates[count]
    centred.isometry = centred.dx = centred.dy = 0
    count += 1
    if search.radius:
        for turn in range(0, 2 * TRANSPOSE if search.turns else 1, TRANSPOSE):
            count = search_near(work, shrunk, search.lambda_, search.radius, block, turn, count)
    for index in range(count):
        if _is_repeat(work, index):
            continue
        trial = work.candidates[index]
        trial.x, trial.y, trial.width, trial.height = block.x, block.y, block.width, block.height
        trial.domain = SHRUNK
        error = _try_map(work, shrunk, search, own, trial)
        if trial.contrast and error < min(own.energy, best):
            cost = error + search.lambda_ * map_bits(work.meter, partition, neighbours, trial)
            if cost < best:
                best = cost
                copy_map(trial, block)
    return best


@helper
def best_shrunk_map(
    work: Workspace,
    source: Plane,
    shrunk: Floats,
    partition: Partition,
    neighbours: Neighbours,
    lambda_: float,
    radius: int,
    block: Block,
) -> float:
    """Give a placed block its best shrunk map under the four flips, and return error + λ × bits.

    The error is that of the block less its mean, and the bits are those of `code_map`. If no map
    is of use, the block stays as it was and the result is NEVER.
    """
    own, search = (
        load_range(work, source, block),
        MapSearch(lambda_, CAUTION * lambda_, radius, False),
    )
    return best_map(work, shrunk, partition, neighbours, search, own, block, 0, NEVER)


@helper
def load_settled_domain(
    work: Workspace, shrunk: Floats, block: Block, brightness: float
) -> Moments:
    """Leave in `scratch.domain` a map's domain, less its mean, as the attractor will hold it.

    `brightness` is the mean that the block will have.
    """
    domain = load_domain(work, shrunk, block)
    for _ in range(FEEDBACK_ROUNDS):
        domain = feed_back(work, block, brightness, domain)
    return domain
