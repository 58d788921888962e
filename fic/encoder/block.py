"""Choose what one block holds: a map or none, and detail or none, by error + λ × bits."""

import numpy as np

from fic.bitstream.blocks import brightness_level, code_brightness, code_has_detail, code_map
from fic.bitstream.coder import take_bits
from fic.bitstream.neighbours import Mosaic, Surroundings
from fic.encoder.collage import (
    Moments,
    collage_error,
    feed_back,
    fit_contrast,
    load_domain,
    load_range,
    spectrum_left,
)
from fic.encoder.near import search_near
from fic.encoder.trellis import estimate_cost, quantise
from fic.encoder.workspace import NEVER, Aim, Scene, Workspace
from fic.jit import helper, inline
from fic.model import BRIGHTNESS_UNIT, TRANSPOSE, Block, Floats, detail_step, sides
from fic.simd import LANES, load, store


@helper
def map_bits(work: Workspace, around: Surroundings, block: Block) -> float:
    code_map(work.meter, around, block)
    return take_bits(work.meter)


@helper
def detail_flag_bits(work: Workspace, around: Surroundings, block: Block, flag: bool) -> float:
    code_has_detail(work.meter, around, block.contrast != 0, flag)
    return take_bits(work.meter)


@inline
def copy_map(source: Block, target: Block) -> None:
    target.contrast, target.isometry = source.contrast, source.isometry
    target.dx, target.dy = source.dx, source.dy


@helper
def add_detail(
    work: Workspace, around: Surroundings, spectrum: Floats, step: float, aim: Aim, block: Block, error: float
) -> float:
    """Give a block detail if that pays. Return its cost, from the error that it has without."""
    without = aim.price * detail_flag_bits(work, around, block, False)
    if error > aim.tune[8] * aim.price:
        change = quantise(work, around, spectrum, step, aim, block)
        change += aim.price * detail_flag_bits(work, around, block, True)
        if change < without:
            return error + change
    block.extent = block.activity = 0
    return error + without


@helper
def _try_map(work: Workspace, scene: Scene, aim: Aim, own: Moments, trial: Block) -> float:
    """Fit a candidate's contrast and return its error, or NEVER if it is hopeless."""
    domain = load_domain(work, scene.shrunk, trial)
    trial.contrast = fit_contrast(domain, aim.tune[25] * aim.price)
    error = collage_error(own, domain, trial)
    if error > own.energy - aim.tune[7] * aim.price:
        return NEVER
    for _ in range(np.int64(aim.tune[19])):
        domain = feed_back(work, trial, own.mean, domain)
        trial.contrast = fit_contrast(domain, aim.tune[25] * aim.price)
    return collage_error(own, domain, trial) + aim.tune[25] * aim.price * (trial.contrast / 4) ** 2 if trial.contrast else NEVER


@helper
def _best_map(
    work: Workspace,
    scene: Scene,
    around: Surroundings,
    aim: Aim,
    own: Moments,
    detail: bool,
    block: Block,
    count: int,
) -> tuple[float, float]:
    """Give a block the best of the candidates. Return its estimated cost, and its error."""
    scratch, (width, height) = work.scratch, sides(block)
    best_cost = best_error = NEVER
    for index in range(count):
        trial = work.candidates[index]
        if _is_repeat(work, index):
            continue
        trial.x, trial.y, trial.width, trial.height = block.x, block.y, width, height
        cost = error = _try_map(work, scene, aim, own, trial)
        if error >= own.energy or (error >= best_cost and not detail):
            continue
        if detail:
            spectrum_left(work, trial, scratch.trial_spectrum)
            cost = estimate_cost(scratch.trial_spectrum, width, height, aim)
        cost += aim.price * (map_bits(work, around, trial) - (aim.tune[18] if index == 0 and aim.reach == 0 else 0))
        if cost < best_cost:
            best_cost, best_error = cost, error
            copy_map(trial, block)
            for column in range(0, width if detail else 0, LANES):
                for row in range(height):
                    store(scratch.mapped_spectrum, row, column, load(scratch.trial_spectrum, row, column))
    return best_cost, best_error


@inline
def _is_repeat(work: Workspace, index: int) -> bool:
    new = work.candidates[index]
    for earlier in range(index):
        old = work.candidates[earlier]
        if old.isometry == new.isometry and old.dx == new.dx and old.dy == new.dy:
            return True
    return False


@inline
def _brightness_cost(work: Workspace, around: Surroundings, aim: Aim, mean: float, block: Block) -> float:
    """Return the brightness's cost. Its error is taken as typical, as the neighbours may move."""
    level = brightness_level(around, mean / BRIGHTNESS_UNIT)
    code_brightness(work.meter, around, block, level)
    square = around.step**2 / 12 if level else (mean / BRIGHTNESS_UNIT - around.brightness) ** 2
    return aim.price * take_bits(work.meter) + square * BRIGHTNESS_UNIT**2 * block.width * block.height


@helper
def choose_block(
    work: Workspace, scene: Scene, mosaic: Mosaic, around: Surroundings, aim: Aim, block: Block, count: int
) -> float:
    """Choose the map of a block that has its place, and return its error + λ × bits.

    The first `count` of the workspace's candidates are tried along with what the search finds.
    """
    scratch, detail = work.scratch, mosaic.layout.detail
    own = load_range(work, scene.source, block)
    block.contrast = block.isometry = block.dx = block.dy = block.extent = block.activity = 0
    no_map = aim.price * map_bits(work, around, block)
    flat = no_map + own.energy
    if detail and own.energy > aim.tune[8] * aim.price:
        spectrum_left(work, block, scratch.flat_spectrum)
        flat = no_map + estimate_cost(scratch.flat_spectrum, *sides(block), aim)

    mapped = error = NEVER
    if aim.maps and flat > aim.tune[9] * aim.price:
        centred = work.candidates[count]
        centred.isometry = centred.dx = centred.dy = 0
        count += 1
        if aim.radius and flat > aim.tune[10] * aim.price:
            for turn in range(0, 2 * TRANSPOSE if aim.turns else 1, TRANSPOSE):
                count = search_near(work, scene.shrunk, aim, block, turn, count)
        mapped, error = _best_map(work, scene, around, aim, own, detail, block, count)
        mapped += aim.price * aim.tune[14] * detail

    contrast = block.contrast
    if detail and aim.exact:  # the trellis is slow, so an estimate that is far behind ends there
        step, bar = detail_step(mosaic.steps), min(flat, mapped) * aim.tune[12] + aim.tune[13] * aim.price
        block.contrast = 0
        flat = no_map + add_detail(work, around, scratch.flat_spectrum, step, aim, block, own.energy) if flat < bar else NEVER
        flat_activity = block.activity
        if mapped < bar:
            block.contrast = contrast
            mapped = add_detail(work, around, scratch.mapped_spectrum, step, aim, block, error)
            nonzero = block.activity * block.width * block.height / 256
            mapped += aim.price * (map_bits(work, around, block) + aim.tune[14] + aim.tune[15] * nonzero * contrast**2 / 16)
        else:
            mapped = NEVER
        block.activity = flat_activity if flat <= mapped else block.activity
    block.contrast = 0 if flat <= mapped else contrast
    return min(flat, mapped) + _brightness_cost(work, around, aim, own.mean, block)
