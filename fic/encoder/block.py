"""Choose what one block holds: a map or none, and detail or none, by error + λ × bits."""

import numpy as np

from fic.bitstream.blocks import brightness_level, brightness_of, code_brightness, code_has_detail, code_map
from fic.bitstream.neighbours import Mosaic, Surroundings
from fic.dct import forward
from fic.decoder.domains import block_mean, locate_domain
from fic.encoder.near import LEAST_ENERGY, search_near
from fic.encoder.trellis import NEVER, estimate_cost, quantise
from fic.encoder.workspace import Aim, Scene, Workspace
from fic.jit import helper, inline
from fic.model import (
    BRIGHTNESS_UNIT,
    CONTRAST_UNIT,
    STEP_UNIT,
    TOP_CONTRAST,
    TRANSPOSE,
    Block,
    Floats,
    step_size,
)
from fic.simd import LANES, element, lane_numbers, load, splat, store, total, where_greater


@helper
def load_range(source: Floats, block: Block, out: Floats) -> tuple[float, float]:
    """Copy a block, less its mean, with zeros in the spare lanes. Return the mean and energy."""
    width, height = np.int64(block.width), np.int64(block.height)
    mean = block_mean(source, np.int64(block.x), np.int64(block.y), width, height)
    squares = splat(0)
    for column in range(0, width, LANES):
        for row in range(height):
            pixels = load(source, block.y + row, block.x + column) - mean
            pixels = where_greater(width, lane_numbers(), pixels, 0)
            store(out, row, column, pixels)
            squares += pixels * pixels
    return np.float64(mean), np.float64(total(squares))


@helper
def load_domain(work: Workspace, shrunk: Floats, block: Block) -> tuple[float, float]:
    """Fetch a block's domain as the decoder would, into `scratch.domain`.

    Return its inner product with `scratch.range`, and its energy.
    """
    mean, first, down, across = locate_domain(block, shrunk, 1)
    domain = work.scratch.domain
    for row in range(block.height):
        for column in range(np.int64(block.width)):
            domain[row, column] = shrunk.flat[np.uint64(first + row * down + column * across)]
    products = squares = splat(0)
    for column in range(0, block.width, LANES):
        for row in range(block.height):
            pixels = where_greater(block.width, lane_numbers(), load(domain, row, column) - mean, 0)
            store(domain, row, column, pixels)
            products += pixels * load(work.scratch.range, row, column)
            squares += pixels * pixels
    return np.float64(total(products)), max(np.float64(total(squares)), LEAST_ENERGY)


@helper
def residual_spectrum(work: Workspace, block: Block, out: Floats) -> None:
    """Transform what the block's map leaves of the range. This uses up `scratch.domain`."""
    scratch, contrast = work.scratch, block.contrast * CONTRAST_UNIT
    for column in range(0, block.width, LANES):
        for row in range(block.height):
            left = load(scratch.range, row, column) - contrast * load(scratch.domain, row, column)
            store(scratch.domain, row, column, left)
    forward(work.transform, scratch.domain, np.int64(block.width), np.int64(block.height), out)


@helper
def map_bits(work: Workspace, around: Surroundings, block: Block) -> float:
    work.meter.state.bits = 0
    code_map(work.meter, around, block)
    return work.meter.state.bits


@helper
def detail_flag_bits(work: Workspace, around: Surroundings, block: Block, flag: bool) -> float:
    work.meter.state.bits = 0
    code_has_detail(work.meter, around, block.contrast != 0, flag)
    return work.meter.state.bits


@inline
def copy_map(source: Block, target: Block) -> None:
    target.contrast, target.isometry = source.contrast, source.isometry
    target.dx, target.dy = source.dx, source.dy


@helper
def _best_map(
    work: Workspace, scene: Scene, around: Surroundings, aim: Aim, detail: bool, block: Block,
    energy: float, count: int,
) -> tuple[float, float]:
    """Give the block the best of the candidates. Return its estimated cost and its error."""
    scratch, width, height = work.scratch, np.int64(block.width), np.int64(block.height)
    best_cost = best_error = NEVER
    for index in range(count):
        trial = work.candidates[index]
        trial.x, trial.y, trial.width, trial.height = block.x, block.y, block.width, block.height
        product, domain_energy = load_domain(work, scene.shrunk, trial)
        steps = np.rint(product / (domain_energy * CONTRAST_UNIT))
        trial.contrast = min(max(steps, -TOP_CONTRAST), TOP_CONTRAST)
        contrast = trial.contrast * CONTRAST_UNIT
        error = energy - contrast * (2 * product - contrast * domain_energy)
        if trial.contrast == 0 or error > energy - aim.tune[7] * aim.price:
            continue
        cost = aim.price * map_bits(work, around, trial)
        if detail:
            residual_spectrum(work, trial, scratch.spectrum)
            cost += estimate_cost(scratch.spectrum, width, height, aim)
        else:
            cost += error
        if cost < best_cost:
            best_cost, best_error = cost, error
            copy_map(trial, block)
            for column in range(0, width if detail else 0, LANES):
                for row in range(height):
                    store(scratch.best_spectrum, row, column, load(scratch.spectrum, row, column))
    return best_cost, best_error


