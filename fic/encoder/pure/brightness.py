"""Quantise the blocks' brightnesses."""

import numpy as np

from fic.bitstream.blocks import brightness_level, brightness_of, code_brightness
from fic.bitstream.coder import Coder, take_bits
from fic.bitstream.neighbours import Neighbours, Partition, claim, neighbours_of
from fic.decoder.domains import block_mean
from fic.encoder.pure.rd import Buffers
from fic.encoder.pure.visibility import is_hidden
from fic.encoder.search.workspace import NEVER
from fic.kernels.jit import helper, inline, integer, kernel
from fic.model.code import GRAY_LEVEL, MID_GRAY, WHITE, Block
from fic.model.tree import node_of

#: A tint on pure white or black shows more than its error says. It counts as this far off, too.
TINT = 4 * GRAY_LEVEL


@helper
def brightness_bits(meter: Coder, neighbours: Neighbours, block: Block, level: int) -> float:
    """Measure `code_brightness`."""
    code_brightness(meter, neighbours, block, level)
    return take_bits(meter)


@inline
def _is_pure(plane: int, mean: float) -> bool:
    """Say whether a block's mean is what a white or a black ground has in a plane."""
    return mean == MID_GRAY if plane else mean in (0.0, float(WHITE))


@kernel("encode classic", "encode adaptive")
def settle_brightness(
    meter: Coder, buffers: Buffers, partition: Partition, lambda_: float, start: int, stop: int
) -> None:
    """Give a run of blocks brightnesses that the stream can hold, and fill in their `owners`.

    Each is a whole number of steps from what the blocks before it predict, so order matters.
    It is the nearest such, or the next towards the prediction, or pure black or white.
    """
    layout = partition.layout
    for index in range(start, stop):
        block = partition.blocks[index]
        node = node_of(block)
        neighbours = neighbours_of(partition, node)
        claim(partition, index)
        if is_hidden(buffers.visible, layout, block):
            block.brightness = brightness_of(layout, neighbours, 0)
            continue
        mean = np.float64(block_mean(buffers.source, node.x, node.y, node.width, node.height))
        nearest, least = brightness_level(neighbours, mean), NEVER
        tint = TINT**2 if _is_pure(partition.plane, mean) else 0
        inwards, outwards = -integer(np.sign(nearest)), 1 if mean > MID_GRAY else -1
        for turn, move in enumerate((0, inwards, outwards)):
            brightness = brightness_of(layout, neighbours, nearest + move)
            if (turn == 1 and not move) or (turn == 2 and 0 < brightness < WHITE):
                continue
            square = (mean - brightness) ** 2 + (tint if brightness != mean else 0)
            cost = node.width * node.height * square
            if cost < least:
                cost += lambda_ * brightness_bits(meter, neighbours, block, nearest + move)
            if cost < least:
                least, block.brightness = cost, brightness
