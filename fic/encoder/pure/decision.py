"""Weigh one rectangle as a block: a map or none, and detail or none, by error + λ × bits."""

from fic.bitstream.blocks import brightness_level, code_brightness, map_bits
from fic.bitstream.coder import take_bits
from fic.bitstream.detail import ACTIVITY_AREA
from fic.bitstream.neighbours import Neighbours, Partition
from fic.encoder.blocks.trellis import LEAST_DETAIL, add_detail, estimate_cost
from fic.encoder.search.collage import Moments, load_range, spectrum_left
from fic.encoder.search.maps import Fit, best_map
from fic.encoder.search.near import search_near
from fic.encoder.workspace import NEVER, Buffers, RateDistortion, Workspace
from fic.kernels.jit import helper, inline
from fic.model.code import BRIGHTNESS_UNIT, CONTRAST_UNIT, TRANSPOSE, Block, detail_step, sides

#: In bits, what a block must cost without a map for the centred one, and a search, to be tried.
WORTH_A_MAP, WORTH_A_SEARCH = 5, 10
#: Detail fits an attractor that then moves. So under detail a map is charged these bits, and
#: these for each coefficient times its contrast squared.
DRIFT_PER_MAP, DRIFT_PER_COEFFICIENT = 0.7, 0.3
#: The trellis is slow. It is spared a choice whose estimate is worse by this factor and these bits.
CLOSE_FACTOR, CLOSE_BITS = 1.03, 2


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
    """Choose the map of a block that has its place, and return its error + λ × bits.

    The first `count` of the workspace's candidates are tried along with what the search finds.
    """
    detail, spectrum = partition.layout.detail, work.scratch.flat_spectrum
    own = load_range(work, buffers.source, block)
    block.contrast = block.isometry = block.dx = block.dy = block.extent = block.activity = 0
    flat = own.energy
    if detail and own.energy > LEAST_DETAIL * rd.lambda_:
        spectrum_left(work, block, spectrum)
        flat = estimate_cost(spectrum, *sides(block), rd.lambda_)
    flat += rd.lambda_ * map_bits(work.meter, neighbours, block)

    mapped = Fit(NEVER, NEVER)
    if rd.maps and flat > WORTH_A_MAP * rd.lambda_:
        centred = work.candidates[count]
        centred.isometry = centred.dx = centred.dy = 0
        count += 1
        if rd.radius and flat > WORTH_A_SEARCH * rd.lambda_:
            for turn in range(0, 2 * TRANSPOSE if rd.turns else 1, TRANSPOSE):
                count = search_near(work, buffers.shrunk, rd, block, turn, count)
        mapped = best_map(work, buffers.shrunk, neighbours, rd, own, detail, block, count)

    if detail and rd.exact:
        cost = _choose_exactly(work, partition, neighbours, rd.lambda_, own, flat, mapped, block)
    else:
        cost = min(flat, mapped.cost + rd.lambda_ * DRIFT_PER_MAP * detail)
        block.contrast = 0 if cost == flat else block.contrast
    return cost + _brightness_cost(work, neighbours, rd.lambda_, own.mean, block)


@inline
def _choose_exactly(
    work: Workspace,
    partition: Partition,
    neighbours: Neighbours,
    lambda_: float,
    own: Moments,
    flat_estimate: float,
    mapped: Fit,
    block: Block,
) -> float:
    """Keep or drop a block's map, by what the trellis makes of the detail. Return the cost."""
    step, contrast = detail_step(partition.steps), block.contrast
    mapped_estimate = mapped.cost + lambda_ * DRIFT_PER_MAP
    close = min(flat_estimate, mapped_estimate) * CLOSE_FACTOR + CLOSE_BITS * lambda_
    cost, activity = NEVER, 0
    if mapped_estimate < close:
        cost = add_detail(
            work, neighbours, work.scratch.mapped_spectrum, step, lambda_, block, mapped.error
        )
        activity = block.activity
        coefficients = activity * block.width * block.height / ACTIVITY_AREA
        drift = (
            DRIFT_PER_MAP + DRIFT_PER_COEFFICIENT * coefficients * (contrast * CONTRAST_UNIT) ** 2
        )
        cost += lambda_ * (map_bits(work.meter, neighbours, block) + drift)
    if flat_estimate < close:
        block.contrast = 0
        flat = add_detail(
            work, neighbours, work.scratch.flat_spectrum, step, lambda_, block, own.energy
        )
        flat += lambda_ * map_bits(work.meter, neighbours, block)
        if flat <= cost:
            return flat
    block.contrast, block.activity = contrast, activity
    return cost


@inline
def _brightness_cost(
    work: Workspace, neighbours: Neighbours, lambda_: float, mean: float, block: Block
) -> float:
    """Cost the brightness. After a step its error counts as typical, as the neighbours may move."""
    level = brightness_level(neighbours, mean / BRIGHTNESS_UNIT)
    code_brightness(work.meter, neighbours, block, level)
    square = (
        neighbours.step**2 / 12 if level else (mean / BRIGHTNESS_UNIT - neighbours.brightness) ** 2
    )
    return (
        lambda_ * take_bits(work.meter) + square * BRIGHTNESS_UNIT**2 * block.width * block.height
    )
