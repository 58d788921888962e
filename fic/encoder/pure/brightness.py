"""Quantise the blocks' brightnesses."""

import numpy as np

from fic.bitstream.blocks import brightness_level, brightness_of, code_brightness
from fic.bitstream.coder import Coder, take_bits
from fic.bitstream.neighbours import Partition, claim, neighbours_of
from fic.decoder.domains import block_mean
from fic.encoder.workspace import NEVER
from fic.kernels.jit import kernel
from fic.model.code import BRIGHTNESS_UNIT, MID_BRIGHTNESS, TOP_BRIGHTNESS, Floats
from fic.model.tree import node_of


@kernel
def settle_brightness(
    meter: Coder, source: Floats, partition: Partition, lambda_: float, start: int, stop: int
) -> None:
    """Give a run of blocks brightnesses that the stream can hold, and fill in their `owners`.

    Each is a whole number of steps from what the blocks before it predict, so order matters.
    It is the nearest such, or the next towards the prediction, or pure black or white.
    """
    for index in range(start, stop):
        block = partition.blocks[index]
        node = node_of(block)
        neighbours = neighbours_of(partition, node)
        mean = np.float64(block_mean(source, node.x, node.y, node.width, node.height))
        nearest = brightness_level(neighbours, mean / BRIGHTNESS_UNIT)
        least = NEVER
        outwards = nearest + (1 if mean / BRIGHTNESS_UNIT > MID_BRIGHTNESS else -1)
        for turn, level in enumerate((nearest, nearest - np.sign(nearest), outwards)):
            brightness = brightness_of(neighbours, level)
            if turn == 2 and 0 < brightness < TOP_BRIGHTNESS:
                break
            code_brightness(meter, neighbours, block, level)
            error = node.width * node.height * (mean - brightness * BRIGHTNESS_UNIT) ** 2
            cost = error + lambda_ * take_bits(meter)
            if cost < least:
                least, block.brightness = cost, brightness
        claim(partition, index)
