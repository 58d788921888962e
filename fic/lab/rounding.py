"""Round the values whose steps depend on a block's place: brightness, and some contrasts."""

import numpy as np

from fic.bitstream.blocks import brightness_of, stored_level
from fic.bitstream.container import Header
from fic.bitstream.maps import contrast_step
from fic.bitstream.neighbours import Partition, claim, neighbours_of
from fic.bitstream.stream import partition_of
from fic.kernels.jit import kernel
from fic.model.code import LUMA, SHRUNK, TOP_CONTRAST, Blocks, PlaneCode, copied
from fic.model.tree import node_of


def rounded_blocks(header: Header, code: PlaneCode, plane: int) -> Blocks:
    """Return a plane's blocks as the file will hold them. Those that it holds already stay."""
    blocks = copied(code.blocks)
    _round(partition_of(header, code, [])._replace(plane=plane, blocks=blocks))
    return blocks


@kernel("build")
def _round(partition: Partition) -> None:
    """A brightness is a whole number of steps from what the earlier blocks predict."""
    for index in range(len(partition.blocks)):
        block = partition.blocks[index]
        neighbours = neighbours_of(partition, node_of(block))
        level = stored_level(neighbours, block)
        block.brightness = brightness_of(partition.layout, neighbours, level)
        if block.domain >= LUMA:
            step = contrast_step(partition, neighbours)
            steps = abs(block.contrast) / step
            # The top contrast lies between two steps. The upper one is written, and read as it.
            steps = np.ceil(steps) if abs(block.contrast) >= TOP_CONTRAST else np.rint(steps)
            block.contrast = np.sign(block.contrast) * steps * step
            if block.contrast == 0:
                block.domain = SHRUNK
        claim(partition, index)