@helper
def _add_detail(
    work: Workspace, around: Surroundings, spectrum: Floats, step: float, aim: Aim, block: Block
) -> float:
    """Give a block detail if that pays. Return the change in its cost, the flag included."""
    without = aim.price * detail_flag_bits(work, around, block, False)
    change = quantise(work, around, spectrum, step, aim, block)
    if change < without:
        change += aim.price * detail_flag_bits(work, around, block, True)
    if change < without:
        return change
    block.extent = block.activity = 0
    return without


@helper
def choose_block(
    work: Workspace, scene: Scene, mosaic: Mosaic, around: Surroundings, aim: Aim, block: Block,
    count: int,
) -> float:
    """Fill in a block that has its place, and return its error + λ × bits.

    The first `count` of the workspace's candidates are tried along with what the search finds.
    The levels of any detail are left in `scratch.levels`.
    """
    scratch, detail = work.scratch, mosaic.layout.detail
    width, height = np.int64(block.width), np.int64(block.height)
    mean, energy = load_range(scene.source, block, scratch.range)
    block.contrast = block.isometry = block.dx = block.dy = block.extent = block.activity = 0
    flat_bits = map_bits(work, around, block)
    flat_cost = aim.price * flat_bits + energy
    if detail and energy > aim.tune[8] * aim.price:
        forward(work.transform, scratch.range, width, height, scratch.range_spectrum)
        flat_cost += estimate_cost(scratch.range_spectrum, width, height, aim) - energy

    mapped_cost = error = NEVER
    if aim.maps and flat_cost > aim.tune[9] * aim.price:
        if aim.radius and flat_cost > aim.tune[10] * aim.price:
            count = search_near(work, scene.shrunk, aim, block, 0, count)
            if aim.tune[11]:
                count = search_near(work, scene.shrunk, aim, block, TRANSPOSE, count)
        centred = work.candidates[count]
        centred.isometry = centred.dx = centred.dy = 0
        mapped_cost, error = _best_map(work, scene, around, aim, detail, block, energy, count + 1)

    if detail and aim.exact:
        step = step_size(mosaic.steps.detail) * STEP_UNIT
        contrast = block.contrast
        try_map = mapped_cost < flat_cost * aim.tune[12] + aim.tune[13] * aim.price
        try_flat = not try_map or flat_cost < mapped_cost * aim.tune[12] + aim.tune[13] * aim.price
        flat_cost = mapped_cost = NEVER
        if try_flat:
            block.contrast = 0
            flat_cost = aim.price * flat_bits + energy
            if energy > aim.tune[8] * aim.price:
                flat_cost += _add_detail(work, around, scratch.range_spectrum, step, aim, block)
            else:
                flat_cost += aim.price * detail_flag_bits(work, around, block, False)
        if try_map:
            block.contrast = contrast
            mapped_cost = aim.price * map_bits(work, around, block) + error
            mapped_cost += _add_detail(work, around, scratch.best_spectrum, step, aim, block)
            if flat_cost < mapped_cost + aim.tune[14] * aim.price:
                block.contrast = block.extent = block.activity = 0
                mapped_cost = NEVER
                if energy > aim.tune[8] * aim.price:
                    _add_detail(work, around, scratch.range_spectrum, step, aim, block)
    elif flat_cost < mapped_cost:
        block.contrast = 0

    level = brightness_level(around, mean / BRIGHTNESS_UNIT)
    block.brightness = brightness_of(around, level)
    work.meter.state.bits = 0
    code_brightness(work.meter, around, block, level)
    offset = mean - block.brightness * BRIGHTNESS_UNIT
    square = aim.tune[15] * offset**2 + (1 - aim.tune[15]) * (around.step * BRIGHTNESS_UNIT)**2 / 12
    if level == 0:
        square = offset**2
    return min(flat_cost, mapped_cost) + aim.price * work.meter.state.bits + square * width * height
