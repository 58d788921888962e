"""Choose a block's shrunk map, by error + λ × bits."""

from fic.bitstream.maps import pure_map_bits
from fic.bitstream.neighbours import Neighbours, Partition
from fic.encoder.search.collage import (
    Moments,
    collage_error,
    feed_back,
    fit_contrast,
    load_domain,
    load_range,
    reaches_outside,
)
from fic.encoder.search.near import search_near
from fic.encoder.search.workspace import NEVER, MapSearch, Workspace
from fic.kernels.jit import helper, inline
from fic.model.code import CONTRAST_UNIT, SHRUNK, TRANSPOSE, Block, Floats, Plane

#: A map that saves less error than this many bits are worth is not looked at further.
LEAST_SAVING = 4
#: The domain will yet change, and a map passes that on times its contrast. So each is charged
#: this many bits times its contrast squared, which also makes divergence rare.
CAUTION = 3
#: A line along the plane's edge and its mirror image shrink to that same line. Maps that live on
#: this barely contract, so a domain out there is also charged this share of the block's energy.
#: Blocks two pixels across are spared: across them, the shrunk plane holds only their brightness.
EDGE_CAUTION = 0.1
#: In bits, what a block must still cost for the near search to be made.
WORTH_A_SEARCH = 16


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
    work: Workspace, shrunk: Floats, search: MapSearch, own: Moments, trial: Block, best: float
) -> float:
    """Fit a candidate's contrast, and return the error that it will leave, or NEVER if too much."""
    domain = load_domain(work, shrunk, trial)
    caution = search.caution
    if min(trial.width, trial.height) > 2 and reaches_outside(shrunk, trial):
        caution += EDGE_CAUTION * own.energy
    trial.contrast = fit_contrast(domain, caution)
    if collage_error(own, domain, trial) > min(own.energy, best) - LEAST_SAVING * search.lambda_:
        return NEVER
    domain = feed_back(work, shrunk, trial, own.mean, domain)
    trial.contrast = fit_contrast(domain, caution)
    return collage_error(own, domain, trial) + caution * (trial.contrast * CONTRAST_UNIT) ** 2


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
    tried, count = 0, count + 1
    for stage in range(2 + search.turns if search.radius else 1):  # no search, plain, transposed
        if stage:
            if best <= WORTH_A_SEARCH * search.lambda_:
                break
            saved, turn = max(own.energy - best, 0.0), TRANSPOSE * (stage - 1)
            count = search_near(work, shrunk, search, saved, block, turn, count)
        for index in range(tried, count):
            if _is_repeat(work, index):
                continue
            trial = work.candidates[index]
            trial.x, trial.y, trial.domain = block.x, block.y, SHRUNK
            trial.width, trial.height = block.width, block.height
            cost = _try_map(work, shrunk, search, own, trial, best)
            if trial.contrast and cost < min(own.energy, best):
                cost += search.lambda_ * pure_map_bits(work.meter, partition, neighbours, trial)
                if cost < best:
                    best = cost
                    copy_map(trial, block)
        tried = count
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
    return feed_back(work, shrunk, block, brightness, load_domain(work, shrunk, block))
