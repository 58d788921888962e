"""Weigh one rectangle as a block: a map or none, and detail or none, by error + λ × bits."""

from fic.bitstream.blocks import brightness_level, code_brightness, map_bits
from fic.bitstream.coder import take_bits
from fic.bitstream.detail import ACTIVITY_AREA
from fic.bitstream.neighbours import Mosaic, Surroundings
from fic.encoder.blocks.trellis import LEAST_DETAIL, add_detail, estimate_cost
from fic.encoder.search.collage import Moments, load_range, spectrum_left
from fic.encoder.search.maps import Fit, best_map
from fic.encoder.search.near import search_near
from fic.encoder.workspace import NEVER, Aim, Scene, Workspace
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
    scene: Scene,
    mosaic: Mosaic,
    around: Surroundings,
    aim: Aim,
    block: Block,
    count: int,
) -> float:
    """Choose the map of a block that has its place, and return its error + λ × bits.

    The first `count` of the workspace's candidates are tried along with what the search finds.
    """
    detail, spectrum = mosaic.layout.detail, work.scratch.flat_spectrum
    own = load_range(work, scene.source, block)
    block.contrast = block.isometry = block.dx = block.dy = block.extent = block.activity = 0
    flat = own.energy
    if detail and own.energy > LEAST_DETAIL * aim.price:
        spectrum_left(work, block, spectrum)
        flat = estimate_cost(spectrum, *sides(block), aim.price)
    flat += aim.price * map_bits(work.meter, around, block)

    mapped = Fit(NEVER, NEVER)
    if aim.maps and flat > WORTH_A_MAP * aim.price:
        centred = work.candidates[count]
        centred.isometry = centred.dx = centred.dy = 0
        count += 1
        if aim.radius and flat > WORTH_A_SEARCH * aim.price:
            for turn in range(0, 2 * TRANSPOSE if aim.turns else 1, TRANSPOSE):
                count = search_near(work, scene.shrunk, aim, block, turn, count)
        mapped = best_map(work, scene.shrunk, around, aim, own, detail, block, count)

    if detail and aim.exact:
        cost = _choose_exactly(work, mosaic, around, aim.price, own, flat, mapped, block)
    else:
        cost = min(flat, mapped.cost + aim.price * DRIFT_PER_MAP * detail)
        block.contrast = 0 if cost == flat else block.contrast
    return cost + _brightness_cost(work, around, aim.price, own.mean, block)


@inline
def _choose_exactly(
    work: Workspace,
    mosaic: Mosaic,
    around: Surroundings,
    price: float,
    own: Moments,
    flat_estimate: float,
    mapped: Fit,
    block: Block,
) -> float:
    """Keep or drop a block's map, by what the trellis makes of the detail. Return the cost."""
    step, contrast = detail_step(mosaic.steps), block.contrast
    mapped_estimate = mapped.cost + price * DRIFT_PER_MAP
    close = min(flat_estimate, mapped_estimate) * CLOSE_FACTOR + CLOSE_BITS * price
    cost, activity = NEVER, 0
    if mapped_estimate < close:
        cost = add_detail(
            work, around, work.scratch.mapped_spectrum, step, price, block, mapped.error
        )
        activity = block.activity
        coefficients = activity * block.width * block.height / ACTIVITY_AREA
        drift = (
            DRIFT_PER_MAP + DRIFT_PER_COEFFICIENT * coefficients * (contrast * CONTRAST_UNIT) ** 2
        )
        cost += price * (map_bits(work.meter, around, block) + drift)
    if flat_estimate < close:
        block.contrast = 0
        flat = add_detail(work, around, work.scratch.flat_spectrum, step, price, block, own.energy)
        flat += price * map_bits(work.meter, around, block)
        if flat <= cost:
            return flat
    block.contrast, block.activity = contrast, activity
    return cost


@inline
def _brightness_cost(
    work: Workspace, around: Surroundings, price: float, mean: float, block: Block
) -> float:
    """Cost the brightness. After a step its error counts as typical, as the neighbours may move."""
    level = brightness_level(around, mean / BRIGHTNESS_UNIT)
    code_brightness(work.meter, around, block, level)
    square = around.step**2 / 12 if level else (mean / BRIGHTNESS_UNIT - around.brightness) ** 2
    return price * take_bits(work.meter) + square * BRIGHTNESS_UNIT**2 * block.width * block.height
