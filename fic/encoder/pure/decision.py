"""Weigh one rectangle as a block, with a map or without, by error + λ × bits."""

import numpy as np

from fic.bitstream.blocks import brightness_level
from fic.bitstream.maps import contrast_step, pure_map_bits
from fic.bitstream.neighbours import Neighbours, Partition
from fic.encoder.pure.brightness import brightness_bits
from fic.encoder.pure.rd import Buffers, RateDistortion, lambda_at
from fic.encoder.pure.visibility import is_hidden
from fic.encoder.search.collage import Moments, collage_error, load_range, load_under
from fic.encoder.search.maps import best_map, copy_map
from fic.encoder.search.workspace import MapSearch, Workspace
from fic.kernels.jit import helper, inline, integer
from fic.model.code import CONTRAST_UNIT, LUMA, TOP_CONTRAST, Block

#: In bits, what a block must cost so far for a shrunk map to be tried.
WORTH_A_MAP = 6
#: The best of many maps looks better than it turns out, by about this many bits.
MAP_HANDICAP = 0.5
#: The radius of the search for blocks that cost less than `RateDistortion.worth_far`.
SHORT_RADIUS = 2


@inline
def drop_map(block: Block) -> None:
    block.domain = block.contrast = block.isometry = block.dx = block.dy = 0


@inline
def _try_plane_maps(
    work: Workspace,
    buffers: Buffers,
    partition: Partition,
    neighbours: Neighbours,
    planes: int,
    lambda_: float,
    own: Moments,
    block: Block,
    best: float,
) -> float:
    """Give a block a domain in an earlier plane, if that costs less than `best`. Return the cost.

    The contrasts tried are the two either side of the least-squares one, and the next of each.
    """
    trial, step = work.candidates[-1], contrast_step(partition, neighbours)
    drop_map(trial)
    for plane in range(planes):
        trial.domain = LUMA + plane
        domain = load_under(work, buffers.chroma if plane else buffers.luma, block)
        most = TOP_CONTRAST // step
        below = integer(np.floor(domain.product / (domain.energy * step * CONTRAST_UNIT)))
        below = min(max(below, 1 - most), most - 2)
        for offset in 0, 1, -1, 2:
            trial.contrast = (below + offset) * step
            cost = collage_error(own, domain, trial)
            if trial.contrast and cost + lambda_ < best:
                cost += lambda_ * pure_map_bits(work.meter, partition, neighbours, trial)
                if cost < best:
                    best = cost
                    copy_map(trial, block)
    return best


@helper
def choose_map(
    work: Workspace,
    buffers: Buffers,
    partition: Partition,
    neighbours: Neighbours,
    rd: RateDistortion,
    lambda_: float,
    own: Moments,
    block: Block,
    count: int,
) -> float:
    """Give a flat block, which is in `scratch.range`, a map if that pays. Return error + λ × bits.

    The first `count` of the workspace's candidates are tried along with what the search finds.
    """
    cost = own.energy + lambda_ * pure_map_bits(work.meter, partition, neighbours, block)
    cost = _try_plane_maps(
        work, buffers, partition, neighbours, rd.planes, lambda_, own, block, cost
    )
    if not rd.shrunk or cost <= WORTH_A_MAP * lambda_:
        return cost
    is_far = cost > rd.worth_far * lambda_
    radius = rd.radius if is_far else min(rd.radius, SHORT_RADIUS)
    caution = rd.caution * lambda_ + rd.contrast_penalty * own.energy
    search = MapSearch(lambda_, caution, radius, rd.turns and is_far)
    handicap = MAP_HANDICAP * lambda_
    return handicap + best_map(
        work, buffers.shrunk, partition, neighbours, search, own, block, count, cost - handicap
    )


@helper
def choose_block(
    work: Workspace,
    buffers: Buffers,
    partition: Partition,
    neighbours: Neighbours,
    rd: RateDistortion,
    block: Block,
    count: int,
) -> float:
    """Call `choose_map` on a block that has its place. Return its cost, with its brightness's."""
    lambda_, weight = lambda_at(rd, buffers.weights, partition.layout, block)
    drop_map(block)
    if is_hidden(buffers.visible, partition.layout, block):
        bits = pure_map_bits(work.meter, partition, neighbours, block)
        return weight * lambda_ * (bits + brightness_bits(work.meter, neighbours, block, 0))
    own = load_range(work, buffers.target, block)
    cost = choose_map(work, buffers, partition, neighbours, rd, lambda_, own, block, count)

    # The neighbours may yet move, and the prediction with them. So a brightness that is not the
    # predicted one is charged the mean error of rounding, and not the error that it has now.
    level = brightness_level(neighbours, own.mean)
    square = neighbours.step**2 / 12 if level else (own.mean - neighbours.brightness) ** 2
    cost += lambda_ * brightness_bits(work.meter, neighbours, block, level)
    return weight * (cost + square * block.width * block.height)
