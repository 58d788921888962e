"""Give the blocks their brightnesses: exact ones during the search, and then quantised."""

from typing import Annotated, Any, TypeAlias

import numpy as np

from fic.bitstream.blocks import brightness_level, brightness_of, code_brightness
from fic.bitstream.coder import Coder, take_bits
from fic.bitstream.neighbours import Neighbours, Partition, claim, neighbours_of
from fic.decoder.domains import block_mean
from fic.encoder.pure.rd import Buffers, weight_of
from fic.encoder.pure.visibility import is_hidden
from fic.encoder.search.workspace import NEVER
from fic.kernels.jit import helper, inline, kernel
from fic.kernels.signatures import Array1D
from fic.model.code import GRAY_LEVEL, MID_GRAY, WHITE, Block, Blocks, Plane
from fic.model.tree import node_of

#: A tint on pure white or black shows more than its error says. It is charged this error too.
TINT = 4 * GRAY_LEVEL
#: The beam search's paths may differ in the brightnesses of the last so many blocks.
MEMORY = 16
PATH = np.dtype([("cost", np.float64), ("recent", np.int16, MEMORY)])  # by block number % MEMORY
Paths: TypeAlias = Annotated[Array1D[np.void], PATH]
Beam: TypeAlias = Annotated[Paths, 2]  # the paths up to a block, and those that include it


@helper
def brightness_bits(meter: Coder, neighbours: Neighbours, block: Block, level: int) -> float:
    """Measure `code_brightness`."""
    code_brightness(meter, neighbours, block, level)
    return take_bits(meter)


@inline
def _is_pure(plane: int, mean: float) -> bool:
    """Say whether a block's mean is what a white or a black background has in a plane."""
    return mean == MID_GRAY if plane else mean in (0.0, float(WHITE))


@kernel("encode adaptive")
def match_brightness(target: Plane, partition: Partition, start: int, stop: int) -> None:
    """Give a run of blocks the means of the target, and fill in their `owners`.

    The stream cannot hold these. But it predicts each brightness from those before it, so one
    change would round all later ones differently, and the maps would chase that noise.
    """
    for index in range(start, stop):
        block = partition.blocks[index]
        node = node_of(block)
        claim(partition, index)
        mean = block_mean(target, node.x, node.y, node.width, node.height)
        block.brightness = min(max(mean + 0.5, 0), WHITE)


def new_beam(width: int) -> Beam:
    """Allocate a search that follows so many paths. With one, each block chooses for itself."""
    return np.zeros((2, width), PATH)


@inline
def _insert(paths: Paths, count: int, parent: Any, cost: float, slot: int, brightness: int) -> int:
    """Put a longer path among the first `count`, which are sorted by cost. Return their number."""
    place = min(count, len(paths) - 1)
    while place and paths[place - 1].cost > cost:
        paths[place] = paths[place - 1]
        place -= 1
    paths[place] = parent
    paths[place].cost, paths[place].recent[slot] = cost, brightness
    return min(count + 1, len(paths))


@inline
def _follow(blocks: Blocks, path: Any, start: int, end: int) -> None:
    """Give the blocks before `end` the brightnesses that a path remembers."""
    for index in range(max(end - MEMORY, start), end):
        blocks[np.uint64(index)].brightness = path.recent[np.uint64(index) % MEMORY]


@kernel("encode classic", "encode adaptive")
def quantise_brightness(
    meter: Coder,
    buffers: Buffers,
    partition: Partition,
    lambda_: float,
    beam: Beam,
    start: int,
    stop: int,
) -> None:
    """Give a run of blocks brightnesses that the stream can hold, and fill in their `owners`.

    Each is a whole number of steps from what the blocks before it predict. So the second nearest
    step may let the next blocks come nearer theirs, and a beam search follows the best few paths.
    """
    layout, blocks, count = partition.layout, partition.blocks, 1
    paths, longer = beam[0], beam[1]
    paths[0].cost = 0
    for index in range(start, stop):
        block, node, slot, found = blocks[index], node_of(blocks[index]), index % MEMORY, 0
        claim(partition, index)
        mean = np.float64(block_mean(buffers.target, node.x, node.y, node.width, node.height))
        weight = weight_of(buffers.weights, block) * node.width * node.height
        weight *= not is_hidden(buffers.visible, layout, block)
        tint = TINT**2 if _is_pure(partition.plane, mean) else 0
        for parent in range(count):
            path = paths[parent]
            if index - MEMORY >= start and path.recent[slot] != paths[0].recent[slot]:
                continue  # that block is about to be forgotten, so the best path decides it
            _follow(blocks, path, start, index)
            neighbours = neighbours_of(partition, node)
            nearest = brightness_level(neighbours, mean) if weight else 0
            for move in 0, -1, 1:
                brightness = brightness_of(layout, neighbours, nearest + move)
                square = (mean - brightness) ** 2 + (tint if brightness != mean else 0)
                cost = path.cost + weight * square
                limit = longer[-1].cost if found == len(longer) else NEVER
                if cost < limit:
                    cost += lambda_ * brightness_bits(meter, neighbours, block, nearest + move)
                if cost < limit:
                    found = _insert(longer, found, path, cost, slot, brightness)
        paths, longer, count = longer, paths, found
    _follow(blocks, paths[0], start, stop)
