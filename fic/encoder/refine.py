"""Passes that keep the partition and choose again what its blocks hold."""

import numpy as np

from fic.bitstream.blocks import brightness_level, brightness_of, code_brightness
from fic.bitstream.detail import code_detail, coefficient_at, scan_start
from fic.bitstream.neighbours import Mosaic, Surroundings, claim, surroundings
from fic.decoder.domains import block_mean
from fic.encoder.block import (
    choose_block,
    copy_map,
    detail_flag_bits,
    load_domain,
    load_range,
    map_bits,
    residual_spectrum,
)
from fic.encoder.partition import visible_aim
from fic.encoder.workspace import Aim, Scene, Workspace
from fic.jit import helper, inline, kernel
from fic.model import BRIGHTNESS_UNIT, CONTRAST_UNIT, STEP_UNIT, Block, Blocks, Floats, step_size
from fic.simd import element


@inline
def _look_around(mosaic: Mosaic, block: Block) -> Surroundings:
    x, y = np.int64(block.x), np.int64(block.y)
    return surroundings(mosaic, x, y, np.int64(block.width), np.int64(block.height))


@helper
def _store_levels(work: Workspace, scene: Scene, block: Block) -> None:
    """Copy a block's levels from the workspace into the plane's."""
    for row in range(block.y, block.y + block.height):
        for column in range(block.x, block.x + block.width):
            scene.levels[np.uint64(row), np.uint64(column)] = 0
    start = scan_start(np.int64(block.width), np.int64(block.height))
    for count in range(1, block.extent + 1):
        row, column = coefficient_at(work.scan, start + count)
        scene.levels[block.y + row, block.x + column] = work.scratch.levels[row, column]


@helper
def _present_cost(work: Workspace, scene: Scene, mosaic: Mosaic, around: Surroundings, aim: Aim, block: Block) -> float:
    """Return error + λ × bits for a block's map and detail as they stand."""
    scratch = work.scratch
    _, error = load_range(scene.source, block, scratch.range)
    bits = map_bits(work, around, block)
    contrast = block.contrast * CONTRAST_UNIT
    if block.contrast:
        product, energy = load_domain(work, scene.shrunk, block)
        error -= contrast * (2 * product - contrast * energy)
    if mosaic.layout.detail:
        bits += detail_flag_bits(work, around, block, block.extent > 0)
    if block.extent:
        residual_spectrum(work, block, scratch.spectrum)
        step = step_size(mosaic.steps.detail) * STEP_UNIT
        for row in range(block.height):
            for column in range(block.width):
                level = step * element(scene.levels, block.y + row, block.x + column)
                error += level * (level - 2 * element(scratch.spectrum, row, column))
        work.meter.state.bits = 0
        code_detail(work.meter, work.scan, around, block, scene.levels)
        bits += work.meter.state.bits
    return error + aim.price * bits


@kernel
def refine_blocks(
    work: Workspace, scene: Scene, mosaic: Mosaic, aim: Aim, hints: Blocks, out: Blocks, start: int, stop: int
) -> None:
    """Choose again for a run of blocks, into `out`, a copy of the mosaic's. Brightness stays.

    Each block tries its own map and its hint's besides those of the search.
    """
    for index in range(start, stop):
        old, block = mosaic.blocks[index], out[index]
        if aim.inertia and old.contrast == 0:
            continue  # nothing that the attractor does can change this block
        around = _look_around(mosaic, old)
        own_aim, _ = visible_aim(aim, mosaic.layout, old)
        count = 0
        for known in (old, hints[index]):
            if known.contrast:
                copy_map(known, work.candidates[count])
                count += 1
        choose_block(work, scene, mosaic, around, own_aim, block, count)
        block.brightness = old.brightness
        if aim.inertia:
            before = _present_cost(work, scene, mosaic, around, own_aim, old)
            saved = work.scratch.saved
            for row in range(block.height):
                for column in range(block.width):
                    saved[row, column] = scene.levels[block.y + row, block.x + column]
            if mosaic.layout.detail:
                _store_levels(work, scene, block)
            if _present_cost(work, scene, mosaic, around, own_aim, block) > before - aim.price * aim.inertia:
                out[index] = old
                for row in range(block.height):
                    for column in range(block.width):
                        scene.levels[block.y + row, block.x + column] = saved[row, column]
        elif mosaic.layout.detail:
            _store_levels(work, scene, block)


@kernel
def settle_brightness(
    work: Workspace, source: Floats, mosaic: Mosaic, price: float, start: int, stop: int
) -> None:
    """Give a run of blocks brightnesses that the stream can hold, and their pixels' `owners`.

    Each is a whole number of steps from what the blocks before it predict, so order matters.
    """
    for index in range(start, stop):
        block = mosaic.blocks[index]
        width, height = np.int64(block.width), np.int64(block.height)
        around = _look_around(mosaic, block)
        mean = block_mean(source, np.int64(block.x), np.int64(block.y), width, height)
        nearest = brightness_level(around, mean / BRIGHTNESS_UNIT)
        least = np.inf
        for level in (nearest, nearest - np.sign(nearest)):
            brightness = brightness_of(around, level)
            work.meter.state.bits = 0
            code_brightness(work.meter, around, block, level)
            error = width * height * (mean - brightness * BRIGHTNESS_UNIT) ** 2
            if error + price * work.meter.state.bits < least:
                least, block.brightness = error + price * work.meter.state.bits, brightness
        claim(mosaic, index)
